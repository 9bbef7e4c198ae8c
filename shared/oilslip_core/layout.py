"""Lines of a fixed width, in English or Chinese: the parts that slips and screens are made of."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

_LABEL_WIDTH = 14

# By language. The host puts its own here, which knows more than the handheld's `chinese.py`.
TRANSLATORS: "dict[str, Callable[[str], str]]" = {}


def characters(text: str) -> "Iterator[str]":
    """As slices. MicroPython keeps for good each character that a loop or an index gives it."""
    return (text[at : at + 1] for at in range(len(text)))


def width(text: str) -> int:
    """Columns on paper, where anything beyond ASCII is a double-width glyph."""
    data, columns = text.encode(), len(text)
    if len(data) > columns:
        for byte in data:
            # In UTF-8, only the first byte of such a character is so high.
            columns += byte >= 0xC0
    return columns


def plain(text: str) -> str:
    """Users' text with nothing in it that a printer or a terminal would obey."""
    # By its bytes where they tell, since a Pico takes 0.3 ms to make a str of each character.
    data = text.encode("utf-8", "surrogatepass")
    if not data or (min(data) >= 32 and max(data) < 127):
        return text
    return "".join([" " if _is_control(ord(sign)) else sign for sign in characters(text)])


def _is_control(code: int) -> bool:
    if code < 160:
        return not 32 <= code < 127
    # Line breaks and changes of direction; halves of characters, from undecodable file names.
    return 0x2028 <= code <= 0x202E or 0x2066 <= code <= 0x2069 or 0xD800 <= code <= 0xDFFF


def padded(text: str, columns: int) -> str:
    return "%s%*s" % (text, max(columns - width(text), 0), "")


def right(text: str, columns: int) -> str:
    return "%*s%s" % (max(columns - width(text), 0), "", text)


def bar(part: float, whole: float, columns: int) -> str:
    """Exact when it is given integers."""
    return "#" * int((2 * part * columns + whole) // (2 * whole)) if whole else ""


def amount(value: float) -> str:
    """An ion sum, which has no natural scale, in at most 9 characters."""
    if value == 0 or 1000 <= value < 9999999:
        return "%.0f" % value
    return "%.4g" % value


class Layout:
    def __init__(self, columns: int, language: str = "en") -> None:
        self.columns = columns
        self._translated = TRANSLATORS.get(language)
        self._rule = ""
        if language == "zh" and language not in TRANSLATORS:
            from oilslip_core.chinese import translated

            self._translated = translated

    def say(self, template: str, *arguments: object) -> str:
        text = self._translated(template) if self._translated else template
        return text % arguments if arguments else text

    def rule(self) -> str:
        self._rule = self._rule or "-" * self.columns
        return self._rule

    def wrapped(self, text: str, indent: str = "") -> "Iterator[str]":
        """Break at spaces where that is possible; later lines start with `indent`."""
        while width(text) > self.columns:
            end = min(self.columns, len(text) - 1)
            while width(text[:end]) > self.columns:
                end -= 1
            space = text.rfind(" ", len(indent) + 1, end + 1)
            if space > 0 and text[space + 1 : space + 2] < "\x80":
                end = space
            yield text[:end].rstrip()
            text = indent + text[end:].lstrip()
        if text.strip():
            yield text.rstrip()

    def pair(self, label: str, value: str) -> "Iterator[str]":
        """Label first, value next; the value has a line of its own if both don't fit."""
        label = self.say(label)
        room = self.columns - width(label) - width(value)
        for gap in (max(_LABEL_WIDTH - width(label), 1), 1):
            if gap <= room:
                yield ("%s%*s%s" % (label, gap, "", value)).rstrip()
                return
        yield from self.wrapped(label)
        yield from self.wrapped("  " + value, "  ")

    def packed(self, pairs: "Iterable[tuple[str, str]]") -> "Iterator[str]":
        """Labels with their values, as many to a line as fit."""
        line = ""
        for label, value in pairs:
            text = self.say(label) + " " + value
            if line and width(line) + 2 + width(text) <= self.columns:
                line += "  " + text
            else:
                yield from self.wrapped(line, "  ")
                line = text
        yield from self.wrapped(line, "  ")

    def figure(self, label: str, value: str) -> "Iterator[str]":
        """A label, already translated, with its value at the right edge."""
        if width(label) + 1 + width(value) > self.columns:
            lines = list(self.wrapped(label, "  "))
            label = lines.pop() if width(lines[-1]) + 1 + width(value) <= self.columns else ""
            yield from lines
        yield "%s%*s%s" % (label, max(self.columns - width(label) - width(value), 0), "", value)
