"""The `exactpc` command. It loads a subcommand only to run it, so that --help starts at once."""

import inspect
import threading
from collections import UserDict
from functools import partial
from importlib import import_module
from typing import Any

import click

from exactpc.cli.process import exit_statuses, whole_process
from exactpc.support.versions import RELEASE

# Each has its module in `commands`, whose help goes on from this first line.
SUMMARIES = {
    "audit": "Tell how far a ranking can be trusted.",
    "axioms": "Prove or refute the axioms of each index and weighting, or of NAME.",
    "basis": "Show the tie-space basis for N alternatives, and Gram-Schmidt on it.",
    "cases": "Give a ranking or a promotion by cases, for a matrix with symbols.",
    "complete": "Fill in the pairs that are blank on both sides.",
    "decide": "Work out a group or a hierarchy, and what would overturn it.",
    "eigen": "Give lambda_max and the eigenvector exactly.",
    "equate": "Make the least change that ties alternatives I and J.",
    "measures": "Show every index and weighting side by side.",
    "promote": "Change a matrix so that alternative P leads.",
    "repair": "Bring an inconsistent matrix's CR down to a limit.",
    "samples": "List the sample matrices and decisions. Commands take their names as FILE.",
    "show": "Show what is read from a file, from which cells, and what is left out.",
    "simulate": "Run the paper's Monte Carlo study.",
    "verify": "Derive the verdict on each claim of the paper, or on one CLAIM.",
}


# The options that many commands share. Their help follows that of a command's own.
OPTION_GROUPS = {
    "Output options": ("format_", "full", "standalone", "summary"),
    "Decision options": ("weighting", "synthesis", "aggregate", "share", "under", "weights_only"),
    "Reading options": (
        "kind", "arithmetic", "pick", "range", "negative", "on_error", "strict", "encoding", "decimal", "symbols"
    ),
}  # fmt: skip


def _format_options(command: click.Command, context: click.Context, formatter: click.HelpFormatter) -> None:
    titles = {name: title for title, names in OPTION_GROUPS.items() for name in names}
    takes_a_file = any(parameter.name == "file" for parameter in command.params)
    sections: dict[str, list[tuple[str, str]]] = {title: [] for title in ("Options", *OPTION_GROUPS)}
    for parameter in command.get_params(context):
        title = titles.get(parameter.name or "", "Options")
        if isinstance(parameter, click.Option) and (record := parameter.get_help_record(context)):
            sections[title if takes_a_file or title == "Output options" else "Options"].append(record)
    for title, records in sections.items():
        if records:
            with formatter.section(title):
                formatter.write_dl(records)


class _Commands(UserDict[str, Any]):
    def __getitem__(self, name: str) -> click.Command:
        if self.data[name] is None:
            command = self.data[name] = import_module(f"exactpc.cli.commands.{name}").command
            command.help = f"{SUMMARIES[name]}\n\n{inspect.cleandoc(command.help)}"
            command.format_options = partial(_format_options, command)
        loaded: click.Command = self.data[name]
        return loaded


class _Group(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        outlines = [click.Command(name, help=summary) for name, summary in SUMMARIES.items()]
        click.Group(commands=outlines).format_commands(ctx, formatter)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if arguments or set(keywords) - {"prog_name"} or threading.current_thread() is not threading.main_thread():
            return super().__call__(*arguments, **keywords)  # a guest in another program
        with whole_process():
            return super().__call__(**keywords)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with exit_statuses():  # --help and --version print here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with exit_statuses():
            return super().invoke(ctx)


@click.group(
    cls=_Group, commands=_Commands(dict.fromkeys(SUMMARIES)), context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(RELEASE, prog_name="exactpc", message="%(prog)s %(version)s")
def main() -> None:
    """Exact work on pairwise comparison matrices.

    \b
    Examples:
      exactpc promote house Age --method all
      exactpc equate matrix.csv Cost Range --output tied.csv
      exactpc audit house
      exactpc verify

    Exit status: 0 done, 1 a check failed, 2 bad input, 130 Ctrl-C, 141 closed pipe.
    """
