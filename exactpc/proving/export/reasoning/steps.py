"""A Coq proof as small lemmas, each of which knows the variables and hypotheses that it rests on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from weakref import WeakValueDictionary

from exactpc.proving.export.reasoning.syntax import TRUE, TYPES, CoqTerm, make, within

_LONG_HYPOTHESIS = 100  # characters


@dataclass(frozen=True, eq=False)
class CoqStep:
    """A statement with its Coq script, in which "{0}" stands for the first of `uses`.

    A hypothesis has no script. A step that `binds` positions and hypotheses is a function of them, written in place.
    """

    statement: CoqTerm
    script: str
    uses: tuple[CoqStep | CoqTerm, ...]
    binds: tuple[CoqStep | CoqTerm, ...]
    variables: frozenset[CoqTerm]
    hypotheses: frozenset[CoqStep]

    def rests_on(self, hypothesis: CoqStep) -> bool:
        return self is hypothesis or hypothesis in self.hypotheses


_INTERNED: WeakValueDictionary[tuple[object, ...], CoqStep] = WeakValueDictionary()


def _step(
    statement: CoqTerm, script: str, uses: tuple[CoqStep | CoqTerm, ...], binds: tuple[CoqStep | CoqTerm, ...] = ()
) -> CoqStep:
    key = (statement, script, uses, binds)
    found = _INTERNED.get(key)
    if found is not None:
        return found
    variables, hypotheses = set(statement.free), set[CoqStep]()
    for used in uses:
        variables |= used.free if isinstance(used, CoqTerm) else used.variables
        if isinstance(used, CoqStep):
            hypotheses |= used.hypotheses if used.script else {used}
    hypotheses.difference_update(binds)
    assert all(hypothesis.variables.isdisjoint(binds) for hypothesis in hypotheses), "a bound position is not fresh"
    kept = frozenset(leaf for leaf in variables if leaf.head in TYPES and leaf not in binds)
    return _INTERNED.setdefault(key, CoqStep(statement, script, uses, binds, kept, frozenset(hypotheses)))


def supposed(statement: CoqTerm) -> CoqStep:
    return _step(statement, "", ())


def by(statement: CoqTerm, script: str, *uses: CoqStep | CoqTerm) -> CoqStep:
    return _step(statement, script, uses)


def exactly(statement: CoqTerm, proof: str, *uses: CoqStep | CoqTerm) -> CoqStep:
    return _step(statement, f"exact ({proof})", uses)


def given(count: int, first: int = 0) -> str:
    """A script that leaves only these uses in sight, since `lra` and `lia` slow down with every hypothesis."""
    return "".join(f"generalize {{{first + k}}}; " for k in range(count)) + "clear; intros; "


def from_facts(statement: CoqTerm, tactic: str, facts: Sequence[CoqStep]) -> CoqStep:
    return _step(statement, given(len(facts)) + tactic, tuple(facts))


def function(step: CoqStep, *binds: CoqStep | CoqTerm) -> CoqStep:
    """The step for any value of some positions, and from any proof of some hypotheses."""
    return _step(TRUE, "fun", (step,), binds)


def below(position: CoqTerm, limit: CoqTerm) -> CoqStep:
    return supposed(make("<", position, limit))


class ProofTerm:
    """Collects the uses of a script while its text is put together."""

    def __init__(self) -> None:
        self.uses: list[CoqStep | CoqTerm] = []

    def __call__(self, used: CoqStep | CoqTerm | None) -> str:
        """What stands for a step or a term. None is an equation whose sides are the same."""
        if used is None:
            return "eq_refl"
        self.uses.append(used)
        return f"{{{len(self.uses) - 1}}}"

    def given(self, facts: Sequence[CoqStep]) -> str:
        self.uses += facts
        return given(len(facts), len(self.uses) - len(facts))


def in_order(roots: Sequence[CoqStep]) -> Iterator[CoqStep]:
    """Each step that the roots rest on, and the roots, after its own grounds."""
    seen: set[CoqStep] = set()
    pending = [(root, False) for root in reversed(roots)]
    while pending:
        step, is_ready = pending.pop()
        if is_ready:
            yield step
        elif step not in seen:
            seen.add(step)
            pending.append((step, True))
            pending += [(used, False) for used in reversed(step.binds + step.uses) if isinstance(used, CoqStep)]


def sorted_variables(variables: frozenset[CoqTerm]) -> list[CoqTerm]:
    return sorted(variables, key=lambda leaf: (list(TYPES).index(leaf.head), leaf.value, leaf.name))


def declared(variables: Sequence[CoqTerm]) -> str:
    groups = groupby(variables, key=lambda leaf: TYPES[leaf.head])
    return "".join(f" ({' '.join(leaf.name for leaf in leaves)} : {kind})" for kind, leaves in groups)


class LemmaListing:
    """The lemmas of some steps, and the text by which a later proof refers to one.

    Many lemmas repeat a hypothesis, so a long one is defined once.
    """

    def __init__(self, roots: Sequence[CoqStep], premises: Sequence[CoqStep]) -> None:
        self.paragraphs: list[str] = []
        self.count = 0
        self._references: dict[CoqStep, str] = {}
        self._types: dict[CoqStep, str] = {}
        for step in (*premises, *in_order(roots)):
            if step.binds:
                self._references[step] = f"(fun {' '.join(map(self, step.binds))} => {self._used(step.uses[0])})"
            elif step.script:
                self._add_lemma(step)
            elif step not in self._types:
                self._add_hypothesis(step)

    def __call__(self, used: CoqStep | CoqTerm) -> str:
        return within(used, 0) if isinstance(used, CoqTerm) else self._references[used]

    def _used(self, used: CoqStep | CoqTerm) -> str:
        """A tactic must see a hypothesis as it is written out."""
        is_defined = isinstance(used, CoqStep) and self._types.get(used, used.statement.text) != used.statement.text
        return f"({self(used)} : {used.statement.text})" if isinstance(used, CoqStep) and is_defined else self(used)

    def _add_hypothesis(self, step: CoqStep) -> None:
        number, text = len(self._types) + 1, step.statement.text
        self._references[step], self._types[step] = f"h{number}", text
        if len(text) > _LONG_HYPOTHESIS:
            variables = sorted_variables(step.variables)
            self.paragraphs.append(f"Definition case{number}{declared(variables)} :=\n  {text}.")
            self._types[step] = " ".join([f"case{number}", *(leaf.name for leaf in variables)])

    def _add_lemma(self, step: CoqStep) -> None:
        self.count += 1
        name, variables = f"step{self.count}", sorted_variables(step.variables)
        hypotheses = sorted(step.hypotheses, key=lambda hypothesis: int(self(hypothesis)[1:]))
        binders = declared(variables) + "".join(f" ({self(h)} : {self._types[h]})" for h in hypotheses)
        script = step.script.format(*map(self._used, step.uses))
        self.paragraphs.append(f"Lemma {name}{binders} :\n  {step.statement.text}.\nProof. {script}. Qed.")
        arguments = [*(leaf.name for leaf in variables), *map(self, hypotheses)]
        self._references[step] = f"({' '.join([name, *arguments])})" if arguments else name
