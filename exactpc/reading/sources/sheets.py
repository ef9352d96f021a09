"""Rows of text, which is what every kind of source becomes, and ranges of cells as a spreadsheet names them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from exactpc import limits
from exactpc.errors import ArgumentError, ExactPCError, LimitError, MatrixError, quote, quote_all

# What is left of an assignment such as "M = np.array(...)" without its matrix.
_SYNTAX = re.compile(r"(?:[\w.\[\]]{1,40} ?(?::?=|<-))? ?(?:[\w.]{1,40}[(\[])?[ (\[{,;)\]}]*(?:dtype ?= ?[\w.]+\))?")
_ROW_OF_NUMBERS = re.compile(r"(?:^|[,;] ?)-?[0-9][0-9./]{0,30}(?:[,; ] ?-?[0-9][0-9./]{0,30}){1,2}(?:[,; ]|$)")


class Look(NamedTuple):
    """`turning` is a number format that shows the reciprocal or the negative of the cell's value."""

    colour: str = ""
    turning: str = ""


@dataclass
class Sheet:
    """Rows of text. `spaced` means that only spaces separated the cells, so there are no empty ones."""

    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    name: str | None = None
    spaced: bool = False
    decimal: str | None = None
    hidden: bool = False
    # The lines that are no rows, with their numbers.
    comments: list[tuple[int, str]] = field(default_factory=list)
    # The file's column in which the rows start.
    first_column: int = 0
    # Why a formula has no value, by its text. That matters only if a matrix needs it.
    faults: dict[str, ExactPCError] = field(default_factory=dict)
    # What must be said about any matrix on this sheet.
    notes: list[str] = field(default_factory=list)
    # By address, the cells of a workbook that do not look plain.
    looks: dict[str, Look] = field(default_factory=dict)
    size: int = 0

    def add(self, line: int, row: list[str]) -> None:
        """Keep the row unless it is blank."""
        self.size += len(row)
        require_room(f"Line {line:,}", len(row), len(self.rows) + 1, self.size)
        if any(row):
            self.rows.append(row)
            self.lines.append(line)

    def set_aside(self, text: str) -> None:
        """Keep the lines around a pasted matrix as comments, and say so if some are rows of numbers."""
        lines = [" ".join(line.split()) for line in text.splitlines()]
        self.comments += [(0, line) for line in lines if re.search(r"\w", line) and not _SYNTAX.fullmatch(line)]
        if row := next((line for _, line in self.comments if _ROW_OF_NUMBERS.search(line)), None):
            self.notes.append(f"Left out the numbers outside the pasted matrix, such as {quote(row)}.")


def require_room(subject: str, width: int, rows: int, cells: int) -> None:
    if width > limits.MAX_ROW_CELLS or rows > limits.MAX_ROWS or cells > limits.MAX_CELLS:
        raise LimitError(
            f"{subject} is past the limits of {limits.MAX_ROW_CELLS:,} cells in a row, {limits.MAX_ROWS:,} "
            f"rows and {limits.MAX_CELLS:,} cells in all. Give a smaller file."
        )


_CORNER = r"\$?([A-Za-z]{1,3})?\$?([1-9][0-9]{0,6})?"
_CELLS = re.compile(rf"{_CORNER} ?: ?{_CORNER}")
_ALL = range(10**8)


class CellRange(NamedTuple):
    """Rows count from 1 as lines do, and columns from 0."""

    text: str
    sheet: str | None
    rows: range
    columns: range


def column_letters(c: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    return (column_letters(c // 26 - 1) if c >= 26 else "") + chr(ord("A") + c % 26)


def column_number(letters: str) -> int:
    """Counted from 0, or -1 if these are no column's letters."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        return -1
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


def split_sheet(text: str) -> tuple[str, str]:
    """The sheet and the cells of "Costs!B2:F6". The sheet is empty if the text names none."""
    sheet, _, cells = text.strip().rpartition("!")
    return sheet[1:-1].replace("''", "'") if sheet[:1] == sheet[-1:] == "'" else sheet, cells


def parse_range(text: object) -> CellRange:
    if isinstance(text, str):
        sheet, cells = split_sheet(text)
        if sheet and not cells:
            return CellRange(text, sheet, _ALL, _ALL)
        if match := _CELLS.fullmatch(cells):
            left, top, right, bottom = match.groups()
            if (bool(left), bool(top)) == (bool(right), bool(bottom)) != (False, False):
                rows = between(int(top), int(bottom)) if top else _ALL
                columns = between(column_number(left), column_number(right)) if left else _ALL
                return CellRange(text, sheet or None, rows, columns)
    raise ArgumentError(
        f"Cannot understand the range {quote(text)}. Give two corners such as 'B2:F6', with a sheet as in "
        "'Costs!B2:F6', whole columns or rows as in 'B:F' or '2:6', or a whole sheet as in 'Costs!'."
    )


def between(one: int, other: int) -> range:
    return range(min(one, other), max(one, other) + 1)


def cropped(sheets: Sequence[Sheet], wanted: CellRange) -> list[Sheet]:
    """The part of each sheet that is in the range. Without a sheet's name, the range is taken from every sheet."""
    if wanted.sheet is not None:
        names = [sheet.name for sheet in sheets if sheet.name]
        sheets = [sheet for sheet in sheets if (sheet.name or "").casefold() == wanted.sheet.casefold()]
        if not sheets:
            remedy = f"Name one of {quote_all(names)}." if names else "It has no sheets, so give only the cells."
            raise ArgumentError(f"The file has no filled sheet called {quote(wanted.sheet)}. {remedy}")
    parts = []
    for sheet in sheets:
        comments = [(line, text) for line, text in sheet.comments if line in wanted.rows]
        start, stop = (max(c - sheet.first_column, 0) for c in (wanted.columns.start, wanted.columns.stop))
        part = replace(sheet, rows=[], lines=[], comments=comments, first_column=sheet.first_column + start, size=0)
        for line, row in zip(sheet.lines, sheet.rows, strict=True):
            if line in wanted.rows:
                part.add(line, row[start:stop])
        parts += [part] * bool(part.rows)
    if not parts:
        raise MatrixError(f"The range {quote(wanted.text)} holds no filled cell. Check its rows and columns.")
    return parts
