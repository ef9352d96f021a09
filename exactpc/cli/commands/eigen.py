"""`exactpc eigen`."""

import click

from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import with_matrix
from exactpc.matrix.core import Matrix
from exactpc.measures.spectra.exact import exact_eigenpair
from exactpc.output.reports.eigenpair import eigenpair_data, eigenpair_report


@click.command("eigen")
@with_matrix
@with_printer
def command(matrix: Matrix, printer: Printer) -> None:
    """
    \b
    Examples:
      exactpc eigen leader
      exactpc eigen drinks --format latex
    """
    found = exact_eigenpair(matrix)
    printer.show(lambda: eigenpair_report(found), lambda: eigenpair_data(found))
