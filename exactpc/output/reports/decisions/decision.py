"""The report of a group or a hierarchy."""

from collections.abc import Sequence

from exactpc import limits
from exactpc.decisions.overturning.results import Overturning, TippingPoint, revision_of, values_of
from exactpc.decisions.review import Review, count_of
from exactpc.manipulation.audit.findings import ACCEPTABLE_RATIO
from exactpc.matrix.core import Matrix
from exactpc.measures.consistency import shown_ratio
from exactpc.output.formats.document import Block, Document, Grid, Heading, Inline, Line, Paragraph
from exactpc.output.reports import parts
from exactpc.output.reports.decisions.decision_parts import (
    figure,
    finished,
    judgment_phrase,
    method_sentence,
    path_text,
    place_cells,
    place_header,
)
from exactpc.output.reports.decisions.overturning import scale_phrase

_MOST_RESPONDENTS = 1_000
_MOST_SPELT_CHANGES = 3


def decision_report(review: Review) -> Document:
    document: Document = [Heading("Decision", 1), Paragraph((*_winner(review), *_cheapest(review)))]
    document += [_standings(review), Paragraph(method_sentence(review.synthesis) + _about_the_costs(review))]
    if review.synthesis.tree.children:
        document += _criteria(review)
    document += [*_respondents(review), *_consistency(review)]
    if not review.has_symbols:
        document += [*_tipping(review), *_group_points(review), *_shares(review), *_dropping(review)]
    return document


def _winner(review: Review) -> tuple[Inline, ...]:
    if review.ranking is None:
        return ("Who wins depends on the symbols. For the answer by cases, build the decision within piecewise.",)
    leaders, *behind = review.ranking
    priority = figure(review.priorities[leaders[0]])
    if len(leaders) > 1:
        return f"{parts.join(leaders)} share first place, each with ", priority, ". The margin is 0."
    if not behind or review.margin is None:
        return (f"{leaders[0]} has all the weight.",)
    return (
        f"{leaders[0]} {'has the greatest global weight,' if review.synthesis.tree.weights_only else 'wins with'} ",
        priority,
        ", a margin of ",
        figure(review.margin),
        f" over {parts.join(behind[0])}.",
    )


def _cheapest(review: Review) -> tuple[Inline, ...]:
    challenges = review.challenges
    if (closest := challenges.closest) is None:
        if challenges.refusal or challenges.unsettled:
            return (f" No way to overturn it was worked out. {challenges.refusal or 'Raise the timeout.'}",)
        return (" No change of judgments on the scale can overturn it.",) if review.losers else ()
    revision, count = revision_of(closest), count_of(closest)
    opening = "The cheapest way to overturn it" if challenges.is_certain else "The cheapest way found to overturn it"
    opening = f" {opening}: {closest.alternative} would lead if "
    if closest.method == "fewest-members":
        names = parts.join(closest.coalition or ())
        return f"{opening}{parts.plural(count, 'member')} judged otherwise ", *scale_phrase(revision), f": {names}."
    spelt: list[Inline] = []
    for change in revision.changes if count <= _MOST_SPELT_CHANGES else ():
        spelt += [
            "; " if spelt else ": ",
            judgment_phrase(change, review.synthesis),
            ", from ",
            figure(change.old),
            " to ",
            figure(change.new),
        ]
    members = {change.member for change in revision.changes}
    if not spelt and None not in members:
        spelt.append(f", by {parts.plural(len(members), 'member')}")
    least = challenges.lower_bound
    bound = f" No way takes fewer than {least:,}." if 1 < least < count else ""
    return f"{opening}{parts.plural(count, 'judgment')} changed ", *scale_phrase(revision), *spelt, "." + bound


def _count(review: Review, label: str) -> Line:
    result = review.challenges.found.get(label)
    if result is None:
        known = label not in review.losers or label in review.challenges.beyond_reach
        return parts.math("?") if not known else "never" if label in review.losers else parts.count(0)
    count, least = count_of(result), result.minimality.lower_bound if result.minimality else 0
    return parts.count(count) if least == count else (parts.count(least), " to ", parts.count(count))


def _standings(review: Review) -> Grid:
    labels = [label for group in review.ranking or [review.decision.labels] for label in group]
    places = parts.places(review.ranking or ())
    header: list[Line] = ["", "place", "global weight" if review.synthesis.tree.weights_only else "priority"]
    rows: list[list[Line]] = [[label, places.get(label, "?"), figure(review.priorities[label])] for label in labels]
    if review.losers and not review.challenges.refusal:
        header.append("members to lead" if review.synthesis.is_one_matrix else "judgments to lead")
        for label, row in zip(labels, rows, strict=True):
            row.append(_count(review, label))
    if review.least_changes:
        header.append("distance to lead")
        for label, row in zip(labels, rows, strict=True):
            row.append(
                _distance(review.least_changes[label]) if label in review.least_changes else _count(review, label)
            )
    return Grid(header, rows)


