"""Build terms, substitute in them, and unfold the library's words.

The builders fold what is constant and otherwise keep the order in which the claim was written.
"""

import itertools
import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from exactpc import limits
from exactpc.arithmetic.base import Kind
from exactpc.errors import LimitError
from exactpc.proving.statements.terms import (
    FALSE,
    MINUS_ONE,
    ONE,
    RELATIONS,
    TRUE,
    ZERO,
    Aggregate,
    At,
    Binder,
    Const,
    Eigenvalue,
    Eigenvector,
    Element,
    Expr,
    MatrixOf,
    N,
    Named,
    Op,
    Opaque,
    Operator,
    Position,
    Relation,
    Truth,
)

HOLDS: dict[str, Callable[[Fraction, Fraction], bool]] = dict(
    zip(RELATIONS, (operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt), strict=True)
)
OPPOSITE: dict[str, Relation] = {"<": ">=", "<=": ">", "==": "!=", "!=": "==", ">=": "<", ">": "<="}
_OPERATORS: dict[Aggregate, Operator] = {
    "total": "+",
    "product": "*",
    "largest": "max",
    "least": "min",
    "every": "and",
    "some": "or",
}
_LARGEST_FOLDED_BITS = 4096
_NAMES = itertools.count(-1, -1)


def const(value: int | Fraction) -> Const:
    # Nothing can interrupt a product of huge numbers, so a claim that keeps squaring one must end sooner.
    if value.numerator.bit_length() + value.denominator.bit_length() > limits.MAX_POWER_DIGITS * 10 // 3:
        raise LimitError(f"A number in a claim has more than {limits.MAX_POWER_DIGITS:,} digits.")
    return Const(Fraction(value))


def fresh() -> Position:
    """A position that occurs nowhere yet."""
    return Position(next(_NAMES))


def _flat(name: Operator, operands: Sequence[Expr]) -> list[Expr]:
    return [x for term in operands for x in (term.operands if type(term) is Op and term.operator == name else [term])]


def _joined(name: Operator, operands: Sequence[Expr], neutral: Expr) -> Expr:
    return Op(name, tuple(operands)) if len(operands) > 1 else operands[0] if operands else neutral


def add(*operands: Expr) -> Expr:
    terms = [term for term in _flat("+", operands) if term is not ZERO]
    constants = [term.value for term in terms if isinstance(term, Const)]
    if len(constants) > 1:
        return add(*(term for term in terms if not isinstance(term, Const)), const(sum(constants)))
    return _joined("+", terms, ZERO)


def multiply(*operands: Expr) -> Expr:
    factors = _flat("*", operands)
    constant = math.prod(factor.value for factor in factors if isinstance(factor, Const))
    others = [factor for factor in factors if not isinstance(factor, Const)]
    return ZERO if constant == 0 else _joined("*", others if constant == 1 else [const(constant), *others], ONE)


def negative(term: Expr) -> Expr:
    return multiply(MINUS_ONE, term)


def subtract(left: Expr, right: Expr) -> Expr:
    return add(left, negative(right))


def divide(top: Expr, bottom: Expr) -> Expr:
    if isinstance(top, Const) and isinstance(bottom, Const) and bottom is not ZERO:
        return const(top.value / bottom.value)
    return top if bottom is ONE else Op("/", (top, bottom))


def power(base: Expr, exponent: Expr) -> Expr:
    if exponent is ZERO or base is ONE:
        return ONE
    if isinstance(base, Const) and isinstance(exponent, Const) and exponent.value.denominator == 1:
        bits = (base.value.numerator.bit_length() + base.value.denominator.bit_length()) * abs(exponent.value)
        if bits <= _LARGEST_FOLDED_BITS and (base is not ZERO or exponent.value > 0):
            return const(base.value ** int(exponent.value))
    return base if exponent is ONE else Op("**", (base, exponent))


def exp(term: Expr) -> Expr:
    if isinstance(term, Op) and term.operator == "log":
        return term.operands[0]
    return ONE if term is ZERO else Op("exp", (term,))


def log(term: Expr) -> Expr:
    if isinstance(term, Op) and term.operator == "exp":
        return term.operands[0]
    if isinstance(term, Op) and term.operator == "/" and term.operands[0] is ONE:
        return negative(log(term.operands[1]))
    return ZERO if term is ONE else Op("log", (term,))


def absolute(term: Expr) -> Expr:
    return const(abs(term.value)) if isinstance(term, Const) else Op("abs", (term,))


def extreme(name: Operator, *operands: Expr) -> Expr:
    """The "max" or "min" of one or more reals."""
    terms = list(dict.fromkeys(_flat(name, operands)))
    values = [term.value for term in terms if isinstance(term, Const)]
    if len(values) == len(terms):
        return const(max(values) if name == "max" else min(values))
    return _joined(name, terms, ZERO)


