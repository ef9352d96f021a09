"""Writing a proof for Coq, and checking it."""

import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from timing import at_most

import exactpc as pc


def checking_time(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "claim.v").write_text(text, encoding="utf-8")
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([shutil.which("coqc"), "claim.v"], cwd=folder, check=True)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def export():
    def claim(M):
        return pc.exact_eigenpair(M).consistency_index <= 1 / (1 - pc.koczkodaj_index(M)) - 1

    verdict = pc.prove(claim, "all", kind="multiplicative", progress=False)
    start = time.process_time()
    text = verdict.to_coq()
    at_most("Writing CI ≤ 1/(1 − K) − 1 for Coq, for every n", time.process_time() - start, 20, 1)
    if shutil.which("coqc"):
        at_most("Coq's check of that file", checking_time(text), 20, 1)


BENCHMARKS = [export]
