import json
import pickle
import re
from dataclasses import replace
from itertools import product

import pytest
import sympy as sp
from draws import ROOT

import exactpc as pc
from exactpc.manipulation import kernels
from exactpc.measures import stability
from exactpc.paper.claims import all_sizes, catalogue, induction, printed
from exactpc.tie_space import basis, permutation, space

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
    # Witnesses are left out: another version of z3 may find another.
    def verdicts(page):
        return re.findall(r"^(?:#|Claim |Note: |\|).*", page, re.MULTILINE)

    page = (ROOT / "docs" / "errata.md").read_text(encoding="utf-8")
    assert verdicts(page) == verdicts(pc.report(verification).to_markdown()), "run make docs"


@whole_run
def test_the_scale_witness_leaves_the_scale(verification):
    witness = verification.findings["scale-kept"].witness
    assert max(witness.to_sympy()) <= 1 < max(pc.equate(witness, 0, 1).to_sympy())


@pytest.mark.parametrize("n", [2, 3, 7])
def test_the_proof_for_all_n_describes_the_code(n):
    entries = [[(i - j) * (i * j + 1) ** 2 for j in range(n)] for i in range(n)]
    A, blocks = sp.Matrix(entries), all_sizes.Blocks.general(2)
    values = {all_sizes.n: n, blocks.sums[0, 1]: A[0, 1]} | {blocks.sums[k, 2]: sum(A[k, 2:]) for k in (0, 1)}
    for route in ("closed-form", "gram-schmidt"):
        change = pc.equate(pc.additive(A), 0, 1, route).to_sympy() - A
        assert all(
            change[i, j] == blocks.change(min(i, 2), min(j, 2)).subs(values) for i, j in product(range(n), repeat=2)
        )


def lopsided(weights, i, j):
    return [weights[j] if k == i else weight for k, weight in enumerate(weights)]


def overshooting(arithmetic, weights, p, greedy=kernels.greedy):
    path = greedy(arithmetic, weights, p)
    return replace(path, rivals=[*path.rivals] * 2, levels=[*path.levels] * 2)


@pytest.mark.parametrize(
    ("target", "name", "broken", "claims"),
    [
        (kernels, "equalised", lopsided, ["theorem-9", "inconsistency-kept"]),
        (kernels, "greedy", overshooting, ["greedy-steps", "example-greedy", "distance-grows", "arsi-falls"]),
        (kernels, "greedy", kernels.bubble, ["greedy-reverses"]),
        (kernels, "bubble", kernels.greedy, ["example-bubble", "bubble-order", "bubble-lbr-steps"]),
        (kernels, "optimal", lambda arithmetic, w, p, margin: kernels.greedy(arithmetic, w, p), ["minimal-change"]),
        (space, "named_basis", lambda n: list(basis.named_basis(n))[:-1], ["theorem-5"]),
        (permutation, "front_order", lambda n, i, j: [*range(1, n), 0], ["permutation-isometry"]),
        (stability, "gap_index", lambda arithmetic, gap, n, bound: gap * n / bound, ["rsi-range"]),
        (stability, "average_index", lambda arithmetic, w, bound: max(w) * 3 / bound, ["arsi-range"]),
    ],
)
def test_a_broken_kernel_changes_its_claims(monkeypatch, target, name, broken, claims):
    monkeypatch.setattr(target, name, broken)
    for claim in claims:
        assert pc.verify(claim).differences == (claim,)


def test_the_symbolic_proof_runs_the_kernel(monkeypatch):
    monkeypatch.setattr(kernels, "equalised", lopsided)
    assert not all(all_sizes.closed_form().values())


def test_the_exit_status_follows_the_documented_verdict(run, monkeypatch):
    (claim,) = json.loads(run("verify", "scale-kept", "--format", "json").stdout)["claims"]
    assert (claim["verdict"], claim["evidence"], claim["witness"]["kind"]) == ("false", "counterexample", "additive")
    monkeypatch.setitem(catalogue.CLAIMS, "scale-kept", catalogue.CLAIMS["scale-kept"]._replace(documented="holds"))
    assert "DIFFERS" in run("verify", "scale-kept", status=1).stdout
    assert "theorem-9" in run("verify", "theorem-8", status=2).stderr


FOR_ALL_N = """
theorem-5 permutation-isometry greedy-steps bubble-order rsi-range arsi-range arsi-falls distance-grows bubble-lbr-steps
"""


@whole_run
def test_no_row_stops_at_a_size(verification):
    assert all(verification.findings[name].evidence.endswith("proved for all n") for name in FOR_ALL_N.split())


