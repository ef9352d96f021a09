"""A document as LaTeX."""

import re
from collections.abc import Iterator

from exactpc.output.formats.displays import (
    COLUMN_GAP,
    PAGE_WIDTH,
    as_math,
    display_lines,
    joined,
    line_with_math,
    math_width,
)
from exactpc.output.formats.document import (
    Display,
    Document,
    Grid,
    Heading,
    Line,
    Paragraph,
    pages,
    parts_of,
    with_one_format,
)
from exactpc.output.formats.escaping import escape_latex
from exactpc.output.formats.long_formulas import with_long_formulas_named

_FRAGMENT_NOTE = "% Written by exactpc. Needs the packages amsmath and graphicx, and fontenc with T1.\n"
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\ifdefined\Uchar\usepackage{fontspec}\fi
\usepackage{amsmath,graphicx}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
"""
_ROWS_PER_TABLE = 30
_WRAPPED_WIDTH = 32


def to_latex(document: Document, *, full: bool = False, standalone: bool = False) -> str:
    blocks: list[str] = []
    for block in with_long_formulas_named(with_one_format(document)):
        if isinstance(block, Heading):
            blocks.append(f"\\{'section' if block.level == 1 else 'subsection'}*{{{_wrapping_line(block.text, full)}}}")
        elif isinstance(block, Paragraph):
            blocks.append(f"{{{_wrapping_line(block.line, full)}\\par}}")
        elif isinstance(block, Display):
            blocks.append(_display(block.formula.latex))
        elif isinstance(block, Grid):
            blocks += map(_fitted, _tables(block, full))
        else:
            blocks += (_fitted(f"${line}$") for line in display_lines(block, full))
    body = joined(blocks)
    return f"{_PREAMBLE}\n{body}\n\\end{{document}}\n" if standalone else _FRAGMENT_NOTE + body


def _fitted(content: str) -> str:
    """Centre it, and shrink it if the line is narrower than the estimate allowed for."""
    return (
        "\\begin{center}\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
        f"{content}}}\\end{{center}}"
    )


def _display(formula: str) -> str:
    """One that would shrink too far is broken into lines."""
    if math_width(formula) > 2 * PAGE_WIDTH and not re.search(r"\\left|\\begin|\\frac", formula):
        return f"{{\\raggedright $\\displaystyle {formula}$\\par}}"
    return f"\\[ {formula} \\]" if math_width(formula) < 0.6 * PAGE_WIDTH else _fitted(f"$\\displaystyle {formula}$")


def _line(line: Line, full: bool) -> str:
    return line_with_math(line, full, escape_latex)


def _wrapping_line(line: Line, full: bool) -> str:
    """A line that must fit its width, even if a label in it is one long word."""

    def breakable(text: str) -> str:
        pieces = re.findall(r"\s+|\S{1,16}", text)
        return r"\allowbreak{}".join(map(escape_latex, pieces)) if re.search(r"\S{25}", text) else escape_latex(text)

    return r"\raggedright " + line_with_math(line, full, breakable)


def _width(line: Line, full: bool) -> float:
    return sum(len(part) if isinstance(part, str) else math_width(as_math(part, full)) for part in parts_of(line))


def _tables(grid: Grid, full: bool) -> Iterator[str]:
    rows = [grid.header, *grid.rows]
    natural = [max(_width(cell, full) for cell in column) for column in zip(*rows, strict=True)]
    widths = [min(width, _WRAPPED_WIDTH) for width in natural]
    formats = [
        f"p{{{_WRAPPED_WIDTH // 2}em}}" if width > _WRAPPED_WIDTH else "r" if numeric else "l"
        for width, numeric in zip(natural, grid.numeric_columns(), strict=True)
    ]
    for page in pages(widths[1:], 1.15 * PAGE_WIDTH - widths[0], COLUMN_GAP):
        columns = [0, *(k + 1 for k in page)]
        header, *lines = (
            " & ".join((_wrapping_line if formats[k][0] == "p" else _line)(row[k], full) for k in columns)
            + r" \tabularnewline"
            for row in rows
        )
        for start in range(0, len(lines), _ROWS_PER_TABLE):
            yield "\n".join(
                [
                    r"\renewcommand{\arraystretch}{1.25}%",
                    rf"\begin{{tabular}}{{{''.join(formats[k] for k in columns)}}}",
                    header + r" \hline",
                    *lines[start : start + _ROWS_PER_TABLE],
                    r"\end{tabular}",
                ]
            )
