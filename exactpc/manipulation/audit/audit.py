"""The audit and its result."""

from dataclasses import dataclass

from exactpc.arithmetic.base import Number, Result
from exactpc.errors import LimitError, positive_seconds
from exactpc.manipulation.audit.challenges import ways_to_lead
from exactpc.manipulation.audit.findings import Assessment, Remedies, Spectral, Triadic, remedies
from exactpc.manipulation.repair import Repair
from exactpc.manipulation.results import Promotion
from exactpc.manipulation.working import Baseline, Change
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.matrix.entries import export, has_missing_pairs, table_of
from exactpc.matrix.labels import named_groups, named_pairs
from exactpc.measures.efficiency import Efficiency
from exactpc.measures.random_indices import DEFAULT_TABLE, TableChoice, index_for
from exactpc.measures.spectra.numeric import Enclosure
from exactpc.support.progress import Progress, counter
from exactpc.support.typeset import Typeset, as_text


@dataclass(frozen=True, eq=False, repr=False)
class Audit(Typeset):
    """The answers of `audit`. One that could not be had is None or absent.

    Attributes
    ----------
    left_out
        A sentence for each such answer, which says why.

    Examples
    --------
    >>> import exactpc as pc
    >>> found = pc.audit(pc.from_upper([2, 1, 4]))
    >>> found.koczkodaj_index, found.left_out
    (7/8, ())
    """

    _assessment: Assessment
    left_out: tuple[str, ...]

    @property
    def matrix(self) -> Matrix:
        """The matrix that was audited."""
        return self._assessment.baseline.matrix

    def _export(self, value: Result | None) -> Number:
        return value if isinstance(value, float) else export(self.matrix, value)

    @property
    def priorities(self) -> dict[str, tuple[Number, ...]]:
        """By "geometric-mean", "eigenvector" and "column-mean"."""
        return {
            name: tuple(map(self._export, standing.priorities)) for name, standing in self._assessment.standings.items()
        }

    @property
    def rankings(self) -> dict[str, tuple[tuple[str, ...], ...]]:
        """By the same methods."""
        return {name: named_groups(self.matrix.labels, s.groups) for name, s in self._assessment.standings.items()}

    @property
    def methods_disagree(self) -> bool:
        """Whether the eigenvector and the geometric mean rank differently."""
        found = self.rankings
        return found.get("eigenvector", found["geometric-mean"]) != found["geometric-mean"]

    @property
    def eigenvalue(self) -> Enclosure | None:
        """Rigorous bounds on lambda_max."""
        spectral = self._assessment.spectral
        return Enclosure(*map(self._export, spectral.enclosure)) if spectral else None

    @property
    def consistency_index(self) -> float | None:
        """CI, rounded."""
        spectral = self._assessment.spectral
        return spectral.index if spectral else None

    @property
    def consistency_ratio(self) -> float | None:
        """CR by the audit's `table`, rounded."""
        spectral = self._assessment.spectral
        return spectral.ratios[spectral.table] if spectral else None

    @property
    def table(self) -> str | None:
        """The table of random indices behind `consistency_ratio`."""
        spectral = self._assessment.spectral
        return spectral.table if spectral else None

    @property
    def verdict_depends_on_table(self) -> bool:
        """Whether another table would put CR on the other side of 0.1."""
        return bool(self._assessment.spectral and self._assessment.spectral.dissenting)

    @property
    def koczkodaj_index(self) -> Number | None:
        """Koczkodaj's index, as the function of that name gives it."""
        triadic = self._assessment.triadic
        return self._export(triadic.koczkodaj) if triadic else None

    @property
    def worst_triad(self) -> tuple[str, ...] | None:
        """The three labels at which Koczkodaj's index is reached."""
        triadic = self._assessment.triadic
        return triadic.worst_triad if triadic else None

    @property
    def geometric_consistency_index(self) -> Number | None:
        """GCI, as the function of that name gives it."""
        triadic = self._assessment.triadic
        return self._export(triadic.geometric) if triadic else None

    @property
    def relative_error(self) -> Number | None:
        """Barzilai's relative error."""
        triadic = self._assessment.triadic
        return self._export(triadic.relative_error) if triadic else None

    @property
    def revisit(self) -> Change | None:
        """The judgment that is farthest from what the others imply, with that value as `new`."""
        found = self._assessment.triadic.revisit if self._assessment.triadic else None
        return found and Change(found.pair, self._export(found.old), self._export(found.new))

    @property
    def rsi(self) -> dict[tuple[str, str], Number]:
        """For each pair, in the matrix's order."""
        pairs = self._assessment.rsi_pairs()
        return dict(
            zip(
                named_pairs(self.matrix.labels, pairs),
                (self._export(self._assessment.rsi(*pair)) for pair in pairs),
                strict=True,
            )
        )

    @property
    def arsi(self) -> Number | None:
        """The average of the pairs' RSI."""
        return self._export(self._assessment.baseline.arsi(table_of(self.matrix)))

    @property
    def nearest(self) -> dict[str, Promotion]:
        """The optimal promotion of each alternative. Its `distance` is the least at which that one leads."""
        ways = self._assessment.challenges
        return {label: ways.nearest(label) for label in ways.measured}

    @property
    def fewest(self) -> dict[str, Promotion]:
        """The promotion by fewest judgments of each alternative that does not lead, as far as time allowed.

        The `minimality` of each says whether fewer may do.
        """
        return dict(self._assessment.challenges.fewest)

    @property
    def judgments_needed(self) -> dict[str, tuple[int, int]]:
        """For each alternative that does not lead, the least and the most judgments that it may need to."""
        ways = self._assessment.challenges
        return {label: ways.bounds(label) for label in ways.estimates}

    @property
    def closest(self) -> Promotion | None:
        """The one of `fewest` that needs least, with its new values rounded to ones that can be typed."""
        return self._assessment.challenges.closest

    @property
    def repair(self) -> Repair | None:
        """The fewest judgments that bring CR to 0.1, as far as a short search finds them."""
        return self._assessment.remedies.repair

    @property
    def efficiency(self) -> Efficiency | None:
        """That of the eigenvector."""
        return self._assessment.remedies.efficiency

    def _identity(self) -> tuple[object, ...]:
        """What was asked, and the answers that depend on the time allowed."""
        searched = self._assessment.challenges.searched
        return self.matrix, self.table, self._assessment.baseline.bound, self.left_out, searched, self.repair

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Audit) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.matrix, self.table))

    def __repr__(self) -> str:
        return as_text(self)


