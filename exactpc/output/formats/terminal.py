"""A document as text for a terminal."""

import io

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from exactpc.errors import printable
from exactpc.output.formats.document import (
    Display,
    Document,
    Equation,
    Equations,
    Grid,
    Heading,
    Line,
    Paragraph,
    pages,
    parts_of,
    with_one_format,
)
from exactpc.output.formats.figures import ROUNDED, Figure
from exactpc.output.formats.long_formulas import with_long_formulas_named

_GAP = 3
_PLAIN_SYMBOLS = {ROUNDED: "~", "²": "2", "±": "+/-", "─": "-"}


def to_text(
    document: Document, *, full: bool = False, width: int = 100, styled: bool = False, encoding: str | None = None
) -> str:
    """Lay a document out. Nothing is ever cut off: what is too wide is split or folded."""
    return _Layout(full, max(width, 40), styled, encoding or "utf-8").render(document)


class _Layout:
    def __init__(self, full: bool, width: int, styled: bool, encoding: str) -> None:
        # The package's own symbols have stand-ins. A user's text has none, since m2 is not m².
        self._stand_ins = {
            ord(symbol): plain for symbol, plain in _PLAIN_SYMBOLS.items() if not symbol.encode(encoding, "ignore")
        }
        self._encoding = encoding
        self._full = full
        self._width = width
        self._rounded = False
        self._output = io.StringIO()
        self._console = Console(
            file=self._output,
            width=width,
            height=25,
            force_terminal=styled,
            force_jupyter=False,
            color_system="standard" if styled else None,
            legacy_windows=False,
        )

    def render(self, document: Document) -> str:
        for block in with_long_formulas_named(with_one_format(document)):
            if isinstance(block, Heading):
                self._console.print(Text(self._spell(block.text), style="bold"))
                continue
            if isinstance(block, Paragraph):
                self._console.print(Text(self._spell(block.line)))
            elif isinstance(block, Display):
                self._console.print(Padding(Text(self._spell(block.formula)), (0, 0, 0, 4)))
            elif isinstance(block, Grid):
                self._grid(block)
            else:
                self._equations(block)
            self._console.print()
        if self._rounded:
            self._console.print(Text(f"{ROUNDED} marks a rounded value.".translate(self._stand_ins), style="dim"))
        return "\n".join(line.rstrip() for line in self._output.getvalue().split("\n")).rstrip("\n") + "\n"

    def _spell(self, line: Line) -> str:
        pieces = []
        for part in parts_of(line):
            if isinstance(part, str):
                text = printable(part).replace("±", self._stand_ins.get(ord("±"), "±"))  # the study's prose has it
                pieces.append(text.encode(self._encoding, "backslashreplace").decode(self._encoding))
                continue
            text = part.text(self._full) if isinstance(part, Figure) else part.text
            self._rounded |= isinstance(part, Figure) and text.startswith(ROUNDED)
            text = text.translate(self._stand_ins)
            pieces.append(text.encode(self._encoding, "backslashreplace").decode(self._encoding))
        return "".join(pieces)

    def _grid(self, grid: Grid) -> None:
        cells = [[self._spell(cell) for cell in row] for row in (grid.header, *grid.rows)]
        widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
        numeric = grid.numeric_columns()
        # A column of prose wraps instead of being moved to a table of its own.
        needs = [width if is_numeric else min(width, 24) for width, is_numeric in zip(widths, numeric, strict=True)]
        for number, page in enumerate(pages(needs[1:], self._width - needs[0], _GAP)):
            table = Table(box=box.Box(str(box.SIMPLE_HEAD).translate(self._stand_ins)), show_edge=False, pad_edge=False)
            columns = [0, *(k + 1 for k in page)]
            for k in columns:
                justify = "right" if numeric[k] else "left"
                table.add_column(Text(cells[0][k]), justify=justify, overflow="fold")  # type: ignore[arg-type]
            for row in cells[1:]:
                table.add_row(*(Text(row[k]) for k in columns))
            if number:
                self._console.print()
            self._console.print(table)

    def _equations(self, block: Equations) -> None:
        pictures = [self._picture(equation) for equation in block.items]
        for number, page in enumerate(pages([len(picture[0]) for picture in pictures], self._width + _GAP, _GAP)):
            if number:
                self._console.print()
            for lines in zip(*(pictures[k] for k in page), strict=True):
                self._output.write((" " * _GAP).join(lines) + "\n")

    def _picture(self, equation: Equation) -> list[str]:
        cells = [[self._spell(cell) for cell in row] for row in equation.rows]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        name = f"{equation.name.text} = "
        return [
            (name if k == (len(cells) - 1) // 2 else " " * len(name)) + f"[ {'  '.join(map(str.rjust, row, widths))} ]"
            for k, row in enumerate(cells)
        ]
