"""A user's formula as a tree, from a SymPy expression or from text, and its value."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy
from sympy import Expr
from sympy.core.evalf import PrecisionExhausted

from exactpc import limits
from exactpc.arithmetic import intake, parsing
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.forms import Power
from exactpc.arithmetic.symbolic import numbers
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.operations import Operations
from exactpc.arithmetic.symbolic.terms import Constant, Symbol, Terms, TooComplexError, Variable
from exactpc.errors import quote, quote_all

_MOST_NODES = 30 * limits.MAX_FORMULA_TERMS
_OPERATORS = {sympy.Add: "sum", sympy.Mul: "product", sympy.Pow: "power", sympy.exp: "exp", sympy.log: "log"}
_CONSTANT_FUNCTIONS = (sympy.sin, sympy.cos, sympy.tan, sympy.asin, sympy.acos, sympy.atan)


@dataclass
class Syntax:
    """`parts` are nodes, except that a "symbol" holds the symbol, and a "value" its terms."""

    operator: str
    parts: list[Any]


def _value(terms: Terms) -> Syntax:
    return Syntax("value", [terms])


class _TreeBuilder:
    """The parser's operations, put off until it is known which symbols are positive."""

    def number(self, value: Fraction) -> Syntax:
        return _value(sums.number(value))

    def add(self, x: Syntax, y: Syntax) -> Syntax:
        return self._joined("sum", x, y)

    def multiply(self, x: Syntax, y: Syntax) -> Syntax:
        return self._joined("product", x, y)

    @staticmethod
    def _joined(operator: str, x: Syntax, y: Syntax) -> Syntax:
        if x.operator != operator:
            return Syntax(operator, [x, y])
        x.parts.append(y)
        return x

    def negate(self, x: Syntax) -> Syntax:
        return Syntax("product", [_value(sums.number(-1)), x])

    def divide(self, x: Syntax, y: Syntax) -> Syntax:
        return self.multiply(x, self.power(y, _value(sums.number(-1))))

    def power(self, base: Syntax, exponent: Syntax) -> Syntax:
        return Syntax("power", [base, exponent])

    def log(self, x: Syntax) -> Syntax:
        return Syntax("log", [x])

    def exp(self, x: Syntax) -> Syntax:
        return Syntax("exp", [x])


def from_cell(cell: object, names: Mapping[str, Symbol], *, forced: bool = False) -> Syntax:
    """Only the given `names` are symbols in text. If `forced`, any float is the decimal that it prints as."""
    if isinstance(cell, sympy.Expr):
        return _SympyReader(forced).read(cell, 0)
    if isinstance(cell, str) and cell.strip():
        return _from_text(cell, names)
    return _from_number(cell, forced)


def _from_number(cell: object, forced: bool) -> Syntax:
    value = intake.read_number(cell)
    if isinstance(value, float) and not forced and intake.simple_rational(value) is None:
        raise BadNumberError(
            "has a float that stands for no short decimal or simple fraction, and formulas are exact. "
            "Write a fraction, or a constant such as sympy.sqrt(2)"
        )
    exact = intake.forced_exact(value)
    if isinstance(exact, Power):
        return Syntax("exp", [_value(sums.from_exact(exact.exponent))])
    return _value(sums.from_exact(exact))


def words_in(tokens: list[str]) -> list[str]:
    return [token for token in tokens if re.fullmatch(parsing.NAME, token)]


def _from_text(text: str, names: Mapping[str, Symbol]) -> Syntax:
    leaves = {"pi": _value(sums.single(Constant(sympy.pi)))} | {
        name: Syntax("symbol", [s]) for name, s in names.items()
    }
    tokens = parsing.tokens_of(text)
    if len(tokens) > _MOST_NODES:
        raise TooComplexError(f"has more than {_MOST_NODES:,} parts")
    words = words_in(tokens)
    if unknown := [word for word in words if word not in leaves and word not in parsing.FUNCTIONS]:
        declared = f"The symbols are {quote_all(list(names))}" if names else "No symbol is declared"
        raise BadNumberError(f"is not a number, and {quote(unknown[0])} is not a symbol. {declared}")
    if not words and "^" not in tokens:
        return _from_number(text, forced=False)
    try:
        return parsing.Parser(tokens, _TreeBuilder(), leaves).whole()
    except parsing.NotANumberError:
        raise BadNumberError("is not a formula. Write one such as 2*x+1, with a * in every product") from None


