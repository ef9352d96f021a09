"""Means with confidence intervals, from sums that can be added chunk by chunk.

The matrices of one profile are not independent, but the profiles are. So each profile contributes one vector of
totals, and an estimate's variance follows from the spread of those vectors, by the delta method.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from exactpc.measures.spectra.perron import Array


class Estimate(NamedTuple):
    """A value with its 95% confidence interval, which is NaN if only one profile contributed."""

    value: float
    low: float
    high: float
    observations: int

    @property
    def error(self) -> float:
        return (self.high - self.low) / 2


def moments(*totals: Array) -> Array:
    """Sums over the profiles of v v', where v is 1 and then the totals. The first total counts the observations.

    Each array has a row for each profile, and may have a column for each of several groups.
    """
    vectors = np.stack([totals[0] > 0, *totals], axis=-1).astype(float)
    products: Array = np.einsum("p...i,p...j->...ij", vectors, vectors)
    return products


@cache
def _student(freedom: int) -> float:
    """The 97.5% point of Student's t: known values for few degrees of freedom, and Fisher's expansion beyond."""
    if freedom <= 4:
        return (12.7062, 4.3027, 3.1824, 2.7764)[freedom - 1]
    z = 1.959964
    terms = (z, (z**3 + z) / 4, (5 * z**5 + 16 * z**3 + 3 * z) / 96, (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384)
    return sum(term / freedom**k for k, term in enumerate(terms))


def _estimate(sums: Array, value: float, gradient: Sequence[float]) -> Estimate:
    """Both estimates here are unchanged by scaling all totals, so the profiles' influences sum to zero."""
    profiles, slope = round(sums[0, 0]), np.array(gradient)
    variance = max(float(slope @ sums[1:, 1:] @ slope), 0.0)
    error = _student(profiles - 1) * math.sqrt(variance * profiles / (profiles - 1)) if profiles > 1 else math.nan
    return Estimate(value, value - error, value + error, round(sums[0, 1]))


def mean(sums: Array) -> Estimate:
    """From the moments of (count, sum)."""
    count, total = sums[0, 1:].tolist()
    return _estimate(sums, total / count, [-total / count**2, 1 / count])


def correlation(sums: Array) -> Estimate | None:
    """From the moments of (count, x, y, xx, xy, yy). It is None if x or y never varies."""
    count, *totals = sums[0, 1:].tolist()
    x, y, xx, xy, yy = means = [total / count for total in totals]
    spread_x, spread_y = xx - x * x, yy - y * y
    if min(spread_x, spread_y) < 1e-12:
        return None
    scale = math.sqrt(spread_x * spread_y)
    r = (xy - x * y) / scale
    slopes = [
        -y / scale + r * x / spread_x,
        -x / scale + r * y / spread_y,
        -r / (2 * spread_x),
        1 / scale,
        -r / (2 * spread_y),
    ]
    gradient = [-sum(slope * value for slope, value in zip(slopes, means, strict=True)), *slopes]
    return _estimate(sums, r, [slope / count for slope in gradient])


def trend(sizes: Sequence[int], means: Sequence[Estimate]) -> Estimate:
    """The least-squares slope of independent means against n."""
    centred = np.array(sizes) - np.mean(sizes)
    weights = centred / (centred @ centred)
    slope, error = float(weights @ [m.value for m in means]), float(np.linalg.norm(weights * [m.error for m in means]))
    return Estimate(slope, slope - error, slope + error, sum(m.observations for m in means))
