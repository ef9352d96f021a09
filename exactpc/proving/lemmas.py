"""Prove the package's own statements about a few real numbers, such as one step of a loop."""

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeAlias

from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.exploring.cases import Case, explore
from exactpc.proving.exploring.terms import Term
from exactpc.proving.exploring.unknowns import UnknownArithmetic
from exactpc.proving.solving.solver import Solver

# It gets the arithmetic, then the unknowns. It returns None where its hypotheses are not met.
Lemma: TypeAlias = Callable[..., object]

_SECONDS = 600


def hold_for_all_reals(lemmas: Iterable[Lemma], count: int) -> bool:
    """Tell whether each lemma is proved for all values of `count` unknowns, and its hypotheses can be met."""
    solver = Solver(count, [], time.monotonic() + _SECONDS)
    return all(_holds(lemma, solver, count) for lemma in lemmas)


def _holds(lemma: Lemma, solver: Solver, count: int) -> bool:
    inhabited = False
    for case, holds in explore(solver, partial(_run, lemma, count)):
        if case.escaped or holds is False:
            return False
        inhabited |= holds is True and case.answer.status == "yes"
    return inhabited


def _run(lemma: Lemma, count: int, case: Case) -> bool | None:
    outcome = lemma(UnknownArithmetic(case), *(Term(case, Polynomial.unknown(k)) for k in range(count)))
    return None if outcome is None else bool(outcome)
