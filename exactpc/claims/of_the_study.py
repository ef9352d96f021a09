"""Claims that rest on the Monte Carlo study."""

from exactpc.claims.evidence import SIMULATION, Evidence
from exactpc.simulation.conclusions import conclusions
from exactpc.simulation.settings import PAPER_ALPHAS, PAPER_PROFILES, PAPER_SIZES, ArsiBound, Settings
from exactpc.simulation.study import summed

_READING = "The paper leaves some choices open; this is the default reading of exactpc simulate, with seed 0."


def _concluded(name: str, arsi_bound: ArsiBound = "nine") -> Evidence:
    settings = Settings(PAPER_SIZES, PAPER_ALPHAS, PAPER_PROFILES, 0, "uniform", "uniform", arsi_bound)
    conclusion = conclusions(settings, summed(settings))[name]
    return Evidence(conclusion.verdict, SIMULATION, conclusion.detail)


def _with_reading(evidence: Evidence) -> Evidence:
    return Evidence(evidence.verdict, SIMULATION, f"{evidence.detail} {_READING}")


def steps_grow() -> Evidence:
    return _with_reading(_concluded("steps-grow"))


def steps_ignore_ci() -> Evidence:
    return _with_reading(_concluded("steps-ignore-ci"))


def arsi_grows() -> Evidence:
    nine, largest = _concluded("arsi-grows"), _concluded("arsi-grows", "largest")
    verdict = nine.verdict if nine.verdict == largest.verdict else "partly reproduced"
    return _with_reading(Evidence(verdict, SIMULATION, f"{nine.detail} {largest.detail}"))
