"""`exactpc cases`."""

from collections.abc import Callable
from typing import Any

import click

from exactpc.cli import options
from exactpc.cli.messages import BadInput
from exactpc.cli.output import Printer, with_printer
from exactpc.cli.source import find_label, with_matrix
from exactpc.manipulation.promotion import SHIFT_METHODS, promote
from exactpc.matrix.core import Matrix
from exactpc.measures.stability import arsi, rsi
from exactpc.output.reports.proofs.cases import cases_data, cases_report, ranking_line
from exactpc.proving.by_cases.answers import piecewise

_TITLES = {"ranking": "The ranking", "leaders": "The leaders", "rsi": "The least RSI", "arsi": "ARSI"}


@click.command("cases")
@with_matrix
@click.option("--of", "subject", type=click.Choice(list(_TITLES)), help="What to give. By default, the ranking.")
@click.option("--promote", "p", metavar="P", help="Give instead the change that makes P the leader.")
@click.option("--method", type=click.Choice(SHIFT_METHODS), help="With --promote. By default, optimal.")
@click.option("--margin", metavar="X", help="With --promote, the lead that P must get.")
@options.bound
@click.option("--timeout", type=float, default=60, show_default=True, help="Seconds to find the cases.")
@with_printer
def command(
    matrix: Matrix,
    subject: str | None,
    p: str | None,
    method: Any,
    margin: object,
    bound: object,
    timeout: float,
    printer: Printer,
) -> None:
    """The cells of FILE may hold the names that --symbols declares. Needs the extra prove.

    \b
    Examples:
      exactpc cases paper --promote 4 --margin t --symbols t:positive
      exactpc cases paper --of rsi --bound m --symbols m:positive
    """
    if (p is None and (method or margin is not None)) or (p is not None and subject):
        raise BadInput("Give either --of, or --promote with its --method and --margin.")
    if bound is not None and subject not in ("rsi", "arsi"):
        raise BadInput("--bound goes with --of rsi or --of arsi.")
    label = None if p is None else find_label(matrix, p)
    functions: dict[str, Callable[[Matrix], Any]] = {
        "ranking": Matrix.ranking,
        "leaders": lambda A: A.ranking()[0],
        "rsi": lambda A: rsi(A, bound=bound),
        "arsi": lambda A: arsi(A, bound),
        "promotion": lambda A: promote(A, label or 0, method or "optimal", margin),
    }
    chosen = subject or ("ranking" if label is None else "promotion")
    cases = piecewise(functions[chosen], matrix, timeout=timeout)
    title = f"{_TITLES.get(chosen) or f'Promoting {label}'} by cases"
    spellings: dict[str, Any] = {"ranking": [ranking_line], "leaders": [lambda leaders: ranking_line([leaders])]}
    printer.show(
        lambda: cases_report(cases, title, *spellings.get(chosen, [])), lambda: cases_data(cases, matrix, chosen)
    )
