"""A table's cell cannot break across lines, so a long formula gets a name there, and is written out below."""

import re
from collections.abc import Iterator, Sequence

from exactpc.arithmetic.real.value import Real
from exactpc.output.formats.document import (
    AnyInline,
    Block,
    Document,
    Equation,
    Equations,
    Grid,
    Heading,
    Inline,
    Line,
    Math,
    Paragraph,
    parts_of,
)
from exactpc.output.formats.figures import Figure

# In characters: for all cells of a row, and the least and the most for one.
_ROW, _NARROWEST, _WIDEST = 88, 10, 32
_LETTERS = "fguvqrFGUVQR"


def with_long_formulas_named(document: Document) -> Document:
    formulas = [value for block in document for part in _inlines(block) if (value := _formula_in(part)) is not None]
    if not formulas:
        return document
    taken = {re.sub(r"[\d_{},]", "", symbol.name) for value in formulas for symbol in value.symbols}
    names = _Names(next((letter for letter in _LETTERS if letter not in taken), "formula"))
    return [piece for block in document for piece in names.shortened(block)]


def _formula_in(part: Inline) -> Real | None:
    return part.value if isinstance(part, Figure) and isinstance(part.value, Real) and part.value.has_symbols else None


def _inlines(block: Block) -> Iterator[Inline]:
    lines: Sequence[Line] = []
    if isinstance(block, Paragraph):
        lines = [block.line]
    elif isinstance(block, Grid):
        lines = [cell for row in block.rows for cell in row]
    elif isinstance(block, Equations):
        lines = [cell for equation in block.items for row in equation.rows for cell in row]
    return (part for line in lines for part in parts_of(line))


class _Names:
    """A formula keeps its name to the end of its section. Its negative and its reciprocal use that name too."""

    def __init__(self, letter: str) -> None:
        self._letter = letter
        self._count = 0
        self._known: dict[str, Math] = {}
        self._new: list[Paragraph] = []

    def shortened(self, block: Block) -> list[Block]:
        self._new = []
        if isinstance(block, Heading) and block.level == 1:
            self._known = {}
        elif isinstance(block, Grid):
            columns = sum(block.numeric_columns())
            rows = [
                [tuple(self._fitted(part, columns) for part in parts_of(cell)) for cell in row] for row in block.rows
            ]
            block = Grid(block.header, rows)
        elif isinstance(block, Equations):
            block = Equations([self._equation(equation) for equation in block.items])
        return [block, *self._new]

    def _equation(self, equation: Equation) -> Equation:
        return Equation(equation.name, [[self._fitted(cell, len(row)) for cell in row] for row in equation.rows])

    def _fitted(self, part: AnyInline, columns: int) -> AnyInline | Math:
        formula = _formula_in(part)
        if formula is None:
            return part
        text = formula.text()
        if len(text) <= max(_NARROWEST, min(_WIDEST, _ROW // columns)):
            return part
        if text not in self._known:
            self._count += 1
            name = Math(f"{self._letter}{self._count}", f"{self._letter}_{{{self._count}}}")
            for sign, mirror in formula.mirrors().items():
                self._known.setdefault(mirror.text(), Math(sign + name.text, sign + name.latex))
            self._known[text] = name
            opening = "and " if self._new else "where "
            self._new.append(Paragraph((opening, Math(f"{name.text} = ", f"{name.latex} ="), part)))
        return self._known[text]
