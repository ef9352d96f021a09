"""Normal forms of quotients, exp, ln, roots, absolute values and conditions.

exp of a sum is a product of atoms: exp m for a monomial m, to a whole power, and exp (c m) for a fraction c between 0
and 1. ln of a product of positive atoms is a sum. A comparison of positions is an atom that is 0 or 1, and is moved
out of every function.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

import sympy

from exactpc.errors import ExportError
from exactpc.proving.export.reasoning import syntax
from exactpc.proving.export.reasoning.knowledge import ShownSign
from exactpc.proving.export.reasoning.polynomials import (
    AtomPolynomial,
    AtomPowers,
    constant,
    in_partial_fractions,
    monomial_term,
    of_atom,
    polynomial,
    written_out,
)
from exactpc.proving.export.reasoning.rewriting import Rewriter, Rewritten
from exactpc.proving.export.reasoning.steps import CoqStep, ProofTerm, by, exactly, from_facts
from exactpc.proving.export.reasoning.syntax import (
    ONE,
    ZERO,
    CoqTerm,
    indicator,
    joined,
    make,
    minus,
    negated,
    number,
    raised,
)

_HIGHEST_POWER = 1000
_LARGEST_TRIAL_DIVISOR = 10**5
_HOLE = make("real", name="hole")


def split_on(scope: Rewriter, term: CoqTerm, switch: CoqTerm) -> Rewritten:
    """The term's two values, each times the indicator of its case."""
    on, off, shape = (syntax.replaced(term, {switch: value}) for value in (ONE, ZERO, _HOLE))
    script = f"exact (indicator_cases (fun hole => {shape.text}) _)"
    if syntax.is_indicator(switch) and switch.parts[0].head == "=" and switch.parts[0].parts[1].head == "position":
        first, second = switch.parts[0].parts
        on = syntax.replaced(on, {second: first})
        script = f"exact (indicator_cases_at (fun hole {second.name} => {shape.text}) _ _)"
    return scope.rewrite(term, make("+", make("*", switch, on), make("*", minus(ONE, switch), off)), script)


def of_normal_argument(rule: Callable[[Rewriter, CoqTerm, AtomPolynomial], Rewritten]) -> Callable[..., Rewritten]:
    """A rule for a function of one real, which may take it that the argument is in normal form."""

    def apply(scope: Rewriter, term: CoqTerm) -> Rewritten:
        value, step = scope.form(term.parts[0])
        sign = scope.sign(term.parts[0]) if step and term.head in ("sqrt", "ln", "inverse") else None
        if step and sign:  # a sum of squares no longer shows its sign once it is multiplied out
            statement = make(sign.relation, ZERO, value.term)
            moved = exactly(statement, f"eq_ind _ (fun x => 0 {sign.relation} x) {{0}} _ {{1}}", sign.step, step)
            scope.shown_before_expanding.setdefault(value.term, ShownSign(sign.is_strict, moved))
        if step:
            return scope.rewrite(term, term.with_parts(value.term), f"exact (f_equal {term.head} {{0}})", step)
        switch = next(filter(syntax.is_indicator, value.atoms), None)
        return split_on(scope, term, switch) if switch else rule(scope, term, value)

    return apply


def _factors(value: AtomPolynomial) -> list[tuple[AtomPolynomial, int]]:
    """The irreducible factors of a primitive polynomial in one atom. Any other is left whole."""
    if len(value.atoms) != 1 or value.items[0][0][0][1] == 1:
        return [(value, 1)]
    [atom] = value.atoms
    powers = {(sum(power for _, power in factors),): int(a) for factors, a in value}
    found = sympy.Poly.from_dict(powers, sympy.Dummy()).factor_list()[1]
    return [(polynomial((((atom, k),) * bool(k), Fraction(int(a))) for (k,), a in f.terms()), m) for f, m in found]


@of_normal_argument
def _inverse(scope: Rewriter, term: CoqTerm, value: AtomPolynomial) -> Rewritten:
    if not value:
        return scope.atom(term)
    size, common, rest = value.primitive()
    divisors = [*common, *((factor.term, power) for factor, power in _factors(rest) if rest.value is None)]
    if not all(scope.nonzero(atom) for atom, _ in divisors):
        return scope.atom(term)
    parts = (written_out(atom) ** -power if power < 0 else of_atom(atom, -power) for atom, power in divisors)
    result, proof = in_partial_fractions(math.prod(parts, start=constant(1 / size))), ProofTerm()
    script = "apply inverse_of; " + scope.identity(proof, [value, result])
    return scope.continued(term, scope.reduced(result), script, *proof.uses)


