"""Claims that rest on the Monte Carlo study."""

from exactpc.paper.claims.evidence import SIMULATION, Evidence, listed
from exactpc.paper.claims.shared_work import shared
from exactpc.paper.study import statistics
from exactpc.paper.study.chunks import Key, Sums
from exactpc.paper.study.conclusions import conclusions
from exactpc.paper.study.settings import PAPER_ALPHAS, PAPER_PROFILES, PAPER_RUNS, PAPER_SIZES, ArsiBound, Settings
from exactpc.paper.study.study import summed

_SIZES = f"From $n = {PAPER_SIZES[0]}$ to ${PAPER_SIZES[-1]}$"


@shared
def _study(arsi_bound: ArsiBound) -> tuple[Settings, Sums]:
    settings = Settings(PAPER_SIZES, PAPER_ALPHAS, PAPER_PROFILES, 0, "uniform", "uniform", arsi_bound)
    return settings, summed(settings)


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
    return Evidence(verdict, SIMULATION, f"{_SIZES}, mean steps go {listed(courses)}.")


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
    return Evidence(verdict, SIMULATION, f"At a fixed $n$, the strongest correlation with CI is {listed(pieces)}.")


def arsi_grows() -> Evidence:
    nine, largest = _study("nine"), _study("largest")
    first, second = (conclusions(*study)["arsi-grows"].verdict for study in (nine, largest))
    detail = (
        f"{_SIZES}, mean ARSI goes {_course(nine[1], 'arsi')} with $M = ln 9$, and "
        f"{_course(largest[1], 'arsi')} with $M$ the largest entry."
    )
    return Evidence(first if first == second else "partly reproduced", SIMULATION, detail)
