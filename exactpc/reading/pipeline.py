"""From bytes to matrices: the stages of reading, run in order."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from exactpc.arithmetic.base import KINDS
from exactpc.errors import ExactPCError, MatrixError, quote, require_choice
from exactpc.matrix.build import ARITHMETICS, build
from exactpc.matrix.core import Matrix
from exactpc.reading.grids.finder import Finder
from exactpc.reading.grids.whole_sheet import whole_sheet, with_empty_diagonal
from exactpc.reading.judgments.large_arrays import without_rounding
from exactpc.reading.judgments.reconciling import reconcile
from exactpc.reading.lists import pair_lists
from exactpc.reading.lists.surveys import survey
from exactpc.reading.modelled import model_matrices
from exactpc.reading.names import Name, joined, named
from exactpc.reading.options import Options
from exactpc.reading.raw_judgments import Found
from exactpc.reading.sources import delimited, plain_decimals, saved_formats, workbook
from exactpc.reading.sources.cells import has_number
from exactpc.reading.sources.decoding import decode
from exactpc.reading.sources.models import Model
from exactpc.reading.sources.pasted import pasted_sheets
from exactpc.reading.sources.pyahp import from_pyahp
from exactpc.reading.sources.r_ahp import from_r_ahp
from exactpc.reading.sources.sheets import Sheet
from exactpc.reading.sources.spaced_text import align_headers, align_triangles
from exactpc.reading.sources.spelling import classify


class Entry(NamedTuple):
    """One of a file's matrices, which is built only if it is wanted."""

    parts: Name
    size: int
    matrix: Callable[[], Matrix]
    # In a model, the criteria that lead to it from the goal.
    path: tuple[str, ...] | None = None

    @property
    def name(self) -> str | None:
        return joined(self.parts)


class Contents(NamedTuple):
    """`model` is the tree, if the file states one."""

    entries: list[Entry]
    model: Model | None = None


def entries(content: bytes, options: Options) -> list[Entry]:
    if found := contents(content, options).entries:
        return found
    raise MatrixError("The model holds no pairwise judgments. Give some under 'pairwise' or 'preferenceMatrices'.")


def contents(content: bytes, options: Options) -> Contents:
    require_choice("kind", options.kind or "additive", KINDS)
    require_choice("arithmetic", options.arithmetic, ARITHMETICS)
    require_choice("decimal mark", options.decimal or ".", (".", ","))
    if workbook.is_workbook(content):
        return Contents(_on_sheets(workbook.workbook_sheets(content), options, []))
    text, notes = decode(content, options)
    if model := from_pyahp(text) or from_r_ahp(text):
        ratios = replace(options, kind=options.kind or "multiplicative")
        return Contents([_entry(found, ratios, notes) for found in model_matrices(model)], model)
    return Contents(_in_text(text, options, notes))


def _in_text(text: str, options: Options, notes: list[str]) -> list[Entry]:
    may_be_floats = not options.takes_formulas and not saved_formats.is_exact_csv(text)
    if may_be_floats and (large := _large_matrix(text, options, notes)) is not None:
        return [Entry((), large.n, lambda: large)]
    if own := saved_formats.from_json(text) or saved_formats.from_csv(text):
        return [Entry(named(item.name), len(item.rows), partial(_saved_matrix, item, options)) for item in own]
    if sheets := pasted_sheets(text):
        return _on_sheets(sheets, options, notes)
    numeric = text
    if options.takes_formulas:
        from exactpc.reading.judgments.formula_cells import with_numbers_for_names

        numeric = with_numbers_for_names(text, options)
    return _on_sheets([delimited.split(text, delimited.find_separator(numeric))], options, notes)


def _saved_matrix(saved: saved_formats.Saved, options: Options) -> Matrix:
    arithmetic = saved.arithmetic if options.arithmetic == "auto" else options.arithmetic
    built = build(saved.rows, options.kind or saved.kind, saved.labels, arithmetic, saved.symbols or None)
    return replace(built, notes=saved.notes)


def _large_matrix(text: str, options: Options, notes: list[str]) -> Matrix | None:
    """None leaves the file to the long way, which infers more and explains better."""
    if (found := plain_decimals.large_array(text, options)) is None:
        return None
    with contextlib.suppress(ExactPCError):
        return replace(build(found.array, options.kind, found.labels, "float"), notes=tuple(notes))
    if not options.strict and (mended := without_rounding(found)) is not None:
        with contextlib.suppress(ExactPCError):
            note = "Read the ratios below 1 as rounded reciprocals of their mirror cells."
            return replace(build(mended, options.kind, found.labels, "float"), notes=(*notes, note))
    return None


def _on_sheets(sheets: Sequence[Sheet], options: Options, notes: list[str]) -> list[Entry]:
    return [_entry(found, options, notes) for found in _grids(sheets, options, notes)]


def _entry(found: Found, options: Options, notes: list[str]) -> Entry:
    def matrix() -> Matrix:
        if options.takes_formulas:
            from exactpc.reading.judgments.formula_cells import formula_matrix

            return formula_matrix(found.grid(), options, notes)
        settled = reconcile(found.grid(), options)
        built = build(settled.rows, settled.kind, settled.labels, options.arithmetic)
        return replace(built, notes=(*notes, *settled.notes))

    return Entry(found.parts, found.size, matrix, found.path)


def _grids(sheets: Sequence[Sheet], options: Options, notes: list[str]) -> Iterator[Found]:
    unexplained = []
    any_found = False
    for sheet in sheets:
        cells = classify(sheet, options.decimal)
        if options.takes_formulas:
            from exactpc.reading.judgments.formula_cells import with_formulas

            cells = with_formulas(cells, options)
        if sheet.spaced:
            align_headers(cells)
            align_triangles(cells)
        # One or two headings such as "Control over data" are more likely labels than questions.
        found = pair_lists.pairs(cells, options.kind) or survey(cells, least_questions=3) or with_empty_diagonal(cells)
        found = found or Finder(sheet, cells).find() or survey(cells, least_questions=1)
        if not found and any(map(has_number, cells)):
            unexplained.append((sheet, cells))
        any_found |= bool(found)
        for item in found:
            yield item._replace(parts=named(sheet.name, "sheet") + item.parts)
    if not any_found:
        if not unexplained:
            raise MatrixError("There is no matrix in the file. Give one row of numbers for each alternative.")
        yield from (whole_sheet(cells)._replace(parts=named(sheet.name, "sheet")) for sheet, cells in unexplained)
    elif unexplained:
        notes.append(f"Found no matrix among the numbers of {quote(unexplained[0][0].name or 'one table')}.")
