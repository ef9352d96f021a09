"""What `verify` returns."""

from dataclasses import dataclass
from typing import NoReturn

from exactpc.errors import VerdictError
from exactpc.matrix.core import Matrix
from exactpc.paper.coq_file import coq_file
from exactpc.support.typeset import Typeset


@dataclass(frozen=True)
class Finding:
    """One claim, with the `verdict` derived now, the `documented` one, and the kind of `evidence`."""

    id: str
    statement: str
    verdict: str
    documented: str
    evidence: str
    detail: str
    witness: Matrix | None

    def __bool__(self) -> NoReturn:
        raise VerdictError('A finding is neither true nor false. Test finding.verdict == "holds".')


@dataclass(frozen=True)
class Verification(Typeset):
    """The `findings` of `verify`, by id."""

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
