"""A decision as a tree of panels. A group alone is a tree of one leaf."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from exactpc.decisions.model.panel import Panel, lone_matrix
from exactpc.errors import quote

# The criteria that lead from the root to a node.
Path: TypeAlias = tuple[str, ...]


class Tree:
    """One child for each label of the panel, or none if the panel compares the alternatives.

    In a tree of weights alone, the lowest criteria take the place of the alternatives: each is a `bare` leaf that
    scores itself 1, and so all the others 0. `depth` counts the levels of criteria, and `size` the nodes.
    """

    def __init__(self, panel: Panel, children: tuple[Tree, ...] = (), *, bare: bool = False) -> None:
        self.panel, self.children = panel, children
        self.weights_only: bool = children[0].weights_only if children else bare
        self.alternatives: tuple[str, ...] = children[0].alternatives if children else panel.labels
        if children and self.weights_only:
            self.alternatives = tuple(dict.fromkeys(label for child in children for label in child.alternatives))
        self.depth: int = 1 + max(child.depth for child in children) if children else 0
        self.size: int = 1 + sum(child.size for child in children) if children else 1

    @staticmethod
    def bare(label: str) -> Tree:
        return Tree(Panel((label,), (lone_matrix(label),), scores={label: 1}), bare=True)

    @property
    def is_bare(self) -> bool:
        return self.weights_only and not self.children

    def with_panels(self, panels: Mapping[Path, Panel], path: Path = ()) -> Tree:
        """Other panels at some nodes."""
        below = zip(self.panel.labels, self.children, strict=False)
        children = tuple(child.with_panels(panels, (*path, label)) for label, child in below)
        same = self.is_bare or (path not in panels and children == self.children)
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
            node = Node(len(found), [path], tree.panel if tree.children else tree.panel.ordered_as(self.alternatives))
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

    def places(self, shared: Set[str]) -> list[list[Node]]:
        """The nodes, with all the places of a shared criterion, or of what lies below it, in one list.

        The lists come in the order of their last places, so that each follows all of its parents.
        """
        found: dict[tuple[bool, Path], list[Node]] = {}
        for node in self.nodes:
            starts = [k for k, label in enumerate(node.path) if label in shared]
            key = bool(starts), node.path[max(starts, default=0) :]
            found[key] = [*found.pop(key, ()), node]
        return list(found.values())

    def merged_nodes(self, shared: Set[str]) -> list[Node]:
        """Like `nodes`, but a shared criterion is one node with several parents."""
        places = self.places(shared)
        merged = [
            Node(number, [node.path for node in nodes], nodes[0].panel, name=nodes[0].name)
            for number, nodes in enumerate(places)
        ]
        by_path = {path: node for node in merged for path in node.paths}
        for node, (first, *_) in zip(merged, places, strict=True):
            node.children = [by_path[child.path] for child in first.children]
        return merged


@dataclass(eq=False)
class Node:
    """`number` is its place among the nodes. `name` is its label, or its whole path if another node has that label."""

    number: int
    paths: list[Path]
    panel: Panel
    children: list[Node] = field(default_factory=list)
    name: str | None = None

    @property
    def path(self) -> Path:
        return self.paths[0]

    @property
    def label(self) -> str | None:
        return self.path[-1] if self.path else None

    def describe(self, member: int | None = None) -> str:
        """For the inside of a message."""
        if member is not None and self.panel.names is not None:
            under = f" under {quote(self.name)}" if self.path else ""
            return f"the matrix of {quote(self.panel.names[member])}{under}"
        return f"the matrix of {quote(self.name)}" if self.path else "the top matrix"
