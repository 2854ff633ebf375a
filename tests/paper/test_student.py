"""The student is sound: a fault that it finds in the marker is not its own."""

import pytest

from paper.errors import ERRORS
from paper.habits import HABITS, figures, two_decimals
from paper.steps import DESIGN_CHOICES
from paper.student import habits_for, work, worked_blanks
from paper.units import PSI, to_si
from pneuteach import problems

# Lesson 6 takes the sand's velocity in a riser as V - U_t, and its key as V / voidage - U_t.
TOLERANCE = {("sizing", "rho_mix_v"): 2e-3}


@pytest.mark.parametrize("name", problems.NAMES)
@pytest.mark.parametrize("student", [None, "s1", "s2", "s3", "s7"])
def test_unrounded_working_agrees_with_the_key(name, student):
    key = problems.load(name, student, student and "autumn").key()
    page = work(name, key["given"])
    for blank, answer in key["answers"].items():
        if blank not in DESIGN_CHOICES and not isinstance(answer["value"], str):
            expected = to_si(answer["value"], answer["unit"])
            assert page[blank].value == pytest.approx(expected, rel=TOLERANCE.get((name, blank), 1e-3)), blank


@pytest.mark.parametrize("name", problems.NAMES)
def test_every_wrong_method_changes_a_blank_and_can_be_carried_through(name):
    problem = problems.load(name, "s1", "autumn")
    given, blanks = problem.key()["given"], worked_blanks(name, problem.blanks)
    right = work(name, given)
    errors = [error for error in ERRORS if error.problem == name]
    assert errors
    for error in errors:
        wrong = work(name, given, error=error)
        assert any(wrong[blank].text != right[blank].text for blank in blanks), error.name
        for habit in habits_for(name).values():
            work(name, given, habit, error)


@pytest.mark.parametrize(
    ("value", "three", "decimals"),
    [
        (1.7, "1.70", "1.70"),
        (9.996, "10.0", "10.00"),
        (0.2851, "0.285", "0.29"),
        (2.675, "2.68", "2.68"),
        (0.003612, "0.00361", "0.0036"),
        (-2.841, "-2.84", "-2.84"),
        (324909, "325000", "324909.00"),
        (1936938, "1.94e6", "1936938.00"),
    ],
)
def test_numbers_are_typed_as_a_student_would(value, three, decimals):
    assert (figures(value, 3), two_decimals(value)) == (three, decimals)


def test_a_habit_decides_the_unit_and_what_is_worked_on_from():
    drop = 0.2871 * PSI
    assert HABITS["two decimals typed"].write(drop, "psi") == ("0.29 psi", drop)
    assert HABITS["two decimals worked on"].write(drop, "psi") == ("0.29 psi", 0.29 * PSI)
    assert HABITS["SI, rounded givens"].write(drop, "psi") == ("1.98 kPa", 1980)
    assert HABITS["three figures"].write(0.99846, "voidage") == ("0.9985", 0.9985)
    assert HABITS["three figures, voidage too"].write(0.99846, "voidage") == ("0.998", 0.998)
