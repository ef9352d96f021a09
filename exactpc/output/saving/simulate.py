"""`simulate`: the study with its workers, its progress line and its folder."""

from collections.abc import Iterable

from exactpc.errors import whole_number
from exactpc.output.saving.study_folder import Folder
from exactpc.paper.study.result import Study
from exactpc.paper.study.settings import PAPER_PROFILES, PAPER_SIZES, ArsiBound, Settings
from exactpc.paper.study.study import concluded, summed
from exactpc.proving.perturbed import PAPER_ALPHAS, NoiseDraw, ProfileDraw
from exactpc.support.paths import FilePath, checked_path
from exactpc.support.progress import Progress, counter
from exactpc.support.workers import workers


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
    """The Monte Carlo study of the paper's Section 4, with the optimum beside greedy and bubble.

    Each matrix is m_ij = r_ij w_i / w_j, for a profile w in [1, 9] and noise r_ij in [1/alpha, alpha].
    The results depend only on the settings and the seed, not on `jobs` or `scheduler`.

    Parameters
    ----------
    sizes, alphas : iterable
        The values of n and of alpha. By default the paper's: 5 to 9, and 1 to 5 in steps of 0.1.
    profiles : int
        How many profiles to draw for each size. Each gives one matrix for each alpha.
    seed : int
        The seed of the random numbers.
    profile_draw : {"uniform", "log-uniform", "integers"}
        How the weights of a profile are drawn.
    noise_draw : {"uniform", "log-uniform", "independent"}
        How r_ij is drawn for i < j. "independent" draws r_ji too, and takes the nearest reciprocal pair.
    arsi_bound : {"nine", "largest"}
        Whether ARSI's M is ln 9, or the logarithm of each matrix's largest entry.
    out : path, optional
        A folder for the tables, and the figures if matplotlib is installed. An interrupted study resumes from it.
    jobs : int
        The number of local processes.
    scheduler : str, optional
        The address of a Dask scheduler, in place of `jobs`. It needs the extra `dask`.
    recheck : int
        The number of matrices whose runs are repeated in exact arithmetic.
    progress : bool or callable, optional
        Whether to show a count of the matrices, or a function that receives it. By default it shows in a terminal.

    Returns
    -------
    Study
        The tables, and the verdict on each of the paper's conclusions.

    References
    ----------
    Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method, arXiv:2403.14885.

    Examples
    --------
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
