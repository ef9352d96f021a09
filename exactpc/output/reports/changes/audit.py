"""The audit as a report and as JSON data."""

from itertools import pairwise

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.logarithms import LogNumber
from exactpc.manipulation.audit.audit import Audit, assessment_of
from exactpc.manipulation.audit.challenges import WaysToLead
from exactpc.manipulation.audit.findings import ACCEPTABLE_RATIO, Spectral, Triadic
from exactpc.manipulation.results import Promotion, working_of
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import has_missing_pairs, in_kind, table_of
from exactpc.matrix.labels import named_pairs
from exactpc.measures.consistency import shown_ratio
from exactpc.measures.random_indices import index_for
from exactpc.output.formats.document import Block, Document, Grid, Heading, Inline, Line, Paragraph
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.json_data import Data, envelope, number_data, numbers_data
from exactpc.output.reports import parts
from exactpc.output.reports.changes.outcome import change_data, enclosure_data, minimality_data
from exactpc.output.reports.changes.repair import changes_in_words, repair_summary, repair_summary_data
from exactpc.output.reports.efficiency import efficiency_data, efficiency_sentence
from exactpc.output.reports.polynomials import polynomial

_METHOD_NAMES = {"geometric-mean": "geometric mean", "eigenvector": "eigenvector", "column-mean": "column mean"}
_ROUNDED_IN_JSON = "The exact priorities and distances are too long for JSON, and are left out. Python has them."
# Priorities are compared down a column, which fractions would make hard.
_SHORT = 5


def audit_report(audit: Audit) -> Document:
    assessment = assessment_of(audit)
    M = audit.matrix
    document: Document = [
        Heading(f"Audit of {M.name}" if M.name else "Audit", 1),
        Paragraph(_opening(audit)),
        _table(audit),
    ]
    if audit.closest is not None:
        document.append(Paragraph(_challenge(audit.closest, assessment.challenges.certain)))
    if assessment.triadic is not None:
        document += [
            Heading("Consistency"),
            *_consistency(audit, assessment.triadic),
            *_remedies(audit),
            Heading("Stability"),
            *_stability(audit),
        ]
    return document + [Paragraph(" ".join(audit.left_out))] * bool(audit.left_out)


def _opening(audit: Audit) -> str:
    orders = audit.rankings
    leaders = orders["geometric-mean"][0]
    text = f"{parts.describe(audit.matrix)} {parts.join(leaders)} lead{'s' * (len(leaders) == 1)}."
    if audit.matrix.kind == "additive":
        text += " Priorities and consistency refer to the ratios exp(a)."
    if audit.methods_disagree:
        other = orders["eigenvector"][0]
        what = f"leaders: by eigenvector it is {parts.join(other)}" if other != leaders else "rankings"
        text += f" CAUTION: the geometric mean and the eigenvector give different {what}."
    elif "eigenvector" in orders:
        text += " The geometric mean and the eigenvector give the same ranking."
    inexact = [
        _METHOD_NAMES[name]
        for name, s in assessment_of(audit).standings.items()
        if not s.exact_ties and len(s.groups) < audit.matrix.n
    ]
    return text + (f" Ties by {parts.join(inexact)} are agreement to rounding, not proved." if inexact else "")


def _table(audit: Audit) -> Grid:
    assessment = assessment_of(audit)
    M, challenges = audit.matrix, assessment.challenges
    ranking = M.ranking()
    leaders, order = ranking[0], [label for group in ranking for label in group]
    rows: dict[str, list[Line]] = {label: [label] for label in order[: limits.MAX_AUDIT_ROWS]}
    for standing, ranking in zip(assessment.standings.values(), audit.rankings.values(), strict=True):
        for label, cell in parts.placed(M.labels, standing.priorities, ranking, _SHORT).items():
            if label in rows:
                rows[label].append(cell)
    for label, row in rows.items():
        distance = working_of(challenges.nearest(label)).distance if label in challenges.measured else None
        row += [parts.entry(distance), parts.count(0) if label in leaders else _count(challenges, label)]
    header = [_METHOD_NAMES[name] for name in assessment.standings] if not has_missing_pairs(M) else ["least squares"]
    rest: list[list[Line]] = [[f"{len(order) - len(rows):,} more in JSON", *[""] * (len(header) + 2)]] * (
        len(order) > len(rows)
    )
    return Grid(["priority (place)", *header, "distance to lead", "judgments"], [*rows.values(), *rest])


