"""`read` and `read_all`."""

import warnings
from collections.abc import Sequence
from typing import Literal

from exactpc.arithmetic.base import Kind
from exactpc.errors import ReadingWarning
from exactpc.matrix.build import ArithmeticChoice
from exactpc.matrix.core import Matrix
from exactpc.reading.maps.written import opened
from exactpc.reading.options import Options
from exactpc.reading.picking import FAULTS, MOST_LISTED, built, counted, read_one, require_few_cells, sound_ones
from exactpc.reading.pipeline import Entry, entries
from exactpc.support.paths import FilePath


def read(
    path: FilePath,
    kind: Kind | None = None,
    *,
    pick: int | str | None = None,
    arithmetic: ArithmeticChoice = "auto",
    strict: bool = False,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    symbols: object = None,
    range: str | None = None,
    negative: Literal["left", "right"] | None = None,
    on_error: Literal["raise", "warn"] = "raise",
) -> Matrix:
    """Read one matrix from a file, as its author saved it. docs/files.md lists the layouts.

    If the file holds several, `pick` chooses by name, or by number counted from 1. Whatever had to be
    inferred is in the matrix's `notes` and in one `ReadingWarning`; `strict` makes it an error instead.
    Cells may be formulas in the names that `symbols` declares, as in "x,y:positive". `range` picks cells, as in
    "B2:F6" or "Costs!B2:F6", and `negative` is the side that a minus sign favours in signed answers.
    With on_error="warn", a file's only sound matrix needs no `pick`.
    """
    options = Options(kind, arithmetic, strict, encoding, decimal, symbols, range, negative, on_error)
    matrix = read_one(*opened(path, options), pick)
    _warn([matrix])
    return matrix


def read_all(
    path: FilePath,
    kind: Kind | None = None,
    *,
    arithmetic: ArithmeticChoice = "auto",
    strict: bool = False,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    symbols: object = None,
    range: str | None = None,
    negative: Literal["left", "right"] | None = None,
    on_error: Literal["raise", "warn"] = "raise",
) -> list[Matrix]:
    """Read every matrix in a file, in reading order. The options are those of `read`.

    With on_error="warn", each faulty matrix is left out with a `ReadingWarning` of its own.
    """
    options = Options(kind, arithmetic, strict, encoding, decimal, symbols, range, negative, on_error)
    found = entries(*opened(path, options))
    require_few_cells(found)
    matrices, faults = sound_ones(found) if on_error == "warn" else (_all_or_none(found), [])
    for fault in faults:
        warnings.warn(fault, ReadingWarning, stacklevel=2)
    _warn(matrices)
    return matrices


def _all_or_none(found: Sequence[Entry]) -> list[Matrix]:
    try:
        return [built(found, k) for k in counted(found)]
    except FAULTS as error:
        remedy = ' To go on without the faulty matrices, give on_error="warn".' * (len(found) > 1)
        raise type(error)(f"{error}{remedy}") from None


def _warn(matrices: Sequence[Matrix]) -> None:
    if notes := list(dict.fromkeys(note for matrix in matrices for note in matrix.notes)):
        warnings.warn(" ".join(notes[:MOST_LISTED]), ReadingWarning, stacklevel=3)
