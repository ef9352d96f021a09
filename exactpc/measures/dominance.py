"""Pareto efficiency of weights, in additive form and in any arithmetic.

There is an arc from i to j when w_i - w_j >= a_ij. Weights are efficient exactly when every alternative can be
reached from every other. Otherwise some group has no arc coming in: it is overrated against everyone else.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar

from exactpc.arithmetic import forms, intake, logarithms
from exactpc.arithmetic.algebra import BadNumberError, NoExactFormError
from exactpc.arithmetic.base import Number, ProofArithmetic, Result, Scalar
from exactpc.arithmetic.floating import FloatArithmetic
from exactpc.arithmetic.real.signs import apparent_sign, known_sign
from exactpc.arithmetic.real.value import Value
from exactpc.errors import ArgumentError, LimitError, quote
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import export, in_kind, table_of, with_table
from exactpc.measures.spectra import numeric
from exactpc.measures.spectra.exact import exact_eigenpair
from exactpc.measures.spectra.in_integers import TranscendentalError, spectrum_of
from exactpc.support.connectivity import reached

if TYPE_CHECKING:
    from sympy import Expr

Pair = tuple[int, int]
Level = TypeVar("Level", Scalar, "_Logarithm")


def overrated_group(n: int, signs: dict[Pair, int]) -> list[int]:
    """A group with no arc coming in, or none. `signs` has the sign of w_i - w_j - a_ij for each known pair."""
    forward: list[list[int]] = [[] for _ in range(n)]
    backward: list[list[int]] = [[] for _ in range(n)]
    for (i, j), sign in signs.items():
        for tail, head in [(i, j)] * (sign >= 0) + [(j, i)] * (sign <= 0):
            forward[tail].append(head)
            backward[head].append(tail)
    ancestors = reached([0], backward.__getitem__)
    return sorted(ancestors if len(ancestors) < n else set(range(n)) - reached([0], forward.__getitem__))


@dataclass(frozen=True)
class Fit(Generic[Level]):
    """Weights beside the judgments of the known `pairs`. Both need only +, - and `exceeds`."""

    weights: Sequence[Level]
    pairs: Sequence[Pair]
    entry: Callable[[int, int], Level]
    exceeds: Callable[[Level, Level], bool]

    def _sign(self, x: Level, y: Level) -> int:
        return 1 if self.exceeds(x, y) else -int(self.exceeds(y, x))

    def signs(self) -> dict[Pair, int]:
        return {(i, j): self._sign(self.weights[i], self.weights[j] + self.entry(i, j)) for i, j in self.pairs}

    def improved(self) -> list[Level]:
        """Move an overrated group towards the rest until one judgment is met exactly, for as long as there is one.

        No arc is lost and two parts of the graph merge each time, so this takes fewer than n rounds.
        """
        weights, signs, n = list(self.weights), self.signs(), len(self.weights)
        while group := set(overrated_group(n, signs)):
            across = {(i, j): (i, j) if i in group else (j, i) for i, j in signs if (i in group) != (j in group)}
            gaps = [(weights[i] - weights[j] - self.entry(i, j), pair) for pair, (i, j) in across.items()]
            least = gaps[0][0]
            met: list[Pair] = [gaps[0][1]]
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


# Far more than the error of an eigenvector to 17 digits and of a few operations on floats.
_DOUBT = 1e-12


class TestedWeights(Protocol):
    """Weights whose efficiency is in question."""

    def overrated(self) -> list[int]: ...

    def exported(self, improved: bool) -> Sequence[Number]:
        """The weights as users get them, as they are or improved."""

    def shown(self, improved: bool) -> Sequence[Result]:
        """The same for a report, where they may be rounded."""


@dataclass(frozen=True)
class InArithmetic:
    """Weights whose additive forms, the `levels`, are scalars of the matrix's own arithmetic."""

    matrix: Matrix
    levels: Sequence[Scalar]

    def _fit(self) -> Fit[Scalar]:
        table = table_of(self.matrix)
        arithmetic = table.arithmetic
        if isinstance(arithmetic, FloatArithmetic):  # the weights have rounding errors of their own
            arithmetic = FloatArithmetic(max(arithmetic.scale, *(abs(forms.to_float(x)) for x in self.levels)))
        return Fit(self.levels, list(table.pairs()), table.entry, arithmetic.exceeds)

    def overrated(self) -> list[int]:
        return overrated_group(self.matrix.n, self._fit().signs())

    def shown(self, improved: bool) -> Sequence[Result]:
        return [in_kind(self.matrix, level) for level in (self._fit().improved() if improved else self.levels)]

    def exported(self, improved: bool) -> Sequence[Number]:
        return [export(self.matrix, value) for value in self.shown(improved)]


