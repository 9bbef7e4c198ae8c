"""The options that say where results go, shared by every command that gives records."""

import functools
import itertools
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import click

from oilslip import output, settings_file
from oilslip.home import Home
from oilslip_core import settings, slip
from oilslip_core.errors import InputError
from oilslip_core.layout import Layout, plain
from oilslip_core.records import Record

Command = Callable[..., None]


class Destination(NamedTuple):
    home: Home
    form: str
    path: Path | None
    settings: dict[str, Any]

    def slip(self, record: Record) -> Iterator[str]:
        columns = settings.resolved(self.settings, "columns")
        return slip.lines(record, columns, self.settings["language"])

    def write(self, records: Iterable[Record]) -> None:
        if self.form == "text":
            output.write_slips(map(self.slip, records), self.path)
        else:
            output.write_reports(map(output.report, records), self.form, self.path)

    def deliver(self, records: Iterable[Record]) -> None:
        """For records that were just calculated. With none, nothing is written or replaced."""
        waiting = iter(records)
        first = next(waiting, None)
        if first:
            self.write(map(_finished, itertools.chain([first], waiting)))


def _finished(record: Record) -> Record:
    record.time = record.time or time.strftime("%Y-%m-%dT%H:%M:%S")
    for warning in slip.warnings(record, Layout(0)):
        note(f"warning: {record.sample}: {warning}")
    return record


def note(message: str) -> None:
    """Tell the user something on stderr, whatever characters a file has put into it."""
    click.echo(plain(message), err=True)


def refuse_overwriting(path: Path | None, inputs: Iterable[str | Path]) -> None:
    if path and path.is_file() and any(Path(i).exists() and path.samefile(i) for i in inputs):
        raise InputError(f"{path} is one of the input files: name another for -o")


def result_options(command: Command) -> Command:
    """Adds the flags, and hands the command a `destination` in their place."""

    @click.option("--format", "form", type=click.Choice(output.FORMATS), help="Text is the slip.")
    @click.option(
        "-o",
        "--output",
        "path",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="Write to a file: .txt, .json, .csv or .xlsx.",
    )
    @click.option("--columns", type=click.Choice(["32", "42"]), help="Width of the slip.")
    @click.option("--language", type=click.Choice(["en", "zh"]), help="Language of the slip.")
    @functools.wraps(command)
    def with_destination(
        *arguments: Any,
        form: str | None,
        path: Path | None,
        columns: str | None,
        language: str | None,
        **others: Any,
    ) -> None:
        home = click.get_current_context().ensure_object(Home)
        refuse_overwriting(path, others.get("files", ()))
        chosen = settings_file.effective(home, columns=columns, language=language)
        destination = Destination(home, output.format_for(form, path), path, chosen)
        command(*arguments, destination=destination, **others)

    return with_destination
