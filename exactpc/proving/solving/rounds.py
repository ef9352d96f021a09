"""Choose the lemmas for some facts: few and cheap ones first."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, islice, product

from exactpc.proving.algebra.derived import Choice, Unknowns, parts_of
from exactpc.proving.algebra.eigenpairs import has_closed_form
from exactpc.proving.algebra.exponentials import as_exact, exponents_in, has_exponential
from exactpc.proving.algebra.facts import Clause, Fact, Lemma, each, polynomials_of
from exactpc.proving.algebra.polynomials import ZERO, Polynomial
from exactpc.proving.solving import growth, perron
from exactpc.proving.solving.definitions import definition, definitions
from exactpc.proving.solving.powers import Powers
from exactpc.proving.solving.squares import FactProducts, factorings

_MOST_OF_A_KIND = 1500
_MOST_PAIRED = 50
_MOST_BASES = 10
_MOST_BASES_WITH_EIGENVECTORS = 5


class Theory:
    """Every lemma is true whatever the facts, which only guide the choice."""

    def __init__(self, unknowns: Unknowns, facts: Sequence[Fact], side: Sequence[Fact]) -> None:
        self._unknowns, self._facts, self._side = unknowns, facts, side
        behind = unknowns.behind(polynomials_of(facts))
        choices = (meaning for number in behind if isinstance(meaning := unknowns.meanings[number], Choice))
        self._asked = polynomials_of([*facts, *(fact for choice in choices for fact in choice.facts)])
        self._twins = list(growth.twins(unknowns, self._asked))
        self._asked += [polynomial for lemma in self._twins for polynomial in lemma.polynomials()]
        self._asked = list(dict.fromkeys(self._asked))
        self._spectra = perron.spectra_behind(unknowns, self._asked)
        self._lemmas: dict[Lemma, None] = {}
        self._explained: dict[int, None] = {}
        seen = {k for p in polynomials_of(facts) for k in p.unknowns()}.union(behind)
        inner = {k for number in behind for p in parts_of(unknowns.meanings[number]) for k in p.unknowns()}
        self.dimension = max(len(seen), len(inner.difference(behind)))
        self.is_algebraic = all(unknowns.is_constant(k) or not unknowns.is_transcendental(k) for k in behind)

    def rounds(self, *, thorough: bool) -> Iterator[list[Lemma]]:
        """Growing lists of lemmas, for a solver that takes each monomial as an unknown of its own."""
        self._explain(self._asked + polynomials_of(self._side))
        sent = 0
        for new in self._steps(thorough):
            lemmas = [lemma for lemma in new if lemma not in self._lemmas]
            self._lemmas |= dict.fromkeys(lemmas)
            self._explain(polynomial for lemma in lemmas for polynomial in lemma.polynomials())
            if len(self._lemmas) > sent:
                sent = len(self._lemmas)
                yield list(self._lemmas)

    def _explain(self, polynomials: Iterable[Polynomial]) -> None:
        """Add what is known of each unknown by itself."""
        unknowns = self._unknowns
        while new := [number for number in unknowns.behind(set(polynomials)) if number not in self._explained]:
            self._explained |= dict.fromkeys(new)
            lemmas = [lemma for number in new for lemma in definition(unknowns, number)]
            lemmas += [growth.tangent(unknowns, number) for number in new if number in unknowns.exponents]
            self._lemmas |= dict.fromkeys(lemmas)
            polynomials = [polynomial for lemma in lemmas for polynomial in lemma.polynomials()]

    def _steps(self, thorough: bool) -> Iterator[Iterable[Lemma]]:
        unknowns, asked, spectra = self._unknowns, self._asked, self._spectra
        products = FactProducts(unknowns, self._facts, self._side)
        yield chain(self._twins, (perron.equation(unknowns, spectrum) for spectrum in spectra), products.one_by_one())
        if products.curved:
            yield products.combined()
            yield chain(products.of_linear_facts(), products.cauchy_schwarz())
        if self.is_algebraic:
            return
        open_spectra = [spectrum for spectrum in spectra if not has_closed_form(spectrum)]
        yield chain(perron.relations(unknowns, spectra), perron.with_unknown_shares(spectra))
        rescalings = list(growth.rescalings(unknowns, asked))
        sums = asked + [polynomial for lemma in rescalings for polynomial in lemma.polynomials()]
        yield chain(
            rescalings,
            _some(growth.increasing(unknowns, growth.opposed(unknowns, asked))),
            *(perron.multiples(unknowns, spectrum, sums) for spectrum in open_spectra),
            *(perron.at_simple_vectors(unknowns, spectrum) for spectrum in open_spectra),
        )
        yield growth.at_their_bounds(unknowns, polynomials_of([*self._facts, *self._side]), list(self._explained))
        yield chain.from_iterable(_some(perron.within_columns(unknowns, spectrum)) for spectrum in open_spectra)
        yield perron.at_centres(unknowns, open_spectra)
        if not thorough:
            return
        yield chain(
            perron.at_other_vectors(unknowns, open_spectra),
            *(perron.at_columns(unknowns, spectrum) for spectrum in open_spectra),
        )
        named = [x for p in asked if has_exponential(unknowns, p) for x in exponents_in(unknowns, p)]
        named = list(dict.fromkeys([ZERO, *named]))
        every = [unknowns.exponents[number] for number in self._explained if number in unknowns.exponents]
        thresholds = growth.thresholds(unknowns, asked + polynomials_of(self._side))
        yield _some(growth.increasing(unknowns, product(thresholds, every)))
        yield _some(growth.increasing(unknowns, product(named[1:], every)))
        few = [ZERO, *every] if len(every) <= _MOST_PAIRED else named[:_MOST_PAIRED]
        yield chain(_some(growth.convex_on_lines(unknowns, few)), growth.increasing(unknowns, combinations(few, 2)))

    def as_polynomials(self, side: Sequence[Fact]) -> tuple[list[Clause], list[Lemma]] | None:
        """Clauses for a solver of polynomials and the lemmas by which they follow, unless they would be too large."""
        unknowns, facts = self._unknowns, [*self._facts, *side]
        spectra = perron.spectra_behind(unknowns, polynomials_of(facts))
        lemmas = [perron.equation(unknowns, spectrum) for spectrum in spectra if not has_closed_form(spectrum)]
        asked = polynomials_of(facts) + [polynomial for lemma in lemmas for polynomial in lemma.polynomials()]
        lemmas += definitions(unknowns, asked)
        if not self.is_algebraic:  # the logarithm of an integer is about to become that integer
            lemmas = [x for x in lemmas if not all(as_exact(unknowns, p) for p in x.polynomials())]
            lemmas += factorings(p for p in polynomials_of(facts) if not has_exponential(unknowns, p))
        clauses = [*each(facts), *(clause for lemma in lemmas for clause in lemma.clauses)]
        if self.is_algebraic:
            return clauses, lemmas
        powers = Powers(unknowns, clauses)
        if powers.size > (_MOST_BASES if all(map(has_closed_form, spectra)) else _MOST_BASES_WITH_EIGENVECTORS):
            return None
        clauses, laws = powers.translation()
        return clauses, lemmas + laws


def _some(lemmas: Iterable[Lemma]) -> Iterable[Lemma]:
    return islice(lemmas, _MOST_OF_A_KIND)
