import subprocess
import sys
import zipfile

import yaml
from draws import ROOT

import exactpc


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT], check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    assert (tmp_path / "exactpc" / "py.typed").exists()
    proofs = {file.relative_to(ROOT) for file in (ROOT / "exactpc").rglob("*.v")}
    assert proofs
    assert all((tmp_path / file).exists() for file in proofs)
    code = "import exactpc, exactpc.cli; print(exactpc.__file__); exactpc.cli.main(['promote', 'house', 'Age'])"
    output = subprocess.check_output([sys.executable, "-Xutf8", "-c", code], cwd=tmp_path, encoding="utf-8")
    assert output.startswith(str(tmp_path))
    assert "76.2503" in output


def test_the_citation_is_of_this_release():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert citation["version"] == exactpc.__version__
