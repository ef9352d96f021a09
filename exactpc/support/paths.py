"""Users' file paths."""

import os
from typing import TypeAlias

from exactpc.errors import ArgumentError, quote

FilePath: TypeAlias = str | os.PathLike[str]


def checked_path(path: object) -> str:
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str) or not name or "\0" in name:
        raise ArgumentError(f"Give the path of a file, not {quote(path)}.")
    return name
