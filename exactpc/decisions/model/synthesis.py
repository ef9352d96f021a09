"""From the local priorities of a tree to the totals of its alternatives."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias

from exactpc.arithmetic.base import Result, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.decisions.model.fields import (
    Amount,
    ExactField,
    Field,
    FloatField,
    FormulaField,
    NumberField,
    ScreeningField,
)
from exactpc.decisions.model.panel import leading_arithmetic
from exactpc.decisions.model.tree import Node, Tree
from exactpc.errors import LimitError
from exactpc.manipulation.by_eigenvector import Ranking
from exactpc.matrix.core import require_complete
from exactpc.matrix.entries import has_missing_pairs, table_of

SynthesisRule: TypeAlias = Literal["distributive", "ideal", "multiplicative"]
SYNTHESES: tuple[SynthesisRule, ...] = ("distributive", "ideal", "multiplicative")


@dataclass(frozen=True, eq=False)
class Synthesis:
    """A tree under the root's options. Lists run parallel to `nodes`.

    A node's `totals` are the weighted sum of its children's. In the multiplicative synthesis they are logarithms.
    """

    tree: Tree
    weighting: Ranking
    rule: SynthesisRule

    def __getstate__(self) -> dict[str, Any]:
        return {"tree": self.tree, "weighting": self.weighting, "rule": self.rule}

    def of(self, tree: Tree) -> Synthesis:
        return replace(self, tree=tree)

    @property
    def nodes(self) -> list[Node]:
        return self.tree.nodes

    @property
    def judgment_count(self) -> int:
        return sum(node.panel.judgment_count for node in self.nodes)

    @property
    def in_logs(self) -> bool:
        return self.rule == "multiplicative"

    @property
    def is_one_matrix(self) -> bool:
        """Whether the totals are just the geometric-mean priorities of the root's matrix."""
        plain = self.tree.panel.aggregate == "judgments" and self.weighting == "geometric-mean"
        return plain and not self.tree.children

    @cached_property
    def field(self) -> Field:
        matrices = [M for node in self.nodes for _, M in node.panel.voices]
        arithmetic = leading_arithmetic(matrices)
        if self.weighting == "eigenvector":
            arithmetic.require_numbers("an eigenvector")
            if any(map(has_missing_pairs, matrices)):
                self._refuse_missing_pairs()
        elif arithmetic is EXACT:
            return ExactField()
        elif arithmetic.name == "symbolic":
            from exactpc.decisions.model.symbolic_field import SymbolicField

            return SymbolicField(matrices)
        elif arithmetic.name != "float":
            return FormulaField(arithmetic)
        scale = max(getattr(table_of(M).arithmetic, "scale", 1.0) for M in matrices)
        return FloatField(scale, by_eigenvector=self.weighting == "eigenvector")

    def _refuse_missing_pairs(self) -> None:
        for node in self.nodes:
            for k, (_, M) in enumerate(node.panel.voices):
                where = node.describe(k if node.panel.aggregate == "priorities" else None)
                require_complete(M, f"The eigenvector of {where}", " Or weight by the geometric mean.")

    def number_field(self, purpose: str) -> NumberField:
        if not isinstance(self.field, NumberField):
            leading_arithmetic([M for node in self.nodes for M in node.panel.matrices]).require_numbers(purpose)
        assert isinstance(self.field, NumberField)
        return self.field

    @cached_property
    def local(self) -> list[list[Amount]]:
        """Each node's own priorities, which sum to 1."""
        return [self._priorities(node) for node in self.nodes]

    def _priorities(self, node: Node) -> list[Amount]:
        voices = node.panel.voices
        if len(voices) == 1:
            return self.field.priorities(voices[0][1])
        return self.field.mean_priorities(node.panel.shares, node.panel.aligned)

    def _at_leaf(self, node: Node) -> list[Amount]:
        if self.in_logs and len(voices := node.panel.voices) == 1:  # a constant that all share is lost in the rescaling
            return self.field.log_weights(voices[0][1])
        local = self.local[node.number]
        if self.rule == "ideal":
            best = self.field.largest(local)
            return [value / best for value in local]
        return list(map(self.field.log, local)) if self.in_logs else local

    @cached_property
    def totals(self) -> list[list[Amount]]:
        found: list[list[Amount]] = [[] for _ in self.nodes]
        for node in reversed(self.nodes):
            below = [found[child.number] for child in node.children]
            found[node.number] = (
                self.field.weighted_sum(self.local[node.number], below) if below else self._at_leaf(node)
            )
        return found

    @cached_property
    def global_weights(self) -> list[Amount]:
        found: list[Amount] = [Fraction(1)] * len(self.nodes)
        for node in self.nodes:
            for child, weight in zip(node.children, self.local[node.number], strict=False):
                found[child.number] = weight * found[node.number] if node.path else weight
        return found

    @cached_property
    def ranking(self) -> list[list[int]]:
        if self.is_one_matrix:
            table = table_of(self.tree.panel.mean)
            return table.arithmetic.ranking(table.weights)
        if isinstance(self.field, ExactField) and (order := self._clear_order()):
            return order
        return self.field.ranking(self.totals[0], are_logs=self.in_logs)

    def _clear_order(self) -> list[list[int]] | None:
        """The ranking, if no two totals are near enough for rounding to matter."""
        rough = _Screening(self.tree, self.weighting, self.rule)
        try:
            # Differences, and not ratios, are what the tolerance bounds.
            order = rough.field.ranking(rough.totals[0], are_logs=True)
        except LimitError:
            return None
        return order if len(order) == len(self.tree.alternatives) else None

    def leads(self, p: int, margin: Scalar) -> bool:
        """Whether p's priority is at least exp(margin) times every other."""
        if not margin:
            return p in self.ranking[0]
        field = self.number_field("a margin")
        totals = field.log_weights(self.tree.panel.mean) if self.is_one_matrix else self.totals[0]
        lead, in_logs = field.from_scalar(margin), self.in_logs or self.is_one_matrix
        needed = (total + lead if in_logs else total * field.exp(lead) for q, total in enumerate(totals) if q != p)
        return not any(field.exceeds(total, totals[p]) for total in needed)

    @cached_property
    def priorities(self) -> list[Amount]:
        """The root's totals, scaled to sum to 1."""
        field, totals = self.field, list(self.totals[0])
        if isinstance(field, ExactField):  # one spelling for those that tie, so that SymPy sees it too
            for first, *others in self.ranking:
                for k in others:
                    totals[k] = totals[first]
        if self.rule == "distributive":
            return totals
        if self.in_logs:
            origin = max(totals) if isinstance(field, FloatField) else totals[0]
            totals = [field.exp(total - origin) for total in totals]
        return field.scaled_to_one(totals)

    @cached_property
    def shown_priorities(self) -> list[Result]:
        if self.is_one_matrix:
            return table_of(self.tree.panel.mean).priorities()
        return list(map(self.field.finished, self.priorities))

    def contributions(self, node: Node) -> list[Amount]:
        """What a criterion adds to each priority. In the multiplicative synthesis, the factor that it gives."""
        field, weight, totals = self.field, self.global_weights[node.number], self.totals[node.number]
        if not self.in_logs:
            scale = weight if self.rule == "distributive" else weight / field.total(self.totals[0])
            return [total * scale for total in totals]
        leaves = [leaf for leaf in self.nodes if not leaf.children and leaf.path[: len(node.path)] == node.path]
        logs = [list(map(field.log, self.local[leaf.number])) for leaf in leaves]
        return list(
            map(field.exp, self.field.weighted_sum([self.global_weights[leaf.number] for leaf in leaves], logs))
        )


class _Screening(Synthesis):
    field = ScreeningField()
