"""Make a counterexample easier to read."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from exactpc.arithmetic import forms
from exactpc.arithmetic.algebra import Entry

T = TypeVar("T")


def shrink(
    values: Sequence[T], simpler: Callable[[T], Iterable[T]], fails: Callable[[list[T]], bool], deadline: float
) -> list[T]:
    """Replace one value at a time by a strictly simpler one, for as long as the claim still fails."""
    current = list(values)
    improved = True
    while improved:
        improved = False
        for k in range(len(current)):
            for candidate in simpler(current[k]):
                if time.monotonic() > deadline:
                    return current
                if fails(trial := [*current[:k], candidate, *current[k + 1 :]]):
                    current, improved = trial, True
                    break
    return current


def _near(value: Entry) -> Fraction:
    return value if isinstance(value, Fraction) else Fraction(min(max(forms.to_float(value), -1e300), 1e300))


def simpler_number(value: Entry) -> Iterator[Fraction]:
    def complexity(x: Fraction) -> tuple[int, int, bool]:
        return x.denominator, abs(x.numerator), x < 0

    near = _near(value)
    nearby = {Fraction(k) for k in (0, 1, -1, 2, -2, int(near), int(near / 2), round(near))}
    nearby |= {-near, *(near.limit_denominator(d) for d in (2, 4, 10, 100))}
    return (x for x in sorted(nearby, key=complexity) if complexity(x) < complexity(near))


def simpler_ratio(value: Entry) -> Iterator[Fraction]:
    """Those on Saaty's scale come first."""

    def complexity(x: Fraction) -> tuple[int, int]:
        return min(x.numerator, x.denominator), max(x.numerator, x.denominator)

    near = _near(value) or Fraction(1)
    size = max(near, 1 / near)
    sizes = {Fraction(k) for k in (*range(1, 10), int(size), int(size) + 1, int(size / 2) + 1)}
    sizes |= {size.limit_denominator(d) for d in (2, 4, 10, 100)}
    return (x if near > 1 else 1 / x for x in sorted(sizes, key=complexity) if complexity(x) < complexity(near))
