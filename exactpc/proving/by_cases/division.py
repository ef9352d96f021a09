"""Run a function in each case, and join the cases that give one value."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product

from sympy.logic.boolalg import Boolean

from exactpc import limits
from exactpc.arithmetic.symbolic import declarations, formula
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Log, Symbol, Terms, Variable
from exactpc.errors import ArgumentError, ExactPCError, LimitError, UndecidedError, quote
from exactpc.matrix.cells.formulas import ratios_in
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.proving.by_cases.one_symbol import OneSymbol
from exactpc.proving.by_cases.replay import ON_FORMULAS, Replay
from exactpc.proving.by_cases.several_symbols import SeveralSymbols
from exactpc.proving.by_cases.splitting import Chart, NewSymbols, Probe, Redraw, Splitter
from exactpc.proving.by_cases.values import Assignment, CommonValue, grouped
from exactpc.proving.exploring.cases import OUT_OF_TIME, Case, explore
from exactpc.proving.guards.in_a_case import guarded_cases
from exactpc.proving.guards.inspection import reachable
from exactpc.support.progress import Show

_UNDEFINED = object()
_LONGEST_CONDITION = 400


def out_of_time(seconds: float) -> LimitError:
    return LimitError(f"The cases were not all found within {seconds:g} s. Raise timeout, or give some symbols values.")


@dataclass
class _Raised:
    error: Exception


class Division:
    def __init__(self, function: Callable[[Matrix], object], matrix: Matrix, seconds: float, show: Show) -> None:
        self._function, self._matrix, self._seconds, self._show = function, matrix, seconds, show
        self._deadline = time.monotonic() + seconds
        things, self._names = reachable(function)
        self._needs_formulas = not self._names.isdisjoint(ON_FORMULAS)
        containers = [thing for thing in things if isinstance(thing, set | frozenset | dict)]
        self._keys = [key for container in containers for key in container if isinstance(key, Matrix)]
        table = table_of(matrix)
        self._entries: list[Terms] = (
            [formula.terms_of(table.entry(i, j)) for i, j in table.pairs()] if matrix.symbols else []
        )
        self.chart = self._new_chart(frozenset(matrix.symbols), ratios_in(table) if matrix.symbols else frozenset())

    def _new_chart(self, symbols: frozenset[Symbol], ratios: Ratios) -> Chart:
        if len(symbols) == 1:
            return OneSymbol(next(iter(symbols)), ratios)
        bases = {base for terms in self._entries for key in terms for base, _ in key}
        logs = {base for base in bases if isinstance(base, Log) and isinstance(base.base, Variable)}
        plain = {symbol for base in bases - logs for symbol in sums.symbols_in(base)}
        logged = frozenset(symbol for base in logs for symbol in sums.symbols_in(base)) - plain
        constants = [base for base in bases if isinstance(base, Log) and isinstance(base.base, int)]
        atoms = [(base, 1) for base in sorted(constants, key=sums.base_order)]
        return SeveralSymbols(formula.in_name_order(symbols), ratios, logged, atoms)

    def answers(self, is_wanted: Callable[[object], bool]) -> list[tuple[Boolean, object]]:
        """The condition for each wanted value, with that value."""
        with guarded_cases():
            found = self._explored()
            excluded = [case for case, value in found if value is _UNDEFINED]
            defined = [(case, value) for case, value in found if value is not _UNDEFINED]
            groups = grouped(defined, self.chart.ratios, partial(Probe, self.chart))
            wanted = [group for group in groups if is_wanted(group.value)]
            pieces = [(condition, group.value) for group, condition in self.chart.conditions(groups, wanted, excluded)]
            if self.chart.symbols:
                Replay(self.chart, pieces, is_wanted, self._keys).check(self._run_at, self._points(groups))
        return pieces

    def _points(self, groups: list[CommonValue]) -> Iterator[tuple[Case, Assignment]]:
        """One from each case, and one from wherever a value divides by zero."""
        cases = [case for group in groups for case in group.cases]
        for group in groups:
            for divisor, case in product(group.divisors, group.cases):
                cases += Probe(self.chart, case).parts_by_zeros(divisor)
        return self.chart.points(cases)

    def _run_at(self, judge: Splitter, point: Assignment) -> object:
        try:
            numbers = self._matrix if self._needs_formulas else self._matrix.subs(point)
        except ArgumentError as error:  # as for an integer symbol among several, whose points need not be whole
            raise UndecidedError(str(error)) from None
        with judge.answering():
            return judge.value_of(self._function, numbers)

    def _explored(self) -> list[tuple[Case, object]]:
        while True:
            try:
                return list(self._cases())
            except Redraw as redraw:
                self.chart = redraw.chart
            except NewSymbols as new:
                declarations.require_distinct(new.symbols.union(self.chart.symbols))
                self.chart = self._new_chart(new.symbols.union(self.chart.symbols), self.chart.ratios | new.ratios)

    def _cases(self) -> Iterator[tuple[Case, object]]:
        known = 1
        # Breadth first, the cases that are known to exist soon show that there will be too many.
        for done, (case, value) in enumerate(explore(self.chart.solver(self._deadline), self._run, breadth_first=True)):
            if time.monotonic() > self._deadline or case.escaped == OUT_OF_TIME:
                raise out_of_time(self._seconds)
            if case.escaped:
                raise UndecidedError(f"The answer cannot be given by cases: {case.escaped}.")
            if case.answer.status != "yes":
                raise UndecidedError(
                    "The answer cannot be given by cases: the solver could not tell whether one of them is feasible. "
                    "Give some of the symbols values with subs."
                )
            if isinstance(value, _Raised):
                raise self._placed(value.error, case)
            if (known := known + len(case.alternatives)) > limits.MAX_CASES:
                raise LimitError(
                    f"There are more than {limits.MAX_CASES:,} cases. Ask for less, such as the order of two weights, "
                    "or give some of the symbols values with subs."
                )
            self._show(done + 1)
            yield case, value

    def _run(self, case: Case) -> object:
        splitter = Splitter(self.chart, case, self._keys)
        with splitter.answering():
            if not all(map(splitter.is_defined, self._entries)):
                return _UNDEFINED
            try:
                with splitter.watching_forms(self._names):
                    return splitter.value_of(self._function, self._matrix)
            except Exception as error:
                return _Raised(error)

    def _placed(self, error: Exception, case: Case) -> Exception:
        if case.facts:
            group = CommonValue(None, self.chart.ratios)
            group.cases.append(case)
            for _, condition in self.chart.conditions([group], [group], []):
                note = f"This happened in the case {quote(condition, _LONGEST_CONDITION)}."
                if isinstance(error, ExactPCError):  # the command line shows only the message
                    error.args = (f"{error} {note}",)
                else:
                    error.add_note(note)
        return error
