"""`exactpc promote`."""

from typing import Any

import click

from exactpc.cli import options
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import find_label, with_matrix
from exactpc.manipulation.promotion import PROMOTE_METHODS, SHIFT_METHODS
from exactpc.matrix.core import Matrix
from exactpc.reports.derivations import worked_promotions
from exactpc.reports.promotion import promotions_data, promotions_report
from exactpc.running.changes import promote


@click.command("promote")
@with_matrix
@click.argument("p")
@click.option(
    "--method",
    type=click.Choice([*PROMOTE_METHODS, "all"]),
    default="optimal",
    show_default=True,
    help="optimal is the least change, greedy and bubble are the paper's, and all compares those three. "
    "fewest changes as few judgments as it can.",
)
@click.option("--margin", metavar="X", help="Make P the sole leader by at least this difference, or factor for ratios.")
@click.option("--within", metavar="X", help="Keep every judgment in [-X, X], or [1/X, X] for ratios.")
@click.option("--saaty", is_flag=True, help="With --method fewest, use only the values 1/9, ..., 9.")
@click.option("--limit", metavar="X", help="With --method fewest, keep CR at most this.")
@options.table
@click.option("--timeout", type=float, default=30, show_default=True, help="Seconds for --method fewest.")
@options.ranking
@options.bound
@click.option("--steps", is_flag=True, help="Also show the weights and the matrix after every step.")
@options.output
@options.plot
@options.summary
@with_printer
def command(
    matrix: Matrix,
    p: str,
    method: Any,
    steps: bool,
    output: str | None,
    plot: str | None,
    summary: bool,
    printer: Printer,
    **settings: Any,
) -> None:
    """FILE is a file, a sample's name, or - for standard input. P is a label, or else a position
    counted from 1. With --method all, --output and --plot take the optimal result.

    \b
    Examples:
      exactpc promote house Age --method all
      exactpc promote paper 4 --method greedy --steps
      exactpc promote paper 4 --method greedy --format latex --standalone
      exactpc promote drinks Wine --margin 1.05 --within 9 --output wine.csv
      exactpc promote house Size --method fewest --saaty
      exactpc promote house Size --method fewest --saaty --limit 0.1
    """

    label = find_label(matrix, p)
    results = [promote(matrix, label, name, **settings) for name in (SHIFT_METHODS if method == "all" else [method])]
    options.save(results[0].matrix, output, "promoted")
    options.draw(results[0], plot)
    write = worked_promotions if printer.typesets and not summary else promotions_report
    printer.show(lambda: write(results, step_matrices=steps), lambda: promotions_data(results, step_matrices=steps))
