"""Everything between a mass-spectrum file and a method.

    run = read_run("oil.cdf")                # or read_runs(files); source_runs(upload)
    hint = suggest_ranges(run.tic)           # None, or .inlet, .scans and .background
    selection = Selection(hint.scans, hint.background)
    subtracted(run, selection).heights       # H(m), indexed by nominal mass
    record = calculate("gasoline", run, table, selection, {"paraffin_carbon": 7.5})

Every failure is an InputError that names the file.
"""

from oilslip.spectra.analysis import calculate
from oilslip.spectra.files import read_run, read_runs, source_runs
from oilslip.spectra.run import Run
from oilslip.spectra.scans import ScanRange, Selection, Spectrum, subtracted
from oilslip.spectra.suggest import Suggestion, suggest_ranges

__all__ = [
    "Run",
    "ScanRange",
    "Selection",
    "Spectrum",
    "Suggestion",
    "calculate",
    "read_run",
    "read_runs",
    "source_runs",
    "subtracted",
    "suggest_ranges",
]
