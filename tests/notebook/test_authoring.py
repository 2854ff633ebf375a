import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from pneuteach.errors import InputError
from pneuteach.notebook.authoring import blank_out, derive, main
from pneuteach.notebook.explorer import WIDGET_VIEW

CHECK = 'sheet.check("A", A)'


@pytest.mark.parametrize(
    ("working", "blank"),
    [
        ("A = 42", "A = ..."),
        ("A: float = 42", "A = ..."),
        ("r = 21  # half of 42\nA = 2 * r  # in m²", "A = ...  # in m²"),
        ("# Find the area.\nA = (\n    40  # most of it\n    + 2\n)", "# Find the area.\nA = ..."),
        ("A = 40\nA += 1\nA = A + 1", "A = ..."),
        ("A, other = 42, 1", "A = ..."),
        ('A = "# 42"', "A = ..."),
        ("r = 21; A = 2 * r", "A = ..."),
        ("@cache\ndef f():\n    # 42\n    A = 42\n    return A\n\n\nA = f()", "A = ..."),
        ("if big:\n    A = 42\nelse:\n    A = 24", "A = ..."),
        ("for guess in range(9):\n    A = guess", "A = ..."),
        ("A = 42\nprint(A)\nassert A == 42", "A = ..."),
    ],
)
def test_the_working_becomes_one_blank(working, blank):
    assert blank_out(f"{working}\n{CHECK}") == f"{blank}\n{CHECK}"


def test_blanks_checks_and_hints_keep_their_order():
    cell = 'A = {}\nsheet.check("A", A)  # first\n\nB = {}\nsheet.check("B", B)\n# sheet.hint("B")'
    assert blank_out(cell.format(1, "2 * A")) == cell.format("...", "...")


def test_a_variable_used_for_two_answers_is_two_blanks():
    cell = 'x = {}\nsheet.check("A", x)\nx = {}\nsheet.check("B", x)'
    assert blank_out(cell.format(1, 2)) == cell.format("...", "...")


@pytest.mark.parametrize("cell", ['sheet.check("A", 42)', 'sheet.check("A", 2 * r)', 'sheet.check("A", answer="b")'])
def test_an_answer_inside_a_check_is_refused(cell):
    with pytest.raises(InputError, match="give the answer away"):
        blank_out(cell)


@pytest.mark.parametrize("check", [f"display({CHECK})", f"result = {CHECK}", f"if A:\n    {CHECK}"])
def test_a_check_that_would_be_dropped_is_refused(check):
    with pytest.raises(InputError, match="line of its own"):
        blank_out(f"A = 42\n{check}")


def tagged(source, tag, **more):
    return new_code_cell(source, metadata={"tags": [tag]}, **more)


def test_a_lesson_holds_no_trace_of_the_solution():
    printed = [new_output("stream", text="secret")]
    solution = new_notebook(
        cells=[
            new_markdown_cell("Same"),
            new_markdown_cell("Same"),
            new_code_cell("given = 1", outputs=printed, execution_count=1),
            tagged(f"A = secret\n{CHECK}", "exercise", outputs=printed),
            tagged("secret", "solution-only"),
            new_markdown_cell("secret", metadata={"tags": ["solution-only"]}),
        ],
        metadata={"widgets": {"state": "secret"}},
    )
    lesson = derive(solution)
    assert "secret" not in nbformat.writes(lesson)
    assert [cell.source for cell in lesson.cells] == ["Same", "Same", "given = 1", f"A = ...\n{CHECK}"]
    assert len({cell.id for cell in lesson.cells}) == 4
    assert solution.cells[3].source.startswith("A = secret")
    nbformat.validate(lesson)


EXPLORER = """
from pneuteach.figures.style import new_figure
from pneuteach.notebook.explorer import Explorer, Slider

Explorer([Slider("n", "Power", 1, 9, 1, 2)], new_figure, lambda figure, n: open("data/rig.csv").read(), "Empty")
"""


def write_solution(root, name, *sources):
    (root / "solutions" / "data").mkdir(parents=True, exist_ok=True)
    (root / "solutions" / "data" / "rig.csv").write_bytes(b"1,2")
    nbformat.write(new_notebook(cells=list(map(new_code_cell, sources))), root / "solutions" / name)


def contents(root):
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def test_rebuilding_twice_gives_the_same_bytes(tmp_path):
    write_solution(tmp_path, "01_a.ipynb", EXPLORER, 'open("litter", "w").close()')
    write_solution(tmp_path, "02_not_asked_for.ipynb", "1 / 0")
    assert main(["01", "--root", str(tmp_path)]) == 0
    first = contents(tmp_path)
    assert main(["01", "--root", str(tmp_path)]) == 0
    assert contents(tmp_path) == first
    assert {name for name in first if "lessons" in name or "litter" in name} == {
        "lessons/01_a.ipynb",
        "lessons/data/rig.csv",
    }
    output, note = nbformat.reads(first["solutions/01_a.ipynb"].decode(), 4).cells[0].outputs
    assert "Run All Cells" in note.data["text/html"]
    assert "image/png" in output.data and WIDGET_VIEW not in output.data and "1,2" in output.data["text/html"]


def test_a_failure_is_named_and_changes_no_file(tmp_path, capsys):
    write_solution(tmp_path, "01_a.ipynb", "1 / 0")
    (tmp_path / "solutions" / "02_cut_short.ipynb").write_bytes(b'{"cells": [')
    before = contents(tmp_path)
    assert main(["--root", str(tmp_path)]) == 1
    assert contents(tmp_path) == before
    error = capsys.readouterr().err
    assert "ZeroDivisionError" in error and "02_cut_short.ipynb: left unchanged" in error
