"""All that the report of a decision says, as plain data. Each part is worked out when it is first asked for."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from exactpc.arithmetic.base import Result
from exactpc.arithmetic.forms import rough_float
from exactpc.arithmetic.functions import simplest
from exactpc.decisions.decision import synthesis_of
from exactpc.decisions.group import Group
from exactpc.decisions.hierarchy import Hierarchy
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
from exactpc.support import progress

DEFAULT_SECONDS = 5
# So many losers get a way and a bound even when the time is up.
_ALWAYS_SEARCHED = 10
# For more members, their own priorities are rounded.
_EXACT_MEMBERS = 40


class Member(NamedTuple):
    """One member's matrix at one node."""

    node: Node
    name: str
    share: Result
    ratio: float | None
    distance: Result

    @property
    def matrix(self) -> Matrix:
        panel = self.node.panel
        return panel.matrices[(panel.names or ()).index(self.name)]


class Respondent(NamedTuple):
    """A member's own priorities, if they exist. `disagreement` is half the sum of their gaps from the decision's."""

    name: str
    priorities: Sequence[Result] | None
    disagreement: float | None


@dataclass
class Ways:
    """The fewest judgments or members for each loser. Those `beyond_reach` certainly cannot lead on the scale."""

    found: dict[str, Overturning] = field(default_factory=dict)
    beyond_reach: list[str] = field(default_factory=list)
    unsettled: list[str] = field(default_factory=list)
    refusal: str | None = None

    @cached_property
    def closest(self) -> Overturning | None:
        least = min(map(count_of, self.found.values()), default=0)
        fewest = [result for result in self.found.values() if count_of(result) == least]
        return min(fewest, key=lambda result: rough_float(revision_of(result).distance_squared), default=None)

    @property
    def lower_bound(self) -> int:
        """It was shown that no loser needs fewer."""
        bounds = [result.minimality.lower_bound for result in self.found.values() if result.minimality]
        return min(bounds + [1] * bool(self.unsettled), default=1)

    @property
    def is_certain(self) -> bool:
        return self.closest is not None and count_of(self.closest) <= self.lower_bound


def count_of(result: Overturning) -> int:
    revision = revision_of(result)
    return len(revision.coalition or ()) if result.method == "fewest-members" else revision.change_count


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
        first, *others = (self.synthesis.priorities[k] for group in self.synthesis.ranking for k in group)
        return simplest(first - (first if len(self.ranking[0]) > 1 else sum(others[:1])))

    @cached_property
    def challenges(self) -> Ways:
        if self.has_symbols:
            return Ways(refusal="Overturning needs numbers: give the symbols values with subs.")
        found, deadline = Ways(), time.monotonic() + self.seconds
        promote: Callable[..., Overturning] = self.decision.promote
        method = "fewest-members" if self.synthesis.is_one_matrix else "fewest"
        with progress.counter("losers tried", None, len(self.losers)) as show:
            for k, label in enumerate(self.losers):
                # The runners-up come first, and may use more than an even part of the time.
                seconds = (deadline - time.monotonic()) / min(3, len(self.losers) - k)
                if seconds <= 0 and k >= _ALWAYS_SEARCHED:
                    found.unsettled.append(label)
                    continue
                try:
                    found.found[label] = promote(label, method, timeout=max(seconds, 1e-3))
                except OutOfReachError:
                    found.beyond_reach.append(label)
                except NoWayFoundError:
                    found.unsettled.append(label)
                except (ArgumentError, LimitError) as error:
                    return Ways(refusal=str(error))
                show(k + 1)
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
    def group_points(self) -> TippingPoints:
        """There are none without a group, or where `tipping_points` gives a reason."""
        return TippingPoints() if isinstance(self.tipping_points, str) else self.decision.group_tipping_points()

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
        from exactpc.decisions.model import agreement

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
        from exactpc.decisions.model import agreement

        try:
            return agreement.consensus(node.panel, by_eigenvector=self.decision.weighting == "eigenvector")
        except (ArgumentError, IncompleteError):  # symbols, or a member who has no eigenvector
            return None

    @cached_property
    def members(self) -> list[Member]:
        from exactpc.decisions.model import agreement

        found = []
        distances = agreement.rounded_distances if self._is_rounded_survey else agreement.distances
        for node in self.consensus:
            panel, plain = node.panel, agreement.plain_ratios(node.panel, self.table)
            ratios = [plain[k] if k in plain else self.ratio(M) for k, M in enumerate(panel.matrices)]
            rows = zip(panel.names or (), panel.shares, ratios, distances(panel), strict=True)
            found += [Member(node, *row) for row in rows]
        return found

    @cached_property
    def _is_rounded_survey(self) -> bool:
        return self.synthesis.is_survey and not self.has_symbols

    @cached_property
    def respondents(self) -> list[Respondent]:
        """Empty unless there are several."""
        names = self.synthesis.members
        if len(names) < 2:
            return []
        common = None if self.has_symbols else list(map(rough_float, self.synthesis.priorities))

        def disagreement(own: Sequence[Result] | None) -> float | None:
            if own is None or common is None:
                return None
            return math.fsum(abs(rough_float(x) - y) for x, y in zip(own, common, strict=True)) / 2

        is_rounded = self._is_rounded_survey or (len(names) > _EXACT_MEMBERS and not self.has_symbols)
        rows = self._rounded_priorities() if is_rounded else map(self._own_priorities, names)
        return [Respondent(name, own, disagreement(own)) for name, own in zip(names, rows, strict=True)]

    def _own_priorities(self, name: str) -> Sequence[Result] | None:
        try:
            return self.synthesis.of_member(name).shown_priorities
        except (IncompleteError, UndecidedError):  # no eigenvector, or the best of a leaf depends on the symbols
            return None

    def _rounded_priorities(self) -> list[Sequence[Result] | None]:
        from exactpc.decisions.overturning.float_model import model_of

        try:
            model = model_of(self.synthesis.merged, "the members' priorities")
        except LimitError:
            return list(map(self._own_priorities, self.synthesis.members))
        rows = model.member_priorities(self.synthesis.members, self.synthesis.weighting).tolist()
        return [None if math.isnan(sum(row)) else row for row in rows]

    @cached_property
    def dissenters(self) -> list[Respondent]:
        """Those who disagree most, to within rounding."""
        most = max((member.disagreement or 0 for member in self.respondents), default=0)
        return [member for member in self.respondents if (member.disagreement or 0) > max(most - 1e-12, 1e-12)]
