"""Symbolic arithmetic: exact values, joined by formulas in a user's symbols and constants."""

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from fractions import Fraction
from typing import NoReturn

from exactpc.arithmetic import forms, functions
from exactpc.arithmetic.base import Arithmetic, Number, Result, Scalar
from exactpc.arithmetic.forms import as_value
from exactpc.arithmetic.real.value import Value
from exactpc.arithmetic.symbolic import formula, results
from exactpc.arithmetic.symbolic.formula import holds, possible_signs
from exactpc.errors import ArgumentError
from exactpc.support.remembering import IN_A_CASE

_MOST_CANDIDATES = 30

# An exploration by cases may find the greatest of k values in k cases, where comparing them in turn makes 2^(k - 1).
FIRST_GREATEST: ContextVar[Callable[[Sequence[Value]], int | None]] = ContextVar("greatest", default=lambda _: None)


class SymbolicArithmetic(Arithmetic):
    """Every comparison goes through `formula.holds`, which asks `ORACLE` what the assumptions leave open."""

    name = "symbolic"
    zero = Fraction(0)

    def __reduce__(self) -> str:
        return "SYMBOLIC"

    def exceeds(self, x: Scalar, y: Scalar) -> bool:
        return holds(x - y, ">")

    def equal(self, x: Scalar, y: Scalar) -> bool:
        return holds(x - y, "==")

    def all_equal(self, pairs: Iterable[tuple[Scalar, Scalar]]) -> bool:
        gaps = [x - y for x, y in pairs]
        # One pair that certainly differs makes the open ones irrelevant.
        return all(0 in possible_signs(gap) for gap in gaps) and all(holds(gap, "==") for gap in gaps)

    def all_same(self, pairs: Iterable[tuple[Scalar, Scalar]]) -> bool:
        """As formulas, except within a case, where it is their values that count."""
        return self.all_equal(pairs) if IN_A_CASE.get() else self.always_equal(pairs)

    def always_equal(self, pairs: Iterable[tuple[Scalar, Scalar]]) -> bool:
        return all(formula.is_always_zero(x - y) for x, y in pairs)

    def require_numbers(self, purpose: str) -> NoReturn:
        raise ArgumentError(
            f"{purpose[0].upper()}{purpose[1:]} is not available for a symbolic matrix. Give the symbols values "
            'with subs, and rebuild a matrix of constants such as pi with arithmetic="float".'
        )

    def require_values(self, purpose: str) -> None:
        return None

    def least(self, values: Iterable[Scalar]) -> Scalar:
        return -self._greatest([-value for value in values])

    def largest_size(self, values: Iterable[Scalar]) -> Scalar:
        return self._greatest([signed for value in values for signed in (value, -value)])

    def _greatest(self, values: Sequence[Scalar]) -> Scalar:
        """Those that are certainly no greater than another drop out first, so that less is asked."""
        candidates: list[Value] = []
        for value in values:
            candidates = formula.with_candidate(candidates, as_value(value))
            if len(candidates) > _MOST_CANDIDATES:
                candidates = [self._first_greatest(candidates)]
        return self._first_greatest(candidates)

    def _first_greatest(self, values: Sequence[Value]) -> Value:
        place = FIRST_GREATEST.get()(values)
        return as_value(self.largest(values)) if place is None else values[place]

    def exp(self, value: Scalar) -> Result:
        return results.exp(as_value(value))

    def shares(self, values: Sequence[Scalar]) -> Sequence[Result]:
        return results.shares(list(map(as_value, values)))

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Scalar, Scalar]]) -> Result:
        return results.products(factor, [(as_value(x), as_value(y)) for x, y in pairs])

    def shortfall(self, gap: Scalar) -> Result:
        return results.shortfall(as_value(gap))

    def root(self, square: Result) -> Result:
        return results.root(as_value(square))

    def quotient(self, top: Result, bottom: Result) -> Result:
        return results.quotient(as_value(top), as_value(bottom))

    def export(self, value: Result) -> Number:
        return forms.to_sympy(functions.simplest(value))


SYMBOLIC = SymbolicArithmetic()