def compare(relation: Relation, left: Expr, right: Expr) -> Expr:
    if isinstance(left, Const) and isinstance(right, Const):
        return Truth(HOLDS[relation](left.value, right.value))
    if isinstance(left, At) and isinstance(right, At) and (left.index < 0) == (right.index < 0):
        return Truth(HOLDS[relation](Fraction(left.index), Fraction(right.index)))
    if isinstance(left, At) and isinstance(right, At):
        gap = const(abs(left.index - right.index))
        return Op(relation, (N, gap) if left.index < 0 else (gap, N))
    if left is right and left.sort == "position":
        return Truth(relation in ("<=", "==", ">="))
    return Op(relation, (left, right))


def negation(term: Expr) -> Expr:
    if isinstance(term, Truth):
        return Truth(not term.value)
    if isinstance(term, Op) and term.operator in OPPOSITE:
        return Op(OPPOSITE[term.operator], term.operands)
    return term.operands[0] if isinstance(term, Op) and term.operator == "not" else Op("not", (term,))


def conjunction(*operands: Expr) -> Expr:
    terms = [term for term in dict.fromkeys(_flat("and", operands)) if term is not TRUE]
    return FALSE if FALSE in terms else _joined("and", terms, TRUE)


def disjunction(*operands: Expr) -> Expr:
    terms = [term for term in dict.fromkeys(_flat("or", operands)) if term is not FALSE]
    return TRUE if TRUE in terms else _joined("or", terms, FALSE)


def conjuncts(term: Expr) -> list[Expr]:
    return _flat("and", [term])


def implies(premise: Expr, conclusion: Expr) -> Expr:
    return disjunction(negation(premise), conclusion)


def equivalent(left: Expr, right: Expr) -> Expr:
    for known, other in ((left, right), (right, left)):
        if isinstance(known, Truth):
            return other if known.value else negation(other)
    return Op("iff", (left, right))


