"""The verdicts on the axioms of some measures, as a table for a paper and as JSON data."""

from collections.abc import Iterator, Sequence

from exactpc.arithmetic import intake
from exactpc.arithmetic.base import Number
from exactpc.matrix.core import Matrix
from exactpc.output.formats.document import Block, Document, Grid, Paragraph
from exactpc.output.formats.json_data import Data, envelope, number_data
from exactpc.output.reports import parts
from exactpc.output.reports.matrix import matrix_data
from exactpc.output.reports.proofs.statement import statement_blocks
from exactpc.proving.axioms.table import Axioms
from exactpc.proving.statements.statement import Statement
from exactpc.proving.verdict import Verdict, claim_of

_LEGEND = (
    "yes: proved for every n. no: refuted in exact arithmetic, by a matrix of the size in brackets. "
    "open: neither, with the sizes that were proved in brackets."
)


def _arguments(verdict: Verdict) -> tuple[Sequence[Matrix], Sequence[Number]]:
    found = verdict.counterexample if isinstance(verdict.counterexample, tuple) else (verdict.counterexample,)
    return found[: verdict.matrices], found[verdict.matrices :]


def _cell(found: Axioms, axiom: str) -> str:
    verdict = found[axiom]
    if verdict.status == "refuted":
        return f"no ({_arguments(verdict)[0][0].n})"
    if verdict.status == "proved":
        return "yes" if (verdict.least_n or 2) == 2 else f"yes (from {verdict.least_n})"
    sizes = found.proved_sizes[axiom]
    is_run = len(sizes) > 2 and sizes[-1] - sizes[0] == len(sizes) - 1
    return f"open ({sizes[0]}-{sizes[-1]})" if is_run else f"open ({', '.join(map(str, sizes))})" if sizes else "open"


def _evidence(found: Axioms) -> Iterator[Block]:
    for axiom, verdict in found.items():
        if verdict.status == "undecided":
            yield Paragraph(f"{found.name}, {axiom}, is open: {verdict.reason}.")
        elif verdict.status == "refuted":
            matrices, scalars = _arguments(verdict)
            claim = claim_of(verdict)
            letters = (claim if isinstance(claim, Statement) else claim.about).scalars
            named = [(parts.math(f"{x.name} = "), intake.read_number(y)) for x, y in zip(letters, scalars, strict=True)]
            yield Paragraph(
                (f"{found.name} fails {axiom} ", *(("with ", *parts.listed(named), " ") if named else ()), "on")
            )
            yield from (parts.matrix_equation(M, letter) for letter, M in zip("MN", matrices, strict=False))


def axioms_report(results: Sequence[Axioms], *, statements: bool = False) -> Document:
    """One table for the indices and one for the weightings."""
    blocks: list[Block] = []
    for of in dict.fromkeys(found.of for found in results):
        rows = [found for found in results if found.of == of]
        blocks.append(Grid([of, *rows[0]], [[found.name, *(_cell(found, axiom) for axiom in found)] for found in rows]))
    blocks.append(Paragraph(_LEGEND))
    if statements:
        blocks += [block for found in results for verdict in found.values() for block in statement_blocks(verdict)]
    return [*blocks, *(block for found in results for block in _evidence(found))]


def _verdict_data(found: Axioms, axiom: str) -> Data:
    verdict, counterexample = found[axiom], None
    if verdict.status == "refuted":
        matrices, scalars = _arguments(verdict)
        numbers = [number_data(intake.read_number(scalar)) for scalar in scalars]
        counterexample = {"matrices": list(map(matrix_data, matrices)), "scalars": numbers}
    return {
        "status": verdict.status,
        "least_n": verdict.least_n,
        "counterexample": counterexample,
        "proved_sizes": found.proved_sizes.get(axiom),
        "reason": verdict.reason,
        "statement": verdict.statement.to_text(full=True).rstrip(),
    }


def axioms_data(results: Sequence[Axioms]) -> Data:
    measures = [
        {"name": found.name, "of": found.of, "axioms": {axiom: _verdict_data(found, axiom) for axiom in found}}
        for found in results
    ]
    return envelope("axioms") | {"measures": measures}
