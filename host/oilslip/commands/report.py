"""`oilslip report`: records as one HTML file."""

from pathlib import Path

import click

from oilslip import output, report, settings_file
from oilslip.archive import Entry
from oilslip.commands.printer_options import language_option, note
from oilslip.commands.results import spare_the_archive
from oilslip.commands.selection import Selection, selection_options
from oilslip.home import Home
from oilslip_core import slip
from oilslip_core.errors import InputError
from oilslip_core.records import Record

# About a thousand pages. A browser labours over more.
_MOST_RECORDS = 2000


def _sound(entry: Entry) -> tuple[Record, str | None]:
    """A record that has a slip and results has all that its section needs."""
    record = entry.record
    list(slip.lines(record))
    output.report(record)
    return record, entry.superseded_by


@click.command(short_help="Write a report of records, with plots.")
@selection_options(superseded=False)
@click.option(
    "-o",
    "--output",
    "path",
    type=click.Path(path_type=Path),
    callback=spare_the_archive,
    required=True,
    metavar="F.html",
    help="The file to write.",
)
@language_option
def command(selection: Selection, path: Path, language: str | None) -> None:
    """Write one self-contained HTML file, which prints on A4.

    An ID is a record's id, the start of one, or a sample's name or number.
    With none, it takes all the records that pass the filters.
    """
    if path.suffix.lower() in (".pdf", ".xlsx", ".csv", ".json", ".docx"):
        raise InputError(f"{path}: a report is HTML. Name it .html; a browser can print it to PDF")
    if not selection.named and (count := selection.archive.count(selection.wanted)) > _MOST_RECORDS:
        raise InputError(
            f"{count} records are too many for one report, which takes {_MOST_RECORDS}: "
            "narrow them with --since, --until, --method or --sample"
        )
    found = {record.id: (record, later) for record, later in selection.each(_sound)}
    if not found:
        raise InputError("there is no record to report: `oilslip records` lists them")
    home = click.get_current_context().ensure_object(Home)
    language = settings_file.effective(home, language=language)["language"]
    records = [record for record, _ in found.values()]
    superseded = {str(record.id): later for record, later in found.values() if later}
    output.write_text(report.page(records, language, superseded), path)
    note(f"Wrote {path}: {len(records)} record{'s' * (len(records) > 1)}")
