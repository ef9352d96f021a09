"""Prove a claim for every matrix of one size, or of all sizes."""

from dataclasses import replace
from typing import Literal

from exactpc import limits
from exactpc.arithmetic.base import KINDS, UNKNOWNS, Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.errors import ArgumentError, LimitError, positive_seconds, require_choice, whole_number
from exactpc.proving.domain import Domain, checked_counts
from exactpc.proving.families import read_scale
from exactpc.proving.guards.supervision import supervised
from exactpc.proving.trial import Conjecture, Predicate
from exactpc.proving.verdict import Verdict
from exactpc.support.progress import Progress, counter


def prove(
    claim: Predicate,
    n: int | Literal["all"],
    within: object = None,
    *,
    kind: Kind = "additive",
    matrices: int = 1,
    scalars: int = 0,
    assuming: Predicate | None = None,
    timeout: float = 120,
    progress: Progress = None,
) -> Verdict:
    """Prove or refute `claim(A)` for every n x n matrix A of the given `kind`. Needs the extra `prove`.

    The claim runs on unknowns to give its statement, which is searched in floats and then proved. Anything that
    cannot be followed or settled leaves it undecided, with the reason.

    Parameters
    ----------
    claim
        A function of the matrices and then the scalars, which returns True or False.
    n
        The number of alternatives, or "all". For every size, write loops with `total`, `every` and the like.
    within
        Restricts the entries to [-within, within], or ratios to [1/within, within].
    kind
        "additive" or "multiplicative".
    matrices, scalars
        The numbers of the claim's matrices and of its real numbers.
    assuming
        A function of the same arguments. The claim need hold only where it returns True.
    timeout
        The seconds after which the claim is undecided.
    progress
        Turns the count of cases on standard error on or off, or is a function that receives it.

    Returns
    -------
    A `Verdict`. Its `statement` shows what was decided.

    Examples
    --------
    >>> import exactpc as pc
    >>> prove(lambda A: pc.rsi(A) <= 1, n=3).status
    'proved'
    >>> prove(lambda A: A[0, 1] != 7, n=2)
    refuted by additive([[0, 7], [-7, 0]])
    >>> prove(lambda M: pc.exact_eigenpair(M).value >= 6, n=6, kind="multiplicative")
    proved for every multiplicative 6x6 matrix (1 case)
    >>> prove(lambda A: pc.equate(A, 0, 1).weights()[2] == A.weights()[2], "all")
    proved for every real matrix of size 3 or more (1 case)
    """
    conjecture = Conjecture(claim, assuming)
    if not (isinstance(n, str) and n == "all"):
        n = whole_number("n", n, 2)
        if n > limits.MAX_PROOF_SIZE:
            raise LimitError(f"Proofs go up to n = {limits.MAX_PROOF_SIZE}. Beyond that, use find_counterexample.")
    require_choice("kind", kind, KINDS)
    matrices, scalars = checked_counts(matrices, scalars)
    seconds = positive_seconds(timeout)
    if UNKNOWNS.get() is not None:
        raise ArgumentError("A claim cannot call prove. Prove each part by itself.")
    bound = None if within is None else read_scale(within, kind)
    shown = None if bound is None else EXACT.export(bound)
    blank = Verdict("undecided", n, shown, assuming is not None, kind=kind, matrices=matrices, scalars=scalars)
    from exactpc.proving.deciding import Decider
    from exactpc.proving.exploring.cases import OUT_OF_TIME
    from exactpc.proving.guards.by_value import wrapped_operators

    late = f"{OUT_OF_TIME} in the middle of a case; raise timeout from {seconds:g} s"
    with counter("cases", progress) as count, wrapped_operators():
        domain = Domain(2 if n == "all" else n, kind, matrices, scalars, bound)
        decider = Decider(conjecture, blank, domain, seconds, count)
        return supervised(decider.run, seconds, lambda: decider.with_tries(replace(decider.blank, reason=late)))
