"""A tie, as a report and as JSON data."""

from exactpc.manipulation.equating import Equating
from exactpc.manipulation.results import working_of
from exactpc.output.formats.document import Document, Heading, Paragraph
from exactpc.output.formats.json_data import Data
from exactpc.output.reports import parts
from exactpc.output.reports.changes.outcome import changed_blocks, opening, opening_data, outcome_data, title


def equating_report(outcome: Equating) -> Document:
    working = working_of(outcome)
    names = parts.join(outcome.pair)
    route = "the closed form" if outcome.method == "closed-form" else "projection onto the Gram-Schmidt basis"
    return [
        Heading(f"Equating {names}", 1),
        Paragraph(f"{opening(outcome)} Computed by {route}."),
        *parts.standings({"input": working.baseline.view, "equated": working.view}),
        title(outcome, "optimal"),
        *changed_blocks(outcome, (f"{names} have equal weights.",)),
    ]


def equating_data(outcome: Equating) -> Data:
    return {
        **opening_data("equate", outcome),
        "alternatives": outcome.pair,
        "method": outcome.method,
        **outcome_data(outcome),
    }
