"""What `simulate` returns. It loads no NumPy, so that any report can know the type."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from exactpc.paper.study.settings import Settings
from exactpc.support.typeset import Typeset, as_figures, as_text

Row = dict[str, Any]


class Conclusion(NamedTuple):
    statement: str
    verdict: Literal["reproduced", "partly reproduced", "not reproduced", "undecided"]
    detail: str


class Recheck(NamedTuple):
    """How many `runs` were repeated exactly, and a description of each that came out differently."""

    runs: int
    mismatches: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Study(Typeset):
    """The `settings`, the `tables` as lists of rows, the `conclusions` by name, and any exact `recheck`."""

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
