"""Notes and errors, which go to standard error."""

import contextlib
import re

import click

# The library's messages name its keyword arguments, which here are options.
_KEYWORD = re.compile(r'\b([a-z]+)="([\w.,:-]+)"')


class BadInput(click.ClickException):
    exit_code = 2


def with_options(message: str) -> str:
    return _KEYWORD.sub(r"--\1 \2", message)


def note(message: str) -> None:
    with contextlib.suppress(OSError):  # the result is still wanted when nobody reads the notes
        click.echo(with_options(message), err=True)
