"""A decision's judgments and options as JSON data that reads back. docs/reference/formats.md has the fields."""

from collections.abc import Set

from exactpc.arithmetic import intake
from exactpc.decisions.decision import Decision, synthesis_of
from exactpc.decisions.model.tree import Tree
from exactpc.output.formats.json_data import Data, number_data
from exactpc.output.reports.matrix import KnownCells, matrix_data


def decision_data(decision: Decision) -> Data:
    synthesis = synthesis_of(decision)
    return {
        "weighting": synthesis.weighting,
        "synthesis": synthesis.rule,
        **_node_data(synthesis.tree, synthesis.shared),
    }


def _child_data(label: str, tree: Tree, shared: Set[str]) -> Data | None:
    if tree.is_bare:
        return None
    # Wrapped, so that a reader of format 201 refuses it and does not take the places for separate criteria.
    return {"shared": _node_data(tree, shared)} if label in shared else _node_data(tree, shared)


def _node_data(tree: Tree, shared: Set[str]) -> Data:
    panel = tree.panel
    data: Data = {}
    if panel.names is not None:
        members = zip(panel.names, panel.shares, panel.matrices, strict=True)
        known: KnownCells = {}
        data["aggregate"] = panel.aggregate
        data["members"] = [
            {"name": name, "share": number_data(share), "matrix": matrix_data(M, known)} for name, share, M in members
        ]
    elif panel.scores is None:
        data["matrix"] = matrix_data(panel.matrices[0])
    elif panel.matrices[0].arithmetic == "symbolic":  # only a matrix can declare its symbols
        M = panel.matrices[0]
        data["score_ratios"] = (
            matrix_data(M) if not panel.has_zeros else {"labels": list(panel.scores), "of": matrix_data(M)}
        )
    else:
        data["scores"] = {label: number_data(intake.read_number(score)) for label, score in panel.scores.items()}
    if tree.children:
        data["children"] = {
            label: _child_data(label, child, shared) for label, child in zip(panel.labels, tree.children, strict=True)
        }
    return data
