"""A proof in Coq of each of the laws that a trail may use."""

from exactpc.errors import ExportError
from exactpc.proving.every_size.laws import LAWS
from exactpc.proving.every_size.trail import Law
from exactpc.proving.export.reasoning import meanings, syntax, tableau
from exactpc.proving.export.reasoning.normal_form import ProvingNormaliser
from exactpc.proving.export.reasoning.steps import CoqStep, by, exactly
from exactpc.proving.export.reasoning.syntax import ONE, CoqTerm, at, bound, make, minus, negated, number
from exactpc.proving.export.translation import Translation
from exactpc.proving.statements.terms import ScalarVar

# Laws about any reals x, y and s, with the tactic that proves each.
_ABOUT_REALS = {
    "product": "repeat split; nra",
    "monotone": "generalize (exp_monotone x y); lra",
    "tangent": "generalize (exp_tangent x y); lra",
    "convex": "generalize (exp_convex x y s); lra",
}


def _about_reals(law: Law, translated: Translation) -> CoqStep:
    formals = [ScalarVar(name) for name in "xys"[: len(law.arguments)]]
    formula, variables = translated(LAWS[law.name](*formals)), [translated(formal) for formal in formals]
    general = by(make("forall", formula, *variables), f"intros; {_ABOUT_REALS[law.name]}")
    actual = [translated(argument) for argument in law.arguments]
    proof = " ".join(f"{{{k}}}" for k in range(len(actual) + 1))
    return exactly(syntax.replaced(formula, dict(zip(variables, actual, strict=True))), proof, general, *actual)


def _about_eigenpairs(law: Law, translated: Translation, root: ProvingNormaliser) -> CoqStep:
    value, vector, matrix = translated.eigenpair(law.arguments[0])
    premise, i = root.setting.premises[value], syntax.local_beside()
    j = syntax.local_beside(i)

    def v(position: CoqTerm) -> CoqTerm:
        return make("apply", vector, position)

    if law.name == "scaled":
        return exactly(make("=", bound("total", [i], v(i)), ONE), "proj1 (proj2 {0})", premise)
    if law.name == "rows":
        row = bound("total", [j], make("*", make("exp", make("apply", matrix, i, j)), v(j)))
        return exactly(bound("every", [i], make("=", make("/", row, v(i)), value)), "eigenpair_rows {0}", premise)

    def u(position: CoqTerm) -> CoqTerm:
        return syntax.replaced(translated(law.arguments[2]), {translated(law.arguments[1]): position})

    def quotient(position: CoqTerm) -> CoqTerm:
        return bound("total", [j], make("exp", make("+", make("apply", matrix, position, j), minus(u(j), u(position)))))

    has_room = root.in_range(at(0))
    assert has_room is not None
    uses = (syntax.function_of([i], u(i)), premise, has_room)
    if law.name == "unique":
        alike = bound("every", [i], make("=", v(i), make("*", make("exp", minus(u(i), u(at(0)))), v(at(0)))))
        is_eigenvector = bound("every", [i], make("=", quotient(i), quotient(at(0))))
        formula = make("->", is_eigenvector, make("/\\", make("=", value, quotient(at(0))), alike))
        return exactly(formula, "eigenpair_unique {0} {1} {2}", *uses)
    side = number(1 if law.name == "above" else -1)
    formula = bound("some", [i], make("<=", make("*", side, value), make("*", side, quotient(i))))
    return exactly(formula, "eigenpair_quotient {0} {1} {2} {3}", side, *uses)


def proof_of(law: Law, translated: Translation, root: ProvingNormaliser) -> CoqStep:
    """A step that says what the law does, though perhaps in other words."""
    if law.name in _ABOUT_REALS:
        return _about_reals(law, translated)
    if law.name in ("rows", "scaled", "above", "below", "unique"):
        return _about_eigenpairs(law, translated, root)
    if law.name in ("evident", "logarithm", "places"):
        formula = translated(law.formula)
        relation = {">": "<", ">=": "<=", "<>": "<>"}.get(formula.head)
        sign = root.holds(relation, formula.parts[0]) if law.name == "evident" and relation else None
        return sign or tableau.derived(root, formula, [])
    term = translated(law.arguments[0])
    if law.name == "either":
        return exactly(make("\\/", term, negated(term)), "either _")
    if law.name == "whole":
        cases = make("<=", syntax.REAL_SIZE, term), make("<=", make("+", term, ONE), syntax.REAL_SIZE)
        return exactly(make("\\/", *cases), "size_cases _ _")
    if law.name == "choice":
        return meanings.cases_of(term)[0]
    if law.name in ("bound", "attained"):
        return (meanings.bound if law.name == "bound" else meanings.attained)(root, term)
    raise ExportError(f"Coq export has no lemma for the law {law.name!r}.")
