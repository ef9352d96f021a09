"""Short cuts for a large text: NumPy parses plain decimals at once, and its shape alone may be past a limit."""

import re
import warnings
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from exactpc import limits
from exactpc.errors import LimitError
from exactpc.limits import require_size
from exactpc.reading.options import Options
from exactpc.reading.sources.sheets import require_room
from exactpc.reading.sources.spelling import read_cell

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_SHORTEST = 2 * limits.AUTO_EXACT_SIZE**2
_UNDERFLOW = re.compile(r"[eE]-0*(?:[3-9][0-9]{2}|[1-9][0-9]{3})")
_SPARE_LINES = 100
_SHORTEST_ROW = limits.AUTO_EXACT_SIZE


class Bulk(NamedTuple):
    """`sample` is one row as it was written, and `around` the titles and comments."""

    array: "NDArray[np.float64]"
    labels: list[str] | None
    sample: list[str]
    around: list[str]


def large_array(text: str, options: Options) -> Bulk | None:
    """None if the file is small or needs a closer look."""
    if len(text) < _SHORTEST or options.arithmetic == "exact" or options.decimal == ",":
        return None
    lines = text.split("\n", limits.MAX_SIZE + _SPARE_LINES)
    around = []
    for end in (0, -1):  # titles, comments and blank lines
        while lines and (
            lines[end].startswith("# ") or (len(lines[end]) < _SHORTEST_ROW and not re.search("[0-9]", lines[end]))
        ):
            around.append(lines.pop(end).strip())
    if len(lines) <= limits.AUTO_EXACT_SIZE:
        return None
    separator = next((mark for mark in "\t;," if mark in lines[1]), None)
    top, sample = ([cell.strip() for cell in line.split(separator, limits.MAX_SIZE + 2)] for line in lines[:2])
    has_side = bool(sample) and (read_cell(sample[0]).type == "text" or top[:1] == [""])
    n = len(sample) - has_side
    if n <= limits.AUTO_EXACT_SIZE and options.arithmetic == "auto":
        return None
    if len(lines) > limits.MAX_SIZE + 1 and n > limits.MAX_SIZE:
        require_size(len(lines[1].split(separator)) - has_side)
    has_top = len(lines) == n + 1
    body, labels = lines[has_top:], [_unquoted(cell) for cell in top[-n:]] if has_top else None
    if len(body) != n or (labels and (len(top) > n + has_side or not all(map(_is_label, labels)))):
        return None
    if has_side:
        halves = [line.split(separator, 1) for line in body]
        side = [_unquoted(half[0].strip()) if len(half) == 2 else "" for half in halves]
        if labels not in (None, side) or not all(map(_is_label, side)):
            return None
        body, labels = [half[1] for half in halves], side
    import numpy as np

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about blank lines, which the shape then reveals
            array = np.loadtxt(body, delimiter=separator, comments=None)
    except ValueError:
        return None
    # A zero off the diagonal may be an underflow, which the long way reports.
    suspicious = np.count_nonzero(array) < n * n - n and _UNDERFLOW.search(text)
    return (
        Bulk(array, labels, sample[has_side:], list(filter(None, around)))
        if array.shape == (n, n) and not suspicious
        else None
    )


def _unquoted(label: str) -> str:
    return label[1:-1] if len(label) > 2 and label[0] == label[-1] == '"' else label


def _is_label(text: str) -> bool:
    return (text.isdigit() or read_cell(text).type == "text") and '"' not in text and not text.startswith("'")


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
