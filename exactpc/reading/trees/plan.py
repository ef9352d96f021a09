"""A decision as a file lays it out, and how it becomes a group or a hierarchy."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from exactpc.decisions.group import Group
from exactpc.decisions.hierarchy import Hierarchy
from exactpc.decisions.model.inputs import within
from exactpc.errors import ArgumentError, quote, quote_all
from exactpc.matrix.core import Matrix
from exactpc.matrix.judgments import from_weights


@dataclass(frozen=True)
class Choices:
    """The user's options for a decision. Where one is None, the file's own holds, or else the default."""

    weighting: Any = None
    synthesis: Any = None
    aggregate: Any = None
    shares: Any = None
    # For some matrices, the criterion that each stands under.
    tree: Mapping[Any, str | None] | None = None


@dataclass
class Plan:
    """One node. `judges` has a matrix or a dict of scores for each member, or just one under None."""

    judges: dict[str | None, Any]
    children: dict[str, Plan] = field(default_factory=dict)
    shares: Mapping[str, Any] | None = None
    aggregate: Any = "judgments"
    # At the root, the members in the file's order, which a list of shares follows.
    members: Sequence[str] = ()

    def walk(self) -> Iterator[Plan]:
        yield self
        for child in self.children.values():
            yield from child.walk()


def assembled(plan: Plan, choices: Choices) -> Group | Hierarchy:
    met = (name for node in plan.walk() for name in node.judges if name is not None)
    members = list(dict.fromkeys([*plan.members, *met]))
    if not members and not plan.children:
        members = [getattr(plan.judges[None], "name", None) or "m1"]
        plan = Plan({members[0]: plan.judges[None]})
    shares = _by_member(choices.shares, members)
    weighting: Any = "geometric-mean" if choices.weighting is None else choices.weighting

    def judges(node: Plan) -> Any:
        if None in node.judges:
            return node.judges[None]
        given = shares or node.shares
        return Group(
            {name: M if isinstance(M, Matrix) else from_weights(M) for name, M in node.judges.items()},
            shares=given and {name: share for name, share in given.items() if name in node.judges},
            aggregate=node.aggregate if choices.aggregate is None else choices.aggregate,
            weighting=weighting,
        )

    def part(node: Plan, path: tuple[str, ...]) -> Any:
        children = {label: part(child, (*path, label)) for label, child in node.children.items()}
        place = f"Under {quote(' / '.join(path))}" if path else "At the top"
        own = within(place, judges, node) if children or path else judges(node)
        options = {
            "weighting": weighting,
            "synthesis": "distributive" if choices.synthesis is None else choices.synthesis,
        }
        return within(place, lambda: Hierarchy(own, children, **options)) if children else own

    if choices.synthesis not in (None, "distributive") and not plan.children:
        raise ArgumentError("The file holds a group with no criteria, so there is no synthesis to choose.")
    decision: Group | Hierarchy = part(plan, ())
    return decision


def _by_member(shares: Any, members: list[str]) -> dict[str, Any] | None:
    if shares is None:
        return None
    if not members:
        raise ArgumentError("The file names no members, so there is nobody to give shares to.")
    if not hasattr(shares, "items"):
        if not hasattr(shares, "__len__") or isinstance(shares, str) or len(shares) != len(members):
            raise ArgumentError(f"Give one share for each of {quote_all(members)}, as a list or by name.")
        return dict(zip(members, shares, strict=True))
    by_name = {str(name): share for name, share in shares.items()}
    if unknown := sorted(by_name.keys() - set(members)):
        raise ArgumentError(f"There is a share for {quote_all(unknown)}, but the members are {quote_all(members)}.")
    return by_name
