"""Test matrices as plain rows. Few distinct values make ties common."""

import json
import random
from fractions import Fraction
from itertools import combinations, pairwise
from pathlib import Path

from hypothesis import strategies as st

import exactpc as pc

DATA = Path(__file__).parent / "data"
ROOT = Path(__file__).parent.parent
METHODS = ("optimal", "greedy", "bubble")
SAATY = [Fraction(k) for k in range(1, 10)] + [Fraction(1, k) for k in range(2, 10)]
# Labels that would act as markup if they were not escaped.
LABELS = ["R&D_50%", r"\input{x}", "[a]*", "Zasięg", "a--b''", "$x$ #1~^", "<b>|c</b>", "*a* `b` \\(", "价 α"]  # noqa: RUF001
PUBLISHED = json.loads((DATA / "published" / "expected.json").read_text(encoding="utf-8"))
SAMPLES = {
    "saaty_house.csv": "house",
    "saaty_drinks.csv": "drinks",
    "bozoki_incomplete_4x4.csv": "gaps",
    "wikipedia_leader_criteria.csv": "leader",
}


def published(name):
    return pc.sample(SAMPLES[name]) if name in SAMPLES else pc.read(DATA / "published" / name)


def from_upper(n, upper, kind="additive"):
    rows = [[Fraction(kind == "multiplicative")] * n for _ in range(n)]
    for (i, j), value in zip(combinations(range(n), 2), upper, strict=True):
        rows[i][j], rows[j][i] = value, -value if kind == "additive" else 1 / Fraction(value)
    return rows


def with_weights(weights):
    return [[a - b for b in weights] for a in weights]


def random_saaty(n, seed):
    return from_upper(n, random.Random(seed).choices(SAATY, k=n * (n - 1) // 2), "multiplicative")


@st.composite
def _rows(draw, kind, pools, largest):
    n = draw(st.integers(2, largest))
    pairs = n * (n - 1) // 2
    return from_upper(n, draw(st.lists(draw(st.sampled_from(pools)), min_size=pairs, max_size=pairs)), kind)


def additive_rows(largest=6):
    return _rows("additive", [st.integers(-1, 1), st.integers(-2, 2), st.fractions(-9, 9, max_denominator=6)], largest)


def saaty_rows(largest=5):
    few = [Fraction(1), Fraction(2), Fraction(1, 2), Fraction(3), Fraction(1, 6)]
    return _rows("multiplicative", [st.sampled_from(few[:3]), st.sampled_from(few), st.sampled_from(SAATY)], largest)


def matrices():
    return additive_rows().map(pc.additive) | saaty_rows().map(pc.multiplicative)


@st.composite
def with_pair(draw, source):
    A = draw(source)
    i, j = draw(st.permutations(range(len(A))))[:2]
    return A, i, j


@st.composite
def with_gaps(draw, source):
    """Rows with some pairs missing. A random path through all alternatives stays known."""
    rows = draw(source.filter(lambda rows: len(rows) > 2))
    path = {frozenset(pair) for pair in pairwise(draw(st.permutations(range(len(rows)))))}
    spare = [pair for pair in combinations(range(len(rows)), 2) if frozenset(pair) not in path]
    for i, j in draw(st.sets(st.sampled_from(spare), min_size=1)):
        rows[i][j] = rows[j][i] = None
    return rows


def three_decimal_ratios(n, missing=0.0, seed=0):
    """The upper triangle of a fairly consistent matrix of measured ratios, in which the last alternative is weakest."""
    draw = random.Random(seed)
    weights = [draw.uniform(1, 7) for _ in range(n - 1)] + [0.8]
    upper = []
    for i, j in combinations(range(n), 2):
        ratio = weights[i] / weights[j] * draw.lognormvariate(0, 0.3)
        large = Fraction(round(max(ratio, 1 / ratio) * 1000), 1000)
        upper.append(None if j > i + 1 and draw.random() < missing else large if ratio > 1 else 1 / large)
    return upper
