"""`oilslip gc`: n-alkane parameters from peak tables."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from oilslip.commands.results import Destination, note, refuse_overwriting, result_options
from oilslip.peak_tables import BadSample, NoPeakTableError, Sample, read_samples
from oilslip.peak_tables.folders import tables_in, without_repeats
from oilslip.reading import ReadOptions, open_source, read_options
from oilslip_core import LAST_CARBON, methods
from oilslip_core.errors import InputError
from oilslip_core.methods import gc
from oilslip_core.records import Record


def _carbon_range(
    _: click.Context, __: click.Parameter, text: str | None
) -> tuple[int, int] | None:
    if text is None:
        return None
    parts = re.fullmatch(r"(?i)\s*n?c?([0-9]{1,3})\s*[-–]\s*n?c?([0-9]{1,3})\s*", text)
    if not parts:
        raise click.BadParameter("give the first and last carbon number, such as 27-35")
    first, last = int(parts[1]), int(parts[2])
    if last < first:
        raise click.BadParameter(f"the last carbon, {last}, is below the first, {first}")
    if first < 1 or last > LAST_CARBON:
        raise click.BadParameter(f"carbon numbers run from 1 to {LAST_CARBON}")
    if first == last and first % 2 == 0:
        raise click.BadParameter("the range needs an odd carbon number")
    return first, last


@click.command(short_help="GC parameters from peak tables.")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--basis",
    type=click.Choice(["height", "area", "concentration"], case_sensitive=False),
    help="Picks the values where a table has several kinds, and labels the result.",
)
@click.option("--sample-column", metavar="NAME", help="Column of sample names: heading or number.")
@click.option("--extra", is_flag=True, help="Print CPI, fixed OEP, TAR, Paq, ACL and Ki too.")
@click.option(
    "--oep-centre",
    type=click.IntRange(3, LAST_CARBON - 2),
    metavar="N",
    help="Centre of the fixed OEP (default 27). Implies --extra.",
)
@click.option(
    "--acl-range",
    callback=_carbon_range,
    metavar="A-B",
    help="Carbon numbers of the ACL (default 27-35). Implies --extra.",
)
@read_options
@result_options
def command(
    files: tuple[str, ...],
    basis: str | None,
    sample_column: str | None,
    extra: bool,
    oep_centre: int | None,
    acl_range: tuple[int, int] | None,
    options: ReadOptions,
    destination: Destination,
) -> None:
    """Calculate n-alkane %, main peak, OEP, Pr/Ph and the other GC parameters.

    FILE is a peak table, a folder of them, or - for standard input. The plainest is a CSV with
    the columns sample, nC12 ... nC36, Pr and Ph.
    """
    lab = destination.settings
    indices = (oep_centre or lab["oep_centre"], *(acl_range or (lab["acl_first"], lab["acl_last"])))
    with_indices = extra or oep_centre or acl_range or lab["extra"] == "on"
    shown = indices if with_indices or indices != gc.DEFAULT_EXTRA else None
    batch = _Batch(options, basis, sample_column)
    paths = batch.find(files)
    refuse_overwriting(destination.path, paths)
    destination.deliver(_record(sample, shown) for sample in batch.samples(paths))
    if batch.failed:
        raise SystemExit(2)


def _record(sample: Sample, indices: tuple[int, ...] | None) -> Record:
    inputs = gc.inputs(sample.alkanes, sample.pristane, sample.phytane, sample.basis, indices)
    record = methods.calculate("gc", sample.name, inputs)
    for warning in sample.warnings:
        record.warn("%s", warning)
    return record


class _Batch:
    """A bad file or sample is reported, and costs no other its result."""

    def __init__(self, options: ReadOptions, basis: str | None, sample_column: str | None) -> None:
        self.failed = False
        self._options = options
        self._choices = basis, sample_column
        self._from_folders: set[str] = set()

    def find(self, names: Iterable[str]) -> list[str]:
        paths: list[str] = []
        for name in names:
            if name == "-" or not Path(name).is_dir():
                paths.append(name)
                continue
            try:
                found = list(map(str, tables_in(Path(name), note)))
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
                    note(f"warning: skipped {error}")
                else:
                    self._fail(str(error))
        if paths and strays == len(paths):
            self._fail("no peaks: none of the files is a peak table")

    def _read(self, path: str) -> Iterator[Sample]:
        with open_source(path) as source:
            for sample in read_samples(source, self._options, note, *self._choices):
                if isinstance(sample, BadSample):
                    self._fail(sample.message)
                else:
                    yield sample

    def _fail(self, message: str) -> None:
        self.failed = True
        note(f"oilslip: {message}")
