"""Show that a number made of radicals, logarithms and roots of polynomials is zero, by multiplying it out.

Every rewriting here is an identity, so a number that comes out as zero is zero. The converse may fail.
"""

from collections.abc import Callable, Hashable
from fractions import Fraction
from functools import reduce
from math import floor
from typing import Any, TypeAlias

import sympy

from exactpc.arithmetic import logarithms

# A factor is a whole number above 1, the number e, or the negative index of any other quantity.
_E = 1
Product: TypeAlias = tuple[tuple[int, Fraction], ...]
Sum: TypeAlias = dict[Product, Fraction]
Quotient: TypeAlias = tuple[Sum, Sum]

_ONE: Sum = {(): Fraction(1)}
_MOST_MULTIPLICATIONS = 200_000


class _TooLongError(Exception):
    pass


def reduces_to_zero(number: Any, sign: Callable[[Any], int | None]) -> bool:
    """The number must be real in every part, and have no denominator that is zero. `sign` settles absolute values."""
    try:
        return not _Expansion(sign).of(number)[0]
    except _TooLongError:
        return False


class _Expansion:
    def __init__(self, sign: Callable[[Any], int | None]) -> None:
        self._sign = sign
        self._known: dict[Any, Quotient] = {}
        self._indices: dict[Hashable, int] = {}
        self._powers: dict[int, tuple[int, Sum]] = {}  # the factor to this power is that sum
        self._logarithms: dict[int, int] = {}
        self._work = 0

    def of(self, part: Any) -> Quotient:
        if part not in self._known:
            self._known[part] = self._expand(part)
        return self._known[part]

    def _expand(self, part: Any) -> Quotient:
        if part.is_Rational:
            return ({(): _fraction(part)} if part.p else {}), _ONE
        if part.is_Add or part.is_Mul:
            return reduce(self._plus if part.is_Add else self._times, map(self.of, part.args))
        if part.is_Pow and part.exp.is_Rational:
            return self._power(self.of(part.base), _fraction(part.exp))
        if part is sympy.E or isinstance(part, sympy.exp):
            return self._exp(self.of(part.args[0] if part.args else sympy.S.One))
        if isinstance(part, sympy.log):
            return self._log(self.of(part.args[0]))
        if isinstance(part, sympy.Abs) and (sign := self._sign(part.args[0])) is not None:
            return self.of(sign * part.args[0])
        if isinstance(part, sympy.AlgebraicNumber):
            return self.of(part.as_expr())
        index = self._index(part)
        if isinstance(part, sympy.CRootOf):
            *lower, leading = map(_fraction, reversed(part.poly.all_coeffs()))
            rest: Sum = {((index, Fraction(k)),) if k else (): -c / leading for k, c in enumerate(lower) if c}
            self._powers[index] = len(lower), rest
        return _alone(index), _ONE

    def _index(self, key: Hashable) -> int:
        return self._indices.setdefault(key, -1 - len(self._indices))

    def _product(self, first: Sum, second: Sum) -> Sum:
        self._work += len(first) * len(second)
        if self._work > _MOST_MULTIPLICATIONS:
            raise _TooLongError
        total: Sum = {}
        for mine, c in first.items():
            for theirs, d in second.items():
                exponents = dict(mine)
                for factor, exponent in theirs:
                    exponents[factor] = exponents.get(factor, 0) + exponent
                _add_to(total, self._reduced(exponents, c * d))
        return total

    def _reduced(self, exponents: dict[int, Fraction], coefficient: Fraction) -> Sum:
        for factor, exponent in exponents.items():
            if factor > _E and (whole := floor(exponent)):
                coefficient *= Fraction(factor) ** whole
                exponents[factor] -= whole
            elif factor in self._powers and exponent >= self._powers[factor][0]:
                degree, rest = self._powers[factor]
                return self._product(self._reduced(exponents | {factor: exponent - degree}, coefficient), rest)
        return {tuple(sorted(item for item in exponents.items() if item[1])): coefficient}

    def _plus(self, x: Quotient, y: Quotient) -> Quotient:
        if x[1] == y[1]:
            return _add_to(dict(x[0]), y[0]), x[1]
        return _add_to(self._product(x[0], y[1]), self._product(y[0], x[1])), self._product(x[1], y[1])

    def _times(self, x: Quotient, y: Quotient) -> Quotient:
        return self._product(x[0], y[0]), self._product(x[1], y[1])

    def _power(self, base: Quotient, exponent: Fraction) -> Quotient:
        if (exponents := _as_product(base)) is not None:
            return self._reduced({factor: e * exponent for factor, e in exponents.items()}, Fraction(1)), _ONE
        if not base[0]:
            return base
        if exponent.denominator > 1:
            base = self._root(base, exponent.denominator)
        if abs(exponent.numerator) > _MOST_MULTIPLICATIONS:
            raise _TooLongError
        top, bottom = reduce(self._times, [base] * abs(exponent.numerator), (_ONE, _ONE))
        return (top, bottom) if exponent > 0 else (bottom, top)

    def _root(self, base: Quotient, degree: int) -> Quotient:
        """The root times the denominator is a new factor. Sizes are taken out first, so that multiples share it."""
        sizes = [abs(side[min(side)]) for side in base]
        top, bottom = ({p: c / size for p, c in side.items()} for side, size in zip(base, sizes, strict=True))
        index = self._index((degree, _frozen((top, bottom))))
        self._powers[index] = degree, reduce(self._product, [bottom] * (degree - 1), top)
        size = self._power(({(): sizes[0] / sizes[1]}, _ONE), Fraction(1, degree))
        return self._times(size, (_alone(index), bottom))

    def _log(self, argument: Quotient) -> Quotient:
        if (exponents := _as_product(argument)) is None:
            return _alone(self._index(("log", _frozen(argument)))), _ONE
        total: Sum = {}
        for factor, exponent in exponents.items():
            index = self._index(("log", factor))
            self._logarithms[index] = factor
            _add_to(total, {() if factor == _E else ((index, Fraction(1)),): exponent})
        return total, _ONE

    def _exp(self, argument: Quotient) -> Quotient:
        bases: dict[Product, int] = {((index, Fraction(1)),): base for index, base in self._logarithms.items()}
        bases[()] = _E
        if argument[1] == _ONE and argument[0].keys() <= bases.keys():
            return self._reduced({bases[product]: c for product, c in argument[0].items()}, Fraction(1)), _ONE
        return _alone(self._index(("exp", _frozen(argument)))), _ONE


def _fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _alone(factor: int) -> Sum:
    return {((factor, Fraction(1)),): Fraction(1)}


def _frozen(quotient: Quotient) -> Hashable:
    return tuple(frozenset(side.items()) for side in quotient)


def _add_to(total: Sum, more: Sum) -> Sum:
    for product, c in more.items():
        total[product] = total.get(product, 0) + c
        if not total[product]:
            del total[product]
    return total


def _as_product(quotient: Quotient) -> dict[int, Fraction] | None:
    """The exponents, if the number is a product of powers of whole numbers and e."""
    exponents: dict[int, Fraction] = {}
    for side, sign in zip(quotient, (1, -1), strict=True):
        if len(side) != 1:
            return None
        ((product, coefficient),) = side.items()
        if coefficient < 0 or any(factor < 0 for factor, _ in product):
            return None
        primes = logarithms.terms_of(logarithms.log(coefficient))
        for factor, exponent in (*product, *((prime, Fraction(count)) for prime, count in primes.items())):
            exponents[factor] = exponents.get(factor, Fraction(0)) + sign * exponent
    return exponents
