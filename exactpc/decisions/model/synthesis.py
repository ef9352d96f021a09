"""From the local priorities of a tree to the totals of its alternatives."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from exactpc import limits
from exactpc.arithmetic.base import Arithmetic, Result, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.forms import rough_float
from exactpc.arithmetic.functions import simplest
from exactpc.decisions.model.panel import leading_arithmetic
from exactpc.decisions.model.tree import Node, Tree
from exactpc.decisions.model.weighing import ExactWeighing, FloatWeighing, RoughWeighing, SymbolicWeighing, Weighing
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
    A `shared` criterion stands in several places with one set of judgments.
    """

    tree: Tree
    weighting: Ranking
    rule: SynthesisRule
    shared: frozenset[str] = frozenset()

    def __getstate__(self) -> dict[str, object]:
        return {"tree": self.tree, "weighting": self.weighting, "rule": self.rule, "shared": self.shared}

    def of(self, tree: Tree) -> Synthesis:
        """Another tree under the same options."""
        places = Counter(node.label for node in tree.nodes) if self.shared else {}
        shared = frozenset(label for label in self.shared if places.get(label, 0) > 1)
        return Synthesis(tree, self.weighting, self.rule, shared)

    @property
    def merged(self) -> Synthesis:
        """The same totals with one node for each shared criterion, so that a judgment changes in all its places."""
        return self._merged if self.shared else self

    @cached_property
    def _merged(self) -> Synthesis:
        return _Merged(self.tree, self.weighting, self.rule, self.shared)

    @property
    def nodes(self) -> list[Node]:
        return self.tree.nodes

    @property
    def judgment_count(self) -> int:
        return sum(node.panel.judgment_count for node in self.nodes)

    @property
    def is_survey(self) -> bool:
        """Whether the judgments are too many to search in full, or to give exact figures for each member."""
        return self.judgment_count > limits.MAX_SEARCHED_JUDGMENTS

    @cached_property
    def members(self) -> list[str]:
        return list(dict.fromkeys(name for node in self.nodes for name in node.panel.names or ()))

    def of_member(self, name: str) -> Synthesis:
        return self.of(self.tree.with_panels({node.path: node.panel.of_member(name) for node in self.nodes}))

    def has_weight(self, node: Node) -> bool:
        """False if a score of 0 cuts the node off."""
        return node in self._weighted

    @cached_property
    def _weighted(self) -> set[Node]:
        found = {self.nodes[0]}
        for node in self.nodes:
            if node in found:
                found.update(child for child in node.children if child.label in node.panel.matrices[0].labels)
        return found

    @property
    def in_logs(self) -> bool:
        return self.rule == "multiplicative"

    @property
    def is_one_matrix(self) -> bool:
        """Whether the totals are just the geometric-mean priorities of the root's matrix."""
        plain = self.tree.panel.aggregate == "judgments" and self.weighting == "geometric-mean"
        return plain and not self.tree.children

    @cached_property
    def weighing(self) -> Weighing:
        matrices = [M for node in self.nodes for _, M in node.panel.voices]
        arithmetic = leading_arithmetic(matrices)
        if self.weighting == "eigenvector":
            arithmetic.require_numbers("an eigenvector")
            if any(map(has_missing_pairs, matrices)):
                self._refuse_missing_pairs()
        elif arithmetic is EXACT:
            return ExactWeighing()
        elif arithmetic.name != "float":
            return SymbolicWeighing(arithmetic, matrices) if arithmetic.name == "symbolic" else Weighing(arithmetic)
        scale = max(getattr(table_of(M).arithmetic, "scale", 1.0) for M in matrices)
        return FloatWeighing(scale, by_eigenvector=self.weighting == "eigenvector")

    def _refuse_missing_pairs(self) -> None:
        for node in self.nodes:
            for k, (_, M) in enumerate(node.panel.voices):
                where = node.describe(k if node.panel.aggregate == "priorities" else None)
                require_complete(M, f"The eigenvector of {where}", " Or weight by the geometric mean.")

    @property
    def arithmetic(self) -> Arithmetic:
        return self.weighing.arithmetic

    def require_numbers(self, purpose: str) -> None:
        self.arithmetic.require_numbers(purpose)

    @cached_property
    def local(self) -> list[list[Result]]:
        """Each node's own priorities, which sum to 1."""
        return [self._priorities(node) for node in self.nodes]

    def _priorities(self, node: Node) -> list[Result]:
        voices = node.panel.voices
        if len(voices) == 1:
            return node.panel.spread(self.weighing.priorities(voices[0][1]), Fraction(0))
        return self.weighing.mean_priorities(node.panel)

    def _at_leaf(self, node: Node) -> list[Result]:
        if self.in_logs and len(voices := node.panel.voices) == 1:  # a constant that all share is lost in the rescaling
            return self.weighing.log_weights(voices[0][1])
        local = self.local[node.number]
        if self.rule == "ideal":
            best = self.arithmetic.largest(local)
            return [value / best for value in local]
        return list(map(self.arithmetic.log, local)) if self.in_logs else local

    @cached_property
    def totals(self) -> list[list[Result]]:
        found: list[list[Result]] = [[] for _ in self.nodes]
        for node in reversed(self.nodes):
            below = [found[child.number] for child in node.children]
            found[node.number] = (
                self.weighing.weighted_sum(self.local[node.number], below) if below else self._at_leaf(node)
            )
        return found

    @cached_property
    def global_weights(self) -> list[Result]:
        found: dict[Node, Result] = {self.nodes[0]: Fraction(1)}
        for node in self.nodes:
            for child, weight in zip(node.children, self.local[node.number], strict=False):
                part = weight * found[node] if node.path else weight
                found[child] = found[child] + part if child in found else part
        return [found[node] for node in self.nodes]

    @cached_property
    def ranking(self) -> list[list[int]]:
        if self.is_one_matrix:
            table = table_of(self.tree.panel.mean)
            return table.arithmetic.ranking(table.weights)
        if self.arithmetic is EXACT and (order := self._clear_order()):
            return order
        # Floats rank by ratios, which those who score 0 everywhere do not have.
        leaves = [node for node in self.nodes if not node.children and self.has_weight(node)]
        scored = {label for leaf in leaves for label in leaf.panel.matrices[0].labels}
        positive = [k for k, label in enumerate(self.tree.alternatives) if label in scored]
        zeros = [k for k, label in enumerate(self.tree.alternatives) if label not in scored]
        totals = [self.totals[0][k] for k in positive]
        if self.arithmetic.name == "float" and not self.in_logs:
            totals = list(map(self.arithmetic.log, totals))
        return [[positive[k] for k in group] for group in self.arithmetic.ranking(totals)] + [zeros] * bool(zeros)

    def _clear_order(self) -> list[list[int]] | None:
        """The ranking, if no two totals are near enough for rounding to matter."""
        rough = _Screening(self.tree, self.weighting, self.rule)
        try:
            # Differences, and not ratios, are what the tolerance bounds.
            order = rough.arithmetic.ranking(rough.totals[0])
        except LimitError:
            return None
        return order if len(order) == len(self.tree.alternatives) else None

    def leads(self, p: int, margin: Scalar) -> bool:
        """Whether p's priority is at least exp(margin) times every other."""
        if not margin:
            return p in self.ranking[0]
        self.require_numbers("a margin")
        arithmetic, in_logs = self.arithmetic, self.in_logs or self.is_one_matrix
        totals = self.weighing.log_weights(self.tree.panel.mean) if self.is_one_matrix else self.totals[0]
        lead = margin if arithmetic is EXACT else rough_float(margin)
        needed = (x + lead if in_logs else x * arithmetic.exp(lead) for q, x in enumerate(totals) if q != p)
        return not any(arithmetic.exceeds(total, totals[p]) for total in needed)

    @cached_property
    def priorities(self) -> list[Result]:
        """The root's totals, scaled to sum to 1."""
        totals = list(self.totals[0])
        if self.arithmetic is EXACT:  # one spelling for those that tie, so that SymPy sees it too
            for first, *others in self.ranking:
                for k in others:
                    totals[k] = totals[first]
        if self.rule == "distributive":
            return totals
        if self.in_logs:
            if self.arithmetic.name == "float":
                return list(self.arithmetic.shares(totals))
            totals = [self.arithmetic.exp(total - totals[0]) for total in totals]
        return self.weighing.scaled_to_one(totals)

    @cached_property
    def shown_priorities(self) -> list[Result]:
        if self.is_one_matrix:
            return table_of(self.tree.panel.mean).priorities()
        return list(map(simplest, self.priorities))

    def contributions(self, node: Node) -> list[Result]:
        """What a criterion adds to each priority. In the multiplicative synthesis, the factor that it gives."""
        weight, totals = self.global_weights[node.number], self.totals[node.number]
        if not self.in_logs:
            scale = weight if self.rule == "distributive" else weight / self.arithmetic.total(self.totals[0])
            return [total * scale for total in totals]
        leaves = [leaf for leaf in self.nodes if not leaf.children and leaf.path[: len(node.path)] == node.path]
        logs = [list(map(self.arithmetic.log, self.local[leaf.number])) for leaf in leaves]
        return list(
            map(
                self.arithmetic.exp,
                self.weighing.weighted_sum([self.global_weights[leaf.number] for leaf in leaves], logs),
            )
        )


class _Merged(Synthesis):
    @cached_property
    def nodes(self) -> list[Node]:
        return self.tree.merged_nodes(self.shared)


class _Screening(Synthesis):
    weighing = RoughWeighing()
