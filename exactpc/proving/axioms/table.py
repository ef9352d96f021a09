"""Decide each axiom for an index or a weighting."""

import inspect
import re
import time
from collections.abc import Callable, Iterator, Mapping, Sized
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from exactpc import limits
from exactpc.errors import ArgumentError, positive_seconds, quote, require_choice
from exactpc.matrix.judgments import from_upper
from exactpc.measures.catalogue.indices import indices
from exactpc.measures.catalogue.measure import Catalogue, Measure, UnknownNameError
from exactpc.measures.catalogue.weightings import weightings
from exactpc.proving.axioms import claims
from exactpc.proving.axioms.claims import AxiomPart
from exactpc.proving.prove import prove
from exactpc.proving.statements.terms import TRUE
from exactpc.proving.verdict import Verdict, searched_sizes, statement_of
from exactpc.support.progress import Progress, counter
from exactpc.support.typeset import Typeset, as_text

Of: TypeAlias = Literal["index", "weighting"]
CATALOGUES: dict[str, Catalogue[Measure]] = {"index": indices, "weighting": weightings}

SECONDS = 30
# Of an axiom's time. The rest goes to single sizes if it is needed.
_SHARE_FOR_EVERY_SIZE = 0.7
# Of an axiom's time, spent once on showing that a user's weights are positive.
_SHARE_FOR_POSITIVITY = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class Axioms(Mapping[str, Verdict], Typeset):
    """The `Verdict` on each axiom, by its name. It prints as a table, and `report` gives that in other formats.

    Attributes
    ----------
    name
        The measure's name.
    of
        "index" or "weighting".
    proved_sizes
        For each undecided axiom, the sizes at which it was proved.

    Examples
    --------
    >>> import exactpc as pc
    >>> pc.axioms(pc.indices["harmonic"], only="transposing")["transposing"].status
    'refuted'
    """

    name: str
    of: str
    proved_sizes: Mapping[str, tuple[int, ...]]
    _verdicts: dict[str, Verdict]

    def __getitem__(self, axiom: str) -> Verdict:
        if not isinstance(axiom, str) or axiom not in self._verdicts:
            raise UnknownNameError(f"There is no verdict on {quote(axiom)}. Choose from {', '.join(self)}.")
        return self._verdicts[axiom]

    def __iter__(self) -> Iterator[str]:
        return iter(self._verdicts)

    def __len__(self) -> int:
        return len(self._verdicts)

    def __repr__(self) -> str:
        return as_text(self)


def axioms(
    f: Callable[..., object] | str,
    *,
    of: Of | None = None,
    timeout: float = SECONDS,
    only: str | None = None,
    progress: Progress = None,
) -> Axioms:
    """Prove or refute each axiom of an index or a weighting, for every n. Needs the extra `prove`.

    An axiom is about the matrices on which the measure has a value. docs/tasks/measures.md states them.

    Parameters
    ----------
    f
        One of `indices` or `weightings`, or its name, or your own function of a multiplicative matrix. Your index
        returns a number. Your weighting returns all the weights, or takes a position too and returns that weight;
        they need not sum to 1. For a proof for every n, write its loops with `total`, `largest` and the like.
    of
        "index" or "weighting". The package's own measures know which they are, and otherwise it is "index".
    timeout
        The seconds for each axiom.
    only
        The one axiom to decide.
    progress
        As for `prove`. It counts the axioms.

    Returns
    -------
    An `Axioms`, which maps each axiom's name to its `Verdict`. The reason of an undecided one gives the sizes at which
    it was proved, and the search that was made.

    References
    ----------
    Brunelli and Fedrizzi (2015), arXiv:1306.6852, and Brunelli (2017), arXiv:1507.08826. Only their openings were read.

    Examples
    --------
    >>> import exactpc as pc
    >>> found = axioms(lambda M: pc.total(lambda i, j: M[i, j], M.n), only="consistent")
    >>> found["consistent"].status
    'refuted'
    """
    seconds = positive_seconds(timeout)
    measure, kind = _measure_and_kind(f, of)
    plain, general = _claims(measure, kind, seconds)
    if only is not None:
        require_choice("only", only, list(plain))
    verdicts: dict[str, Verdict] = {}
    sizes: dict[str, tuple[int, ...]] = {}
    names = list(plain) if only is None else [only]
    with counter("axioms", progress, len(names)) as count:
        for axiom in names:
            deadline = time.monotonic() + seconds
            claim, verdict = plain[axiom], _for_every_size(plain[axiom], deadline)
            if claim.is_about_a_pair and verdict.status != "refuted":
                renumbering = verdicts.get("renumbering")
                if renumbering is None:
                    renumbering = _for_every_size(plain["renumbering"], (time.monotonic() + deadline) / 2)
                if renumbering.status != "proved":  # then the first pair does not stand for all
                    claim = general[axiom]
                    verdict = _for_every_size(claim, deadline) if verdict.status == "proved" else verdict
            if verdict.status == "undecided":
                verdict, sizes[axiom] = _size_by_size(claim, verdict, deadline)
            verdicts[axiom] = verdict
            count(len(verdicts))
    name = measure.name if isinstance(measure, Measure) else str(getattr(measure, "__name__", "<lambda>"))
    open_sizes = {axiom: found for axiom, found in sizes.items() if verdicts[axiom].status == "undecided"}
    return Axioms("f" if name == "<lambda>" else name, kind, open_sizes, verdicts)


