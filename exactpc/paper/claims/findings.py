"""What `verify` returns."""

from dataclasses import dataclass
from typing import NoReturn, Self

from exactpc.errors import VerdictError
from exactpc.matrix.core import Matrix
from exactpc.paper.coq_file import coq_file
from exactpc.support.typeset import Typeset


class Prose(str):
    """Plain text that remembers its formulas, which are written between dollar signs.

    >>> sentence = Prose("At most $n - 1$ steps.")
    >>> sentence, marked(sentence)
    ('At most n - 1 steps.', 'At most $n - 1$ steps.')
    """

    _marked: str

    def __new__(cls, marked: str) -> Self:
        prose = super().__new__(cls, marked.replace("$", ""))
        prose._marked = marked
        return prose


def marked(text: str) -> str:
    """The text with its dollar signs, so that splitting at them gives words and formulas in turn."""
    return text._marked if isinstance(text, Prose) else text


@dataclass(frozen=True)
class Finding:
    """The verdict on one claim of the paper. It has no truth value: test its `verdict`.

    Attributes
    ----------
    id, statement : str
        The claim's name, and the claim in one sentence.
    verdict : str
        "holds", "misprint", "false", "reproduced", "partly reproduced", "not reproduced" or "undecided".
    documented : str
        The verdict that the errata give.
    evidence : str
        "proved for all n" (by the Coq file), "contrary proved for all n", "exact recomputation", "counterexample",
        "simulation" or "none".
    detail : str
        Why the verdict is right, in one sentence.
    witness : Matrix or None
        The matrix that `detail` speaks of.
    checked : str
        What this run checked. It does not run Coq.
    theorems : tuple of str
        The claim's theorems in `Verification.to_coq`.

    Examples
    --------
    >>> import exactpc as pc
    >>> finding = pc.verify("bubble-pseudocode").findings["bubble-pseudocode"]
    >>> finding.verdict, finding.witness.weights(), finding.theorems
    ('misprint', (-3/2, 7/8, -1/4, 7/8), ('bubble_pseudocode_misprinted',))
    """

    id: str
    statement: str
    verdict: str
    documented: str
    evidence: str
    detail: str
    witness: Matrix | None
    checked: str = ""
    theorems: tuple[str, ...] = ()

    def __bool__(self) -> NoReturn:
        raise VerdictError('A finding is neither true nor false. Test finding.verdict == "holds".')


@dataclass(frozen=True)
class Verification(Typeset):
    """The result of `verify`. `report` sets it as a note of errata.

    Attributes
    ----------
    findings : dict of str to Finding
        The finding on each claim, by its id.

    Examples
    --------
    >>> import exactpc as pc
    >>> verification = pc.verify("example-basis")
    >>> list(verification.findings), verification.differences
    (['example-basis'], ())
    """

    findings: dict[str, Finding]

    @property
    def differences(self) -> tuple[str, ...]:
        """The ids of the claims whose derived verdict is not the documented one."""
        return tuple(name for name, finding in self.findings.items() if finding.verdict != finding.documented)

    def to_coq(self) -> str:
        """The paper's definitions and the theorems behind these findings, as one file that Coq can check.

        The theorem of a claim is named after its id. Simulations have none. The file is about the paper's
        mathematics, so it does not depend on the verdicts derived here.

        Returns
        -------
        str
            Coq source that needs only the standard library. Save it as paper.v, and run `coqc paper.v`.

        Raises
        ------
        ArgumentError
            If the only finding rests on a simulation.

        Examples
        --------
        >>> import exactpc as pc
        >>> "Theorem permutation_formula_misprinted" in pc.verify("permutation-formula").to_coq()
        True
        """
        return coq_file(next(iter(self.findings)) if len(self.findings) == 1 else None)
