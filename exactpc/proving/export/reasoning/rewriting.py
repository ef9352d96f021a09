"""Rewrites a term as a polynomial in atoms, with a proof. The rules for each kind of atom are added by subclasses."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from exactpc.errors import ExportError
from exactpc.proving.export.reasoning import enclosures, syntax
from exactpc.proving.export.reasoning.knowledge import Knowledge, ShownSign, weakened
from exactpc.proving.export.reasoning.polynomials import (
    AtomPolynomial,
    AtomPowers,
    constant,
    in_partial_fractions,
    monomial,
    monomial_term,
    of_atom,
    polynomial,
)
from exactpc.proving.export.reasoning.solver import Inequality
from exactpc.proving.export.reasoning.steps import CoqStep, ProofTerm, by, exactly, from_facts, function, supposed
from exactpc.proving.export.reasoning.syntax import ZERO, CoqTerm, make, negated

# For a relation and whether it is denied: what it says, whether its sides change places, and why.
_READINGS = {
    ("<", False): ("<", False, "{0}"),
    ("<=", False): ("<=", False, "{0}"),
    ("=", False): ("=", False, "{0}"),
    ("<>", False): ("<>", False, "{0}"),
    (">=", False): ("<=", True, "(Rge_le _ _ {0})"),
    (">", False): ("<", True, "{0}"),
    ("<", True): ("<=", True, "(Rnot_lt_le _ _ {0})"),
    ("<=", True): ("<", True, "(Rnot_le_lt _ _ {0})"),
    ("=", True): ("<>", False, "{0}"),
    ("<>", True): ("=", False, "(not_denied {0})"),
    (">=", True): ("<", False, "(Rnot_ge_lt _ _ {0})"),
    (">", True): ("<=", False, "(Rnot_gt_le _ _ {0})"),
}
_GAPS = {"<": "lt_gap", "<=": "le_gap", "=": "eq_gap", "<>": "ne_gap"}


class Rewritten(NamedTuple):
    """The step says that a term equals the value. There is none if the value is written as that very term."""

    value: AtomPolynomial
    step: CoqStep | None


def is_arithmetic(term: CoqTerm) -> bool:
    divisor = term.parts[1] if term.head == "/" else ZERO
    return term.head in ("number", "+", "*", "^", "opp") or (divisor.head == "number" and divisor.value != 0)


def _has_sum_below(value: AtomPolynomial) -> bool:
    return any(atom.head == "+" for atom in value.divisors)


class Rewriter(Knowledge):
    @cached_property
    def _forms(self) -> dict[CoqTerm, tuple[Rewritten, bool]]:
        """Each result, and whether it was found without a miss."""
        return {}

    @cached_property
    def _held(self) -> dict[tuple[str, CoqTerm], CoqStep | None]:
        return {}

    def rule(self, term: CoqTerm) -> Rewritten:
        raise NotImplementedError

    def monomial_rule(self, factors: AtomPowers) -> Rewritten | None:
        raise NotImplementedError

    def is_inherited(self, term: CoqTerm) -> bool:
        """Tell whether the parent's result holds here too, if it had no miss."""
        raise NotImplementedError

    def form(self, term: CoqTerm) -> Rewritten:
        if term not in self._forms and self.parent and self.is_inherited(term):
            self.parent.form(term)
            if self.parent._forms[term][1]:
                self._forms[term] = self.parent._forms[term]
        if term not in self._forms:
            self.setting.check_time()
            before = self.misses
            found = self.rule(term)
            self._forms[term] = found, self.misses == before
            self._forms.setdefault(found.value.term, (Rewritten(found.value, None), self.misses == before))
        found, is_final = self._forms[term]
        self.misses += not is_final
        return found

    def atom(self, term: CoqTerm) -> Rewritten:
        return Rewritten(of_atom(term), None)

    def rewrite(self, term: CoqTerm, new: CoqTerm, script: str, *uses: CoqStep | CoqTerm) -> Rewritten:
        """The normal form of `new`, for a term that the script shows to equal it."""
        return self.continued(term, self.form(new), script, *uses)

    def continued(self, term: CoqTerm, rest: Rewritten, script: str, *uses: CoqStep | CoqTerm) -> Rewritten:
        if rest.value.term is term:
            return Rewritten(rest.value, None)
        statement = make("=", term, rest.value.term)
        if rest.step is None:
            return Rewritten(rest.value, by(statement, script, *uses))
        script = f"refine (eq_trans _ {{{len(uses)}}}); {script}"
        return Rewritten(rest.value, by(statement, script, *uses, rest.step))

    def identity(self, proof: ProofTerm, values: Sequence[AtomPolynomial]) -> str:
        """The tactic for an equation between terms that are made of these values."""
        facts = []
        for divisor in dict.fromkeys(atom for value in values for atom in value.divisors):
            fact = self.nonzero(divisor)
            if fact is None:
                raise ExportError(f"Coq export cannot show that the divisor {divisor.text[:200]} is not 0.")
            facts.append(fact)
        # `lra` is several times as quick as `ring` or `field`, but does not cancel.
        return f"first [clear; lra | {proof.given(facts)}fractions]" if facts else "clear; lra"

    def arithmetic(self, term: CoqTerm, known: Mapping[CoqTerm, Rewritten] | None = None) -> Rewritten:
        """Multiply out, with the normal forms of the parts, or with those that are `known`."""
        proof, values = ProofTerm(), list[AtomPolynomial]()

        def visit(part: CoqTerm) -> tuple[AtomPolynomial, str | None]:
            if part.head == "number":
                return constant(part.value), None
            if (known and part in known) or not is_arithmetic(part):
                value, step = known[part] if known and part in known else self.form(part)
                values.append(value)
                return value, proof(step) if step else None
            value, text = visit(part.parts[0])
            if part.head == "^":
                return value ** int(part.value), text and f"(pow_eq {text})"
            if part.head == "opp":
                return value.scaled(-1), text and f"(opp_eq {text})"
            if part.head == "/":
                return value.scaled(1 / part.parts[1].value), text and f"(div_eq {text})"
            operands = [value]
            for operand in part.parts[1:]:
                is_minus = operand.head == "minus"
                value, other = visit(operand.parts[0] if is_minus else operand)
                operands.append(value.scaled(-1) if is_minus else value)
                lemma = "minus_eq" if is_minus else "plus_eq" if part.head == "+" else "mult_eq"
                text = f"({lemma} {text or 'eq_refl'} {other or 'eq_refl'})" if text or other else None
            if part.head == "+":
                return polynomial(item for operand in operands for item in operand), text
            return math.prod(operands[1:], start=operands[0]), text

        value, text = visit(term)
        value = in_partial_fractions(value)
        if value.term is term and text is None:
            return self.reduced(value)
        tactic = self.identity(proof, [*values, value])
        script = tactic if text is None else f"refine (eq_trans {text} _); {tactic}"
        return self.continued(term, self.reduced(value), script, *proof.uses)

    def reduced(self, value: AtomPolynomial) -> Rewritten:
        """Apply the rules for products of atoms."""
        found = {factors: self.monomial_rule(factors) for factors, _ in value if factors}
        if not any(found.values()):
            return Rewritten(value, None)
        kept = {factors: rule or Rewritten(constant(1).scaled(1, factors), None) for factors, rule in found.items()}
        return self.arithmetic(value.term, {monomial_term(factors): rule for factors, rule in kept.items()})

    def equation(self, left: CoqTerm, right: CoqTerm) -> CoqStep | None:
        """A proof that two terms are equal, if their normal forms are."""
        first, second, proof = self.form(left), self.form(right), ProofTerm()
        text = f"eq_trans {proof(first.step)} (eq_sym {proof(second.step)})"
        return exactly(make("=", left, right), text, *proof.uses) if first.value == second.value else None

    def comparison(self, step: CoqStep) -> Inequality:
        """A comparison of reals, or its negation, in normal form."""
        fact = self._comparison(step)
        if not _has_sum_below(fact.value) or not enclosures.is_constant(fact.value.term):
            return fact
        cleared = self.cleared(fact)  # only then does it show whether a quotient of roots is 0
        return fact if cleared.value else cleared

    def _comparison(self, step: CoqStep) -> Inequality:
        is_denied = step.statement.head == "~"
        formula = step.statement.parts[0] if is_denied else step.statement
        relation, is_turned, reason = _READINGS[formula.head, is_denied]
        left, right = formula.parts[:: -1 if is_turned else 1]
        value, equation = self.form(right if left is ZERO else syntax.minus(right, left))
        statement, proof = make(relation, ZERO, value.term), ProofTerm()
        if statement is step.statement:
            return Inequality(relation, value, step)
        proof(step)
        if left is ZERO:
            text = f"eq_ind _ (fun x => 0 {relation} x) {reason} _ {proof(equation)}" if equation else reason
        else:
            text = f"proj1 ({_GAPS[relation]} {proof(equation)}) {reason}"
        return Inequality(relation, value, exactly(statement, text, *proof.uses))

    def times(self, fact: Inequality, factor: CoqTerm, sign: ShownSign | None) -> Inequality:
        """The comparison multiplied by a term of this sign. An equation needs none, and "<>" a strict one."""
        product = make("*", fact.value.term, factor)
        if fact.relation == "=":
            proof = "eq_trans (eq_sym (Rmult_0_l _)) (mult_eq {0} eq_refl)"
            return self._comparison(exactly(make("=", ZERO, product), proof, fact.step))
        assert sign is not None
        if fact.relation == "<>":
            proof = "not_eq_sym (Rmult_integral_contrapositive_currified _ _ (not_eq_sym {0}) (Rgt_not_eq _ _ {1}))"
            return self._comparison(exactly(make("<>", ZERO, product), proof, fact.step, sign.step))
        own = ShownSign(fact.relation == "<", fact.step)
        statement = make("<" if own.is_strict and sign.is_strict else "<=", ZERO, product)
        return self._comparison(
            exactly(statement, f"signed_mult {own.flag} {sign.flag} {{0}} {{1}}", own.step, sign.step)
        )

    def positive_part(self, factors: AtomPowers) -> AtomPowers:
        return tuple((atom, power) for atom, power in factors if (self.sign(atom) or [False])[0])

    def cleared(self, fact: Inequality) -> Inequality:
        """The comparison without its positive divisors and common factors."""
        common = self.positive_part(fact.value.primitive()[1]) if fact.value.value is None else ()
        factor = monomial_term(monomial((atom, -power) for atom, power in common))
        return self.times(fact, factor, self.sign(factor)) if common else fact

    def _readings(self, fact: Inequality) -> list[Inequality]:
        return [fact] if enclosures.is_constant(fact.value.term) else [fact, self.cleared(fact)]

    def holds(self, relation: str, term: CoqTerm) -> CoqStep | None:
        """A proof of "0 < term", or of the same with "<=", "=" or "<>", if one is at hand."""
        if (relation, term) not in self._held:
            self._held[relation, term] = None  # the search may come back to the same question
            inherited = self.parent.holds(relation, term) if self.parent and self.is_inherited(term) else None
            self._held[relation, term] = inherited or self._proved(relation, term)
        self.misses += self._held[relation, term] is None
        return self._held[relation, term]

    def _proved(self, relation: str, term: CoqTerm) -> CoqStep | None:
        statement = make(relation, ZERO, term)
        sign = self.sign(term) if relation != "=" else None
        if sign and relation == "<=":
            return weakened(sign)
        if sign and sign.is_strict:
            return sign.step if relation == "<" else exactly(statement, "Rlt_not_eq _ _ {0}", sign.step)
        value, equation = self.form(term)
        if enclosures.is_constant(value.term) and not _has_sum_below(value):
            bounds = enclosures.signed_enclosure(value.term)
            is_true = Inequality(relation, value, supposed(statement)).allows(bounds.low)
            return from_facts(statement, "lra", [*filter(None, [equation]), *bounds.steps]) if is_true else None
        denial = supposed(negated(statement))
        denied = self.comparison(denial)
        refuted = self.contradiction([*self._readings(denied), *self.comparisons])
        return exactly(statement, "not_denied {0}", function(refuted, denial)) if isinstance(refuted, CoqStep) else None

    def nonzero(self, term: CoqTerm) -> CoqStep | None:
        found = self.holds("<>", term)
        return found and exactly(make("<>", term, ZERO), "not_eq_sym {0}", found)
