"""Refute a claim by a search in floats. What that finds is rounded, simplified, and confirmed by running the claim."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from exactpc import limits
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of, with_table
from exactpc.measures.spectra.perron import Array
from exactpc.proving.domain import Arguments, Domain, shrink, simpler_number, simpler_ratio
from exactpc.proving.search.climbing import Climber, as_points, heights, outcomes_at
from exactpc.proving.search.evaluation import Evaluator, Outcomes
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import FALSE, TRUE, At, Const, Eigenvalue, Eigenvector, Expr, Named, Op
from exactpc.proving.statements.tracing import unwritten
from exactpc.proving.trial import Conjecture


class SearchBudget(NamedTuple):
    """The most samples, steps of climbing and close calls that are settled exactly, at one size."""

    samples: int
    steps: int
    close_calls: int


GLANCE, STROLL = SearchBudget(256, 0, 0), SearchBudget(384, 9, 0)
SWEEP, CLIMB = SearchBudget(512, 0, 3), SearchBudget(1024, 60, 3)

_SAATY, _FAR = 9, 10_000
_DENOMINATORS = (1, 2, 4, 10, 100, 10**3, 10**4, 10**6, 10**9)
_WORK_IN_A_ROUND = 1_500_000
_FEWEST_SAMPLES = 16
_LARGEST_FOR_COSTLY_CALLS = 8
_CONFIRMATIONS = 4
_SHRINKING_SECONDS = 3.0
# It stands for a claim that floats cannot follow, which is then run on a few samples. Whole numbers would settle it.
_ALWAYS_CLOSE = Op("==", (Const(Fraction(1, 2)),) * 2)
_BLIND, _LARGEST_BLIND = SearchBudget(64, 0, 12), 25


class Refuter:
    """Searches one claim, size by size. `statement_at` gives None for a size at which floats cannot follow it.

    `doubt` tells of a failure in floats that could not be confirmed. `tries` counts the matrices searched, by size.
    """

    def __init__(
        self, conjecture: Conjecture, domain: Domain, statement_at: Callable[[int], Statement | None], deadline: float
    ) -> None:
        self.conjecture, self.deadline = conjecture, deadline
        self._domain, self._statement_at = domain, statement_at
        self._sizes: dict[int, _OneSize | None] = {}
        self.doubt: str | None = None
        self.tries: Counter[int] = Counter()

    def _at(self, n: int) -> "_OneSize | None":
        if n not in self._sizes:
            domain = replace(self._domain, n=n)
            statement = self._statement_at(n)
            if statement is None and n <= _LARGEST_BLIND:
                statement = replace(unwritten(self.conjecture, domain, n, "").about, conclusion=_ALWAYS_CLOSE)
            statement, consistent = (None, []) if statement is None else _on_consistent(statement)
            evaluator = None if statement is None else Evaluator(statement, n)
            fits = evaluator is not None and evaluator.cells <= limits.MAX_SEARCHED_CELLS
            self._sizes[n] = _OneSize(self, evaluator, domain, consistent) if evaluator and fits else None
        return self._sizes[n]

    def counterexample(self, n: int, effort: SearchBudget) -> Arguments | None:
        """The claim was seen to fail on it in exact arithmetic."""
        size = self._at(n)
        found = None if size is None else size.failure(effort)
        return None if size is None or found is None else size.simplified(found)

    def smallest(self, sizes: Sequence[int], effort: SearchBudget) -> Arguments | None:
        """A counterexample at one of the ascending sizes, or at a smaller one if a harder search then finds one."""
        for k, n in enumerate(sizes):
            size = self._at(n)
            if time.monotonic() > self.deadline:
                break
            found = None if size is None else size.failure(effort)
            if size is not None and found is not None:
                return self._lowered(size, found, sizes[0], sizes[k - 1] if k else n - 1)
        return None

    def _lowered(self, size: "_OneSize", found: list[Fraction], least: int, clean: int) -> Arguments:
        """Bisect the sizes that were skipped, then step down until two in a row show no failure."""
        n, misses = size.domain.n, 0
        while n > least and misses < 2 and time.monotonic() < self.deadline:
            is_bisecting = clean < size.domain.n - 1
            n = (clean + size.domain.n) // 2 if is_bisecting else min(n, size.domain.n) - 1
            smaller = self._at(n)
            failure = None if smaller is None else smaller.failure(CLIMB)
            if smaller is not None and failure is not None:
                size, found, misses = smaller, failure, 0
            elif is_bisecting:
                clean = n
            else:
                misses += 1
        return size.simplified(found)

    def is_met(self, sizes: Sequence[int]) -> bool:
        """Tell whether the claim was seen to hold on real arguments that meet its assumption."""
        return any(size.holds_somewhere() for size in map(self._at, sizes) if size is not None)


def sizes_to_sweep(statement: Statement) -> list[int]:
    """Every small size, those next to a number that the claim names, and a few large ones."""
    named = {int(mark) + step for mark in _marks(statement) for step in (0, 1) if 0 < mark < limits.MAX_EXACT_SIZE}
    sizes = {*range(2, 13), 14, 16, 20, 25, 32, 40, 64, *range(statement.least_n, statement.least_n + 3), *named}
    return sorted(n for n in sizes if n >= statement.least_n)


def _marks(statement: Statement) -> list[Fraction]:
    constants = (term.value for term in building.subterms(*statement.terms) if isinstance(term, Const))
    return [value for value in constants if value and 1e-30 < abs(value) < 1e30]


def _on_consistent(statement: Statement) -> tuple[Statement, list[int]]:
    """No random matrix is consistent, so one that is assumed to be stands for the matrix that its first column gives.

    The list has the places of such matrices among the arguments.
    """
    parts = building.conjuncts(statement.assumption)
    tests = {x.arguments[0]: x for x in parts if isinstance(x, Named) and x.operation.name == "consistent"}
    places = [k for k, M in enumerate(statement.matrices) if M in tests and statement.within is None]
    changes: dict[Expr, Expr] = {}
    for M in (statement.matrices[k] for k in places):
        i, j = building.fresh(), building.fresh()
        entry = building.subtract(building.element(M, i, At(0)), building.element(M, j, At(0)))
        changes |= {tests[M]: TRUE, M: building.matrix_of(i, j, entry, M.kind)}
    return statement.with_each(lambda term: building.substitute(term, changes)) if places else statement, places


def _from_first_column(M: Matrix) -> Matrix:
    table = table_of(M)
    return with_table(M, table.from_upper(lambda i, j: table.entry(i, 0) - table.entry(j, 0)))


class _OneSize:
    """Values are a domain's member, but for the logarithms that an additive matrix needs in an eigenpair."""

    def __init__(self, refuter: Refuter, evaluator: Evaluator, domain: Domain, consistent: Sequence[int] = ()) -> None:
        self._refuter, self._evaluator, self.domain, self._consistent = refuter, evaluator, domain, consistent
        terms = building.subterms(*evaluator.statement.terms)
        # An eigenvalue is algebraic only if the ratios are.
        has_eigenpair = any(isinstance(term, Eigenvalue | Eigenvector) for term in terms)
        self._in_ratios = domain.kind == "multiplicative" or has_eigenpair
        self._is_costly = has_eigenpair or evaluator.work > evaluator.terms + 2 * domain.n**2
        self._was_sampled = False
        self._marks = [float(mark) for mark in _marks(evaluator.statement)]

    def _rounds(self, effort: SearchBudget) -> Iterator[tuple[Array, Outcomes]]:
        """On Saaty's scale first, and then beyond it."""
        within = math.inf if self.domain.within is None else float(min(self.domain.within, Fraction(10**100)))
        far = max([_FAR, *(4 * abs(mark) for mark in self._marks)])
        ends = dict.fromkeys(min(within, end) for end in ((_SAATY,) if effort is GLANCE else (_SAATY, far)))
        samples = min(effort.samples, max(_FEWEST_SAMPLES, _WORK_IN_A_ROUND // self._evaluator.work))
        for k, end in enumerate(ends):
            reach = math.log(end) if self.domain.kind == "multiplicative" or (self._in_ratios and end > 9) else end
            climber = Climber(self._evaluator, self.domain, reach, self._marks)
            for found in climber.rounds(samples, effort.steps // (1 + 2 * k)):
                if time.monotonic() > self._refuter.deadline:
                    return
                yield found

    def failure(self, effort: SearchBudget) -> list[Fraction] | None:
        statement = self._evaluator.statement
        if statement.conclusion is TRUE or statement.assumption is FALSE:
            return None
        if statement.conclusion is _ALWAYS_CLOSE:
            if self._was_sampled or not effort.close_calls:
                return None
            effort, self._was_sampled = _BLIND, True
        confirmations, close = _CONFIRMATIONS, list[tuple[float, int, Array]]()
        for points, outcomes in self._rounds(effort):
            if statement.conclusion is not _ALWAYS_CLOSE:  # then floats have tested nothing
                self._refuter.tries[self.domain.n] += int((outcomes.holds | outcomes.may_fail).sum())
            for values in self._rounded(points[outcomes.fails], sure=True):
                if self._fails(values, is_expected=True):
                    return values
                confirmations -= 1
                if not confirmations:
                    return None
            levels = heights(outcomes).round(6)
            calls = np.flatnonzero(outcomes.may_fail & ~outcomes.fails & outcomes.defined)
            close += [
                (levels[k], len(close) + k, points[k]) for k in calls[np.argsort(levels[calls], kind="stable")[:32]]
            ]
        if not effort.close_calls or (self._is_costly and self.domain.n > _LARGEST_FOR_COSTLY_CALLS):
            return None
        candidates = self._rounded(
            np.array([point for *_, point in sorted(close, key=lambda c: c[:2])[:32]]), sure=False
        )
        in_time = takewhile(lambda _: time.monotonic() < self._refuter.deadline, candidates)
        return next(filter(self._fails, islice(in_time, effort.close_calls)), None)

    def holds_somewhere(self) -> bool:
        """A search for a failure of "false" finds where the assumption is met."""
        if self._evaluator.statement.assumption is FALSE:
            return False
        tries, never = 4 * _CONFIRMATIONS, replace(self._evaluator.statement, conclusion=FALSE)
        search = _OneSize(self._refuter, Evaluator(never, self.domain.n), self.domain, self._consistent)
        for points, outcomes in search._rounds(SearchBudget(256, 30, 0)):
            for sure, rows in ((True, outcomes.fails), (False, outcomes.may_fail & outcomes.defined)):
                for values in search._rounded(points[rows], sure=sure):
                    tries -= 1
                    if tries < 0 or self._outcome(values)[0] == "holds":
                        return tries >= 0
        return False

    def _rounded(self, points: Array, *, sure: bool) -> Iterator[list[Fraction]]:
        """Rational members near the points at which floats still allow a failure. The simplest come first."""
        if not len(points):
            return
        points = points[np.argsort(np.count_nonzero(points, axis=1), kind="stable")] if sure else points
        points = points[: max(4, 2000 // points.shape[1])]
        is_ratio = (np.arange(points.shape[1]) < self.domain.judgments) & self._in_ratios
        sizes = np.where(is_ratio, np.exp(np.minimum(abs(points), 700)), abs(points))
        seen = set()
        for denominator in _DENOMINATORS:
            tops = np.round(sizes * denominator)
            near = np.sign(points) * np.where(is_ratio, np.log(np.maximum(tops / denominator, 1)), tops / denominator)
            outcomes = outcomes_at(self._evaluator, self.domain, near)
            for k in np.flatnonzero(outcomes.fails if sure else outcomes.may_fail & outcomes.defined):
                rounded = (Fraction(int(top), denominator) for top in tops[k])
                parts = zip(rounded, points[k] < 0, is_ratio, strict=True)
                values = [(1 / x if ratio else -x) if is_negative else x for x, is_negative, ratio in parts]
                if tuple(values) not in seen and self._is_on_scale(values):
                    seen.add(tuple(values))
                    yield values

    def _is_on_scale(self, values: Sequence[Fraction]) -> bool:
        within, judgments = self.domain.within, set(values[: self.domain.judgments])
        if within is None or self.domain.kind == "multiplicative":
            return within is None or all(1 / within <= x <= within for x in judgments)
        return all(abs(math.log(x)) < within - 1e-9 if self._in_ratios else abs(x) <= within for x in judgments)

    def _arguments(self, values: Sequence[Fraction]) -> Arguments:
        if not self._in_ratios or self.domain.kind == "multiplicative":
            found = self.domain.arguments(values)
        else:
            found = replace(self.domain, kind="multiplicative").arguments(values)
            found = tuple(x.to_additive() if isinstance(x, Matrix) else x for x in found)
        return tuple(
            _from_first_column(x) if isinstance(x, Matrix) and k in self._consistent else x for k, x in enumerate(found)
        )

    def _outcome(self, values: Sequence[Fraction]) -> tuple[str, str]:
        return self._refuter.conjecture.try_on(*self._arguments(values))

    def _fails(self, values: Sequence[Fraction], *, is_expected: bool = False) -> bool:
        outcome, problem = self._outcome(values)
        self._refuter.tries[self.domain.n] += self._was_sampled and outcome == "holds"
        if is_expected and outcome != "fails":
            detail = f"it {problem}" if problem else "no exact counterexample was found"
            self._refuter.doubt = (
                self._refuter.doubt or f"the claim seems to fail for n = {self.domain.n}, but {detail}"
            )
        return outcome == "fails"

    def _in_floats(self, values: Sequence[Fraction]) -> Outcomes:
        point = as_points([values], self.domain.judgments if self._in_ratios else 0)
        return outcomes_at(self._evaluator, self.domain, point)

    def simplified(self, values: list[Fraction]) -> Arguments:
        is_tie = not self._in_floats(values).fails[0]

        def simpler(item: tuple[int, Fraction]) -> Iterator[tuple[int, Fraction]]:
            is_ratio = self._in_ratios and item[0] < self.domain.judgments
            return ((item[0], x) for x in (simpler_ratio if is_ratio else simpler_number)(item[1]))

        def still_fails(items: list[tuple[int, Fraction]]) -> bool:
            trial = [x for _, x in items]
            outcomes = self._in_floats(trial)
            seems_to = outcomes.fails[0] or (is_tie and outcomes.may_fail[0] and self._fails(trial))
            return bool(seems_to) and self._is_on_scale(trial)

        now = time.monotonic()
        deadline = now + min(_SHRINKING_SECONDS, (self._refuter.deadline - now) / 2)
        simplest = [x for _, x in shrink([*enumerate(values)], simpler, still_fails, deadline)]
        return self._arguments(simplest if simplest == values or self._fails(simplest) else values)
