"""An exam's notebook records answers, and holds nothing from which they could be judged."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from front_end import Tab
from kettle import EVERY_KIND, LID, Fixed, cells, kettle, run

from pneuteach import InputError, Q, Worksheet, problems
from pneuteach.classroom.notebooks import exam_notebook
from pneuteach.classroom.roster import Student
from pneuteach.problems.sealed import Exam, sealed
from pneuteach.tutor.notebook_file import NotebookFile
from pneuteach.tutor.personal import exam_seed

FROZEN = Path(__file__).with_name("exam-version-1.json")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def notebook():
    return exam_notebook(Fixed(kettle()), kettle(), Student("s1"))


@pytest.fixture
def sheet():
    return Worksheet(Exam(json.loads(FROZEN.read_text(encoding="utf-8"))), student="s1")


def test_the_notebook_holds_nothing_that_the_paper_does_not(notebook):
    for secret in ("SECRET", "m * c", "t_0", "ideal time,", "energy drawn", "3.125", "3125", "420 ", "300", "fixed"):
        assert secret not in notebook
    text = "\n".join(cells(notebook, "markdown"))
    assert "**(b)** **`t`** *(3 marks)*" in text and "**(a)** **`H`** *(optional)*" in text and "It saves time." in text


def test_which_option_is_right_leaves_no_trace(notebook):
    other = kettle([replace(LID, answer="hinders") if blank is LID else blank for blank in EVERY_KIND])
    assert exam_notebook(Fixed(other), other, Student("s1")) == notebook


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("t", "300 s", "210 s"),
        ("t", "5 min", "-3 h"),
        ("law", "m c dT", "m / dT"),
        ("law", "H = C dT", "H = C / m"),
        ("lid", "saves", "hinders"),
        ("fuse", "3 kW", "1 kW"),
    ],
)
def test_a_right_and_a_wrong_answer_look_alike(sheet, name, right, wrong):
    def seen(answer):
        feedback = sheet.check(name, answer)
        assert (feedback.status, feedback.mistake) == ("recorded", None)
        return str(feedback._bundle()).replace(answer, ""), sheet.progress()._bundle()

    assert seen(right) == seen(wrong)


@pytest.mark.parametrize(
    ("name", "answer", "why"),
    [
        ("t", 300, "unit is missing"),
        ("t", "300 kg", "is a mass"),
        ("lid", "maybe", "not one of the options"),
        ("law", "m * (c", "bracket"),
        ("law", "m * z", "z is not a symbol"),
        ("law", "H / m = c dT", "not solved for H"),
        ("why", 3, "takes words"),
    ],
)
def test_an_unreadable_answer_says_why(sheet, name, answer, why):
    feedback = sheet.check(name, answer)
    assert feedback.status == "unreadable" and why in feedback.message
    assert sheet.progress().next == name


def test_an_exam_has_no_help(sheet):
    assert sheet.hint("t").text == "An exam has no hints."
    assert sheet.solution("t").text == "An exam has no solutions."
    with pytest.raises(InputError, match="An exam has no sliders"):
        sheet.explore()
    assert not NotebookFile(sheet.hand_in().read_bytes()).records


def test_progress_counts_what_is_recorded(sheet):
    for name, answer in {"t": "1 s", "law": "m", "lid": "helps", "fuse": "1 W"}.items():
        sheet.check(name, answer)
    assert repr(sheet.progress()) == "4 of 5 recorded, 1 open. Optional: 0 of 1 answered.\nNext: (f) why."
    sheet.check("why", "It leaks.")
    assert sheet.progress().complete


def test_the_frozen_sample_has_its_givens(sheet):
    assert (sheet.given.m, sheet.given.eta, sheet.seed) == (Q("2 kg"), 0.7, "exam-0a2c805a")


@pytest.mark.parametrize(
    ("change", "words"), [({"version": 2}, "Upgrade"), ({"questions": [{}]}, "changed"), ({"givens": 3}, "changed")]
)
def test_a_paper_that_cannot_be_read_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        Exam(json.loads(FROZEN.read_text(encoding="utf-8")) | change)


def test_an_exam_takes_no_seed(notebook):
    with pytest.raises(InputError, match="takes no seed"):
        Worksheet(run(notebook)["exam"], seed="autumn")


def test_answers_outlive_a_restart_and_name_the_real_problem(notebook, tmp_path):
    path = tmp_path / "s1.ipynb"
    path.write_text(notebook.replace("sheet.form()", "form = sheet.form()"), encoding="utf-8")

    def run_all(tab):
        for name, cell in list(tab.cells.items()):
            if cell["cell_type"] == "code":
                tab.run(name, "".join(cell["source"]))

    tab = Tab(path, extension=False)
    run_all(tab)
    tab.type("t", "210 s")
    tab.restart()
    run_all(tab)
    assert tab.badges == {"t": "recorded"}
    seed = exam_seed({name: given.quantity for name, given in kettle().givens.items()})
    for file in (tab.save(), tmp_path / "s1-answers.json"):
        records = NotebookFile(file.read_bytes()).records
        assert {(*record.owner, record.answer) for record in records} == {("exercise-kettle", "s1", seed, "210 s")}


@pytest.mark.parametrize("name", ["start", "saltation", "hdpe"])
def test_a_lessons_exam_shows_its_givens_and_reads_its_key(name):
    problem = problems.load(name, "s1", "autumn")
    sheet = Worksheet(sealed(problem, dict.fromkeys(problem.blanks, "a")))
    assert sheet.given._repr_markdown_() == problem.givens_table()
    assert {sheet.check(blank, problem.answer(blank)).status for blank in problem.blanks} == {"recorded"}
