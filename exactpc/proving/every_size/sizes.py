"""Prove a statement for its whole range of sizes, which is cut where the statement or a proof changes with n."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from exactpc.proving.algebra.smtlib import Obligation, Script
from exactpc.proving.every_size import search
from exactpc.proving.every_size.branch import Branch
from exactpc.proving.every_size.budget import WORK_IN_A_SECOND, Budget, SpentError
from exactpc.proving.every_size.coefficients import SizeRange
from exactpc.proving.every_size.leaves import LeafSolver
from exactpc.proving.every_size.normal import Normaliser
from exactpc.proving.every_size.trail import Assumed, Goal, Leaf, steps
from exactpc.proving.exploring.cases import OUT_OF_TIME
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import DECIMAL, RELATIONS, At, Const, Element, Expr, Named, Op, ScalarVar, SizeVar

_MOST_RANGES = 12
_LARGEST_WRITTEN_OUT = 4
_ROUNDING = Fraction(1, 2**48)

_NOTES = (
    "Each obligation is a leaf of a proof in which totals over the alternatives stay whole. Unsat confirms them all.",
    "In each, n is the size, and the other unknowns stand for monomials in normal form or for positions.",
    "Taken on trust: the normal forms, the instances of general laws, and the steps that join the leaves.",
)


class Coverage(NamedTuple):
    """`open` holds the ranges that are not proved, each with the reason. More work may help if it was `cut_short`."""

    goals: tuple[Goal, ...]
    open: dict[SizeRange, str]
    cut_short: bool = False


def ranges_of(statement: Statement) -> list[SizeRange]:
    """Its sizes, cut where a comparison of polynomials in n changes, and where named positions may coincide."""
    whole = SizeRange(statement.least_n, statement.n)
    normal = Normaliser(whole, Budget())
    for term in building.subterms(*statement.unfolded().terms):
        is_comparison = isinstance(term, Op) and term.operator in RELATIONS and term.parts[0].sort == "real"
        if is_comparison and all(_is_about_n(side) for side in term.parts):
            with suppress(OverflowError):
                normal.truth(term)
    indices = [term.index for term in building.subterms(*statement.unfolded().terms) if isinstance(term, At)]
    # The search may name the first positions too, and takes them to differ from those counted from the end.
    roomy = max([search.FIRST_PLACES - 1, *indices]) + 1 - min(indices) if min(indices, default=0) < 0 else 0
    return whole.cut([*range(max(statement.roomy_n, roomy) + 1), *normal.turns])


def _is_about_n(term: Expr) -> bool:
    return all(isinstance(part, Op | Const | SizeVar) for part in building.subterms(term))


def prove_statement(statement: Statement, seconds: float, work: float = math.inf) -> Coverage:
    """Prove it for its one size or for every size. `work` is in seconds of a typical machine."""
    whole = SizeRange(statement.least_n, statement.n)
    if statement.rounding or statement.is_opaque:
        return Coverage((), {whole: statement.rounding or "the claim calls a function that has no definition in sums"})
    prover = _Prover(statement, Budget(seconds, work * WORK_IN_A_SECOND))
    pending = ranges_of(statement)[::-1]
    goals: list[Goal] = []
    left: dict[SizeRange, str] = {}
    for sizes in pending:  # it grows
        turns: set[int] = set()
        found = prover.proved(sizes, turns)
        if isinstance(found, list):
            goals += found
        elif len(sizes.cut(turns)) > 1 and len(pending) < _MOST_RANGES and found != OUT_OF_TIME:
            pending += reversed(sizes.cut(turns))
        else:
            left[sizes] = found
    goals.sort(key=lambda goal: goal.sizes.least)
    return Coverage(tuple(goals), dict(sorted(left.items(), key=lambda x: x[0].least)), OUT_OF_TIME in left.values())


class _Prover:
    def __init__(self, statement: Statement, budget: Budget) -> None:
        self._near: dict[Expr, None] = {}
        self._statement = statement.with_each(lambda term: building.rewritten(term, self._without_float)).unfolded()
        self._budget, self._solver = budget, LeafSolver(budget)

    def _without_float(self, term: Expr) -> Expr:
        """A float becomes an unknown within rounding of it, so that a proof holds however the float is read."""
        match term:
            case Named(operation, (Const(value),)) if operation is DECIMAL:
                near = ScalarVar(f"near {value}")
                low, high = (Const(value + side * abs(value) * _ROUNDING) for side in (-1, 1))
                self._near[building.conjunction(Op("<=", (low, near)), Op("<=", (near, high)))] = None
                return near
        return term

    def proved(self, sizes: SizeRange, turns: set[int]) -> list[Goal] | str:
        """The goals or the reason for failing. `turns` gets the sizes at which a sign stood in the way."""
        statement = self._statement.at_size(sizes.least) if sizes.least == sizes.most else self._statement
        indices = [term.index for term in building.subterms(*statement.terms) if isinstance(term, At)]
        if sizes.least == sizes.most and not all(0 <= index < sizes.least for index in indices):
            return "the claim names a position that is not there"
        goals: list[Goal] = []
        known = [*_scale(statement), *self._near]
        try:
            for condition, problem in statement.requirements:
                goal = self._goal(sizes, known, [], condition, turns)
                if goal is None:
                    return f"it is not ruled out that the claim {problem}"
                goals.append(goal)
                known.append(condition)
            goal = self._goal(sizes, known, [statement.assumption], statement.conclusion, turns)
        except SpentError:
            return OUT_OF_TIME
        except OverflowError as error:
            return str(error)
        except RecursionError:
            return "the proof would be nested too deeply"
        return "no proof was found" if goal is None else [*goals, goal]

    def _goal(
        self, sizes: SizeRange, known: Sequence[Expr], assumed: Sequence[Expr], shown: Expr, turns: set[int]
    ) -> Goal | None:
        """The search works on what is `assumed` and on the denial, and only draws on what is `known`."""
        passive, active = tuple(map(Assumed, known)), tuple(map(Assumed, assumed))
        denial = Assumed(building.negation(shown))
        tries = [(False, search.THOROUGH)]
        if sizes.least == sizes.most and sizes.least <= _LARGEST_WRITTEN_OUT:
            tries = [(False, search.QUICK), (True, search.THOROUGH[:2]), (False, search.THOROUGH[1:])]
        for written_out, efforts in tries:
            normal = Normaliser(sizes, self._budget, written_out=written_out)
            normal.turns = turns
            branch = Branch(normal, self._solver).with_facts(passive).with_facts([denial, *active], in_focus=True)
            proof = search.refute(branch, efforts)
            if proof is not None:
                return Goal(sizes, passive + active, denial, proof, written_out)
        return None


def _scale(statement: Statement) -> Iterator[Expr]:
    """That every entry is within the bound."""
    if statement.within is None:
        return
    i, j = building.fresh(), building.fresh()
    for matrix in statement.matrices:
        entry = Element(matrix, i, j) if statement.kind == "additive" else building.exp(Element(matrix, i, j))
        yield building.bind("every", [i, j], building.compare("<=", entry, building.const(statement.within)))


def script(goals: Iterable[Goal]) -> Script:
    """The questions that z3 answered."""
    leaves = ((goal.sizes, step) for goal in goals for step in steps(goal.proof) if isinstance(step, Leaf))
    questions = dict.fromkeys((sizes, leaf.question) for sizes, leaf in leaves if leaf.question)
    return Script(
        _NOTES, tuple(Obligation(f"For {sizes}: These facts cannot hold together.", x) for sizes, x in questions)
    )
