"""The chip's way of reading a table file agrees with the plain way. The tables are simulated."""

import json
import platform
import random

import pytest

from keyed import needs_micropython, on_micropython
from oilslip.lab import table_store
from oilslip.lab.resources import BUILT_IN_TABLES
from oilslip_core.errors import InputError

pytestmark = [
    needs_micropython,
    pytest.mark.skipif(platform.machine() != "x86_64", reason="viper has no code generator here"),
]

DEMO = (BUILT_IN_TABLES / "saturates-demo.table").read_bytes()
also_read_ahead = pytest.mark.parametrize("ahead", [False, True], ids=["when needed", "ahead"])


@pytest.fixture
def read_in_turn(tmp_path):
    """Each table replaces the one before, on a handheld that stays switched on."""

    def read(*tables, late=(), ahead=False):
        steps = []
        for number, data in enumerate(tables):
            (tmp_path / str(number)).write_bytes(data or b"")
            steps.append([None if data is None else str(tmp_path / str(number)), number in late])
        arguments = [tmp_path, *["ahead"] * ahead]
        return on_micropython("quick_tables.py", *arguments, stdin=json.dumps(steps), heap="1M")

    return read


def made_up(seed, powers=(-7, 3)):
    chance = random.Random(seed)

    def cell():
        number = chance.uniform(-1, 1) * 10 ** chance.uniform(*powers)
        return float(f"{number:.{chance.randint(1, 17)}g}") * (chance.random() > 0.1)

    demo = table_store.decode(DEMO)
    matrices = {label: [[cell() for _ in range(8)] for _ in range(8)] for label in demo.labels()}
    fields = demo.fields | {"normal_sensitivity": [cell() for _ in range(5)]}
    return table_store.encode("saturates", f"matrix 甲 = {seed}", fields, matrices)


def assert_read_rightly(found, data, reader="QuickTable"):
    table = table_store.decode(data)
    assert (found["reader"], found["name"], found["checksum"]) == (
        reader,
        table.name,
        table.checksum,
    )
    assert sorted(found["matrices"]) == sorted(table.labels())
    assert sorted(found["fields"]) == sorted(table.fields)
    pairs = [(found["fields"][key], value) for key, value in table.fields.items()]
    for label, matrix in found["matrices"].items():
        pairs += zip(matrix, table.matrix(label), strict=True)
    for quick, plain in pairs:
        is_decimal = isinstance(plain, list) and float in map(type, plain)
        # One step of a 32-bit float.
        assert quick == (pytest.approx(plain, rel=1.2e-7, abs=0) if is_decimal else plain)


def test_every_table_that_the_host_writes_is_read_quickly_and_rightly(read_in_turn):
    tables = [path.read_bytes() for path in sorted(BUILT_IN_TABLES.glob("*.table"))]
    tables += [made_up(1), made_up(2), made_up(3, (-36, 30))]
    for found, data in zip(read_in_turn(*tables), tables, strict=True):
        # The distillate's fields are too long for the first block.
        assert_read_rightly(found, data, "Table" if b'"distillate"' in data else "QuickTable")


def test_a_table_that_was_edited_by_hand_is_read_the_plain_way(read_in_turn):
    tables = [
        DEMO.replace(b"\n", b"\r\n"),
        DEMO.replace(b"matrix C20 iso", b"# x\n\nmatrix C20 iso"),
    ]
    for found, data in zip(read_in_turn(*tables), tables, strict=True):
        assert_read_rightly(found, data, "Table")


@also_read_ahead
def test_damage_anywhere_is_refused_though_the_table_was_sound_when_first_read(read_in_turn, ahead):
    chance = random.Random(1)
    digits = [at for at, byte in enumerate(DEMO) if byte in b"12345678"]
    places = [*digits[:20], *chance.sample(digits, 20), digits[-1]]
    damaged = [DEMO[:at] + bytes([DEMO[at] + 1]) + DEMO[at + 1 :] for at in places]
    damaged += [DEMO[:-9], DEMO[:4096], DEMO[:60], DEMO + b" 1\n", b""]
    found = read_in_turn(*[data for one in damaged for data in (DEMO, one)], ahead=ahead)
    assert ["refused" in one for one in found] == [False, True] * len(damaged)


def test_the_lines_that_no_checksum_covers_are_judged_as_the_plain_reader_judges_them(read_in_turn):
    table = (BUILT_IN_TABLES / "aromatics.table").read_bytes()
    places = range(table.index(b"method") + 1)
    damaged = [table[:at] + bytes([byte]) + table[at + 1 :] for at in places for byte in b'x" \n=']
    for found, data in zip(read_in_turn(*damaged), damaged, strict=True):
        try:
            name = table_store.decode(data).name
        except InputError:
            name = None
        assert found.get("name") == name, data[:70]


@also_read_ahead
def test_a_sync_may_replace_rename_or_remove_the_table(read_in_turn, ahead):
    renamed = DEMO.replace(b'"demo"', b'"ours"')
    tables = [DEMO, DEMO, renamed, made_up(1), None, DEMO]
    built_in = (BUILT_IN_TABLES / "saturates.table").read_bytes()
    for found, data in zip(read_in_turn(*tables, ahead=ahead), tables, strict=True):
        assert_read_rightly(found, data or built_in)


@pytest.mark.parametrize("ending", [b"\n", b"\r\n"], ids=["quick", "plain"])
def test_a_matrix_that_changes_after_the_check_is_refused(read_in_turn, ending):
    table = DEMO.replace(b"\n", ending)
    at = table.index(b"-0.1", table.index(b"matrix C24 iso"))
    _, found = read_in_turn(table, table[:at] + b"-0.2" + table[at + 4 :], late=[1])
    assert "is damaged" in found["refused"]
