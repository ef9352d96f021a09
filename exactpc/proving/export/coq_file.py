"""A verdict as one file that Coq checks. docs/tasks/proving.md tells how to read it."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from itertools import groupby

from exactpc import limits
from exactpc.errors import ExportError
from exactpc.matrix.core import Matrix
from exactpc.proving.every_size.coefficients import SizeRange
from exactpc.proving.every_size.sizes import prove_statement
from exactpc.proving.every_size.trail import Fact, Goal
from exactpc.proving.export import coq_library, examples
from exactpc.proving.export.coq_library import comment
from exactpc.proving.export.examples import Candidate, Example
from exactpc.proving.export.reasoning import logic, syntax
from exactpc.proving.export.reasoning.knowledge import Setting
from exactpc.proving.export.reasoning.normal_form import ProvingNormaliser
from exactpc.proving.export.reasoning.steps import CoqStep, LemmaListing, declared, exactly, from_facts, supposed
from exactpc.proving.export.reasoning.syntax import SIZE, TRUE, CoqTerm, at, joined, make, negated, within
from exactpc.proving.export.reasoning.tableau import StuckError, Tableau
from exactpc.proving.export.replay import TrailReplay
from exactpc.proving.export.translation import Translation, scale_of, variable
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import Statement, Unwritten
from exactpc.proving.statements.terms import Expr
from exactpc.support.typeset import Written
from exactpc.support.versions import RELEASE

_GUIDE = f"""Written by exactpc {RELEASE}. Check it with `coqc`. Positions count from 0 here, as they do in Python.
Read part 1, which defines the words, and the theorem at the end. Coq checks all that lies between."""
_WORK_FOR_A_TRAIL = 10.0


def _range(sizes: SizeRange) -> CoqTerm:
    if sizes.least == sizes.most:
        return make("=", SIZE, at(sizes.least))
    above = [] if sizes.most is None else [make("<=", SIZE, at(sizes.most))]
    return joined("/\\", [make("<=", at(sizes.least), SIZE), *above])


class _Theorem:
    """A statement in Coq's terms. The `premises` leave out the assumption, which no requirement needs."""

    def __init__(self, statement: Statement) -> None:
        self.statement, self.translated = statement, Translation()
        self.deadline = time.monotonic() + limits.MAX_COQ_EXPORT_SECONDS
        self.assumption, self.conclusion, *self.requirements = map(self.translated, statement.terms)
        self.eigenpairs = list(self.translated.eigenpairs.values())
        matrices = [variable(matrix) for matrix in statement.matrices]
        eigen = [name for pair in self.eigenpairs for name in (pair.value, pair.vector)]
        self.variables = [SIZE, *matrices, *map(variable, statement.scalars), *eigen]
        scale = scale_of(statement)
        self.scale = [supposed(bound) for bound in scale]
        self.size = _range(SizeRange(statement.n or statement.least_n, statement.n))
        kinds = [make(statement.kind, SIZE, matrix) for matrix in matrices]
        self.premises = [self.size, *kinds, *scale, *(pair.premise for pair in self.eigenpairs)]
        self.all_premises = self.premises + [self.assumption] * (self.assumption is not TRUE)

    def setting(self, sizes: SizeRange, is_unrolled: bool) -> Setting:
        hypothesis, known = supposed(_range(sizes)), dict[CoqTerm, CoqStep]()
        bounds = logic.conjuncts(hypothesis) if hypothesis.statement.head == "/\\" else [hypothesis]
        for matrix in map(variable, self.statement.matrices):
            known[matrix] = supposed(make(self.statement.kind, SIZE, matrix))
            if self.statement.kind == "multiplicative":
                form = make("logarithms", matrix)
                known[form] = exactly(make("additive", SIZE, form), "logarithms_additive {0}", known[matrix])
        for pair in self.eigenpairs:
            step, formula = supposed(pair.premise), make("eigenpair", SIZE, make("ratios", pair.matrix), *pair[:2])
            if formula is not pair.premise:
                step = exactly(formula, "eigenpair_ratios {0} {1}", known[pair.matrix.parts[0]], step)
            known[pair.value] = known[pair.vector] = step
        size = sizes.least if sizes.least == sizes.most else None
        return Setting(tuple(bounds), self.deadline, sizes.least, size, is_unrolled, known)

    def written(self, premises: Sequence[CoqTerm], conclusion: CoqTerm) -> str:
        lines = [f"{within(premise, 98)} ->" for premise in premises]
        return "\n  ".join([f"forall{declared(self.variables)},", *lines, conclusion.text])

    def _ranges(self, goals: Sequence[Goal]) -> dict[SizeRange, list[Goal]]:
        """The goals of each range of sizes. A size that has none is a range of its own."""
        ranges = {sizes: list(group) for sizes, group in groupby(goals, key=lambda goal: goal.sizes)}
        last = self.statement.n or min((sizes.least for sizes in ranges if sizes.most is None), default=None)
        if last is None:
            raise ExportError("The proof has no trail that Coq could follow for all large sizes.")
        left = range(self.statement.n or self.statement.least_n, last + 1)
        return ranges | {SizeRange(n, n): [] for n in left if not any(sizes.has(n) for sizes in ranges)}

    def steps(self, goals: Sequence[Goal]) -> list[CoqStep]:
        """A proof of each requirement, and then of the conclusion."""
        ranges = self._ranges(goals)
        cases = from_facts(joined("\\/", [_range(sizes) for sizes in ranges]), "lia", [supposed(self.size)])
        proved: dict[Expr, CoqStep] = {}
        steps = []
        for k, shown in enumerate((*self.statement.terms[2:], self.statement.conclusion)):
            if k == len(self.requirements) and self.assumption is not TRUE:
                proved[self.statement.assumption] = supposed(self.assumption)
            parts = [self._refutation(sizes, group, shown, proved) for sizes, group in ranges.items()]
            refutation = logic.by_cases(cases, parts) if len(parts) > 1 else parts[0]
            steps.append(logic.by_contradiction(self.translated(shown), refutation))
            proved.setdefault(shown, steps[-1])
        return steps

    def _refutation(self, sizes: SizeRange, goals: Sequence[Goal], shown: Expr, proved: dict[Expr, CoqStep]) -> CoqStep:
        """False, if a requirement or the conclusion fails at these sizes. Without a goal, every sum is written out."""

        def as_in_trail(term: Expr) -> Expr:
            term = building.unfolded(term)
            return building.at_size(term, sizes.least) if sizes.least == sizes.most else term

        denial, denied = supposed(negated(self.translated(shown))), building.negation(as_in_trail(shown))
        goal = next((goal for goal in goals if goal.denial.formula is denied), None)
        root = ProvingNormaliser(self.setting(sizes, goal.written_out if goal else not goals))
        if goal is None:
            return Tableau(root).refuted([denial, *self.scale, *proved.values()])
        known = {as_in_trail(term): step for term, step in proved.items()}
        premises: dict[Fact, CoqStep] = {fact: known[fact.formula] for fact in goal.premises if fact.formula in known}
        return TrailReplay(root, self.translated, goal, premises, denial).refutation(goal.proof)

    def example(self) -> tuple[Example, CoqStep]:
        """Values that meet the premises, and the proof that they do."""
        conditions = [*(step.statement for step in self.scale), self.assumption]
        for point in examples.points(self.statement, conditions, lambda n: self.setting(SizeRange(n, n), True)):
            try:
                example = Example(self.statement, point, self.eigenpairs, self.deadline)
                return example, example.proof_of_all(self.all_premises)
            except StuckError:
                continue
        raise ExportError(
            "Coq export finds no example with rational entries, and eigenpairs in closed form, that meets the claim's "
            "assumption. Without one the file could be about no matrix."
        )

    def existence(self, name: str, example: Example, step: CoqStep, listing: LemmaListing) -> str:
        lines = " /\\\n  ".join(within(part, 79) for part in step.statement.parts)
        poses = [f"pose ({x.statement.parts[0].name} := {x.statement.parts[1].text})." for x in example.equations]
        used = [
            f"assert ({listing(x)} : {x.statement.text}) by reflexivity." for x in example.equations if step.rests_on(x)
        ]
        script = "\n  ".join(
            [*poses, *used, f"exists {', '.join(x.name for x in self.variables)}. exact {listing(step)}."]
        )
        return f"Example {name} : exists{declared(self.variables)},\n  {lines}.\nProof.\n  {script}\nQed."

    def proved(self, head: str, premises: Sequence[CoqTerm], step: CoqStep, listing: LemmaListing) -> str:
        hypotheses = [supposed(premise) for premise in premises]
        assert step.hypotheses <= set(hypotheses), "the proof rests on more than the premises"
        assert step.variables <= set(self.variables), "the proof has a variable that the theorem lacks"
        names = " ".join([*(x.name for x in self.variables), *map(listing, hypotheses)])
        return f"{head} : {self.written(premises, step.statement)}.\nProof. intros {names}. exact {listing(step)}. Qed."


