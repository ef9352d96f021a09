"""The definitions that proofs read, against the tuned kernels that users call."""

import math
import random
from fractions import Fraction

import pytest
from draws import SAATY

import exactpc as pc
from exactpc.measures import definitions as words


def matrices(n, kind):
    draws = random.Random(n)
    drawn = [[draws.choice(sorted(SAATY)) for _ in range(n * (n - 1) // 2)] for _ in range(2)]
    return [pc.from_upper(upper, kind=kind) for upper in (*drawn, [int(kind != "additive")] * len(drawn[0]))]


@pytest.mark.parametrize("n", [2, 3, 5])
@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
def test_each_definition_gives_what_its_kernel_does(n, kind):
    first, *others = matrices(n, kind)
    for M in others:
        scale = words.scale(M)
        pairs = [
            (words.weight(M, 1), M.to_additive().weights()[1]),
            (words.priority(M, 1), M.priorities()[1]),
            (words.column_mean(M, 1), pc.column_means(M)[1]),
            (words.gci(M), pc.geometric_consistency_index(M)),
            (words.koczkodaj(M), pc.koczkodaj_index(M)),
            (words.relative_error(M), pc.relative_error(M)),
            (words.norm(M), pc.frobenius_norm(M)),
            (words.inner_product(M, first), pc.frobenius_product(M, first)),
            (words.distance(M, first), pc.frobenius_distance(M, first)),
            (scale, M.bound() if kind == "additive" else math.log(M.bound())),
            (words.pair_stability(M, 0, 1, scale), pc.rsi(M, 0, 1)),
            (words.stability(M, scale), pc.rsi(M)),
            (words.average_stability(M, scale), pc.arsi(M)),
        ]
        if kind == "multiplicative":
            index = Fraction(str(pc.random_index(n) or 1))
            pairs += [(words.ci(M), pc.consistency_index(M)), (words.cr(M, index), pc.consistency_ratio(M))]
        assert [float(x) for x, _ in pairs] == pytest.approx([float(y) for _, y in pairs], abs=1e-12)
        assert words.consistent(M) == pc.is_consistent(M)
        assert words.transpose(M) == M.transposed().to_additive()
        assert words.equated(M, 0, n - 1) == pc.equate(M, 0, n - 1).to_additive()
