"""`exactpc samples`."""

import click

from exactpc.cli.output import Printer, with_printer
from exactpc.output.reports.samples import samples_data, samples_report


@click.command("samples")
@with_printer
def command(printer: Printer) -> None:
    """
    \b
    Examples:
      exactpc samples
    """
    printer.show(samples_report, samples_data)
