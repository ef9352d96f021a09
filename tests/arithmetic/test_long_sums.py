"""Sums of many logarithms, whose terms are worked out late, against plain dictionaries of fractions."""

import pickle
import random
from fractions import Fraction

import mpmath
import pytest
from sympy import primerange

from exactpc.arithmetic import forms, logarithms, parsing
from exactpc.arithmetic.logarithms import log, total
from exactpc.arithmetic.real import sketches

PRIMES = list(primerange(300))
LONG = total(log(Fraction(p)) * k for k, p in enumerate(PRIMES, 1))


def coefficients(value):
    return {base: Fraction(c, value.denominator) for base, c in logarithms.terms_of(value).items()}


@pytest.mark.parametrize("seed", range(4))
def test_chains_of_operations_keep_the_value(seed):
    draw = random.Random(seed)
    plain = [{p: Fraction(draw.randint(1, 9), draw.randint(1, 4)) for p in draw.sample(PRIMES, 40)} for _ in range(4)]
    numbers = [total(log(Fraction(p)) * c for p, c in terms.items()) for terms in plain]
    for _ in range(80):
        i, j = -1, draw.randrange(len(plain))
        a, b = (Fraction(draw.choice([-3, -1, 1, 2]), draw.randint(1, 3)) for _ in "ab")
        numbers.append(numbers[i] * a - numbers[j] / b)
        mixed = {p: a * plain[i].get(p, 0) - plain[j].get(p, 0) / b for p in PRIMES}
        plain.append({p: c for p, c in mixed.items() if c})
    with mpmath.workdps(80):
        for number, terms in zip(reversed(numbers), reversed(plain), strict=True):
            expected = mpmath.fsum(mpmath.log(p) * c.numerator / c.denominator for p, c in terms.items())
            near = logarithms.approximate(number, 120)
            assert abs(mpmath.mpf(near.numerator) / near.denominator - expected) <= abs(expected) * 2**-120
            assert (number > 0, number < 0) == (expected > 0, expected < 0)
            assert coefficients(pickle.loads(pickle.dumps(number))) == terms
    assert list(map(coefficients, numbers)) == plain


def test_a_rational_outcome_is_a_fraction():
    outcome = (LONG * 3 + Fraction(1, 7)) / 3 - LONG
    assert (type(outcome), outcome) == (Fraction, Fraction(1, 21))
    assert Fraction(1, 2) == (LONG * 2 - LONG / 2) / (LONG * 3)


@pytest.mark.parametrize("size", [Fraction(1, 10**20), Fraction(1, 10**400), Fraction(1, sketches.MODULUS), 10**400])
def test_a_gap_of_any_size_has_its_sign(size):
    raised = LONG / 3 + (log(Fraction(3)) - log(Fraction(2))) * size
    assert (raised > LONG / 3, raised < LONG / 3, raised == LONG / 3) == (True, False, False)


def test_large_bases_that_cancel_are_still_seen():
    p, q = 2**61 - 1, 2**89 - 1
    assert LONG + log(Fraction(p * q)) == LONG + log(Fraction(p)) + log(Fraction(q))


@pytest.mark.parametrize("spell", [forms.text, lambda value: forms.Power(value).text()])
@pytest.mark.parametrize("extra", [0, Fraction(-5, 3), log(Fraction(2**89 - 1, 35)) - log(Fraction(7))])
def test_the_quick_reader_agrees_with_the_parser(spell, extra):
    text = spell(LONG / 6 - total(log(Fraction(p)) for p in PRIMES[::2]) * 4 + extra)
    assert parsing.read_long(text) == parsing.parse(f"({text})")


@pytest.mark.parametrize("text", ["2^(1/2)/3*5^(1/2)", "0^(1/2)", "2^(1/0)", "log(2) + log(3)^2", "2*log(2)/3/4"])
def test_the_quick_reader_leaves_other_spellings_alone(text):
    assert parsing.read_long(text) is None
