"""Formulas as text that the parser reads back, as LaTeX that can break across lines, and as SymPy expressions."""

import math
import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from functools import cmp_to_key, lru_cache

import sympy
from sympy import Expr
from sympy.printing.latex import greek_letters_set

from exactpc.arithmetic.logarithms import Power
from exactpc.arithmetic.real import notation
from exactpc.arithmetic.symbolic import factoring
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Constant, Exp, Exponent, Log, Monomial, Terms, Variable
from exactpc.errors import printable

# A fraction bar, a root sign and an exponent cannot break across lines, so they hold no more source than this.
_UNBROKEN = 70
_UNBROKEN_DIGITS = 30
_LONGEST_SIDE = 300
_GREEK = (set(greek_letters_set) - {"omicron", "lamda"}) | {"lambda", "varepsilon", "varphi", "vartheta"}
_GREEK |= {"Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"}
_INDEXED = re.compile(r"\\?([^\W\d_]+)(?:_?([0-9]+(?:_[0-9]+)*)|_([A-Za-z0-9]+)|_\{([A-Za-z0-9,]+)\})?('*)")
_HALF = Fraction(1, 2)


def _written_order(terms: Terms) -> list[tuple[Monomial, Fraction]]:
    items = sums.in_order(terms)
    return items[::-1] if len(items) == 2 and items[0][1] < 0 < items[1][1] else items


def _exponentials(key: Monomial) -> tuple[Terms, list[tuple[Base, Terms]]]:
    """The exponent of e, and those of other bases: exp(x log 2) is written 2^x."""
    of_e: Terms = {}
    others: dict[Base, Terms] = {}
    for base, e in key:
        if isinstance(base, Exp):
            logs = [(factor, k) for factor, k in base.exponent if isinstance(factor, Log)]
            if len(logs) == 1 and logs[0][1] == 1:
                others.setdefault(logs[0][0].base, {})[base.exponent.difference(logs)] = Fraction(e)
            else:
                of_e[base.exponent] = Fraction(e)
    return of_e, sorted(others.items(), key=lambda power: sums.base_order(power[0]))


def _factors(key: Monomial, spell: Callable[[Base, Exponent], str]) -> tuple[list[str], list[str]]:
    """The factors above and below the bar, apart from exponentials."""
    radicands = {e: math.prod(b for b, k in key if isinstance(b, int) and k == e) for b, e in key if isinstance(b, int)}
    others = [(base, e) for base, e in key if not isinstance(base, int | Exp)]
    powers = sorted([*((b, e) for e, b in radicands.items()), *others], key=lambda power: sums.base_order(power[0]))
    return [spell(base, e) for base, e in powers if e > 0], [spell(base, -e) for base, e in powers if e < 0]


def text(terms: Terms) -> str:
    return notation.joined((" - " if c < 0 else " + ") + _term_text(key, abs(c)) for key, c in _written_order(terms))


def condition(gap: Terms, relation: str) -> str:
    """That the gap is ">" or "=" zero, as a message says it."""
    left, right = map(sums.bare, factoring.sides(gap))
    if sums.symbols_of(right) and not sums.symbols_of(left):
        left, right, relation = right, left, relation.replace(">", "<")
    texts = text(left), text(right)
    return f" {relation} ".join(t if len(t) <= _LONGEST_SIDE else t[:_LONGEST_SIDE] + "..." for t in texts)


def _term_text(key: Monomial, size: Fraction) -> str:
    top, bottom = _factors(key, _power_text)
    of_e, others = _exponentials(key)
    top += [f"{_power_text(base, 1)}^{_exponent_text(exponent)}" for base, exponent in others]
    if of_e:
        top.append(f"exp({text(of_e)})")
    if size.numerator != 1 or not top:
        top.insert(0, notation.rational_text(size.numerator))
    if size.denominator != 1:
        bottom.insert(0, notation.rational_text(size.denominator))
    divisor = "" if not bottom else f"/{bottom[0]}" if len(bottom) == 1 else f"/({'*'.join(bottom)})"
    return "*".join(top) + divisor


def _exponent_text(exponent: Terms) -> str:
    spelt = text(exponent)
    return spelt if spelt.isidentifier() else f"({spelt})"


def _power_text(base: Base, exponent: Exponent) -> str:
    inner = _base_text(base)
    if exponent == _HALF:
        return f"sqrt({inner})"
    if isinstance(base, Bracket):
        inner = f"({inner})"
    power = notation.rational_text(exponent)
    return inner if exponent == 1 else f"{inner}^{power}" if exponent.denominator == 1 else f"{inner}^({power})"


def _base_text(base: Base) -> str:
    if isinstance(base, Variable):
        return printable(base.symbol.name)
    if isinstance(base, Constant):
        return str(base.value)
    return f"log({_base_text(base.base)})" if isinstance(base, Log) else text(sums.opened(base))


def latex(terms: Terms) -> str:
    pieces = [("-" if c < 0 else "+") + _term_latex(key, abs(c)) for key, c in _written_order(terms)]
    return "".join(pieces).removeprefix("+") or "0"


def _term_latex(key: Monomial, size: Fraction) -> str:
    top, bottom = _factors(key, _power_latex)
    of_e, others = _exponentials(key)
    top += [_exponential_latex(base, exponent) for base, exponent in others]
    if of_e:
        top.append(_exponential_latex(None, of_e))
    if not bottom and max(size.as_integer_ratio()) < 10**_UNBROKEN_DIGITS:
        return _product_latex([notation.rational_latex(size)] * (size != 1 or not top) + top)
    above = _product_latex([_digits_latex(size.numerator)] * (size.numerator != 1 or not top) + top)
    below = [_digits_latex(size.denominator)] * (size.denominator != 1) + bottom
    if not below:
        return above
    if max(len(above), len(_product_latex(below))) < _UNBROKEN:
        return rf"\frac{{{_bare(above)}}}{{{_bare(_product_latex(below))}}}"
    return rf"{above}/\allowbreak " + (below[0] if len(below) == 1 else f"({_product_latex(below)})")


