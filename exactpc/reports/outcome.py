"""What the reports and the JSON data of all changed matrices share."""

from exactpc.formats.document import Block, Heading, Inline, Paragraph
from exactpc.formats.json_data import Data, envelope, number_data, numbers_data
from exactpc.manipulation.results import Outcome, Promotion, working_of
from exactpc.manipulation.working import Change
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import in_kind, shown_weights, table_of
from exactpc.reports import parts
from exactpc.reports.matrix import matrix_data

_TITLES = {
    "optimal": "The least change",
    "greedy": "The greedy result",
    "bubble": "The bubble result",
    "fewest": "The fewest judgments",
}


def opening(outcome: Outcome) -> str:
    text = parts.describe(working_of(outcome).baseline.matrix, approximated=outcome.ranked_by == "eigenvector")
    if outcome.ranked_by == "eigenvector":
        text += " Ranked by eigenvector, so the results are approximate, and least among shifts only."
    return text


def title(outcome: Outcome, method: str) -> Heading:
    return Heading("The least shift" if method == "optimal" and outcome.ranked_by == "eigenvector" else _TITLES[method])


def changed_blocks(outcome: Outcome, verdict: tuple[Inline, ...]) -> list[Block]:
    working = working_of(outcome)
    if not working.distance_squared:
        return [Paragraph(("Nothing needs to change. ", *verdict))]
    between = "" if working.view.kind == "additive" else ", between the matrices of logarithms,"
    return [
        parts.entries(working.view),
        Paragraph(verdict),
        Paragraph(
            (f"The squared distance from the input{between} is ", *parts.both_forms(working.distance_squared), ".")
        ),
        parts.scale_sentence(outcome),
    ]


def change_data(change: Change) -> Data:
    return {"pair": change.pair, "old": number_data(change.old), "new": number_data(change.new)}


def minimality_data(promotion: Promotion) -> Data:
    minimality = promotion.minimality
    return (
        {}
        if minimality is None
        else {"changes": [*map(change_data, working_of(promotion).changes())], "minimality": minimality._asdict()}
    )


def _standing_data(matrix: Matrix) -> Data:
    return {"weights": numbers_data(shown_weights(matrix)), "ranking": matrix.ranking()}


def measures_data(outcome: Outcome) -> Data:
    working = working_of(outcome)
    return {
        "distance_squared": number_data(working.distance_squared),
        "distance": number_data(working.distance),
        "arsi": number_data(working.arsi),
        **_standing_data(working.view),
    }


def outcome_data(outcome: Outcome) -> Data:
    return {
        **measures_data(outcome),
        "left_scale": outcome.left_scale,
        "pairs_outside": outcome.pairs_outside,
        "matrix": matrix_data(outcome.matrix),
    }


def opening_data(command: str, outcome: Outcome) -> Data:
    baseline = working_of(outcome).baseline
    view = baseline.view
    return {
        **envelope(command),
        "kind": view.kind,
        "arithmetic": view.arithmetic,
        "ranked_by": outcome.ranked_by,
        "labels": view.labels,
        "bound": number_data(in_kind(view, baseline.bound)),
        "input": {"arsi": number_data(baseline.arsi(table_of(view))), **_standing_data(view)},
    }
