"""Lines and matrices as LaTeX mathematics, which the LaTeX and Markdown formats share."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby

from exactpc.output.formats.document import Equation, Equations, Line, Math, pages, parts_of
from exactpc.output.formats.figures import Figure

# Widths are estimated in digits of the text font.
PAGE_WIDTH = 100
COLUMN_GAP = 2
_SCRIPT_SIZE = 0.8


def as_math(part: Math | Figure, full: bool) -> str:
    return part.latex if isinstance(part, Math) else part.latex(full)


def line_with_math(line: Line, full: bool, escape: Callable[[str], str]) -> str:
    """Escaped text, with each run of formulas and figures between one pair of dollar signs."""
    pieces = []
    for is_text, run in groupby((part for part in parts_of(line) if part != ""), lambda part: isinstance(part, str)):
        spelt = [part if isinstance(part, str) else as_math(part, full) for part in run]
        pieces.append(escape("".join(spelt)) if is_text else f"${' '.join(spelt)}$")
    return "".join(pieces).replace(r"= {\approx}", r"\approx{}")


def math_width(latex: str) -> float:
    def as_digits(width: float) -> str:
        return "0" * round(width)

    latex = re.sub(
        r"\\frac\{(\d+)\}\{(\d+)\}", lambda m: as_digits(max(map(len, m.groups())) * _SCRIPT_SIZE + 0.5), latex
    )
    latex = re.sub(r"\^\{([^{}]*)\}", lambda m: as_digits(len(m[1]) * _SCRIPT_SIZE), latex)
    latex = re.sub(r"\\[a-z]+|[-+=]", "00", latex.replace(r"{\cdot}", "0"))
    return len(re.sub(r"[{} ^_]", "", latex))


def display_lines(block: Equations, full: bool) -> Iterator[str]:
    """The lines of mathematics that show the matrices, side by side where they fit."""
    pieces = [piece for equation in block.items for piece in _pieces(equation, full)]
    for page in pages([width for _, width in pieces], PAGE_WIDTH, 2 * COLUMN_GAP):
        yield " \\qquad\n".join(pieces[k][0] for k in page)


def _pieces(equation: Equation, full: bool) -> Iterator[tuple[str, float]]:
    cells = [[as_math(cell, full) for cell in row] for row in equation.rows]
    widths = [max(map(math_width, column)) for column in zip(*cells, strict=True)]
    name = equation.name.latex
    margin = math_width(name) + 6
    # Slightly too wide is better shrunk than split.
    fits = sum(widths) + COLUMN_GAP * len(widths) + margin <= 1.1 * PAGE_WIDTH
    runs = [range(len(widths))] if fits else list(pages(widths, PAGE_WIDTH - 16, COLUMN_GAP))
    for run in runs:
        body = " \\\\[2pt]\n".join(" & ".join(row[k] for k in run) for row in cells)
        array = f"\\begin{{array}}{{{'c' * len(run)}}}\n{body}\n\\end{{array}}"
        if len(runs) == 1:
            yield rf"{name} = \left({array}\right)", sum(widths) + COLUMN_GAP * len(run) + margin
            continue
        columns = f"column {run[0] + 1}" if len(run) == 1 else f"columns {run[0] + 1} to {run[-1] + 1}"
        left, right = "(" if run[0] == 0 else ".", ")" if run[-1] == len(widths) - 1 else "."
        label = rf"\begin{{array}}{{r}}{name}\\ \text{{{columns}}}\end{{array}}"
        yield rf"{label}\;\left{left}{array}\right{right}", PAGE_WIDTH


def joined(blocks: list[str]) -> str:
    """The blocks as one text, which explains the mark of a rounded value if it has one."""
    legend = [r"$\approx$ marks a rounded value."] * any(r"{\approx}" in block for block in blocks)
    return "\n\n".join(blocks + legend) + "\n"
