"""What `verify` returns."""

from dataclasses import dataclass
from typing import NoReturn

from exactpc.errors import VerdictError
from exactpc.matrix.core import Matrix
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
