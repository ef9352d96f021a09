"""`read` and `read_all`."""

import warnings
from collections.abc import Sequence
from typing import Literal

from exactpc import limits
from exactpc.arithmetic.base import Kind
from exactpc.errors import ReadingWarning
from exactpc.matrix.build import ArithmeticChoice
from exactpc.matrix.core import Matrix
from exactpc.reading.maps.written import opened
from exactpc.reading.options import Options
from exactpc.reading.picking import FAULTS, built, counted, read_one, require_few_cells, sound_ones
from exactpc.reading.pipeline import FileMatrix, entries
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
    """Read one matrix from a file, as its author saved it. docs/tasks/files.md tells what is read.

    Parameters
    ----------
    path
        A data file, or a map of one.
    kind
        "multiplicative" or "additive". By default the diagonal tells.
    pick
        One of several matrices, by its name or by its number from 1. "#2" is always the second.
    arithmetic, symbols
        As for `additive`. Cells may be formulas in the names that `symbols` declares.
    strict
        Make it an error to infer a rounding, a date, a blank or a code page.
    encoding, decimal
        The code page and the decimal mark, where the file does not tell them.
    range
        Only these cells, as in "B2:F6" or "Costs!B2:F6".
    negative
        The side that a minus sign favours in signed answers: "left" or "right".
    on_error
        With "warn", a file's only sound matrix needs no `pick`.

    Returns
    -------
    The matrix. What had to be inferred is in its `notes` and in one `ReadingWarning`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "flat.csv")
    >>> _ = path.write_text(",Rent,Noise\\nRent,1,3\\nNoise,1/3,1")
    >>> read(path)["Noise", "Rent"]
    1/3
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
    """Read every matrix in a file.

    Parameters
    ----------
    path, kind, arithmetic, strict, encoding, decimal, symbols, range, negative
        As for `read`.
    on_error
        With "warn", each faulty matrix is left out with a `ReadingWarning` of its own.

    Returns
    -------
    The matrices, in the order of the file or its map.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "survey.csv")
    >>> _ = path.write_text("Name,Rent vs Noise\\nIda,3\\nOle,1/2")
    >>> [(M.name, M["Rent", "Noise"]) for M in read_all(path, "multiplicative")]
    [('Ida', 3), ('Ole', 1/2)]
    """
    options = Options(kind, arithmetic, strict, encoding, decimal, symbols, range, negative, on_error)
    found = entries(*opened(path, options))
    require_few_cells(found)
    matrices, faults = sound_ones(found) if on_error == "warn" else (_all_or_none(found), [])
    for fault in faults:
        warnings.warn(fault, ReadingWarning, stacklevel=2)
    _warn(matrices)
    return matrices


def _all_or_none(found: Sequence[FileMatrix]) -> list[Matrix]:
    try:
        with counted(found) as positions:
            return [built(found, k) for k in positions]
    except FAULTS as error:
        remedy = ' To go on without the faulty matrices, give on_error="warn".' * (len(found) > 1)
        raise type(error)(f"{error}{remedy}") from None


def _warn(matrices: Sequence[Matrix]) -> None:
    if notes := list(dict.fromkeys(note for matrix in matrices for note in matrix.notes)):
        warnings.warn(" ".join(notes[: limits.MAX_LISTED_NOTES]), ReadingWarning, stacklevel=3)
