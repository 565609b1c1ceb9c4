"""The tour is committed with its outputs, so that it reads on a code host. To refresh them:

python tests/support/tour.py
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient

TOUR = Path(__file__).parents[2] / "notebooks/tour.ipynb"
WIDGET = "application/vnd.jupyter.widget-view+json"


def saved_tour():
    return nbformat.read(TOUR, 4)


def run_afresh(notebook):
    """Less the debugger's panel, which needs its kernel. Its still picture stays."""
    with TemporaryDirectory() as folder:
        NotebookClient(
            notebook,
            resources={"metadata": {"path": folder}},
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
        ).execute()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [each for each in cell.outputs if _lasts(each)]
    return notebook


def _lasts(output):
    """On a busy machine a run shows its progress, which leaves an empty display behind."""
    data = output.get("data")
    return data is None or (WIDGET not in data and bool(data.get("text/plain")))


if __name__ == "__main__":
    nbformat.write(run_afresh(saved_tour()), TOUR)
