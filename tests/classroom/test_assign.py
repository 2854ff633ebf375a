import ast
import json
import re
from importlib.resources import files

import nbformat
import pytest
from nbclient import NotebookClient

from pneuteach import problems
from pneuteach.classroom.assign import assign
from pneuteach.classroom.notebooks import student_notebook
from pneuteach.classroom.roster import Roster, Student
from pneuteach.errors import InputError
from pneuteach.files import read_table, safe_name
from pneuteach.line import Line
from pneuteach.tutor.marking import Marking

CLASS = Roster([Student("s1024", "Student 12"), Student("00417")])
AWKWARD = ['=1+1"); print("x', "../<b>李\\明'"]


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def sources(path, kind):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


def worksheet_arguments(path):
    nodes = ast.walk(ast.parse(sources(path, "code")))
    (call,) = (node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func) == "Worksheet")
    return {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}


@pytest.fixture(scope="module")
def handed_out(tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    assign("hdpe", CLASS, out, "autumn")
    return out


def test_each_student_gets_a_notebook_a_sheet_and_a_key(handed_out):
    each = ("notebooks/{}.ipynb", "sheets/{}.html", "keys/{}.html")
    expected = {path.format(student.id) for path in each for student in CLASS}
    expected |= {"answers.csv", "all-sheets.html", "keys/answers.csv", "keys/hand-out.json", "keys/roster.csv"}
    assert set(contents(handed_out)) == expected


def test_the_notebook_is_the_lesson_made_personal(handed_out):
    path = handed_out / "notebooks" / "00417.ipynb"
    assert worksheet_arguments(path) == {"student": "00417", "seed": "autumn"}
    assert "P_b = ..." in sources(path, "code")
    text = sources(path, "markdown")
    assert "lesson 0" in text
    assert ".ipynb" not in text


def test_the_sheet_has_the_drawing_the_givens_and_the_blanks_but_no_answer(handed_out):
    problem = problems.load("hdpe", "s1024", "autumn")
    page = (handed_out / "sheets" / "s1024.html").read_text(encoding="utf-8")
    assert 'alt="A pressure conveying line' in page
    assert all(f"<code>{name}</code>" in page for name in (*problem.givens, *problem.blanks))
    assert f"<mn>{problem.givens['w_s'].quantity.magnitude:.0f}</mn>" in page
    answer = f"{problem.answer('dP_blower').magnitude:.4g}"
    assert answer not in page
    assert answer in (handed_out / "keys" / "s1024.html").read_text(encoding="utf-8")


def test_the_answer_table_is_empty_and_has_units(handed_out):
    header, *rows = (line.split(",") for line in (handed_out / "answers.csv").read_text("utf-8-sig").splitlines())
    assert header[0] == "student"
    assert {"P_b (psia)", "dP_bc (psi)", "Re", "verdict"} < set(header)
    assert rows == [[student.id, *[""] * (len(header) - 1)] for student in CLASS]


def test_the_filled_table_earns_full_marks(handed_out):
    header, row, _ = (line.split(",") for line in (handed_out / "keys/answers.csv").read_text("utf-8-sig").splitlines())
    columns = [re.fullmatch(r"(\w+)(?: \((.*)\))?", title).groups("") for title in header[1:]]
    answers = {name: f"{cell} {unit}".strip() for (name, unit), cell in zip(columns, row[1:], strict=True)}
    marks = Marking(problems.load("hdpe", "s1024", "autumn"), answers).marks
    assert {mark.status for mark in marks.values()} == {"correct"}


def test_a_second_run_adds_a_late_student_and_keeps_what_was_changed(tmp_path):
    first = Roster([Student("s1")])
    assign("hdpe", first, tmp_path, "autumn")
    assert "Kept" not in assign("hdpe", first, tmp_path, "autumn")
    (tmp_path / "notebooks" / "s1.ipynb").write_text("my work")
    before = contents(tmp_path)
    del before["keys/hand-out.json"]  # it gains the late student
    report = assign("hdpe", Roster([Student("s1"), Student("s2")]), tmp_path, "autumn")
    assert before.items() < contents(tmp_path).items()
    assert (tmp_path / "notebooks" / "s2.ipynb").exists()
    assert "s1.ipynb" in report


@pytest.mark.parametrize(("problem", "seed"), [("hdpe", "spring"), ("hdpe", None), ("start", "autumn")])
def test_two_hand_outs_are_never_mixed(handed_out, problem, seed):
    before = contents(handed_out)
    with pytest.raises(InputError, match="another hand-out"):
        assign(problem, Roster([Student("s7"), *CLASS]), handed_out, seed)
    assert contents(handed_out) == before


def test_ids_and_seeds_stay_text(tmp_path):
    out = tmp_path / "out"
    assign("hdpe", Roster([Student(text, "<i>$x$</i>") for text in AWKWARD]), out, 'a"\\1')
    assert list(tmp_path.iterdir()) == [out]
    for text in AWKWARD:
        path = out / "notebooks" / f"{safe_name(text)}.ipynb"
        assert worksheet_arguments(path) == {"student": text, "seed": 'a"\\1'}
        assert "<i>" not in sources(path, "markdown")
    assert not re.search("<b>李|<i>", (out / "all-sheets.html").read_text(encoding="utf-8"))
    assert not re.search('^"?=', (out / "answers.csv").read_text("utf-8-sig"), re.MULTILINE)
    assert [row.cells[0] for row in read_table(out / "answers.csv").rows] == AWKWARD


def test_data_goes_beside_the_notebooks_that_read_it(tmp_path, monkeypatch):
    data = tmp_path / "lessons" / "data"
    data.mkdir(parents=True)
    for name in ("runs.csv", "other.csv"):
        (data / name).write_text(name)
    cell = nbformat.v4.new_code_cell('sheet = Worksheet("hdpe")\nopen("data/runs.csv")')
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), data.parent / "07_hdpe_design_example.ipynb")
    monkeypatch.setattr("pneuteach.problems.origin.COURSE", tmp_path)
    assign("hdpe", Roster([Student("s1")]), tmp_path / "out", None)
    assert set(contents(tmp_path / "out" / "notebooks")) == {"s1.ipynb", "data/runs.csv"}


