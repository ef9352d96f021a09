"""The sample matrices and decisions that ship with the package."""

from importlib import resources
from typing import Literal, overload

from exactpc.decisions.group import Group
from exactpc.decisions.hierarchy import Hierarchy
from exactpc.errors import require_choice
from exactpc.matrix.core import Matrix
from exactpc.reading.decision_files import decision_in
from exactpc.reading.options import Options
from exactpc.reading.picking import read_one
from exactpc.reading.pipeline import contents
from exactpc.reading.trees.plan import Choices

SOURCES = {
    "house": "Saaty's criteria for buying a house, as reprinted by Cao, Leung and Law (2008)",
    "drinks": "Consumption of drinks in the USA, from Saaty (2008)",
    "leader": "Criteria for choosing a leader, from Wikipedia's AHP example",
    "gaps": "An incomplete matrix, from Bozóki, Fülöp and Rónyai (2010)",
    "paper": "The additive example of Szybowski, Kułakowski, Mazurek and Ernst (2024)",
}
DECISION_SOURCES = {
    "house-decision": "Saaty's whole decision between three houses",
    "leader-decision": "The whole choice of a leader, from Wikipedia's AHP example",
}
ALL_NAMES = (*SOURCES, *DECISION_SOURCES)


def sample_names(of: Literal["matrices", "decisions"] = "matrices") -> tuple[str, ...]:
    """The names that `sample` and the command line accept.

    Parameters
    ----------
    of
        "matrices" for those of single matrices, or "decisions" for those of whole ones.

    Returns
    -------
    The names.

    Examples
    --------
    >>> sample_names()
    ('house', 'drinks', 'leader', 'gaps', 'paper')
    >>> sample_names("decisions")
    ('house-decision', 'leader-decision')
    """
    require_choice("kind of sample", of, ("matrices", "decisions"))
    return tuple(SOURCES if of == "matrices" else DECISION_SOURCES)


@overload
def sample(name: Literal["house-decision", "leader-decision"]) -> Hierarchy: ...  # type: ignore[overload-overlap]
@overload
def sample(name: str) -> Matrix: ...
def sample(name: str) -> Matrix | Hierarchy | Group:
    """A published matrix or hierarchy. `exactpc samples` lists their sources.

    Parameters
    ----------
    name
        One of `sample_names()` or `sample_names("decisions")`.

    Returns
    -------
    A Matrix, or for a decision a Hierarchy.

    Examples
    --------
    >>> sample("leader").ranking()
    (('Experience',), ('Charisma',), ('Education',), ('Age',))
    >>> sample("leader-decision").ranking()
    (('Dick',), ('Tom',), ('Harry',))
    """
    content = sample_bytes(name)
    if name in DECISION_SOURCES:
        return decision_in(contents(content, Options()), Options(), Choices())[0]
    return read_one(content, Options())


def sample_bytes(name: str) -> bytes:
    require_choice("sample", name, ALL_NAMES)
    return (resources.files("exactpc.reading") / "sample_files" / f"{name}.csv").read_bytes()
