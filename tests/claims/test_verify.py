import json
import re
from dataclasses import replace
from itertools import product

import pytest
import sympy as sp
from draws import ROOT

import exactpc as pc
from exactpc.claims import all_sizes, catalogue
from exactpc.manipulation import kernels
from exactpc.measures import stability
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
        return re.findall(r"^(?:#|Claim: |\|).*", page, re.MULTILINE)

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
