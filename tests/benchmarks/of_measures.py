"""The eigenvector and CR."""

import importlib.util
from pathlib import Path

import numpy as np
from timing import at_most, best_times

import exactpc as pc


def peers():
    from pyanp import priority

    # Its package imports much that is not installed, so load the one file.
    source = Path(importlib.util.find_spec("pyDecision").origin).parent / "algorithm" / "ahp.py"
    spec = importlib.util.spec_from_file_location("ahp", source)
    ahp = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(ahp)
    for name, n, peer in (
        ("pyDecision", 9, lambda array: ahp.ahp_method(array, "me")),
        ("pyanp", 100, lambda array: (priority.pri_eigen(array), priority.incon_std(array, use_harker=False))),
    ):
        array = pc.random_matrices(n, 1, 3)[0]

        def ours(array=array):
            M = pc.multiplicative(array, arithmetic="float")
            return pc.eigenvector(M), pc.consistency_ratio(M)

        assert np.allclose(ours()[0], peer(array)[0])
        at_most(
            f"Eigenvector and CR from an array, n = {n}, against {name}",
            *best_times(ours, lambda peer=peer, array=array: peer(array)),
            1,
        )


BENCHMARKS = [peers]