def assessment_of(result: Audit) -> Assessment:
    """The way from an audit to its internal values."""
    return result._assessment


def audit(
    M: Matrix,
    table: TableChoice = DEFAULT_TABLE,
    *,
    bound: object = None,
    timeout: float = 5,
    progress: Progress = None,
) -> Audit:
    """How far can this ranking be trusted? Weights by three methods, inconsistency, and what would overturn it.

    Parameters
    ----------
    M
        A matrix of numbers. With missing pairs, the measures that need them all are left out.
    table
        The table of random indices: "auto", "saaty-1980", "saaty-2005", "donegan-dodd" or "simulated".
    bound
        The end of the scale, in the matrix's own kind. By default it is the matrix's `bound()`.
    timeout
        About how many seconds the search for the fewest judgments gets. Rivals that it misses still get bounds.
    progress
        Whether to show a count of the work, or a function that receives it. By default it shows in a terminal.

    Returns
    -------
    An `Audit`, which prints as a report.

    Examples
    --------
    >>> import exactpc as pc
    >>> found = audit(pc.sample("house"))
    >>> found.methods_disagree, round(found.consistency_ratio, 3), found.revisit.pair
    (True, 0.169, ('Neighborhood', 'General condition'))
    """
    table_of(require_matrix(M)).arithmetic.require_numbers("an audit")
    name, seconds = index_for(M.n, table)[0], positive_seconds(timeout)
    baseline = Baseline.of(M, M, bound)
    spectral, triadic, left_out = None, None, []
    if has_missing_pairs(M):
        left_out.append(
            "The eigenvector, CR, the other inconsistency measures and RSI have no meaning with missing pairs."
        )
    else:
        triadic = Triadic.of(M)
        try:
            spectral = Spectral.of(M, name)
        except LimitError as error:
            left_out.append(f"The eigenvector and CR are left out. {error}")
    with counter("alternatives", progress, M.n) as show:
        show(0)
        better = Remedies() if spectral is None else remedies(M, name, seconds, left_out)
        found = ways_to_lead(baseline, seconds, show)
        show(M.n)
    if len(found.measured) < M.n:
        left_out.append(f"The distance to lead is left out for {M.n - len(found.measured):,} alternatives, for time.")
    if skipped := M.n - len(M.ranking()[0]) - len(found.estimates):
        left_out.append(f"The fewest judgments are left out for {skipped:,} of the alternatives, for reasons of size.")
    return Audit(Assessment(baseline, spectral, triadic, found, better), tuple(left_out))
