"""The trees that files state outright: those of other programs' models, and the package's own."""

from collections.abc import Callable, Sequence

from exactpc.decisions.model.panel import score_ratios
from exactpc.errors import MatrixError, quote, quote_all
from exactpc.matrix.core import Matrix
from exactpc.reading.names import named
from exactpc.reading.options import Options
from exactpc.reading.picking import built
from exactpc.reading.pipeline import FileMatrix, saved_matrix
from exactpc.reading.sources.cells import label_key
from exactpc.reading.sources.models import Model, ModelNode, Preference
from exactpc.reading.sources.saved import Saved, SavedNode
from exactpc.reading.trees.plan import Plan, Scores


def saved_plan(node: SavedNode, options: Options) -> Plan:
    def judge(saved: Saved | Scores) -> Matrix | Scores:
        if not isinstance(saved, Saved):
            return saved
        M = saved_matrix(saved, options)
        return dict.fromkeys(node.scored, 0) | score_ratios(M) if node.scored else M

    judges = {name: judge(saved) for name, saved in node.judges.items()}
    children = {label: saved_plan(child, options) for label, child in node.children.items()}
    return Plan(judges, children, node.shares, node.aggregate, is_shared=node.is_shared)


def model_plan(model: Model, found: Sequence[FileMatrix]) -> Plan:
    numbers = {(entry.path, tuple(p for p in entry.parts if p.role == "expert")): k for k, entry in enumerate(found)}

    def matrix(path: tuple[str, ...], preference: Preference) -> Matrix:
        return built(found, numbers[path, named(preference.who, "expert")])

    return _node_plan(model.goal, (), matrix, {})


def _node_plan(
    node: ModelNode,
    path: tuple[str, ...],
    matrix: Callable[[tuple[str, ...], Preference], Matrix],
    made: dict[int, Plan],
) -> Plan:
    """`made` has the plans so far, by the identity of their nodes, one of which may stand in several places."""
    if id(node) in made:
        made[id(node)].is_shared = True
        return made[id(node)]
    names = [child.name for child in node.children]
    judges: dict[str | None, Matrix | Scores] = {}
    for preference in node.preferences if len(names) != 1 else ():
        if preference.who in judges or (judges and None in (preference.who, *judges)):
            raise MatrixError(
                f"{quote(node.name)} has a second preference on {preference.place}. Keep one for each person."
            )
        is_direct = preference.form in ("scores", "priorities")
        judges[preference.who] = _scores(node, preference) if is_direct else matrix(path, preference)
    if not judges and len(names) != 1:
        raise MatrixError(f"Nothing compares what stands under {quote(node.name)}. Give it its judgments.")
    criteria = [child for child in node.children if child.children or child.preferences]
    children = {child.name: _node_plan(child, (*path, child.name), matrix, made) for child in criteria}
    if node.shares and None not in judges and (silent := [who for who in node.shares if judges and who not in judges]):
        raise MatrixError(
            f"Under {quote(node.name)} there is no preference of {quote_all(silent)}. "
            "Add it, or list the decision makers of that node."
        )
    return made.setdefault(id(node), Plan(judges or {None: {names[0]: 1}}, children, node.shares))


def _scores(node: ModelNode, preference: Preference) -> dict[str, str]:
    spellings = {label_key(child.name): child.name for child in node.children}
    scores = {spellings.get(label_key(label), label): value for label, value in preference.rows}
    if node.children and (len(scores) != len(preference.rows) or scores.keys() != set(spellings.values())):
        raise MatrixError(
            f"The {preference.form} on {preference.place} must be one for each child of {quote(node.name)}: "
            f"{quote_all(list(spellings.values()))}. Correct them."
        )
    return {child.name: scores[child.name] for child in node.children} or scores
