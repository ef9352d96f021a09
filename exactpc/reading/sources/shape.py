"""Refuse a text that is past a size limit from its shape alone, before any cell is parsed."""

import re
from itertools import product

from exactpc import limits
from exactpc.errors import LimitError
from exactpc.reading.sources.sheets import require_room

_ON_DIAGONAL = re.compile(r'"?(?:[01](?:[.,]0*)?(?:[eE]\+?0+)?|-)"?')
_LINES_BEFORE_MATRIX = 100
_LINES_OF_DIAGONAL = 50


def require_allowed_size(n: int, arithmetic: str) -> None:
    limits.require_size(n)
    if arithmetic == "exact" and n > limits.MAX_EXACT_SIZE:
        raise LimitError(
            f'Exact arithmetic takes up to {limits.MAX_EXACT_SIZE:,} alternatives, not {n:,}. Use arithmetic="float".'
        )


def require_allowed_shape(text: str, separator: str, arithmetic: str, whole: bool) -> None:
    """Unless the `whole` text is to be read, its matrix may be larger than a matrix can be."""
    largest = limits.MAX_EXACT_SIZE if arithmetic == "exact" else limits.MAX_SIZE
    if whole and len(text) > largest**2 and (n := _side_of_square(text, separator, largest)):
        require_allowed_size(n, arithmetic)
    lines = max(text.count("\n"), text.count("\r"))
    if lines > limits.MAX_ROWS:
        lines = sum(1 for _ in re.finditer(r"(?m)(?:^|(?<=\r))[ \t,;|]*[^\s,;|#%/]", text))
    # Runs of spaces and separators in quotes part no cells, so those texts are counted as they are split.
    cells = text.count(separator) if separator.strip(" ") and '"' not in text else 0
    require_room("The file", 0, lines, cells)


def _side_of_square(text: str, separator: str, largest: int) -> int | None:
    """The size of a square with a diagonal, if it is larger than `largest`. A survey can be as large, but has none."""
    mark = separator.strip(" ") or None
    lines = text.split("\n" if "\n" in text else "\r", largest + _LINES_BEFORE_MATRIX)[: largest + _LINES_BEFORE_MATRIX]
    wide = [line for line in lines if len(line) > largest]
    sampled = (*range(min(largest, _LINES_OF_DIAGONAL)), largest)
    for top, left in product((0, 1), repeat=2):  # with and without labels
        if len(wide) > top + largest:
            diagonal = {"".join(wide[top + k].split(mark)[left + k : left + k + 1] or "?").strip() for k in sampled}
            if len(diagonal) == 1 and _ON_DIAGONAL.fullmatch(diagonal.pop()):
                return len(wide[top].split(mark)) - left
    return None
