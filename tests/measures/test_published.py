"""Matrices from the literature. tests/data/published/expected.json gives each figure's origin."""

import pytest
import sympy as sp
from draws import METHODS, PUBLISHED, published

import exactpc as pc

COMPLETE = [name for name, case in PUBLISHED.items() if "promote" in case]


@pytest.mark.parametrize("name", COMPLETE)
def test_priorities_and_ci(name):
    M, expected = published(name), PUBLISHED[name]["recomputed"]
    assert M.arithmetic == "exact"
    assert [float(share) for share in M.priorities()] == pytest.approx(expected["geometric_mean"], abs=5e-7)
    assert pc.consistency_index(M) == pytest.approx(expected["CI"], abs=5e-7)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", COMPLETE)
def test_promotion_to_thirty_digits(name, method):
    M, expected = published(name), PUBLISHED[name]["promote"]
    assert M.ranking()[-1] == (expected["alternative"],)
    result = pc.promote(M, expected["alternative"], method)
    assert not result.distance_squared.has(sp.Float)
    assert abs(result.distance_squared.evalf(40) - sp.Float(expected[method]["distance_squared"], 40)) < 1e-26
    assert method == "optimal" or len(result.steps) == expected[method]["steps"]
    assert expected["alternative"] in result.matrix.ranking()[0]
