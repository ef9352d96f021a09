"""A proof is no better than its lemmas, so each that could be used is evaluated, apart from the package's own code."""

import math
import random
from fractions import Fraction
from functools import cache
from itertools import combinations

import mpmath

import exactpc as pc
from exactpc.proving.algebra.derived import Maximum, Perron
from exactpc.proving.algebra.facts import Condition, zero
from exactpc.proving.domain import Domain
from exactpc.proving.exploring.cases import RUNNING, Case
from exactpc.proving.exploring.coordinates import Coordinates
from exactpc.proving.exploring.spaces import unknown_arguments
from exactpc.proving.exploring.unknowns import in_play
from exactpc.proving.solving.rounds import Theory
from exactpc.proving.solving.solver import Answer, Solver

MP = mpmath.MPContext()
MP.dps = 60
TIE = MP.mpf(10) ** -48
CI, GCI, NORM = pc.consistency_index, pc.geometric_consistency_index, pc.frobenius_norm


class Agreeable(Case):
    def decide(self, polynomial, relation):
        if polynomial.degree() == 0:
            return super().decide(polynomial, relation)
        self.facts.append((Condition(polynomial.primitive(), relation), relation == ">"))
        return relation == ">"


def entrywise(function, M, N):
    return pc.from_upper([function(M[pair], N[pair]) for pair in combinations(range(M.n), 2)])


def v(M):
    return pc.exact_eigenpair(M).vector


# Each makes comparisons that call for some kinds of lemma.
COMPARISONS = [
    lambda M, N, t: CI(entrywise(lambda x, y: x ** Fraction(1, 3) / y ** Fraction(1, 2), M, N)) > CI(M) + CI(N),
    lambda M, N, t: CI(M.transposed().reordered([1, 0, 3, 2])) > CI(M) > CI(M.without(0)),
    lambda M, N, t: v(M.with_entry(0, 1, 3 * M[0, 1]))[0] > v(M)[0],
    lambda M, N, t: CI(pc.complete(M.with_entry(0, 1, None))) > CI(M),
    lambda M, N, t: v(pc.from_weights(N.weights()).with_entry(0, 1, M[0, 1]))[3] > Fraction(1, 4),
    lambda M, N, t: CI(entrywise(lambda x, y: x**t, M, N)) > CI(M),
    lambda M, N, t: (M[0, 1] + 2) ** Fraction(1, 2) > t ** Fraction(1, 3) * M[1, 0] > 0.1 and M[0, 1] > 5,
    lambda M, N, t: NORM(M) + NORM(N) > pc.frobenius_distance(M, N) and 1 > t > 0 and t * GCI(M) > 0,
    lambda M, N, t: GCI(pc.Group([M, N]).matrix) > GCI(M) > GCI(N) and abs(M[0, 1] - 1) > 1 / (1 + t * t),
]


def lemmas_for(comparisons, equation):
    coordinates = Coordinates(Domain(4, "multiplicative", 2, 1))
    case = Agreeable(Solver(coordinates.count, [], math.inf), Answer("yes"))
    token = RUNNING.set(case)
    with in_play(case) as arithmetic:
        comparisons(*unknown_arguments(coordinates, case, arithmetic))
    RUNNING.reset(token)
    theory = Theory(case.solver.unknowns, case.facts + [zero(coordinates.inputs[0])] * equation, [])
    *_, lemmas = theory.rounds(thorough=True)
    return case.solver.unknowns, lemmas + (theory.as_polynomials([]) or ([], []))[1]


def evaluator(unknowns, point):
    @cache
    def eigenpair(rows):
        power = matrix = MP.matrix([[MP.exp(value(entry)) for entry in row] for row in rows])
        for _ in range(12):
            power = power * power
        return [MP.log((matrix * power)[0, 0] / power[0, 0]), *(MP.log(x / power[0, 0]) for x in power[1:, 0])]

    @cache
    def unknown(number):
        if number < unknowns.count:
            return point[number]
        meaning = unknowns.meanings[number]
        if isinstance(meaning, Maximum):
            return max(map(value, meaning.parts))
        if isinstance(meaning, Perron):
            return eigenpair(meaning.rows)[meaning.index]
        x, name = value(meaning.argument), meaning.function
        if (name in ("ln", "sqrt") and x <= 0) or (name == "1/" and x == 0):
            return MP.zero
        return {"exp": MP.exp, "log": MP.log, "ln": MP.log, "sqrt": MP.sqrt, "1/": lambda x: 1 / x, "near": MP.mpf}[
            name
        ](x)

    @cache
    def value(polynomial):
        terms = [math.prod(map(unknown, monomial), start=MP.mpf(c)) for monomial, c in polynomial.terms]
        total = MP.fsum(terms)
        return total / polynomial.denominator if abs(total) > TIE * (1 + MP.fsum(terms, absolute=True)) else MP.zero

    return value


def test_every_lemma_is_true_at_random_and_at_degenerate_points():
    generator, reasons = random.Random(0), set()
    for k, comparisons in enumerate(COMPARISONS):
        unknowns, lemmas = lemmas_for(comparisons, equation=k == len(COMPARISONS) - 1)
        by_reason = {lemma.reason: [] for lemma in lemmas}
        for lemma in lemmas:
            by_reason[lemma.reason].append(lemma)
        chosen = [x for alike in by_reason.values() for x in generator.sample(alike, min(len(alike), 25))]
        reasons |= by_reason.keys()
        for scalar, zeros in ((Fraction(1, 3), 0), (2, 0.5), (-1, 1)):
            point = [MP.mpf(0 if generator.random() < zeros else generator.uniform(-1, 1)) for _ in range(12)]
            value = evaluator(unknowns, [*point, MP.mpf(float(scalar))])
            for lemma in chosen:
                for clause in lemma.clauses:
                    assert any(c.holds_for(value(c.polynomial)) == holds for c, holds in clause), (k, lemma.reason)
    assert len(reasons) >= 22, sorted(reasons)
