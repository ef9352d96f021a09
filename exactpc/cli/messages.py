"""Notes and errors, which go to standard error."""

import contextlib
import re
import shlex

import click

# The library's messages name its keyword arguments, which here are options. What stands in quotes is the user's own.
_QUOTED = r"""(?<!\w)'(?:[^'\\\n]|\\.)*'|(?<![\w=])"[^"\n]*\""""
_KEYWORD = re.compile(rf'{_QUOTED}|\b([a-z]+)="([\w.,:#-]+)"')


class BadInput(click.ClickException):
    exit_code = 2


def with_options(message: str) -> str:
    return _KEYWORD.sub(lambda match: f"--{match[1]} {shlex.quote(match[2])}" if match[1] else match[0], message)


def note(message: str) -> None:
    with contextlib.suppress(OSError):  # the result is still wanted when nobody reads the notes
        click.echo(with_options(message), err=True)
