import ast
import inspect
import json
import pickle
import re
import textwrap

import pytest
from draws import ROOT

import exactpc as pc
from exactpc.arithmetic.table import Table
from exactpc.manipulation import kernels
from exactpc.manipulation.working import Working
from exactpc.measures import stability
from exactpc.paper.claims import catalogue, evidence, printed, reference
from exactpc.paper.study import kernels as batch_kernels
from exactpc.paper.study import statistics
from exactpc.proving import perturbed
from exactpc.tie_space import basis, permutation

# One worker takes the tests that share the slow fixture.
whole_run = pytest.mark.xdist_group("verification")


@pytest.fixture(scope="module")
def verification():
    return pc.verify()


@whole_run
def test_every_verdict_is_as_documented(verification):
    assert verification.differences == ()
    corrected = {name for name, finding in verification.findings.items() if finding.verdict in ("misprint", "false")}
    assert corrected == {
        "permutation-formula",
        "bubble-pseudocode",
        "rsi-minimum",
        "scale-kept",
        "minimal-change",
        "bubble-lbr-steps",
    }


@whole_run
def test_the_errata_page_is_current(verification):
    page = (ROOT / "docs" / "explanation" / "errata.md").read_text(encoding="utf-8")
    assert page == pc.report(verification).to_markdown(), "run make docs"


@whole_run
def test_the_scale_witness_leaves_the_scale(verification):
    witness = verification.findings["scale-kept"].witness
    assert max(witness.to_sympy()) <= 1 < max(pc.equate(witness, 0, 1).to_sympy())


def test_the_exit_status_follows_the_documented_verdict(run, monkeypatch):
    (claim,) = json.loads(run("verify", "scale-kept", "--format", "json").stdout)["claims"]
    assert (claim["verdict"], claim["evidence"], claim["witness"]["kind"]) == ("false", "counterexample", "additive")
    monkeypatch.setitem(catalogue.CLAIMS, "scale-kept", catalogue.CLAIMS["scale-kept"]._replace(documented="holds"))
    assert "DIFFERS" in run("verify", "scale-kept", status=1).stdout
    assert "theorem-9" in run("verify", "theorem-8", status=2).stderr


FOR_ALL_N = """
theorem-5 permutation-isometry greedy-steps bubble-order rsi-range arsi-range arsi-falls distance-grows bubble-lbr-steps
theorem-9 inconsistency-kept
"""


@whole_run
def test_no_row_stops_at_a_size(verification):
    proved = [finding for finding in verification.findings.values() if finding.evidence.endswith("proved for all n")]
    assert {finding.id for finding in proved} == set(FOR_ALL_N.split())
    for finding in proved:
        assert re.search(rf"^Theorem {finding.theorems[0]} : forall (next )?n\b", verification.to_coq(), re.MULTILINE)
    assert "this run did not run Coq" in pc.report(verification).to_markdown()


@whole_run
def test_the_errata_open_with_the_summary_and_set_formulas(verification):
    report = pc.report(verification)
    markdown, latex, text = report.to_markdown(), report.to_latex(), report.to_text(width=400)
    assert re.findall(r"^### (.*)", markdown, re.MULTILINE)[:2] == ["Summary", "theorem-5"]
    assert "14 hold, 3 have a misprint" in text
    for page in (markdown, latex):
        assert all(formula in page for formula in (r"$(n^2 - n - 2)/2$", r"$i \le j$", "$a_{kl}$", r"$\{0\}$"))
        assert not re.search(
            r"[<>=^]|(?<!\\)_|\bn\b(?! \|)", re.sub(r"(?s)\\begin\{center.*?end\{center\}|\$\$?[^$]+\$\$?", "", page)
        )
    assert "$" not in text


@whole_run
def test_each_row_has_one_plain_sentence(verification):
    for finding in verification.findings.values():
        assert re.fullmatch(r"[A-Z](?:[^.$]|\.\d)+\.", finding.detail), finding.id
    assert pc.report(pickle.loads(pickle.dumps(verification))).to_markdown() == pc.report(verification).to_markdown()


