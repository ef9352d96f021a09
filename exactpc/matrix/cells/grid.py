"""A user's grid of cells, and the errors that point into it."""

import re
from dataclasses import dataclass

from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.intake import HasSymbolsError, NotPositiveError, is_empty, is_missing
from exactpc.arithmetic.parsing import NotANumberError
from exactpc.errors import ExactPCError, LimitError, MatrixError, quote
from exactpc.matrix.cells.shapes import CellGrid
from exactpc.matrix.labels import cell_name

_SHORT_NAME = r"\b[A-Za-z][0-9]*\b"
_LIKE_A_FORMULA = re.compile(rf"[-+*/^(). 0-9]*+(?:{_SHORT_NAME}[-+*/^(). 0-9]*+)+")


class NotReciprocalError(MatrixError):
    """A pair of mirror cells, or a diagonal cell, breaks reciprocity."""


class EmptyCellError(MatrixError):
    """A cell is empty. That is allowed if its mirror is too."""


class SymbolCellError(MatrixError):
    """A cell has symbols. That is allowed unless another arithmetic was asked for."""


@dataclass(frozen=True)
class Cells:
    grid: CellGrid
    kind: Kind
    labels: tuple[str, ...]

    def bad_cell(self, i: int, j: int, problem: BadNumberError) -> ExactPCError:
        if i == j and isinstance(problem, NotPositiveError):
            return self.not_reciprocal(i, j)
        if i != j and (is_empty(self.grid[i][j]) or (is_missing(self.grid[i][j]) and is_missing(self.grid[j][i]))):
            return EmptyCellError(
                f"In {cell_name(self.labels, i, j)}, the cell is empty but its mirror is not. Fill it in."
            )
        if isinstance(problem, HasSymbolsError):
            return SymbolCellError(f"In {cell_name(self.labels, i, j)}, the formula {problem}.")
        error = LimitError if isinstance(problem, TooLargeError) else MatrixError
        return error(bad_value_message(self.labels, i, j, self.grid[i][j], problem))

    def not_reciprocal(self, i: int, j: int) -> NotReciprocalError:
        if i == j:
            return NotReciprocalError(diagonal_message(self.labels, i, self.grid[i][i], self.kind))
        remedy = (
            "Make one the negative of the other"
            if self.kind == "additive"
            else "Make their product exactly 1; for a rounded value write the fraction (1/3 for 0.33), "
            "or build the matrix with multiplicative(rows, rounded=True)"
        )
        return NotReciprocalError(mirror_message(self.labels, i, j, self.grid[i][j], self.grid[j][i], remedy))


def bad_value_message(labels: tuple[str, ...], i: int, j: int, cell: object, problem: BadNumberError) -> str:
    message = f"In {cell_name(labels, i, j)}, {quote(cell)} {problem}."
    if isinstance(problem, NotANumberError) and isinstance(cell, str) and _LIKE_A_FORMULA.fullmatch(cell[:200]):
        names = ",".join(dict.fromkeys(re.findall(_SHORT_NAME, cell[:200])))
        message += f' For a formula, declare its names: symbols="{names}".'
    return message


def mirror_message(labels: tuple[str, ...], i: int, j: int, upper: object, lower: object, remedy: object) -> str:
    return (
        f"The matrix is not reciprocal: {cell_name(labels, i, j)} is {quote(upper)}, but "
        f"{cell_name(labels, j, i)} is {quote(lower)}. {remedy}."
    )


def diagonal_message(labels: tuple[str, ...], k: int, cell: object, kind: Kind) -> str:
    return (
        f"The diagonal must be {int(kind == 'multiplicative')} in {kind} matrices, but {cell_name(labels, k, k)} is "
        f"{quote(cell)}. Correct the cell, or the kind."
    )


def no_kind_message(labels: tuple[str, ...], k: int, cell: object) -> str:
    return (
        f"The diagonal must be all 0 (additive) or all 1 (multiplicative), but {cell_name(labels, k, k)} "
        f"is {quote(cell)}. Correct the cell."
    )
