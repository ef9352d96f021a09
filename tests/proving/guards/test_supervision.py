"""The time limit and Ctrl-C. The bounds on time are loose, since without them these proofs would never end."""

import gc
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import exactpc as pc
from exactpc.proving.guards import supervision
from exactpc.proving.solving.solver import z3


def spinning(A):
    while True:
        pass


def adding(A):
    x = A[0, 1]
    while True:
        x = x + 1


def swallowing(A):
    while True:
        try:
            spinning(A)
        except BaseException:
            continue


def spinning_on_numbers_only(A):
    return A[0, 1].is_Integer and spinning(A)


def is_busy():
    start = time.process_time()
    time.sleep(0.05)
    return time.process_time() - start > 0.02


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(supervision, "_GRACE_SECONDS", 0.02)


@pytest.mark.parametrize("claim", [spinning, adding, swallowing, spinning_on_numbers_only, lambda A: time.sleep(40)])
def test_a_claim_that_makes_no_comparison_is_stopped(claim):
    start = time.monotonic()
    verdict = pc.prove(claim, 2, timeout=0.05)
    assert "time budget" in verdict.reason
    assert time.monotonic() - start < 30
    assert not all(is_busy() for _ in range(100))


@pytest.mark.parametrize("square", [lambda x: x * x, lambda x: x**2 / 3])
def test_endless_squaring_ends_before_it_blocks_python(square):
    def claim(A):
        x = A[0, 0] + 5
        while True:
            x = square(x)

    assert "too large" in pc.prove(claim, 2).reason


def test_the_limit_holds_outside_the_main_thread():
    with ThreadPoolExecutor(1) as pool:
        assert "time budget" in pool.submit(pc.prove, spinning, 2, timeout=0.05).result().reason


def pigeonholes():
    """A question that takes z3 hours."""
    context = z3.Context()
    places = [z3.Int(f"p{k}", context) for k in range(16)]
    solver = z3.SimpleSolver(ctx=context)
    solver.add(*(z3.And(p >= 0, p < 15) for p in places), *(p != q for p in places for q in places if p is not q))
    return supervision.checked(solver)


def test_the_solver_is_interrupted():
    assert supervision.supervised(pigeonholes, 0.2, lambda: "late") == "late"
    assert not all(is_busy() for _ in range(100))


@pytest.mark.skipif(sys.platform == "win32", reason="os.kill cannot send Ctrl-C there")
@pytest.mark.parametrize("delay", [0.03, 0.12])
@pytest.mark.parametrize(
    "work",
    [
        lambda: pc.prove(lambda A: len(A.ranking()) > 0, 9, timeout=60),
        lambda: pc.prove(swallowing, 2, timeout=60),
        lambda: supervision.supervised(pigeonholes, 60, lambda: None),
    ],
)
def test_ctrl_c_stops_a_proof(work, delay):
    def interrupted():
        threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
        work()

    assert pc.prove(lambda A: True, 2, timeout=20).status == "proved"  # also after one that was stopped
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            interrupted()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert not all(is_busy() for _ in range(100))


def test_what_the_work_raises_reaches_the_caller():
    def cancel(cases):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pc.prove(lambda A: True, 2, progress=cancel)


def test_no_garbage_is_collected_while_another_threads_frames_are_read(monkeypatch):
    seen = []
    monkeypatch.setattr(supervision, "package_of", lambda frame: seen.append(gc.isenabled()))
    assert not supervision._can_be_stopped(threading.get_ident())
    assert set(seen) == {False}
    assert gc.isenabled()
