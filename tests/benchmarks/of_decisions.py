"""Groups and hierarchies, against AHPy. Both sides start from plain numbers and end with the alternatives' totals."""

import csv
import json
import random
import re
import subprocess
import tempfile
from collections import defaultdict
from fractions import Fraction
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
import surveys
from timing import EXACTPC, at_most, best_times, faster

import exactpc as pc

HOUSE = json.loads((Path(__file__).parent.parent / "data" / "decisions.json").read_text(encoding="utf-8"))["house"]
SCALE = [*range(1, 10), *(1 / k for k in range(2, 10))]


def _square(upper, n):
    rows = [[1] * n for _ in range(n)]
    for (i, j), value in zip(combinations(range(n), 2), upper, strict=True):
        rows[i][j], rows[j][i] = value, 1 / value
    return rows


def _pairs(labels, upper):
    return dict(zip(combinations(labels, 2), map(float, upper), strict=True))


def _ahpy_totals(top, leaves, **options):
    import ahpy

    root = ahpy.Compare("top", top, **options)
    root.add_children([ahpy.Compare(name, pairs, **options) for name, pairs in leaves.items()])
    return root.target_weights


def house():
    nodes = {
        name: (node.get("children", HOUSE["alternatives"]), list(map(Fraction, node["upper"])))
        for name, node in HOUSE["nodes"].items()
    }
    exact = {name: (_square(upper, len(labels)), labels) for name, (labels, upper) in nodes.items()}
    floats = {name: (np.array(rows, dtype=float), labels) for name, (rows, labels) in exact.items()}
    leaves = {name: _pairs(*node) for name, node in nodes.items()}
    top = leaves.pop("Goal")

    def ours(grids, arithmetic, weighting):
        matrices = {name: pc.multiplicative(rows, labels, arithmetic) for name, (rows, labels) in grids.items()}
        return pc.Hierarchy(matrices.pop("Goal"), matrices, weighting=weighting)

    theirs = _ahpy_totals(top, leaves, precision=10)
    assert np.allclose(ours(floats, "float", "eigenvector").priorities(), [theirs[x] for x in "ABC"], atol=1e-8)
    by_mean, by_vector, exactly, peer = best_times(
        lambda: ours(floats, "float", "geometric-mean").priorities(),
        lambda: ours(floats, "float", "eigenvector").priorities(),
        lambda: ours(exact, "exact", "geometric-mean").ranking(),
        lambda: _ahpy_totals(top, leaves),
    )
    faster("The house decision in floats, against AHPy", by_mean, peer, 3)
    faster("The same by the eigenvector, which AHPy uses", by_vector, peer, 3)
    at_most("Its exact ranking, against AHPy's floats", exactly, peer, 1)


def survey():
    """AHPy has no groups, so there each member is a criterion of equal weight, which aggregates the priorities."""
    labels, rng = list("abcde"), random.Random(0)
    uppers = [rng.choices(SCALE, k=10) for _ in range(10_000)]
    arrays = np.array([_square(upper, 5) for upper in uppers])
    leaves = {f"m{k}": _pairs(labels, upper) for k, upper in enumerate(uppers[:1000])}

    def ours(count, **options):
        return pc.Group([pc.multiplicative(array, labels, "float") for array in arrays[:count]], **options).priorities()

    alike = {"aggregate": "priorities", "weighting": "eigenvector"}
    theirs = _ahpy_totals(dict.fromkeys(leaves, 1), leaves, precision=10)
    assert np.allclose(ours(1000, **alike), [theirs[label] for label in labels], atol=1e-7)
    small, same, large, peer = best_times(
        lambda: ours(1000),
        lambda: ours(1000, **alike),
        lambda: ours(10_000),
        lambda: _ahpy_totals(dict.fromkeys(leaves, 1), leaves),
    )
    faster("A survey of 1,000 members in floats, against AHPy", small, peer, 10)
    faster("The same by the members' eigenvectors, which AHPy uses", same, peer, 10)
    at_most("10,000 members, against 1,000", large, small, 12)


def report():
    commands = [*EXACTPC, "decide", "house-decision"], [*EXACTPC, "audit", "house"]
    times = best_times(*(lambda command=command: subprocess.check_output(command) for command in commands))
    at_most("`exactpc decide house-decision`, against `exactpc audit house`", *times, 3)


def _by_csv_and_ahpy(path):
    """The weights and the CR of each respondent's matrices, which the report also has."""
    import ahpy

    with open(path, newline="", encoding="utf-8") as stream:
        heading, *rows = csv.reader(stream)
    questions = [re.fullmatch(r"(\w+) vs (\w+) wrt (\w+)", text).groups() for text in heading[1:]]
    for row in rows:
        matrices = defaultdict(dict)
        for (first, second, place), answer in zip(questions, row[1:], strict=True):
            matrices[place][first, second] = 1 / int(answer[2:]) if "/" in answer else int(answer)
        for place, pairs in matrices.items():
            ahpy.Compare(place, pairs)


def whole_survey():
    """7 criteria, 5 sub-criteria each and 9 alternatives."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{count}.csv") for count in (30, 300)]
        for path in paths:
            path.write_text(surveys.survey(int(path.stem)), encoding="utf-8")
        works = [
            partial(subprocess.check_output, [*EXACTPC, "decide", path], stderr=subprocess.DEVNULL) for path in paths
        ]
        small, large, peer = best_times(*works, partial(_by_csv_and_ahpy, paths[1]))
    at_most("`exactpc decide` on a survey of 300, against `csv` and AHPy's weights for each respondent", large, peer, 3)
    at_most("The same, against a survey of 30", large, small, 11)


BENCHMARKS = [house, survey, report, whole_survey]
