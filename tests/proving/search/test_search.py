import subprocess
import sys

import oracles
import pytest
from draws import SAATY
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc
from exactpc import strategies

kinds = pytest.mark.parametrize("kind", ["additive", "multiplicative"])


@given(strategies.additive_matrices(n=(3, 4), within="1/2"), strategies.saaty_matrices(5))
def test_sizes_and_scales(A, M):
    assert (A.kind, A.n in (3, 4), max(A.to_sympy()) <= 0.5) == ("additive", True, True)
    assert M.n == 5
    assert all(entry in SAATY for entry in M.to_sympy())


@kinds
@given(data=st.data())
def test_consistent_and_tied_matrices(kind, data):
    consistent = data.draw(strategies.consistent_matrices(kind=kind, within=4))
    tied = data.draw(strategies.tied_matrices(kind=kind, within=4))
    assert not any(oracles.triads(consistent.to_additive().to_sympy()))
    assert len(set(oracles.row_means(tied.to_additive().to_sympy()))) < tied.n
    assert all(A.kind == kind and max(A.to_sympy()) <= 4 for A in (consistent, tied))


def test_a_counterexample_is_shrunk():
    verdict = pc.find_counterexample(lambda M: max(M.to_sympy()) < 5, 8, "saaty")
    assert verdict.status == "refuted"
    assert sorted(verdict.counterexample.to_sympy())[-2:] == [1, 5]


def test_finding_nothing_is_no_proof():
    verdict = pc.find_counterexample(lambda A: True, 3, tries=77)
    assert (verdict.status, verdict.tries, verdict.reason) == ("undecided", 77, "no counterexample in 77 tries")
    assert "in 0 tries" in pc.find_counterexample(lambda A: False, 3, tries=5, assuming=lambda A: False).reason
    assert "ZeroDivisionError" in pc.find_counterexample(lambda A: 1 / 0, 3).reason


def test_the_seed_fixes_the_matrices():
    def drawn(seed):
        seen = []
        pc.find_counterexample(lambda A: seen.append(A) is None, 4, tries=10, seed=seed)
        return seen

    assert drawn(1) == drawn(1) != drawn(2)


def exactly(claim):
    """A claim that keeps state is never traced, so every try runs it."""
    calls = []
    return lambda *arguments: calls.append(1) or claim(*arguments)


@pytest.mark.parametrize(
    ("claim", "family", "assuming"),
    [
        (lambda M: M.weights()[0] != M.weights()[1] or M[0, 1] < 3, "saaty", None),
        (lambda M: pc.eigenvector(M)[0] < 0.6, "saaty", lambda M: M[0, 1] >= 2),
        (lambda A: A[0, 1] + A[1, 2] <= 14, "additive", lambda A: A[0, 2] == 1),
        (lambda A: A[0, 1] / A[0, 2] < 1000, "additive", None),
        (pc.is_consistent, "consistent", None),
    ],
)
def test_floats_change_no_verdict_and_no_count_of_tries(claim, family, assuming):
    fast, slow = (pc.find_counterexample(c, 3, family, assuming=assuming, tries=60) for c in (claim, exactly(claim)))
    assert fast == slow
    assert "formula" in repr(slow.statement)
    assert "formula" not in repr(fast.statement)


def test_a_search_needs_no_solver():
    code = "import sys, exactpc as pc; sys.modules['z3'] = None; pc.find_counterexample(pc.is_consistent, 3).statement"
    subprocess.run([sys.executable, "-c", code], check=True)
