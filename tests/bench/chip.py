"""Speed and memory on the emulated Pico, by its own clock. Needs OILSLIP_PICO_UF2."""

import argparse
import os
import sys
from pathlib import Path

# In place of this folder, where this file would hide the rig's package.
sys.path[0] = str(Path(__file__).resolve().parents[1])


def main():
    if not os.environ.get("OILSLIP_PICO_UF2"):
        print(
            "Chip figures skipped: set OILSLIP_PICO_UF2 to a stock MicroPython .uf2 for the Pico."
        )
        return
    from bench import chip_memory, chip_methods, chip_response

    parts = {
        "methods": chip_methods.methods,
        "in-firmware": chip_methods.in_firmware,
        "keys": chip_response.keys,
        "spectra": chip_response.spectra,
        "records": chip_response.records,
        "picocalc": chip_response.picocalc,
        "sync": chip_response.sync,
        "heap": chip_memory.heap,
        "drift": chip_memory.drift,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}")
    parser.add_argument("--profile", action="store_true", help="show where the time goes")
    parser.add_argument("--flash-times", action="store_true", help="count erases and writes")
    options = parser.parse_args()
    if not set(options.parts) <= set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    print(f"{'On the Pico':<66}{'Measured':>11}  Reach")
    for part in options.parts or parts:
        for figure in parts[part](options):
            print(figure, flush=True)


if __name__ == "__main__":
    main()
