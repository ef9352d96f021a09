"""What groups and hierarchies have in common."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self, TypeVar

from exactpc.arithmetic.base import Number, Result
from exactpc.decisions.model.inputs import within
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.overturning.results import Overturning, Revision, TippingPoints
from exactpc.errors import ArgumentError, MatrixError, positive_seconds, quote, quote_all
from exactpc.matrix.core import substitutions
from exactpc.matrix.labels import Alternative, named_groups, position
from exactpc.support.typeset import Typeset

if TYPE_CHECKING:
    from exactpc.decisions.overturning.tipping import EntryTies


@dataclass(frozen=True, eq=False, repr=False)
class Decision(Typeset):
    """Immutable. Two are equal when their labels, judgments, shares and options are."""

    _synthesis: Synthesis

    @property
    def labels(self) -> tuple[str, ...]:
        """The alternatives, in the order of the first matrix that compares them."""
        return self._synthesis.tree.alternatives

    @property
    def weighting(self) -> str:
        """Either "geometric-mean" or "eigenvector"."""
        return self._synthesis.weighting

    @property
    def arithmetic(self) -> str:
        """That of the priorities: "exact", "symbolic", or "float" if they are rounded, as eigenvectors always are."""
        return self._synthesis.arithmetic.name

    def priorities(self) -> tuple[Number, ...]:
        """The alternatives' totals, which sum to 1."""
        if self._synthesis.is_one_matrix:
            return self._synthesis.tree.panel.mean.priorities()
        return self._exported(self._synthesis.priorities)

    def ranking(self) -> tuple[tuple[str, ...], ...]:
        """Labels from best to worst. Tied ones share a group, in which they stand by position."""
        return named_groups(self.labels, self._synthesis.ranking)

    def without(self, alternative: Alternative) -> Self:
        """The decision among the other alternatives.

        Parameters
        ----------
        alternative
            The one to drop, by label or by position from 0.
        """
        label = self.labels[position(self.labels, alternative)]
        if self._synthesis.tree.weights_only:
            raise ArgumentError(f"{quote(label)} is a criterion, not an alternative. Drop it from its own matrix.")
        tree = within(f"Without {quote(label)}", self._synthesis.tree.without, label)
        return wrapped(type(self), self._synthesis.of(tree))

    def subs(self, values: object, value: object = None) -> Self:
        """Put values or formulas for symbols throughout the decision, as in `Matrix.subs`.

        Parameters
        ----------
        values
            A dict from symbols or their names to what replaces them, or one symbol.
        value
            What replaces that one symbol.
        """
        given, nodes = substitutions(values, value), self._synthesis.nodes
        names = {symbol.name for node in nodes for M in node.panel.matrices for symbol in M.symbols}
        if names and (unknown := [key for key in given if isinstance(key, str) and key not in names]):
            raise ArgumentError(
                f"The decision has no symbol {quote_all(unknown)}. Its symbols are {quote_all(sorted(names))}."
            )
        panels = {node.path: within(f"In {node.describe()}", node.panel.substituted, given) for node in nodes}
        return wrapped(type(self), self._synthesis.of(self._synthesis.tree.with_panels(panels)))

    def member_priorities(self) -> dict[str, tuple[Number, ...]]:
        """By name, the priorities that each member's own matrices give. Where a member has none, the group's count."""
        own = {name: self._synthesis.of_member(name) for name in self._synthesis.members}
        return {name: wrapped(type(self), synthesis).priorities() for name, synthesis in own.items()}

    def tipping_points(self) -> TippingPoints:
        """For each judgment and direction, the nearest value at which first place changes. The nearest come first.

        In a survey so large that no one judgment can do it, these are the `group_tipping_points`, with no member.
        """
        points = self._entry_ties.of_judgments()
        return points if points or not self._synthesis.is_survey else self.group_tipping_points()

    def group_tipping_points(self) -> TippingPoints:
        """The tipping point of each entry of a group's matrix, with the `coalition` who can move it that far."""
        return self._entry_ties.of_groups

    @cached_property
    def _entry_ties(self) -> EntryTies:
        from exactpc.decisions.overturning.tipping import EntryTies

        return EntryTies(self._synthesis)

    def __getstate__(self) -> dict[str, object]:
        return {"_synthesis": self._synthesis}

    def reversals(self) -> dict[str, tuple[str, ...] | None]:
        """Each loser whose removal changes first place, with those who then hold it.

        It has None if, with pairs missing, the others are compared only through it.
        """
        leaders, *losers = self.ranking()
        synthesis = self._synthesis
        if len(self.labels) == 2 or synthesis.tree.weights_only:
            return {}
        # Dropping a row of the mean is dropping it for each member.
        means = {node.path: node.panel.collapsed() for node in synthesis.nodes if node.panel.is_averaged}
        collapsed = wrapped(type(self), synthesis.of(synthesis.tree.with_panels(means)))
        found: dict[str, tuple[str, ...] | None] = {}
        for label in (label for group in losers for label in group):
            try:
                found[label] = collapsed.without(label).ranking()[0]
            except MatrixError:
                found[label] = None
        return {label: first for label, first in found.items() if first != leaders}

    def _fewest_judgments(self, p: int, margin: object, within: object, saaty: bool | None, timeout: float) -> Revision:
        from exactpc.decisions.overturning.fewest_judgments import fewest_judgments

        return fewest_judgments(self._synthesis, p, margin, within, saaty, positive_seconds(timeout))

    def _result(self, p: int, method: str, revision: Revision) -> Overturning:
        return Overturning(self, wrapped(type(self), revision.after), self.labels[p], method, revision)

    def _exported(self, values: Iterable[Result]) -> tuple[Number, ...]:
        return tuple(map(self._synthesis.arithmetic.export, values))

    def _identity(self) -> tuple[object, ...]:
        synthesis = self._synthesis
        nodes = ((node.path, node.panel.identity()) for node in synthesis.nodes)
        return synthesis.weighting, synthesis.rule, synthesis.shared, *nodes

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Decision) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())


AnyDecision = TypeVar("AnyDecision", bound=Decision)


def wrapped(kind: type[AnyDecision], synthesis: Synthesis) -> AnyDecision:
    """A decision around a tree that is already known to be sound."""
    decision = object.__new__(kind)
    Decision.__init__(decision, synthesis)
    return decision


def synthesis_of(decision: Decision) -> Synthesis:
    """The way from a decision to its internal values, which are no members so that they do not become public."""
    return decision._synthesis
