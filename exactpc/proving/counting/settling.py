"""Settle exactly what floats leave open. Only the close comparisons are computed, and alike cases only once."""

from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations
from operator import itemgetter
from typing import TypeVar

import numpy as np

from exactpc.arithmetic import forms, functions, intake
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.real.value import Value
from exactpc.arithmetic.table import Table
from exactpc.errors import ExactPCError, printable
from exactpc.matrix.entries import from_table
from exactpc.measures.spectra.exact import Solution, exact_eigenpair, solution_of
from exactpc.proving.counting.populations import Codes, Members
from exactpc.proving.domain import Domain
from exactpc.proving.search.climbing import stacks_at
from exactpc.proving.search.evaluation import Evaluator, Outcomes, Span
from exactpc.proving.statements import building, evident
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import (
    ONE,
    RELATIONS,
    ZERO,
    At,
    Const,
    Eigenvalue,
    Eigenvector,
    Element,
    Expr,
    MatrixVar,
    Op,
    Truth,
)
from exactpc.proving.trial import Trial

T = TypeVar("T")

_MOST_REMEMBERED = 30_000
_MOST_FLOATS = 2_000_000
_FUNCTIONS: dict[str, Callable[..., Value | float]] = {
    "+": lambda *parts: functions.total(parts),
    "*": lambda *parts: functions.product(parts),
    "max": lambda *parts: functions.largest(parts),
    "min": lambda *parts: functions.least(parts),
    "/": lambda top, bottom: top / bottom,
    "**": functions.power,
    "exp": functions.exp,
    "log": functions.log,
    "abs": abs,
}


def _simplified(term: Expr) -> Expr:
    """Fold x - x, x / x and the comparison of x with itself or with an extreme that includes it.

    These tie on every matrix, as in w_1 >= max(w), and floats cannot see that.
    """
    if not isinstance(term, Op):
        return term
    first, last = term.operands[0], term.operands[-1]
    if term.operator == "+" and last is building.negative(building.add(*term.operands[:-1])):
        return ZERO
    if term.operator == "/" and first is last:
        return ONE
    if term.operator not in RELATIONS:
        return term
    if first is last:
        return building.apply(term.operator, ZERO, ZERO)
    match first, last:  # exact values are far quicker to compare without what both sides share
        case Op("exp", (x,)), Op("exp", (y,)):
            return _simplified(building.apply(term.operator, x, y))
        case Op("/", (x, bottom)), Op("/", (y, other)) if bottom is other and evident.least_sign(bottom) > 0:
            return _simplified(building.apply(term.operator, x, y))
    for own, extreme in ((first, last), (last, first)):
        if isinstance(extreme, Op) and extreme.operator in ("max", "min") and own in extreme.operands:
            rest = building.extreme(extreme.operator, *(x for x in extreme.operands if x is not own))
            reaches = _simplified(building.compare(">=" if extreme.operator == "max" else "<=", own, rest))
            beyond = building.const(1 if (extreme.operator == "max") == (own is first) else -1)
            return building.choice(reaches, *(building.apply(term.operator, ZERO, gap) for gap in (ZERO, beyond)))
    return term


def sure_trials(outcomes: Outcomes, rows: Codes) -> Iterator[tuple[Codes, Trial]]:
    yield rows[outcomes.holds], Trial("holds")
    yield rows[outcomes.fails], Trial("fails")
    yield rows[outcomes.excluded], Trial("excluded")


