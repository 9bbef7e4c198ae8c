"""The files that a board holds: the modules it needs, precompiled and packed, and the tables."""

import ast
import tempfile
from collections.abc import Iterator
from pathlib import Path

from oilslip.device.install import short_names, words
from oilslip.device.precompile import ARM, PACKAGES, compile_module, modules, name_on_board
from oilslip.lab import resources

BOARDS = ("pico", "picocalc")
OLDEST_MICROPYTHON = (1, 25)

MAIN = "main.py"
BOARD_MODULE = "oilslip_board.mpy"
MARK = b"# Oilslip"
# MicroPython starts only a main.py, and compiling is slow on the chip. Called from within the
# import, the firmware would have less of the small C stack. Without the threshold, garbage is
# collected only when the heap is full, and the code ends up scattered all over it: half would be
# free, but no piece over 5 KB. It is set above what a spectrum's calculation allocates.
#
# The Thumb code of every comparison in viper reads as a pointer to 0x2001E000, so the collector
# never frees what lies there. An empty object takes the place, or a forgotten module might.
_START = b"""
import gc
gc.disable()
while id(empty := object()) < 0x2001E000:
    pass
gc.enable()
gc.collect()
gc.threshold(64 * 1024)
from oilslip_board import main
main()
"""
_READER = "oilslip_device/pack.py"
PACK = "modules.pack"
# Ends a package's __init__ on a board. The path is kept short, since each module's holds it.
_MOUNT = """
from oilslip_device.pack import mount
__path__ = mount(__path__ + "/{pack}", "/.{letter}")
"""


def board_files(
    board: str, architecture: str = ARM, replaced: dict[str, Path] | None = None
) -> dict[str, bytes]:
    """Contents by path from the root of the board's filesystem.

    `replaced` gives other sources for modules, by their `name_on_board`.
    """
    start = resources.BOARDS / board / "main.py"
    sources = {name_on_board(source): source for source in _needed(start)} | (replaced or {})
    files = {BOARD_MODULE: compile_module(start, f"{board}/main.py", architecture)}
    files[_compiled(_READER)] = compile_module(sources.pop(_READER), _READER, architecture)
    short = short_names.choose(replaced)
    for package in PACKAGES:
        files |= _package(package.name, sources, architecture, short)
    for table in sorted(resources.BUILT_IN_TABLES.glob("*.table")):
        files[name_on_board(table)] = table.read_bytes()
    files[words.PATH] = words.words_file()
    files[MAIN] = MARK + _START
    return files


def _compiled(name: str) -> str:
    return name.removesuffix(".py") + ".mpy"


def _package(
    package: str, sources: dict[str, Path], architecture: str, short: dict[str, dict[str, str]]
) -> dict[str, bytes]:
    """Its `__init__`, and a pack of the other modules as `oilslip_device.pack` reads it."""
    first = f"{package}/__init__.py"
    with tempfile.TemporaryDirectory() as folder:
        mounting = Path(folder, "__init__.py")
        ending = _MOUNT.format(pack=PACK, letter=package.removeprefix("oilslip_")[0])
        mounting.write_bytes(sources[first].read_bytes() + ending.encode())
        start = compile_module(mounting, first, architecture)
    index, code = b" ", b""
    for name, source in sources.items():
        if name.startswith(package + "/") and name != first:
            index += f"{name.removeprefix(package).removesuffix('.py')}:{len(code)} ".encode()
            code += short_names.shortened(compile_module(source, name, architecture), short[name])
    packed = len(index).to_bytes(2, "little") + index + code
    return {_compiled(first): start, f"{package}/{PACK}": packed}


def unfinished_main(board: str) -> bytes:
    """What starts in the firmware's place while its files are being replaced."""
    own = resources.BOARDS / board / "unfinished.py"
    notice = b'\nprint("Oilslip is only partly installed: run oilslip deploy again.")\n'
    return MARK + b"\n" + (own.read_bytes() if own.exists() else b"") + notice


def _needed(start: Path) -> list[Path]:
    """All but the drivers that this board does not import."""
    drivers = resources.FIRMWARE / "drivers"
    needed = {path for path in modules() if path.parent != drivers or path.name == "__init__.py"}
    unread = [start, *needed]
    while unread:
        for name in _imports(unread.pop()):
            package, _, module = name.rpartition(".")
            driver = drivers / f"{module}.py"
            if package == "oilslip_device.drivers" and driver.exists() and driver not in needed:
                needed.add(driver)
                unread.append(driver)
    return sorted(needed)


def _imports(source: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
