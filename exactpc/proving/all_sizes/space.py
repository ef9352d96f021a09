"""All matrices whose size lies in a range, as one space to explore."""

import math
import random
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from exactpc import limits
from exactpc.arithmetic import logarithms
from exactpc.arithmetic.algebra import Entry
from exactpc.proving import families
from exactpc.proving.algebra.facts import Fact, nonnegative, polynomials_of, zero
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.all_sizes.members import Patterned
from exactpc.proving.all_sizes.naming import Layout, Naming
from exactpc.proving.all_sizes.size import OUTSIDE, N
from exactpc.proving.all_sizes.sums import Sums
from exactpc.proving.domain import Domain
from exactpc.proving.exploring.cases import Case
from exactpc.proving.exploring.spaces import Arguments, ArgumentSpace, Fails, simplest
from exactpc.proving.exploring.unknowns import UnknownArithmetic
from exactpc.proving.exploring.witnesses import rounded
from exactpc.proving.solving.solver import Point, Solver

_LARGEST_REPLAYED = 40
_SIZES_TRIED = 3
_DRAWS = 60
_DENOMINATORS = (1, 2, 12, 100, 10**4, 10**8)
_LARGEST_LOG = 600


class Sizes(NamedTuple):
    least: int
    most: int | None = None

    def __str__(self) -> str:
        if self.most is None:
            return f"n >= {self.least}"
        return f"n = {self.least}" if self.most == self.least else f"{self.least} <= n <= {self.most}"


class Widened(BaseException):
    """The claim needs a wider layout, so the cases so far are to be dropped. It is raised only between runs."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout


def _at_most(size: int) -> Fact:
    return nonnegative(Polynomial.constant(size) - N)


class ManySizes(ArgumentSpace):
    """The solver takes n for a real number, which proves no less. `suspect` is the n of a case that was left open."""

    def __init__(self, domain: Domain, layout: Layout, sizes: Sizes) -> None:
        self._domain, self._layout, self._sizes, self._sums = domain, layout, sizes, Sums(domain, layout)
        self._wanted = layout
        self.suspect: Fraction | None = None
        self.fails_only_when_huge = False

    def solver(self, deadline: float) -> Solver:
        least, most = self._sizes
        self._solver = solver = Solver(self._sums.count, [nonnegative(N - Polynomial.constant(least))], deadline)
        solver.restrict([*([] if most is None else [_at_most(most)]), *self._sums.scale(solver.unknowns)])
        return solver

    def unknowns(self, case: Case, arithmetic: UnknownArithmetic) -> list[Any]:
        def widen(layout: Layout) -> None:
            self._wanted = layout

        return self._sums.arguments(Naming(case, self._layout, widen), arithmetic)

    @property
    def notes(self) -> Iterable[str]:
        return self._sums.notes()

    def _patterned(self, n: int) -> Patterned:
        domain = self._domain
        return Patterned(n, domain.kind, domain.matrices, domain.scalars, domain.within, layout=self._layout)

    def member(self, case: Case) -> Arguments | None:
        if self._wanted != self._layout:
            raise Widened(self._wanted)
        point, unknowns = case.answer.point, self._solver.unknowns
        if point is None or (case.escaped or "").startswith(OUTSIDE):
            return None
        if (size := N.at(point)).denominator != 1:
            self.suspect = self.suspect or (size if case.escaped else None)
            return None
        behind = unknowns.behind(polynomials_of([*case.facts, *self._solver.side]))
        if size > _LARGEST_REPLAYED or not case.answer.exact or any(map(unknowns.is_transcendental, behind)):
            return None
        domain = self._patterned(int(size))
        has_room = not self._layout.norms or math.comb(domain.n - self._layout.named, 2) >= domain.matrices
        values = domain.in_kind(self._sums.values(point, domain.n))
        return domain.arguments(values) if has_room and domain.contains(values) else None

    def counterexample(self, case: Case, fails: Fails) -> Arguments | None:
        point = case.answer.point
        for n in self._likely_sizes(case):
            domain = self._patterned(n)
            if (found := simplest(domain, self._candidates(case, domain), fails, self._solver.deadline)) is not None:
                return found
        self.suspect = self.suspect or (Fraction(self._sizes.least) if point is None else N.at(point))
        return None

    def _likely_sizes(self, case: Case) -> list[int]:
        """The least sizes that the case may have, and that of its known point."""
        ask = self._solver.ask if case.answer.status == "yes" else self._solver.ask_linear
        largest = min(self._sizes.most or limits.MAX_EXACT_SIZE, limits.MAX_EXACT_SIZE)
        sizes = range(self._sizes.least, largest + 1)

        def is_reached(size: int) -> bool:
            return ask([*case.facts, _at_most(size)]).status != "no"

        first = 0 if sizes and is_reached(sizes[0]) else bisect_left(sizes, True, key=is_reached)
        self.fails_only_when_huge |= first == len(sizes) and self._sizes.most is None
        known = [] if case.answer.point is None else [math.ceil(N.at(case.answer.point))]
        return [*dict.fromkeys(n for n in (*sizes[first : first + _SIZES_TRIED], *known) if n in sizes)]

    def _candidates(self, case: Case, domain: Patterned) -> Iterator[Sequence[Entry]]:
        size = Polynomial.constant(domain.n)
        # With n put in, most facts are linear. Those about a maximum or a root still need the equation.
        at_size = (
            (condition._replace(polynomial=condition.polynomial.substituted({0: size})), holds)
            for condition, holds in case.facts
        )
        facts = [*at_size, zero(N - size)]
        answer = self._solver.ask(facts) if case.answer.status == "yes" else self._solver.ask_linear(facts)
        if answer.status == "no":
            return
        if answer.point is not None:
            if domain.kind == "additive" and case.answer.status == "yes":
                for point in self._solver.readable_points(facts, self._sums.inputs(domain.n)):
                    yield self._sums.values(point, domain.n)
            yield from map(domain.in_kind, self._near(answer.point, domain))
        if domain.n <= _LARGEST_REPLAYED:
            yield from self._drawn(domain)

    def _near(self, point: Point, domain: Patterned) -> Iterator[Sequence[Any]]:
        """Exact values in additive form, the simplest first."""
        values: list[Any] = self._sums.values(point, domain.n)
        is_ratio = domain.kind == "multiplicative"
        judgments, scalars = values[: domain.judgments], values[domain.judgments :]
        if max(map(abs, values), default=0) < _LARGEST_LOG:
            for denominator in _DENOMINATORS:
                near = [rounded(float(x), denominator, is_ratio) for x in judgments]
                yield [*near, *(x.limit_denominator(denominator) for x in scalars)]
        if is_ratio:  # a common factor keeps every tie among the logarithms
            yield [*(logarithms.log(Fraction(2)) * x for x in judgments), *scalars]
        yield values
        if self._layout.norms and domain.bound is not None:  # on a scale, a large remainder has to be spread out
            among_others = domain.matrices + 1
            for end in range(domain.pairs, domain.judgments + 1, domain.pairs):
                values[end - among_others : end] = [domain.bound] * among_others
            yield values

    def _drawn(self, domain: Patterned) -> Iterator[Sequence[Entry]]:
        draws = random.Random(0)
        judgments = families.judgments(domain.kind, domain.within or Fraction(9))
        scalars = families.judgments("additive", Fraction(9))
        for _ in range(_DRAWS):
            yield [*draws.choices(judgments, k=domain.judgments), *draws.choices(scalars, k=domain.scalars)]
