"""Matrices pasted from LaTeX, MATLAB, Mathematica or Python. The text is only ever split, never run."""

import re
from collections.abc import Iterator
from itertools import pairwise

from exactpc import limits
from exactpc.errors import LimitError, MatrixError
from exactpc.reading.sources.sheets import Sheet

_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{((?:[pbBvV]|small)?matrix\*?|array|tabular[x*]?|longtable)\}")
_GROUP = r"\{((?:[^{}]|\{[^{}]{0,200}\}){0,200})\}"
_ARGUMENT = rf"\s*(?:{_GROUP}|([0-9]))"
_ROW_END = re.compile(r"\\\\\*?(?:\s*\[[-0-9. ]+[a-z]{2}\])?|\\cr\b|\\tabularnewline\b")
_RULES = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|(?:cline|cmidrule)(?:\([lr]+\))?\{[^{}]{0,20}\})")
_STYLES = re.compile(rf"\\(?:text[a-z]{{0,6}}|math[a-z]{{2,4}}|emph|bm|boldsymbol|mbox|underline|num)\s*{_GROUP}")
_SPACING = re.compile(
    r"\\(?:[,;!()]|(?:cell|row)?color(?:\[\w+\])?\{[^{}]{0,40}\}|displaystyle|bfseries|bf\b|left|right|phantom\{[^{}]{0,20}\})|(?<!\\)\$"
)

_OPENING = re.compile(r"[\[{(]\s*[\[{(]?\s*(?:[-+−.0-9'\"]|None|[\w.]{0,20}(?:Fraction|Rational)\()")
# A matrix opens a line or follows an assignment, perhaps inside a call. A double bracket may stand anywhere.
_START = re.compile(r"(?m)(?:^|=|>>)[ \t]*(?:[\w.]{1,40}[(\[]\s*)??(?=[\[{(])|(?=[\[{]\s*[\[{])")
_NAME = re.compile(r"""([A-Za-z_][\w.]*(?:[({\[][\d:, ]+[)}\]])?)["']?\s*(?::?=|:)\s*(?:[\w.]+[(\[]\s*)?$""")
_DICTIONARY_ITEM = re.compile(r"""\(\s*(["'])(.{1,200}?)\1\s*,\s*(["'])(.{1,200}?)\3\s*\)\s*:\s*([^,}\n]{1,200})""")
_CALL = re.compile(r"(?:\w+\.)?(?:Fraction|Rational|F|R)[(\[]\s*([-+]?\d+)\s*,\s*(\d+)\s*[)\]]")
_TOKEN = re.compile(r"[\[\]{}(),;\n]|[^\[\]{}(),;\n]+")


def pasted_sheets(text: str) -> list[Sheet]:
    """One sheet for each pasted matrix, or none if the text is in no such notation."""
    if "\\bordermatrix" in text:
        return [_latex_sheet(text.partition("\\bordermatrix")[2].strip().removeprefix("{").rpartition("}")[0], None)]
    if _ENVIRONMENT.search(text) or ("&" in text and re.search(r"&.*\\\\[ \t]*\r?$", text[:2000], re.MULTILINE)):
        return list(_latex(text))
    if items := _DICTIONARY_ITEM.findall(text):
        sheet = Sheet()
        for number, (_, first, _, second, value) in enumerate(items, 1):
            sheet.add(number, [first, second, value.strip()])
        return [sheet]
    if "[" in text or "{" in text or "((" in text:
        return [sheet for sheet in _bracketed(text) if len(sheet.rows) > 1]
    return []


def _latex(text: str) -> Iterator[Sheet]:
    text = re.sub(r"(?<!\\)%[^\r\n]*", "", text)
    marks = list(_ENVIRONMENT.finditer(text))
    if not marks:
        yield _latex_sheet(text, None)
    elif len(marks) % 2:
        raise MatrixError(r"A LaTeX matrix has no matching \begin or \end. Paste all of it.")
    for begin, end in pairwise(marks):
        if (begin[1], end[1]) == ("begin", "end"):
            body = text[begin.end() : end.start()]
            if not begin[2].endswith("matrix"):  # drop the position, width and column formats
                body = re.sub(
                    rf"^(?:\s*(?:\[[a-z]\]|{_GROUP})){{1,{1 + (begin[2][-1] in 'x*')}}}",
                    "",
                    re.sub(r"^\[[a-z]\]", "", body),
                )
            name = re.search(r"([A-Za-z]\w*)\s*=[\s\\a-z(\[]*$", text[max(0, begin.start() - 60) : begin.start()])
            yield _latex_sheet(body, name[1] if name else None)


