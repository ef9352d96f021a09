"""Normal forms of sums over positions.

A sum is linear, its constant factors come out, and a sum inside it is joined to it. What is left is an atom: one
monomial, summed over some positions, with the least of its renamings.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import permutations

from exactpc.proving.export.reasoning import syntax
from exactpc.proving.export.reasoning.polynomials import (
    AtomPolynomial,
    AtomPowers,
    constant,
    monomial_term,
    of_atom,
    of_monomial,
    polynomial,
)
from exactpc.proving.export.reasoning.rewriting import Rewriter, Rewritten
from exactpc.proving.export.reasoning.steps import CoqStep, ProofTerm, by, exactly, from_facts
from exactpc.proving.export.reasoning.syntax import (
    ONE,
    REAL_SIZE,
    SIZE,
    ZERO,
    CoqTerm,
    bound,
    joined,
    make,
    minus,
    number,
    opened,
)

_MOST_JOINED_POSITIONS = 5
_MOST_ORDERED = 3


def count_of(scope: Rewriter, limit: CoqTerm) -> int | None:
    """How many positions lie below the limit, if a range that long is to be written out."""
    if limit is SIZE:
        return scope.setting.size if scope.setting.is_unrolled else None
    return int(limit.value) if limit.head == "at" and limit.value >= 0 else None


def unrolled(scope: Rewriter, term: CoqTerm, new: CoqTerm) -> Rewritten:
    """The normal form of `new`, which is the term with its range written out."""
    if SIZE in term.free and scope.setting.size is not None:
        return scope.rewrite(term, new, "rewrite {0}; reflexivity", scope.setting.sizes[0])
    return scope.rewrite(term, new, "reflexivity")


def _locals(term: CoqTerm, count: int) -> list[CoqTerm]:
    found = [syntax.local_beside(term)]
    while len(found) < count:
        found.append(syntax.local_beside(found[-1]))
    return found


def _body(term: CoqTerm, positions: Sequence[CoqTerm]) -> CoqTerm:
    for position in positions:
        term = opened(term, position)
    return term


def _depth(term: CoqTerm) -> int:
    return 1 + _depth(term.parts[1]) if term.head == "total" else 0


def total(scope: Rewriter, term: CoqTerm) -> Rewritten:
    limit, count = term.parts[0], count_of(scope, term.parts[0])
    if count is not None:
        return unrolled(scope, term, joined("+", [ZERO, *(opened(term, syntax.at(k)) for k in range(count))]))
    position = syntax.local_beside(term)
    body = opened(term, position)
    if limit is not SIZE:
        new, in_range = make("if_else", make("<", position, limit), body, ZERO), scope.in_range(limit)
        if in_range is None:
            return scope.atom(term)
        return scope.rewrite(term, bound("total", [position], new), "exact (total_below {0})", in_range)
    symmetric = _over_all_orders(scope, term)
    if symmetric:
        return symmetric
    value, step = scope.form(body)
    is_monomial = step is None and bool(value.atoms) and value == of_monomial(value.items[0][0])
    if is_monomial and all(position in atom.free for atom in value.atoms):
        return _connected(scope, term, position, value.items[0][0])
    return _spread(scope, term, position, Rewritten(value, step))


def _over_all_orders(scope: Rewriter, term: CoqTerm) -> Rewritten | None:
    """A sum over increasing positions, if its term is symmetric, is a share of the sum over all that differ."""
    count, inner = 1, term.parts[1]
    while inner.head == "total" and inner.parts[0] is make("bound"):
        count, inner = count + 1, inner.parts[1]
    if count not in (2, 3):
        return None
    i, j, k = _locals(term, 3)
    positions = (i, j, k)[:count]

    def at(*places: CoqTerm) -> CoqTerm:
        return _body(term, places[::-1])

    def over(*places: CoqTerm) -> CoqTerm:
        return bound("total", list(dict.fromkeys(places)), at(*places))

    proof = ProofTerm()
    text = f"(fun {' '.join(x.name for x in positions)} => {at(*positions).text})"
    for swapped in ((j, i, k)[:count], (i, k, j))[: count - 1]:
        step = scope.equation(at(*positions), at(*swapped))
        if step is None:
            return None
        for position in reversed(positions):
            step = scope.under(step, position, SIZE)
        text += f" {proof(step)}"
    if count == 2:
        new = minus(over(i, j), over(i, i))
    else:
        twice, once = make("*", number(3), over(i, i, j)), make("*", number(2), over(i, i, i))
        new = make("+", over(i, j, k), make("minus", twice), once)
    script = f"exact ({'total_pairs' if count == 2 else 'total_triples'} n {text})"
    return scope.rewrite(term, make("/", new, number(math.factorial(count))), script, *proof.uses)


def _spread(scope: Rewriter, term: CoqTerm, position: CoqTerm, body: Rewritten) -> Rewritten:
    """Sum each monomial by itself, with the factors that do not depend on the position in front."""
    groups: dict[AtomPowers, list[tuple[AtomPowers, Fraction]]] = {}
    for factors, a in body.value:
        inner = tuple(pair for pair in factors if position in pair[0].free)
        groups.setdefault(inner, []).append((tuple(pair for pair in factors if pair not in inner), a))
    summands, sums, known, text = [], [], {}, ""
    for inner, items in (groups or {(): []}).items():
        factor = polynomial(items).term
        summands.append(make("*", factor, monomial_term(inner)) if inner else factor)
        pair = (factor, bound("total", [position], monomial_term(inner))) if inner else (REAL_SIZE, factor)
        sums.append(make("*", *pair))
        if any(syntax.is_indicator(x) and x.parts[0].head == "<" for x in syntax.subterms(monomial_term(inner))):
            # An atom of a mean of renamings is not in normal form by itself, so the monomial is not taken apart again.
            known[pair[1]] = _connected(scope, pair[1], position, inner)
        own = "(total_scale_l _ _ _)" if inner else "(total_const _ _)"
        text = f"(total_add {text} {own})" if text else own
    proof, regrouped, step = ProofTerm(), joined("+", summands), body.step
    if step is None or regrouped is not body.value.term:
        script = f"refine (eq_trans {proof(step)} _); {scope.identity(proof, [body.value])}"
        step = by(make("=", opened(term, position), regrouped), script, *proof.uses)
    script = f"refine (eq_trans (total_ext _ _ _ {{0}}) _); exact {text}"
    return scope.continued(term, scope.arithmetic(joined("+", sums), known), script, scope.under(step, position, SIZE))


def _flattened(scope: Rewriter, term: CoqTerm, factors: Sequence[CoqTerm], taken: CoqTerm) -> CoqStep:
    """The term, which is the product of the factors, as a sum of one product. New positions come after `taken`."""
    first = next((k for k, factor in enumerate(factors) if factor.head == "total"), None)
    if first is None:
        return exactly(make("=", term, term), "eq_refl")
    position, others = syntax.local_beside(taken), [*factors[:first], *factors[first + 1 :]]
    body, rest = opened(factors[first], position), joined("*", others)
    inner = _flattened(scope, make("*", body, rest), [body, *others], position)
    statement = make("=", term, bound("total", [position], inner.statement.parts[1]))
    script = "transitivity ({0} * {1}); [clear; lra | exact (total_pull {2})]"
    return by(statement, script, factors[first], rest, scope.under(inner, position, SIZE))


def _connected(scope: Rewriter, term: CoqTerm, position: CoqTerm, factors: AtomPowers) -> Rewritten:
    """The sum of a monomial whose factors all depend on the position."""
    first = factors[0][0]
    if len(factors) == 1 and syntax.is_indicator(first) and first.parts[0].head == "=":
        in_range = scope.in_range(first.parts[0].parts[0])
        return scope.rewrite(term, ONE, "exact (total_indicator {0})", in_range) if in_range else scope.atom(term)
    listed = [part for x, k in factors for part in ([x] * k if x.head == "total" and k > 0 else [syntax.raised(x, k)])]
    count = 1 + sum(map(_depth, listed))
    if not 1 < count <= _MOST_JOINED_POSITIONS:
        return scope.atom(term)
    step = _flattened(scope, monomial_term(factors), listed, position)
    flat = bound("total", [position], step.statement.parts[1])
    script = "exact (total_ext _ _ _ {0})"
    return scope.continued(term, _renamed(scope, flat, count), script, scope.under(step, position, SIZE))


def _exchanged(term: CoqTerm, positions: Sequence[CoqTerm], order: Sequence[CoqTerm]) -> list[CoqStep]:
    """Equations that lead from the sum over the positions to the same sum taken in another order."""
    body, current, steps = _body(term, positions), list(positions), []
    for place, position in enumerate(order):
        for k in range(current.index(position), place, -1):
            before = bound("total", current, body)
            current[k - 1 : k + 1] = current[k], current[k - 1]
            proof = "total_ext _ _ _ (fun _ _ => " * (k - 1) + "total_exchange _ _ _" + ")" * (k - 1)
            steps.append(exactly(make("=", before, bound("total", current, body)), proof))
    return steps


def _chained(term: CoqTerm, steps: Sequence[CoqStep]) -> CoqStep:
    if len(steps) == 1:
        return steps[0]
    proof = "".join(f"eq_trans {{{k}}} (" for k in range(len(steps))) + "eq_refl" + ")" * len(steps)
    return exactly(make("=", term, steps[-1].statement.parts[1] if steps else term), proof, *steps)


def _summed(scope: Rewriter, positions: Sequence[CoqTerm], body: CoqTerm) -> Rewritten:
    """The sum of a term whose normal form is one monomial or none, as a multiple of an atom."""
    value, step = scope.form(body)
    size, inner = (value.items[0][1], monomial_term(value.items[0][0])) if value else (Fraction(0), ZERO)
    for position in reversed(positions):
        body, inner = bound("total", [position], body), bound("total", [position], inner)
        value = of_atom(inner).scaled(size)
        if step or not size:
            inside = scope.under(step or exactly(make("=", ZERO, ZERO), "eq_refl"), position, SIZE)
            proof = "total_ext _ _ _ {0}" if size else "total_zero _ _ {0}"
            proof = proof if size in (0, 1) else f"eq_trans ({proof}) (total_scale_l _ _ _)"
            step = exactly(make("=", body, value.term), proof, inside)
    return Rewritten(value, step)


def _orders_in(term: CoqTerm, positions: Sequence[CoqTerm]) -> int:
    """How many factors of a product ask whether one of the positions comes before another."""
    if term.head == "*":
        return sum(_orders_in(part, positions) for part in term.parts)
    return int(syntax.is_indicator(term) and term.parts[0].head == "<" and term.free <= set(positions))


def _by_terms(scope: Rewriter, positions: Sequence[CoqTerm], equation: CoqStep) -> CoqStep:
    """From "x = c1 * x1 + c2 * x2 + ...", the same with the sum of each x over the positions."""
    for position in reversed(positions):
        body, (first, *others) = equation.statement.parts[0], equation.statement.parts[1].parts
        sums = [make("*", part.parts[0], bound("total", [position], part.parts[1])) for part in (first, *others)]
        proof = "(total_add " * len(others) + "(total_scale_l _ _ _)" + " (total_scale_l _ _ _))" * len(others)
        statement = make("=", bound("total", [position], body), make("+", *sums))
        script = f"refine (eq_trans (total_ext _ _ _ {{0}}) _); exact {proof}"
        equation = by(statement, script, scope.under(equation, position, SIZE))
    return equation


def _averaged(
    scope: Rewriter, term: CoqTerm, names: Sequence[CoqTerm], versions: Mapping[tuple[CoqTerm, ...], CoqTerm]
) -> Rewritten:
    """A renaming turns "i < j" into several terms. So such a sum is the mean of all its renamings.

    Of that mean, the terms with fewer such factors go on to their own normal forms, and the others are atoms.
    """
    mean = make("+", *(make("*", number(Fraction(1, len(versions))), version) for version in versions.values()))
    value, step = scope.form(mean)
    summands = [make("*", number(a), monomial_term(factors)) for factors, a in value] or [make("*", ZERO, ONE)]
    regrouped = from_facts(make("=", mean, make("+", *summands)), "lra", [step] if step else [])
    facts = [_by_terms(scope, names, equation) for equation in (exactly(make("=", mean, mean), "eq_refl"), regrouped)]
    facts += [_chained(term, _exchanged(term, names, order)) for order in versions]
    new, most = facts[1].statement.parts[1], _orders_in(_body(term, names), names)
    sums = ((part.parts[1], summand.parts[1]) for part, summand in zip(new.parts, summands, strict=True))
    atoms = {total: scope.atom(total) for total, body in sums if _orders_in(body, names) >= most}
    return scope.continued(
        term, scope.arithmetic(new, atoms), "exact {0}", from_facts(make("=", term, new), "lra", facts)
    )


def _renamed(scope: Rewriter, term: CoqTerm, count: int) -> Rewritten:
    """The sum with the least of its renamings. It is 0 if one of them negates it."""
    names = _locals(term, count)
    body = _body(term, names)
    versions: dict[tuple[CoqTerm, ...], CoqTerm] = {
        order: syntax.replaced(body, dict(zip(order, names, strict=True))) for order in permutations(names)
    }
    value = scope.form(body).value
    divisors = {atom for atom in value.divisors if atom.head == "total"}
    for last in names[:-1] if divisors and len(value) == 1 else []:
        own = tuple(pair for pair in value.items[0][0] if last in pair[0].free)
        summed = scope.form(bound("total", [last], monomial_term(own))).value
        if summed.term in divisors:  # it cancels if it is summed first
            order = (*(name for name in names if name is not last), last)
            step = _chained(term, _exchanged(term, names, order))
            return scope.rewrite(term, step.statement.parts[1], "exact {0}", step)
    values: dict[tuple[CoqTerm, ...], AtomPolynomial] = {order: scope.form(x).value for order, x in versions.items()}
    if any(len(value) > 1 for value in values.values()) and _orders_in(body, names) and count <= _MOST_ORDERED:
        return _averaged(scope, term, names, versions)
    orders = [order for order, value in values.items() if len(value) <= 1]
    if not orders:
        return scope.atom(term)

    def version(order: tuple[CoqTerm, ...]) -> tuple[AtomPolynomial, CoqStep]:
        value, step = _summed(scope, names, versions[order])
        return value, _chained(term, [*_exchanged(term, names, order), *filter(None, [step])])

    best = min(orders, key=lambda order: [monomial_term(factors).text for factors, _ in values[order]])
    opposite = next((order for order in orders if values[order] == values[best].scaled(-1)), None)
    value, step = version(best)
    if opposite and value:
        return Rewritten(constant(0), from_facts(make("=", term, ZERO), "lra", [step, version(opposite)[1]]))
    return Rewritten(value, step)


def product(scope: Rewriter, term: CoqTerm) -> Rewritten:
    limit, count = term.parts[0], count_of(scope, term.parts[0])
    if count is not None:
        return unrolled(scope, term, joined("*", [ONE, *(opened(term, syntax.at(k)) for k in range(count))]))
    position = syntax.local_beside(term)
    body = opened(term, position)
    sign = scope.holds("<", body)
    if sign:
        new = make("exp", make("total", limit, bound("total", [position], make("ln", body)).parts[1]))
        return scope.rewrite(term, new, "exact (product_exp {0})", scope.under(sign, position, limit))
    value, step = scope.form(body)
    if step is None:
        return scope.atom(term)
    new = make("product", limit, bound("product", [position], value.term).parts[1])
    return scope.rewrite(term, new, "exact (product_ext _ _ _ {0})", scope.under(step, position, limit))
