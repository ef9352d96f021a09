"""What the ways of overturning a decision return."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Arithmetic, Number, Result, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.decisions.model.panel import Panel
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node, Path
from exactpc.errors import ArgumentError, LimitError
from exactpc.manipulation.results import Minimality
from exactpc.support.typeset import Typeset


class OutOfReachError(ArgumentError):
    """It is certain that no change on the scale makes the alternative lead."""


class NoWayFoundError(LimitError):
    """The time ran out before any way was found."""


def node_of(node: Node, member: int) -> tuple[str | None, str | None]:
    """What users know a judgment's place by: the criterion, or in a lone group the member; and the member."""
    name = node.panel.names and node.panel.names[member]
    return (node.label if node.path or node.children else name or None), name or None


def _exported(value: Result) -> Number:
    return value if isinstance(value, float) else forms.to_sympy(value)


@dataclass(frozen=True, eq=False, repr=False)
class TippingPoint:
    """If the judgment of pair[0] over pair[1] goes from `old` to `new`, then `leader` shares first place.

    Attributes
    ----------
    node
        The criterion's label, None at the root, or in a lone group the member's name.
    path
        The criteria down to it.
    member
        Whose judgment it is, in a group.
    pair
        The two that it compares, or None for a criterion's share.
    leader
        The alternative that reaches first place.
    distance
        The size of the change in additive form, rounded.
    established
        Whether the point is known to be the nearest in its direction. One from a scan is not.
    coalition
        For an entry of a group's matrix, the fewest members who can move it that far within the scale, or None.

    Examples
    --------
    >>> import exactpc as pc
    >>> point = pc.sample("leader-decision").tipping_points()[0]
    >>> point.node, point.pair, point.old, point.leader
    ('Experience', ('Tom', 'Dick'), 1/4, 'Tom')
    """

    node: str | None
    path: Path
    member: str | None
    pair: tuple[str, str] | None
    leader: str
    distance: float
    _find_values: Callable[[], tuple[Result, Result]]
    established: bool = True
    coalition: tuple[str, ...] | None = None

    @cached_property
    def _values(self) -> tuple[Result, Result]:
        """A survey has too many points to work out all their values."""
        return self._find_values()

    @property
    def old(self) -> Number:
        """The value now."""
        return _exported(self._values[0])

    @property
    def new(self) -> Number:
        """A float if it is rounded. An exact value can be long."""
        return _exported(self._values[1])

    @property
    def approximate(self) -> float:
        """`new` as a float, which is far quicker to get than through SymPy."""
        return forms.to_float(self._values[1])

    def _identity(self) -> tuple[object, ...]:
        return self.path, self.member, self.pair, self.leader, *map(forms.to_float, self._values)

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, TippingPoint) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        old, new = map(forms.to_float, self._values)
        subject = "share" if self.pair is None else "{!r} vs {!r}".format(*self.pair)
        change = f"{subject} from {old:.4g} to about {new:.4g}, for {self.leader!r}"
        return f"<TippingPoint at {self.node!r}: {change}{'' if self.established else ', not proved nearest'}>"


class TippingPoints(tuple[TippingPoint, ...]):
    """A tuple, nearest first. It is not `established` if any judgment was only scanned: a point may be missing."""

    established: bool

    def __new__(cls, points: Iterable[TippingPoint] = (), established: bool = True) -> Self:
        found = super().__new__(cls, points)
        found.established = established
        return found


def values_of(point: TippingPoint) -> tuple[Result, Result]:
    """The old and the new value, before they become SymPy's."""
    return point._values


class DecisionChange(NamedTuple):
    """One judgment that was changed.

    Attributes
    ----------
    node, path, member, pair
        Which judgment it is, as for a `TippingPoint`.
    old, new
        Its value before and after.
    """

    node: str | None
    pair: tuple[str, str]
    old: Number
    new: Number
    path: Path
    member: str | None


