"""The user's choices, which every stage of reading may consult."""

from dataclasses import dataclass
from typing import Literal

from exactpc.arithmetic.base import Kind

SIDES = ("left", "right")
ON_ERROR = ("raise", "warn")


@dataclass(frozen=True)
class Options:
    kind: Kind | None = None
    arithmetic: Literal["auto", "exact", "float", "symbolic"] = "auto"
    strict: bool = False
    encoding: str | None = None
    decimal: str | None = None
    # The names that cells may hold, such as "x,y:positive".
    symbols: object = None
    range: str | None = None
    # The side that a minus sign favours.
    negative: str | None = None
    on_error: str = "raise"
    # These come with the file: its path, and from a map the separator, and its text if it has tables.
    file: str = ""
    separator: str | None = None
    map: str | None = None

    @property
    def takes_formulas(self) -> bool:
        return self.symbols is not None or self.arithmetic == "symbolic"
