"""The general facts that a proof may use without proving them. None is about a particular measure."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce

from exactpc.proving.every_size.coefficients import (
    ANY_SIGN,
    NOT_NEGATIVE,
    NOUGHT,
    POSITIVE,
    SIGNS_OF,
    Signs,
    product_signs,
    sum_signs,
)
from exactpc.proving.statements import building
from exactpc.proving.statements.building import add, bind, compare, conjunction, const, implies, multiply, subtract
from exactpc.proving.statements.terms import (
    ONE,
    ZERO,
    At,
    Binder,
    Const,
    Eigenvalue,
    Eigenvector,
    Expr,
    MatrixOf,
    N,
    Op,
    Relation,
    SizeVar,
)

_LOG_STEPS = 10**9


def exp(term: Expr) -> Expr:
    """Unlike `building.exp`, it does not take exp(log x) for x, which is wrong where x is not positive."""
    return ONE if term is ZERO else Op("exp", (term,))


def entry(matrix: Expr, row: Expr, column: Expr) -> Expr:
    """The additive entry, with a `MatrixOf` written out."""
    if isinstance(matrix, MatrixOf):
        return building.instance(matrix, (row, column))
    return building.element(matrix, row, column)


@lru_cache(4096)
def evident_signs(term: Expr) -> Signs:
    """The signs that a term can have by its shape, as a sum of squares has, even where a part of it has no value."""
    match term:
        case Const(value):
            return frozenset([(value > 0) - (value < 0)])
        case SizeVar() | Eigenvalue() | Eigenvector() | Op("exp"):
            return POSITIVE
        case Op("abs") | Binder("count"):
            return NOT_NEGATIVE
        case Op("*", (x, y)) if x is y:
            return frozenset(map(abs, evident_signs(x)))
        case Op("+", parts):
            return reduce(sum_signs, map(evident_signs, parts))
        case Op("*" | "/", parts):
            return reduce(product_signs, map(evident_signs, parts))
        case Op("max" | "min", parts) | Op("if", (_, *parts)):
            return frozenset[int]().union(*map(evident_signs, parts))
        case Op("**", (base, _)) if evident_signs(base) == POSITIVE:
            return POSITIVE
        case Op("**", (base, Const(value))) if value % 2 == 0 or evident_signs(base) <= NOT_NEGATIVE:
            return NOT_NEGATIVE
        case Binder(aggregate, positions, body, increasing) if aggregate != "product":
            may_be_empty = increasing and len(positions) > 2
            if aggregate == "total" or not may_be_empty:
                return sum_signs(evident_signs(body), evident_signs(body)) | (NOUGHT if may_be_empty else frozenset())
    return ANY_SIGN


def _either(condition: Expr) -> Expr:
    """A truth holds or it does not."""
    return Op("or", (condition, building.negation(condition)))


def _evident(comparison: Expr) -> Expr:
    """A sign that shows in the shape of a term."""
    assert isinstance(comparison, Op)
    assert comparison.operands[1] is ZERO
    assert evident_signs(comparison.operands[0]) <= SIGNS_OF[comparison.operator]
    return comparison


def _whole(size: Expr) -> Expr:
    """No size lies between a whole number and the next."""
    return Op("or", (compare("<=", N, size), compare(">=", N, add(size, ONE))))


def _places(position: Expr, size: Expr) -> Expr:
    """A position is one of 0 to n - 1, where n is the size of the goal."""
    assert isinstance(size, Const)
    return building.disjunction(*(compare("==", position, At(k)) for k in range(int(size.value))))


def _product(x: Expr, y: Expr) -> Expr:
    """The sign of a product is the product of the signs."""
    z = multiply(x, y)
    table: tuple[tuple[Relation, Relation, Relation], ...] = (
        (">", ">", ">"),
        (">", "<", "<"),
        ("<", ">", "<"),
        ("<", "<", ">"),
    )
    signs = (implies(conjunction(compare(a, x, ZERO), compare(b, y, ZERO)), compare(c, z, ZERO)) for a, b, c in table)
    return conjunction(*signs, *(implies(compare("==", part, ZERO), compare("==", z, ZERO)) for part in (x, y)))


def _monotone(x: Expr, y: Expr) -> Expr:
    """exp is strictly increasing."""
    relations: tuple[Relation, ...] = ("<", "==", ">")
    return conjunction(*(implies(compare(r, x, y), compare(r, exp(x), exp(y))) for r in relations))


def _tangent(x: Expr, y: Expr) -> Expr:
    """exp lies above its tangent at y, and meets it only there."""
    line = multiply(exp(y), add(ONE, subtract(x, y)))
    return conjunction(compare(">=", exp(x), line), implies(compare("!=", x, y), compare(">", exp(x), line)))


def _convex(x: Expr, y: Expr, share: Expr) -> Expr:
    """exp lies below its chord between x and y, and above it elsewhere."""
    rest = subtract(ONE, share)
    curve = exp(add(multiply(share, x), multiply(rest, y)))
    chord = add(multiply(share, exp(x)), multiply(rest, exp(y)))
    between = conjunction(compare(">=", share, ZERO), compare("<=", share, ONE))
    beyond = building.disjunction(compare("<=", share, ZERO), compare(">=", share, ONE))
    return conjunction(implies(between, compare("<=", curve, chord)), implies(beyond, compare(">=", curve, chord)))


def _logarithm(number: Expr) -> Expr:
    """The logarithm of a positive rational lies between two decimals."""
    assert isinstance(number, Const)
    # The error of the floats is far below one step.
    near = round((math.log(number.value.numerator) - math.log(number.value.denominator)) * _LOG_STEPS)
    low, high = (const(Fraction(near + step, _LOG_STEPS)) for step in (-2, 2))
    return conjunction(compare("<", low, Op("log", (number,))), compare("<", Op("log", (number,)), high))


def _choice(term: Expr) -> Expr:
    """abs x is x or -x."""
    [x] = term.parts
    is_first, first, second = compare(">=", x, ZERO), compare("==", term, x), compare("==", term, building.negative(x))
    return conjunction(implies(is_first, first), implies(building.negation(is_first), second))


def _bound(extreme: Expr) -> Expr:
    """No value passes the largest or the least."""
    assert isinstance(extreme, Binder)
    positions = [building.fresh() for _ in extreme.positions]
    body = compare("<=" if extreme.aggregate == "largest" else ">=", building.instance(extreme, positions), extreme)
    return bind("every", positions, body, extreme.increasing)


def _attained(extreme: Expr) -> Expr:
    """The largest or least is one of the values. Its range must not be empty."""
    assert isinstance(extreme, Binder)
    positions = [building.fresh() for _ in extreme.positions]
    return bind("some", positions, compare("==", building.instance(extreme, positions), extreme), extreme.increasing)


def _rows(matrix: Expr) -> Expr:
    """Each row of Mv = Lv, divided by its entry of v."""
    i, j = building.fresh(), building.fresh()
    row = bind("total", [j], multiply(exp(entry(matrix, i, j)), Eigenvector(matrix, j)))
    return bind("every", [i], compare("==", building.divide(row, Eigenvector(matrix, i)), Eigenvalue(matrix)))


def _scaled(matrix: Expr) -> Expr:
    """The eigenvector sums to 1."""
    i = building.fresh()
    return compare("==", bind("total", [i], Eigenvector(matrix, i)), ONE)


def _row(matrix: Expr, position: Expr, logarithm: Expr, i: Expr) -> Expr:
    """(Mu)_i / u_i, where `logarithm` is log u at the `position`."""
    j = building.fresh()
    at_i, at_j = (building.substitute(logarithm, {position: k}) for k in (i, j))
    return bind("total", [j], exp(add(entry(matrix, i, j), subtract(at_j, at_i))))


def _quotient(relation: Relation, matrix: Expr, position: Expr, logarithm: Expr) -> Expr:
    i = building.fresh()
    return bind("some", [i], compare(relation, _row(matrix, position, logarithm, i), Eigenvalue(matrix)))


def _unique(matrix: Expr, position: Expr, logarithm: Expr) -> Expr:
    """Perron: a positive eigenvector u is a multiple of the principal one, and has its eigenvalue."""
    i, k = building.fresh(), building.fresh()
    first = _row(matrix, position, logarithm, At(0))
    ratio = exp(subtract(*(building.substitute(logarithm, {position: place}) for place in (k, At(0)))))
    alike = bind("every", [k], compare("==", Eigenvector(matrix, k), multiply(ratio, Eigenvector(matrix, At(0)))))
    is_eigenvector = bind("every", [i], compare("==", _row(matrix, position, logarithm, i), first))
    return implies(is_eigenvector, conjunction(compare("==", Eigenvalue(matrix), first), alike))


def _above(matrix: Expr, position: Expr, logarithm: Expr) -> Expr:
    """Collatz-Wielandt: for a positive vector u, (Mu)_i / u_i is at least L where v_i / u_i is largest."""
    return _quotient(">=", matrix, position, logarithm)


def _below(matrix: Expr, position: Expr, logarithm: Expr) -> Expr:
    """Collatz-Wielandt: for a positive vector u, (Mu)_i / u_i is at most L where v_i / u_i is least."""
    return _quotient("<=", matrix, position, logarithm)


# Each law's formula, from its arguments. `above`, `below` and `unique` take u as log u_i and the position i.
LAWS: dict[str, Callable[..., Expr]] = {
    "either": _either,
    "evident": _evident,
    "product": _product,
    "monotone": _monotone,
    "tangent": _tangent,
    "convex": _convex,
    "logarithm": _logarithm,
    "choice": _choice,
    "bound": _bound,
    "attained": _attained,
    "rows": _rows,
    "scaled": _scaled,
    "above": _above,
    "below": _below,
    "unique": _unique,
    "whole": _whole,
    "places": _places,
}
