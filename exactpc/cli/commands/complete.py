"""`exactpc complete`."""

from typing import Any

import click

from exactpc.cli import options
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import with_matrix
from exactpc.manipulation.completion import COMPLETION_METHODS, completion
from exactpc.matrix.core import Matrix
from exactpc.output.reports.changes.completion import completion_data, completion_report


@click.command("complete")
@with_matrix
@click.option(
    "--method",
    type=click.Choice(COMPLETION_METHODS),
    default="least-squares",
    show_default=True,
    help="least-squares is exact. eigenvalue makes lambda_max least, in floats.",
)
@options.output
@with_printer
def command(matrix: Matrix, method: Any, output: str | None, printer: Printer) -> None:
    """
    \b
    Examples:
      exactpc complete gaps --method eigenvalue --output filled.csv
    """
    result = completion(matrix, method)
    options.save(result.completed, output, "completed")
    printer.show(lambda: completion_report(result), lambda: completion_data(result))
