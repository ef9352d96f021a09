"""What an atom that chooses among values stands for, as facts."""

from exactpc.errors import ExportError
from exactpc.proving.export.reasoning import logic, syntax
from exactpc.proving.export.reasoning.rewriting import Rewriter
from exactpc.proving.export.reasoning.steps import CoqStep, ProofTerm, below, by, exactly
from exactpc.proving.export.reasoning.syntax import FALSE, ZERO, CoqTerm, at, make, negated, opened


def _either(first: CoqTerm, then: CoqTerm, second: CoqTerm, otherwise: CoqTerm, atom: CoqTerm) -> CoqTerm:
    return make("\\/", make("/\\", first, make("=", atom, then)), make("/\\", second, make("=", atom, otherwise)))


def _passes_none(extreme: CoqTerm, item: CoqTerm) -> CoqTerm:
    return make("<=", item, extreme) if extreme.head == "largest" else make("<=", extreme, item)


def cases_of(atom: CoqTerm) -> list[CoqStep]:
    """The values that an absolute value, a condition or the extreme of a written list can have."""
    parts = atom.parts
    if atom.head == "Rabs":
        x = parts[0]
        return [exactly(_either(make("<=", ZERO, x), x, make("<", x, ZERO), make("opp", x), atom), "abs_cases _")]
    if atom.head == "if_else":
        return [exactly(_either(parts[0], parts[1], negated(parts[0]), parts[2], atom), "if_cases _ _ _")]
    if atom.head not in ("largest", "least") or parts[0].head != "list":
        return []
    items, name = parts[0].parts, atom.head
    reached = make("\\/", *(make("=", item, atom) for item in items), FALSE)
    bounds = [
        exactly(_passes_none(atom, item), f"{name}_bound (@in_at {k} {{0}} _ eq_refl)", parts[0])
        for k, item in enumerate(items)
    ]
    return [exactly(reached, f"{name}_attained (@in_at 0 {{0}} _ eq_refl)", parts[0]), *bounds]


def _ranges(extreme: CoqTerm) -> tuple[list[CoqTerm], list[CoqTerm], CoqTerm]:
    """Fresh positions for an extreme over ranges, from the outermost on, their limits, and the item there."""
    positions, limits, values = list[CoqTerm](), list[CoqTerm](), extreme.parts[0]
    while values.head == "each":
        positions.append(syntax.local_beside(extreme, *positions))
        limits.append(values.parts[0])
        values = opened(values, positions[-1])
    return positions, limits, values.parts[0]


def _membership(proof: ProofTerm, positions: list[CoqTerm], ranges: list[CoqStep]) -> str:
    """The script that finds an item in the list."""
    steps = (f"apply (each_in {proof(x)} {proof(in_range)}); " for x, in_range in zip(positions, ranges, strict=True))
    return "".join(steps) + "apply in_eq"


def bound(scope: Rewriter, extreme: CoqTerm) -> CoqStep:
    """No value passes the largest or the least."""
    (positions, limits, item), proof = _ranges(extreme), ProofTerm()
    member = _membership(proof, positions, list(map(below, positions, limits)))
    step = by(_passes_none(extreme, item), f"apply {extreme.head}_bound; {member}", *proof.uses)
    is_increasing = any(limit in positions for limit in limits)
    return logic.for_every(scope, step, positions[::-1] if is_increasing else positions, is_increasing)


def fixed(scope: Rewriter, extreme: CoqTerm) -> CoqStep | None:
    """That an extreme over ranges equals its item, if that is the same everywhere and the ranges are not empty."""
    positions, limits, item = _ranges(extreme)
    needed = 1 + sum(limit in positions for limit in limits)
    if not item.free.isdisjoint(positions) or not scope.in_range(at(needed - 1)):
        return None
    step = attained(scope, extreme)
    script = "generalize {0}; clear; intros H; " + "destruct H as (? & _ & H); " * len(positions) + "exact (eq_sym H)"
    return by(make("=", extreme, item), script, step)


def attained(scope: Rewriter, extreme: CoqTerm) -> CoqStep:
    """The largest or the least is one of the values."""
    (positions, limits, item), proof = _ranges(extreme), ProofTerm()
    is_increasing = any(limit in positions for limit in limits)
    firsts = [at(k * is_increasing) for k in reversed(range(len(positions)))]
    places = dict(zip(positions, firsts, strict=True))
    ranges = [
        scope.about_positions(make("<", places[x], places.get(y, y))) for x, y in zip(positions, limits, strict=True)
    ]
    if not all(ranges):
        raise ExportError(f"Coq export cannot show that the range of {extreme.text[:200]} is not empty.")
    member = _membership(proof, firsts, [step for step in ranges if step])
    reached = f"(@{extreme.head}_attained {proof(syntax.replaced(item, places))} {proof(extreme.parts[0])} _)"
    text = "each_from (fun _ => " * len(positions) + "only_from" + ")" * len(positions)
    formula = syntax.bound("some", positions[:: -1 if is_increasing else 1], make("=", item, extreme), is_increasing)
    return by(formula, f"refine ({text} {reached}); {member}", *proof.uses)
