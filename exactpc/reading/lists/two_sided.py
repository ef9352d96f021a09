"""A list with two columns of values: how much the first alternative wins by, and how much the second."""

import math
import re
from collections.abc import Sequence
from itertools import combinations

from exactpc.errors import MatrixError, quote
from exactpc.reading.lists.column_roles import REMARK, VERSUS, Columns
from exactpc.reading.lists.listing import Listing
from exactpc.reading.sources.cells import Cell

_TWINS = (("a", "b"), ("left", "right"), ("l", "r"), ("first", "second"), ("1st", "2nd"))


def two_sided_columns(table: Columns) -> tuple[tuple[int, int], tuple[int, int]] | None:
    """The columns of the two names, and the column of values that favours each."""
    numeric = [
        c
        for c in range(table.width)
        if all(row[c].type != "text" for row in table.rows)
        and not (table.announces_owner(c) or table.says(REMARK, c) or (c == 0 and table.counts_rows(c)))
    ]
    if len(numeric) > 4 or any(table.says_value(c) and all(table.keys[c]) for c in numeric):
        return None
    for one, other in combinations(numeric, 2):
        if (names := table.names(one, other)) is None or not any(table.keys[one] + table.keys[other]):
            continue
        for columns in ((one, other), (other, one)):
            if _are_headed_for(table, names, columns):
                return names, columns[::-1] if table.rank(one) < 0 and table.rank(other) < 0 else columns
        # Without headings that tell, each must stand by its own name, and only one be filled in a row.
        beside = abs(one - names[0]) == abs(other - names[1]) == 1
        filled = {(row[one].type != "blank", row[other].type != "blank") for row in table.rows}
        asking = any(VERSUS.search(table.headings[c]) for c in (one, other))
        if beside and not asking and filled - {(False, False)} == {(True, False), (False, True)}:
            return names, (one, other)
    return None


def _are_headed_for(table: Columns, names: tuple[int, int], columns: tuple[int, int]) -> bool:
    """Tell whether the two headings differ as those of the names do, or as "left" and "right" do."""

    def own_words(two: tuple[int, int]) -> tuple[str, ...]:
        one, other = (re.findall(r"[^\W\d]+|\d+\w*", table.headings[c]) for c in two)
        return " ".join(word for word in one if word not in other), " ".join(word for word in other if word not in one)

    asked = [tuple(VERSUS.split(table.headings[c])) for c in columns]
    if any(len(halves) > 1 for halves in asked):  # only "A over B" and "B over A" are no survey's questions
        return asked[0] == asked[1][::-1] == tuple(table.headings[c] for c in names)
    differing, of_names = own_words(columns), own_words(names)
    return all(differing) and (differing == of_names or (differing in _TWINS and differing[::-1] != of_names))


def two_sided_answer(listing: Listing, columns: Sequence[int], k: int) -> tuple[Cell, int, bool]:
    row = listing.table.rows[k]
    filled = [c for c in columns if row[c].type != "blank"]
    # The loser's column may hold 0, or the 1 of "3 to 1".
    for loser in (0, 1):
        if len(filled) == 2:
            filled = [c for c in filled if row[c].value != loser] or filled[:1]
    if len(filled) == 2 and math.isclose(row[filled[0]].value * row[filled[1]].value, 1):  # or the reciprocal
        filled = [max(filled, key=lambda c: row[c].value)]
    if len(filled) == 2 or any(row[c].value < 1 for c in filled):
        cells = " and ".join(f"{quote(row[c].text)} in {listing.address(k, c)}" for c in filled)
        raise MatrixError(
            f"The columns {' and '.join(map(listing.table.title, columns))} each tell how much one side wins by, but "
            f"a row has {cells}. Fill in only the winner's, with a value of at least 1."
        )
    c = filled[0] if filled else columns[0]
    return row[c], c, c == columns[1]
