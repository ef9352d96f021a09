"""Lemmas on the exponential function: it is positive, increasing and strictly convex."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product

from exactpc.proving.algebra.derived import Unknowns
from exactpc.proving.algebra.exponentials import as_exact, divided, exp, exponents_in, has_exponential
from exactpc.proving.algebra.facts import Lemma, nonnegative, positive, same_sign, zero
from exactpc.proving.algebra.polynomials import ONE, Polynomial

_MOST_TERMS_RESCALED = 8


def tangent(unknowns: Unknowns, number: int) -> Lemma:
    power, x = Polynomial.unknown(number), unknowns.exponents[number]
    gap = power - ONE - x
    clauses = [
        (positive(power),),
        (nonnegative(gap),),
        (positive(gap), nonnegative(x)),
        (positive(gap), nonnegative(-x)),
    ]
    clauses += [(positive(x), nonnegative(ONE - power)), (nonnegative(x), positive(ONE - power))]
    return Lemma("exp(x) is positive, at least 1 + x, equal to it only at 0, and below 1 for x < 0", tuple(clauses))


def increasing(unknowns: Unknowns, pairs: Iterable[tuple[Polynomial, Polynomial]]) -> Iterator[Lemma]:
    for x, y in pairs:
        if x != y:
            yield Lemma("exp is increasing", same_sign(x - y, exp(unknowns, x) - exp(unknowns, y)))


def convex(unknowns: Unknowns, shares: Sequence[Fraction], points: Sequence[Polynomial]) -> Lemma:
    """For positive shares that sum to 1."""
    mean = Polynomial.total(map(Polynomial.scaled, points, shares))
    excess = Polynomial.total(exp(unknowns, x).scaled(share) for x, share in zip(points, shares, strict=True))
    excess -= exp(unknowns, mean)
    strictly = ((positive(excess), zero(x - points[0])) for x in points[1:])
    return Lemma("exp is strictly convex", ((nonnegative(excess),), *strictly))


def convex_on_lines(unknowns: Unknowns, points: Sequence[Polynomial]) -> Iterator[Lemma]:
    """Convexity at each point that lies between two others."""
    for middle in points:
        rays: dict[Polynomial, list[tuple[Fraction, Polynomial]]] = defaultdict(list)
        for point in points:
            if (step := point - middle).terms:
                rays[step.primitive()].append((abs(Fraction(step.terms[0][1], step.denominator)), point))
        for direction, ahead in rays.items():
            if direction.terms[0][1] > 0:
                for (far, x), (near, y) in product(ahead, rays.get(-direction, ())):
                    yield convex(unknowns, [near / (far + near), far / (far + near)], [x, y])


def twins(unknowns: Unknowns, polynomials: Iterable[Polynomial]) -> Iterator[Lemma]:
    for of_logs in polynomials:
        for gap in unknowns.twins.get(of_logs, ()):
            yield Lemma("positive numbers compare as their logarithms do", same_sign(of_logs, gap))


def rescalings(unknowns: Unknowns, polynomials: Iterable[Polynomial]) -> Iterator[Lemma]:
    """Each sum divided by a term: by any if it is short, and otherwise by one that stands alone against the rest."""
    for polynomial in polynomials:
        if not has_exponential(unknowns, polynomial):
            continue
        sides = [Polynomial(tuple(term for term in polynomial.terms if (term[1] > 0) == up)) for up in (True, False)]
        for side in sides:
            if len(side.terms) == 1 or len(polynomial.terms) <= _MOST_TERMS_RESCALED:
                for exponent in exponents_in(unknowns, side):
                    if exponent.terms:
                        quotient = divided(unknowns, polynomial, exponent)
                        yield Lemma("dividing by an exponential keeps the sign", same_sign(polynomial, quotient))


def opposed(unknowns: Unknowns, polynomials: Iterable[Polynomial]) -> Iterator[tuple[Polynomial, Polynomial]]:
    """The exponents of each two terms that have opposite signs in one sum."""
    for polynomial in polynomials:
        if has_exponential(unknowns, polynomial):
            gains = Polynomial.of({m: c for m, c in polynomial.terms if c > 0}, polynomial.denominator)
            yield from product(exponents_in(unknowns, gains), exponents_in(unknowns, polynomial - gains))


def thresholds(unknowns: Unknowns, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """The constants that bound single entries, with the multiples that then bound a triad."""
    found: dict[Polynomial, None] = {}
    for polynomial in polynomials:
        varying, constant = _without_constant(unknowns, polynomial)
        if varying.terms and not has_exponential(unknowns, polynomial) and as_exact(unknowns, constant):
            constant = constant.scaled(Fraction(varying.denominator, min(abs(c) for _, c in varying.terms)))
            found |= dict.fromkeys(constant.scaled(k) for k in (1, -1, 2, -2, 3, -3))
    return list(found)


def at_their_bounds(unknowns: Unknowns, polynomials: Iterable[Polynomial], numbers: Iterable[int]) -> Iterator[Lemma]:
    """Where an exponent is compared with a constant, as on a scale, its exponential compares with that constant's."""
    exponents = {unknowns.exponents[k].primitive(): unknowns.exponents[k] for k in numbers if k in unknowns.exponents}
    for polynomial in polynomials:
        varying, constant = _without_constant(unknowns, polynomial)
        for sign in (1, -1):
            if (x := exponents.get(varying.scaled(sign).primitive())) is not None:
                ratio = Fraction(x.terms[0][1] * varying.denominator, varying.terms[0][1] * x.denominator)
                yield from increasing(unknowns, [(x, bound := constant.scaled(-ratio))])
                if (-x).primitive() in exponents:
                    yield _with_reciprocal(unknowns, x, bound)


def _with_reciprocal(unknowns: Unknowns, x: Polynomial, bound: Polynomial) -> Lemma:
    gap = exp(unknowns, bound) + exp(unknowns, -bound) - exp(unknowns, x) - exp(unknowns, -x)
    clause = (positive(x - bound), positive(-x - bound), nonnegative(gap))
    return Lemma("exp(x) + exp(-x) is convex, so on [-c, c] it is greatest at the ends", (clause,))


def _without_constant(unknowns: Unknowns, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Its varying part, and the rest."""
    terms = {m: c for m, c in polynomial.terms if m and not unknowns.is_constant(m[0])}
    varying = Polynomial.of(terms, polynomial.denominator)
    return varying, polynomial - varying