def _distance(result: Overturning) -> Line:
    revision = revision_of(result)
    return figure(revision.arithmetic.root(revision.distance_squared))


def _about_the_costs(review: Review) -> str:
    if not review.challenges.found:
        return ""
    text = " To lead is to share first place at least."
    if review.least_changes:
        text += " The distance is that of the least change by all the members together, with no scale."
    proved = all(result.minimality and result.minimality.established for result in review.challenges.found.values())
    if proved and not review.challenges.unsettled:
        return text + " Each count was shown to be the least."
    return text + " A range or a question mark means that the search did not settle the count."


def _criteria(review: Review) -> list[Block]:
    synthesis = review.synthesis
    rows: list[list[Line]] = []
    local = {
        child: weight
        for node in synthesis.nodes
        for child, weight in zip(node.children, synthesis.local[node.number], strict=False)
    }
    for node in synthesis.nodes[1:]:
        weights = [local[node], synthesis.global_weights[node.number]][: synthesis.tree.depth]
        weights += [] if synthesis.tree.weights_only else synthesis.contributions(node)
        rows.append([path_text(node.path), *map(figure, finished(synthesis, weights))])
    header = ["weight"] if synthesis.tree.depth == 1 else ["local weight", "global weight"]
    if synthesis.tree.weights_only:
        return [Heading("Criteria"), Grid(["", *header], rows)]
    legend = (
        "Each criterion's factor for each alternative. The product of the top criteria's is rescaled to the priority."
        if synthesis.in_logs
        else "What each criterion adds to each alternative. The top criteria's contributions sum to the priority."
    )
    return [Heading("Criteria"), Paragraph(legend), Grid(["", *header, *review.decision.labels], rows)]


def _respondents(review: Review) -> list[Block]:
    members, labels = review.respondents, review.decision.labels
    if not members:
        return []
    text = "The priorities from each member's own matrices."
    if any(len(node.panel.names or ()) < len(members) for node in review.synthesis.nodes if node.panel.scores is None):
        text += " Where a member has no matrix, the group's counts."
    if any(member.priorities is None for member in members):
        text += " A dash means that a member has none, as where missing pairs leave no eigenvector."
    if not review.has_symbols:
        text += " The disagreement is the part of the total that would have to move to give the group's priorities."
    if dissenters := [member.name for member in review.dissenters]:
        names = (
            parts.join(dissenters) if len(dissenters) <= limits.MAX_LISTED_POINTS else f"{len(dissenters):,} members"
        )
        text += f" {names} {'disagrees' if len(dissenters) == 1 else 'disagree'} most."
    if len(members) > _MOST_RESPONDENTS:
        text += f" These {_MOST_RESPONDENTS:,} disagree most, and the JSON has all."
    members = sorted(members, key=lambda member: -round(member.disagreement or 0, 12))[:_MOST_RESPONDENTS]
    rows: list[list[Line]] = [
        [name, parts.entry(disagreement), *(map(figure, own) if own else [parts.entry(None)] * len(labels))]
        for name, own, disagreement in members
    ]
    return [Heading("Members"), Paragraph(text), Grid(["member", "disagreement", *labels], rows)]


def _ratio(M: Matrix, ratio: float | None) -> list[Line]:
    if ratio is None:
        return [parts.entry(None), ""]
    return [parts.entry(shown_ratio(M, ratio)), "FAILS" if ratio > ACCEPTABLE_RATIO else ""]


