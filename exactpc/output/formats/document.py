"""A report as blocks, apart from any output format. Every plain string in it is text, never markup."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from exactpc.output.formats.figures import Figure, Places, common_places


@dataclass(frozen=True)
class Math:
    """A formula that the package wrote, in both spellings. It never holds a user's text."""

    text: str
    latex: str


Inline: TypeAlias = str | Math | Figure
Line: TypeAlias = Inline | tuple[Inline, ...]
AnyInline = TypeVar("AnyInline", bound=Inline)


def parts_of(line: Line) -> tuple[Inline, ...]:
    return line if isinstance(line, tuple) else (line,)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    line: Line


@dataclass(frozen=True)
class Display:
    """A formula on a line of its own."""

    formula: Math


@dataclass(frozen=True)
class Grid:
    """A table. The first column names the rows, and is repeated if the table must be split."""

    header: Sequence[Line]
    rows: Sequence[Sequence[Line]]

    def numeric_columns(self) -> list[bool]:
        return [
            any(not isinstance(part, str) and k > 0 for row in self.rows for part in parts_of(row[k]))
            for k in range(len(self.header))
        ]


@dataclass(frozen=True)
class Equation:
    """A named matrix."""

    name: Math
    rows: Sequence[Sequence[Figure | Math]]


@dataclass(frozen=True)
class Equations:
    """Matrices that stand side by side where there is room."""

    items: Sequence[Equation]


Block: TypeAlias = Heading | Paragraph | Display | Grid | Equations
Document: TypeAlias = list[Block]


def with_one_format(document: Document) -> Document:
    """Give the rounded figures of each column of a table, and of each matrix, the same number format."""

    def formatted(part: AnyInline, places: Places | None) -> AnyInline:
        return replace(part, places=places) if places and isinstance(part, Figure) else part

    def places_of(lines: Iterable[Line]) -> Places | None:
        return common_places(part for line in lines for part in parts_of(line) if isinstance(part, Figure))

    def grid(block: Grid) -> Grid:
        columns = [places_of(column) for column in zip(*block.rows, strict=True)]
        rows = [
            [
                tuple(formatted(part, places) for part in parts_of(cell))
                for cell, places in zip(row, columns, strict=True)
            ]
            for row in block.rows
        ]
        return Grid(block.header, rows) if any(columns) else block

    def matrix(item: Equation) -> Equation:
        places = places_of(cell for row in item.rows for cell in row)
        return Equation(item.name, [[formatted(cell, places) for cell in row] for row in item.rows])

    def in_one_format(block: Block) -> Block:
        if isinstance(block, Equations):
            return Equations(list(map(matrix, block.items)))
        return grid(block) if isinstance(block, Grid) else block

    return list(map(in_one_format, document))


def pages(widths: Sequence[float], room: float, gap: float) -> Iterator[range]:
    """Consecutive runs of columns that each fit in the room."""
    start, used = 0, 0.0
    for k, width in enumerate(widths):
        if used + gap + width > room and k > start:
            yield range(start, k)
            start, used = k, 0
        used += gap + width
    yield range(start, len(widths))