def inverse(scope: Rewriter, term: CoqTerm) -> Rewritten:
    """A product divides factor by factor, since each may be known not to be 0."""
    inner = term.parts[0]
    if inner.head == "*":
        new = make("*", make("inverse", joined("*", inner.parts[:-1])), make("inverse", inner.parts[-1]))
        return scope.rewrite(term, new, "exact (Rinv_mult _ _)")
    if inner.head == "^":
        return scope.rewrite(term, inner.with_parts(make("inverse", inner.parts[0])), "exact (eq_sym (pow_inv _ _))")
    return _inverse(scope, term)


def _as_exp(scope: Rewriter, term: CoqTerm, proof: ProofTerm) -> tuple[CoqTerm, str]:
    """For a product of powers of positive atoms, its logarithm and the proof that it is exp of that."""
    if term.head == "exp":
        return term.parts[0], "eq_refl"
    if term.head not in ("*", "^", "inv"):
        return make("ln", term), f"(eq_sym (exp_ln _ {proof(scope.holds('<', term))}))"
    exponent, text = _as_exp(scope, term.parts[0], proof)
    if term.head == "^":
        return make("*", number(term.value), exponent), f"(exp_of_pow {term.value} {text})"
    if term.head == "inv":
        return make("opp", exponent), f"(exp_of_inv {text})"
    exponents = [exponent]
    for part in term.parts[1:]:
        exponent, other = _as_exp(scope, part, proof)
        exponents.append(exponent)
        text = f"(exp_of_mult {text} {other})"
    return make("+", *exponents), text


def _gathered(scope: Rewriter, product: CoqTerm) -> CoqStep:
    proof = ProofTerm()
    exponent, text = _as_exp(scope, product, proof)
    return exactly(make("=", product, make("exp", exponent)), text, *proof.uses)


@of_normal_argument
def exp(scope: Rewriter, term: CoqTerm, value: AtomPolynomial) -> Rewritten:
    if not value:
        return scope.rewrite(term, ONE, "exact exp_0")
    if len(value) == 1 and 0 < value.items[0][1] <= 1:
        is_positive = scope.holds("<", value.term.parts[0]) if value.term.head == "ln" else None
        if is_positive:
            return scope.rewrite(term, value.term.parts[0], "exact (exp_ln _ {0})", is_positive)
        return scope.atom(term)
    factors = []
    for inner, a in value:
        whole = math.floor(a)
        if abs(whole) > _HIGHEST_POWER:
            raise ExportError(f"Coq export takes whole powers up to {_HIGHEST_POWER}, and the proof has {whole}.")
        factors += [raised(make("exp", monomial_term(inner)), whole)] if whole else []
        factors += [make("exp", constant(a - whole).scaled(1, inner).term)] if a != whole else []
    proof, product = ProofTerm(), joined("*", factors)
    script = f"refine (eq_trans (f_equal exp _) (eq_sym {proof(_gathered(scope, product))})); "
    return scope.rewrite(term, product, script + scope.identity(proof, [value]), *proof.uses)


def _root_of(atom: CoqTerm) -> CoqTerm | None:
    """m, if the atom is exp (c m) for a fraction c."""
    inner = atom.parts[0] if atom.head == "exp" else atom
    if atom.head == "exp" and inner.head == "number" and inner is not ONE:
        return ONE
    return inner.parts[1] if atom.head == "exp" and inner.head == "*" and inner.parts[0].head == "number" else None


def merged_roots(scope: Rewriter, factors: AtomPowers) -> Rewritten | None:
    """Bring the fractional powers of one exp together."""
    roots = [_root_of(atom) for atom, _ in factors]
    for root, (_, power) in zip(roots, factors, strict=True):
        if root and (power != 1 or roots.count(root) > 1):
            alike = monomial_term(tuple(pair for pair, own in zip(factors, roots, strict=True) if own is root))
            rest = monomial_term(tuple(pair for pair, own in zip(factors, roots, strict=True) if own is not root))
            step = _gathered(scope, alike)
            new = make("*", step.statement.parts[1], rest)
            return scope.rewrite(
                monomial_term(factors), new, "refine (eq_trans _ (mult_eq {0} eq_refl)); clear; lra", step
            )
    return None


def without_squares(scope: Rewriter, factors: AtomPowers) -> Rewritten | None:
    """The square of an absolute value or of a square root."""
    for atom, power in factors:
        if power < 2 or atom.head not in ("Rabs", "sqrt"):
            continue
        inner = atom.parts[0]
        rest = monomial_term(tuple((x, k - 2 * (x is atom)) for x, k in factors if x is not atom or k > 2))
        script = "refine (eq_trans _ (mult_eq ({}) eq_refl)); clear; lra"
        if atom.head == "Rabs":
            return scope.rewrite(monomial_term(factors), make("*", raised(inner, 2), rest), script.format("pow2_abs _"))
        sign = scope.holds("<=", inner)
        if sign:
            return scope.rewrite(monomial_term(factors), make("*", inner, rest), script.format("pow2_sqrt _ {0}"), sign)
    return None


