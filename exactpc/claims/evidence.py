"""What checking a claim yields, and the provers' verdicts turned into it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from exactpc.arithmetic.base import Number
from exactpc.matrix.core import Matrix
from exactpc.proving.prove import prove
from exactpc.proving.trial import Predicate
from exactpc.proving.verdict import Verdict

Judgment: TypeAlias = Literal[
    "holds", "misprint", "false", "reproduced", "partly reproduced", "not reproduced", "undecided"
]

SYMBOLIC = "symbolic for all n"
RECOMPUTATION = "exact recomputation"
COUNTEREXAMPLE = "counterexample"
SIMULATION = "simulation"


@dataclass(frozen=True)
class Evidence:
    verdict: Judgment
    kind: str
    detail: str
    witness: Matrix | None = None


def row_sums(A: Matrix) -> list[Number]:
    """From the entries, so that a claim does not lean on the weights that an algorithm reports."""
    return [sum(row) for row in A.to_list()]


def proved_for(sizes: range) -> str:
    return f"proved for n = {sizes[0]} to {sizes[-1]}"


def recomputed(comparisons: dict[str, bool], detail: str, kind: str = RECOMPUTATION) -> Evidence:
    """The claim holds if every named comparison came out true."""
    if wrong := [name for name, agrees in comparisons.items() if not agrees]:
        return Evidence("false", kind, f"These do not check: {', '.join(wrong[:8])}.")
    return Evidence("holds", kind, detail)


def prove_all(
    claims: Callable[[int], Iterable[Predicate]], sizes: range, detail: str, within: int | None = None
) -> Evidence:
    """Prove each size's claims. The first that is not proved decides the outcome."""
    cases = 0
    for n in sizes:
        for claim in claims(n):
            verdict = prove(claim, n, within, progress=False)
            if verdict.status != "proved":
                return _not_proved(verdict)
            cases += verdict.cases
    return Evidence("holds", proved_for(sizes), f"{detail} The solver went through {cases:,} cases.")


def _not_proved(verdict: Verdict) -> Evidence:
    if verdict.status == "refuted":
        return Evidence("false", COUNTEREXAMPLE, "It fails on this matrix.", verdict.counterexample)
    return Evidence("undecided", "none", f"For n = {verdict.n}, {verdict.reason}.")


def together(main: Evidence, *supporting: Evidence) -> Evidence:
    """The main evidence with the others' details, unless a part of it does not hold."""
    parts = (main, *supporting)
    failed = next((part for part in parts if part.verdict != "holds"), None)
    return failed or replace(main, detail=" ".join(part.detail for part in parts))
