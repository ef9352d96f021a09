"""The bytes of a file or a stream, up to the size limit."""

import os
from typing import BinaryIO

from exactpc import limits
from exactpc.errors import FileError, LimitError, quote
from exactpc.support.paths import FilePath, checked_path


def load(path: FilePath) -> bytes:
    name = checked_path(path)
    try:
        with open(name, "rb") as stream:
            _require_small(os.fstat(stream.fileno()).st_size)
            return load_stream(stream)
    except OSError as error:
        raise FileError(f"Cannot read {quote(name, 200)}: {error.strerror}. Check the path.") from None


def load_stream(stream: BinaryIO) -> bytes:
    content = stream.read(limits.MAX_FILE_BYTES + 1)
    _require_small(len(content))
    return content


def _require_small(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise LimitError(f"The file is larger than {limits.MAX_FILE_BYTES // 2**20} MiB. Give a smaller one.")
