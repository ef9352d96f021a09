"""Judgments given as a list of pairs, with one column of values or with one for each side."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

from exactpc.arithmetic.base import Kind
from exactpc.reading.guessing.lists.column_roles import REMARK, Columns
from exactpc.reading.guessing.lists.grouping import SECTIONS, grouped, missing_owner, twin_names
from exactpc.reading.guessing.lists.listing import Listing, listing_on
from exactpc.reading.guessing.lists.preferred_side import Direction, direction
from exactpc.reading.guessing.lists.wording import POINTS_NOTE, may_be_points, points_refusal, results_refusal
from exactpc.reading.judgments.raw import count_labels
from exactpc.reading.maps.tables import Legend, MapTable, PairTable, RowAnswer, RowGroup, Slot
from exactpc.reading.names import VERSUS, joined, role_under
from exactpc.reading.sources.pages import Page, Use

_SHARES = " To weigh the experts in a decision, give their shares."


class Values(NamedTuple):
    """The columns that hold the judgments. In a questionnaire, `ticked` reads a row of the page."""

    columns: Sequence[int]
    note: str = ""
    ticked: Callable[[int], RowAnswer] | None = None


def pairs(page: Page, kind: Kind | None) -> list[MapTable]:
    """Rows of two names and a value. Other columns may say which is preferred, or whose matrix it is."""
    if (listing := listing_on(page)) is None or listing.table.is_grid():
        return []
    table = listing.table
    if (both := two_sided_columns(table)) is not None and not table.is_survey(both[0]):
        names, columns = both
        first, second = map(table.title, columns)
        note = f"Read the column {first} as in favour of the first alternative, and {second} of the second."
        return matrices_of(listing, names, Values(columns, note), kind)
    if (value := table.value()) is None or (found := table.names(value)) is None or table.is_survey(found):
        return []
    return matrices_of(listing, found, Values([value]), kind)


def matrices_of(listing: Listing, names: tuple[int, int], values: Values, kind: Kind | None) -> list[MapTable]:
    """Give each of the other columns its part: to name the matrices, to tell the side, or none."""
    table, value = listing.table, values.columns[0]
    asked = [(row[names[0]].text, row[names[1]].text) for row in table.rows]
    others = [c for c in range(table.width) if c not in (*names, *values.columns)]
    spare = [c for c in others if not table.weighs_experts(c)]
    groups = grouped(listing, asked, [c for c in spare if not table.picks_names(c, names, value)], min(names))
    if len(groups.members) == 1 and count_labels(asked) == 2 * len(asked) > 4:
        return []  # no name comes twice, as in a legend of the scale
    unexplained = [c for c in spare if c not in groups.dividing]
    is_one_column = len(values.columns) == 1
    told = direction(table, names, value, int(kind != "additive"), unexplained) if is_one_column else Direction()
    side = [] if told.column is None else [told.column]
    if side and side[0] in groups.columns:
        groups = grouped(listing, asked, [c for c in spare if c not in side], min(names))
    ignored = [c for c in others if c not in (*groups.columns, *side) and any(table.keys[c])]
    notes = [*listing.notes, *[values.note] * bool(values.note), *twin_names(groups)]
    notes += [f"Ignored the column {table.title(c)}.{_SHARES * (c not in spare)}" for c in ignored]
    notes += [
        f"Read the column {table.title(c)} as the names of matrices."
        for c in groups.columns
        if not table.announces_owner(c)
    ]
    are_ratios = kind or table.rank(names[0]) != table.rank(names[1]) or "ratio" in table.headings[value].split()
    doubt, cells = "", [row[value] for row in table.rows]
    if is_one_column and not side and not are_ratios and may_be_points(cells):
        matrices = [[(*asked[k], cells[k]) for k in members] for members in groups.members]
        doubt = points_refusal(matrices, lambda m, k: listing.address(groups.members[m][k], value))
        notes.append(POINTS_NOTE)
    elif is_one_column and not side:
        doubt = results_refusal(cells)
    listing.mark(Use.JUDGMENT, [*values.columns, *side])
    listing.mark(Use.LABEL, names)
    listing.mark(Use.NAME, groups.columns)
    listing.mark(Use.REMARK, [c for c in ignored if table.says(REMARK, c)])
    listing.mark(Use.IGNORED, ignored)
    listing.page.mark(Use.HEADING, listing.headings)
    if SECTIONS in groups.names:
        listing.page.mark(Use.TITLE, listing.sections()[1])
    at = listing.columns
    slot = Slot(at[names[0]], at[names[1]], [at[c] for c in values.columns], at[side[0]] if side else None)
    rows = [
        RowGroup(
            groups.name(members[0]),
            [listing.rows[k] for k in members],
            joined(part for c in groups.columns[:1] for part in groups.names[c][members[0]]) or "",
        )
        for members in groups.members
    ]
    return [
        PairTable(
            page=listing.page,
            form="list",
            slots=[slot],
            groups=rows,
            naming={at[c]: role_under(table.headings[c]) for c in groups.columns},
            legend=Legend(sides=told.sides),
            reverse=told.reverse,
            ticked=values.ticked,
            notes=[*notes, *filter(None, [told.note])],
            fault=_rival(listing, values, ignored) or missing_owner(listing, groups) or told.fault,
            doubt=doubt,
        )
    ]


def _rival(listing: Listing, values: Values, ignored: Sequence[int]) -> str | None:
    """The error for a column that would be ignored, though it seems to hold judgments or their sides."""
    table = listing.table
    unanswered = [all(row[c].type == "blank" for c in values.columns) for row in table.rows]
    for c in ignored:
        if table.says(REMARK, c) or table.announces_owner(c) or table.counts_rows(c):
            continue
        numbers = [row[c].type == "number" for row in table.rows]
        fills_gaps = any(numbers) and all(gap for number, gap in zip(numbers, unanswered, strict=True) if number)
        if fills_gaps or (len(values.columns) > 1 and table.announces_side(c)):
            return f"The column {table.title(c)} stands beside the judgments, and may change what they mean."
    return None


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
