"""What checking a claim yields, and the matrices on which claims and the package are checked."""

import random
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import wraps
from itertools import combinations
from typing import Literal, NamedTuple, TypeAlias, TypeVar, cast

from exactpc.matrix.build import additive
from exactpc.matrix.core import Matrix
from exactpc.paper.claims import printed, reference
from exactpc.paper.claims.reference import Rows
from exactpc.proving.prove import prove

Judgment: TypeAlias = Literal[
    "holds", "misprint", "false", "reproduced", "partly reproduced", "not reproduced", "undecided"
]

PROVED = "proved for all n"
RECOMPUTATION = "exact recomputation"
COUNTEREXAMPLE = "counterexample"
SIMULATION = "simulation"

# Every sample lies within [-SCALE, SCALE].
SCALE = 9
# Up to this size everything is tried: each pair, each alternative, and the route through the basis.
SMALL = 5
# Above 30 alternatives, the package screens entries in floats first.
_LARGE = 32
_SOLVED_SIZES = (2, 3)
# Far more than any claim takes, so that a busy machine changes no verdict.
_SECONDS = 600

T = TypeVar("T")
_RESULTS: ContextVar[dict[Hashable, object] | None] = ContextVar("shared results", default=None)


@dataclass(frozen=True)
class Evidence:
    """`detail` says why the verdict is right, and `checked` what this run did. Formulas stand between dollar signs."""

    verdict: Judgment
    kind: str
    detail: str
    witness: Rows | None = None
    checked: str = "recomputed it exactly from the paper's definitions"


@contextmanager
def sharing_work() -> Iterator[None]:
    """Within this, a `shared` function runs once for given arguments. Nothing is kept for the next verification."""
    token = _RESULTS.set({})
    try:
        yield
    finally:
        _RESULTS.reset(token)


def shared(function: Callable[..., T]) -> Callable[..., T]:
    @wraps(function)
    def remembering(*arguments: Hashable) -> T:
        results = _RESULTS.get()
        if results is None:
            return function(*arguments)
        if (function, arguments) not in results:
            results[function, arguments] = function(*arguments)
        return cast(T, results[function, arguments])

    return remembering


class Run(NamedTuple):
    """One of the paper's loops from start to end. `matrices` and `weights` begin with the input's."""

    method: str
    p: int
    rivals: list[int]
    matrices: list[Rows]
    weights: list[list[Fraction]]


class Sample:
    """A matrix as plain `rows` for the paper's definitions, and as a `matrix` for the package."""

    def __init__(self, rows: Rows, matrix: Matrix | None = None) -> None:
        self.rows, self.n, self.weights = rows, len(rows), reference.weights(rows)
        self.matrix = additive(rows) if matrix is None else matrix
        self._runs: dict[str, list[Run]] = {}

    def alternatives(self) -> Sequence[int]:
        return range(self.n) if self.n <= SMALL else [self.n - 1]

    def pairs(self) -> list[tuple[int, int]]:
        return list(combinations(range(self.n), 2)) if self.n <= SMALL else [(self.n - 1, 1)]

    def runs(self, *methods: str) -> Iterator[Run]:
        for method in methods or reference.PAPER_METHODS:
            if method not in self._runs:
                self._runs[method] = [self._run(method, p) for p in self.alternatives()]
            yield from self._runs[method]

    def _run(self, method: str, p: int) -> Run:
        rounds = list(reference.rounds(method, self.rows, p))
        matrices = [self.rows, *(rows for _, rows in rounds)]
        return Run(method, p, [q for q, _ in rounds], matrices, list(map(reference.weights, matrices)))


Check: TypeAlias = Callable[[Sample], bool]


def extreme(n: int) -> Rows:
    """Each alternative beats every later one by the whole scale."""
    return reference.from_upper(n, [SCALE] * (n * (n - 1) // 2))


@shared
def samples() -> list[Sample]:
    """The smallest come first, so that a fault is shown on a small matrix."""
    draws = random.Random(0)

    def drawn(n: int, greatest: int, denominator: int) -> Rows:
        numerators = (int((2 * greatest + 1) * draws.random()) - greatest for _ in combinations(range(n), 2))
        return reference.from_upper(n, [Fraction(numerator, denominator) for numerator in numerators])

    def last_behind_a_tie(n: int) -> Rows:
        return reference.from_cells(n, {(k, n - 1): 1 for k in range(n - 1)})

    matrices = [printed.A[1], reference.from_cells(3, {}), drawn(9, 60, 7), last_behind_a_tie(20)]
    for n in range(2, SMALL + 1):
        # Entries of -1, 0 and 1 give many ties, and sevenths give few.
        matrices += [extreme(n), last_behind_a_tie(n), drawn(n, 1, 1), drawn(n, 60, 7)]
    return [Sample(rows) for rows in sorted([*matrices, drawn(_LARGE, 5, 3)], key=len)]


def objection(check: Check, *, solved: bool = True) -> Evidence | None:
    """What stands against the check on the samples, or if it is to be `solved`, on any real matrix of a small size."""

    def on_unknowns(A: Matrix) -> bool:
        return check(Sample([[cast(Fraction, A[i, j]) for j in range(A.n)] for i in range(A.n)], A))

    for sample in samples():
        if not check(sample):
            return Evidence("false", COUNTEREXAMPLE, "It fails on this matrix.", sample.rows)
    for n in _SOLVED_SIZES if solved else ():
        verdict = prove(on_unknowns, n, timeout=_SECONDS, progress=False)
        if verdict.status == "refuted":
            return Evidence("false", COUNTEREXAMPLE, "It fails on this matrix.", verdict.counterexample.to_list())
        if verdict.status == "undecided":
            return Evidence("undecided", "none", f"For $n = {n}$, {verdict.reason}.", checked="could not check it")
    return None


def for_all_sizes(check: Check, detail: str) -> Evidence:
    """A claim that the Coq file proves for all n, as far as it can be checked without Coq."""
    checked = (
        f"proved it for $n = {_SOLVED_SIZES[0]}$ and ${_SOLVED_SIZES[1]}$ with z3, "
        f"tested it on {len(samples())} matrices up to $n = {_LARGE}$"
    )
    return objection(check) or Evidence("holds", PROVED, detail, checked=checked)


def recomputed(comparisons: dict[str, bool], detail: str) -> Evidence:
    """The claim holds if every named comparison came out true."""
    wrong = [name for name, agrees in comparisons.items() if not agrees]
    if wrong:
        return Evidence("false", RECOMPUTATION, f"These do not check: {', '.join(wrong[:8])}.")
    return Evidence("holds", RECOMPUTATION, detail)


def listed(pieces: Sequence[str]) -> str:
    """
    >>> listed(["a", "b", "c"])
    'a, b, and c'
    """
    return " and ".join(pieces) if len(pieces) < 3 else f"{', '.join(pieces[:-1])}, and {pieces[-1]}"