@dataclass(frozen=True)
class _Logarithm:
    """The logarithm of a positive SymPy number, which is compared by its exact `value`."""

    of: Expr
    value: Value

    @classmethod
    def of_number(cls, number: Expr) -> _Logarithm:
        return cls(number, _value_of(number))

    def __add__(self, other: _Logarithm) -> _Logarithm:
        return _Logarithm(self.of * other.of, self.value * other.value)

    def __sub__(self, other: _Logarithm) -> _Logarithm:
        return _Logarithm(self.of / other.of, self.value / other.value)

    def exceeds(self, other: _Logarithm) -> bool:
        x, y = forms.rough_float(self.value), forms.rough_float(other.value)
        if 1e-300 < min(x, y) < max(x, y) * (1 - 1e-9) < 1e300:  # it spares subtracting long fractions
            return x > y
        return (apparent_sign(self.value - other.value) or _sign(self.of - other.of)) > 0


def _value_of(number: Expr) -> Value:
    from exactpc.arithmetic.sympy_numbers import UnsupportedError, value_of

    try:
        return value_of(number)
    except (UnsupportedError, ZeroDivisionError):
        raise ArgumentError(
            "Exact weights must be real, and made of rationals, roots, exp and log. Give others as decimals."
        ) from None


def _sign(number: Expr) -> int:
    found = known_sign(_value_of(number))
    if found is None:
        raise LimitError("Whether these weights meet a judgment exactly could not be decided. Write them more simply.")
    return found


@dataclass(frozen=True)
class ByValue:
    """Weights that are SymPy numbers of any other form, such as sums of radicals."""

    matrix: Matrix
    values: Sequence[Expr]

    @classmethod
    def of_ratios(cls, M: Matrix, ratios: Sequence[Expr]) -> ByValue:
        import sympy

        return cls(M, [sympy.log(x, evaluate=False) for x in ratios] if M.kind == "additive" else ratios)

    def _fit(self) -> Fit[_Logarithm]:
        import sympy

        ratios = self.matrix.to_multiplicative()
        levels = [_Logarithm.of_number(sympy.exp(x) if self.matrix.kind == "additive" else x) for x in self.values]
        pairs = list(table_of(ratios).pairs())
        return Fit(levels, pairs, lambda i, j: _Logarithm.of_number(ratios[i, j]), _Logarithm.exceeds)

    def overrated(self) -> list[int]:
        return overrated_group(self.matrix.n, self._fit().signs())

    def exported(self, improved: bool) -> Sequence[Number]:
        import sympy

        if not improved:
            return self.values
        return [sympy.log(x.of) if self.matrix.kind == "additive" else x.of for x in self._fit().improved()]

    def shown(self, improved: bool) -> Sequence[Result]:
        return list(map(float, self.exported(improved)))


