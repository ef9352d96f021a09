"""A promotion in a group or a hierarchy, as a report and as JSON data."""

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.decisions.overturning.results import Overturning, Revision, revision_of
from exactpc.decisions.review import Review, count_of
from exactpc.matrix.amounts import SAATY_BOUND
from exactpc.output.formats.document import Document, Grid, Heading, Inline, Line, Paragraph
from exactpc.output.formats.json_data import Data, envelope
from exactpc.output.reports import parts
from exactpc.output.reports.changes.outcome import minimality_sentence
from exactpc.output.reports.decisions.decision_parts import (
    figure,
    method_sentence,
    place_cells,
    place_data,
    place_header,
    value_data,
)
from exactpc.output.reports.decisions.saved_decision import decision_data

_TITLES = {"optimal": "the least change", "fewest": "the fewest judgments", "fewest-members": "the fewest members"}


def scale_phrase(revision: Revision) -> tuple[Inline, ...]:
    if revision.within is None:
        return ("with no scale",)
    if revision.saaty:
        return (
            ("on Saaty's scale",)
            if forms.to_float(revision.within) >= SAATY_BOUND
            else ("on Saaty's scale up to ", figure(revision.within))
        )
    return ("within the scale up to ", figure(revision.within))


def _summary(result: Overturning) -> tuple[Inline, ...]:
    revision = revision_of(result)
    if not revision.changes:
        return (f"{result.alternative} leads already, so nothing changes.",)
    who = (
        f", by {parts.plural(len(result.coalition), 'member')}: {parts.join(result.coalition)}"
        if result.coalition
        else ""
    )
    margin: tuple[Inline, ...] = () if revision.margin is None else (" by a margin of ", figure(revision.margin))
    noun = "member" if result.method == "fewest-members" else "judgment"
    proof = " " + minimality_sentence(count_of(result), result.minimality, noun) if result.minimality else ""
    if revision.before.weighting == "eigenvector" and result.method == "optimal":
        proof = " It is nearest among shifts only."
    return (
        f"{result.alternative} leads", *margin,
        f" after a change of {parts.plural(len(revision.changes), 'judgment')} ",
        *scale_phrase(revision), f"{who}.{proof} The squared distances sum to ",
        *parts.both_forms(revision.distance_squared), ".",
    )  # fmt: skip


def _standing(review: Review) -> dict[str, Line]:
    places = parts.places(review.ranking or ())
    return {
        label: (figure(value), f" ({places.get(label, '?')})".ljust(5)) for label, value in review.priorities.items()
    }


def overturning_report(result: Overturning) -> Document:
    revision, before, after = revision_of(result), Review(result.original), Review(result.decision)
    document: Document = [
        Heading(f"Making {result.alternative} the leader: {_TITLES[result.method]}", 1),
        Paragraph(_summary(result)),
    ]
    if changes := revision.changes:
        rows = [
            [" vs ".join(change.pair), *place_cells(change, revision.before), figure(change.old), figure(change.new)]
            for change in changes[: limits.MAX_LISTED_CHANGES]
        ]
        document.append(Grid(["judgment", *place_header(revision.before), "old", "new"], rows))
    if len(changes) > limits.MAX_LISTED_CHANGES:
        document.append(
            Paragraph(f"These are the first {limits.MAX_LISTED_CHANGES}. The JSON has all {len(changes):,}.")
        )
    old, new = _standing(before), _standing(after)
    labels = [label for group in before.ranking or [result.original.labels] for label in group]
    document.append(
        Grid(["priority (place)", "before", "after"], [[label, old[label], new[label]] for label in labels])
    )
    return [*document, Paragraph(method_sentence(revision.after))]


def standing_data(review: Review) -> Data:
    return {"priorities": list(map(value_data, review.priorities.values())), "ranking": review.ranking}


def cost_data(result: Overturning) -> Data:
    revision = revision_of(result)
    return {
        "alternative": result.alternative,
        "method": result.method,
        "coalition": result.coalition,
        "margin": value_data(revision.margin),
        "within": value_data(revision.within),
        "saaty": revision.saaty,
        "distance_squared": value_data(revision.distance_squared),
        "minimality": result.minimality and result.minimality._asdict(),
    }


def changes_data(result: Overturning) -> list[Data]:
    changes = revision_of(result).changes
    return [place_data(change) | {"old": value_data(change.old), "new": value_data(change.new)} for change in changes]


def overturning_data(result: Overturning) -> Data:
    return {
        **envelope("promote"),
        "labels": result.original.labels,
        "arithmetic": result.decision.arithmetic,
        **cost_data(result),
        "changes": changes_data(result),
        "before": standing_data(Review(result.original)),
        "after": standing_data(Review(result.decision)),
        "decision": decision_data(result.decision),
    }
