import numpy as np
import pytest
from draws import METHODS, additive_rows, random_saaty, saaty_rows
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc
from exactpc.paper.study import kernels


@pytest.mark.parametrize("method", METHODS)
@given(rows=additive_rows() | saaty_rows(), margin=st.sampled_from([None, 2]))
def test_a_batch_equals_exact_promotion(method, rows, margin):
    A = (pc.multiplicative if rows[0][0] else pc.additive)(rows)
    stack = np.array([rows] * A.n, dtype=float)
    batch = pc.promote_batch(stack, np.arange(A.n), method, margin)
    for p, matrix in enumerate(batch.matrices()):
        exact = pc.promote(A, p, method, margin)
        assert batch.steps[p] == len(exact.steps)
        assert batch.distance_squared[p] == pytest.approx(float(exact.distance_squared), abs=1e-9)
        assert batch.weights[p] == pytest.approx(list(map(float, exact.weights)), abs=1e-11)
        assert matrix == pytest.approx(exact.matrix.to_numpy(), abs=1e-10)
    assert A.labels[pc.promote_batch(stack, "last", method).promoted[0]] == A.ranking()[-1][-1]


@pytest.mark.parametrize(
    "stack",
    [
        pc.random_matrices(6, 200, 5),
        pc.random_matrices(3, 200, 100, noise_draw="log-uniform"),
        np.array([random_saaty(4, k) for k in range(200)], dtype=float),
    ],
)
def test_ci_of_a_batch_matches_the_eigensolver(stack):
    n = stack.shape[1]
    expected = (np.linalg.eigvals(stack).real.max(axis=1) - n) / (n - 1)
    assert kernels.consistency_indices(stack, np.log(stack).mean(axis=2)) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(("draw", "mean"), [("uniform", 5 / 3), ("log-uniform", 4 / 3 / np.log(3))])
def test_the_noise_has_its_distribution(draw, mean):
    # The same seed gives the same profiles, so the quotient is the noise.
    noise = (pc.random_matrices(2, 40_000, 3, noise_draw=draw) / pc.random_matrices(2, 40_000, 1))[:, 0, 1]
    assert [noise.min(), noise.mean(), noise.max()] == pytest.approx([1 / 3, mean, 3], abs=0.02)


@pytest.mark.parametrize("draw", ["uniform", "log-uniform", "integers"])
def test_without_noise_a_matrix_is_consistent_and_on_the_scale(draw):
    stack = pc.random_matrices(5, 300, profile_draw=draw, noise_draw="independent")
    assert 7 < stack.max() <= 9
    assert stack[:, :, 0, None] * stack[:, None, 0, :] == pytest.approx(stack)


def test_bad_stacks():
    stack = pc.random_matrices(3, 4)
    for p in (3, -1, [0, 1], "first", 0.5):
        with pytest.raises(pc.AlternativeError):
            pc.promote_batch(stack, p)
    for bad in (stack[0], [[[1, 2], [3]]], stack[:0], stack.astype(str)):
        with pytest.raises(pc.MatrixError, match="shape"):
            pc.promote_batch(bad, 0)
    for value in (7, 0, np.nan, -1):
        stack[2, 0, 1] = value
        with pytest.raises(pc.MatrixError, match=r"Matrix 2 of the stack.*row 'e1', column 'e2'"):
            pc.promote_batch(stack, 0)
