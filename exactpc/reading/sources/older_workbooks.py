"""OpenDocument spreadsheets and Excel's binary workbooks, of which only the stored values are read."""

import datetime
import io
from typing import Any

from exactpc.errors import ExactPCError, FileError
from exactpc.reading.sources.sheets import Sheet, require_room

# Excel's own formats before XLSX, and encrypted workbooks, all start so.
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def older_sheets(content: bytes, description: str) -> list[Sheet]:
    import python_calamine

    try:
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            _sheet(book.get_sheet_by_index(k), about.visible != python_calamine.SheetVisibleEnum.Visible)
            for k, about in enumerate(book.sheets_metadata)
            if about.typ == python_calamine.SheetTypeEnum.WorkSheet
        ]
    except (ExactPCError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the library's panic at a damaged file is no Exception
        raise FileError(f"This is {description}. Save it again, as XLSX or CSV.") from None


def _sheet(source: Any, hidden: bool) -> Sheet:
    sheet = Sheet(name=source.name, decimal=".", hidden=hidden)
    if source.start is not None:
        top, sheet.first_column = source.start
        require_room("A sheet", source.width, source.height, source.width * source.height)
        for line, row in enumerate(source.to_python(), top + 1):
            sheet.add(line, list(map(cell_text, row)))
    return sheet


def cell_text(value: object) -> str:
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value).strip()
