"""Criteria, sub-criteria and alternatives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

from exactpc import limits
from exactpc.arithmetic.base import Number
from exactpc.decisions.decision import Decision, synthesis_of, wrapped
from exactpc.decisions.group import Group
from exactpc.decisions.model import agreement
from exactpc.decisions.model.inputs import require_same_labels, scores_panel, within
from exactpc.decisions.model.panel import Panel
from exactpc.decisions.model.synthesis import SYNTHESES, Synthesis, SynthesisRule
from exactpc.decisions.model.tree import Tree
from exactpc.decisions.overturning.results import Overturning, TippingPoints
from exactpc.errors import AlternativeError, ArgumentError, LimitError, quote, quote_all, require_choice
from exactpc.manipulation.by_eigenvector import RANKINGS, Ranking
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import Alternative, checked_labels, position
from exactpc.measures.random_indices import DEFAULT_TABLE, TableChoice


class Hierarchy(Decision):
    """A matrix or group that compares criteria, and for each criterion what lies below it.

    A child is a Matrix or a Group that compares the alternatives, a dict of their scores, or a Hierarchy of
    sub-criteria. `criteria` may be scores too. The root's `weighting` and `synthesis` rule the whole tree.

    >>> import exactpc as pc
    >>> criteria = pc.from_pairs({("price", "taste"): 3})
    >>> H = Hierarchy(criteria, {"price": {"tea": 2, "milk": 1}, "taste": pc.from_pairs({("milk", "tea"): 4})})
    >>> H.labels, H.priorities()
    (('tea', 'milk'), (11/20, 9/20))
    """

    def __init__(
        self,
        criteria: Matrix | Group | Mapping[Any, Any],
        children: Mapping[Any, Any],
        *,
        weighting: Ranking = "geometric-mean",
        synthesis: SynthesisRule = "distributive",
    ) -> None:
        require_choice("weighting", weighting, RANKINGS)
        require_choice("synthesis", synthesis, SYNTHESES)
        top = within("The criteria", _tree, criteria)
        if top.children:
            raise ArgumentError("The criteria are compared by a matrix or a group. A Hierarchy can only be a child.")
        super().__init__(Synthesis(_joined(top.panel, children), weighting, synthesis))

    @property
    def synthesis(self) -> str:
        """One of "distributive", "ideal" and "multiplicative"."""
        return self._synthesis.rule

    @property
    def criteria(self) -> Any:
        """What compares the top criteria."""
        return self._part(Tree(self._synthesis.tree.panel))

    @property
    def children(self) -> dict[str, Any]:
        """What lies below each top criterion, under this hierarchy's options."""
        tree = self._synthesis.tree
        return dict(zip(tree.panel.labels, map(self._part, tree.children), strict=True))

    def _part(self, tree: Tree) -> Any:
        panel = tree.panel
        if tree.children:
            return wrapped(Hierarchy, self._synthesis.of(tree))
        if panel.names is not None:
            return wrapped(Group, replace(self._synthesis, tree=tree, rule="distributive"))
        return panel.matrices[0] if panel.scores is None else dict(panel.scores)

    def global_weights(self) -> dict[str, Number]:
        """Each criterion's weight in the whole decision. One whose label recurs is named by its path, as "a / b"."""
        names = [str(node.name) for node in self._synthesis.nodes[1:]]
        return dict(zip(names, self._exported(self._synthesis.global_weights[1:]), strict=True))

    def contributions(self) -> dict[str, tuple[Number, ...]]:
        """What each criterion adds to each priority. The multiplicative synthesis has factors, before rescaling."""
        synthesis = self._synthesis
        return {str(node.name): self._exported(synthesis.contributions(node)) for node in synthesis.nodes[1:]}

    def consistency_ratios(self, table: TableChoice = DEFAULT_TABLE) -> dict[str | None, float | None]:
        """The CR of each matrix, or of a group's mean, with the root under None. Missing pairs give none."""
        judged = [node for node in self._synthesis.nodes if node.panel.scores is None]
        return {node.name: agreement.consistency_ratio(node.panel.mean, table) for node in judged}

    def share_tipping_points(self) -> TippingPoints:
        """The same as `tipping_points` for each criterion's share among its siblings, who keep their proportions."""
        from exactpc.decisions.overturning.tipping import share_points

        return share_points(self._synthesis)

    def promote(
        self,
        p: Alternative,
        method: Literal["fewest"] = "fewest",
        margin: object = None,
        *,
        saaty: bool | None = None,
        within: object = None,
        timeout: float = 30,
    ) -> Overturning:
        """Change as few judgments as can be found in `timeout` seconds, anywhere in the tree, so that p leads.

        New values are Saaty's, unless `within` gives a bound, the matrices are additive, or `saaty` is False.
        Without `margin`, p may share first place. With it, p's priority is at least that factor above every other.
        """
        require_choice("method for a hierarchy", method, ("fewest",))
        k = position(self.labels, p)
        return self._result(k, method, self._fewest_judgments(k, margin, within, saaty, timeout))

    def __repr__(self) -> str:
        criteria = self._synthesis.tree.size - 1
        return (
            f"<Hierarchy of {criteria:,} criteria: {len(self.labels)} alternatives, {self.weighting}, {self.synthesis}>"
        )


def _tree(part: Any) -> Tree:
    if isinstance(part, Decision):
        return synthesis_of(part).tree
    if isinstance(part, Matrix):
        return Tree(Panel(part.labels, (part,)))
    if hasattr(part, "items") and not hasattr(part, "columns"):
        return Tree(scores_panel(part))
    raise ArgumentError(f"Expected a Matrix, a Group, a Hierarchy or a dict of scores, not {type(part).__name__}.")


def _child(label: str, part: Any) -> Tree:
    tree: Tree = _tree(part) if isinstance(part, Matrix) else within(f"Under {quote(label)}", _tree, part)
    return tree


def _joined(panel: Panel, children: Any) -> Tree:
    if not isinstance(children, Mapping):
        raise ArgumentError(f"Give the children as a dict with the keys {quote_all(panel.labels)}.")
    by_label = dict(zip(checked_labels(list(children), len(children)), children.values(), strict=True))
    faults = []
    if lacking := [label for label in panel.labels if label not in by_label]:
        faults.append(f"There is no child for {quote_all(lacking)}.")
    if extra := [label for label in by_label if label not in panel.labels]:
        faults.append(f"There is no criterion for the child {quote_all(extra)}.")
    if faults:
        raise AlternativeError(f"{' '.join(faults)} Give one child for each of {quote_all(panel.labels)}.")
    trees = tuple(_child(label, by_label[label]) for label in panel.labels)
    for label, tree in zip(panel.labels, trees, strict=True):
        if len(tree.alternatives) < 2:
            raise AlternativeError(f"Under {quote(label)} there is only one alternative. A decision needs two.")
        if tree.alternatives != trees[0].alternatives:
            first = quote(panel.labels[0])
            require_same_labels(f"The child {quote(label)}", tree.alternatives, first, trees[0].alternatives)
        if tree.depth >= limits.MAX_DEPTH:
            raise LimitError(f"With {quote(label)} the hierarchy is past the limit of {limits.MAX_DEPTH} levels.")
    joined = Tree(panel, trees)
    if joined.size > limits.MAX_NODES:
        raise LimitError(f"The hierarchy has {joined.size:,} nodes; the limit is {limits.MAX_NODES:,}.")
    return joined
