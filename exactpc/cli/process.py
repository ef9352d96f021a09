"""What a Unix process owes its caller: its exit status, a prompt end on Ctrl-C, and no traceback from a closed pipe."""

import contextlib
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator

from exactpc.cli.messages import BadInput, with_options
from exactpc.errors import ExactPCError

# What a shell reports for a process that SIGINT or SIGPIPE ended.
INTERRUPTED, PIPE_CLOSED = 130, 141
_SECONDS_TO_CLEAN_UP = 0.75


@contextlib.contextmanager
def exit_statuses() -> Iterator[None]:
    """Click would end most of these with status 1, which here means a failed check."""
    try:
        yield
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
    except BrokenPipeError:
        raise SystemExit(PIPE_CLOSED) from None
    except ExactPCError as error:
        raise BadInput(with_options(str(error))) from None
    except OSError as error:
        raise BadInput(f"Input or output failed: {error.strerror or error}.") from None
    except MemoryError:
        raise BadInput("There is not enough memory for this. Give a smaller job.") from None


@contextlib.contextmanager
def whole_process() -> Iterator[None]:
    """For a command that is the whole process, and so may end it."""
    _fill_closed_descriptors()
    interrupted = _watch_for_ctrl_c()
    try:
        yield
    except KeyboardInterrupt:
        interrupted.set()
    except SystemExit as ending:
        if ending.code == INTERRUPTED:
            interrupted.set()
        raise
    except OSError:  # the message of an error could not be written
        raise SystemExit(BadInput.exit_code) from None
    finally:
        if interrupted.is_set():
            os._exit(INTERRUPTED)  # without waiting for a solver's thread, or for memory to be freed
        _drop_unwritable_output()


def _fill_closed_descriptors() -> None:
    """Otherwise a file opened later could become standard output or error, and get what a library prints."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
    if sys.stderr is None:  # Click would send errors to standard output
        sys.stderr = os.fdopen(2, "w", errors="backslashreplace")


def _watch_for_ctrl_c() -> threading.Event:
    """End the process soon after Ctrl-C, even if a library is slow to return or swallows the exception."""
    interrupted = threading.Event()
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    signal.set_wakeup_fd(sender.detach(), warn_on_full_buffer=False)

    def watch() -> None:
        while receiver.recv(1) != bytes([signal.SIGINT]):
            pass
        interrupted.set()
        time.sleep(_SECONDS_TO_CLEAN_UP)
        os._exit(INTERRUPTED)

    threading.Thread(target=watch, name="Ctrl-C", daemon=True).start()
    return interrupted


def _drop_unwritable_output() -> None:
    """Python would try again as it exits, complain, and change the status to 120."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
