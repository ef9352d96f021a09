"""Tell judgments from the totals and weights that stand beside them."""

import math
from collections.abc import Iterable, Sequence

from exactpc.reading.sources.cells import Cell


def mirrors(row: Sequence[Cell], column: Sequence[Cell]) -> bool:
    """Tell whether most of a row and a column are roughly reciprocal, as one alternative's are."""
    pairs = [(a.value, b.value) for a, b in zip(row, column, strict=True) if a.type == b.type == "number"]
    agreeing = sum(abs(a * b - 1) < 0.13 or abs(a + b) <= 0.02 * abs(a) for a, b in pairs)
    return 2 * agreeing > len(pairs)


def on_saaty_scale(value: float) -> bool:
    size = max(value, 1 / value) if value > 0 else math.inf
    return size < 9.2 and abs(size - round(size)) < 0.021 * size


def _with_mirrors(line: Sequence[Cell], across: Sequence[Cell], k: int, ratios: bool) -> list[float]:
    """Line k of a grid, with its gaps filled from the diagonal and the mirror cells."""

    def value(place: int, cell: Cell, mirror: Cell) -> float:
        if place == k:
            return float(ratios)
        if cell.type == "number" and (cell.value or not ratios):
            return cell.value
        return -mirror.value if not ratios else 1 / mirror.value if mirror.value else math.nan

    return [value(place, *cells) for place, cells in enumerate(zip(line, across, strict=True))]


def line_sums(line: Sequence[Cell], across: Sequence[Cell], k: int, ratios: bool) -> tuple[float, float]:
    """The sum of a line as a spreadsheet would give it, and as the whole matrix would."""
    return sum(cell.value for cell in line if cell.type == "number"), sum(_with_mirrors(line, across, k, ratios))


def is_one_of(cell: Cell, values: Iterable[float]) -> bool:
    return any(math.isclose(cell.value, value, rel_tol=0.02, abs_tol=0.006) for value in values)


def summarises(line: Sequence[Cell], lines: Sequence[Sequence[Cell]]) -> bool:
    """Tell whether `line` holds weights, or the sum, mean or geometric mean of each of a grid's `lines`."""
    values, n = [cell.value for cell in line], len(lines)
    if any(cell.type != "number" for cell in line):
        return False
    share = sum(values) / (100 if sum(values) > 50 else 1)
    if min(values) > 0 and abs(share - 1) <= 0.021 and not all(map(on_saaty_scale, values)):
        return True
    ratios, across = lines[0][0].value != 0, list(zip(*lines, strict=True))
    candidates = [
        list(sums) for sums in zip(*(line_sums(lines[k], across[k], k, ratios) for k in range(n)), strict=True)
    ]
    candidates.append([total / n for total in candidates[-1]])
    whole = [_with_mirrors(lines[k], across[k], k, ratios) for k in range(n)]
    if all(0 < value < 1e100 for other in whole for value in other):
        means = [math.exp(sum(map(math.log, other)) / n) for other in whole]
        candidates += [means, [mean / sum(means) for mean in means]]
    return any(all(is_one_of(cell, [x]) for cell, x in zip(line, expected, strict=True)) for expected in candidates)
