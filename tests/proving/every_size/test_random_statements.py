"""Whatever is proved for a range of sizes must survive a search in it, at n = 2 to 9.

A claim compares a random term with a slight change of it, in the way that holds most often, so that many are true and
many fail only narrowly. The search runs the claim's text in plain Python, and shares no code with the package.
For a longer run: python tests/proving/every_size/test_random_statements.py FIRST_SEED LAST_SEED
"""

import itertools
import math
import operator
import random
import re
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
import sympy as sp

import exactpc as pc
from exactpc.proving.every_size.budget import Budget
from exactpc.proving.every_size.coefficients import SizeRange
from exactpc.proving.every_size.normal import Normaliser
from exactpc.proving.every_size.sizes import prove_statement
from exactpc.proving.search.evaluation import Evaluator
from exactpc.proving.statements import building
from exactpc.proving.statements.tracing import UntraceableError, trace

RELATIONS = {"==": operator.eq, "<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
AGGREGATES = {"total": sum, "product": math.prod, "largest": max, "least": min, "count": sum, "every": all, "some": any}
CHANGES = [
    ("total", "largest"),
    ("largest", "least"),
    ("least", "largest"),
    ("every", "some"),
    (r"\bTrue\b", "False"),
    (r"\bFalse\b", "True"),
    (" != ", " < "),
    (" < ", " <= "),
    (r"\bi\b(?![,\w ]*:)", "0"),
    (r"\bj\b(?![,\w ]*:)", "i"),
    (r"\((\w), (\w)\)", r"(\2, \1)"),
    (r"\b0\b", "1"),
    (r"\b1\b", "2"),
    (r"\(n - 1\)", "(n - 2)"),
    (r"\bc\(", "a("),
    (r"\bb\(", "a("),
    (r"\bv\(", "w("),
    (r"\babs\(", "("),
    (r" \+ ", " - "),
]


class Writer:
    """a is the matrix, b its transpose and c the matrix with s at (0, 1), where 1/2 <= s <= 3."""

    def __init__(self, seed):
        self.draw = random.Random(seed)
        self.kind = self.draw.choice(["additive", "multiplicative"])

    def place(self, names):
        return self.draw.choice([*names * 5, "0", "1"] + ["2", "n - 1"] * (self.draw.random() < 0.1))

    def entry(self, names):
        return f"{self.draw.choice('aaaaabc')}({self.place(names)}, {self.place(names)})"

    def bound(self, aggregate, names, body):
        new = [name for name in "ijk" if name not in names][: self.draw.choice([1, 1, 2, 2, 3])]
        is_increasing = self.draw.random() < 0.4 if len(new) > 1 else None
        return f"{aggregate}(lambda {', '.join(new)}: {body(names + new)}, {is_increasing})"

    def condition(self, names):
        relation = self.draw.choice(["<", "<=", "==", "!=", "!="])
        if names and self.draw.random() < 0.65:
            return f"{self.draw.choice(names)} {relation} {self.place(names)}"
        if len(names) < 3 and self.draw.random() < 0.3:
            return self.bound(self.draw.choice(["every", "some"]), names, self.condition)
        return f"{self.entry(names)} {relation} {self.entry(names)}"

    def leaf(self, names):
        place = self.place(names)
        others = [f"w({place})", "s", "one * n", "one * (n - 1)", "one * (n - 2)", "one", "2 * one"]
        others += [f"v({place})", "L()"] * (self.kind == "multiplicative")
        return self.entry(names) if self.draw.random() < 0.65 else self.draw.choice(others)

    def term(self, names, depth):
        if depth == 0:
            return self.leaf(names)
        if len(names) < 3 and self.draw.random() < (0.3 if names else 0.6):
            aggregate = self.draw.choice(["total"] * 7 + ["largest", "least", "count", "product"])
            inside = self.condition if aggregate == "count" else lambda inner: self.term(inner, depth - 1)
            return "one * " + self.bound(aggregate, names, inside)
        x, y = (self.term(names, self.draw.randrange(depth)) for _ in range(2))
        shapes = [f"({x} + {y})", f"({x} - {y})", f"{x} * {y}", f"({x}) ** 2", f"abs({x})", f"max({x}, {y})"]
        shapes += [f"{x} / ({y})", f"({x} if {self.condition(names)} else {y})", f"{x} / n", f"sqrt(({x}) ** 2)"]
        curves = [f"sqrt({x})", f"log({x})", f"({self.entry(names)}) ** s"]
        ratio = f"{self.entry(names)} * {self.entry(names)}"
        curves.append(f"{self.draw.choice(['min', 'max'])}(abs(1 - {ratio}), abs(1 - 1 / ({ratio})))")
        return self.draw.choice(shapes + curves * (self.kind == "multiplicative"))

    def changed(self, text):
        options = [(found, new) for old, new in CHANGES for found in re.finditer(old, text)]
        if not options or self.draw.random() < 0.25:
            return self.draw.choice([self.term([], 2), "0 * one", "one * n", "one * n * (n - 1)"])
        found, new = self.draw.choice(options)
        return text[: found.start()] + found.expand(new) + text[found.end() :]

    def assumption(self):
        consistent = "every(lambda i, j, k: a(i, j) + a(j, k) == a(i, k), False)"
        consistent = consistent if self.kind == "additive" else consistent.replace("+", "*")
        quantified = self.bound(self.draw.choice(["every", "some"]), [], self.condition)
        return self.draw.choice(["True"] * 4 + [consistent, quantified, self.condition([])])


def traced_words(M, s):
    changed = M.with_entry(0, 1, s)
    words = {
        name: lambda f, rising, name=name: getattr(pc, name)(f, M.n, increasing=bool(rising)) for name in AGGREGATES
    }
    words |= {"a": lambda i, j: M[i, j], "b": lambda i, j: M.transposed()[i, j], "c": lambda i, j: changed[i, j]}
    words |= {"w": lambda i: M.weights()[i], "n": M.n, "s": s, "one": sp.Integer(1), "sqrt": sp.sqrt, "log": sp.log}
    return words | {"v": lambda i: pc.exact_eigenpair(M).vector[i], "L": lambda: pc.exact_eigenpair(M).value}


@cache
def samples(kind):
    """Plain meanings of the words, on flat, consistent, lopsided and random matrices of each size."""
    draw, found = random.Random(kind), []
    for n, style in itertools.product(range(2, 10), range(6)):
        levels = [draw.randint(-1, 1) * style for _ in range(n)]
        steps = [[0] * n for _ in range(n)]
        for i, j in itertools.combinations(range(n), 2):
            steps[i][j] = (
                levels[i] - levels[j] if style < 2 else 1 if style == 2 else draw.randint(2 - style, style - 2)
            )
            steps[j][i] = -steps[i][j]
        found.append(plain_words(kind, steps, Fraction(draw.randint(1, 6), 2)))
    return found


def plain_words(kind, steps, s):
    n, is_additive = len(steps), kind == "additive"
    rows = [[Fraction(x) if is_additive else Fraction(2) ** x for x in row] for row in steps]
    special = {(0, 1): s, (1, 0): -s if is_additive else 1 / s}
    values, vectors = np.linalg.eig(2.0 ** np.array(steps))
    vector = abs(vectors[:, values.real.argmax()])

    def over(combine):
        def aggregate(f, rising):
            count = f.__code__.co_argcount
            tuples = itertools.combinations(range(n), count) if rising else itertools.product(range(n), repeat=count)
            return combine(f(*places) for places in tuples)

        return aggregate

    words = {name: over(combine) for name, combine in AGGREGATES.items()}
    words |= {"a": lambda i, j: rows[i][j], "b": lambda i, j: rows[j][i]}
    words |= {"c": lambda i, j: special.get((i, j), rows[i][j]), "n": n, "s": s, "one": Fraction(1)}
    words |= {"w": lambda i: Fraction(sum(steps[i]), n) if is_additive else 2 ** (sum(steps[i]) / n)}
    words |= {"v": lambda i: float(vector[i] / vector.sum()), "L": lambda: float(values.real.max())}
    return words | {"sqrt": math.sqrt, "log": math.log}


def signs_seen(kind, assumption, left, right):
    """For each sample that meets the assumption, its size and the possible signs of left - right, if it has a value."""
    code = compile(f"({left}, {right}) if {assumption} else None", "claim", "eval")
    for words in samples(kind):
        try:
            sides = eval(code, words)  # noqa: S307
            if sides is not None:
                gap = sides[0] - sides[1]
                scale = abs(sides[0]) + abs(sides[1]) if isinstance(gap, float) else 0
                if abs(gap) <= 1e-14 * scale:
                    yield words["n"], {0}
                else:
                    is_close = scale and not abs(gap) > 1e-9 * (1 + scale)
                    yield words["n"], {-1, 0, 1} if is_close else {(gap > 0) - (gap < 0)}
        except (ZeroDivisionError, ValueError, IndexError):
            yield words["n"], set()
        except OverflowError:
            continue


def random_claim(seed):
    """Its text, its statement, and the sizes at which it was seen to fail."""
    writer = Writer(seed)
    while True:
        left, assumption = writer.term([], writer.draw.choice([2, 2, 3])), writer.assumption()
        right = writer.changed(left)
        try:
            seen = list(signs_seen(writer.kind, assumption, left, right))
        except (NameError, SyntaxError):  # the change put a position where it is not bound
            continue
        failures = {
            name: [n for n, signs in seen if not any(holds(x, 0) for x in signs)] for name, holds in RELATIONS.items()
        }
        relation = min(failures, key=lambda name: len(failures[name]) - 10 * writer.draw.random())
        if 3 * len(failures[relation]) > len(seen) or left == right:
            continue

        def run(text):
            return lambda M, s: eval(text, traced_words(M, s))  # noqa: S307

        claim, assuming = f"{left} {relation} {right}", f"({assumption})"
        try:
            statement = trace(
                run(claim), lambda M, s, text=assuming: 1 <= 2 * s <= 6 and run(text)(M, s), kind=writer.kind, scalars=1
            )
        except UntraceableError:
            continue
        return f"{writer.kind}: {claim} if {assuming}", statement, set(failures[relation])


def is_proved_rightly(seed, work):
    text, statement, failures = random_claim(seed)
    outcome = prove_statement(statement, 60, work)
    proved = {n for n in range(statement.least_n, 10) if not any(sizes.has(n) for sizes in outcome.open)}
    assert not proved & failures, text
    return not outcome.open


def test_what_is_proved_survives_a_search():
    assert sum(is_proved_rightly(seed, 0.04) for seed in range(24)) >= 6


def check_normal_form(seed):
    text, statement, _ = random_claim(seed)
    statement, draw = statement.unfolded(), np.random.default_rng(seed)
    sizes = SizeRange(max(3, statement.roomy_n))
    normal = Normaliser(sizes, Budget()).assuming([building.compare(">", statement.scalars[0], building.const(0))])
    for term in (x for x in building.subterms(statement.conclusion) if x.sort == "real" and not x.free):
        same = replace(statement, conclusion=building.compare("==", term, normal.form(term).term), requirements=())
        upper = np.triu(draw.normal(size=(4, sizes.least + 1, sizes.least + 1)), 1).transpose(1, 2, 0)
        outcomes = Evaluator(same, sizes.least + 1)([upper - upper.transpose(1, 0, 2)], [draw.uniform(0.5, 3, 4)])
        assert not (outcomes.conclusion.high < 0).any(), text


@pytest.mark.parametrize("seed", range(100, 108))
def test_a_normal_form_has_the_value_of_its_term(seed):
    check_normal_form(seed)


if __name__ == "__main__":
    seeds = range(*map(int, sys.argv[1:]))
    for seed in seeds:
        check_normal_form(seed)
    sys.stdout.write(f"{sum(is_proved_rightly(seed, 0.5) for seed in seeds)} of {len(seeds)} proved, none wrongly\n")
