"""Reading files."""

import tempfile
from pathlib import Path

import numpy as np
from timing import at_most, best_times

import exactpc as pc


def reading():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.csv"
        np.savetxt(path, pc.random_matrices(2000, 1, 3)[0], delimiter=",", fmt="%.17g")
        at_most(
            "Reading a 2000×2000 CSV, against `loadtxt`",
            *best_times(lambda: pc.read(path), lambda: np.loadtxt(path, delimiter=",")),
            3,
        )


BENCHMARKS = [reading]
