"""CSV, TSV, Markdown tables and spaced text, split into cells."""

import contextlib
import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import filterfalse, islice

from exactpc.errors import MatrixError
from exactpc.reading.sources.cells import BLANK, Cell, has_number
from exactpc.reading.sources.latex import ROUNDED_NOTE, latex_cell, spell_out_e
from exactpc.reading.sources.sheets import Sheet
from exactpc.reading.sources.spelling import read_cell

SPACES, WIDE_SPACES = " ", "  "
# In order of preference: an explicit separator outranks spaces, which labels also contain.
_SEPARATORS = {"\t": 4.0, ";": 3.0, "|": 3.0, ",": 2.5, WIDE_SPACES: 2.2, SPACES: 1.0}
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[ \t]*(?:\r\n?|\n)', re.IGNORECASE)
_COMMENT = re.compile(r"\s*(?:#|%|//)")
_RULE = re.compile(r"[-=:|+\s─━]+")
_REMAINS = re.compile(r"[^\w]*(?:[0-9][-+.eE/0-9]*[\s;|,]+[-+−]?)+[0-9][-+.eE/0-9]*\W*")
_TRIPLE = re.compile(r"\([0-9./]+(?: ?[,;] ?[0-9./]+){2}\)")  # a fuzzy judgment, whose commas part no cells
_MARKS_IN_TEXT = {mark: re.compile(rf"(?:[^\W\d]|\)){mark}\w|\w{mark}[^\W\d]") for mark in ",;\t"}
_R_INDEX = re.compile(r"\[(?:, ?\d+|\d+,)\]")  # how R prints a matrix without labels
_QUOTED_OR_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SAMPLE_LINES, _SAMPLE_WIDTH = 200, 400


def find_separator(text: str) -> str:
    """The separator that splits off the most numbers."""
    if declared := _DECLARATION.match(text):
        return declared[1]
    if quoted := _separator_of_quoted(text):
        return quoted
    lines = (
        _TRIPLE.sub("1", line[:_SAMPLE_WIDTH].replace('"', "")) for line in io.StringIO(text[: 2**20], newline=None)
    )
    with_digits = [line for line in lines if re.search("[0-9]", line)]
    # If only comments have numbers, they are rows with labels such as "#1".
    for candidates in (filterfalse(_COMMENT.match, with_digits), with_digits):
        sample = list(islice(candidates, _SAMPLE_LINES))
        scores = {separator: weight * _count_numbers(sample, separator) for separator, weight in _SEPARATORS.items()}
        if any(scores.values()):
            break
    if max(scores.values()) <= 0:  # no cell is a number, as in a form with answers in words
        return max("\t;,", key=text[: 2**20].count)
    return max(scores, key=scores.__getitem__)


