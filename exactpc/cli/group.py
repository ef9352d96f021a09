"""The `exactpc` command. It loads a subcommand only to run it, so that --help starts at once."""

import inspect
from collections import UserDict
from importlib import import_module
from typing import Any

import click

from exactpc.cli.messages import BadInput, with_options
from exactpc.errors import ExactPCError
from exactpc.versions import RELEASE

# Each has its module in `commands`, whose help goes on from this first line.
SUMMARIES = {
    "audit": "Tell how far a ranking can be trusted.",
    "basis": "Show the tie-space basis for N alternatives, and Gram-Schmidt on it.",
    "complete": "Fill in the pairs that are blank on both sides.",
    "equate": "Make the least change that ties alternatives I and J.",
    "promote": "Change a matrix so that alternative P leads.",
    "samples": "List the sample matrices. Any command takes their names as FILE.",
    "simulate": "Run the paper's Monte Carlo study.",
    "verify": "Derive the verdict on each claim of the paper, or on one CLAIM.",
}


class _Commands(UserDict[str, Any]):
    def __getitem__(self, name: str) -> click.Command:
        if self.data[name] is None:
            command = self.data[name] = import_module(f"exactpc.cli.commands.{name}").command
            command.help = f"{SUMMARIES[name]}\n\n{inspect.cleandoc(command.help)}"
        loaded: click.Command = self.data[name]
        return loaded


class _Group(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        outlines = [click.Command(name, help=summary) for name, summary in SUMMARIES.items()]
        click.Group(commands=outlines).format_commands(ctx, formatter)

    def invoke(self, ctx: click.Context) -> Any:
        """Turn the package's errors into one message and exit status 2."""
        try:
            return super().invoke(ctx)
        except ExactPCError as error:
            raise BadInput(with_options(str(error))) from None
        except OSError as error:
            if isinstance(error, BrokenPipeError):  # Click ends quietly on this one
                raise
            raise BadInput(f"Input or output failed: {error.strerror or error}.") from None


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

    Exit status: 0 done, 1 a check failed, 2 bad input.
    """
