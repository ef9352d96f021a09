"""Surveys: a question such as "Cost vs Range" for each pair, and a row for each respondent."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from exactpc import limits
from exactpc.arithmetic.base import Kind
from exactpc.errors import MatrixError, quote, quote_all
from exactpc.reading.guessing.lists.column_roles import OWNER, REMARK, VERSUS, Columns, tells_side
from exactpc.reading.guessing.lists.grouping import filled_down, must_split, split_by
from exactpc.reading.guessing.lists.preferred_side import Sides
from exactpc.reading.guessing.lists.questions import Questions, linked, own_words, questions_in
from exactpc.reading.guessing.lists.survey_columns import SurveyColumns
from exactpc.reading.guessing.lists.wording import POINTS_NOTE, may_be_points, plain_strength, points_refusal
from exactpc.reading.judgments.raw import Found, Grid, count_labels, is_signed, listed_grid, stray_twins
from exactpc.reading.names import Name, Part, named, role_under
from exactpc.reading.sources.cells import BLANK, Cell, has_number, is_mean_word, is_sum_word, label_key
from exactpc.reading.sources.pages import Page, Turned, Use

_LINES_BEFORE_HEADER = 20
_FEWEST_TELLING = 10
_SIDE_ROW = re.compile(r"side|dir(?:ection)?|sign|preferred|winner|choice|code|flag", re.IGNORECASE)
_TIME = re.compile("time|date", re.IGNORECASE)


class _Block(NamedTuple):
    """The questions that make one matrix."""

    name: Name
    columns: list[int]
    size: int


def turned_survey(page: Page, kind: Kind | None, least_questions: int) -> list[Found]:
    """A survey with a row for each question, and a column for each respondent."""
    cells = page.cells
    asking = Counter(c for row in cells for c, cell in enumerate(row[:3]) if VERSUS.search(cell.text))
    if (
        not any(c == 0 or count > 2 for c, count in asking.items())
        or max(map(len, cells)) * len(cells) > limits.MAX_ROWS
    ):
        return []
    return survey(Turned(page), kind, least_questions)


def survey(page: Page, kind: Kind | None, least_questions: int) -> list[Found]:
    cells = page.cells
    for r, header in enumerate(cells[:_LINES_BEFORE_HEADER]):
        if has_number(header):
            continue
        questions = questions_in(header, partial(_keys_below, page, r))
        if len(questions) < least_questions:
            continue
        asked = {header[c].text for c in questions}
        if any(cell.text in asked for row in cells[r + 1 :] for cell in row[:2] if row != header):  # a matrix's labels
            continue
        # In a list, "A or B?" speaks of its columns A and B.
        worded = {label_key(cell.text) for c, cell in enumerate(header) if page.at(r + 1, c).type == "text"}
        if all(worded.issuperset(map(label_key, question.pair)) for question in questions.values()):
            continue
        numbered = any(has_number(map(plain_strength, row)) for row in cells[r + 1 :])
        if numbered and (found := _Survey(page, r, questions, kind)).places:
            return found.matrices()
    return []


def _keys_below(page: Page, r: int, c: int) -> Iterator[str]:
    return (label_key(page.at(below, c).text) for below in range(r + 1, len(page.cells)))


class _Survey:
    def __init__(self, page: Page, top: int, questions: Questions, kind: Kind | None) -> None:
        self._page, self._top, self._questions, self._kind = page, top, questions, kind
        below = range(top + 1, len(page.cells))
        width = max(len(page.cells[r]) for r in (top, *below))
        self._header = [page.at(top, c) for c in range(width)]
        # Some exports repeat the questions' wording, or their ids, in the next rows.
        self._repeats = [r for r in below if self._answered(r, True) and not self._answered(r, False)]
        self.places = [r for r in below if self._answered(r, False)]
        if len(self.places) > 1 and is_sum_word(page.at(self.places[-1], 0)):
            page.mark(Use.SUMMARY, [self.places.pop()])
        self._rows = [
            [*map(plain_strength, page.cells[r]), *[BLANK] * (width - len(page.cells[r]))] for r in self.places
        ]
        self._columns = SurveyColumns(self._header, self._rows, questions)
        self._notes: list[str] = []
        self._doubt = ""
        self._sides = self._read_sides(kind) if self._columns.apart and self._rows else None
        self._order = {q: k for k, q in enumerate(questions)}

    def _answered(self, r: int, wording: bool) -> bool:
        cells = ((self._page.at(r, c), self._header[c]) for c in self._questions)
        return any(
            cell.type != "blank"
            and wording == (cell.type == "text" and (cell == heading or cell.text[0] == "{" or _asks(cell.text)))
            for cell, heading in cells
        )

    def _read_sides(self, kind: Kind | None) -> Sides:
        """The survey as one long list, since one code for the sides must serve all of it."""
        apart = [(q, *self._columns.apart[q]) for q in self._questions]
        names = {q: [Cell(name, "text") for name in question.pair] for q, question in self._questions.items()}
        rows = [[*names[q], row[side], row[size]] for row in self._rows for q, side, size in apart]
        losers = {self._columns.favours_loser(q) for q in self._questions}
        if len(losers) > 1:
            self._columns.fault = "Some questions ask for the more important side, and some for the less. Ask one way."
        header = [BLANK, BLANK, Cell("Loser" if True in losers else "Preferred", "text"), BLANK]

        def place(k: int) -> tuple[str, str]:
            side = apart[k % len(apart)][1]
            return quote(self._header[side].text), self._page.address(self.places[k // len(apart)], side)

        return Sides(Columns(header, rows), (0, 1), 3, int(kind != "additive"), [2], place)

    def matrices(self) -> list[Found]:
        page, questions = self._page, self._questions
        used = {*questions, *(c for columns in self._columns.apart.values() for c in columns)}
        others = [c for c in range(len(self._header)) if c not in used]
        naming, names = self._respondents(others)
        self._doubt_plain_answers(names)
        blocks = self._blocks()
        self._doubt = self._doubt_points(blocks)
        complete = all(2 * len(block.columns) >= block.size * (block.size - 1) for block in blocks)
        self._account_for(used, naming, [c for c in others if c not in naming], complete)
        minus = ((k, c) for k, row in enumerate(self._rows) for c in questions if is_signed(row[c]))
        signed = next((f"{quote(self._rows[k][c].text)} in {page.address(self.places[k], c)}" for k, c in minus), "")
        are_people = all(part.role in ("expert", "summary") for name in names for part in name)
        found = []
        for block in blocks:
            across = [c for q in block.columns for c in self._columns.apart.get(q, (q,))]
            for k, row in enumerate(self._rows):
                if any(row[c].type != "blank" for c in across):
                    grid, short = partial(self._grid, k, block, signed), row[naming[0]].text if naming else ""
                    place = page.span([self.places[k]], across)
                    number = k + 1 if are_people else None
                    found.append((k, Found(names[k] + block.name, block.size, grid, place, short, respondent=number)))
                elif len(blocks) > 1:
                    self._note_once("Some respondents answered no question of a matrix, and so have none.")
        return [item for _, item in sorted(found, key=lambda item: item[0])]

    def _doubt_plain_answers(self, names: Sequence[Name]) -> None:
        """If no answer favours the second alternative, the sides may be told in a way that was not understood."""
        values = [cell.value for row in self._rows for q in self._questions if (cell := row[q]).type == "number"]
        if self._sides or not all(value >= 1 and value.is_integer() for value in values):
            return
        if side := next((part.text for name in names for part in name if _SIDE_ROW.fullmatch(part.text)), None):
            self._columns.fault = self._columns.fault or (
                f"The answers of {quote(side)} seem to be the sides of the others. Give a list with a row for each "
                "pair, and the columns 'Pair', 'Preferred' and 'Strength'."
            )
        elif self._kind is None and (len(values) >= _FEWEST_TELLING or max(values, default=0) > 9):
            self._notes.append(POINTS_NOTE)

    def _doubt_points(self, blocks: Sequence[_Block]) -> str:
        if self._sides or not may_be_points([row[q] for row in self._rows for q in self._questions]):
            return ""
        places = [(k, block.columns) for k in range(len(self._rows)) for block in blocks]
        return points_refusal(
            [[(*self._questions[q].pair, self._rows[k][q]) for q in columns] for k, columns in places],
            lambda m, q: self._page.address(self.places[places[m][0]], places[m][1][q]),
        )

    def _note_once(self, note: str) -> None:
        self._notes += [note] * (note not in self._notes)

    def _account_for(self, used: set[int], naming: list[int], ignored: list[int], complete: bool) -> None:
        page, header = self._page, self._header
        page.mark(Use.HEADING, [self._top, *self._repeats])
        page.mark(Use.JUDGMENT, self.places, sorted(used))
        page.mark(Use.NAME, self.places, naming)
        times = [c for c in ignored if _TIME.search(header[c].text) or REMARK.search(label_key(header[c].text))]
        page.mark(Use.REMARK, self.places, times)
        page.mark(Use.IGNORED, self.places, ignored)

        def titles(columns: Sequence[int]) -> str:
            return quote_all([header[c].text or f"column {c + 1}" for c in columns])

        # A question that was not understood can even pass for the column of names.
        suspects = ignored if complete else sorted(ignored + naming[:1])
        if numbers := [c for c in suspects if has_number(self._columns.cells(c))]:
            self._notes.append(f"Took no judgments from the numbers under {titles(numbers)}.")
        if texts := [c for c in ignored if c not in (*numbers, *times) and self._columns.cells(c)]:
            self._notes.append(f"Ignored the column{'s' * (len(texts) > 1)} {titles(texts)}.")

    def _respondents(self, others: list[int]) -> tuple[list[int], list[Name]]:
        """The columns that name the rows, and each row's name: the first column, and those that tell more apart."""
        headings = {c: label_key(self._header[c].text.replace("_", " ")) for c in others}
        first = min(self._questions)
        candidates = [c for c in others if not _TIME.search(headings[c]) and (headings[c] or self._columns.cells(c))]
        texts = {c: [row[c].text for row in self._rows] for c in candidates}
        naming = candidates[:1]
        for c in candidates[1:]:
            announced = OWNER.search(headings[c]) and not tells_side(headings[c])
            wordy = c < first and not has_number(self._columns.cells(c))
            if REMARK.search(headings[c]) or not (announced or wordy) or not any(texts[c]):
                continue
            before = list(zip(*(texts[other] for other in naming), strict=True))
            parts_rows = len(set(zip(before, texts[c], strict=True))) > len(set(before))
            if parts_rows or (announced and role_under(headings[c]) == "criterion"):
                naming.append(c)
        for c in naming[:-1]:  # an outer name may be merged over its rows
            texts[c] = filled_down(texts[c])
        roles = {c: role_under(headings[c]) for c in naming}
        if "expert" not in roles.values():
            roles |= {c: "expert" for c in naming if roles[c] == "title" and c == naming[0]}
        names = [
            tuple(
                Part(texts[c][k], "summary" if is_mean_word(texts[c][k]) else roles[c]) for c in naming if texts[c][k]
            )
            for k in range(len(self._rows))
        ]
        return naming, names

    def _blocks(self) -> list[_Block]:
        """Part the questions by criterion, then by any wording that keeps them from clashing, then where unlinked."""
        columns, questions = list(self._questions), list(self._questions.values())
        asked = [question.pair for question in questions]
        criteria = [question.criterion for question in questions]
        blocks = [
            (named(criteria[b[0]], "criterion"), b) for b in split_by(range(len(asked)), [*map(label_key, criteria)])
        ]
        # A heading may be merged over its questions in the row above.
        above = [self._page.at(self._top - 1, c).text for c in range(len(self._header))]
        above = filled_down(above)
        for texts in (own_words([question.wording for question in questions]), [above[c] for c in columns]):
            split = [(name, split_by(block, texts)) for name, block in blocks]
            linking = (part for _, block in blocks for part in (block, *linked({k: asked[k] for k in block})))
            if any(must_split(asked, split_by(part, texts)) for part in linking):
                blocks = [(name + named(texts[p[0]], "criterion"), p) for name, pieces in split for p in pieces]
                self._notes.append(f"Read {quote_all(list(dict.fromkeys(filter(None, texts))), 4)} as criteria.")
                self._page.mark(Use.NAME, [self._top - 1] * (texts[0] == above[columns[0]] != ""), columns)
        found = []
        for name, block in blocks:
            pieces = [block] if stray_twins([asked[k] for k in block]) else linked({k: asked[k] for k in block})
            if len(pieces) > 1:
                self._note_once("Questions that share no alternative were read as separate matrices.")
            found += [_Block(name, [columns[k] for k in p], count_labels(asked[k] for k in p)) for p in pieces]
        return sorted(found, key=lambda block: block.columns[0])

    def _grid(self, k: int, block: _Block, signed: str) -> Grid:
        if self._columns.fault:
            raise MatrixError(self._columns.fault)
        pairs, notes = [self._questions[q].pair for q in block.columns], list(self._notes)
        if self._sides is None:
            sizes = block.columns
            judgments = [(*pair, self._rows[k][q]) for pair, q in zip(pairs, sizes, strict=True)]
        else:
            sizes = [self._columns.apart[q][1] for q in block.columns]
            members = [k * len(self._questions) + self._order[q] for q in block.columns]
            judgments = [
                (pair[back], pair[not back], self._sides.value(member))
                for pair, member, back in zip(pairs, members, self._sides.reversals(members, notes), strict=True)
            ]
        grid = listed_grid(judgments, pairs, notes, lambda m: self._page.address(self.places[k], sizes[m]))
        return replace(grid, signed=signed, directed=self._sides is not None, doubt=self._doubt)


def _asks(text: str) -> bool:
    return text.lower() == "response" or VERSUS.search(text) is not None or (" or " in text and text.endswith("?"))
