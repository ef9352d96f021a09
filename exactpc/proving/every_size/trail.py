"""A proof as plain data.

A `Proof` shows that the facts in its scope contradict. Its `CaseSplit` and `Witness` steps make a tree that ends
in leaves. A `Fact` is a formula with the reason for it. Each kind of fact works out its own formula, so the search can
choose steps badly, but cannot state one wrongly. Facts and steps are compared by identity, and may be shared.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from exactpc.proving.every_size.coefficients import SizeRange as SizeRange
from exactpc.proving.every_size.laws import LAWS
from exactpc.proving.statements import building
from exactpc.proving.statements.building import bind, compare, conjunction, disjunction, negation
from exactpc.proving.statements.terms import ZERO, Binder, Expr, Op, Position


@lru_cache(4096)
def pushed(formula: Expr) -> Expr:
    """The formula with only "and" and "or" above its comparisons, its quantifiers and their negations."""
    match formula:
        case Op("and" | "or" as name, parts):
            return building.apply(name, *map(pushed, parts))
        case Op("iff", (left, right)):
            return pushed(Op("if", (left, right, negation(right))))
        case Op("if", (condition, then, otherwise)):
            return pushed(disjunction(conjunction(condition, then), conjunction(negation(condition), otherwise)))
        case Op("not", (Op("and" | "or" as name, parts),)):
            return pushed((disjunction if name == "and" else conjunction)(*map(negation, parts)))
        case Op("not", (Op("iff", (left, right)),)):
            return pushed(Op("iff", (left, negation(right))))
        case Op("not", (Op("if", (condition, then, otherwise)),)):
            return pushed(Op("if", (condition, negation(then), negation(otherwise))))
    return formula


def disjuncts(formula: Expr) -> tuple[Expr, ...]:
    """The cases of a formula. Those of x != y for reals are x < y and x > y."""
    match pushed(formula):
        case Op("or", parts):
            return parts
        case Op("!=", (left, right)) if left.sort == "real":
            return compare("<", left, right), compare(">", left, right)
    return (pushed(formula),)


class Quantified(NamedTuple):
    """An "every" or a "some", or the negation of one."""

    binder: Binder
    holds: bool

    @property
    def is_universal(self) -> bool:
        return (self.binder.aggregate == "every") == self.holds

    def at(self, positions: Sequence[Expr]) -> Expr:
        """What it says of these positions, with their order if the range is increasing."""
        body = building.instance(self.binder, positions)
        body = body if self.holds else negation(body)
        order = conjunction(*(compare("<", i, j) for i, j in pairwise(positions) if self.binder.increasing))
        return building.implies(order, body) if self.is_universal else conjunction(order, body)


def quantified(formula: Expr) -> Quantified | None:
    match formula:
        case Binder():
            return Quantified(formula, True)
        case Op("not", (Binder() as binder,)):
            return Quantified(binder, False)
    return None


@dataclass(frozen=True, eq=False)
class Assumed:
    """A premise of the `Goal`, or what a `CaseSplit`, a `Witness` or a `Subproof` further out supposes."""

    formula: Expr


@dataclass(frozen=True, eq=False)
class Law:
    """An instance of one of `laws.LAWS`."""

    name: str
    arguments: tuple[Expr, ...]

    @cached_property
    def formula(self) -> Expr:
        return LAWS[self.name](*self.arguments)


@dataclass(frozen=True, eq=False)
class Part:
    """One conjunct of a fact, once its negations are `pushed` in."""

    fact: Fact
    index: int

    @cached_property
    def formula(self) -> Expr:
        whole = pushed(self.fact.formula)
        return whole.operands[self.index] if isinstance(whole, Op) and whole.operator == "and" else whole


@dataclass(frozen=True, eq=False)
class Instance:
    """An "every", or a negated "some", at some positions."""

    fact: Fact
    positions: tuple[Expr, ...]

    @cached_property
    def formula(self) -> Expr:
        rule = quantified(self.fact.formula)
        assert rule is not None
        assert rule.is_universal
        return rule.at(self.positions)


@dataclass(frozen=True, eq=False)
class Subproof:
    """For all values of some fresh positions, the negation of `denial`, which `proof` refutes."""

    positions: tuple[Position, ...]
    denial: Assumed
    proof: Proof

    @cached_property
    def formula(self) -> Expr:
        body = negation(self.denial.formula)
        return bind("every", self.positions, body) if self.positions else body


@dataclass(frozen=True, eq=False)
class Added:
    """From "f >= 0", "f > 0" or "f == 0" wherever some guards hold, the same of the total of f over those places.

    The total is positive only if there is such a place. With `termwise`, it says that no f passes the total.
    """

    fact: Subproof
    termwise: bool = False

    @cached_property
    def formula(self) -> Expr:
        *guards, denied = building.conjuncts(self.fact.denial.formula)
        shown, positions = negation(denied), self.fact.positions
        assert isinstance(shown, Op)
        assert shown.operator in (">=", ">", "==")
        assert shown.operands[1] is ZERO
        term = building.choice(conjunction(*guards), shown.operands[0], ZERO)
        total = bind("total", positions, term)
        if self.termwise:
            return bind("every", positions, compare("<=", term, total))
        if shown.operator != ">" or not guards:
            return Op(shown.operator, (total, ZERO))
        is_empty = compare("<=", bind("count", positions, conjunction(*guards)), ZERO)
        return conjunction(compare(">=", total, ZERO), disjunction(is_empty, compare(">", total, ZERO)))


@dataclass(frozen=True, eq=False)
class Leaf:
    """The facts contradict each other once their terms are in normal form.

    With `is_linear`, each monomial is an unknown of its own, of the sign that its atoms give it, and only the
    coefficients depend on n; otherwise it takes nonlinear real arithmetic. Positions are whole numbers from 0 to n - 1,
    and a quantified part is an unknown truth. The normal form may rely on the `given` facts: positions that are equal
    or differ, signs that settle an "if", an abs or a divisor, and the like. `question` is what z3 was asked.
    """

    facts: tuple[Fact, ...]
    given: tuple[Fact, ...]
    is_linear: bool = True
    question: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class CaseSplit:
    """One branch for each of the `disjuncts` of a fact."""

    fact: Fact
    branches: tuple[tuple[Assumed, Proof], ...]


@dataclass(frozen=True, eq=False)
class Witness:
    """Fresh positions at which a "some", or a negated "every", is `found` to hold."""

    fact: Fact
    positions: tuple[Position, ...]
    found: Assumed
    proof: Proof


Fact: TypeAlias = Assumed | Law | Part | Instance | Subproof | Added
Proof: TypeAlias = Leaf | CaseSplit | Witness


@dataclass(frozen=True, eq=False)
class Goal:
    """One requirement of the unfolded statement, or its conclusion, proved for a range of sizes.

    The premises are "every entry <= within" for each matrix, the earlier requirements, and for the conclusion also the
    assumption. `denial` is the negation of what is to be shown. With `written_out`, n is one small number, and the
    normal form writes each total as its terms.
    """

    sizes: SizeRange
    premises: tuple[Assumed, ...]
    denial: Assumed
    proof: Proof
    written_out: bool = False


def inside(step: Fact | Proof) -> tuple[Fact | Proof, ...]:
    """The facts and steps that one rests on directly."""
    match step:
        case Part() | Instance() | Added():
            return (step.fact,)
        case Subproof():
            return (step.proof,)
        case Leaf():
            return *step.given, *step.facts
        case CaseSplit():
            return step.fact, *(proof for _, proof in step.branches)
        case Witness():
            return step.fact, step.proof
    return ()


def steps(*roots: Fact | Proof) -> Iterator[Fact | Proof]:
    """All that the roots rest on, and the roots, each once and after its own grounds."""
    seen: set[Fact | Proof] = set()

    def visit(step: Fact | Proof) -> Iterator[Fact | Proof]:
        if step not in seen:
            seen.add(step)
            for part in inside(step):
                yield from visit(part)
            yield step

    for root in roots:
        yield from visit(root)


def case_count(proof: Proof) -> int:
    """The number of leaves, without those of lemmas."""
    if isinstance(proof, CaseSplit):
        return sum(case_count(branch) for _, branch in proof.branches)
    return case_count(proof.proof) if isinstance(proof, Witness) else 1
