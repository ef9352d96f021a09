"""Read formulas into a symbolic table, and put values for its symbols."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

import sympy

from exactpc import limits
from exactpc.arithmetic import intake, parsing
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.base import Kind, Number, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.symbolic import declarations, expressions, formula, signs, spelling
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.arithmetic import SYMBOLIC
from exactpc.arithmetic.symbolic.declarations import Declared
from exactpc.arithmetic.symbolic.expressions import Syntax
from exactpc.arithmetic.symbolic.formula import Formula
from exactpc.arithmetic.symbolic.operations import OpenSignError, Operations
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Symbol
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, ExactPCError, LimitError, MatrixError, UndecidedError, quote, quote_all
from exactpc.matrix.cells.exact_cells import exact_table
from exactpc.matrix.cells.grid import Cells, NotReciprocalError, mirror_message
from exactpc.matrix.labels import cell_name

_LARGEST_QUOTED = 200


@dataclass(frozen=True)
class Held:
    """A cell that holds an entry of another table, in additive form."""

    value: Scalar


def require_size(n: int) -> None:
    if n > limits.MAX_SYMBOLIC_SIZE:
        raise LimitError(f"A symbolic matrix may have up to {limits.MAX_SYMBOLIC_SIZE} alternatives, not {n:,}.")


def _entries(table: Table) -> list[Scalar]:
    return [table.entry(i, j) for i, j in table.pairs()]


def _symbols(values: Iterable[Scalar]) -> set[Symbol]:
    return {symbol for value in values if isinstance(value, Formula) for symbol in value.symbols}


def symbols_in(table: Table) -> tuple[Symbol, ...]:
    return formula.in_name_order(_symbols(_entries(table)))


def ratios_in(table: Table) -> Ratios:
    """The symbols that have no assumptions, and are positive because they stood in a ratio."""
    return formula.ratios_of(_entries(table))


def declarations_of(table: Table, kind: Kind) -> list[str]:
    return declarations.write(symbols_in(table), ratios_in(table), kind)


def lifted(table: Table) -> Table:
    """An exact table in symbolic arithmetic."""
    require_size(table.n)
    return table if table.arithmetic is SYMBOLIC else Table(SYMBOLIC, table.rows, table.graph)


def _ratios(found: Iterable[tuple[Symbol, bool]], others: Iterable[Symbol] = ()) -> Ratios:
    found = set(found)
    declarations.require_distinct([*(symbol for symbol, _ in found), *others])
    return formula.as_ratios(frozenset(s for s, is_ratio in found if is_ratio and declarations.has_no_assumptions(s)))


def _scalar(node: Syntax, kind: Kind, ratios: Ratios) -> Scalar:
    operations = Operations(ratios)
    terms = operations.additive_form(expressions.evaluate(node, operations), kind == "multiplicative")
    return formula.value_of(terms, ratios)


def _quoted(value: object) -> str:
    """A formula in a message. Printing one with many parts could take as long as expanding it."""
    if isinstance(value, sympy.Basic):
        parts = zip(range(_LARGEST_QUOTED + 1), sympy.preorder_traversal(value), strict=False)
        if len(list(parts)) > _LARGEST_QUOTED:
            return "the formula"
    return quote(value)


def _refusal(problem: BadNumberError, subject: str, otherwise: type[ExactPCError]) -> ExactPCError:
    error = LimitError if isinstance(problem, TooLargeError) else otherwise
    return (UndecidedError if isinstance(problem, OpenSignError) else error)(f"{subject} {problem}.")


def symbolic_table(cells: Cells, symbols: object, *, forced: bool) -> Table:
    """`symbols` declares the names that text may hold. If `forced`, floats are read as exact arithmetic reads them."""
    n, grid = len(cells.grid), cells.grid
    require_size(n)
    declared = Declared() if symbols is None else declarations.read(symbols)
    nodes: dict[tuple[int, int], Syntax] = {}
    held: dict[tuple[int, int], Scalar] = {}
    found: set[tuple[Symbol, bool]] = set()
    rows: list[list[Scalar]] = [[SYMBOLIC.zero] * n for _ in range(n)]
    size = 0
    try:
        for i, j in product(range(n), repeat=2):
            if isinstance(cell := grid[i][j], Held):
                held[i, j] = cell.value
            elif intake.is_missing(cell):
                raise cells.bad_cell(i, j, BadNumberError("is empty. Fill it in"))
            else:
                nodes[i, j] = expressions.from_cell(cell, declared.names, forced=forced)
                found.update(expressions.symbols(nodes[i, j], cells.kind == "multiplicative"))
        ratios = _ratios(found, _symbols(held.values())) - declared.signed
        ratios |= declared.ratios | formula.ratios_of(held.values())
        for pair in combinations_with_replacement(range(n), 2):
            for i, j in (pair, pair[::-1]):
                rows[i][j] = held[i, j] if (i, j) in held else _scalar(nodes[i, j], cells.kind, ratios)
            i, j = pair
            upper = _settled(cells, i, j, rows[i][j], rows[j][i])
            upper = Formula(upper.terms, ratios) if isinstance(upper, Formula) else upper
            rows[i][j], rows[j][i] = upper, -upper
            if (size := size + _size(upper)) > limits.MAX_MATRIX_TERMS:
                raise LimitError(f"The formulas have more than {limits.MAX_MATRIX_TERMS:,} terms in all. Use fewer.")
    except BadNumberError as problem:
        if i == j and isinstance(problem, intake.NotPositiveError):
            raise cells.not_reciprocal(i, j) from None
        raise _refusal(problem, f"In {cell_name(cells.labels, i, j)}, {_quoted(grid[i][j])}", MatrixError) from None
    return Table(SYMBOLIC, rows) if forced else exact_if_possible(Table(SYMBOLIC, rows))


def exact_if_possible(table: Table) -> Table:
    if any(isinstance(value, Formula) for value in _entries(table)):
        return table
    return Table(EXACT, table.rows, table.graph)


def _size(value: Scalar) -> int:
    bases = (sums.logarithm_base(key) for key in formula.terms_of(value))
    return sum(len(base.items) if isinstance(base, sums.Bracket) else 1 for base in bases)


def _settled(cells: Cells, i: int, j: int, upper: Scalar, lower: Scalar) -> Scalar:
    """The upper value of a reciprocal pair."""
    if not upper + lower:
        return upper if i != j else SYMBOLIC.zero
    above, below = cells.grid[i][j], cells.grid[j][i]
    if i == j or not (isinstance(upper, Formula) or isinstance(lower, Formula)):
        if i == j or not (isinstance(above, float) or isinstance(below, float)):
            raise cells.not_reciprocal(i, j)
        neutral = int(cells.kind == "multiplicative")
        pair = Cells([[neutral, above], [below, neutral]], cells.kind, (cells.labels[i], cells.labels[j]))
        return (exact_table(pair, forced=True) or Table(EXACT, [])).entry(0, 1)
    rule = "Their sum must be 0" if cells.kind == "additive" else "Their product must be 1"
    if bool(_symbols([upper])) != bool(_symbols([lower])):
        rule = "One is not a number, so both must be formulas. " + rule
    raise NotReciprocalError(mirror_message(cells.labels, i, j, above, below, f"{rule} for all values of the symbols"))


def read_formula(name: str, given: object, kind: Kind, table: Table | None = None) -> Scalar:
    """The additive form of a margin or another amount, which may share symbols with a table."""
    try:
        node = expressions.from_cell(given, {}, forced=True)
        ratios = _ratios(expressions.symbols(node, kind == "multiplicative"), symbols_in(table) if table else ())
        return _scalar(node, kind, ratios | ratios_in(table) if table else ratios)
    except BadNumberError as problem:
        raise _refusal(problem, f"The {name} {_quoted(given)}", ArgumentError) from None


def amount_from_text(name: str, text: str, symbols: object, table: Table) -> Number | str:
    """An amount as a SymPy expression, if it names a declared symbol or one of the table's. Otherwise the text."""
    names = {symbol.name: symbol for symbol in symbols_in(table)}
    names = names if symbols is None else declarations.read(symbols).names | names
    try:
        if not names.keys() & set(parsing.tokens_of(text)):
            return text
        return SYMBOLIC.export(_scalar(expressions.from_cell(text, names), "additive", ratios_in(table)))
    except BadNumberError as problem:
        raise _refusal(problem, f"The {name} {quote(text)}", ArgumentError) from None


