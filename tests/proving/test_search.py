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
