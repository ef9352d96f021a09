"""The limits on one search for a proof."""

import math
import time

# About how many units of work take a second.
WORK_IN_A_SECOND = 12_000


class SpentError(Exception):
    """The search has done all the work that it was allowed."""


class Budget:
    """Work is counted and not timed, so that where a search stops does not depend on the machine."""

    def __init__(self, seconds: float = math.inf, work: float = math.inf) -> None:
        self._deadline, self.work_left = time.monotonic() + seconds, work

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def spend(self, work: int = 1) -> None:
        self.work_left -= work
        if self.work_left < 0 or time.monotonic() > self._deadline:
            raise SpentError
