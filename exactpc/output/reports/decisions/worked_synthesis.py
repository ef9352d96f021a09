"""The synthesis of a decision, written out step by step."""

import math
from collections.abc import Sequence

from exactpc import limits
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.functions import simplest
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node
from exactpc.decisions.review import Review
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import has_missing_pairs, shown_rows, shown_weights
from exactpc.output.formats.document import Block, Document, Equations, Grid, Heading, Inline, Line, Math, Paragraph
from exactpc.output.formats.figures import Figure
from exactpc.output.reports import parts
from exactpc.output.reports.decisions.decision_parts import figure, finished, method_sentence, path_text

_TIMES = Math(" * ", r"\cdot")
_RULES = {
    "distributive": ("the sum", Math("sum_k W_k p_ik", r"\sum_k W_k\,p_{ik}")),
    "ideal": ("the sum", Math("sum_k W_k p_ik / max_j p_jk", r"\sum_k W_k\,p_{ik}/\max_j p_{jk}")),
    "multiplicative": ("the product", Math("prod_k p_ik^W_k", r"\prod_k p_{ik}^{W_k}")),
}


def worked_decision(review: Review) -> Document:
    synthesis = review.synthesis
    return [
        Heading("The synthesis, step by step", 1),
        Paragraph(method_sentence(synthesis)),
        *synthesis_steps(synthesis),
    ]


def synthesis_steps(synthesis: Synthesis) -> list[Block]:
    if synthesis.tree.weights_only:
        blocks = [block for node in synthesis.nodes if node.children for block in _local(synthesis, node)]
        return blocks + _global_weights(synthesis)
    blocks = [block for node in synthesis.nodes for block in _local(synthesis, node)]
    return blocks + (_totals(synthesis) if synthesis.tree.children else [])


def _matrix(name: Math, M: Matrix) -> list[Block]:
    if M.n > limits.MAX_WORKED_SIZE:
        return [Paragraph(("The matrix ", name, " is too large to write out."))]
    return [Equations([parts.equation(name, shown_rows(M), parts.FORMULA_ROOM)])]


def _local(synthesis: Synthesis, node: Node) -> list[Block]:
    panel = node.panel
    title = f"Under {path_text(node.path)}" if node.path else "The criteria" if node.children else "The group"
    blocks: list[Block] = [Heading(title)]
    columns: dict[str, Sequence[Result]] = {}
    letter = "A" if panel.matrices[0].kind == "additive" else "M"
    if panel.names and len(panel.names) <= limits.MAX_WORKED_MEMBERS:
        for k, (name, share, M) in enumerate(zip(panel.names, panel.shares, panel.aligned, strict=True), 1):
            blocks += [
                Paragraph((f"{name} has the share ", Math(f"s{k} = ", f"s_{{{k}}} ="), Figure(share), ".")),
                *_matrix(Math(f"{letter}{k}", f"{letter}_{{{k}}}"), M),
            ]
            if panel.aggregate == "priorities":
                columns[f"{k}: {name}"] = finished(synthesis, synthesis.weighing.priorities(M))
    if panel.scores is not None:
        blocks.append(Paragraph("The priorities are the direct scores, scaled to sum to 1."))
    elif panel.aggregate == "priorities":
        blocks.append(Paragraph("The priorities are the mean of the members' own, weighted by their shares."))
    else:
        if panel.names:
            mean = "mean" if letter == "A" else "geometric mean"
            blocks.append(Paragraph(f"Each pair of the group is the weighted {mean} over the members who judged it."))
        blocks += _matrix(parts.math(letter), panel.mean)
        if synthesis.weighting == "eigenvector":
            blocks.append(Paragraph("The priorities are the principal eigenvector, scaled to sum to 1."))
        else:
            rule = "least-squares weight" if has_missing_pairs(panel.mean) else "row geometric mean"
            columns[rule] = shown_weights(panel.mean.to_multiplicative())
            blocks.append(
                Paragraph(f"Each priority is a {rule}{' of the exponentials' * (letter == 'A')}, over their sum.")
            )
    rows: list[list[Line]] = [
        [label, *(figure(column[k], parts.FORMULA_ROOM // 2) for column in columns.values()), figure(priority)]
        for k, (label, priority) in enumerate(
            zip(panel.labels, finished(synthesis, synthesis.local[node.number]), strict=True)
        )
    ]
    return [*blocks, Grid(["", *columns, "priority"], rows)]


def _global_weights(synthesis: Synthesis) -> list[Block]:
    rule = "A criterion's global weight is the product of the priorities on its path."
    blocks: list[Block] = [Heading("The global weights"), Paragraph(rule)]
    factors: dict[Node, list[Inline]] = {synthesis.nodes[0]: []}
    for node in synthesis.nodes:
        for child, weight in zip(node.children, finished(synthesis, synthesis.local[node.number]), strict=False):
            factors[child] = [*factors[node], parts.math("("), figure(weight), parts.math(")")]
        if not node.children:
            product = figure(simplest(synthesis.global_weights[node.number]), parts.FORMULA_ROOM)
            blocks.append(Paragraph((f"{path_text(node.path)}: ", *factors[node], ", which is ", product, ".")))
    return blocks


def _totals(synthesis: Synthesis) -> list[Block]:
    leaves = [node for node in synthesis.nodes if not node.children]
    weights = [figure(simplest(synthesis.global_weights[leaf.number])) for leaf in leaves]
    source = synthesis.local if synthesis.in_logs else synthesis.totals
    values = [list(map(figure, finished(synthesis, source[leaf.number]))) for leaf in leaves]
    operation, formula = _RULES[synthesis.rule]
    rule: tuple[Inline, ...] = (
        "A lowest criterion ", parts.math("k"), " has the global weight ", parts.math("W_k"),
        ", the product of the priorities on its path. The total of alternative ", parts.math("i"), f" is {operation} ",
        formula, "." if synthesis.rule == "distributive" else ", and the totals are then scaled to sum to 1.",
    )  # fmt: skip
    labels = synthesis.tree.alternatives
    rows: list[list[Line]] = [
        [path_text(leaf.path), weight, *own] for leaf, weight, own in zip(leaves, weights, values, strict=True)
    ]
    blocks: list[Block] = [Heading("The totals"), Paragraph(rule), Grid(["", parts.math("W_k"), *labels], rows)]
    totals = synthesis.totals[0]
    if synthesis.in_logs:
        factors = zip(*(synthesis.contributions(child) for child in synthesis.nodes[0].children), strict=True)
        totals = [math.prod(column) for column in factors]
    for i, (label, total) in enumerate(zip(labels, finished(synthesis, totals), strict=True)):
        line: list[Inline] = [f"{label}: "]
        for k, (weight, own) in enumerate(zip(weights, values, strict=True)):
            line += _term(weight, own[i], k, in_logs=synthesis.in_logs)
        line += [", which is ", figure(total, parts.FORMULA_ROOM)]
        if synthesis.rule != "distributive":
            line += [", and when scaled ", figure(synthesis.shown_priorities[i], parts.FORMULA_ROOM)]
        blocks.append(Paragraph((*line, ".")))
    return blocks


def _term(weight: Figure, value: Figure, k: int, *, in_logs: bool) -> list[Inline]:
    if in_logs:
        return [*[_TIMES] * bool(k), parts.math("("), value, Math(")^(", ")^{"), weight, Math(")", "}")]
    return [*[Math(" + ", "+")] * bool(k), parts.math("("), weight, parts.math(")("), value, parts.math(")")]
