import math
from fractions import Fraction
from itertools import combinations, product

import pytest
import sympy as sp

import exactpc as pc

UPPER = [2, "1/3", 5, 7, "1/2", 4]
MATRICES = {
    "ratios": pc.from_upper(UPPER),
    "differences": pc.from_upper(UPPER, kind="additive"),
    "logarithms": pc.from_upper(UPPER).to_additive(),
    "group": pc.Group([pc.from_upper(UPPER), pc.from_upper(UPPER[::-1])]).matrix,
    "floats": pc.from_upper(UPPER, arithmetic="float"),
}
REFERENCES = {pc.total: math.fsum, pc.product: math.prod, pc.largest: max, pc.least: min}


@pytest.mark.parametrize("name", MATRICES)
@pytest.mark.parametrize("increasing", [False, True])
def test_each_aggregate_agrees_with_a_loop_over_floats(name, increasing):
    M = MATRICES[name]
    array = M.to_numpy()
    places = list(combinations(range(4), 2) if increasing else product(range(4), repeat=2))
    for aggregate, reference in REFERENCES.items():
        found = aggregate(lambda i, j: M[i, j] + 8, 4, increasing=increasing)
        assert float(found) == pytest.approx(reference(array[place] + 8 for place in places))
        assert isinstance(found, float if name == "floats" else sp.Expr)
    above = [array[place] > 1.1 for place in places]
    for aggregate, reference in {pc.count: sum, pc.every: all, pc.some: any}.items():
        assert aggregate(lambda i, j: M[i, j] > Fraction(11, 10), 4, increasing=increasing) == reference(above)
    assert pc.from_function(lambda i, j: M[j, i], 4, kind=M.kind).to_numpy() == pytest.approx(array.T)


def test_symbols_give_formulas_and_an_open_comparison_is_refused():
    A = pc.generic(3)
    x, y, z = A.symbols
    assert pc.total(lambda i, j: A[i, j], 3, increasing=True) == x + y + z
    assert pc.largest(lambda j: A[0, j], 3) == sp.Max(0, x, y)
    assert pc.from_function(lambda i, j: A[j, i], 3, kind="additive") == A.transposed()
    with pytest.raises(pc.UndecidedError):
        pc.every(lambda j: A[0, j] >= 0, 3)


def test_an_empty_range_gives_the_neutral_value_or_an_error():
    def empty(aggregate, value):
        return aggregate(lambda i, j, k: value, 2, increasing=True)

    assert [empty(pc.total, 5), empty(pc.product, 5), empty(pc.count, True)] == [0, 1, 0]
    assert (empty(pc.every, False), empty(pc.some, True)) == (True, False)
    with pytest.raises(pc.ArgumentError, match="empty range"):
        empty(pc.largest, 5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pc.total(5, 3), "function of positions"),
        (lambda: pc.total(lambda: 1, 3), "1 to 4 positions"),
        (lambda: pc.total(lambda i: i > 0, 3), "use count"),
        (lambda: pc.total(lambda i: None, 3), "missing pair"),
        (lambda: pc.every(lambda i: i, 3), "True or False"),
        (lambda: pc.from_function(lambda i, j: 2, 3), "diagonal|reciprocal"),
    ],
)
def test_misuse_is_named(call, message):
    with pytest.raises(pc.ExactPCError, match=message):
        call()
