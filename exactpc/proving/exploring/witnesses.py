"""Find simple members of a domain that meet some facts: first in floats, then as exact values."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from exactpc.arithmetic import forms, logarithms
from exactpc.arithmetic.algebra import Entry
from exactpc.proving import families
from exactpc.proving.algebra.derived import Unknowns
from exactpc.proving.algebra.elimination import solved
from exactpc.proving.algebra.exponentials import as_exact, exact_value
from exactpc.proving.algebra.facts import Fact, equations
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.algebra.sampling import Array, FloatPoints, as_float
from exactpc.proving.exploring.coordinates import Coordinates

_DRAWN = 1200
_THINNED = 8
_KEPT = 40
_CHILDREN = 12
_GENERATIONS = 30
_PATIENCE = 4
_LARGEST_LOG = 600
_DENOMINATORS = (1, 2, 4, 12, 100, 10**4, 10**6, 10**9)
# Added to the cost of a judgment that is not a whole number or the reciprocal of one.
_OFF_SCALE = 30


class Witnesses:
    """A point is a row of floats: the judgments in additive form, then the scalars.

    If `logarithmic`, the judgments are logarithms of rationals, and by preference of Saaty's ratios.
    """

    def __init__(self, coordinates: Coordinates, unknowns: Unknowns, side: Sequence[Fact], logarithmic: bool) -> None:
        self._coordinates, self._unknowns, self._side = coordinates, unknowns, side
        self._domain = domain = coordinates.domain
        self._is_log = (np.arange(coordinates.count) < domain.judgments) & logarithmic
        bound = domain.within or Fraction(9)
        self._scalars = np.array([*map(float, families.judgments("additive", Fraction(9)))])
        if not logarithmic:
            self._judgments = np.array([as_float(*x.as_integer_ratio()) for x in families.judgments("additive", bound)])
        else:
            ratios = families.judgments("multiplicative", bound if domain.kind == "multiplicative" else Fraction(9))
            self._judgments = np.log([*map(float, ratios)])

    @cached_property
    def _pool(self) -> tuple[Array, FloatPoints]:
        points = np.unique(self._drawn(np.random.default_rng(0)), axis=0)
        points = points[np.argsort(self._cost(points), kind="stable")]
        return points, self._sample(points)

    def known(self, facts: Sequence[Fact]) -> Array:
        """The points of a fixed pool that seem to meet the facts, simplest first, perhaps made to meet equations."""
        points, sample = self._pool
        met = sample.shortfall([*self._side, *facts]) == 0
        if not met.any() and (dependent := self._dependent(facts)):
            points = self._settled(points[::_THINNED], dependent)
            met = self._sample(points).shortfall([*self._side, *facts]) == 0
        found: Array = points[met]
        return found

    def _settled(self, points: Array, dependent: dict[int, Polynomial]) -> Array:
        inputs, points = FloatPoints(self._unknowns, dict(enumerate(points.T)), len(points)), points.copy()
        for number, value in dependent.items():
            points[:, number] = inputs.value(value)
        return points

    def _drawn(self, random: np.random.Generator) -> Array:
        """Often few values are in play, so that ties are common. Some matrices are consistent, or nearly so."""
        n, values = self._domain.n, self._judgments
        upper = np.triu_indices(n, 1)

        def picks(choices: Array, count: int) -> Array:
            reach = np.minimum(random.choice([3, 5, 19, 19, len(choices)], (_DRAWN, 1)), len(choices))
            return choices[random.integers(reach, size=(_DRAWN, count))]

        blocks = []
        for _ in range(self._domain.matrices):
            weights = np.abs(picks(values, n)) * (random.random((_DRAWN, 1)) < 0.7)
            redrawn = random.random((_DRAWN, len(upper[0]))) < random.choice([0, 1 / n, 1, 1, 1], (_DRAWN, 1))
            blocks.append(np.where(redrawn, picks(values, len(upper[0])), weights[:, upper[0]] - weights[:, upper[1]]))
        points = np.hstack([*blocks, picks(self._scalars, self._domain.scalars)])
        points[0] = 0
        return points

    def _cost(self, points: Array) -> Array:
        with np.errstate(all="ignore"):
            sizes = np.where(self._is_log, np.exp(np.abs(points)) - 1, np.abs(points))
            off_scale = (np.abs(sizes - np.round(sizes)) > 1e-9) | (sizes > np.where(self._is_log, 8.5, 9))
            cost: Array = (np.round(sizes, 6) + _OFF_SCALE * off_scale + 0.01 * (points < 0)).sum(axis=1)
        return cost

    def _sample(self, points: Array) -> FloatPoints:
        inputs = FloatPoints(self._unknowns, dict(enumerate(points.T)), len(points))
        return FloatPoints(self._unknowns, dict(enumerate(map(inputs.value, self._coordinates.inverse))), len(points))

    def _dependent(self, facts: Sequence[Fact]) -> dict[int, Polynomial]:
        """The inputs that linear equations fix, in terms of the others."""
        count, inverse = self._coordinates.count, dict(enumerate(self._coordinates.inverse))
        linear = (
            equation.substituted(inverse)
            for equation in equations(facts)
            if equation.degree() == 1 and all(k < count or self._unknowns.is_constant(k) for k in equation.unknowns())
        )
        return solved(linear, count)

    def searched(self, facts: Sequence[Fact], *, on_scale: bool = True) -> Array:
        """Points that seem to meet the facts, simplest first, bred from those that come nearest."""
        random, dependent = np.random.default_rng(1), self._dependent(facts)
        points, best, stale = self._pool[0], (np.inf, np.inf), 0
        found: Array = points[:0]
        for _ in range(_GENERATIONS if on_scale else 3 * _GENERATIONS):
            points = np.unique(self._settled(points, dependent), axis=0)
            shortfall, cost = self._sample(points).shortfall([*self._side, *facts]), self._cost(points)
            order = np.lexsort((cost, shortfall))[:_KEPT]
            kept, found = points[order], points[order[shortfall[order] == 0]]
            stale = 0 if (shortfall[order[0]], cost[order[0]]) < best else stale + 1
            best = shortfall[order[0]], cost[order[0]]
            if (len(found) and not on_scale) or stale > _PATIENCE * (1 if len(found) else 2):
                break
            points = np.vstack([kept, self._mutated(np.repeat(kept, _CHILDREN, axis=0), random, on_scale)])
        return found

    def _mutated(self, points: Array, random: np.random.Generator, on_scale: bool) -> Array:
        size, count = points.shape
        if not on_scale:
            steps = random.normal(size=points.shape) * 10 ** random.uniform(-2.5, 0.7, (size, 1))
            return points + steps * (random.random(points.shape) < random.random((size, 1)))
        rows = np.arange(size)
        for chance in (1, 0.6, 0.3):
            columns = random.integers(count, size=size)
            fresh = [
                values[random.integers(np.minimum(random.choice([1, 5, len(values)], size), len(values)))]
                for values in (self._judgments, self._scalars)
            ]
            chosen = np.where(columns < self._domain.judgments, *fresh)
            points[rows, columns] = np.where(random.random(size) < chance, chosen, points[rows, columns])
        return points

    def exact(self, point: Array, facts: Sequence[Fact]) -> Iterator[list[Entry]]:
        """Members of the domain near a point that still seem to meet the facts, with ever longer fractions."""
        if not np.all(np.abs(point) < np.where(self._is_log, _LARGEST_LOG, np.inf)):
            return
        dependent, previous = self._dependent(facts), None
        for denominator in _DENOMINATORS:
            values = [rounded(x, denominator, log) for x, log in zip(point.tolist(), self._is_log, strict=True)]
            free = {k: exact_value(self._unknowns, value) for k, value in enumerate(values)} if dependent else {}
            for number, value in dependent.items():
                values[number] = as_exact(self._unknowns, value.substituted(free)) or Fraction(0)
            if values != previous:
                previous, floats = values, np.array([[*map(forms.to_float, values)]])
                if self._sample(floats).shortfall([*self._side, *facts])[0] == 0:
                    yield self._domain.in_kind(values)

    def member(self, point: Array) -> list[Entry]:
        """The exact values of a point of the pool."""
        return self._domain.in_kind(
            [rounded(x, 10**4, log) for x, log in zip(point.tolist(), self._is_log, strict=True)]
        )


def rounded(x: float, denominator: int, logarithmic: bool) -> logarithms.Exact:
    if not logarithmic:
        return Fraction(x).limit_denominator(denominator)
    size = logarithms.log(Fraction(float(np.exp(abs(x)))).limit_denominator(denominator))
    return size if x > 0 else -size
