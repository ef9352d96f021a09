"""Prove a claim for every n: the smallest sizes one by one, and all the others at once."""

import math
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from exactpc import limits
from exactpc.proving.algebra.smtlib import Script
from exactpc.proving.all_sizes.naming import Layout
from exactpc.proving.all_sizes.size import OUTSIDE
from exactpc.proving.all_sizes.space import ManySizes, Sizes, Widened
from exactpc.proving.domain import Domain
from exactpc.proving.exploration import Exploration
from exactpc.proving.exploring.cases import OUT_OF_TIME
from exactpc.proving.exploring.spaces import ArgumentSpace, OneSize
from exactpc.proving.trial import Conjecture
from exactpc.proving.verdict import Verdict, script_of, with_script

_MOST_SPLITS = 8
# How a claim ends on a matrix that is too small for its positions.
_NO_SUCH_POSITION = re.compile(r"raised (IndexError|AlternativeError|ValueError \(not enough values)")
_MISUSE_OF_N = re.compile("type of an unknown|hashes an unknown")
_NOTE = (
    "The sizes are proved in the ranges named below, which cover every whole n from {least} on. Where n is an unknown, "
    "it is also taken on trust that the sums describe every matrix of those sizes."
)


@dataclass
class EverySize:
    """`domain` says what the claim is about, except for its size."""

    conjecture: Conjecture
    blank: Verdict
    domain: Domain
    seconds: float
    progress: Callable[[int], None]

    def run(self) -> Verdict:
        self._deadline = time.monotonic() + self.seconds
        layout = Layout()
        while True:
            try:
                return self._under(layout)
            except Widened as wider:
                layout = wider.layout

    def _under(self, layout: Layout) -> Verdict:
        # With two others or more, the sums are as free as the matrix. One or none leaves fewer ways to choose them.
        general = Sizes(layout.named + 2)
        self._cases = self._splits = 0
        # This comes first, as it finds the layout. It leaves time for the small sizes, which may refute at once.
        large = self._many(layout, general, share=0.5)
        if (large[0].reason or "").startswith(OUTSIDE):
            return replace(self.blank, reason=large[0].reason)
        parts: dict[Sizes, Verdict] = {}
        for sizes, verdict in self._verdicts(layout, general, large):
            if verdict.status == "refuted":
                return replace(verdict, n="all", cases=self._cases)
            parts[sizes] = verdict
        return self._joined(parts, layout)

    def _verdicts(
        self, layout: Layout, general: Sizes, large: tuple[Verdict, ManySizes]
    ) -> Iterator[tuple[Sizes, Verdict]]:
        """In order of size, so that a counterexample is a small one."""
        for n in range(2, general.least):
            yield Sizes(n, n), self._one(n)
        if (large[0].reason or "").startswith(OUT_OF_TIME):
            large = self._many(layout, general)
        yield from self._refined(layout, general, *large)

    def _refined(
        self, layout: Layout, sizes: Sizes, verdict: Verdict, space: ManySizes
    ) -> Iterator[tuple[Sizes, Verdict]]:
        """Split the range at a size that was left open, since it may be no whole number or need all its entries."""
        suspect = space.suspect
        if verdict.status != "undecided" or suspect is None or self._splits >= _MOST_SPLITS:
            yield sizes, verdict
        elif space.fails_only_when_huge:
            reason = f"the claim seems to fail, but only beyond n = {limits.MAX_EXACT_SIZE:,}, where no matrix is built"
            yield sizes, replace(verdict, reason=reason)
        elif sizes.least == sizes.most:
            yield sizes, self._one(sizes.least) if sizes.least <= limits.MAX_PROOF_SIZE else verdict
        else:
            # A whole size that stays open is seldom the only one, so few such are split off.
            self._splits += 1 if suspect.denominator > 1 else _MOST_SPLITS // 2
            for part in _split(sizes, suspect):
                yield from self._refined(layout, part, *self._many(layout, part))

    def _one(self, n: int) -> Verdict:
        return self._explored(OneSize(replace(self.domain, n=n)), replace(self.blank, n=n))

    def _many(self, layout: Layout, sizes: Sizes, share: float = 1) -> tuple[Verdict, ManySizes]:
        space = ManySizes(self.domain, layout, sizes)
        return self._explored(space, self.blank, share), space

    def _explored(self, space: ArgumentSpace, blank: Verdict, share: float = 1) -> Verdict:
        seconds, done = share * (self._deadline - time.monotonic()), self._cases
        task = Exploration(
            self.conjecture, blank, space, seconds, lambda cases: self.progress(done + cases), is_part=True
        )
        verdict = task.run()
        self._cases += verdict.cases
        return verdict

    def _joined(self, parts: dict[Sizes, Verdict], layout: Layout) -> Verdict:
        verdict = replace(self.blank, cases=sum(part.cases for part in parts.values()))
        too_small = (n for n in range(2, layout.named) if _NO_SUCH_POSITION.search(parts[Sizes(n, n)].reason or ""))
        least = max(too_small, default=1) + 1
        parts = {sizes: part for sizes, part in parts.items() if sizes.least >= least}
        for sizes, part in parts.items():
            if part.status == "undecided":
                late = f"{OUT_OF_TIME}; raise timeout from {self.seconds:g} s"
                reason = late if str(part.reason).startswith(OUT_OF_TIME) else part.reason
                is_about_n = sizes.most is None and _MISUSE_OF_N.search(str(reason))
                hint = ". A.n is an unknown too, so write Fraction(1) / A.n for 1/n" if is_about_n else ""
                return replace(verdict, reason=f"for {sizes}, {reason}{hint}")
        if all(part.reason for part in parts.values()):
            return replace(verdict, reason=[*parts.values()][-1].reason)
        return with_script(replace(verdict, status="proved", least_n=least), partial(_script, parts, least))


def _split(sizes: Sizes, at: Fraction) -> list[Sizes]:
    middle = [Sizes(int(at), int(at))] if at.denominator == 1 else []
    parts = [Sizes(sizes.least, math.ceil(at) - 1), *middle, Sizes(math.floor(at) + 1, sizes.most)]
    return [part for part in parts if part.most is None or part.least <= part.most]


def _script(parts: dict[Sizes, Verdict], least: int) -> Script:
    scripts = {sizes: script_of(part) for sizes, part in parts.items()}
    common = [note for note in next(iter(scripts.values())).notes if all(note in s.notes for s in scripts.values())]
    own = [f"For {sizes}: {note}" for sizes, s in scripts.items() for note in s.notes if note not in common]
    obligations = [
        obligation._replace(note=f"For {sizes}: {obligation.note}")
        for sizes, script in scripts.items()
        for obligation in script.obligations
    ]
    return Script((*common, _NOTE.format(least=least), *own), tuple(obligations))
