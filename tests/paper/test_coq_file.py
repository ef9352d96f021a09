import re
from fractions import Fraction
from itertools import combinations

import coq
import pytest

import exactpc as pc
from exactpc.paper.claims.catalogue import CLAIMS
from exactpc.paper.coq_file import coq_file, theorems_of

SIMULATED = ["steps-grow", "steps-ignore-ci", "arsi-grows"]
IN_COQ = [claim for claim in CLAIMS if claim not in SIMULATED]


def statements(text):
    found = re.findall(r"^(?:Theorem|Example) (\w+) :(.*?)\.\nProof\.", text, re.MULTILINE | re.DOTALL)
    return {name: " ".join(statement.split()) for name, statement in found}


def premises(statement):
    """What stands before the arrows that lie in no bracket and under no later quantifier."""
    found, depth, start = [], 0, statement.index(",") + 1
    for token in re.compile(r"[()]|->|forall").finditer(statement, start):
        depth += (token[0] == "(") - (token[0] == ")")
        if depth == 0 and token[0] == "forall":
            break
        if depth == 0 and token[0] == "->":
            found.append(statement[start : token.start()].strip())
            start = token.end()
    return found


def test_every_claim_but_the_simulations_has_a_theorem():
    whole = coq_file()
    for claim in IN_COQ:
        ending = {"holds": "", "false": "_refuted", "misprint": "_misprinted"}[CLAIMS[claim].documented]
        theorem = f"\nTheorem {claim.replace('-', '_')}{ending} :"
        assert theorem in whole
        assert theorem in coq_file(claim)
    assert {"nearest_tie", "nearest_promotion"} <= set(statements(whole))
    assert whole.isascii()
    assert not coq.ASSUMING.search(whole)


def test_the_premises_that_are_shown_to_be_met_are_the_theorems_own():
    stated = statements(coq_file())
    general = [name for name, statement in stated.items() if statement.startswith("forall")]
    assert len(general) >= 15
    for name in general:
        assert stated[f"{name}_premises"].partition(", ")[2] == " /\\ ".join(premises(stated[name])), name


def test_the_command_writes_the_same_file(run):
    assert run("verify", "--format", "coq").stdout == coq_file()
    written = run("verify", "example-bubble", "--format", "coq").stdout
    assert written == pc.verify("example-bubble").to_coq()
    assert list(statements(written)) == ["example_bubble"]
    assert "simulation" in run("verify", "steps-grow", "--format", "coq", status=2).stderr
    assert "theorem-9" in run("verify", "theorem", "--format", "coq", status=2).stderr


def test_the_command_saves_it_under_a_name_that_coq_takes(run, tmp_path):
    assert not run("verify", "theorem-5", "--format", "coq", "--output", "theorem_5.v").stdout
    for name in ("theorem-5.v", "5.v", "paper.txt", "-"):
        assert "theorem_5.v" in run("verify", "--format", "coq", "--output", name, status=2).stderr
    assert "no folder" in run("verify", "--format", "coq", "--output", "absent/paper.v", status=2).stderr
    assert "--format coq" in run("verify", "--output", "paper.v", status=2).stderr
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"theorem_5.v": coq_file("theorem-5")}


@coq.needs_coq
def test_coq_checks_one_claim_and_refuses_it_when_it_is_altered():
    text = coq_file("permutation-isometry")
    assert "sig_forall_dec" in coq.output(text)
    assert coq.run(text.replace("if (i =? 1)%nat then swap 0 j k else ", "")).returncode


def rows(A):
    return "(of_rows [" + "; ".join(reals(row) for row in A.to_list()) + "])"


def reals(values):
    return "[" + "; ".join(map(str, values)) + "]"


def positions(values):
    return f"{reals(values)}%nat"


def computed_by_python(A, bound):
    """Statements for Coq to prove from its definitions, with the values that the package gives."""
    n, given, p = A.n, rows(A), A.labels.index(A.ranking()[-1][-1])
    yield f"weights {n} {given} = {reals(A.weights())}", "calculate"
    yield f"RSI {n} {bound} {given} 0 {n - 1} = {pc.rsi(A, 0, n - 1, bound)}", "calculate"
    yield f"least_RSI {n} {bound} {given} = {pc.rsi(A, bound=bound)}", "calculate"
    yield f"ARSI {n} {bound} {given} = {pc.arsi(A, bound)}", "calculate"
    tied = pc.equate(A, n - 1, 1, "gram-schmidt")
    yield f"same {n} (EQ {n} {given} {n - 1} 1) {rows(tied)}", "calculate"
    yield f"distance {n} {given} {rows(tied)} = sqrt ({pc.frobenius_distance(A, tied) ** 2})", "calculate"
    for method, margin in [("greedy", None), ("bubble", None), ("optimal", 0), ("optimal", Fraction(1, 2))]:
        result = pc.promote(A, p, method, margin)
        rivals = [A.labels.index(step.rival) for step in result.steps]
        if method == "optimal":
            claim = f"optimal {n} {given} {p} ({margin}) {rows(result.matrix)}"
            yield claim, f"exists {positions(rivals[::-1])}; calculate"
        else:
            claim = f"promotes {method} {n} {p} {given} {positions(rivals)} {rows(result.matrix)}"
            yield claim, f"split; [through {reals(rows(step.matrix) for step in result.steps)} | calculate]"


def bases_by_python():
    for n in (2, 3, 4, 5):
        yield f"dimension {n} = {pc.TieSpace(n).dimension}%nat", "reflexivity"
    for p, B in enumerate(pc.tie_basis(5)):
        yield f"same 5 (basis_B 5 {p}) {rows(pc.additive(B))}", "calculate"
    for i, j in combinations(range(4), 2):
        P = reals(map(reals, pc.permutation_matrix(4, i, j).tolist()))
        yield f"same 4 (permutation {i} {j}) (of_rows {P})", "calculate"
    # example_basis proves that these are the matrices H of Coq's Gram-Schmidt.
    for p, H in enumerate(pc.orthogonal_basis(4)):
        yield f"same 4 (printed_H {p}) {rows(pc.additive(H))}", "calculate"


@coq.needs_coq
@coq.every_file
def test_coq_checks_the_paper_and_computes_what_python_does():
    with_ties = pc.additive(
        [[0, 1, -2, 3, 0], [-1, 0, 2, 0, 1], [2, -2, 0, 1, -2], [-3, 0, -1, 0, 1], [0, -1, 2, -1, 0]]
    )
    examples = [*bases_by_python(), *computed_by_python(pc.sample("paper"), 9), *computed_by_python(with_ties, 4)]
    proofs = [f"Example python_{k} : {claim}.\nProof. {proof}. Qed.\n" for k, (claim, proof) in enumerate(examples)]
    wrong = f"Goal True. Fail assert (ARSI 4 9 example = {pc.arsi(pc.sample('paper'), 8)}) by calculate. exact I. Qed."
    assert coq.check("\n".join([coq_file(), *proofs, wrong])) <= coq.AXIOMS


@coq.needs_coq
@coq.every_file
@pytest.mark.parametrize("claim", IN_COQ)
def test_coq_checks_the_file_of_each_claim(claim):
    assert coq.check(coq_file(claim), [theorem.name for theorem in theorems_of(claim)]) <= coq.AXIOMS
