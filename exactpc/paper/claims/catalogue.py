"""The list of claims, and `verify`."""

from collections.abc import Callable
from typing import NamedTuple

from exactpc.errors import require_choice
from exactpc.paper.claims import of_equating, of_promotion, of_stability, of_the_basis, of_the_study
from exactpc.paper.claims.evidence import Evidence, Judgment
from exactpc.paper.claims.findings import Finding, Verification
from exactpc.paper.claims.prose import Prose
from exactpc.paper.claims.shared_work import sharing_work
from exactpc.support.progress import Progress, counter


class Claim(NamedTuple):
    """`documented` is only ever compared with what `derive` finds."""

    statement: str
    documented: Judgment
    derive: Callable[[], Evidence]


CLAIMS = {
    "theorem-5": Claim(
        "$C$, $E$, $F$ and $G$ form a basis of the tie space, of dimension $(n^2 - n - 2)/2$.",
        "holds",
        of_the_basis.theorem_5,
    ),
    "example-basis": Claim(
        "For $n = 4$, the bases $B$ and $H$ and their inner products are as printed.",
        "holds",
        of_equating.example_basis,
    ),
    "permutation-isometry": Claim(
        "Permuting keeps distances, and each $P$ is its own inverse.", "holds", of_the_basis.permutation_isometry
    ),
    "permutation-formula": Claim(
        "The three case formulas define a permutation matrix.", "misprint", of_equating.permutation_formula
    ),
    "theorem-9": Claim(
        "EQ leaves the other row sums alone, and gives $i$ and $j$ their mean.", "holds", of_equating.theorem_9
    ),
    "example-greedy": Claim(
        "The greedy example's matrices, weights and final nudge are as printed.", "holds", of_promotion.example_greedy
    ),
    "greedy-steps": Claim("Greedy needs at most $n - 1$ steps.", "holds", of_promotion.greedy_steps),
    "greedy-reverses": Claim("Greedy may reverse the ranking of the others.", "holds", of_promotion.greedy_reverses),
    "example-bubble": Claim(
        "The bubble example's matrix and weights are as printed.", "holds", of_promotion.example_bubble
    ),
    "bubble-pseudocode": Claim(
        "The bubble listing produces the bubble example.", "misprint", of_promotion.bubble_pseudocode
    ),
    "bubble-order": Claim("Bubble keeps the order of the others.", "holds", of_promotion.bubble_order),
    "rsi-range": Claim("The RSI of a pair lies between $0$ and $n - 1$.", "holds", of_stability.rsi_range),
    "rsi-minimum": Claim("The RSI of a matrix is the minimum over $i <= j$.", "misprint", of_stability.rsi_minimum),
    "arsi-range": Claim("ARSI lies between $0$ and $1$.", "holds", of_stability.arsi_range),
    "arsi-falls": Claim("ARSI falls with each step.", "holds", of_stability.arsi_falls),
    "distance-grows": Claim("The distance from the input grows with each step.", "holds", of_promotion.distance_grows),
    "inconsistency-kept": Claim(
        "The algorithms do not change the inconsistency.", "holds", of_equating.inconsistency_kept
    ),
    "scale-kept": Claim("EQ keeps the entries within $[-M, M]$.", "false", of_equating.scale_kept),
    "minimal-change": Claim(
        "Greedy and bubble change the leader by a minimal change.", "false", of_promotion.minimal_change
    ),
    "bubble-lbr-steps": Claim(
        "When bubble promotes the last in the ranking, its steps need not grow with $n$.",
        "false",
        of_promotion.bubble_lbr_steps,
    ),
    "steps-grow": Claim(
        "Mean steps grow with $n$ for greedy, and for bubble under LBN.", "reproduced", of_the_study.steps_grow
    ),
    "steps-ignore-ci": Claim("Mean steps do not depend on CI.", "partly reproduced", of_the_study.steps_ignore_ci),
    "arsi-grows": Claim("Mean ARSI grows with $n$.", "not reproduced", of_the_study.arsi_grows),
}


def checked_claim(claim: str | None) -> str | None:
    if claim is not None:
        require_choice("claim", claim, list(CLAIMS))
    return claim


def verify(claim: str | None = None, *, progress: Progress = None) -> Verification:
    """Derive the verdict on one claim of the paper, or on all. Most need the extra `prove`.

    >>> import exactpc as pc
    >>> finding = pc.verify("scale-kept").findings["scale-kept"]
    >>> finding.verdict, finding.evidence
    ('false', 'counterexample')
    """
    checked_claim(claim)
    names = list(CLAIMS) if claim is None else [claim]
    findings = {}
    with counter("claims", progress, len(names)) as show, sharing_work():
        for name in names:
            entry = CLAIMS[name]
            found = entry.derive()
            findings[name] = Finding(
                name,
                Prose(entry.statement),
                found.verdict,
                entry.documented,
                found.kind,
                Prose(found.detail),
                found.witness,
            )
            show(len(findings))
    return Verification(findings)
