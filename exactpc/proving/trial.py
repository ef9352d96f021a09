"""Run a claim on one matrix."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias, TypeVar

from exactpc.arithmetic.base import UNKNOWNS
from exactpc.errors import ArgumentError, LimitError, printable, quote
from exactpc.matrix.core import require_matrix
from exactpc.proving.guards.frames import run_predicate
from exactpc.proving.guards.inspection import Inspection
from exactpc.proving.guards.supervision import checkpoint
from exactpc.proving.guards.symmetry import StartAgain, Symmetry
from exactpc.proving.guards.watch import Watch

if TYPE_CHECKING:
    from exactpc.proving.guards.rounding import StrictJudge

Predicate: TypeAlias = Callable[..., object]
T = TypeVar("T")

# Smaller proofs are quick without it, and then rest on less.
_SMALLEST_FOR_SYMMETRY = 6


class Trial(NamedTuple):
    """Only "fails" is a counterexample. In a "rounded" or "unsettled" one the claim's value could not be established.

    `problem` completes the sentence "the claim ...".
    """

    outcome: Literal["holds", "fails", "excluded", "error", "rounded", "unsettled"]
    problem: str = ""


class Escape(BaseException):
    """Ends a run on unknowns. It is no Exception, so that a claim's own handlers let it through."""


class _NoTruthValueError(Exception):
    pass


@dataclass(frozen=True)
class Conjecture:
    """A claim, and the assumption under which it is made."""

    claim: Predicate
    assuming: Predicate | None
    symmetry: Symmetry | None = None

    def __post_init__(self) -> None:
        for function in (self.claim,) if self.assuming is None else (self.claim, self.assuming):
            if not callable(function):
                raise ArgumentError(f"Give a function of a matrix, such as lambda A: ..., not {quote(function)}.")

    @cached_property
    def _inspection(self) -> Inspection:
        return Inspection(self.claim, self.assuming)

    def try_on(self, *arguments: object, expected: str | None = None) -> Trial:
        """Run on unknowns under watch, or on exact matrices and numbers by value.

        `expected` is the outcome on unknowns, for a run that replays one of their cases.
        """
        checkpoint()
        on_unknowns = UNKNOWNS.get() is not None
        symmetry = self.symmetry if on_unknowns or expected else None
        if symmetry is not None and symmetry.leaves_out(require_matrix(arguments[0])):
            return Trial("excluded")
        return self._under_watch(arguments) if on_unknowns else self._by_value(arguments, expected)

    def as_it_stands(self, *arguments: object) -> Trial:
        """Run once on exact matrices, by value. Any rounding that the claim does is left to it."""
        from exactpc.proving.guards.by_value import DecimalJudge, judged_by

        with judged_by(judge := DecimalJudge()):
            trial = _run(self.claim, self.assuming, arguments)
        return trial if judge.doubt is None else Trial("unsettled", judge.doubt)

    def _under_watch(self, arguments: tuple[object, ...]) -> Trial:
        symmetry = self.symmetry
        with Watch(self._inspection, None if symmetry is None or symmetry.broken else symmetry.on_package) as watch:
            trial = _run(self.claim, self.assuming, arguments)
        if symmetry is not None:
            symmetry.after_run(saw_inside=self._inspection.reads_private_members)
        return trial if watch.problem is None or trial.outcome == "error" else Trial("error", watch.problem)

    def _by_value(self, arguments: tuple[object, ...], expected: str | None) -> Trial:
        from exactpc.proving.guards.by_value import Judge, judged_by

        with judged_by(Judge()):
            trial = _run(self.claim, self.assuming, arguments)
            is_unremarkable = trial.outcome != "fails" and expected in (None, "error", trial.outcome)
            if is_unremarkable or trial.outcome == "error":
                return trial
            strict = self._strictly(arguments)
            # The strict run can only confirm a failure, since its stand-ins are not what the claim really gets.
            return trial if strict.outcome == "fails" else strict

    def _strictly(self, arguments: tuple[object, ...]) -> Trial:
        from exactpc.proving.guards.exact_twin import Twins
        from exactpc.proving.guards.rounding import StrictJudge

        trial = _run_strictly(judge := StrictJudge(), self.claim, self.assuming, arguments)
        if trial.outcome not in ("fails", "rounded") or judge.met_a_close_call:
            return trial
        if trial.outcome == "fails" and judge.plain.source is not None:
            trial = Trial("rounded", f"depends on {judge.plain.source}")
        twins = Twins(judge := StrictJudge())
        claim, assuming = twins.copy(self.claim), twins.copy(self.assuming)
        if trial.outcome == "fails" and not twins.may_make_floats:
            return trial
        twin = _run_strictly(judge, claim, assuming, arguments)
        if twin.outcome == "fails" and judge.plain.source is not None:
            twin = Trial("rounded", f"depends on {judge.plain.source}")
            return twin if trial.outcome == "fails" else trial
        if trial.outcome == "rounded":
            return twin if twin.outcome == "fails" else trial
        if twin.outcome in ("holds", "excluded"):
            return Trial("rounded", "depends on arithmetic in floats, which is rounded; use a Fraction")
        return twin if judge.met_a_close_call else trial


def with_symmetry(conjecture: Conjecture, n: int, explore: Callable[[Conjecture], T]) -> T:
    """Explore the cases, and start again whenever a run shows that symmetry can, or can no longer, be used."""
    if n >= _SMALLEST_FOR_SYMMETRY:
        conjecture = replace(conjecture, symmetry=Symmetry())
    while True:
        with suppress(StartAgain):
            return explore(conjecture)


def _run_strictly(
    judge: "StrictJudge", claim: Predicate, assuming: Predicate | None, arguments: tuple[object, ...]
) -> Trial:
    trial = Trial("unsettled")
    with judge.judging():
        trial = _run(claim, assuming, arguments)
    if trial.outcome == "error":
        judge.blame()
    return trial if judge.doubt is None else Trial("rounded" if judge.rounded else "unsettled", judge.doubt)


def _run(claim: Predicate, assuming: Predicate | None, arguments: tuple[object, ...]) -> Trial:
    try:
        if assuming is not None and not _truth(run_predicate(assuming, arguments)):
            return Trial("excluded")
        return Trial("holds" if _truth(run_predicate(claim, arguments)) else "fails")
    except Escape:
        return Trial("error", "kept an unknown from an earlier run")
    except _NoTruthValueError as error:
        return Trial("error", f"returned a value of type {error}, not True or False")
    except Exception as error:
        if isinstance(error, LimitError) and UNKNOWNS.get() is None:  # that says nothing about the claim's truth
            return Trial("unsettled", f"is past a limit of exact arithmetic ({printable(str(error)[:200])})")
        hint = " Wrap a comparison in bool() to count it." if "BooleanAtom" in str(error) else ""
        return Trial("error", f"raised {type(error).__name__} ({printable(str(error)[:200])}{hint})")


def _truth(value: object) -> bool:
    """Only a real truth value counts: a list or a generator would be true whatever it held."""
    kinds: list[type] = [bool]
    if "sympy" in sys.modules:
        kinds += [type(sys.modules["sympy"].true), type(sys.modules["sympy"].false)]
    if "numpy" in sys.modules:
        kinds.append(sys.modules["numpy"].bool_)
    if type(value) not in kinds:
        raise _NoTruthValueError(type(value).__name__)
    return bool(value)