def _definitions(terms: Sequence[CoqTerm]) -> list[str]:
    found = (term for term in syntax.subterms(*terms) if term.head == "definition")
    kinds = {"fun": " : matrix", "from_rows": " : matrix"}
    return [
        f"Definition {x.name}{declared(x.parts[1:])}{kinds.get(x.parts[0].head, '')} :=\n  {x.parts[0].text}."
        for x in found
    ]


def _assembled(heading: str, theorem: _Theorem, example: Example, listing: LemmaListing, ending: Sequence[str]) -> str:
    stated = [*theorem.all_premises, theorem.conclusion, *theorem.requirements]
    words, values = _definitions(stated), _definitions([step.statement for step in example.equations])
    library = coq_library.for_verdicts()
    first = coq_library.needed_by(" ".join([*words, *values, *(term.text for term in stated), "matrix"]), library)
    later = [x for x in coq_library.needed_by(" ".join(listing.paragraphs), library) if x not in first]
    paragraphs = [
        comment(f"{heading}\n\n{_GUIDE}"),
        coq_library.HEADER_FOR_VERDICTS,
        comment("Part 1. The words of the theorem."),
        *(paragraph.text for paragraph in first),
        *words,
        comment("Part 2. General lemmas."),
        *(paragraph.text for paragraph in later),
        comment("Part 3. The values of the example, and the steps of the proofs."),
        *values,
        "\n".join(listing.paragraphs),
        comment("Part 4. The theorem."),
        *ending,
    ]
    text = "\n\n".join(paragraphs) + "\n"
    if listing.count > limits.MAX_COQ_STEPS or len(text) > limits.MAX_COQ_CHARACTERS:
        raise ExportError(
            f"The proof would have {listing.count:,} steps and {len(text):,} characters in Coq; the limits are "
            f"{limits.MAX_COQ_STEPS:,} and {limits.MAX_COQ_CHARACTERS:,}, so that checking it stays quick."
        )
    return text


