"""Paths, and writing a file whole or not at all."""

import contextlib
import os
import secrets
import shutil
import stat

from exactpc.errors import FileError, quote
from exactpc.support.paths import FilePath

DRAFT_PATTERN = ".exactpc-*.tmp"


def require_writable(path: FilePath) -> None:
    """Refuse a path that cannot be written, or that its owner has protected."""
    if problem := _problem(os.fspath(path)):
        raise FileError(f"Cannot write {quote(os.fspath(path), 200)}: {problem}.")


def _problem(path: str) -> str | None:
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    if not os.path.basename(path) or (os.path.lexists(target) and not os.path.isfile(target)):
        return "it is not a regular file. Give a file name"
    # As the user spelt it, unless a link leads elsewhere.
    shown = quote(folder if os.path.islink(path) else os.path.dirname(path) or os.curdir, 200)
    if not os.path.isdir(folder):
        return f"there is no folder {shown}. Create it first"
    # Replacing a file needs no right to write it, and root has every right, so the mode bits count too.
    if os.path.exists(target) and not (os.stat(target).st_mode & stat.S_IWUSR and os.access(target, os.W_OK)):
        return "it is read-only. Give another name, or make it writable"
    if not os.access(folder, os.W_OK | os.X_OK):
        return f"the folder {shown} is read-only. Choose another"
    return None


def write_atomically(path: FilePath, content: bytes) -> None:
    """Replace the file in one step, keeping its permissions and any link that leads to it."""
    require_writable(path)
    target = os.path.realpath(path)
    shown = quote(os.fspath(path), 200)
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
