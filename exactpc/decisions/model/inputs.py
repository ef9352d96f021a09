"""Check what users give for a group or a hierarchy. Each error names the member or the criterion."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, TypeAlias, TypeGuard, TypeVar, TypeVarTuple

from exactpc import limits
from exactpc.arithmetic import algebra, intake
from exactpc.arithmetic.algebra import BadNumberError, NoExactFormError
from exactpc.decisions.model.panel import Aggregate, Panel, lone_matrix
from exactpc.errors import AlternativeError, ArgumentError, ExactPCError, LimitError, is_whole_number, quote, quote_all
from exactpc.matrix.build import build
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.matrix.judgments import from_weights
from exactpc.matrix.labels import checked_labels, default_labels, warn_if_also_a_label

# A number for each member, as a list or by name.
Shares: TypeAlias = Iterable[object] | Mapping[str, object]
Arguments = TypeVarTuple("Arguments")
Outcome = TypeVar("Outcome")


def group_panel(members: object, shares: Shares | None, aggregate: Aggregate) -> Panel:
    names, matrices = _named(members)
    first = matrices[0]
    for name, M in zip(names, matrices, strict=True):
        if M.labels != first.labels:
            require_same_labels(f"The member {quote(name)}", M.labels, quote(names[0]), first.labels)
        if M.kind != first.kind:
            raise ArgumentError(
                f"The member {quote(name)} is {M.kind}, but {quote(names[0])} is {first.kind}. "
                f"Convert it with its to_{first.kind}() method."
            )
    parts, are_exact = ((1,) * len(names), True) if shares is None else _parts(names, shares)
    if not are_exact:
        matrices = tuple(build(M, None, None, "float") for M in matrices)
    return Panel(first.labels, matrices, names, parts, aggregate)


def _is_list(items: object) -> TypeGuard[Iterable[Any]]:
    return isinstance(items, Iterable) and not isinstance(items, str | bytes | Set | Matrix)


def _named(members: object) -> tuple[tuple[str, ...], tuple[Matrix, ...]]:
    if not _is_list(members):
        raise ArgumentError(f"Give a group's members as a list of matrices or a dict of them, not {quote(members)}.")
    matrices = tuple(members.values() if isinstance(members, Mapping) else members)
    if not matrices:
        raise ArgumentError("The group is empty. Give it at least one member.")
    if len(matrices) > limits.MAX_MEMBERS:
        raise LimitError(f"The group has {len(matrices):,} members; the limit is {limits.MAX_MEMBERS:,}.")
    names = tuple(M.name for M in matrices if isinstance(M, Matrix) and M.name)
    if isinstance(members, Mapping):
        names = within("The members' names", checked_labels, list(members), len(members))
    elif len(set(names)) < len(matrices):
        names = tuple(f"m{k}" for k in range(1, len(matrices) + 1))
    for name, M in zip(names, matrices, strict=True):
        if not isinstance(M, Matrix):
            within(f"The member {quote(name)}", require_matrix, M)
    return names, matrices


def within(subject: str, function: Callable[[*Arguments], Outcome], *arguments: *Arguments) -> Outcome:
    """Call the function, and let any error say what it is about."""
    try:
        return function(*arguments)
    except ExactPCError as error:
        raise type(error)(f"{subject}: {error}") from None


def are_sub_criteria(label_sets: Sequence[Sequence[str]]) -> bool:
    """Whether the lowest matrices have names but none in common, and so compare no alternatives."""
    labels = [label for own in label_sets for label in own]
    are_named = all(tuple(own) != default_labels(len(own)) for own in label_sets)
    return len(label_sets) > 1 and len(set(labels)) == len(labels) and are_named


def require_same_labels(subject: str, labels: Sequence[str], other: str, expected: Sequence[str]) -> None:
    have, wanted = set(labels), set(expected)
    faults = [
        f"{verb} {quote_all(found)}"
        for verb, found in (
            ("lacks", [label for label in expected if label not in have]),
            ("has in addition", [label for label in labels if label not in wanted]),
        )
        if found
    ]
    if faults:
        raise AlternativeError(
            f"{subject} does not compare the same labels as {other}: it {', and '.join(faults)}. Use the same in both."
        )


def _parts(names: tuple[str, ...], shares: Any) -> tuple[tuple[int, ...], bool]:
    """Whole numbers in the proportion of the shares, and whether that is exact."""
    keys = [key for key, _ in shares.items()] if hasattr(shares, "items") else None
    # The keys 0, 1, ... of a pandas Series are positions, unless they are the members' names.
    if keys is not None and (keys != list(range(len(names))) or set(map(str, keys)) == set(names)):
        by_name = {str(name): share for name, share in shares.items()}
        if unknown := sorted(by_name.keys() - set(names)):
            raise ArgumentError(f"There is a share for {quote_all(unknown)}, but the members are {quote_all(names)}.")
        if lacking := [name for name in names if name not in by_name]:
            raise ArgumentError(f"There is no share for {quote_all(lacking)}. Give one for each member.")
        shares = [by_name[name] for name in names]
    elif isinstance(shares, Mapping):
        shares = shares.values()
    if not _is_list(shares):
        raise ArgumentError(f"Give the shares as a list, or as a dict by member, not {quote(shares)}.")
    if len(shares := list(shares)) != len(names):
        raise ArgumentError(f"There are {len(shares)} shares for {len(names)} members. Give one for each.")
    values, are_exact = zip(*map(_share, names, shares), strict=True)
    common = 1
    for denominator in {value.denominator for value in values}:
        if (common := math.lcm(common, denominator)).bit_length() * math.log10(2) > limits.MAX_DIGITS:
            raise LimitError(f"The shares' common denominator has more than {limits.MAX_DIGITS:,} digits. Round them.")
    parts = [int(value * common) for value in values]
    divisor = math.gcd(*parts)
    return tuple(part // divisor for part in parts), all(are_exact)


def _share(name: str, given: object) -> tuple[Fraction, bool]:
    try:
        value = intake.read_number(given)
        try:
            share = intake.simple_rational(value) if isinstance(value, float) else algebra.rational(value)
        except NoExactFormError:
            share = None
        near = Fraction(repr(intake.nearest_float(value))) if share is None else share
        if near <= 0:
            raise BadNumberError("is not positive. Correct it, or leave the member out")
    except BadNumberError as problem:
        raise ArgumentError(f"The share of {quote(name)}, {quote(given)}, {problem}.") from None
    return near, share is not None


def scores_panel(scores: Any) -> Panel:
    """Numbers that count in proportion. None is negative, and not all are 0."""
    items = list(scores.items())
    labels = checked_labels([label for label, _ in items], len(items))
    by_label = dict(zip(labels, (score for _, score in items), strict=True))
    if nested := [label for label, score in items if hasattr(score, "items") or hasattr(score, "labels")]:
        raise ArgumentError(f"The score of {quote(nested[0])} is no number. For sub-criteria, give a Hierarchy.")
    positive = {label: score for label, score in by_label.items() if not _is_zero(score)}
    if labels and not positive:
        raise ArgumentError("All the scores are 0, so they have no proportions. Make one positive.")
    if len(positive) != 1:
        return Panel(labels, (from_weights(list(positive.values()), labels=list(positive)),), scores=by_label)
    ((label, score),) = positive.items()
    from_weights([score, 1], labels=[label, label + "'"])  # it counts for all, but must still be sound
    return Panel(labels, (lone_matrix(label),), scores=by_label)


def _is_zero(score: object) -> bool:
    try:
        value = intake.read_number(score)
        return (value if isinstance(value, float) else algebra.rational(value)) == 0
    except (BadNumberError, NoExactFormError):  # a formula, or a fault that building the matrix will name
        return False


def member_positions(panel: Panel, coalition: object) -> list[int]:
    """The members of a coalition, given by name or by 0-based position. None is everyone."""
    names = panel.names or ()
    if coalition is None:
        return list(range(len(names)))
    listed = list(coalition) if isinstance(coalition, Iterable) and not isinstance(coalition, str) else [coalition]
    if not listed:
        raise ArgumentError("The coalition is empty. Name at least one member.")
    place, found = {name: k for k, name in enumerate(names)}, set()
    for member in listed:
        k = place.get(member) if isinstance(member, str) else int(member) if is_whole_number(member) else None
        if k is None or not 0 <= k < len(names):
            raise ArgumentError(
                f"There is no member {quote(member)}. Use a position from 0 to {len(names) - 1}, or one of the names "
                f"{quote_all(names)}."
            )
        if k in found:
            raise ArgumentError(f"The coalition lists {quote(names[k])} twice.")
        if not isinstance(member, str):
            warn_if_also_a_label(names, k, "member")
        found.add(k)
    return sorted(found)
