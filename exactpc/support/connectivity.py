"""What is connected to what, in a graph with any hashable nodes."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def reached(starts: Iterable[T], successors: Callable[[T], Iterable[T]]) -> set[T]:
    """The starts, and every node to which a path leads from one of them.

    >>> sorted(reached([6], lambda k: [k // 2]))
    [0, 1, 3, 6]
    """
    found = set(starts)
    pending = list(found)
    while pending:
        new = set(successors(pending.pop())) - found
        found |= new
        pending += new
    return found


def components(nodes: Iterable[T], links: Iterable[tuple[T, T]]) -> list[set[T]]:
    """The connected parts of an undirected graph that hold the nodes, in the order of their first node.

    >>> components(range(4), [(3, 0)])
    [{0, 3}, {1}, {2}]
    """
    neighbours: defaultdict[T, list[T]] = defaultdict(list)
    for first, second in links:
        neighbours[first].append(second)
        neighbours[second].append(first)
    parts: list[set[T]] = []
    seen: set[T] = set()
    for node in nodes:
        if node not in seen:
            parts.append(reached([node], neighbours.__getitem__))
            seen |= parts[-1]
    return parts
