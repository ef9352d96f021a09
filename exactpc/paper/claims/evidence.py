"""What checking a claim yields, and the provers' verdicts turned into it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from exactpc.arithmetic.base import Scalar
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.proving.prove import prove
from exactpc.proving.trial import Predicate

Judgment: TypeAlias = Literal[
    "holds", "misprint", "false", "reproduced", "partly reproduced", "not reproduced", "undecided"
]

PROVED = "proved for all n"
SYMBOLIC = "symbolic for all n"
RECOMPUTATION = "exact recomputation"
COUNTEREXAMPLE = "counterexample"
SIMULATION = "simulation"


@dataclass(frozen=True)
class Evidence:
    """`detail` is one sentence, with its formulas between dollar signs."""

    verdict: Judgment
    kind: str
    detail: str
    witness: Matrix | None = None


def row_sums(A: Matrix) -> list[Scalar]:
    """From the entries, so that a claim does not lean on the weights that an algorithm reports."""
    table = table_of(A)
    return [table.arithmetic.total(row) for row in table.rows]


def listed(pieces: Sequence[str]) -> str:
    """
    >>> listed(["a", "b", "c"])
    'a, b, and c'
    """
    return " and ".join(pieces) if len(pieces) < 3 else f"{', '.join(pieces[:-1])}, and {pieces[-1]}"


def recomputed(comparisons: dict[str, bool], detail: str, kind: str = RECOMPUTATION) -> Evidence:
    """The claim holds if every named comparison came out true."""
    if wrong := [name for name, agrees in comparisons.items() if not agrees]:
        return Evidence("false", kind, f"These do not check: {', '.join(wrong[:8])}.")
    return Evidence("holds", kind, detail)


def objection(claims: Callable[[int], Iterable[Predicate]], sizes: range, within: int | None = None) -> Evidence | None:
    """What stands against the first claim that is not proved for its size, if there is one."""
    for n in sizes:
        for claim in claims(n):
            verdict = prove(claim, n, within, progress=False)
            if verdict.status == "refuted":
                return Evidence("false", COUNTEREXAMPLE, "It fails on this matrix.", verdict.counterexample)
            if verdict.status == "undecided":
                return Evidence("undecided", "none", f"For $n = {n}$, {verdict.reason}.")
    return None
