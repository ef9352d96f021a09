import gc

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from exactpc.cli import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    # Otherwise the collector keeps walking SymPy, pandas and the like, which never become garbage.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command line in an empty folder. An exception that escapes it fails the test."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")

    def invoke(*arguments, status=0, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "m").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "m"

    return write
