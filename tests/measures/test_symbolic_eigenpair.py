"""Eigenpairs in symbols beyond n = 3, against mpmath's eigenvalues of the same matrix in numbers."""

import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy as sp

import exactpc as pc
from exactpc.arithmetic.symbolic import terms
from exactpc.measures.spectra.symbolic_pair import _perron_factor
from exactpc.output.reports.eigenpair import eigenpair_data

x, y = sp.symbols("x y", positive=True)
POINTS = [{x: sp.Rational(p), y: sp.Rational(q)} for p, q in (("1/700", 3), (1, 1), (40, "1/9"))]


def upper(n, entry):
    return pc.from_upper([entry(i, j) for i in range(n) for j in range(i + 1, n)], arithmetic="symbolic")


def perturbed(n, factors):
    return upper(n, lambda i, j: sp.Rational(i + 1, j + 1) * factors.get((i, j), 1))


def circulant(n, steps):
    return upper(n, lambda i, j: sp.Rational(i + 2, j + 2) * steps.get(j - i, 1) / steps.get(n - j + i, 1))


def by_mpmath(M, point):
    with mpmath.workdps(40):
        values, vectors = mpmath.eig(mpmath.matrix(M.to_multiplicative().to_sympy().subs(point).evalf(40).tolist()))
        k = max(range(M.n), key=lambda k: values[k].real)
        shares = [sp.Float((share / sum(vectors[:, k])).real, 40) for share in vectors[:, k]]
        return sp.Float(values[k].real, 40), shares


@pytest.mark.parametrize(
    ("make", "degree"),
    [
        (lambda: perturbed(4, {(0, 1): x}), 3),
        (lambda: perturbed(7, {(2, 5): (x + 1) / y}), 3),
        (lambda: perturbed(5, {(0, 1): x, (0, 2): y}), 3),
        (lambda: perturbed(6, {(0, 1): x, (2, 3): y}), 5),
        (lambda: perturbed(5, {(0, 1): x, (1, 2): x, (0, 2): 1 / x}), 2),
        (lambda: perturbed(4, {(0, 1): sp.sqrt(2) * x, (2, 3): sp.sqrt(2) * x}), 1),
        (lambda: perturbed(5, {(0, 1): x, (2, 3): sp.sqrt(3)}), 5),
        (lambda: circulant(6, {1: x, 2: y + 1}), 1),
        (lambda: circulant(5, {1: 1 + sp.sqrt(2)}), 1),
        (lambda: upper(5, lambda i, j: x), 1),
        (lambda: pc.from_upper([x, 2, 3, 4, 5, 6]), 4),
        (lambda: pc.from_upper([y, 0, 0, 0, 0, 0], kind="additive"), 3),
    ],
)
def test_the_root_is_lambda_max_at_every_point(make, degree):
    M = make()
    found = pc.exact_eigenpair(M)
    assert found.polynomial.degree() == degree
    for point in POINTS:
        value, vector = by_mpmath(M, point)
        index = (value - M.n) / (M.n - 1)
        pairs = [(found.value, value), (found.consistency_index, index), *zip(found.vector, vector, strict=True)]
        for ours, theirs in pairs[:3] + pairs[-1:]:
            assert abs(ours.xreplace(point).evalf(25) - theirs) < 1e-20


@pytest.mark.parametrize("n", [4, 30])
def test_one_perturbed_entry_at_any_size(n):
    # The matrix has rank 3 and trace n, and each of the n - 2 triads that hold the pair has determinant x + 1/x - 2.
    expected = [1, -n, 0, sp.expand((2 - n) * (x + 1 / x - 2))]
    M = perturbed(n, {(1, 3): x})
    found = pc.exact_eigenpair(M)
    assert [sp.expand(c) for c in found.polynomial.all_coeffs()] == expected
    assert [sp.expand(c) for c in pc.characteristic_polynomial(M).all_coeffs()] == expected + [0] * (n - 3)
    assert float(found.value.subs(x, 5)) == pytest.approx(float(pc.principal_eigenvalue(M.subs({x: 5}))))


def test_a_circulant_has_its_row_sum_and_its_weights():
    found = pc.exact_eigenpair(circulant(9, {1: x, 3: y}))
    assert found.value == x + 1 / x + y + 1 / y + 5
    assert found.vector == tuple(sp.Rational(k, 54) for k in range(2, 11))
    assert found.ranking[0] == ("e9",)


def test_the_factor_is_chosen_with_radicals_at_their_values():
    # (t - sqrt(7))(t - 2). With 1 in the radical's place, the other root would be the larger.
    root, two = terms.single(7, Fraction(1, 2)), terms.number(2)
    polynomial = [terms.number(1), terms.scaled(terms.total((root, two)), -1), terms.scaled(root, 2)]
    assert _perron_factor(polynomial) == [terms.number(1), terms.scaled(root, -1)]


def test_a_root_without_radicals_acts_as_a_function():
    M = pc.from_upper([x, 2, 3, 4, 5, 6])
    value = pickle.loads(pickle.dumps(pc.exact_eigenpair(M).value))
    step = sp.Rational(1, 10**8)
    slope = (by_mpmath(M, {x: 2 + step})[0] - by_mpmath(M, {x: 2 - step})[0]) * 10**8 / 2
    assert float(value.diff(x).subs(x, 2)) == pytest.approx(float(slope), rel=1e-12)
    for at in (2.5, sp.pi):
        assert float(value.subs(x, at)) == pytest.approx(float(by_mpmath(M, {x: at})[0]), rel=1e-13)


def test_reports_name_the_root():
    found = pc.exact_eigenpair(pc.from_upper([x, 2, 3, 4, 5, 6]))
    report = pc.report(found)
    assert "largest real root of that polynomial." in str(report)
    assert "ranking needs values for the symbols" in str(report)
    assert r"\lambda_{\max}^{2}" in report.to_latex()
    assert eigenpair_data(found)["lambda_max"]["exact"].startswith("PerronRoot(-4, 0, ")
    with pytest.raises(pc.UndecidedError, match="subs"):
        found.ranking  # noqa: B018


def test_refusals_name_their_cause(monkeypatch):
    with pytest.raises(pc.ArgumentError, match="degree 3 in these constants"):
        pc.exact_eigenpair(perturbed(4, {(0, 1): 1 + sp.sqrt(2)}))
    monkeypatch.setattr("exactpc.limits.MAX_POLYNOMIAL_PRODUCTS", 500)
    with pytest.raises(pc.LimitError, match="products of terms"):
        pc.exact_eigenpair(pc.generic(7))
