"""A decision as a file lays it out, and how it becomes a group or a hierarchy."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from itertools import chain
from typing import TypeAlias

from exactpc.decisions.group import Group
from exactpc.decisions.hierarchy import Hierarchy, Judges
from exactpc.decisions.model.inputs import Shares, are_sub_criteria, require_same_labels, scores_panel, within
from exactpc.decisions.model.panel import Aggregate
from exactpc.decisions.model.synthesis import SynthesisRule
from exactpc.errors import AlternativeError, ArgumentError, MatrixError, quote, quote_all
from exactpc.manipulation.by_eigenvector import Ranking
from exactpc.matrix.core import Matrix
from exactpc.matrix.judgments import from_weights

Scores: TypeAlias = Mapping[str, object]
_OR_WEIGHTS_ONLY = (
    "If they are sub-criteria and there are no alternatives, say so with --weights-only (in Python, weights_only=True)."
)


@dataclass(frozen=True)
class Choices:
    """The user's options for a decision. Where one is None, the file's own holds, or else the default."""

    weighting: Ranking | None = None
    synthesis: SynthesisRule | None = None
    aggregate: Aggregate | None = None
    shares: Shares | None = None
    # For some matrices, the criterion that each stands under.
    tree: Mapping[str | int, str | None] | None = None
    weights_only: bool = False


@dataclass
class Plan:
    """One node. `judges` has a matrix or scores for each member, or one under None, or none for a bare criterion."""

    judges: dict[str | None, Matrix | Scores]
    children: dict[str, Plan] = field(default_factory=dict)
    shares: Scores | None = None
    aggregate: Aggregate = "judgments"
    # At the root, the members in the file's order, which a list of shares follows.
    members: Sequence[str] = ()
    is_shared: bool = False

    def walk(self) -> Iterator[Plan]:
        yield self
        for child in self.children.values():
            yield from child.walk()

    @property
    def labels(self) -> list[str]:
        first = next(iter(self.judges.values()), {})
        return list(first.labels if isinstance(first, Matrix) else first)


def assembled(plan: Plan, choices: Choices, notes: list[str]) -> Group | Hierarchy:
    met = (name for node in plan.walk() for name in node.judges if name is not None)
    members = list(dict.fromkeys([*plan.members, *met]))
    _complete_with_bare_criteria(plan, choices, notes)
    if not members and not plan.children:
        members = [getattr(plan.judges[None], "name", None) or "m1"]
        plan = Plan({members[0]: plan.judges[None]})
    shares = _by_member(choices.shares, members)
    weighting = "geometric-mean" if choices.weighting is None else choices.weighting
    synthesis = "distributive" if choices.synthesis is None else choices.synthesis

    def group(node: Plan) -> Group:
        given = shares or node.shares
        return Group(
            {name: M if isinstance(M, Matrix) else from_weights(M) for name, M in node.judges.items()},
            shares=given and {name: share for name, share in given.items() if name in node.judges},
            aggregate=node.aggregate if choices.aggregate is None else choices.aggregate,
            weighting=weighting,
        )

    def judges(node: Plan) -> Judges:
        if None in node.judges:
            return node.judges[None]
        if any(not isinstance(M, Matrix) and scores_panel(M).has_zeros for M in node.judges.values()):
            return _mean_scores(node, shares or node.shares, notes)
        return group(node)

    def hierarchy(node: Plan, path: tuple[str, ...], shared: Sequence[str] = ()) -> Hierarchy:
        children = {label: part(child, (*path, label)) for label, child in node.children.items()}
        return within(
            _place(path),
            lambda: Hierarchy(judges(node), children, weighting=weighting, synthesis=synthesis, shared=shared),
        )

    def part(node: Plan, path: tuple[str, ...]) -> Judges | Hierarchy | None:
        if node.children:
            return hierarchy(node, path)
        return within(_place(path), judges, node) if node.judges else None

    if plan.children:
        shared = [label for node in plan.walk() for label, child in node.children.items() if child.is_shared]
        return hierarchy(plan, (), shared)
    if synthesis != "distributive":
        raise ArgumentError("The file holds a group with no criteria, so there is no synthesis to choose.")
    return group(plan)


def _place(path: Sequence[str]) -> str:
    return f"Under {quote(' / '.join(path))}" if path else "At the top"


def _complete_with_bare_criteria(plan: Plan, choices: Choices, notes: list[str]) -> None:
    """In a tree with no alternatives, give a place to each criterion that has no matrix."""
    nodes = list({id(node): node for node in plan.walk() if node.judges}.values())
    lowest = [node.labels for node in nodes if not node.children]
    # "Alt 1" and "Alt1" are more likely one alternative than two sub-criteria.
    loose = [[re.sub(r"[\s_]", "", label) for label in labels] for labels in lowest]
    if not choices.weights_only and not are_sub_criteria(loose):
        if any(node.children and len(node.children) < len(node.labels) for node in nodes) and len(lowest) == 1:
            lacking = [label for node in nodes if node.children for label in node.labels if label not in node.children]
            raise MatrixError(
                f"There is no child for {quote_all(lacking)}. Compare {quote_all(lowest[0], 4)} under each, if they "
                f"are the alternatives. {_OR_WEIGHTS_ONLY}"
            )
        _require_same_alternatives(plan)
        return
    if not choices.weights_only:
        notes.append(
            "No two of the lowest matrices have a label in common, so they were read as sub-criteria. If "
            f"{quote_all(lowest[0], 4)} or {quote_all(lowest[1], 4)} are alternatives, use the same everywhere."
        )
    elif recurring := [label for label, count in Counter(chain(*lowest)).items() if count > 1]:
        notes.append(f"Added up the weights of {quote_all(recurring, 4)} from each place. If they differ, rename one.")
    for node in nodes:
        node.children = {label: node.children.get(label, Plan({})) for label in node.labels} | node.children


def _require_same_alternatives(plan: Plan) -> None:
    """A Hierarchy would take a branch whose matrices share no label for sub-criteria, and with it the whole tree."""
    lowest = [
        (name, x.labels) for node in plan.walk() for name, x in node.children.items() if x.labels and not x.children
    ]
    for name, labels in lowest[1:]:
        try:
            require_same_labels(f"The child {quote(name)}", labels, quote(lowest[0][0]), lowest[0][1])
        except AlternativeError as error:
            raise AlternativeError(f"{error} {_OR_WEIGHTS_ONLY}") from None


def _mean_scores(node: Plan, shares: Scores | None, notes: list[str]) -> Scores:
    """A score of 0 has no ratio to the others, so such members make no group. Their priorities are averaged."""
    names = [str(name) for name in node.judges]
    if len(names) > 1:
        notes.append(f"A score of {quote_all(node.labels, 4)} is 0, so there the members' priorities were averaged.")
        weights = {name: (shares or {}).get(name, None if shares else 1) for name in names}
        mean = Hierarchy(weights, dict(zip(names, node.judges.values(), strict=True)))
        return dict(zip(mean.labels, mean.priorities(), strict=True))
    (scores,) = node.judges.values()
    assert not isinstance(scores, Matrix)
    return scores


def _by_member(shares: Shares | None, members: list[str]) -> Scores | None:
    if shares is None:
        return None
    if not members:
        raise ArgumentError("The file names no members, so there is nobody to give shares to.")
    if not hasattr(shares, "items"):
        if not isinstance(shares, Sized) or isinstance(shares, str) or len(shares) != len(members):
            raise ArgumentError(f"Give one share for each of {quote_all(members)}, as a list or by name.")
        return dict(zip(members, shares, strict=True))
    by_name = {str(name): share for name, share in shares.items()}
    if unknown := sorted(by_name.keys() - set(members)):
        raise ArgumentError(f"There is a share for {quote_all(unknown)}, but the members are {quote_all(members)}.")
    return by_name