def mutate(monkeypatch, function, old, new):
    """Replace a piece of the function's source, for everyone who has imported it."""
    source = textwrap.dedent(inspect.getsource(function))
    assert old in source, "the code has changed, so choose another mutant"
    mutant = {}
    source = re.sub(r"^@.*", "", source.replace(old, new), flags=re.MULTILINE)
    exec(f"from __future__ import annotations\n{source}", function.__globals__, mutant)
    monkeypatch.setattr(function, "__code__", mutant[function.__name__].__code__)


@pytest.mark.parametrize(
    ("function", "old", "new", "claim"),
    [
        (stability.rsi, "arithmetic.least(", "max(", "rsi-minimum"),
        (stability.gap_index, ", bound)", ", 2 * bound)", "rsi-range"),
        (stability.place_factor, "2 * place", "place", "arsi-range"),
        (Working.distance.fget, "self.table.arithmetic.root(", "(", "distance-grows"),
        (pc.frobenius_distance, "first.arithmetic.root(", "(", "minimal-change"),
        (
            Table.pairs_beyond,
            "self.arithmetic.exceeds(abs(self.entry(i, j)), bound)",
            "abs(self.entry(i, j)) >= bound",
            "scale-kept",
        ),
        (Table.pairs_beyond, "abs(self.entry(i, j))", "self.entry(i, j)", "scale-kept"),
        (kernels.equalised, "/ 2", "/ 3", "theorem-9"),
        (kernels.equate_in_turn, "if arithmetic.exceeds(weights[rival], level)", "if True", "greedy-steps"),
        (kernels.greedy_queue, "weights[p])", "weights[p])[:12]", "greedy-reverses"),
        (kernels.bubble_queue, "[::-1]", "", "bubble-order"),
        (kernels.optimal, "weights[p] - margin", "weights[p]", "minimal-change"),
        (basis.basis_matrix, "q >= 2", "q >= 3", "theorem-5"),
        (permutation.front_position, "i == 1", "i == 2", "permutation-isometry"),
        (batch_kernels.average_indices, "(n - 1) ** 2", "(n - 1) ** 3", "arsi-grows"),
        (perturbed.weights_and_noise, "8 * unit", "9 * unit", "steps-grow"),
        (statistics.correlation, "(xy - x * y)", "(x * y - xy)", "steps-ignore-ci"),
    ],
    ids=lambda value: getattr(value, "__name__", value),
)
def test_a_fault_in_the_package_leaves_its_claim_undecided(monkeypatch, function, old, new, claim):
    mutate(monkeypatch, function, old, new)
    finding = pc.verify(claim).findings[claim]
    assert finding.verdict == "undecided"
    assert "departs from" in finding.detail


def test_a_fault_sets_the_exit_status(run, monkeypatch):
    mutate(monkeypatch, stability.rsi, "arithmetic.least(", "max(")
    assert "RSI on this matrix" in run("verify", "rsi-minimum", status=1).stdout


def test_a_fault_that_no_sample_shows_is_found_by_the_solver(monkeypatch):
    mutate(monkeypatch, kernels.equalised, "/ 2", "/ (3 if weights[i] == 1000 else 2)")
    finding = pc.verify("bubble-pseudocode").findings["bubble-pseudocode"]
    assert finding.verdict == "undecided"
    assert 1000 in finding.witness.weights()


def test_a_false_claim_is_found_false(monkeypatch):
    assert evidence.for_all_sizes(lambda sample: sample.n < 30, "").witness == evidence.samples()[-1].rows
    assert evidence.for_all_sizes(lambda sample: sample.rows[0][1] != 1000, "").witness[0][1] == 1000
    monkeypatch.setitem(printed.SQUARED_NORMS, 4, 7)
    assert pc.verify("example-basis").findings["example-basis"].verdict == "false"


def test_the_papers_definitions_share_no_code_with_the_package():
    imports = [node for node in ast.walk(ast.parse(inspect.getsource(reference))) if "Import" in type(node).__name__]
    assert imports
    assert not any("exactpc" in ast.unparse(node) or getattr(node, "level", 0) for node in imports)