@of_normal_argument
def ln(scope: Rewriter, term: CoqTerm, value: AtomPolynomial) -> Rewritten:
    if value.value == 1:
        return scope.rewrite(term, ZERO, "exact ln_1")
    if not value:
        return scope.atom(term)
    size, common, rest = value.primitive()
    size, rest = (size, rest) if size > 0 else (-size, rest.scaled(-1))
    bases = [*common, *([] if rest.value == 1 else [(rest.term, 1)])]
    if not all(scope.holds("<", base) for base, _ in bases) or rest.term.head == "*":
        return scope.atom(term)
    primes = sympy.factorrat(sympy.Rational(size), limit=_LARGEST_TRIAL_DIVISOR)
    product = monomial_term((*((number(int(prime)), int(power)) for prime, power in sorted(primes.items())), *bases))
    if product is value.term and product.head not in ("*", "^", "inv", "exp"):
        return scope.atom(term)
    proof, step = ProofTerm(), _gathered(scope, product)
    script = f"refine (ln_of _ {proof(step)}); "
    return scope.rewrite(term, step.statement.parts[1].parts[0], script + scope.identity(proof, [value]), *proof.uses)


@of_normal_argument
def absolute(scope: Rewriter, term: CoqTerm, value: AtomPolynomial) -> Rewritten:
    sign = scope.holds("<=", value.term)
    if sign:
        return scope.rewrite(term, value.term, "exact (Rabs_pos_eq _ {0})", sign)
    opposite = make("opp", value.term)
    sign = scope.holds("<=", opposite)
    if sign:
        return scope.rewrite(term, opposite, "exact (eq_trans (eq_sym (Rabs_Ropp _)) (Rabs_pos_eq _ {0}))", sign)
    if value.primitive()[0] < 0:
        return scope.rewrite(term, make("Rabs", opposite), "exact (eq_sym (Rabs_Ropp _))")
    return _factor_out(scope, term, value, "abs_scaled")


def _factor_out(scope: Rewriter, term: CoqTerm, value: AtomPolynomial, lemma: str) -> Rewritten:
    """For a function that keeps products, take the positive number and the positive atoms out of its argument."""
    size, common, _ = value.primitive()
    factor = constant(abs(size)).scaled(1, tuple(pair for pair in scope.positive_part(common) if not _root_of(pair[0])))
    if factor.value == 1:
        return scope.atom(term)
    rest = make("*", value.term, make("inverse", factor.term))
    equation, sign = scope.equation(value.term, make("*", factor.term, rest)), scope.holds("<=", factor.term)
    if equation is None or sign is None:
        return scope.atom(term)
    new = make("*", term.with_parts(factor.term), term.with_parts(rest))
    return scope.rewrite(term, new, f"exact ({lemma} {{0}} {{1}})", equation, sign)


@of_normal_argument
def sqrt(scope: Rewriter, term: CoqTerm, value: AtomPolynomial) -> Rewritten:
    sign = scope.holds("<", value.term)
    if sign:
        new = make("exp", make("*", number(Fraction(1, 2)), make("ln", value.term)))
        return scope.rewrite(term, new, "exact (sqrt_positive {0})", sign)
    return _factor_out(scope, term, value, "sqrt_scaled") if value else scope.rewrite(term, ZERO, "exact sqrt_0")


def power(scope: Rewriter, term: CoqTerm) -> Rewritten:
    base, exponent = term.parts
    sign, new = scope.holds("<", base), make("exp", make("*", exponent, make("ln", base)))
    if sign:
        return scope.rewrite(term, new, "exact (power_positive {0})", sign)
    return scope.rewrite(term, make("if_else", make("=", base, ZERO), ZERO, new), "reflexivity")


def _linear(scope: Rewriter, term: CoqTerm) -> Rewritten:
    condition, then, otherwise = term.parts
    switch = indicator(condition)
    new = make("+", make("*", switch, then), make("*", minus(ONE, switch), otherwise))
    return scope.rewrite(term, new, "exact if_linear")


def _if_positions(scope: Rewriter, term: CoqTerm) -> Rewritten:
    """Its atoms are "i = j" and "i < j", for positions in the order of their ranks."""
    condition = term.parts[0]
    if term is not indicator(condition):
        return _linear(scope, term)
    first, second = sorted(condition.parts, key=lambda position: position.rank)
    cases = [make("<", first, second), make("=", first, second), make(">", first, second)]
    is_possible = [scope.about_positions(negated(case)) is None for case in cases]
    less, same = (indicator(case) if possible else ZERO for case, possible in zip(cases[:2], is_possible, strict=False))
    less = less if is_possible[2] or less is ZERO else minus(ONE, same)
    values = {"<": less, "=": same, ">": minus(minus(ONE, less), same)}
    signs = condition.head if condition.parts[0] is first else condition.head.translate(str.maketrans("<>", "><"))
    new = joined("+", [values[sign] for sign in signs])
    if new is term:
        return scope.atom(term)
    facts = [step for step in (scope.about_positions(negated(case)) for case in cases) if step]
    step = from_facts(make("=", term, new), "by_conditions; first [lra | exfalso; lia]", facts)
    return scope.rewrite(term, new, "exact {0}", step)


