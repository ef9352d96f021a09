"""What is known at one place in a proof, and the comparisons of positions and the signs that follow from it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Self

from exactpc.errors import ExportError
from exactpc.proving.export.reasoning import enclosures, syntax
from exactpc.proving.export.reasoning.polynomials import (
    AtomPolynomial,
    AtomPowers,
    monomial_term,
    of_monomial,
    written_out,
)
from exactpc.proving.export.reasoning.solver import Inequality, LinearSolver, Valuation, clashing_positions
from exactpc.proving.export.reasoning.steps import (
    CoqStep,
    ProofTerm,
    below,
    by,
    exactly,
    from_facts,
    function,
    supposed,
)
from exactpc.proving.export.reasoning.syntax import FALSE, REAL_SIZE, SIZE, ZERO, CoqTerm, at, make, negated, number

_NOT_NEGATIVE = {"Rabs": "Rabs_pos _", "sqrt": "sqrt_pos _", "power": "power_nonneg _ _"}
_FINE_BITS = 40
_LARGEST_BOUND_ON_N = 1000


@dataclass
class Setting:
    """What holds throughout one part of a proof.

    `sizes` bound n, which is at least `least`, and `size` is its value if it has one. `premises` has, for a matrix,
    that it is additive or multiplicative, and for the variables of an eigenpair that they are one. `values` has
    equations for the variables of an example, about which `decide` proves a formula or its negation.
    """

    sizes: tuple[CoqStep, ...]
    deadline: float
    least: int
    size: int | None = None
    is_unrolled: bool = False
    premises: dict[CoqTerm, CoqStep] = field(default_factory=dict)
    values: dict[CoqTerm, CoqStep] = field(default_factory=dict)
    decide: Callable[[CoqTerm], CoqStep] | None = None

    @cached_property
    def solver(self) -> LinearSolver:
        return LinearSolver()

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise ExportError("Writing the proof for Coq ran out of time.")


class ShownSign(NamedTuple):
    """A step that says "0 < term" or "0 <= term"."""

    is_strict: bool
    step: CoqStep

    @property
    def flag(self) -> str:
        return str(self.is_strict).lower()

    @property
    def relation(self) -> str:
        return "<" if self.is_strict else "<="


def _shown(is_strict: bool, term: CoqTerm, proof: str, *uses: CoqStep | CoqTerm) -> ShownSign:
    return ShownSign(is_strict, exactly(make("<" if is_strict else "<=", ZERO, term), proof, *uses))


class Knowledge:
    """`places` compare positions, `comparisons` reals, and `truths` has any other formula that is known.

    `misses` counts the questions that were left open. Whatever was found without one stays as it is when more is known.
    """

    def __init__(
        self,
        setting: Setting,
        parent: Self | None = None,
        places: Sequence[CoqStep] = (),
        comparisons: Sequence[Inequality] = (),
        truths: Mapping[CoqTerm, CoqStep] | None = None,
    ) -> None:
        self.setting, self.parent, self.truths, self.misses = setting, parent, dict(truths or {}), 0
        self.places = (*places, *(step for fact in comparisons for step in _bounds_on_size(fact)))
        self.comparisons = tuple(comparisons)
        self._about_positions: dict[CoqTerm, CoqStep | None] = {}
        self._signs: dict[CoqTerm, ShownSign | None] = {}
        self.shown_before_expanding: dict[CoqTerm, ShownSign] = dict(parent.shown_before_expanding) if parent else {}

    def about_positions(self, formula: CoqTerm) -> CoqStep | None:
        """A proof of a comparison of positions and n, or of its negation, if it follows."""
        if formula not in self._about_positions:
            found = self.parent.about_positions(formula) if self.parent else None
            self._about_positions[formula] = found or self._by_lia(formula)
        self.misses += self._about_positions[formula] is None and not any(leaf.is_local for leaf in formula.free)
        return self._about_positions[formula]

    def _by_lia(self, formula: CoqTerm) -> CoqStep | None:
        known = [*self.setting.sizes, *self.places]
        leaves = formula.free.union(*(fact.statement.free for fact in known))
        ranges = [below(leaf, SIZE) for leaf in sorted(leaves, key=lambda x: x.name) if leaf.head == "position"]
        is_denial = formula.head == "~"
        denial = [] if formula is FALSE else [supposed(formula.parts[0] if is_denial else negated(formula))]
        core = clashing_positions([*reversed(known), *ranges, *denial], self.setting.least)
        if core is None:
            return None
        # `lia` needs the size to know that n - 1 is not cut off at 0.
        core += self.setting.sizes if any(leaf.head == "at" and leaf.value < 0 for leaf in leaves) else []
        return from_facts(formula, "lia", [fact for fact in core if fact not in denial or fact in (*known, *ranges)])

    def in_range(self, position: CoqTerm) -> CoqStep | None:
        if position.head == "position":
            return below(position, SIZE)
        return self.about_positions(make("<", position, SIZE))

    def under(self, step: CoqStep, position: CoqTerm, limit: CoqTerm, *hypotheses: CoqStep) -> CoqStep:
        """The step as a function of a position below the limit, and then of the hypotheses."""
        in_range, own = below(position, SIZE), below(position, limit)
        if own is not in_range and step.rests_on(in_range):
            reason = self.about_positions(make("<=", limit, SIZE))
            if reason is None:
                raise ExportError(f"Coq export cannot show that position {limit.text} exists.")
            proof = "{0} (Nat.lt_le_trans _ _ _ {1} {2})"
            step = exactly(step.statement, proof, function(step, in_range), own, reason)
        return function(step, position, own, *hypotheses)

    @cached_property
    def size_facts(self) -> list[Inequality]:
        """The least and the largest n, as comparisons of reals."""
        leaves = [leaf for fact in (*self.setting.sizes, *self.places) for leaf in fact.statement.free]
        named = [abs(int(leaf.value)) for leaf in leaves if leaf.head == "at"]
        most = len(set(leaves)) + max(named) + 1
        found = []
        for lemma, sign, order in (("size_at_least", 1, range(most, 0, -1)), ("size_at_most", -1, range(most))):
            bounds = ((k, self.about_positions(make("<=", *(at(k), SIZE)[::sign]))) for k in order)
            k, step = next(((k, step) for k, step in bounds if step), (0, None))
            if step:
                value = written_out(syntax.minus(REAL_SIZE, number(k))).scaled(sign)
                script = f"assert ({' <= '.join((str(k), 'INR n')[::sign])}) by (apply {lemma}; lia); lra"
                found.append(Inequality("<=", value, from_facts(make("<=", ZERO, value.term), script, [step])))
        return found

    def side_facts(self, values: Sequence[AtomPolynomial]) -> list[Inequality]:
        """The signs of the monomials, and bounds on those that are constant."""
        found: list[Inequality] = []
        for factors in dict.fromkeys(factors for value in values for factors, _ in value if factors):
            term = monomial_term(factors)
            sign = None if enclosures.is_constant(term) else self.sign(term)
            found += [Inequality(sign.relation, of_monomial(factors), sign.step)] if sign else _enclosed(factors)
        return found

    def contradiction(self, facts: Sequence[Inequality], *, with_signs: bool = True) -> CoqStep | Valuation:
        """A proof of False by `lra`, or else a point where the facts hold."""
        open_facts = []
        for fact in facts:
            if not enclosures.is_constant(fact.value.term):
                open_facts.append(fact)
                continue
            bounds = enclosures.signed_enclosure(fact.value.term)
            if not fact.allows(bounds.low):
                return from_facts(FALSE, "lra", [fact.step, *bounds.steps])
        if not open_facts:
            return lambda value: Fraction(0)
        if with_signs:
            open_facts += self.side_facts([fact.value for fact in open_facts])
        if any(REAL_SIZE in fact.value.atoms for fact in open_facts):
            open_facts += self.size_facts
        found = self.setting.solver.solve(list({fact.step.statement: fact for fact in open_facts}.values()))
        return from_facts(FALSE, "lra", found) if isinstance(found, list) else found

    def sign(self, term: CoqTerm) -> ShownSign | None:
        """What shows in the term's shape, given what is known of its atoms and of the sums in it."""
        if term not in self._signs:
            found = self.parent.sign(term) if self.parent else None
            for attempt in (self._by_shape, self._by_comparisons):
                if found is None or not found.is_strict:
                    other = attempt(term)
                    found = other if other and (found is None or other.is_strict) else found
            self._signs[term] = found
        found = self._signs[term] or self.shown_before_expanding.get(term)
        self.misses += found is None or not found.is_strict
        return found

    def _by_comparisons(self, term: CoqTerm) -> ShownSign | None:
        if term.head in ("*", "^", "inv", "number") or self.setting.values:
            return None
        value = written_out(term)
        if enclosures.is_constant(term) and term.head != "+":
            bounds = enclosures.signed_enclosure(term)
            return ShownSign(True, from_facts(make("<", ZERO, term), "lra", bounds.steps)) if bounds.low > 0 else None
        known = {atom for fact in self.comparisons for atom in fact.value.atoms} | {REAL_SIZE}
        if not known.issuperset(value.atoms):
            return None
        for relation, opposite in (("<", "<="), ("<=", "<")):
            shown = make(relation, ZERO, term)
            denial = Inequality(opposite, value.scaled(-1), supposed(negated(shown)))
            core = self.setting.solver.solve([denial, *self.comparisons, *self.size_facts])
            if isinstance(core, list):
                return ShownSign(relation == "<", from_facts(shown, "lra", [x for x in core if x is not denial.step]))
        return None

    def _by_shape(self, term: CoqTerm) -> ShownSign | None:
        head, parts = term.head, term.parts
        if head == "number":
            shown = make("<" if term.value > 0 else "<=", ZERO, term)
            return ShownSign(term.value > 0, by(shown, "lra")) if term.value >= 0 else None
        if head == "exp":
            return _shown(True, term, "exp_pos _")
        if head in _NOT_NEGATIVE:
            return _shown(False, term, _NOT_NEGATIVE[head])
        if head == "call":
            inner = self.sign(syntax.meaning(term))
            return inner and _shown(inner.is_strict, term, "{0}", inner.step)
        if head in ("inv", "inverse"):
            inner = self.sign(parts[0])
            return _shown(True, term, "Rinv_0_lt_compat _ {0}", inner.step) if inner and inner.is_strict else None
        if head == "^":
            inner = self.sign(parts[0])
            if inner:
                return _shown(inner.is_strict, term, f"signed_pow {inner.flag} {{0}}", inner.step)
            return None if term.value % 2 else _shown(False, term, f"signed_even {term.value // 2} _")
        if head in ("largest", "least", "Rmax", "Rmin"):
            inner = self._sign_of_items(parts[0] if len(parts) == 1 else make("list", *parts))
            lemma = "largest_signed" if head in ("largest", "Rmax") else "least_signed"
            return inner and _shown(inner.is_strict, term, f"{lemma} {inner.flag} {{0}}", inner.step)
        if head == "total":
            return self._sign_of_total(term)
        if head in ("+", "*", "/", "if_else"):
            operands = (parts[0], make("inv", parts[1])) if head == "/" else parts[head == "if_else" :]
            return self._sign_of_operands(term, operands)
        return self._sign_by_premise(term)

    def _sign_of_operands(self, term: CoqTerm, operands: Sequence[CoqTerm]) -> ShownSign | None:
        lemma = {"+": "signed_plus", "if_else": "signed_if"}.get(term.head, "signed_mult")
        signs: list[ShownSign] = []
        for operand in operands:
            sign = None if operand.head == "minus" else self.sign(operand)
            if sign is None:
                return None
            signs.append(sign)
        is_strict, proof = signs[0].is_strict, "{0}"
        for k, sign in enumerate(signs[1:], 1):
            proof = f"({lemma} {str(is_strict).lower()} {sign.flag} {proof} {{{k}}})"
            is_strict = (is_strict or sign.is_strict) if term.head == "+" else (is_strict and sign.is_strict)
        return _shown(is_strict, term, proof, *(sign.step for sign in signs))

    def _sign_of_total(self, term: CoqTerm) -> ShownSign | None:
        position, limit = syntax.local_beside(term), term.parts[0]
        inner = self.sign(syntax.opened(term, position))
        if inner is None:
            return None
        has_room = self.about_positions(make("<", at(0), limit)) if inner.is_strict else None
        if has_room:
            return _shown(True, term, "total_pos _ _ {0} {1}", has_room, self.under(inner.step, position, limit))
        return _shown(False, term, "total_nonneg _ _ {0}", self.under(weakened(inner), position, limit))

    def _sign_of_items(self, values: CoqTerm) -> ShownSign | None:
        """Here the step says `all_signed`."""
        proof = ProofTerm()
        if values.head == "list":
            signs = [sign for sign in map(self.sign, values.parts) if sign]
            if not signs or len(signs) < len(values.parts):
                return None
            is_strict = all(sign.is_strict for sign in signs)
            flag, items = str(is_strict).lower(), "(Forall_nil _)"
            for sign in reversed(signs):
                items = (
                    f"(@Forall_cons R (signed {flag}) _ _ {proof(sign.step if is_strict else weakened(sign))} {items})"
                )
            text = f"all_signed_list {flag} {items}"
        else:
            position, limit = syntax.local_beside(values), values.parts[0]
            inner = self._sign_of_items(syntax.opened(values, position))
            if inner is None:
                return None
            has_room = self.about_positions(make("<", at(0), limit)) if inner.is_strict else None
            is_strict, flag = bool(has_room), str(bool(has_room)).lower()
            reason = (
                f"(fun _ => conj eq_refl {proof(has_room)})"
                if has_room
                else "(fun E => False_ind _ (Bool.diff_false_true E))"
            )
            text = f"all_signed_each {inner.flag} {flag} {reason} {proof(self.under(inner.step, position, limit))}"
        return ShownSign(is_strict, exactly(make("all_signed", make(flag), values), text, *proof.uses))

    def _sign_by_premise(self, term: CoqTerm) -> ShownSign | None:
        """Eigenpairs and ratios are positive."""
        owner, *positions = term.parts if term.head == "apply" else (term,)
        premise = self.setting.premises.get(owner)
        if premise is None or premise.statement.head == "additive":
            return None
        ranges = [step for step in map(self.in_range, positions or [at(0)]) if step]
        if len(ranges) < max(1, len(positions)):
            return None
        proofs = ("eigenvalue_positive {0} {1}", "proj1 {0} _ {1}", "proj1 ({0} _ _ {1} {2})")
        return _shown(True, term, proofs[len(positions)], premise, *ranges)