def _consistency(review: Review) -> list[Block]:
    if not review.ratios:
        return []
    is_tree = bool(review.synthesis.tree.children)
    rows = [
        [path_text(node.path) if is_tree else "the group", *_ratio(node.panel.mean, ratio)]
        for node, ratio in review.ratios.items()
    ]
    header: list[Line] = ["matrix", "CR", ""]
    if review.consensus:
        header.append("consensus")
        for node, row in zip(review.ratios, rows, strict=True):
            row.append(parts.entry(review.consensus[node]) if node in review.consensus else "")
    ratios = [*review.ratios.values(), *(member.ratio for member in review.members)]
    legend = f"The usual limit for CR is {ACCEPTABLE_RATIO}."
    legend += " A matrix with missing pairs, symbols or enormous entries has none." * (None in ratios)
    legend += " A group's CR is that of its mean, and its consensus is 1 if all agree." * bool(review.consensus)
    blocks: list[Block] = [Heading("Consistency"), Paragraph(legend), Grid(header, rows)]
    members = review.members
    if len(members) > limits.MAX_LISTED_MEMBERS:
        failing = sum((member.ratio or 0) > ACCEPTABLE_RATIO for member in members)
        blocks.append(
            Paragraph(
                f"Of the members' {len(members):,} matrices, {failing:,} fail. "
                "These have the highest CR, and the JSON has all:"
            )
        )
        members = sorted(members, key=lambda member: -(member.ratio or 0))[: limits.MAX_LISTED_POINTS]
    table = [
        [*[path_text(m.node.path)] * is_tree, m.name, figure(m.share), *_ratio(m.matrix, m.ratio), figure(m.distance)]
        for m in members
    ]
    return blocks + [
        Grid([*["matrix"] * is_tree, "member", "share", "CR", "", "distance from the group"], table)
    ] * bool(table)


def _values(point: TippingPoint) -> list[Line]:
    return [*map(figure, values_of(point)), point.leader]


def _nearest(points: Sequence[TippingPoint]) -> str:
    return (
        f" These are the nearest {limits.MAX_LISTED_POINTS} of {len(points):,}."
        if len(points) > limits.MAX_LISTED_POINTS
        else ""
    )


def _tipping(review: Review) -> list[Block]:
    points, heading = review.tipping_points, Heading("Tipping points")
    if isinstance(points, str):
        return [heading, Paragraph(points)]
    doubt = " Some judgments were only scanned in floats, so it is not proved that no point was missed."
    doubt *= not points.established
    if not points or points[:1] == review.group_points[:1]:
        return [heading, Paragraph("No single judgment was found whose value could change first place." + doubt)]
    rows = [
        [" vs ".join(point.pair or ()), *place_cells(point, review.synthesis), *_values(point)]
        for point in points[: limits.MAX_LISTED_POINTS]
    ]
    legend = "The value at which one judgment alone changes first place, on the scale or beyond it." + _nearest(points)
    return [
        heading,
        Paragraph(legend + doubt),
        Grid(["judgment", *place_header(review.synthesis), "now", "tips at", "for"], rows),
    ]


def _group_points(review: Review) -> list[Block]:
    points, is_tree = review.group_points, bool(review.synthesis.tree.children)
    if not points:
        return []
    rows: list[list[Line]] = [
        [
            " vs ".join(point.pair or ()),
            *[path_text(point.path)] * is_tree,
            *_values(point),
            "off the scale" if point.coalition is None else parts.count(len(point.coalition)),
        ]
        for point in points[: limits.MAX_LISTED_POINTS]
    ]
    legend = (
        "The value at which one entry of a group's matrix changes first place, and the fewest members who can move it "
        "there within the scale."
    )
    if any(len(node.panel.voices) > 1 for node in review.synthesis.nodes) and review.synthesis.is_survey:
        legend += (
            " Where priorities are averaged, every member moves that judgment alike. Those values come from a search "
            "in floats, and their members suffice but are not proved fewest."
        )
    header: list[Line] = ["entry", *["matrix"] * is_tree, "now", "tips at", "for", "members"]
    return [Paragraph(legend + _nearest(points)), Grid(header, rows)]


def _shares(review: Review) -> list[Block]:
    points = review.share_points
    if isinstance(points, str) or not points:
        return [Paragraph(str(points or "") or "No criterion's share alone can change first place.")] * bool(
            review.synthesis.tree.children
        )
    rows = [[path_text(point.path), *_values(point)] for point in points[: limits.MAX_LISTED_POINTS]]
    legend = "The same for a criterion's share, while its siblings keep their proportions." + _nearest(points)
    return [Paragraph(legend), Grid(["criterion", "now", "tips at", "for"], rows)]


def _dropping(review: Review) -> list[Block]:
    if not review.losers or len(review.decision.labels) < 3 or review.synthesis.tree.weights_only:
        return []
    sentences = [
        f"Without {label}, the others are no longer all compared."
        if first is None
        else f"CAUTION: without {label}, first place goes to {parts.join(first)}."
        for label, first in (review.reversals or {}).items()
    ]
    return [
        Heading("Dropping a loser"),
        Paragraph(" ".join(sentences) or "First place stays as it is, whichever loser is dropped."),
    ]
