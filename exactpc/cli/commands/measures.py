"""`exactpc measures`."""

import click

from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import with_matrix
from exactpc.matrix.core import Matrix
from exactpc.measures.catalogue.comparison import compare
from exactpc.output.reports.measures import comparison_data, comparison_report


@click.command("measures")
@with_matrix
@with_printer
def command(matrix: Matrix, printer: Printer) -> None:
    """It says where the weightings rank differently.

    \b
    Examples:
      exactpc measures house
      exactpc measures drinks --format latex
    """
    found = compare(matrix)
    printer.show(lambda: comparison_report(found), lambda: comparison_data(found))