@whole_run
def test_the_errata_open_with_the_summary_and_set_formulas(verification):
    report = pc.report(verification)
    markdown, latex, text = report.to_markdown(), report.to_latex(), report.to_text(width=400)
    assert re.findall(r"^### (.*)", markdown, re.MULTILINE)[:2] == ["Summary", "theorem-5"]
    assert "14 hold, 3 have a misprint" in text
    for page in (markdown, latex):
        assert all(formula in page for formula in (r"$(n^2 - n - 2)/2$", r"$i \le j$", "$a_{kl}$", r"$\{0\}$"))
        assert not re.search(
            r"[<>=^_]|\bn\b(?! \|)", re.sub(r"(?s)\\begin\{center.*?end\{center\}|\$\$?[^$]+\$\$?", "", page)
        )
    assert "$" not in text


@whole_run
def test_each_row_has_one_plain_sentence(verification):
    for finding in verification.findings.values():
        assert re.fullmatch(r"[A-Z](?:[^.$]|\.\d)+\.", finding.detail), finding.id
    assert pc.report(pickle.loads(pickle.dumps(verification))).to_markdown() == pc.report(verification).to_markdown()


def short_of_the_mean(weights, i, j):
    gap = (weights[j] - weights[i]) / 4
    return [weight + gap * ((k == i) - (k == j)) for k, weight in enumerate(weights)]


def past_the_mean(weights, i, j):
    gap = (weights[j] - weights[i]) * 2
    return [weight + gap * ((k == i) - (k == j)) for k, weight in enumerate(weights)]


def never_skipping(arithmetic, weights, p, candidates):
    levels = [weights[p]]
    for rival in candidates:
        levels.append((levels[-1] + weights[rival]) / 2)
    return kernels.Path(weights, p, list(candidates), levels[1:], arithmetic.zero, pooled=False)


def by_position(arithmetic, weights, p):
    return [k for k, weight in enumerate(weights) if weight > weights[p]]


def unbalanced(q, r, last, basis_matrix=basis.basis_matrix):
    return basis_matrix(q, r, last)[: 1 if r > 40 else 2]


def stuck_far_out(i, j, k, front_position=permutation.front_position):
    return k if k > 40 else front_position(i, j, k)


@pytest.mark.parametrize(
    ("target", "name", "broken", "claim", "check"),
    [
        (basis, "basis_matrix", unbalanced, "theorem-5", "each matrix is tied"),
        (permutation, "front_position", stuck_far_out, "permutation-isometry", "comes back"),
        (kernels, "equalised", short_of_the_mean, "greedy-steps", "leaves fewer ahead"),
        (kernels, "equate_in_turn", never_skipping, "greedy-steps", "each turn of the greedy kernel"),
        (kernels, "greedy_queue", by_position, "greedy-steps", "each turn of the greedy kernel"),
        (printed, "greedy_rival", lambda weights, p: (p + 1) % len(weights), "greedy-steps", "stops just when"),
        (printed, "bubble_rival", printed.greedy_rival, "bubble-order", "keeps a strict order"),
        (kernels, "bubble_queue", kernels.greedy_queue, "bubble-order", "each turn of the bubble kernel"),
        (printed, "bubble_rival", printed.greedy_rival, "bubble-lbr-steps", "one fewer ahead"),
        (stability, "gap_index", lambda a, gap, n, M: gap * max(n, 2 * n - 40) / (2 * M), "rsi-range", "over 2M"),
        (stability, "place_factor", lambda n, place: min(n, 40) - 1 - 2 * place, "arsi-range", "sum the gaps"),
        (kernels, "equalised", past_the_mean, "arsi-falls", "narrows the gaps"),
        (kernels, "equalised", short_of_the_mean, "distance-grows", "moves the weights away"),
    ],
)
def test_the_step_for_all_n_sees_a_broken_algorithm(monkeypatch, target, name, broken, claim, check):
    # No whole matrix is tried, and several of these faults show only beyond n = 40.
    monkeypatch.setattr(induction, "_SMALL_SIZES", ())
    monkeypatch.setattr(induction, "_large_matrices", list)
    monkeypatch.setattr(target, name, broken)
    finding = pc.verify(claim).findings[claim]
    assert finding.verdict == "undecided"
    assert check in finding.detail


def test_a_kernel_that_tires_is_not_the_loop(monkeypatch):
    def tiring(arithmetic, weights, p):
        return kernels.equate_in_turn(arithmetic, weights, p, kernels.greedy_queue(arithmetic, weights, p)[:12])

    monkeypatch.setattr(kernels, "greedy", tiring)
    assert "promote takes the steps of the greedy loop" in pc.verify("greedy-steps").findings["greedy-steps"].detail


def test_a_lemma_whose_hypotheses_cannot_be_met_proves_nothing():
    assert induction.for_all_reals(1, lambda _, x: x + 1 > x)
    assert not induction.for_all_reals(1, lambda _, x: True if x > x else None)
    assert not induction.for_all_reals(1, lambda _, x: x != 1000)
