// The Chinese of what readers, checks and ports say most often, applied in order. Their messages
// are put together in English, so a part that is not here stays English rather than being lost.

const TYPES = {
  alkanes: "链烷",
  paraffins: "链烷",
  monocycloparaffins: "一环环烷",
  dicycloparaffins: "二环环烷",
  alkylbenzenes: "烷基苯",
  "indans and tetralins": "茚满和萘满",
  naphthalenes: "萘类",
  monoaromatics: "单环芳烃",
};
const BASES = { height: "峰高", area: "峰面积", concentration: "浓度" };
const DEVICES = { handheld: "手持机", printer: "打印机" };

export const MESSAGES = [
  // Ports, syncing and printing
  [
    /no handheld was found on USB\. Plug it in .*? or give --port/,
    "未在 USB 上找到手持机。请用可传输数据的线缆连接并开机，或填写 --port",
  ],
  [
    /the handheld could be on any of (.*): choose one with --port/,
    "手持机可能在 $1 中的任一端口上，请填写 --port",
  ],
  [/the port is busy\. .*/, "端口被占用。请关闭正在使用它的程序后重试"],
  [
    /there is no such port\. Check that the (handheld|printer) is plugged in; /,
    (_, what) => `没有这个端口。请检查${DEVICES[what]}是否已连接；`,
  ],
  [/the connection was refused\. .*/, "连接被拒绝。请检查端口号，以及设备是否在运行"],
  [
    /permission denied\. On Linux.*/,
    "没有权限。在 Linux 上请加入该端口所属的用户组（通常是 dialout）后重新登录",
  ],
  [/the handheld stopped answering\. .*/, "手持机不再应答。数据没有丢失：请检查线缆后重新同步"],
  [/the handheld is too busy\. .*/, "手持机正忙。请按 MENU 后重新同步"],
  [/this computer has no serial ports now/, "本机目前没有串口"],
  [/this computer has /, "本机的端口有 "],
  [/the printer is out of paper/, "打印机缺纸"],
  [
    /the printer has stalled: check its paper, power and cable/,
    "打印机停止响应：请检查纸张、电源和线缆",
  ],
  [/Slip (\d+) of (\d+) was not finished/, "第 $1 张（共 $2 张）未打印完"],
  [/^Printing slip (\d+) of (\d+) on (.*)/, "正在 $3 上打印第 $1 张，共 $2 张"],
  [/^Fetching records$/, "正在取回记录"],
  [/^Sending /, "正在发送 "],
  [/^built-in, no matrices$/, "内置，不含矩阵"],
  [/^A report takes 1 to (\d+) records.*/, "一份报告最多含 $1 条记录：请勾选记录或缩小搜索范围。"],
  [/^Tick from 1 to (\d+) records to print\.$/, "一次最多打印 $1 条记录。"],
  [/^the time$/, "时间"],
  [
    /(gasoline|saturates|aromatics|tune) table '/,
    (_, method) =>
      `${{ gasoline: "汽油", saturates: "饱和烃", aromatics: "芳烃", tune: "调谐" }[method]}系数表 '`,
  ],

  // Peak tables
  [/: a row per sample/, ": 每行一个样品"],
  [/: a column per sample/, ": 每列一个样品"],
  [/: one sample, a row per peak/, ": 单个样品，每行一个峰"],
  [/; names from /, "；样品名称取自 "],
  [/; values from /, "；数值取自 "],
  [
    /; used (nC.*?) \((height|area|concentration)\)/,
    (_, peaks, basis) => `；使用 ${peaks}（${BASES[basis]}）`,
  ],
  [
    /[;:] left out the (columns|rows|sheets) /g,
    (_, what) => `；未使用的${{ columns: "列", rows: "行", sheets: "工作表" }[what]}：`,
  ],
  [/[;:] left out /g, "；未使用："],
  [/: read as an? (.*?) (export|report|peak list)$/, ": 按 $1 导出文件读取"],
  [/warning: ('.*') has no n-alkanes; skipped/, "警告：$1 没有正构烷烃，已跳过"],
  [
    /several sheets have n-alkanes, which is ambiguous; give --sheet one of /,
    "有多个工作表含正构烷烃，请在 --sheet 中指定其一：",
  ],
  [
    /each peak comes several times, and it is ambiguous which column names the samples; give it with --sample-column/,
    "每个峰出现多次，无法确定哪一列是样品名称，请填写 --sample-column",
  ],
  [
    /the peaks have no names, so the n-alkanes cannot be told\. .*/,
    "峰没有名称，无法识别正构烷烃。请在仪器软件中定性，或增加一列峰名，如 nC17、C17 或正十七烷",
  ],
  [
    /the peaks are named \((.*)\), but none is an n-alkane; .*/,
    "峰名（$1）中没有正构烷烃；正构烷烃的名称应如 nC17、C17 或正十七烷",
  ],
  [
    /no peaks: no row or column has n-alkane names such as nC17, n-C17, C17 or heptadecane/,
    "不是峰表：各行各列都没有 nC17、C17、正十七烷之类的峰名",
  ],
  [
    /this is a raw trace, not a peak table; .*/,
    "这是原始色谱曲线，不是峰表；请在仪器软件中积分、定性后导出峰表",
  ],
  [
    /give --decimal point to read it as (.*), or --decimal comma for (.*)/,
    "在 --decimal 中选“点”则读作 $1，选“逗号”则读作 $2",
  ],
  [/the file is empty/, "文件是空的"],
  [/wrong kind of file: this is /, "文件类型不对：这是 "],
  [
    /the file is truncated or damaged: (.*); copy or export it again/,
    "文件不完整或已损坏（$1），请重新复制或导出",
  ],

  // Spectra
  [/^peak list$/, "峰列表"],
  [
    /not a mass spectrum: found no columns of m\/z and heights; .*/,
    "不是质谱：没有找到 m/z 列和峰高列；峰列表的表头应为 mz,intensity，每行一个峰",
  ],
  [
    /there is no (.*?) beside it(, which a KYKY|; keep the KYKY).*/,
    "缺少配套的 $1；KYKY 的 .CTL 和 .RAW 须一起拖入",
  ],
  [/is not a range of scans; .*/, "不是扫描范围；请填写起止扫描号（从 1 起算），如 20-35"],
  [/ is out of range: the file has scans /, " 超出范围：文件的扫描号为 "],
  [
    /nothing is left when the background is subtracted; .*/,
    "扣除本底后没有剩余信号；本底应选进样之前的扫描",
  ],
  [
    /(Carbon number|Paraffin carbon|Alkylbenzene carbon): no molecular ions( of C16-C32)?; give it with /,
    "没有可用于确定碳数的分子离子，请填写 ",
  ],
  [
    /(Paraffin carbon|Alkylbenzene carbon): ([\d.]+) is out of range; give it with /,
    "算得的平均碳数 $2 超出范围，请填写 ",
  ],
  [/Carbon number must be a whole number, (\d+) to (\d+)/, "碳数须为 $1 至 $2 的整数"],
  [
    /(Paraffin|Alkylbenzene) carbon must be from (\d+) to below (\d+)/,
    "平均碳数须不小于 $2 且小于 $3",
  ],
  [/the spectrum has no ions of this method's types/, "质谱中没有此方法所需的离子"],

  // Matrices
  [/: (\S+) is probably (\S+): /, "：$1 可能应为 $2："],
  [/a lost or extra sign\?|an extra sign\?/, "正负号有误？"],
  [/a shifted decimal point\?/, "小数点错位？"],
  [/a wrong digit\?/, "数字录错？"],
  [/\(built-in: /, "(内置值: "],
  [/ seem to be swapped$/, " 似乎互换了"],
  [/ is the same as (?=row)/, " 重复了 "],
  [/\) and (?=row \d)/, ") 与 "],
  [/ is all zero$/, " 全为零"],
  [/the matrix is near-singular/, "矩阵接近奇异"],
  [
    /there is no (.*) matrix, and without both there are no percents/,
    "缺少 $1 矩阵；正构、异构两个矩阵齐全才能计算含量",
  ],
  [/the cell is empty; type 0 if it has no value/, "单元格为空；没有数值请填 0"],
  [
    /the file does not say which .*? these rows are for; .*/,
    "无法确定这些行属于哪个碳数；请加上 C17 之类的标题，或填写 --carbon",
  ],
  [
    /wrong shape, or no kind: .*/,
    "行数不对，或未说明是正构还是异构；若只有一个矩阵，请选择 --kind",
  ],
  [
    /wrong shape: (\d+) numbers.*? matrix has (\d+); .*/,
    "此行有 $1 个数，应为 $2 个；没有数值的位置请填 0",
  ],
  [/taken from the table /, "沿用系数表 "],
  [/(C\d+) (normal|iso)\b/g, (_, carbon, kind) => `${carbon} ${kind === "iso" ? "异构" : "正构"}`],
  [/(?<=row \d \()(\d)-ring/g, (_, rings) => `${"一二三四五六"[rings - 1]}环环烷`],
  [/(?<=row \d \()[a-z ]+(?=\))/g, (name) => TYPES[name] ?? name],
  [/^pasted text/, "粘贴的文本"],

  // Places and numbers, in any message
  [/(?<=' )is not a number/, "不是数字"],
  [/(?<=' )is negative/, "是负数"],
  [/, such as '/, "，例如 '"],
  [/(?<=^|[,:] |与 |了 )(?:row|line) (\d+)/g, "第 $1 行"],
  [/(?<=, )column (\d+)/g, "第 $1 列"],
  [/(?<=, )sheet '/g, "工作表 '"],
];
