"""A decision's judgments and options as JSON data that reads back. docs/decision-files.md has the fields."""

from typing import Any

from exactpc.arithmetic import intake
from exactpc.decisions.decision import Decision, synthesis_of
from exactpc.decisions.model.tree import Tree
from exactpc.output.formats.json_data import Data, number_data
from exactpc.output.reports.matrix import matrix_data


def decision_data(decision: Decision) -> Data:
    synthesis = synthesis_of(decision)
    return {"weighting": synthesis.weighting, "synthesis": synthesis.rule, **_node_data(synthesis.tree)}


def _node_data(tree: Tree) -> Data:
    panel = tree.panel
    data: dict[str, Any] = {}
    if panel.names is not None:
        members = zip(panel.names, panel.shares, panel.matrices, strict=True)
        data["aggregate"] = panel.aggregate
        data["members"] = [
            {"name": name, "share": number_data(share), "matrix": matrix_data(M)} for name, share, M in members
        ]
    elif panel.scores is None:
        data["matrix"] = matrix_data(panel.matrices[0])
    elif panel.matrices[0].arithmetic == "symbolic":  # only a matrix can declare its symbols
        data["score_ratios"] = matrix_data(panel.matrices[0])
    else:
        data["scores"] = {label: number_data(intake.read_number(score)) for label, score in panel.scores.items()}
    if tree.children:
        data["children"] = dict(zip(panel.labels, map(_node_data, tree.children), strict=True))
    return data
