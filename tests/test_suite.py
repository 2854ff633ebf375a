"""The checks that suite/ adds to a run can fail. Each is tried on a small project of its own."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

LITTERING_TEST = """
from pathlib import Path

def test_litters():
    Path("new.json").write_text("{}")
    Path("changed.txt").write_text("after")
    Path("removed.txt").unlink()
    Path("__pycache__").mkdir(exist_ok=True)
    Path("__pycache__", "cached.pyc").touch()
"""
DEAD_SLIDER = """
from pneuteach.figures.style import new_figure
from pneuteach.notebook.explorer import Explorer, Slider

explorer = Explorer([Slider("n", "Power", 1, 9, 1, 2)], new_figure, lambda figure, n: "Always the same", "Empty")
"""
OPENING = 'from pneuteach import Worksheet\nsheet = Worksheet("start")'


def failed_run(project, *options):
    """What pytest prints, which it writes to a log inside the project."""
    (project / "pytest.ini").write_text(f"[pytest]\npythonpath = '{Path(__file__).parent.as_posix()}'\n")
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONIOENCODING": "utf-8"}
    with (project / "log").open("wb") as log:
        command = [sys.executable, "-m", "pytest", "-q", "--color=no", "-psuite.clean_tree", *options]
        run = subprocess.run(command, cwd=project, env=environment, stdout=log, stderr=log, timeout=600)
    printed = (project / "log").read_text(encoding="utf-8")
    assert run.returncode == 1, printed
    return printed


def write_notebook(path, *sources):
    path.parent.mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=list(map(new_code_cell, sources))), path)


def test_a_run_that_writes_into_the_project_fails_and_names_the_files(tmp_path):
    (tmp_path / "test_litters.py").write_text(LITTERING_TEST)
    for name in ("changed.txt", "removed.txt", "untouched.txt"):
        (tmp_path / name).write_text("before")
    printed = failed_run(tmp_path)
    assert "=\nchanged.txt\nnew.json\nremoved.txt\nUnless" in printed
    assert "1 passed" in printed


def test_a_warning_in_a_lesson_and_a_dead_slider_in_a_solution_fail(tmp_path):
    write_notebook(tmp_path / "lessons" / "a.ipynb", OPENING, "import warnings\nwarnings.warn('Out of range')")
    write_notebook(tmp_path / "solutions" / "a.ipynb", OPENING, DEAD_SLIDER, "sheet.hand_in()")
    printed = failed_run(tmp_path, "-pnbval.plugin", "-psuite.notebooks", "--nbval", "--nbval-current-env")
    assert "This cell printed a warning" in printed
    assert "AssertionError: The control n changes nothing." in printed
    assert "2 failed, 5 passed" in printed
    assert "the source tree changed" not in printed
