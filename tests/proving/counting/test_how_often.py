"""Counts, against brute force in Fractions and mpmath."""

import json
import math
import pickle
import threading
from fractions import Fraction
from itertools import combinations, product

import mpmath
import numpy as np
import pytest
import sympy as sp
from distributed import LocalCluster

import exactpc as pc
from exactpc.proving import families
from exactpc.proving.counting.populations import Consistent, Tied
from exactpc.proving.domain import Domain


def every_matrix(n, top):
    scale = {*map(Fraction, range(1, top + 1)), *(Fraction(1, k) for k in range(1, top + 1))}
    for upper in product(scale, repeat=math.comb(n, 2)):
        m = [[Fraction(1)] * n for _ in range(n)]
        for (i, j), value in zip(combinations(range(n), 2), upper, strict=True):
            m[i][j], m[j][i] = value, 1 / value
        yield m


def triads(m):
    ratios = (m[i][j] * m[j][k] / m[i][k] for i, j, k in combinations(range(len(m)), 3))
    return [max(t, 1 / t) for t in ratios]


def products(m):
    return [math.prod(row) for row in m]


def acceptable(M):
    return pc.consistency_ratio(M) <= 0.1


def one_by_one(claim):
    """The same claim, which keeps its matrices and so has no statement."""
    seen = []

    def keeping(M):
        seen.append(M)
        return claim(M)

    return keeping, seen


def test_the_consistency_ratio_on_saatys_scale():
    # For n = 3, lambda_max = 1 + t^(1/3) + t^(-1/3).
    expected = sum(1 + t ** (1 / 3) + t ** (-1 / 3) <= 3.116 for m in every_matrix(3, 9) for t in triads(m))
    found = pc.how_often(acceptable, 3, samples="all")
    assert (found.holds, found.of) == (expected, 17**3) == (1087, 4913)
    assert found.interval == (1087 / 4913, 1087 / 4913)
    assert pc.consistency_ratio(found.counterexample) > 0.1


TIES = {
    "weights tie": (lambda M: M.weights()[0] == M.weights()[1], lambda m: products(m)[0] == products(m)[1]),
    "priorities": (lambda M: M.priorities()[0] > M.priorities()[1], lambda m: products(m)[0] > products(m)[1]),
    "leads": (lambda M: M.weights()[1] >= max(M.weights()), lambda m: products(m)[1] == max(products(m))),
    "is not last": (
        lambda M: pc.least(lambda i: M.weights()[i], M.n) < M.weights()[0],
        lambda m: min(products(m)) < products(m)[0],
    ),
    "is beaten once": (
        lambda M: pc.count(lambda i: M.weights()[i] - M.weights()[0] > 0, M.n) == 1,
        lambda m: sum(x > products(m)[0] for x in products(m)) == 1,
    ),
    "a decimal": (lambda M: pc.koczkodaj_index(M) < 0.75, lambda m: max(triads(m)) < 4),
    "consistent": (pc.is_consistent, lambda m: max(triads(m)) == 1),
    "an index": (
        lambda M: pc.indices["pelaez-lamata"](M) <= Fraction(1, 2),
        lambda m: sum(t + 1 / t - 2 for t in triads(m)) <= Fraction(len(triads(m)), 2),
    ),
    "a weighting": (
        lambda M: pc.weightings["row-sums"](M)[0] >= pc.weightings["row-sums"](M)[2],
        lambda m: sum(m[0]) >= sum(m[2]),
    ),
    "nearly a tie": (lambda M: M[0, 1] * M[1, 2] >= 1 + Fraction(1, 10**40), lambda m: m[0][1] * m[1][2] > 1),
}


@pytest.mark.parametrize("name", TIES)
@pytest.mark.parametrize(("n", "top"), [(3, 4), (4, 2)])
def test_ties_are_counted_truly(name, n, top):
    claim, plainly = TIES[name]
    found = pc.how_often(claim, n, samples="all", within=top)
    assert (found.holds, found.of) == (sum(map(plainly, every_matrix(n, top))), (2 * top - 1) ** math.comb(n, 2))
    assert found.slow_reason is None
    assert not plainly([[Fraction(str(x)) for x in row] for row in found.counterexample.to_list()])


def test_the_ties_that_sums_of_logarithms_miss():
    assert pc.how_often(TIES["weights tie"][0], 3, samples="all").holds == 53


def test_ties_of_the_eigenvector():
    with mpmath.workdps(60):
        expected = 0
        for m in every_matrix(4, 2):
            vector = np.linalg.matrix_power(np.array([[int(2 * x) for x in row] for row in m], object), 256).sum(axis=1)
            expected += mpmath.mpf(vector[0]) / vector[1] > 1 - mpmath.mpf(10) ** -40

    def claim(M):
        vector = pc.exact_eigenpair(M).vector
        return vector[0] >= vector[1]

    assert pc.how_often(claim, 4, samples="all", within=2).holds == expected


