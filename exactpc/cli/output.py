"""Results, which go to standard output in the chosen format."""

import functools
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TextIO

import click

from exactpc.cli.messages import BadInput
from exactpc.output.formats.document import Document
from exactpc.output.formats.json_data import Data, to_json
from exactpc.output.formats.report import Report

Command = Callable[..., None]


def _stdout() -> TextIO:
    if sys.stdout is None:
        raise BadInput("Standard output is closed, so the result cannot be shown. To discard it, send it to /dev/null.")
    return sys.stdout


def emit(text: str) -> None:
    encoding = _stdout().encoding or "utf-8"
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding), nl=False)


@dataclass(frozen=True)
class Printer:
    format: str
    full: bool
    standalone: bool

    @property
    def typesets(self) -> bool:
        return self.format in ("latex", "markdown")

    def show(self, document: Callable[[], Document], data: Callable[[], Data]) -> None:
        """Build and print only the form that was asked for."""
        stdout = _stdout()
        if self.format == "json":
            emit(to_json(data()))
        elif self.format == "text":
            from exactpc.output.formats.terminal import to_text

            width = shutil.get_terminal_size((100, 25)).columns
            emit(to_text(document(), full=self.full, width=width, styled=stdout.isatty(), encoding=stdout.encoding))
        else:  # a source file is UTF-8 whatever the terminal is
            report = Report(document())
            latex = self.format == "latex"
            source = (
                report.to_latex(standalone=self.standalone, full=self.full)
                if latex
                else report.to_markdown(full=self.full)
            )
            click.echo(source.encode(), nl=False)


def with_printer(command: Command, own_formats: tuple[str, ...] = ()) -> Command:
    """Add the output options, and pass them on as `printer`. The command itself writes any `own_formats`."""

    @click.option(
        "--format",
        "format_",
        type=click.Choice(["text", "json", "latex", "markdown", *own_formats]),
        default="text",
        show_default=True,
        help="How to write the result.",
    )
    @click.option("--full", is_flag=True, help="Show long exact values in full instead of rounded.")
    @click.option("--standalone", is_flag=True, help="With --format latex, write a whole document.")
    @functools.wraps(command)
    def wrapper(format_: str, full: bool, standalone: bool, **arguments: Any) -> None:
        if standalone and format_ != "latex":
            raise BadInput("--standalone goes with --format latex.")
        command(printer=Printer(format_, full, standalone), **arguments)

    return wrapper
