"""Measures that are written once with operators, against NumPy, and the exact value against mpmath."""

import pickle
import random
from fractions import Fraction
from itertools import combinations

import mpmath
import numpy as np
import pytest
import sympy as sp
from click.testing import CliRunner

import exactpc as pc
from exactpc.arithmetic import forms
from exactpc.arithmetic.functions import exp, largest, least, log, power, product, sign, simplest, sqrt, total
from exactpc.cli import main
from exactpc.matrix.entries import export, shown_rows, table_of

x = sp.Symbol("x", positive=True)
TWO = Fraction(2)


def pelaez_lamata(m, a, p):
    triads = [m[i][j] * m[j][k] / m[i][k] for i, j, k in combinations(range(len(m)), 3)]
    return sum(t + 1 / t - 2 for t in triads) / len(triads)


def golden_wang(m, a, p):
    sums = [sum(column) for column in zip(*m, strict=True)]
    return sum(abs(value / whole - p[i]) for i, row in enumerate(m) for value, whole in zip(row, sums, strict=True))


def cosine(m, a, p):
    lengths = [sqrt(total(value**2 for value in column)) for column in zip(*m, strict=True)]
    return sqrt(total(total(v / length for v, length in zip(row, lengths, strict=True)) ** 2 for row in m))


def spread(m, a, p):
    return log(largest(p) / least(p)) + a[0][1] * a[0][2] / (1 + a[1][2] ** 2) + exp(p[0]) * product(m[1])


def measured(measure, M):
    values = shown_rows(M.to_multiplicative()), shown_rows(M.to_additive()), table_of(M).priorities()
    return export(M, measure(*values))


def in_numpy(measure, M):
    m = M.to_multiplicative().to_numpy()
    means = np.exp(np.log(m).mean(axis=1))
    return measure(m.tolist(), np.log(m).tolist(), (means / means.sum()).tolist())


MEASURES = [pelaez_lamata, golden_wang, cosine, spread]
SAATY = pc.from_upper([2, "1/3", 5, 7, "1/2", 4])
MATRICES = {
    "exact": SAATY,
    "additive": pc.from_upper([1, "-1/2", 2, "log(3)", 0, 1], kind="additive"),
    "group": pc.Group([SAATY, pc.from_upper([3, 1, 2, 5, 1, 9])]).matrix,
    "float": pc.multiplicative(SAATY, arithmetic="float"),
    "constants": pc.from_upper([sp.pi, 2, 3], arithmetic="symbolic"),
}


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("name", MATRICES)
def test_one_measure_serves_every_arithmetic(measure, name):
    value = measured(measure, MATRICES[name])
    assert type(value) is float if name == "float" else not value.has(sp.Float)
    assert float(value) == pytest.approx(in_numpy(measure, MATRICES[name]), rel=1e-12)


@pytest.mark.parametrize("measure", MEASURES)
def test_a_measure_in_symbols_is_right_on_both_sides_of_each_tie(measure):
    M = pc.from_upper([x, 4, 2])
    formula = measured(measure, M)
    for value in (sp.Rational(1, 5), 2, 7):
        assert float(formula.subs(x, value)) == pytest.approx(in_numpy(measure, M.subs(x, value)), abs=1e-12)


def test_a_formula_asks_what_its_symbols_leave_open():
    def is_small(M):
        m = shown_rows(M)
        return abs(m[0][1] - 2) * m[1][2] < 1

    M = pc.from_upper([x, 4, 2])
    with pytest.raises(pc.UndecidedError):
        is_small(M)
    assert pc.where(is_small, M).as_set() == sp.Interval.open(sp.Rational(3, 2), sp.Rational(5, 2))
    m = shown_rows(M)
    assert m[0][1] + m[1][0] >= 2
    assert (m[0][1] + 1) ** 2 == m[0][1] ** 2 + 2 * m[0][1] + 1


def test_a_root_of_a_formula_may_be_zero():
    def is_off(M):
        return sqrt((shown_rows(M)[0][1] - 2) ** 2) > 0

    assert pc.where(lambda M: not is_off(M), pc.from_upper([x, 4, 2])).as_set() == sp.FiniteSet(2)


def test_a_consistent_matrix_has_indices_of_exactly_zero():
    M = pc.from_weights(["2^(1/2)", "3^(1/3)", 5, "exp(1)"])
    assert [measured(measure, M) for measure in (pelaez_lamata, golden_wang)] == [0, 0]


