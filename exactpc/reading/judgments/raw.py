"""Raw judgments: a square of labelled cells, not yet turned into values, and how listed pairs are put into one."""

import difflib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from exactpc import limits
from exactpc.errors import LimitError, MatrixError, quote, quote_all
from exactpc.limits import require_size
from exactpc.reading.names import Name
from exactpc.reading.sources.cells import BLANK, Cell, label_key
from exactpc.reading.sources.pages import Page

MAP_HINT = "A map can say what the file means: `exactpc show FILE --map` drafts one."


@dataclass
class RawMatrix:
    """A square of cells. In a `listed` one each pair is given once, and the diagonal tells nothing."""

    cells: list[list[Cell]]
    labels: Sequence[str] | None
    notes: Sequence[str] = ()
    listed: bool = False
    # The address in the file of the cell in row i and column j, or "" if it has none.
    address: Callable[[int, int], str] = lambda i, j: ""
    # A value with a minus sign among the other matrices of the same table, and where it is.
    signed: str = ""
    # The file tells the preferred side apart from the values, so their signs cannot.
    directed: bool = False
    # The error for values that seem to be no ratios, unless the user says what they are.
    doubt: str = ""

    def see(self, *places: tuple[int, int]) -> str:
        addresses = [address for place in places if (address := self.address(*place))]
        return f" See cell{'s' * (len(addresses) > 1)} {' and '.join(addresses)}." if addresses else ""


class Triangle(NamedTuple):
    """One cell for each pair, and the row and column of the matrix where it belongs."""

    labels: tuple[str, ...]
    places: Sequence[tuple[int, int]]
    cells: Sequence[Cell]
    notes: Sequence[str]


class Found(NamedTuple):
    """A matrix in a file. It is read only on demand, so that a fault in one does not hide the others."""

    parts: Name
    size: int
    grid: Callable[[], RawMatrix]
    # Where it is, such as "B2:D4".
    place: Callable[[], str] = str
    # The nearest name alone, by which it is picked before anything else. None means all of `parts`.
    short_name: str | None = None
    # In a model, the criteria that lead to it from the goal.
    path: tuple[str, ...] | None = None
    # In a survey with one row for each person, the number of that row among those with answers.
    respondent: int | None = None
    page: Page | None = None
    # A quicker way to the same cells, for a survey that asks about every pair once.
    triangle: Callable[[], Triangle] | None = None


LabelPair = tuple[str, str]
PairCell = tuple[str, str, Cell]


@lru_cache(maxsize=64)  # every respondent of a survey has the same questions
def label_places(
    asked: tuple[LabelPair, ...], order: tuple[str, ...]
) -> tuple[tuple[str, ...], dict[str, int], tuple[str, ...]]:
    """The labels, the position of each spelling, and the notes on them."""
    labels = {label_key(label): label for label in order}
    for label in (label for pair in asked for label in pair if label_key(label) not in labels):
        if order:
            raise MatrixError(f"{quote(label)} is none of the labels {quote_all(order)}. Correct it, or add it there.")
        labels[label_key(label)] = label
    met = {label: label_key(label) for pair in asked for label in pair}
    keys = set(met.values())
    places = {key: k for k, key in enumerate(key for key in labels if key in keys)}
    require_size(n := len(places))
    if n > limits.MAX_EXACT_SIZE and 4 * len(asked) < n * n:
        raise LimitError(f"A list with missing pairs may name {limits.MAX_EXACT_SIZE:,} alternatives, not {n:,}.")
    unmet = [label for key, label in labels.items() if key not in keys]
    notes = (f"Left out {quote_all(unmet)}, which no pair names.",) * bool(unmet) if order else _similar_labels(asked)
    return tuple(labels[key] for key in places), {x: places[key] for x, key in met.items()}, notes


def listed_grid(
    judgments: Sequence[PairCell],
    asked: Sequence[LabelPair],
    order: Sequence[str] | None = None,
    address: Callable[[int], str] = lambda k: "",
) -> RawMatrix:
    """The labels are in this `order`, or in that of `asked`. `address` tells where the k-th judgment is in the file."""
    labels, places, notes = label_places(tuple(asked), tuple(order or ()))
    cells = [[BLANK] * len(labels) for _ in labels]
    source: dict[tuple[int, int], int] = {}
    for k, (first, second, cell) in enumerate(judgments):
        i, j = places[first], places[second]
        if cells[i][j].type != "blank" and cells[i][j].text != cell.text and cells[i][j].value != cell.value:
            where = f" in {address(source[i, j])} and {address(k)}" if address(k) else ""
            raise MatrixError(
                f"{quote(first)} against {quote(second)} is given twice, as {quote(cells[i][j].text)} and "
                f"{quote(cell.text)}{where}. Keep one, or add a column 'Expert' or 'Criterion' that tells them apart."
            )
        cells[i][j], source[i, j] = cell, k
    return RawMatrix(cells, labels, notes, True, lambda i, j: address(source[i, j]) if (i, j) in source else "")


def count_labels(asked: Iterable[LabelPair]) -> int:
    return len({label_key(label) for pair in asked for label in pair})


def is_signed(cell: Cell) -> bool:
    return limits.LOWEST_SIGNED_ANSWER <= cell.value < 0


_STRAY_MARKS = " .,;:!?'\"`_\u200b\ufeff"
_LIKENESS = 0.79


def stray_twins(asked: Sequence[tuple[str, str]]) -> tuple[str, str] | None:
    """Two labels that differ only by marks at their ends, and never meet."""
    labels = {label_key(label): label for pair in asked for label in pair}
    bare: dict[str, str] = {}
    twins = [(bare[core], key) for key in labels if bare.setdefault(core := key.strip(_STRAY_MARKS), key) != key]
    compared = {frozenset(map(label_key, pair)) for pair in asked} if twins else set()
    return next(((labels[one], labels[other]) for one, other in twins if {one, other} not in compared), None)


def _similar_labels(asked: tuple[tuple[str, str], ...]) -> tuple[str, ...]:
    """Notes on labels that look alike. One that only has a stray mark is an error."""
    if twins := stray_twins(asked):
        raise MatrixError(
            f"The labels {quote(twins[0])} and {quote(twins[1])} differ only by a mark, and are never compared. "
            "Spell them alike, or if they are two alternatives, rename one, "
            "or list both as the 'labels' of a map."
        )
    labels = {label_key(label): label for pair in asked for label in pair}
    if len(labels) > limits.MAX_COMPARED_LABELS:
        return ()
    compared = {frozenset(map(label_key, pair)) for pair in asked}
    return tuple(
        f"Read {quote(labels[one])} and {quote(labels[other])} as two alternatives. If they are one, spell them alike."
        for one, other in combinations(labels, 2)
        if {one, other} not in compared and _are_alike(one[:100], other[:100])
    )[:3]


def _are_alike(one: str, other: str) -> bool:
    if re.sub(r"[\W_]", "", one) == re.sub(r"[\W_]", "", other):
        return True
    # "Plan A" and "Plan B", or "Van 1" and "Van 2", are a series.
    series = re.compile(r"\d+|\b\w\b")
    return series.sub("", one) != series.sub("", other) and (
        (len(one) > 3 and sorted(one) == sorted(other)) or difflib.SequenceMatcher(None, one, other).ratio() > _LIKENESS
    )
