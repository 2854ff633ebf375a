"""Each kind of origin gives a problem, its notebook, its files, the code that opens it and its pictures."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

from pneuteach import InputError, Line, Worksheet, problems
from pneuteach.classroom.assign import assign
from pneuteach.classroom.demo import demo_class
from pneuteach.classroom.grade import grade
from pneuteach.classroom.roster import Roster, Student
from pneuteach.problems import registry
from pneuteach.problems.origin import LineOrigin

ROOT = Path(__file__).parents[2]
AWKWARD_LINE = Line.example("sand").with_changes({"title": 'A """ \\n line'})


@pytest.fixture
def line_file(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(AWKWARD_LINE.to_toml(), encoding="utf-8")
    return path


def test_the_course_lists_every_folder_and_every_notebook_in_order():
    folders = {path.parent.name for path in (ROOT / "pneuteach" / "course").glob("*/problem.py")}
    assert {name.replace("-", "_") for name in problems.NAMES} == folders
    assert list(registry.NOTEBOOKS.values()) == sorted(path.name for path in (ROOT / "lessons").glob("*.ipynb"))


@pytest.mark.parametrize("name", problems.NAMES)
def test_a_lesson_has_the_notebook_that_opens_its_problem(name):
    origin = problems.find_origin(name)
    assert origin.load().name == ast.literal_eval(origin.code()) == name
    assert rf"Worksheet(\"{name}\")" in origin.notebook().text


def test_one_lesson_loads_no_other_and_no_matplotlib():
    code = "import sys; from pneuteach import Worksheet; Worksheet('saltation'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert [name for name in problems.NAMES if f"pneuteach.course.{name.replace('-', '_')}" in loaded] == ["saltation"]
    assert "matplotlib" not in loaded


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("hdpe", []),
        ("scale-up", ["data/alumina-rig.toml", "data/alumina-runs.csv"]),
        ("capstone", ["data/riser-synthetic.csv"]),
    ],
)
def test_a_lesson_brings_the_data_that_it_reads(name, files):
    origin = problems.find_origin(name)
    expected = {Path(file): (ROOT / "lessons" / file).read_bytes() for file in files}
    assert origin.files_to_hand_out() == origin.files_to_run_with() == expected


def test_a_missing_notebook_is_a_fault_of_the_install(tmp_path, monkeypatch):
    monkeypatch.setattr("pneuteach.problems.origin.COURSE", tmp_path)
    with pytest.raises(InputError, match="no lesson for the problem hdpe .* Install pneuteach again"):
        problems.find_origin("hdpe").notebook()


def test_a_lesson_comes_before_a_file_of_its_name_unless_that_is_a_path(line_file, monkeypatch):
    monkeypatch.chdir(line_file.parent)
    line_file.rename("hdpe")
    assert problems.load(" HDPE").name == "hdpe"
    assert problems.load(Path("hdpe")).line == problems.load("./hdpe").line == AWKWARD_LINE


@pytest.mark.parametrize(
    ("named", "message"),
    [("hdep", "Did you mean hdpe.*Or give the path"), ("absent.toml", "There is no file"), (7, "in quotes")],
)
def test_what_names_no_problem_is_refused(named, message):
    with pytest.raises(InputError, match=message):
        problems.find_origin(named)


def test_a_line_is_opened_again_without_its_file(line_file):
    origin = problems.find_origin(line_file)
    line_file.unlink()
    first_cell, variables = origin.notebook(), {}
    exec(first_cell.code, variables)
    assert variables[first_cell.variable] == eval(origin.code(), {"Line": Line}) == AWKWARD_LINE
    assert origin.files_to_hand_out() == {}
    assert Line.from_toml(origin.files_to_run_with()[Path("mine.toml")].decode()) == AWKWARD_LINE
    assert list(origin.pictures().FIGURES) == ["route", "profile"]


def test_a_line_that_cannot_be_solved_names_its_file(line_file):
    line = AWKWARD_LINE.with_changes({"method": "air-lift"})
    line_file.write_text(line.to_toml(), encoding="utf-8")
    with pytest.raises(InputError) as bare:
        problems.load(line)
    with pytest.raises(InputError) as named:
        problems.load(line_file)
    assert str(named.value) == f"{line_file}: {bare.value}"


def test_each_command_reads_a_line_file_once(line_file, tmp_path, monkeypatch):
    reads, read = [], LineOrigin.text_at
    monkeypatch.setattr(LineOrigin, "text_at", lambda path: reads.append(path) or read(path))
    Worksheet(line_file).figure("route")
    assert len(reads) == 1
    assign(str(line_file), Roster([Student("s1"), Student("s2")]), tmp_path / "week", "autumn")
    assert len(reads) == 2
    demo_class(str(line_file), tmp_path / "demo", 2, "autumn")
    assert len(reads) == 3
    grade(str(line_file), [tmp_path / "demo" / "submissions"], tmp_path / "marks", seed="autumn")
    assert len(reads) == 4
