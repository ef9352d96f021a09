"""Exact spectra, against SymPy's own matrices, mpmath's eigenvalues and closed forms."""

import json
import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from draws import random_saaty, saaty_rows
from hypothesis import given, settings

import exactpc as pc
from exactpc.arithmetic.logarithms import log
from exactpc.arithmetic.real.algebraic import DominantRoot
from exactpc.arithmetic.sympy_numbers import in_radicals
from exactpc.matrix.entries import table_of
from exactpc.measures.spectra.in_integers import spectrum_of

R = sp.Rational
x = sp.Symbol("x")


def by_mpmath(M, digits=60):
    with mpmath.workdps(digits):
        values, vectors = mpmath.eig(mpmath.matrix(M.to_multiplicative().to_sympy().evalf(digits).tolist()))
        k = max(range(M.n), key=lambda k: values[k].real)
        whole = sum(vectors[:, k])
        return sp.Float(values[k].real, digits), [sp.Float((v / whole).real, digits) for v in vectors[:, k]]


def assert_agrees(M, digits=60):
    found, (value, vector) = pc.exact_eigenpair(M), by_mpmath(M, digits)
    for ours, theirs in zip(
        (found.value, found.consistency_index, *found.vector), (value, (value - M.n) / (M.n - 1), *vector), strict=True
    ):
        assert not ours.has(sp.Float, sp.I)
        assert abs(ours.evalf(25) - theirs) <= 1e-22 * abs(theirs) + R(1, 10 ** (digits - 10))
    level = dict(zip(M.labels, vector, strict=True))
    tie = R(1, 10 ** (digits - 10))
    assert found.ranking == tuple(
        dict.fromkeys(
            tuple(b for b in M.labels if abs(level[a] - level[b]) < tie) for a in sorted(level, key=level.get)[::-1]
        )
    )
    assert found.polynomial.is_irreducible
    assert found.polynomial.is_monic
    assert abs(found.polynomial.as_expr(x).subs(x, value)) < 1e-30 * value ** found.polynomial.degree()
    return found


def test_three_alternatives_have_a_closed_form():
    found = assert_agrees(pc.from_upper([3, 5, 3]))
    assert found.value == 1 + sp.cbrt(R(9, 5)) + sp.cbrt(R(5, 9))
    assert sum(found.vector) == 1
    assert "1 + (9/5)^(1/3) + (5/9)^(1/3)" in repr(found)


@settings(max_examples=15)
@given(saaty_rows())
def test_small_matrices(rows):
    M = pc.multiplicative(rows)
    assert pc.characteristic_polynomial(M) == M.to_sympy().charpoly()
    found = assert_agrees(M)
    assert sum(found.vector) == 1
    for group in found.ranking:
        assert len({found.vector[M.labels.index(label)] for label in group}) == 1


def test_the_eigenvector_equation_holds_in_the_field():
    M = pc.multiplicative(random_saaty(9, 0))
    found = pc.exact_eigenpair(M)
    (root,) = found.value.atoms(sp.CRootOf)
    vector = sp.Matrix(found.vector).xreplace({root: x * root / found.value})
    assert [sp.rem(sp.expand(gap), found.polynomial.as_expr(x)) for gap in M.to_sympy() * vector - x * vector] == [
        0
    ] * 9
    assert found.value > 9
    assert M.labels[found.vector.index(max(found.vector))] == found.ranking[0][0]


@pytest.mark.parametrize("method", ["optimal", "greedy"])
def test_a_promoted_matrix_keeps_its_polynomial(method):
    M = pc.sample("leader")
    promoted = pc.promote(M, "Age", method).matrix
    assert pc.characteristic_polynomial(promoted) == M.to_sympy().charpoly()
    assert assert_agrees(promoted).value == pc.exact_eigenpair(M).value
    assert pc.exact_eigenpair(promoted.to_additive()).vector == pc.exact_eigenpair(promoted).vector


@pytest.mark.parametrize(
    "upper", [["2^(1/2)", 1, 3], [1, 1, 1, "2^(1/2)", 3, 1], ["3^(1/3)", 1, 1, 1, 1, 1], ["2^(1/2)", "2^(1/2)", 8]]
)
def test_radicals(upper):
    assert_agrees(pc.from_upper(upper))


