"""The normal form of any real term, with a proof: entries and extremes here, and the other atoms by their modules."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import permutations

from exactpc.proving.export.reasoning import functions, meanings, sums, syntax
from exactpc.proving.export.reasoning.polynomials import AtomPowers, monomial_term
from exactpc.proving.export.reasoning.rewriting import Rewriter, Rewritten, is_arithmetic
from exactpc.proving.export.reasoning.solver import Inequality
from exactpc.proving.export.reasoning.steps import CoqStep, ProofTerm, by, exactly
from exactpc.proving.export.reasoning.syntax import REAL_SIZE, SIZE, ZERO, CoqTerm, at, make, minus, number, opened

_RULES: dict[str, Callable[[Rewriter, CoqTerm], Rewritten]] = {
    "inverse": functions.inverse,
    "exp": functions.exp,
    "ln": functions.ln,
    "Rabs": functions.absolute,
    "sqrt": functions.sqrt,
    "power": functions.power,
    "if_else": functions.if_else,
    "total": sums.total,
    "product": sums.product,
}


class ProvingNormaliser(Rewriter):
    """`entries` gives, for some matrices, a step "every i j, a_ij = ..." by which each entry is rewritten."""

    entries: Mapping[CoqTerm, CoqStep] = {}

    def knowing(
        self,
        places: Sequence[CoqStep] = (),
        comparisons: Sequence[Inequality] = (),
        truths: Mapping[CoqTerm, CoqStep] | None = None,
    ) -> ProvingNormaliser:
        known = self.truths | dict(truths or {})
        other = ProvingNormaliser(self.setting, self, (*self.places, *places), (*self.comparisons, *comparisons), known)
        other.entries = self.entries
        return other

    def with_entries(self, entries: Mapping[CoqTerm, CoqStep]) -> ProvingNormaliser:
        other = ProvingNormaliser(self.setting, None, self.places, self.comparisons, self.truths)
        other.entries = entries
        return other

    @cached_property
    def _merged(self) -> dict[CoqTerm, CoqStep]:
        """For a position that equals one of a lower rank, that equation."""
        leaves = {leaf for fact in self.places for leaf in fact.statement.free if leaf.is_position and leaf is not SIZE}
        ranked = sorted(leaves | {at(0)} if leaves else [], key=lambda leaf: leaf.rank)
        found: dict[CoqTerm, CoqStep] = {}
        for k, position in enumerate(ranked):
            equations = (self.about_positions(make("=", position, other)) for other in ranked[:k])
            equation = next(filter(None, equations), None) if position.head != "at" or position.value < 0 else None
            found |= {position: equation} if equation else {}
        return found

    def _equation_for(self, term: CoqTerm) -> CoqStep | None:
        for leaf in sorted(term.free, key=lambda leaf: leaf.text):
            if leaf in self._merged:
                return self._merged[leaf]
            if leaf.head == "at" and self.setting.size is not None and -self.setting.size <= leaf.value < 0:
                equation = make("=", leaf, at(self.setting.size + int(leaf.value)))
                return by(equation, "rewrite {0}; reflexivity", self.setting.sizes[0])
        return None

    def is_inherited(self, term: CoqTerm) -> bool:
        return term.free.isdisjoint(self._merged)

    def rule(self, term: CoqTerm) -> Rewritten:
        head, parts, equation = term.head, term.parts, self._equation_for(term)
        if equation:
            old, new = equation.statement.parts
            shape = syntax.replaced(term, {old: make("position", name="hole")})
            script = f"exact (f_equal (fun hole => {shape.text}) {{0}})"
            return self.rewrite(term, syntax.replaced(term, {old: new}), script, equation)
        if is_arithmetic(term):
            return self.arithmetic(term)
        if head in _RULES:
            return _RULES[head](self, term)
        if head == "call":
            return self.rewrite(term, syntax.meaning(term), "reflexivity")
        if head in ("/", "inv"):
            inverse = make("inverse", parts[-1])
            return self.rewrite(term, make("*", parts[0], inverse) if head == "/" else inverse, "reflexivity")
        if head in ("Rmax", "Rmin"):
            new = make("largest" if head == "Rmax" else "least", make("list", *parts))
            return self.rewrite(term, new, "reflexivity")
        if head in ("largest", "least"):
            return self._extreme(term)
        if head == "apply":
            return self._entry(term)
        if term is REAL_SIZE and self.setting.size is not None:
            script = "rewrite {0}; exact (INR_IZR_INZ _)"
            return self.rewrite(term, number(self.setting.size), script, self.setting.sizes[0])
        value = self.setting.values.get(term)
        return self.rewrite(term, value.statement.parts[1], "exact {0}", value) if value else self.atom(term)

    def monomial_rule(self, factors: AtomPowers) -> Rewritten | None:
        for atom, power in factors:
            if atom.head != "if_else" or atom is not syntax.indicator(atom.parts[0]):
                continue
            if power > 1:
                return functions.split_on(self, monomial_term(factors), atom)
            if syntax.is_indicator(atom) and atom.parts[0].head == "=" and power == 1:
                first, second = atom.parts[0].parts
                rest = monomial_term(tuple(pair for pair in factors if pair[0] is not atom))
                if second.head == "position" and second in rest.free:
                    new = make("*", atom, syntax.replaced(rest, {second: first}))
                    script = "refine (eq_trans _ (indicator_same (fun {0} => {1}) {2} {0})); cbv beta; clear; lra"
                    return self.rewrite(monomial_term(factors), new, script, second, rest, first)
        return (
            self._ordered(factors) or functions.merged_roots(self, factors) or functions.without_squares(self, factors)
        )

    def _ordered(self, factors: AtomPowers) -> Rewritten | None:
        """Two positions are before a third if the later of them is."""
        orders = [atom for atom, _ in factors if syntax.is_indicator(atom) and atom.parts[0].head == "<"]
        for first, second in permutations(orders, 2):
            (a, last), (b, other) = first.parts[0].parts, second.parts[0].parts
            if last is other and a.rank < b.rank:
                rest = monomial_term(tuple(pair for pair in factors if pair[0] not in (first, second)))
                new = make("*", make("if_else", make("<", a, b), second, first), rest)
                script = "refine (eq_trans _ (mult_eq (indicator_before _ _ _) eq_refl)); clear; lra"
                return self.rewrite(monomial_term(factors), new, script)
        return None

    def _entry(self, term: CoqTerm) -> Rewritten:
        owner, *positions = term.parts
        values, premise = self.setting.values, self.setting.premises.get(owner)
        if owner.head == "fun":
            return self.rewrite(term, opened(owner, *positions), "reflexivity")
        if owner.head == "call":
            return self.rewrite(term, make("apply", syntax.meaning(owner), *positions), "reflexivity")
        if owner.head == "ratios" or (owner.head == "logarithms" and values):
            new = make("exp" if owner.head == "ratios" else "ln", make("apply", owner.parts[0], *positions))
            return self.rewrite(term, new, "reflexivity")
        ranges = [step for step in map(self.in_range, positions) if step]
        if len(ranges) < len(positions):
            return self.atom(term)
        if owner in values:
            cell = syntax.meaning(values[owner].statement.parts[1]).parts[0]
            for position in positions:
                cell = cell.parts[int(position.value)]
            return self.rewrite(term, cell, "rewrite {0}; reflexivity", values[owner])
        if premise is None or owner.head == "vector":
            return self.atom(term)
        if premise.statement.head == "multiplicative":
            new = make("exp", make("apply", make("logarithms", owner), *positions))
            return self.rewrite(term, new, "exact (ratio_entry {0} {1} {2})", premise, *ranges)
        i, j = positions
        if i is j:
            return self.rewrite(term, ZERO, "exact (additive_diagonal _ _ _ {0} {1})", premise, ranges[0])
        if j.rank < i.rank:
            return self.rewrite(
                term, make("opp", make("apply", owner, j, i)), "exact ({0} _ _ {2} {1})", premise, *ranges
            )
        rule = self.entries.get(owner)
        new = opened(opened(rule.statement, i), j).parts[1] if rule else term
        if rule and not (i is at(0) and make("apply", owner, i, j) in syntax.subterms(new)):
            return self.rewrite(term, new, "exact ({0} _ {1} _ {2})", rule, *ranges)
        return self.atom(term)

    def _listed(self, values: CoqTerm) -> list[CoqTerm] | None:
        """The items of a list whose ranges are all to be written out."""
        if values.head == "list":
            return list(values.parts)
        count = sums.count_of(self, values.parts[0])
        parts = [self._listed(opened(values, at(k))) for k in range(count or 0)]
        return None if count is None or None in parts else [item for part in parts for item in part or []]

    def _normal_items(self, values: CoqTerm) -> CoqStep | None:
        """That the list equals the same with each item in normal form, unless it is so already."""
        if values.head == "each":
            position, limit = syntax.local_beside(values), values.parts[0]
            inner = self._normal_items(opened(values, position))
            if inner is None:
                return None
            new = make("each", limit, syntax.bound("each", [position], inner.statement.parts[1]).parts[1])
            return exactly(make("=", values, new), "each_ext _ _ _ {0}", self.under(inner, position, limit))
        forms, proof = [self.form(item) for item in values.parts], ProofTerm()
        if not any(form.step for form in forms):
            return None
        text = "".join(f"cons_eq {proof(form.step)} (" for form in forms) + "eq_refl" + ")" * len(forms)
        return exactly(make("=", values, make("list", *(form.value.term for form in forms))), text, *proof.uses)

    def _extreme(self, term: CoqTerm) -> Rewritten:
        head, values = term.head, term.parts[0]
        items = self._listed(values)
        if items is not None and len(items) < 2:
            return sums.unrolled(self, term, items[0] if items else ZERO)
        if items is not None and values.head == "each":
            return sums.unrolled(self, term, make(head, make("list", *items)))
        step = self._normal_items(values)
        if step:
            return self.rewrite(term, make(head, step.statement.parts[1]), f"exact (f_equal {head} {{0}})", step)
        step = None if items else meanings.fixed(self, term)
        if step:
            return self.rewrite(term, step.statement.parts[1], "exact {0}", step)
        return (items and self._winner(term, items)) or self.atom(term)

    def _winner(self, term: CoqTerm, items: list[CoqTerm]) -> Rewritten | None:
        """The item of a list that is known to be its largest, or its least."""

        def beats(first: CoqTerm, second: CoqTerm) -> CoqStep | None:
            low, high = (second, first) if term.head == "largest" else (first, second)
            gap = self.holds("<=", minus(high, low))
            return gap and exactly(make("<=", low, high), "proj2 (le_gap eq_refl) {0}", gap)

        best, proof, text = items[0], ProofTerm(), ""
        for item in dict.fromkeys(items):
            best = best if beats(best, item) else item
        for item in items:
            step = beats(best, item)
            if step is None:
                return None
            text += f"apply Forall_cons; [exact {proof(step)} |]; "
        script = f"apply {term.head}_is; [apply (in_at {items.index(best)}); reflexivity | {text}apply Forall_nil]"
        return self.rewrite(term, best, script, *proof.uses)
