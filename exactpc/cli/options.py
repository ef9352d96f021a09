"""Options that several commands share."""

from collections.abc import Callable

import click

from exactpc.cli.destinations import announce
from exactpc.cli.messages import note
from exactpc.cli.output import Command
from exactpc.decisions.decision import Decision
from exactpc.decisions.overturning.results import Overturning
from exactpc.errors import ArgumentError, quote
from exactpc.manipulation.audit.audit import Audit
from exactpc.manipulation.by_eigenvector import RANKINGS
from exactpc.manipulation.repair import Repair
from exactpc.manipulation.results import Promotion
from exactpc.matrix.core import Matrix
from exactpc.measures.random_indices import TABLE_CHOICES
from exactpc.output.saving import pictures
from exactpc.output.saving.matrices import matrix_format, write
from exactpc.support.paths import checked_path


def _checked_output_path(context: click.Context, parameter: click.Parameter, path: str | None) -> str | None:
    if path == "-":
        raise ArgumentError("--output needs a file name. To pipe the result, use --format json.")
    if path is not None:
        matrix_format(checked_path(path))
        announce("--output", path)
    return path


def _checked_plot_path(context: click.Context, parameter: click.Parameter, path: str | None) -> str | None:
    if path is not None:
        pictures.picture_format(checked_path(path))
        announce("--plot", path)
    return path


bound = click.option(
    "--bound",
    metavar="X",
    help="End of the scale on which results are judged. By default the largest entry, and at least 9 for ratios.",
)
table = click.option(
    "--table",
    type=click.Choice(TABLE_CHOICES),
    default="auto",
    help="The random indices behind CR. By default saaty-1980 up to n = 15, and simulated beyond.",
)
summary = click.option("--summary", is_flag=True, help="In LaTeX and Markdown, leave out the derivation.")


def saved(what: str) -> Callable[[Command], Command]:
    return click.option("--output", "-o", metavar="FILE", callback=_checked_output_path, help=what)


def drawn(what: str) -> Callable[[Command], Command]:
    text = f"{what} as .png, .pdf or .svg (extra plot)."
    return click.option("--plot", metavar="FILE", callback=_checked_plot_path, help=text)


output = saved("Save the changed matrix as .csv, .tsv, .txt or .json.")
plot = drawn("Draw the weights and the changes")


def ranking(command: Command) -> Command:
    command = click.option("--digits", type=int, help="Precision under the eigenvector. By default, floats.")(command)
    return click.option(
        "--ranking",
        type=click.Choice(RANKINGS),
        default="geometric-mean",
        help="The weights in which to tie or lead. The eigenvector gives approximate results.",
    )(command)


def save(result: Matrix | Decision, path: str | None, what: str) -> None:
    if path is not None:
        write(result, path)
        noun, notes = ("matrix", result.notes) if isinstance(result, Matrix) else ("decision", ())
        note(f"Saved the {what} {noun} to {quote(path, 200)}. {' '.join(notes)}".strip())


def draw(result: Promotion | Repair | Audit | Decision | Overturning, path: str | None) -> None:
    if path is not None:
        pictures.plot(result, path)
        note(f"Saved the plot to {quote(path, 200)}.")
