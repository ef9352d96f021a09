"""An exact value as a graph of operations, and the one way to walk it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

if TYPE_CHECKING:
    from flint import arb

T = TypeVar("T")


class ValueNode:
    """What the evaluator and the test for zero need to know of a value.

    | `operation` | The value |
    |---|---|
    | sum, product, quotient, log, exp, sqrt, abs, max | that function of the `operands` |
    | power | the first operand to the power of the second, which is a Fraction |
    | defined | its one operand, under another spelling |
    | linear | the sum of c log(base) over its `coefficients`, where the base 1 stands for e |
    | radical | exp of such a sum |
    | atom | a number that is known by its `ball`, its `name`, and perhaps its `minimal` polynomial |
    """

    __slots__ = ()

    operation: str
    # What has been worked out about the value, if it keeps that.
    known: dict[Hashable, Any] | None = None
    # Whether `ball` is quicker than going through the operands.
    has_own_ball = False
    name: Hashable = None
    minimal: Sequence[int] = ()

    @property
    def operands(self) -> Sequence[Operand]:
        return ()

    def without_logarithms(self) -> Operand | None:
        """For a + c log(x), the value x - exp(-a/c), which is zero just when it is. None for any other form."""
        return None

    def coefficients(self) -> Mapping[int, Fraction]:
        return {}

    def ball(self, bits: int) -> arb:
        """For a value with no operands, or with its own ball. FLINT's precision is already set to `bits`."""
        raise NotImplementedError


Operand: TypeAlias = Fraction | ValueNode


def operands_of(node: Operand) -> Sequence[Operand]:
    return node.operands if isinstance(node, ValueNode) else ()


def fold(
    root: Operand,
    combine: Callable[[Any, list[T]], T],
    key: Hashable = None,
    parts_of: Callable[[Operand], Sequence[Operand]] = operands_of,
) -> T:
    """Work something out from the leaves up, once for each node. Nodes remember it under `key`, if one is given.

    There is no recursion, since a deep hierarchy or a long sum gives a deep graph.
    """
    done: dict[int, T] = {}
    pending = [root]
    while pending:
        node = pending.pop()
        known = node.known if key is not None and isinstance(node, ValueNode) else None
        if known is not None and key in known:
            done[id(node)] = known[key]
        if id(node) in done:
            continue
        parts = parts_of(node)
        waiting = [part for part in reversed(parts) if id(part) not in done]
        if waiting:
            pending += [node, *waiting]
            continue
        done[id(node)] = combine(node, [done[id(part)] for part in parts])
        if known is not None:
            known[key] = done[id(node)]
    return done[id(root)]


def nodes_in(root: Operand) -> Iterator[ValueNode]:
    """Each node once, after its operands."""
    found: list[Operand] = []
    fold(root, lambda node, parts: found.append(node))
    return (node for node in found if isinstance(node, ValueNode))
