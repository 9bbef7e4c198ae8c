"""Names that are peaks in one table and something else in another."""

import itertools
from collections.abc import Callable

from oilslip.peak_tables.names import PHYTANE, PRISTANE, Label
from oilslip.reading import is_blank, is_number

_ISOTOPES = (13, 14)


def look_alikes(labels: dict[int, Label], cells: Callable[[int], list[str]]) -> list[int]:
    """The positions in a row or column of names whose label is no peak after all.

    C14 and C13 may be carbon isotopes, 'PH' acidity, and CH4 a gas among other gases. They
    count where they stand with their neighbours in the series. `cells` gives a position's values.
    """
    doubtful = [
        position
        for position, label in labels.items()
        if label.bare and label.peak in (1, *_ISOTOPES, PHYTANE)
    ]
    return [position for position in doubtful if not _is_peak(position, labels, cells(position))]


def _is_peak(position: int, labels: dict[int, Label], cells: list[str]) -> bool:
    peak = labels[position].peak
    others = {at: label for at, label in labels.items() if at != position}
    peaks = {label.peak for label in others.values()}
    if peak == 1:
        return 2 in peaks
    twin = any(label.peak == peak and not label.bare for label in others.values())
    if not isinstance(peak, int):
        return not twin and (PRISTANE in peaks or _is_beside(position, others, {17, 18, 19}))
    if _is_flag(cells) and not {peak - 1, peak + 1} <= peaks:
        return False
    if not others or _is_beside(position, others, {peak - 2, peak - 1, peak, peak + 1, peak + 2}):
        return True
    # In columns of no order, the series itself has to vouch for it.
    return peak not in peaks and {12, 15} <= peaks


def _is_flag(cells: list[str]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell)]
    if len(filled) > 3 and set(filled) == {"0", "1"}:
        return True
    return bool(filled) and not any(map(is_number, filled))


def _is_beside(position: int, others: dict[int, Label], peaks: set[int]) -> bool:
    """No further from one of `peaks` than the other names are from each other."""
    alkanes = sorted(at for at, label in others.items() if isinstance(label.peak, int))
    gaps = sorted(after - before for before, after in itertools.pairwise(alkanes))
    reach = gaps[len(gaps) // 2] if gaps else 1
    if alkanes and alkanes[0] < position < alkanes[-1]:
        reach += 3  # isoprenoids elute between the alkanes
    return any(abs(at - position) <= reach and others[at].peak in peaks for at in others)
