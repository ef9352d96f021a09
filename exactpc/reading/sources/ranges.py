"""Cells as a spreadsheet names them, and the part of a file that the user picks with `range`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from exactpc.errors import ArgumentError, MatrixError, quote, quote_all
from exactpc.reading.sources.sheets import Sheet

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


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


def parse_range(text: object) -> CellRange:
    if isinstance(text, str):
        sheet, mark, cells = text.strip().rpartition("!")
        if sheet[:1] == sheet[-1:] == "'":
            sheet = sheet[1:-1].replace("''", "'")
        if mark and sheet and not cells:
            return CellRange(text, sheet, _ALL, _ALL)
        if match := _CELLS.fullmatch(cells):
            left, top, right, bottom = match.groups()
            if (bool(left), bool(top)) == (bool(right), bool(bottom)) != (False, False):
                rows = _between(int(top), int(bottom)) if top else _ALL
                columns = _between(_column_number(left), _column_number(right)) if left else _ALL
                return CellRange(text, sheet or None, rows, columns)
    raise ArgumentError(
        f"Cannot understand the range {quote(text)}. Give two corners such as 'B2:F6', with a sheet as in "
        "'Costs!B2:F6', whole columns or rows as in 'B:F' or '2:6', or a whole sheet as in 'Costs!'."
    )


def _between(one: int, other: int) -> range:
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
