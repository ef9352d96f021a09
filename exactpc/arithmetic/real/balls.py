"""Rigorous intervals, as FLINT's balls."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision, which all threads share, and give the user's back afterwards.

    A ball is rigorous at any precision, so a thread outside this package that changes it meanwhile does no harm.
    """
    from flint import ctx

    with _LOCK:
        before = ctx.prec
        try:
            ctx.prec = bits
            yield
        finally:
            if ctx.prec == bits:
                ctx.prec = before
