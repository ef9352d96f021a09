"""Make a claim's comparisons of SymPy numbers go by value.

SymPy's == compares how two numbers are written, and its < works from a few digits. It has no hook for either, so
its operators are wrapped while a proof or a search runs. They change only for the claim, and only in its thread.
"""

import dis
import math
import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from numbers import Rational
from types import FrameType
from typing import TypeAlias

import sympy
from sympy.core.sympify import converter
from sympy.logic.boolalg import Boolean, BooleanFunction
from sympy.matrices.repmatrix import RepMatrix

from exactpc import limits
from exactpc.arithmetic.intake import meant_by
from exactpc.arithmetic.sympy_numbers import UnsupportedError, sign_of
from exactpc.errors import LimitError
from exactpc.proving.guards.frames import role_of, works_for_claim
from exactpc.proving.guards.patches import Patch, Patches
from exactpc.proving.guards.sympy_functions import constructors

_Comparison: TypeAlias = Callable[[sympy.Basic, object], bool | Boolean]

_NUMBERS = (sympy.Expr, sympy.Number, sympy.Rational, sympy.Integer, sympy.Float, sympy.NumberSymbol)
_COLLECTIONS = (sympy.Basic, sympy.Tuple, sympy.Poly, sympy.PurePoly, RepMatrix)
_ORDERINGS = {"__lt__": operator.lt, "__le__": operator.le, "__gt__": operator.gt, "__ge__": operator.ge}
_OPERATOR_MODULES = {"sympy.core.decorators", "sympy.core.sympify", "sympy.core.numbers", __name__}
_MOST_BITS = limits.MAX_POWER_DIGITS * 10 // 3
_MOST_FACTORED_BITS = 2_000
_TOO_LONG = f"A number in a claim has more than {limits.MAX_POWER_DIGITS:,} digits."
_NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)


class Judge:
    """Settles the comparisons of one run. A method returns None to leave one to SymPy, as for floats."""

    def __init__(self) -> None:
        self.ranges: dict[sympy.Symbol, tuple[sympy.Expr, sympy.Expr]] = {}
        self.doubt: str | None = None

    def from_float(self, value: float) -> sympy.Expr:
        return sympy.Float(value)

    def cannot_tell(self, difference: sympy.Basic) -> None:
        """Called where the sign of a difference is needed, and cannot be established."""

    def truth(self, statement: Boolean) -> bool | None:
        """Of a comparison that SymPy left unevaluated."""
        return None

    def hashes(self, number: sympy.Expr) -> None:
        """Called where an expression is put in a set, or used as a key."""

    def operand(self, value: object) -> sympy.Expr | None:
        if isinstance(value, sympy.Expr):
            return value
        if isinstance(value, float):
            return self.from_float(value)
        if isinstance(value, Rational) and not isinstance(value, bool):
            return sympy.Rational(int(value.numerator), int(value.denominator))
        return None

    def compare(self, first: object, second: object, *, ordered: bool = True) -> int | None:
        """The sign of first - second. If not `ordered`, only whether it is zero."""
        x, y = self.operand(first), self.operand(second)
        if x is None or y is None or x.has(*_NOT_FINITE) or y.has(*_NOT_FINITE):
            return None
        if x.has(sympy.Float) or y.has(sympy.Float):
            self.cannot_tell(sympy.Tuple(x, y))
            return None
        difference = x - y
        if symbols := difference.free_symbols - self.ranges.keys():
            return None if ordered else self._compare_formulas(difference, symbols)
        try:
            found = sign_of(difference, self.ranges)
        except UnsupportedError:
            found = _sign_by_sympy(difference, ordered)
        if found is None:
            self.cannot_tell(difference)
        return found

    def _compare_formulas(self, difference: sympy.Basic, symbols: set[sympy.Symbol]) -> int | None:
        polynomial = difference.as_numer_denom()[0].as_poly(*symbols, domain="EX")
        if polynomial is None:
            self.cannot_tell(difference)
            return None
        return int(any(self.compare(c, 0, ordered=False) != 0 for c in polynomial.coeffs()))

    def equal(self, first: sympy.Basic, second: sympy.Basic) -> bool | None:
        """For two things that SymPy finds different."""
        if isinstance(first, sympy.Poly):
            return self.equal(first.as_expr(), second.as_expr()) if _same_gens(first, second) else None
        if isinstance(first, RepMatrix | sympy.Tuple):
            if not isinstance(second, RepMatrix | sympy.Tuple) or _shape(first) != _shape(second):
                return None
            return all(x == y or self.equal(x, y) for x, y in zip(first, second, strict=True))
        if isinstance(first, sympy.Expr) and first.is_commutative:
            return None if (found := self.compare(first, second, ordered=False)) is None else found == 0
        if isinstance(second, sympy.Basic) and any(x.atoms(sympy.Pow, sympy.Function) for x in (first, second)):
            self.cannot_tell(sympy.Tuple(first, second))
        return None


class DecimalJudge(Judge):
    """Takes a float as the number that it stands for, like a statement, and notes what it cannot compare."""

    def from_float(self, value: float) -> sympy.Expr:
        return sympy.Rational(meant_by(float(value))) if math.isfinite(value) else sympy.Float(value)

    def cannot_tell(self, difference: sympy.Basic) -> None:
        if not difference.has(sympy.Float):
            self.doubt = "compares numbers that exact arithmetic cannot tell apart"


def _same_gens(first: sympy.Basic, second: sympy.Basic) -> bool:
    return isinstance(second, sympy.Poly) and first.gens == second.gens


def _shape(collection: RepMatrix | sympy.Tuple) -> object:
    return collection.shape if isinstance(collection, RepMatrix) else len(collection)


