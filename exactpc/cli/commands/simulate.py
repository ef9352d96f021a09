"""`exactpc simulate`."""

import re
from decimal import Decimal
from importlib.util import find_spec
from typing import Any, get_args

import click

from exactpc import limits
from exactpc.cli.messages import note
from exactpc.cli.output import Printer, with_printer
from exactpc.errors import ArgumentError, quote
from exactpc.output.reports.study import study_data, study_report
from exactpc.output.saving.simulate import simulate
from exactpc.paper.study.settings import ArsiBound
from exactpc.proving.perturbed import NoiseDraw, ProfileDraw


def _numbers(text: str, name: str) -> list[Decimal]:
    """A list such as 5,7,9, in which an item may be a range FROM:TO or FROM:TO:STEP."""
    values = []
    for item in text.split(","):
        if not re.fullmatch(r"\s*\d{1,9}(\.\d{1,9})?(:\d{1,9}(\.\d{1,9})?){0,2}\s*", item, re.ASCII):
            raise ArgumentError(f"--{name} takes numbers and ranges, such as 3,5:9 or 1:5:0.1, not {quote(text)}.")
        first, *rest = map(Decimal, item.split(":"))
        last, step = rest[0] if rest else first, rest[1] if len(rest) > 1 else Decimal(1)
        if not step or last < first:
            raise ArgumentError(f"The range {quote(item)} in --{name} is empty. Give FROM:TO:STEP, going upwards.")
        # One more than the limit is enough for the study to refuse it.
        values += [first + k * step for k in range(min(int((last - first) / step), limits.MAX_STUDY_VALUES) + 1)]
    return values


@click.command("simulate")
@click.option("--sizes", default="5:9", show_default=True, help="Numbers of alternatives: a list, or FROM:TO[:STEP].")
@click.option("--alphas", default="1:5:0.1", show_default=True, help="Largest disturbances, written the same way.")
@click.option("--profiles", type=int, default=500, show_default=True, help="Preference profiles for each size.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option(
    "--profile-draw",
    type=click.Choice(get_args(ProfileDraw)),
    default="uniform",
    show_default=True,
    help="How a profile's weights are drawn from [1, 9].",
)
@click.option(
    "--noise-draw",
    type=click.Choice(get_args(NoiseDraw)),
    default="uniform",
    show_default=True,
    help="How a disturbance is drawn from [1/alpha, alpha].",
)
@click.option(
    "--arsi-bound",
    type=click.Choice(get_args(ArsiBound)),
    default="nine",
    show_default=True,
    help="The M of ARSI: ln 9, or each matrix's largest entry.",
)
@click.option("--out", metavar="DIR", help="Write tables and figures (extra plot) here, and resume from here.")
@click.option("--jobs", type=int, default=1, help="Run on this many local processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler (extra dask).")
@click.option("--recheck", type=int, default=0, metavar="N", help="Repeat the runs of N matrices in exact arithmetic.")
@with_printer
def command(sizes: str, alphas: str, out: str | None, printer: Printer, **settings: Any) -> None:
    """With no options it is the whole study: 102,500 matrices and 410,000 runs. The exit status is 1 if
    --recheck finds a difference.

    \b
    Examples:
      exactpc simulate
      exactpc simulate --sizes 3,5 --alphas 1:3:0.5 --profiles 50 --recheck 5 --out study
    """

    draws = find_spec("matplotlib") is not None
    if out is not None and not draws:
        note('Note: figures need the extra "plot". To add them, pip install ".[plot]" and run this again.')
    study = simulate(
        [int(size) if size % 1 == 0 else size for size in _numbers(sizes, "sizes")],  # type: ignore[misc]
        map(float, _numbers(alphas, "alphas")),
        out=out,
        progress=True,
        **settings,
    )
    if out is not None:
        note(f"Saved the tables{' and figures' * draws} in {quote(out, 200)}.")
    printer.show(lambda: study_report(study), lambda: study_data(study))
    if study.recheck is not None and study.recheck.mismatches:
        raise SystemExit(1)
