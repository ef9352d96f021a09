"""Tables of the random index RI, the mean CI of random matrices. docs/tasks/measures.md gives their sources."""

from typing import Literal, TypeAlias

from exactpc.errors import ArgumentError, require_choice, whole_number

TableChoice: TypeAlias = Literal["auto", "saaty-1980", "saaty-2005", "donegan-dodd", "simulated"]
DEFAULT_TABLE: TableChoice = "auto"


def _from_three(values: str) -> dict[int, float]:
    return dict(enumerate(map(float, values.split()), 3))


TABLES: dict[TableChoice, dict[int, float]] = {
    "saaty-1980": _from_three("0.58 0.90 1.12 1.24 1.32 1.41 1.45 1.49 1.51 1.48 1.56 1.57 1.59"),
    "saaty-2005": _from_three("0.52 0.89 1.11 1.25 1.35 1.40 1.45 1.49 1.52 1.54 1.56 1.58 1.59"),
    "donegan-dodd": _from_three(
        "0.4914 0.8286 1.0591 1.1797 1.2519 1.3171 1.3733 1.4055 1.4213 1.4497 1.4643 1.4822 1.4969 1.5078 "
        "1.5153 1.5262 1.5313 1.5371"
    ),
    # Printed by tests/benchmarks/random_index.py.
    "simulated": _from_three(
        "0.525 0.883 1.109 1.249 1.340 1.404 1.450 1.487 1.515 1.537 1.555 1.570 1.584 1.595 1.605 1.614 1.622 1.629"
    )
    | {25: 1.656, 30: 1.672, 40: 1.693, 60: 1.714, 100: 1.730},
}
# As n grows, lambda_max / n tends to the mean of Saaty's 17 values.
_LIMIT = (sum(range(1, 10)) + sum(1 / k for k in range(2, 10))) / 17 - 1
TABLE_CHOICES = ("auto", *TABLES)


def random_index(n: int, table: TableChoice = DEFAULT_TABLE) -> float:
    """RI, the mean CI of random matrices on Saaty's scale. docs/tasks/measures.md gives each table's source.

    Parameters
    ----------
    n
        The number of alternatives, at least 2.
    table
        The table of random indices: "auto", "saaty-1980", "saaty-2005", "donegan-dodd" or "simulated". "auto" is
        Saaty's table of 1980 up to n = 15, and the simulated one beyond.

    Returns
    -------
    A float, as the table prints it.

    Examples
    --------
    >>> random_index(3), random_index(3, "saaty-2005")
    (0.58, 0.52)
    """
    return index_for(whole_number("n", n, 2), table)[1]


def index_for(n: int, table: str) -> tuple[TableChoice, float]:
    """The name of the table that is used, and its value."""
    require_choice("random-index table", table, TABLE_CHOICES)
    usual: TableChoice = "saaty-1980" if n <= max(TABLES["saaty-1980"]) else "simulated"
    name = next((known for known in TABLES if known == table), usual)
    values = TABLES[name]
    if n == 2 or n in values:
        return name, values.get(n, 0.0)
    if name != "simulated":
        raise ArgumentError(f"The table {table!r} ends at n = {max(values)}, and n is {n}. Use 'simulated'.")
    # RI is nearly linear in 1/n, so interpolate in that, and past the table towards the limit.
    below = max(size for size in values if size < n)
    above = min((size for size in values if size > n), default=None)
    far, far_value = (1 / above, values[above]) if above else (0.0, _LIMIT)
    return name, round(far_value + (values[below] - far_value) * (1 / n - far) / (1 / below - far), 3)


def tables_for(n: int) -> list[TableChoice]:
    return [name for name, values in TABLES.items() if name == "simulated" or n <= max(values)]
