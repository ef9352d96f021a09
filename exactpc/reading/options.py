"""The user's choices, which every stage of reading may consult."""

from dataclasses import dataclass
from typing import Any

from exactpc.arithmetic.base import Kind


@dataclass(frozen=True)
class Options:
    kind: Kind | None = None
    arithmetic: Any = "auto"
    strict: bool = False
    encoding: str | None = None
    decimal: str | None = None
    # The names that cells may hold, such as "x,y:positive".
    symbols: Any = None

    @property
    def takes_formulas(self) -> bool:
        return self.symbols is not None or self.arithmetic == "symbolic"
