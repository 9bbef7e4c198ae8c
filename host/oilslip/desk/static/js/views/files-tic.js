// The TIC of a run, with a band for each chosen range of scans.

import { svg } from "../dom.js";
import { t } from "../language.js";

const [WIDTH, HEIGHT, SIDE, TOP, BASE] = [660, 176, 14, 20, 152];

function tickStep(count) {
  const power = 10 ** Math.floor(Math.log10(Math.max(count / 10, 1)));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => count / step <= 10);
}

/** `dragged` is given a range as it would be typed. */
export function ticChart({ scans, tic }, count, dragged) {
  const x = (scan) => SIDE + ((scan - 0.5) / count) * (WIDTH - 2 * SIDE);
  const tallest = Math.max(...tic) || 1;
  const points = scans
    .map((scan, index) => `${x(scan)},${BASE - (tic[index] / tallest) * (BASE - TOP - 4)}`)
    .join(" ");
  const step = tickStep(count);
  const ticks = Array.from({ length: Math.floor(count / step) }, (_, index) => (index + 1) * step);
  const bands = svg("g");
  const element = svg(
    "svg",
    {
      class: "tic",
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": t("Total ion current"),
    },
    bands,
    svg("path", {
      class: "axis",
      d: `M${SIDE} ${BASE}H${WIDTH - SIDE}${ticks.map((scan) => `M${x(scan)} ${BASE}v4`).join("")}`,
    }),
    svg("text", { x: SIDE, y: BASE + 18, class: "start" }, t("Scan")),
    ticks
      .filter((scan) => x(scan) > 60)
      .map((scan) => svg("text", { x: x(scan), y: BASE + 18 }, String(scan))),
    svg("polyline", { points }),
  );

  function scanAt({ clientX, clientY }) {
    const at = new DOMPoint(clientX, clientY).matrixTransform(element.getScreenCTM().inverse()).x;
    return Math.min(Math.max(Math.ceil(((at - SIDE) / (WIDTH - 2 * SIDE)) * count), 1), count);
  }
  let anchor = null;
  element.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    anchor = scanAt(event);
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    if (anchor === null) return;
    const scan = scanAt(event);
    dragged(scan === anchor ? String(scan) : `${Math.min(anchor, scan)}-${Math.max(anchor, scan)}`);
  });
  element.addEventListener("lostpointercapture", () => (anchor = null));

  function band(name, label, text) {
    const ends = text?.match(/\d+/g)?.map(Number) ?? [];
    const [first, last] = [ends[0], ends.at(-1)];
    if (!(first >= 1 && first <= last && last <= count)) return [];
    const [left, right] = [x(first - 0.5), x(last + 0.5)];
    const middle = Math.min(Math.max((left + right) / 2, 44), WIDTH - 44);
    const shade = svg("rect", {
      x: left,
      y: TOP,
      width: Math.max(right - left, 1),
      height: BASE - TOP,
    });
    return [svg("g", { class: name }, shade, svg("text", { x: middle, y: TOP - 6 }, label))];
  }
  const mark = ({ scans: sample, background }) =>
    bands.replaceChildren(
      ...band("scans", t("Sample"), sample),
      ...band("background", t("Background"), background),
    );
  return { element, mark };
}
