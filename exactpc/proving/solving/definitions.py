"""What each derived unknown means, as far as polynomials can say it."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from exactpc.arithmetic import forms, logarithms
from exactpc.arithmetic.logarithms import Exact
from exactpc.proving.algebra import exponentials
from exactpc.proving.algebra.derived import Applied, Choice, Maximum, Unknowns
from exactpc.proving.algebra.facts import Lemma, each, negated, nonnegative, positive, same_sign, zero
from exactpc.proving.algebra.polynomials import ONE, Polynomial

_DIGITS = 40
_FLOAT_ERROR = Fraction(1, 10**15)
_LARGEST_EXPONENT = 1000


def definitions(unknowns: Unknowns, polynomials: Iterable[Polynomial]) -> list[Lemma]:
    """The definitions of all the unknowns behind the polynomials."""
    return [lemma for number in unknowns.behind(polynomials) for lemma in definition(unknowns, number)]


def definition(unknowns: Unknowns, number: int) -> Iterator[Lemma]:
    own, meaning = Polynomial.unknown(number), unknowns.meanings[number]
    if isinstance(meaning, Maximum):
        gaps = [own - part for part in meaning.parts]
        yield Lemma("the definition of a maximum", (*each(map(nonnegative, gaps)), tuple(map(zero, gaps))))
    if isinstance(meaning, Choice):
        # Equations are written as pairs of bounds, which spares the solver a search through their negations.
        then, otherwise = ((nonnegative(own - x), nonnegative(x - own)) for x in (meaning.then, meaning.otherwise))
        taken = [(negated(fact), bound) for fact in meaning.facts for bound in then]
        between = [(then[0], otherwise[0]), (then[1], otherwise[1])]
        yield Lemma("the definition of a choice", (*taken, *((*meaning.facts, bound) for bound in otherwise), *between))
    if not isinstance(meaning, Applied):
        return
    x = meaning.argument
    if meaning.function == "sqrt":
        clauses = (nonnegative(own),), (positive(-x), zero(own * own - x)), (positive(x), zero(own))
        yield Lemma("the definition of a square root", clauses)
    elif meaning.function == "1/":
        yield Lemma("the definition of a reciprocal", ((zero(x), zero(own * x - ONE)), *same_sign(own, x)))
    elif meaning.function == "near":
        slack = Polynomial.constant(abs(x.at({})) * _FLOAT_ERROR)
        yield Lemma("the range of a rounded float", each([nonnegative(own - x + slack), nonnegative(x + slack - own)]))
    elif unknowns.is_constant(number):
        yield _enclosure("bounds on a logarithm", own, logarithms.log(x.at({})))
    elif meaning.function != "exp":
        power = unknowns.named(Applied("exp", own))
        yield Lemma("exp(log x) = x, for x > 0", ((negated(positive(x)), zero(power - x)),))
    elif (exponent := exponentials.as_exact(unknowns, x)) is not None and abs(
        forms.to_float(exponent)
    ) < _LARGEST_EXPONENT:
        yield _enclosure("bounds on an exponential", own, forms.Power(exponent))


def _enclosure(reason: str, own: Polynomial, value: Exact | forms.Power) -> Lemma:
    """Of a positive constant, from twice as many digits as the bounds have."""
    context = forms.context_for(2 * _DIGITS)
    near = forms.evaluate(value, context)
    unit = Fraction(10) ** (int(context.log10(near)) - _DIGITS)
    whole = int(near * unit.denominator / unit.numerator)
    low, high = (Polynomial.constant(bound * unit) for bound in (whole - 1, whole + 2))
    return Lemma(reason, each([positive(own - low), positive(high - own)]))
