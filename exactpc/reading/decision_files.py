"""`read_decision`."""

import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from exactpc import limits
from exactpc.arithmetic.base import Kind
from exactpc.decisions.group import Group
from exactpc.decisions.hierarchy import Hierarchy
from exactpc.decisions.model.inputs import Shares
from exactpc.decisions.model.panel import Aggregate
from exactpc.decisions.model.synthesis import SynthesisRule
from exactpc.errors import ArgumentError, MatrixError, ReadingWarning, quote
from exactpc.manipulation.by_eigenvector import Ranking
from exactpc.matrix.build import ArithmeticChoice
from exactpc.matrix.core import Matrix
from exactpc.reading.maps.written import opened
from exactpc.reading.names import Name, NamePart
from exactpc.reading.options import Options
from exactpc.reading.picking import FAULTS, built, counted, require_few_cells
from exactpc.reading.pipeline import Contents, FileMatrix, contents
from exactpc.reading.sources.models import PROGRAM as R_PROGRAM
from exactpc.reading.stated_matrices import score_notes
from exactpc.reading.trees.inferred import inferred_plan
from exactpc.reading.trees.placing import placed
from exactpc.reading.trees.plan import Choices, Plan, assembled
from exactpc.reading.trees.stated import model_plan, saved_plan
from exactpc.support.paths import FilePath

# Up to this size the eigenvector is the geometric mean.
_SAME_WEIGHTS = 3


def read_decision(
    path: FilePath,
    kind: Kind | None = None,
    *,
    weighting: Ranking | None = None,
    synthesis: SynthesisRule | None = None,
    aggregate: Aggregate | None = None,
    shares: Shares | None = None,
    tree: Mapping[str | int, str | None] | None = None,
    weights_only: bool = False,
    arithmetic: ArithmeticChoice = "auto",
    strict: bool = False,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    symbols: object = None,
    range: str | None = None,
    negative: Literal["left", "right"] | None = None,
    on_error: Literal["raise", "warn"] = "raise",
) -> Group | Hierarchy:
    """Read all of a file as one decision: a Hierarchy, or a Group if it has no criteria.

    A matrix stands under the criterion that its name matches, and several in one place are a group.

    Parameters
    ----------
    path
        A data file, or a map of one.
    weighting, synthesis, aggregate
        As for `Hierarchy` and `Group`. They outrank the file's own.
    shares
        The members' shares in every group, by name or as a list in the file's order.
    tree
        For matrices whose names do not tell their place: from a name or number to a criterion, or to None for the top.
    weights_only
        True says that there are no alternatives, so the lowest matrices compare sub-criteria. That is inferred if
        there are several and no two have a label in common.
    kind, arithmetic, strict, encoding, decimal, symbols, range, negative, on_error
        As for `read`.

    Returns
    -------
    Group or Hierarchy
        What had to be inferred comes as a `ReadingWarning`.

    Examples
    --------
    >>> import exactpc as pc, pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "leader.json")
    >>> pc.write(pc.sample("leader-decision"), path)
    >>> read_decision(path).ranking()
    (('Dick',), ('Tom',), ('Harry',))
    """
    options = Options(kind, arithmetic, strict, encoding, decimal, symbols, range, negative, on_error)
    choices = Choices(weighting, synthesis, aggregate, shares, tree, weights_only)
    content, options = opened(path, options)
    decision, notes = decision_in(contents(content, options), options, choices)
    if notes:
        warnings.warn(" ".join(notes), ReadingWarning, stacklevel=2)
    return decision


