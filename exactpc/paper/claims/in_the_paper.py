"""Where the paper makes each claim, and how it was read where that is not plain."""

from exactpc.paper.claims.prose import Prose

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
