"""The laws of exponents, applied to polynomials.

In normal form a monomial has at most one exponential, and a logarithm stands in an exponent only with a
coefficient between 0 and 1. So products, quotients and rational powers of ratios cancel as they are formed.
"""

from fractions import Fraction
from math import floor

from exactpc import limits
from exactpc.arithmetic import logarithms
from exactpc.arithmetic.logarithms import CONSTANT, Exact
from exactpc.proving.algebra.derived import Applied, Unknowns
from exactpc.proving.algebra.polynomials import ONE, ZERO, Monomial, Polynomial


def exact_value(unknowns: Unknowns, value: Exact) -> Polynomial:
    """A rational plus logarithms of rationals."""
    value = logarithms.reduced(value)
    return Polynomial.total(
        (ONE if base == CONSTANT else unknowns.named(Applied("log", Polynomial.constant(base)))).scaled(
            Fraction(c, value.denominator)
        )
        for base, c in logarithms.terms_of(value).items()
    )


def as_exact(unknowns: Unknowns, polynomial: Polynomial) -> Exact | None:
    """The inverse of `exact_value`, or None if the polynomial is no such constant."""
    parts: list[Exact] = []
    for monomial, c in polynomial.coefficients().items():
        if len(monomial) > 1 or (monomial and not unknowns.is_constant(monomial[0])):
            return None
        parts.append(logarithms.log(unknowns.logarithms[monomial[0]].at({})) * c if monomial else c)
    return logarithms.total(parts)


def logs_of_sums(unknowns: Unknowns, exponent: Polynomial) -> dict[int, Fraction]:
    """The coefficients of the logarithms that are not constants."""
    return {
        m[0]: Fraction(c, exponent.denominator)
        for m, c in exponent.terms
        if len(m) == 1 and m[0] in unknowns.logarithms and not unknowns.is_constant(m[0])
    }


def exp(unknowns: Unknowns, exponent: Polynomial) -> Polynomial:
    """exp(exponent), with its rational factor in front unless that would be too long to write."""
    factor = Fraction(1)
    for monomial, c in exponent.coefficients().items():
        if len(monomial) == 1 and unknowns.is_constant(monomial[0]) and floor(c):
            base = unknowns.logarithms[monomial[0]].at({})
            if abs(c) * base.numerator.bit_length() <= limits.MAX_POWER_DIGITS:
                factor *= base ** floor(c)
                exponent -= Polynomial.unknown(monomial[0]).scaled(floor(c))
    return (unknowns.named(Applied("exp", exponent)) if exponent.terms else ONE).scaled(factor)


def exp_as_quotient(unknowns: Unknowns, exponent: Polynomial) -> tuple[Polynomial, Polynomial]:
    """exp(exponent) in normal form, as a top and a bottom."""
    top = bottom = ONE
    for number, c in logs_of_sums(unknowns, exponent).items():
        if abs(c) <= limits.MAX_CLAIM_POWER:
            exponent -= Polynomial.unknown(number).scaled(floor(c))
            for _ in range(floor(c)):
                top = product(unknowns, top, unknowns.logarithms[number])
            for _ in range(-floor(c)):
                bottom = product(unknowns, bottom, unknowns.logarithms[number])
    return product(unknowns, top, exp(unknowns, exponent)), bottom


def split(unknowns: Unknowns, monomial: Monomial) -> tuple[Monomial, Polynomial]:
    """A monomial's other factors, and the exponent of its exponentials."""
    exponents = [unknowns.exponents[number] for number in monomial if number in unknowns.exponents]
    rest = tuple(number for number in monomial if number not in unknowns.exponents)
    return rest, exponents[0] if len(exponents) == 1 else Polynomial.total(exponents)


def has_exponential(unknowns: Unknowns, polynomial: Polynomial) -> bool:
    return bool(unknowns.exponents) and not unknowns.exponents.keys().isdisjoint(polynomial.unknowns())


def exponents_in(unknowns: Unknowns, polynomial: Polynomial) -> list[Polynomial]:
    """The distinct exponents of its terms, with zero for a term that has no exponential."""
    return list(dict.fromkeys(split(unknowns, monomial)[1] for monomial, _ in polynomial.terms))


