import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from draws import METHODS, PUBLISHED, from_upper, published, random_saaty, saaty_rows, with_pair
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc

DISAGREE = published("methods_disagree_4x4.csv")


def perron(array):
    values, vectors = np.linalg.eig(array)
    vector = vectors[:, values.real.argmax()].real
    return vector / vector.sum()


@pytest.mark.parametrize("name", [name for name, case in PUBLISHED.items() if "promote" in case])
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_published_eigenpairs(name, arithmetic):
    M, expected = pc.multiplicative(published(name), arithmetic=arithmetic), PUBLISHED[name]["recomputed"]
    assert pc.eigenvector(M) == pytest.approx(expected["eigenvector"], abs=5e-7)
    assert list(map(float, pc.principal_eigenvalue(M))) == pytest.approx([expected["lambda_max"]] * 2, abs=5e-7)


@given(saaty_rows(5), st.sampled_from([3, 30]))
def test_the_enclosure_holds_the_root(rows, digits):
    polynomial = sp.Matrix(rows).charpoly()
    low, high = pc.principal_eigenvalue(pc.multiplicative(rows), digits)
    assert (polynomial.count_roots(low, high), polynomial.count_roots(low, None)) == (1, 1)
    assert high - low <= high * sp.Rational(20, 10**digits)
    low, high = map(sp.Rational, pc.principal_eigenvalue(pc.multiplicative(rows, arithmetic="float")))
    assert polynomial.count_roots(low, high) == 1


@pytest.mark.parametrize("n", [9, 50])
@pytest.mark.parametrize("spread", [0, 30])
def test_float_eigenvectors(n, spread):
    factors = np.exp(np.linspace(0, spread, n))
    base = np.array(random_saaty(n, seed=n), dtype=float)
    expected = perron(base) * factors
    M = pc.multiplicative(base * factors[:, None] / factors, arithmetic="float")
    assert pc.eigenvector(M) == pytest.approx(expected / expected.sum(), rel=1e-10)


def test_float_ci_keeps_its_digits_near_consistency():
    rows = from_upper(3, [1, 1 + Fraction(1, 10**8), 1], "multiplicative")
    assert pc.consistency_index(pc.multiplicative(rows, arithmetic="float")) == pytest.approx(
        1e-16 / 18, rel=1e-5, abs=0
    )


def test_a_geometric_mean_tie_is_no_eigenvector_tie():
    assert np.ptp(perron(pc.equate(DISAGREE, "A1", "A2").to_numpy())[:2]) > 0.01
    tied = pc.equate(DISAGREE, "A1", "A2", ranking="eigenvector")
    assert np.ptp(perron(tied.to_numpy())[:2]) < 1e-14
    assert tied.arithmetic == "float"
    assert "shifts only" in tied.notes[0]


@pytest.mark.parametrize("method", METHODS)
@given(case=with_pair(saaty_rows(5)), digits=st.sampled_from([None, 20]), margin=st.sampled_from([1, 2]))
def test_promotion_leads_and_keeps_ci(method, case, digits, margin):
    rows, p, _ = case
    M = pc.multiplicative(rows)
    result = pc.promote(M, p, method, margin, ranking="eigenvector", digits=digits)
    vector = perron(result.matrix.to_numpy())
    assert vector[p] >= margin * np.delete(vector, p).max() * (1 - 1e-11)
    assert pc.consistency_index(result.matrix) == pytest.approx(pc.consistency_index(M), abs=1e-12)
    assert (result.arithmetic, result.ranked_by, result.certificate) == ("float", "eigenvector", None)
    assert M.labels[p] in result.ranking[0]
    assert float(result.distance) == pytest.approx(float(pc.frobenius_distance(M, result.matrix)), abs=1e-11)


def test_sixty_digits():
    result = pc.promote(DISAGREE, "A1", ranking="eigenvector", digits=60)
    assert isinstance(result.distance_squared, sp.Float)
    with mpmath.workdps(90):
        values, vectors = mpmath.eig(mpmath.matrix(result.matrix.to_sympy().evalf(90).tolist()))
        top = max(range(4), key=lambda k: values[k].real)
        assert abs(vectors[0, top] / vectors[1, top] - 1) < mpmath.mpf(10) ** -60


def test_the_command_line_marks_it_as_approximate(run):
    command = ["promote", "house", "Age", "--ranking", "eigenvector", "--digits", 25]
    assert "approximate, and least among shifts only" in " ".join(run(*command).stdout.split())
    distance = json.loads(run(*command, "--format", "json").stdout)["results"][0]["distance"]
    assert (distance["exact"], len(distance["decimal"])) == (None, 26)


def test_a_saved_result_keeps_its_note(run):
    assert (
        "Approximate" in run("equate", "leader", 1, 3, "--ranking", "eigenvector", "--digits", 8, "-o", "e.json").stderr
    )
    assert "Approximate" in pc.read("e.json").notes[0]
