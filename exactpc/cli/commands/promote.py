"""`exactpc promote`."""

from typing import Any

import click

from exactpc.cli import options as shared
from exactpc.cli.decisions import decision_to_promote, promote_decision, with_choices
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import find_label, matrix_in, with_formulas, with_reading
from exactpc.errors import ArgumentError
from exactpc.manipulation.promotion import PROMOTE_METHODS, SHIFT_METHODS, promote
from exactpc.matrix.core import Matrix
from exactpc.output.reports.changes.promotion import promotions_data, promotions_report
from exactpc.output.reports.derivations import worked_promotions
from exactpc.reading.options import Options
from exactpc.reading.pipeline import contents, require_entries
from exactpc.reading.trees.plan import Choices


@click.command("promote")
@with_reading
@click.argument("p")
@click.option(
    "--method",
    type=click.Choice([*PROMOTE_METHODS, "all", "fewest-members"]),
    help="optimal, the default, is the least change. greedy and bubble are the paper's, and all compares those three. "
    "fewest changes as few judgments as it can, and is the default for a hierarchy. fewest-members is for a group.",
)
@click.option("--margin", metavar="X", help="Make P the sole leader by at least this difference, or factor for ratios.")
@click.option("--within", metavar="X", help="Keep every judgment in [-X, X], or [1/X, X] for ratios.")
@click.option("--saaty", is_flag=True, help="With --method fewest, use only the values 1/9, ..., 9.")
@click.option("--limit", metavar="X", help="With --method fewest, keep CR at most this.")
@shared.table
@click.option("--timeout", type=float, default=30, show_default=True, help="Seconds for --method fewest.")
@shared.ranking
@shared.bound
@click.option("--steps", is_flag=True, help="Also show the weights and the matrix after every step.")
@click.option("--coalition", metavar="MEMBER", multiple=True, help="In a group, one of the only members who change.")
@with_choices
@shared.output
@shared.plot
@shared.summary
@with_printer
def command(
    file: str,
    content: bytes,
    pick: str | None,
    options: Options,
    choices: Choices,
    p: str,
    method: Any,
    printer: Printer,
    **settings: Any,
) -> None:
    """FILE is a file, a sample's name, or - for standard input. P is a label, or else a position
    counted from 1. With --method all, --output and --plot take the optimal result. A file of
    several matrices is one decision, as in decide, unless --pick chooses one.

    \b
    Examples:
      exactpc promote house Age --method all
      exactpc promote paper 4 --method greedy --steps
      exactpc promote paper 4 --method greedy --format latex --standalone
      exactpc promote drinks Wine --margin 1.05 --within 9 --output wine.csv
      exactpc promote house Size --method fewest --saaty
      exactpc promote house Size --method fewest --saaty --limit 0.1
      exactpc promote leader-decision Harry --saaty
    """

    found = contents(content, options)
    if pick is None and (decision := decision_to_promote(file, content, found, options, choices, settings["ranking"])):
        promote_decision(decision, p, method, printer, settings)
        return
    if settings.pop("coalition") or method == "fewest-members" or choices != Choices():
        raise ArgumentError(
            "--coalition, --method fewest-members and the options of decide are for a whole decision, and this is "
            "one matrix. Leave them out."
        )
    matrix = matrix_in(file, content, require_entries(found), options, pick)
    _promote_matrix(matrix, p, method or "optimal", printer, **with_formulas(settings, matrix, options))


def _promote_matrix(
    matrix: Matrix,
    p: str,
    method: Any,
    printer: Printer,
    steps: bool,
    output: str | None,
    plot: str | None,
    summary: bool,
    **settings: Any,
) -> None:
    label = find_label(matrix, p)
    results = [promote(matrix, label, name, **settings) for name in (SHIFT_METHODS if method == "all" else [method])]
    shared.save(results[0].matrix, output, "promoted")
    shared.draw(results[0], plot)
    write = worked_promotions if printer.typesets and not summary else promotions_report
    printer.show(lambda: write(results, step_matrices=steps), lambda: promotions_data(results, step_matrices=steps))
