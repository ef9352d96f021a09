import pytest
from theorems import THEOREMS

from exactpc.proving.statements.tracing import trace


def statement_of(theorem, n=None):
    options = dict(theorem.options)
    return trace(theorem.claim, options.pop("assuming", None), n, **options)


@pytest.mark.parametrize("row", THEOREMS)
def test_each_theorem_becomes_an_exact_statement_for_every_size(row):
    statement = statement_of(THEOREMS[row])
    assert (statement.n, statement.rounding, statement.is_opaque) == (None, None, False)
    assert statement.least_n == {3: 3, 5: 3, 6: 3, 20: 4, 22: 3, 24: 3}.get(row, 2)