def test_the_notebook_of_a_line_file_runs_alone_and_records_the_files_problem(tmp_path):
    file = tmp_path / "mine.toml"
    file.write_text(Line.example("sand").with_changes({"title": 'A """ \\n line'}).to_toml(), encoding="utf-8")
    problem = problems.load(file, "s1", "autumn")
    assign(str(file), Roster([Student("s1")]), tmp_path / "out", "autumn")
    file.unlink()
    path = tmp_path / "out" / "notebooks" / "s1.ipynb"
    assert re.findall(r'sheet\.check\("(\w+)"', sources(path, "code")) == list(problem.blanks)
    notebook = nbformat.reads(path.read_text("utf-8").replace("A = ...", "A = np.pi * given.D**2 / 4"), as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": path.parent}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    records = [record for output in outputs for record in output.get("metadata", {}).get("pneuteach", ())]
    assert {(r["problem"], r["student"], r["seed"], r["blank"]) for r in records} == {
        (problem.name, "s1", "autumn", "A")
    }
    assert "1 of" in json.dumps(outputs)


def test_a_line_file_offers_the_library_for_a_formula_too_long_to_type(tmp_path):
    assign(str(files("pneuteach.line") / "examples" / "hdpe.toml"), Roster([Student("s1")]), tmp_path, None)
    path = tmp_path / "notebooks" / "s1.ipynb"
    assert "from pneuteach.physics.friction import churchill" in sources(path, "markdown")
    assert worksheet_arguments(path) == {"student": "s1"}


@pytest.mark.parametrize("name", problems.NAMES)
def test_every_lesson_can_be_made_personal(name, tmp_path):
    path = tmp_path / "s1.ipynb"
    origin = problems.find_origin(name)
    path.write_text(student_notebook(origin, origin.load(), Student("s1"), "autumn"), encoding="utf-8")
    assert f'Worksheet("{name}", student="s1", seed="autumn")' in sources(path, "code")
    assert f'Worksheet("{name}")' not in sources(path, "code")
    assert ".ipynb)" not in sources(path, "markdown")