def test_a_tie_between_the_eigenvalue_and_its_vector():
    def first_row(M):
        pair = pc.exact_eigenpair(M)
        return pc.total(lambda j: M[0, j] * pair.vector[j], M.n) == pair.value * pair.vector[0]

    assert pc.how_often(first_row, 4, samples=10).holds == 10


@pytest.mark.parametrize(
    ("family", "kind", "n", "top"),
    [
        ("consistent", "multiplicative", 3, 6),
        ("consistent", "additive", 2, Fraction(1, 2)),
        ("tied", "multiplicative", 4, 2),
        ("tied", "multiplicative", 2, 9),
        ("tied", "multiplicative", 3, 4),
    ],
)
def test_a_family_has_each_matrix_of_the_search_once(family, kind, n, top):
    scale, pairs = tuple(families.judgments(kind, Fraction(top))), math.comb(n, 2)
    ways = [len(scale)] * n if family == "consistent" else [*[len(scale)] * pairs, pairs, max(1, n - 2)]

    def drawn(picks):
        unread = iter([0, *picks])
        return tuple(families.draw_judgments(family, kind, n, Fraction(top), lambda _: next(unread)))

    population = (Consistent if family == "consistent" else Tied)(Domain(n, kind), scale)
    members = population.listed(0, math.prod(population.choices))
    listed = [tuple(members.exact(row)) for row in range(len(members.points))]
    assert sorted(listed) == sorted(set(map(drawn, product(*map(range, ways)))))
    assert pc.how_often(lambda M: True, n, family, kind=kind, within=top, samples="all").of == len(listed)


@pytest.mark.parametrize("family", ["saaty", "consistent", "tied"])
def test_a_sample_estimates_the_share_of_the_whole_family(family):
    def count(samples):
        return pc.how_often(
            lambda M: M[0, 1] * M[0, 2] > 2.3, 4, family, kind="multiplicative", within=3, samples=samples
        )

    whole, sample = count("all"), count(40_000)
    assert sample.of == 40_000
    assert abs(sample.holds / sample.of - whole.holds / whole.of) < 3.5 * 0.5 / 200


def test_the_interval_is_wilsons():
    found = pc.how_often(lambda M: M[0, 1] > 2, 3, samples=200)
    for end in found.interval:  # the shares from which the count is 1.96 deviations away
        assert abs(found.holds - 200 * end) / math.sqrt(200 * end * (1 - end)) == pytest.approx(1.959964)
    assert found.interval[0] < found.holds / 200 < found.interval[1]
    always = pc.how_often(lambda M: M[0, 1] > 0, 3, samples=200)
    assert always.interval == (pytest.approx(200 / (200 + 1.959964**2)), 1)
    assert always.counterexample is None


def test_the_perturbed_matrices_are_those_of_the_study():
    found = pc.how_often(acceptable, 5, "perturbed", alpha=3, noise_draw="log-uniform", samples=10_000)
    largest = np.linalg.eigvals(pc.random_matrices(5, 10_000, 3, noise_draw="log-uniform")).real.max(axis=1)
    assert found.holds / found.of == pytest.approx(np.mean((largest - 5) / 4 / 1.12 <= 0.1), abs=0.025)
    assert pc.how_often(pc.is_consistent, 3, "perturbed", alpha=1, samples=10).holds == 10


@pytest.mark.parametrize("family", ["saaty", "additive", "consistent", "tied", "perturbed"])
def test_a_claim_without_a_statement_gets_the_same_matrices_and_says_that_it_is_slow(family):
    def claim(M):
        return M[0, 1] * M[1, 2] >= M[0, 2]

    keeping, seen = one_by_one(claim)
    fast, slow = (pc.how_often(f, 4, family, samples=40, seed=5) for f in (claim, keeping))
    assert (slow.holds, slow.of, slow.counterexample) == (fast.holds, len(seen), fast.counterexample)
    assert "slow" in repr(slow)
    assert "slow" not in repr(fast)


@pytest.mark.parametrize("wrap", [lambda claim: claim, lambda claim: one_by_one(claim)[0]])
def test_excluded_and_undefined_matrices_are_left_out_and_reported(wrap):
    def claim(M):
        if M[0, 2] == 2:
            raise ValueError("not two")
        return M[0, 1] / 10 <= 0.3

    found = pc.how_often(wrap(claim), 3, samples="all", within=4, assuming=lambda M: M[1, 2] >= 3)
    assert (found.holds, found.of, found.undefined, found.excluded) == (6 * 6 * 2, 7 * 6 * 2, 7 * 2, 7 * 7 * 5)
    matrix, problem = found.problems["undefined"]
    assert matrix[0, 2] == 2
    assert "not two" in problem
    assert "no value on 14 more" in repr(found)


def test_a_division_by_zero_is_undefined():
    found = pc.how_often(lambda M: 1 / (M[0, 1] * M[1, 2] - M[0, 2]) > 0, 3, samples="all", within=3)
    gaps = [m[0][1] * m[1][2] - m[0][2] for m in every_matrix(3, 3)]
    assert (found.holds, found.undefined) == (sum(gap > 0 for gap in gaps), gaps.count(0))


