"""A document in the hands of a Python user."""

from exactpc.output.formats.document import Document
from exactpc.output.formats.latex import to_latex
from exactpc.output.formats.markdown import to_markdown


class Report:
    """A piece of writing that can be had in each format, and that a notebook typesets.

    Long exact values are rounded and marked unless `full` is set.
    """

    def __init__(self, document: Document) -> None:
        self._blocks = document

    def to_text(self, *, full: bool = False, width: int = 100) -> str:
        from exactpc.output.formats.terminal import to_text

        return to_text(self._blocks, full=full, width=width)

    def to_markdown(self, *, full: bool = False) -> str:

        return to_markdown(self._blocks, full=full)

    def to_latex(self, *, standalone: bool = False, full: bool = False) -> str:
        """A fragment to input into a paper, or with `standalone` a whole document."""

        return to_latex(self._blocks, full=full, standalone=standalone)

    def _repr_markdown_(self) -> str:
        return self.to_markdown()

    def __repr__(self) -> str:
        return self.to_text().rstrip()
