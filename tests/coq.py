"""Runs Coq on a text, and holds it to assuming nothing but the axioms of Coq's reals."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

# The standard library builds its real numbers on the first three. Its `ln` and its series also use the fourth.
AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
}
ASSUMING = re.compile(
    r"\b(Admitted|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?|Hypothes[ie]s|Variables?|Context|Unset)\b"
)

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed (Debian's package is `coq`)")
every_file = pytest.mark.skipif(
    os.environ.get("EXACTPC_COQ") != "all", reason="Coq takes a while: set EXACTPC_COQ=all to check every file"
)


def run(text):
    """What coqc makes of the text, as a finished process."""
    if not shutil.which("coqc"):
        pytest.skip("Coq is not installed (Debian's package is `coq`)")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "checked.v").write_text(text, encoding="utf-8")
        command = ["coqc", "-q", "-noglob", "checked.v"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=900, check=False)


def output(text):
    """What Coq prints for a text that it must accept."""
    done = run(text)
    if done.returncode:
        place = re.search(r"line (\d+), characters [\d-]+:\nError", done.stderr)
        line = text.splitlines()[int(place[1]) - 1] if place else ""
        raise AssertionError(f"Coq refuses the file:\n{done.stderr[-3000:]}\n{line[:1000]}")
    return done.stdout


def check(text, theorems=None):
    """Coq accepts the text, and its theorems (by default every `Theorem`) assume only AXIOMS. Returns those used."""
    code = re.sub(r"\(\*.*?\*\)", " ", text, flags=re.DOTALL)
    assert not ASSUMING.search(code), f"the file says {ASSUMING.search(code)[0]}"
    theorems = theorems or re.findall(r"^Theorem (\w+)", code, flags=re.MULTILINE)
    assert theorems, "the file has no theorem"
    # One term that mentions them all, since each Print Assumptions walks through the library of the reals anew.
    together = "".join(f"let _ := @{name} in " for name in theorems)
    printed = output(f"{text}\nDefinition all_checked := {together}I.\nPrint Assumptions all_checked.\n")
    assert "Axioms:" in printed or "Closed under the global context" in printed
    listed = printed.rpartition("Axioms:")[2] if "Axioms:" in printed else ""
    used = set(re.findall(r"^(\S+)", listed, flags=re.MULTILINE))
    assert used <= AXIOMS, f"the file assumes {sorted(used - AXIOMS)}"
    return used


def check_together(texts, theorem="claim"):
    """`check` for several whole files in one run of Coq, each in a module of its own."""
    imports = sorted({line for text in texts for line in text.splitlines() if line.startswith("Require ")})
    bodies = [re.sub(r"^Require .*$", "", text, flags=re.MULTILINE) for text in texts]
    modules = [f"Module File{k}.\n{body}\nEnd File{k}." for k, body in enumerate(bodies)]
    return check("\n".join(imports + modules), [f"File{k}.{theorem}" for k in range(len(texts))])
