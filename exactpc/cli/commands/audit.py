"""`exactpc audit`."""

from typing import Any

import click

from exactpc.cli import options
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import with_matrix
from exactpc.manipulation.audit.audit import audit
from exactpc.matrix.core import Matrix
from exactpc.output.reports.changes.audit import audit_data, audit_report


@click.command("audit")
@with_matrix
@options.table
@click.option("--timeout", type=float, default=5, show_default=True, help="Seconds for counting the fewest judgments.")
@options.bound
@options.plot
@with_printer
def command(matrix: Matrix, plot: str | None, printer: Printer, **settings: Any) -> None:
    """FILE is a file, a sample's name, or - for standard input.

    \b
    Examples:
      exactpc audit house
      exactpc audit drinks --table saaty-2005 --format markdown
    """

    result = audit(matrix, **settings)
    options.draw(result, plot)
    printer.show(lambda: audit_report(result), lambda: audit_data(result))
