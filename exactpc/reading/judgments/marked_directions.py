"""Judgments whose direction a workbook shows only by a font's colour or a number format."""

from functools import cached_property

from exactpc.errors import MatrixError, quote
from exactpc.reading.judgments.raw import RawMatrix
from exactpc.reading.sources.pages import Page, Use
from exactpc.reading.sources.sheets import Look
from exactpc.reading.sources.workbooks import PLAIN

_REMEDY = "Type the values that are meant, such as 1/3"


class MarkedDirections:
    def __init__(self, page: Page, is_mapped: bool) -> None:
        self._page, self._is_mapped = page, is_mapped

    def notes(self, grid: RawMatrix) -> list[str]:
        """A format that shows another value is an error, unless a map names its cell. A colour gets a note."""
        if not self._page.sheet.looks:
            return []
        own = {
            grid.address(i, j): cell.value
            for i, row in enumerate(grid.cells)
            for j, cell in enumerate(row)
            if i != j and cell.type == "number"
        }
        for address, value in own.items():
            if value > 1 and (turning := self._look(address).turning):
                problem = f"Cell {address} holds {value:g}, but its number format {quote(turning)} shows another value."
                if self._is_mapped:
                    return [f"{problem} The format was not read."]
                raise MatrixError(f"{problem} {_REMEDY}, and clear the format.")
        if grid.directed:
            return []
        # All of one respondent's answers may have the one colour.
        differing = self._differing(own) or (self._differing_on_page if grid.listed else [])
        if not differing:
            return []
        return [
            f"No judgment is below 1, and {' and '.join(differing[:2])} differ in font colour. Colours are not read, "
            f"so if one marks reciprocals, those are reversed here. {_REMEDY}."
        ]

    def _look(self, address: str) -> Look:
        return self._page.sheet.looks.get(address, PLAIN)

    def _differing(self, values: dict[str, float]) -> list[str]:
        """A cell of each colour, if there are several and no value shows a direction of its own."""
        if any(value < 1 and value != 0 for value in values.values()):
            return []
        first: dict[str, str] = {}
        for address, value in values.items():
            if value > 1:
                first.setdefault(self._look(address).colour, address)
        return list(first.values()) if len(first) > 1 else []

    @cached_property
    def _differing_on_page(self) -> list[str]:
        page = self._page
        cells = ((r, c, cell) for r, row in enumerate(page.cells) for c, cell in enumerate(row))
        return self._differing({page.address(r, c): x.value for r, c, x in cells if page.use(r, c) == Use.JUDGMENT})
