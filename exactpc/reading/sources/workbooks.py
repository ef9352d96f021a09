"""An XLSX workbook as sheets of cells, with its formulas worked out and the looks that may mark a reciprocal."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

from exactpc import limits
from exactpc.errors import ExactPCError, FileError, LimitError, quote
from exactpc.reading.sources.formulas import Address, Formulas
from exactpc.reading.sources.other_workbooks import cell_text, ods_sheets, xls_sheets, xlsb_sheets
from exactpc.reading.sources.sheets import Look, Sheet

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell

# Excel's own formats before XLSX, and encrypted workbooks, all start so.
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", COMPOUND_FILE))


def workbook_sheets(content: bytes) -> list[Sheet]:
    if content.startswith(COMPOUND_FILE):
        return _or_damaged(
            xls_sheets, content, "a damaged, very old or password-protected Excel file, or no workbook at all"
        )
    try:
        budget, members = limits.MAX_EMPTY_CELLS + _unpacked_size(content), _members(content)
        if "content.xml" in members:
            return _or_damaged(
                ods_sheets, content, "a damaged or password-protected OpenDocument file, or no spreadsheet"
            )
        if "xl/workbook.bin" in members:
            return _or_damaged(xlsb_sheets, content, "a damaged XLSB workbook")
        if not any(name.endswith(".rels") for name in members) or "word/document.xml" in members:
            raise FileError("This is a ZIP archive or a document, but no workbook. Save the matrix as CSV or XLSX.")
        sheets: dict[str, Sheet] = {}
        cells = [(name, c) for name, c in _cells(content, budget, sheets, cached=False) if c.value is not None]
        has_formulas = any(cell.data_type == "f" for _, cell in cells)
        cached = _cells(content, budget, sheets, cached=True) if has_formulas else ()
        stored = {(name, cell.coordinate): _text(cell) for name, cell in cached}
    except ExactPCError:
        raise
    except Exception as error:  # openpyxl has no error type of its own for a damaged file
        raise FileError(f"This is not a readable XLSX workbook ({quote(error)}). Save it as XLSX or CSV.") from None
    texts: dict[Address, str] = {(name, cell.coordinate): _text(cell) for name, cell in cells}
    formulas = Formulas(texts, stored)
    layout: dict[str, dict[int, dict[int, str]]] = {}
    for name, cell in cells:
        text = texts[address := (name, cell.coordinate)]
        if (look := look_of(cell)) != PLAIN:
            sheets[name].looks[cell.coordinate] = look
        if cell.data_type == "f":
            text = formulas.shown(address, sheets[name].faults)
        layout.setdefault(name, {}).setdefault(cell.row, {})[cell.column] = text
    for name, rows in layout.items():
        for number, row in rows.items():
            sheets[name].add(number, [row.get(column, "") for column in range(1, max(row) + 1)])
    return [sheets[name] for name in layout]


def _or_damaged(read: Callable[[bytes], list[Sheet]], content: bytes, description: str) -> list[Sheet]:
    try:
        return read(content)
    except (ExactPCError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # calamine's panic at a damaged file is no Exception
        raise FileError(f"This is {description}. Save it again, as XLSX or CSV.") from None


def _members(content: bytes) -> list[str]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return archive.namelist()


def _unpacked_size(content: bytes) -> int:
    # zipfile never yields more than an entry declares, so the declared sizes bound the work.
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
    if size > limits.MAX_UNPACKED_BYTES:
        raise LimitError(
            f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES // 2**20} MiB. Save the matrix as CSV."
        )
    return size


def _cells(content: bytes, budget: int, sheets: dict[str, Sheet], cached: bool) -> Iterator[tuple[str, "ReadOnlyCell"]]:
    """The filled cells, and those whose formula gave an empty text. Each sheet is added to `sheets`, still empty."""
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about missing styles, and extensions that are not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached, keep_links=False)
        for sheet in book.worksheets:
            sheets[sheet.title] = Sheet(name=sheet.title, decimal=".", hidden=sheet.sheet_state != "visible")
            sheet.reset_dimensions()  # the declared ones are often wrong
            for row in sheet.iter_rows():
                budget -= len(row) + 1
                if budget < 0:
                    raise LimitError(
                        f"Sheet {quote(sheet.title)} has cells too far apart. Copy the matrix to a new one."
                    )
                yield from ((sheet.title, cell) for cell in row if cell.value is not None or cell.data_type == "str")


def _text(cell: "ReadOnlyCell") -> str:
    value = getattr(cell.value, "text", cell.value)  # an array formula keeps its own in .text
    return "" if value is None else cell_text(value)


_BLACK = {("theme", 1), ("indexed", 0), ("indexed", 8), ("indexed", 64), ("rgb", "000000")}
_COLOUR = re.compile(r"\[(red|blue|green|magenta|cyan|yellow|color ?\d+)\]", re.IGNORECASE)
_MARKUP = re.compile(r'\[[^]]*\]|[_*].|["\\ ]')
_TURNING = re.compile(r"(?:1[/:]|[-−])(?:[0#?]|general)|.*(?:\^-1|⁻¹)", re.IGNORECASE)


PLAIN = Look()


def look_of(cell: "ReadOnlyCell") -> Look:
    try:
        colour, shown = cell.font.color, _shown(cell.number_format or "")
    except IndexError:  # some programs refer to styles that they never wrote
        return PLAIN
    if shown.colour or colour is None or colour.type == "auto":
        return shown
    value = colour.value[-6:].upper() if colour.type == "rgb" else colour.value
    return shown if (colour.type, value) in _BLACK else Look(f"{colour.type} {value}", shown.turning)


@lru_cache(maxsize=256)
def _shown(number_format: str) -> Look:
    positive = number_format.split(";")[0]
    if "[<" in positive:  # that part is for small or negative values
        return PLAIN
    colour = _COLOUR.search(positive)
    return Look(colour[1].lower() if colour else "", number_format * bool(_TURNING.match(_MARKUP.sub("", positive))))
