"""Cells that hold formulas in declared symbols.

The other stages judge a layout by the cells' values. So a formula passes through them as a number, its value
at one arbitrary point, and is put back before the matrix is built.
"""

import math
import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from exactpc import limits
from exactpc.arithmetic import forms, parsing
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.symbolic import declarations, expressions, signs
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.expressions import Syntax
from exactpc.arithmetic.symbolic.formula import WrittenFormula
from exactpc.arithmetic.symbolic.operations import Operations
from exactpc.arithmetic.symbolic.terms import Symbol
from exactpc.errors import MatrixError
from exactpc.matrix.build import build
from exactpc.matrix.cells.formulas import require_size
from exactpc.matrix.cells.grid import diagonal_message
from exactpc.matrix.cells.tables import mirror_cell
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import checked_labels
from exactpc.reading.judgments.kinds import inferred_kind
from exactpc.reading.judgments.raw import RawMatrix
from exactpc.reading.judgments.reconciling import reconcile
from exactpc.reading.options import Options
from exactpc.reading.sources.cells import Cell


def _names(options: Options) -> dict[str, Symbol]:
    return {} if options.symbols is None else declarations.read(options.symbols).names


def _is_formula(text: str, names: dict[str, Symbol]) -> bool:
    """Tell whether the text has a symbol or a constant, and no word but those and the functions."""
    if len(text) > limits.MAX_CELL_LENGTH:
        return False
    words = expressions.words_in(parsing.tokens_of(text))
    return bool(words) and all(word in names or word == "pi" or word in parsing.FUNCTIONS for word in words)


def with_numbers_for_names(text: str, options: Options) -> str:
    """The text with a closed form for each symbol, in which the separator shows as it does between numbers."""
    names = _names(options)
    return re.sub(rf"(?<![\w.]){parsing.NAME}", lambda word: "sqrt(4)" if word[0] in names else word[0], text)


def with_formulas_closed_up(text: str) -> str:
    """In pasted lists such as SymPy prints, `2*x + 1` is one cell."""
    return re.sub(r"(?<=[\w)']) ([-+]) (?=[\w(])", r"\1", text) if re.search(r"[\[{]\s*[\[{]", text) else text


def with_formulas(cells: list[list[Cell]], options: Options) -> list[list[Cell]]:
    names = _names(options)
    point = {}
    for k, symbol in enumerate(names.values()):
        side = 1 if 1 in signs.of_symbol(symbol, frozenset()) else -1
        point[symbol] = Syntax("value", [sums.number(side * Fraction(1_237 + 101 * k, 541))])
    known: dict[str, Cell] = {}

    def reread(cell: Cell) -> Cell:
        if cell.text not in known:
            text = cell.text.lstrip("'=").strip('" ')
            if math.isnan(cell.value) and _is_formula(text, names):
                known[cell.text] = cell._replace(type="number", plain=text, value=_value(text, names, point))
            else:
                known[cell.text] = cell
        return known[cell.text]

    return [[reread(cell) for cell in row] for row in cells]


def _value(text: str, names: dict[str, Symbol], point: dict[Symbol, Syntax]) -> float:
    try:
        tree = expressions.with_values(expressions.from_cell(text, names), point)
        return forms.to_float(WrittenFormula(expressions.evaluate(tree, Operations(frozenset()))))
    except BadNumberError:  # it is reported where it is used
        return math.nan


def formula_matrix(grid: RawMatrix, options: Options, notes: list[str]) -> Matrix:
    """Pairs of numbers are settled as in any file. A formula's mirror is its exact reciprocal, or is left out."""
    cells, n, names = grid.cells, len(grid.cells), _names(options)
    require_size(n)
    labels = checked_labels(grid.labels, n)
    kind = options.kind or inferred_kind(grid, labels, options.strict)

    def needs_symbols(cell: Cell) -> bool:
        text = cell.plain or cell.text
        return cell.type == "text" or (cell.type == "number" and not parsing.is_number(text))

    for k in range(n):
        if cells[k][k].text in names:
            raise MatrixError(diagonal_message(labels, k, cells[k][k].text, kind))
    pairs = [(i, j) for i, j in combinations(range(n), 2) if needs_symbols(cells[i][j]) or needs_symbols(cells[j][i])]
    neutral = str(int(kind == "multiplicative"))
    numbers = [list(row) for row in cells]
    for i, j in pairs:
        numbers[i][j] = numbers[j][i] = Cell(neutral, "number", neutral, float(neutral))
    settled = reconcile(replace(grid, cells=numbers), replace(options, kind=kind))
    filled = 0
    for i, j in pairs:
        for k, m in ((i, j), (j, i)):
            cell, mirror = cells[k][m], cells[m][k]
            inferred = cell.type == "blank" and (grid.listed or not options.strict)
            filled += inferred and not grid.listed
            settled.rows[k][m] = mirror_cell(mirror.plain or mirror.text, kind) if inferred else cell.plain or cell.text
    if filled:
        settled.notes.append(f"Filled in from the mirror cells: {filled:,} formula{'s' * (filled > 1)}.")
    built = build(settled.rows, kind, labels, options.arithmetic, options.symbols)
    return replace(built, notes=(*notes, *settled.notes))
