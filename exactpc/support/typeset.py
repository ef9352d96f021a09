"""The one hook that points upward, by which a result shows itself. It binds only when it is called."""

from types import ModuleType
from typing import Any, Protocol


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


class Written(Protocol):
    """A `Report` that has JSON too, as the layers below the reports see it."""

    def to_text(self, *, full: bool = False, width: int = 100) -> str: ...
    def to_markdown(self, *, full: bool = False) -> str: ...
    def to_latex(self, *, standalone: bool = False, full: bool = False) -> str: ...
    def to_json(self) -> str: ...


def as_statement(verdict: Typeset) -> Written:
    report: Written = _showing().statement(verdict)
    return report


def as_definition(measure: Typeset) -> list[tuple[str, str]]:
    """Its equations, in plain text and in LaTeX."""
    return [(line.text, line.latex) for line in _showing().definition(measure)]


def as_worked_example(measure: Typeset, matrix: Typeset | None) -> Written:
    report: Written = _showing().worked_measure(measure, matrix)
    return report


def as_text(result: Typeset) -> str:
    return str(_showing().text(result))


def as_figures(result: Typeset) -> dict[str, Any]:
    return dict(_showing().figures(result))
