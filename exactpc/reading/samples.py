"""The sample matrices that ship with the package."""

from importlib import resources

from exactpc.errors import require_choice
from exactpc.matrix.core import Matrix
from exactpc.reading.options import Options
from exactpc.reading.picking import read_one

SOURCES = {
    "house": "Saaty's criteria for buying a house, as reprinted by Cao, Leung and Law (2008)",
    "drinks": "Consumption of drinks in the USA, from Saaty (2008)",
    "leader": "Criteria for choosing a leader, from Wikipedia's AHP example",
    "gaps": "An incomplete matrix, from Bozóki, Fülöp and Rónyai (2010)",
    "paper": "The additive example of Szybowski, Kułakowski, Mazurek and Ernst (2024)",
}


def sample_names() -> tuple[str, ...]:
    """The names that `sample` and the command line accept.

    >>> sample_names()
    ('house', 'drinks', 'leader', 'gaps', 'paper')
    """
    return tuple(SOURCES)


def sample(name: str) -> Matrix:
    """A published matrix, by name.

    >>> sample("leader").ranking()
    (('Experience',), ('Charisma',), ('Education',), ('Age',))
    """

    return read_one(sample_bytes(name), Options())


def sample_bytes(name: str) -> bytes:
    require_choice("sample", name, sample_names())
    return (resources.files("exactpc") / "samples" / f"{name}.csv").read_bytes()
