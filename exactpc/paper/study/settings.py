"""The settings of a study, and its division into chunks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple, TypeAlias, get_args

from exactpc import limits
from exactpc.errors import ArgumentError, LimitError, quote, require_choice, whole_number
from exactpc.proving.perturbed import NoiseDraw, ProfileDraw, checked_alpha, require_draws

ArsiBound: TypeAlias = Literal["nine", "largest"]

METHODS: tuple[Literal["greedy", "bubble", "optimal"], ...] = ("greedy", "bubble", "optimal")
STRATEGIES = ("LBN", "LBR")
PAPER_RUNS = tuple(product(("greedy", "bubble"), STRATEGIES))
PAPER_PROFILES = 500
PAPER_SIZES = (5, 6, 7, 8, 9)

# Both fix which random numbers each profile gets, so changing either changes every result.
_CHUNK_ENTRIES = 400_000
_CHUNK_PROFILES = 100


class Chunk(NamedTuple):
    n: int
    number: int
    profiles: int


@dataclass(frozen=True)
class Settings:
    """Everything that the results depend on. `profiles` counts those of one size."""

    sizes: tuple[int, ...]
    alphas: tuple[float, ...]
    profiles: int
    seed: int
    profile_draw: ProfileDraw
    noise_draw: NoiseDraw
    arsi_bound: ArsiBound

    def __post_init__(self) -> None:
        for name, check in (("sizes", checked_size), ("alphas", checked_alpha)):
            given = getattr(self, name)
            values = list(map(check, _listed(name, given)))
            if not values or len(set(values)) < len(values):
                raise ArgumentError(f"{name} must hold at least one value and repeat none, unlike {quote(given)}.")
            object.__setattr__(self, name, tuple(sorted(values)))
        # One profile would give no confidence interval.
        object.__setattr__(self, "profiles", whole_number("profiles", self.profiles, 2))
        object.__setattr__(self, "seed", whole_number("seed", self.seed, 0))
        if self.seed.bit_length() > limits.MAX_SEED_BITS:
            raise LimitError(f"The seed may have up to {limits.MAX_SEED_BITS} bits. Use a smaller one.")
        require_draws(self.profile_draw, self.noise_draw)
        require_choice("ARSI bound", self.arsi_bound, get_args(ArsiBound))

    @property
    def matrices(self) -> int:
        return len(self.sizes) * self.profiles * len(self.alphas)

    def profiles_per_chunk(self, n: int) -> int:
        return max(1, min(_CHUNK_PROFILES, _CHUNK_ENTRIES // (len(self.alphas) * n * n)))

    def chunk(self, n: int, number: int) -> Chunk:
        size = self.profiles_per_chunk(n)
        return Chunk(n, number, min(size, self.profiles - number * size))

    def chunk_count(self, n: int) -> int:
        return -(-self.profiles // self.profiles_per_chunk(n))

    def chunks(self) -> Iterator[Chunk]:
        return (self.chunk(n, number) for n in self.sizes for number in range(self.chunk_count(n)))


def _listed(name: str, given: object) -> list[object]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise ArgumentError(f"{name} must be a list of numbers, not {quote(given)}.")
    values = [value for value, _ in zip(given, range(limits.MAX_STUDY_VALUES + 1), strict=False)]
    if len(values) > limits.MAX_STUDY_VALUES:
        raise LimitError(f"A study takes up to {limits.MAX_STUDY_VALUES:,} {name}. Give fewer.")
    return values


def checked_size(n: object) -> int:
    if (size := whole_number("A size", n, 2)) > limits.MAX_STUDY_SIZE:
        raise LimitError(f"A study takes sizes up to {limits.MAX_STUDY_SIZE}, not {quote(n)}.")
    return size
