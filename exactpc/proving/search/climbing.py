"""Find arguments in floats on which a statement fails: try matrices of many shapes, then climb toward failure.

A point is a row of numbers: each matrix's additive judgments above the diagonal, then the scalars.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from exactpc.measures.spectra.perron import Array
from exactpc.proving.domain import Domain
from exactpc.proving.guards.supervision import checkpoint
from exactpc.proving.search.evaluation import Evaluator, Outcomes, Span

_SIMPLE_SCALARS = (0, 1, -1, 2, -2, 3, 0.5, -0.5, 1.5, 0.25, 0.75, 0.1, 0.9, 1.1, 4, 5, 9, 10, 100, -100)
_CHAINS = 12
# An unmet assumption counts for more than any margin of the conclusion.
_UNMET = 1000.0
# No step leads down from a tie, so a chain keeps off them.
_TIE = 1e-7


def as_points(members: Sequence[Sequence[Fraction]], ratios: int) -> Array:
    """The points of members whose first so many values are ratios."""
    points = np.array([[x.numerator / x.denominator for x in values] for values in members])
    points[:, :ratios] = np.log(points[:, :ratios])
    return points


def stacks_at(domain: Domain, points: Array) -> tuple[list[Array], list[Array]]:
    """The matrices and scalars at these rows, as an `Evaluator` takes them."""
    n, columns = domain.n, points.T
    i, j = np.triu_indices(n, 1)
    upper = columns[: domain.judgments].reshape(domain.matrices, domain.pairs, -1)
    matrices = np.zeros((domain.matrices, n, n, len(points)))
    matrices[:, i, j], matrices[:, j, i] = upper, -upper
    return list(matrices), list(columns[domain.judgments :])


def outcomes_at(evaluator: Evaluator, domain: Domain, points: Array, *, rough: bool = False) -> Outcomes:
    """The outcome at each row. Long stacks are split, so that memory stays flat."""
    checkpoint()
    batches = (points[first : first + evaluator.batch] for first in range(0, len(points), evaluator.batch))
    found = [evaluator(*stacks_at(domain, batch), rough=rough) for batch in batches]
    assumptions, conclusions, defined = zip(*found, strict=True)
    return Outcomes(Span(*np.hstack(assumptions)), Span(*np.hstack(conclusions)), np.hstack(defined))


def heights(outcomes: Outcomes) -> Array:
    """How far each point is from a sure failure, which lies below zero."""
    assumption, conclusion = np.arcsinh(outcomes.assumption.high), np.arcsinh(outcomes.conclusion.high)
    found = np.where(assumption < 0, _UNMET - assumption, np.minimum(conclusion, _UNMET))
    return np.where(outcomes.defined, found, np.inf)


class Climber:
    """Judgments stay within `reach`, in additive form. `marks` are values that the claim names."""

    def __init__(self, evaluator: Evaluator, domain: Domain, reach: float, marks: list[float]) -> None:
        self._evaluator, self._domain, self._reach = evaluator, domain, reach
        self._random = np.random.default_rng(domain.n)
        self._rows, self._columns = np.triu_indices(domain.n, 1)
        self._scalars = np.array([*_SIMPLE_SCALARS, *marks, *marks])
        is_ratio = domain.kind == "multiplicative"
        sizes = [math.log(x) if is_ratio else x for x in (*range(1, 10), *map(abs, marks)) if x]
        self._sizes = np.array([0, reach, *(x for x in sizes if abs(x) <= reach)])

    def rounds(self, samples: int, steps: int) -> Iterator[tuple[Array, Outcomes]]:
        """Points with their outcomes: first the samples, and then each step's."""
        points = self._samples(samples)
        yield points, (outcomes := outcomes_at(self._evaluator, self._domain, points))
        if not steps:
            return
        # Half of the chains climb by each measure.
        ranks = (np.linspace(0, 1, _CHAINS // 2) ** 3 * samples / 8).astype(int)
        all_levels = self._levels(points, outcomes)
        chosen = np.argsort(all_levels, kind="stable")[:, ranks].ravel()
        measures, chains = np.arange(_CHAINS) // (_CHAINS // 2), np.arange(_CHAINS)
        points, levels, brood = points[chosen], all_levels[measures, chosen], max(1, samples // (4 * _CHAINS))
        behind = points.copy()
        for _ in range(steps):
            children = self._moved(np.repeat(points, brood, axis=0), np.repeat(points - behind, brood, axis=0))
            yield children, (outcomes := outcomes_at(self._evaluator, self._domain, children))
            reached = self._levels(children, outcomes).reshape(2, _CHAINS, brood)[measures, chains]
            is_lower = reached.min(axis=1) <= levels
            best = children[reached.argmin(axis=1) + brood * chains]
            points[is_lower], levels[is_lower] = best[is_lower], reached.min(axis=1)[is_lower]
            behind += (points - behind) / 4

    def _levels(self, points: Array, outcomes: Outcomes) -> Array:
        """Two measures of the way to failure. The second is not drawn to consistent matrices, which often tie."""
        domain = self._domain
        judgments = points[:, : domain.judgments].reshape(-1, domain.pairs)
        matrices = np.zeros((len(judgments), domain.n, domain.n))
        matrices[:, self._rows, self._columns] = judgments
        weights = (matrices.sum(axis=2) - matrices.sum(axis=1)) / domain.n
        residuals = judgments - weights[:, self._rows] + weights[:, self._columns]
        spread = np.tanh(abs(residuals).reshape(len(points), -1).max(axis=1) / self._reach)
        margin = np.maximum(-outcomes.assumption.high, outcomes.conclusion.high).clip(-_UNMET, _UNMET)
        with np.errstate(all="ignore"):
            scaled = np.where(outcomes.defined & (spread > 1e-3) & (margin > _TIE), margin / spread, np.inf)
        levels = heights(outcomes)
        return np.stack([np.where(levels > _TIE, levels, np.inf), scaled])

    def _one_of(self, *options: Array) -> Array:
        """For each row, that row of one of the options."""
        stack = np.stack(np.broadcast_arrays(*options))
        chosen: Array = stack[self._random.integers(len(options), size=stack.shape[1]), np.arange(stack.shape[1])]
        return chosen

    def _values(self, count: int, length: int) -> Array:
        """Each row has simple values, any values, or values of just one size."""
        random, shape = self._random, (count, length)
        signs = random.choice([-1.0, 1.0], shape)
        sizes = self._one_of(
            random.choice(self._sizes, shape),
            random.uniform(0, self._reach, shape),
            random.choice(self._sizes[1:], (count, 1)),
            np.full((count, 1), self._reach),
        )
        sizes *= signs
        return sizes

    def _matrices(self, count: int) -> Array:
        random, n, pairs, each = self._random, self._domain.n, self._domain.pairs, np.arange(count)[:, None]
        dense = self._values(count, pairs)
        sparse = dense * (random.random((count, pairs)) < random.uniform(1, 5, (count, 1)) / pairs)
        # Alternatives of one class are alike. Often the first or the last few stand out from all the rest.
        few = random.integers(1, 5, (count, 1))
        first = np.where(np.arange(n) < few, np.arange(n) + 1, 0)
        mixed = (random.random((count, n)) * (few + 1)).astype(int)
        classes = self._one_of(first, first[:, ::-1], random.permuted(first, axis=1), mixed).astype(int)
        between = self._values(count, 25).reshape(count, 5, 5)
        between[:, 0] *= random.integers(2, size=(count, 1))
        between = np.triu(between, 1) - np.triu(between, 1).swapaxes(1, 2)
        blocks = between[each, classes[:, self._rows], classes[:, self._columns]]
        levels = abs(self._values(count, n))
        consistent = levels[:, self._rows] - levels[:, self._columns]
        shape = self._one_of(dense, dense, sparse, blocks, blocks)
        faint = shape * random.choice([0, 0.01, 0.1, 0.3], (count, 1))
        return self._one_of(shape, shape, shape, faint, consistent + faint)

    def _samples(self, count: int) -> Array:
        random, shape = self._random, (count, self._domain.scalars)
        matrices = [self._matrices(count)]
        for _ in range(self._domain.matrices - 1):
            own = self._matrices(count)
            matrices.append(self._one_of(own, own, own, matrices[0], -matrices[0], matrices[0] + own / 10))
        simple, nudges = random.choice(self._scalars, shape), random.normal(size=shape)
        scalars = self._one_of(simple, simple + nudges / 10, np.exp(nudges), 3 * nudges)
        return self._clipped(np.hstack([*matrices, scalars]))

    def _moved(self, points: Array, drift: Array) -> Array:
        """Change a few numbers, all of them, one alternative's judgments or weight, or the scale; or keep going."""
        random, domain, (count, length) = self._random, self._domain, points.shape
        size = self._reach * np.exp(random.uniform(-6, 0.5, (count, 1)))
        noise = size * random.normal(size=points.shape)
        few = np.arange(length) == random.integers(length, size=(count, 1))
        few |= random.random(points.shape) < 1 / length
        alternative = random.integers(domain.n, size=(count, 1))
        row = (self._rows == alternative).astype(float) - (self._columns == alternative)
        row = np.pad(np.tile(row, domain.matrices), ((0, 0), (0, domain.scalars)))
        moves = self._one_of(
            few * noise,
            few * (self._values(count, length) - points),
            noise / math.sqrt(length),
            drift * random.exponential(size=(count, 1)) + abs(drift).mean(axis=1, keepdims=True) * noise / size / 4,
            row * noise,
            row * noise[:, :1],
            points * noise[:, :1] / self._reach,
            noise * (few if domain.scalars == 0 else np.arange(length) >= domain.judgments),
        )
        return self._clipped(points + moves)

    def _clipped(self, points: Array) -> Array:
        judgments = points[:, : self._domain.judgments]
        judgments.clip(-self._reach, self._reach, out=judgments)
        return points
