"""The list of claims, and `verify`."""

from collections.abc import Callable
from typing import NamedTuple

from exactpc.errors import require_choice
from exactpc.matrix.build import additive
from exactpc.paper.claims import of_equating, of_promotion, of_stability, of_the_study
from exactpc.paper.claims.agreement import disagreement
from exactpc.paper.claims.evidence import Evidence, Judgment, listed, sharing_work
from exactpc.paper.claims.findings import Finding, Prose, Verification
from exactpc.paper.coq_file import theorem_names
from exactpc.support.progress import Progress, counter


class Claim(NamedTuple):
    """`derive` finds the verdict without the `parts` of the package, which are then held to the paper.

    `documented` is only ever compared with what is found.
    """

    statement: str
    documented: Judgment
    derive: Callable[[], Evidence]
    parts: tuple[str, ...] = ()


CLAIMS = {
    "theorem-5": Claim(
        "$C$, $E$, $F$ and $G$ form a basis of the tie space, of dimension $(n^2 - n - 2)/2$.",
        "holds",
        of_equating.theorem_5,
        ("bases",),
    ),
    "example-basis": Claim(
        "For $n = 4$, the bases $B$ and $H$ and their inner products are as printed.",
        "holds",
        of_equating.example_basis,
        ("bases",),
    ),
    "permutation-isometry": Claim(
        "Permuting keeps distances, and each $P$ is its own inverse.",
        "holds",
        of_equating.permutation_isometry,
        ("permutations",),
    ),
    "permutation-formula": Claim(
        "The three case formulas define a permutation matrix.",
        "misprint",
        of_equating.permutation_formula,
        ("permutations",),
    ),
    "theorem-9": Claim(
        "EQ leaves the other row sums alone, and gives $i$ and $j$ their mean.",
        "holds",
        of_equating.theorem_9,
        ("weights", "projection", "EQ"),
    ),
    "example-greedy": Claim(
        "The greedy example's matrices, weights and final nudge are as printed.",
        "holds",
        of_promotion.example_greedy,
        ("weights", "permutations", "projection", "greedy loop", "nudge"),
    ),
    "greedy-steps": Claim("Greedy needs at most $n - 1$ steps.", "holds", of_promotion.greedy_steps, ("greedy loop",)),
    "greedy-reverses": Claim(
        "Greedy may reverse the ranking of the others.", "holds", of_promotion.greedy_reverses, ("greedy loop",)
    ),
    "example-bubble": Claim(
        "The bubble example's matrix and weights are as printed.",
        "holds",
        of_promotion.example_bubble,
        ("bubble loop",),
    ),
    "bubble-pseudocode": Claim(
        "The bubble listing produces the bubble example.", "misprint", of_promotion.bubble_pseudocode, ("EQ",)
    ),
    "bubble-order": Claim(
        "Bubble keeps the order of the others.", "holds", of_promotion.bubble_order, ("bubble loop",)
    ),
    "rsi-range": Claim("The RSI of a pair lies between $0$ and $n - 1$.", "holds", of_stability.rsi_range, ("RSI",)),
    "rsi-minimum": Claim(
        "The RSI of a matrix is the minimum over $i <= j$.", "misprint", of_stability.rsi_minimum, ("RSI",)
    ),
    "arsi-range": Claim("ARSI lies between $0$ and $1$.", "holds", of_stability.arsi_range, ("ARSI",)),
    "arsi-falls": Claim(
        "ARSI falls with each step.", "holds", of_stability.arsi_falls, ("greedy loop", "bubble loop", "ARSI")
    ),
    "distance-grows": Claim(
        "The distance from the input grows with each step.",
        "holds",
        of_promotion.distance_grows,
        ("greedy loop", "bubble loop", "distances"),
    ),
    "inconsistency-kept": Claim(
        "The algorithms do not change the inconsistency.",
        "holds",
        of_equating.inconsistency_kept,
        ("EQ", "greedy loop", "bubble loop", "CI"),
    ),
    "scale-kept": Claim(
        "EQ keeps the entries within $[-M, M]$.", "false", of_equating.scale_kept, ("EQ", "pairs outside the scale")
    ),
    "minimal-change": Claim(
        "Greedy and bubble change the leader by a minimal change.",
        "false",
        of_promotion.minimal_change,
        ("greedy loop", "bubble loop", "nearest promotion", "distances"),
    ),
    "bubble-lbr-steps": Claim(
        "When bubble promotes the last in the ranking, its steps need not grow with $n$.",
        "false",
        of_promotion.bubble_lbr_steps,
        ("weights", "bubble loop"),
    ),
    "steps-grow": Claim(
        "Mean steps grow with $n$ for greedy, and for bubble under LBN.", "reproduced", of_the_study.steps_grow
    ),
    "steps-ignore-ci": Claim("Mean steps do not depend on CI.", "partly reproduced", of_the_study.steps_ignore_ci),
    "arsi-grows": Claim("Mean ARSI grows with $n$.", "not reproduced", of_the_study.arsi_grows),
}

