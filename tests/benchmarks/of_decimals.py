"""Exact work on three-digit decimals at ten times the usual size. Each run builds its matrix anew."""

import time
from functools import partial

from draws import three_decimal_ratios
from timing import at_most

import exactpc as pc

N = 90
NO_SEARCH = 1e-9


def timed(work):
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def after(make, use):
    """The least times of making a result, and of using a fresh one."""
    runs = []
    for _ in range(3):
        making, result = timed(make)
        runs.append((timed(partial(use, result))[0], making))
    return tuple(map(min, zip(*runs, strict=True)))


def members():
    complete, incomplete = three_decimal_ratios(N), three_decimal_ratios(N, missing=0.1)

    def promoted(rows, **options):
        M = pc.from_upper(rows)
        return pc.promote(M, M.ranking()[-1][0], **options)

    makers = {
        "an optimal promotion with 10% missing": lambda: promoted(incomplete),
        "an optimal promotion": lambda: promoted(complete),
        "bubble": lambda: promoted(complete, method="bubble"),
        "a repair that keeps the weights": lambda: pc.repair(pc.from_upper(complete), method="keep-weights"),
        "an audit": lambda: pc.audit(pc.from_upper(complete), timeout=NO_SEARCH),
    }
    distance = after(makers["an optimal promotion with 10% missing"], lambda result: float(result.distance))
    at_most(f"`distance` of decimals with 10% missing, n = {N}, against the promotion", *distance, 3)
    for name, make in makers.items():
        result, times = make(), {}
        for member in (m for m in dir(result) if not m.startswith("_")):
            try:
                times[member] = timed(partial(getattr, result, member))[0]
            except pc.IncompleteError:
                continue
        slowest = max(times, key=times.get)
        at_most(
            f"The slowest member of {name} (`{slowest}`), against computing it",
            *after(make, lambda result, member=slowest: getattr(result, member)),
            3,
        )


def weightings():
    rows = three_decimal_ratios(N)

    def ranked():
        M = pc.from_upper(rows)
        M.ranking()
        return M

    times = after(ranked, lambda M: (pc.eigenvector(M), pc.principal_eigenvalue(M), pc.column_means(M)))
    at_most(f"Eigenvector, bounds and column means of decimals, n = {N}, against building and ranking", *times, 1.5)


def audits():
    rows = three_decimal_ratios(N)

    def audited(arithmetic):
        found = pc.audit(pc.from_upper(rows, arithmetic=arithmetic), timeout=NO_SEARCH)
        assert len(found.judgments_needed) == N - 1

    exact, floats = (min(timed(partial(audited, kind))[0] for _ in range(3)) for kind in ("exact", "float"))
    at_most(f"An audit of decimals without the timed search, n = {N}, against floats", exact, floats, 3)


BENCHMARKS = [members, weightings, audits]
