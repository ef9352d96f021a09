"""The command as a process."""

import subprocess
import sys

from timing import EXACTPC, at_most, best_times


def startup():
    commands = [*EXACTPC, "--help"], [sys.executable, "-c", "import sympy"]
    at_most(
        "`exactpc --help`, against importing SymPy",
        *best_times(*(lambda c=c: subprocess.check_output(c) for c in commands)),
        0.5,
    )


BENCHMARKS = [startup]
