import json

import pytest

from bench.chip_methods import lab_table
from bench.chip_setup import pico
from bench.chip_setup import stored as with_spectra
from chip.rig import Rig, stock_firmware
from oilslip.device.install import files, image, uf2
from oilslip.lab.resources import EXAMPLES

SAMPLE = "1 7 ENTER 17 ENTER 18 ENTER 4 ENTER 2 ENTER 8 ENTER 5 ENTER ENTER"


def stored(rig):
    return {name: data for name, data in rig.files().items() if name.startswith("data/")}


def test_a_sync_sends_a_spectrum_and_fetches_its_result(rig, oilslip):
    spectrum = EXAMPLES / "simulated_aromatics.csv"
    sent = rig.host("sync", "--spectrum", spectrum)
    assert sent.status == 0, sent.err
    rig.type("4 3 ENTER")
    rig.wait_for("DOT more")
    fetched = rig.host("sync")
    assert fetched.status == 0, fetched.err
    (record,) = json.loads(oilslip("records", "--format", "json").out)
    (expected,) = json.loads(oilslip("aromatics", spectrum, "--format", "json").out)
    assert record["percent"] == pytest.approx(expected["percent"], abs=0.01)
    assert rig.finish_printing().strip() == oilslip("records", record["id"]).out.strip()


def deploy_until_written(rig, name, contents):
    """Pulls the cable part-way through the file that follows that one."""
    with rig.plugged("deploy", "--board", rig.board) as cable:
        while rig.files().get(name) != contents and not cable.finished():
            pages = rig.flash_meter.pages
            rig.until(lambda seen=pages: rig.flash_meter.pages > seen or cable.finished(), 60_000)
        carried = cable.carried
        rig.until(lambda: cable.carried > carried + 600 or cable.finished())
    assert cable.result.status == 1
    assert "`oilslip deploy` again" in cable.result.err
    assert rig.files()["main.py"] == files.unfinished_main(rig.board)


def test_an_upgrade_outlives_a_pulled_cable_and_a_power_cut_and_keeps_the_records(board):
    new = files.board_files(board)
    # In the order of writing. The last is a pack, so the second cut comes in the midst of one.
    changed = [files.BOARD_MODULE, "oilslip_device/pack.mpy", "oilslip_core/modules.pack"]
    # MicroPython ignores what follows a module's code.
    old = new | {name: new[name] + b"older" for name in changed} | {"oilslip_core/gone.mpy": b"M"}
    rig = Rig(board, image.build(stock_firmware(), old)).start()
    rig.type(SAMPLE)
    slip, data = rig.finish_printing(), stored(rig)

    for name in changed[:2]:
        deploy_until_written(rig, name, new[name])
    rig.reset()
    rig.run(2000)
    assert not rig.display.text().strip()

    again = rig.host("deploy", "--board", board)
    assert again.status == 0, again.err
    held = rig.files()
    assert held.items() >= data.items()
    assert {name: held[name] for name in held if not name.startswith("data/")} == new
    rig.start().type("0 ENTER")
    assert "Pr/Ph" in slip
    assert rig.finish_printing() == slip


def test_deploy_installs_on_stock_micropython(board):
    rig = Rig(board, uf2.write({0: uf2.read(stock_firmware().read_bytes())}))
    rig.run(300)
    done = rig.host("deploy", "--board", board, line=rig.usb)
    assert done.status == 0, done.err
    assert rig.start().files().items() >= files.board_files(board).items()


def test_a_table_that_is_sent_while_the_spectra_are_listed_is_the_one_used(oilslip, tmp_path):
    """The list reads the table ahead, which only a board does."""
    rig = pico(with_spectra(1, ["saturates"])).start()
    rig.type("3 3")
    (tmp_path / "lab.table").write_bytes(lab_table())
    imported = oilslip("tables", "import", tmp_path / "lab.table")
    assert imported.status == 0, imported.err
    assert rig.host("sync").status == 0
    rig.type("ENTER ENTER")
    assert "H/C" in rig.finish_printing(nap_ms=400)