class _SympyReader:
    def __init__(self, forced: bool) -> None:
        self._forced = forced
        self._nodes = 0

    def read(self, expression: Expr, depth: int) -> Syntax:
        self._nodes += 1
        if self._nodes > _MOST_NODES:
            raise TooComplexError(f"has more than {_MOST_NODES:,} parts")
        if depth > limits.MAX_NESTING:
            raise TooComplexError(f"is nested more than {limits.MAX_NESTING} deep")
        if isinstance(expression, sympy.Symbol):
            if expression.is_real is False:
                raise BadNumberError(f"has the symbol {quote(expression.name)}, which is not real. Use a real one")
            return Syntax("symbol", [expression])
        if expression.is_Number:
            return _from_number(expression, self._forced)
        if expression is sympy.E:
            return Syntax("exp", [_value(sums.number(1))])
        if expression is sympy.GoldenRatio:
            return self.read((1 + sympy.sqrt(5)) / 2, depth)
        if expression.is_NumberSymbol or _is_real_root(expression):
            return _value(sums.single(Constant(expression)))
        if type(expression) not in _OPERATORS and not isinstance(expression, _CONSTANT_FUNCTIONS):
            raise _no_formula(expression)
        parts = [self.read(part, depth + 1) for part in expression.args]
        if isinstance(expression, _CONSTANT_FUNCTIONS):
            return _constant(expression, parts[0])
        if isinstance(expression, sympy.log) and len(parts) == 2:
            return _TreeBuilder().divide(Syntax("log", parts[:1]), Syntax("log", parts[1:]))
        return Syntax(_OPERATORS[type(expression)], parts)


def _is_real_root(expression: Expr) -> bool:
    """As the boundary of a case, or an exact eigenvalue, may be."""
    if not isinstance(expression, sympy.CRootOf):
        return False
    if expression.poly.degree() > limits.MAX_BOUNDARY_DEGREE:
        raise TooComplexError(f"has a root of a polynomial of degree above {limits.MAX_BOUNDARY_DEGREE}")
    return bool(expression.is_real)


def _no_formula(expression: Expr) -> BadNumberError:
    return BadNumberError(
        f"is not a number or a formula that exactpc can follow, because of its {quote(type(expression).__name__)}. "
        "Use real symbols and constants with +, -, *, /, powers, exp and log"
    )


def _constant(expression: Expr, argument: Syntax) -> Syntax:
    if any(symbols(argument)) or expression.has(sympy.Float):
        raise _no_formula(expression)
    if numbers.is_larger_than(evaluate(argument, Operations(frozenset())), limits.MAX_ANGLE):
        raise TooLargeError(f"has an angle above {limits.MAX_ANGLE:,}")
    try:
        if expression.evalf(strict=True).is_Float:
            return _value(sums.single(Constant(expression)))
    except PrecisionExhausted:
        pass
    raise _no_formula(expression)


def symbols(node: Syntax, is_ratio: bool = False) -> Iterator[tuple[Symbol, bool]]:
    """Each symbol, and whether it stands as a ratio.

    It does anywhere in a ratio but its exponents, in a product under a logarithm, and alone under a root.
    """
    if node.operator == "symbol":
        yield node.parts[0], is_ratio
    elif node.operator != "value":
        for k, part in enumerate(node.parts):
            if node.operator in ("sum", "product"):
                yield from symbols(part, is_ratio)
            elif node.operator == "exp" or k == 1:
                yield from symbols(part)
            elif node.operator == "log":
                yield from symbols(part, _is_product(part))
            else:
                yield from symbols(part, is_ratio or (part.operator == "symbol" and not _is_whole(node.parts[1])))


def _is_product(node: Syntax) -> bool:
    if node.operator in ("product", "power"):
        return all(map(_is_product, node.parts if node.operator == "product" else node.parts[:1]))
    return node.operator in ("symbol", "value")


def _is_whole(node: Syntax) -> bool:
    if any(symbols(node)):
        return False
    value = sums.as_rational(sums.expanded(evaluate(node, Operations(frozenset()))))
    return value is not None and value.denominator == 1


def evaluate(node: Syntax, operations: Operations) -> Terms:
    if node.operator == "value":
        terms: Terms = node.parts[0]
        return terms
    if node.operator == "symbol":
        return sums.single(Variable(node.parts[0]))
    parts = (evaluate(part, operations) for part in node.parts)
    if node.operator == "sum":
        return operations.total(parts)
    if node.operator == "product":
        return reduce(operations.multiply, parts)
    if node.operator == "power":
        return operations.power(*parts)
    return (operations.exp if node.operator == "exp" else operations.log)(*parts)


def with_values(node: Syntax, values: Mapping[Symbol, Syntax]) -> Syntax:
    """The tree with other formulas for some of its symbols."""
    if node.operator == "symbol":
        return values.get(node.parts[0], node)
    return (
        node if node.operator == "value" else Syntax(node.operator, [with_values(part, values) for part in node.parts])
    )


def from_terms(terms: Terms) -> Syntax:
    def of_base(base: sums.Base) -> Syntax:
        if isinstance(base, Variable):
            return Syntax("symbol", [base.symbol])
        if isinstance(base, sums.Log):
            return Syntax("log", [of_base(base.base)])
        if isinstance(base, sums.Bracket):
            return from_terms(base.terms)
        return _value(sums.opened(base))

    def of_power(base: sums.Base, exponent: sums.Exponent) -> Syntax:
        if isinstance(base, sums.Exp):
            return Syntax("exp", [from_terms({base.exponent: Fraction(exponent)})])
        return of_base(base) if exponent == 1 else Syntax("power", [of_base(base), _value(sums.number(exponent))])

    products = ([_value(sums.number(c)), *(of_power(*power) for power in key)] for key, c in terms.items())
    return Syntax("sum", [Syntax("product", factors) for factors in products])
