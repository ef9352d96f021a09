"""The indices and weightings in plain NumPy, written from their definitions. Each takes an array of ratios."""

from itertools import combinations

import numpy as np


def shares(scores):
    return scores / scores.sum()


def perron(m):
    values, vectors = np.linalg.eig(m)
    return values.real.max(), shares(vectors[:, values.real.argmax()].real)


def means(m):
    return shares(m.prod(axis=1) ** (1 / len(m)))


def errors(m):
    return m * means(m) / means(m)[:, None]


def triads(m):
    """max(t, 1/t) of each."""
    t = np.array([m[i, j] * m[j, k] / m[i, k] for i, j, k in combinations(range(len(m)), 3)])
    return np.maximum(t, 1 / t)


def cosines(m):
    return (m / np.linalg.norm(m, axis=0)).sum(axis=1)


def harmonic(m):
    n = len(m)
    return (1 / np.mean(1 / m.sum(axis=0)) - n) * (n + 1) / (n * (n - 1))


def ambiguity(m):
    paths = [m[i] * m[:, j] for i, j in combinations(range(len(m)), 2)]
    return np.mean([np.ptp(p) / ((1 + p.max()) * (1 + p.min())) for p in paths])


def least_squares(m):
    """With the last weight as 1 less the others, it is an ordinary least-squares problem."""
    n, unit = len(m), np.eye(len(m))
    rows = np.array([m[i, j] * unit[j] - unit[i] for i in range(n) for j in range(n)])
    others = np.linalg.lstsq(rows[:, :-1] - rows[:, -1:], -rows[:, -1], rcond=None)[0]
    return np.append(others, 1 - others.sum())


ORACLES = {
    "index": {
        "saaty": lambda m: (perron(m)[0] - len(m)) / (len(m) - 1),
        "koczkodaj": lambda m: 1 - 1 / triads(m).max(),
        "geometric": lambda m: (np.log(errors(m)) ** 2).sum() / ((len(m) - 1) * (len(m) - 2)),
        "relative-error": lambda m: (np.log(errors(m)) ** 2).sum() / (np.log(m) ** 2).sum(),
        "pelaez-lamata": lambda m: np.mean([np.linalg.det(m[np.ix_(t, t)]) for t in combinations(range(len(m)), 3)]),
        "harmonic": harmonic,
        "golden-wang": lambda m: abs(m / m.sum(axis=0) - means(m)[:, None]).sum() / len(m),
        "salo-hamalainen": ambiguity,
        "cavallo-dapuzzo": lambda m: np.exp(np.log(triads(m)).mean()),
        "wu-xu": lambda m: errors(m).mean(),
        "cosine": lambda m: 1 - np.linalg.norm(cosines(m)) / len(m),
        "average-triad": lambda m: np.mean(1 - 1 / triads(m)),
    },
    "weighting": {
        "geometric-mean": means,
        "eigenvector": lambda m: perron(m)[1],
        "left-eigenvector": lambda m: shares(1 / perron(m.T)[1]),
        "column-means": lambda m: (m / m.sum(axis=0)).mean(axis=1),
        "row-sums": lambda m: shares(m.sum(axis=1)),
        "inverse-column-sums": lambda m: shares(1 / m.sum(axis=0)),
        "cosine": lambda m: shares(cosines(m)),
        "weighted-least-squares": least_squares,
    },
}
