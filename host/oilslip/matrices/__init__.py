"""A lab's own matrices: reading, checking, installing and writing them. No click is needed.

    draft = read_text(pasted)                    # or read(Source.from_bytes(name, upload))
    draft = read_text(pasted, Choices(carbons=(20,), kind="iso"))  # where the text does not say
    SHAPES[draft.method].rows, .columns, .labels # headings for a grid of draft.matrices[label]
    check(draft.method, draft.matrices)          # Findings: label, row, column, message, likely
    check_table(merged(home, draft).table)       # the same, beside what the lab has already
    install(home, draft)                         # or of a grid: Draft("grid", method, matrices)

Show the user the `notes` of each. Every failure is an InputError. `matrices.calibration`, which
needs numpy, is imported by its own name.
"""

from oilslip.matrices.checks import Finding, check, check_table
from oilslip.matrices.draft import Draft
from oilslip.matrices.library import build, install, matrices_of, merged, replaced_tables, reset
from oilslip.matrices.reader import read, read_text
from oilslip.matrices.shapes import SHAPES, Choices, carbon_list, in_brief
from oilslip.matrices.writing import export

__all__ = [
    "SHAPES",
    "Choices",
    "Draft",
    "Finding",
    "build",
    "carbon_list",
    "check",
    "check_table",
    "export",
    "in_brief",
    "install",
    "matrices_of",
    "merged",
    "read",
    "read_text",
    "replaced_tables",
    "reset",
]
