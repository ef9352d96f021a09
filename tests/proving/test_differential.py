"""Random small claims, each verdict held against an evaluation that shares nothing with the package.

The oracle works from the definitions. Rational quantities are Fractions. The others have 60 digits, and two of them
are equal if they agree to 45, which unequal numbers made from such small entries do not.
"""

import operator
import random
from fractions import Fraction
from itertools import combinations, product

import mpmath
import pytest
from draws import from_upper

import exactpc as pc

PRECISE = mpmath.MPContext()
PRECISE.dps = 60
RELATIONS = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge]


def precise(x):
    return PRECISE.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else x


def means(a):
    return [sum(row) / len(a) for row in a]


def geometric_means(m):
    return [PRECISE.root(precise(row[0] * row[1] * row[2]), 3) for row in m]


def greedy_steps(weights, p):
    weights, steps = list(weights), 0
    while max(weights) - weights[p] > 1e-45:
        leader = weights.index(max(weights))
        weights[p] = weights[leader] = (weights[p] + weights[leader]) / 2
        steps += 1
    return Fraction(steps)


def triad(m):
    return m[0][1] * m[1][2] / m[0][2]


def eigenvalue(m):
    return 1 + PRECISE.cbrt(precise(triad(m))) + PRECISE.cbrt(precise(1 / triad(m)))


def share(m):
    return geometric_means(m)[0] / sum(geometric_means(m))


def helped(x, helpers=(lambda x: x + 0,)):
    return helpers[0](x)


# Each quantity of a 3 x 3 matrix: as a user writes it, and from its rows.
QUANTITIES = {
    "additive": [
        (lambda A: A[0, 1], lambda a: a[0][1]),
        (lambda A: helped(abs(A[1, 2])), lambda a: abs(a[1][2])),
        (lambda A: max(A.weights()), lambda a: max(means(a))),
        (lambda A: pc.equate(A, 0, 2).weights()[0], lambda a: (means(a)[0] + means(a)[2]) / 2),
        (lambda A: len(pc.promote(A, 0, "greedy").steps), lambda a: greedy_steps(means(a), 0)),
        (lambda A: len(A.ranking()), lambda a: Fraction(len(set(means(a))))),
        (pc.frobenius_norm, lambda a: PRECISE.sqrt(precise(sum(x * x for row in a for x in row)))),
    ],
    "multiplicative": [
        (lambda M: M[0, 1], lambda m: m[0][1]),
        (lambda M: M[0, 1] * M[1, 2], lambda m: m[0][1] * m[1][2]),
        (lambda M: M.weights()[0], lambda m: geometric_means(m)[0]),
        (lambda M: M.priorities()[0], share),
        (lambda M: 1 - sum(M.priorities()[1:]), share),
        (lambda M: pc.eigenvector(M)[0], share),
        (lambda M: pc.exact_eigenpair(M).vector[0], share),
        (lambda M: pc.exact_eigenpair(M).value, eigenvalue),
        (lambda M: 2 * pc.consistency_index(M) + 3, eigenvalue),
        (pc.koczkodaj_index, lambda m: 1 - min(triad(m), 1 / triad(m))),
    ],
}
# Ways to write one number that SymPy, or floats, keep apart.
DISGUISES = [
    lambda x: x,
    lambda x: x,
    lambda x: (x + 1) * 2 - x - 2,
    lambda x: x * (x + 1) - x**2,
    lambda x: x * 0.1 * 10,
]
VALUES = {
    "additive": [Fraction(k, 2) for k in range(-2, 3)],
    "multiplicative": [Fraction(1, 3), Fraction(1, 2), Fraction(1), Fraction(2), Fraction(3)],
}


def random_claim(kind, seed):
    generator = random.Random(seed)
    atoms = []
    for _ in range(generator.randint(1, 2)):
        left = generator.choice(QUANTITIES[kind])
        right = left if generator.random() < 0.4 else generator.choice(QUANTITIES[kind])
        shift = generator.choice([0, 0, 0, 1, 3])
        atoms.append((generator.choice(RELATIONS), left, generator.choice(DISGUISES), right, shift))

    def claim(A):
        return any(holds(disguise(left[0](A)), right[0](A) + shift) for holds, left, disguise, right, shift in atoms)

    def oracle(upper):
        rows = from_upper(3, upper, kind)
        for holds, left, _, right, shift in atoms:
            x, y = left[1](rows), right[1](rows) + shift
            gap = x - y if type(x) is type(y) is Fraction else PRECISE.chop(precise(x) - precise(y), 1e-45)
            if holds(gap, 0):
                return True
        return False

    return claim, oracle


def upper_of(matrix):
    return [Fraction(int(matrix[pair].p), int(matrix[pair].q)) for pair in combinations(range(3), 2)]


def check(verdict, oracle, kind):
    if verdict.status == "proved":
        assert all(map(oracle, product(VALUES[kind], repeat=3)))
    elif verdict.status == "refuted":
        assert not oracle(upper_of(verdict.counterexample))
    return verdict.status


@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
def test_proofs(kind):
    statuses = []
    for claim, oracle in (random_claim(kind, seed) for seed in range(14)):
        statuses.append(check(pc.prove(claim, 3, max(VALUES[kind]), kind=kind, timeout=20), oracle, kind))
    assert min(statuses.count("proved"), statuses.count("refuted")) >= 3


@pytest.mark.parametrize(("kind", "family"), [("additive", "additive"), ("multiplicative", "saaty")])
def test_searches(kind, family):
    statuses = []
    for claim, oracle in (random_claim(kind, seed) for seed in range(100, 114)):
        statuses.append(check(pc.find_counterexample(claim, 3, family, tries=8), oracle, kind))
    assert min(statuses.count("undecided"), statuses.count("refuted")) >= 3
