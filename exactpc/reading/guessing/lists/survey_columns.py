"""The columns of a survey that are no questions. Some give the side or the strength of the question beside them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache

from exactpc.errors import quote
from exactpc.reading.guessing.lists.column_roles import OWNER, REMARK, SIDE_WORDS, STRENGTH, TIES, CellRow, tells_side
from exactpc.reading.guessing.lists.preferred_side import DOUBT_REFUSAL, LOSS_REFUSAL
from exactpc.reading.guessing.lists.questions import Questions
from exactpc.reading.guessing.lists.wording import LOSER, may_win_or_lose, measures_loss, numbers_positions
from exactpc.reading.sources.cells import Cell, is_summary_word, label_key

_OVERALL = re.compile(r"\b(?:overall|favou?rite|best|most|final|gender|sex|age)\b")
_CODES = {"1", "2"}
_WORDED = re.compile(r"\b(?!code|flag|column|field|unnamed|extra|misc|other|data|info|variable)[^\W\d]{4}")


class SurveyColumns:
    """`apart` has the columns of side and of strength for each question, if the survey gives them apart.

    `fault` is the error for a column that could change what the answers mean, and is not understood.
    """

    def __init__(self, header: CellRow, rows: Sequence[CellRow], questions: Questions) -> None:
        self._header, self._questions = header, questions
        columns = list(zip(*rows, strict=True)) or [()] * len(header)
        self.cells = cache(lambda c: Counter({x: n for x, n in Counter(columns[c]).items() if x.type != "blank"}))
        self._weak = any(cell.value < 1 for c in questions for cell in self.cells(c))
        others = [c for c in range(len(header)) if c not in questions]
        telling = self._one_for_each_question(others)
        self._spare = [c for c in others if c in telling or not self._is_aside(c)]
        schemes = [{q: q + step for q in questions} for step in (1, -1)]
        for block in (self._all_spare(self._gives_sides), self._all_spare(self._says_strength)):
            schemes += [dict(zip(questions, block, strict=True))] if len(block) == len(questions) else []
        scheme = max(schemes, key=lambda scheme: self._merit(self._matched(scheme)))
        self.apart = self._matched(scheme)
        if 2 * len(self.apart) >= len(questions):  # then a mistyped side is reported in its own row
            self.apart = self._matched(scheme, any_text=True) | self.apart
        self.fault = self._half_matched() or self._unexplained() or self._misleading() or self._split_by_side()

    def heading(self, c: int, q: int | None = None) -> str:
        """Without the names of the alternatives, which may hold any word."""
        text = label_key(self._header[c].text.replace("_", " "))
        question = self._questions.get(c if q is None else q)
        for name in (*question.pair, question.criterion) if question else ():
            text = re.sub(rf"(?<!\w){re.escape(label_key(name))}(?!\w)", "", text)
        return text

    def favours_loser(self, q: int) -> bool:
        return bool(LOSER.search(self.heading(self.apart[q][0], q)))

    def _one_for_each_question(self, others: list[int]) -> set[int]:
        """The columns that go with the questions whatever their headings say: a series, or alternatives' names."""
        stems = {c: re.sub(r"[\d.]+", "", self.heading(c)) for c in others}
        counts = Counter(stems.values())
        series = {c for c in others if counts[stems[c]] == len(self._questions) > 1 and not REMARK.search(stems[c])}
        labels = {label_key(name) for question in self._questions.values() for name in question.pair}
        naming = {c for c in others if c and self._mostly(c, lambda cell: label_key(cell.text) in labels)}
        enough = len(naming) >= max(2, len(self._questions)) and not self._weak
        return series | (naming if enough else set())

    def _is_aside(self, c: int) -> bool:
        heading = self.heading(c)
        if any(question.partner == c for question in self._questions.values()):
            return False
        about_the_person = OWNER.search(heading) and not (tells_side(heading) or STRENGTH.search(heading))
        return bool(about_the_person or REMARK.search(heading) or _OVERALL.search(heading)) or (
            is_summary_word(self._header[c])
        )

    def _all_spare(self, test: Callable[[int], bool]) -> list[int]:
        return list(filter(test, self._spare))

    def _keys(self, c: int) -> set[str]:
        return {label_key(cell.text) for cell in self.cells(c)}

    def _mostly(self, c: int, test: Callable[[Cell], bool]) -> bool:
        return 2 * sum(count for cell, count in self.cells(c).items() if test(cell)) > self.cells(c).total()

    def _says_strength(self, c: int) -> bool:
        return bool(STRENGTH.search(self.heading(c)))

    def _gives_sides(self, c: int, q: int | None = None) -> bool:
        asked = self._questions.values() if q is None else [self._questions[q]]
        words = {*SIDE_WORDS, *TIES, *(label_key(name) for question in asked for name in question.pair)}
        heading = self.heading(c, q)
        if tells_side(heading) and not STRENGTH.search(heading) and self._keys(c) <= _CODES:
            return True
        return self._mostly(c, lambda cell: cell.type != "number" and label_key(cell.text) in words)

    def _gives_numbers(self, c: int) -> bool:
        return not self.cells(c) or self._mostly(c, lambda cell: cell.type == "number")

    def _matched(self, scheme: dict[int, int], any_text: bool = False) -> dict[int, tuple[int, int]]:
        found = {}
        for q, c in scheme.items():
            if (partner := self._questions[q].partner) is not None:
                c = partner
            # The first column names the respondents, unless its heading says otherwise.
            elif c not in self._spare or (c == 0 and not (tells_side(self.heading(c)) or self._says_strength(c))):
                continue
            unanswered = not self.cells(q) and self._says_strength(c)
            if any_text and self._gives_numbers(c) != self._gives_numbers(q):
                found[q] = (c, q) if self._gives_numbers(q) else (q, c)
            elif self._gives_sides(c, q) and (self._gives_numbers(q) or any_text):
                found[q] = c, q
            elif (unanswered or self._gives_sides(q, q)) and self._gives_numbers(c):
                found[q] = q, c
        return found

    def _merit(self, matched: dict[int, tuple[int, int]]) -> tuple[int, int]:
        headed = sum(tells_side(self.heading(side)) + self._says_strength(size) for side, size in matched.values())
        return len(matched), headed

    def _half_matched(self) -> str | None:
        """A side for some questions only is a fault, unless the answers show a direction of their own."""
        if not self.apart or len(self.apart) == len(self._questions):
            return None
        matched, self.apart = self.apart, {}
        if self._weak and 2 * len(matched) < len(self._questions):
            return None
        lacking = next(q for q in self._questions if q not in matched)
        other = next(c for columns in matched.values() for c in columns if c not in self._questions)
        return (
            f"The column {self._title(other)} gives the side or the strength of a question, but no column does so for "
            f"{self._title(lacking)}. Follow each question by one, and write the preferred alternative's name in it."
        )

    def _unexplained(self) -> str | None:
        used = {c for columns in self.apart.values() for c in columns}
        spare = [c for c in self._spare if c not in used and self.cells(c)]
        terse = [c for c in spare if self._gives_numbers(c) or (len(self._keys(c)) <= 3 and self._is_short(c))]
        questions = list(self._questions)
        suspects = [question.partner for question in self._questions.values() if question.partner in spare]
        suspects += [c for c in terse if self._says_strength(c) and c > questions[0] - 2]
        if not self._weak:
            telling = (c for c in terse if c > questions[0] and tells_side(self.heading(c)))
            suspects += [c for c in telling if c < questions[-1] or len(self.heading(c).split()) <= 2]
            stems = [re.sub(r"\d+", "", self.heading(c)) for c in self._spare]
            series = [c for c, stem in zip(self._spare, stems, strict=True) if stems.count(stem) == len(questions) > 1]
            suspects += [c for c in series if c in terse] * (len(set().union(*map(self._keys, series))) <= 2)
        if not self.apart:
            for step in (1, -1):  # one for each question cannot be about the respondent
                if len(questions) > 1 and all(q + step in terse for q in questions):
                    suspects.append(questions[-1] + step)
            suspects += self._asked_twice()
            suspects += [c for c in spare if not self._weak and self._may_code_sides(c)]
            later = [c for c in terse if c > questions[0] and self._gives_numbers(c)]
            if len(later) >= len(questions) and all(self._keys(q) <= _CODES for q in questions):
                suspects += later
        if not suspects:
            return None
        return f"The column {self._title(suspects[0] or 0)} stands beside the answers, and may change what they mean."

    def _may_code_sides(self, c: int) -> bool:
        """Tell whether a column holds 1 and 2, or 1 and -1, and nothing shows it to be about the respondent."""
        cells = self.cells(c)
        values = {cell.value for cell in cells if cell.type == "number" or label_key(cell.text) not in TIES}
        if not (values & {2, -1} and (values <= {0, 1, 2} or values <= {-1, 0, 1})):
            return False
        numbers_rows = c == 0 and cells.total() == len(cells)
        return not numbers_rows and (len(self._questions) == 1 or not _WORDED.search(self.heading(c)))

    def _misleading(self) -> str | None:
        """The error for a question whose wording gives its answers another meaning than the usual one."""
        for q, question in self._questions.items():
            if q in self.apart:
                if may_win_or_lose(self.heading(self.apart[q][0], q)):
                    return DOUBT_REFUSAL.format(self._title(self.apart[q][0]))
            elif measures_loss(self.heading(q)) and measures_loss(label_key(self._header[q].text)):
                return LOSS_REFUSAL.format(self._title(q))
            elif numbers_positions(label_key(self._header[q].text), label_key(question.pair[1])):
                return (
                    f"The heading {self._title(q)} numbers the points of a scale from one alternative to the other. "
                    "Those are no ratios. Recode the answers as 9 ... 1 ... 1/9, and take the scale out of the heading."
                )
        return None

    def _split_by_side(self) -> str | None:
        """The error for a pair with a column for each of its two sides, which would pass for two criteria."""
        for q, question in self._questions.items():
            if (after := self._questions.get(q + 1)) and after.pair == question.pair:
                wordings = {label_key(question.wording), label_key(after.wording)}
                if wordings in (set(map(label_key, question.pair)), {"left", "right"}):
                    return (
                        f"The columns {self._title(q)} and {self._title(q + 1)} each hold one side of a judgment. Put "
                        "the strength in one column, and the winner's name in a column 'Preferred' after it."
                    )
        return None

    def _asked_twice(self) -> list[int]:
        """The second columns, if each pair is asked plainly with a 1 or a 2, and then again in other words."""
        asked = self._questions
        plain = [q for q, question in asked.items() if not (question.wording or question.criterion)]
        again = [q + 1 for q in plain if q + 1 in asked and asked[q + 1].wording and asked[q + 1].pair == asked[q].pair]
        return again * (2 * len(again) == len(asked) and all(self._keys(q) <= _CODES for q in plain))

    def _is_short(self, c: int) -> bool:
        return all(len(key.split()) <= 2 for key in self._keys(c))

    def _title(self, c: int) -> str:
        return quote(self._header[c].text) if self._header[c].text else str(c + 1)
