"""Lemmas on principal eigenpairs: the eigenvalue equation, and the Collatz-Wielandt bounds at chosen vectors."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations

from exactpc.proving.algebra.derived import Perron, PerronUnknowns, Rows, Unknowns
from exactpc.proving.algebra.eigenpairs import has_closed_form, rescaled, row_sums, spectrum_of
from exactpc.proving.algebra.elimination import LinearSpan, combination, stacked
from exactpc.proving.algebra.exponentials import exp, exponents_in
from exactpc.proving.algebra.facts import Lemma, each, nonnegative, positive, zero
from exactpc.proving.algebra.polynomials import ONE, ZERO, Monomial, Polynomial
from exactpc.proving.solving import growth
from exactpc.proving.solving.squares import factorings

_MOST_MIXED = 4
_MOST_MATCHING_STEPS = 20_000


def spectra_behind(unknowns: Unknowns, polynomials: Iterable[Polynomial]) -> list[PerronUnknowns]:
    numbers = set(unknowns.behind(polynomials))
    named = {meaning.rows for number in numbers if isinstance(meaning := unknowns.meanings[number], Perron)}
    return [
        spectrum
        for spectrum in unknowns.spectra.values()
        if spectrum.rows in named
        or (has_closed_form(spectrum) and numbers & (spectrum.value.unknowns() | spectrum.log.unknowns()))
    ]


def at_its_vector(spectrum: PerronUnknowns) -> Rows:
    """The logarithms of m_ij v_j / v_i."""
    return rescaled(spectrum.rows, spectrum.vector)


def _value(unknowns: Unknowns, spectrum: PerronUnknowns, shift: Polynomial) -> Polynomial:
    return exp(unknowns, spectrum.log - shift) if shift.terms else spectrum.value


def equation(unknowns: Unknowns, spectrum: PerronUnknowns, shift: Polynomial = ZERO) -> Lemma:
    """Mv = Lv, with row i divided by v_i exp(shift)."""
    value = _value(unknowns, spectrum, shift)
    sums = row_sums(unknowns, at_its_vector(spectrum), shift)
    return Lemma("the eigenvalue equation Mv = Lv, rescaled", each(zero(total - value) for total in sums))


def bounds(unknowns: Unknowns, spectrum: PerronUnknowns, logs: Sequence[Polynomial], shift: Polynomial = ZERO) -> Lemma:
    """For the vector u with these logarithms."""
    value = _value(unknowns, spectrum, shift)
    excesses = [total - value for total in row_sums(unknowns, rescaled(spectrum.rows, logs), shift)]
    agreements = [zero(own - log + logs[0]) for own, log in zip(spectrum.vector[1:], logs[1:], strict=True)]
    clauses = []
    for side in (excesses, [-excess for excess in excesses]):
        clauses += [tuple(map(nonnegative, side)), *((agreement, *map(positive, side)) for agreement in agreements)]
    reason = "Collatz-Wielandt: for u > 0, L lies between the least and greatest (Mu)_i / u_i, strictly unless u is v"
    return Lemma(reason, tuple(clauses))


def multiples(unknowns: Unknowns, spectrum: PerronUnknowns, polynomials: Iterable[Polynomial]) -> Iterator[Lemma]:
    """The eigenvalue equation, scaled to match each term that has the eigenvalue as a factor."""
    if not has_closed_form(spectrum):
        for exponent in dict.fromkeys(x for polynomial in polynomials for x in exponents_in(unknowns, polynomial)):
            if spectrum.log.unknowns() <= exponent.unknowns():
                yield equation(unknowns, spectrum, spectrum.log - exponent)
        yield equation(unknowns, spectrum, spectrum.log)


def within_columns(unknowns: Unknowns, spectrum: PerronUnknowns) -> Iterator[Lemma]:
    """What it takes to compare two rows of the eigenvalue equation term by term."""
    for column in zip(*at_its_vector(spectrum), strict=True):
        yield from growth.increasing(unknowns, combinations(column, 2))


def at_simple_vectors(unknowns: Unknowns, spectrum: PerronUnknowns) -> Iterator[Lemma]:
    """At the geometric means, and at the vector of ones, which gives the row sums."""
    yield bounds(unknowns, spectrum, [ZERO] * len(spectrum.rows))
    for weights in unknowns.weights.get(spectrum.rows, ()):
        yield bounds(unknowns, spectrum, [-weight for weight in weights])


def at_columns(unknowns: Unknowns, spectrum: PerronUnknowns) -> Iterator[Lemma]:
    """At the matrix's own columns, where the terms are its triads, and the column sums."""
    for column in zip(*spectrum.rows, strict=True):
        yield bounds(unknowns, spectrum, column)
    mirror, lemmas = _transposed(unknowns, spectrum)
    yield from lemmas
    for weights in unknowns.weights.get(spectrum.rows, ()):
        yield bounds(unknowns, mirror, weights)


