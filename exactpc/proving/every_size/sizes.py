"""Prove a statement for its whole range of sizes, which is cut where the statement or a proof changes with n."""

import time
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from exactpc.proving.algebra.smtlib import Obligation, Script
from exactpc.proving.every_size import search
from exactpc.proving.every_size.branch import Branch
from exactpc.proving.every_size.coefficients import SizeRange
from exactpc.proving.every_size.leaves import LeafSolver
from exactpc.proving.every_size.normal import Normaliser
from exactpc.proving.every_size.trail import Assumed, Goal, Leaf, steps
from exactpc.proving.statements import building, evident
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import RELATIONS, At, Element, Expr, Op

_MOST_RANGES = 12
_LARGEST_WRITTEN_OUT = 4
OUT_OF_TIME = "ran out of time"
NO_PROOF = "no proof was found"

_NOTES = (
    "Each obligation is a leaf of a proof in which totals over the alternatives stay whole. Unsat confirms them all.",
    "In each, n is the size, and the other unknowns stand for monomials in normal form or for positions.",
    "Taken on trust: the normal forms, the instances of general laws, and the steps that join the leaves.",
)


class Outcome(NamedTuple):
    """The statement is proved if no range is `open`. Otherwise `reason` says why the first one is."""

    goals: tuple[Goal, ...]
    open: tuple[SizeRange, ...] = ()
    reason: str | None = None


def prove_statement(statement: Statement, seconds: float, *, quick: bool = False) -> Outcome:
    """Prove it for its one size or for every size. With `quick`, no leaf is nonlinear."""
    whole = SizeRange(statement.least_n, statement.n)
    if statement.rounding or statement.is_opaque:
        return Outcome((), (whole,), statement.rounding or "the claim calls a function that has no definition in sums")
    prover = _Prover(statement.unfolded(), time.monotonic() + seconds)
    pending = whole.cut([*range(statement.roomy_n + 1), *prover.turns(whole)])
    goals: list[Goal] = []
    left: dict[SizeRange, str] = {}
    for sizes in pending:  # it grows
        found, turns = prover.proved(sizes, quick=quick)
        if isinstance(found, list):
            goals += found
        elif len(sizes.cut(turns)) > 1 and len(pending) < _MOST_RANGES and found != OUT_OF_TIME:
            pending += sizes.cut(turns)
        else:
            left[sizes] = found
    ranges = tuple(sorted(left, key=lambda sizes: sizes.least))
    goals.sort(key=lambda goal: goal.sizes.least)
    return Outcome(tuple(goals), ranges, f"for {ranges[0]}, {left[ranges[0]]}" if ranges else None)


class _Prover:
    def __init__(self, statement: Statement, deadline: float) -> None:
        self._statement, self._deadline = statement, deadline
        self._solver = LeafSolver(deadline)

    def turns(self, sizes: SizeRange) -> set[int]:
        """The sizes at which a comparison of polynomials in n changes its outcome."""
        normal = Normaliser(sizes, float("inf"))
        for term in building.subterms(*self._statement.terms):
            is_comparison = isinstance(term, Op) and term.operator in RELATIONS and term.parts[0].sort == "real"
            if is_comparison and evident.polynomial_in_n(building.subtract(*term.parts)) is not None:
                normal.truth(term)
        return normal.turns

    def proved(self, sizes: SizeRange, *, quick: bool) -> tuple[list[Goal] | str, set[int]]:
        """The goals or the reason for failing, and the sizes at which a sign stood in the way."""
        statement = self._statement.at_size(sizes.least) if sizes.least == sizes.most else self._statement
        indices = [term.index for term in building.subterms(*statement.terms) if isinstance(term, At)]
        if sizes.least == sizes.most and not all(0 <= index < sizes.least for index in indices):
            return "the claim names a position that is not there", set()
        turns: set[int] = set()
        goals: list[Goal] = []
        known = list(_scale(statement))
        wanted = [(condition, f"it may be that the claim {problem}") for condition, problem in statement.requirements]
        try:
            for formula, failure in (*wanted, (None, NO_PROOF)):
                premises = [*known] if formula is not None else [*known, statement.assumption]
                goal = self._goal(sizes, premises, formula or statement.conclusion, formula is None, quick, turns)
                if goal is None:
                    return failure, turns
                goals.append(goal)
                known += [formula] if formula is not None else []
        except TimeoutError:
            return OUT_OF_TIME, set()
        except (OverflowError, RecursionError) as error:
            return str(error) if isinstance(error, OverflowError) else "the proof is nested too deeply", set()
        return goals, turns

    def _goal(
        self, sizes: SizeRange, formulas: Sequence[Expr], shown: Expr, is_last: bool, quick: bool, turns: set[int]
    ) -> Goal | None:
        premises, denial = tuple(map(Assumed, formulas)), Assumed(building.negation(shown))
        passive, active = (premises[:-1], [denial, premises[-1]]) if is_last else (premises, [denial])
        is_small = sizes.least == sizes.most and sizes.least <= _LARGEST_WRITTEN_OUT
        tries = [(False, search.QUICK), *[(True, search.QUICK)] * is_small]
        tries = (
            tries
            if quick
            else [*tries, (True, search.THOROUGH), (False, search.THOROUGH)]
            if is_small
            else [(False, search.THOROUGH)]
        )
        for written_out, efforts in tries:
            normal = Normaliser(sizes, self._deadline, written_out=written_out)
            normal.turns = turns
            branch = Branch(normal, self._solver).with_facts(passive).with_facts(active, in_focus=True)
            proof = search.refute(branch, efforts)
            if proof is not None:
                return Goal(sizes, premises, denial, proof, written_out)
        return None


def _scale(statement: Statement) -> Iterator[Expr]:
    """That every entry is within the bound."""
    i, j = building.fresh(), building.fresh()
    for matrix in statement.matrices if statement.within is not None else ():
        entry = Element(matrix, i, j) if statement.kind == "additive" else building.exp(Element(matrix, i, j))
        yield building.bind("every", [i, j], building.compare("<=", entry, building.const(statement.within)))


def script(goals: Iterable[Goal]) -> Script:
    """The questions that z3 answered."""
    leaves = ((goal.sizes, step) for goal in goals for step in steps(goal.proof) if isinstance(step, Leaf))
    questions = dict.fromkeys((sizes, leaf.question) for sizes, leaf in leaves if leaf.question)
    return Script(
        _NOTES, tuple(Obligation(f"For {sizes}: These facts cannot hold together.", x) for sizes, x in questions)
    )
