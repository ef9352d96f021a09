"""A document in the hands of a Python user."""

from exactpc.output.formats.document import Document
from exactpc.output.formats.latex import to_latex
from exactpc.output.formats.markdown import to_markdown


class Report:
    """A piece of writing that can be had in each format, and that a notebook typesets.

    `report` and `worked_example` make one from a `document`, which is the package's own list of blocks.

    Examples
    --------
    >>> import exactpc as pc
    >>> pc.report(pc.TieSpace(4)).to_markdown().splitlines()[0]
    '## The tie space for n = 4'
    """

    def __init__(self, document: Document) -> None:
        self._blocks = document

    def to_text(self, *, full: bool = False, width: int = 100) -> str:
        """Plain text, as the commands print it.

        Parameters
        ----------
        full
            Write long exact values out. By default they are rounded and marked.
        width
            The characters in a line.
        """
        from exactpc.output.formats.terminal import to_text

        return to_text(self._blocks, full=full, width=width)

    def to_markdown(self, *, full: bool = False) -> str:
        """Markdown, with mathematics between dollar signs.

        Parameters
        ----------
        full
            Write long exact values out. By default they are rounded and marked.
        """
        return to_markdown(self._blocks, full=full)

    def to_latex(self, *, standalone: bool = False, full: bool = False) -> str:
        """A LaTeX fragment to input into a paper.

        Parameters
        ----------
        standalone
            Write a whole document instead.
        full
            Write long exact values out. By default they are rounded and marked.
        """
        return to_latex(self._blocks, full=full, standalone=standalone)

    def _repr_markdown_(self) -> str:
        return self.to_markdown()

    def __repr__(self) -> str:
        return self.to_text().rstrip()
