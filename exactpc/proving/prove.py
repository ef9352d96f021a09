"""Prove a claim for every real matrix of one size."""

from exactpc import limits
from exactpc.arithmetic.base import UNKNOWNS
from exactpc.arithmetic.exact import EXACT
from exactpc.errors import ArgumentError, LimitError, positive_seconds, whole_number
from exactpc.progress import Progress, counter
from exactpc.proving.families import read_scale
from exactpc.proving.trial import Predicate, Statement
from exactpc.proving.verdict import Verdict


def prove(
    claim: Predicate,
    n: int,
    within: object = None,
    *,
    assuming: Predicate | None = None,
    timeout: float = 120,
    progress: Progress = None,
) -> Verdict:
    """Prove or refute `claim(A)` for every real additive n x n matrix A. Needs the extra `prove`.

    The claim runs on a matrix of unknowns, once for each feasible outcome of its comparisons. `within`
    restricts the entries to [-within, within], and `assuming` restricts A to where it returns True.
    Anything that the solver cannot follow, or `timeout` seconds passing, leaves the claim undecided.

    A count of cases shows on standard error in a terminal or notebook. `progress` turns that on
    or off, or is a function that receives the count.

    >>> import exactpc as pc
    >>> prove(lambda A: pc.rsi(A) <= 1, n=3).status
    'proved'
    >>> prove(lambda A: A[0, 1] != 7, n=2)
    refuted by additive([[0, 7], [-7, 0]])
    """
    statement = Statement(claim, assuming)
    n = whole_number("n", n, 2)
    if n > limits.MAX_PROOF_SIZE:
        raise LimitError(f"Proofs go up to n = {limits.MAX_PROOF_SIZE}. Beyond that, use find_counterexample.")
    seconds = positive_seconds(timeout)
    if UNKNOWNS.get() is not None:
        raise ArgumentError("A claim cannot call prove. Prove each part by itself.")
    bound = None if within is None else read_scale(within, "additive")
    from exactpc.proving.exploration import Exploration

    blank = Verdict("undecided", n, None if bound is None else EXACT.export(bound), assuming is not None)
    with counter("cases", progress) as count:
        return Exploration(statement, blank, bound, seconds, count).run()
