"""Several members who judge the same alternatives."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

from exactpc.arithmetic.base import Number
from exactpc.arithmetic.exact import EXACT
from exactpc.decisions.decision import Decision
from exactpc.decisions.model.inputs import Shares, group_panel, member_positions
from exactpc.decisions.model.panel import AGGREGATES, Aggregate, Item, Panel
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Tree
from exactpc.decisions.overturning import coalitions
from exactpc.decisions.overturning.results import Overturning
from exactpc.errors import ArgumentError, positive_seconds, require_choice
from exactpc.manipulation.by_eigenvector import RANKINGS, Ranking
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import export
from exactpc.matrix.labels import Alternative, position
from exactpc.matrix.words import followed, is_traced
from exactpc.measures.random_indices import DEFAULT_TABLE, TableChoice

GroupMethod: TypeAlias = Literal["optimal", "fewest-members", "fewest"]
GROUP_METHODS: tuple[GroupMethod, ...] = ("optimal", "fewest-members", "fewest")


class Group(Decision):
    """A group, from a list of matrices or a dict of them by name. They are matched by label.

    With shares s_k, the group's matrix has the entries prod_k m_ijk^s_k (Aczél and Saaty 1983, cited from memory).

    Parameters
    ----------
    members
        The matrices, as a list or as a dict by name. A member may leave pairs out.
    shares
        Positive numbers in any proportion, as a list or by name. By default they are equal.
    aggregate
        With "judgments" the priorities are those of `matrix`. With "priorities" they are the weighted mean of the
        members' own.
    weighting
        "geometric-mean" or "eigenvector".

    Examples
    --------
    >>> import exactpc as pc
    >>> G = Group({"Ann": pc.from_upper([8]), "Bo": pc.from_upper(["1/8"])}, shares=[2, 1])
    >>> G.matrix[0, 1], G.priorities()
    (2, (2/3, 1/3))
    """

    def __new__(cls, members: object = None, **options: object) -> Group:
        listed = members.values() if type(members) is dict else members if isinstance(members, list | tuple) else ()
        return followed(cls, members, options) if is_traced(*listed) else super().__new__(cls)

    def __init__(
        self,
        members: Iterable[Matrix] | Mapping[Any, Matrix],
        *,
        shares: Shares | None = None,
        aggregate: Aggregate = "judgments",
        weighting: Ranking = "geometric-mean",
    ) -> None:
        require_choice("aggregate", aggregate, AGGREGATES)
        require_choice("weighting", weighting, RANKINGS)
        super().__init__(Synthesis(Tree(group_panel(members, shares, aggregate)), weighting, "distributive"))

    @property
    def _panel(self) -> Panel:
        return self._synthesis.tree.panel

    def _by_name(self, values: Iterable[Item]) -> dict[str, Item]:
        return dict(zip(self._panel.names or (), values, strict=True))

    @property
    def members(self) -> dict[str, Matrix]:
        """The matrices by name. Those of a list keep their own names if all differ, and are otherwise m1, m2, ..."""
        return self._by_name(self._panel.matrices)

    @property
    def shares(self) -> dict[str, Number]:
        """The members' shares, which sum to 1."""
        convert = float if any(M.arithmetic == "float" for M in self._panel.matrices) else EXACT.export
        return self._by_name(map(convert, self._panel.shares))

    @property
    def aggregate(self) -> str:
        """Either "judgments" or "priorities"."""
        return self._panel.aggregate

    @property
    def matrix(self) -> Matrix:
        """The weighted geometric mean of each pair, or its weighted mean if additive, over those who judged it."""
        return self._panel.mean

    def consistency_ratios(self, table: TableChoice = DEFAULT_TABLE) -> dict[str, float | None]:
        """Each member's CR, or None for one with missing pairs.

        Parameters
        ----------
        table
            The random indices, as for `consistency_ratio`.
        """
        from exactpc.decisions.model.agreement import consistency_ratio

        return self._by_name(consistency_ratio(M, table) for M in self._panel.matrices)

    def distances(self) -> dict[str, Number]:
        """Each member's Frobenius distance from `matrix`, over the pairs that the member judged."""
        from exactpc.decisions.model.agreement import distances

        return self._by_name(export(self.matrix, value) for value in distances(self._panel))

    def consensus(self) -> float:
        """Goepel's S*, as a float: 1 if all have the same priorities, and 0 if they differ as far as 9 to 1 allows."""
        from exactpc.decisions.model.agreement import consensus

        return consensus(self._panel, by_eigenvector=self.weighting == "eigenvector")

    def promote(
        self,
        p: Alternative,
        method: GroupMethod = "optimal",
        margin: object = None,
        *,
        coalition: Iterable[str | int] | None = None,
        within: object = None,
        saaty: bool | None = None,
        timeout: float = 30,
    ) -> Overturning:
        """Change members' judgments so that nobody is ahead of p, or so that p leads by `margin`.

        Parameters
        ----------
        p
            The alternative, by label or by position from 0.
        method
            "optimal" has the least sum of squared distances. "fewest-members" finds the smallest coalition that can
            do it within the scale, and its least change. "fewest" changes as few judgments as it can.
        margin
            The factor by which p's priority must pass every other; for additive matrices, its logarithm.
        coalition
            For "optimal", the only members who change, by name or by position.
        within
            The end of the scale. "optimal" has none by default, and the others the largest judgment or 9.
        saaty
            For "fewest", whether new values are those of Saaty's scale. By default they are, unless `within` is given.
        timeout
            Seconds for a search. After them the best way so far is given, with a lower bound.

        Returns
        -------
        Overturning
            The changed group, checked by recomputing it.

        Examples
        --------
        >>> import exactpc as pc
        >>> G = Group({"Ann": pc.from_upper([8]), "Bo": pc.from_upper([2])})
        >>> G.promote("e2", "fewest-members").coalition
        ('Ann',)
        """
        require_choice("method for a group", method, GROUP_METHODS)
        k, synthesis = position(self.labels, p), self._synthesis
        if coalition is not None and method != "optimal":
            raise ArgumentError(f'The method "{method}" chooses the members itself. Leave the coalition out.')
        if saaty and method != "fewest":
            raise ArgumentError('Only method="fewest" can keep to the values of the Saaty scale.')
        if method == "fewest":
            revision = self._fewest_judgments(k, margin, within, saaty, timeout)
        elif method == "fewest-members":
            revision = coalitions.fewest_members(synthesis, k, within, margin, positive_seconds(timeout))
        elif within is None:
            revision = coalitions.least_change(synthesis, k, member_positions(self._panel, coalition), margin)
        else:
            revision = coalitions.least_change_within(
                synthesis, k, member_positions(self._panel, coalition), within, margin
            )
        return self._result(k, method, revision)

    def __repr__(self) -> str:
        return f"<Group of {len(self._panel.matrices):,}: {len(self.labels)} alternatives, {self.aggregate} aggregated>"
