"""The arithmetic of unknowns, on which the package's own algorithms run during a proof."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NoReturn

from exactpc.arithmetic.base import Arithmetic
from exactpc.arithmetic.logarithms import Exact
from exactpc.proving.cases import Case
from exactpc.proving.polynomials import ONE, ZERO, Polynomial
from exactpc.proving.terms import Term


class UnknownArithmetic(Arithmetic):
    name = "exact"  # as it is for the matrices that the unknowns stand for

    def __init__(self, case: Case) -> None:
        self._case = case
        self.zero = Term(case, ZERO)

    def is_unknown(self, value: object) -> bool:
        return type(value) is Term

    def require_numbers(self, purpose: str) -> NoReturn:
        self._case.escape(f"the claim needs {purpose}, which the solver cannot follow")

    def exceeds(self, x: Term, y: Term) -> bool:
        return bool(x > y)

    def equal(self, x: Term, y: Term) -> bool:
        return x == y

    def order(self, values: Sequence[Term], among: Iterable[int]) -> list[int]:
        # Python's sort asks different questions in different versions, which would change the number of cases.
        ordered: list[int] = []
        for k in among:
            place = next(
                (at for at, other in enumerate(ordered) if self.exceeds(values[k], values[other])), len(ordered)
            )
            ordered.insert(place, k)
        return ordered

    def _polynomials(self, values: Sequence[Term]) -> list[Polynomial] | None:
        terms = [self.export(value) for value in values]
        return [term._top for term in terms] if all(term._bottom == ONE for term in terms) else None

    def total(self, values: Iterable[Term]) -> Term:
        values = list(values)
        parts = self._polynomials(values)
        return sum(values, self.zero) if parts is None else Term(self._case, Polynomial.total(parts))

    def largest_size(self, values: Iterable[Term]) -> Term:
        values = list(values)
        if (parts := self._polynomials(values)) is None:
            return max(map(abs, values))
        return Term(self._case, self._case.solver.maximum((*parts, *(-part for part in parts))))

    def least(self, values: Iterable[Term]) -> Term:
        values = list(values)
        if (parts := self._polynomials(values)) is None:
            return min(values)
        return Term(self._case, -self._case.solver.maximum(tuple(-part for part in parts)))

    def from_exact(self, value: Exact) -> Term:
        if not isinstance(value, Fraction):
            self.require_numbers("a logarithm")
        return self.export(value)

    def exp(self, value: Term) -> NoReturn:
        self.require_numbers("the multiplicative form")

    def shares(self, values: Sequence[Term]) -> NoReturn:
        self.require_numbers("priorities")

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Term, Term]]) -> Term:
        return self.total(self.export(x) * y for x, y in pairs) * factor

    def shortfall(self, gap: Term) -> NoReturn:
        self.require_numbers("the multiplicative form")

    def root(self, square: Term) -> Term:
        if square._bottom != ONE:
            self.require_numbers("the root of a quotient")
        return Term(self._case, self._case.solver.root(square._top), square=square._top)

    def quotient(self, top: Term, bottom: Term) -> Term:
        return top / bottom

    def export(self, value: Term | Fraction) -> Term:
        term: Term = self.zero._operand(value)
        return term