def _sign_by_sympy(difference: sympy.Basic, ordered: bool) -> int | None:
    """For other functions and complex numbers, SymPy's own error tracking can show that a number is not zero."""
    try:
        near = difference.evalf(30, strict=True)
    except ArithmeticError:
        return None
    if near.is_Float and near:
        return 1 if near > 0 else -1
    return 1 if not ordered and near.is_number and near else None


JUDGE: ContextVar[Judge | None] = ContextVar("judge of comparisons", default=None)


def _judge_for(caller: FrameType) -> Judge | None:
    if (judge := JUDGE.get()) is None or (role := role_of(caller.f_globals)) == "sympy":
        return None
    if role == "package" and caller.f_code.co_name == "__eq__":  # of a result that holds SymPy numbers
        return judge if works_for_claim(caller.f_back) else None
    return judge if works_for_claim(caller) else None


def _are_rational(first: object, second: object) -> bool:
    return isinstance(first, sympy.Rational) and isinstance(second, sympy.Rational | int | Fraction)


def _equality(original: _Comparison, wanted: bool) -> _Comparison:
    def compare(self: sympy.Basic, other: object) -> bool | Boolean:
        answer = original(self, other)
        if answer is wanted and not isinstance(other, float):
            return answer
        if (judge := _judge_for(sys._getframe(1))) is None or _are_rational(self, other):
            return answer
        equal = judge.equal(self, other)
        return answer if equal is None else equal is wanted

    return compare


def _ordering(original: _Comparison, holds: Callable[[int, int], bool]) -> _Comparison:
    def compare(self: sympy.Basic, other: object) -> bool | Boolean:
        judge = _judge_for(sys._getframe(1))
        found = None if judge is None or _are_rational(self, other) else judge.compare(self, other)
        return original(self, other) if found is None else sympy.true if holds(found, 0) else sympy.false

    return compare


def _is_nonzero(self: sympy.Expr) -> bool:
    judge = _judge_for(sys._getframe(1))
    return judge is None or judge.compare(self, 0, ordered=False) != 0


def _truth(original: Callable[[Boolean], bool]) -> Callable[[Boolean], bool]:
    def is_true(self: Boolean) -> bool:
        judge = _judge_for(sys._getframe(1))
        found = None if judge is None else judge.truth(self)
        return original(self) if found is None else found

    return is_true


def _hash(self: sympy.Expr) -> int:
    if JUDGE.get() is not None and (judge := _judge_for(sys._getframe(1))) is not None:
        caller = sys._getframe(1)
        if not self.is_Symbol or dis.opname[caller.f_code.co_code[caller.f_lasti]] != "BUILD_MAP":  # as for subs
            judge.hashes(self)
    return int(sympy.Expr.__hash__(self))


def _bounded(original: Callable[..., sympy.Expr]) -> Callable[..., sympy.Expr]:
    """Nothing can interrupt a product of huge numbers, so a claim that keeps squaring one must end sooner."""

    def multiply(self: sympy.Rational, *others: object) -> sympy.Expr:
        if self.p.bit_length() + self.q.bit_length() > _MOST_BITS and _judge_for(sys._getframe(1)) is not None:
            raise LimitError(_TOO_LONG)
        return original(self, *others)

    return multiply


def _power_in_time(original: Callable[..., object]) -> Callable[..., object]:
    """To simplify x ** (p/q), SymPy factors numbers as large as x ** q. Where that would not end, it is left alone."""

    def power(self: sympy.Rational, exponent: sympy.Expr) -> object:
        if JUDGE.get() is not None and isinstance(exponent, sympy.Rational):
            bits = max(abs(self.p), self.q).bit_length() - 1
            if bits * abs(exponent.p) > _MOST_BITS * exponent.q:
                raise LimitError(_TOO_LONG)
            if exponent.q > 2 and bits * exponent.q > _MOST_FACTORED_BITS:
                return None
        return original(self, exponent)

    return power


def _from_float(value: float) -> sympy.Expr:
    """A float in the claim's arithmetic. SymPy's functions are left out, because they keep their results."""
    frame = sys._getframe(1)
    while frame.f_globals.get("__name__") in _OPERATOR_MODULES and frame.f_back is not None:
        frame = frame.f_back
    judge = _judge_for(frame)
    return sympy.Float(value) if judge is None else judge.from_float(value)


def _patches() -> Iterator[Patch]:
    for kind in (*_NUMBERS, *_COLLECTIONS):
        for name, original in vars(kind).items():
            if name in ("__eq__", "__ne__"):
                yield Patch(kind, name, _equality(original, name == "__eq__"))
            elif name in _ORDERINGS and kind in _NUMBERS:
                yield Patch(kind, name, _ordering(original, _ORDERINGS[name]))
    for kind, name in ((sympy.Integer, "__mul__"), (sympy.Rational, "__mul__"), (sympy.Rational, "__pow__")):
        yield Patch(kind, name, _bounded(getattr(kind, name)))
    for kind in (sympy.Integer, sympy.Rational):
        yield Patch(kind, "_eval_power", _power_in_time(kind._eval_power))
    for kind in (sympy.Add, sympy.Mul, sympy.Pow, sympy.Function, sympy.Symbol):
        yield Patch(kind, "__bool__", _is_nonzero)
        yield Patch(kind, "__hash__", _hash)
    for kind in (sympy.Rel, BooleanFunction):
        yield Patch(kind, "__bool__", _truth(vars(kind).get("__bool__", lambda _: True)))
    yield Patch(converter, float, converter.get(float, _from_float))


wrapped_operators = Patches([*_patches(), *constructors()]).applied


@contextmanager
def judged_by(judge: Judge) -> Iterator[None]:
    with wrapped_operators():
        token = JUDGE.set(judge)
        try:
            yield
        finally:
            JUDGE.reset(token)
