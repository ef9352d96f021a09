"""Compile LaTeX, and require that nothing runs off the page."""

import shutil
import subprocess

import pytest

needs_tex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="pdflatex and pdftotext are not installed"
)


def compiled(source, folder):
    (folder / "a.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace", check=False)
    assert log.returncode == 0, log.stdout[-2000:]
    assert "Overfull" not in log.stdout
    return subprocess.check_output(["pdftotext", "a.pdf", "-"], cwd=folder, encoding="utf-8")
