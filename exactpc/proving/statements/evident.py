"""What can be seen of a term without a solver: its sign from its shape, and how it depends on n."""

import math
from collections.abc import Container, Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import zip_longest

from exactpc.proving.statements import building
from exactpc.proving.statements.terms import (
    FALSE,
    RELATIONS,
    ZERO,
    Binder,
    Const,
    Eigenvalue,
    Eigenvector,
    Expr,
    N,
    Named,
    Op,
    Relation,
    Truth,
)

_HIGHEST_DEGREE = 20
_MOST_SIZES = 2000


def polynomial_in_n(term: Expr) -> list[Fraction] | None:
    """The coefficients, lowest first, if the term is a polynomial in n alone."""
    if isinstance(term, Const) or term is N:
        return [term.value] if isinstance(term, Const) else [Fraction(0), Fraction(1)]
    if not isinstance(term, Op) or term.operator not in ("+", "*", "/", "**"):
        return None
    parts = []
    for operand in term.operands:
        part = polynomial_in_n(operand)
        if part is None:
            return None
        parts.append(part)
    if term.operator == "+":
        found = [sum(column, Fraction(0)) for column in zip_longest(*parts, fillvalue=Fraction(0))]
    elif term.operator == "*":
        found = reduce(_times, parts)
    elif len(parts[1]) == 1 and term.operator == "/" and parts[1][0]:
        found = [c / parts[1][0] for c in parts[0]]
    elif len(parts[1]) == 1 and term.operator == "**" and parts[1][0] in range(_HIGHEST_DEGREE):
        found = reduce(_times, [parts[0]] * int(parts[1][0]), [Fraction(1)])
    else:
        return None
    while len(found) > 1 and not found[-1]:
        found.pop()
    return found if len(found) <= _HIGHEST_DEGREE else None


def _times(first: list[Fraction], second: list[Fraction]) -> list[Fraction]:
    product = [Fraction(0)] * (len(first) + len(second) - 1)
    for i, x in enumerate(first):
        for j, y in enumerate(second):
            product[i + j] += x * y
    return product


def value_at(polynomial: list[Fraction], n: int) -> Fraction:
    return sum((c * n**k for k, c in enumerate(polynomial)), Fraction(0))


@lru_cache(maxsize=1024)
def holds_from(condition: Expr, least: int) -> bool:
    """Tell whether a comparison of polynomials in n is seen to hold for every whole n >= least."""
    if not isinstance(condition, Op) or condition.operator not in RELATIONS:
        return isinstance(condition, Truth) and condition.value
    gap = polynomial_in_n(building.subtract(*condition.operands)) if is_about_size(condition) else None
    if gap is None:
        return False
    # By Cauchy's bound there is no root from here on.
    last = max(least, 2 + math.ceil(max((abs(c / gap[-1]) for c in gap[:-1]), default=0)))
    holds = building.HOLDS[condition.operator]
    return last <= _MOST_SIZES and all(holds(value_at(gap, n), Fraction(0)) for n in range(least, last + 1))


def first_size(conditions: Iterable[Expr], least: int) -> int:
    """The first size from `least` on that none of the conditions rules out by n alone."""
    tests = [c for c in conditions if isinstance(c, Op) and c.operator in RELATIONS and is_about_size(c)]
    sizes = range(least, least + _MOST_SIZES)
    return next((n for n in sizes if all(building.at_size(test, n) is not FALSE for test in tests)), least)


def is_about_size(relation: Op) -> bool:
    return all(polynomial_in_n(side) is not None for side in relation.operands)


def least_sign(term: Expr, known: Container[Expr] = (), least: int = 2) -> int:
    """1 if the term is seen to be positive, 0 if it is seen not to be negative, and otherwise -1."""
    found: dict[Expr, int] = {}

    def sign(part: Expr) -> int:
        if part not in found:
            found[part] = _sign(part)
            if found[part] < 1:
                relations: tuple[tuple[Relation, int], ...] = ((">", 1), (">=", 0))
                tests = ((building.apply(relation, part, ZERO), level) for relation, level in relations)
                found[part] = max([found[part], *(k for test, k in tests if test in known or holds_from(test, least))])
        return found[part]

    def _sign(part: Expr) -> int:
        match part:
            case Eigenvalue() | Eigenvector() | Op("exp"):
                return 1
            case Op("abs") | Binder("count"):
                return 0
            case Op("+", operands):
                return max(map(sign, operands)) if min(map(sign, operands)) >= 0 else -1
            case Op("*" | "/" | "min", operands):
                return min(map(sign, operands))
            case Op("max", operands):
                return max(map(sign, operands))
            case Op("if", (_, then, otherwise)):
                return min(sign(then), sign(otherwise))
            case Op("**", (base, Const(value))) if value.denominator == 1:
                return max(sign(base), 0) if value % 2 == 0 else sign(base)
            case Op("**", (base, _)):
                return max(sign(base), 0)
            case Binder(aggregate, positions, body, increasing):
                may_be_empty = aggregate == "total" and increasing and len(positions) > least
                return min(sign(body), 0) if may_be_empty else sign(body)
            case Named():
                return sign(building.meaning(part))
        return -1

    return sign(term)


def is_evident(condition: Expr, known: Container[Expr] = (), least: int = 2) -> bool:
    """Tell whether a condition is seen to hold from that size on, where the `known` truths do."""
    if condition in known or holds_from(condition, least):
        return True
    match condition:
        case Op("!=", (Op("*", factors), Const(0))):
            return all(is_evident(building.compare("!=", factor, ZERO), known, least) for factor in factors)
        case Op(">" | ">=" | "!=" as relation, (term, Const(0))):
            return least_sign(term, known, least) >= (0 if relation == ">=" else 1)
    return False
