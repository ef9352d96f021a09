"""Names of alternatives."""

import difflib
import sys
import warnings
from collections.abc import Iterable, Mapping, Set
from functools import lru_cache
from typing import TypeAlias

from exactpc.errors import AlternativeError, PositionWarning, is_whole_number, quote, quote_all

Alternative: TypeAlias = str | int


@lru_cache(maxsize=32)
def default_labels(n: int) -> tuple[str, ...]:
    return tuple(f"e{k}" for k in range(1, n + 1))


def checked_labels(labels: Iterable[object] | None, n: int) -> tuple[str, ...]:
    """Exactly n distinct names. One that is not text becomes its `str`."""
    if labels is None:
        return default_labels(n)
    if type(labels) not in (list, tuple):
        unordered = isinstance(labels, Set) and not hasattr(labels, "mapping")  # a dict's keys keep their order
        if isinstance(labels, str | bytes | Mapping) or unordered or not isinstance(labels, Iterable):
            raise AlternativeError(f"Give the labels as a list of {n} names, not {quote(labels)}.")
    names = tuple(["" if label is None else str(label) for label in labels])
    if len(names) != n:
        raise AlternativeError(f"There are {len(names)} labels for {n} alternatives. Give one for each row.")
    return _sound(names)


@lru_cache(maxsize=16)  # the members of a group all have the same labels
def _sound(names: tuple[str, ...]) -> tuple[str, ...]:
    seen = set()
    for k, name in enumerate(names, 1):
        if not name.strip():
            raise AlternativeError(f"Label {k} is empty. Give every alternative a name.")
        if not name.isascii() and any("\ud800" <= character <= "\udfff" for character in name):
            raise AlternativeError(f"The label {quote(name)} is not valid Unicode. Check its encoding.")
        if name in seen:
            raise AlternativeError(f"The label {quote(name)} is repeated. Give each alternative its own.")
        seen.add(name)
    return names


def position(labels: tuple[str, ...], alternative: object) -> int:
    """The 0-based position of an alternative given by label or position."""
    if isinstance(alternative, str) and alternative in labels:
        return labels.index(alternative)
    if is_whole_number(alternative) and 0 <= int(alternative) < len(labels):
        warn_if_also_a_label(labels, int(alternative))
        return int(alternative)
    raise unknown_alternative(labels, alternative, first_position=0)


def warn_if_also_a_label(labels: tuple[str, ...], k: int, noun: str = "alternative") -> None:
    """The package's own calls name alternatives by label, so the integer is the user's."""
    if labels[k] == str(k) or str(k) not in labels:
        return
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("exactpc."):
        frame, level = frame.f_back, level + 1
    warnings.warn(
        f"The integer {k} is a position, counted from 0, so it means the {noun} {quote(labels[k])}. "
        f"For the one labelled {k}, write {quote(str(k))}.",
        PositionWarning,
        stacklevel=level,
    )


def unknown_alternative(labels: tuple[str, ...], alternative: object, first_position: int) -> AlternativeError:
    by_case = {label.casefold(): label for label in labels}
    text = alternative[:100].casefold() if isinstance(alternative, str) else ""
    close = difflib.get_close_matches(text, by_case, n=1, cutoff=0.7)
    hint = f" Did you mean {quote(by_case[close[0]])}?" if close else ""
    if close and (unseen := {c for c in set(text) ^ set(close[0]) if not c.isprintable()}):
        hint += f" Only one of them has the invisible character U+{ord(min(unseen)):04X}."
    if is_whole_number(alternative) and quote(alternative) in labels:
        hint = f" A number is a position; for the label, write {quote(quote(alternative))}."
    return AlternativeError(
        f"There is no alternative {quote(alternative)}.{hint} Use a position from {first_position} to "
        f"{first_position + len(labels) - 1}, or one of the labels {quote_all(labels)}."
    )


def distinct_positions(labels: tuple[str, ...], first: object, second: object) -> tuple[int, int]:
    i, j = position(labels, first), position(labels, second)
    if i == j:
        raise AlternativeError(f"Both alternatives are {quote(labels[i])}. Choose two different ones.")
    return i, j


def cell_name(labels: tuple[str, ...], i: int, j: int) -> str:
    return f"row {quote(labels[i])}, column {quote(labels[j])}"


def named_pairs(labels: tuple[str, ...], pairs: Iterable[tuple[int, int]]) -> tuple[tuple[str, str], ...]:
    return tuple((labels[i], labels[j]) for i, j in pairs)


def named_groups(labels: tuple[str, ...], groups: Iterable[Iterable[int]]) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(labels[k] for k in group) for group in groups)
