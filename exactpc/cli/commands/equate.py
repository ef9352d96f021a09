"""`exactpc equate`."""

import click

from exactpc.cli import options
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import find_label, with_matrix
from exactpc.manipulation.equating import EQUATE_METHODS, equating
from exactpc.matrix.core import Matrix
from exactpc.output.reports.changes.equating import equating_data, equating_report
from exactpc.output.reports.derivations import worked_equating


@click.command("equate")
@with_matrix
@click.argument("i")
@click.argument("j")
@click.option(
    "--method",
    type=click.Choice(EQUATE_METHODS),
    default="closed-form",
    show_default=True,
    help="gram-schmidt is the paper's route. Both give the same matrix.",
)
@options.ranking
@options.bound
@options.output
@options.summary
@with_printer
def command(
    matrix: Matrix,
    i: str,
    j: str,
    method: str,
    ranking: str,
    digits: int | None,
    bound: str | None,
    output: str | None,
    summary: bool,
    printer: Printer,
) -> None:
    """FILE is a file, a sample's name, or - for standard input. I and J are labels, or else
    positions counted from 1.

    \b
    Examples:
      exactpc equate paper 1 4
      exactpc equate house Size Financing --format json
      exactpc equate house Size Financing --ranking eigenvector --digits 30
    """
    result = equating(
        matrix, find_label(matrix, i), find_label(matrix, j), method, ranking=ranking, digits=digits, bound=bound
    )
    options.save(result.matrix, output, "equated")
    write = worked_equating if printer.typesets and not summary else equating_report
    printer.show(lambda: write(result), lambda: equating_data(result))
