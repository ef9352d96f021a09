"""A hierarchy as another program's file states it. Every name and number is still the text that was typed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Preference:
    """What one decision maker says about a node's children. `who` is None if the file names nobody.

    `rows` holds [first, second, value] for "pairs", the entries for "matrix", and [child, value] for "scores" and
    "priorities". For "function" it holds only the keyword, since the code is never looked at.
    """

    who: str | None
    form: Literal["pairs", "matrix", "scores", "priorities", "function"]
    rows: list[list[str]]
    place: str


@dataclass(frozen=True)
class Node:
    """The goal, a criterion, or an alternative, which has neither children nor preferences.

    `shares` are the decision makers' here, inherited from above if need be. None means equal shares.
    """

    name: str
    children: list["Node"] = field(default_factory=list)
    preferences: list[Preference] = field(default_factory=list)
    shares: dict[str, str] | None = None

    def walk(self, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], "Node"]]:
        """Each node with the names that lead to it. The goal's path is empty."""
        yield path, self
        for child in self.children:
            yield from child.walk((*path, child.name))


@dataclass(frozen=True)
class Model:
    """`method` is the weighting that the file asks for, in its own word. `unused` names what is no judgment."""

    program: str
    goal: Node
    method: str | None = None
    unused: list[str] = field(default_factory=list)
