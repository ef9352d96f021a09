"""A file's matrices in one line, for the tables of cases in the tests of reading."""

from itertools import combinations

import exactpc as pc


def outline(path, **options):
    """Such as "Ida: a,b,c = 3 5 2 | Ole: ...", with the upper triangle by rows and ? for a missing pair."""
    return " | ".join(
        (f"{M.name}: " if M.name else "")
        + f"{','.join(M.labels)} = {' '.join(str(M[pair] or '?') for pair in combinations(M.labels, 2))}"
        for M in pc.read_all(path, **options)
    )


def notes_of(path, **options):
    return " ".join(pc.read(path, **options).notes)
