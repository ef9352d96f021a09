"""Claims that rest on the Monte Carlo study, and a plain second simulation that checks the fast one."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from statistics import correlation, fmean, pstdev, stdev

from exactpc.paper.claims import reference
from exactpc.paper.claims.evidence import SIMULATION, Evidence, listed, shared
from exactpc.paper.study.result import Row, Study, select
from exactpc.paper.study.settings import PAPER_PROFILES, PAPER_RUNS, PAPER_SIZES, ArsiBound, Settings
from exactpc.proving.perturbed import PAPER_ALPHAS

_SIZES = f"From $n = {PAPER_SIZES[0]}$ to ${PAPER_SIZES[-1]}$"
# The study that is repeated plainly. One profile more than a chunk holds makes it add up chunks.
_SMALL_STUDY = ((4, 5, 7), (1, 4), 101)
_TABLES_OF_A_RUN = ("steps", "steps_ci_correlation", "distance_by_step", "arsi_by_step")
# The 97.5% point of Student's t with 100 degrees of freedom.
_STUDENT = 1.9839715185


def _ratio_matrices(settings: Settings, n: int) -> Iterator[list[list[float]]]:
    """The study's matrices, built entry by entry from the same random numbers."""
    import numpy as np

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


def _weights_by_step(method: str, strategy: str, start: list[float]) -> list[list[float]]:
    """The paper's loop on the weights alone, which Theorem 9 allows."""
    course = [start]
    p = len(start) - 1 if strategy == "LBN" else start.index(min(start))
    while (q := reference.rival(method, course[-1], p)) is not None:
        w = course[-1]
        course.append([(w[p] + w[q]) / 2 if k in (p, q) else w[k] for k in range(len(w))])
    return course


def _arsi(w: list[float], M: float) -> float:
    n = len(w)
    return 2 / (n * (n - 1) ** 2) * sum(abs(n * a - n * b) for a, b in combinations(w, 2)) / (2 * M)


def _means_agree(rows: list[Row], column: str, groups: dict[float, list[float]]) -> bool:
    import numpy as np

    found = [(row[column], row["observations"], row["value"]) for row in rows]
    expected = [(key, len(values), fmean(values)) for key, values in sorted(groups.items())]
    return len(found) == len(expected) and np.allclose(found, expected)


def _agrees(rows: list[Row], value: float, influences: Sequence[float], slack: float = 1e-6) -> bool:
    """The interval comes from how much each profile's matrices together move the estimate."""
    size = len(_SMALL_STUDY[1])
    profiles = [fmean(influences[k : k + size]) for k in range(0, len(influences), size)]
    error = _STUDENT * stdev(profiles) / math.sqrt(len(profiles))
    expected = {"value": value, "low": value - error, "high": value + error, "observations": len(influences)}
    return len(rows) == 1 and all(abs(rows[0][name] - figure) <= slack for name, figure in expected.items())


def _correlation_agrees(rows: list[Row], xs: Sequence[float], ys: Sequence[float]) -> bool:
    import numpy as np

    if not pstdev(ys):
        return not rows
    r = correlation(xs, ys)
    x, y = ((np.array(values) - fmean(values)) / pstdev(values) for values in (xs, ys))
    return _agrees(rows, r, (x * y - r * (x * x + y * y) / 2).tolist())


