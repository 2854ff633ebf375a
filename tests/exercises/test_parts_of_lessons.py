"""A few blanks of a lesson, asked alone, still come with all that they need."""

import pytest

from pneuteach import problems
from pneuteach.classroom.notebooks import student_notebook
from pneuteach.classroom.pages.needs import steps_needed
from pneuteach.classroom.roster import Student
from pneuteach.tutor.help import hints
from pneuteach.tutor.marking import Marking


@pytest.fixture
def based_on(tmp_path):
    def load(lesson, ask, more=""):
        (tmp_path / "part.toml").write_text(f'based_on = "{lesson}"\nask = {ask}\n{more}', encoding="utf-8")
        return problems.load(tmp_path / "part.toml")

    return load


@pytest.mark.parametrize(
    ("lesson", "blank", "steps"), [("vacuum", "dP_run", {"dP_1", "dP_2"}), ("sizing", "dP_pipe", {"dP_h", "dP_line"})]
)
def test_a_blank_that_repeats_earlier_steps_has_their_formulas(based_on, lesson, blank, steps):
    assert steps <= {step.name for step in steps_needed(based_on(lesson, [blank]))}


def test_the_second_half_of_a_design_has_the_limits_and_the_first_choice(based_on):
    problem = based_on("vacuum", ["V_new"])
    assert "D_new" in problem.givens
    assert "saltation" in problem.question("V_new", alone=True)
    assert Marking(problem, {"V_new": f"{problem.answer('V_new')}"}).marks["V_new"].status == "correct"


def test_a_title_with_a_number_is_not_kept_beside_other_givens(based_on, tmp_path):
    (tmp_path / "line.toml").write_text(problems.load("hdpe").line.with_changes({"title": "A 6 in line"}).to_toml())
    assert based_on("line.toml", ["A"]).title == "A 6 in line"
    assert based_on("line.toml", ["A"], "given.D = '7 in'").title == "part"


@pytest.mark.parametrize(
    ("lesson", "blank", "text", "times"),
    [("friction", "C_D_h", "18.5", 1), ("hdpe", "B_cd", "0.5", 1), ("choking", "voidage", "below", 0)],
)
def test_a_hint_has_a_table_once_and_points_to_nothing_that_it_lacks(lesson, blank, text, times):
    assert hints(problems.load(lesson), blank)[-2].count(text) == times


def test_a_notebook_has_the_equations_that_an_iteration_refers_to(tmp_path):
    (tmp_path / "part.toml").write_text('based_on = "choking"\nask = ["voidage"]', encoding="utf-8")
    origin = problems.find_origin(tmp_path / "part.toml")
    notebook = student_notebook(origin, origin.load(), Student("s1"), None)
    assert "2250" in notebook.partition("two equations below")[2]  # Punwani's constant
