"""Look for a counterexample where a solver cannot reach."""

import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from exactpc import limits
from exactpc.arithmetic.base import KINDS, Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.errors import LimitError, require_choice, whole_number
from exactpc.proving import families
from exactpc.proving.domain import checked_counts
from exactpc.proving.families import FAMILIES, Family, Pick
from exactpc.proving.shrinking import shrink
from exactpc.proving.trial import Conjecture, Predicate
from exactpc.proving.verdict import Verdict, as_example, refuted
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
    verdict, which is "refuted" or "undecided" and never "proved".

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

    def draw(pick: Pick) -> tuple[Any, ...]:
        drawn = [families.draw(family, kind, n, bound, pick) for _ in range(matrices)]
        return (*drawn, *(EXACT.export(families.draw_scalar(pick)) for _ in range(scalars)))

    def redraw(picks: Sequence[int]) -> tuple[Any, ...]:
        unread = iter(picks)
        return draw(lambda count: min(next(unread, 0), count - 1))

    picks: list[int] = []

    def pick_and_record(count: int) -> int:
        picks.append(generator.randrange(count))
        return picks[-1]

    verdict = Verdict("undecided", n, assumed=assuming is not None, kind=kind, matrices=matrices, scalars=scalars)
    doubts: dict[str, str] = {}
    from exactpc.proving.guards.by_value import wrapped_operators

    with counter("tries", progress) as show, wrapped_operators():
        for _ in range(tries * _DRAWS_PER_TRY):
            picks.clear()
            trial = conjecture.try_on(*(arguments := draw(pick_and_record)))
            if trial.outcome == "error":
                return replace(verdict, reason=f"the claim {trial.problem} on {as_example(arguments)!r}")
            verdict = replace(verdict, tries=verdict.tries + (trial.outcome != "excluded"))
            show(verdict.tries)
            if trial.outcome in ("rounded", "unsettled"):
                doubts.setdefault(trial.outcome, trial.problem)
            if trial.outcome == "fails":
                simplest = shrink(picks, _lower, lambda p: conjecture.try_on(*redraw(p)).outcome == "fails", math.inf)
                return refuted(verdict, conjecture, redraw(simplest))
            if verdict.tries == tries:
                break
    rest = "" if verdict.tries == tries else "; the assumption excluded every other matrix drawn"
    if doubts:
        rest += f"; where it seems to fail, the claim {doubts[min(doubts)]}"
    return replace(verdict, reason=f"no counterexample in {verdict.tries:,} tries{rest}")


def _lower(pick: int) -> Iterable[int]:
    return sorted({*range(min(pick, 19)), pick // 2, pick - 2} & set(range(pick)))
