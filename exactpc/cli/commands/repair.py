"""`exactpc repair`."""

from typing import Any

import click

from exactpc.cli import options
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import find_label, with_matrix
from exactpc.manipulation.repair import REPAIR_METHODS, repair
from exactpc.matrix.core import Matrix
from exactpc.measures.ratio_limit import USUAL_LIMIT
from exactpc.output.reports.changes.repair import repair_data, repair_report


@click.command("repair")
@with_matrix
@click.option(
    "--method",
    type=click.Choice(REPAIR_METHODS),
    default="fewest",
    show_default=True,
    help="fewest changes as few judgments as it can, to 1/9, ..., 9. keep-weights changes all a little, and no weight.",
)
@click.option("--limit", metavar="X", default=USUAL_LIMIT, show_default=True, help="The greatest CR allowed.")
@options.table
@click.option(
    "--lock", nargs=2, multiple=True, metavar="I J", help="Leave the judgment of I against J. Can be repeated."
)
@click.option("--keep-leader", is_flag=True, help="Leave first place, by geometric means, as it is.")
@click.option("--timeout", type=float, default=30, show_default=True, help="Seconds for --method fewest.")
@options.output
@options.plot
@with_printer
def command(
    matrix: Matrix,
    lock: tuple[tuple[str, str], ...],
    output: str | None,
    plot: str | None,
    printer: Printer,
    **settings: Any,
) -> None:
    """FILE is a file, a sample's name, or - for standard input. I and J are labels, or else positions counted from 1.

    \b
    Examples:
      exactpc repair house
      exactpc repair house --lock Neighborhood "General condition" --keep-leader
      exactpc repair house --method keep-weights --limit 0.08 --output repaired.csv
    """
    locked = [(find_label(matrix, i), find_label(matrix, j)) for i, j in lock]
    result = repair(matrix, locked=locked, **settings)
    options.save(result.matrix, output, "repaired")
    options.draw(result, plot)
    printer.show(lambda: repair_report(result), lambda: repair_data(result))
