"""Matrices and tables pasted from LaTeX, among them the package's own."""

import re
from collections.abc import Iterator
from itertools import pairwise

from exactpc.errors import MatrixError
from exactpc.reading.sources.sheets import Sheet
from exactpc.reading.sources.spelling import read_cell

_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{((?:[pbBvV]|small)?matrix\*?|array|tabular[x*]?|longtable)\}")
_GROUP = r"\{((?:[^{}]|\{[^{}]{0,200}\}){0,4000})\}"
_ARGUMENT = rf"\s*(?:{_GROUP}|([0-9]))"
_ROW_END = re.compile(r"\\\\\*?(?:\s*\[[-0-9. ]+[a-z]{2}\])?|\\cr\b|\\tabularnewline\b")
_RULES = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|(?:cline|cmidrule)(?:\([lr]+\))?\{[^{}]{0,20}\})")
_STYLES = re.compile(rf"\\(?:text[a-z]{{0,6}}|math[a-z]{{2,4}}|emph|bm|boldsymbol|mbox|underline|num)\s*{_GROUP}")
_SPACING = re.compile(
    r"\\(?:[,;!()]|(?:cell|row)?color(?:\[\w+\])?\{[^{}]{0,40}\}|displaystyle|bfseries|bf\b|left|right|raggedright"
    r"|allowbreak|approx|phantom\{[^{}]{0,20}\})|(?<!\\)\$"
)
_MARKUP = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\[A-Za-z]+\*?|\\[\[\];,]|[${}]")
_SYMBOLS = {
    "backslash": "\\",
    "asciicircum": "^",
    "asciitilde": "~",
    "less": "<",
    "greater": ">",
    "bar": "|",
    "quotedbl": '"',
    "asciigrave": "`",
    "euro": "€",
}
_SYMBOL = re.compile(rf"\\text({'|'.join(_SYMBOLS)})\{{\}}|\\ifdefined\\Uchar (.)\\else\{{.*?\}}\\fi\{{\}}")
# The package writes a wide matrix in runs of columns, each after such a label.
_RUN_LABEL = re.compile(r"\\begin\{array\}\{r\}([^&\n]{1,80}?)\\\\ \\text\{columns? (\d+)(?: to \d+)?\}\\end\{array\}")
_RUN = re.compile(r"\\run\{(\d+)\}[\s\\a-z;(.]*$")
_OWN_FITTING = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}"
_LABELS = re.compile(r"In order, they are (.*?)\.(?:\\par\}| [A-Z][a-z]+ |\r?$)", re.MULTILINE)
ROUNDED_NOTE = "The values marked as approximate were read as they are printed, so they are not those of the source."


def latex_sheets(text: str) -> list[Sheet]:
    """One sheet for each matrix or table, or none if the text is not LaTeX."""
    if "\\bordermatrix" in text:
        return [_sheet(text.partition("\\bordermatrix")[2].strip().removeprefix("{").rpartition("}")[0], None)]
    if _ENVIRONMENT.search(text) or ("&" in text and re.search(r"&.*\\\\[ \t]*\r?$", text[:2000], re.MULTILINE)):
        sheets = list(map(spell_out_e, _rejoined(list(_sheets(text)))))
        if _OWN_FITTING in text:
            sheets = _own_matrices(sheets)
        sheets = _with_labels(sheets, text)
        if sheets and _ENVIRONMENT.search(text):
            first, *rest = _ENVIRONMENT.split(text)
            between = [piece for mark, piece in zip(rest[::3], rest[2::3], strict=True) if mark == "end"]
            sheets[0].set_aside(_MARKUP.sub(" ", "\n".join([first, *between])))
        return sheets
    return []


