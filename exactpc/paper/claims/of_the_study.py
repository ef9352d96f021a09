"""Claims that rest on the Monte Carlo study, and a plain second simulation that checks the fast one."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from statistics import correlation, fmean, linear_regression, pstdev, stdev

import numpy as np

from exactpc.paper.claims import reference
from exactpc.paper.claims.evidence import SIMULATION, Evidence, Judgment, listed, shared
from exactpc.paper.study import statistics
from exactpc.paper.study.chunks import Key, Sums
from exactpc.paper.study.conclusions import conclusions
from exactpc.paper.study.settings import PAPER_ALPHAS, PAPER_PROFILES, PAPER_RUNS, PAPER_SIZES, ArsiBound, Settings
from exactpc.paper.study.study import summed

_SIZES = f"From $n = {PAPER_SIZES[0]}$ to ${PAPER_SIZES[-1]}$"
# The study that is repeated plainly. One profile more than a chunk holds makes it add up chunks.
_SMALL_STUDY = ((5, 6, 9), (1, 2.5, 5), 101)
# The 97.5% point of Student's t with 100 degrees of freedom.
_STUDENT = 1.9839715185


def _ratio_matrices(settings: Settings, n: int) -> Iterator[list[list[float]]]:
    """The study's matrices, built entry by entry from the same random numbers."""
    pairs = list(combinations(range(n), 2))
    for number, profiles in enumerate((100, 1)):
        generator = np.random.default_rng(np.random.SeedSequence(settings.seed, spawn_key=(n, number)))
        for w in generator.uniform(1, 9, (profiles, n)).tolist():
            for alpha in settings.alphas:
                ratios = [[1.0] * n for _ in range(n)]
                for (i, j), noise in zip(pairs, generator.uniform(1 / alpha, alpha, len(pairs)).tolist(), strict=True):
                    ratios[i][j] = w[i] / w[j] * noise
                    ratios[j][i] = 1 / ratios[i][j]
                yield ratios


def _steps(method: str, strategy: str, start: Sequence[float]) -> int:
    """The paper's loop on the weights alone, which Theorem 9 allows."""
    w, count = list(start), 0
    p = len(w) - 1 if strategy == "LBN" else w.index(min(w))
    while (q := reference.rival(method, w, p)) is not None:
        w[p] = w[q] = (w[p] + w[q]) / 2
        count += 1
    return count


def _agrees(
    estimate: statistics.Estimate | None, value: float, influences: Sequence[float], slack: float = 1e-6
) -> bool:
    """The interval comes from how much each profile's matrices together move the estimate."""
    size = len(_SMALL_STUDY[1])
    profiles = [fmean(influences[k : k + size]) for k in range(0, len(influences), size)]
    error = _STUDENT * stdev(profiles) / math.sqrt(len(profiles))
    expected = (value, value - error, value + error, len(influences))
    return estimate is not None and np.allclose(estimate, expected, rtol=0, atol=slack)


def _correlation_agrees(estimate: statistics.Estimate | None, xs: Sequence[float], ys: Sequence[float]) -> bool:
    if not pstdev(ys):
        return estimate is None
    r = correlation(xs, ys)
    x, y = ((np.array(values) - fmean(values)) / pstdev(values) for values in (xs, ys))
    return _agrees(estimate, r, (x * y - r * (x * x + y * y) / 2).tolist())


def _plain_comparisons(settings: Settings) -> Iterator[bool]:
    sums, means = summed(settings), []
    for n in settings.sizes:
        ratios = np.array(list(_ratio_matrices(settings, n)))
        weights = np.log(ratios).mean(axis=2).tolist()
        ci = ((np.linalg.eigvals(ratios).real.max(axis=1) - n) / (n - 1)).tolist()
        bounds = [9 if settings.arsi_bound == "nine" else matrix.max() for matrix in ratios]
        gaps = [sum(abs(n * a - n * b) for a, b in combinations(w, 2)) for w in weights]
        arsi = [2 / (n * (n - 1) ** 2) * gap / (2 * math.log(M)) for gap, M in zip(gaps, bounds, strict=True)]
        means.append(statistics.mean(sums[Key("arsi", n)]))
        yield _agrees(means[-1], fmean(arsi), arsi, slack=1e-10)
        for run in PAPER_RUNS:
            steps = [_steps(*run, w) for w in weights]
            yield _agrees(statistics.mean(sums[Key("steps", n, *run)]), fmean(steps), steps)
            yield _correlation_agrees(statistics.correlation(sums[Key("correlation", n, *run)]), ci, steps)
    slope = linear_regression(settings.sizes, [mean.value for mean in means]).slope
    yield math.isclose(statistics.trend(settings.sizes, means).value, slope)


@shared
def _small_study_agrees(arsi_bound: ArsiBound) -> bool:
    return all(_plain_comparisons(Settings(*_SMALL_STUDY, 0, "uniform", "uniform", arsi_bound)))


@shared
def _study(arsi_bound: ArsiBound) -> tuple[Settings, Sums]:
    settings = Settings(PAPER_SIZES, PAPER_ALPHAS, PAPER_PROFILES, 0, "uniform", "uniform", arsi_bound)
    return settings, summed(settings)


def _simulated(verdict: Judgment, detail: str, bounds: Sequence[ArsiBound] = ("nine",)) -> Evidence:
    checked = f"simulated {_study('nine')[0].matrices:,} matrices, and repeated a smaller study with plain loops"
    if all(map(_small_study_agrees, bounds)):
        return Evidence(verdict, SIMULATION, detail, checked=checked)
    return Evidence("undecided", "none", "The package's simulation departs from a plain one.", checked=checked)


def _course(sums: Sums, measure: str, method: str = "", strategy: str = "") -> str:
    first, *_, last = (statistics.mean(sums[Key(measure, n, method, strategy)]).value for n in PAPER_SIZES)
    return f"from ${first:.2f}$ to ${last:.2f}$"


def steps_grow() -> Evidence:
    settings, sums = _study("nine")
    courses = [
        f"{_course(sums, 'steps', method, strategy)} for {method} under {strategy}"
        for method, strategy in PAPER_RUNS
        if (method, strategy) != ("bubble", "LBR")
    ]
    verdict = conclusions(settings, sums)["steps-grow"].verdict
    return _simulated(verdict, f"{_SIZES}, mean steps go {listed(courses)}.")


def steps_ignore_ci() -> Evidence:
    settings, sums = _study("nine")
    pieces = []
    for method, strategy in PAPER_RUNS:
        found = (statistics.correlation(sums[Key("correlation", n, method, strategy)]) for n in PAPER_SIZES)
        if strongest := max(filter(None, found), key=lambda r: abs(r.value), default=None):
            pieces.append(f"${strongest.value:+.2f} ± {strongest.error:.2f}$ for {method} under {strategy}")
        else:
            pieces.append(f"none for {method} under {strategy}, whose steps never vary")
    verdict = conclusions(settings, sums)["steps-ignore-ci"].verdict
    return _simulated(verdict, f"At a fixed $n$, the strongest correlation with CI is {listed(pieces)}.")


def arsi_grows() -> Evidence:
    nine, largest = _study("nine"), _study("largest")
    first, second = (conclusions(*study)["arsi-grows"].verdict for study in (nine, largest))
    detail = (
        f"{_SIZES}, mean ARSI goes {_course(nine[1], 'arsi')} with $M = ln 9$, and "
        f"{_course(largest[1], 'arsi')} with $M$ the largest entry."
    )
    return _simulated(first if first == second else "partly reproduced", detail, ("nine", "largest"))
