"""The terms of a statement, spelt as text or as LaTeX. Alternatives are numbered from 1."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from exactpc.arithmetic.base import Kind
from exactpc.proving.statements import building
from exactpc.proving.statements.evident import polynomial_in_n
from exactpc.proving.statements.terms import (
    DECIMAL,
    ONE,
    RELATIONS,
    ZERO,
    At,
    Binder,
    Const,
    Eigenvalue,
    Eigenvector,
    Element,
    Expr,
    MatrixOf,
    MatrixVar,
    Named,
    Op,
    Opaque,
    Position,
    ScalarVar,
    Truth,
)

_RELATIONS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
_BIG = {"total": "sum", "product": "prod", "largest": "max", "least": "min"}
_POSITION_LETTERS = "ijklpqrstuxyz"
# In characters. What comes after is left out, since shared parts can make a short term's spelling endless.
_ROOM = 1500


class Level(IntEnum):
    """How tightly a phrase holds together."""

    QUANTIFIER, OR, AND, RELATION, SUM, BIG, PRODUCT, FUNCTION, POWER, ATOM = range(10)


class Phrase(NamedTuple):
    spelt: str
    level: Level = Level.ATOM


def kind_of(matrix: Expr) -> Kind:
    return matrix.kind if isinstance(matrix, MatrixVar | MatrixOf) else kind_of(matrix.parts[0])


def is_log_of_ratio(term: Expr) -> bool:
    """Tell whether the term is a ratio matrix's entry or weight, which a statement holds in additive form."""
    is_weight = isinstance(term, Named) and term.operation.name == "weight"
    return (is_weight or isinstance(term, Element)) and kind_of(term.parts[0]) == "multiplicative"


def as_ratio(term: Expr) -> Expr:
    """exp of the term, with the logarithms of ratios multiplied out."""
    if not any(is_log_of_ratio(x) or (isinstance(x, Op) and x.operator == "log") for x in building.subterms(term)):
        return building.exp(term)
    match term:
        case Op("+", terms):
            negated = [building.negative(x) for x in terms if _is_negative(x)]
            top = building.multiply(*(as_ratio(x) for x in terms if not _is_negative(x)))
            return building.divide(top, building.multiply(*map(as_ratio, negated)))
        case Op("*") if _is_negative(term):
            return building.divide(ONE, as_ratio(building.negative(term)))
        case Op("*", (*factors, last)) if is_log_of_ratio(last):
            return building.power(as_ratio(last), building.multiply(*factors))
        case Binder("total", positions, body, increasing):
            return Binder("product", positions, as_ratio(body), increasing)
        case Op("/", (top, bottom)):
            return building.power(as_ratio(top), building.divide(ONE, bottom))
        case Op("if", (condition, then, otherwise)):
            return building.choice(condition, as_ratio(then), as_ratio(otherwise))
    return building.exp(term)


def _is_negative(term: Expr) -> bool:
    first = term.operands[0] if isinstance(term, Op) and term.operator == "*" else term
    return isinstance(first, Const) and first.value < 0


