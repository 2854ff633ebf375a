"""A few blanks of a lesson, asked alone, still come with all that they need."""

import pytest

from pneuteach import problems
from pneuteach.classroom.pages.needs import steps_needed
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
