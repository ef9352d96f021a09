"""In a list, a mistyped label becomes one more alternative, which is never compared with the one that was meant."""

import difflib
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

from exactpc.errors import MatrixError, quote
from exactpc.reading.sources.cells import label_key

_STRAY_MARKS = " .,;:!?'\"`_\u200b\ufeff"
_MOST_COMPARED = 60
_LIKENESS = 0.79


def stray_twins(asked: Sequence[tuple[str, str]]) -> tuple[str, str] | None:
    """Two labels that differ only by marks at their ends, and never meet."""
    labels = {label_key(label): label for pair in asked for label in pair}
    bare: dict[str, str] = {}
    twins = [(bare[core], key) for key in labels if bare.setdefault(core := key.strip(_STRAY_MARKS), key) != key]
    compared = {frozenset(map(label_key, pair)) for pair in asked} if twins else set()
    return next(((labels[one], labels[other]) for one, other in twins if {one, other} not in compared), None)


@lru_cache(maxsize=16)  # every respondent of a survey has the same questions
def similar_labels(asked: tuple[tuple[str, str], ...]) -> tuple[str, ...]:
    """Notes on labels that look alike. One that only has a stray mark is an error."""
    if twins := stray_twins(asked):
        raise MatrixError(
            f"The labels {quote(twins[0])} and {quote(twins[1])} differ only by a mark, and are never compared. "
            "Spell them alike, or if they are two alternatives, rename one."
        )
    labels = {label_key(label): label for pair in asked for label in pair}
    if len(labels) > _MOST_COMPARED:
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
