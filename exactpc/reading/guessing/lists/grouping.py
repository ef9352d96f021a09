"""Which rows of a list belong to one matrix, and what that matrix is called."""

from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

from exactpc.errors import quote
from exactpc.reading.guessing.lists.column_roles import REMARK, SIDE_WORDS
from exactpc.reading.guessing.lists.listing import Listing
from exactpc.reading.judgments.raw import LabelPair, count_labels
from exactpc.reading.names import Name, filled_down, named, role_under
from exactpc.reading.sources.cells import label_key

_Key = TypeVar("_Key", bound=Hashable)

# The titles between the rows group them as a column would, and stand before every column.
SECTIONS = -1


class Grouping(NamedTuple):
    """`columns` go into the names, the likeliest first. Only the `dividing` ones part some rows from others."""

    members: list[list[int]]
    names: dict[int, list[Name]]
    dividing: set[int]

    @property
    def columns(self) -> list[int]:
        return [c for c in self.names if c != SECTIONS]

    def name(self, k: int) -> Name:
        return tuple(part for c in sorted(self.names) for part in self.names[c][k])


def split_by(members: Sequence[int], keys: Sequence[_Key]) -> list[list[int]]:
    pieces: dict[_Key, list[int]] = {}
    for k in members:
        pieces.setdefault(keys[k], []).append(k)
    return list(pieces.values())


def must_split(asked: Sequence[LabelPair], pieces: Sequence[Sequence[int]], *, either_way: bool = True) -> bool:
    """Tell whether the pieces would clash or fall apart as one matrix. If neither, what parts them may be a remark."""
    if len(pieces) < 2:
        return False
    pairs = [asked[k] for piece in pieces for k in piece]
    distinct = len(set(map(frozenset, pairs)) if either_way else set(pairs))
    clash = distinct < len(pairs) and (len(pieces) < len(pairs) or len(set(pairs)) == 1)
    return clash or sum(count_labels(asked[k] for k in piece) for piece in pieces) == count_labels(pairs)


def grouped(listing: Listing, asked: Sequence[LabelPair], spare: Sequence[int], first_name: int) -> Grouping:
    """Take each column that the judgments need to be told apart, or that says more about the matrices so far."""
    table = listing.table
    members = [list(range(len(asked)))]
    found = Grouping(members, {}, set())
    sections = listing.sections()[0]
    if must_split(asked, pieces := split_by(members[0], sections)):
        members[:], found.names[SECTIONS] = pieces, sections
    candidates = table.owners(spare)
    names = {c: _names_in(listing, asked, c, first_name, candidates) for c in candidates}
    for c in candidates * 2:  # a column may say more only once a later one has parted the rows
        if c in found.names or not any(names[c]):
            continue
        likeliest, announced = c == candidates[0], table.announces_owner(c)
        plausible = announced or not (table.says(REMARK, c) or table.counts_rows(c))
        role = role_under(table.headings[c])
        split = [split_by(group, names[c]) for group in members]
        if all(len(pieces) == 1 for pieces in split):
            varies = (announced or c < first_name) and len(set(names[c])) > 1
            if likeliest or (plausible and not table.counts_rows(c) and (varies or role != "title")):
                found.names[c] = names[c]
            continue
        criterion = role == "criterion" or (c < first_name and _recurs(split, names[c]))
        needed = any(must_split(asked, pieces, either_way=likeliest or announced) for pieces in split)
        if (criterion and plausible and not table.counts_rows(c)) or (needed and (likeliest or plausible)):
            members[:], found.names[c] = [piece for pieces in split for piece in pieces], names[c]
            found.dividing.add(c)
    members.sort()
    return found


def _recurs(split: Sequence[list[list[int]]], names: Sequence[Name]) -> bool:
    """Tell whether several groups each go through the same words in the same order, as experts go through criteria."""
    orders = {tuple(names[piece[0]] for piece in pieces) for pieces in split}
    in_runs = all(piece[-1] - piece[0] == len(piece) - 1 for pieces in split for piece in pieces)
    words = all(name and len(name[0].text) > 2 and name[0].text.lower() not in SIDE_WORDS for name in min(orders))
    return len(split) > 1 and len(orders) == 1 and in_runs and words and not _is_per_pair(split)


def _is_per_pair(split: Sequence[list[list[int]]]) -> bool:
    """A column that differs in each of three rows or more may be the questions' wording or number."""
    return all(len(pieces) > 2 and all(len(piece) == 1 for piece in pieces) for pieces in split)


def _names_in(
    listing: Listing, asked: Sequence[LabelPair], c: int, first_name: int, candidates: Sequence[int]
) -> list[Name]:
    """A name that is merged over its rows, or typed only in the first, holds until the next."""
    table = listing.table
    role = role_under(table.headings[c])
    texts = [row[c].text for row in table.rows]
    if table.announces_owner(c) or (c < first_name and not table.says(REMARK, c)):
        outer = [other for other in candidates if other < c and table.announces_owner(other) and role != "expert"]
        above = [filled_down([row[k].text for row in table.rows]) for k in outer if not table.counts_rows(k)]
        repeats = any(text and text == before for before, text in pairwise(texts))
        # A column that repeats its texts means its blanks, as for the matrix at the top of a tree.
        if role == "expert":
            texts = filled_down(texts)
        elif not repeats and (texts[0] or role == "criterion"):
            texts = filled_down(texts, list(zip(*above, accumulate(_on_top(texts, asked)), strict=True)))
    known = {text: named(text, role) for text in set(texts)}
    return [known[text] for text in texts]


def _on_top(texts: Sequence[str], asked: Sequence[LabelPair]) -> list[bool]:
    """The rows that a criterion's name does not run on to.

    They compare what the blank rows at the start do, or else the criteria, just after a row of alternatives.
    """
    pairs = [set(map(label_key, pair)) for pair in asked]
    if not texts[0]:
        top = set[str]().union(*pairs[: next((k for k, text in enumerate(texts) if text), None)])
        return [bool(pair & top) for pair in pairs]
    criteria = set(map(label_key, texts))
    return [now <= criteria and not before & criteria for before, now in pairwise([set[str](), *pairs])]


def twin_names(found: Grouping) -> list[str]:
    """Notes on names such as "Ida" and "IDA.", which may have parted one matrix by a slip."""
    notes = []
    for c in sorted(found.dividing):
        spellings: dict[str, str] = {}
        for text in dict.fromkeys(part.text for name in found.names[c] for part in name):
            if (first := spellings.setdefault(label_key(text).strip(" .,;:"), text)) != text:
                notes.append(f"Read {quote(first)} and {quote(text)} as two names. If they are one, spell them alike.")
    return notes


def missing_owner(listing: Listing, found: Grouping) -> str:
    """The error for a name in the middle of its rows, which would take rows of the next matrix."""
    for c in found.dividing:
        if role_under(listing.table.headings[c]) != "criterion" and not found.names[c][0]:
            return (
                f"The column {listing.table.title(c)} names the matrices, but is empty in {listing.address(0, c)}. "
                "Write each name in the first of its rows."
            )
    return ""
