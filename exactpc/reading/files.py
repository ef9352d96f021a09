"""`read` and `read_all`."""

import warnings
from collections.abc import Sequence
from typing import Literal

from exactpc import limits
from exactpc.arithmetic.base import Kind
from exactpc.errors import LimitError, ReadingWarning
from exactpc.matrix.build import ArithmeticChoice
from exactpc.matrix.core import Matrix
from exactpc.paths import FilePath
from exactpc.reading.options import Options
from exactpc.reading.picking import MOST_LISTED, built, read_one
from exactpc.reading.pipeline import entries
from exactpc.reading.sources.loading import load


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
) -> Matrix:
    """Read one matrix from a file, as its author saved it. docs/files.md lists the layouts.

    If the file holds several, `pick` chooses by name, or by number counted from 1. Whatever had to be
    inferred is in the matrix's `notes` and in one `ReadingWarning`; `strict` makes it an error instead.
    Cells may be formulas in the names that `symbols` declares, as in "x,y:positive".
    """
    matrix = read_one(load(path), Options(kind, arithmetic, strict, encoding, decimal, symbols), pick)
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
) -> list[Matrix]:
    """Read every matrix in a file, in reading order. The options are those of `read`."""
    found = entries(load(path), Options(kind, arithmetic, strict, encoding, decimal, symbols))
    if sum(entry.size**2 for entry in found) > limits.MAX_CELLS:
        raise LimitError(f"Together the matrices have over {limits.MAX_CELLS:,} cells. Pick one at a time.")
    matrices = [built(found, k) for k in range(len(found))]
    _warn(matrices)
    return matrices


def _warn(matrices: Sequence[Matrix]) -> None:
    if notes := list(dict.fromkeys(note for matrix in matrices for note in matrix.notes)):
        warnings.warn(" ".join(notes[:MOST_LISTED]), ReadingWarning, stacklevel=3)
