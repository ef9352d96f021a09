"""`show`: what was read from a file, from which cells, and what became of the rest."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from exactpc.arithmetic.base import Kind
from exactpc.errors import quote
from exactpc.matrix.build import ArithmeticChoice
from exactpc.matrix.core import Matrix
from exactpc.reading.guessing.layouts import UnknownLayoutError
from exactpc.reading.judgments.reconciling import Inference
from exactpc.reading.maps.written import opened
from exactpc.reading.options import Options
from exactpc.reading.picking import FAULTS, picked, require_few_cells
from exactpc.reading.pipeline import Contents, FileMatrix, contents, require_entries
from exactpc.reading.sources.pages import Page, Use
from exactpc.support.paths import FilePath
from exactpc.support.typeset import Typeset, as_text

LEFT_OUT = "left out"
_WORDS = {
    Use.LABEL: "labels",
    Use.HEADING: "headings",
    Use.NAME: "names of matrices",
    Use.TITLE: "title",
    Use.REMARK: "remarks",
    Use.SUMMARY: "totals or weights",
    Use.DERIVED: "derived table",
    Use.IGNORED: LEFT_OUT,
    Use.UNEXPLAINED: LEFT_OUT,
}


class MatrixRead(NamedTuple):
    """One of a file's matrices, or the `error` that keeps it from being one. `pick` takes its `number`."""

    number: int
    name: str | None
    sheet: str | None
    cells: str
    matrix: Matrix | None
    inferences: tuple[Inference, ...]
    error: str | None


class OtherCells(NamedTuple):
    """A block of cells that holds no judgments, with the `text` of the first."""

    sheet: str | None
    cells: str
    taken_as: str
    text: str


@dataclass(frozen=True, repr=False)
class Reading(Typeset):
    """What `show` found in a file. docs/reference/formats.md lists the fields of its parts.

    Attributes
    ----------
    matrices
        Each matrix with its cells and what was inferred, or with its error.
    others
        All the other filled cells, in blocks, with what each was taken for.
    """

    matrices: tuple[MatrixRead, ...]
    others: tuple[OtherCells, ...]

    @property
    def left_out(self) -> tuple[OtherCells, ...]:
        """Those of `others` that were neither used nor recognised."""
        return tuple(block for block in self.others if block.taken_as == LEFT_OUT)

    def __repr__(self) -> str:
        return as_text(self)


def show(
    path: FilePath,
    kind: Kind | None = None,
    *,
    pick: int | str | None = None,
    arithmetic: ArithmeticChoice = "auto",
    strict: bool = False,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    symbols: object = None,
    range: str | None = None,
    negative: Literal["left", "right"] | None = None,
) -> Reading:
    """Tell what `read_all` makes of each cell of a file.

    Parameters
    ----------
    path, kind, pick, arithmetic, strict, encoding, decimal, symbols, range, negative
        As for `read`.

    Returns
    -------
    A `Reading`, in which a faulty matrix is listed with its error.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "flat.csv")
    >>> _ = path.write_text(",Rent,Noise\\nRent,1,3\\nNoise,1/3,1")
    >>> show(path).matrices[0].cells
    'B2:C3'
    """
    options = Options(kind, arithmetic, strict, encoding, decimal, symbols, range, negative)
    return account_of(*opened(path, options), pick)


def account_of(content: bytes, options: Options, pick: int | str | None = None) -> Reading:
    try:
        found = contents(content, options)
    except UnknownLayoutError as error:
        page = next(page for page in error.pages if page.cells)
        cells = page.span(range(len(page.cells)), range(page.width))
        unread = MatrixRead(1, page.sheet.name, page.sheet.name, cells, None, (), str(error))
        return Reading((unread,), tuple(_others(Contents([], pages=error.pages))))
    wanted = dict(enumerate(require_entries(found)))
    if pick is not None:
        k = picked(found.entries, pick)
        wanted = {k: wanted[k]}
    require_few_cells(list(wanted.values()))
    return Reading(tuple(_read(k + 1, entry) for k, entry in wanted.items()), tuple(_others(found)))


def _read(number: int, entry: FileMatrix) -> MatrixRead:
    try:
        matrix = replace(entry.matrix(), name=entry.name)
    except FAULTS as error:
        return MatrixRead(number, entry.name, entry.sheet, entry.place(), None, (), str(error))
    return MatrixRead(number, entry.name, entry.sheet, entry.place(), matrix, tuple(entry.inferences()), None)


def _others(found: Contents) -> Iterator[OtherCells]:
    for page in found.pages:
        yield from _on_page(page)
    yield from (OtherCells(None, "", LEFT_OUT, text) for text in found.aside)
    if found.model is not None:
        for _, node in found.model.goal.walk():
            scores = (item for item in node.preferences if item.form in ("scores", "priorities"))
            yield from (OtherCells(None, item.place, f"direct {item.form}", node.name) for item in scores)
        yield from (OtherCells(None, "", LEFT_OUT, field) for field in found.model.unused)


def _on_page(page: Page) -> Iterator[OtherCells]:
    name = page.sheet.name
    for region in page.regions(*_WORDS):
        yield OtherCells(name, page.span(region.rows, region.columns), _WORDS[region.use], region.text)
    for line, text in page.sheet.comments:
        yield OtherCells(name, f"line {line}" if line else "", "comment" if line else "text around the matrix", text)


def besides_the_matrix(content: bytes, options: Options) -> str | None:
    """The first thing that the file holds beyond one matrix, its labels and its headings."""
    if options.map:
        return "the layout that its map describes"
    found = contents(content, options)
    if len(found.entries) > 1:
        return "its other matrices"
    if found.model is not None or found.saved is not None:
        return "the rest of the model"
    for block in _others(found):
        if block.taken_as not in (_WORDS[Use.LABEL], _WORDS[Use.HEADING]):
            return block.text if block.text in found.aside[:1] and not block.cells else _described(block)
    return None


def _described(block: OtherCells) -> str:
    if block.taken_as == _WORDS[Use.NAME]:
        return f"the name {quote(block.text)} in {block.cells}"
    what = "what stands" if block.taken_as == LEFT_OUT else f"the {block.taken_as}"
    return f"{what} {'on' if block.cells.startswith('line') else 'in'} {block.cells}" if block.cells else what
