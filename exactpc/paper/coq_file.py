"""The paper as one Coq file, put together from the paragraphs in the folder `coq`."""

from collections.abc import Iterable

from exactpc.errors import ArgumentError
from exactpc.proving.export.coq_library import CoqParagraph, comment, needed_by, paragraphs, paragraphs_of

# Each may use those before it.
_LEMMA_FILES = ("shifts", "permutations", "basis", "equating", "loops", "stability", "optimal", "computing")
_IMPORTS = "Require Import Reals Lra Lia Psatz List.\nImport ListNotations.\nOpen Scope R_scope."
_PREFACE = """\
Szybowski, Kulakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method (arXiv:2403.14885).
Written by exactpc. Check it with coqc, which needs only its standard library.

Read Part 1 and the statements of Part 3 beside the paper. Part 2 needs no reading, as Coq checks it.
Positions count from 0, so the paper's EQ(A, 1, 2) is EQ n A 0 1. INR n is n as a real number.
An Example whose name ends in _premises shows that the premises of the theorem before it can be met."""


def _read(*names: str) -> list[CoqParagraph]:
    return [paragraph for name in names for paragraph in paragraphs_of(__package__, f"coq/{name}.v")]


def theorems_of(claim: str) -> list[CoqParagraph]:
    """The theorems and examples whose names begin with the claim's id."""
    prefix = claim.replace("-", "_") + "_"
    return [theorem for theorem in _read("claims") if f"{theorem.name}_".startswith(prefix)]


def theorem_names(claim: str) -> tuple[str, ...]:
    """The claim's theorems, without the examples that meet their premises."""
    return tuple(theorem.name for theorem in theorems_of(claim) if f"Theorem {theorem.name} :" in theorem.text)


def _text(chosen: Iterable[CoqParagraph]) -> str:
    return "\n\n".join(paragraph.text for paragraph in chosen)


def coq_file(claim: str | None = None) -> str:
    """All the theorems, or those of one claim, after just the definitions and lemmas that they need."""
    theorems = _read("claims") if claim is None else theorems_of(claim)
    if not theorems:
        raise ArgumentError(f"{claim} rests on a simulation, so there is no theorem for Coq to check.")
    sums, definitions = paragraphs(["sums"]), _read("definitions")
    needed = needed_by(_text(theorems), [*sums, *definitions, *_read(*_LEMMA_FILES)])
    statements = "\n".join(theorem.text.partition("\nProof.")[0] for theorem in theorems)
    to_read = needed_by(statements, [*sums, *definitions])
    names = [theorem.name for theorem in theorems]
    parts = [
        comment(_PREFACE),
        _IMPORTS,
        "(** * Part 1. Definitions *)",
        _text(to_read),
        "(** * Part 2. Lemmas *)",
        _text(paragraph for paragraph in needed if paragraph not in to_read),
        "(** * Part 3. Theorems *)",
        _text(theorems),
        comment("What all of these assume: only the axioms under Coq's real numbers."),
        "Definition all_theorems :=\n  (" + ",\n   ".join(names) + ").\nPrint Assumptions all_theorems.",
    ]
    return "\n\n".join(filter(None, parts)) + "\n"
