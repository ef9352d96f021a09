"""A SymPy expression as a formula of the same shape, so that it is written as the package's own results are."""

from fractions import Fraction
from functools import reduce

import sympy
from sympy import Expr

from exactpc.arithmetic.base import Result
from exactpc.arithmetic.symbolic import factoring
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import WrittenFormula
from exactpc.arithmetic.symbolic.terms import Base, Constant, Exp, Log, Terms, Variable


class _NoFormulaError(Exception):
    pass


def as_written(expression: Expr) -> Result | None:
    """None if it has floats, or functions of symbols other than powers, exp and log."""
    try:
        terms = _terms(expression)
    except _NoFormulaError:
        return None
    return WrittenFormula(terms) if (rational := sums.as_rational(terms)) is None else rational


def _terms(expression: Expr) -> Terms:
    if expression.is_Rational:
        return sums.number(Fraction(expression.p, expression.q))
    if expression.is_Symbol:
        return sums.single(Variable(expression))
    if expression.is_Add:
        return sums.total(map(_terms, expression.args))
    if expression.is_Mul:
        return reduce(sums.unexpanded_product, (factoring.as_factor(_terms(part)) for part in expression.args))
    if expression.is_Pow and expression.exp.is_Rational:
        return sums.single(_base(expression.base), Fraction(expression.exp.p, expression.exp.q))
    if isinstance(expression, sympy.log):
        return sums.single(Log(_base(expression.args[0])))
    if expression is sympy.E or isinstance(expression, sympy.exp):
        exponent = _terms(expression.as_base_exp()[1])
        return {sums.monomial({Exp(key): c for key, c in exponent.items()}): Fraction(1)}
    if expression.free_symbols or expression.has(sympy.Float) or not expression.is_real:
        raise _NoFormulaError
    return sums.single(Constant(expression))


def _base(expression: Expr) -> Base:
    if expression.is_Integer and expression > 0:
        return int(expression)
    terms = _terms(expression)
    lone = [base for key, c in terms.items() for base, e in key if len(terms) == len(key) == c == e == 1]
    return lone[0] if lone and not isinstance(lone[0], Exp) else sums.bracket(terms)