def substituted(table: Table, labels: tuple[str, ...], given: Mapping[Symbol | str, object]) -> Table:
    """The table with values for some symbols. It is exact if the exact arithmetic can hold it."""
    own, old_ratios = {symbol.name: symbol for symbol in symbols_in(table)}, ratios_in(table)
    values: dict[Symbol, Syntax] = {}
    found: set[tuple[Symbol, bool]] = set()
    try:
        for symbol, value in _by_symbol(own, given).items():
            subject = f"The value {_quoted(value)} for {quote(symbol.name)}"
            values[symbol] = expressions.from_cell(value, own, forced=True)
            inner = expressions.symbols(values[symbol], signs.of_symbol(symbol, old_ratios) == signs.POSITIVE)
            found.update((new, is_ratio and new not in own.values()) for new, is_ratio in inner)
        ratios = _ratios(found, own.values() - values.keys()) | old_ratios
        for symbol, node in values.items():
            subject = f"The value for {quote(symbol.name)}"
            _require_allowed(symbol, old_ratios, _scalar(node, "additive", ratios))
    except BadNumberError as problem:
        raise _refusal(problem, subject, ArgumentError) from None

    def entry(i: int, j: int) -> Scalar:
        if not isinstance(old := table.entry(i, j), Formula):
            return old
        try:
            return _scalar(expressions.with_values(expressions.from_terms(old.terms), values), "additive", ratios)
        except BadNumberError as problem:
            raise _refusal(problem, f"With these values, {cell_name(labels, i, j)}", MatrixError) from None

    return exact_if_possible(table.from_upper(entry))


def _by_symbol(own: dict[str, Symbol], given: Mapping[Symbol | str, object]) -> dict[Symbol, object]:
    values = {}
    for key, value in given.items():
        if not isinstance(key, sympy.Symbol) and key not in own:
            raise ArgumentError(f"The matrix has no symbol {quote(key)}. Its symbols are {quote_all(list(own))}.")
        # As in SymPy, a symbol that does not occur is passed over: it may have cancelled.
        if (name := key if isinstance(key, str) else key.name) in own:
            if own[name] in values:
                raise ArgumentError(f"The symbol {quote(name)} is given two values. Keep one.")
            values[own[name]] = value
    return values


def _require_allowed(symbol: Symbol, ratios: Ratios, value: Scalar) -> None:
    number = spelling.to_sympy(formula.terms_of(value))
    if not signs.may_be_of_its_kind(symbol, number) or not formula.possible_signs(value) & signs.of_symbol(
        symbol, ratios
    ):
        words = "positive, as a ratio" if symbol in ratios else " and ".join(declarations.assumptions(symbol, ratios))
        raise BadNumberError(f"is {_quoted(number)}, but the symbol is {words}. Give a value that fits")