def _transposed(unknowns: Unknowns, spectrum: PerronUnknowns) -> tuple[PerronUnknowns, list[Lemma]]:
    mirror = spectrum_of(unknowns, tuple(zip(*spectrum.rows, strict=True)))
    same = each([zero(mirror.log - spectrum.log), zero(mirror.value - spectrum.value)])
    return mirror, [Lemma("a matrix and its transpose have the same eigenvalues", same), equation(unknowns, mirror)]


def relations(unknowns: Unknowns, spectra: Sequence[PerronUnknowns]) -> Iterator[Lemma]:
    """Bounds on each eigenvalue at vectors made from the other eigenvectors."""
    for spectrum in spectra:
        others = [other for other in spectra if other is not spectrum]
        for other in others:
            yield from _as_a_part(unknowns, spectrum, other)
        alike = [other for other in others if len(other.rows) == len(spectrum.rows)]
        for count in range(1, _MOST_MIXED + 1):
            for chosen in combinations(alike, count):
                yield from _as_a_mean(unknowns, spectrum, chosen)


def at_centres(unknowns: Unknowns, spectra: Sequence[PerronUnknowns]) -> Iterator[Lemma]:
    """A matrix midway between another and a renumbering of that one has no larger eigenvalue than they."""
    for centre, other in permutations(spectra, 2):
        if len(centre.rows) == len(other.rows):
            pairs = zip(centre.rows, other.rows, strict=True)
            rows = tuple(tuple(x.scaled(2) - y for x, y in zip(*pair, strict=True)) for pair in pairs)
            if _embedding(rows, other.rows) or _embedding(rows, tuple(zip(*other.rows, strict=True))):
                reflection = spectrum_of(unknowns, rows)
                yield from _as_a_part(unknowns, reflection, other)
                yield from _as_a_mean(unknowns, centre, [other, reflection])


def at_other_vectors(unknowns: Unknowns, spectra: Sequence[PerronUnknowns]) -> Iterator[Lemma]:
    """Bounds for matrices that differ in a few entries."""
    for spectrum in spectra:
        for other in spectra:
            if other is spectrum or len(other.rows) != len(spectrum.rows):
                continue
            for rows in zip(at_its_vector(spectrum), at_its_vector(other), strict=True):
                yield from growth.increasing(unknowns, zip(*rows, strict=True))
            for mine in unknowns.weights.get(spectrum.rows, ()):
                for theirs in unknowns.weights.get(other.rows, ()):
                    logs = [u + w - own for u, w, own in zip(other.vector, theirs, mine, strict=True)]
                    yield bounds(unknowns, spectrum, logs)
                    for rows in zip(rescaled(spectrum.rows, logs), at_its_vector(other), strict=True):
                        yield from growth.increasing(unknowns, zip(*rows, strict=True))


def _as_a_part(unknowns: Unknowns, part: PerronUnknowns, whole: PerronUnknowns) -> Iterator[Lemma]:
    """If it is another matrix, or its transpose, with alternatives reordered, rescaled or left out."""
    places = _embedding(part.rows, whole.rows)
    if places is None:
        if (places := _embedding(part.rows, tuple(zip(*whole.rows, strict=True)))) is None:
            return
        whole, lemmas = _transposed(unknowns, whole)
        yield from lemmas
    target = at_its_vector(whole)
    yield bounds(
        unknowns, part, [target[places[0]][place] - own for place, own in zip(places, part.rows[0], strict=True)]
    )
    yield from growth.increasing(unknowns, [(part.log, whole.log)])


def _embedding(part: Rows, whole: Rows) -> list[int] | None:
    """Places for the part's alternatives at which all triads agree."""
    pending: list[list[int]] = [[]]
    for _ in range(_MOST_MATCHING_STEPS):
        if not pending:
            break
        places = pending.pop()
        last = len(places) - 1
        if all(_triad(part, 0, j, last) == _triad(whole, places[0], places[j], places[last]) for j in range(1, last)):
            if len(places) == len(part):
                return places
            pending += [[*places, k] for k in reversed(range(len(whole))) if k not in places]
    return None


