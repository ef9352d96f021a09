"""Takes a proved formula apart, one connective at a time."""

from collections.abc import Sequence

from exactpc.proving.export.reasoning import sums, syntax
from exactpc.proving.export.reasoning.rewriting import Rewriter
from exactpc.proving.export.reasoning.steps import CoqStep, by, exactly, function, supposed
from exactpc.proving.export.reasoning.syntax import FALSE, SIZE, TRUE, CoqTerm, at, joined, make, negated, opened


def _nested(lemma: str, count: int, last: str) -> str:
    return f"({lemma} " * count + last + ")" * count


def _denial_pushed(step: CoqStep) -> CoqStep | None:
    formula = step.statement.parts[0]
    head, parts = formula.head, formula.parts
    if head in ("/\\", "\\/"):
        other, lemma = ("\\/", "not_and_step") if head == "/\\" else ("/\\", "not_or_step")
        return exactly(make(other, *map(negated, parts)), _nested(lemma, len(parts) - 1, "(fun H => H)") + " {0}", step)
    if head in ("every", "some"):
        other = "some" if head == "every" else "every"
        return exactly(make(other, parts[0], negated(parts[1])), f"not_{head} {{0}}", step)
    if head == "<->":
        cases = (make("/\\", parts[0], negated(parts[1])), make("/\\", negated(parts[0]), parts[1]))
        return exactly(make("\\/", *cases), "not_iff_cases {0}", step)
    if head == "->":
        return exactly(make("/\\", parts[0], negated(parts[1])), "not_implied {0}", step)
    if head == "~":
        return exactly(parts[0], "not_denied {0}", step)
    if head == "call":
        return exactly(negated(syntax.meaning(formula)), "{0}", step)
    return exactly(FALSE, "{0} I", step) if formula is TRUE else None


def pushed(scope: Rewriter, step: CoqStep, *, keeps_range: bool = False) -> CoqStep:
    """The same truth as a conjunction, a disjunction, a quantifier or a comparison, which alone may be negated."""
    while True:
        formula, found = step.statement, None
        head, parts = formula.head, formula.parts
        count = sums.count_of(scope, parts[0]) if head == "some" and not keeps_range else None
        if head == "~":
            found = _denial_pushed(step)
        elif head == "call":
            found = exactly(syntax.meaning(formula), "{0}", step)
        elif head == "->":
            found = exactly(make("\\/", negated(parts[0]), parts[1]), "implied {0}", step)
        elif head == "<->":
            cases = (make("/\\", *parts), make("/\\", *map(negated, parts)))
            found = exactly(make("\\/", *cases), "iff_cases {0}", step)
        elif count is not None:
            listed = joined("\\/", [*(opened(formula, at(k)) for k in reversed(range(count))), FALSE])
            script = "generalize {0}; " + "rewrite {1}; " * (parts[0] is SIZE)
            script += f"exact {_nested('some_step', count, 'some_none')}"
            found = by(listed, script, step, *scope.setting.sizes[: parts[0] is SIZE])
        if found is None:
            return step
        step = found


def is_comparison(formula: CoqTerm) -> bool:
    """Tell whether it compares reals, or denies that."""
    inner = formula.parts[0] if formula.head == "~" else formula
    return inner.head in syntax.RELATIONS and not inner.parts[0].is_position


def conjuncts(step: CoqStep) -> list[CoqStep]:
    parts = step.statement.parts
    proofs = [_nested("proj2", k, "{0}") for k in range(len(parts))]
    return [exactly(x, proofs[k] if k == len(parts) - 1 else f"proj1 {proofs[k]}", step) for k, x in enumerate(parts)]


def conjoined(steps: Sequence[CoqStep]) -> CoqStep:
    last = len(steps) - 1
    proof = "".join(f"conj {{{k}}} (" for k in range(last)) + f"{{{last}}}" + ")" * last
    return exactly(joined("/\\", [step.statement for step in steps]), proof, *steps) if last else steps[0]


def instance(scope: Rewriter, step: CoqStep, position: CoqTerm) -> CoqStep | None:
    """An "every" at a position, if that is known to be in its range."""
    limit = step.statement.parts[0]
    in_range = scope.in_range(position) if limit is SIZE else scope.about_positions(make("<", position, limit))
    return in_range and exactly(opened(step.statement, position), "{0} {1} {2}", step, position, in_range)


def by_cases(disjunction: CoqStep, refutations: list[CoqStep]) -> CoqStep:
    """False, from a refutation of each case that may rest on that case."""
    parts = disjunction.statement.parts
    proof = "".join(f"(or_cases {{{k}}} " for k in range(1, len(parts))) + f"{{{len(parts)}}}" + ")" * (len(parts) - 1)
    functions = [function(step, supposed(part)) for part, step in zip(parts, refutations, strict=True)]
    return exactly(FALSE, proof + " {0}", disjunction, *functions)


def by_witness(scope: Rewriter, existence: CoqStep, position: CoqTerm, refutation: CoqStep) -> CoqStep:
    """False, from a "some" and a refutation that may rest on its holding at a fresh position."""
    if position not in refutation.variables and not refutation.rests_on(
        supposed(opened(existence.statement, position))
    ):
        return refutation
    found = supposed(opened(existence.statement, position))
    inside = scope.under(refutation, position, existence.statement.parts[0], found)
    return exactly(FALSE, "some_cases {0} {1}", existence, inside)


def by_contradiction(formula: CoqTerm, refutation: CoqStep) -> CoqStep:
    """The formula, from a refutation that may rest on its negation."""
    return exactly(formula, "not_denied {0}", function(refutation, supposed(negated(formula))))


def for_every(scope: Rewriter, step: CoqStep, positions: list[CoqTerm], increasing: bool = False) -> CoqStep:
    """That the step holds at all values of the positions, as `syntax.bound` binds them."""
    limits = [*positions[1:], SIZE] if increasing else [SIZE] * len(positions)
    for position, limit in list(zip(positions, limits, strict=True))[:: 1 if increasing else -1]:
        formula = make("every", limit, syntax.bound("every", [position], step.statement).parts[1])
        step = exactly(formula, "{0}", scope.under(step, position, limit))
    return step
