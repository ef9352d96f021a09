"""Paths, and writing a file whole or not at all."""

import contextlib
import os
import secrets
import shutil

from exactpc.errors import FileError, quote
from exactpc.paths import FilePath

DRAFT_PATTERN = ".exactpc-*.tmp"


def write_atomically(path: FilePath, content: bytes) -> None:
    """Replace the file in one step, keeping its permissions and any link that leads to it."""
    target = os.path.realpath(path)
    shown = quote(os.fspath(path), 200)
    if os.path.exists(target) and not os.path.isfile(target):
        raise FileError(f"Cannot write {shown}: it is not a regular file. Give a file name.")
    draft = os.path.join(os.path.dirname(target), DRAFT_PATTERN.replace("*", secrets.token_hex(8)))
    try:
        with open(draft, "xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.exists(target):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise FileError(f"Cannot write {shown}: {error.strerror}. Check the folder.") from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)