def _latex_sheet(body: str, name: str | None) -> Sheet:
    sheet = Sheet(name=name)
    for number, row in enumerate(_ROW_END.split(_RULES.sub("", body)), 1):
        sheet.add(number, [_latex_cell(cell) for cell in re.split(r"(?<!\\)&", row)])
    return sheet


def _latex_cell(cell: str) -> str:
    def argument(group: str | None, digit: str | None) -> str:
        text = (group if group is not None else digit or "").strip()
        return text if re.fullmatch(r"-?[0-9.,]+", text) else f"({text})"

    cell = re.sub(r"(?<=[0-9])(?=\\(?:[tdcs]|nice)?frac)", " ", re.sub(r"\s*\\over\b\s*", "/", cell))  # a mixed number
    cell = _SPACING.sub("", cell).replace("{,}", ",").replace("~", " ")
    for _ in range(2):
        cell = _STYLES.sub(r"\1", cell)
    cell = re.sub(
        rf"\\(?:[tdcs]|nice)?frac{_ARGUMENT}{_ARGUMENT}",
        lambda m: f"{argument(m[1], m[2])}/{argument(m[3], m[4])}",
        cell,
    )
    cell = re.sub(rf"\\sqrt{_ARGUMENT}", lambda m: f"sqrt({m[1] or m[2]})", cell)
    cell = re.sub(r"\\ln\s*([0-9]+)", r"log(\1)", re.sub(r"(?<=[0-9])\s*\\ln", r"*\\ln", cell))
    cell = re.sub(rf"\^{_GROUP}", r"^(\1)", re.sub(r"\{?\\(?:cdot|times)\b\}?", "*", cell))
    cell = re.sub(r"\\([&%_#$ ])", r"\1", re.sub(r"(?<!\\)[{}]", "", cell))
    return " ".join(cell.split())


def _bracketed(text: str) -> Iterator[Sheet]:
    text = re.sub(r"(?m)(?:#|%)[^\r\n]*", "", text.replace("\r\n", "\n").replace("\r", "\n"))
    text = _CALL.sub(r"\1/\2", re.sub(r"\.\.\.[ \t]*\n", " ", text)).replace("*^", "e")
    text = re.sub(r"\b(Sqrt|Log|Exp)\[([^\[\]]{0,200})\]", lambda m: f"{m[1].lower()}({m[2]})", text)
    text = re.sub(r"\b(?:np|numpy)\.(?:float|int)\d+\(([^()]{1,40})\)", r"\1", text)
    text = re.sub(r"\b(?:np|numpy|math|sp|sympy)\.(?=sqrt|log|exp)", "", text)
    end = 0
    while start := _START.search(text, end):
        end = start.end() + 1
        if _OPENING.match(text, start.end()):
            name = _NAME.search(text[max(0, start.end() - 80) : start.end()])
            sheet = Sheet(name=name[1] if name else None)
            end = _read_brackets(text, start.end(), sheet)
            yield sheet


def _read_brackets(text: str, start: int, sheet: Sheet) -> int:
    """Fill the sheet from the bracket at `start`, and return where that bracket closes."""
    outer = text[start]
    nested = text[start + 1 : start + 200].lstrip()[:1] in ("[", "{", "(")
    depth, row_depth = 0, 2 if nested else 1
    cells, row_number = [""], 0
    for token in _TOKEN.finditer(text, start):
        piece = token[0]
        depth += piece in "[{("
        if depth > limits.MAX_NESTING:
            raise LimitError(f"Brackets are more than {limits.MAX_NESTING} deep. Paste a plain matrix.")
        closes = piece in "]})"
        if depth > row_depth or (depth == row_depth and piece[0] not in "[]{}(),;\n"):
            cells[-1] += piece
        elif depth == row_depth and piece == ",":
            cells.append("")
        elif depth == row_depth and (closes or (not nested and piece in ";\n")):
            row_number += 1
            sheet.add(row_number, _row(cells, spaces_separate=outer == "["))
            cells = [""]
        elif depth == row_depth and piece == "\n":
            cells[-1] += " "
        depth -= closes
        if depth == 0:
            return token.end()
    if sheet.rows:
        raise MatrixError(f"A pasted matrix has no closing bracket for its {outer}. Paste all of it.")
    return len(text)


def _row(cells: list[str], spaces_separate: bool) -> list[str]:
    if not cells[-1].strip():  # a trailing comma
        cells = cells[:-1]
    row = []
    for cell in cells:
        cell = re.sub(r" ?([/*^]) ?", r"\1", " ".join(cell.split()))
        quoted = len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "'\"" and cell[0] not in cell[1:-1]
        row += [cell] if quoted or not cell or not spaces_separate else cell.split()
    return [cell.strip("'\"") for cell in row]
