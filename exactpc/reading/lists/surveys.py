"""Surveys: a question such as "Cost vs Range" for each pair, and a matrix for each respondent."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import islice, takewhile, zip_longest

from exactpc import limits
from exactpc.errors import quote_all
from exactpc.reading.lists.tabulating import listed_grid
from exactpc.reading.names import named
from exactpc.reading.raw_judgments import Found
from exactpc.reading.sources.cells import BLANK, Cell, has_number, label_key

Questions = dict[int, tuple[str, str]]

_VERSUS = re.compile(r"[ _](?:vs?\.?|versus|over|against|compared (?:to|with)|than)[ _]", re.IGNORECASE)
# These occur in ordinary headings too, so they count only if the pairs make a whole comparison.
_WEAK_SEPARATORS = (" - ", " / ", " or ", "/", ":", ">", "-", "_")
_NUMBERING = re.compile(r"^(?:Q ?\d+[.:)]?|\d+[.:)])\s+|^.*\[(?=.*\]$)|[\]?]$", re.IGNORECASE)
_LINES_BEFORE_HEADER = 20
_MOST_SHARED_WORDS = 30


def survey(cells: list[list[Cell]], least_questions: int) -> list[Found]:
    """The questions may head the columns or the rows."""
    found = _by_rows(cells, least_questions)
    if (
        not found
        and any(_VERSUS.search(row[0].text) for row in cells)
        and max(map(len, cells)) * len(cells) <= limits.MAX_ROWS
    ):
        found = _by_rows([list(column) for column in zip_longest(*cells, fillvalue=BLANK)], least_questions)
    return found


def _by_rows(cells: list[list[Cell]], least_questions: int) -> list[Found]:
    for r, header in enumerate(cells[:_LINES_BEFORE_HEADER]):
        questions = _questions(header)
        if len(questions) < least_questions or has_number(header):
            continue
        asked = {header[c].text for c in questions}
        if any(cell.text in asked for row in cells[r + 1 :] for cell in row[:2]):  # they are a matrix's labels
            continue
        others = [c for c in range(len(header)) if c not in questions]
        naming = next((c for c in others if not re.search("time|date", header[c].text, re.IGNORECASE)), len(header))
        found, pairs, n = [], list(questions.values()), _count_names(questions)
        # A question that was not understood can even pass for the column of names.
        suspects = others if len(pairs) < n * (n - 1) // 2 else [c for c in others if c != naming]
        for row in cells[r + 1 :]:
            answers = [(*pair, row[c]) for c, pair in questions.items() if c < len(row)]
            # Some exports repeat the questions' wording, or their ids, in the next rows.
            if any(
                cell.type != "blank" and not _VERSUS.search(cell.text) and cell.text[0] != "{" for _, _, cell in answers
            ):
                name = row[naming].text if naming < min(len(row), len(header)) else None
                ignored = [header[c].text for c in suspects if c < len(row) and row[c].type == "number"]
                notes = [f"Took no judgments from the numbers under {quote_all(ignored)}."] if ignored else []
                found.append(Found(named(name, "expert"), n, partial(listed_grid, answers, pairs, notes)))
        if any(map(has_number, cells[r + 1 :])):
            return found
    return []


def _count_names(questions: Questions) -> int:
    return len({name for pair in questions.values() for name in map(label_key, pair)})


def _questions(header: Sequence[Cell]) -> Questions:
    texts = {
        c: _NUMBERING.sub("", cell.text)
        for c, cell in enumerate(header)
        if cell.type == "text" and len(cell.text) < 500
    }
    for separator in (_VERSUS, *_WEAK_SEPARATORS):
        pairs = _without_shared_wording(_halves(texts, separator))
        if separator is _VERSUS and pairs:
            return _with_other_spellings(pairs, texts)
        uses = Counter(name for pair in pairs.values() for name in pair)
        pairs = {c: pair for c, pair in pairs.items() if min(uses[name] for name in pair) > 1}
        if (n := _count_names(pairs)) > 2 and len(pairs) == n * (n - 1) // 2:
            return pairs
    return {}


def _halves(texts: dict[int, str], separator: str | re.Pattern[str]) -> Questions:
    split = {
        c: text.split(separator) if isinstance(separator, str) else separator.split(text) for c, text in texts.items()
    }
    return {c: (h[0].strip(), h[1].strip()) for c, h in split.items() if len(h) == 2 and all(map(str.strip, h))}


def _with_other_spellings(pairs: Questions, texts: dict[int, str]) -> Questions:
    """Add the headings that join two of the same alternatives by a weak separator, if no question asks that."""
    asked = {frozenset(map(label_key, pair)) for pair in pairs.values()}
    names = frozenset().union(*asked)
    more = {
        c: pair
        for separator in _WEAK_SEPARATORS
        for c, pair in _halves(texts, separator).items()
        if len(keys := frozenset(map(label_key, pair))) == 2 and keys <= names and keys not in asked
    }
    return dict(sorted((more | pairs).items()))


def _without_shared_wording(pairs: Questions) -> Questions:
    """Drop the words that open or close every question, as far as that leaves fewer alternatives."""
    if len(pairs) < 3:
        return pairs
    openings = [first.split()[:-1] for first, _ in pairs.values()]
    closings = [second.split()[:0:-1] for _, second in pairs.values()]
    variants = (
        {
            c: (" ".join(first.split()[start:]), " ".join(second.split()[: -end or None]))
            for c, (first, second) in pairs.items()
        }
        for start in range(_shared_length(openings) + 1)
        for end in range(_shared_length(closings) + 1)
    )
    return min(variants, key=_count_names)


def _shared_length(sentences: Sequence[Sequence[str]]) -> int:
    places = islice(zip(*sentences, strict=False), _MOST_SHARED_WORDS)
    return len(list(takewhile(lambda words: len(set(words)) == 1, places)))
