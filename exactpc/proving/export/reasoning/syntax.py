"""Coq's terms and formulas, and their text.

Terms are interned, so equal terms are one object. A binder takes one position, which its body names by the number of
binders in between. The text of a term follows its shape alone, so that a proof can follow the shape too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from weakref import WeakValueDictionary

from exactpc.errors import ExportError

# Each binds a position below its first part, in its second. "fun" has only a body, and binds `value` positions.
BINDERS = frozenset({"total", "product", "each", "every", "some"})
RELATIONS = ("<", "<=", "=", "<>", ">=", ">")
TYPES = {"size": "nat", "matrix": "matrix", "real": "R", "vector": "nat -> R", "position": "nat"}
_PLACES = frozenset({"size", "position", "at", "bound"})
_LEVELS = {"^": 30, "*": 40, "/": 40, "+": 50, "/\\": 80, "\\/": 85, "<->": 95, "->": 99}
_PREFIXES = {"opp": ("-", 35), "inv": ("/", 35), "~": ("~", 75)}
_FIRST_LOCAL = 10**6
_MOST_BITS = 4000


@dataclass(frozen=True, eq=False)
class CoqTerm:
    """`head` is a kind of leaf, an operator, or the name of a Coq function. Build terms with `make`.

    "+" and "*" take any number of parts, and a later part of a sum may be a "minus". "call" applies its first part, a
    "definition", whose own parts are its body and its parameters, as are those of a "forall" over reals.
    "apply" reads a matrix or a vector.
    """

    head: str
    parts: tuple[CoqTerm, ...]
    value: Fraction
    name: str

    @cached_property
    def free(self) -> frozenset[CoqTerm]:
        """The variables and the named positions in the term."""
        if self.head in TYPES or self.head == "at":
            return frozenset([self, SIZE] if self.value < 0 else [self])
        if self.head in ("definition", "forall"):
            return frozenset()
        return frozenset[CoqTerm]().union(*(part.free for part in self.parts))

    @cached_property
    def loose(self) -> int:
        """How many binders around it the term refers to."""
        if self.head == "bound":
            return int(self.value) + 1
        return max([0, *(part.loose - self.binds(k) for k, part in enumerate(self.parts))])

    def binds(self, part: int) -> int:
        """The number of positions that are bound in one part."""
        return int(self.value) if self.head == "fun" else int(self.head in BINDERS and part == 1)

    @cached_property
    def text(self) -> str:
        return _written(self, ())[0]

    @property
    def is_position(self) -> bool:
        return self.head in _PLACES

    @property
    def is_local(self) -> bool:
        return self.head == "position" and self.value >= _FIRST_LOCAL

    @property
    def rank(self) -> tuple[bool, bool, Fraction]:
        """Orders positions: those that the claim names come first, and those of inner sums last."""
        return self.head != "at", self.value < 0, self.value

    def with_parts(self, *parts: CoqTerm) -> CoqTerm:
        return make(self.head, *parts, value=self.value, name=self.name)

    def __repr__(self) -> str:
        return self.text


_INTERNED: WeakValueDictionary[tuple[object, ...], CoqTerm] = WeakValueDictionary()


def make(head: str, *parts: CoqTerm, value: Fraction | int = 0, name: str = "") -> CoqTerm:
    key = (head, parts, value, name)
    return _INTERNED.get(key) or _INTERNED.setdefault(key, CoqTerm(head, parts, Fraction(value), name))


def number(value: Fraction | int) -> CoqTerm:
    if max(abs(value.numerator), value.denominator).bit_length() > _MOST_BITS:
        raise ExportError(f"The proof has a number of more than {_MOST_BITS:,} bits, which Coq is too slow to read.")
    return make("number", value=value)


def at(index: int) -> CoqTerm:
    """A position that the claim names. A negative index counts from the end."""
    return make("at", value=index)


SIZE = make("size", name="n")
REAL_SIZE = make("INR", SIZE)
ZERO, ONE = number(0), number(1)
TRUE, FALSE = make("True"), make("False")


def joined(head: str, parts: Sequence[CoqTerm]) -> CoqTerm:
    """A sum, product, conjunction or disjunction of any number of parts."""
    neutral = {"+": ZERO, "*": ONE, "/\\": TRUE, "\\/": FALSE}[head]
    return make(head, *parts) if len(parts) > 1 else parts[0] if parts else neutral


def minus(left: CoqTerm, right: CoqTerm) -> CoqTerm:
    return make("+", left, make("minus", right))


def raised(base: CoqTerm, exponent: int) -> CoqTerm:
    base = make("inv", base) if exponent < 0 else base
    return base if abs(exponent) == 1 else make("^", base, value=abs(exponent))


def negated(formula: CoqTerm) -> CoqTerm:
    return make("~", formula)


def indicator(condition: CoqTerm) -> CoqTerm:
    return make("if_else", condition, ONE, ZERO)


def is_about_positions(formula: CoqTerm) -> bool:
    return formula.head in RELATIONS and formula.parts[0].is_position


def is_indicator(term: CoqTerm) -> bool:
    """Tell whether a term in normal form is 1 or 0 by a comparison of positions."""
    return term.head == "if_else" and is_about_positions(term.parts[0])


def local_beside(*terms: CoqTerm) -> CoqTerm:
    """A position for going under a binder, which occurs in none of the terms and ranks after all that do."""
    last = max([_FIRST_LOCAL, *(int(leaf.value) for term in terms for leaf in term.free if leaf.is_local)])
    return make("position", value=last + 1, name=f"q{last + 1 - _FIRST_LOCAL}")


def replaced(term: CoqTerm, values: Mapping[CoqTerm, CoqTerm]) -> CoqTerm:
    """Put terms for others, each of which must hold a variable or a named position."""
    done, sought = dict(values), frozenset[CoqTerm]().union(*(old.free for old in values))

    def visit(part: CoqTerm) -> CoqTerm:
        if part not in done:
            done[part] = part if part.free.isdisjoint(sought) else part.with_parts(*map(visit, part.parts))
        return done[part]

    return visit(term)


def _opened(term: CoqTerm, depth: int, values: tuple[CoqTerm, ...]) -> CoqTerm:
    if term.loose <= depth:
        return term
    if term.head == "bound":
        return values[depth - int(term.value) - 1]
    return term.with_parts(*(_opened(part, depth + term.binds(k), values) for k, part in enumerate(term.parts)))


def opened(binder: CoqTerm, *positions: CoqTerm) -> CoqTerm:
    """The body of a binder at a position, or that of a "fun" at two."""
    return _opened(binder.parts[-1], 0, positions)


def _closed(term: CoqTerm, depth: int, position: CoqTerm) -> CoqTerm:
    if term is position:
        return make("bound", value=depth)
    if position not in term.free:
        return term
    return term.with_parts(*(_closed(part, depth + term.binds(k), position) for k, part in enumerate(term.parts)))


def bound(head: str, positions: Sequence[CoqTerm], body: CoqTerm, increasing: bool = False) -> CoqTerm:
    """A binder for each position, the first outermost. If they are increasing, each runs below the next."""
    limits = [*positions[1:], SIZE] if increasing else [SIZE] * len(positions)
    for position, limit in list(zip(positions, limits, strict=True))[:: 1 if increasing else -1]:
        body = make(head, limit, _closed(body, 0, position))
    return body


def function_of(positions: Sequence[CoqTerm], body: CoqTerm) -> CoqTerm:
    for depth, position in enumerate(reversed(positions)):
        body = _closed(body, depth, position)
    return make("fun", body, value=len(positions))


def meaning(call: CoqTerm) -> CoqTerm:
    body, *parameters = call.parts[0].parts
    return replaced(body, dict(zip(parameters, call.parts[1:], strict=True)))


def subterms(*terms: CoqTerm) -> Iterator[CoqTerm]:
    """Each distinct part once, after its own parts. Definitions are entered."""
    seen: set[CoqTerm] = set()

    def visit(term: CoqTerm) -> Iterator[CoqTerm]:
        if term not in seen:
            seen.add(term)
            for part in term.parts:
                yield from visit(part)
            yield term

    for term in terms:
        yield from visit(term)


def within(term: CoqTerm, level: int, names: tuple[str, ...] = ()) -> str:
    """The term's text, in brackets if it binds more loosely than Coq's level."""
    text, own = _written(term, names)
    return text if own <= level else f"({text})"


def _unused(names: tuple[str, ...], skipped: int = 0) -> str:
    return [name for name in (*"ijkl", *(f"i{k}" for k in range(5, len(names) + 9))) if name not in names][skipped]


def _written_binder(term: CoqTerm, names: tuple[str, ...]) -> str:
    # Increasing positions are bound from the last to the first, and should still read i < j < k.
    later, inner = 0, term.parts[1]
    while inner.head == term.head and inner.parts[0] is make("bound"):
        later, inner = later + 1, inner.parts[1]
    name = _unused(names, later)
    body = _written(term.parts[1], (*names, name))[0]
    return f"{term.head} {within(term.parts[0], 0, names)} (fun {name} => {body})"


def _written_leaf(term: CoqTerm, names: tuple[str, ...]) -> tuple[str, int]:
    value = term.value
    if term.head == "number":
        return str(value).replace("/", " / "), 40 if value.denominator > 1 else 35 if value < 0 else 0
    if term.head == "at":
        return f"{value}%nat" if value >= 0 else f"(n - {-value})%nat", 0
    return names[-1 - int(value)] if term.head == "bound" else term.name or term.head, 0


@lru_cache(1 << 14)
def _written(term: CoqTerm, names: tuple[str, ...]) -> tuple[str, int]:
    """The text and its level, given the names of the bound positions around it."""
    head, parts = term.head, term.parts
    if head == "list":
        return "[" + "; ".join(_written(part, names)[0] for part in parts) + "]", 0
    if not parts or head == "definition":
        return _written_leaf(term, names)
    if head in BINDERS:
        return _written_binder(term, names), 10
    if head == "fun":
        own = [_unused(names, k) for k in range(int(term.value))]
        return f"fun {' '.join(own)} : nat => {_written(parts[0], (*names, *own))[0]}", 200
    if head == "forall":
        return f"forall {' '.join(part.name for part in parts[1:])} : R, {parts[0].text}", 200
    if head in RELATIONS:
        left, right = (within(part, 50, names) for part in parts)
        if parts[0].is_position:
            return f"({left.removesuffix('%nat')} {head} {right.removesuffix('%nat')})%nat", 0
        return f"{left} {head} {right}", 70
    if head in _PREFIXES:
        sign, level = _PREFIXES[head]
        return f"{sign} {within(parts[0], 10, names)}", level
    if head == "^":
        return f"{within(parts[0], 10, names)} ^ {term.value}", 30
    if head in _LEVELS:
        level = _LEVELS[head]
        text = within(parts[0], level if level <= 50 else level - 1, names)
        for part in parts[1:]:
            sign, operand = ("-", part.parts[0]) if part.head == "minus" else (head, part)
            text += f" {sign} {within(operand, level - 1, names)}"
        return text, level
    words = [within(part, 10 if k == 0 and head == "apply" else 0, names) for k, part in enumerate(parts)]
    return " ".join(words if head in ("call", "apply") else [head, *words]), 10
