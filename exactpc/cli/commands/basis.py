"""`exactpc basis`."""

import click

from exactpc.cli.output import Printer, with_printer
from exactpc.output.reports.basis import basis_data, basis_report


@click.command("basis")
@click.argument("n", type=int)
@with_printer
def command(n: int, printer: Printer) -> None:
    """
    \b
    Examples:
      exactpc basis 4
      exactpc basis 5 --format json
    """
    printer.show(lambda: basis_report(n), lambda: basis_data(n))
