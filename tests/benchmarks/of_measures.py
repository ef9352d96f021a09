"""The eigenvector and CR, and the indices and weightings."""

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


def catalogue():
    array = pc.random_matrices(500, 1, 3)[0]

    def one_pass():
        return sum((array[i, :, None] * array / array[i]).sum() for i in range(len(array)))

    def of_array(measure):
        return lambda: measure(pc.multiplicative(array, arithmetic="float"))

    measures = [*pc.indices.values(), *pc.weightings.values()]
    reference, *times = best_times(one_pass, *map(of_array, measures), seconds=0)
    at_most("Slowest index or weighting, n = 500, against one NumPy pass over the triads", max(times), reference, 5)

    def exact():
        M = pc.sample("house")
        return [measure(M) for measure in measures]

    at_most("All 20 exactly, n = 8", *best_times(exact), 1, 1)


def axioms():
    at_most("The five axioms of pelaez-lamata, for every n", *best_times(lambda: pc.axioms("pelaez-lamata")), 10, 1)


BENCHMARKS = [peers, catalogue, axioms]
