import json
import random
from fractions import Fraction
from itertools import permutations, product

import mpmath
import pytest
import sympy as sp
from draws import SAATY, additive_rows, from_upper, random_saaty, saaty_rows, with_gaps
from hypothesis import given

import exactpc as pc

INEFFICIENT = pc.from_upper([1, 4, 9, 7, 5, 4])


def errors(rows, weights):
    pairs = [(i, j) for i, j in permutations(range(len(rows)), 2) if rows[i][j] is not None]
    return [abs(weights[i] / weights[j] - rows[i][j]) for i, j in pairs]


def dominates(rows, new, old, tolerance=0):
    gains = [before - after for before, after in zip(errors(rows, old), errors(rows, new), strict=True)]
    return min(gains) >= -tolerance and max(gains) > tolerance


def can_be_improved(rows, weights, step=Fraction(1, 10**9), tolerance=0):
    """By the definition: raising some of the weights a little shows it, if anything does."""
    moves = product((1, 1 + step), repeat=len(rows))
    return any(
        dominates(rows, [w * m for w, m in zip(weights, move, strict=True)], weights, tolerance) for move in moves
    )


@pytest.mark.parametrize("seed", range(40))
def test_given_weights_against_the_definition(seed):
    generator = random.Random(seed)
    n, values = generator.randint(2, 5), generator.choice([SAATY, [Fraction(1), Fraction(2), Fraction(1, 2)]])
    rows = from_upper(n, generator.choices(values, k=n * (n - 1) // 2), "multiplicative")
    if n > 3 and seed % 4 == 0:
        rows[0][2] = rows[2][0] = None
    weights = generator.choices(values, k=n)
    found = pc.efficiency(pc.multiplicative(rows), weights)
    assert found.efficient != can_be_improved(rows, weights)
    if not found.efficient:
        better = [Fraction(x.p, x.q) for x in found.better]
        assert dominates(rows, better, weights)
        assert not can_be_improved(rows, better)


def precise_eigenvector(rows):
    context = mpmath.MPContext()
    context.dps = 80
    ratios = [[context.mpf(x.numerator) / x.denominator for x in map(Fraction, row)] for row in rows]
    vector = context.matrix(ratios) ** 4096 * context.ones(len(rows), 1)
    return ratios, [x / sum(vector) for x in vector], context


# In the last two, the eigenvector meets some judgments exactly.
@pytest.mark.parametrize(
    "rows",
    [random_saaty(4 + seed % 2, seed) for seed in range(8)]
    + [from_upper(4, upper, "multiplicative") for upper in ([1, 4, 9, 7, 5, 4], [2, 1, 1, 1, 1, 1])]
    + [from_upper(5, [1, 1, 1, 1, 1, 1, 1, 4, Fraction(1, 4), 4], "multiplicative")],
)
def test_the_eigenvector_against_the_definition(rows):
    ratios, vector, context = precise_eigenvector(rows)
    found = pc.efficiency(M := pc.multiplicative(rows))
    assert found.efficient != can_be_improved(ratios, vector, context.mpf("1e-20"), 1e-40)
    if not found.efficient:
        better = [context.mpf(str(sp.N(x, 60))) for x in found.better]
        assert dominates(ratios, better, vector, 1e-40)
        assert not can_be_improved(ratios, better, context.mpf("1e-20"), 1e-40)
        assert pc.efficiency(M, found.better).efficient


def test_the_published_example():
    found = pc.efficiency(INEFFICIENT)
    assert not found.efficient
    assert pc.efficiency(pc.promote(INEFFICIENT, 3).matrix).overrated == found.overrated  # a shift keeps the graph
    assert not pc.efficiency(pc.multiplicative(INEFFICIENT, arithmetic="float")).efficient


def test_a_gap_that_floats_cannot_see_decides():
    # The first alternative is level with each of a symmetric cycle, which the eigenvector then puts above it.
    tiny = 1 + Fraction(1, 10**20)
    for ratio in (Fraction(2), tiny):
        assert pc.efficiency(pc.from_upper([1, 1, 1, ratio, 1 / ratio, ratio])).overrated == ("e2", "e3", "e4")
    assert pc.efficiency(pc.from_upper([tiny, 1, 1, 1, 1, 1])).efficient
    assert not pc.efficiency(pc.from_upper([2]), [2 * tiny, 1]).efficient


@given(saaty_rows().map(pc.multiplicative) | with_gaps(additive_rows()).map(pc.additive))
def test_geometric_means_always_are(M):
    for weights in ("geometric-mean", M.weights()):
        assert pc.efficiency(M, weights).efficient
    assert pc.efficiency(M.to_multiplicative(), M.priorities()).better is None


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([1, 2, 3], "3 weights for 4"),
        ([1, 2, 0, 3], "'e3'.*not positive"),
        ([1, 2, "x", 3], "'e3'"),
        ("mean", "Use one"),
    ],
)
def test_bad_weights(weights, message):
    with pytest.raises(pc.ArgumentError, match=message):
        pc.efficiency(INEFFICIENT, weights)


def test_the_audit_has_efficiency_and_the_least_repair(run):
    pc.write(INEFFICIENT, "m.csv")
    assert "The eigenvector is NOT efficient" in run("audit", "m.csv").stdout
    better = json.loads(run("audit", "m.csv", "--format", "json").stdout)["efficiency"]["better"]
    assert dominates(INEFFICIENT.to_numpy(), [x["value"] for x in better], pc.eigenvector(INEFFICIENT), 1e-12)
    house = pc.audit(pc.sample("house"))
    assert house.repair == pc.repair(pc.sample("house"))
    assert "Neighborhood against General condition, from 6 to" in " ".join(repr(house).split())
    assert pc.audit(pc.sample("gaps")).repair is None


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("weighting", ["eigenvector", "column-mean"])
def test_the_weights_of_an_additive_matrix_are_additive(arithmetic, weighting):
    M = pc.multiplicative(INEFFICIENT, arithmetic=arithmetic)
    A = M.to_additive()
    found, in_ratios = pc.efficiency(A, weighting), pc.efficiency(M, weighting)
    for logarithms, ratios in ((found.weights, in_ratios.weights), (found.better, in_ratios.better)):
        assert [float(mpmath.exp(float(x))) for x in logarithms] == pytest.approx(list(map(float, ratios)))
    assert pc.efficiency(A, found.weights).overrated == found.overrated
    assert pc.efficiency(A, found.better).efficient


def test_geometric_means_are_efficient_whatever_the_symbols():
    assert pc.efficiency(pc.from_upper([sp.Symbol("x", positive=True), 2, 3]), "geometric-mean").efficient


def test_a_dict_that_lacks_a_weight():
    with pytest.raises(pc.ArgumentError, match="3 weights for 4 alternatives"):
        pc.efficiency(INEFFICIENT, {"e1": 1, "e2": 1, "e3": 1})


def test_radicals_closer_than_their_first_bounds():
    M, root, tiny = pc.from_upper([2]), 1 + sp.sqrt(2), sp.Rational(1, 10**40)
    groups = [pc.efficiency(M, [2 * root + shift, root]).overrated for shift in (-tiny, 0, tiny)]
    assert groups == [("e2",), (), ("e1",)]
