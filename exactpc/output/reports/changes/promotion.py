"""Promotions, as a report and as JSON data."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError
from exactpc.manipulation.results import Outcome, Promotion, Step, nonzero_multipliers, working_of
from exactpc.manipulation.working import Baseline
from exactpc.matrix.entries import table_of
from exactpc.output.formats.document import Block, Document, Grid, Heading, Inline, Line, Math, Paragraph
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.json_data import Data, number_data
from exactpc.output.reports import parts
from exactpc.output.reports.changes.outcome import (
    changed_blocks,
    judgment_blocks,
    limit_data,
    limit_sentence,
    measures_data,
    minimality_data,
    opening,
    opening_data,
    outcome_data,
    ratios_data,
    title,
)
from exactpc.output.reports.matrix import matrix_report

if TYPE_CHECKING:
    from mpmath import mpf

_OPEN = "depends"


def promotions_report(promotions: Sequence[Promotion], *, step_matrices: bool = False) -> Document:
    """One promotion in detail, or several side by side and then the first in detail."""
    first = promotions[0]
    view, promoted = working_of(first).baseline.view, first.alternative
    start = "The input's ranking depends on the symbols."
    if ranking := parts.if_settled(view.ranking):
        place = parts.places(ranking)[promoted]
        start = f"{promoted} starts in {'shared ' if '=' in place else ''}place {place.rstrip('=')}."
    document: Document = [Heading(f"Making {promoted} the leader", 1), Paragraph(f"{opening(first)} {start}")]
    if len(promotions) > 1:
        document.append(_comparison(promotions))
    document += parts.standings({"input": view} | {result.method: working_of(result).view for result in promotions})
    for promotion in promotions:
        if promotion.steps and (step_matrices or len(promotions) == 1):
            document += _steps(promotion, step_matrices)
    document.append(title(first, first.method))
    if first.minimality is not None and working_of(first).distance_squared:
        document += judgment_blocks(first, first.minimality)
    document += changed_blocks(first, _leadership(first))
    if working_of(first).within is not None and working_of(first).distance_squared:
        document += _on_scale(first)
    return document


def _comparison(promotions: Sequence[Promotion]) -> Grid:
    distances = [_digits(working_of(result).distance) for result in promotions]
    rows: list[list[Line]] = []
    for result, distance in zip(promotions, distances, strict=True):
        outside = parts.if_settled(partial(_pairs_outside, result))
        extra: Line = ""
        if result.matrix != promotions[0].matrix and distances[0] and distance is not None:
            extra = (Math("≈", r"{\approx}"), f"{float(distance / distances[0] - 1):.1%}")
        rows.append(
            [
                result.method,
                parts.count(len(result.steps)),
                *_measures(result),
                extra,
                _OPEN if outside is None else parts.count(outside),
            ]
        )
    return Grid(["method", "steps", parts.DISTANCE_SQUARED, "distance", "ARSI", "farther by", "off scale"], rows)


def _pairs_outside(outcome: Outcome) -> int:
    return len(outcome.pairs_outside)


def _digits(value: Result) -> "mpf | None":
    context = forms.display_context()
    if forms.has_symbols(value):
        return None
    return context.mpf(value) if isinstance(value, float) else forms.evaluate(value, context)


def _measures(outcome: Outcome) -> list[Line]:
    working = working_of(outcome)
    return [Figure(working.distance_squared), Figure(working.distance), _arsi(working.baseline, working.table)]


def _arsi(baseline: Baseline, table: Table) -> Line:
    return parts.if_settled(lambda: parts.entry(baseline.arsi(table))) or _OPEN


def _steps(promotion: Promotion, matrices: bool) -> list[Block]:
    working = working_of(promotion)
    baseline = working.baseline
    rows: list[list[Line]] = [["input", "", *[parts.count(0)] * 2, _arsi(baseline, table_of(baseline.view))]]
    rows += [[str(k), step.rival, *_measures(step)] for k, step in enumerate(promotion.steps, 1)]
    if working.margin and promotion.method != "optimal":
        rows.append(["margin", "", *_measures(promotion)])
    blocks: list[Block] = [
        Heading(f"Steps of the {promotion.method} method"),
        Grid(["step", "rival", parts.DISTANCE_SQUARED, "distance", "ARSI"], rows),
    ]
    if matrices and baseline.view.n <= limits.MAX_PRINTED_MATRIX_SIZE:
        blocks += parts.standings({f"step {k}": working_of(step).view for k, step in enumerate(promotion.steps, 1)})
        for k, step in enumerate(promotion.steps, 1):
            blocks += [Heading(f"After step {k}, with {step.rival}"), parts.entries(working_of(step).view)]
    return blocks


def _on_scale(promotion: Promotion) -> list[Block]:
    line: tuple[Inline, ...] = ()
    if multipliers := nonzero_multipliers(promotion):
        held = parts.plural(len(multipliers.scale), "judgment")
        line = (f"The scale holds back {held}. KKT multipliers, given in the JSON output, certify the optimum. ",)
    if _consistency_ratios(promotion):
        line += limit_sentence(promotion)
    return [Paragraph(line)] * bool(line)


def _consistency_ratios(promotion: Promotion) -> tuple[float, float] | None:
    """CR before and after, where the method can alter it and it can be computed."""
    working = working_of(promotion)
    if working.within is None or working.table.graph is not None:
        return None
    try:
        return promotion.consistency_ratios
    except LimitError:
        return None


def _level_with(promotion: Promotion) -> list[str]:
    view, promoted = working_of(promotion).view, promotion.alternative
    if view.arithmetic != "symbolic":
        return [label for label in promotion.ranking[0] if label != promoted]
    # The order of the others may be open.
    table = table_of(view)
    top = table.weights[view.labels.index(promoted)]
    rivals = [(label, w) for label, w in zip(view.labels, table.weights, strict=True) if label != promoted]
    return [label for label, weight in rivals if not table.arithmetic.exceeds(top, weight)]


def _leadership(promotion: Promotion) -> tuple[Inline, ...]:
    working = working_of(promotion)
    promoted = promotion.alternative
    others = parts.if_settled(lambda: _level_with(promotion))
    if others is None:
        return (f"Nobody is ahead of {promoted}. Who shares first place depends on the symbols.",)
    if others:
        return (f"{promoted} shares first place with {parts.join(others)}. A margin would break the tie.",)
    if not working.margin:
        return (f"{promoted} is the sole leader.",)
    factor = "" if promotion.original.kind == "additive" else "a factor of "
    return (f"{promoted} is the sole leader, by {factor}at least ", Figure(working.amount(working.margin)), ".")


def _promotion_data(promotion: Promotion, step_matrices: bool) -> Data:
    steps = [
        {"rival": step.rival, **(outcome_data(step) if step_matrices else measures_data(step))}
        for step in promotion.steps
    ]
    data = {
        "method": promotion.method,
        **outcome_data(promotion),
        "steps": steps,
        **minimality_data(promotion, promotion.minimality),
    }
    if multipliers := nonzero_multipliers(promotion):
        labels = promotion.original.labels
        data["certificate"] = {
            "leads": {labels[q]: number_data(value) for q, value in multipliers.leads.items()},
            "scale": [
                {"pair": (labels[i], labels[j]), "multiplier": number_data(x)}
                for (i, j), x in multipliers.scale.items()
            ],
        }
    if _consistency_ratios(promotion):
        data["consistency_ratios"] = ratios_data(promotion)
    if limit := working_of(promotion).limit:
        data |= limit_data(promotion, limit)
    return data


def promotions_data(promotions: Sequence[Promotion], *, step_matrices: bool = False) -> Data:
    first = promotions[0]
    return {
        **opening_data("promote", first),
        "alternative": first.alternative,
        "margin": number_data(working_of(first).amount(working_of(first).margin)),
        "within": number_data(working_of(first).amount(working_of(first).within)),
        "results": [_promotion_data(promotion, step_matrices) for promotion in promotions],
    }


def step_report(step: Step) -> Document:
    working = working_of(step)
    distance = parts.both_forms(working.distance_squared)
    return [
        Paragraph((f"After the step with {step.rival}, the squared distance is ", *distance, ".")),
        *matrix_report(working.view),
    ]
