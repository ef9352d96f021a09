"""Put listed judgments into a square of cells."""

from collections.abc import Callable, Iterable, Sequence

from exactpc import limits
from exactpc.errors import LimitError, MatrixError, quote
from exactpc.limits import require_size
from exactpc.reading.lists.similar_labels import similar_labels
from exactpc.reading.raw_judgments import Grid
from exactpc.reading.sources.cells import BLANK, Cell, label_key

Pair = tuple[str, str]
Judgment = tuple[str, str, Cell]

# Below this, a negative number is a code for "no answer", such as -99.
_LOWEST_SIGNED = -20


def listed_grid(
    judgments: Sequence[Judgment],
    asked: Sequence[Pair],
    notes: Sequence[str] = (),
    address: Callable[[int], str] = lambda k: "",
) -> Grid:
    """The labels are in the order of `asked`. `address` tells where the k-th judgment is in the file."""
    labels: dict[str, str] = {}
    for pair in asked:
        for label in pair:
            labels.setdefault(label_key(label), label)
    places = {key: k for k, key in enumerate(labels)}
    require_size(n := len(labels))
    if n > limits.MAX_EXACT_SIZE and 4 * len(asked) < n * n:
        raise LimitError(f"A list with missing pairs may name {limits.MAX_EXACT_SIZE:,} alternatives, not {n:,}.")
    cells = [[BLANK] * n for _ in range(n)]
    source: dict[tuple[int, int], int] = {}
    for k, (first, second, cell) in enumerate(judgments):
        i, j = places[label_key(first)], places[label_key(second)]
        if cells[i][j].type != "blank" and cells[i][j].text != cell.text and cells[i][j].value != cell.value:
            where = f" in {address(source[i, j])} and {address(k)}" if address(k) else ""
            raise MatrixError(
                f"{quote(first)} against {quote(second)} is given twice, as {quote(cells[i][j].text)} and "
                f"{quote(cell.text)}{where}. Keep one, or add a column 'Expert' or 'Criterion' that tells them apart."
            )
        cells[i][j], source[i, j] = cell, k
    return Grid(
        cells,
        list(labels.values()),
        [*notes, *similar_labels(tuple(asked))],
        listed=True,
        address=lambda i, j: address(source[i, j]) if (i, j) in source else "",
    )


def count_labels(asked: Iterable[Pair]) -> int:
    return len({label_key(label) for pair in asked for label in pair})


def is_signed(cell: Cell) -> bool:
    return _LOWEST_SIGNED <= cell.value < 0
