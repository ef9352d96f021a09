import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs Unix pipes and signals")
EXACTPC = [sys.executable, "-m", "exactpc"]


@pytest.fixture
def dead_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize("arguments", ["--help", "--version", "samples --format json"])
def test_a_closed_pipe_ends_quietly(dead_pipe, arguments):
    done = subprocess.run([*EXACTPC, *arguments.split()], stdout=dead_pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(("arguments", "status"), [("nonsense", 2), ("equate gaps 1 2 --format json", 0)])
def test_unread_notes_and_errors_leave_the_status_alone(dead_pipe, arguments, status):
    done = subprocess.run([*EXACTPC, *arguments.split()], stdout=subprocess.PIPE, stderr=dead_pipe)
    assert (done.returncode, bool(done.stdout)) == (status, status == 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [("samples >&-", "Standard output is closed"), ("equate - 1 2 <&-", "Standard input is closed"), ("x 2>&-", "")],
)
def test_a_closed_stream_is_named(arguments, message):
    done = subprocess.run(["sh", "-c", f'"$@" {arguments}', "sh", *EXACTPC], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize(
    "work",
    [
        "signal.raise_signal(signal.SIGINT)",
        "threading.Thread(target=time.sleep, args=[600]).start(); signal.raise_signal(signal.SIGINT)",
        "with contextlib.suppress(KeyboardInterrupt): signal.raise_signal(signal.SIGINT)\n    time.sleep(600)",
    ],
    ids=["plain", "with a busy thread", "swallowed by a library"],
)
def test_ctrl_c_gives_130(work):
    program = f"""
import contextlib, signal, threading, time
from exactpc.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)
@main.command()
def work():
    {work}
main()
"""
    done = subprocess.run([sys.executable, "-c", program, "work"], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (130, b"")
