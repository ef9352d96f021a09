"""`exactpc show`."""

import click

from exactpc.cli.messages import with_options
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import with_reading
from exactpc.errors import ArgumentError, MatrixError
from exactpc.output.reports.reading import reading_data, reading_report
from exactpc.output.saving.maps import draft
from exactpc.reading.options import Options
from exactpc.reading.showing import account_of


@click.command("show")
@with_reading
@click.option("--map", "drafts", is_flag=True, help="Print the draft of a map, which says what the file means.")
@with_printer
def command(file: str, content: bytes, pick: str | None, options: Options, drafts: bool, printer: Printer) -> None:
    """A faulty matrix is listed with its error. The status is then 2 if no matrix is sound, or with --on-error raise.

    \b
    Examples:
      exactpc show house
      exactpc show house --range A1:D4 --format json
      exactpc show house --map
    """
    if drafts:
        if printer.format != "text" or pick is not None:
            raise ArgumentError("--map drafts TOML for the whole file. Omit --format and --pick.")
        click.echo(draft(content, options).encode(), nl=False)  # TOML is UTF-8 whatever the terminal is
        return
    reading = account_of(content, options, pick)
    printer.show(lambda: reading_report(reading, with_options), lambda: reading_data(reading))
    faulty = [item for item in reading.matrices if item.error]
    # Unlike the other commands, this one goes on past a fault unless it is told not to.
    stops = click.get_current_context().params["on_error"] == "raise"
    if faulty and (stops or len(faulty) == len(reading.matrices)):
        raise MatrixError(f"Matrix {faulty[0].number}: " * (len(reading.matrices) > 1) + str(faulty[0].error))
