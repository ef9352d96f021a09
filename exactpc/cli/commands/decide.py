"""`exactpc decide`."""

import click

from exactpc.cli import options as shared
from exactpc.cli.decisions import read_whole, with_choices
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import with_reading
from exactpc.decisions.review import DEFAULT_SECONDS, Review
from exactpc.errors import ArgumentError, positive_seconds
from exactpc.output.formats.document import Document
from exactpc.output.reports.decisions.decision import decision_report
from exactpc.output.reports.decisions.decision_json import review_data
from exactpc.output.reports.decisions.worked_synthesis import worked_decision
from exactpc.reading.options import Options
from exactpc.reading.pipeline import contents
from exactpc.reading.trees.plan import Choices


@click.command("decide")
@with_reading
@with_choices
@shared.table
@click.option(
    "--timeout", type=float, default=DEFAULT_SECONDS, show_default=True, help="Seconds for the ways to overturn it."
)
@shared.saved("Save the decision as .json.")
@shared.drawn("Draw the contributions and the sensitivity")
@shared.summary
@with_printer
def command(
    file: str,
    content: bytes,
    pick: str | None,
    options: Options,
    choices: Choices,
    table: str,
    timeout: float,
    output: str | None,
    plot: str | None,
    summary: bool,
    printer: Printer,
) -> None:
    """FILE is a file, a sample's name, or - for standard input. A matrix stands under the criterion that its
    name matches, and several in one place are a group.

    \b
    Examples:
      exactpc decide house-decision
      exactpc decide leader-decision --synthesis ideal --format latex --standalone
      exactpc decide leader-decision --weighting eigenvector --output leader.json
    """
    if pick is not None:
        raise ArgumentError("decide takes all of a file's matrices. For one of them, use audit with --pick.")
    decision = read_whole(file, content, contents(content, options), options, choices)
    review = Review(decision, table, positive_seconds(timeout))

    def document() -> Document:
        return decision_report(review) + (worked_decision(review) if printer.typesets and not summary else [])

    shared.save(decision, output, "whole")
    shared.draw(decision, plot)
    printer.show(document, lambda: review_data(review))
