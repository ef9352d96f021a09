import functools
import itertools
from fractions import Fraction

import pytest
import sympy as sp
from theorems import THEOREMS

import exactpc as pc
from exactpc.proving.statements.tracing import UntraceableError, trace


def statement_of(theorem, n=None):
    options = dict(theorem.options)
    return trace(theorem.claim, options.pop("assuming", None), n, **options)


@pytest.mark.parametrize("row", THEOREMS)
def test_each_theorem_becomes_an_exact_statement_for_every_size(row):
    statement = statement_of(THEOREMS[row])
    assert (statement.n, statement.rounding, statement.is_opaque) == (None, None, False)
    assert statement.least_n == {3: 3, 5: 3, 6: 3, 20: 4, 22: 3, 24: 3}.get(row, 2)


def keeps_a_position(A):
    kept = []
    return pc.every(lambda i: kept.append(i) is None, A.n) and kept[0] == kept[-1]


def counts_its_calls(A):
    calls = 0

    def next_number(i):
        nonlocal calls
        calls += 1
        return calls

    return pc.total(next_number, A.n) == A.n


def reads_an_iterator(A):
    numbers = itertools.count(1)
    return pc.total(lambda i: next(numbers), A.n) == A.n


# None of them holds for every n, and each would if its hazard were overlooked.
HAZARDS = {
    "a kept position": keeps_a_position,
    "a counter": counts_its_calls,
    "an iterator": reads_an_iterator,
    "a position as a number": lambda A: pc.total(lambda i: i, A.n) == 1,
    "a position as a key": lambda A: pc.every(lambda i: {0: True, 1: True}.get(i, False), A.n),
    "the identity of positions": lambda A: pc.every(lambda i, j: i is not j, A.n),
    "the type of a position": lambda A: pc.every(lambda i: not isinstance(i, int), A.n),
    "a position as a truth": lambda A: pc.every(lambda i: bool(i), A.n),
    "coinciding positions": lambda A: pc.every(lambda i, j: i < j or j < i, A.n),
    "the last may be the second": lambda A: A.with_entry(0, 1, 5)[0, A.n - 1] == A[0, A.n - 1],
    "the diagonal": lambda A: pc.every(lambda i, j: A[i, j] != 0, A.n) or A[0, 1] == 0,
    "an empty range": lambda A: pc.some(lambda i, j, k: True, A.n, increasing=True),
    "an empty sum": lambda A: pc.total(lambda i, j, k: 1 + A[i, j] ** 2, A.n, increasing=True) > 0,
    "a divisor n - 2": lambda A: A[0, 1] * (A.n - 2) / (A.n - 2) == A[0, 1],
    "a divisor n - 7": lambda A: Fraction(1) / (A.n - 7) != 0,
    "a matrix that is not reciprocal": lambda A: pc.from_function(lambda i, j: 1, A.n, kind="additive")[0, 1] == 1,
    "a float": lambda A: 1 / A.n * A.n == 1,
}


@pytest.mark.parametrize("name", HAZARDS)
def test_a_hazard_is_never_proved(name):
    verdict = pc.prove(HAZARDS[name], "all", timeout=1)
    assert verdict.status != "proved"
    assert verdict.status == "undecided" or not HAZARDS[name](verdict.counterexample)


@pytest.mark.parametrize("n", [3, "all"])
@pytest.mark.parametrize(
    "claim",
    [
        lambda A, t: A.with_entry(0, 1, t * sp.sqrt(2)).arithmetic == "exact",
        lambda A, t: pc.promote(A.with_entry(0, 1, t * sp.sqrt(2)), 0).arithmetic == "exact",
    ],
)
def test_a_claim_about_the_arithmetic_is_not_proved(claim, n):
    assert not claim(pc.from_upper([1, 1, 1], kind="additive"), 1)
    assert pc.prove(claim, n, scalars=1, timeout=1).status != "proved"


def with_seven_positions(A):
    def inner(i, j, k, p):
        return pc.total(lambda q, r, s: A[i, j] * A[k, p] * A[q, r] * A[s, 0], A.n)

    return pc.total(inner, A.n) == 0


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (with_seven_positions, "more than 6 positions"),
        (lambda A: A[0, 40] == 0, "more than 40 from either end"),
        (lambda A: functools.reduce(lambda x, _: abs(x) - 1, range(200), A[0, 1]) > 0, "nested more than 100 deep"),
        (lambda A: sum(bool(A[0, k] > 0) for k in range(30)) < 30, "too many branches"),
    ],
)
def test_past_a_limit_there_is_no_statement(claim, reason):
    with pytest.raises(UntraceableError, match=reason):
        trace(claim)


def test_no_argument_takes_the_name_of_another():
    statement = trace(lambda N, M, t, alpha: M[0, 1] > t * N[0, 1], kind="multiplicative", matrices=2, scalars=2)
    assert [x.name for x in (*statement.matrices, *statement.scalars)] == ["N", "M", "t", "s"]


def test_a_total_of_comparisons_points_to_count():
    with pytest.raises(UntraceableError, match="use count"):
        trace(lambda A: pc.total(lambda i, j: A[i, j] > 0, A.n) >= 0)
