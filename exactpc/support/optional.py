"""Import a package that only an extra installs."""

from importlib import import_module
from typing import Any

from exactpc.errors import MissingExtraError


def require(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f'This needs the extra {extra!r} ({error}). In exactpc\'s folder, run: pip install ".[{extra}]"'
        ) from None
