"""Signs of SymPy numbers, against classical identities and against mpmath at 200 digits."""

import random

import pytest
import sympy as sp

import exactpc as pc
from exactpc.arithmetic.sympy_numbers import UnsupportedError
from exactpc.arithmetic.sympy_numbers import sign_of as sign

R, x = sp.Rational, sp.Symbol("x")
ROOTS = [sp.CRootOf(x**3 - 3 * x + 1, k) for k in range(3)]
PLASTIC = sp.CRootOf(x**3 - x - 1, 0)
LOGS = sp.log(2) ** 2 + sp.log(3) ** 2
BIG = 2**89 - 1

ZEROS = [
    sp.sqrt(5 + 2 * sp.sqrt(6)) - sp.sqrt(2) - sp.sqrt(3),
    sp.cbrt(sp.sqrt(5) + 2) - sp.cbrt(sp.sqrt(5) - 2) - 1,
    # Ramanujan's.
    sp.cbrt(sp.cbrt(2) - 1) - sp.cbrt(R(1, 9)) + sp.cbrt(R(2, 9)) - sp.cbrt(R(4, 9)),
    1 / (1 + sp.sqrt(2)) - sp.sqrt(2) + 1,
    sp.log(6) ** 2 - LOGS - 2 * sp.log(2) * sp.log(3),
    sp.log(3 * BIG) - sp.log(BIG) - sp.log(3),
    sp.sqrt(4 * LOGS) - 2 * sp.sqrt(LOGS),
    (sp.sqrt(LOGS) + 1) * (sp.sqrt(LOGS) - 1) - LOGS + 1,
    1 / sp.sqrt(LOGS) - sp.sqrt(LOGS) / (sp.log(6) ** 2 - 2 * sp.log(2) * sp.log(3)),
    (sp.exp(R(1, 2)) + 1) ** 2 - sp.E - 2 * sp.exp(R(1, 2)) - 1,
    PLASTIC**5 - PLASTIC**4 - 1,
    1 / PLASTIC - PLASTIC**2 + 1,
    sum(ROOTS),
    PLASTIC - sp.cbrt((9 + sp.sqrt(69)) / 18) - sp.cbrt((9 - sp.sqrt(69)) / 18),
]


@pytest.mark.parametrize("zero", ZEROS)
def test_identities_and_their_near_misses(zero):
    assert [sign(zero + k * R(1, 10**60)) for k in (-1, 0, 1)] == [-1, 0, 1]


def test_what_has_no_sign_gets_none():
    assert sign(sp.Pow(ZEROS[3], -1, evaluate=False)) is None
    for number in (sp.sqrt(1 - sp.log(3)), sp.I + 1):
        with pytest.raises(UnsupportedError):
            sign(number)


def test_a_sign_must_hold_all_over_a_range():
    ranges = {x: (R(1), R(2))}
    assert [sign(y, ranges) for y in (x - R(1, 2), x - 1, x * (x + 1) - x**2 - x, sp.log(x) - 1)] == [1, None, 0, -1]


def test_random_numbers_against_many_digits():
    generator = random.Random(0)

    def number(depth):
        if not depth:
            return R(generator.randint(1, 9), generator.randint(1, 9))
        a, b = number(depth - 1), number(depth - 1)
        return generator.choice([a + b, a * b, a / b, a ** R(1, generator.randint(2, 5)), sp.log(1 + a)])

    for _ in range(15):
        value = number(3)
        near = R(value.evalf(200))
        assert [sign(value - near + k * R(1, 10**150)) for k in (-1, 1)] == [-1, 1]


@pytest.mark.parametrize("upper", [[3, 5, 3], [2, 3, 4, 5, 6, 7]])
def test_the_eigenvalue_equation(upper):
    M = pc.promote(pc.from_upper(upper), 2).matrix
    pair = pc.exact_eigenpair(M)
    image = sum(M[0, j] * v for j, v in enumerate(pair.vector))
    assert sign(image - pair.value * pair.vector[0]) == sign(sum(pair.vector) - 1) == 0
