"""Figures and phrases that the reports of decisions share."""

from collections.abc import Sequence

from exactpc import limits
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.forms import Rounded
from exactpc.arithmetic.functions import simplest
from exactpc.arithmetic.real.value import Computed
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Path
from exactpc.decisions.overturning.results import DecisionChange, TippingPoint
from exactpc.output.formats.document import Line
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.json_data import Data, number_data

TOP = "(top)"
_DIGITS_OF_LONG_VALUES = 30


def _spellable(value: Result) -> Result:
    if isinstance(value, Computed) and value.leaves() > limits.MAX_WRITTEN_LEAVES:
        return Rounded(value, _DIGITS_OF_LONG_VALUES)
    return value


def figure(value: Result, room: int = Figure.room) -> Figure:
    return Figure(_spellable(value), room)


def value_data(value: Result | None) -> Data | None:
    return None if value is None else number_data(_spellable(value))


def path_text(path: Path) -> str:
    return " / ".join(path) or TOP


def place_cells(item: DecisionChange | TippingPoint, synthesis: Synthesis) -> list[Line]:
    """Where a judgment is, under the headings of `place_header`."""
    cells: list[Line] = [path_text(item.path)] * bool(synthesis.tree.children)
    return cells + [item.member or ""] * any(node.panel.names for node in synthesis.nodes)


def place_header(synthesis: Synthesis) -> list[Line]:
    header: list[Line] = ["matrix"] * bool(synthesis.tree.children)
    return header + ["member"] * any(node.panel.names for node in synthesis.nodes)


def place_data(item: DecisionChange | TippingPoint) -> Data:
    return {"node": item.node, "path": item.path, "member": item.member, "pair": item.pair}


def judgment_phrase(change: DecisionChange, synthesis: Synthesis) -> str:
    where = f" under {path_text(change.path)}" if change.path else " among the criteria" * bool(synthesis.tree.children)
    return f"{change.pair[0]} against {change.pair[1]}{where}" + (f", by {change.member}" if change.member else "")


def method_sentence(synthesis: Synthesis) -> str:
    """What was decided on, and how."""
    from_members = {node.panel.aggregate for node in synthesis.nodes if node.panel.names}
    members, has_alternatives = synthesis.members, not synthesis.tree.weights_only
    counts = [
        (len(synthesis.tree.alternatives) * has_alternatives, "alternative", "alternatives"),
        (len(synthesis.merged.nodes) - 1, "criterion", "criteria"),
        (len(members), "member", "members"),
    ]
    facts = [f"{count:,} {one if count == 1 else many}" for count, one, many in counts if count]
    facts += [f"{' and '.join(sorted(from_members))} aggregated"] * bool(members)
    facts.append("eigenvector weights" if synthesis.weighting == "eigenvector" else "geometric-mean weights")
    facts += [f"{synthesis.rule} synthesis"] * (bool(synthesis.tree.children) and has_alternatives)
    accuracy = {"exact": "The totals and their ties are exact.", "symbolic": "The totals are formulas."}
    return f"{', '.join(facts)}. " + accuracy.get(
        synthesis.arithmetic.name, "The totals are rounded, and so are their ties."
    )


def finished(synthesis: Synthesis, values: Sequence[Result]) -> list[Result]:
    return [simplest(value) for value in values]
