"""A repair, as a report and as JSON data."""

from collections.abc import Sequence
from fractions import Fraction

from exactpc.errors import LimitError
from exactpc.manipulation.repair import Repair, kept_share_of, limit_of
from exactpc.manipulation.results import working_of
from exactpc.manipulation.working import Change
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import named_groups
from exactpc.measures import rankings
from exactpc.output.formats.document import Block, Document, Heading, Inline, Paragraph
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.json_data import Data, number_data
from exactpc.output.reports import parts
from exactpc.output.reports.changes.outcome import (
    changed_blocks,
    judgment_blocks,
    limit_data,
    limit_sentence,
    minimality_data,
    opening_data,
    outcome_data,
    ratios_data,
    shown_ratios,
)

_MOST_IN_A_SENTENCE = 6


def repair_report(result: Repair) -> Document:
    M, working = result.original, working_of(result)
    additive = " CR refers to the ratios exp(a)." * (M.kind == "additive")
    locked = parts.join([f"{first} against {second}" for first, second in result.locked] or [""])
    terms = f" Locked: {locked}." * bool(locked) + " The leader must stay." * result.keep_leader
    document: Document = [
        Heading(f"Repair of {M.name}" if M.name else "Repair", 1),
        Paragraph(f"{parts.describe(M)}{additive}{terms}"),
    ]
    if not working.distance_squared:
        return [*document, Paragraph(("Nothing needs to change. ", *limit_sentence(result)))]
    return [
        *document,
        *_changes(result),
        Paragraph(limit_sentence(result)),
        Paragraph(f"{_ranking_sentence(result)}{_by_eigenvector(result)}"),
        *parts.standings({"input": M, "repaired": result.matrix}),
        Heading("The repaired matrix"),
        *changed_blocks(result, ()),
    ]


def _changes(result: Repair) -> list[Block]:
    if result.minimality is not None:
        return judgment_blocks(result, result.minimality)
    return [Paragraph(("In this repair ", *_shrinking(result)))]


def _shrinking(result: Repair) -> tuple[Inline, ...]:
    share = parts.decimal(kept_share_of(result) or Fraction(0))
    return "every residual is multiplied by ", share, ", which keeps the geometric means as they were."


def changes_in_words(changes: Sequence[Change]) -> list[Inline]:
    words: list[Inline] = []
    for (first, second), old, new in changes:
        words += ["; " if words else "", f"{first} against {second}, from ", Figure(old), " to ", Figure(new)]
    return words


def repair_summary(result: Repair) -> tuple[Inline, ...]:
    """A repair in a few sentences."""
    if (minimality := result.minimality) is None:
        return ("CR falls to the limit if ", *_shrinking(result))
    changes = working_of(result).changes()
    listed = [": ", *changes_in_words(changes)] if len(changes) <= _MOST_IN_A_SENTENCE else []
    opening = "The least repair" if minimality.established else "A repair"
    doubt = f" At least {minimality.lower_bound} must change; the command repair searches longer."
    return (
        f"{opening} brings CR to ",
        Figure(shown_ratios(result)[1]),
        f" by changing {parts.plural(len(changes), 'judgment')}",
        *listed,
        f".{'' if minimality.established else doubt} {_ranking_sentence(result)}",
    )


def _ranking_sentence(result: Repair) -> str:
    old, new = result.original.ranking(), result.ranking
    if old == new:
        return "The ranking by geometric means does not change."
    if old[0] == new[0]:
        return "CAUTION: the repair changes the ranking by geometric means, though not its first place."
    return (
        f"CAUTION: the repair changes the ranking: first place goes from {parts.join(old[0])} to {parts.join(new[0])}."
    )


def _by_eigenvector(result: Repair) -> str:
    def leaders(M: Matrix) -> tuple[str, ...]:
        return named_groups(M.labels, rankings.by_eigenvector(M).groups)[0]

    try:
        old, new = leaders(result.original), leaders(result.matrix)
    except LimitError:
        return ""
    return "" if old == new else f" By eigenvector, first place goes from {parts.join(old)} to {parts.join(new)}."


def repair_summary_data(result: Repair) -> Data:
    """All but the matrix and its measures."""
    return {
        "method": result.method,
        **limit_data(result, limit_of(result)),
        "consistency_ratios": ratios_data(result),
        "ranking_changed": result.ranking_changed,
        **minimality_data(result, result.minimality),
    }


def repair_data(result: Repair) -> Data:
    return {
        **opening_data("repair", result),
        "locked": result.locked,
        "keep_leader": result.keep_leader,
        "residual_kept": number_data(kept_share_of(result)),
        **repair_summary_data(result),
        **outcome_data(result),
    }
