"""Which criterion each matrix of a file stands under, as its name or the user tells."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from exactpc.errors import ArgumentError, is_whole_number, quote, quote_all
from exactpc.matrix.core import Matrix
from exactpc.reading.names import Name, NamePart
from exactpc.reading.sources.cells import label_key

_SEPARATOR = re.compile(r"(\s*[/>:→|]\s*|\s+[-\u2013\u2014]\s+)")
_MOST_PIECES_OF_A_LABEL = 6
_LONGEST_SHEET_NAME = 31
_LONGEST_CASED_LABEL = 2


@dataclass(eq=False)
class PlacedMatrix:
    """A matrix. `under` holds the keys of the criteria in its name, outermost first, and `rest` the other parts."""

    number: int
    matrix: Matrix
    rest: list[NamePart]
    under: list[str] = field(default_factory=list)
    keys: frozenset[str] = frozenset()

    @property
    def caption(self) -> str:
        return f"{self.number}" + (f" ({quote(self.matrix.name)})" if self.matrix.name else "")


def placed(
    matrices: Mapping[int, tuple[Name, Matrix]], stated: Mapping[str | int, str | None], notes: list[str] | None
) -> list[PlacedMatrix]:
    """`matrices` go by number. Without `notes` to tell of it, a name counts only if it is exactly a label."""
    items = [
        PlacedMatrix(k, M, list(parts), keys=frozenset(map(label_key, M.labels))) for k, (parts, M) in matrices.items()
    ]
    labels = {label_key(label): label for item in reversed(items) for label in item.matrix.labels}
    told = _as_stated(items, stated, labels)
    free = [item for item in items if item not in told]
    # What names matrices of every set of labels is a member or a sheet, even if it is also a label.
    reach: dict[NamePart, set[frozenset[str]]] = defaultdict(set)
    for item in items:
        for part in item.rest:
            reach[part].add(item.keys)
    sets = len({item.keys for item in items})
    for item in free:
        parts, item.rest = item.rest, []
        for part in parts:
            is_member = len(reach[part]) == sets and (sets == 1 or len(parts) > 1)
            if is_member and sets > 1 and label_key(part.text) in labels:
                part = part._replace(role="expert")
            keys, rest = ([], [part]) if is_member else _split(part, labels)
            item.under += [key for key in keys if key not in item.under[-1:]]
            item.rest += rest
    if notes is not None:
        _by_words([item for item in free if not item.under], items, labels, notes)
        for parent, own in _sub_criteria(free, labels).items():
            _by_words([item for item in free if item.under[-1:] == [parent]], items, own, notes)
    return items


def _split(part: NamePart, labels: Mapping[str, str]) -> tuple[list[str], list[NamePart]]:
    """The labels in a part such as "Cost", "Ann: Cost" or "Cost / Fuel", and what else it says."""
    if part.role == "expert":
        return [], [part]
    if label_key(part.text) in labels:
        return [label_key(part.text)], []
    pieces = list(filter(None, _pieces(part.text, labels)))
    keys = [key for key in map(label_key, pieces) if key in labels]
    others = [NamePart(piece) for piece in pieces if label_key(piece) not in labels]
    return keys, others if keys else [part]


def _pieces(text: str, labels: Mapping[str, str]) -> Iterator[str]:
    """Split at the separators, but for those within a label such as "Price/quality"."""
    tokens, start = _SEPARATOR.split(text), 0
    while start < len(tokens):
        ends = range(start + 1, min(len(tokens), start + 2 * _MOST_PIECES_OF_A_LABEL) + 1, 2)
        end = max((end for end in ends if label_key("".join(tokens[start:end])) in labels), default=start + 1)
        yield "".join(tokens[start:end])
        start = end + 1


def _sub_criteria(items: Sequence[PlacedMatrix], labels: Mapping[str, str]) -> dict[str, dict[str, str]]:
    """Each criterion that names unlike matrices, as a sheet does that holds its whole branch, and their labels."""
    below: dict[str, set[frozenset[str]]] = defaultdict(set)
    for item in (item for item in items if item.under):
        below[item.under[-1]].add(item.keys)
    unlike = {parent: frozenset[str]().union(*sets) for parent, sets in below.items() if len(sets) > 1}
    return {parent: {key: labels[key] for key in sorted(keys)} for parent, keys in unlike.items()}


def _by_words(
    free: list[PlacedMatrix], items: Sequence[PlacedMatrix], labels: Mapping[str, str], notes: list[str]
) -> None:
    """A title such as "Vans by cost" holds a label. That counts only if it gives a matrix all its children."""
    claimed = {item.under[-1] for item in items if item.under}
    unclaimed = {key: label for key, label in labels.items() if key not in claimed}
    mentions: dict[tuple[NamePart, frozenset[str]], dict[str, str]] = {}
    guesses: dict[str, list[tuple[PlacedMatrix, NamePart, str]]] = defaultdict(list)
    for item in free:
        for part in reversed([part for part in item.rest if part.role != "expert"]):
            if (part, item.keys) not in mentions:
                mentions[part, item.keys] = _mentioned(part, {k: x for k, x in unclaimed.items() if k not in item.keys})
            if len(found := mentions[part, item.keys]) == 1:
                ((key, remainder),) = found.items()
                guesses[key].append((item, part, remainder))
                break
    completed = {key for item in items if item.keys <= claimed | guesses.keys() for key in item.keys}
    for key in (key for key in guesses if key in completed):
        for item, part, remainder in guesses[key]:
            item.under = [*item.under, key]
            item.rest = [NamePart(remainder) if other is part else other for other in item.rest]
        titles = list(dict.fromkeys(part.text for _, part, _ in guesses[key]))
        notes.append(f"Placed {quote_all(titles, 3)} under {quote(labels[key])}.")


def _mentioned(part: NamePart, labels: Mapping[str, str]) -> dict[str, str]:
    """The labels that stand as whole words in the part, but not within another, each with what is left of the part."""
    found, text = {}, " ".join(part.text.replace("_", " ").split())
    for key, label in labels.items():
        flags = re.IGNORECASE if len(label) > _LONGEST_CASED_LABEL else re.NOFLAG  # "A" is a label, and "a" a word
        remainder, count = re.subn(rf"(?<!\w){re.escape(label.replace('_', ' '))}(?!\w)", " ", text, flags=flags)
        if count:
            found[key] = " ".join(remainder.split()).strip(" ,;()[]-")
        elif part.role == "sheet" and len(part.text) == _LONGEST_SHEET_NAME and key.startswith(label_key(part.text)):
            found[key] = ""
    return {key: rest for key, rest in found.items() if not any(key in other != key for other in found)}


def _as_stated(
    items: Sequence[PlacedMatrix], stated: Mapping[str | int, str | None], labels: Mapping[str, str]
) -> set[PlacedMatrix]:
    if not isinstance(stated, Mapping):
        raise ArgumentError(f"Give the tree as a dict from matrices to their criteria, not {quote(stated)}.")
    told: set[PlacedMatrix] = set()
    for which, criterion in stated.items():
        under, unknown = _split(NamePart(str(criterion)), labels) if criterion else ([], [])
        if unknown:
            raise ArgumentError(
                f"No matrix compares a criterion {quote(criterion)}. "
                f"The labels are {quote_all(sorted(labels.values()), 30)}."
            )
        key = label_key(str(which))
        for item in _called(items, which):
            if item in told:
                raise ArgumentError(f"Matrix {item.caption} is given two places in the tree. Keep one.")
            told.add(item)
            item.under, item.rest = under, [part for part in item.rest if label_key(part.text) != key]
    return told


def _called(items: Sequence[PlacedMatrix], which: object) -> list[PlacedMatrix]:
    """By its name or a part of that, else by its number, else by a label that it compares."""
    key = label_key(str(which))
    names = ((item, [item.matrix.name or "", *(part.text for part in item.rest)]) for item in items)
    found = [] if is_whole_number(which) else [item for item, texts in names if key in map(label_key, texts)]
    found = found or [item for item in items if str(item.number) == key] or [item for item in items if key in item.keys]
    if not found:
        captions = ", ".join(item.caption for item in items[:20]) + ", ..." * (len(items) > 20)
        raise ArgumentError(f"No matrix is called {quote(which)}. They are {captions}.")
    return found
