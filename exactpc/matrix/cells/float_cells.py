"""Read a grid of cells into a float table."""

import contextlib
import math
import re
import struct
from collections.abc import Sequence
from operator import getitem

import numpy as np

from exactpc import limits
from exactpc.arithmetic import intake
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.float_table import Array, FloatTable
from exactpc.arithmetic.floating import FloatArithmetic
from exactpc.matrix.cells.grid import Cells
from exactpc.matrix.cells.shapes import is_array

# Python's float() also takes "nan", "1_0" and other scripts' digits, which a cell may not hold.
_DECIMAL_CHARACTERS = re.compile(r"[0-9eE+\-. ]*")
_PLAIN = {int, float, np.float64}
_TILE = 96
# Below this, the square of an error that matters could underflow to zero.
_SMALLEST_SAFE_TOLERANCE = 1e-140


def float_table(cells: Cells) -> FloatTable:
    given = _as_array(cells)
    multiplicative = cells.kind == "multiplicative"
    lowest = 1 / limits.MAX_FLOAT if multiplicative else -limits.MAX_FLOAT
    least, greatest = given.item(given.argmin()), given.item(given.argmax())  # on a small array, quicker than min
    if not (least >= lowest and greatest <= limits.MAX_FLOAT):
        i, j = np.argwhere(~((given >= lowest) & (given <= limits.MAX_FLOAT)))[0]
        _read(cells, i, j)
        raise cells.bad_cell(i, j, intake.float_range_error())
    rows = np.log(given) if multiplicative else given
    # A ratio's rounding error is absolute in its logarithm, however near 1 the ratio is.
    scale = max(math.log(greatest), -math.log(least), 1.0) if multiplicative else max(greatest, -least)
    if 0 < scale < 1 / limits.MAX_FLOAT:  # every square would underflow
        i, j = np.argwhere(given)[0]
        raise cells.bad_cell(i, j, intake.float_range_error())
    arithmetic = FloatArithmetic(scale)
    # Mirror cells cannot agree better than their own type allows.
    single = is_array(cells.grid) and cells.grid.itemsize == 4 and cells.grid.dtype.kind == "f"
    allowed = 1e-6 * scale if single else arithmetic.tolerance
    averaged = _averaged_with_mirror(rows, allowed)
    if averaged is None:
        raise cells.not_reciprocal(*np.argwhere(np.abs(rows + rows.T) > allowed)[0].tolist())
    if not multiplicative:
        return FloatTable(arithmetic, averaged)
    rows[:] = given  # the logarithms' array is free again, and the user's own must not be kept
    return FloatTable(arithmetic, averaged, None, rows)


def _averaged_with_mirror(rows: Array, allowed: float) -> Array | None:
    """(rows - rows') / 2, or None if a pair is off by more than allowed."""
    if len(rows) <= _TILE and allowed > _SMALLEST_SAFE_TOLERANCE:  # a survey has thousands of small matrices
        errors = (rows + rows.T).ravel()
        if errors.dot(errors) < allowed**2:
            return (rows - rows.T) * 0.5
    averaged = rows.copy()
    # Transposing a large array whole would miss the cache at every cell.
    for top in range(0, len(rows), _TILE):
        for left in range(top, len(rows), _TILE):
            here = slice(top, top + _TILE), slice(left, left + _TILE)
            tile, mirror = rows[here], rows[here[::-1]].T
            errors = (tile + mirror).ravel()
            if not (squares := errors.dot(errors)) and allowed > _SMALLEST_SAFE_TOLERANCE:
                continue
            # One dot product bounds every cell at once, and is nearly always enough.
            if not squares < allowed**2 and np.abs(errors).max() > allowed:
                return None
            averaged[here] = middle = (tile - mirror) * 0.5
            if left != top:
                averaged[here[::-1]] = -middle.T
    return averaged


def _as_array(cells: Cells) -> Array:
    grid = cells.grid
    if is_array(grid):
        if grid.dtype.kind in "iu" or grid.dtype == np.float64:
            return np.asarray(grid, dtype=np.float64, order="C")
    elif (packed := _packed(grid)) is not None:
        return packed
    known: dict[tuple[type, object], float] = {}
    array = np.empty((len(grid), len(grid)))
    for i, row in enumerate(grid):
        for j in _fill_decimals(array[i], row):
            key = (type(row[j]), row[j])
            try:
                array[i, j] = known[key]
            except (KeyError, TypeError):  # an unhashable cell is no number, and fails to read
                array[i, j] = known[key] = _read(cells, i, j)
    return array


def _packed(grid: list[list[float]]) -> Array | None:
    """Lists of ints and floats as an array, several times faster than looking at each cell's type."""
    n = len(grid)
    for code, dtype in (("q", np.int64), ("d", np.float64)):
        with contextlib.suppress(ArithmeticError, TypeError, struct.error):
            # Packing as floats takes nearly anything, but a complex or a float32 would show in the sum.
            if code == "d" and (type(grid[0][1]) not in _PLAIN or type(sum(map(sum, grid))) not in _PLAIN):
                return None
            pack = struct.Struct(f"{n}{code}").pack
            flat = np.frombuffer(b"".join([pack(*row) for row in grid]), dtype).astype(np.float64)
            # What is left to hide, a boolean or an underflow, can only be a 0 or a 1.
            rows, columns = np.divmod(np.flatnonzero((flat == 0) | (flat == 1)), n)
            suspects = map(getitem, map(grid.__getitem__, rows.tolist()), columns.tolist())
            return flat.reshape(n, n) if _PLAIN.issuperset(map(type, suspects)) else None
    return None


def _fill_decimals(target: Array, row: Sequence[str]) -> list[int]:
    """Convert a row of plain decimal text at once. Return the columns that need a closer look."""
    with contextlib.suppress(TypeError, ValueError):
        if _DECIMAL_CHARACTERS.fullmatch("".join(row)):
            target[:] = list(map(float, row))
            return [int(j) for j in np.flatnonzero(target == 0)]  # a zero may be an underflow
    return list(range(len(row)))


def _read(cells: Cells, i: int, j: int) -> float:
    try:
        number = intake.read_number(cells.grid[i][j])
        if cells.kind == "multiplicative":
            intake.require_positive(number)
        return intake.nearest_float(number)
    except BadNumberError as problem:
        raise cells.bad_cell(i, j, problem) from None
