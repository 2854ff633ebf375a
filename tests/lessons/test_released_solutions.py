"""Students hold copies of the first release's notebooks, so its solutions must run on today's library.

nbval runs today's solutions, which proves a released one that has the same code and data. Any other is run here.
With PNEUTEACH_RUN_RELEASED=1, all are.
"""

import os
from pathlib import Path

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from pneuteach.notebook.authoring import execute

SOLUTIONS = Path(__file__).parents[2] / "solutions"
RELEASED_LESSONS = [f"{number:02}" for number in range(13)]
HAND_IN = "my_file = sheet.hand_in()"  # it comes after every check, and no other cell depends on it


def code(path):
    sources = [cell.source for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    return [source for source in sources if source != HAND_IN]


def data(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in folder.glob("data/*")}


def is_proved_by_nbval(released):
    today = SOLUTIONS / released.name
    return today.exists() and code(today) == code(released) and data(released.parent).items() <= data(SOLUTIONS).items()


def prove(released):
    """A solution's last cell asserts that every answer is correct."""
    if is_proved_by_nbval(released) and os.environ.get("PNEUTEACH_RUN_RELEASED") != "1":
        return
    executed = execute(nbformat.read(released, as_version=4), released.parent)
    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


@pytest.mark.parametrize("number", RELEASED_LESSONS)
def test_a_released_solution_runs(first_release, number):
    (released,) = first_release.glob(f"solutions/{number}_*.ipynb")
    prove(released)


def test_a_solution_that_needs_a_lost_name_fails(first_release, tmp_path):
    notebook = nbformat.read(first_release / "solutions" / "00_start_here.ipynb", as_version=4)
    first = next(cell for cell in notebook.cells if cell.cell_type == "code")
    first.source = f"from pneuteach.physics.notation import lost_name\n{first.source}"
    nbformat.write(notebook, tmp_path / "00_start_here.ipynb")
    with pytest.raises(CellExecutionError, match="cannot import name 'lost_name'"):
        prove(tmp_path / "00_start_here.ipynb")