def _sheets(text: str) -> Iterator[tuple[Sheet, bool]]:
    """Each sheet, and whether it holds further columns of the last."""
    text = _RUN_LABEL.sub(lambda match: f"{match[1]} = \\run{{{match[2]}}}", re.sub(r"(?<!\\)%[^\r\n]*", "", text))
    marks = list(_ENVIRONMENT.finditer(text))
    if not marks:
        yield _sheet(text, None), False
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
            before = text[max(0, begin.start() - 80) : begin.start()]
            run = _RUN.search(before)
            name = re.search(r"([A-Za-z]\w*)\s*=[\s\\a-z(\[]*$", before[: run.start()] if run else before)
            yield _sheet(body, name[1] if name else None), run is not None and run[1] != "1"


def _rejoined(pieces: list[tuple[Sheet, bool]]) -> list[Sheet]:
    """Join the pieces of a matrix that was too long or too wide for its page."""
    tall: list[tuple[Sheet, bool]] = []
    for sheet, continues in pieces:
        if tall and _goes_on_below(tall[-1][0], sheet):
            for row in sheet.rows[1:]:
                tall[-1][0].add(len(tall[-1][0].rows) + 1, row)
            tall[-1][0].notes = tall[-1][0].notes or sheet.notes
        else:
            tall.append((sheet, continues))
    sheets: list[Sheet] = []
    for sheet, continues in tall:
        last = sheets[-1] if sheets else Sheet()
        if len(last.rows) == len(sheet.rows) and (continues or _goes_on_beside(last, sheet)):
            for row, more in zip(last.rows, sheet.rows, strict=True):
                row += more[not continues :]
            last.notes = last.notes or sheet.notes
        else:
            sheets.append(sheet)
    return sheets


def _column(sheet: Sheet) -> list[str]:
    return [row[0] for row in sheet.rows]


def _goes_on_below(last: Sheet, sheet: Sheet) -> bool:
    same_heading = bool(last.rows) and last.rows[:1] == sheet.rows[:1] and not last.rows[0][0]
    return (
        same_heading
        and all(_column(sheet)[1:])
        and set(_column(last)) & set(_column(sheet)) == {""}
        and (len(last.rows) > 20)
    )


def _goes_on_beside(last: Sheet, sheet: Sheet) -> bool:
    side = _column(last)
    if len(side) < 3 or side[0] or side != _column(sheet):
        return False
    headings = last.rows[0][1:] + sheet.rows[0][1:]
    return len(headings) < len(side) and headings in (side[1 : len(headings) + 1], _numbers(len(headings)))


def _numbers(n: int) -> list[str]:
    return [str(k) for k in range(1, n + 1)]


def _own_matrices(sheets: list[Sheet]) -> list[Sheet]:
    """The package's reports also have tables of results. In a table of a matrix, it numbers the long labels."""
    matrices = []
    for sheet in sheets:
        top, side = sheet.rows[0][1:] if sheet.rows else [], _column(sheet)[1:]
        if top == _numbers(len(side)) and all(label.startswith(f"{k}. ") for k, label in zip(top, side, strict=True)):
            for k, row in enumerate(sheet.rows[1:], 1):
                row[0] = sheet.rows[0][k] = row[0].partition(" ")[2]
        if top in (side, _numbers(len(side))) or (top and read_cell(sheet.rows[0][0]).type == "number"):
            matrices.append(sheet)
    if not matrices:
        raise MatrixError("This report by exactpc holds no matrix. Save one with --output.")
    return matrices


def _with_labels(sheets: list[Sheet], text: str) -> list[Sheet]:
    """The package names the alternatives in a sentence after its matrix."""
    if len(sheets) == 1 and (sentence := _LABELS.search(text)):
        first, _, last = sentence[1].rpartition(" and ")
        labels = [latex_cell(label, is_label=True) for label in [*first.split(", "), last]]
        if {len(labels)} == {len(sheets[0].rows), *map(len, sheets[0].rows)}:
            sheets[0].rows[:] = [["", *labels], *([x, *row] for x, row in zip(labels, sheets[0].rows, strict=True))]
            sheets[0].lines.insert(0, 0)
            sheets[0].lines[:] = [line + 1 for line in sheets[0].lines]
    return sheets


