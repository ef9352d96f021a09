"""Evaluate a statement in floats on a batch of matrices, with bounds on all rounding.

A term's value is an array with one axis for each of its free positions, in the order of their names, and a last axis
that counts the members of the batch. A truth is held as a margin, which is positive where it is true: x > y has the
margin x - y, "and" takes the least margin and "or" the largest. So a search can tell how near a claim is to failing.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactpc.measures.spectra import perron
from exactpc.measures.spectra.perron import Array
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import NOT_RECIPROCAL, Statement
from exactpc.proving.statements.terms import (
    ONE,
    RELATIONS,
    At,
    Binder,
    Const,
    Eigenvalue,
    Eigenvector,
    Element,
    Expr,
    MatrixOf,
    MatrixVar,
    Op,
    Position,
    ScalarVar,
    Truth,
)

Mask: TypeAlias = NDArray[np.bool_]

# Four units in the last place, which also covers NumPy's exp and log, and a step past all underflow.
_ROUNDING, _TINY = 2.0**-50, 1e-300
_CELLS_IN_A_BATCH = 200_000
# With logarithms below this, a few steps of iteration stay in the range of floats.
_MODERATE = 30
_REDUCTIONS: dict[str, tuple[np.ufunc, float]] = {
    "total": (np.add, 0),
    "count": (np.add, 0),
    "product": (np.multiply, 1),
    "largest": (np.maximum, -np.inf),
    "some": (np.maximum, -np.inf),
    "least": (np.minimum, np.inf),
    "every": (np.minimum, np.inf),
}


class Span(NamedTuple):
    """low <= the true value <= high. Both are nan where a number may have no value, or is too large for floats."""

    low: Array
    high: Array

    def each(self, change: Callable[[Array], Array]) -> "Span":
        return Span(change(self.low), change(self.high))

    def negated(self) -> "Span":
        return Span(-self.high, -self.low)


class Outcomes(NamedTuple):
    """The margins of a statement's parts. `defined` marks where the claim's Python surely has a value."""

    assumption: Span
    conclusion: Span
    defined: Mask

    @property
    def excluded(self) -> Mask:
        return self.defined & (self.assumption.high < 0)

    @property
    def holds(self) -> Mask:
        return self.defined & (self.assumption.low > 0) & (self.conclusion.low > 0)

    @property
    def fails(self) -> Mask:
        return self.defined & (self.assumption.low > 0) & (self.conclusion.high < 0)

    @property
    def are_open(self) -> Mask:
        return ~(self.excluded | self.holds | self.fails)

    @property
    def may_fail(self) -> Mask:
        """Where it fails, and the close calls that only exact arithmetic can settle."""
        return (self.assumption.high >= 0) & (self.conclusion.low <= 0)


class Evaluator:
    """A statement at one size. It must have no opaque part.

    `cells` is the size of the largest array for one member, and `batch` a number of members that suits the cache.
    """

    def __init__(self, statement: Statement, n: int) -> None:
        self.statement, self.n = statement.at_size(n), n
        terms = list(building.subterms(*self.statement.terms))
        self.cells: int = n ** max(2, *(len(term.free) + len(term.bound) for term in terms))
        self.work: int = sum(n ** len(term.free) + 10 * n * n * isinstance(term, Eigenvalue) for term in terms) + n * n
        self.terms = len(terms)
        self.batch = max(1, _CELLS_IN_A_BATCH // self.cells)

    def values(
        self, matrices: Sequence[Array], scalars: Sequence[Array] = (), *, rough: bool = False
    ) -> Callable[[Expr], Span]:
        """The function that gives the value of any term without free positions, or its margin.

        `matrices` are in additive form with shape (n, n, count), and `scalars` have shape (count,). Each number may be
        off by a few units in its last place, or in that of 1. `rough` is faster, with wide bounds on eigenvalues.
        """
        variables = (*self.statement.matrices, *self.statement.scalars)
        batch = _Batch(self.n, dict(zip(variables, (*matrices, *scalars), strict=True)), rough)

        def value(term: Expr) -> Span:
            with np.errstate(all="ignore"):
                return batch.value(term).each(lambda x: np.broadcast_to(x, matrices[0].shape[-1:]))

        return value

    def __call__(self, matrices: Sequence[Array], scalars: Sequence[Array] = (), *, rough: bool = False) -> Outcomes:
        return self.outcomes(self.values(matrices, scalars, rough=rough))

    def outcomes(self, margin: Callable[[Expr], Span]) -> Outcomes:
        statement = self.statement
        defined = np.ones(margin(statement.assumption).low.shape, bool)
        for condition, problem in statement.requirements:
            # Floats cannot confirm an equation.
            defined &= margin(condition).high >= 0 if problem == NOT_RECIPROCAL else margin(condition).low > 0
        return Outcomes(margin(statement.assumption), margin(statement.conclusion), defined)


def _rounded(span: Span, steps: int = 1) -> Span:
    low, high = span
    return Span(low - (steps * _ROUNDING * abs(low) + _TINY), high + (steps * _ROUNDING * abs(high) + _TINY))


def _exactly(values: Array) -> Span:
    return Span(values, values)


def _plus(x: Span, y: Span) -> Span:
    return _rounded(Span(x.low + y.low, x.high + y.high))


def _times(x: Span, y: Span) -> Span:
    if x.low.min() > 0 and y.low.min() > 0:
        return _rounded(Span(x.low * y.low, x.high * y.high))
    corners = [first * second for first in x for second in y]
    return _rounded(Span(reduce(np.minimum, corners), reduce(np.maximum, corners)))


def _inverse(x: Span) -> Span:
    return _rounded(Span(x.high, x.low).each(lambda end: np.where((x.low > 0) | (x.high < 0), 1 / end, np.nan)))


def _absolute(x: Span) -> Span:
    return Span(np.maximum(np.maximum(x.low, -x.high), 0), np.maximum(-x.low, x.high))


def _exp(x: Span) -> Span:
    return _rounded(x.each(np.exp))


def _log(x: Span) -> Span:
    return _rounded(x.each(lambda end: np.where(x.low > 0, np.log(end), np.nan)))


def _power(x: Span, exponent: Expr, y: Span) -> Span:
    if not isinstance(exponent, Const) or (exponent.value < 0 and exponent.value.denominator > 1):
        return _exp(_times(_log(x), y))
    if exponent.value.denominator > 1:  # the base may be zero
        root = _exp(_times(_log(x.each(lambda end: np.maximum(end, _TINY))), y))
        return Span(np.where(x.low <= _TINY, 0, root.low), root.high)
    size = abs(exponent.value)
    whole = _rounded((x if size % 2 else _absolute(x)).each(lambda end: end ** y.high.dtype.type(size)))
    return whole if exponent.value > 0 else _inverse(whole)


def _extreme(pick: np.ufunc, spans: Sequence[Span]) -> Span:
    return Span(reduce(pick, (span.low for span in spans)), reduce(pick, (span.high for span in spans)))


def _margin(relation: str, x: Span, y: Span, is_relative: bool) -> Span:
    gap = Span(x.low - y.high, x.high - y.low)  # a difference of floats has the right sign
    if is_relative:
        size = abs(x.high) + abs(y.high) + _TINY
        gap = gap.each(lambda end: end / size)
    is_lost = np.isnan(gap.low + gap.high)
    gap = Span(np.where(is_lost, -np.inf, gap.low), np.where(is_lost, np.inf, gap.high))
    gap = _absolute(gap) if relation in ("==", "!=") else gap
    return gap if relation in (">", ">=", "!=") else gap.negated()


def _choice(condition: Span, then: Span, otherwise: Span) -> Span:
    either = Span(np.minimum(then.low, otherwise.low), np.maximum(then.high, otherwise.high))
    ends = zip(then, otherwise, either, strict=True)
    return Span(*(np.where(condition.low > 0, x, np.where(condition.high < 0, y, z)) for x, y, z in ends))


def _applied(term: Op, parts: list[Span]) -> Span:
    operator, first, last = term.operator, parts[0], parts[-1]
    if term.operands[0].sort == "position":
        return _exactly(np.where(building.HOLDS[operator](first.low, last.low), np.inf, -np.inf))  # type: ignore[arg-type]
    if operator in RELATIONS and all(map(_is_whole, term.operands)):
        # Whole numbers that differ do so by 1, so a tie between them is no close call.
        half = 0.5 if operator in ("<=", "==", ">=") else -0.5
        return _margin(operator, first, last, False).each(lambda end: np.where(abs(end) < 0.5, half, end))
    if operator in RELATIONS:
        # Otherwise a search would bring two ratios together by making both small.
        return _margin(operator, first, last, all(map(_is_ratio, term.operands)))
    match operator:
        case "+" | "*":
            return reduce(_plus if operator == "+" else _times, parts)
        case "/":
            return _times(first, _inverse(last))
        case "**":
            return _power(first, term.operands[1], last)
        case "max" | "or" | "min" | "and":
            return _extreme(np.maximum if operator in ("max", "or") else np.minimum, parts)
        case "iff":
            return _either_way(first, last, last.negated())
        case "if":
            return _either_way(*parts) if term.sort == "truth" else _choice(*parts)
    return {"exp": _exp, "log": _log, "abs": _absolute, "not": Span.negated}[operator](first)


def _is_ratio(term: Expr) -> bool:
    if isinstance(term, Op) and term.operator in ("*", "/", "**"):
        return any(map(_is_ratio, term.operands)) or term.operands[0] is ONE
    return isinstance(term, Eigenvector) or (isinstance(term, Op) and term.operator == "exp")


@lru_cache(maxsize=1024)  # terms share their parts
def _is_whole(term: Expr) -> bool:
    if isinstance(term, Op) and term.operator in ("+", "*", "abs", "max", "min", "if"):
        return all(_is_whole(operand) for operand in term.operands if operand.sort == "real")
    if isinstance(term, Binder):
        return term.aggregate == "count" or _is_whole(term.body)
    return isinstance(term, Const) and term.value.denominator == 1


def _either_way(condition: Span, then: Span, otherwise: Span) -> Span:
    branches = ([condition, then], [condition.negated(), otherwise], [then, otherwise])
    return _extreme(np.maximum, [_extreme(np.minimum, branch) for branch in branches])


def _axes(term: Expr) -> list[Position]:
    return sorted(term.free, key=lambda position: position.name)


class _Batch:
    """The values of terms on one batch. A matrix has two more axes, before the last."""

    def __init__(self, n: int, given: dict[Expr, Array], rough: bool) -> None:
        self._n, self._given, self._rough = n, given, rough
        self._known: dict[Expr, Span] = {}
        self._eigenpairs: dict[Expr, tuple[Span, Span]] = {}

    def value(self, term: Expr) -> Span:
        if term not in self._known:
            self._known[term] = self._computed(term)
        return self._known[term]

    def _along(self, term: Expr, axes: Sequence[Position]) -> Span:
        """The value with these axes, which include its own."""
        span, own = self.value(term), _axes(term)
        if own == list(axes):
            return span
        order = [own.index(position) for position in axes if position in own]
        places = tuple(slice(None) if position in own else None for position in axes)
        return span.each(lambda x: x.transpose(*order, *range(len(own), x.ndim))[places])

    def _computed(self, term: Expr) -> Span:
        axes = _axes(term)
        match term:
            case MatrixVar() | ScalarVar():
                return _rounded(Span(self._given[term] - _ROUNDING, self._given[term] + _ROUNDING))
            case Const(value):
                near = _exactly(np.array([float(value) if abs(value) < 1 / _TINY else np.nan]))
                return near if float(near.low[0]) == value else _rounded(near)
            case Truth(value):
                return _exactly(np.array([np.inf if value else -np.inf]))
            case At(index):
                return _exactly(np.array([float(index)]))
            case Position():
                return _exactly(np.arange(float(self._n))[:, None])
            case Op(_, operands):
                return _applied(term, [self._along(operand, axes) for operand in operands])
            case Binder():
                return self._aggregated(term)
            case MatrixOf():
                return self._spread(term)
            case Element(matrix, row, column):
                return self._picked(self.value(matrix), [*_axes(matrix), row, column], axes)
            case Eigenvalue(MatrixVar() as matrix) if self._rough and self._given[matrix].max() < _MODERATE:
                return _rough_eigenvalue(self._given[matrix])
            case Eigenvalue(matrix):
                return self._eigenpair(matrix)[0]
            case Eigenvector(matrix, position):
                return self._picked(self._eigenpair(matrix)[1], [*_axes(matrix), position], axes)
        raise AssertionError(term)

    def _picked(self, span: Span, positions: Sequence[Expr], axes: Sequence[Position]) -> Span:
        # A position that the matrix lacks is in a branch that is not taken, or a requirement fails.
        places = tuple(self._along(p, axes).low[..., 0].astype(int).clip(0, self._n - 1) for p in positions)
        return span.each(lambda x: np.broadcast_to(x, (self._n,) * len(places) + x.shape[-1:])[places])

    def _spread(self, term: Binder | MatrixOf) -> Span:
        """The body, with a full axis for each free position and then for each bound one."""
        axes = [*_axes(term), *term.bound]
        return self._along(term.parts[0], axes).each(
            lambda x: np.broadcast_to(x, (*[self._n] * len(axes), x.shape[-1]))
        )

    def _aggregated(self, term: Binder) -> Span:
        count, body = len(term.positions), self._spread(term)
        places = np.indices([self._n] * count).reshape(count, -1)
        if term.increasing:
            places = places[:, (np.diff(places, axis=0) > 0).all(axis=0)]
        body = body.each(lambda x: x[(..., *places, slice(None))])
        if term.aggregate == "count":
            body = Span((body.low > 0).astype(float), (body.high >= 0).astype(float))
        combine, neutral = _REDUCTIONS[term.aggregate]
        steps = places.shape[1]
        if term.aggregate == "product" and not (body.low > 0).all():
            return reduce(_times, (Span(body.low[..., k, :], body.high[..., k, :]) for k in range(steps)))
        if term.aggregate in ("total", "product"):
            body = _rounded(body, steps if term.aggregate == "total" else 1)
        found = body.each(lambda x: combine.reduce(x, axis=-2, initial=neutral))
        # A product that has left the range of floats on its way is lost.
        if term.aggregate == "product":
            is_safe = np.maximum(-np.log(body.low), np.log(body.high)).sum(axis=-2) < -np.log(_TINY)
            return found.each(lambda x: np.where(is_safe, x, np.nan))
        return found

    def _eigenpair(self, matrix: Expr) -> tuple[Span, Span]:
        if matrix not in self._eigenpairs:
            low, high = self.value(matrix).each(lambda x: np.moveaxis(x, -1, -3))
            stack = Span(low, high).each(lambda x: x.reshape(-1, self._n, self._n))
            value, vector = _perron(stack)
            self._eigenpairs[matrix] = (
                value.each(lambda x: x.reshape(low.shape[:-2])),
                vector.each(lambda x: np.moveaxis(x.reshape(low.shape[:-1]), -1, -2)),
            )
        return self._eigenpairs[matrix]


def _rough_eigenvalue(logs: Array) -> Span:
    """Bounds from a few steps of iteration. An eigenvalue is off by no larger a factor than the entries are."""
    (i, j), ratios = np.triu_indices(len(logs), 1), np.ones(logs.shape)
    upper = np.exp(logs[i, j])
    ratios[i, j], ratios[j, i] = upper, 1 / upper
    found = perron.solve(ratios.transpose(2, 0, 1), agreement=1, squaring=False)
    return _rounded(Span(found.low, found.high), 2 * _MODERATE)


def _perron(logs: Span) -> tuple[Span, Span]:
    """The eigenvalues and eigenvectors of a stack in additive form.

    By Birkhoff's theorem, a matrix with logarithms within r shrinks Hilbert's distance between vectors by tanh(r). So
    a vector is no farther from the eigenvector than (1 + exp(2r)) / 2 times its distance from its own image.
    """
    middle = (logs.low + logs.high) / 2
    means = middle.mean(axis=2)
    residuals = middle - means[:, :, None] + means[:, None, :]
    reach = abs(residuals).max(axis=(1, 2))
    error = (logs.high - logs.low).max(axis=(1, 2)) + 4 * _ROUNDING * (1 + reach + abs(means).max(axis=1))
    is_lost = ~(reach + error < -np.log(_TINY) / 4)
    residuals[is_lost], error[is_lost] = 0, np.nan
    found = perron.solve(np.exp(residuals))
    value = _rounded(Span(found.low * np.exp(-error), found.high * np.exp(error)))
    distance = (np.log(value.high / value.low) * (1 + np.exp(2 * (reach + error))) + 4 * error)[:, None]
    vectors = found.vectors * np.exp(means - means.max(axis=1, keepdims=True))
    vectors /= vectors.sum(axis=1, keepdims=True)
    return value, _rounded(Span(vectors * np.exp(-distance), vectors * np.exp(distance)), len(means.T))
