"""A report as blocks, apart from any output format. Every plain string in it is text, never markup."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from exactpc.output.formats.figures import Figure


@dataclass(frozen=True)
class Math:
    """A formula that the package wrote, in both spellings. It never holds a user's text."""

    text: str
    latex: str


Inline: TypeAlias = str | Math | Figure
Line: TypeAlias = Inline | tuple[Inline, ...]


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


def pages(widths: Sequence[float], room: float, gap: float) -> Iterator[range]:
    """Consecutive runs of columns that each fit in the room."""
    start, used = 0, 0.0
    for k, width in enumerate(widths):
        if used + gap + width > room and k > start:
            yield range(start, k)
            start, used = k, 0
        used += gap + width
    yield range(start, len(widths))