_BY_SECTION = {
    "1": "minimal-change",
    "2.2": "rsi-range rsi-minimum arsi-range",
    "3.1": "theorem-5 example-basis permutation-isometry permutation-formula theorem-9",
    "3.2.1": "example-greedy greedy-steps",
    "3.2.2": "greedy-reverses example-bubble bubble-pseudocode bubble-order",
    "4": "arsi-falls distance-grows inconsistency-kept bubble-lbr-steps steps-grow steps-ignore-ci arsi-grows",
    "5": "scale-kept",
}
SECTIONS = {name: section for section, names in _BY_SECTION.items() for name in names.split()}

# How a claim was read, where that is not plain.
NOTES = {
    "theorem-5": Prose("For $n = 2$ the space is ${0}$ and the basis is empty, so the formula for $E$ does not apply."),
    "permutation-formula": Prose("The second case, $j = 2$, never occurs with $i < j$."),
    "greedy-steps": Prose(
        "If $p$ starts level with the leader, the listing may run one round that changes nothing. "
        "That round is not counted as a step, here or in the other claims."
    ),
    "bubble-pseudocode": Prose("The other claims about bubble are checked with this correction."),
    "inconsistency-kept": Prose(
        "The final nudge of one judgment is no part of either algorithm, and can change the inconsistency."
    ),
}


def checked_claim(claim: str | None) -> str | None:
    if claim is not None:
        require_choice("claim", claim, list(CLAIMS))
    return claim


def _finding(name: str) -> Finding:
    claim = CLAIMS[name]
    found = next(filter(None, map(disagreement, claim.parts)), None)
    if found is not None:
        checked = "This run stopped there."
    else:
        found = claim.derive()
        compared = f", and held the package's {listed(claim.parts)} to the paper" if claim.parts else ""
        checked = f"This run {found.checked}{compared}."
    return Finding(
        name,
        Prose(claim.statement),
        found.verdict,
        claim.documented,
        found.kind,
        Prose(found.detail),
        None if found.witness is None else additive(found.witness),
        Prose(checked),
        theorem_names(name),
    )


def verify(claim: str | None = None, *, progress: Progress = None) -> Verification:
    """Derive the verdict on one claim of the paper, or on all. Most need the extra `prove`, and none needs Coq.

    Each finding is recomputed from the paper's definitions, by plain code that shares nothing with the rest of the
    package. The package's own functions are then held to those definitions. If one departs from them, the claims
    about it are "undecided". The proofs for all n are in `Verification.to_coq`, for Coq to check.

    Parameters
    ----------
    claim : str, optional
        The id of one claim, such as "theorem-9". By default all are checked.
    progress : bool or callable, optional
        Whether to show a count of the claims, or a function that receives it. By default it shows in a terminal.

    Returns
    -------
    Verification
        The `findings` by id, and the `differences` from the documented verdicts.

    References
    ----------
    Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method, arXiv:2403.14885.

    Examples
    --------
    >>> import exactpc as pc
    >>> finding = pc.verify("scale-kept").findings["scale-kept"]
    >>> finding.verdict, finding.evidence
    ('false', 'counterexample')
    """
    names = list(CLAIMS) if checked_claim(claim) is None else [str(claim)]
    findings = {}
    with counter("claims", progress, len(names)) as show, sharing_work():
        for name in names:
            findings[name] = _finding(name)
            show(len(findings))
    return Verification(findings)
