"""HiGHS, run so that Ctrl-C stops it. Python handles no signal while its main thread is inside the solver."""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from highspy import Highs

_POLL_SECONDS = 0.1  # on Windows a wait without a timeout ignores Ctrl-C


def run(highs: "Highs") -> None:
    """Call this in place of `highs.run()`. After a KeyboardInterrupt the model winds down, and must be dropped."""

    def solve() -> None:
        try:
            highs.run()
        finally:
            highs.resetGlobalScheduler(False)  # its workers belong to this thread

    # Not a daemon: Python aborts if one comes back from the solver while the interpreter shuts down.
    pool = ThreadPoolExecutor(1, "HiGHS")
    try:
        solving = pool.submit(solve)
        while not wait([solving], _POLL_SECONDS).done:
            pass
    except BaseException:
        # HiGHS looks at its clock all the time, but can leave its interrupt callback alone for many seconds.
        highs.setOptionValue("time_limit", 0.0)
        raise
    finally:
        pool.shutdown(wait=False)
    solving.result()
