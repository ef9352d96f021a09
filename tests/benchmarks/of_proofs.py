"""Proofs at n = 10, against greedy's step bound at n = 6 on the release that had neither symmetry nor ratios."""

import io
import subprocess
import sys
import tarfile
import tempfile

from draws import ROOT
from timing import at_most

RELEASE = "7b5957b"
PROOF = """
import time, exactpc as pc
pc.prove(lambda A: pc.promote(A, 0).distance_squared >= 0, 2)
start = time.process_time()
assert pc.prove({arguments}).status == "proved"
print(time.process_time() - start)
"""
STEP_BOUND = 'lambda A: len(pc.promote(A, 0, "greedy").steps) <= A.n - 1'
EIGENVALUE = 'lambda M: pc.exact_eigenpair(M).value >= M.n, kind="multiplicative"'


def seconds_to_prove(claim, n, folder):
    """Python takes the package from the folder that it starts in."""
    program = PROOF.format(arguments=f"{claim}, n={n}")
    return float(subprocess.check_output([sys.executable, "-c", program], cwd=folder))


def proofs():
    archive = subprocess.check_output(["git", "archive", RELEASE, "exactpc"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        theirs = seconds_to_prove(STEP_BOUND, 6, folder)
    for name, claim in (("greedy's step bound", STEP_BOUND), ("λmax ≥ n", EIGENVALUE)):
        work = f"Proof of {name} at n = 10, against the step bound at n = 6 on {RELEASE}"
        at_most(work, seconds_to_prove(claim, 10, ROOT), theirs, 1)


BENCHMARKS = [proofs]
