"""Where two totals tie as one thing changes, in closed form. docs/explanation/mathematics.md derives the equations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from exactpc.arithmetic import functions
from exactpc.arithmetic.base import Arithmetic, Result
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node
from exactpc.matrix.entries import has_missing_pairs, table_of

ZERO = Fraction(0)


class Tie(NamedTuple):
    """After this move of a voice's entry, the rival shares first place."""

    move: Result
    rival: int
    is_scanned: bool = False


def has_closed_form(synthesis: Synthesis, node: Node, voice: int) -> bool:
    voices = node.panel.voices
    matrix = voices[voice][1]
    if synthesis.weighting == "eigenvector" and matrix.n > 3:
        return False
    if node.children or synthesis.rule == "distributive":
        return not has_missing_pairs(matrix)
    return len(voices) == 1 and (synthesis.in_logs or not has_missing_pairs(matrix))


@dataclass(frozen=True)
class Duel:
    """The leader against one rival. Lists run parallel to the nodes."""

    synthesis: Synthesis
    arithmetic: Arithmetic
    leader: int
    rival: int

    @cached_property
    def is_tied(self) -> bool:
        return self.rival in self.synthesis.ranking[0]

    @cached_property
    def gaps(self) -> list[Result]:
        return [totals[self.leader] - totals[self.rival] for totals in self.synthesis.totals]

    @cached_property
    def outside(self) -> list[Result]:
        """The part of the root's gap that does not come through the node."""
        found: list[Result] = [ZERO] * len(self.gaps)
        for node in self.synthesis.nodes:
            weights = self.synthesis.local[node.number]
            parts = [self.gaps[child.number] * weight for child, weight in zip(node.children, weights, strict=False)]
            for k, child in enumerate(node.children):
                siblings = self.arithmetic.total(parts[:k] + parts[k + 1 :])
                found[child.number] = found[node.number] + siblings * self.synthesis.global_weights[node.number]
                if len(child.paths) > 1:  # the gap comes through it by way of the siblings too
                    inside = self.gaps[child.number] * self.synthesis.global_weights[child.number]
                    found[child.number] = self.gaps[0] - inside
        return found

    def _gaps_below(self, node: Node) -> list[Result]:
        if node.children:
            return [self.gaps[child.number] for child in node.children]
        return [Fraction((k == self.leader) - (k == self.rival)) for k in range(len(node.panel.labels))]

    def share(self, node: Node, k: int) -> Result | None:
        """The local share of child k at which they tie, if its siblings keep their proportions."""
        old, gap = self.synthesis.local[node.number][k], self.gaps[0]
        # The root's gap is linear in the share, and is this when the share is 1.
        alone = (
            self.outside[node.number] + self.gaps[node.children[k].number] * self.synthesis.global_weights[node.number]
        )
        if self.is_tied:
            return old if self.arithmetic.sign(alone) else None
        if self.arithmetic.sign(alone) < 0 or self.arithmetic.sign(gap - alone * old) < 0:
            return (gap - alone * old) / (gap - alone)
        return None

    def moves(self, node: Node, voice: int, i: int, j: int) -> Iterator[Result]:
        """Each change to the additive entry (i, j) of a voice at which they tie. A present tie that it breaks is 0."""
        arithmetic, (share, matrix) = self.arithmetic, node.panel.voices[voice]
        if self.synthesis.in_logs and not node.children:
            yield from self._linear_move(node, i, j)
            return
        if self.synthesis.rule == "ideal" and not node.children:
            factors = self._ideal_factors(node, i, j)
        else:
            weights, gaps = self.synthesis.weighing.weights(matrix), self._gaps_below(node)
            inside, outside = self.synthesis.global_weights[node.number] * share, self.outside[node.number]
            if share != 1:
                own = arithmetic.total([gap * weight for gap, weight in zip(gaps, weights, strict=True)])
                outside = self.gaps[0] - inside * own / arithmetic.total(weights)
            rest = [k for k in range(matrix.n) if k not in (i, j)]
            middle = outside * arithmetic.total([weights[k] for k in rest]) + inside * arithmetic.total(
                [gaps[k] * weights[k] for k in rest]
            )
            up, down = (self._scaled(outside + inside * gaps[k], weights[k]) for k in (i, j))
            factors = self._factors(up, middle, down, breaks_ties=True)
        yield from (arithmetic.log(factor) * matrix.n for factor in factors)

    def _scaled(self, value: Result, weight: Result) -> Result:
        return value * weight if self.arithmetic.sign(value) else ZERO

    def _linear_move(self, node: Node, i: int, j: int) -> Iterator[Result]:
        table = table_of(node.panel.mean)
        current = [table.arithmetic.from_exact(Fraction((k == i) - (k == j))) for k in range(table.n)]
        rates = (
            [x / table.n for x in current] if table.graph is None else table.graph.potentials(table.arithmetic, current)
        )
        if self.arithmetic.sign(rate := rates[self.leader] - rates[self.rival]):
            yield ZERO if self.is_tied else -self.gaps[0] / (self.synthesis.global_weights[node.number] * rate)

    def _ideal_factors(self, node: Node, i: int, j: int) -> Iterator[Result]:
        """One quadratic for each alternative that can be the best of the leaf: i, j, and the best of the rest."""
        arithmetic, weights = self.arithmetic, self.synthesis.weighing.weights(node.panel.mean)
        inside, gaps = self.synthesis.global_weights[node.number], self._gaps_below(node)
        rest = [k for k in range(len(weights)) if k not in (i, j)]
        ends = [weights[i], arithmetic.largest([weights[k] for k in rest]) if rest else ZERO, weights[j]]
        middle = inside * arithmetic.total([gaps[k] * weights[k] for k in rest])

        def is_best(best: int, factor: Result) -> bool:
            sizes = [ends[0] * factor, ends[1], ends[2] / factor]
            return all(arithmetic.apparent_sign(sizes[best] - size) >= 0 for size in sizes)

        for best in (0, 1, 2) if rest else (0, 2):
            outside = [self.outside[node.number] if k == best else ZERO for k in range(3)]
            up, down = (self._scaled(outside[end] + inside * gaps[k], weights[k]) for end, k in ((0, i), (2, j)))
            factors = self._factors(up, middle + outside[1] * ends[1], down, breaks_ties=is_best(best, Fraction(1)))
            yield from (factor for factor in factors if is_best(best, factor))

    def _factors(self, up: Result, middle: Result, down: Result, *, breaks_ties: bool) -> Iterator[Result]:
        """The positive roots t of up * t + middle + down / t."""
        arithmetic = self.arithmetic
        if self.is_tied and breaks_ties:
            yield from [Fraction(1)] * (up is not ZERO or down is not ZERO)
            return
        roots: Sequence[Result] = ()
        if up is ZERO or down is ZERO:
            if up is not down and arithmetic.sign(middle):
                roots = [-down / middle if up is ZERO else -middle / up]
        elif (side := functions.sign(discriminant := middle * middle - 4 * up * down)) >= 0:
            root = functions.power(discriminant, Fraction(1, 2)) if side else ZERO
            half = (middle + root if functions.sign(middle) > 0 else middle - root) / -2  # nothing cancels
            roots = [half / up, down / half]
        yield from (root for root in roots if functions.sign(root) > 0)
