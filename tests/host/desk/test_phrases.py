import re
from pathlib import Path

import oilslip.desk
from oilslip_core.methods import METHODS

DESK = Path(oilslip.desk.__file__).parent
CHINESE = DESK / "static" / "js" / "chinese.js"


def test_every_phrase_has_chinese_with_the_same_values_and_none_is_left_over():
    entries = re.findall(r'^  (?:"(.*?)"|(\w+)):\s+"(.*)",$', CHINESE.read_text("utf-8"), re.M)
    chinese = {quoted or bare: text for quoted, bare, text in entries}
    paths = [path for path in DESK.rglob("*") if path.suffix in (".js", ".py") and path != CHINESE]
    source = "".join(path.read_text("utf-8") for path in paths)
    labels = {label for _, _, label in METHODS} | {"classes"}
    assert (set(re.findall(r'\bt\(\s*"(.*?)"', source)) | labels) - set(chinese) == set()
    assert [phrase for phrase in set(chinese) - labels if f'"{phrase}"' not in source] == []
    for phrase, text in chinese.items():
        assert set(re.findall(r"{\d}", phrase)) == set(re.findall(r"{\d}", text)), phrase