def test_ties_that_rest_on_radicals():
    # Alternatives 3 and 4 are twins, so scaling one by sqrt(2) puts them exactly that far apart.
    twins = pc.from_upper([2, 3, 3, 5, 5, 1])
    scale = sp.diag(1, 1, sp.sqrt(2), 1)
    spectrum = spectrum_of(table_of(pc.multiplicative(scale * twins.to_sympy() * scale.inv())))
    half = log(Fraction(2)) / 2
    tiny = log(1 + Fraction(1, 10**80))
    assert [spectrum.compare(2, 3, half + step) for step in (-tiny, 0 * tiny, tiny)] == [1, 0, -1]
    # With three alternatives v is the geometric means, so v_1 / v_2 is a cube root though every entry is rational.
    spectrum, third = spectrum_of(table_of(pc.from_upper([3, 5, 3]))), log(Fraction(15)) / 3
    assert [spectrum.compare(0, 1, third + step) for step in (-tiny, 0 * tiny, tiny)] == [1, 0, -1]


def test_a_near_tie_is_no_tie():
    M = pc.from_upper([2, 3, 3, 5, 5, 1 + R(1, 10**70)])
    assert assert_agrees(M, 120).ranking[2:] == (("e3",), ("e4",))
    assert pc.audit(M, timeout=0.01).rankings["eigenvector"][2:] == (("e3",), ("e4",))


@pytest.mark.parametrize("upper", [[10**60, 2, 3, 4, 5, 6], [1 + R(1, 10**70), 1, 1, 1, 1, 1]])
def test_extreme_entries_still_evaluate(upper):
    assert_agrees(pc.from_upper(upper), 250)


def test_consistent_matrices_of_any_size():
    found = pc.exact_eigenpair(pc.from_weights(range(1, 51)))
    assert (found.value, found.consistency_index, found.vector[1]) == (50, 0, R(2, 1275))
    assert pc.characteristic_polynomial(pc.sample("paper"), x).as_expr() == x**4 - 4 * x**3


@pytest.mark.parametrize(
    "number", [2 + sp.sqrt(3), 1 + sp.cbrt(4) - sp.cbrt(2), 2 + sp.sqrt(2 + sp.sqrt(2)), 1 + sp.sqrt(2) + sp.root(2, 4)]
)
def test_radicals_are_recovered(number):
    coefficients = [int(c) for c in sp.minimal_polynomial(number, polys=True).all_coeffs()]
    assert abs((in_radicals(coefficients).doit() - number).evalf(40)) < 1e-35


def test_three_real_roots_have_no_real_radicals():
    assert in_radicals([1, 0, -3, -1]) is None


