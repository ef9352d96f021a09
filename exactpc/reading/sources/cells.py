"""One cell of a sheet."""

import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple


class Cell(NamedTuple):
    """`plain` is the number in the package's own grammar, and `value` its float, for judging layout only."""

    text: str
    type: Literal["blank", "number", "date", "text"]
    plain: str = ""
    value: float = float("nan")


BLANK = Cell("", "blank")


def has_number(cells: Iterable[Cell]) -> bool:
    return any(cell.type == "number" for cell in cells)


def label_key(label: str) -> str:
    """What two spellings of one label have in common."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())
