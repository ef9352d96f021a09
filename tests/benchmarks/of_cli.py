"""The command as a process."""

import subprocess
import sys
from contextlib import contextmanager
from math import isnan
from pathlib import Path
from tempfile import TemporaryDirectory

from draws import three_decimal_ratios
from timing import EXACTPC, at_most, best_times, megabytes, process

import exactpc as pc


def startup():
    commands = [*EXACTPC, "--help"], [sys.executable, "-c", "import sympy"]
    at_most(
        "`exactpc --help`, against importing SymPy",
        *best_times(*(lambda c=c: subprocess.check_output(c) for c in commands)),
        0.5,
    )


@contextmanager
def ratio_file(n, missing=0.0):
    """Both triangles rounded to three decimals, as a spreadsheet exports them."""
    rows = pc.from_upper(three_decimal_ratios(n, missing)).to_numpy()
    with TemporaryDirectory() as folder:
        path = Path(folder, "ratios.csv")
        path.write_text("\n".join(",".join("" if isnan(x) else f"{x:.3f}" for x in row) for row in rows))
        yield path


def least_cost(*commands, rounds=3):
    """Each command's least time and memory. They take turns."""
    runs = [[process([*EXACTPC, *map(str, command)]) for command in commands] for _ in range(rounds)]
    return [tuple(map(min, zip(*own, strict=True))) for own in zip(*runs, strict=True)]


def bubble_report():
    with ratio_file(199) as path:
        bubble, greedy = least_cost(*(["promote", path, 199, "--method", method] for method in ("bubble", "greedy")))
    at_most("Bubble's text report on decimals, n = 199, against greedy's", bubble[0], greedy[0], 3)
    at_most("Its peak memory", bubble[1], greedy[1], 3, megabytes)


def saving():
    with ratio_file(90) as path:
        for method in ("optimal", "bubble"):
            plain = ["promote", path, 90, "--method", method]
            saved, shown = least_cost([*plain, "--output", path.with_name("result.csv")], plain)
            at_most(f"`promote --method {method} --output` on decimals, n = 90, against no file", saved[0], shown[0], 2)


def audit_with_missing_pairs():
    with ratio_file(90, missing=0.1) as gaps, ratio_file(90) as whole:
        incomplete, complete = least_cost(["audit", gaps], ["audit", whole], rounds=1)
    at_most("An audit of decimals with 10% missing, n = 90, against a complete one", incomplete[0], complete[0], 5)


BENCHMARKS = [startup, bubble_report, saving, audit_with_missing_pairs]