def product(unknowns: Unknowns, first: Polynomial, second: Polynomial) -> Polynomial:
    whole = first * second
    if not (has_exponential(unknowns, first) and has_exponential(unknowns, second)):
        return whole
    parts = []
    for monomial, c in whole.coefficients().items():
        if monomial not in unknowns.merged:
            rest, exponent = split(unknowns, monomial)
            top, bottom = exp_as_quotient(unknowns, exponent)
            unknowns.merged[monomial] = Polynomial(((rest, 1),)) * (top if bottom == ONE else exp(unknowns, exponent))
        parts.append(unknowns.merged[monomial].scaled(c))
    return Polynomial.total(parts)


def divided(unknowns: Unknowns, polynomial: Polynomial, exponent: Polynomial) -> Polynomial:
    """polynomial / exp(exponent)."""
    parts = ((*split(unknowns, monomial), c) for monomial, c in polynomial.coefficients().items())
    return Polynomial.total(
        Polynomial(((rest, 1),)).scaled(c) * exp(unknowns, own - exponent) for rest, own, c in parts
    )


def is_plainly_positive(unknowns: Unknowns, polynomial: Polynomial) -> bool:
    """Tell whether it is a sum of exponentials with positive coefficients."""
    exponents = unknowns.exponents
    return bool(polynomial.terms) and all(c > 0 and all(k in exponents for k in m) for m, c in polynomial.terms)


def log(unknowns: Unknowns, polynomial: Polynomial) -> Polynomial:
    """The logarithm of a polynomial, wherever that is positive. Sums that differ by a factor share one unknown."""
    exponents = exponents_in(unknowns, polynomial)
    common = exponents[0] if len(exponents) == 1 else _centre(unknowns, exponents)
    rest = divided(unknowns, polynomial, common)
    core = rest.primitive()
    size = exact_value(unknowns, logarithms.log(Fraction(rest.terms[0][1], rest.denominator * core.terms[0][1])))
    if core == ONE:
        return common + size
    return common + size + unknowns.named(Applied("log" if is_plainly_positive(unknowns, core) else "ln", core))


def _centre(unknowns: Unknowns, exponents: list[Polynomial]) -> Polynomial:
    """Their mean without its logarithms, so that subtracting it keeps the normal form."""
    mean = Polynomial.total(exponents).scaled(Fraction(1, len(exponents)))
    kept = {m: c for m, c in mean.terms if len(m) != 1 or m[0] not in unknowns.logarithms}
    return Polynomial.of(kept, mean.denominator)


def without_reciprocals(unknowns: Unknowns, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The same value as a top and a bottom, where the things that are inverted are positive."""
    bottom = ONE
    while inverted := unknowns.reciprocals.keys() & polynomial.unknowns():
        number = max(inverted)
        rest = Polynomial.of({m: c for m, c in polynomial.terms if number not in m}, polynomial.denominator)
        lowered = {m[: m.index(number)] + m[m.index(number) + 1 :]: c for m, c in polynomial.terms if number in m}
        divisor = unknowns.reciprocals[number]
        polynomial = Polynomial.of(lowered, polynomial.denominator) + product(unknowns, rest, divisor)
        bottom = product(unknowns, bottom, divisor)
    return polynomial, bottom


def simplest_sign(unknowns: Unknowns, gap: Polynomial, of_logs: Polynomial | None = None) -> Polynomial:
    """A polynomial with the sign of `gap`, with no exponentials if they can be avoided.

    `of_logs` is known to have that sign too.
    """
    if not has_exponential(unknowns, gap):
        return gap
    if of_logs is None or logs_of_sums(unknowns, of_logs):
        if len(exponents := exponents_in(unknowns, gap)) == 1:
            return divided(unknowns, gap, exponents[0])
        gains = Polynomial.of({m: c for m, c in gap.terms if c > 0}, gap.denominator)
        losses = gains - gap
        if not is_plainly_positive(unknowns, gains + losses):
            return gap
        if ZERO in (gains, losses):
            return ONE if gains.terms else -ONE
        if len(gains.terms) != len(losses.terms):
            return gap
        of_logs = log(unknowns, gains) - log(unknowns, losses)
        if logs_of_sums(unknowns, of_logs):
            return gap
    if (constant := as_exact(unknowns, of_logs)) is not None:
        return Polynomial.constant((constant > Fraction(0)) - (constant < Fraction(0)))
    cleared, bottom = without_reciprocals(unknowns, of_logs)
    if bottom is ONE:
        unknowns.twins.setdefault(of_logs.primitive(), {})[gap] = None
    return cleared