def weakened(sign: ShownSign) -> CoqStep:
    """That the term is not negative."""
    shown = make("<=", *sign.step.statement.parts)
    return exactly(shown, "Rlt_le _ _ {0}", sign.step) if sign.is_strict else sign.step


def _enclosed(factors: AtomPowers) -> list[Inequality]:
    term = monomial_term(factors)
    if not enclosures.is_constant(term):
        return []
    bounds = enclosures.signed_enclosure(term, _FINE_BITS)
    gaps = (
        of_monomial(factors) + written_out(number(-bounds.low)),
        of_monomial(factors).scaled(-1) + written_out(number(bounds.high)),
    )
    return [Inequality("<=", gap, from_facts(make("<=", ZERO, gap.term), "lra", bounds.steps)) for gap in gaps]


def _bounds_on_size(fact: Inequality) -> list[CoqStep]:
    """What a linear comparison of n with a number says of it as a whole number."""
    terms = dict(fact.value)
    slope = terms.pop(((REAL_SIZE, 1),), None)
    if slope is None or any(terms) or fact.relation == "<>":
        return []
    root = -sum(terms.values()) / slope
    if not 0 < root < _LARGEST_BOUND_ON_N:
        return []
    below_root, above_root = math.ceil(root) - 1, math.floor(root) + 1
    low, high = (math.floor(root), math.ceil(root)) if fact.relation == "<" else (below_root, above_root)
    found = []
    if slope > 0 or fact.relation == "=":
        script = f"assert ({low} < Z.of_nat n)%Z by (apply size_above; lra); lia"
        found.append(from_facts(make("<", at(low), SIZE), script, [fact.step]))
    if slope < 0 or fact.relation == "=":
        script = f"assert (Z.of_nat n < {high})%Z by (apply size_below; lra); lia"
        found.append(from_facts(make("<", SIZE, at(high)), script, [fact.step]))
    return found
