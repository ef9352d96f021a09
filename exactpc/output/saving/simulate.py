"""`simulate`: the study with its workers, its progress line and its folder."""

from collections.abc import Iterable

from exactpc.errors import whole_number
from exactpc.output.saving.study_folder import Folder
from exactpc.paper.study.result import Study
from exactpc.paper.study.settings import (
    PAPER_ALPHAS,
    PAPER_PROFILES,
    PAPER_SIZES,
    ArsiBound,
    NoiseDraw,
    ProfileDraw,
    Settings,
)
from exactpc.paper.study.study import concluded, summed
from exactpc.paper.study.workers import workers
from exactpc.support.paths import FilePath, checked_path
from exactpc.support.progress import Progress, counter


def simulate(
    sizes: Iterable[int] = PAPER_SIZES,
    alphas: Iterable[float] = PAPER_ALPHAS,
    profiles: int = PAPER_PROFILES,
    seed: int = 0,
    *,
    profile_draw: ProfileDraw = "uniform",
    noise_draw: NoiseDraw = "uniform",
    arsi_bound: ArsiBound = "nine",
    out: FilePath | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    recheck: int = 0,
    progress: Progress = None,
) -> Study:
    """The paper's Monte Carlo study, with the optimum beside greedy and bubble. `profiles` is for each size.

    The results depend only on the settings and the seed, not on `jobs` or on a Dask `scheduler`. The folder `out`
    gets the tables, and the figures if matplotlib is installed; an interrupted study resumes from it. `recheck`
    is a number of matrices whose runs are repeated in exact arithmetic.

    >>> simulate(sizes=[5, 9], profiles=20).conclusions["bubble-lbr-steps"].verdict
    'not reproduced'
    """
    settings = Settings(sizes, alphas, profiles, seed, profile_draw, noise_draw, arsi_bound)  # type: ignore[arg-type]
    sample = whole_number("recheck", recheck, 0)
    folder = None if out is None else Folder(checked_path(out), settings)
    if folder:
        folder.check()
    with workers(jobs, scheduler) as pool, counter("matrices", progress, settings.matrices) as show:
        if folder:
            folder.open()
        sums = summed(settings, pool, folder, show)
    study = concluded(settings, sums, sample)
    if folder:
        folder.write_results(study)
    return study
