"""From bytes to matrices: the stages of reading, run in order."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeAlias

from exactpc.arithmetic.base import KINDS
from exactpc.errors import ArgumentError, ExactPCError, MatrixError, quote, require_choice
from exactpc.matrix.build import ARITHMETICS, build
from exactpc.matrix.core import Matrix
from exactpc.reading.guessing.layouts import guessed_tables
from exactpc.reading.judgments.marked_directions import MarkedDirections
from exactpc.reading.judgments.raw import Found
from exactpc.reading.judgments.reconciling import Inference, plain_matrix, reconcile
from exactpc.reading.judgments.rounding import without_rounding
from exactpc.reading.maps.tables import MapTable, matrices_in
from exactpc.reading.maps.written import written_tables
from exactpc.reading.names import Name, joined, named
from exactpc.reading.options import ON_ERROR, SIDES, Options
from exactpc.reading.sources import delimited, large_texts, workbooks
from exactpc.reading.sources import saved as saved_files
from exactpc.reading.sources.decoding import decode
from exactpc.reading.sources.large_texts import require_allowed_shape, require_allowed_size
from exactpc.reading.sources.models import Model, from_pyahp, from_r_ahp
from exactpc.reading.sources.pages import Page
from exactpc.reading.sources.pasted import pasted_sheets, require_no_document
from exactpc.reading.sources.saved import Saved, SavedDecision, saved_decision
from exactpc.reading.sources.sheets import Sheet, cropped, parse_range
from exactpc.reading.sources.spelling import classify
from exactpc.reading.stated_matrices import model_matrices, model_notes, shifted
from exactpc.support.remembering import no_collection

_Looks: TypeAlias = Mapping[Page, MarkedDirections]


class FileMatrix(NamedTuple):
    """One of a file's matrices, which is built only if it is wanted. `Found` explains the fields that they share."""

    parts: Name
    size: int
    matrix: Callable[[], Matrix]
    path: tuple[str, ...] | None = None
    place: Callable[[], str] = str
    short_name: str | None = None
    inferences: Callable[[], Sequence[Inference]] = tuple
    respondent: int | None = None
    sheet: str | None = None

    @property
    def name(self) -> str | None:
        return joined(self.parts)


class Contents(NamedTuple):
    """`model` is the tree, if the file states one. `pages` account for the cells, and `aside` for what is in none."""

    entries: list[FileMatrix]
    model: Model | None = None
    pages: Sequence[Page] = ()
    aside: Sequence[str] = ()
    saved: SavedDecision | None = None
    tables: Sequence[MapTable] = ()


def entries(content: bytes, options: Options) -> list[FileMatrix]:
    return require_entries(contents(content, options))


def require_entries(found: Contents) -> list[FileMatrix]:
    if not found.entries:
        raise MatrixError("The model holds no pairwise judgments. Give some under 'pairwise' or 'preferenceMatrices'.")
    return found.entries


def contents(content: bytes, options: Options) -> Contents:
    require_choice("kind", options.kind or "additive", KINDS)
    require_choice("arithmetic", options.arithmetic, ARITHMETICS)
    require_choice("decimal mark", options.decimal or ".", (".", ","))
    require_choice("side for negative", "left" if options.negative is None else options.negative, SIDES)
    require_choice("on_error", options.on_error, ON_ERROR)
    if options.range is not None:
        parse_range(options.range)
    if workbooks.is_workbook(content):
        return _on_sheets(workbooks.workbook_sheets(content), options, [])
    text, notes = decode(content, options)
    if options.separator or options.map:
        return _on_sheets(_sheets_in(text, options), options, notes)
    if model := from_pyahp(text) or from_r_ahp(text):
        if options.range is not None:
            raise ArgumentError("A model has no cells to take a range from. Choose a matrix by its name with pick.")
        ratios = replace(options, kind=options.kind or "multiplicative")
        return Contents(
            [_entry(found, ratios, notes + model_notes(model), {}) for found in model_matrices(model)], model
        )
    return _in_text(text, options, notes)


def _in_text(text: str, options: Options, notes: list[str]) -> Contents:
    as_it_is = options.range is None and options.negative is None
    may_be_floats = as_it_is and not options.takes_formulas and not saved_files.is_exact_csv(text)
    if may_be_floats and (large := _large_matrix(text, options, notes)) is not None:
        return large
    if as_it_is and (decision := saved_decision(text)) is not None:
        return _in_decision(decision, options, aside=["the results of a command"] * ('"command"' in text[:100]))
    if own := saved_files.from_json(text) or (saved_files.from_csv(text) if options.range is None else []):
        if not as_it_is:
            raise ArgumentError("A file that exactpc saved takes neither a range nor a side for negative. Omit them.")
        found = [FileMatrix(named(item.name), len(item.rows), partial(saved_matrix, item, options)) for item in own]
        return Contents(found, aside=["the results of a command"] * ('"command"' in text[:100]))
    return _on_sheets(_sheets_in(text, options), options, notes)


def _sheets_in(text: str, options: Options) -> list[Sheet]:
    if options.separator is None:
        sheets = pasted_sheets(_as_pasted(text, options))
        require_no_document(text, sheets)
        if sheets:
            return sheets
    separator = options.separator or _separator(text, options)
    require_allowed_shape(text, separator, options.arithmetic, whole=not (options.range or options.map))
    return [delimited.split(text, separator)]


