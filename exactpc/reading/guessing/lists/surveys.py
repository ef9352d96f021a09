"""Surveys: a question such as "Cost vs Range" for each pair, and a row for each respondent."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from exactpc import limits
from exactpc.arithmetic.base import Kind
from exactpc.errors import quote, quote_all
from exactpc.reading.guessing.lists.column_roles import OWNER, REMARK, tells_side
from exactpc.reading.guessing.lists.grouping import must_split, split_by
from exactpc.reading.guessing.lists.preferred_side import NUMBERED_NOTE, SideCell, side_code
from exactpc.reading.guessing.lists.questions import Questions, linked, own_words, questions_in
from exactpc.reading.guessing.lists.survey_columns import SurveyColumns
from exactpc.reading.guessing.lists.wording import (
    POINTS_NOTE,
    may_be_points,
    plain_strength,
    points_refusal,
    results_refusal,
)
from exactpc.reading.judgments.raw import count_labels, stray_twins
from exactpc.reading.maps.tables import Legend, MapTable, PairTable, RowGroup, Side, Slot, legend_key
from exactpc.reading.names import VERSUS, Name, NamePart, NameRole, filled_down, named, role_under
from exactpc.reading.sources.cells import BLANK, Cell, has_number, is_mean_word, is_sum_word, label_key
from exactpc.reading.sources.pages import Page, Use

_FEWEST_TELLING = 10
_SIDE_ROW = re.compile(r"side|dir(?:ection)?|sign|preferred|winner|choice|code|flag", re.IGNORECASE)
_TIME = re.compile("time|date", re.IGNORECASE)


class _Block(NamedTuple):
    """The questions that make one matrix."""

    name: Name
    columns: list[int]
    size: int


def turned_survey(page: Page, kind: Kind | None, least_questions: int) -> list[MapTable]:
    """A survey with a row for each question, and a column for each respondent."""
    cells = page.cells
    asking = Counter(c for row in cells for c, cell in enumerate(row[:3]) if VERSUS.search(cell.text))
    if not any(c == 0 or count > 2 for c, count in asking.items()) or page.width * len(cells) > limits.MAX_ROWS:
        return []
    return survey(page.turned, kind, least_questions)


def survey(page: Page, kind: Kind | None, least_questions: int) -> list[MapTable]:
    cells = page.cells
    for r, header in enumerate(cells[: limits.LINES_BEFORE_HEADER]):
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
            return found.tables()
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
        self._repeats = [r for r in below if not self._answered(r, False) and self._answered(r, True)]
        self.places = [r for r in below if self._answered(r, False)]
        if len(self.places) > 1 and is_sum_word(page.at(self.places[-1], 0)):
            page.mark(Use.SUMMARY, [self.places.pop()])
        self._rows = [page.cells[r] + [BLANK] * (width - len(page.cells[r])) for r in self.places]
        worded = {cell: plain_strength(cell) for cell in page.distinct if plain_strength(cell) is not cell}
        self._answers = {legend_key(cell): worded[cell] for cell in sorted(worded)}
        if worded:
            self._rows = [[worded.get(cell, cell) for cell in row] for row in self._rows]
        self._columns = SurveyColumns(self._header, self._rows, questions)
        self._notes: list[str] = []

    def _answered(self, r: int, wording: bool) -> bool:
        def is_wording(cell: Cell, heading: Cell) -> bool:
            return cell.type == "text" and (cell == heading or cell.text[0] == "{" or _asks(cell.text))

        cells = ((self._page.at(r, c), self._header[c]) for c in self._questions)
        return any(cell.type != "blank" and wording == is_wording(cell, heading) for cell, heading in cells)

    def _sides(self) -> dict[str, Side]:
        """One code for the sides must serve the whole survey."""
        columns, neutral = self._columns, int(self._kind != "additive")
        rows = Counter[SideCell]()
        for q, (side, size) in columns.apart.items():
            names = tuple(map(label_key, self._questions[q].pair))
            rows.update(
                SideCell(row[side], names, row[size].type != "blank" and row[size].value != neutral)
                for row in self._rows
            )
        code = side_code(rows)
        if len(set(map(columns.favours_loser, columns.apart))) > 1:
            columns.fault = "Some questions ask for the more important side, and some for the less. Ask one way."
        columns.fault = columns.fault or code.fault
        if code.is_numbered:
            self._notes.append(NUMBERED_NOTE.format(quote(self._header[min(columns.apart.values())[0]].text)))
        return code.sides

    def tables(self) -> list[MapTable]:
        questions, apart = self._questions, self._columns.apart
        used = {*questions, *(c for columns in apart.values() for c in columns)}
        others = [c for c in range(len(self._header)) if c not in used]
        naming, names = self._respondents(others)
        answers = Counter[Cell]()
        for q in () if apart else questions:
            answers.update(self._columns.cells(q))
        self._doubt_plain_answers(answers, names)
        blocks = self._blocks()
        doubt = self._doubt_points(blocks) if may_be_points(answers) else results_refusal(answers)
        complete = all(2 * len(block.columns) >= block.size * (block.size - 1) for block in blocks)
        self._account_for(used, list(naming), [c for c in others if c not in naming], complete)
        are_people = all(part.role in ("expert", "summary") for name in names for part in name)
        groups = [
            RowGroup(name, [r], row[min(naming)].text if naming else "", k if are_people else None)
            for k, (name, r, row) in enumerate(zip(names, self.places, self._rows, strict=True), 1)
        ]
        legend = Legend(self._answers, self._sides() if apart else {})
        slots = {q: Slot(*questions[q].pair, [apart[q][1]], apart[q][0]) for q in apart}
        slots = slots or {q: Slot(*question.pair, [q]) for q, question in questions.items()}
        return [
            PairTable(
                page=self._page,
                form="rows",
                name=block.name,
                slots=[slots[q] for q in block.columns],
                groups=groups,
                naming=naming,
                legend=legend,
                reverse=any(map(self._columns.favours_loser, apart)),
                notes=self._notes,
                fault=self._columns.fault or "",
                doubt=doubt,
            )
            for block in blocks
        ]

    def _doubt_plain_answers(self, answers: Counter[Cell], names: Sequence[Name]) -> None:
        """If no answer favours the second alternative, the sides may be told in a way that was not understood."""
        values = [cell.value for cell in answers if cell.type == "number"]
        if self._columns.apart or not all(value >= 1 and value.is_integer() for value in values):
            return
        if side := next((part.text for name in names for part in name if _SIDE_ROW.fullmatch(part.text)), None):
            self._columns.fault = self._columns.fault or (
                f"The answers of {quote(side)} seem to be the sides of the others."
            )
        elif self._kind is None and (answers.total() >= _FEWEST_TELLING or max(values, default=0) > 9):
            self._notes.append(POINTS_NOTE)

    def _doubt_points(self, blocks: Sequence[_Block]) -> str:
        places = [(k, block.columns) for k in range(len(self._rows)) for block in blocks]
        return points_refusal(
            [[(*self._questions[q].pair, self._rows[k][q]) for q in columns] for k, columns in places],
            lambda m, q: self._page.address(self.places[places[m][0]], places[m][1][q]),
        )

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

    def _respondents(self, others: list[int]) -> tuple[dict[int, NameRole], list[Name]]:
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
                NamePart(texts[c][k], "summary" if is_mean_word(texts[c][k]) else roles[c])
                for c in naming
                if texts[c][k]
            )
            for k in range(len(self._rows))
        ]
        return roles, names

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
                self._notes[:] = dict.fromkeys(
                    [*self._notes, "Questions that share no alternative were read as separate matrices."]
                )
            found += [_Block(name, [columns[k] for k in p], count_labels(asked[k] for k in p)) for p in pieces]
        return sorted(found, key=lambda block: block.columns[0])


def _asks(text: str) -> bool:
    return text.lower() == "response" or VERSUS.search(text) is not None or (" or " in text and text.endswith("?"))