def _separator_of_quoted(text: str) -> str | None:
    """The one separator with which a text that has quoted cells is valid CSV."""
    found = []
    for separator in ",;\t" if '"' in text else ():
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
        with contextlib.suppress(csv.Error):
            rows = [row for row in islice(reader, _SAMPLE_LINES) if row]
            is_quoted = re.search(rf'(?m)"{separator}|{separator}"', text)
            if is_quoted and sum(len(row) > 1 for row in rows) > max(1, len(rows) // 2):
                found.append(separator)
    return found[0] if len(found) == 1 else None


def _count_numbers(lines: list[str], separator: str) -> int:
    is_number = cache(lambda text: read_cell(text).type == "number")  # the same few values fill most cells
    spaced = separator in (SPACES, WIDE_SPACES)
    rows = [_split_spaces(line, separator) if spaced else line.split(separator) for line in lines]
    if separator == "|":
        rows = [[_markdown_cell(cell.strip()) for cell in row] for row in rows]
    counts = [sum(is_number(cell.strip()) for cell in row) * (len(row) > 1) for row in rows]
    # Spaces do not part a CSV file whose numbers all stand within texts, as in "Ann,Cost 3,Range 5".
    if spaced and any(
        len({line.count(mark) for line in lines}) == 1 and all(len(in_text.findall(line)) > 1 for line in lines)
        for mark, in_text in _MARKS_IN_TEXT.items()
    ):
        return -1
    # Wide gaps let labels hold spaces, but only if no single space separates cells too.
    if separator == WIDE_SPACES:
        joined = any(len(words := cell.split()) > 1 and is_number(words[0]) for row in rows for cell in row)
        if joined or len({count for count in counts if count}) > 1:
            return 0
    # The wrong separator leaves remains such as "33;1;0" between its cuts.
    remains = sum(bool(_REMAINS.fullmatch(cell)) and not is_number(cell.strip()) for row in rows for cell in row)
    return sum(counts) - 2 * remains


def split(text: str, separator: str) -> Sheet:
    spaced = separator in (SPACES, WIDE_SPACES)
    # Spreadsheets use semicolons where the comma is the decimal mark.
    sheet = Sheet(spaced=spaced, decimal="," if separator == ";" else None)
    if spaced:
        lines = enumerate(io.StringIO(text, newline=None), 1)
        rows: Iterator[tuple[int, list[str]]] = ((k, _split_spaces(line, separator)) for k, line in lines)
    else:
        rows = csv_rows(text, separator)
    for line, row in rows:
        cells = [cell.strip() for cell in row]
        if separator == "|":
            cells = list(map(_markdown_cell, cells))
        if line == 1 and _DECLARATION.match(text):
            continue
        if cells and not _is_remark(cells, spaced):
            sheet.add(line, cells)
        elif _COMMENT.match("".join(cells[:1])):
            sheet.comments.append((line, " ".join(filter(None, cells))))
    if separator == "|" and "{\\approx}" in text:
        sheet.notes.append(ROUNDED_NOTE)
    return spell_out_e(sheet) if separator == "|" and "$e$" in text else sheet


def _markdown_cell(cell: str) -> str:
    cell = re.sub(r"^\*\*(.+)\*\*$", r"\1", cell)
    return latex_cell(cell) if cell[:1] == cell[-1:] == "$" and len(cell) > 2 else re.sub(r"\\([\W_])", r"\1", cell)


def _is_remark(cells: list[str], spaced: bool) -> bool:
    if all(_RULE.fullmatch(cell) for cell in cells if cell):
        # Dashes at the end of empty cells are the last of a triangle's diagonal.
        return any(len(cell) > 2 for cell in cells) and (bool(cells[0]) or sum(map(bool, cells)) > 1)
    if not _COMMENT.match(cells[0]) or read_cell(cells[0]).type == "blank":
        return False
    # A label may start with the same sign, as in "# of rooms", but then only numbers follow it.
    return (
        len(cells) < 2
        or (spaced and len(cells[0]) < 3)
        or bool(re.search(r"[:=]|[0-9]$", cells[0]) and " " in cells[0])
    )


def csv_rows(text: str, separator: str, skip_spaces: bool = True) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number, as a spreadsheet would count it."""
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=skip_spaces and separator != " "
    )
    try:
        yield from enumerate(reader, 1)
    except csv.Error as error:
        raise MatrixError(f"Line {reader.line_num} is not valid CSV ({error}). Check its quotes.") from None


def _split_spaces(line: str, separator: str) -> list[str]:
    line = _R_INDEX.sub("", line)
    if separator == WIDE_SPACES:
        return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", line.strip())]
    cells = [quoted or word for quoted, word in _QUOTED_OR_WORD.findall(line)] if '"' in line else line.split()
    # The words before a row's numbers are one label.
    words = next((k for k, cell in enumerate(cells) if read_cell(cell).type != "text" or cell.lower() == "nan"), 0)
    return [" ".join(cells[:words]), *cells[words:]] if words > 1 and not _COMMENT.match(line) else cells


def align_triangles(cells: list[list[Cell]]) -> None:
    """Move rows that each shrink by one to the right, so that they start on the diagonal."""
    starts = [int(row[0].type == "text") for row in cells]
    counts = [len(row) - start if has_number(row) else 0 for row, start in zip(cells, starts, strict=True)]
    for last, count in enumerate(counts):
        if count != 1 or cells[last][-1].value not in (0, 1):
            continue
        first = last
        while (
            first
            and counts[first - 1] == counts[first] + 1
            and cells[first - 1][starts[first - 1]].value == cells[last][-1].value
        ):
            first -= 1
        for indent, r in enumerate(range(first, last + 1)):
            cells[r][starts[r] : starts[r]] = [BLANK] * indent


def align_headers(cells: list[list[Cell]]) -> None:
    """Give a corner cell to a row that lists the labels of the rows below it."""
    for r, row in enumerate(cells):
        below = (cells[k] if k < len(cells) else [] for k in range(r + 1, r + 1 + len(row)))
        if len(row) > 1 and all(
            len(other) == len(row) + 1 and other[0] == label for label, other in zip(row, below, strict=True)
        ):
            row.insert(0, BLANK)
