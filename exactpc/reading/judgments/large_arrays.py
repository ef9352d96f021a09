"""Undo the rounding of a large array of ratios, all at once."""

import re
from typing import Any

from exactpc.reading.sources.plain_decimals import Bulk


def without_rounding(bulk: Bulk) -> Any | None:
    """Ratios in which each one below 1 is the reciprocal of its mirror, if all are that up to the file's rounding."""
    import numpy as np

    array = bulk.array
    plain = [match for cell in bulk.sample if (match := re.fullmatch(r"([0-9]*)\.([0-9]+)", cell))]
    decimals = max((len(match[2]) for match in plain), default=17)
    digits = max(len(re.sub(r"[eE].*|\D", "", cell).lstrip("0")) for cell in bulk.sample)
    if decimals < 2 or not (np.isfinite(array).all() and array.min() > 0 and (array.diagonal() == 1).all()):
        return None
    large = np.maximum(array, array.T)
    small = np.minimum(array, array.T)
    if (np.abs(small - 1 / large) > 2 * (10.0**-decimals + small * min(10.0 ** (1 - digits), 1e-3))).any():
        return None
    keeps = (array > array.T) | np.triu(array == array.T)
    return np.where(keeps, array, 1 / large)
