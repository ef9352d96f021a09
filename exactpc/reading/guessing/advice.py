"""What a sheet seems to be, when it is in no layout that can be read."""

import re
from collections.abc import Sequence

from exactpc.errors import quote, quote_all
from exactpc.reading.guessing.lists.ticks import first_scale
from exactpc.reading.names import VERSUS
from exactpc.reading.sources.cells import FUZZY_REMEDY, Cell, has_number, is_fuzzy, label_key
from exactpc.reading.sources.pages import Page
from exactpc.reading.sources.spelling import read_cell

_BOUNDS = re.compile(r"\|l\|m\|u(?=\|)|\|low(?:er)?\|(?:mid(?:dle)?|medium|modal)\|up(?:per)?(?=\|)")
_NUMBER = r" ?[0-9][0-9./]* ?"
# Three numbers in brackets, between semicolons, or as 1;1;1 between commas. A | stands where the line was split.
_SPLIT_TRIPLE = re.compile(
    rf"[(\[]{_NUMBER}[|,;]{_NUMBER}[|,;]{_NUMBER}[)\]]|(?<=;){_NUMBER}[|, ]{_NUMBER}[|, ]{_NUMBER}(?=;|\|$)"
    r"|(?<=^\|)1\|1\|1(?=[,;][0-9./]+\|[0-9./]+\|[0-9./]+[,;|])"
    rf"|(?<=[a-z],){_NUMBER}\|{_NUMBER}\|{_NUMBER}(?=,|\|$)"
)
# 1 1 1 before the first semicolon of a line, and after the first of the next.
_SPACED_DIAGONAL = re.compile(r"(?m)^[^;\n]*\|1\|1\|1;.*\n[^;\n]*;\|1\|1\|1[;|]")
_SAMPLED_ROWS = 200
_LONGEST_SAMPLE = 300


def _joined(row: Sequence[Cell]) -> str:
    return "|" + "|".join(label_key(cell.text) for cell in row[:_LONGEST_SAMPLE]) + "|"


def fuzzy_refusal(page: Page, surely: bool) -> str | None:
    """The error for fuzzy judgments. They are so `surely` under columns l, m and u, or as rows of spaced triples."""
    rows = page.cells[:_SAMPLED_ROWS]
    if page.sheet.spaced and (spaced := _SPACED_DIAGONAL.search("\n".join(map(_joined, rows)))):
        line = page.sheet.lines[spaced.string.count("\n", 0, spaced.start())]
        return f"Line {line} holds fuzzy judgments, such as '1 1 1'. {FUZZY_REMEDY}"
    for r, row in enumerate(rows):
        line = page.sheet.lines[r]
        if not has_number(row) and len(_BOUNDS.findall(_joined(row))) > surely:
            return f"Line {line} heads the bounds of fuzzy judgments. {FUZZY_REMEDY}"
        if surely:
            continue
        triples = [cell.text for cell in row if is_fuzzy(cell)] + _split_triples(row)
        if triples or _has_triple_diagonal(rows[r : r + 2]):
            example = f", such as {quote(triples[0])}" if triples else ""
            return f"Line {line} holds fuzzy judgments{example}. {FUZZY_REMEDY}"
    return None


def _split_triples(row: Sequence[Cell]) -> list[str]:
    return [triple.replace("|", ",").strip() for triple in _SPLIT_TRIPLE.findall(_joined(row))]


def _has_triple_diagonal(rows: Sequence[Sequence[Cell]]) -> bool:
    numbers = [[cell.value for cell in row if cell.type == "number"] for row in rows]
    if len(numbers) < 2 or len(numbers[0]) % 3 or not numbers[0][:3] == numbers[1][3:6] == [1, 1, 1]:
        return False
    return numbers[0][3] < numbers[0][5] and abs(numbers[0][3] * numbers[1][2] - 1) < 0.05


def likely_cause(page: Page) -> str:
    """What a sheet in no known layout may be."""
    rows = page.cells[:_SAMPLED_ROWS]
    if any(re.search(r"<t[dr][ >]", cell.text, re.IGNORECASE) for row in rows for cell in row):
        return "It is an HTML table. Open it in a spreadsheet, and save it as CSV or XLSX."
    top, across = first_scale(page)
    if across:
        return (
            f"If {page.span([top], across)} is a questionnaire's scale, give each pair a row below it, with both names "
            "and one x."
        )
    for r, row in enumerate(rows[:-1]):
        for c, cell in enumerate(row):
            if (VERSUS.search(cell.text) or " or " in cell.text) and (below := page.at(r + 1, c)).type == "text":
                return f"If it is a survey, {page.address(r + 1, c)} has {quote(below.text)}, which is no number."
    first = next((r for r, row in enumerate(rows) if has_number(row)), 0)
    headings = [cell.text for cell in rows[first - 1] if cell.text] if first else []
    words = [
        " ".join(cell.text for cell in row).split() if page.sheet.spaced else [x.text for x in row] for row in rows
    ]
    starts = [[read_cell(word).type for word in row[:3]] for row in words]
    if 2 * starts.count(["text", "text", "number"]) > len(rows) and len({row[0] for row in words}) < len(rows):
        return (
            f"If it is a list of pairs, it is unclear what its columns {quote_all(headings, 6) or 'of numbers'} hold. "
            "Head that of the judgments 'Value', and any other 'Expert' or 'Note'."
        )
    advice = f"If it is a survey, headings such as 'Cost vs Range' must name the pairs, not {quote_all(headings, 4)}."
    return advice * (len(headings) > 2)