def _if_reals(scope: Rewriter, term: CoqTerm) -> Rewritten:
    """Its conditions are "0 < x" and "0 = x"."""
    condition, then, otherwise = term.parts
    left, right = condition.parts[:: -1 if condition.head in (">", "<=") else 1]
    relation, is_opposite = "=" if condition.head in ("=", "<>") else "<", condition.head in ("<=", ">=", "<>")
    gap = right if left is ZERO else minus(right, left)
    value = scope.form(gap).value
    size = value.primitive()[0] if value else Fraction(1)
    size = size if relation == "=" else abs(size)
    value, step = scope.form(gap if size == 1 else make("*", number(1 / size), gap))
    new = make(relation, ZERO, value.term)
    if new is not condition:
        same = from_facts(make("<->", condition, negated(new) if is_opposite else new), "lra", [step] if step else [])
        new = make("if_else", new, *((otherwise, then) if is_opposite else (then, otherwise)))
        return scope.rewrite(term, new, f"exact ({'if_opposite' if is_opposite else 'if_same'} {{0}})", same)
    proof = scope.holds(relation, value.term)
    denial = (
        None if proof else scope.holds(*(("<>", value.term) if relation == "=" else ("<=", make("opp", value.term))))
    )
    if proof or denial:
        return _settled(scope, term, proof or from_facts(negated(condition), "lra", [denial] if denial else []))
    switch = next(filter(syntax.is_indicator, value.atoms), None)
    return split_on(scope, term, switch) if switch else _open(scope, term)


def _settled(scope: Rewriter, term: CoqTerm, step: CoqStep) -> Rewritten:
    is_true = step.statement is term.parts[0]
    return scope.rewrite(term, term.parts[1 if is_true else 2], f"exact (if_{str(is_true).lower()} {{0}})", step)


def _open(scope: Rewriter, term: CoqTerm) -> Rewritten:
    """Inside a sum it becomes an indicator, which a sum can factor. Elsewhere it stays whole, and so linear."""
    condition = term.parts[0]
    if term is not indicator(condition) and any(leaf.is_local for leaf in condition.free):
        return _linear(scope, term)
    then, otherwise, proof = scope.form(term.parts[1]), scope.form(term.parts[2]), ProofTerm()
    if then.step is None and otherwise.step is None:
        return _linear(scope, term) if then.value == otherwise.value else scope.atom(term)
    script = f"exact (f_equal2 (if_else _) {proof(then.step)} {proof(otherwise.step)})"
    return scope.rewrite(term, term.with_parts(condition, then.value.term, otherwise.value.term), script, *proof.uses)


def if_else(scope: Rewriter, term: CoqTerm) -> Rewritten:
    condition, x, y = term.parts
    head, parts = condition.head, condition.parts

    def choice(test: CoqTerm, then: CoqTerm = x, otherwise: CoqTerm = y) -> CoqTerm:
        return make("if_else", test, then, otherwise)

    if head in ("True", "False"):
        return _settled(scope, term, by(condition if head == "True" else negated(condition), "tauto"))
    if head == "call":
        return scope.rewrite(term, choice(syntax.meaning(condition)), "reflexivity")
    if head == "~":
        return scope.rewrite(term, choice(parts[0], y, x), "exact (if_opposite (iff_refl _))")
    if head == "/\\":
        return scope.rewrite(term, choice(parts[0], choice(joined(head, parts[1:]))), "exact if_and")
    if head == "\\/":
        return scope.rewrite(term, choice(parts[0], x, choice(joined(head, parts[1:]))), "exact if_or")
    if head == "<->":
        return scope.rewrite(term, choice(parts[0], choice(parts[1]), choice(parts[1], y, x)), "exact if_iff")
    if syntax.is_about_positions(condition):
        step = scope.about_positions(condition) or scope.about_positions(negated(condition))
        return _settled(scope, term, step) if step else _if_positions(scope, term)
    if head in syntax.RELATIONS:
        return _if_reals(scope, term)
    decide = scope.setting.decide
    step = decide(condition) if decide else scope.truths.get(condition) or scope.truths.get(negated(condition))
    scope.misses += step is None
    return _settled(scope, term, step) if step else _open(scope, term)
