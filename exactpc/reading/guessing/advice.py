"""What a sheet seems to be, when it is in no layout that can be read."""

import re
from collections.abc import Sequence

from exactpc.errors import quote, quote_all
from exactpc.reading.guessing.lists.column_roles import VERSUS
from exactpc.reading.guessing.lists.listing import listing_on
from exactpc.reading.guessing.lists.ticks import first_scale
from exactpc.reading.sources.cells import FUZZY_REMEDY, Cell, has_number, is_fuzzy, label_key
from exactpc.reading.sources.pages import Page

_BOUNDS = re.compile(r"\|l\|m\|u(?=\|)|\|low(?:er)?\|(?:mid(?:dle)?|medium|modal)\|up(?:per)?(?=\|)")
_SPLIT_TRIPLE = re.compile(r"\( ?[0-9./]+[|,][0-9./]+[|,][0-9./]+ ?\)")
_SAMPLED_ROWS = 200
_LONGEST_SAMPLE = 300


def _joined(row: Sequence[Cell]) -> str:
    return "|" + "|".join(label_key(cell.text) for cell in row[:_LONGEST_SAMPLE]) + "|"


def fuzzy_refusal(page: Page, surely: bool) -> str | None:
    """The error for fuzzy judgments. They are so `surely` if each alternative has columns l, m and u."""
    rows = page.cells[:_SAMPLED_ROWS]
    for r, row in enumerate(rows):
        line = page.sheet.lines[r]
        if not has_number(row) and len(_BOUNDS.findall(_joined(row))) > surely:
            return f"Line {line} heads the bounds of fuzzy judgments. {FUZZY_REMEDY}"
        if surely:
            continue
        triples = [cell.text for cell in row if is_fuzzy(cell)] + _SPLIT_TRIPLE.findall(_joined(row))
        if triples or _has_triple_diagonal(rows[r : r + 2]):
            example = f", such as {quote(triples[0].replace('|', ','))}" if triples else ""
            return f"Line {line} holds fuzzy judgments{example}. {FUZZY_REMEDY}"
    return None


def _has_triple_diagonal(rows: Sequence[Sequence[Cell]]) -> bool:
    numbers = [[cell.value for cell in row if cell.type == "number"] for row in rows]
    if len(numbers) < 2 or len(numbers[0]) % 3 or not numbers[0][:3] == numbers[1][3:6] == [1, 1, 1]:
        return False
    return numbers[0][3] < numbers[0][5] and abs(numbers[0][3] * numbers[1][2] - 1) < 0.05


def refusal(page: Page, error: str) -> str:
    """The error that a grid gave, with what would help if the sheet is of another kind."""
    if fuzzy := fuzzy_refusal(page, surely=False):
        return fuzzy
    advice = _as_questionnaire(page) or _as_list(page) or _as_survey(page)
    return " ".join(filter(None, (error, advice, _RANGE)))


def without_numbers(page: Page) -> str | None:
    """What would help a sheet in which no cell is a number."""
    rows = page.cells[:_SAMPLED_ROWS]
    if any(re.search(r"<t[dr][ >]", cell.text, re.IGNORECASE) for row in rows for cell in row):
        return "It is an HTML table. Open it in a spreadsheet, and save it as CSV or XLSX."
    for r, row in enumerate(rows[:-1]):
        for c, cell in enumerate(row):
            if (VERSUS.search(cell.text) or " or " in cell.text) and (below := page.at(r + 1, c)).text:
                return (
                    f"If it is a survey, no answer is a number: {page.address(r + 1, c)} has {quote(below.text)}. Give "
                    "each strength as a number, and the winner's name in a column of its own."
                )
    return None


def _as_questionnaire(page: Page) -> str | None:
    top, across = first_scale(page)
    return (
        f"If {page.span([top], across)} is a questionnaire's scale, give each pair a row below it, with both names "
        "and one x."
        if across
        else None
    )


_RANGE = 'If the matrix is only a part of the file, pick its cells, as in range="B2:F6".'


def _as_list(page: Page) -> str | None:
    if (listing := listing_on(page)) is None or (table := listing.table).is_grid():
        return None
    numeric = [c for c in range(table.width) if any(row[c].type == "number" for row in table.rows)]
    if len(numeric) < 2 or table.names(*numeric) is None:
        return None
    titles = ", ".join(map(table.title, numeric[:6]))
    return (
        f"If it is a list of pairs, it is unclear what the columns {titles} each hold. Head the judgments 'Value', the "
        "winner's name 'Preferred', and give each expert rows of their own, with a column 'Expert'."
    )


def _as_survey(page: Page) -> str | None:
    first = next((r for r, row in enumerate(page.cells) if has_number(row)), 0)
    headings = [cell.text for cell in page.cells[first - 1] if cell.text] if first else []
    sides = {label_key(cell.text) for row in page.cells[first:] for cell in row[:1]}
    if len(headings) < 2 or not sides.isdisjoint(map(label_key, headings)):
        return None
    return (
        f"If each row is a respondent, the headings must name the pairs, as 'Cost vs Range' does, but they are "
        f"{quote_all(headings, 3)}."
    )