@dataclass(frozen=True, eq=False)
class Revision:
    """The internal side of an `Overturning`. `tables` has the old and new table of each changed member of a node."""

    before: Synthesis
    tables: Mapping[tuple[Node, int], tuple[Table, Table]]
    arithmetic: Arithmetic
    distance_squared: Result
    minimality: Minimality | None = None
    coalition: tuple[int, ...] | None = None
    # In the matrices' own kind.
    margin: Result | None = None
    within: Result | None = None
    saaty: bool = False

    @cached_property
    def after(self) -> Synthesis:
        return revised(self.before, {place: new for place, (_, new) in self.tables.items()})

    def require_lead(self, p: int, margin: Scalar) -> None:
        """Recompute the whole decision from its changed matrices."""
        if not self.after.leads(p, margin):
            raise LimitError('The result did not hold when the decision was recomputed. Use arithmetic="exact".')

    @cached_property
    def cells(self) -> dict[tuple[Node, int], list[tuple[int, int]]]:
        """The pairs that differ in each changed table."""
        return {place: _differing(old, new) for place, (old, new) in self.tables.items()}

    @property
    def change_count(self) -> int:
        return sum(map(len, self.cells.values()))

    @cached_property
    def changes(self) -> list[DecisionChange]:
        """With values that are not yet SymPy's."""
        return list(self._changes())

    def _changes(self) -> Iterator[DecisionChange]:
        for (node, member), (old, new) in self.tables.items():
            M, labels = node.panel.matrices[member], node.panel.labels
            place = [labels.index(label) for label in M.labels]
            name, member_name = node_of(node, member)
            for i, j in self.cells[node, member]:
                i, j = sorted((i, j), key=place.index)
                values = old.shown(i, j, M.kind), new.shown(i, j, M.kind)
                yield DecisionChange(name, (labels[i], labels[j]), *values, node.path, member_name)


def _differing(old: Table, new: Table) -> list[tuple[int, int]]:
    if new.arithmetic is EXACT:  # most cells are still the same objects
        return [
            (i, j) for i, j in old.pairs() if new.rows[i][j] is not old.rows[i][j] and new.rows[i][j] != old.rows[i][j]
        ]
    return new.minus(old).pairs_beyond(new.arithmetic.zero)


def revised(synthesis: Synthesis, tables: Mapping[tuple[Node, int], Table]) -> Synthesis:
    by_node: dict[Node, dict[int, Table]] = {}
    for (node, member), table in tables.items():
        by_node.setdefault(node, {})[member] = table
    panels: dict[Path, Panel] = {}
    for node, new in by_node.items():
        panels |= dict.fromkeys(node.paths, node.panel.with_tables(new))
    return synthesis.of(synthesis.tree.with_panels(panels))


@dataclass(frozen=True, eq=False, repr=False)
class Overturning(Typeset):
    """The result of a decision's `promote`.

    Attributes
    ----------
    original, decision
        The decision before and after the change.
    alternative
        The label of the one that now leads.
    method
        How it was reached.

    Examples
    --------
    >>> import exactpc as pc
    >>> pc.Group([pc.sample("paper")] * 2).promote("e4").distance_squared
    800
    """

    original: Any
    decision: Any
    alternative: str
    method: str
    _revision: Revision

    @cached_property
    def changes(self) -> tuple[DecisionChange, ...]:
        """Each judgment that differs from the original's."""
        arithmetic = self._revision.arithmetic

        def export(value: Result) -> Number:
            return (
                forms.to_sympy(value)
                if arithmetic.name == "float" and not isinstance(value, float)
                else arithmetic.export(value)
            )

        return tuple(
            change._replace(old=export(change.old), new=export(change.new)) for change in self._revision.changes
        )

    @property
    def distance_squared(self) -> Number:
        """The sum over all matrices of the squared Frobenius distance, between additive forms."""
        return self._revision.arithmetic.export(self._revision.distance_squared)

    @property
    def distance(self) -> Number:
        """The square root of that."""
        return self._revision.arithmetic.export(self._revision.arithmetic.root(self._revision.distance_squared))

    @property
    def minimality(self) -> Minimality | None:
        """What was shown about the count of judgments or of members. The least change needs none."""
        return self._revision.minimality

    @property
    def coalition(self) -> tuple[str, ...] | None:
        """The members who act. A hierarchy has None."""
        members, names = self._revision.coalition, self._revision.before.tree.panel.names or ()
        return None if members is None else tuple(names[k] for k in members)

    def _identity(self) -> tuple[object, ...]:
        return self.method, self.alternative, self.original, self.decision

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Overturning) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return f"<Overturning for {self.alternative!r}: {self.method}, {self.decision.arithmetic}>"


def revision_of(result: Overturning) -> Revision:
    return result._revision
