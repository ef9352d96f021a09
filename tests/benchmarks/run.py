"""Measure each speed target as a ratio within one run. Words on the command line pick the benchmarks to run.

Each module `of_*.py` beside this one lists its functions in BENCHMARKS.
"""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import sympy as sp

HERE = Path(__file__).parent
sys.path.insert(1, str(HERE.parent))

if __name__ == "__main__":
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, NumPy {np.__version__}, "
        f"SymPy {sp.__version__}\n"
    )
    print("| Work | exactpc | Reference | Ratio | Target | Met |\n|---|---:|---:|---:|---:|---|")
    for path in sorted(HERE.glob("of_*.py")):
        for benchmark in import_module(path.stem).BENCHMARKS:
            if len(sys.argv) == 1 or benchmark.__name__ in sys.argv:
                benchmark()
