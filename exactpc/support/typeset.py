"""The one hook that points upward, by which a result shows itself. It binds only when it is called."""

from types import ModuleType
from typing import Any


def _showing() -> ModuleType:
    from exactpc.output import showing

    return showing


class Typeset:
    """A result that a notebook typesets."""

    def _repr_markdown_(self) -> str:
        return str(_showing().markdown(self))

    def _repr_latex_(self) -> str | None:
        formula: str | None = _showing().formula(self)
        return formula


def as_text(result: Typeset) -> str:
    return str(_showing().text(result))


def as_figures(result: Typeset) -> dict[str, Any]:
    return dict(_showing().figures(result))
