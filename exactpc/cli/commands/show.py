"""`exactpc show`."""

import click

from exactpc.cli.messages import with_options
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import with_reading
from exactpc.errors import MatrixError
from exactpc.output.reports.reading import reading_data, reading_report
from exactpc.reading.options import Options
from exactpc.reading.showing import account_of


@click.command("show")
@with_reading
@with_printer
def command(file: str, content: bytes, pick: str | None, options: Options, printer: Printer) -> None:
    """A faulty matrix is listed with its error. The status is then 2 if no matrix is sound, or with --on-error raise.

    \b
    Examples:
      exactpc show house
      exactpc show house --range A1:D4 --format json
    """
    reading = account_of(content, options, pick)
    printer.show(lambda: reading_report(reading, with_options), lambda: reading_data(reading))
    faulty = [item for item in reading.matrices if item.error]
    # Unlike the other commands, this one goes on past a fault unless it is told not to.
    stops = click.get_current_context().params["on_error"] == "raise"
    if faulty and (stops or len(faulty) == len(reading.matrices)):
        raise MatrixError(f"Matrix {faulty[0].number}: " * (len(reading.matrices) > 1) + str(faulty[0].error))