class Referee:
    """Has the statement with its sums and quantifiers written out, and remembers the values of its terms."""

    def __init__(self, statement: Statement, domain: Domain) -> None:
        def written_out(term: Expr) -> Expr:
            return building.rewritten(building.rewritten(term, lambda x: building.opened(x, n)), _simplified)

        self.domain, n = domain, domain.n
        self.evaluator = Evaluator(statement.at_size(n).with_each(written_out), n)
        self.places = {pair: place for place, pair in enumerate(combinations(range(n), 2))}
        self._readers: dict[Expr, Callable[[list[Hashable]], Hashable]] = {}
        self._remembered: dict[Hashable, object] = {}

    def trials(self, members: Members, rows: Codes) -> Iterator[tuple[Codes, Trial]]:
        """Groups of these rows, each with its outcome."""
        size = max(1, _MOST_FLOATS // max(self.evaluator.terms, self.evaluator.cells))
        for batch in np.split(rows, range(size, len(rows), size)):
            margin = cache(self.evaluator.values(*stacks_at(self.domain, members.points[batch])))
            outcomes = self.evaluator.outcomes(margin)
            yield from sure_trials(outcomes, batch)
            for k in np.flatnonzero(outcomes.are_open).tolist():
                yield batch[k : k + 1], _OneMatrix(self, members.exact(batch[k]), margin, k).trial()

    def remembered(self, term: Expr, judgments: list[Hashable], compute: Callable[[], T]) -> T:
        """Cases are alike if they agree in the judgments that the term reads."""
        if term not in self._readers:
            self._readers[term] = self._reader(term)
        key = term, self._readers[term](judgments)
        found = self._remembered.get(key)
        if found is None:
            if len(self._remembered) >= _MOST_REMEMBERED:
                self._remembered.clear()
            found = self._remembered[key] = compute()
        return found  # type: ignore[return-value]

    def _reader(self, term: Expr) -> Callable[[list[Hashable]], Hashable]:
        places = set()
        for part in building.subterms(term):
            if isinstance(part, Element) and isinstance(part.row, At) and isinstance(part.column, At):
                i, j = sorted((part.row.index, part.column.index))
                places.add(self.places.get((i, j), 0))  # a pair that the matrix lacks is never read
            elif term.sort == "matrix" or isinstance(part, Eigenvalue | Eigenvector):
                return tuple
        return itemgetter(*places or [0])


class _OneMatrix:
    """The exact values of terms. A truth is taken from its margin, in the given column, wherever that is sure."""

    def __init__(
        self, referee: Referee, judgments: list[Fraction], margin: Callable[[Expr], Span], column: int
    ) -> None:
        self._referee, self._judgments, self._margin, self._column = referee, judgments, margin, column
        self._keys: list[Hashable] = [x.as_integer_ratio() for x in judgments]  # these hash far quicker

    def trial(self) -> Trial:
        statement = self._referee.evaluator.statement
        try:
            for condition, problem in statement.requirements:
                if not self._truth(condition):
                    return Trial("error", problem)
            if not self._truth(statement.assumption):
                return Trial("excluded")
            return Trial("holds" if self._truth(statement.conclusion) else "fails")
        except (ExactPCError, ArithmeticError) as error:
            return Trial("unsettled", f"is past a limit of exact arithmetic ({printable(str(error)[:200])})")

    def _truth(self, term: Expr) -> bool:
        if isinstance(term, Truth):
            return term.value
        low, high = self._margin(term)
        if low[self._column] > 0 or high[self._column] < 0:
            return bool(low[self._column] > 0)
        assert isinstance(term, Op)
        first, last = term.operands[0], term.operands[-1]
        match term.operator:
            case "and":
                return all(map(self._truth, term.operands))
            case "or":
                return any(map(self._truth, term.operands))
            case "not":
                return not self._truth(first)
            case "iff":
                return self._truth(first) == self._truth(last)
            case "if":
                return self._truth(term.operands[1] if self._truth(first) else last)
        return self._referee.remembered(term, self._keys, lambda: self._compared(term.operator, first, last))

    def _compared(self, relation: str, left: Expr, right: Expr) -> bool:
        return building.HOLDS[relation](Fraction(functions.sign(self._value(left) - self._value(right))), Fraction(0))

    def _value(self, term: Expr) -> Value:
        if isinstance(term, Const):
            return term.value
        return self._referee.remembered(term, self._keys, lambda: forms.as_value(self._computed(term)))

    def _computed(self, term: Expr) -> Value | float:
        match term:
            case Op("if", (condition, then, otherwise)):
                return self._value(then if self._truth(condition) else otherwise)
            case Op("max" | "min" as operator, operands):
                return _FUNCTIONS[operator](*(self._value(x) for x in operands if not self._are_apart(x, term)))
            case Op(operator, operands):
                return _FUNCTIONS[operator](*map(self._value, operands))
            case Element(MatrixVar() as matrix, At(i), At(j)):
                if i > j:
                    return -self._value(Element(matrix, At(j), At(i)))
                return intake.additive_form(self._judgments[self._referee.places[i, j]], self._referee.domain.kind)
            case Eigenvalue(matrix):
                return self._eigenpair(matrix).value
            case Eigenvector(matrix, At(i)):
                return self._eigenpair(matrix).shares[i]
        raise AssertionError(term)

    def _are_apart(self, first: Expr, second: Expr) -> bool:
        x, y, k = self._margin(first), self._margin(second), self._column
        return bool(x.high[k] < y.low[k] or y.high[k] < x.low[k])

    def _eigenpair(self, matrix: Expr) -> Solution:
        def entry(i: int, j: int) -> Value:
            return self._value(building.opened(Element(matrix, At(i), At(j)), self._referee.domain.n))

        def solve() -> Solution:
            table = Table(EXACT, range(self._referee.domain.n)).from_upper(entry)
            return solution_of(exact_eigenpair(from_table(table, "multiplicative")))

        return self._referee.remembered(matrix, self._keys, solve)
