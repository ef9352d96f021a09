"""What `simulate` returns. It loads no NumPy, so that any report can know the type."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from exactpc.paper.study.settings import Settings
from exactpc.support.typeset import Typeset, as_figures, as_text

# The columns differ from table to table, and hold names, counts, floats and None.
Row = dict[str, Any]


class Conclusion(NamedTuple):
    """A `statement` of the paper, the study's `verdict` on it, and the figures behind that."""

    statement: str
    verdict: Literal["reproduced", "partly reproduced", "not reproduced", "undecided"]
    detail: str


class Recheck(NamedTuple):
    """How many `runs` were repeated exactly, and a description of each that came out differently."""

    runs: int
    mismatches: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Study(Typeset):
    """The result of `simulate`.

    Attributes
    ----------
    settings
        The arguments that the results depend on.
    tables : dict of str to list of dict
        Each row has a `value`, the `low` and `high` ends of its 95% interval, and its `observations`.
    conclusions : dict
        By name, each with a `statement` of the paper, a `verdict` and a `detail`.
    recheck
        The number of `runs` repeated in exact arithmetic and their `mismatches`, or None.

    Examples
    --------
    >>> import exactpc as pc
    >>> rows = pc.simulate(sizes=[5], profiles=2).tables["steps"]
    >>> [row["value"] for row in rows if (row["method"], row["strategy"]) == ("bubble", "LBR")]
    [4.0]
    """

    settings: Settings
    tables: dict[str, list[Row]]
    conclusions: dict[str, Conclusion]
    recheck: Recheck | None

    def figures(self) -> dict[str, Any]:
        """The matplotlib figures, by name. They need the extra `plot`."""
        return as_figures(self)

    def __repr__(self) -> str:
        return as_text(self)


def select(rows: list[Row], **wanted: object) -> list[Row]:
    return [row for row in rows if all(row[name] == value for name, value in wanted.items())]