def _plain_comparisons(study: Study) -> Iterator[bool]:
    """Each table of the paper's Section 4, worked out one matrix at a time."""
    import numpy as np

    tables, sizes, total = study.tables, study.settings.sizes, 0
    by_ci: dict[tuple[str, str], dict[float, list[float]]] = {run: defaultdict(list) for run in PAPER_RUNS}
    for n in sizes:
        ratios = np.array(list(_ratio_matrices(study.settings, n)))
        weights = np.log(ratios).mean(axis=2).tolist()
        ci = ((np.linalg.eigvals(ratios).real.max(axis=1) - n) / (n - 1)).tolist()
        bounds = [math.log(9 if study.settings.arsi_bound == "nine" else matrix.max()) for matrix in ratios]
        arsi = list(map(_arsi, weights, bounds))
        yield _agrees(select(tables["arsi"], n=n), fmean(arsi), arsi, slack=1e-10)
        for method, strategy in PAPER_RUNS:
            rows = {name: select(tables[name], n=n, method=method, strategy=strategy) for name in _TABLES_OF_A_RUN}
            distances: dict[float, list[float]] = defaultdict(list)
            indices: dict[float, list[float]] = defaultdict(list)
            steps = []
            for start, M, index in zip(weights, bounds, ci, strict=True):
                course = _weights_by_step(method, strategy, start)
                steps.append(len(course) - 1)
                by_ci[method, strategy][int(100 * index) / 100].append(steps[-1])
                for step, w in enumerate(course):
                    distances[step].append(math.sqrt(2 * n) * math.dist(start, w))
                    indices[step].append(_arsi(w, M))
            total += sum(steps)
            yield _agrees(rows["steps"], fmean(steps), steps)
            yield _correlation_agrees(rows["steps_ci_correlation"], ci, steps)
            yield _means_agree(rows["distance_by_step"], "step", distances)
            yield _means_agree(rows["arsi_by_step"], "step", indices)
    for (method, strategy), groups in by_ci.items():
        yield _means_agree(select(tables["steps_by_ci"], method=method, strategy=strategy), "ci_from", groups)
    yield f"{total:,} of {total:,} steps" in study.conclusions["each-step"].detail
    factors = np.polyfit(sizes, np.eye(len(sizes)), 1)[0]
    means, errors = np.transpose([(row["value"], row["high"] - row["value"]) for row in tables["arsi"]])
    yield (
        f"slope {factors @ means:+.3f} ± {math.hypot(*factors * errors):.3f}" in study.conclusions["arsi-grows"].detail
    )


@shared
def _study(arsi_bound: ArsiBound, small: bool = False) -> Study:
    from exactpc.paper.study.study import concluded, summed

    sizes, alphas, profiles = _SMALL_STUDY if small else (PAPER_SIZES, PAPER_ALPHAS, PAPER_PROFILES)
    settings = Settings(sizes, alphas, profiles, 0, "uniform", "uniform", arsi_bound)
    return concluded(settings, summed(settings), 0)


@shared
def _small_study_agrees(arsi_bound: ArsiBound) -> bool:
    return all(_plain_comparisons(_study(arsi_bound, True)))


def _simulated(claim: str, detail: str, bounds: Sequence[ArsiBound] = ("nine",)) -> Evidence:
    checked = f"simulated {_study('nine').settings.matrices:,} matrices, and repeated a smaller study with plain loops"
    if not all(map(_small_study_agrees, bounds)):
        return Evidence("undecided", "none", "The package's simulation departs from a plain one.", checked=checked)
    verdicts = {_study(bound).conclusions[claim].verdict for bound in bounds}
    return Evidence(verdicts.pop() if len(verdicts) == 1 else "partly reproduced", SIMULATION, detail, checked=checked)


def _course(rows: list[Row]) -> str:
    return f"from ${rows[0]['value']:.2f}$ to ${rows[-1]['value']:.2f}$"


def steps_grow() -> Evidence:
    steps = _study("nine").tables["steps"]
    courses = [
        f"{_course(select(steps, method=method, strategy=strategy))} for {method} under {strategy}"
        for method, strategy in PAPER_RUNS
        if (method, strategy) != ("bubble", "LBR")
    ]
    return _simulated("steps-grow", f"{_SIZES}, mean steps go {listed(courses)}.")


def steps_ignore_ci() -> Evidence:
    pieces = []
    for method, strategy in PAPER_RUNS:
        rows = select(_study("nine").tables["steps_ci_correlation"], method=method, strategy=strategy)
        if rows:
            r = max(rows, key=lambda row: abs(row["value"]))
            pieces.append(f"${r['value']:+.2f} ± {r['high'] - r['value']:.2f}$ for {method} under {strategy}")
        else:
            pieces.append(f"none for {method} under {strategy}, whose steps never vary")
    return _simulated("steps-ignore-ci", f"At a fixed $n$, the strongest correlation with CI is {listed(pieces)}.")


def arsi_grows() -> Evidence:
    nine, largest = (_course(_study(bound).tables["arsi"]) for bound in ("nine", "largest"))
    detail = f"{_SIZES}, mean ARSI goes {nine} with $M = ln 9$, and {largest} with $M$ the largest entry."
    return _simulated("arsi-grows", detail, ("nine", "largest"))
