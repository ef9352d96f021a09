"""A decision as a tree of panels. A group alone is a tree of one leaf."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from exactpc.decisions.model.panel import Panel
from exactpc.errors import quote

# The criteria that lead from the root to a node.
Path: TypeAlias = tuple[str, ...]


class Tree:
    """One child for each label of the panel, or none if the panel compares the alternatives.

    `depth` counts the levels of criteria, and `size` the nodes.
    """

    def __init__(self, panel: Panel, children: tuple[Tree, ...] = ()) -> None:
        self.panel, self.children = panel, children
        self.alternatives: tuple[str, ...] = children[0].alternatives if children else panel.labels
        self.depth: int = 1 + max(child.depth for child in children) if children else 0
        self.size: int = 1 + sum(child.size for child in children) if children else 1

    def with_panels(self, panels: Mapping[Path, Panel], path: Path = ()) -> Tree:
        """Other panels at some nodes."""
        below = zip(self.panel.labels, self.children, strict=False)
        children = tuple(child.with_panels(panels, (*path, label)) for label, child in below)
        same = path not in panels and children == self.children
        return self if same else Tree(panels.get(path, self.panel), children)

    def without(self, alternative: str) -> Tree:
        if not self.children:
            return Tree(self.panel.without(alternative))
        return Tree(self.panel, tuple(child.without(alternative) for child in self.children))

    @cached_property
    def nodes(self) -> list[Node]:
        """Each node before those below it. Every leaf lists the alternatives in the same order."""
        found: list[Node] = []

        def visit(tree: Tree, path: Path) -> Node:
            node = Node(len(found), path, tree.panel if tree.children else tree.panel.ordered_as(self.alternatives))
            found.append(node)
            for label, child in zip(tree.panel.labels, tree.children, strict=False):
                node.children.append(visit(child, (*path, label)))
            return node

        visit(self, ())
        counts = Counter([node.path[-1] for node in found[1:]])
        for node in found[1:]:
            node.name = node.path[-1] if counts[node.path[-1]] == 1 else " / ".join(node.path)
        counts = Counter([str(node.name) for node in found[1:]])
        for node in (node for node in found[1:] if counts[str(node.name)] > 1):  # a label that reads as a path
            node.name = " / ".join(map(repr, node.path))
        return found


@dataclass(eq=False)
class Node:
    """`number` is its place in `Tree.nodes`. `name` is its label, or its whole path if another node has that label."""

    number: int
    path: Path
    panel: Panel
    children: list[Node] = field(default_factory=list)
    name: str | None = None

    @property
    def label(self) -> str | None:
        return self.path[-1] if self.path else None

    def describe(self, member: int | None = None) -> str:
        """For the inside of a message."""
        if member is not None and self.panel.names is not None:
            under = f" under {quote(self.name)}" if self.path else ""
            return f"the matrix of {quote(self.panel.names[member])}{under}"
        return f"the matrix of {quote(self.name)}" if self.path else "the top matrix"