def test_what_cannot_be_settled_widens_the_interval():
    found = pc.how_often(
        lambda M: M[0, 1] > 1 or sp.sin(M[0, 1]) ** 2 + sp.cos(M[0, 1]) ** 2 == 1, 2, samples="all", within=2
    )
    assert (found.holds, found.unsettled, found.interval) == (1, 2, (1 / 3, 1))
    assert "could not be settled on 2" in repr(found)


def test_an_assumption_that_nothing_meets():
    found = pc.how_often(acceptable, 3, samples=50, assuming=lambda M: M[0, 1] > 9)
    assert (found.of, found.excluded, found.interval) == (0, 50, (0, 1))
    assert "No matrix meets" in repr(found)


def test_the_seed_alone_fixes_the_count():
    slow, lock = lambda M: len(M.ranking()) == 4, threading.Lock()
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        for claim, samples in ((acceptable, 30_000), (slow, 60)):
            here = pc.how_often(claim, 4, samples=samples, within=2)
            assert here == pc.how_often(claim, 4, samples=samples, within=2, jobs=2)
            assert here == pc.how_often(claim, 4, samples=samples, within=2, scheduler=cluster.scheduler_address)
    assert pc.how_often(acceptable, 3).holds != pc.how_often(acceptable, 3, seed=1).holds
    with pytest.raises(pc.ArgumentError, match="cannot be sent"):
        pc.how_often(lambda M: slow(M) or lock.locked(), 4, jobs=2)


def test_a_long_run_shows_progress_and_can_be_interrupted():
    def show(done):
        shown.append(done)
        if len(shown) == 2:
            raise KeyboardInterrupt

    shown = []
    with pytest.raises(KeyboardInterrupt):
        pc.how_often(acceptable, 4, samples=10**10, progress=show)
    assert 0 < shown[0] < shown[1] < 10**6


def test_each_format_has_the_count_and_the_statement():
    found = pc.how_often(acceptable, 3, samples="all")
    report = pc.report(found)
    for text in (repr(found), report.to_markdown(), report.to_latex(), found._repr_markdown_()):
        assert "1,087 of 4,913" in text
        assert "CR" in text
    assert "1,087 of 4,913" in found._repr_latex_()
    data = json.loads(report.to_json())
    assert (data["holds"], data["of"], data["seed"]) == (1087, 4913, None)
    assert data["statement"] == json.loads(found.statement.to_json())
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"claim": 3}, pc.ArgumentError, "Give a function"),
        ({"claim": lambda M: M[0, 1], "samples": 3}, pc.ArgumentError, "not True or False"),
        ({"claim": lambda M: M.typo, "samples": 3}, pc.ArgumentError, "AttributeError"),
        ({"claim": lambda M: len(M.ranking()) == 4, "samples": "all"}, pc.LimitError, "one by one"),
        ({"n": "all"}, pc.ArgumentError, "n must be"),
        ({"n": 201}, pc.LimitError, "up to n = 200"),
        ({"n": 5, "samples": "all"}, pc.LimitError, r"10\^12"),
        ({"n": 200, "samples": "all"}, pc.LimitError, "number of samples"),
        ({"samples": 0}, pc.ArgumentError, "at least 1"),
        ({"samples": "many"}, pc.ArgumentError, 'or "all"'),
        ({"samples": 10**11}, pc.LimitError, "Use fewer"),
        ({"seed": -1}, pc.ArgumentError, "seed"),
        ({"family": "sati"}, pc.ArgumentError, "Unknown family"),
        ({"kind": "additive"}, pc.ArgumentError, "always multiplicative"),
        ({"alpha": 2}, pc.ArgumentError, "belong to"),
        ({"family": "perturbed", "samples": "all"}, pc.ArgumentError, "infinite"),
        ({"family": "perturbed", "within": 5}, pc.ArgumentError, "no scale"),
        ({"family": "perturbed", "alpha": 0.5}, pc.ArgumentError, "alpha must"),
        ({"family": "additive", "within": 10**200}, pc.LimitError, "within may"),
        ({"jobs": 0}, pc.ArgumentError, "jobs"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        pc.how_often(**{"claim": acceptable, "n": 4} | options)


def test_a_float_stands_for_its_simple_fraction():
    scale = {Fraction(k) ** sign for k in (1, 2, 3) for sign in (1, -1)}
    products = [a * c / b for a in scale for b in scale for c in scale]
    expected = sum(max(t, 1 / t) <= Fraction(3, 2) for t in products)
    quick = pc.how_often(lambda M: pc.koczkodaj_index(M) <= 1 / 3, 3, samples="all", within=3)
    slow = pc.how_often(lambda M: float(M[0, 1]) > 0 and pc.koczkodaj_index(M) <= 1 / 3, 3, samples="all", within=3)
    assert (quick.holds, slow.holds) == (expected, expected)
    assert slow.slow_reason
    assert "K(M) <= 1/3" in quick.statement.to_text()
