"""Answers that number the points of a scale, from 1 for "9 times" through 9 for "equal" to 17 for "1/9"."""

from collections.abc import Callable, Sequence

from exactpc.errors import quote
from exactpc.reading.lists.tabulating import Judgment
from exactpc.reading.sources.cells import Cell, label_key

_LARGEST_RATIO = 9
_LAST_POINT = 17
POINTS_NOTE = (
    "No answer is below 1. If they number the points of a scale, such as 1 to 17, they are no ratios: "
    "recode them as 9 ... 1 ... 1/9."
)


def may_be_points(cells: Sequence[Cell]) -> bool:
    values = [cell.value for cell in cells if cell.type == "number"]
    return all(value >= 1 and value.is_integer() for value in values) and (
        _LARGEST_RATIO < max(values, default=0) <= _LAST_POINT
    )


def points_refusal(matrices: Sequence[Sequence[Judgment]], address: Callable[[int, int], str]) -> str:
    """For answers that `may_be_points`: the error, unless each past 9 is a product along a path, as ratios are."""
    for m, judgments in enumerate(matrices):
        values = {(label_key(first), label_key(second)): cell.value for first, second, cell in judgments}
        labels = {label for pair in values for label in pair}
        for k, (first, second, cell) in enumerate(judgments):
            i, j = label_key(first), label_key(second)
            products = (values.get((i, via), 0) * values.get((via, j), 0) for via in labels if via not in (i, j))
            if cell.value > _LARGEST_RATIO and cell.value not in products:
                return (
                    f"The answers seem to number the points of a scale from 1 to 17: all are whole, none is below 1, "
                    f"and {address(m, k)} has {quote(cell.text)}. Those are no ratios, so recode them as "
                    '9 ... 1 ... 1/9. If they are ratios, give kind="multiplicative".'
                )
    return ""
