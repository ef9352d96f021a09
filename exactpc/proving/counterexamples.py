"""Look for a counterexample where a solver cannot reach."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from exactpc import limits
from exactpc.arithmetic.base import KINDS, Kind
from exactpc.errors import LimitError, require_choice, whole_number
from exactpc.proving import families
from exactpc.proving.domain import Domain, checked_counts, shrink
from exactpc.proving.families import FAMILIES, Family, Pick
from exactpc.proving.trial import Conjecture, Predicate
from exactpc.proving.verdict import Verdict, as_example, refuted, with_claim
from exactpc.support.progress import Progress, counter

_DRAWS_PER_TRY = 20


def find_counterexample(
    claim: Predicate,
    n: int,
    family: Family = "additive",
    *,
    kind: Kind | None = None,
    matrices: int = 1,
    scalars: int = 0,
    within: object = 9,
    assuming: Predicate | None = None,
    tries: int = 1000,
    seed: int = 0,
    progress: Progress = None,
) -> Verdict:
    """Test `claim(A)` on random exact matrices, and simplify the first on which it fails.

    The families are "additive", "saaty", and "consistent" or "tied" of either `kind`. The claim gets
    that many `matrices` of the family, then `scalars` rationals between -9 and 9. The same seed gives the same
    verdict. Where the claim has a statement, floats with error bounds settle all tries but failures and close calls.

    Parameters
    ----------
    claim
        A function of the matrices and scalars that returns True or False.
    n
        The number of alternatives.
    family, kind
        The matrices to draw from. "additive" and "saaty" fix their kind, and the others are additive by default.
    matrices, scalars
        The numbers of the claim's arguments.
    within
        Entries lie in [-within, within], or ratios in [1/within, within].
    assuming
        A function of the same arguments. Draws on which it is False do not count as tries.
    tries, seed
        The number of tries, and the seed of their draws.
    progress
        Turns the count of tries on or off, or is a function that receives it.

    Returns
    -------
    A `Verdict`, which is "refuted" or "undecided" and never "proved".

    Examples
    --------
    >>> import exactpc as pc
    >>> find_counterexample(lambda M: pc.consistency_index(M) >= 0, 4, "saaty", tries=50)
    undecided: no counterexample in 50 tries
    """
    conjecture = Conjecture(claim, assuming)
    n, tries = whole_number("n", n, 2), whole_number("tries", tries, 1)
    matrices, scalars = checked_counts(matrices, scalars)
    require_choice("family", family, FAMILIES)
    require_choice("kind", kind or "additive", KINDS)
    if n > limits.AUTO_EXACT_SIZE:
        raise LimitError(f"The search goes up to n = {limits.AUTO_EXACT_SIZE}. Use a smaller n.")
    kind = families.kind_of(family, kind)
    bound = families.read_scale(within, kind)
    generator = random.Random(whole_number("seed", seed, 0))

    domain = Domain(n, kind, matrices, scalars, bound)

    def draw(pick: Pick) -> list[Fraction]:
        values = [x for _ in range(matrices) for x in families.draw_judgments(family, kind, n, bound, pick)]
        return values + [families.draw_scalar(pick) for _ in range(scalars)]

    def redraw(picks: Sequence[int]) -> list[Fraction]:
        unread = iter(picks)
        return draw(lambda count: min(next(unread, 0), count - 1))

    def drawn() -> Iterator[tuple[list[int], list[Fraction]]]:
        def pick_and_record(count: int) -> int:
            picks.append(generator.randrange(count))
            return picks[-1]

        for _ in range(tries * _DRAWS_PER_TRY):
            picks: list[int] = []
            yield picks, draw(pick_and_record)

    from exactpc.proving.guards.by_value import wrapped_operators
    from exactpc.proving.search.sifting import Sieve

    doubts: dict[str, str] = {}
    sieve, done = Sieve(conjecture, domain), 0

    def verdict(reason: str | None = None) -> Verdict:
        blank = Verdict("undecided", n, assumed=assuming is not None, kind=kind, matrices=matrices, scalars=scalars)
        return with_claim(replace(blank, tries=done, reason=reason), sieve.claim)

    with counter("tries", progress) as show, wrapped_operators():
        for picks, values, trial in sieve.trials(drawn(), tries):
            if trial.outcome == "error":
                return verdict(f"the claim {trial.problem} on {as_example(domain.arguments(values))!r}")
            done += trial.outcome != "excluded"
            show(done)
            if trial.outcome in ("rounded", "unsettled"):
                doubts.setdefault(trial.outcome, trial.problem)
            if trial.outcome == "fails":
                simplest = shrink(picks, _lower, lambda fewer: sieve.fails(redraw(fewer)), math.inf)
                found = redraw(simplest) if sieve.exactly(redraw(simplest)).outcome == "fails" else values
                return refuted(verdict(), conjecture, domain.arguments(found))
            if done == tries:
                break
    rest = "" if done == tries else "; the assumption excluded every other matrix drawn"
    if doubts:
        rest += f"; where it seems to fail, the claim {doubts[min(doubts)]}"
    return verdict(f"no counterexample in {done:,} tries{rest}")


def _lower(pick: int) -> Iterable[int]:
    return sorted({*range(min(pick, 19)), pick // 2, pick - 2} & set(range(pick)))
