import signal
import threading
import time

import highspy
import numpy as np
import pytest

from exactpc.manipulation.solvers.highs import run


def market_split(rows, columns):
    """Equalities over binaries with random weights, which branch and bound takes hours over at 6 by 50."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", 60.0)
    taken = highs.addBinaries(columns)
    for weights in np.random.default_rng(0).integers(0, 100, (rows, columns)):
        highs.addConstr(sum(int(w) * x for w, x in zip(weights, taken, strict=True)) == int(weights.sum()) // 2)
    return highs


def test_a_run_returns_when_the_model_is_solved():
    highs = market_split(1, 20)
    run(highs)
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def test_ctrl_c_raises_and_stops_the_solver():
    highs, start = market_split(6, 50), time.monotonic()
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        run(highs)
    for thread in threading.enumerate():
        if thread.name.startswith("HiGHS"):
            thread.join()
    assert time.monotonic() - start < 30
