"""The files that a board holds: the modules it needs, precompiled, and the built-in tables."""

import ast
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from oilslip import resources
from oilslip_core.errors import InputError

BOARDS = ("pico", "picocalc")
OLDEST_MICROPYTHON = (1, 25)
# The .mpy format and native-code interface of MicroPython 1.23 onwards.
MPY_VERSION = (6, 3)
# The Pico 2's Cortex-M33 runs the Pico's code too.
ARM = "armv6m"

MAIN = "main.py"
BOARD_MODULE = "oilslip_board.mpy"
PACKAGES = (resources.CORE, resources.FIRMWARE)
MARK = b"# Oilslip"


def board_files(board: str, architecture: str = ARM) -> dict[str, bytes]:
    """Contents by path from the root of the board's filesystem."""
    start = resources.BOARDS / board / "main.py"
    files = {BOARD_MODULE: compile_module(start, f"{board}/main.py", architecture)}
    for source in _modules(start):
        name = _name(source)
        files[name.removesuffix(".py") + ".mpy"] = compile_module(source, name, architecture)
    for table in sorted(resources.BUILT_IN_TABLES.glob("*.table")):
        files[_name(table)] = table.read_bytes()
    # MicroPython starts only a main.py, and compiling is slow on the chip.
    files[MAIN] = MARK + b"\nimport oilslip_board\n"
    return files


def unfinished_main(board: str) -> bytes:
    """What starts in the firmware's place while its files are being replaced."""
    own = resources.BOARDS / board / "unfinished.py"
    notice = b'\nprint("Oilslip is only partly installed: run oilslip deploy again.")\n'
    return MARK + b"\n" + (own.read_bytes() if own.exists() else b"") + notice


def compile_module(source: Path, name: str, architecture: str = ARM) -> bytes:
    """`name` is what a traceback on the board calls the file."""
    import mpy_cross

    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "module.mpy"
        arguments = [f"-march={architecture}", "-s", name, "-o", str(target), source.name]
        compiler = mpy_cross.run(
            *arguments, cwd=source.parent, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        said = compiler.communicate()[0].decode(errors="replace").strip()
        if compiler.returncode:
            raise InputError(f"{source}: mpy-cross cannot compile it: {said}")
        code = target.read_bytes()
    native = code[2] >> 2
    if code[1] != MPY_VERSION[0] or (native and code[2] & 3 != MPY_VERSION[1]):
        raise InputError(
            "this mpy-cross writes files that MicroPython 1.25 cannot load. "
            "Install another: pip install 'mpy-cross>=1.25,<1.30'"
        )
    return code


def _name(path: Path) -> str:
    package = next(package for package in PACKAGES if path.is_relative_to(package))
    return path.relative_to(package.parent).as_posix()


def _modules(start: Path) -> list[Path]:
    """All but the type checker's files and other boards' drivers: each costs 4 KB of flash."""
    drivers = resources.FIRMWARE / "drivers"
    modules = {
        path
        for package in PACKAGES
        for path in package.rglob("*.py")
        if path.name != "ports.py" and (path.parent != drivers or path.name == "__init__.py")
    }
    unread = [start, *modules]
    while unread:
        for name in _imports(unread.pop()):
            package, _, module = name.rpartition(".")
            driver = drivers / f"{module}.py"
            if package == "oilslip_device.drivers" and driver.exists() and driver not in modules:
                modules.add(driver)
                unread.append(driver)
    return sorted(modules)


def _imports(source: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