def _proof_file(heading: str, theorem: _Theorem, steps: Sequence[CoqStep], example: Example, met: CoqStep) -> str:
    *required, conclusion = steps
    defined = [logic.conjoined(required)] if required else []
    listing = LemmaListing([*defined, conclusion, met], [supposed(premise) for premise in theorem.all_premises])
    ending = [
        comment("The theorem is about something.")
        + "\n"
        + theorem.existence("premises_can_be_met", example, met, listing)
    ]
    for step in defined:
        note = "Coq gives x / 0 and ln 0 a value, and Python does not. The claim never comes to such a term."
        ending.append(comment(note) + "\n" + theorem.proved("Lemma well_defined", theorem.premises, step, listing))
    ending.append(theorem.proved("Theorem claim", theorem.all_premises, conclusion, listing))
    return _assembled(heading, theorem, example, listing, ending)


def _trails(statement: Statement, goals: Sequence[Goal], deadline: float) -> Iterator[Sequence[Goal]]:
    """The verdict's own trail, then none for the cases of one size, and a new trail for a verdict that has none."""
    if goals:
        yield goals
    if statement.n:
        yield ()
    if not goals:
        found = prove_statement(statement, (deadline - time.monotonic()) / 2, _WORK_FOR_A_TRAIL).goals
        if found or not statement.n:
            yield found


def _file_for_proof(heading: str, statement: Statement, goals: Sequence[Goal]) -> str:
    theorem, errors = _Theorem(statement), []
    example, met = theorem.example()
    for trail in _trails(statement, goals, theorem.deadline):
        try:
            return _proof_file(heading, theorem, theorem.steps(trail), example, met)
        except ExportError as error:
            errors.append(error)
    raise errors[0]


def _file_for_refutation(heading: str, statement: Statement, arguments: Sequence[object]) -> str:
    """The file for a statement that fails at these matrices and scalars."""
    theorem = _Theorem(statement)
    matrices = [[[*map(examples.term_of, row)] for row in M.to_list()] for M in arguments if isinstance(M, Matrix)]
    point = Candidate(len(matrices[0]), matrices, [examples.term_of(x) for x in arguments[len(matrices) :]])
    example = Example(statement, point, theorem.eigenpairs, theorem.deadline)
    try:
        [example.proof(pair.premise) for pair in theorem.eigenpairs]
    except StuckError:
        raise ExportError("The counterexample needs an eigenpair that Coq export has no closed form for.") from None
    failure = example.proof_of_all([*theorem.all_premises, *theorem.requirements, negated(theorem.conclusion)])
    listing, count = LemmaListing([failure], []), len(theorem.all_premises)
    names = [x.name for x in theorem.variables]
    hypotheses = [f"h{k + 1}" for k in range(count + len(theorem.requirements))]
    script = f"intros Claim. destruct counterexample as ({' & '.join([*names, *hypotheses, 'Fails'])})."
    script += f"\n  exact (Fails (Claim {' '.join([*names, *hypotheses[:count]])}))."
    written = theorem.written(theorem.all_premises, theorem.conclusion)
    ending = [
        comment("The values of part 3 meet the premises, leave no term undefined, and break the conclusion.")
        + "\n"
        + theorem.existence("counterexample", example, failure, listing),
        f"Theorem claim : ~ {written}.\nProof.\n  {script}\nQed.",
    ]
    return _assembled(heading, theorem, example, listing, ending)


def file_for(
    claim: Statement | Unwritten, shown: Written, goals: Sequence[Goal], counterexample: Sequence[object] | None
) -> str:
    """The file for a claim that is proved, by the `goals` if it has a trail, or that fails at a counterexample."""
    reason = claim.reason if isinstance(claim, Unwritten) else claim.rounding
    if reason or isinstance(claim, Unwritten):
        raise ExportError(f"The claim has no exact statement for Coq to check: {reason}.")
    try:
        heading = shown.to_text().strip()
        if counterexample is None:
            return _file_for_proof(heading, claim, goals)
        return _file_for_refutation(heading, claim, counterexample)
    except RecursionError:
        raise ExportError("The proof is nested too deeply to be written for Coq.") from None
