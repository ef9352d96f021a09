"""A count as a report."""

import math

from exactpc.output.formats.document import Block, Document, Math, Paragraph
from exactpc.output.formats.json_data import Data, envelope
from exactpc.output.reports.matrix import matrix_data, matrix_report
from exactpc.output.reports.proofs.statement import Wording
from exactpc.proving.counting.frequency import Frequency, counted_claim
from exactpc.proving.statements.statement import Statement


def wording_of(found: Frequency) -> Wording:
    return Wording(counted_claim(found), "counted", found.n)


def _percents(found: Frequency) -> tuple[str, str, str]:
    """The share, and its interval rounded outward. There are enough digits to tell it from none and from all."""
    rarer = max(1, min(found.holds, found.of - found.holds) or found.of)
    digits = max(2, math.ceil(math.log10(found.of / rarer)))
    low, high = (end * 10 ** (digits + 2) for end in found.interval)
    share, low, high = 100 * found.holds / found.of, math.floor(low) / 10**digits, math.ceil(high) / 10**digits
    return f"{share:.{digits}f}%", f"{low:.{digits}f}%", f"{high:.{digits}f}%"


def _summary(found: Frequency) -> str:
    if not found.of:
        return "No matrix meets the assumption."
    share, low, high = _percents(found)
    text = f"The claim holds on {found.holds:,} of {found.of:,} matrices ({share})."
    return text if found.seed is None else f"{text} Wilson's 95% interval is {low} to {high}."


def _method(found: Frequency) -> str:
    if found.slow_reason is not None:
        return (
            f"The claim's Python was run on each exact matrix, which is slow, since {found.slow_reason}. "
            "Where it computes in floats, their rounding is counted with it."
        )
    claim = counted_claim(found)
    rounds = isinstance(claim, Statement) and claim.rounding is not None
    return "Close calls were settled exactly." + " The Python rounds; the count is of the exact statement." * rounds


def frequency_report(found: Frequency) -> Document:
    total = found.of + found.excluded + found.undefined
    source = f"all {total:,}" if found.seed is None else f"a sample of {total:,} (seed {found.seed}) from the"
    excluded = f"The assumption excluded {found.excluded:,}. " if found.excluded else ""
    size = Math(f"n = {found.n}", f"n = {found.n}")
    blocks: list[Block] = [
        *wording_of(found).document,
        Paragraph(_summary(found)),
        Paragraph(("For ", size, f", the count is over {source} {found.description}. {excluded}{_method(found)}")),
    ]
    if found.counterexample is not None:
        blocks += [Paragraph("It first fails on"), *matrix_report(found.counterexample)[:1]]
    openings = {
        "undefined": f"The claim has no value on {found.undefined:,} more, which are left out.",
        "unsettled": f"It could not be settled on {found.unsettled:,}, so it may hold on that many more.",
    }
    for name, (matrix, problem) in found.problems.items():
        blocks += [Paragraph(f"{openings[name]} It first {problem} on"), *matrix_report(matrix)[:1]]
    return blocks


def frequency_data(found: Frequency) -> Data:
    plain = ("n", "family", "description", "seed", "holds", "of", "interval", "excluded", "undefined", "unsettled")
    return envelope("how_often") | {
        **{name: getattr(found, name) for name in (*plain, "slow_reason")},
        "counterexample": None if found.counterexample is None else matrix_data(found.counterexample),
        "problems": {name: {"matrix": matrix_data(M), "problem": text} for name, (M, text) in found.problems.items()},
        "statement": wording_of(found).data,
    }
