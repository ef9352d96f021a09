"""Execute the notebooks. Run as a script, it stores their outputs."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parent.parent / "proofs_notebooks").glob("*.ipynb"))


def executed(path, kernel=None):
    """Run a notebook in a kernel of its own, or in a running one that first forgets its names."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell("%reset -f" if kernel else ""))
    client = NotebookClient(notebook, kernel, timeout=600, record_timing=False)
    try:
        client.execute()
    finally:
        if client.kc is not None:
            client.kc.stop_channels()
    del notebook.cells[0]
    return notebook


if __name__ == "__main__":
    for path in NOTEBOOKS:
        notebook = executed(path)
        for cell in notebook.cells:
            if cell.cell_type == "code":  # progress counts and warnings hold paths and differ between runs
                cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        nbformat.write(notebook, path)
