"""Whether other weights would fit every judgment at least as well."""

from dataclasses import dataclass
from functools import cached_property

from exactpc import limits
from exactpc.arithmetic.base import Number
from exactpc.errors import ArgumentError, LimitError, VerdictError, require_choice
from exactpc.matrix.core import Matrix, require_complete, require_matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.judgments import listed_weights
from exactpc.matrix.words import followed, is_traced
from exactpc.measures.dominance import (
    ByValue,
    ExactEigenvector,
    InArithmetic,
    TestedWeights,
    eigenvector_in_floats,
    given_weights,
    levels_of,
)
from exactpc.measures.rankings import column_means
from exactpc.support.typeset import Typeset, as_text

_NAMED = ("eigenvector", "geometric-mean", "column-mean")


@dataclass(frozen=True, eq=False, repr=False)
class Efficiency(Typeset):
    """The verdict of `efficiency` on some `weights`.

    Attributes
    ----------
    matrix
        The judgments.
    weighting
        The name of the weights, or "given".
    overrated
        Alternatives that each get more against every other one than its judgment says. Empty if the weights are
        efficient.

    Examples
    --------
    >>> import exactpc as pc
    >>> found = pc.efficiency(pc.from_upper([1, 4, 9, 7, 5, 4]))
    >>> found.efficient, pc.efficiency(found.matrix, "geometric-mean").overrated
    (False, ())
    """

    _source: TestedWeights
    matrix: Matrix
    weighting: str
    overrated: tuple[str, ...]

    @property
    def efficient(self) -> bool:
        """True if no other weights fit every judgment at least as well, and one better."""
        return not self.overrated

    @property
    def arithmetic(self) -> str:
        """That of the verdict. In "float", a judgment counts as met within the tie tolerance."""
        return self.matrix.arithmetic

    @cached_property
    def weights(self) -> tuple[Number, ...]:
        """The weights that were tested, in the matrix's own kind."""
        return tuple(self._source.exported(improved=False))

    @cached_property
    def better(self) -> tuple[Number, ...] | None:
        """Efficient weights that dominate `weights` and are on their scale, or None if those are efficient."""
        return None if self.efficient else tuple(self._source.exported(improved=True))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Efficiency):
            return NotImplemented
        alike = (self.weighting, self.overrated, self.matrix) == (other.weighting, other.overrated, other.matrix)
        return alike and (self.weighting != "given" or self.weights == other.weights)

    def __hash__(self) -> int:
        return hash((self.weighting, self.overrated, self.matrix))

    def __bool__(self) -> bool:
        raise VerdictError("This result is neither true nor false. Test its .efficient.")

    def __repr__(self) -> str:
        return as_text(self)


def source_of(result: Efficiency) -> TestedWeights:
    return result._source


def efficiency(M: Matrix, weights: object = None) -> Efficiency:
    """Decide whether weights are Pareto-efficient for M, and if not find better ones.

    They are not if other weights w make every |w_i / w_j - m_ij| as small or smaller, and one smaller.

    Parameters
    ----------
    M
        A matrix of either kind.
    weights
        A list or a dict by label, in M's own kind, or "eigenvector" (the default), "geometric-mean" or "column-mean".

    Returns
    -------
    An `Efficiency`, with the verdict in `efficient` and any dominating weights in `better`.

    References
    ----------
    Blanquero, Carrizosa and Conde, Inferring efficient weights from pairwise comparison matrices (2006), for the
    test by strong connectivity. Cited from memory.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([1, 4, 9, 7, 5, 4])
    >>> efficiency(M).efficient, efficiency(M, M.weights()).efficient
    (False, True)
    """
    if is_traced(M):
        return followed(efficiency, M, weights)
    if require_matrix(M).n > limits.MAX_EFFICIENCY_SIZE:
        raise LimitError(f"Efficiency is decided up to n = {limits.MAX_EFFICIENCY_SIZE:,}, not {M.n:,}.")
    name = "eigenvector" if weights is None else weights if isinstance(weights, str) else "given"
    if name == "given" and not isinstance(weights, str):
        source = given_weights(M, _one_for_each(M, weights))
    else:
        require_choice("weighting", name, _NAMED)
        source = _named_weights(M, name)
    # The residuals of geometric means cancel across every split, whatever values the symbols have.
    group = [] if name == "geometric-mean" and M.arithmetic == "symbolic" else source.overrated()
    return Efficiency(source, M, name, tuple(M.labels[k] for k in group))


def _one_for_each(M: Matrix, weights: object) -> list[object]:
    count = len(list(weights.items())) if hasattr(weights, "items") else M.n
    values, _ = listed_weights(weights, M.labels if count == M.n else None)
    if len(values) != M.n:
        raise ArgumentError(f"There are {len(values)} weights for {M.n} alternatives. Give one for each.")
    return values


def _named_weights(M: Matrix, name: str) -> TestedWeights:
    table = table_of(M)
    if name == "geometric-mean":
        return InArithmetic(M, table.weights)
    require_complete(M, f"The {name}", ' Or give weights="geometric-mean", or weights of your own.')
    table.arithmetic.require_numbers(f"the efficiency of the {name}")
    if name == "column-mean":
        means = column_means(M)
        if M.arithmetic != "float" and isinstance(means[0], float):
            raise ArgumentError("The column means of this matrix are not rational. Give the weights as numbers.")
        levels = [level for level in levels_of(M.to_multiplicative(), means) if level is not None]
        return InArithmetic(M, levels) if len(levels) == M.n else ByValue.of_ratios(M, means)
    if M.arithmetic == "float":
        return eigenvector_in_floats(M)
    # Then the eigenvector is the geometric mean.
    return InArithmetic(M, table.weights) if M.n <= 3 or table.is_consistent() else ExactEigenvector(M)
