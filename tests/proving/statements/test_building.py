import pickle

from exactpc.proving.statements import building as b
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import ZERO, At, MatrixVar, N, Named, Operation

A, B = MatrixVar("A", "additive"), MatrixVar("B", "additive")


def row_sum(matrix, i):
    j = b.fresh()
    return b.bind("total", [j], b.element(matrix, i, j))


def sum_of_rows():
    i = b.fresh()
    return b.bind("total", [i], row_sum(A, i))


def test_terms_that_differ_in_bound_names_are_one_object():
    assert sum_of_rows() is sum_of_rows() is pickle.loads(pickle.dumps(sum_of_rows()))
    assert b.instance(sum_of_rows(), [At(1)]) is row_sum(A, At(1))


def test_substitution_captures_no_position():
    i = b.fresh()
    term = row_sum(A, i)
    (inner,) = term.positions
    moved = b.substitute(term, {i: inner})
    assert moved.free == {inner}
    assert b.substitute(moved, {inner: At(0)}) is row_sum(A, At(0))


def test_words_and_built_matrices_unfold():
    i, j = b.fresh(), b.fresh()
    weight = Operation("weight", "w", "w", (A, i), b.divide(row_sum(A, i), N))
    transposed = b.matrix_of(i, j, b.element(B, j, i), "additive")
    column = b.bind("total", [j], b.element(B, j, At(2)))
    term = Named(weight, (transposed, At(-1)))
    assert b.at_size(term, 3) is b.divide(column, b.const(3))
    claim = b.compare("<", term, b.element(B, At(0), At(1)))
    assert Statement("additive", (B,), (), claim).roomy_n == 3
    assert b.unfolded(b.element(transposed, At(1), At(1))) is ZERO
