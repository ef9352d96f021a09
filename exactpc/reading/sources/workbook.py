"""An XLSX workbook, as sheets of cells."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from exactpc import limits
from exactpc.errors import ExactPCError, FileError, LimitError, quote
from exactpc.reading.sources.formulas import Address, Formulas
from exactpc.reading.sources.sheets import Sheet

# A far cell costs a few bytes in the file, and a padded row in memory.
_FREE_CELLS = 1_000_000


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def workbook_sheets(content: bytes) -> list[Sheet]:
    try:
        budget = _FREE_CELLS + _unpacked_size(content)
        cells = list(_cells(content, budget, cached=False))
        has_formulas = any(cell.data_type == "f" for _, cell in cells)
        stored = (
            {(name, c.coordinate): _text(c) for name, c in _cells(content, budget, cached=True)} if has_formulas else {}
        )
    except ExactPCError:
        raise
    except Exception as error:  # openpyxl has no error type of its own for a damaged file
        raise FileError(f"This is not a readable XLSX workbook ({quote(error)}). Save it as XLSX or CSV.") from None
    texts: dict[Address, str] = {(name, cell.coordinate): _text(cell) for name, cell in cells}
    formulas = Formulas(texts)
    layout: dict[str, dict[int, dict[int, str]]] = {}
    for name, cell in cells:
        text = texts[address := (name, cell.coordinate)]
        if cell.data_type == "f":  # some writers store 0 for every formula, so our own result comes first
            text = formulas.value(address) or stored.get(address) or text
        layout.setdefault(name, {}).setdefault(cell.row, {})[cell.column] = text
    sheets = [Sheet(name=name, decimal=".") for name in layout]
    for sheet, rows in zip(sheets, layout.values(), strict=True):
        for number, row in rows.items():
            sheet.add(number, [row.get(column, "") for column in range(1, max(row) + 1)])
    return sheets


def _unpacked_size(content: bytes) -> int:
    # zipfile never yields more than an entry declares, so the declared sizes bound the work.
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
    if size > limits.MAX_UNPACKED_BYTES:
        raise LimitError(
            f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES // 2**20} MiB. Save the matrix as CSV."
        )
    return size


def _cells(content: bytes, budget: int, cached: bool) -> Iterator[tuple[str, Any]]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # the declared ones are often wrong
            for row in sheet.iter_rows():
                budget -= len(row) + 1
                if budget < 0:
                    raise LimitError(
                        f"Sheet {quote(sheet.title)} has cells too far apart. Copy the matrix to a new one."
                    )
                yield from ((sheet.title, cell) for cell in row if cell.value is not None)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    return str(getattr(value, "text", value)).strip()  # an array formula keeps its own in .text
