"""Symbols and their assumptions as text, such as "x, y:positive, k:integer:negative"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import sympy
from sympy.core.facts import InconsistentAssumptions

from exactpc import limits
from exactpc.arithmetic import parsing
from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.symbolic.formula import in_name_order
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Symbol
from exactpc.errors import ArgumentError, LimitError, MatrixError, quote

# For a symbol with no assumptions, these overrule what its place in the formulas would say about its sign.
RATIO, SIGNED = "ratio", "signed"
_DENIAL = "not-"
# Those that say most come first, so that few are needed to describe a symbol.
_FACTS = (
    *("zero", "prime", "composite", "positive", "negative", "nonnegative", "nonpositive", "even", "odd", "integer"),
    *("rational", "transcendental", "irrational", "noninteger", "nonzero", "real", "algebraic", "extended_positive"),
    *("extended_negative", "extended_nonnegative", "extended_nonpositive", "extended_nonzero", "extended_real"),
    *("complex", "finite", "infinite", "imaginary", "hermitian", "antihermitian"),
)


@dataclass(frozen=True)
class Declared:
    names: dict[str, Symbol] = field(default_factory=dict)
    ratios: Ratios = frozenset()
    signed: frozenset[Symbol] = frozenset()


def has_no_assumptions(symbol: Symbol) -> bool:
    return bool(symbol.assumptions0 == {"commutative": True})


def require_distinct(symbols: Iterable[Symbol]) -> None:
    names: dict[str, Symbol] = {}
    for symbol in symbols:
        if names.setdefault(symbol.name, symbol) != symbol:
            raise MatrixError(
                f"Two different symbols are called {quote(symbol.name)}: SymPy tells them apart by their "
                "assumptions. Use one of them throughout."
            )
        if len(names) > limits.MAX_SYMBOLS:
            raise LimitError(f"A matrix may have up to {limits.MAX_SYMBOLS} symbols. Give some of them values.")


def read(given: object) -> Declared:
    """Declarations in one text or in a list, where SymPy's own symbols may stand too."""
    items = re.findall(r"(?:\{[^{}]*\}|[^,\s])+", given) if isinstance(given, str) else given
    items = [items] if isinstance(items, sympy.Symbol) else items
    if not isinstance(items, Iterable):
        raise ArgumentError(f'Declare symbols as in "x,y:positive", not as {quote(given)}.')
    found = [(item, "") if isinstance(item, sympy.Symbol) else _read_one(item) for item in items]
    require_distinct(symbol for symbol, _ in found)
    ratios, signed = (frozenset(symbol for symbol, mark in found if mark == word) for word in (RATIO, SIGNED))
    return Declared({symbol.name: symbol for symbol, _ in found}, ratios, signed)


def _read_one(item: object) -> tuple[Symbol, str]:
    name, *words = item.split(":") if isinstance(item, str) else [""]
    if not re.fullmatch(parsing.NAME, name) or name in parsing.FUNCTIONS:
        raise ArgumentError(
            f"{quote(item)} cannot be a symbol. Use a name such as x or a12 that is not a function's, and add any "
            "assumption as in x:positive."
        )
    if words in ([RATIO], [SIGNED]):
        return sympy.Symbol(name), words[0]
    if unknown := [word for word in words if word.removeprefix(_DENIAL) not in _FACTS]:
        raise ArgumentError(
            f"Unknown assumption {quote(unknown[0])} for {quote(name)}. Use one of SymPy's, such as positive, "
            "nonnegative, negative, nonzero, real or integer."
        )
    try:
        symbol = _symbol(name, words)
    except InconsistentAssumptions:
        symbol = None
    if symbol is None or symbol.is_real is False:
        raise ArgumentError(f"No real number fits the assumptions in {quote(item)}. Correct them.")
    return symbol, ""


def _symbol(name: str, words: Iterable[str]) -> Symbol:
    return sympy.Symbol(name, **{word.removeprefix(_DENIAL): not word.startswith(_DENIAL) for word in words})


def assumptions(symbol: Symbol, ratios: Ratios) -> list[str]:
    """Few words from which all of a symbol's assumptions follow."""
    if symbol in ratios:
        return [RATIO]
    facts = symbol.assumptions0
    words: list[str] = []
    for holds in (True, False):
        for fact in _FACTS:
            if facts.get(fact) is holds and fact not in _symbol("x", words).assumptions0:
                words.append(fact if holds else _DENIAL + fact)
    return words


def write(symbols: Iterable[Symbol], ratios: Ratios, kind: Kind) -> list[str]:
    unmarked = [SIGNED] if kind == "multiplicative" else []
    return [":".join([symbol.name, *(assumptions(symbol, ratios) or unmarked)]) for symbol in in_name_order(symbols)]
