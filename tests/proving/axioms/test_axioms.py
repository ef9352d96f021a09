"""With EXACTPC_AXIOMS=all, every cell of the manual's tables is derived. Otherwise a sample is."""

import json
import os
from fractions import Fraction

import numpy as np
import pytest
import sympy
from measure_oracles import ORACLES
from measure_tables import CATALOGUES, WORDS, cells_in_manual
from typesetting import compiled, needs_tex

import exactpc as pc
from exactpc.proving.axioms.domains import has_value

MANUAL = {(of, *cell): word for of in CATALOGUES for cell, word in cells_in_manual(of).items()}
SAMPLE = [
    ("index", "pelaez-lamata", "consistent"),
    ("index", "harmonic", "renumbering"),
    ("index", "relative-error", "one-judgment"),
    ("weighting", "geometric-mean", "powers"),
    ("weighting", "row-sums", "transposing"),
]
MARGIN = 1e-10
EVERYTHING = os.environ.get("EXACTPC_AXIOMS") == "all"
slow = pytest.mark.skipif(not EVERYTHING, reason="It takes seconds: set EXACTPC_AXIOMS=all")


def moved(m, x):
    m = m.copy()
    m[0, 1], m[1, 0] = m[0, 1] * x, m[1, 0] / x
    return m


def is_violated(of, f, axiom, m, *scalars):
    x, y = (*scalars, None, None)[:2]
    if axiom == "one-judgment":
        is_consistent = np.allclose(m @ m, len(m) * m)
        return is_consistent and (1 <= x <= y or 0 < y <= x <= 1) and f(moved(m, y)) < f(moved(m, x)) - MARGIN
    if of == "index":
        return abs(f(m.T) - f(m)) > MARGIN if axiom == "transposing" else x >= 1 and f(m**x) < f(m) - MARGIN
    u = f(m)
    if axiom == "monotone":
        return x >= 1 and (f(moved(m, x))[0] / f(moved(m, x)) < u[0] / u - MARGIN).any()
    if axiom == "row-dominance":
        return (m[0] >= m[1]).all() and u[0] < u[1] - MARGIN
    later = f(m.T) if axiom == "transposing" else -f(m**x)
    return u[0] > u[1] + MARGIN and later[0] > later[1] + MARGIN


@pytest.mark.parametrize("cell", MANUAL if EVERYTHING else SAMPLE, ids="-".join)
def test_a_cell_of_the_manual(cell):
    of, name, axiom = cell
    verdict = pc.axioms(CATALOGUES[of][name], only=axiom, timeout=5 if MANUAL[cell] == "open" else 120)[axiom]
    assert WORDS[verdict.status] == MANUAL[cell], "Run tests/measure_tables.py."
    if verdict.status == "refuted":
        M, *scalars = verdict.counterexample if verdict.scalars else [verdict.counterexample]
        assert M.n <= 5
        assert is_violated(of, ORACLES[of][name], axiom, M.to_numpy(), *map(float, scalars))
    elif verdict.status == "proved":
        assert (verdict.n, verdict.least_n) == ("all", 2)


@pytest.mark.parametrize(("of", "axioms"), [("index", 5), ("weighting", 6)])
def test_three_quarters_of_a_table_are_decided(of, axioms):
    words = list(cells_in_manual(of).values())
    assert len(words) == axioms * len(CATALOGUES[of])
    assert 4 * words.count("open") <= len(words)


def decided(f, axiom, **options):
    return pc.axioms(f, only=axiom, **options)[axiom]


def squares(M):
    A = M.to_additive()
    return pc.total(lambda i, j, k: (A[i, j] + A[j, k] - A[i, k]) ** 2, M.n, increasing=True)


@pytest.mark.parametrize(
    "index",
    [lambda M: 0 * M[0, 1], lambda M: -squares(M), lambda M: squares(M) + M[0, 1]],
    ids=["flat", "top", "varied"],
)
def test_each_part_of_consistent_can_fail(index):
    assert decided(index, "consistent").status == "refuted"


