"""Every exponential as a product of powers of a few, which turns facts about ratios into polynomials."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf, lcm

from exactpc.proving.algebra.derived import Applied, Unknowns
from exactpc.proving.algebra.elimination import LinearSpan, stacked
from exactpc.proving.algebra.exponentials import exponents_in, has_exponential, split
from exactpc.proving.algebra.facts import Clause, Condition, Fact, Lemma, each, negated, polynomials_of, positive, zero
from exactpc.proving.algebra.polynomials import Monomial, Polynomial
from exactpc.proving.solving import growth

_HIGHEST_DEGREE = 40


class Powers:
    """Bases for the exponents in some clauses, and for the comparisons of logarithms that those exponents share."""

    def __init__(self, unknowns: Unknowns, clauses: Sequence[Clause]) -> None:
        self._unknowns, self._clauses = unknowns, clauses
        polynomials = list(dict.fromkeys(p for clause in clauses for p in polynomials_of(clause)))
        exponents = [x for p in polynomials if has_exponential(unknowns, p) for x in exponents_in(unknowns, p)]
        self._logs: set[Polynomial] = set()
        shared, others = {k for x in exponents for k in x.unknowns()}, set(filter(self._compares_logs, polynomials))
        while linked := {p for p in others - self._logs if p.unknowns() & shared}:
            self._logs |= linked
            shared.update(*(p.unknowns() for p in linked))
        exponents += [p for p in polynomials if p in self._logs]
        constants = [Polynomial.unknown(k) for k in unknowns.behind(exponents) if unknowns.is_constant(k)]
        span = LinearSpan()
        chosen = [x for x in constants + exponents if span.add(stacked([x]))]
        found = {x: span.coefficients(stacked([x])) or [] for x in constants + exponents}
        scales = [lcm(*(row[k].denominator for row in found.values())) for k in range(len(chosen))]
        self._powers = {x: [int(c * scale) for c, scale in zip(row, scales, strict=True)] for x, row in found.items()}
        roots = (x.scaled(Fraction(1, scale)) for x, scale in zip(chosen, scales, strict=True))
        self._bases = [unknowns.named(Applied("exp", x)).terms[0][0][0] for x in roots]
        self._constants = constants
        degree = max((sum(map(abs, row)) for row in self._powers.values()), default=0)
        self.size = len(chosen) - len(constants) if degree <= _HIGHEST_DEGREE else inf

    def _compares_logs(self, polynomial: Polynomial) -> bool:
        plain = not has_exponential(self._unknowns, polynomial)
        return plain and bool(polynomial.terms) and all(len(monomial) == 1 for monomial, _ in polynomial.terms)

    def translation(self) -> tuple[list[Clause], list[Lemma]]:
        """Clauses in the bases, and the lemmas by which they follow from the given ones."""
        unknowns = self._unknowns
        lemmas = [Lemma("exp is positive", each(positive(Polynomial.unknown(base)) for base in self._bases))]
        for log in self._constants:
            integer = unknowns.logarithms[log.terms[0][0][0]]
            power = Polynomial(((self._monomial(self._powers[log]), 1),))
            lemmas.append(Lemma("the definition of a radical", each([zero(power - integer)])))
        clauses = [tuple(map(self._fact, clause)) for clause in self._clauses]
        # Unknowns that stand outside the exponents as well keep their own facts, and are tied to their exponentials.
        bare = {k for clause in clauses for p in polynomials_of(clause) for k in p.unknowns()} - set(self._bases)
        kept = [
            clause
            for clause in self._clauses
            if all(p in self._logs and p.unknowns() <= bare for p in polynomials_of(clause))
        ]
        lemmas += [growth.tangent(unknowns, k) for k in self._bases if unknowns.exponents[k].unknowns() <= bare]
        clauses += kept + [clause for lemma in lemmas for clause in lemma.clauses]
        for fact in dict.fromkeys(fact for clause in self._clauses for fact in clause):
            if (new := self._fact(fact)) != fact:
                lemmas.append(Lemma("the laws of exponents", ((negated(fact), new),)))
        return clauses, lemmas

    def _fact(self, fact: Fact) -> Fact:
        (polynomial, relation), holds = fact
        if polynomial in self._logs:
            terms: list[tuple[Monomial, list[int], int]] = [((), self._powers[polynomial], 1)]
            terms.append(((), [0] * len(self._bases), -1))
        elif has_exponential(self._unknowns, polynomial):
            parts = ((*split(self._unknowns, monomial), c) for monomial, c in polynomial.terms)
            terms = [(rest, self._powers[exponent], c) for rest, exponent, c in parts]
        else:
            return fact
        least = [min(column) for column in zip(*(powers for _, powers, _ in terms), strict=True)]
        cleared = Polynomial.total(
            Polynomial(((self._monomial([k - low for k, low in zip(powers, least, strict=True)], rest), c),))
            for rest, powers, c in terms
        )
        return Condition(cleared, relation), holds

    def _monomial(self, powers: Sequence[int], rest: Monomial = ()) -> Monomial:
        return tuple(sorted([*rest, *(base for base, k in zip(self._bases, powers, strict=True) for _ in range(k))]))
