"""The sparing ways of reading a log file agree with the plain way, on simulated damage too."""

import random

import pytest

from oilslip_device.storage import files

WORDS = b'"a needle"'


@pytest.fixture(params=range(12))
def log(request, tmp_path):
    chance, path = random.Random(request.param), tmp_path / "0.log"
    for place in range(1, 80):
        size = chance.choice([0, 1, 7, 300, 990, 1024, 2500]) + chance.randrange(30)
        text = bytes(chance.choices(b'ab "', k=size))
        cut = chance.randint(0, size)
        words = WORDS * (chance.random() < 0.5)
        files.append_entry(str(path), b" %d " % place, text[:cut], words, text[cut:])
    data = bytearray(path.read_bytes())
    fences = [at for at, byte in enumerate(data) if byte in b"\n\x1e"]
    for at in chance.sample(range(len(data)), 10) + chance.sample(fences, 5):
        data[at] = chance.choice(b"\n\x1ex")
    path.write_bytes(data[: len(data) - request.param % 3])
    return str(path)


def test_outlines_give_the_same_entries_and_the_same_damage(log):
    whole, outlines = list(files.entries(log)), list(files.outlines(log))
    assert {bool(body) for _, body in whole} == {False, True}
    for (start, body), (offset, size, head) in zip(whole, outlines, strict=True):
        assert (offset, bool(head)) == (start, bool(body))
        assert not body or (size == len(body) and body.startswith(head) and head.count(b" ") > 1)


def test_words_are_found_wherever_a_block_ends(log):
    holding = [(at, body) for at, body in files.entries(log) if body and WORDS in body]
    assert len(holding) > 10
    assert [at for at, _, head in files.outlines(log, WORDS) if head] == [at for at, _ in holding]
    assert list(filter(None, files.entries_with(log, WORDS))) == [body for _, body in holding]
