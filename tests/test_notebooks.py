import nbformat
import pytest
from jupyter_client import AsyncKernelManager
from jupyter_core.utils import run_sync
from notebooks import NOTEBOOKS, executed


@pytest.fixture(scope="module")
def kernel():
    """Starting a kernel and importing SymPy take longer than most notebooks, so they share one."""
    manager = AsyncKernelManager()
    yield manager
    if manager.has_kernel:
        run_sync(manager.shutdown_kernel)(now=True)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def shows_something(cell):
    return any(output.get("name") != "stderr" for output in cell.outputs)


@pytest.mark.xdist_group("notebooks")
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_has_its_outputs_stored(path, kernel):
    stored = code_cells(nbformat.read(path, as_version=4))
    assert any("assert " in cell.source for cell in stored)
    assert list(map(shows_something, stored)) == list(map(shows_something, code_cells(executed(path, kernel))))
