"""The principal eigenpair of a matrix of unknowns."""

from collections.abc import Sequence
from fractions import Fraction

from exactpc.proving.algebra import exponentials
from exactpc.proving.algebra.derived import Perron, PerronUnknowns, Rows, Unknowns
from exactpc.proving.algebra.polynomials import ZERO, Polynomial


def rescaled(rows: Sequence[Sequence[Polynomial]], logs: Sequence[Polynomial]) -> Rows:
    """The logarithms of m_ij u_j / u_i, which has the eigenvalues of m."""
    return tuple(tuple(entry + logs[j] - logs[i] for j, entry in enumerate(row)) for i, row in enumerate(rows))


def row_sums(unknowns: Unknowns, rows: Rows, shift: Polynomial = ZERO) -> list[Polynomial]:
    """The row sums of exp(rows - shift)."""
    return [Polynomial.total(exponentials.exp(unknowns, entry - shift) for entry in row) for row in rows]


def balanced(rows: Sequence[Sequence[Polynomial]]) -> tuple[Rows, tuple[Polynomial, ...]]:
    """The residuals and the weights of an additive matrix."""
    weights = tuple(Polynomial.total(row).scaled(Fraction(1, len(row))) for row in rows)
    return rescaled(rows, weights), weights


def spectrum_of(unknowns: Unknowns, residuals: Rows) -> PerronUnknowns:
    """The eigenpair, as new unknowns unless the rows have equal sums: only the principal eigenvector is positive."""
    if residuals not in unknowns.spectra:
        value, *others = row_sums(unknowns, residuals)
        if all(other == value for other in others):
            spectrum = PerronUnknowns(residuals, value, exponentials.log(unknowns, value), (ZERO,) * len(residuals))
        else:
            # Alternatives with equal rows have equal weights, since v = Mv / L.
            firsts = [residuals.index(row) for row in residuals]
            log = unknowns.named(Perron(residuals, 0))
            vector = tuple(unknowns.named(Perron(residuals, first)) if first else ZERO for first in firsts)
            spectrum = PerronUnknowns(residuals, exponentials.exp(unknowns, log), log, vector)
        unknowns.spectra[residuals] = spectrum
    return unknowns.spectra[residuals]


def has_closed_form(spectrum: PerronUnknowns) -> bool:
    return all(log == ZERO for log in spectrum.vector)