def _sheet(body: str, name: str | None) -> Sheet:
    sheet = Sheet(name=name, notes=[ROUNDED_NOTE] * ("\\approx" in body))
    for number, row in enumerate(_ROW_END.split(_RULES.sub("", body)), 1):
        sheet.add(number, [latex_cell(cell) for cell in re.split(r"(?<!\\)&", row)])
    return sheet


def latex_cell(cell: str, is_label: bool = False) -> str:
    """The cell as plain text, in the package's own grammar of numbers."""
    pieces = _SYMBOL.split(cell)
    if len(pieces) > 1:  # a spelt-out character must not be taken for markup again
        texts = [latex_cell(f"|{piece}|", True)[1:-1] for piece in pieces[::3]]
        marks = [_SYMBOLS[name] if name else other for name, other in zip(pieces[1::3], pieces[2::3], strict=True)]
        return "".join(text + mark for text, mark in zip(texts, [*marks, ""], strict=True)).strip()
    if not is_label:
        cell = _as_arithmetic(cell)
    cell = re.sub(
        r"\\([\W_])" if is_label else r"\\([&%_#${} ])", r"\1", re.sub(r"(?<!\\)[{}]", "", _SPACING.sub("", cell))
    )
    return re.sub(r"[ \t\r\n]+", " ", cell).strip()


def _as_arithmetic(cell: str) -> str:
    def argument(group: str | None, digit: str | None) -> str:
        text = re.sub(r"(?<=[0-9)]) +(?=\(|sqrt)", "*", (group if group is not None else digit or "").strip())
        return text if re.fullmatch(r"-?[0-9.,]+", text) else f"({text})"

    cell = re.sub(r"(?<=[0-9])(?=\\(?:[tdcs]|nice)?frac)", " ", re.sub(r"\s*\\over\b\s*", "/", cell))  # a mixed number
    cell = _SPACING.sub("", cell).replace("{,}", ",").replace("~", " ")
    for _ in range(2):
        cell = _STYLES.sub(r"\1", cell)
    cell = re.sub(r"(?<=[0-9])\s*\\(?:times|cdot)\s*10\^\{(-?[0-9]+)\}", r"e\1", cell)
    cell = re.sub(rf"(?<![\w\\])e\^{_GROUP}", r"exp(\1)", cell)
    cell = re.sub(rf"\^{_GROUP}", r"^(\1)", cell)
    cell = re.sub(rf"\\sqrt\[([0-9]+)\]{_ARGUMENT}", lambda m: f"({m[2] or m[3]})^(1/{m[1]})", cell)
    cell = re.sub(rf"\\sqrt{_ARGUMENT}", lambda m: f"sqrt({m[1] or m[2]})", cell)
    for _ in range(2):  # an exponent may be a fraction within a fraction
        cell = re.sub(
            rf"\\(?:[tdcs]|nice)?frac{_ARGUMENT}{_ARGUMENT}",
            lambda m: f"{argument(m[1], m[2])}/{argument(m[3], m[4])}",
            cell,
        )
    cell = re.sub(r"\\ln\s*([0-9]+)", r"log(\1)", re.sub(r"(?<=[0-9])\s*\\ln", r"*\\ln", cell))
    return re.sub(r"\{?\\(?:cdot|times)\b\}?", "*", cell)


def spell_out_e(sheet: Sheet) -> Sheet:
    """A lone e is a label, unless it stands opposite its reciprocal."""
    rows = sheet.rows
    for i, j in ((i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell == "exp(-1)"):
        shift = int(rows[0][:2] == ["", ""])  # a Markdown table's first bar leaves an empty cell
        if 0 <= j - shift < len(rows) and rows[j - shift][i + shift : i + shift + 1] == ["e"]:
            rows[j - shift][i + shift] = "exp(1)"
    return sheet
