"""The paper's random matrices: a consistent one from a profile, disturbed by a factor of up to alpha."""

from collections.abc import Sequence

import numpy as np

from exactpc import limits
from exactpc.errors import LimitError, whole_number
from exactpc.measures.spectra.perron import Array
from exactpc.paper.study.settings import Chunk, Settings
from exactpc.proving.perturbed import NoiseDraw, ProfileDraw, checked_alpha, require_draws, weights_and_noise


def random_matrices(
    n: int,
    count: int,
    alpha: float = 1,
    *,
    seed: int = 0,
    profile_draw: ProfileDraw = "uniform",
    noise_draw: NoiseDraw = "uniform",
) -> Array:
    """The random matrices of the paper's Section 4: m_ij = r_ij w_i / w_j, each with a profile w of its own.

    Parameters
    ----------
    n, count : int
        The size of a matrix, and how many to draw.
    alpha : float
        The noise r_ij lies in [1/alpha, alpha], so 1 gives consistent matrices.
    seed : int
        The same seed gives the same matrices.
    profile_draw, noise_draw : str
        How w and r_ij are drawn, as in `simulate`.

    Returns
    -------
    numpy.ndarray
        Multiplicative matrices in floats, of shape (count, n, n).

    Examples
    --------
    >>> random_matrices(5, 1000, alpha=2).shape
    (1000, 5, 5)
    """
    n, count = whole_number("n", n, 2), whole_number("count", count, 1)
    require_draws(profile_draw, noise_draw)
    if count * n * n > limits.MAX_STACK_ENTRIES:
        raise LimitError(
            f"A stack may have {limits.MAX_STACK_ENTRIES:,} entries. Draw it in parts, with different seeds."
        )
    generator = np.random.default_rng(whole_number("seed", seed, 0))
    return _draw(generator, n, count, [checked_alpha(alpha)], profile_draw, noise_draw)


def chunk_matrices(settings: Settings, chunk: Chunk) -> Array:
    """The matrices of one profile stand together, in the order of the alphas."""
    generator = np.random.default_rng(np.random.SeedSequence(settings.seed, spawn_key=(chunk.n, chunk.number)))
    return _draw(generator, chunk.n, chunk.profiles, settings.alphas, settings.profile_draw, settings.noise_draw)


def _draw(
    generator: np.random.Generator, n: int, profiles: int, alphas: Sequence[float], profile_draw: str, noise_draw: str
) -> Array:
    weights, factors = weights_and_noise(generator, n, np.tile(alphas, (profiles, 1)), profile_draw, noise_draw)
    i, j = np.triu_indices(n, 1)
    upper = (weights[..., i] / weights[..., j] * factors).reshape(-1, len(i))
    matrices = np.ones((len(upper), n, n))
    matrices[:, i, j], matrices[:, j, i] = upper, 1 / upper
    return matrices
