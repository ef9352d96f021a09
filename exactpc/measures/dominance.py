"""Pareto efficiency of weights, in additive form and in any arithmetic.

There is an arc from i to j when w_i - w_j >= a_ij. Weights are efficient exactly when every alternative can be
reached from every other. Otherwise some group has no arc coming in: it is overrated against everyone else.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from exactpc.arithmetic.base import Scalar

Pair = tuple[int, int]


def overrated_group(n: int, signs: dict[Pair, int]) -> list[int]:
    """A group with no arc coming in, or none. `signs` has the sign of w_i - w_j - a_ij for each known pair."""
    forward: list[list[int]] = [[] for _ in range(n)]
    backward: list[list[int]] = [[] for _ in range(n)]
    for (i, j), sign in signs.items():
        for tail, head in [(i, j)] * (sign >= 0) + [(j, i)] * (sign <= 0):
            forward[tail].append(head)
            backward[head].append(tail)
    if len(ancestors := _reached(backward)) < n:
        return sorted(ancestors)
    return sorted(set(range(n)) - _reached(forward))


def _reached(arcs: Sequence[Iterable[int]]) -> set[int]:
    reached, pending = {0}, [0]
    while pending:
        new = set(arcs[pending.pop()]) - reached
        reached |= new
        pending += new
    return reached


@dataclass(frozen=True)
class Fit:
    """Weights beside the judgments of the known `pairs`. Both need only +, - and `exceeds`."""

    weights: Sequence[Scalar]
    pairs: Sequence[Pair]
    entry: Callable[[int, int], Scalar]
    exceeds: Callable[[Scalar, Scalar], bool]

    def _sign(self, x: Scalar, y: Scalar) -> int:
        return 1 if self.exceeds(x, y) else -int(self.exceeds(y, x))

    def signs(self) -> dict[Pair, int]:
        return {(i, j): self._sign(self.weights[i], self.weights[j] + self.entry(i, j)) for i, j in self.pairs}

    def improved(self) -> list[Scalar]:
        """Move an overrated group towards the rest until one judgment is met exactly, for as long as there is one.

        No arc is lost and two parts of the graph merge each time, so this takes fewer than n rounds.
        """
        weights, signs, n = list(self.weights), self.signs(), len(self.weights)
        while group := set(overrated_group(n, signs)):
            across = {(i, j): (i, j) if i in group else (j, i) for i, j in signs if (i in group) != (j in group)}
            gaps = [(weights[i] - weights[j] - self.entry(i, j), pair) for pair, (i, j) in across.items()]
            least, met = gaps[0][0], [gaps[0][1]]
            for gap, pair in gaps[1:]:
                if (sign := self._sign(gap, least)) <= 0:
                    least, met = (gap, [pair]) if sign else (least, [*met, pair])
            signs |= dict.fromkeys(met, 0)
            # Moving the smaller side leaves more weights as they were.
            if 2 * len(group) <= n:
                weights = [weight - least if k in group else weight for k, weight in enumerate(weights)]
            else:
                weights = [weight if k in group else weight + least for k, weight in enumerate(weights)]
        return weights