def _as_pasted(text: str, options: Options) -> str:
    if not options.takes_formulas:
        return text
    from exactpc.reading.judgments.formula_cells import with_formulas_closed_up

    return with_formulas_closed_up(text)


def _separator(text: str, options: Options) -> str:
    if options.takes_formulas:
        from exactpc.reading.judgments.formula_cells import with_numbers_for_names

        text = with_numbers_for_names(text, options)
    return delimited.find_separator(text)


def _in_decision(decision: SavedDecision, options: Options, aside: list[str]) -> Contents:
    found = []
    for path, who, item in decision.root.matrices():
        parts = named(who, "expert") + named(" / ".join(path) or "top" * bool(decision.root.children), "criterion")
        found.append(FileMatrix(parts, len(item.rows), partial(saved_matrix, item, options), path))
    return Contents(found, aside=aside, saved=decision)


def saved_matrix(saved: Saved, options: Options) -> Matrix:
    arithmetic = saved.arithmetic if options.arithmetic == "auto" else options.arithmetic
    kind = options.kind or saved.kind
    rows = saved.rows if saved.shifts is None else shifted(build(saved.rows, kind, saved.labels, "exact"), saved.shifts)
    built = build(rows, kind, saved.labels, arithmetic, saved.symbols or None)
    return replace(built, notes=saved.notes)


def _large_matrix(text: str, options: Options, notes: list[str]) -> Contents | None:
    """None leaves the file to the long way, which infers more and explains better."""
    if (found := large_texts.large_array(text, options)) is None:
        return None

    def alone(array: object, *more: str) -> Contents:
        matrix = replace(build(array, options.kind, found.labels, "float"), notes=(*notes, *more))
        return Contents([FileMatrix((), matrix.n, lambda: matrix)], aside=found.around)

    with contextlib.suppress(ExactPCError):
        return alone(found.array)
    if not options.strict and (mended := without_rounding(found)) is not None:
        with contextlib.suppress(ExactPCError):
            return alone(mended, "Read the ratios below 1 as rounded reciprocals of their mirror cells.")
    return None


@no_collection()
def _on_sheets(sheets: Sequence[Sheet], options: Options, notes: list[str]) -> Contents:
    inside = sheets if options.range is None else cropped(sheets, parse_range(options.range))
    pages = [_page(sheet, options) for sheet in inside]
    tables = written_tables(options.map, pages) if options.map else guessed_tables(pages, options.kind)
    aside = ["the cells outside the range"] * (inside is not sheets and _count_filled(inside) < _count_filled(sheets))
    return on_pages(tables, pages, options, notes)._replace(aside=aside)


def on_pages(
    tables: Sequence[MapTable], pages: Sequence[Page], options: Options, notes: Sequence[str] = ()
) -> Contents:
    looks = {page: MarkedDirections(page, is_mapped=bool(options.map)) for page in pages}
    found = [_entry(item, options, list(notes), looks) for item in matrices_in(tables, options.kind)]
    return Contents(found, pages=pages, tables=tables)


def _page(sheet: Sheet, options: Options) -> Page:
    cells = classify(sheet, options.decimal)
    if options.takes_formulas:
        from exactpc.reading.judgments.formula_cells import with_formulas

        cells = with_formulas(cells, options)
    if sheet.spaced:
        delimited.align_headers(cells)
        delimited.align_triangles(cells)
    if sheet.hidden:
        sheet.notes.append(f"The matrix is from the hidden sheet {quote(sheet.name)}.")
    return Page(sheet, cells)


def _count_filled(sheets: Sequence[Sheet]) -> int:
    return sum(len(sheet.comments) + sum(len(row) - row.count("") for row in sheet.rows) for sheet in sheets)


def _entry(found: Found, options: Options, notes: list[str], looks: _Looks) -> FileMatrix:
    parts, short = found.parts, found.short_name
    if parts and parts[0].role == "sheet" and short is not None:
        short = joined(parts[:1] + named(short))
    matrix, inferences = partial(_matrix, found, options, notes, looks), partial(_inferences, found, options)
    sheet = found.page.sheet.name if found.page else None
    return FileMatrix(parts, found.size, matrix, found.path, found.place, short, inferences, found.respondent, sheet)


def _matrix(found: Found, options: Options, notes: list[str], looks: _Looks) -> Matrix:
    if found.triangle and (plain := plain_matrix(found.triangle(), options, notes)) is not None:
        return plain
    grid = found.grid()
    if found.page is not None:
        sheet = found.page.sheet
        for cell in (cell for row in grid.cells for cell in row if cell.text in sheet.faults) if sheet.faults else ():
            raise sheet.faults[cell.text]
        grid.notes = (*grid.notes, *looks[found.page].notes(grid), *sheet.notes)
    if grid.doubt and options.kind is None and options.negative is None:
        raise MatrixError(grid.doubt)
    if options.takes_formulas:
        from exactpc.reading.judgments.formula_cells import formula_matrix

        return formula_matrix(grid, options, notes)
    require_allowed_size(len(grid.cells), options.arithmetic)
    settled = reconcile(grid, options)
    built = build(settled.rows, settled.kind, settled.labels, options.arithmetic)
    return replace(built, notes=(*notes, *settled.notes))


def _inferences(found: Found, options: Options) -> Sequence[Inference]:
    return () if options.takes_formulas else reconcile(found.grid(), options).inferences()
