"""Matrices pasted from LaTeX, MATLAB, Mathematica or Python. The text is only ever split, never run."""

import contextlib
import json
import re
from collections.abc import Sequence

from exactpc import limits
from exactpc.errors import LimitError, MatrixError
from exactpc.reading.sources.latex import latex_sheets
from exactpc.reading.sources.sheets import Sheet

_OPENING = re.compile(r"[\[{(]\s*[\[{(]?\s*(?:[-+−.0-9'\"]|None|nan|NaN|np\.nan|[\w.]{0,20}(?:Fraction|Rational)\()")
# A matrix opens a line or follows an assignment, perhaps inside a call. A double bracket may stand anywhere.
_START = re.compile(r"(?m)(?:^|=|>>)[ \t]*(?:[\w.]{1,40}[(\[]\s*)??(?=[\[{(])|(?=[\[{]\s*[\[{])")
_NAME = re.compile(r"""([A-Za-z_][\w.]*(?:[({\[][\d:, ]+[)}\]])?)["']?\s*(?::?=|:)\s*(?:[\w.]+[(\[]\s*)?$""")
_DICTIONARY_ITEM = re.compile(r"""\(\s*(["'])(.{1,200}?)\1\s*,\s*(["'])(.{1,200}?)\3\s*\)\s*:\s*([^,}\n]{1,200})""")
_CALL = re.compile(r"(?:\w+\.)?(?:Fraction|Rational|F|R)[(\[]\s*([-+]?\d+)\s*,\s*(\d+)\s*[)\]]")
_TOKEN = re.compile(r"[\[\]{}(),;\n]|[^\[\]{}(),;\n]+")


def pasted_sheets(text: str) -> list[Sheet]:
    """One sheet for each pasted matrix, or none if the text is in no such notation."""
    if sheets := latex_sheets(text):
        return sheets
    if items := _DICTIONARY_ITEM.findall(text):
        sheet = Sheet()
        for number, (_, first, _, second, value) in enumerate(items, 1):
            sheet.add(number, [first, second, value.strip()])
        sheet.set_aside(_DICTIONARY_ITEM.sub("", text))
        return [sheet]
    if "[" in text or "{" in text or "((" in text:
        return _bracketed(text)
    return []


def require_no_document(text: str, pasted: Sequence[Sheet]) -> None:
    """Refuse JSON and YAML that hold no `pasted` matrix, which would be split at their commas and spaces."""
    has_keys = any('":' in cell or cell.endswith(":") for sheet in pasted for row in sheet.rows for cell in row)
    if (has_keys or not pasted) and (language := _language(text)):
        raise MatrixError(
            f"This is {language}, in a layout that was not recognised. Only a model of pyAHP or of R's ahp, or "
            "lists of rows in brackets such as [[1, 2], [0.5, 1]], can be read. Save the judgments as CSV."
        )


def _language(text: str) -> str:
    if re.match(r"\s*[\[{]\s*[^\s\[]", text):
        with contextlib.suppress(ValueError, RecursionError):
            json.loads(text)
            return "JSON"
    # A title may end in a colon too, but then no item or indented key follows it.
    keys = re.findall(r"(?m)^ *(?:- )?[\w\"' -]{1,60}:(?: |\r?$)|^ *- [\[{]", text[: 2**16])
    if len(keys) > 1 and any(key[0] in " -" for key in keys):
        import yaml

        with contextlib.suppress(yaml.YAMLError, RecursionError):
            yaml.compose("\n".join(text.splitlines()[: limits.SAMPLED_LINES]), Loader=yaml.SafeLoader)
            return "YAML"
    return ""


def _bracketed(text: str) -> list[Sheet]:
    outside = re.findall(r"(?:#|%)[^\r\n]*", text)
    text = re.sub(r"(?m)(?:#|%)[^\r\n]*", "", text.replace("\r\n", "\n").replace("\r", "\n"))
    text = _CALL.sub(r"\1/\2", re.sub(r"\.\.\.[ \t]*\n", " ", text)).replace("*^", "e")
    text = re.sub(r"\b(Sqrt|Log|Exp)\[([^\[\]]{0,200})\]", lambda m: f"{m[1].lower()}({m[2]})", text)
    text = re.sub(r"\b(?:np|numpy)\.(?:float|int)\d+\(([^()]{1,40})\)", r"\1", text)
    text = re.sub(r"\b(?:np|numpy|math|sp|sympy)\.(?=sqrt|log|exp)", "", text)
    sheets: list[Sheet] = []
    end = taken = 0
    while start := _START.search(text, end):
        end = start.end() + 1
        if _OPENING.match(text, start.end()):
            name = _NAME.search(text[max(0, start.end() - 80) : start.end()])
            sheet = Sheet(name=name[1] if name else None)
            end = _read_brackets(text, start.end(), sheet)
            if len(sheet.rows) > 1:
                sheets.append(sheet)
                outside.append(text[taken : start.end()])
                taken = end
    if sheets:
        sheets[0].set_aside("\n".join([*outside, text[taken:]]))
    return sheets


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
