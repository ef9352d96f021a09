"""Show that a SymPy number is zero by multiplying it out, with the roots of sums and of polynomials in it.

Every rewriting here is an identity, so a number that comes out as zero is zero. The converse may fail.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from exactpc import limits
from exactpc.arithmetic import factors, logarithms
from exactpc.arithmetic.algebra import BadNumberError, Entry
from exactpc.arithmetic.forms import Power
from exactpc.arithmetic.identities import Expansion, Polynomial, TooManyTermsError
from exactpc.arithmetic.intake import exact_entry


def reduces_to_zero(number: Any, sign: Callable[[Any], int | None]) -> bool:
    """The number must be real in every part, and have no denominator that is zero. `sign` settles absolute values."""
    leaves: dict[Any, Entry] = {}
    for part in number.atoms(sympy.Pow, sympy.exp, sympy.log, type(sympy.E)):
        with suppress(BadNumberError):
            leaves[part] = exact_entry(part)
    expansion = _WithRoots(leaves, sign)
    try:
        return expansion.is_zero(expansion.of(number))
    except TooManyTermsError:
        return False


class _WithRoots(Expansion):
    def __init__(self, leaves: dict[Any, Entry], sign: Callable[[Any], int | None]) -> None:
        super().__init__(leaf.exponent if isinstance(leaf, Power) else leaf for leaf in leaves.values())
        self._sign = sign
        self._one = self.linear(Fraction(1))
        self._powers: dict[int, tuple[int, Polynomial]] = {}  # the atom to this power is that polynomial
        self._known = {
            part: self.exp(leaf.exponent) if isinstance(leaf, Power) else self.linear(leaf)
            for part, leaf in leaves.items()
        }

    def of(self, part: Any) -> Polynomial:
        if part not in self._known:
            self._known[part] = self._expand(part)
        return self._known[part]

    def _expand(self, part: Any) -> Polynomial:
        if part.is_Rational:
            return self.linear(_fraction(part))
        if part.is_Add:
            return self.total(map(self.of, part.args))
        if part.is_Mul:
            return reduce(self.product, map(self.of, part.args))
        if part.is_Pow and part.exp.is_Rational:
            return self._power(self.of(part.base), _fraction(part.exp))
        if isinstance(part, sympy.exp | sympy.log) and len(part.args) == 1:
            return self.opaque(part.func, self.of(part.args[0]))
        if isinstance(part, sympy.Abs) and (sign := self._sign(part.args[0])) is not None:
            return _scaled(self.of(part.args[0]), Fraction(sign))
        if isinstance(part, sympy.AlgebraicNumber):
            return self.of(part.as_expr())
        if isinstance(part, sympy.CRootOf):
            root = self.opaque(part, self._one)
            leading, *lower = map(_fraction, part.poly.all_coeffs())
            rest: Polynomial = {}
            for c in lower:
                rest = self.total([self.product(rest, root), self.linear(-c / leading)])
            self._powers[_atom_of(root)] = len(lower), rest
        return self.opaque(part, self._one)

    def _power(self, base: Polynomial, exponent: Fraction) -> Polynomial:
        if abs(exponent.numerator) > limits.MAX_TIE_TERMS or (not base and exponent < 0):
            raise TooManyTermsError
        if base and exponent.denominator > 1:
            base = self._root(base, exponent.denominator)
        return reduce(self.product, [base if exponent > 0 else self.inverse(base)] * abs(exponent.numerator), self._one)

    def _root(self, base: Polynomial, degree: int) -> Polynomial:
        """A size is taken out first, so that the roots of multiples of one sum share an atom."""
        size = min(map(abs, base.values()))
        if max(logarithms.terms_of(logarithms.log(size)), default=0) >= factors.TRIAL_BOUND:
            size = Fraction(1)  # `exp` knows only the large bases of the leaves
        root = self.opaque(("root", degree), base := _scaled(base, 1 / size))
        self._powers[_atom_of(root)] = degree, base
        return self.product(self.exp(logarithms.log(size) / degree), root)

    def product(self, first: Polynomial, second: Polynomial) -> Polynomial:
        parts = []
        for monomial, c in super().product(first, second).items():
            high = [item for item in monomial if item[0] in self._powers and item[1] >= self._powers[item[0]][0]]
            if not high:
                parts.append({monomial: c})
                continue
            atom, power = high[0]
            degree, rest = self._powers[atom]
            lowered = monomial - {high[0]} | ({(atom, power - degree)} if power > degree else set())
            parts.append(self.product({lowered: c}, rest))
        return self.total(parts)

    def inverse(self, divisor: Polynomial) -> Polynomial:
        """A negative power of a root could not be reduced, so a root divides as a sum does."""
        is_plain = not any(atom in self._powers for monomial in divisor for atom, _ in monomial)
        return super().inverse(divisor) if is_plain else self.reciprocal_atom(divisor)


def _fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _scaled(polynomial: Polynomial, factor: Fraction) -> Polynomial:
    return {monomial: c * factor for monomial, c in polynomial.items() if factor}


def _atom_of(polynomial: Polynomial) -> int:
    (((atom, _),),) = polynomial
    return atom
