"""Greedy's step bound, proved with symmetry, against the release that had none."""

import io
import subprocess
import sys
import tarfile
import tempfile

from draws import ROOT
from timing import at_most

RELEASE = "7b5957b"
PROOF = """
import sys, time, exactpc as pc
claim = lambda A: len(pc.promote(A, 0, "greedy").steps) <= A.n - 1
pc.prove(claim, 2)
start = time.process_time()
assert pc.prove(claim, int(sys.argv[1])).status == "proved"
print(time.process_time() - start)
"""


def seconds_to_prove(n, folder):
    """Python takes the package from the folder that it starts in."""
    return float(subprocess.check_output([sys.executable, "-c", PROOF, str(n)], cwd=folder))


def step_bound():
    archive = subprocess.check_output(["git", "archive", RELEASE, "exactpc"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        ours, theirs = seconds_to_prove(10, ROOT), seconds_to_prove(6, folder)
    at_most(f"Proof of greedy's step bound at n = 10, against n = 6 on {RELEASE}", ours, theirs, 1)


BENCHMARKS = [step_bound]
