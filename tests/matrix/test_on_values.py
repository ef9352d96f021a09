"""Measures over entries and sums on exact values, against the same code on SymPy's numbers."""

from fractions import Fraction

import pytest
import sympy as sp

import exactpc as pc
from exactpc.matrix.positions import log, power, sqrt
from exactpc.matrix.words import named


@named("GW(#0)", "GW(#0)")
def golden_wang(M):
    R, p = M.to_multiplicative(), M.priorities()
    return pc.total(lambda i, j: abs(R[i, j] / pc.total(lambda k: R[k, j], R.n) - p[i]), R.n) / R.n


@named("f(#0)", "f(#0)")
def mixed(M):
    R = M.to_multiplicative()
    spread = pc.largest(lambda i: R.weights()[i], R.n) - pc.least(lambda i, j: log(R[i, j]), R.n)
    return sqrt(spread) + power(pc.product(lambda j: R[0, j], R.n), Fraction(1, 3)) * pc.koczkodaj_index(M) + sp.pi


ROOTS = pc.Group([pc.from_upper([2, "1/3", 5, 7, "1/2", 4]), pc.from_upper([3, 1, 2, 5, 1, 9])]).matrix


@pytest.mark.parametrize("word", [golden_wang, mixed])
@pytest.mark.parametrize("M", [pc.from_upper([2, 3, 5]), pc.from_upper([1, "1/2", 2], kind="additive"), ROOTS])
def test_values_agree_with_sympy(word, M):
    value = word(M)
    assert not value.has(sp.Float)
    assert abs(value.evalf(50) - word.function(M).evalf(50)) < 1e-40


def test_a_zero_is_exact_where_sympy_does_not_see_it():
    assert golden_wang(pc.from_weights(["2^(1/2)", "3^(1/3)", 5, "exp(1)"])) is sp.S.Zero


def test_a_float_does_not_pass_for_an_exact_result():
    with pytest.raises(TypeError, match="sqrt or power"):
        named("f(#0)", "f(#0)")(lambda M: M[0, 1] ** Fraction(1, 2))(pc.from_upper([2]))


def test_sums_give_sympy_numbers_again_afterwards():
    golden_wang(ROOTS)
    assert isinstance(pc.total(lambda i: Fraction(1, 2), 3), sp.Rational)
