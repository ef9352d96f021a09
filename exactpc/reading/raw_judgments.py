"""What `grids` and `lists` hand to `judgments`: labelled cells, not yet turned into values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exactpc.reading.names import Name
from exactpc.reading.sources.cells import Cell


@dataclass
class Grid:
    """A square of cells. In a `listed` one each pair is given once, and the diagonal tells nothing."""

    cells: list[list[Cell]]
    labels: Sequence[str] | None
    notes: list[str] = field(default_factory=list)
    listed: bool = False
    # The address in the file of the cell in row i and column j, or "" if it has none.
    address: Callable[[int, int], str] = lambda i, j: ""
    # A value with a minus sign among the other matrices of the same table, and where it is.
    signed: str = ""
    # The file tells the preferred side apart from the values, so their signs cannot.
    directed: bool = False
    # The error for values that seem to be no ratios, unless the user says what they are.
    doubt: str = ""


class Found(NamedTuple):
    """A matrix in a file. It is read only on demand, so that a fault in one does not hide the others."""

    parts: Name
    size: int
    grid: Callable[[], Grid]
    # Where it is, such as "B2:D4".
    place: str = ""
    # The nearest name alone, by which it is picked before anything else. None means all of `parts`.
    short_name: str | None = None
    # In a model, the criteria that lead to it from the goal.
    path: tuple[str, ...] | None = None
    # In a survey with one row for each person, the number of that row among those with answers.
    respondent: int | None = None
