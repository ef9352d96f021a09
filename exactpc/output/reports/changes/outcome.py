"""What the reports and the JSON data of all changed matrices share."""

from exactpc.arithmetic.base import Result
from exactpc.manipulation.results import Minimality, Outcome, working_of
from exactpc.manipulation.working import Change
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import in_kind, shown_weights, table_of
from exactpc.measures.consistency import shown_ratio
from exactpc.measures.ratio_limit import RatioLimit
from exactpc.output.formats.document import Block, Grid, Heading, Inline, Line, Paragraph
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.json_data import Data, envelope, number_data, numbers_data
from exactpc.output.reports import parts
from exactpc.output.reports.matrix import matrix_data

_TITLES = {
    "optimal": "The least change",
    "greedy": "The greedy result",
    "bubble": "The bubble result",
    "fewest": "The fewest judgments",
}
_PROOFS = {
    "exact bound": "counting the largest possible gains",
    "HiGHS": "the branch and bound of HiGHS, which works in floating point",
    "branch and bound": "a complete search in floating point, with near ties recomputed",
    "eigenvalue bounds": "lower bounds on lambda_max that allow for their rounding",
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
        *[Paragraph(verdict)] * bool(verdict),
        Paragraph(
            (f"The squared distance from the input{between} is ", *parts.both_forms(working.distance_squared), ".")
        ),
        parts.scale_sentence(outcome),
    ]


def minimality_sentence(count: int, minimality: Minimality, noun: str = "judgment") -> str:
    judgments, proof = parts.plural(count, noun), _PROOFS[minimality.by]
    if minimality.established:
        return f"No fewer than {judgments} will do, as established by {proof}."
    # Under a limit on CR, a case on the very edge can stay open however long the search runs.
    cause = (
        "The search was not completed" if minimality.by in ("eigenvalue bounds", "branch and bound") else "Time ran out"
    )
    return f"{cause}, so fewer than {judgments} may do. At least {minimality.lower_bound} are needed, by {proof}."


def judgment_blocks(outcome: Outcome, minimality: Minimality) -> list[Block]:
    """The changed judgments, and what is known about their number."""
    changes = working_of(outcome).changes()
    rows: list[list[Line]] = [
        [f"{first} against {second}", Figure(old), Figure(new)] for (first, second), old, new in changes
    ]
    checked = "exactly" if outcome.arithmetic == "exact" else "in floats"
    return [
        Grid(["judgment", "old", "new"], rows),
        Paragraph(f"{minimality_sentence(len(changes), minimality)} The result itself was checked {checked}."),
    ]


def limit_sentence(outcome: Outcome) -> tuple[Inline, ...]:
    """CR before and after, and the proof that it meets its limit if it has one."""
    working, (before, after) = working_of(outcome), shown_ratios(outcome)
    course = ("goes from ", Figure(before), " to ") if working.distance_squared else ("is ",)
    line = ("CR ", *course, Figure(after), f" (table {working.index_table}).")
    if (limit := working.limit) is None:
        return line
    allowed, proved = parts.decimal(limit.eigenvalue), parts.interval(limit.proof_for(outcome.matrix))
    return (
        *line,
        " The limit of ",
        parts.decimal(limit.ratio),
        " allows ",
        parts.LAMBDA_MAX,
        " up to ",
        allowed,
        f", and it is proved to lie in {proved}.",
    )


def change_data(change: Change) -> Data:
    return {"pair": change.pair, "old": number_data(change.old), "new": number_data(change.new)}


def minimality_data(outcome: Outcome, minimality: Minimality | None) -> Data:
    if minimality is None:
        return {}
    return {"changes": [*map(change_data, working_of(outcome).changes())], "minimality": minimality._asdict()}


def shown_ratios(outcome: Outcome) -> tuple[Result, Result]:
    before, after = outcome.consistency_ratios
    return shown_ratio(working_of(outcome).baseline.matrix, before), shown_ratio(outcome.matrix, after)


def ratios_data(outcome: Outcome) -> Data:
    return dict(zip(("before", "after"), numbers_data(shown_ratios(outcome)), strict=True))


def enclosure_data(bounds: tuple[Result, Result]) -> Data:
    return dict(zip(("low", "high"), numbers_data(bounds), strict=True))


def limit_data(outcome: Outcome, limit: RatioLimit) -> Data:
    return {
        "limit": number_data(limit.ratio),
        "table": limit.table,
        "lambda_max": enclosure_data(limit.proof_for(outcome.matrix)),
        "lambda_max_allowed": number_data(limit.eigenvalue),
    }


def _standing_data(matrix: Matrix) -> Data:
    return {"weights": numbers_data(shown_weights(matrix)), "ranking": parts.if_settled(matrix.ranking)}


def measures_data(outcome: Outcome) -> Data:
    working = working_of(outcome)
    return {
        "distance_squared": number_data(working.distance_squared),
        "distance": number_data(working.distance),
        "arsi": number_data(parts.if_settled(lambda: working.arsi)),
        **_standing_data(working.view),
    }


def outcome_data(outcome: Outcome) -> Data:
    return {
        **measures_data(outcome),
        "left_scale": parts.if_settled(lambda: outcome.left_scale),
        "pairs_outside": parts.if_settled(lambda: outcome.pairs_outside),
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
        "bound": number_data(parts.if_settled(lambda: in_kind(view, baseline.bound))),
        "input": {"arsi": number_data(parts.if_settled(lambda: baseline.arsi(table_of(view)))), **_standing_data(view)},
    }
