"""The review of a decision as JSON data. docs/reference/formats.md specifies the fields."""

from collections.abc import Sequence

from exactpc import limits
from exactpc.arithmetic.functions import simplest
from exactpc.decisions.model.tree import Node
from exactpc.decisions.overturning.results import TippingPoint, values_of
from exactpc.decisions.review import Review, count_of
from exactpc.output.formats.json_data import Data, envelope
from exactpc.output.reports.decisions.decision_parts import finished, place_data, value_data
from exactpc.output.reports.decisions.overturning import changes_data, cost_data, standing_data
from exactpc.output.reports.decisions.saved_decision import decision_data


def review_data(review: Review) -> Data:
    challenges, most = review.challenges, limits.MAX_SURVEY_POINTS if review.synthesis.is_survey else None
    return {
        **envelope("decide"),
        "labels": review.decision.labels,
        "arithmetic": review.decision.arithmetic,
        **standing_data(review),
        "margin": value_data(review.margin),
        "closest": challenges.closest and challenges.closest.alternative,
        "closest_is_certain": challenges.is_certain,
        "challenges": [
            cost_data(result) | {"count": count_of(result), "changes": changes_data(result)}
            for result in challenges.found.values()
        ],
        "beyond_reach": challenges.beyond_reach,
        "least_changes": list(map(cost_data, review.least_changes.values())),
        "nodes": [_node_data(review, node) for node in review.synthesis.nodes],
        "members": [
            {
                "path": node.path,
                "name": name,
                "share": value_data(share),
                "consistency_ratio": ratio,
                "distance": value_data(distance),
            }
            for node, name, share, ratio, distance in review.members
        ],
        "respondents": [
            {"name": name, "priorities": own and list(map(value_data, own)), "disagreement": disagreement}
            for name, own, disagreement in review.respondents
        ],
        "disagree_most": [member.name for member in review.dissenters],
        "tipping_points": _points_data(review.tipping_points, most),
        "tipping_point_count": None if isinstance(review.tipping_points, str) else len(review.tipping_points),
        "group_tipping_points": [
            _point_data(point) | {"coalition": point.coalition} for point in review.group_points[:most]
        ],
        "group_tipping_point_count": len(review.group_points),
        "tipping_points_established": getattr(review.tipping_points, "established", False),
        "share_tipping_points": _points_data(review.share_points, None),
        "reversals": review.reversals,
        "left_out": [
            text for text in (challenges.refusal, review.tipping_points, review.share_points) if isinstance(text, str)
        ],
        "decision": decision_data(review.decision),
    }


def _node_data(review: Review, node: Node) -> Data:
    synthesis = review.synthesis
    return {
        "path": node.path,
        "labels": node.panel.labels,
        "priorities": list(map(value_data, finished(synthesis, synthesis.local[node.number]))),
        "global_weight": value_data(simplest(synthesis.global_weights[node.number])),
        "contributions": list(map(value_data, finished(synthesis, synthesis.contributions(node))))
        if node.path
        else None,
        "consistency_ratio": review.ratios.get(node),
        "consensus": review.consensus.get(node),
    }


def _points_data(points: Sequence[TippingPoint] | str, most: int | None) -> list[Data] | None:
    return None if isinstance(points, str) else list(map(_point_data, points[:most]))


def _point_data(point: TippingPoint) -> Data:
    old, new = map(value_data, values_of(point))
    return place_data(point) | {"old": old, "new": new, "leader": point.leader, "established": point.established}
