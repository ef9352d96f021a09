"""Count the matrices of a family on which a claim holds."""

from __future__ import annotations

import math
from typing import Literal

from exactpc import limits
from exactpc.arithmetic.base import KINDS, Kind
from exactpc.errors import ArgumentError, LimitError, is_whole_number, quote, require_choice, whole_number
from exactpc.matrix.core import require_matrix
from exactpc.proving import families, perturbed
from exactpc.proving.counting.frequency import Frequency
from exactpc.proving.counting.populations import Consistent, OnScale, Perturbed, Tied
from exactpc.proving.counting.tallying import Count, Tally, tallies
from exactpc.proving.domain import Domain
from exactpc.proving.families import FAMILIES, Family
from exactpc.proving.guards.state import Snapshot
from exactpc.proving.perturbed import NoiseDraw, ProfileDraw
from exactpc.proving.search.evaluation import Evaluator
from exactpc.proving.statements.statement import Statement, Unwritten
from exactpc.proving.statements.tracing import claim_as_data, unwritten
from exactpc.proving.trial import Conjecture, Predicate
from exactpc.support.progress import Progress, counter
from exactpc.support.workers import workers


def how_often(
    claim: Predicate,
    n: int,
    family: Family | Literal["perturbed"] = "saaty",
    *,
    assuming: Predicate | None = None,
    samples: int | Literal["all"] = 100_000,
    seed: int = 0,
    kind: Kind | None = None,
    within: object = None,
    alpha: float | None = None,
    profile_draw: ProfileDraw | None = None,
    noise_draw: NoiseDraw | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress = None,
) -> Frequency:
    """Count the matrices of a family on which `claim(M)` holds: all of them, or a seeded sample.

    The claim's statement is evaluated in floats with error bounds, and each close call is settled exactly, so ties
    are counted truly. A claim that has no statement is run on each exact matrix, which is slow; the result says so.

    Parameters
    ----------
    claim : callable
        A function of one matrix that returns True or False.
    n : int
        The size of the matrices.
    family : {"saaty", "additive", "consistent", "tied", "perturbed"}
        Those of `find_counterexample`, with each matrix equally likely, or the matrices of `random_matrices`.
    assuming : callable, optional
        Only the matrices that meet it are counted. The others still use up samples.
    samples : int or "all"
        How many matrices to draw, with replacement. "all" takes each matrix of a finite family once.
    seed : int
        The same seed gives the same matrices, whatever the claim and the workers.
    kind : {"additive", "multiplicative"}, optional
        Of the families "consistent" and "tied". By default they are additive.
    within : number, optional
        The end of a finite family's scale, by default 9. A scale of ratios ends at 9 at the latest.
    alpha : float, optional
        For "perturbed": the noise lies in [1/alpha, alpha]. By default each matrix draws one of 1, 1.1, ..., 5.
    profile_draw, noise_draw : str, optional
        For "perturbed", as in `simulate`.
    jobs : int
        The number of local processes.
    scheduler : str, optional
        The address of a Dask scheduler, in place of `jobs`. It needs the extra `dask`.
    progress : bool or callable, optional
        Whether to show a count of the matrices, or a function that receives it. By default it shows in a terminal.

    Returns
    -------
    Frequency
        With `holds`, `of`, the 95% `interval` of the share, and the first `counterexample`.

    References
    ----------
    Wilson, Probable inference, the law of succession, and statistical inference (1927). Cited from memory.

    Examples
    --------
    >>> import exactpc as pc
    >>> found = how_often(lambda M: pc.consistency_ratio(M) <= 0.1, 3, samples="all")
    >>> found.holds, found.of
    (1087, 4913)
    """
    conjecture, n, seed = Conjecture(claim, assuming), whole_number("n", n, 2), whole_number("seed", seed, 0)
    require_choice("family", family, (*FAMILIES, "perturbed"))
    require_choice("kind", "additive" if kind is None else kind, KINDS)
    if n > limits.AUTO_EXACT_SIZE:
        raise LimitError(f"Counting goes up to n = {limits.AUTO_EXACT_SIZE}. Use a smaller n.")
    population: OnScale | Perturbed
    if family == "perturbed":
        if within is not None or kind == "additive":
            raise ArgumentError("The family 'perturbed' is multiplicative and has no scale. Leave out kind and within.")
        population, description = _perturbed(n, alpha, profile_draw, noise_draw)
    elif any(option is not None for option in (alpha, profile_draw, noise_draw)):
        raise ArgumentError("alpha, profile_draw and noise_draw belong to the family 'perturbed'.")
    else:
        population, description = _finite(n, family, families.kind_of(family, kind), 9 if within is None else within)
    total, domain = _total(samples, population), population.domain
    count = Count(conjecture, population, None if samples == "all" else seed)

    # The first run shows whether the claim keeps what it gets, in which case it must get only real matrices.
    before, tally = Snapshot(claim, assuming), count.tally(0, 1)
    if before.has_changed():
        stated: Statement | Unwritten = unwritten(conjecture, domain, n, "the claim changes something outside itself")
    else:
        stated = claim_as_data(conjecture, domain, n)
    slow_reason = _slow_reason(stated, n)
    if isinstance(stated, Statement) and slow_reason is None:
        count, tally = Count(stated, population, count.seed), Tally()
    elif samples == "all" and total > limits.MAX_MATRICES_ONE_BY_ONE:
        raise LimitError(
            f"All {total:,} matrices are too many to run one by one, which is needed since {slow_reason}. "
            f"The limit is {limits.MAX_MATRICES_ONE_BY_ONE:,}. Give a number of samples."
        )
    unit = "matrices" if slow_reason is None else "matrices, slowly and one by one"
    with workers(jobs, scheduler) as pool, counter(unit, progress, total) as show:
        for done, part in tallies(count, tally.counts.total(), total, pool):
            tally.add(part)
            show(done)

    counts = tally.counts
    firsts = {
        outcome: (require_matrix(domain.arguments(judgments)[0]), problem)
        for outcome, (judgments, problem) in tally.firsts.items()
    }
    of = counts["holds"] + counts["fails"] + counts["unsettled"]
    if counts["error"] and not of:
        raise ArgumentError(f"The claim has a value on none of the matrices. On the first, it {firsts['error'][1]}.")
    problems = {"undefined": firsts.get("error"), "unsettled": firsts.get("unsettled")}
    return Frequency(
        holds=counts["holds"],
        of=of,
        excluded=counts["excluded"],
        undefined=counts["error"],
        unsettled=counts["unsettled"],
        counterexample=firsts["fails"][0] if counts["fails"] else None,
        problems={name: first for name, first in problems.items() if first},
        n=n,
        family=family,
        description=description,
        seed=count.seed,
        slow_reason=slow_reason,
        _claim=stated,
    )


