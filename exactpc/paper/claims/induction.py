"""What the proofs for all n share. docs/paper-proofs.md has the arguments that join their checks.

A proof has two kinds of check. A lemma runs one step of the package's code on unknowns, and covers every n.
A whole function is also held against the paper's definition, which shows that it is made of those steps.
"""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import Any, TypeAlias

from exactpc.arithmetic.base import Arithmetic, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import from_table
from exactpc.paper.claims.evidence import PROVED, Evidence

# Each check by name, and whether it went through.
Checks: TypeAlias = dict[str, bool]

# For each small size, the alternatives that are tried.
_SMALL_SIZES = {2: (0, 1), 3: (0, 1, 2), 4: (3,)}
_LARGE_SIZE = 24


def for_all_reals(count: int, *lemmas: Callable[..., object]) -> bool:
    """Each lemma gets the arithmetic and `count` unknowns, and returns None where its hypotheses are not met."""
    from exactpc.proving.lemmas import hold_for_all_reals

    return hold_for_all_reals(lemmas, count)


def _matrix(arithmetic: Arithmetic, n: int, upper: Any) -> Matrix:
    rows = [[arithmetic.zero] * n for _ in range(n)]
    for (i, j), value in zip(combinations(range(n), 2), upper, strict=True):
        rows[i][j], rows[j][i] = value, -value
    return from_table(Table(arithmetic, rows), "additive")


def extreme(n: int) -> Matrix:
    """Each alternative beats every later one by 1."""
    return _matrix(EXACT, n, [Fraction(1)] * (n * (n - 1) // 2))


def _large_matrices() -> Iterator[Matrix]:
    pairs, draws = list(combinations(range(_LARGE_SIZE), 2)), random.Random(0)
    # In the first, all the others tie ahead of the last, so that both loops take n - 1 steps.
    yield _matrix(EXACT, _LARGE_SIZE, [Fraction(j == _LARGE_SIZE - 1) for _, j in pairs])
    yield _matrix(EXACT, _LARGE_SIZE, [Fraction(int(5 * draws.random()) - 2) for _ in pairs])


def on_whole_matrices(claim: Callable[[int, Matrix], object]) -> bool:
    """The claim about an alternative holds on all real matrices of the small sizes, and on some large ones."""

    def on_unknowns(n: int, p: int, arithmetic: Arithmetic, *upper: Scalar) -> object:
        return claim(p, _matrix(arithmetic, n, upper))

    return all(claim(A.n - 1, A) for A in _large_matrices()) and all(
        for_all_reals(n * (n - 1) // 2, *(partial(on_unknowns, n, p) for p in _SMALL_SIZES[n])) for n in _SMALL_SIZES
    )


def by_induction(checks: Checks, sentence: str) -> Evidence:
    """A step that fails spoils the proof, but refutes nothing."""
    if wrong := [name for name, holds in checks.items() if not holds]:
        return Evidence("undecided", "none", f"The proof breaks down, as these do not check: {'; '.join(wrong)}.")
    return Evidence("holds", PROVED, sentence)
