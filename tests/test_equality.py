"""Results compare by value, so that == in a claim means what it says."""

import pytest
import sympy as sp

import exactpc as pc

MAKERS = {
    "group": lambda M: pc.Group([M, M.transposed()], shares=[1, 2]),
    "hierarchy": lambda M: pc.Hierarchy(pc.from_pairs({("a", "b"): 3}), {"a": M, "b": pc.Group([M, M])}),
    "efficiency": pc.efficiency,
    "given weights": lambda M: pc.efficiency(pc.from_upper([2]), [M[0, 1], 1]),
    "audit": pc.audit,
    "batch": lambda M: pc.promote_batch([M.to_numpy()], 1),
    "tie space": lambda M: pc.TieSpace(int(M[0, 1])),
}


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_results_are_equal_if_their_inputs_are(make):
    first, again, other = (make(pc.from_upper([ratio])) for ratio in (3, 3, 4))
    assert first == again != other
    assert hash(first) == hash(again)


@pytest.mark.parametrize("name", ["group", "hierarchy"])
def test_a_saved_decision_is_equal_to_the_original(name, tmp_path):
    decision = MAKERS[name](pc.from_upper([2, "1/3", 5]))
    pc.write(decision, tmp_path / "decision.json")
    assert pc.read_decision(tmp_path / "decision.json") == decision


@pytest.mark.parametrize("measure", [pc.frobenius_distance, pc.frobenius_product])
def test_two_symbols_of_one_name_are_refused(measure):
    first, second = (pc.additive([[0, x], [-x, 0]]) for x in (sp.Symbol("x"), sp.Symbol("x", positive=True)))
    with pytest.raises(pc.MatrixError, match="Two different symbols"):
        measure(first, second)
