"""All that the report of a decision says, as plain data. Each part is worked out when it is first asked for."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from exactpc.arithmetic.base import Result
from exactpc.arithmetic.forms import rough_float
from exactpc.arithmetic.functions import simplest
from exactpc.decisions.decision import synthesis_of
from exactpc.decisions.group import Group
from exactpc.decisions.hierarchy import Hierarchy
from exactpc.decisions.model import agreement
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node
from exactpc.decisions.overturning.results import (
    NoWayFoundError,
    OutOfReachError,
    Overturning,
    TippingPoints,
    revision_of,
)
from exactpc.errors import ArgumentError, IncompleteError, LimitError, UndecidedError
from exactpc.matrix.core import Matrix

DEFAULT_SECONDS = 5


class Member(NamedTuple):
    node: Node
    name: str
    share: Result
    ratio: float | None
    distance: Result


@dataclass
class Challenges:
    """The fewest judgments or members for each loser. Those `beyond_reach` certainly cannot lead on the scale."""

    found: dict[str, Overturning] = field(default_factory=dict)
    beyond_reach: list[str] = field(default_factory=list)
    unsettled: list[str] = field(default_factory=list)
    refusal: str | None = None

    @cached_property
    def closest(self) -> Overturning | None:
        def cost(result: Overturning) -> tuple[int, float]:
            return count_of(result), rough_float(revision_of(result).distance_squared)

        return min(self.found.values(), key=cost, default=None)

    @property
    def is_certain(self) -> bool:
        """Whether it was shown that no loser needs fewer than the closest."""
        bounds = [result.minimality.lower_bound for result in self.found.values() if result.minimality]
        return self.closest is not None and count_of(self.closest) <= min(bounds + [1] * bool(self.unsettled))


def count_of(result: Overturning) -> int:
    revision = revision_of(result)
    return len(revision.coalition or ()) if result.method == "fewest-members" else len(revision.changes)


@dataclass(frozen=True)
class Review:
    decision: Group | Hierarchy
    table: str = "auto"
    seconds: float = DEFAULT_SECONDS

    @property
    def synthesis(self) -> Synthesis:
        return synthesis_of(self.decision)

    @property
    def has_symbols(self) -> bool:
        return self.decision.arithmetic == "symbolic"

    @cached_property
    def ranking(self) -> tuple[tuple[str, ...], ...] | None:
        """None if it depends on the symbols."""
        try:
            return self.decision.ranking()
        except UndecidedError:
            return None

    @cached_property
    def priorities(self) -> dict[str, Result]:
        return dict(zip(self.decision.labels, self.synthesis.shown_priorities, strict=True))

    @cached_property
    def losers(self) -> list[str]:
        return [label for group in (self.ranking or ())[1:] for label in group]

    @cached_property
    def margin(self) -> Result | None:
        """The first priority less the second."""
        if self.ranking is None:
            return None
        first, second, *_ = (self.synthesis.priorities[k] for group in self.synthesis.ranking for k in group)
        return simplest(first - (first if len(self.ranking[0]) > 1 else second))

    @cached_property
    def challenges(self) -> Challenges:
        found, deadline = Challenges(), time.monotonic() + self.seconds
        if self.has_symbols:
            return Challenges(refusal="Overturning needs numbers: give the symbols values with subs.")
        promote: Callable[..., Overturning] = self.decision.promote
        for k, label in enumerate(self.losers):
            # The runners-up come first, and may use more than an even part of the time.
            if (seconds := (deadline - time.monotonic()) / min(3, len(self.losers) - k)) <= 0:
                found.unsettled.append(label)
                continue
            try:
                method = "fewest-members" if self.synthesis.is_one_matrix else "fewest"
                found.found[label] = promote(label, method, timeout=seconds)
            except OutOfReachError:
                found.beyond_reach.append(label)
            except NoWayFoundError:
                found.unsettled.append(label)
            except (ArgumentError, LimitError) as error:
                return Challenges(refusal=str(error))
        return found

    @cached_property
    def least_changes(self) -> dict[str, Overturning]:
        """By all the members of a group together, for the losers that the search reached."""
        if not isinstance(self.decision, Group) or not self.synthesis.is_one_matrix:
            return {}
        return {label: self.decision.promote(label) for label in self.challenges.found}

    @cached_property
    def tipping_points(self) -> TippingPoints | str:
        """Or why there are none to be had."""
        return self._points(self.decision.tipping_points)

    @cached_property
    def share_points(self) -> TippingPoints | str:
        return self._points(getattr(self.decision, "share_tipping_points", TippingPoints))

    def _points(self, find: Callable[[], TippingPoints]) -> TippingPoints | str:
        try:
            return find()
        except (ArgumentError, LimitError) as error:
            return str(error)

    @cached_property
    def reversals(self) -> dict[str, tuple[str, ...] | None] | None:
        return None if self.has_symbols else self.decision.reversals()

    def ratio(self, M: Matrix) -> float | None:
        try:
            return None if M.arithmetic == "symbolic" else agreement.consistency_ratio(M, self.table)
        except LimitError:  # its inconsistencies are too large for an eigenvalue
            return None

    @cached_property
    def ratios(self) -> dict[Node, float | None]:
        """Of each matrix, or of a group's mean."""
        return {node: self.ratio(node.panel.mean) for node in self.synthesis.nodes if node.panel.scores is None}

    @cached_property
    def consensus(self) -> dict[Node, float | None]:
        """Of each group."""
        return {node: self._consensus(node) for node in self.synthesis.nodes if node.panel.names}

    def _consensus(self, node: Node) -> float | None:
        try:
            return agreement.consensus(node.panel, by_eigenvector=self.decision.weighting == "eigenvector")
        except (ArgumentError, IncompleteError):  # symbols, or a member who has no eigenvector
            return None

    @cached_property
    def members(self) -> list[Member]:
        return [
            Member(node, name, share, self.ratio(M), distance)
            for node, panel in ((node, node.panel) for node in self.consensus)
            for name, share, M, distance in zip(
                panel.names or (), panel.shares, panel.matrices, agreement.distances(panel), strict=True
            )
        ]