def _triad(rows: Rows, i: int, j: int, k: int) -> Polynomial:
    return Polynomial.total((rows[i][j], rows[j][k], rows[k][i]))


def _as_a_mean(unknowns: Unknowns, mean: PerronUnknowns, chosen: Sequence[PerronUnknowns]) -> Iterator[Lemma]:
    """If it is a weighted geometric mean of other matrices, their transposes and a consistent matrix."""
    target, *vectors = (stacked(x for row in spectrum.rows for x in row) for spectrum in (mean, *chosen))
    signed = combination(vectors, target)
    if signed is None or sum(map(abs, signed)) > 1 or signed == [-1]:
        return
    n, shares, parts = len(mean.rows), [*map(abs, signed)], list(chosen)
    for k, share in enumerate(signed):
        if share < 0:
            parts[k], lemmas = _transposed(unknowns, parts[k])
            yield from lemmas
    if rest := Fraction(1) - sum(shares):
        shares.append(rest)
        parts.append(spectrum_of(unknowns, ((ZERO,) * n,) * n))

    def mixed(values: Iterable[Polynomial]) -> Polynomial:
        return Polynomial.total(map(Polynomial.scaled, values, shares))

    logs = [mixed(part.vector[k] for part in parts) for k in range(n)]
    tables = [at_its_vector(part) for part in parts]
    # Unscaled, this bounds L by the mean of the others. Scaled by their eigenvalues, it bounds log L likewise.
    for shifts in ([ZERO] * len(parts), [part.log for part in parts]):
        yield bounds(unknowns, mean, logs, mixed(shifts))
        yield from (equation(unknowns, part, shift) for part, shift in zip(parts, shifts, strict=True))
        for i in range(n):
            for j in range(n):
                points = [table[i][j] - shift for table, shift in zip(tables, shifts, strict=True)]
                yield growth.convex(unknowns, shares, points)
    yield from growth.increasing(unknowns, [(mean.log, part.log) for part in parts])
    yield from growth.increasing(unknowns, combinations([part.log for part in parts], 2))


def with_unknown_shares(spectra: Sequence[PerronUnknowns]) -> Iterator[Lemma]:
    """Where a matrix is a product of others to unknown powers, no vector is linear, so convexity is used as such."""
    reason = "L is a convex function of the logarithms of the entries, and is least, at n, when they are consistent"
    plain = [spectrum for spectrum in spectra if max(x.degree() for row in spectrum.rows for x in row) == 1]
    for mean in (spectrum for spectrum in spectra if spectrum not in plain):
        least = Polynomial.constant(len(mean.rows))
        alike = [other for other in plain if len(other.rows) == len(mean.rows)]
        for chosen in (chosen for count in range(1, _MOST_MIXED + 1) for chosen in combinations(alike, count)):
            if (shares := _unknown_shares(mean, chosen)) is None:
                continue
            rest, excesses = ONE - Polynomial.total(shares), [part.value - least for part in chosen]
            margin = Polynomial.total(map(Polynomial.__mul__, shares, excesses)) - (mean.value - least)
            falls = [part.value - mean.value for part in chosen]
            outside = [positive(-share) for share in (*shares, rest)]
            clauses = [(*outside, nonnegative(margin)), (*outside, *map(nonnegative, falls))]
            if len(chosen) == 1:
                clauses += [(positive(rest), nonnegative(-x)) for x in (margin, falls[0])]
                clauses.append((nonnegative(rest), nonnegative(-excesses[0]), positive(-falls[0])))
            yield Lemma(reason, tuple(clauses))
            yield from factorings(shares)


def _unknown_shares(mean: PerronUnknowns, chosen: Sequence[PerronUnknowns]) -> list[Polynomial] | None:
    """Polynomials in further unknowns, with which the chosen matrices add up to the mean."""
    own = {k for part in chosen for row in part.rows for x in row for k in x.unknowns()}
    span = LinearSpan()
    targets: dict[Monomial, dict[Hashable, Fraction]] = defaultdict(dict)
    if not all(span.add(stacked(x for row in part.rows for x in row)) for part in chosen):
        return None
    for place, entry in enumerate(x for row in mean.rows for x in row):
        for monomial, c in entry.coefficients().items():
            targets[tuple(k for k in monomial if k not in own)][place, tuple(k for k in monomial if k in own)] = c
    found = {monomial: row for monomial, target in targets.items() if (row := span.coefficients(target))}
    if len(found) < len(targets):
        return None
    return [Polynomial.from_coefficients({m: row[k] for m, row in found.items()}) for k in range(len(chosen))]
