"""Build matrices from one judgment for each pair, or from weights."""

import math
from collections.abc import Iterable, Mapping, Set
from itertools import combinations
from typing import Any

from exactpc import limits
from exactpc.arithmetic import intake
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.base import KINDS, Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.errors import ExactPCError, LimitError, MatrixError, UndecidedError, is_whole_number, quote, require_choice
from exactpc.matrix.build import build
from exactpc.matrix.cells.tables import ARITHMETICS, ArithmeticChoice, mirror_cell, read_judgment
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import Alternative, checked_labels, position
from exactpc.matrix.words import followed, is_traced


def from_upper(
    values: Iterable[object],
    *,
    kind: Kind = "multiplicative",
    labels: Iterable[object] | None = None,
    arithmetic: ArithmeticChoice = "auto",
) -> Matrix:
    """Build a matrix from the entries above its diagonal.

    Parameters
    ----------
    values
        The entries, flat or row by row. None is a missing pair.
    kind
        "multiplicative" or "additive".
    labels
        The names of the alternatives, by default e1, e2, ...
    arithmetic
        "auto", "exact", "float" or "symbolic", as for `additive`.

    Returns
    -------
    The matrix.

    Examples
    --------
    >>> from_upper([3, 5, "1/2"])
    multiplicative([[1, 3, 5], ['1/3', 1, '1/2'], ['1/5', 2, 1]])
    >>> from_upper([[3, 5], ["1/2"]]) == from_upper([3, 5, 0.5])
    True
    """
    flat = _flattened(_listed(values, "the entries above the diagonal"))
    n = (1 + math.isqrt(1 + 8 * len(flat))) // 2
    if n < 2 or math.comb(n, 2) != len(flat):
        n = max(n, 2)
        raise MatrixError(
            f"No upper triangle has {len(flat)} entries: {n} alternatives need {math.comb(n, 2)}, and {n + 1} need "
            f"{math.comb(n + 1, 2)}. Leave out the diagonal, and write None for a missing pair."
        )
    return _from_cells(n, dict(zip(combinations(range(n), 2), flat, strict=True)), kind, labels, arithmetic)


def from_pairs(
    pairs: Mapping[Any, object] | Iterable[tuple[Alternative, Alternative, object]],
    *,
    kind: Kind = "multiplicative",
    labels: Iterable[object] | None = None,
    arithmetic: ArithmeticChoice = "auto",
) -> Matrix:
    """Build a matrix from one judgment for each pair that was compared.

    Parameters
    ----------
    pairs
        {(row, column): judgment}, or such triples. A pair that is left out is missing.
    kind
        "multiplicative" or "additive".
    labels
        The alternatives in order. By default they stand in order of appearance, unless they are the positions 0 to
        n - 1.
    arithmetic
        "auto", "exact", "float" or "symbolic", as for `additive`.

    Returns
    -------
    The matrix.

    Examples
    --------
    >>> from_pairs({("tea", "milk"): 3, ("coffee", "tea"): 2}).ranking()
    (('coffee',), ('tea',), ('milk',))
    """
    triples = _triples(pairs)
    named = list(dict.fromkeys(name for first, second, _ in triples for name in (first, second)))
    if labels is None and all(map(is_whole_number, named)) and sorted(named) == list(range(len(named))):
        labels = checked_labels(None, len(named))
    given = named if labels is None else _listed(labels, "the labels")
    names = checked_labels(given, len(given))
    # Numbers are labels, such as years, if they all are; otherwise they are positions.
    are_labels = all(name in given for name in named if is_whole_number(name))
    place = {name: position(names, name if is_whole_number(name) and not are_labels else str(name)) for name in named}
    cells: dict[tuple[int, int], object] = {}
    for first, second, value in triples:
        if (pair := (place[first], place[second])) in cells:
            raise MatrixError(f"The pair {quote(first)} vs {quote(second)} is given twice. Keep one judgment.")
        cells[pair] = value
    known = {pair: value for pair, value in cells.items() if not intake.is_missing(value)}
    return _from_cells(len(names), known, kind, names, arithmetic)


def from_weights(
    weights: Iterable[object] | Mapping[Any, object],
    *,
    kind: Kind = "multiplicative",
    labels: Iterable[object] | None = None,
    arithmetic: ArithmeticChoice = "auto",
) -> Matrix:
    """Build the consistent matrix m_ij = w_i / w_j, or a_ij = w_i - w_j.

    Parameters
    ----------
    weights
        One for each alternative. A dict or a pandas Series also gives the labels.
    kind
        "multiplicative" or "additive".
    labels
        The names of the alternatives, by default e1, e2, ...
    arithmetic
        "auto", "exact", "float" or "symbolic", as for `additive`.

    Returns
    -------
    The matrix.

    Examples
    --------
    >>> from_weights([0.5, 0.3, 0.2]).priorities()
    (1/2, 3/10, 1/5)
    """
    require_choice("kind", kind, KINDS)
    require_choice("arithmetic", arithmetic, ARITHMETICS)
    if arithmetic == "auto" and is_traced(*(weights if type(weights) in (list, tuple) else [weights])):
        return followed(from_weights, weights, kind, labels)
    values, labels = listed_weights(weights, labels)
    n = len(values)
    _require_size(n)
    names = checked_labels(labels, n)
    tables = [_read_weight(value, kind, name, arithmetic) for value, name in zip(values, names, strict=True)]
    largest_exact = limits.MAX_EXACT_SIZE if arithmetic == "exact" else limits.AUTO_EXACT_SIZE
    if n <= largest_exact and all(table.arithmetic is EXACT for table in tables):
        levels = [table.entry(0, 1) for table in tables]
        return Matrix(Table(EXACT, range(n)).from_upper(lambda i, j: levels[i] - levels[j]), kind, names)
    if arithmetic != "exact" and all(t.arithmetic is EXACT or t.arithmetic.name == "float" for t in tables):
        import numpy as np

        floats = [table.to_numpy(kind)[0, 1] for table in tables]
        return build((np.subtract if kind == "additive" else np.divide).outer(floats, floats), kind, names, "float")
    numbers = [table.export(table.shown(0, 1, kind)) for table in tables]
    cells: dict[tuple[int, int], object] = {
        (i, j): numbers[i] - numbers[j] if kind == "additive" else numbers[i] / numbers[j]
        for i, j in combinations(range(n), 2)
    }
    return _from_cells(n, cells, kind, names, arithmetic)


