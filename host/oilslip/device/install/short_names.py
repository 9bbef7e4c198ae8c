"""Lets a board's modules share a few short names in place of their private and unused ones.

MicroPython keeps every name that it has ever loaded, even after the code is forgotten. It searches
them all for each new str, and past 1,260 of them it takes 8 KB more for their index. Only the table
of names at the head of a compiled module changes, so a traceback still has the file and the line.
"""

import ast
import symtable
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from oilslip.device import precompile
from oilslip.lab import resources

_HEADER_BYTES = 4


class _Uses:
    """The names in one module's source, by how it uses them."""

    def __init__(self, source: Path) -> None:
        text = source.read_text(encoding="utf-8")
        tree = ast.parse(text)
        nodes = list(ast.walk(tree))
        self.unrun = _for_the_type_checker(tree)
        attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
        classes = [node for node in nodes if isinstance(node, ast.ClassDef)]
        self.classes = {node.name for node in classes}
        self.bases = {ast.unparse(base).split(".")[-1] for node in classes for base in node.bases}
        self.keywords = {node.arg for node in nodes if isinstance(node, ast.keyword)}
        self.arguments = {node.arg for node in nodes if isinstance(node, ast.arg)}
        self.attributes = {node.attr for node in attributes}
        self.bound = {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
        # Texts, and what is imported, must be spelt as they are.
        self.fixed = {node.value for node in nodes if isinstance(node, ast.Constant)}
        self.fixed |= {node.name for node in nodes if isinstance(node, ast.alias)}
        self.fixed |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        self.globals: set[str] = set()
        for scope in _scopes(symtable.symtable(text, source.name, "exec")):
            for symbol in scope.get_symbols():
                name = symbol.get_name()
                if scope.get_type() == "class":
                    self.attributes.add(name)
                elif symbol.is_global():
                    self.globals.add(name)
                if symbol.is_assigned():
                    self.bound.add(name)


def _for_the_type_checker(tree: ast.Module) -> set[str]:
    """The names that stand under `if TYPE_CHECKING:`, and in no code that a board runs."""
    checked: set[str] = set()
    run: set[str] = set()
    for statement in tree.body:
        is_guard = isinstance(statement, ast.If) and not statement.orelse
        is_guard = is_guard and ast.unparse(statement).startswith("if TYPE_CHECKING:")
        (checked if is_guard else run).update(_words(statement))
    return checked - run


def _words(node: object) -> Iterator[str]:
    """Every name and text in it, but for its annotations, which MicroPython skips."""
    if isinstance(node, str):
        yield from (node, *node.split("."))
    elif isinstance(node, list):
        for part in node:
            yield from _words(part)
    elif isinstance(node, ast.AST):
        for field, part in ast.iter_fields(node):
            if field not in ("annotation", "returns"):
                yield from _words(part)


def _scopes(scope: symtable.SymbolTable) -> Iterator[symtable.SymbolTable]:
    yield scope
    for child in scope.get_children():
        yield from _scopes(child)


def choose(replaced: Mapping[str, Path] | None = None) -> dict[str, dict[str, str]]:
    """By each module's `name_on_board`, the short name of those that no other code can ask for."""
    sources = {precompile.name_on_board(source): source for source in precompile.modules()}
    modules = {name: _Uses(source) for name, source in (sources | dict(replaced or {})).items()}
    everything = [*modules.values(), *map(_Uses, resources.BOARDS.glob("*/*.py"))]
    keywords = {keyword for uses in everything for keyword in uses.keywords}
    extended = {base for uses in everything for base in uses.bases - uses.classes}
    askers = Counter(name for uses in everything for name in uses.attributes | uses.fixed)
    chosen = {}
    for module, uses in modules.items():
        names = {
            name
            for name in uses.bound & (uses.globals | uses.attributes)
            if name.startswith("_") and askers[name] == (name in uses.attributes)
        }
        if uses.classes & extended:
            # Another module's class would put its own short names on the same object.
            names -= uses.attributes
        names |= uses.arguments - uses.attributes - uses.globals
        names = {name for name in names - uses.fixed - keywords if not name.startswith("__")}
        chosen[module] = {name: f"_{number}" for number, name in enumerate(sorted(names))}
        chosen[module] |= dict.fromkeys(uses.unrun - names, "_0")
    return chosen


def shortened(code: bytes, short: Mapping[str, str]) -> bytes:
    """An .mpy file has its header, the counts of its names and its constants, and then the names.

    Each is an odd number, for one of MicroPython's own, or twice its length, its text and a NUL.
    """
    count, at = _number(code, _HEADER_BYTES)
    _, at = _number(code, at)
    made = code[:at]
    for _ in range(count):
        size, start = _number(code, at)
        end = start if size % 2 else start + size // 2 + 1
        name = short.get(code[start : end - 1].decode())
        made += bytes([2 * len(name)]) + name.encode() + b"\0" if name else code[at:end]
        at = end
    return made + code[at:]


def _number(code: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, the highest first; and where it ends."""
    number = 0
    while True:
        number = number << 7 | code[at] & 0x7F
        at += 1
        if code[at - 1] < 0x80:
            return number, at