def axiom_names(measure: Measure) -> list[str]:
    return list(_claims(measure, measure.of, SECONDS)[0])


def _measure_and_kind(f: Callable[..., object] | str, of: str | None) -> tuple[Callable[..., object], str]:
    if of is not None:
        require_choice("of", of, list(CATALOGUES))
    if isinstance(f, str):
        kind = of or ("weighting" if f in weightings and f not in indices else "index")
        return CATALOGUES[kind][f], kind
    if not callable(f):
        raise ArgumentError(f"Give a function of a matrix, or one of indices or weightings, not {quote(f)}.")
    if isinstance(f, Measure) and of not in (None, f.of):
        raise ArgumentError(f'{f.name} is no {of}. Leave out of="{of}".')
    return f, f.of if isinstance(f, Measure) else of or "index"


def _claims(f: Callable[..., object], kind: str, seconds: float) -> list[dict[str, AxiomPart]]:
    """The claims about the first pair, and those about every pair."""
    if isinstance(f, Measure):
        if kind == "index":
            return [claims.index_claims(f, anywhere=anywhere) for anywhere in (False, True)]
        return [claims.weighting_claims(claims.listed(f), anywhere=anywhere) for anywhere in (False, True)]
    by_position = kind == "weighting" and _takes_a_position(f)
    _require_right_shape(f, kind, by_position)
    positivity = claims.positivity(claims.shares_of(f, by_position=by_position))
    is_positive = kind == "weighting" and _proved(positivity, "all", _SHARE_FOR_POSITIVITY * seconds).status == "proved"
    return [
        claims.of_own_function(f, kind, by_position=by_position, anywhere=anywhere, is_positive=is_positive)
        for anywhere in (False, True)
    ]


def _takes_a_position(f: Callable[..., object]) -> bool:
    try:
        parameters = inspect.signature(f).parameters.values()
    except ValueError:
        return False
    return sum(p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD for p in parameters) == 2


def _require_right_shape(f: Callable[..., object], kind: str, by_position: bool) -> None:
    """One run on a real matrix, so that a slip in the function shows at once, with its own traceback."""
    M = from_upper([2, 3, 5, 7, 11, 13])
    try:
        value = [f(M, i) for i in range(M.n)] if by_position else f(M)
    except ZeroDivisionError:
        return
    if kind == "index" and not hasattr(value, "__float__"):
        hint = ' For a weighting, give of="weighting".' * hasattr(value, "__len__")
        raise ArgumentError(f"An index must return a number, not a {type(value).__name__}.{hint}")
    if kind == "weighting" and not (isinstance(value, Sized) and len(value) == M.n):
        raise ArgumentError("A weighting must return a weight for each alternative, or take a matrix and a position.")


def _proved(claim: AxiomPart, n: int | Literal["all"], seconds: float) -> Verdict:
    verdict = prove(
        claim.claim,
        n,
        kind="multiplicative",
        matrices=claim.matrices,
        scalars=claim.scalars,
        assuming=claim.assuming,
        timeout=max(seconds, 0.01),
        progress=False,
    )
    statement = statement_of(verdict)
    # Most measures have a value everywhere, and then nothing was assumed.
    return replace(verdict, assumed=False) if statement and statement.assumption is TRUE else verdict


def _for_every_size(claim: AxiomPart, deadline: float) -> Verdict:
    return _proved(claim, "all", _SHARE_FOR_EVERY_SIZE * (deadline - time.monotonic()))


def _size_by_size(claim: AxiomPart, undecided: Verdict, deadline: float) -> tuple[Verdict, tuple[int, ...]]:
    """Each size is searched and then proved. After two that stay open, the time left is not worth spending."""
    proved: list[int] = []
    unsettled = [undecided]
    for n in range(2, limits.MAX_AXIOM_SIZE + 1):
        left = deadline - time.monotonic()
        if left <= 0 or len(unsettled) > 2:
            break
        verdict = _proved(claim, n, left / 2)
        if verdict.status == "refuted":
            return verdict, ()
        if verdict.status == "proved":
            proved.append(n)
        else:
            unsettled.append(verdict)
    tries, searched = sum(x.tries for x in unsettled), [n for x in unsettled for n in searched_sizes(x)]
    search = "no search could be made"
    if tries:
        search = f"no counterexample in {tries:,} tries with n from {min(searched)} to {max(searched)}"
    opening = f"proved for n = {', '.join(map(str, proved))}" if proved else "proved at no size"
    cause = re.sub(r"timeout from \S+ s", "timeout", str(undecided.reason))  # that figure is only a share of the user's
    return replace(undecided, tries=tries, reason=f"{opening}; {search}; {cause}"), tuple(proved)