def decision_in(found: Contents, options: Options, choices: Choices) -> tuple[Group | Hierarchy, list[str]]:
    """With what had to be inferred."""
    require_few_cells(found.entries)
    notes: list[str] = []
    if choices.tree and (found.saved or found.model):
        raise ArgumentError("This file states its own tree. Change that, instead of giving another.")
    if found.saved is not None:
        plan = saved_plan(found.saved.root, options)
        choices = replace(
            choices,
            weighting=choices.weighting or found.saved.weighting,
            synthesis=choices.synthesis or found.saved.synthesis,
        )
    elif found.model is not None:
        plan = model_plan(found.model, found.entries)
        choices = replace(choices, weighting=choices.weighting or _weighting(found.model.method, plan, notes))
        choices = replace(choices, weights_only=choices.weights_only or found.model.weights_only)
        notes += _unlike_r(plan, choices) if found.model.program == R_PROGRAM else []
    else:
        plan = _inferred(found, options, choices, notes)
    notes += (note for M in _matrices(plan) for note in M.notes)
    decision = assembled(plan, choices, notes)
    beside_the_point = score_notes(found.model) if found.model else []
    notes = [note for note in dict.fromkeys(notes) if note not in beside_the_point]
    more = [f"There are {len(notes) - limits.MAX_LISTED_NOTES:,} more notes, which show lists."] * (
        len(notes) > limits.MAX_LISTED_NOTES
    )
    return decision, notes[: limits.MAX_LISTED_NOTES] + more


def _matrices(plan: Plan) -> list[Matrix]:
    return [M for node in plan.walk() for M in node.judges.values() if isinstance(M, Matrix)]


def _weighting(method: str | None, plan: Plan, notes: list[str]) -> Ranking | None:
    if method == "eigenvalue":
        if any(M.n > _SAME_WEIGHTS for M in _matrices(plan)):
            notes.append('The file asks for the eigenvector. For exact totals, use weighting="geometric-mean".')
            return "eigenvector"
    elif method not in (None, "geometric"):
        notes.append(f"The file asks for the method {quote(method)}, in whose place the geometric mean is used.")
    return None


def _unlike_r(plan: Plan, choices: Choices) -> list[str]:
    """The file names no method, but its totals in R come from other defaults than those here."""
    notes = []
    if choices.weighting is None and any(M.n > _SAME_WEIGHTS for M in _matrices(plan)):
        notes.append('Weighted by the geometric mean. For the eigenvector, as in R, use weighting="eigenvector".')
    if choices.aggregate is None and any(len(node.judges) > 1 for node in plan.walk()):
        notes.append(
            'Averaged the judgments. To average the priorities at each node, as R does, use aggregate="priorities".'
        )
    return notes


def _with_respondents(entries: Sequence[FileMatrix]) -> Iterator[Name]:
    """The names. A survey's row with no name of its own gets its number, which holds under every criterion."""
    counts = Counter(entry.parts for entry in entries)
    repeated = {part for parts, count in counts.items() if count > 1 for part in parts if part.role == "expert"}
    for entry in entries:
        experts = [part for part in entry.parts if part.role == "expert"]
        if entry.respondent is None or not repeated.issuperset(experts):
            yield entry.parts
        elif experts:
            numbered = NamePart(f"{experts[-1].text} ({entry.respondent})", "expert")
            yield tuple(numbered if part == experts[-1] else part for part in entry.parts)
        else:
            yield NamePart(f"m{entry.respondent}", "expert"), *entry.parts


def _inferred(found: Contents, options: Options, choices: Choices, notes: list[str]) -> Plan:
    matrices, faults = {}, []
    with counted(found.entries) as positions:
        for k, entry, name in zip(positions, found.entries, _with_respondents(found.entries), strict=True):
            if any(part.role == "summary" for part in entry.parts):
                notes.append(f"Left out {quote(entry.name)}, which sums up the members.")
                continue
            try:
                matrices[k + 1] = name, built(found.entries, k)
            except FAULTS as error:
                if options.on_error != "warn":
                    raise
                faults.append(f"Left out a faulty matrix. {error}")
    if not matrices:
        raise MatrixError(" ".join(["The file has no sound matrix, so the group is empty.", *faults[:1], *notes[:1]]))
    notes += [f"Left out {len(faults):,} faulty matrices."] * (len(faults) > 1) + faults
    return inferred_plan(placed(matrices, choices.tree or {}, None if options.strict else notes), notes)