def test_renumbering_is_about_every_swap():
    assert decided(lambda M: M[0, 1] + M[1, 0], "renumbering").counterexample.n == 3


@slow
def test_the_first_pair_does_not_stand_for_all_without_renumbering():
    def third_is_upside_down(M, i):
        return M.weights()[i] ** (-1 if i == 2 else 1)

    assert decided(third_is_upside_down, "row-dominance", of="weighting").status == "refuted"


def test_an_axiom_is_about_the_matrices_on_which_the_index_has_a_value():
    def share(M):
        return squares(M) / pc.total(lambda i, j: M.to_additive()[i, j] ** 2, M.n)

    assert decided(share, "transposing").status == "proved"
    assert decided(lambda M: squares(M) / (M.n - 2), "transposing").least_n == 3


@pytest.mark.parametrize("axiom", ["consistent", "monotone"])
def test_a_weight_of_zero_is_a_value(axiom):
    def first_drops_out_if_it_wins(M, i):
        return 0 if i == 0 and M[0, 1] > 1 else M[i, 1]

    assert decided(first_drops_out_if_it_wins, axiom, of="weighting").status == "refuted"


def test_a_pair_that_leaves_the_domain_does_not_excuse_the_others():
    def one_sided(M):
        """Raising m01 is within the domain, and raising m02 is not. Raising m12 lowers the index."""
        A = M.to_additive()
        return 0 * sympy.sqrt(A[0, 1] + A[1, 2] - A[0, 2]) - A[1, 2]

    assert decided(one_sided, "one-judgment").status == "refuted"


def test_weights_need_not_sum_to_one():
    assert decided(lambda M, i: M.weights()[i] / M.weights()[0], "renumbering", of="weighting").status == "proved"


@slow
def test_a_python_loop_is_proved_size_by_size(monkeypatch):
    monkeypatch.setattr("exactpc.limits.MAX_AXIOM_SIZE", 3)
    found = pc.axioms(lambda M: sum(M[i, j] for i in range(M.n) for j in range(M.n)), only="transposing", timeout=4)
    assert found.proved_sizes == {"transposing": (2, 3)}
    assert found["transposing"].reason.startswith("proved for n = 2, 3; no counterexample in ")
    assert "open (2, 3)" in repr(found)


@slow
def test_rounding_decides_nothing():
    def rounded(M):
        return sum(float(M[i, j]) / 3 for i in range(M.n) for j in range(M.n))

    assert decided(rounded, "transposing", timeout=1).status == "undecided"


@pytest.mark.parametrize(
    ("f", "options", "said"),
    [
        (lambda M: M.priorities(), {}, 'give of="weighting"'),
        (lambda M: Fraction(1), {"of": "weighting"}, "a weight for each"),
        (pc.indices["saaty"], {"of": "weighting"}, "no weighting"),
        ("saaty", {"only": "powers"}, "one-judgment"),
        ("sati", {}, "saaty"),
        (3, {}, "a function of a matrix"),
    ],
)
def test_bad_arguments(f, options, said):
    with pytest.raises(pc.ArgumentError, match=said):
        pc.axioms(f, **options)


def test_the_command_in_json(run):
    data = json.loads(run("axioms", "cosine", "--axiom", "transposing", "--format", "json").stdout)
    cells = {found["of"]: found["axioms"]["transposing"] for found in data["measures"]}
    assert list(cells) == ["index", "weighting"]
    for of, cell in cells.items():
        rows = cell["counterexample"]["matrices"][0]["entries"]
        m = np.array([[entry["value"] for entry in row] for row in rows])
        assert is_violated(of, ORACLES[of]["cosine"], "transposing", m)


@needs_tex
def test_the_command_in_latex(run, tmp_path):
    source = run("axioms", "harmonic", "--axiom", "intensifying", "--format", "latex", "--standalone").stdout
    assert "no (3)" in compiled(source, tmp_path)


def test_a_matrix_without_a_position_that_the_index_reads_is_outside_its_domain():
    assert not has_value(lambda M: M[1, 2], pc.from_upper([2]))
    assert has_value(lambda M: M[1, 2], pc.from_upper([2, 3, 4]))
