"""What `line` and `space` have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NoReturn

from exactpc.arithmetic.symbolic import signs
from exactpc.arithmetic.symbolic.formula import Formula, Question, Relation
from exactpc.arithmetic.symbolic.signs import Ratios, Signs
from exactpc.arithmetic.symbolic.terms import Symbol, Terms
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.by_cases.values import CommonValue
from exactpc.proving.exploring.cases import Case
from exactpc.proving.solving.solver import Condition, Fact, Solver


class Redraw(BaseException):
    """The exploration must start again, since a comparison needs other unknowns. A user's handlers let it through."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart


class Chart(ABC):
    """Stands the solver's unknowns for the symbols."""

    def __init__(self, symbols: Sequence[Symbol], ratios: Ratios) -> None:
        self.symbols, self.ratios = tuple(symbols), ratios

    def domain(self, symbol: Symbol) -> Signs:
        return signs.of_symbol(symbol, self.ratios)

    @abstractmethod
    def solver(self, deadline: float) -> Solver: ...

    @abstractmethod
    def decide(self, case: Case, factor: Terms, relation: Relation) -> bool:
        """Whether a sum with no divisor is positive, or zero, in this case."""

    @abstractmethod
    def conditions(
        self, groups: Sequence[CommonValue], wanted: Sequence[CommonValue], excluded: Sequence[Case]
    ) -> list[tuple[CommonValue, Any]]:
        """The wanted groups with their SymPy conditions, but for those whose cases others have adopted."""

    def first_greatest(self, case: Case, values: Sequence[Terms]) -> int | None:
        """Its place, or None to leave it to comparisons in turn."""
        return None

    def give_up(self, case: Case, factor: Terms, relation: Relation, cause: str) -> NoReturn:
        case.escape(f"it depends on whether {Question(Formula(factor, self.ratios), relation).text()}, {cause}")


# The solver keeps what two questions share if it meets the very same facts again.
@lru_cache(maxsize=2**12)
def with_signs(polynomial: Polynomial, allowed: Signs) -> list[Fact]:
    """The facts that leave a polynomial just these signs."""
    tests = {1: Condition(polynomial, ">"), 0: Condition(polynomial, "=="), -1: Condition(-polynomial, ">")}
    if len(allowed) == 1:
        return [(tests[min(allowed)], True)]
    return [(tests[sign], False) for sign in signs.ANY - allowed]