def choice(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    """`then if condition else otherwise`. A choice between truths is written with "and" and "or" where it can be."""
    if isinstance(condition, Truth) or then is otherwise:
        return otherwise if condition is FALSE else then
    if isinstance(then, Truth):
        return disjunction(condition, otherwise) if then.value else conjunction(negation(condition), otherwise)
    if isinstance(otherwise, Truth):
        return implies(condition, then) if otherwise.value else conjunction(condition, then)
    if then.sort == "truth" and negation(then) is otherwise:
        return equivalent(condition, then)
    return Op("if", (condition, then, otherwise))


def element(matrix: Expr, row: Expr, column: Expr) -> Expr:
    return ZERO if row is column else Element(matrix, row, column)


def _standard(positions: Sequence[Position], body: Expr) -> tuple[tuple[Position, ...], Expr]:
    """Rename positions that are about to be bound, so that terms which differ only in such names are equal."""
    taken = body.free.difference(positions)
    unused = (position for position in map(Position, itertools.count(body.height)) if position not in taken)
    names = tuple(itertools.islice(unused, len(positions)))
    return names, substitute(body, dict(zip(positions, names, strict=True)))


def bind(aggregate: Aggregate, positions: Sequence[Position], body: Expr, increasing: bool = False) -> Expr:
    if (aggregate, body) in (("every", TRUE), ("some", FALSE)):
        return body
    return Binder(aggregate, *_standard(positions, body), increasing and len(positions) > 1)


def aggregated(aggregate: Aggregate, terms: Sequence[Expr]) -> Expr:
    """A sum, extreme or quantifier over a list of terms."""
    if aggregate == "count":
        return add(*(choice(term, ONE, ZERO) for term in terms))
    return apply(_OPERATORS[aggregate], *terms)


def matrix_of(row: Position, column: Position, entry: Expr, kind: Kind) -> MatrixOf:
    names, entry = _standard((row, column), entry)
    return MatrixOf(names[0], names[1], entry, kind)


def instance(binder: Binder | MatrixOf, positions: Sequence[Expr]) -> Expr:
    """The body, or the entry, at these positions."""
    return substitute(binder.parts[0], dict(zip(binder.bound, positions, strict=True)))


_BUILDERS: dict[str, Callable[..., Expr]] = {
    "+": add,
    "*": multiply,
    "/": divide,
    "**": power,
    "exp": exp,
    "log": log,
    "abs": absolute,
    "not": negation,
    "and": conjunction,
    "or": disjunction,
    "iff": equivalent,
    "if": choice,
}


def apply(name: Operator, *operands: Expr) -> Expr:
    """Any operator, through its builder."""
    if name in _BUILDERS:
        return _BUILDERS[name](*operands)
    for relation in RELATIONS:
        if name == relation:
            return compare(relation, *operands)
    return extreme(name, *operands)


def rebuilt(term: Expr, parts: Sequence[Expr], bound: Sequence[Position] | None = None) -> Expr:
    """The term with other parts, in which it binds the positions `bound`, by default the same as before."""
    bound = term.bound if bound is None else bound
    if tuple(parts) == term.parts and tuple(bound) == term.bound:
        return term
    match term:
        case Op():
            return apply(term.operator, *parts)
        case Binder():
            return bind(term.aggregate, bound, parts[0], term.increasing)
        case MatrixOf():
            return matrix_of(bound[0], bound[1], parts[0], term.kind)
        case Element():
            return element(*parts)
        case Eigenvalue():
            return Eigenvalue(*parts)
        case Eigenvector():
            return Eigenvector(*parts)
        case Named():
            return Named(term.operation, tuple(parts))
        case Opaque():
            return Opaque(term.text, tuple(parts), term.result)
    raise AssertionError(term)


def substitute(term: Expr, values: Mapping[Expr, Expr] | Mapping[Position, Expr]) -> Expr:
    """Put terms for variables, for n or for named positions, all at once. No position is captured.

    The definitions of `Named` terms keep their n, so unfold a term before putting a number for that.
    """
    done: dict[Expr, Expr] = {old: new for old, new in values.items() if old is not new}
    changes = dict(done)
    only_positions = all(isinstance(old, Position) for old in changes)
    incoming = frozenset[Position]().union(*(new.free for new in changes.values()))

    def visit(part: Expr) -> Expr:
        if part not in done:
            if only_positions and part.free.isdisjoint(changes):
                return part
            if any(position in incoming or position in changes for position in part.bound):
                renamed = [fresh() for _ in part.bound]
                inner = substitute(part.parts[0], changes | dict(zip(part.bound, renamed, strict=True)))
                done[part] = rebuilt(part, [inner], renamed)
            elif isinstance(part, Op) and part.operator == "exp":
                # exp(log x) is not folded here: a proof also instantiates terms in cases where x is not positive.
                inner = visit(part.operands[0])
                done[part] = ONE if inner is ZERO else Op("exp", (inner,))
            else:
                done[part] = rebuilt(part, [visit(inner) for inner in part.parts])
        return done[part]

    return visit(term)


def rewritten(term: Expr, rule: Callable[[Expr], Expr]) -> Expr:
    """Apply a rule to every part, from the inside out. The rule must bring in no free position."""
    done: dict[Expr, Expr] = {}

    def visit(part: Expr) -> Expr:
        if part not in done:
            done[part] = rule(rebuilt(part, [visit(inner) for inner in part.parts]))
        return done[part]

    return visit(term)


def subterms(*terms: Expr) -> Iterator[Expr]:
    """Each distinct part once, from the outside in and from left to right. Definitions are not entered."""
    seen: set[Expr] = set()
    pending = list(reversed(terms))
    while pending:
        term = pending.pop()
        if term not in seen:
            seen.add(term)
            yield term
            pending += reversed(term.parts)


def meaning(term: Named) -> Expr:
    """The operation's body at the term's arguments."""
    return substitute(term.operation.body, dict(zip(term.operation.parameters, term.arguments, strict=True)))


def unfolded(term: Expr) -> Expr:
    """The term without `Named` parts. Each `Element` is then of a `MatrixVar`, and a `MatrixOf` is in an eigenpair."""

    def rule(part: Expr) -> Expr:
        if isinstance(part, Named):
            return unfolded(meaning(part))
        if isinstance(part, Element) and isinstance(part.matrix, MatrixOf):
            return instance(part.matrix, (part.row, part.column))
        return part

    return rewritten(term, rule)


def at_size(term: Expr, n: int) -> Expr:
    """The unfolded term for one size, with no n and no position counted from the end. Its binders stay."""

    def rule(part: Expr) -> Expr:
        if isinstance(part, At) and -n <= part.index < 0:
            return At(n + part.index)
        return const(n) if part is N else part

    return rewritten(unfolded(term), rule)


def tuples(binder: Binder, n: int) -> Iterator[tuple[int, ...]]:
    """The range of a binder at one size."""
    count = len(binder.positions)
    return itertools.combinations(range(n), count) if binder.increasing else itertools.product(range(n), repeat=count)


@lru_cache(maxsize=2**14)
def opened(term: Expr, n: int) -> Expr:
    """The term with the sum, quantifier or entry at its top written out."""
    if isinstance(term, Binder):
        instances = [instance(term, [*map(At, places)]) for places in tuples(term, n)]
        # An extreme of no values is in a branch that is not taken, or else breaks a requirement.
        is_undefined = not instances and term.aggregate in ("largest", "least")
        return const(0) if is_undefined else opened(aggregated(term.aggregate, instances), n)
    if isinstance(term, Element) and isinstance(term.matrix, MatrixOf):
        return opened(instance(term.matrix, (term.row, term.column)), n)
    return term