def _count(ways: WaysToLead, label: str) -> Line:
    if label not in ways.estimates:
        return "?"
    least, most = ways.bounds(label)
    return parts.count(most) if least == most else (parts.count(least), " to ", parts.count(most))


def _challenge(closest: Promotion, certain: bool) -> tuple[Inline, ...]:
    promoted, working = closest.alternative, working_of(closest)
    changes = changes_in_words(working.changes(working.raised_pairs()))
    rule = "geometric mean" if working.table.graph is None else "least-squares weights"
    outcome = "take" if len(closest.ranking[0]) == 1 else "share"
    count = parts.plural(len(working.changes()), "judgment")
    return (
        f"The last two columns refer to the {rule}. The last counts the judgments that must change for each to lead, "
        "on the scale up to ",
        parts.entry(working.amount(working.within)),
        f". {promoted} is closest{'' if certain else ' of those examined in time'}, and would {outcome} first place if "
        f"{count} changed: ",
        *changes,
        ".",
    )


def _consistency(audit: Audit, triadic: Triadic) -> list[Block]:
    assessment = assessment_of(audit)
    rows: list[list[Line]] = [] if assessment.spectral is None else _spectral_rows(assessment.spectral, audit.matrix)
    triad = f"worst triad: {parts.join(triadic.worst_triad)}" if triadic.worst_triad else "every triad is consistent"
    rows += [
        ["Koczkodaj's index", Figure(triadic.koczkodaj), triad],
        ["GCI", Figure(triadic.geometric), "geometric consistency index"],
        ["relative error", Figure(triadic.relative_error), "Barzilai's"],
    ]
    blocks: list[Block] = [Grid(["measure", "value", ""], rows)]
    if assessment.spectral is not None and assessment.spectral.polynomial is not None:
        terms = polynomial(assessment.spectral.polynomial)
        blocks.append(
            Paragraph((parts.LAMBDA_MAX, " is the largest root of the characteristic polynomial ", *terms, "."))
        )
    line: tuple[Inline, ...] = ()
    if assessment.spectral is not None and (dissenting := assessment.spectral.dissenting):
        line = ("CAUTION: pass or fail depends on the table. ",)
        for name in dissenting:
            line += (f"By {name}, CR is ", Figure(assessment.spectral.ratios[name]), ". ")
    if triadic.revisit is not None:
        (first, second), old, new = triadic.revisit
        equal = f" It is one of {triadic.rivals + 1:,} that are equally far off." if triadic.rivals else ""
        line += (
            f"Most worth revisiting: {first} against {second} is ",
            Figure(old),
            ", but the others imply ",
            Figure(new, _SHORT),
            f".{equal}",
        )
    return blocks + [Paragraph(line)] * bool(line)


def _spectral_rows(spectral: Spectral, M: Matrix) -> list[list[Line]]:
    n = M.n
    ratio, index = spectral.ratios[spectral.table], index_for(n, spectral.table)[1]
    verdict = f"{'passes' if ratio <= ACCEPTABLE_RATIO else 'FAILS'} the usual limit of {ACCEPTABLE_RATIO}"
    source = f"RI {index:g}, table {spectral.table}" if n > 2 else "two alternatives are always consistent"
    exact = spectral.enclosure[0] == spectral.enclosure[1]
    return [
        [
            parts.LAMBDA_MAX,
            Figure(spectral.enclosure[0] if exact else n + spectral.index * (n - 1)),
            "exactly" if exact else f"proved to lie in {parts.interval(spectral.enclosure)}",
        ],
        ["CI", Figure(shown_ratio(M, spectral.index)), ""],
        ["CR", Figure(shown_ratio(M, ratio)), f"{verdict} ({source})"],
    ]


def _remedies(audit: Audit) -> list[Block]:
    blocks: list[Block] = []
    if audit.repair is not None and working_of(audit.repair).distance_squared:
        blocks.append(Paragraph(repair_summary(audit.repair)))
    if audit.efficiency is not None:
        blocks.append(Paragraph(efficiency_sentence(audit.efficiency)))
    return blocks


