"""Rows of text, which is what every kind of source becomes."""

import re
from dataclasses import dataclass, field

from exactpc import limits
from exactpc.errors import ExactPCError, LimitError, quote
from exactpc.reading.sources.looks import Look

# What is left of an assignment such as "M = np.array(...)" without its matrix.
_SYNTAX = re.compile(r"(?:[\w.\[\]]{1,40} ?(?::?=|<-))? ?(?:[\w.]{1,40}[(\[])?[ (\[{,;)\]}]*(?:dtype ?= ?[\w.]+\))?")
_ROW_OF_NUMBERS = re.compile(r"(?:^|[,;] ?)-?[0-9][0-9./]{0,30}(?:[,; ] ?-?[0-9][0-9./]{0,30}){1,2}(?:[,; ]|$)")


@dataclass
class Sheet:
    """Rows of text. `spaced` means that only spaces separated the cells, so there are no empty ones."""

    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    name: str | None = None
    spaced: bool = False
    decimal: str | None = None
    hidden: bool = False
    # The lines that are no rows, with their numbers.
    comments: list[tuple[int, str]] = field(default_factory=list)
    # The file's column in which the rows start.
    first_column: int = 0
    # Why a formula has no value, by its text. That matters only if a matrix needs it.
    faults: dict[str, ExactPCError] = field(default_factory=dict)
    # What must be said about any matrix on this sheet.
    notes: list[str] = field(default_factory=list)
    # By address, the cells of a workbook that do not look plain.
    looks: dict[str, Look] = field(default_factory=dict)
    size: int = 0

    def add(self, line: int, row: list[str]) -> None:
        """Keep the row unless it is blank."""
        self.size += len(row)
        require_room(f"Line {line:,}", len(row), len(self.rows) + 1, self.size)
        if any(row):
            self.rows.append(row)
            self.lines.append(line)

    def set_aside(self, text: str) -> None:
        """Keep the lines around a pasted matrix as comments, and say so if some are rows of numbers."""
        lines = [" ".join(line.split()) for line in text.splitlines()]
        self.comments += [(0, line) for line in lines if re.search(r"\w", line) and not _SYNTAX.fullmatch(line)]
        if row := next((line for _, line in self.comments if _ROW_OF_NUMBERS.search(line)), None):
            self.notes.append(f"Left out the numbers outside the pasted matrix, such as {quote(row)}.")


def require_room(subject: str, width: int, rows: int, cells: int) -> None:
    if width > limits.MAX_ROW_CELLS or rows > limits.MAX_ROWS or cells > limits.MAX_CELLS:
        raise LimitError(
            f"{subject} is past the limits of {limits.MAX_ROW_CELLS:,} cells in a row, {limits.MAX_ROWS:,} "
            f"rows and {limits.MAX_CELLS:,} cells in all. Give a smaller file."
        )
