"""Criteria, sub-criteria and alternatives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from typing import Any, Literal, TypeAlias

from exactpc import limits
from exactpc.arithmetic.base import Number
from exactpc.decisions.decision import Decision, synthesis_of, wrapped
from exactpc.decisions.group import Group
from exactpc.decisions.model.inputs import are_sub_criteria, require_same_labels, scores_panel, within
from exactpc.decisions.model.panel import Panel
from exactpc.decisions.model.synthesis import SYNTHESES, Synthesis, SynthesisRule
from exactpc.decisions.model.tree import Tree
from exactpc.decisions.overturning.results import Overturning, TippingPoints
from exactpc.errors import AlternativeError, ArgumentError, LimitError, quote, quote_all, require_choice
from exactpc.manipulation.by_eigenvector import RANKINGS, Ranking
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import Alternative, checked_labels, position
from exactpc.measures.random_indices import DEFAULT_TABLE, TableChoice

# What compares one set of labels.
Judges: TypeAlias = Matrix | Group | Mapping[Any, object]


class Hierarchy(Decision):
    """A matrix or group that compares criteria, and for each criterion what lies below it.

    An alternative's priority is the sum over the lowest criteria k of W_k p_ik, where W_k is the product of the
    priorities on the path to k (Saaty 1980, cited from memory).
    The root's `weighting` and `synthesis` rule the whole tree.

    Parameters
    ----------
    criteria
        A Matrix or Group that compares the top criteria, or a dict of their scores.
    children
        For each criterion, a Matrix or Group that compares the alternatives, a dict of their scores, or a Hierarchy
        of sub-criteria. A score may be 0. If a child is None, or no two children have a label in common, the tree
        has no alternatives: the children compare sub-criteria, and the priorities are the lowest criteria's global
        weights. By default every child is None.
    weighting
        "geometric-mean" or "eigenvector".
    synthesis
        "distributive", "ideal" or "multiplicative".
    shared
        The labels of sub-criteria that stand in several places with one set of judgments. Give each the same child
        in every place. A change to one of its judgments then holds in all of them.

    Examples
    --------
    >>> import exactpc as pc
    >>> criteria = pc.from_pairs({("price", "taste"): 3})
    >>> H = Hierarchy(criteria, {"price": {"tea": 2, "milk": 1}, "taste": pc.from_pairs({("milk", "tea"): 4})})
    >>> H.labels, H.priorities()
    (('tea', 'milk'), (11/20, 9/20))
    >>> W = Hierarchy(criteria, {"price": pc.from_pairs({("buy", "run"): 4}), "taste": None})
    >>> W.labels, W.priorities()
    (('buy', 'run', 'taste'), (3/5, 3/20, 1/4))
    """

    def __init__(
        self,
        criteria: Judges,
        children: Mapping[Any, Judges | Hierarchy | None] | None = None,
        *,
        weighting: Ranking = "geometric-mean",
        synthesis: SynthesisRule = "distributive",
        shared: Iterable[str] = (),
    ) -> None:
        require_choice("weighting", weighting, RANKINGS)
        require_choice("synthesis", synthesis, SYNTHESES)
        top = within("The criteria", _tree, criteria)
        if top.children:
            raise ArgumentError("The criteria are compared by a matrix or a group. A Hierarchy can only be a child.")
        children = dict.fromkeys(top.panel.labels) if children is None else children
        tree = _joined(top.panel, children)
        labels = {shared} if isinstance(shared, str) else set(map(str, shared))
        labels.update(*(child.shared for child in children.values() if isinstance(child, Hierarchy)))
        _require_shared(tree, labels)
        if synthesis == "multiplicative":
            _require_no_zeros(tree)
        super().__init__(Synthesis(tree, weighting, synthesis, frozenset(labels)))

    @property
    def shared(self) -> tuple[str, ...]:
        """The sub-criteria that stand in several places with one set of judgments."""
        return tuple(sorted(self._synthesis.shared))

    @property
    def weights_only(self) -> bool:
        """Whether the tree has no alternatives, so that `labels` are its lowest criteria."""
        return self._synthesis.tree.weights_only

    @property
    def synthesis(self) -> str:
        """One of "distributive", "ideal" and "multiplicative"."""
        return self._synthesis.rule

    @property
    def criteria(self) -> Judges:
        """What compares the top criteria."""
        return self._judges(self._synthesis.tree.panel)

    @property
    def children(self) -> dict[str, Judges | Hierarchy | None]:
        """What lies below each top criterion, under this hierarchy's options."""
        tree = self._synthesis.tree
        return dict(zip(tree.panel.labels, map(self._part, tree.children), strict=True))

    def _part(self, tree: Tree) -> Judges | Hierarchy | None:
        if tree.children:
            return wrapped(Hierarchy, self._synthesis.of(tree))
        return None if tree.is_bare else self._judges(tree.panel)

    def _judges(self, panel: Panel) -> Judges:
        if panel.names is not None:
            return wrapped(Group, Synthesis(Tree(panel), self._synthesis.weighting, "distributive"))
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
        """The CR of each matrix, or of a group's mean, with the root under None. Missing pairs give none.

        Parameters
        ----------
        table
            The random indices, as for `consistency_ratio`.
        """
        from exactpc.decisions.model.agreement import consistency_ratio

        judged = [node for node in self._synthesis.nodes if node.panel.scores is None]
        return {node.name: consistency_ratio(node.panel.mean, table) for node in judged}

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

        Parameters
        ----------
        p
            The alternative, by label or by position from 0.
        method
            "fewest" is the only one.
        margin
            The factor by which p's priority must pass every other. Without it, p may share first place.
        saaty
            Whether new values are those of Saaty's scale. By default they are for ratios, unless `within` is given.
        within
            The end of the scale. By default it is the largest judgment, and for ratios at least 9.
        timeout
            Seconds for the search. After them the best way so far is given, with a lower bound.

        Returns
        -------
        Overturning
            The changed hierarchy, checked by recomputing it.

        Examples
        --------
        >>> import exactpc as pc
        >>> len(pc.sample("leader-decision").promote("Harry").changes)
        2
        """
        require_choice("method for a hierarchy", method, ("fewest",))
        k = position(self.labels, p)
        return self._result(k, method, self._fewest_judgments(k, margin, within, saaty, timeout))

    def __repr__(self) -> str:
        criteria = self._synthesis.tree.size - 1
        below = "weights only" if self.weights_only else f"{len(self.labels)} alternatives"
        return f"<Hierarchy of {criteria:,} criteria: {below}, {self.weighting}, {self.synthesis}>"


def _tree(part: object) -> Tree:
    if isinstance(part, Decision):
        return synthesis_of(part).tree
    if isinstance(part, Matrix):
        return Tree(Panel(part.labels, (part,)))
    if hasattr(part, "items") and not hasattr(part, "columns"):
        return Tree(scores_panel(part))
    raise ArgumentError(f"Expected a Matrix, a Group, a Hierarchy or a dict of scores, not {type(part).__name__}.")


def _child(label: str, part: object) -> Tree:
    return Tree.bare(label) if part is None else within(f"Under {quote(label)}", _tree, part)


def _joined(panel: Panel, children: object) -> Tree:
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
    if any(tree.weights_only for tree in trees) or are_sub_criteria([tree.alternatives for tree in trees]):
        counts = Counter(label for tree in trees for label in tree.alternatives)
        recurring = {label for label, count in counts.items() if count > 1}
        trees = tuple(_without_alternatives(*child, recurring) for child in zip(panel.labels, trees, strict=True))
    for label, tree in zip(panel.labels, trees, strict=True):
        if not tree.weights_only and len(tree.alternatives) < 2:
            raise AlternativeError(f"Under {quote(label)} there is only one alternative. A decision needs two.")
        if not tree.weights_only and tree.alternatives != trees[0].alternatives:
            first = quote(panel.labels[0])
            require_same_labels(f"The child {quote(label)}", tree.alternatives, first, trees[0].alternatives)
        if tree.depth >= limits.MAX_DEPTH:
            raise LimitError(f"With {quote(label)} the hierarchy is past the limit of {limits.MAX_DEPTH} levels.")
    joined = Tree(panel, trees)
    if joined.size > limits.MAX_NODES:
        raise LimitError(f"The hierarchy has {joined.size:,} nodes; the limit is {limits.MAX_NODES:,}.")
    return joined


def _without_alternatives(label: str, tree: Tree, recurring: Set[str]) -> Tree:
    if tree.weights_only:
        return tree
    if tree.children or not recurring.isdisjoint(tree.alternatives):  # more likely a slip than sub-criteria
        raise AlternativeError(
            f"Under {quote(label)} the lowest matrices compare {quote_all(tree.alternatives, 4)}, but those under "
            "another criterion compare no alternatives. Compare the same alternatives under all, or none. For "
            "sub-criteria that recur, give Hierarchy(matrix) as the child."
        )
    return Tree(tree.panel, tuple(map(Tree.bare, tree.panel.labels)))


def _require_shared(tree: Tree, shared: Set[str]) -> None:
    for label in sorted(shared):
        if sum(node.label == label for node in tree.nodes) < 2:
            raise ArgumentError(f"{quote(label)} is no criterion that stands in two places, so it cannot be shared.")
    for first, *others in tree.places(shared) if shared else ():
        for node in others:
            if node.path[: len(first.path)] == first.path or first.panel.identity() != node.panel.identity():
                raise ArgumentError(
                    f"{quote(first.name)} and {quote(node.name)} differ, but a shared criterion has one set of "
                    "judgments. Give the same child in each place, or rename one."
                )


def _require_no_zeros(tree: Tree) -> None:
    if tree.weights_only:
        raise ArgumentError("The tree has no alternatives, so there is no synthesis to choose.")
    for node in tree.nodes:
        if node.panel.has_zeros and not node.children:
            raise ArgumentError(
                f"Under {quote(node.name)} a score is 0, which in the multiplicative synthesis would cancel every "
                "other criterion. Use another synthesis, or a positive score."
            )
