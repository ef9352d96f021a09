"""The draws behind the paper's random matrices m_ij = r_ij w_i / w_j, for its study and for counting."""

from __future__ import annotations

import math
import numbers
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from exactpc import limits
from exactpc.errors import ArgumentError, quote, require_choice

if TYPE_CHECKING:
    from numpy.random import Generator

    from exactpc.measures.spectra.perron import Array

ProfileDraw: TypeAlias = Literal["uniform", "log-uniform", "integers"]
NoiseDraw: TypeAlias = Literal["uniform", "log-uniform", "independent"]

PAPER_ALPHAS = tuple(k / 10 for k in range(10, 51))


def checked_alpha(alpha: object) -> float:
    real = isinstance(alpha, numbers.Real) and not isinstance(alpha, bool)
    value = float(alpha) if real and abs(alpha) < 1e300 else math.nan  # type: ignore[arg-type]
    if not 1 <= value <= limits.MAX_ALPHA:
        raise ArgumentError(f"alpha must be a number from 1 to {limits.MAX_ALPHA}, not {quote(alpha)}.")
    return value


def require_draws(profile_draw: str, noise_draw: str) -> None:
    require_choice("profile draw", profile_draw, get_args(ProfileDraw))
    require_choice("noise draw", noise_draw, get_args(NoiseDraw))


def weights_and_noise(
    generator: Generator, n: int, alphas: Array, profile_draw: str, noise_draw: str
) -> tuple[Array, Array]:
    """`alphas` has a row for each profile. Each profile gets its w, and for each of its alphas the r_ij with i < j."""
    unit = generator.random((len(alphas), 1, n))
    steps = 9 * unit // 1 if profile_draw == "integers" else 8 * unit
    weights = 9**unit if profile_draw == "log-uniform" else 1 + steps
    alpha = alphas[..., None]

    def noise() -> Array:
        unit = generator.random((*alphas.shape, math.comb(n, 2)))
        return alpha ** (2 * unit - 1) if noise_draw == "log-uniform" else 1 / alpha + (alpha - 1 / alpha) * unit

    # Drawn for both cells, as the paper prints it, a pair is not reciprocal; this is the nearest pair that is.
    return weights, (noise() / noise()) ** 0.5 if noise_draw == "independent" else noise()
