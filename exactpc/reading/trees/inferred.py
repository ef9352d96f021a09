"""The tree of a file that does not state one: a matrix stands under the criterion that its name matches."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from exactpc import limits
from exactpc.errors import LimitError, MatrixError, quote, quote_all
from exactpc.matrix.core import Matrix
from exactpc.reading.names import NamePart, joined
from exactpc.reading.sources.cells import is_mean_word, label_key
from exactpc.reading.trees.placing import PlacedMatrix
from exactpc.reading.trees.plan import Plan, Scores

_WITH_RESPECT_TO = re.compile(r"\b(?:wrt|w\.r\.t|with respect to)\b", re.IGNORECASE)
_REMEDY = (
    "Name it after the criterion that it stands under, or state that with --under MATRIX=CRITERION "
    "(in Python, tree={matrix: criterion})."
)


def inferred_plan(items: Sequence[PlacedMatrix], notes: list[str]) -> Plan:
    return _Inference(items, notes).plan()


class _Inference:
    def __init__(self, items: Sequence[PlacedMatrix], notes: list[str]) -> None:
        self._items, self._notes = items, notes
        self._spellings = {label_key(label): label for item in reversed(items) for label in item.matrix.labels}
        self._below: dict[str, list[PlacedMatrix]] = defaultdict(list)
        for item in items:
            self._below[item.under[-1] if item.under else ""].append(item)
        self._used: dict[PlacedMatrix, tuple[str, ...]] = {}
        self._experts = {label_key(part.text) for item in items for part in item.rest if part.role == "expert"}
        # Each member's first spelling, and those whom the file does not mark as members.
        self._members: dict[str, str] = {}
        self._guessed: dict[str, None] = {}
        self._owners: dict[int, str | None] = {}
        self._size = 0

    def plan(self) -> Plan:
        plan = self._node(self._top(), ())
        if stray := next((item for item in self._items if item not in self._used), None):
            self._refuse_cycle(stray)
            raise self._no_place(stray, f"nothing in the tree leads to {quote(self._path(stray.under))}")
        if guessed := [name for name in self._members.values() if name in self._guessed]:
            self._notes.append(f"Read {quote_all(guessed, 4)} as the members of a group.")
        self._tell_of_absences(plan, ())
        plan.members = [who for _, who in sorted(self._owners.items()) if who]
        return plan

    def _tell_of_absences(self, plan: Plan, path: tuple[str, ...]) -> None:
        if None not in plan.judges and (absent := [who for who in self._members.values() if who not in plan.judges]):
            where = f"Under {quote(' / '.join(path))}" if path else "At the top"
            self._notes.append(f"{where} there is no matrix of {quote_all(absent, 4)}, so the others decide.")
        for label, child in plan.children.items():
            self._tell_of_absences(child, (*path, label))

    def _path(self, keys: Sequence[str]) -> str:
        return " / ".join(self._spellings[key] for key in keys)

    def _no_place(self, item: PlacedMatrix, reason: str) -> MatrixError:
        return MatrixError(
            f"Matrix {item.caption}, which compares {quote_all(item.matrix.labels, 6)}, has no place: "
            f"{reason}. {_REMEDY}"
        )

    def _refuse_cycle(self, item: PlacedMatrix) -> None:
        chain: list[str] = []
        while item.under and item.under[-1] not in chain:
            chain.append(item.under[-1])
            item = next(other for other in self._items if chain[-1] in other.keys)
        if item.under:
            raise self._cycle([item.under[-1], *reversed(chain[chain.index(item.under[-1]) :])])

    def _cycle(self, keys: Sequence[str]) -> MatrixError:
        return MatrixError(
            f"The criteria form a cycle: {quote(self._spellings[keys[-1]])} stands under itself, by way of "
            f"{quote(self._path(keys), 200)}. Rename a matrix or a label."
        )

    def _top(self) -> list[PlacedMatrix]:
        """The matrices under no criterion. If they differ in labels, those that most others stand under."""
        free = self._below[""]
        if not free:
            self._refuse_cycle(self._items[0])
        counts = Counter(item.keys for item in free)
        keys = max(counts, key=lambda keys: (sum(bool(self._below[key]) for key in keys), counts[keys] == 1))
        if stray := next((item for item in free if item.keys != keys), None):
            top = next(item for item in free if item.keys == keys)
            raise self._no_place(
                stray, f"its name is none of the labels of another matrix, such as {quote_all(top.matrix.labels, 6)}"
            )
        criteria = {part.text for item in free for part in item.rest if _is_criterion(part)}
        if len(set(map(label_key, criteria))) > 1:
            raise MatrixError(
                f"Matrix {free[0].caption} has no place: no matrix compares the criteria "
                f"{quote_all(sorted(criteria))}. Add one that does."
            )
        return free

    def _node(self, items: list[PlacedMatrix], path: tuple[str, ...]) -> Plan:
        shared = None
        for item in items:
            if path and path[-1] in item.keys and not self._children(path, path[-1], items):
                raise self._cycle(path[-1:] * 2)
            if (first := self._used.setdefault(item, path)) is not path:
                if path[-1] in path[:-1]:
                    raise self._cycle(path[path.index(path[-1]) :])
                shared = f"{quote(self._path(first))} and {quote(self._path(path))}"
        self._size += 1
        if self._size > limits.MAX_NODES:
            raise LimitError(f"The hierarchy has more than {limits.MAX_NODES:,} nodes. Give a smaller one.")
        if len(path) > limits.MAX_DEPTH:
            raise LimitError(f"The hierarchy has more than {limits.MAX_DEPTH} levels. Give a flatter one.")
        plan = Plan(self._judges(items, path), is_shared=shared is not None)
        if shared:
            self._notes.append(f"Read {shared} as one criterion. If they differ, give each a matrix named by its path.")
        for key in map(label_key, items[0].matrix.labels):
            if below := self._children(path, key):
                plan.children[self._spellings[key]] = self._node(below, (*path, key))
        return plan

    def _judges(self, items: list[PlacedMatrix], path: tuple[str, ...]) -> dict[str | None, Matrix | Scores]:
        named = dict(zip(self._names(items, path), items, strict=True))
        means = [name for name in named if name and is_mean_word(name)]
        for mean in means if len(named) - len(means) > 1 else ():
            self._notes.append(f"Left out {quote(mean)}, which sums up the members.")
            del named[mean]
        are_distinct = len({label_key(name or "") for name in named}) == len(named)
        judges: dict[str | None, Matrix | Scores] = {}
        for name, item in named.items():
            first = name and self._members.setdefault(label_key(name) if are_distinct else name, name)
            self._notes += [f"Read {quote(name)} as {quote(first)}."] * (first != name)
            judges[first], self._owners[item.number] = self._respelt(item), first
        return judges

    def _children(self, path: tuple[str, ...], key: str, besides: Sequence[PlacedMatrix] = ()) -> list[PlacedMatrix]:
        """A name that gives more of the path outranks one that gives less."""
        fitting = [item for item in self._below[key] if item not in besides and _is_within(item.under[:-1], path)]
        longest = max((len(item.under) for item in fitting), default=0)
        outranked = {item for item in fitting if len(item.under) < longest}
        return [item for item in fitting if item not in outranked or self._has_one_place(key)]

    def _has_one_place(self, key: str) -> bool:
        return len({item.keys for item in self._items if key in item.keys}) == 1

    def _respelt(self, item: PlacedMatrix) -> Matrix:
        M = item.matrix
        labels = tuple(self._spellings[label_key(label)] for label in M.labels)
        if labels == M.labels or len(set(labels)) < len(labels):
            return M
        self._notes += [
            f"Read {quote(old)} as {quote(new)}." for old, new in zip(M.labels, labels, strict=True) if old != new
        ]
        return replace(M, labels=labels)

    def _names(self, items: list[PlacedMatrix], path: tuple[str, ...]) -> Sequence[str | None]:
        """The members' names: those marked as such, or else the parts that tell the matrices apart."""
        experts = [joined(part for part in item.rest if part.role == "expert") for item in items]
        if len(items) == 1:
            return experts if len(self._experts) > 1 else [None]
        if all(experts) and len(set(experts)) == len(items):
            return experts
        shared = set.intersection(*({part.text for part in item.rest} for item in items))
        names = [joined(part for part in item.rest if part.text and part.text not in shared) for item in items]
        where = f" under {quote(self._path(path))}" * bool(path)
        if all(names) and len(set(names)) == len(items):
            if not all(experts):
                self._guessed |= dict.fromkeys(filter(None, names))
            return names
        # Members without names must each give every matrix. Otherwise a repeated name is more likely a slip.
        is_even = all(len(others) in (0, len(items)) for others in self._below.values())
        if not any(experts) and (any(names) or not is_even):
            twin = next(item for item, name in zip(items, names, strict=True) if not name or names.count(name) > 1)
            raise MatrixError(
                f"Matrix {twin.caption} is not told apart from another{where}. Give each a member's name."
            )
        self._notes.append(f"Read {len(items):,} matrices{where} as the members of a group, and numbered them.")
        return [f"{name} ({k})" if name else f"m{k}" for k, name in enumerate(names, 1)]


def _is_criterion(part: NamePart) -> bool:
    return part.role == "criterion" or (part.role != "expert" and bool(_WITH_RESPECT_TO.search(part.text)))


def _is_within(keys: Sequence[str], path: Sequence[str]) -> bool:
    steps = iter(path)
    return all(key in steps for key in keys)
