"""What `prove` and `find_counterexample` return."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, NoReturn

from exactpc.arithmetic.base import Kind, Number
from exactpc.errors import ExportError, VerdictError
from exactpc.proving.algebra.smtlib import Script
from exactpc.proving.export.smtlib_script import script_text
from exactpc.proving.statements.statement import Statement, Unwritten
from exactpc.proving.trial import Conjecture
from exactpc.support.typeset import Typeset, Written, as_statement

if TYPE_CHECKING:
    from exactpc.proving.every_size.trail import Goal


@dataclass(frozen=True, repr=False)
class Verdict(Typeset):
    """The outcome for a claim. Test its `status`: it has no truth value, because "undecided" has none.

    Attributes
    ----------
    status
        "proved", "refuted" or "undecided".
    n, within, kind, matrices, scalars
        What the claim is about, as given to `prove`.
    assumed
        Whether the claim has an assumption.
    least_n
        Where a proof for every size starts. It is 2 unless the claim or its assumption needs more alternatives.
    cases, tries
        The cases that a proof went through, and the matrices that a search tested.
    counterexample
        For a refuted claim, the matrix on which it fails, or the tuple of its several arguments.
    reason
        Why a claim is undecided.

    Examples
    --------
    >>> import exactpc as pc
    >>> verdict = pc.prove(lambda A: A[0, 1] <= 1, 2)
    >>> verdict.status, bool(verdict.counterexample[0, 1] > 1)
    ('refuted', True)
    """

    status: Literal["proved", "refuted", "undecided"]
    n: int | Literal["all"]
    within: Number | None = None
    assumed: bool = False
    cases: int = 0
    tries: int = 0
    counterexample: Any = None
    reason: str | None = None
    kind: Kind = "additive"
    matrices: int = 1
    scalars: int = 0
    least_n: int | None = None
    _script: Script | Callable[[], Script] | None = field(default=None, compare=False)
    _claim: Statement | Unwritten | None = field(default=None, compare=False)
    # The trail of a proof that kept its totals whole. A proof by cases has none.
    _goals: tuple["Goal", ...] = field(default=(), compare=False)
    _searched: tuple[int, ...] = field(default=(), compare=False)

    @property
    def statement(self) -> Written:
        """The claim as a paper would state it, with its assumptions, its range of n and the definitions that it uses.

        It is a `Report`, and has `to_json` too. Read it to see whether the Python said what was meant.

        >>> import exactpc as pc
        >>> pc.find_counterexample(lambda A: A[0, 1] > 0, 3).statement
        False claim. Let n = 3, and let A be an antisymmetric real n x n matrix with entries in [-9, 9].
        Then
        <BLANKLINE>
            a_12 > 0.
        <BLANKLINE>
        Indices run from 1 to n.
        """
        return as_statement(self)

    def to_smtlib(self) -> str:
        """The verdict as a script in SMT-LIB 2, for another solver to recheck. An undecided verdict has none.

        Returns
        -------
        str
            It is unsat if the claim is proved, and sat if it is refuted. Its opening comments give the `statement`,
            after a warning if nothing is left for the solver.

        Examples
        --------
        >>> import exactpc as pc
        >>> "a_12" in pc.prove(lambda A: A[0, 1] != 7, 2).to_smtlib()
        True
        """
        script, claim = script_of(self), self.statement.to_text(full=True)
        if isinstance(self._claim, Unwritten) and self._claim.source:
            claim = f"{claim.rstrip()}\n\nIn Python:\n\n{self._claim.source}\n\n"
        return script_text(script, claim, proved=self.status == "proved")

    def to_coq(self) -> str:
        """The verdict as one self-contained file for Coq, which ends with `Theorem claim` and its proof.

        For a refuted claim the theorem is the statement's negation. The file also shows that the premises can be met.
        Writing it does not need Coq.

        Returns
        -------
        str
            Save it as a `.v` file and run `coqc` on it. docs/tasks/proving.md tells how to read it.

        Raises
        ------
        ExportError
            If the claim is undecided or has no statement, or if a step cannot be written. The message names the step.

        Examples
        --------
        >>> import exactpc as pc
        >>> verdict = pc.prove(lambda M: pc.exact_eigenpair(M).value >= M.n, "all", kind="multiplicative")
        >>> text = verdict.to_coq()
        >>> print(text[text.index("Theorem claim") : text.rindex("Proof.")].strip())
        Theorem claim : forall (n : nat) (M : matrix) (L : R) (v : nat -> R),
          (2 <= n)%nat ->
          multiplicative n M ->
          eigenpair n M L v ->
          L >= INR n.
        """
        if self.status == "undecided":
            raise ExportError(f"An undecided claim has no proof to write: {self.reason}.")
        from exactpc.proving.export.coq_file import file_for

        example = self.counterexample if type(self.counterexample) is tuple else (self.counterexample,)
        return file_for(claim_of(self), self.statement, self._goals, example if self.status == "refuted" else None)

    def __getstate__(self) -> dict[str, Any]:
        # A script that is still to be written holds the solver and the claim, which cannot be pickled.
        return vars(self) | ({"_script": self._script()} if callable(self._script) else {})

    def __bool__(self) -> NoReturn:
        raise VerdictError('A verdict is neither true nor false. Test verdict.status == "proved".')

    def __repr__(self) -> str:
        return summary_of(self) + ("" if self.counterexample is None else f" {self.counterexample!r}")


def with_script(verdict: Verdict, script: Script | Callable[[], Script]) -> Verdict:
    """The verdict with what it rests on, or with a function that writes that on demand."""
    return replace(verdict, _script=script)


def with_claim(verdict: Verdict, claim: Statement | Unwritten) -> Verdict:
    return replace(verdict, _claim=claim)


def claim_of(verdict: Verdict) -> Statement | Unwritten:
    if verdict._claim is None:
        raise VerdictError("This verdict has no statement, since it did not come from prove or find_counterexample.")
    return verdict._claim


def statement_of(verdict: Verdict) -> Statement | None:
    return verdict._claim if isinstance(verdict._claim, Statement) else None


def searched_sizes(verdict: Verdict) -> tuple[int, ...]:
    """Those of the `tries` of an undecided proof."""
    return verdict._searched


def script_of(verdict: Verdict) -> Script:
    if verdict._script is None:
        raise VerdictError(f"An undecided claim has no script to check: {verdict.reason}.")
    return verdict._script() if callable(verdict._script) else verdict._script


def as_example(arguments: tuple[Any, ...]) -> Any:
    """A lone matrix stands by itself."""
    return arguments if len(arguments) > 1 else arguments[0]


def refuted(verdict: Verdict, conjecture: Conjecture, arguments: tuple[Any, ...]) -> Verdict:
    """The verdict with arguments on which the conjecture was seen to fail."""

    def script() -> Script:
        from exactpc.proving.exploring.refutation import refutation_script

        return refutation_script(conjecture, arguments)

    return replace(verdict, status="refuted", counterexample=as_example(arguments), reason=None, _script=script)


def summary_of(verdict: Verdict) -> str:
    if verdict.status == "undecided":
        return f"undecided: {verdict.reason}"
    if verdict.status == "refuted":
        return "refuted by"
    assumption = " that meets the assumption" if verdict.assumed else ""
    cases = f"{verdict.cases:,} case{'' if verdict.cases == 1 else 's'}"
    return f"proved for every {_subject(verdict)}{assumption} ({cases})"


def _subject(verdict: Verdict) -> str:
    additive, bound = verdict.kind == "additive", verdict.within
    size, any_size = (
        ("", f" of size {verdict.least_n} or more") if verdict.n == "all" else (f" {verdict.n}x{verdict.n}", "")
    )
    noun = "matrix" if verdict.matrices == 1 else "matrices"
    subject = f"{'real' if additive else 'multiplicative'}{size} {noun}{any_size}"
    if bound is not None:
        subject += f" with entries in [{-bound if additive else 1 / bound}, {bound}]"
    if verdict.matrices > 1:
        subject = f"{'pair of' if verdict.matrices == 2 else f'choice of {verdict.matrices}'} {subject}"
    if verdict.scalars:
        subject += " and every " + (
            "real number" if verdict.scalars == 1 else f"choice of {verdict.scalars} real numbers"
        )
    return subject
