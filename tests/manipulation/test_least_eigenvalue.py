import numpy as np
import pytest

import exactpc as pc


def largest_eigenvalue(array):
    return np.linalg.eigvals(array).real.max()


def test_a_matrix_of_strong_cycles_settles():
    M = pc.from_upper([8, "1/9", 9, "1/9", 1, "1/9", 8, 8, None, None])
    assert largest_eigenvalue(pc.complete(M, "eigenvalue").to_numpy()) == pytest.approx(12.85521, abs=5e-6)


@pytest.mark.parametrize("values", [range(1, 10), [1, 8, 9, 9], [1, 100, 10_000]])
def test_no_move_of_a_filled_pair_lowers_the_eigenvalue(values):
    """The eigenvalue is smooth and log-convex, so that makes it least."""
    draw = np.random.default_rng(0)
    for n in [4, 5, 6, 8] * 10:
        pairs = [(i, j) for i in range(n) for j in range(i + 1, n)]
        gaps = [(i, j) for i, j in pairs if j > i + 1 and draw.random() < 0.4]
        upper = [None if pair in gaps else float(draw.choice(values)) ** draw.choice([-1, 1]) for pair in pairs]
        filled = pc.complete(pc.from_upper(upper), "eigenvalue").to_numpy()
        least = largest_eigenvalue(filled)
        for i, j in gaps:
            for factor in (0.9999, 1.0001):
                moved = filled.copy()
                moved[i, j], moved[j, i] = moved[i, j] * factor, moved[j, i] / factor
                assert largest_eigenvalue(moved) >= least * (1 - 1e-12)


@pytest.mark.parametrize("size", [1e-9, 1, 300, 1e6])
def test_the_chords_of_an_even_cycle_are_zero_by_symmetry(size):
    filled = pc.complete(pc.from_upper([size, None, -size, size, None, size], kind="additive"), "eigenvalue")
    assert [filled[0, 2], filled[1, 3]] == pytest.approx([0, 0], abs=size * 1e-9)