def _stability(audit: Audit) -> list[Block]:
    assessment = assessment_of(audit)
    M = audit.matrix
    order = [M.labels.index(label) for label in assessment.challenges.measured[: limits.MAX_RSI_TABLE_SIZE]]
    arsi = parts.entry(assessment.baseline.arsi(table_of(M)))
    opening = ("On the scale up to ", Figure(in_kind(M, assessment.baseline.bound)), ", ARSI is ", arsi, ". ")
    if M.n > limits.MAX_RSI_TABLE_SIZE:
        rows: list[list[Line]] = [
            [f"{M.labels[i]} and {M.labels[j]}", Figure(assessment.rsi(i, j))] for i, j in pairwise(order)
        ]
        return [
            Paragraph((*opening, "RSI of neighbours at the top (JSON has every pair):")),
            Grid(["pair", "RSI"], rows),
        ]
    rows = [
        [
            f"{place + 1}. {M.labels[i]}",
            *(Figure(assessment.rsi(i, j), _SHORT) if later > place else "" for later, j in enumerate(order) if later),
        ]
        for place, i in enumerate(order[:-1])
    ]
    rows.append([f"{M.n}. {M.labels[order[-1]]}", *[""] * (M.n - 1)])
    header = ["RSI", *(str(place) for place in range(2, M.n + 1))]
    return [Paragraph((*opening, "A pair with a low RSI is easily reversed.")), Grid(header, rows)]


def _is_too_long_to_spell(M: Matrix) -> bool:
    """With missing pairs, each of n distances has a square for each pair, and each square is as long as a weight."""
    weight = table_of(M).weights[0]
    if not (has_missing_pairs(M) and isinstance(weight, LogNumber) and len(weight.terms) > limits.SHORT_SHIFT_TERMS):
        return False
    return M.n**3 * len(forms.text(weight)) > limits.MAX_AUDIT_CHARACTERS


def audit_data(audit: Audit) -> Data:
    assessment = assessment_of(audit)
    M = audit.matrix
    spectral, triadic, challenges = assessment.spectral, assessment.triadic, assessment.challenges
    pairs = assessment.rsi_pairs()
    measured = set(challenges.measured)
    rounds = _is_too_long_to_spell(M)

    def long_data(value: Result) -> Data | None:
        return number_data(forms.to_float(value) if rounds else value)

    data: Data = {
        **envelope("audit"),
        "kind": M.kind,
        "arithmetic": M.arithmetic,
        "labels": M.labels,
        "bound": number_data(in_kind(M, assessment.baseline.bound)),
        "methods": {
            name: {
                "priorities": [*map(long_data, standing.priorities)],
                "ranking": ranking,
                "exact_ties": standing.exact_ties,
            }
            for (name, standing), ranking in zip(assessment.standings.items(), audit.rankings.values(), strict=True)
        },
        "methods_disagree": audit.methods_disagree,
        "rsi": [
            {"pair": names, **(number_data(assessment.rsi(*pair)) or {})}
            for names, pair in zip(named_pairs(M.labels, pairs), pairs, strict=True)
        ],
        "arsi": number_data(assessment.baseline.arsi(table_of(M))),
        "to_lead": [
            {
                "alternative": label,
                "distance": long_data(working_of(challenges.nearest(label)).distance) if label in measured else None,
                **_fewest_data(challenges, label),
            }
            for label in dict.fromkeys([*challenges.measured, *challenges.estimates])
        ],
        "closest": audit.closest and audit.closest.alternative,
        "repair": None if audit.repair is None else repair_summary_data(audit.repair),
        "efficiency": None if audit.efficiency is None else efficiency_data(audit.efficiency),
        "left_out": (*audit.left_out, *[_ROUNDED_IN_JSON] * rounds),
    }
    if spectral is not None:
        data |= {
            "lambda_max": enclosure_data(spectral.enclosure),
            "characteristic_polynomial": spectral.polynomial and numbers_data(spectral.polynomial),
            "consistency_index": number_data(shown_ratio(audit.matrix, spectral.index)),
            "consistency_ratio": number_data(shown_ratio(audit.matrix, spectral.ratios[spectral.table])),
            "table": spectral.table,
            "consistency_ratios": {
                name: number_data(shown_ratio(audit.matrix, ratio)) for name, ratio in spectral.ratios.items()
            },
            "verdict_depends_on_table": audit.verdict_depends_on_table,
        }
    if triadic is not None:
        data |= {
            "koczkodaj_index": number_data(triadic.koczkodaj),
            "worst_triad": triadic.worst_triad,
            "geometric_consistency_index": number_data(triadic.geometric),
            "relative_error": number_data(triadic.relative_error),
            "revisit": triadic.revisit and change_data(triadic.revisit),
        }
    return data


def _fewest_data(ways: WaysToLead, label: str) -> Data:
    if label in ways.fewest:
        return {"fewest": minimality_data(ways.fewest[label], ways.fewest[label].minimality)}
    if label in ways.estimates:
        return {"fewest": None, "judgments_needed": dict(zip(("least", "most"), ways.bounds(label), strict=True))}
    return {"fewest": None}
