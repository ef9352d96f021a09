"""Read a grid of cells into an exact table."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from exactpc import limits
from exactpc.arithmetic import forms, intake, logarithms
from exactpc.arithmetic.algebra import BadNumberError, NoExactFormError
from exactpc.arithmetic.base import ProofArithmetic, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError, MatrixError
from exactpc.matrix.cells.grid import Cells, EmptyCellError, NotReciprocalError
from exactpc.matrix.cells.shapes import is_array
from exactpc.matrix.labels import cell_name

# The distance between a float and what 1 / (1 / x) can make of it.
_RECIPROCAL_ROUNDING = 2.0**-51
_RATIONAL = (int, Fraction)


class _Reading(NamedTuple):
    """A cell's additive value and its negative, both None if the cell is not an exact number."""

    value: Exact | None
    mirror: Exact | None
    as_float: float | None


@cache
def _common_ratios() -> dict[tuple[int, int], _Reading]:
    """Saaty's values by numerator and denominator. Most matrices hold nothing else."""
    found = {}
    for k in range(1, 10):
        up = logarithms.log(Fraction(k))
        down = -up if k > 1 else up
        found[k, 1], found[1, k] = _Reading(up, down, None), _Reading(down, up, None)
    return found


def exact_table(cells: Cells, *, forced: bool) -> Table | None:
    """The exact table, or None if a cell is not an exact number and exactness is not `forced`."""
    grid = cells.grid
    if is_array(grid):
        grid = grid.tolist() if grid.itemsize == 8 else [list(row) for row in grid]
    known: dict[object, _Reading] = {}
    are_ratios = cells.kind == "multiplicative"

    def read(i: int, j: int) -> _Reading:
        cell = grid[i][j]
        sides = cell.as_integer_ratio() if are_ratios and type(cell) in _RATIONAL else None
        if sides and (common := _common_ratios().get(sides)):
            return common
        key = sides or (type(cell), cell)
        try:
            return known[key]
        except (KeyError, TypeError):  # an unhashable cell is no number, and fails below
            try:
                reading = _read(cell, cells, forced)
            except BadNumberError as problem:
                raise cells.bad_cell(i, j, problem) from None
        known[key] = reading
        if sides:  # its reciprocal comes next
            known[sides[::-1]] = _Reading(reading.mirror, reading.value, None)
        return reading

    n = len(grid)
    rows: list[list[Exact]] = [[EXACT.zero] * n for _ in range(n)]
    for i in range(n):
        for j in range(i, n):
            upper, lower = read(i, j), read(j, i)
            if upper.value is None or (upper.value is not lower.mirror and upper.value != lower.mirror):
                settled = _settle(upper, lower, cells, forced) if i != j else None
                if settled is not None:
                    rows[i][j], rows[j][i] = settled, -settled
                elif forced or all(r.value is not None and r.as_float is None for r in (upper, lower)):
                    raise cells.not_reciprocal(i, j)
                else:
                    return None
            elif lower.value is not None:
                rows[i][j], rows[j][i] = upper.value, lower.value
    _require_common_denominator(r.value for r in known.values() if r.value is not None)
    return Table(EXACT, rows)


def table_of_unknowns(cells: Cells, arithmetic: ProofArithmetic) -> Table:
    """The table that a claim builds from its unknowns during a proof."""

    def scalar(cell: Scalar) -> Scalar:
        if arithmetic.is_unknown(cell):
            if cells.kind == "multiplicative" and not arithmetic.exceeds(cell, arithmetic.zero):
                raise MatrixError("A ratio is not positive.")
            return cell if cells.kind == "additive" else arithmetic.log(cell)
        value = _read(cell, cells, forced=False).value
        if value is None:
            arithmetic.require_numbers("float arithmetic")
        return arithmetic.from_exact(value or EXACT.zero)

    for i, j in product(range(len(cells.grid)), repeat=2):
        if not arithmetic.is_unknown(cells.grid[i][j]) and intake.is_missing(cells.grid[i][j]):
            raise EmptyCellError(f"There is no value in {cell_name(cells.labels, i, j)}.")
    rows = [[scalar(cell) for cell in row] for row in cells.grid]
    for i, j in combinations_with_replacement(range(len(rows)), 2):
        if not arithmetic.equal(rows[i][j], -rows[j][i]):
            raise NotReciprocalError(f"The matrix is not reciprocal in {cell_name(cells.labels, i, j)}.")
    return Table(arithmetic, rows)


def _read(cell: object, cells: Cells, forced: bool) -> _Reading:
    number = intake.read_number(cell)
    if cells.kind == "multiplicative":
        intake.require_positive(number)
    as_float = number if isinstance(number, float) else None
    try:
        if isinstance(number, float):
            if intake.is_irrational(cell):
                raise NoExactFormError
            simple = intake.simple_rational(number)
            if simple is None:
                return _Reading(None, None, as_float)
            number = simple
        value = intake.additive_form(number, cells.kind)
    except NoExactFormError:
        if forced:
            raise
        return _Reading(None, None, None)
    return _Reading(value, -value, as_float)


def _settle(upper: _Reading, lower: _Reading, cells: Cells, forced: bool) -> Exact | None:
    """The upper value of a pair that has a float in it, where the two agree up to rounding."""
    if upper.as_float is None and lower.as_float is None:
        return None
    narrowed = any(isinstance(reading.as_float, intake.Narrowed) for reading in (upper, lower))
    if not forced and (narrowed or (upper.value is None and lower.value is None)):
        return None
    first, second = (_as_float(reading, cells) for reading in (upper, lower))
    if cells.kind == "additive":
        agree = math.isclose(first, -second, rel_tol=TIE_TOLERANCE if forced else 0)
    else:
        agree = abs(first * second - 1) <= (TIE_TOLERANCE if forced else _RECIPROCAL_ROUNDING)
    if not agree:
        return None
    # A cell that was written exactly outranks a float, and a simple float outranks any other.
    if lower.as_float is None or upper.value is None:
        if lower.mirror is not None:
            return lower.mirror
        return intake.additive_form(intake.forced_exact(first), cells.kind)
    return upper.value


def _as_float(reading: _Reading, cells: Cells) -> float:
    if reading.as_float is not None:
        return reading.as_float
    return math.nan if reading.value is None else forms.to_float(EXACT.in_kind(reading.value, cells.kind))


def _require_common_denominator(values: Iterable[Exact]) -> None:
    common = 1
    for denominator in {value.denominator for value in values}:
        common = math.lcm(common, denominator)
        if common.bit_length() * math.log10(2) > limits.MAX_COMMON_DENOMINATOR_DIGITS:
            raise LimitError(
                f"The entries' common denominator has more than {limits.MAX_COMMON_DENOMINATOR_DIGITS:,} "
                'digits. Round the entries, or use arithmetic="float".'
            )
