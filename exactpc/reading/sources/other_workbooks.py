"""ODS, XLS and XLSB workbooks, by their stored values. An error such as #REF! stays a text, and is no blank."""

import datetime
import io
import re
import zipfile
from xml.etree.ElementTree import Element, iterparse

from exactpc.reading.sources.sheets import Sheet, require_room

_TABLE, _OFFICE, _STYLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "style", "text")
)
_ERROR = re.compile(r"#.{1,20}|Err(?:or)?: ?[0-9]+")


def ods_sheets(content: bytes) -> list[Sheet]:
    """Runs of empty cells and rows are only counted, so a distant cell costs nothing."""
    sheets, hidden, sheet, line = [], set(), Sheet(decimal="."), 1
    with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == _STYLE + "style" and any(x.get(_TABLE + "display") == "false" for x in element):
                hidden.add(element.get(_STYLE + "name"))
            elif element.tag == _TABLE + "table-row":
                row, repeats = _ods_row(element), int(element.get(_TABLE + "number-rows-repeated", 1))
                for k in range(repeats if row else 0):
                    sheet.add(line + k, row)
                line += repeats
                element.clear()
            elif element.tag == _TABLE + "table":
                sheet.name, sheet.hidden = element.get(_TABLE + "name"), element.get(_TABLE + "style-name") in hidden
                sheets.append(sheet)
                sheet, line = Sheet(decimal="."), 1
    if element.find(f".//{_OFFICE}spreadsheet") is None:
        raise ValueError("a document of another kind")
    return [sheet for sheet in sheets if sheet.rows]


def _ods_row(element: Element) -> list[str]:
    row: list[str] = []
    width = 0
    for cell in element:
        start, width = width, width + int(cell.get(_TABLE + "number-columns-repeated", 1))
        if text := _ods_text(cell):
            require_room("A row", width, 0, 0)
            row += [""] * (start - len(row)) + [text] * (width - start)
    return row


def _ods_text(cell: Element) -> str:
    for gap in cell.iter():
        if gap.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
            gap.text = " "
    shown = "\n".join("".join(line.itertext()) for line in cell.findall(_TEXT + "p")).strip()
    number = cell.get(_OFFICE + "value")
    # Some programs store an error as the number 0. A narrow column shows ### for any number.
    if number is not None and not (float(number) == 0 and _ERROR.fullmatch(shown) and shown.strip("#")):
        return cell_text(float(number))
    stored = cell.get(_OFFICE + "date-value", "")[:10] or cell.get(_OFFICE + "boolean-value", "").title()
    return stored or cell.get(_OFFICE + "string-value", "").strip() or shown


def xls_sheets(content: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    spelling = {
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.get,
        xlrd.XL_CELL_BOOLEAN: bool,
        xlrd.XL_CELL_DATE: lambda days: xlrd.xldate_as_datetime(days, book.datemode) if 1 <= days < 10**6 else days,
    }
    sheets = []
    for source in book.sheets():
        sheets.append(sheet := Sheet(name=source.name, decimal=".", hidden=source.visibility != 0))
        for line, row in enumerate(source.get_rows(), 1):
            sheet.add(line, [cell_text(spelling[x.ctype](x.value) if x.ctype in spelling else x.value) for x in row])
    return sheets


def xlsb_sheets(content: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for k, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet and (source := book.get_sheet_by_index(k)).start is not None:
            require_room("A sheet", source.width, source.height, source.width * source.height)
            sheet = Sheet(name=source.name, decimal=".", hidden=about.visible != SheetVisibleEnum.Visible)
            sheet.notes.append("In XLSB an error such as #REF! cannot be told from a blank. Save it as XLSX to check.")
            top, sheet.first_column = source.start
            for line, row in enumerate(source.to_python(), top + 1):
                sheet.add(line, list(map(cell_text, row)))
            sheets.append(sheet)
    return sheets


def cell_text(value: object) -> str:
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value).strip()
