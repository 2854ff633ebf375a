"""Written parts, optional blanks, hints and the derived notebook, for an exercise that is not a lesson."""

import json
from dataclasses import replace

import pytest
from kettle import FUSE, LAW, LID, WHY, Fixed, cells, kettle, run, t, t_0

from pneuteach import InputError, Q, Worksheet
from pneuteach.calculation import Calculation
from pneuteach.classroom.notebooks import student_notebook
from pneuteach.classroom.roster import Student
from pneuteach.equation import Equation
from pneuteach.tutor.answers import LONGEST_WRITTEN, answer_text
from pneuteach.tutor.blanks import Number
from pneuteach.tutor.help import hints, worked_solution
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.notebook_file import NotebookFile
from pneuteach.tutor.problem import Problem

ESSAY = 'Heat = 0.123456789 "lost",\n\n\t$5 <b>\\n 李 🙂\n' * 100 + "The end."


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sheet():
    return Worksheet(Fixed(kettle()))


def derived(problem):
    return student_notebook(Fixed(problem), problem, Student("s1"), "autumn")


def last_hint(problem, name, **answers):
    return hints(problem, name, Marking(problem, answers))[-1]


def test_words_are_kept_whole(sheet):
    assert sheet.check("why", ESSAY).status == "recorded"
    assert sheet.form().boxes["why"].value == ESSAY
    assert [record.answer for record in NotebookFile(sheet.hand_in().read_bytes()).records] == [ESSAY]


def test_too_many_words_are_cut_with_a_warning_and_stay_in_their_box(sheet):
    form, typed = sheet.form(), "word " * LONGEST_WRITTEN
    form.boxes["why"].value = typed
    assert form.boxes["why"].value == typed
    assert "only its first 20,000 characters are kept" in form._rows[-1].mark.value
    kept = answer_text(WHY, typed)
    assert kept.startswith(typed[:20_000]) and answer_text(WHY, kept) == kept


def test_a_model_answer_is_shown_only_if_it_earns_nothing(sheet):
    assert "SECRET" not in sheet.solution("why").text
    assert sheet.hint("why").text == "There is no hint for `why`."
    assert not NotebookFile(sheet.hand_in().read_bytes()).records
    assert "SECRET" in Worksheet(Fixed(kettle([replace(WHY, marks=0)]))).solution("why").text
    hint = Worksheet(Fixed(kettle([replace(WHY, hints=["Feel the lid."])]))).hint("why").text
    assert "Feel the lid." in hint and "solution" not in hint


def test_an_open_optional_blank_holds_nothing_up(sheet):
    assert sheet.progress().next == "t"
    for name, answer in {"t": "300 s", "law": "m c dT", "lid": "helps", "fuse": "3 kW"}.items():
        sheet.check(name, answer)
    assert sheet.progress().totals() == "4 of 4 correct. In words: 0 of 1 recorded, 1 open. Optional: 0 of 1 answered."
    assert not sheet.progress().complete
    sheet.check("why", "It leaks.")
    progress = sheet.progress()
    assert progress.complete and progress.next is None
    assert "H <small>(optional)" in progress._bundle()["text/html"] and "(3 marks)" in progress._bundle()["text/html"]


def test_a_wrong_optional_blank_lets_later_work_be_carried(sheet):
    assert sheet.check("t", "600 s").status == "wrong"
    sheet.check("H", "840 kJ")
    assert (sheet.progress().statuses["t"], sheet.progress().next) == ("carried", "H")


def test_a_design_does_not_wait_for_a_choice_that_is_not_asked():
    problem = kettle([FUSE])
    problem = replace(problem, asked=[replace(FUSE, after="P")])
    assert Marking(problem, {"fuse": "3 kW"}).marks["fuse"].status == "correct"


def test_help_goes_back_through_every_step_that_is_not_asked():
    problem = kettle(["E"])
    idea, formulas, numbers = hints(problem, "E", Marking(problem, {}))
    assert "real time" in idea
    for text in (formulas, worked_solution(problem, "E")):
        assert text.index("Heat taken up") < text.index("Ideal time") < text.index("Real time")
    assert r"H = 420\ " in numbers and r"t_0 = 210\ " in numbers and "600" not in numbers


def test_a_hint_keeps_the_symbol_of_an_open_blank_and_of_what_follows_from_it():
    problem = kettle(["H", "E"])
    hint = last_hint(problem, "E")
    assert "Answer `H` first" in hint and r"\times t " in hint
    assert not any(number in hint for number in ("420", "210", "300"))
    assert "300" in last_hint(problem, "E", H="420 kJ")
    assert "cannot be worked from your `H`" in last_hint(problem, "E", H="420")


def test_a_hint_waits_for_the_formula_that_is_asked():
    problem = kettle([LAW, "t"])
    assert "dT" not in "".join(hints(problem, "t", Marking(problem, {})))
    assert "dT" in hints(problem, "t", Marking(problem, {"law": "m c dT"}))[1]


def test_feedback_names_no_result_that_is_not_asked():
    def message(asked):
        problem = kettle(asked)
        flask = Equation("Flask", t, "1.737 * t_0", (t_0,))
        problem.calculation.step("t_flask", flask, meaning="time for a flask")
        return Marking(problem, {"t": "364.77 s"}).marks["t"].message

    assert "time for a flask" in message(["t", "t_flask"])
    assert "flask" not in message(["t"])


def test_an_untouched_notebook_runs_and_says_nothing_untrue():
    problem = kettle()
    notebook = derived(problem)
    sheet = run(notebook, fixed=Fixed(problem))["sheet"]
    assert set(sheet.progress().statuses.values()) == {"blank"}
    text = "\n".join(cells(notebook, "markdown"))
    assert "**`H`** *(optional)*" in text and "**`t`** *(3 marks)*" in text and r"\dfrac{H}{P}" in text
    assert not any(words in text for words in ("?.", "..\n", "own numbers differ", "SECRET", r"m\,c"))
    for show in (sheet.explore, lambda: sheet.figure("route")):
        with pytest.raises(InputError, match="This problem has no"):
            show()


def test_a_notebook_may_list_no_formulas():
    assert "$$" not in derived(kettle(shows_formulas=False))


def test_a_notebook_needs_no_givens_and_keeps_its_own_names():
    names = ["lambda", "lambda_", "sheet", "np", "Q", "max", "exercise", "my_file", "2nd"]
    problem = Problem("quiz", "A quiz", Calculation(), [replace(LID, name=name) for name in names])
    notebook = derived(problem).replace(json.dumps('= "..."')[1:-1], json.dumps('= "helps"')[1:-1])
    variables = run(notebook, fixed=Fixed(problem))
    assert variables["sheet"].progress().counts == {"correct": len(names)}
    assert variables["Q"] is Q and variables["np"].pi and "max" not in variables
    assert "given" not in notebook and "Given" not in variables["sheet"]._repr_markdown_()


def test_a_name_with_a_slash_stays_in_its_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PNEUTEACH_REMEMBER", "1")
    origin = Fixed(kettle([Number("t")], name="saltation/kettle"))
    Worksheet(origin, student="s1").form().boxes["t"].value = "300 s"
    again = Worksheet(origin, student="s1")
    assert again.progress().complete
    assert again.hand_in().parent == tmp_path
    assert [path.suffix for path in (tmp_path / ".pneuteach").iterdir()] == [".jsonl"]
