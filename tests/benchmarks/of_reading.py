"""Reading files."""

import csv
import random
import tempfile
import warnings
from fractions import Fraction
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
from surveys import survey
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


def long_survey():
    pairs = list(combinations(["Rent", "Noise", "Light", "Space", "Travel"], 2))
    header = "Name," + ",".join(f"{first} vs {second},Preferred" for first, second in pairs)
    draw = random.Random(1)
    rows = [f"R{k}," + ",".join(f"{draw.randint(1, 9)},{draw.choice(p)}" for p in pairs) for k in range(10_000)]
    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder) / "large.csv", Path(folder) / "small.csv"
        large.write_text("\n".join([header, *rows]))
        small.write_text("\n".join([header, *rows[:1_000]]))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pc.ReadingWarning)
            times = best_times(lambda: pc.read_all(large), lambda: pc.read_all(small), lambda: pc.show(small))
    at_most("Reading a survey of 10,000 respondents, against 1,000", times[0], times[1], 13)
    at_most("`show` on a survey of 1,000 respondents, against reading it", times[2], times[1], 2.5)


def maps():
    with tempfile.TemporaryDirectory() as folder:
        data, small, mapped = (Path(folder, name) for name in ("300.csv", "30.csv", "300.toml"))
        data.write_text(survey(300))
        small.write_text(survey(30))
        mapped.write_text(pc.draft_map(data))

        def plain():
            with data.open(newline="") as stream:
                return [[Fraction(cell) for cell in row[1:]] for row in list(csv.reader(stream))[1:]]

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pc.ReadingWarning)
            guessed, by_map, few, theirs = best_times(*(partial(pc.read_all, x) for x in (data, mapped, small)), plain)
    at_most("Reading 43 matrices of each of 300 respondents, against `csv` and `Fraction`", guessed, theirs, 1.5)
    at_most("The same, against 30 respondents", guessed, few, 11)
    at_most("The same through its map, against guessing the layout", by_map, guessed, 1.2)


def refusal():
    n = 1_001
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "fractions.csv"
        path.write_text("".join("1/3," * i + "1" + ",3" * (n - 1 - i) + "\n" for i in range(n)))

        def refuse():
            try:
                pc.read(path, arithmetic="exact")
            except pc.LimitError:
                return
            raise AssertionError("It was not refused.")

        def split():
            with path.open(newline="") as stream:
                return list(csv.reader(stream))

        at_most("Refusing a file past a size limit, against splitting it with `csv`", *best_times(refuse, split), 5)


BENCHMARKS = [reading, long_survey, maps, refusal]
