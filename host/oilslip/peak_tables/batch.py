"""From files and folders of peak tables to GC records."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from oilslip.peak_tables.folders import tables_in, without_repeats
from oilslip.peak_tables.model import BadSample, NoPeakTableError, Sample
from oilslip.peak_tables.reader import read_samples
from oilslip.reading import ReadOptions, open_source, remarks
from oilslip_core import methods
from oilslip_core.errors import InputError
from oilslip_core.methods import gc
from oilslip_core.records import Record


def shown_indices(
    settings: dict[str, Any],
    extra: bool = False,
    oep_centre: int | None = None,
    acl_range: tuple[int, int] | None = None,
) -> tuple[int, ...] | None:
    """The OEP centre and ACL range for `record_of`; None keeps the further indices off the slip."""
    lab_range = settings["acl_first"], settings["acl_last"]
    indices = (oep_centre or settings["oep_centre"], *(acl_range or lab_range))
    asked = extra or oep_centre or acl_range or settings["extra"] == "on"
    return indices if asked or indices != gc.DEFAULT_EXTRA else None


def record_of(sample: Sample, indices: tuple[int, ...] | None) -> Record:
    inputs = gc.inputs(sample.alkanes, sample.pristane, sample.phytane, sample.basis, indices)
    record = methods.calculate("gc", sample.name, inputs)
    record.warnings += map(remarks.for_record, sample.warnings)
    return record


class Batch:
    """A bad file or sample goes to `fail`, and costs no other its result."""

    def __init__(
        self,
        options: ReadOptions,
        basis: str | None,
        sample_column: str | None,
        report: Callable[[str], None],
        fail: Callable[[str], None],
        usual_basis: str = "height",
    ) -> None:
        self.failed = False
        self._report = report
        self._on_failure = fail
        self._options = options
        self._choices = basis, sample_column, usual_basis
        self._from_folders: set[str] = set()

    def find(self, names: Iterable[str]) -> list[str]:
        paths: list[str] = []
        for name in names:
            if name == "-" or not Path(name).is_dir():
                paths.append(name)
                continue
            try:
                found = list(map(str, tables_in(Path(name), self._report)))
            except InputError as error:
                self._fail(str(error))
            else:
                paths += found
                self._from_folders.update(found)
        return without_repeats(paths)

    def samples(self, paths: list[str]) -> Iterator[Sample]:
        strays = 0
        for path in paths:
            try:
                yield from self._read(path)
            except InputError as error:
                if isinstance(error, NoPeakTableError) and path in self._from_folders:
                    strays += 1
                    self._report(f"warning: skipped {error}")
                else:
                    self._fail(str(error))
        if paths and strays == len(paths):
            self._fail("no peaks: none of the files is a peak table")

    def _read(self, path: str) -> Iterator[Sample]:
        with open_source(path) as source:
            for sample in read_samples(source, self._options, self._report, *self._choices):
                if isinstance(sample, BadSample):
                    self._fail(sample.message)
                else:
                    yield sample

    def _fail(self, message: str) -> None:
        self.failed = True
        self._on_failure(message)
