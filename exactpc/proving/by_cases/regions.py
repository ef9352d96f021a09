"""Join the cases of one value into a short condition on several symbols."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import sympy

from exactpc.arithmetic.symbolic.formula import Formula, Question
from exactpc.arithmetic.symbolic.signs import ANY, NEGATIVE, POSITIVE, ZERO, Signs
from exactpc.arithmetic.symbolic.terms import Terms
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.by_cases.chart import Chart, with_signs
from exactpc.proving.by_cases.comparisons import agree_throughout
from exactpc.proving.by_cases.values import CommonValue
from exactpc.proving.exploring.cases import Case
from exactpc.proving.solving.solver import Fact

# The signs that each polynomial may have. Of a polynomial and its negative, only one is used as a key.
Region: TypeAlias = dict[Polynomial, Signs]

# Past these, conditions stay longer than they need be. They stay right.
_MOST_QUESTIONS = 4_000
_MOST_ADOPTIONS_TRIED = 600
_RELATIONS = {
    POSITIVE: sympy.Gt,
    NEGATIVE: sympy.Lt,
    ZERO: sympy.Eq,
    ANY - POSITIVE: sympy.Le,
    ANY - NEGATIVE: sympy.Ge,
    ANY - ZERO: sympy.Ne,
}


def _region(facts: Iterable[Fact]) -> Region:
    region: Region = {}
    for (polynomial, relation), holds in facts:
        way = 1 if polynomial.terms[-1][1] > 0 else -1
        true_for = ZERO if relation == "==" else frozenset({way})
        key = polynomial if way > 0 else -polynomial
        region[key] = region.get(key, ANY) & (true_for if holds else ANY - true_for)
    return region


def _is_flat(case: Case) -> bool:
    return ZERO in _region(case.trail).values()


class Regions:
    def __init__(
        self,
        chart: Chart,
        formulas: Mapping[Polynomial, Terms],
        groups: Sequence[CommonValue],
        excluded: Sequence[Case],
    ) -> None:
        self._chart, self._formulas, self._solver = chart, formulas, groups[0].cases[0].solver
        self._questions = 0
        # An answer with long conditions is better than none in time.
        self._stop = (2 * time.monotonic() + self._solver.deadline) / 3
        self._cases: dict[CommonValue | None, list[Case]] = {group: list(group.cases) for group in groups}
        self._adopt_boundaries(groups)
        self._cases[None] = list(excluded)
        self._known = [(owner, _region(case.trail)) for owner, cases in self._cases.items() for case in cases]

    def _adopt_boundaries(self, groups: Sequence[CommonValue]) -> None:
        """A case with an equation goes to a formula that gives the same value there, as a continuous one does."""
        flat = [group for group in groups if group.leaves and all(map(_is_flat, group.cases))]
        solid = [group for group in groups if group not in flat]
        if sum(len(group.cases) for group in flat) * len(solid) > _MOST_ADOPTIONS_TRIED:
            return
        for group in flat:
            self._cases[group] = []
            for case in group.cases:
                agree = agree_throughout(self._chart, case)
                adopters = (other for other in solid if time.monotonic() < self._stop and other.adopts(group, agree))
                self._cases[next(adopters, group)].append(case)

    def conditions(self, wanted: Sequence[CommonValue]) -> list[tuple[CommonValue, Any]]:
        joined = [(group, self._joined(group)) for group in wanted if self._cases[group]]
        joined.sort(key=lambda pair: min(list(region.values()).count(ZERO) for region in pair[1]))  # ties come last
        return [(group, sympy.Or(*map(self._condition, regions))) for group, regions in joined]

    def _joined(self, group: CommonValue) -> list[Region]:
        regions = [_region(case.facts) for case in self._cases[group]]
        if len(regions) == 1:
            return [self._without_redundancy(regions[0])]
        others = [region for owner, region in self._known if owner is not group]
        if self._avoids(hull := self._hull([region for owner, region in self._known if owner is group]), others):
            return [self._without_redundancy(hull)]
        joined: list[Region] = []
        for region in regions:
            if not any(self._lies_in(region, larger) for larger in joined):
                region = self._widened(region, others)
                joined = [*(kept for kept in joined if not self._lies_in(kept, region)), region]
        return joined

    def _is_empty(self, first: Region, second: Region, *, always: bool = False) -> bool:
        """True only if no point lies in both."""
        if any(not first[key] & second[key] for key in first.keys() & second.keys()):
            return True
        self._questions += not always
        if (self._questions > _MOST_QUESTIONS and not always) or time.monotonic() > self._stop:
            return False
        facts = [fact for region in (first, second) for item in region.items() for fact in with_signs(*item)]
        return self._solver.ask(facts).status == "no"

    def _avoids(self, region: Region, others: list[Region]) -> bool:
        for k, other in enumerate(others):
            if not self._is_empty(region, other):
                others.insert(0, others.pop(k))  # it is likely to be in the way next time too
                return False
        return True

    def _lies_in(self, region: Region, larger: Region) -> bool:
        return all(self._is_empty(region, {key: ANY - allowed}) for key, allowed in larger.items())

    def _hull(self, regions: list[Region]) -> Region:
        """The signs that hold in all these regions."""
        hull: Region = {}
        for key in dict.fromkeys(key for region in regions for key in region):
            taken = {s for s in ANY if any(not self._is_empty(region, {key: frozenset({s})}) for region in regions)}
            if taken != ANY:
                hull[key] = frozenset(taken)
        return hull

    def _widened(self, region: Region, others: list[Region]) -> Region:
        for key, allowed in reversed(list(region.items())):
            rest = {other: signs for other, signs in region.items() if other != key}
            wider = [rest, *(region | {key: allowed | {s}} for s in sorted(ANY - allowed) if len(allowed) == 1)]
            region = next((candidate for candidate in wider if self._avoids(candidate, others)), region)
        return region

    def _without_redundancy(self, region: Region) -> Region:
        for key, allowed in list(region.items()):  # bounds that leave no room are an equation
            if len(allowed) == 2 and 0 in allowed and self._is_empty(region, {key: allowed - ZERO}, always=True):
                region = region | {key: ZERO}
        for key, allowed in list(region.items()):
            rest = {other: signs for other, signs in region.items() if other != key}
            if self._is_empty(rest, {key: ANY - allowed}, always=True):
                region = rest
        return region

    def _condition(self, region: Region) -> Any:
        return sympy.And(*(self._comparison(key, allowed) for key, allowed in region.items()))

    def _comparison(self, key: Polynomial, allowed: Signs) -> Any:
        left, right = Question(Formula(self._formulas[key], self._chart.ratios), ">").sides()
        comparison = _RELATIONS[allowed](left.to_sympy(), right.to_sympy(), evaluate=False)
        return comparison if left.has_symbols else comparison.reversed