def _exponential_latex(base: Base | None, exponent: Terms) -> str:
    """No base stands for e."""
    power = latex(exponent)
    if len(power) >= _UNBROKEN:
        return rf"\exp({power})" if base is None else rf"\exp(({power}) \ln({_base_latex(base)}))"
    inner = r"\mathrm{e}" if base is None else _base_latex(base) if isinstance(base, int) else f"({_base_latex(base)})"
    return inner if power == "1" else f"{inner}^{{{power}}}"


def _digits_latex(number: int) -> str:
    return r"\allowbreak ".join(re.findall(f".{{1,{_UNBROKEN_DIGITS}}}", notation.rational_text(number)))


def _bare(product: str) -> str:
    """Without its brackets, if it is one bracket."""
    return product[1:-1] if re.fullmatch(r"\([^()]*\)", product) else product


def _product_latex(factors: list[str]) -> str:
    gap = r"\,\allowbreak " if sum(map(len, factors)) > _UNBROKEN else " "
    return factors[0] + "".join((r"\cdot " if factor[0].isdigit() else gap) + factor for factor in factors[1:])


def _power_latex(base: Base, exponent: Exponent) -> str:
    inner = _base_latex(base)
    if exponent == _HALF and len(inner) < _UNBROKEN:
        return rf"\sqrt{{{inner}}}"
    if isinstance(base, Bracket) or (exponent != 1 and (isinstance(base, Log | Constant) or "'" in inner)):
        inner = inner if inner == r"\pi" else f"({inner})"
    return inner if exponent == 1 else f"{inner}^{{{notation.rational_text(exponent)}}}"


def _base_latex(base: Base) -> str:
    if isinstance(base, Variable):
        return name_latex(base.symbol.name)
    if isinstance(base, Constant):
        return str(sympy.latex(base.value))
    return rf"\ln({_base_latex(base.base)})" if isinstance(base, Log) else latex(sums.opened(base))


@lru_cache(maxsize=2**10)
def name_latex(name: str) -> str:
    r"""A symbol's name, which is a user's text and never acts as LaTeX.

    >>> print(*map(name_latex, ["a12", "a1_10", "alpha", "cost", "a%"]))
    a_{12} a_{1,10} \alpha \mathit{cost} \mathit{a[U{+}0025]}
    """
    match = _INDEXED.fullmatch(name)
    stem, index, primes = (match[1], match[2] or match[3] or match[4], match[5]) if match else (name, None, "")
    if len(stem) == 1 and (greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(stem, ""))):
        word = greek[2].lower().replace("lamda", "lambda")
        word = word if greek[1] == "SMALL" else word.title()
        stem = word if word in _GREEK else stem
    if stem in _GREEK:
        stem = "\\" + stem
    elif not re.fullmatch("[A-Za-z]", stem):
        safe = re.sub("[^A-Za-z0-9]", lambda m: r"\_" if m[0] == "_" else f"[U{{+}}{ord(m[0]):04X}]", stem)
        stem = rf"\mathit{{{safe}}}"
    return stem + primes + (f"_{{{index.replace('_', ',')}}}" if index else "")


def _lone_symbol(key: Monomial) -> sympy.Symbol:
    base, exponent = next(iter(key)) if len(key) == 1 else (None, 0)
    return base.symbol if isinstance(base, Variable) and exponent == 1 else None


def _linear_to_sympy(terms: Terms) -> Expr:
    """A linear form has nothing to collect, so it needs only SymPy's order, on which == depends."""
    # Nearly that order already, which spares most of SymPy's slow comparisons.
    items = sorted(terms.items(), key=lambda item: (item[1].as_integer_ratio(), _lone_symbol(item[0]).name))
    parts = sorted((term_to_sympy(key, c) for key, c in items), key=cmp_to_key(sympy.Basic.compare))
    return sympy.Add(*parts, evaluate=False)


def to_sympy(terms: Terms) -> Expr:
    if all(_lone_symbol(key) is not None for key in terms):
        return _linear_to_sympy(terms)
    return sympy.Add(*(term_to_sympy(key, c) for key, c in terms.items()))


@lru_cache(maxsize=2**14)
def term_to_sympy(key: Monomial, coefficient: Fraction) -> Expr:
    factors = [notation.rational_to_sympy(coefficient)] * (coefficient != 1)
    if (symbol := _lone_symbol(key)) is not None:
        return sympy.Mul(*factors, symbol, evaluate=False)
    powers: list[tuple[Base, Expr]]
    powers = [(base, notation.rational_to_sympy(e)) for base, e in key if not isinstance(base, int | Exp)]
    of_e, others = _exponentials(key)
    powers += [(base, to_sympy(exponent)) for base, exponent in others]
    factors += [sympy.Pow(_base_to_sympy(base), exponent) for base, exponent in powers]
    if of_e:
        factors.append(sympy.exp(to_sympy(of_e)))
    roots = sums.to_exact({sums.monomial({Log(b): 1}): Fraction(e) for b, e in key if isinstance(b, int)})
    if not roots:
        return sympy.Mul(*factors)
    return sympy.Mul(Power(roots).to_sympy(), *factors, evaluate=Power(roots).is_safe_for_sympy())


def _base_to_sympy(base: Base) -> Expr:
    if isinstance(base, Variable):
        return base.symbol
    if isinstance(base, Constant):
        return base.value
    if isinstance(base, Log):
        return sympy.log(_base_to_sympy(base.base), evaluate=False)
    return to_sympy(sums.opened(base))
