"""The algorithms. They see only additive weights, and each serves every arithmetic.

Every move is a shift, which changes weight k by d[k] at a squared distance of 2n * sum(d[k]^2).
docs/explanation/mathematics.md has the proofs.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from exactpc.arithmetic.base import Arithmetic, Scalar

Weights: TypeAlias = Sequence[Scalar]


def equalised(weights: Weights, i: int, j: int) -> list[Scalar]:
    """The weights after EQ(A, i, j)."""
    result = list(weights)
    result[i] = result[j] = (weights[i] + weights[j]) / 2
    return result


@dataclass(frozen=True)
class Path:
    """The steps of a promotion, in O(n) space. Step k brings `rivals[k]` down to `levels[k]`.

    On a pooled path the earlier rivals move to that level too. The promoted alternative
    stands `lead` above the level.
    """

    start: Weights
    promoted: int
    rivals: Sequence[int]
    levels: Sequence[Scalar]
    lead: Scalar
    pooled: bool

    def __len__(self) -> int:
        return len(self.rivals)

    def weights_after(self, steps: int) -> list[Scalar]:
        weights = list(self.start)
        if steps:
            level = self.levels[steps - 1]
            for k in range(steps):
                weights[self.rivals[k]] = level if self.pooled else self.levels[k]
            weights[self.promoted] = level + self.lead
        return weights

    def end(self) -> list[Scalar]:
        return self.weights_after(len(self))


def _above(arithmetic: Arithmetic, weights: Weights, p: int, level: Scalar) -> list[int]:
    """The others whose weight exceeds the level, in ranking order."""
    among = [k for k, weight in enumerate(weights) if k != p and arithmetic.exceeds(weight, level)]
    return arithmetic.order(weights, among)


def greedy_queue(arithmetic: Arithmetic, weights: Weights, p: int) -> list[int]:
    """Those ahead of p, in the order in which greedy meets them."""
    return _above(arithmetic, weights, p, weights[p])


def bubble_queue(arithmetic: Arithmetic, weights: Weights, p: int) -> list[int]:
    """Those ahead of p, in the order in which bubble meets them."""
    return _above(arithmetic, weights, p, weights[p])[::-1]


def equate_in_turn(arithmetic: Arithmetic, weights: Weights, p: int, candidates: Iterable[int]) -> Path:
    """Equate p with each candidate that is still ahead when its turn comes."""
    # p only rises and a rival lands on its level, so none gets ahead again and one sort is enough.
    rivals, levels = [], []
    level = weights[p]
    for rival in candidates:
        if arithmetic.exceeds(weights[rival], level):
            level = (level + weights[rival]) / 2
            rivals.append(rival)
            levels.append(level)
    return Path(weights, p, rivals, levels, arithmetic.zero, pooled=False)


def greedy(arithmetic: Arithmetic, weights: Weights, p: int) -> Path:
    """Equate p with the first of the leaders until nobody is strictly ahead."""
    return equate_in_turn(arithmetic, weights, p, greedy_queue(arithmetic, weights, p))


def bubble(arithmetic: Arithmetic, weights: Weights, p: int) -> Path:
    """Equate p with the last of those strictly ahead until there is none."""
    return equate_in_turn(arithmetic, weights, p, bubble_queue(arithmetic, weights, p))


def optimal(arithmetic: Arithmetic, weights: Weights, p: int, margin: Scalar) -> Path:
    """Pool p, less its margin, with the others from the top while each exceeds the pool's mean."""
    rivals: list[int] = []
    levels = []
    total = level = weights[p] - margin
    for rival in _above(arithmetic, weights, p, level):
        if arithmetic.exceeds(weights[rival], level):
            rivals.append(rival)
            total = total + weights[rival]
            level = total / (len(rivals) + 1)
            levels.append(level)
    return Path(weights, p, rivals, levels, margin, pooled=True)


def lifted(arithmetic: Arithmetic, weights: Weights, p: int, margin: Scalar) -> list[Scalar]:
    """Raise p alone until it leads by the margin, which keeps every gap between the others."""
    close = _above(arithmetic, weights, p, weights[p] - margin)
    if not close:
        return list(weights)
    lift = weights[close[0]] + margin - weights[p]
    drop = lift / len(weights)
    return [weight + lift - drop if k == p else weight - drop for k, weight in enumerate(weights)]