def test_signs_at_a_root_with_a_close_neighbour():
    close = 10**40
    root = DominantRoot([int(c) for c in sp.Poly((x**2 - 2) * (close * x - sp.sqrt(2 * close**2) // 1)).all_coeffs()])
    assert root.minimal == [1, 0, -2]


@pytest.mark.parametrize(
    ("M", "error", "cause"),
    [
        (lambda: pc.sample("gaps"), pc.IncompleteError, "missing"),
        (lambda: pc.from_upper([2, 3, 4], arithmetic="float"), pc.ArgumentError, 'arithmetic="exact"'),
        (lambda: pc.from_upper([1, 0, 0, 0, 0, 0], kind="additive"), pc.ArgumentError, "transcendental"),
        (lambda: pc.multiplicative(random_saaty(41, 0)), pc.LimitError, "41 alternatives"),
        (lambda: pc.from_upper(["2^(1/11)", 1, 1, 1, 1, 1]), pc.LimitError, "radicals"),
        (lambda: pc.from_upper([10**3000, 1, 1, 1, 1, 1]), pc.LimitError, "digits"),
    ],
)
def test_refusals(M, error, cause):
    with pytest.raises(error, match=cause):
        pc.exact_eigenpair(M())


def test_a_result_can_be_sent_to_another_process():
    found = pc.exact_eigenpair(pc.sample("leader"))
    assert pickle.loads(pickle.dumps(found)).value == found.value


def test_the_command(run):
    data = json.loads(run("eigen", "leader", "--format", "json").stdout)
    M = pc.sample("leader")
    value, vector = by_mpmath(M)
    assert [R(c["exact"]) for c in data["characteristic_polynomial"]] == M.to_sympy().charpoly().all_coeffs()
    for ours, theirs in zip([data["lambda_max"], *data["vector"]], [value, *vector], strict=True):
        assert ours["value"] == pytest.approx(float(theirs), rel=1e-15)
        assert abs(sp.sympify(ours["exact"]).subs("lambda_max", value).evalf(30) - theirs) < 1e-25
    assert "lambda^4 - 4*lambda^3 - 137/70*lambda - 40/189" in run("eigen", "leader").stdout


def test_the_audit_shows_a_small_polynomial(run):
    expected = pc.sample("leader").to_sympy().charpoly().all_coeffs()
    data = json.loads(run("audit", "leader", "--format", "json", "--timeout", "0.01").stdout)
    assert [R(c["exact"]) for c in data["characteristic_polynomial"]] == expected
    assert "- 137/70*lambda - 40/189" in " ".join(repr(pc.audit(pc.sample("leader"), timeout=0.01)).split())


def test_the_audit_proves_a_tie_among_radicals():
    # The first two alternatives are twins, and equating two others leaves them so.
    M = pc.equate(pc.from_upper([1, 2, 5, 2, 5, 7]), 2, 3)
    found = pc.audit(M, timeout=0.01)
    assert found.rankings["eigenvector"][0] == ("e1", "e2")
    assert "Ties by eigenvector" not in " ".join(repr(found).split())


a, b = sp.symbols("a b", positive=True)


@pytest.mark.parametrize(
    "M",
    [
        lambda: pc.generic(4, "multiplicative"),
        lambda: pc.from_upper([a + 1, 2, a * b, 3, sp.sqrt(b), 1 / (a + 1)]),
        lambda: pc.from_upper([sp.sqrt(2), 3, sp.cbrt(5), 1, sp.sqrt(6), 2]),
        lambda: pc.from_upper([a, 1, R(1, 2), 0, -b, sp.log(2)], kind="additive"),
        lambda: pc.from_upper([a, 2 * a, 3 * a, 1, 1, 5]),
    ],
)
def test_polynomials_of_formulas(M):
    M = M()
    point = {symbol: R(k + 2, 3) for k, symbol in enumerate(M.symbols)} | {x: R(7, 5)}
    expected = (x * sp.eye(M.n) - M.to_multiplicative().to_sympy()).subs(point).evalf(40).det()
    found = pc.characteristic_polynomial(M, x)
    assert found.LC() == 1
    assert abs(found.as_expr().subs(point).evalf(40) - expected) < 1e-30


@pytest.mark.parametrize(
    ("upper", "kind", "degree"),
    [
        ([a, 4, b + 1], "multiplicative", 3),
        ([a**3, 8, 1], "multiplicative", 1),
        ([a, 2 * a, 3], "multiplicative", 3),
        ([a, a * b, b], "multiplicative", 1),
        ([a, 1, b], "additive", 3),
    ],
)
def test_a_symbolic_eigenpair_commutes_with_substitution(upper, kind, degree):
    M, point = pc.from_upper(upper, kind=kind), {a: R(3, 2), b: 5}
    found, (value, vector) = pc.exact_eigenpair(M), by_mpmath(M.subs(point))
    assert found.polynomial.degree() == degree
    assert abs(found.polynomial.as_expr(x).subs(point).subs(x, value).evalf(40)) < 1e-30
    for ours, theirs in zip(
        (found.value, found.consistency_index, *found.vector), (value, (value - 3) / 2, *vector), strict=True
    ):
        assert abs(ours.subs(point).evalf(40) - theirs) < 1e-30
    assert abs(pc.exact_eigenpair(M.subs(point)).value.evalf(40) - value) < 1e-30
    with pytest.raises(pc.UndecidedError):
        found.ranking  # noqa: B018
    assert "depends on the symbols" in repr(found)


def test_the_variable_of_a_polynomial():
    named = pc.from_upper([sp.Symbol("lambda"), 1, 1])
    assert pc.characteristic_polynomial(named).gen.name == "_lambda"


def test_the_polynomial_is_minimal_for_a_triad_that_is_a_sum_of_roots():
    # 2 + sqrt(5) is the cube of the golden ratio, so lambda_max is 1 + sqrt(5).
    found = pc.exact_eigenpair(pc.from_upper([2 + sp.sqrt(5), 1, 1], arithmetic="symbolic"))
    assert found.polynomial.all_coeffs() == [1, -2, -4]


def test_a_symbolic_margin_only_rescales_the_eigenvector():
    t = sp.Symbol("t", positive=True)
    M = pc.from_upper([1, 2, 3, 5, 2, 3, 5, 7, 2, 4])
    promoted = pc.promote(M, 4, margin=100 + t).matrix
    found, instance = pc.exact_eigenpair(promoted), promoted.subs({t: 2})
    assert found.polynomial == pc.exact_eigenpair(M).polynomial
    assert found.ranking == pc.exact_eigenpair(instance).ranking
    assert [float(share.subs(t, 2)) for share in found.vector] == pytest.approx(pc.eigenvector(instance))
    assert "e5 > e3 > e4 > e1 = e2" in repr(found)