def _from_cells(
    n: int,
    cells: dict[tuple[int, int], object],
    kind: Kind,
    labels: Iterable[object] | None,
    arithmetic: ArithmeticChoice,
) -> Matrix:
    require_choice("kind", kind, KINDS)
    _require_size(n)
    names = checked_labels(labels, n)
    rows: list[list[object]] = [[None] * n for _ in range(n)]
    for k in range(n):
        rows[k][k] = int(kind == "multiplicative")
    for (i, j), value in cells.items():
        rows[i][j] = value
        if (j, i) not in cells:
            rows[j][i] = mirror_cell(value, kind)
    try:
        return build(rows, kind, names, arithmetic)
    except ExactPCError:
        # A fault should be named in the cell that was given, and not in its mirror.
        for (i, j), value in cells.items():
            if i > j:
                read_judgment(value, kind, (names[i], names[j]), arithmetic)
        raise


def _require_size(n: int) -> None:
    limits.require_size(n)
    if n < 2:
        raise MatrixError(f"A comparison needs at least 2 alternatives, not {n}.")


def _is_list(items: object) -> bool:
    listed = isinstance(items, Iterable) or hasattr(type(items), "tolist")  # SymPy's matrices
    return listed and not isinstance(items, str | bytes | Mapping | Set) and getattr(items, "ndim", 1) > 0


def _listed(items: Any, what: str) -> list[Any]:
    if not _is_list(items) and not hasattr(items, "mapping"):  # a dict's keys keep their order
        raise MatrixError(f"Give {what} as a list, not {quote(items)}.")
    return list(items)


def _flattened(items: list[object]) -> list[object]:
    if not any(map(_is_list, items)):
        return items
    rows = [_listed(row, f"row {k}, like the other rows,") for k, row in enumerate(items, 1)]
    if not rows[-1]:
        rows.pop()
    for k, row in enumerate(rows):
        if len(row) != len(rows) - k:
            raise MatrixError(
                f"Row {k + 1} has {len(row)} entries, but in an upper triangle of {len(rows)} rows it has "
                f"{len(rows) - k}. Leave out the diagonal, and write None for a missing pair."
            )
    return [value for row in rows for value in row]


def _triples(pairs: Any) -> list[tuple[Alternative, Alternative, object]]:
    if hasattr(pairs, "columns"):
        pairs = pairs.itertuples(index=False)
    elif hasattr(pairs, "items"):
        pairs = [(*key, value) if isinstance(key, tuple) else (key, value) for key, value in pairs.items()]
    triples = []
    for item in _listed(pairs, "the judgments"):
        triple = tuple(item) if _is_list(item) else ()
        if len(triple) != 3 or not all(isinstance(name, str) or is_whole_number(name) for name in triple[:2]):
            raise MatrixError(
                f"{quote(item)} is not two alternatives and a judgment. Write the pairs as {{('a', 'b'): 3}}."
            )
        triples.append(triple)
    return triples


def listed_weights(weights: Any, labels: Iterable[object] | None) -> tuple[list[object], Iterable[object] | None]:
    """A list, a dict or a Series of weights as a list, and its labels."""
    if hasattr(weights, "items"):
        weights, labels = _by_name(list(weights.items()), labels)
    return _listed(weights, "the weights"), labels


def _by_name(
    items: list[tuple[object, object]], labels: Iterable[object] | None
) -> tuple[list[object], Iterable[object] | None]:
    """The weights and their labels. Given labels put named weights in their own order."""
    keys, values = [key for key, _ in items], [value for _, value in items]
    if keys == list(range(len(keys))):
        return values, labels
    own = checked_labels(keys, len(keys))
    names = own if labels is None else checked_labels(labels, len(keys))
    return [values[position(own, name)] for name in names], names


def _read_weight(value: object, kind: Kind, label: str, arithmetic: ArithmeticChoice) -> Table:
    try:
        if intake.is_missing(value):
            raise MatrixError(f"The weight of {quote(label)} is missing. Give one for each alternative.")
        return read_judgment(value, kind, (label, label), arithmetic)
    except ExactPCError as error:
        if not isinstance(problem := error.__context__, BadNumberError):
            raise
        refusal = type(error) if isinstance(error, LimitError | UndecidedError) else MatrixError
        raise refusal(f"The weight of {quote(label)}, {quote(value)}, {problem}.") from None
