"""Real kernels that JupyterLab did not start. VS Code is imitated, by the variable that it sets in a kernel."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from front_end import graded, statuses
from nbclient import NotebookClient

# In it, the form mended a cell's wrong P_b, and B_cd was answered in the form alone.
RELEASED = Path(__file__).parents[1] / "classroom" / "notebook-version-1.json"
MARKS = {"A": "correct", "P_b": "correct", "f": "wrong", "rho_std": "wrong", "mu": "carried", "B_cd": "correct"}


@pytest.fixture
def moved(tmp_path, monkeypatch):
    """A notebook saved by the first release, in a new folder."""
    monkeypatch.delenv("PNEUTEACH_REMEMBER")
    monkeypatch.delenv("JPY_SESSION_NAME", raising=False)
    return Path(shutil.copy(RELEASED, tmp_path / "moved.ipynb"))


def run_in_place(path, folder, first_cell=""):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(first_cell))
    NotebookClient(notebook, timeout=300, kernel_name="python3", resources={"metadata": {"path": folder}}).execute()
    del notebook.cells[0]
    nbformat.write(notebook, path)


def marks(path):
    return statuses(graded(path, problem="hdpe"))


def test_vs_code_names_the_notebook_and_may_start_the_kernel_elsewhere(moved):
    shutil.copy(moved, moved.with_name("copy.ipynb"))
    (project := moved.with_name("project")).mkdir()
    run_in_place(moved, project, f"__vsc_ipynb_file__ = {str(moved)!r}")
    assert marks(moved) == MARKS
    assert moved.with_name(".pneuteach").is_dir() and not any(project.iterdir())


def test_nbclient_names_nothing(moved):
    run_in_place(moved, moved.parent)
    assert marks(moved) == MARKS


@pytest.mark.parametrize("remember", ["0", "1"])
def test_jupyter_execute_is_not_misled_by_a_copy_or_by_the_notebook_that_started_it(moved, remember):
    other = moved.with_name("other.ipynb")
    other.write_text(moved.read_text(encoding="utf-8").replace('"0.5"', '"9"'), encoding="utf-8")
    command = [Path(sys.executable).with_name("jupyter-execute"), "--inplace", "--kernel_name=python3", moved]
    variables = os.environ | {"PNEUTEACH_REMEMBER": remember, "JPY_SESSION_NAME": str(other)}
    subprocess.run(command, env=variables, check=True, timeout=600)
    assert marks(moved) == MARKS
