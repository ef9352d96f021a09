"""The float kernel against LAPACK and against closed forms."""

import numpy as np
import pytest

from exactpc.measures.spectra import perron


def random_logs(count, n, size):
    upper = np.triu(np.random.default_rng(n).uniform(-size, size, (count, n, n)), 1)
    return upper - upper.transpose(0, 2, 1)


@pytest.mark.parametrize(("count", "n"), [(0, 4), (1, 2), (1, 5), (1, 60), (3, 300), (20, 6), (5000, 6)])
def test_agrees_with_lapack(count, n):
    stack = np.exp(random_logs(count, n, 2.2))
    found = perron.solve(stack)
    assert (found.high - found.low < 1e-12 * found.high).all()
    assert found.values == pytest.approx(np.linalg.eigvals(stack).real.max(axis=1), rel=1e-12)
    assert np.allclose(np.einsum("kij,kj->ki", stack, found.vectors), found.values[:, None] * found.vectors, 1e-12, 0)
    assert np.allclose(found.vectors.sum(axis=1), 1)


def test_bounds_that_stop_at_a_threshold_still_hold():
    stack = np.exp(random_logs(5000, 4, 2.2))
    values, found = np.linalg.eigvals(stack).real.max(axis=1), perron.solve(stack, threshold=4.27)
    assert ((found.low <= values) & (values <= found.high)).all()
    assert ((found.high < 4.27) == (values < 4.27)).all()
    assert ((found.low > 4.27) == (values > 4.27)).all()


@pytest.mark.parametrize("count", [1, 3000])
@pytest.mark.parametrize("gap", [1.0, 30.0, 300.0])
def test_a_strong_cycle(count, gap):
    logs = np.tile([[0, gap, 0], [-gap, 0, 0], [0, 0, 0]], (count, 1, 1))
    values, vectors = perron.solve_logs(logs)
    assert np.allclose(values, 1 + 2 * np.cosh(gap / 3), 1e-12, 0)
    assert np.allclose(vectors, logs.mean(axis=2), 0, 1e-11)


def test_a_matrix_that_overflows_spoils_no_other():
    stack = np.ones((2, 3, 3))
    stack[0, 0, 1] = np.inf
    low, high, _ = perron.solve(stack)
    assert np.isnan(low[0])
    assert low[1] <= 3 <= high[1] < 3 + 1e-12
