"""Matrices whose weights are sums of very many logarithms."""

from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from draws import three_decimal_ratios

import exactpc as pc
from exactpc.arithmetic import linear, logarithms


def test_the_report_of_bubble_adds_up_few_sums_for_each_step(monkeypatch):
    M, sums, add_up = pc.from_upper(three_decimal_ratios(51)), [], logarithms._added_up
    monkeypatch.setattr(logarithms, "_added_up", lambda *given: sums.append(1) or add_up(*given))
    result = pc.promote(M, "e51", "bubble")
    arsi = pc.promote(pc.multiplicative(M, arithmetic="float"), "e51", "bubble").arsi
    assert f"≈{arsi:.4f}" in pc.report(result).to_text()
    assert len(sums) < 20 * len(result.steps)


@pytest.mark.parametrize("guess", [None, [], range(11)], ids=["from floats", "none", "wrong"])
def test_a_promotion_with_missing_pairs_is_certified_whatever_the_guess(monkeypatch, guess):
    if guess is not None:
        monkeypatch.setattr("exactpc.manipulation.missing_pairs._likely_free", lambda *_: list(guess))
    M = pc.from_upper(three_decimal_ratios(12, missing=0.4))
    result = pc.promote(M, "e12", margin=Fraction(21, 20))
    assert pc.check_optimality(M, result.matrix, "e12", result.certificate, margin=Fraction(21, 20))


def test_a_singular_system_is_solved_on_its_independent_rows():
    factor = sp.Matrix([[1, 2, 0], [2, 4, 0], [0, 1, 1], [1, 3, 1], [5, 0, 2]])
    matrix = np.array((factor * factor.T).tolist(), dtype=int).astype(object)
    right = matrix.dot([Fraction(k, 7) for k in range(5)])
    solution, kept = linear.solve(matrix, right)
    assert kept == [0, 2, 4]
    assert list(matrix.dot(solution)) == list(right)
