"""A document as Markdown with LaTeX mathematics, as GitHub and Jupyter read it."""

from exactpc.output.formats.displays import display_lines, joined, line_with_math
from exactpc.output.formats.document import Display, Document, Grid, Heading, Line, Paragraph, with_one_format
from exactpc.output.formats.escaping import escape_markdown
from exactpc.output.formats.long_formulas import with_long_formulas_named


def to_markdown(document: Document, *, full: bool = False) -> str:
    def spell(line: Line) -> str:
        return line_with_math(line, full, escape_markdown).strip()

    blocks: list[str] = []
    for block in with_long_formulas_named(with_one_format(document)):
        if isinstance(block, Heading):
            blocks.append(f"{'#' * (block.level + 1)} {spell(block.text)}")
        elif isinstance(block, Paragraph):
            blocks.append(spell(block.line))
        elif isinstance(block, Display):
            blocks.append(f"$$\n{block.formula.latex}\n$$")
        elif isinstance(block, Grid):
            rule = ["---:" if numeric else "---" for numeric in block.numeric_columns()]
            rows = [list(map(spell, block.header)), rule, *(list(map(spell, row)) for row in block.rows)]
            blocks.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
        else:
            blocks += (f"$$\n{line}\n$$" for line in display_lines(block, full))
    return joined(blocks)
