"""The files that a command will write. They are checked before the work, so that neither work nor data is lost."""

import os
import sys
from collections.abc import Callable
from typing import IO, Any

import click

from exactpc import limits
from exactpc.errors import FileError, quote
from exactpc.output.saving.atomic import require_writable


def _announced() -> dict[str, str]:
    paths: dict[str, str] = click.get_current_context().meta.setdefault(__name__, {})
    return paths


def announce(option: str, path: str) -> None:
    """Record that the option will write this file, if it can."""
    require_writable(path)
    for other, taken in _announced().items():
        if _is_same(_status(path), _status(taken)) or os.path.realpath(path) == os.path.realpath(taken):
            raise FileError(f"{other} and {option} lead to the same file, {quote(path, 200)}. Give each its own.")
    if _is_same(_status(path), _status(sys.stdout)):
        raise FileError(f"{option} {quote(path, 200)} is also where standard output goes. Give each its own file.")
    _announced()[option] = path


def protect_input(file: str, content: bytes, besides: Callable[[], str | None]) -> None:
    """Refuse to write over the input, unless one matrix replaces another. `besides` names what else it holds."""
    for option, path in _announced().items():
        if not _is_input(path, file, content):
            continue
        if option != "--output":
            lost = "its judgments"
        elif os.path.getsize(os.path.realpath(path)) != len(content):
            lost = "the part that was not read"
        elif (other := besides()) is not None:
            lost = other
        else:
            continue
        raise FileError(
            f"{option} {quote(path, 200)} is the input file, and writing over it would lose {lost}. "
            f"Give {option} another name."
        )


def _is_input(path: str, file: str, content: bytes) -> bool:
    target, source = _status(path), _status(sys.stdin if file == "-" else file)
    if target is None or _is_same(target, source):
        return target is not None
    if (source is not None and source.st_size == len(content)) or target.st_size > limits.MAX_FILE_BYTES:
        return False
    # A pipe does not tell where its bytes came from, but the bytes do.
    try:
        with open(os.path.realpath(path), "rb") as stream:
            return content in stream.read()
    except OSError:
        return False


def _status(file: str | IO[Any] | None) -> os.stat_result | None:
    """A path is resolved as the writer resolves it, for which missing/../a.csv is a.csv."""
    try:
        if isinstance(file, str):
            return os.stat(os.path.realpath(file))
        return None if file is None else os.fstat(file.fileno())
    except (OSError, ValueError):
        return None


def _is_same(first: os.stat_result | None, second: os.stat_result | None) -> bool:
    return first is not None and second is not None and os.path.samestat(first, second)
