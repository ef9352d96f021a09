"""Put listed judgments into a square of cells."""

from collections.abc import Sequence

from exactpc import limits
from exactpc.errors import LimitError, MatrixError, quote
from exactpc.limits import require_size
from exactpc.reading.raw_judgments import Grid
from exactpc.reading.sources.cells import BLANK, Cell, label_key

Judgment = tuple[str, str, Cell]


def listed_grid(judgments: Sequence[Judgment], asked: Sequence[tuple[str, str]], notes: Sequence[str] = ()) -> Grid:
    labels: dict[str, str] = {}
    for pair in asked:
        for label in pair:
            labels.setdefault(label_key(label), label)
    places = {key: k for k, key in enumerate(labels)}
    require_size(n := len(labels))
    if n > limits.MAX_EXACT_SIZE and 4 * len(asked) < n * n:
        raise LimitError(f"A list with missing pairs may name {limits.MAX_EXACT_SIZE:,} alternatives, not {n:,}.")
    cells = [[BLANK] * n for _ in range(n)]
    for first, second, cell in judgments:
        i, j = places[label_key(first)], places[label_key(second)]
        if cells[i][j].text and cells[i][j].text != cell.text and cells[i][j].value != cell.value:
            raise MatrixError(
                f"{quote(first)} against {quote(second)} is given twice, as {quote(cells[i][j].text)} and "
                f"{quote(cell.text)}. Keep one."
            )
        cells[i][j] = cell
    return Grid(cells, list(labels.values()), list(notes), listed=True)