class Speller:
    """`names` has the letters of the matrices that a claim builds. Lists of terms past `most_listed` are cut short."""

    def __init__(self, names: dict[Expr, str], scalars: set[str], *, latex: bool, most_listed: int) -> None:
        self._names, self._scalars, self._is_latex, self._most_listed = names, scalars, latex, most_listed
        self._letters: dict[Expr, str] = {}
        self._room = _ROOM
        self.has_cut = False

    def spell(self, term: Expr, positions: Sequence[Position] = ()) -> str:
        """A whole formula, in which `positions` are free."""
        self._room, self._letters = _ROOM, {}
        self._bind(positions)
        if isinstance(term, Binder) and term.aggregate == "every" and not isinstance(term.body, Binder):
            places = self._range(term)
            return self._at(term.body, Level.OR) + self._pick(" for all ", r"\quad\text{for all }") + places
        return self._phrase(term).spelt

    def _pick(self, text: str, latex: str) -> str:
        return latex if self._is_latex else text

    def _bracketed(self, spelt: str, opening: str = "(", closing: str = ")") -> str:
        is_tall = self._is_latex and re.search(r"\\(frac|sum|prod|begin|left|max_|min_)", spelt)
        return rf"\left{opening}{spelt}\right{closing}" if is_tall else f"{opening}{spelt}{closing}"

    def _at(self, term: Expr, level: Level) -> str:
        phrase = self._phrase(term)
        return phrase.spelt if phrase.level >= level else self._bracketed(phrase.spelt)

    def _bind(self, positions: Sequence[Position]) -> list[str]:
        for position in positions:
            taken = {*self._letters.values(), *self._scalars}
            self._letters[position] = next(letter for letter in _POSITION_LETTERS + "abcdefgh" if letter not in taken)
        return [self._letters[position] for position in positions]

    def _range(self, term: Binder) -> str:
        return (" < " if term.increasing else ", ").join(self._bind(term.positions))

    def _subscripted(self, name: str, *positions: Expr) -> str:
        places = [self._phrase(position).spelt for position in positions]
        joined = ("" if all(len(place) == 1 for place in places) else ",").join(places)
        return self._pick(f"{name}_{joined}" if joined.isalnum() else f"{name}_({joined})", f"{name}_{{{joined}}}")

    def _phrase(self, term: Expr) -> Phrase:
        if self._room < 0 and term.parts:
            self.has_cut = True
            return Phrase(self._pick("...", r"\dots"))
        letters = dict(self._letters)
        phrase = self._spelt(term)
        self._room, self._letters = self._room - (2 if term.parts else 4), letters
        return phrase

    def _spelt(self, term: Expr) -> Phrase:
        if is_log_of_ratio(term):
            return self._function("ln", building.exp(term))
        match term:
            case Const(value):
                return self._number(value)
            case Truth(value):
                return Phrase(self._words(str(value).lower()))
            case ScalarVar(name) | MatrixVar(name):
                return Phrase(name)
            case Position():
                return Phrase(self._letters[term])
            case At(index):
                last = "n" if index == -1 else f"n-{-1 - index}"
                return Phrase(str(index + 1) if index >= 0 else last)
            case Element() | Named() | Opaque():
                return self._word(term)
            case Eigenvalue(matrix):
                return Phrase(self._pick("lambda_max", r"\lambda_{\max}") + f"({self._phrase(matrix).spelt})")
            case Eigenvector(matrix, position):
                return Phrase(f"{self._subscripted('v', position)}({self._phrase(matrix).spelt})")
            case MatrixOf() if term not in self._names:
                places = ", ".join(self._bind(term.bound))
                entry = self._phrase(term.entry if term.kind == "additive" else as_ratio(term.entry)).spelt
                return Phrase(
                    self._pick(f"[{entry} for {places}]", f"{self._bracketed(entry)}_{{{places}}}"), Level.POWER
                )
            case MatrixOf():
                return Phrase(self._names[term])
            case Binder():
                return self._aggregate(term)
            case Op():
                return self._logic(term) if term.sort == "truth" else self._arithmetic(term)
        return Phrase("n")

    def _words(self, words: str) -> str:
        return self._pick(words, rf"\text{{{words}}}")

    def _number(self, value: Fraction) -> Phrase:
        sign, top, bottom = "-" * (value < 0), abs(value.numerator), value.denominator
        spelt = str(top) if bottom == 1 else self._pick(f"{top}/{bottom}", rf"\frac{{{top}}}{{{bottom}}}")
        return Phrase(sign + spelt, Level.SUM if sign else Level.ATOM if bottom == 1 else Level.PRODUCT)

    def _word(self, term: Element | Named | Opaque) -> Phrase:
        """A ratio matrix's entry or weight is spelt as the ratio."""
        if isinstance(term, Element):
            name = self._at(term.matrix, Level.ATOM)
            is_free = len(name) == 1 and name.lower() not in {*"ngvw", *_POSITION_LETTERS[:4], *self._scalars}
            name = name.lower() if is_free else name if len(name) == 1 or name[-1] == ")" else f"({name})"
            return Phrase(self._subscripted(name, term.row, term.column))
        if isinstance(term, Opaque):
            form = _as_code(term.text) if self._is_latex else term.text
        elif term.operation is DECIMAL and isinstance(term.arguments[0], Const):
            number = term.arguments[0]
            if Fraction(_decimal(number.value)) != number.value:  # such as the float 1/3
                return self._phrase(number)
            return Phrase(_decimal(number.value), Level.SUM if _is_negative(number) else Level.ATOM)
        else:
            form = self._pick(term.operation.text, term.operation.latex)
            form = form.replace("w", "g") if is_log_of_ratio(term) else form

        def argument(found: re.Match[str]) -> str:
            phrase = self._phrase(term.arguments[int(found[2])])
            is_loose = (
                phrase.level < Level.ATOM if found[3] else found[1] and not self._is_latex and "-" in phrase.spelt
            )
            return found[1] + (self._bracketed(phrase.spelt) if is_loose else phrase.spelt) + found[3]

        level = Level.RELATION if term.sort == "truth" else Level.POWER if "^" in form else Level.ATOM
        return Phrase(re.sub(r"(_?)#(\d+)(\^?)", argument, form), level)

    def _aggregate(self, term: Binder) -> Phrase:
        places = self._range(term)
        if term.sort == "truth":
            words, symbol = ("for all", r"\forall") if term.aggregate == "every" else ("for some", r"\exists")
            opening = self._pick(f"{words} {places}: ", rf"{symbol}\, {places}\colon\ ")
            return Phrase(opening + self._phrase(term.body).spelt, Level.QUANTIFIER)
        if term.aggregate == "count":
            body = self._phrase(term.body).spelt
            return Phrase(
                self._pick(f"count({places}: {body})", r"\#" + self._bracketed(f"{places} : {body}", r"\{", r"\}"))
            )
        name = _BIG[term.aggregate]
        if self._is_latex:
            return Phrase(rf"\{name}_{{{places}}} {self._at(term.body, Level.BIG)}", Level.BIG)
        return Phrase(f"{name}({self._phrase(term.body).spelt} for {places})")

    def _shortened(self, terms: Sequence[Expr]) -> Sequence[Expr | None]:
        """None stands for the terms that are left out."""
        if len(terms) <= self._most_listed:
            return terms
        self.has_cut = True
        return [*terms[:2], None, terms[-1]]

    def _listed(self, terms: Sequence[Expr], level: Level) -> Iterator[str]:
        for term in self._shortened(terms):
            yield self._pick("...", r"\dots") if term is None else self._at(term, level)

    def _logic(self, term: Op) -> Phrase:
        operator, operands = term.operator, term.operands
        if operator in RELATIONS:
            sign = "=" if operator == "==" else self._pick(operator, _RELATIONS.get(operator, operator))
            return Phrase(f" {sign} ".join(self._at(side, Level.SUM) for side in operands), Level.RELATION)
        if operator == "not":
            return Phrase(self._words("not ") + self._at(operands[0], Level.ATOM), Level.RELATION)
        if operator == "if":
            condition, then, otherwise = operands
            branches = (
                building.conjunction(condition, then),
                building.conjunction(building.negation(condition), otherwise),
            )
            return self._phrase(Op("or", branches))
        joint = self._pick(" if and only if ", r" \iff ") if operator == "iff" else f" {operator} "
        joint = joint if operator == "iff" else self._pick(joint, rf"\text{{{joint}}}")
        level = Level.QUANTIFIER if operator == "iff" else Level.OR if operator == "or" else Level.AND
        return Phrase(joint.join(self._listed(operands, Level.RELATION)), level)

    def _function(self, name: str, argument: Expr) -> Phrase:
        if not self._is_latex:
            return Phrase(f"{name}({self._phrase(argument).spelt})")
        return Phrase(rf"\{name} {self._at(argument, Level.ATOM)}", Level.FUNCTION)

    def _arithmetic(self, term: Op) -> Phrase:
        first, last = term.operands[0], term.operands[-1]
        match term.operator:
            case "+":
                return self._sum(term.operands)
            case "*":
                return self._product(term)
            case "/" if self._is_latex:
                return self._fraction(first, last)
            case "/":
                return Phrase(f"{self._at(first, Level.PRODUCT)} / {self._at(last, Level.FUNCTION)}", Level.PRODUCT)
            case "**":
                return self._power(first, last)
            case "exp" if isinstance(first, Element | Named) and is_log_of_ratio(first):
                return self._word(first)
            case "exp" | "log":
                return self._function("ln" if term.operator == "log" else "exp", first)
            case "abs":
                return Phrase(
                    self._bracketed(self._phrase(first).spelt, self._pick("|", r"\lvert "), self._pick("|", r"\rvert "))
                )
            case "if":
                return self._cases(term)
        listed = self._bracketed(", ".join(self._listed(term.operands, Level.SUM)))
        return Phrase(self._pick("", "\\") + term.operator + listed)

    def _sum(self, terms: Sequence[Expr]) -> Phrase:
        spelt = ""
        for term in self._shortened(terms):
            if term is None:
                spelt += " + " + self._pick("...", r"\dots")
            elif spelt and _is_negative(term):
                spelt += f" - {self._at(building.negative(term), Level.BIG)}"
            else:
                spelt += f" + {self._at(term, Level.BIG)}" if spelt else self._at(term, Level.SUM)
        return Phrase(spelt, Level.SUM)

    def _product(self, term: Op) -> Phrase:
        if _is_negative(term):
            return Phrase("-" + self._at(building.negative(term), Level.BIG), Level.SUM)
        if not self._is_latex:
            return Phrase(" * ".join(self._listed(term.operands, Level.PRODUCT)), Level.PRODUCT)
        *others, last = self._shortened(term.operands)
        factors = [r"\cdots" if factor is None else self._at(factor, Level.PRODUCT) for factor in others]
        factors.append(self._at(last or ONE, Level.BIG))
        spelt = factors[0]
        for before, factor in pairwise(factors):
            # Side by side, these would read as one number, a mixed fraction or one argument.
            needs_dot = re.match(r"\d|\\frac", factor) or re.match(r"\\(ln|exp) ", before)
            spelt += (r" \cdot " if needs_dot else r"\, ") + factor
        return Phrase(spelt, Level.BIG if re.search(r"\\(sum|prod|max_|min_|begin)", factors[-1]) else Level.PRODUCT)

    def _fraction(self, top: Expr, bottom: Expr) -> Phrase:
        """A sum stands beside the fraction line, not above it."""
        if isinstance(top, Op) and top.operator == "/":
            return self._fraction(top.operands[0], building.multiply(bottom, top.operands[1]))
        if isinstance(bottom, Op) and bottom.operator == "/":
            return self._fraction(building.multiply(bottom.operands[1], top), bottom.operands[0])
        *factors, last = top.operands if isinstance(top, Op) and top.operator == "*" else [top]
        if isinstance(last, Binder) and last.aggregate == "total" and polynomial_in_n(bottom) is not None:
            return Phrase(
                f"{self._fraction(building.multiply(*factors), bottom).spelt} {self._phrase(last).spelt}", Level.BIG
            )
        return Phrase(rf"\frac{{{self._phrase(top).spelt}}}{{{self._phrase(bottom).spelt}}}", Level.FUNCTION)

    def _power(self, base: Expr, exponent: Expr) -> Phrase:
        if exponent is building.const(Fraction(1, 2)):
            inside = self._phrase(base).spelt
            return Phrase(self._pick(f"sqrt({inside})", rf"\sqrt{{{inside}}}"), Level.POWER)
        raised = self._at(base, Level.ATOM)
        if not self._is_latex:
            return Phrase(f"{raised}^{self._at(exponent, Level.ATOM)}", Level.POWER)
        small = re.sub(r"^\\frac\{(\w+)\}\{(\w+)\}$", r"\1/\2", self._phrase(exponent).spelt)
        return Phrase(f"{raised}^{{{small}}}", Level.POWER)

    def _cases(self, term: Expr) -> Phrase:
        match term:
            case Op("if", (Op("==", (i, j)), then, otherwise)) if i.sort == "position" and (then, otherwise) == (
                ONE,
                ZERO,
            ):
                return Phrase(self._subscripted(self._pick("delta", r"\delta"), i, j))
        rows = []
        while isinstance(term, Op) and term.operator == "if":
            rows.append((self._at(term.operands[1], Level.SUM), self._at(term.operands[0], Level.OR)))
            term = term.operands[2]
        rest = self._at(term, Level.SUM)
        if not self._is_latex:
            return Phrase("".join(f"{value} if {when}, else " for value, when in rows) + rest, Level.QUANTIFIER)
        lines = "".join(rf"\displaystyle {value} & \text{{if }} {when}\\ " for value, when in rows)
        return Phrase(rf"\begin{{cases}}{lines}\displaystyle {rest} & \text{{otherwise}}\end{{cases}}", Level.BIG)


def _decimal(value: Fraction) -> str:
    return format(Decimal(repr(float(value))), "f")


def _as_code(form: str) -> str:
    """A call as LaTeX. It may hold a user's label, so only the plainest characters stand for themselves."""

    def safe(found: re.Match[str]) -> str:
        plain = {"_": r"\_", " ": r"\ ", "'": r"\text{'}", "=": "{=}", "-": r"\text{-}"}
        return plain.get(found[0], f"[U{{+}}{ord(found[0]):04X}]")

    parts = re.split(r"(#\d+)", form)
    coded = (re.sub(r"[^A-Za-z0-9.,()\[\]]", safe, part) for part in parts)
    return "".join(
        part if k % 2 else part and rf"\mathrm{{{code}}}"
        for k, (part, code) in enumerate(zip(parts, coded, strict=True))
    )