def test_random_values_against_mpmath():
    generator, context = random.Random(0), mpmath.MPContext()
    context.dps = 120

    def pair(depth):
        if not depth:
            top, bottom = generator.randint(1, 9), generator.randint(1, 9)
            return Fraction(top, bottom), context.mpf(top) / bottom
        (a, near_a), (b, near_b), k = pair(depth - 1), pair(depth - 1), generator.randint(2, 5)
        return generator.choice(
            [
                (a + b, near_a + near_b),
                (a * b, near_a * near_b),
                (a / b, near_a / near_b),
                (power(a, Fraction(1, k)), context.root(near_a, k)),
                (log(1 + a), context.log(1 + near_a)),
                (exp(-a / (1 + a)), context.exp(-near_a / (1 + near_a))),
            ]
        )

    for _ in range(60):
        value, near = pair(3)
        value = pickle.loads(pickle.dumps(value))
        gap = value - Fraction(context.nstr(near, 110))
        assert [sign(gap + Fraction(k, 10**90)) for k in (-1, 1)] == [-1, 1]
        assert (value + 1) * (value - 1) == value**2 - 1
        assert float(forms.to_sympy(value)) == pytest.approx(float(near), rel=1e-12)


@pytest.mark.parametrize(
    "rational", [Fraction(0), Fraction(8, 5), Fraction(-(10**40) - 1, 3**70), Fraction(7 * 10**30)]
)
def test_a_rational_is_found_however_it_is_hidden(rational):
    zeros = [
        sqrt(3 + 2 * sqrt(TWO)) - sqrt(TWO) - 1,
        power(sqrt(Fraction(5)) + 2, Fraction(1, 3)) - power(sqrt(Fraction(5)) - 2, Fraction(1, 3)) - 1,
        log(Fraction(4)) ** 2 / log(TWO) ** 2 - 4,
    ]
    for zero in zeros:
        found = simplest(zero + rational)
        assert (type(found), found) == (Fraction, rational)
        assert not isinstance(simplest(zero + rational + sqrt(TWO) / 10**300), Fraction)


def test_a_rational_result_is_written_as_one():
    # All entries are multiples of log 2, which cancels: the squares sum to 1/3 of it in the residuals, and to 3 in all.
    assert "1/9" in pc.report(pc.audit(pc.from_upper([2, 2, 2]))).to_text().partition("relative error")[2][:30]


def test_errors_of_the_domain_are_raised_for_hidden_zeros():
    zero = sqrt(TWO) * sqrt(TWO) - 2
    with pytest.raises(ZeroDivisionError):
        1 / zero
    with pytest.raises(pc.ArgumentError, match="not positive"):
        log(zero)
    with pytest.raises(TypeError):
        sqrt(TWO) + 0.5


@pytest.mark.parametrize("command", ["audit", "repair"])
def test_a_ratio_of_exactly_zero_is_not_marked_as_rounded(command, tmp_path):
    (path := tmp_path / "m.csv").write_text("1,2,4\n1/2,1,2\n1/4,1/2,1\n")
    text, data = (CliRunner().invoke(main, [command, str(path), "--format", form]).output for form in ("text", "json"))
    assert " 0 " in next(line for line in text.splitlines() if "CR" in line)
    assert '{"exact": null, "value": 0.0}' not in data


def test_a_decision_marks_only_rounded_ratios():
    consistent, rough = pc.from_upper([2, 6, 3]), pc.from_upper([2, 5, 3])
    lines = pc.report(pc.Group({"Ann": consistent, "Bob": rough})).to_text().partition("Consistency")[2].splitlines()
    rows = {line.split()[0]: line.split()[2] for line in lines if line.startswith(("Ann", "Bob"))}
    assert (rows["Ann"], rows["Bob"][0]) == ("0", "≈")


@pytest.mark.parametrize("synthesis", ["distributive", "ideal"])
def test_no_tipping_point_hides_a_rational(synthesis):
    leaves = {"X": pc.from_upper([3, 2, "1/2"]), "Y": pc.from_upper([3, 1, 8])}
    small = {"X": pc.from_upper(["1/2"]), "Y": pc.from_upper([1])}
    found = []
    for top, below in ((1, leaves), (2, small)):
        H = pc.Hierarchy(pc.from_upper([top], labels=["X", "Y"]), below, synthesis=synthesis)
        found += [point.new for point in H.tipping_points()]
    for value in found:
        near = Fraction(str(value.evalf(60)))
        assert value.is_Rational == (abs(near - near.limit_denominator(10**15)) < 1e-50)
    # By hand for the small tree: 2/3 * 1/3 + 1/3 * t/(1 + t) = 1/2 at t = 5.
    assert 5 in found or synthesis == "ideal"


def test_constants_of_a_symbolic_matrix_are_numbers_too():
    entry = shown_rows(pc.from_upper([sp.sqrt(3 + 2 * sp.sqrt(2)), sp.pi, 2], arithmetic="symbolic"))[0]
    assert type(simplest(entry[1] - sqrt(TWO))) is Fraction
    assert forms.rough_float(entry[2] * entry[2]) == pytest.approx(np.pi**2)
