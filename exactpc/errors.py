"""The errors that the package raises on purpose, and helpers that check and quote values."""

import numbers
import re
from collections.abc import Sequence
from typing import SupportsInt, TypeGuard

# Control codes, line and paragraph separators, what reverses the direction of later text, and surrogates.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u206f\ud800-\udfff\ufff9-\ufffb]")
_ESCAPE = re.compile(r"\\(?:x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8}|.)")


class ExactPCError(Exception):
    """Base of every error that exactpc raises on purpose."""


class MatrixError(ExactPCError, ValueError):
    """The input is not a pairwise comparison matrix."""


class AlternativeError(ExactPCError, ValueError):
    """A label or position is unknown, repeated or unusable."""


class ArgumentError(ExactPCError, ValueError):
    """An option has a value that makes no sense."""


class IncompleteError(ExactPCError, ValueError):
    """The operation has no meaning when pairs are missing."""


class UndecidedError(ExactPCError, ValueError):
    """The answer depends on a sign that the symbols' assumptions leave open."""


class LimitError(ExactPCError, ValueError):
    """A number, matrix, basis or file is past a documented limit."""


class FileError(ExactPCError, OSError):
    """A file cannot be read or written."""


class MissingExtraError(ExactPCError, ImportError):
    """A feature needs a package that only an extra installs."""


class WorkerError(ExactPCError, RuntimeError):
    """A worker process or a cluster failed."""


class VerdictError(ExactPCError, TypeError):
    """A verdict was used as if it were True or False."""


class ExportError(VerdictError):
    """A verdict rests on a step that cannot be written for Coq."""


class PositionWarning(UserWarning):
    """An integer was taken as a position, although another alternative has that number as its label."""


class ReadingWarning(UserWarning):
    """Says what the reader inferred or ignored in a file."""


def quote(value: object, longest: int = 60) -> str:
    """Show a user's value in a message: short, on one line, and with no control characters."""
    if isinstance(value, str):
        text = str(value) if len(value) <= longest else value[:longest] + "..."
        # In a faulty number, an odd space or an invisible mark may be the fault.
        return _ESCAPE.sub(_restored, repr(text)) if any(map(str.isalpha, text)) else repr(text)
    try:
        text = str(value)
    except ValueError:  # Python refuses to print very long integers
        return "a very long number"
    return printable(text if len(text) <= longest else text[:longest] + "...")


def quote_all(values: Sequence[object], most: int = 12) -> str:
    """List a user's values in a message."""
    shown = ", ".join(quote(value) for value in values[:most])
    return shown if len(values) <= most else f"{shown} and {len(values) - most} more"


def _restored(escape: re.Match[str]) -> str:
    """`repr` also spells out harmless characters, such as a no-break space."""
    return printable(chr(int(escape[0][2:], 16))) if len(escape[0]) > 2 else escape[0]


def printable(text: str) -> str:
    """Spell out the characters that a terminal would obey. Every kind of space and joiner stays as it is."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def is_whole_number(value: object) -> TypeGuard[SupportsInt]:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def whole_number(name: str, value: object, least: int) -> int:
    """The value as an int, if it is a whole number that is large enough."""
    if not is_whole_number(value) or int(value) < least:
        raise ArgumentError(f"{name} must be a whole number of at least {least}, not {quote(value)}.")
    return int(value)


def positive_seconds(timeout: object) -> float:
    if isinstance(timeout, bool) or not isinstance(timeout, numbers.Real) or not float(timeout) > 0:
        raise ArgumentError(f"timeout must be a positive number of seconds, not {quote(timeout)}.")
    return float(timeout)


def require_choice(name: str, value: object, choices: Sequence[str]) -> None:
    """Refuse an option that is none of the given words."""
    if not isinstance(value, str) or value not in choices:
        raise ArgumentError(f"Unknown {name} {quote(value)}. Use one of {quote_all(choices, 30)}.")
