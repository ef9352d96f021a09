"""Checked operations for evaluating an input expression. Products stay unexpanded until a sum needs them."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from exactpc import limits
from exactpc.arithmetic import algebra, logarithms
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.intake import NotPositiveError
from exactpc.arithmetic.symbolic import factoring, numbers, signs, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.factoring import Powers
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Exp, Exponent, Log, Terms, TooComplexError


class OpenSignError(BadNumberError):
    def __init__(self, base: Terms) -> None:
        super().__init__(
            f"needs {spelling.condition(base, '>')}, which the symbols' assumptions do not settle. A ratio, and "
            "whatever stands under a root or logarithm, must be positive in every case, for piecewise too. Declare the "
            "symbols positive, or substitute: for x > 1, write 1 + t"
        )


def checked(terms: Terms) -> Terms:
    if len(terms) > limits.MAX_FORMULA_TERMS:
        raise TooComplexError
    for key, c in terms.items():
        if sums.degree(key) > limits.MAX_DEGREE:
            raise TooComplexError(f"has a degree above {limits.MAX_DEGREE}")
        algebra.checked(c)
        for base, e in key:
            algebra.checked(Fraction(e))
            if isinstance(base, int):
                sums.rational_power(Fraction(base), int(e))
            power = {base.exponent: Fraction(e)} if isinstance(base, Exp) and not sums.symbols_in(base) else None
            if power and numbers.is_larger_than(power, 2 * limits.MAX_POWER_DIGITS):
                raise TooLargeError(f"stands for a power of more than about {limits.MAX_POWER_DIGITS:,} digits")
    return terms


@dataclass(frozen=True)
class Operations:
    """`ratios` are the symbols that count as positive without an assumption."""

    ratios: Ratios

    def total(self, parts: Iterable[Terms]) -> Terms:
        result: Terms = {}
        for part in parts:
            for key, c in checked(sums.expanded(part)).items():
                result[key] = result.get(key, 0) + c
            if len(result) > limits.MAX_FORMULA_TERMS:
                raise TooComplexError
        return checked(sums.total([result]))

    def multiply(self, x: Terms, y: Terms) -> Terms:
        return checked(sums.unexpanded_product(factoring.as_factor(x), factoring.as_factor(y)))

    def power(self, base: Terms, exponent: Terms) -> Terms:
        whole = sums.as_rational(sums.expanded(exponent))
        if whole is None or whole.denominator > 1:
            return self.exp(self.multiply(self.log(base), exponent))
        if whole > 0:
            base = factoring.as_factor(base)
        else:
            coefficient, powers = self._factored(base)
            if not coefficient or any(signs.of_power(b, 1, self.ratios) == signs.ZERO for b in powers):
                raise BadNumberError("divides by zero. Correct it")
            base = {sums.monomial(powers): coefficient}
        return checked(
            {
                sums.monomial({b: e * whole for b, e in key}): sums.rational_power(c, int(whole))
                for key, c in base.items()
            }
        )

    def exp(self, x: Terms) -> Terms:
        return checked({sums.exponential(self.total([x])): Fraction(1)})

    def log(self, x: Terms) -> Terms:
        coefficient, powers = self._factored(x)
        parts = []
        for base, e in powers.items():
            sign, logarithm = self._log_of_size(base, e)
            coefficient *= sign
            parts.append(logarithm)
        if coefficient <= 0:
            raise NotPositiveError
        return checked(sums.total([*parts, sums.from_exact(logarithms.log(coefficient))]))

    def _log_of_size(self, base: Base, exponent: Exponent) -> tuple[int, Terms]:
        """The sign of a power, and the logarithm of its size."""
        if isinstance(base, Exp):
            return 1, {base.exponent: Fraction(exponent)}
        possible = signs.POSITIVE if exponent.denominator > 1 else signs.of_power(base, 1, self.ratios)
        sign, inner = 1, sums.opened(base)
        if possible == signs.ZERO:
            return 0, {}
        if possible == signs.NEGATIVE:
            sign, base = -1 if exponent % 2 else 1, sums.bracket(sums.scaled(inner, -1))
        elif 0 not in possible and len(possible) == 2 and exponent % 2 == 0:
            base, exponent = sums.bracket(sums.product(inner, inner)), Fraction(exponent, 2)
        elif possible != signs.POSITIVE:
            raise OpenSignError(inner)
        return sign, sums.scaled(sums.single(Log(base)), exponent)

    def _factored(self, x: Terms) -> tuple[Fraction, Powers]:
        if not x:
            return Fraction(0), {}
        ((key, coefficient),) = factoring.as_factor(x).items()
        powers: Powers = {}
        for base, e in key:
            parts: Powers = {base: 1}
            # A bracket with any other exponent is the result of factoring.
            if isinstance(base, Bracket) and e > 0 and e.denominator == 1:
                content, parts = self._with_known_sign(base)
                coefficient *= sums.rational_power(content, int(e))
            for part, count in parts.items():
                powers[part] = powers.get(part, 0) + count * e
        return coefficient, {base: e for base, e in powers.items() if e}

    def _with_known_sign(self, base: Bracket) -> tuple[Fraction, Powers]:
        """The factors of a sum, unless their signs are harder to tell than its own, as for (x + y)^3 + 1."""
        content, parts = factoring.factored(base.terms)
        strict = (signs.POSITIVE, signs.NEGATIVE)
        if all(signs.of_power(part, 1, self.ratios) in strict for part in parts):
            return content, parts
        shared, rest = factoring.common_factor(base.terms)
        if len(rest) < 2 or signs.of_sum(rest, self.ratios) not in strict:
            return content, parts
        content, rest = sums.primitive(rest)
        return content, shared | {sums.bracket(rest): shared.get(sums.bracket(rest), 0) + 1}

    def additive_form(self, x: Terms, is_ratio: bool) -> Terms:
        """The finished, expanded value of a cell."""
        terms = factoring.cancelled(self.total([self.log(x) if is_ratio else x]))
        constant = {key: c for key, c in terms.items() if isinstance(sums.logarithm_base(key), int)}
        algebra.checked(sums.to_exact(constant) or Fraction(0))
        return terms
