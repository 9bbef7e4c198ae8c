"""`oilslip report`: records as one HTML file."""

from pathlib import Path

import click

from oilslip import output, report, settings_file
from oilslip.commands.printer_options import language_option, note
from oilslip.commands.results import spare_the_archive
from oilslip.commands.selection import Selection, selection_options, sound
from oilslip.home import Home
from oilslip_core.errors import InputError

# About a thousand pages. A browser labours over more.
_MOST_RECORDS = 2000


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
    found = {entry.id: entry for entry in selection.each(sound)}
    if not found:
        raise InputError("there is no record to report: `oilslip records` lists them")
    home = click.get_current_context().ensure_object(Home)
    language = settings_file.effective(home, language=language)["language"]
    records = [entry.record for entry in found.values()]
    superseded = {key: entry.superseded_by for key, entry in found.items() if entry.superseded_by}
    output.write_text(report.page(records, language, superseded), path)
    note(f"Wrote {path}: {len(records)} record{'s' * (len(records) > 1)}")
