"""Judgments given as a list of pairs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from exactpc.arithmetic.base import Kind
from exactpc.errors import MatrixError, quote
from exactpc.reading.account import Page, Use
from exactpc.reading.lists.column_roles import REMARK
from exactpc.reading.lists.grouping import SECTIONS, grouped, require_owner, twin_names
from exactpc.reading.lists.listing import Listing, listing_on
from exactpc.reading.lists.preferred_side import Sides
from exactpc.reading.lists.scale_points import POINTS_NOTE, may_be_points, points_refusal
from exactpc.reading.lists.tabulating import count_labels, is_signed, listed_grid
from exactpc.reading.lists.two_sided import two_sided_answer, two_sided_columns
from exactpc.reading.names import joined
from exactpc.reading.raw_judgments import Found, Grid
from exactpc.reading.sources.cells import Cell

_SHARES = " To weigh the experts in a decision, give their shares."


class Values(NamedTuple):
    """The columns that hold the judgments.

    With several, `answer` reads a row: its value, its column, and whether it is of the second name over the first.
    """

    columns: Sequence[int]
    answer: Callable[[int], tuple[Cell, int, bool]] | None = None
    note: str = ""


def pairs(page: Page, kind: Kind | None) -> list[Found]:
    """Rows of two names and a value. Other columns may say which is preferred, or whose matrix it is."""
    if (listing := listing_on(page)) is None or listing.table.is_grid():
        return []
    table = listing.table
    if (both := two_sided_columns(table)) is not None and not table.is_survey(both[0]):
        names, columns = both
        first, second = map(table.title, columns)
        note = f"Read the column {first} as in favour of the first alternative, and {second} of the second."
        return matrices_of(listing, names, Values(columns, partial(two_sided_answer, listing, columns), note), kind)
    if (value := table.value()) is None or (found := table.names(value)) is None or table.is_survey(found):
        return []
    return matrices_of(listing, found, Values([value]), kind)


def matrices_of(listing: Listing, names: tuple[int, int], values: Values, kind: Kind | None) -> list[Found]:
    """Give each of the other columns its part: to name the matrices, to tell the side, or none."""
    table, value = listing.table, values.columns[0]
    asked = [(row[names[0]].text, row[names[1]].text) for row in table.rows]
    others = [c for c in range(table.width) if c not in (*names, *values.columns)]
    spare = [c for c in others if not table.weighs_experts(c)]
    groups = grouped(listing, asked, [c for c in spare if not table.picks_names(c, names, value)], min(names))
    unexplained = [c for c in spare if c not in groups.dividing]
    sides = None if values.answer else Sides(table, names, value, int(kind != "additive"), unexplained)
    side = [] if sides is None or sides.column is None else [sides.column]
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
    rival = _rival(listing, values, ignored)
    minus = next((k for k, row in enumerate(table.rows) if sides and is_signed(row[value])), None)
    signed = "" if minus is None else f"{quote(table.rows[minus][value].text)} in {listing.address(minus, value)}"
    directed, doubt = sides is None or bool(side), ""
    told = directed or kind or table.rank(names[0]) != table.rank(names[1]) or "ratio" in table.headings[value].split()
    if not told and may_be_points([row[value] for row in table.rows]):
        matrices = [[(*asked[k], table.rows[k][value]) for k in members] for members in groups.members]
        doubt = points_refusal(matrices, lambda m, k: listing.address(groups.members[m][k], value))
        notes.append(POINTS_NOTE)

    def grid(members: Sequence[int]) -> Grid:
        if rival:
            raise MatrixError(rival)
        require_owner(listing, groups)
        own = list(notes)
        if sides is None:
            answers = [values.answer(k) for k in members if values.answer]
        else:
            reversals = sides.reversals(members, own)
            answers = [(sides.value(k), value, back) for k, back in zip(members, reversals, strict=True)]
        judgments = [
            (asked[k][back], asked[k][not back], cell) for k, (cell, _, back) in zip(members, answers, strict=True)
        ]
        made = listed_grid(
            judgments, [asked[k] for k in members], own, lambda m: listing.address(members[m], answers[m][1])
        )
        return replace(made, signed=signed, directed=directed, doubt=doubt)

    listing.mark(Use.JUDGMENT, [*values.columns, *side])
    listing.mark(Use.LABEL, names)
    listing.mark(Use.NAME, groups.columns)
    listing.mark(Use.REMARK, [c for c in ignored if table.says(REMARK, c)])
    listing.mark(Use.IGNORED, ignored)
    listing.page.mark(Use.HEADING, listing.headings)
    if SECTIONS in groups.names:
        listing.page.mark(Use.TITLE, listing.sections()[1])
    across = [listing.columns[c] for c in (*names, *values.columns, *side)]
    return [
        Found(
            groups.name(members[0]),
            count_labels(asked[k] for k in members),
            partial(grid, members),
            listing.page.span((listing.rows[k] for k in members), across),
            joined(part for c in groups.columns[:1] for part in groups.names[c][members[0]]) or "",
        )
        for members in groups.members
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
        if fills_gaps or (values.answer and table.announces_side(c)):
            return (
                f"The column {table.title(c)} stands beside the judgments, and may change what they mean. Put them in "
                "one column 'Value', with the winner's name under 'Preferred', or remove the column."
            )
    return None
