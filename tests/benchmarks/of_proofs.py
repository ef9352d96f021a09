"""Proofs and searches, against earlier releases from the git history."""

import io
import subprocess
import sys
import tarfile
import tempfile
from contextlib import contextmanager

from draws import ROOT
from timing import at_most, faster

PROGRAM = """
import time, exactpc as pc
{first}
start = time.process_time()
assert {call}.status == {status!r}
print(time.process_time() - start)
"""
STEP_BOUND = 'lambda A: len(pc.promote(A, 0, "greedy").steps) <= A.n - 1'
EIGENVALUE = 'lambda M: pc.exact_eigenpair(M).value >= M.n, kind="multiplicative"'
EIGENVECTOR = 'lambda M: pc.eigenvector(M)[0] <= 10 * M.priorities()[0], 8, "saaty"'


@contextmanager
def release(commit):
    archive = subprocess.check_output(["git", "archive", commit, "exactpc"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield folder


def seconds(folder, first, call, status):
    """Python takes the package from the folder that it starts in. The `first` call pays for the imports."""
    program = PROGRAM.format(first=first, call=call, status=status)
    return float(subprocess.check_output([sys.executable, "-c", program], cwd=folder))


def seconds_to_prove(claim, n, folder):
    first = "pc.prove(lambda A: pc.promote(A, 0).distance_squared >= 0, 2)"
    return seconds(folder, first, f"pc.prove({claim}, n={n!r})", "proved")


def seconds_for_a_try(tries, folder):
    first, call = (f"pc.find_counterexample({EIGENVECTOR}, tries={count})" for count in (2, tries))
    return seconds(folder, first, call, "undecided") / tries


def proofs():
    with release("7b5957b") as folder:
        theirs = seconds_to_prove(STEP_BOUND, 6, folder)
    for name, claim in (("greedy's step bound", STEP_BOUND), ("λmax ≥ n", EIGENVALUE)):
        work = f"Proof of {name} at n = 10, against the step bound at n = 6 on 7b5957b"
        at_most(work, seconds_to_prove(claim, 10, ROOT), theirs, 1)


def eigenvalue_for_every_size():
    with release("be6866b") as folder:
        theirs = seconds_to_prove(EIGENVALUE, 10, folder)
    ours = seconds_to_prove(EIGENVALUE, "all", ROOT)
    at_most("Proof of λmax ≥ n for every n, against n = 10 on be6866b", ours, theirs, 1)


def search():
    with release("be6866b") as folder:
        theirs = seconds_for_a_try(100, folder)
    work = "One try of `find_counterexample` on a claim about the eigenvector, n = 8, against be6866b"
    faster(work, seconds_for_a_try(10_000, ROOT), theirs, 100)


BENCHMARKS = [proofs, eigenvalue_for_every_size, search]
