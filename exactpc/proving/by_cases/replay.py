"""Check an answer by cases against the function itself, on numbers from each case and each boundary."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

import sympy
from sympy.logic.boolalg import Boolean

from exactpc.arithmetic import forms
from exactpc.arithmetic.symbolic.formula import SignQuestion
from exactpc.errors import ExactPCError, LimitError, UndecidedError, quote
from exactpc.matrix.core import Matrix
from exactpc.proving.by_cases.splitting import Chart, Redraw, Splitter
from exactpc.proving.by_cases.values import Assignment, at, parts_of
from exactpc.proving.exploring.cases import Case
from exactpc.proving.guards.by_value import Judge
from exactpc.proving.trial import Escape

# A function that names one of these works on the formulas, so a matrix of numbers would be another input for it.
ON_FORMULAS = frozenset(
    {"symbols", "free_symbols", "subs", "xreplace", "replace", "atoms", "has", "lambdify", "coeff", "degree", "as_poly"}
    | {"Poly", "diff", "integrate", "limit", "series", "solve", "solveset", "maximum", "minimum", "is_constant"}
)
_NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)
_DIGITS = 30
_LONGEST_VALUE = 200


class _AtPoint(Splitter):
    """Answers for one point. Even on a matrix of numbers it meets formulas, such as a margin or another matrix."""

    def __init__(self, chart: Chart, case: Case, keys: list[Matrix], point: Assignment) -> None:
        super().__init__(chart, Case(case.solver, case.answer), keys)
        self._point = point
        self._truths: dict[Boolean, bool] = {}

    def _answer(self, question: SignQuestion) -> bool:
        sign = self._sign(forms.to_sympy(question.gap))
        return sign > 0 if question.relation == ">" else sign == 0

    def _first_greatest(self, values: object) -> None:
        return None

    def _sign(self, difference: sympy.Expr, ordered: bool = True) -> int:
        sign = Judge().compare(at(difference, self._point), 0, ordered=ordered)
        return self._case.escape("it cannot be evaluated") if sign is None else sign

    def truth(self, statement: Boolean) -> bool:
        if statement not in self._truths:  # the conditions of many cases share few comparisons
            self._truths[statement] = super().truth(statement)
        return self._truths[statement]


class Replay:
    """`pieces` are the answer. `is_wanted` tells the values that it lists, and `keys` is as for a `Splitter`."""

    def __init__(
        self,
        chart: Chart,
        pieces: Sequence[tuple[Boolean, object]],
        is_wanted: Callable[[object], bool],
        keys: list[Matrix],
    ) -> None:
        self._chart, self._pieces, self._is_wanted, self._keys = chart, pieces, is_wanted, keys

    def check(self, run: Callable[[Splitter, Assignment], object], points: Iterable[tuple[Case, Assignment]]) -> None:
        """Raise UndecidedError if the function disagrees. A point at which numbers cannot be run is passed over."""
        for case, point in points:
            judge = _AtPoint(self._chart, case, self._keys, point)
            try:
                promised = [value for condition, value in self._pieces if judge.truth(condition)]
                found = run(judge, point)
            except (Escape, Redraw, LimitError, UndecidedError):
                continue
            except Exception as error:
                # Many arguments of the package take no irrational number, though they take a formula.
                if isinstance(error, ExactPCError) and not all(value.is_Rational for value in point.values()):
                    continue
                raise _disagreement(point, f"raises {type(error).__name__}") from error
            if len(promised) != self._is_wanted(found) or not all(_agree(x, found, point) for x in promised):
                raise _disagreement(point, f"gives {quote(found, _LONGEST_VALUE)}")


def _disagreement(point: Assignment, outcome: str) -> UndecidedError:
    place = ", ".join(f"{symbol.name} = {quote(value)}" for symbol, value in point.items())
    return UndecidedError(
        f"The answer cannot be given by cases: at {place} the function {outcome}, which it does not with symbols. "
        "It may test the form of a formula, as is_zero and str do, or remember an earlier call."
    )


def _agree(first: object, second: object, point: Assignment) -> bool:
    """Tell whether two values are the same at a point. Of an opaque object, only its type counts."""
    if isinstance(first, Matrix) and isinstance(second, Matrix):
        alike = (first.kind, first.labels) == (second.kind, second.labels)
        return alike and _agree(first.to_additive().to_list(), second.to_additive().to_list(), point)
    if _is_number(first) and _is_number(second):
        return _are_close(*(at(sympy.sympify(x, strict=True), point) for x in (first, second)))
    mine, theirs = parts_of(first), parts_of(second)
    if mine is not None and theirs is not None:
        return len(mine) == len(theirs) and all(_agree(x, y, point) for x, y in zip(mine, theirs, strict=True))
    if isinstance(first, bool | str | set | frozenset):
        return bool(first == second)
    return isinstance(first, type(second)) or isinstance(second, type(first))


def _is_number(value: object) -> bool:
    return isinstance(value, sympy.Expr | int | float | Fraction) and not isinstance(value, bool)


def _are_close(first: sympy.Expr, second: sympy.Expr) -> bool:
    if first == second or first.free_symbols or second.free_symbols:
        return True
    if first.has(*_NOT_FINITE) or second.has(*_NOT_FINITE):
        return bool(first.has(*_NOT_FINITE) and second.has(*_NOT_FINITE))
    tolerance = 1e-9 if first.has(sympy.Float) or second.has(sympy.Float) else 1e-12
    x, y = first.evalf(_DIGITS), second.evalf(_DIGITS)
    return math.isclose(float(abs(x - y) / (1 + abs(x))), 0, abs_tol=tolerance)