def _perturbed(n: int, alpha: float | None, profile_draw: str | None, noise_draw: str | None) -> tuple[Perturbed, str]:
    profile_draw, noise_draw = ("uniform" if draw is None else draw for draw in (profile_draw, noise_draw))
    perturbed.require_draws(profile_draw, noise_draw)
    alphas = perturbed.PAPER_ALPHAS if alpha is None else (perturbed.checked_alpha(alpha),)
    description = (
        f"perturbed consistent matrices, with weights in [1, 9] ({profile_draw}) and noise ({noise_draw}) up to a "
        f"factor of {'1, 1.1, ..., 5' if alpha is None else format(alphas[0], '.15g')}"
    )
    return Perturbed(Domain(n, "multiplicative"), alphas, profile_draw, noise_draw), description


def _finite(n: int, family: Family, kind: Kind, within: object) -> tuple[OnScale, str]:
    scale = tuple(families.judgments(kind, families.read_scale(within, kind)))
    top, domain = max(scale), Domain(n, kind, within=max(scale))
    if top > limits.MAX_FLOAT:
        raise LimitError(f"For counting, within may be up to {limits.MAX_FLOAT:g}. Use a smaller one.")
    values = f"{len(scale)} values from {min(scale)} to {top}"
    description = {
        "consistent": f"consistent {kind} matrices with weights from {len(scale) // 2 + 1} values up to {top}",
        "tied": f"tied {kind} matrices on a scale of {values}",
    }.get(family, f"{kind} matrices on a scale of {values}")
    return {"consistent": Consistent, "tied": Tied}.get(family, OnScale)(domain, scale), description


def _total(samples: object, population: OnScale | Perturbed) -> int:
    """The number of draws, or of ways to pick a matrix."""
    most = limits.MAX_COUNTED_MATRICES
    if is_whole_number(samples):
        total = whole_number("samples", samples, 1)
        if total > most:
            raise LimitError(f"samples may be up to {most:,}. Use fewer.")
        return total
    if not isinstance(samples, str) or samples != "all":
        raise ArgumentError(f'samples must be a whole number or "all", not {quote(samples)}.')
    if isinstance(population, Perturbed):
        raise ArgumentError("The family 'perturbed' is infinite. Give a number of samples.")
    total = math.prod(population.choices)
    if total > most:
        raise LimitError(
            f"The family has about 10^{round(math.log10(total))} matrices of this size, and the limit is {most:,}. "
            "Give a number of samples, or a smaller n or within."
        )
    return total


def _slow_reason(claim: Statement | Unwritten, n: int) -> str | None:
    if isinstance(claim, Unwritten):
        return claim.reason
    if claim.is_opaque:
        return "the claim makes a call that has no definition in sums"
    if Evaluator(claim, n).cells > limits.MAX_COUNTED_CELLS:
        return f"a term of the claim ranges over more than {limits.MAX_COUNTED_CELLS:,} choices of positions"
    return None