@dataclass(frozen=True)
class ExactEigenvector:
    """The eigenvector of an exact matrix, scaled to sum to 1. Algebra is used only where the verdict needs it."""

    matrix: Matrix

    def overrated(self) -> list[int]:
        table = table_of(self.matrix)
        entries = table.unshifted()  # a shift changes no misfit
        logs = numeric.precise(with_table(self.matrix, entries), numeric.FLOAT_DIGITS).logs
        levels, (floats, error) = [logarithms.estimate(log) for log in logs], entries.estimated()
        rows, error = floats.tolist(), error + 2 * max(doubt for _, doubt in levels)
        clear: dict[Pair, int] = {}
        doubtful = []
        for i, j in table.pairs():
            gap = levels[i][0] - levels[j][0] - rows[i][j]
            if abs(gap) <= _DOUBT + error:  # large weights may have drowned it
                gap = -forms.to_float(entries.entry(i, j) - (logs[i] - logs[j]))
            if abs(gap) > _DOUBT:
                clear[i, j] = 1 if gap > 0 else -1
            else:
                doubtful.append((i, j))
        # More arcs can only connect the graph better.
        if not overrated_group(table.n, clear):
            return []
        if group := overrated_group(table.n, clear | dict.fromkeys(doubtful, 0)):
            return group
        try:
            spectrum = spectrum_of(table)
        except (LimitError, TranscendentalError) as error:
            raise LimitError(f"Efficiency here depends on exact equalities in the eigenvector. {error}") from None
        return overrated_group(
            table.n, clear | {pair: spectrum.compare(*pair, forms.as_exact(table.entry(*pair))) for pair in doubtful}
        )

    def exported(self, improved: bool) -> Sequence[Number]:
        try:
            vector = exact_eigenpair(self.matrix).vector
        except (LimitError, TranscendentalError):
            return self.shown(improved)
        return ByValue.of_ratios(self.matrix, vector).exported(improved)

    @cached_property
    def _rounded(self) -> InArithmetic:
        return eigenvector_in_floats(self.matrix)

    def shown(self, improved: bool) -> Sequence[Result]:
        return self._rounded.shown(improved)


def eigenvector_in_floats(M: Matrix) -> InArithmetic:
    from exactpc.arithmetic.float_table import as_floats

    vector = numeric.eigenvector(M)
    if min(vector) < 1e-300:
        raise LimitError("The eigenvector is outside the range of floats. Use smaller entries.")
    return InArithmetic(with_table(M, as_floats(table_of(M))), list(map(math.log, vector)))


def given_weights(M: Matrix, values: Sequence[object]) -> TestedWeights:
    """In M's own kind. A float is taken as the simple number that it stands for, or else as it prints."""
    arithmetic = table_of(M).arithmetic
    if not isinstance(arithmetic, ProofArithmetic):
        arithmetic.require_numbers("the efficiency of given weights")
    levels = levels_of(M, values)
    found = [level for level in levels if level is not None]
    if len(found) == len(levels):
        return InArithmetic(M, found)
    arithmetic.require_numbers("the efficiency of such weights")
    numbers = [x if level is None else export(M, in_kind(M, level)) for x, level in zip(values, levels, strict=True)]
    return ByValue(M, numbers)


def levels_of(M: Matrix, values: Sequence[object]) -> list[Scalar | None]:
    return [_level(M, label, value) for label, value in zip(M.labels, values, strict=True)]


def _level(M: Matrix, label: str, value: Number) -> Scalar | None:
    """None for an exact number that has no additive form in M's arithmetic."""
    arithmetic = table_of(M).arithmetic
    if isinstance(arithmetic, ProofArithmetic) and arithmetic.is_unknown(value):
        if M.kind == "multiplicative" and not arithmetic.exceeds(value, arithmetic.zero):
            raise ArgumentError(f"The weight of {quote(label)} is not positive.")
        return value if M.kind == "additive" else arithmetic.log(value)
    is_expression = M.arithmetic != "float" and intake.is_irrational(value) and getattr(value, "is_number", False)
    try:
        if is_expression and M.kind == "multiplicative" and _sign(value) <= 0:
            raise intake.NotPositiveError
        number = intake.read_number(value)
        if is_expression and isinstance(number, float):
            return None
        return arithmetic.from_exact(intake.additive_form(intake.forced_exact(number), M.kind))
    except BadNumberError as problem:
        is_long = (
            (M.arithmetic, M.kind) == ("exact", "multiplicative") and getattr(value, "is_Rational", False) and value > 0
        )
        if is_long or (is_expression and isinstance(problem, NoExactFormError)):
            return None
        raise ArgumentError(f"The weight of {quote(label)}, {quote(value)}, {problem}.") from None
