"""Decisions for tests, and a plain NumPy version of their totals that shares no code with the package."""

import json
import random
from fractions import Fraction

import numpy as np
from draws import DATA, SAATY

import exactpc as pc

CASES = json.loads((DATA / "decisions.json").read_text(encoding="utf-8"))
SYNTHESES = ("distributive", "ideal", "multiplicative")
WEIGHTINGS = ("geometric-mean", "eigenvector")


def case(name, arithmetic="auto", **options):
    nodes, alternatives = CASES[name]["nodes"], CASES[name]["alternatives"]

    def matrix(node):
        return pc.from_upper(
            nodes[node]["upper"], labels=nodes[node].get("children", alternatives), arithmetic=arithmetic
        )

    return pc.Hierarchy(matrix("Goal"), {node: matrix(node) for node in nodes["Goal"]["children"]}, **options)


def random_matrix(rng, labels, *, gaps=False, values=SAATY):
    upper = rng.choices(values, k=len(labels) * (len(labels) - 1) // 2)
    if gaps and len(labels) > 2:
        upper[rng.randrange(len(upper))] = None
    return pc.from_upper(upper, labels=rng.sample(list(labels), len(labels)))


def random_group(rng, labels, size, *, gaps=False, **options):
    members = {f"p{k}": random_matrix(rng, labels, gaps=gaps and rng.random() < 0.6) for k in range(size)}
    return pc.Group(members, shares=[rng.randint(1, 4) for _ in members], **options)


def random_hierarchy(seed, alternatives="abc", *, mixed=True, gaps=False, **options):
    """If `mixed`, it may have sub-criteria, groups of both kinds and direct scores."""
    rng = random.Random(seed)

    def judges(labels, may_score):
        draw = rng.random() if mixed else 1
        if draw < 0.3:
            return random_group(rng, labels, 2, gaps=gaps, aggregate=rng.choice(["judgments", "priorities"]))
        if draw < 0.4 and may_score:
            return {label: rng.randint(1, 9) for label in labels}
        return random_matrix(rng, labels, gaps=gaps and rng.random() < 0.5)

    def child(label):
        if mixed and label == "X" and rng.random() < 0.6:
            return pc.Hierarchy(judges("uv", True), {sub: judges(alternatives, True) for sub in "uv"})
        return judges(alternatives, label != "X")

    labels = "XYZ"[: rng.randint(2, 3)]
    return pc.Hierarchy(judges(labels, True), {label: child(label) for label in labels}, **options)


class Oracle:
    """A decision as arrays of logarithms, by path and member, which a test may change."""

    def __init__(self, decision):
        self.labels, self.weighting = decision.labels, decision.weighting
        self.synthesis = getattr(decision, "synthesis", "distributive")
        self.nodes, self.logs = {}, {}
        self._add(decision, ())

    def _add(self, part, path):
        inner = isinstance(part, pc.Hierarchy)
        judges = part.criteria if inner else part
        labels = tuple(part.children) if inner else self.labels
        if isinstance(judges, dict):
            self.nodes[path] = labels, inner, np.array([float(Fraction(judges[label])) for label in labels]), None
        else:
            is_group = isinstance(judges, pc.Group)
            shares = {name: float(share) for name, share in judges.shares.items()} if is_group else {None: 1.0}
            self.nodes[path] = labels, inner, shares, getattr(judges, "aggregate", "judgments")
            for name, M in (judges.members if is_group else {None: judges}).items():
                self.logs[path, name] = M.reordered(labels).to_additive().to_numpy()
        for label, child in part.children.items() if inner else ():
            self._add(child, (*path, label))

    def judgments(self):
        return [
            (*key, i, j)
            for key, A in self.logs.items()
            for i in range(len(A))
            for j in range(i + 1, len(A))
            if A[i, j] == A[i, j]
        ]

    def judgment(self, change):
        labels = self.nodes[change.path][0]
        return change.path, change.member, labels.index(change.pair[0]), labels.index(change.pair[1])

    def _weights(self, A):
        """For a stack of matrices."""
        if self.weighting == "eigenvector":
            values, vectors = np.linalg.eig(np.exp(A))
            weights = np.abs(vectors[np.arange(len(A)), :, values.real.argmax(axis=1)])
        else:
            known = ~np.isnan(A[0])
            weights = np.exp(np.nansum(A, axis=2) @ np.linalg.pinv(np.diag(known.sum(axis=1)) - known, 1e-10))
        return weights / weights.sum(axis=1, keepdims=True)

    def _local(self, path, changes, count):
        _, _, shares, aggregate = self.nodes[path]
        if aggregate is None:
            return shares[None] / shares.sum()
        touched = any(key[0] == path for key in changes)
        stacks = {name: np.tile(self.logs[path, name], (count if touched else 1, 1, 1)) for name in shares}
        for (where, name, i, j), values in changes.items():
            if where == path:
                stacks[name][:, i, j], stacks[name][:, j, i] = values, -np.asarray(values)
        if aggregate == "priorities":
            return sum(share * self._weights(stacks[name]) for name, share in shares.items())
        present = sum(share * ~np.isnan(stacks[name]) for name, share in shares.items())
        sums = sum(share * np.nan_to_num(stacks[name]) for name, share in shares.items())
        return self._weights(sums / np.where(present, present, np.nan))

    def priorities(self, changes=None, shares=None):
        """One row for each of the logarithms that `changes` lists by judgment. `shares` replaces local priorities."""
        changes, shares = changes or {}, shares or {}
        count = max((np.size(values) for values in changes.values()), default=1)

        def totals(path):
            labels, inner, *_ = self.nodes[path]
            local = shares[path] if path in shares else self._local(path, changes, count)
            if inner:
                return sum(local[:, [k]] * totals((*path, label)) for k, label in enumerate(labels))
            if self.synthesis == "ideal":
                return local / local.max(axis=1, keepdims=True)
            return np.log(local) if self.synthesis == "multiplicative" else local

        found = np.exp(totals(())) if self.synthesis == "multiplicative" else totals(())
        return found / found.sum(axis=1, keepdims=True)

    def local(self, path):
        return self._local(path, {}, 1)[0]
