"""A shifted matrix as its short original cells and n long factors, which would otherwise recur in every cell."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from exactpc import limits
from exactpc.arithmetic import forms, logarithms
from exactpc.arithmetic.logarithms import Exact
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import in_kind, table_of
from exactpc.output.formats.json_data import Data
from exactpc.reading.sources.saved import shift_name, shift_suffix

# Excel holds 32,767 characters in a cell.
_PIECE_LENGTH = 30_000


class Factored(NamedTuple):
    """The text of each cell, and for each name the pieces whose product it is, or whose sum."""

    cells: list[list[str | None]]
    shifts: dict[str, list[str]]


def factored(matrix: Matrix) -> Factored | None:
    """None for a matrix that is better written in full."""
    table = table_of(matrix)
    if matrix.arithmetic != "exact" or (given := table.unshifted()) is table:
        return None
    moved = {shift_name(k): logarithms.reduced(forms.as_exact(d)) for k, d in enumerate(table.shift_from(given)) if d}
    lengths = [len(logarithms.terms_of(d)) for d in moved.values()]
    if max(lengths, default=0) <= limits.SHORT_SHIFT_TERMS or 2 * table.n * sum(lengths) <= limits.MAX_SAVED_TERMS:
        return None
    cells = [
        [None if x is None else forms.text(x) + shift_suffix(i, j, moved, matrix.kind) for j, x in enumerate(row)]
        for i, row in enumerate(given.shown_rows(matrix.kind))
    ]
    return Factored(cells, {name: [forms.text(in_kind(matrix, x)) for x in _pieces(d)] for name, d in moved.items()})


def _pieces(value: Exact) -> Iterator[Exact]:
    terms = sorted(logarithms.terms_of(value).items())
    bits = value.denominator.bit_length() + max(base.bit_length() + c.bit_length() for base, c in terms)
    count = max(1, _PIECE_LENGTH // (bits // 3 + 12))
    for start in range(0, len(terms), count):
        yield logarithms.combine(dict(terms[start : start + count]), value.denominator)


def factored_data(matrix: Matrix, short: Factored) -> Data:
    """Each `value` is that of the whole entry, as in the other formats."""
    rows, spell = table_of(matrix).rows, (lambda x: x) if matrix.kind == "additive" else forms.Power
    entries = [
        [cell and {"exact": cell, "value": _near(spell(x))} for cell, x in zip(*row, strict=True)]
        for row in zip(short.cells, rows, strict=True)
    ]
    described = {"kind": matrix.kind, "arithmetic": matrix.arithmetic, "labels": matrix.labels, "notes": matrix.notes}
    return described | {"entries": entries, "shifts": short.shifts}


def _near(value: forms.Value) -> float | None:
    return near if math.isfinite(near := forms.to_float(value)) else None
