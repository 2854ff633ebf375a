"""A typical mistake goes by a variable's role. Its name and its display unit say nothing."""

import pytest

from pneuteach import InputError, Q
from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.physics import notation as n
from pneuteach.problems.typical import typical_mistakes
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable


def mark(name, unit, value, answer, *, ambient=None, **details):
    """The mark for `answer`, where the blank is three times a given of this name."""
    given = Variable(name, "given", "x", "a given", unit, **details)
    calculation = Calculation()
    if ambient:
        calculation.give(n.P, ambient, "p_room", role="ambient pressure")
    calculation.give(given, value)
    calculation.step("y", Equation("Thrice", given.like("y", "y", "y", "thrice that"), f"3 * {name}", [given]))
    problem = Problem("own", "Own", calculation, ["y"], mistakes=typical_mistakes(calculation))
    return Marking(problem, {"y": answer}).marks["y"]


@pytest.mark.parametrize(
    ("name", "role", "unit", "value", "answer", "mistake"),
    [
        ("f", "Fanning factor", "1/s", "0.5 1/s", "6 1/s", "Darcy for Fanning"),
        ("D", "pipe diameter", "m", "2 m", "3 m", "radius for diameter"),
        ("A", "pipe area", "m^2", "2 m^2", "24 m^2", "radius for diameter"),
        ("T", "absolute temperature", "K", "373.15 K", "300 K", "temperature not absolute"),
        ("Fraction", "Froude number", "", 16, "12", "Froude number under a root"),
        ("phi", "velocity ratio", "", 0.4, "3", "slip left out"),
    ],
)
def test_a_mistake_follows_the_role_and_not_the_name(name, role, unit, value, answer, mistake):
    assert mark(name, unit, value, answer).mistake != mistake
    assert mark("z", unit, value, answer, role=role).mistake == mistake


def test_a_pressure_is_absolute_by_its_role():
    less_one_atmosphere = "498.675 kPa"
    assert mark("P", "kPa", "200 kPa", less_one_atmosphere).mistake is None
    assert mark("P", "kPa", "200 kPa", less_one_atmosphere, us_unit="psia").mistake == "gauge for absolute"
    assert mark("z", "bar", "200 kPa", less_one_atmosphere, role="absolute pressure").mistake == "gauge for absolute"
    assert mark("z", "bar", "200 kPa", "4.98675 barg", role="absolute pressure").status == "correct"


def test_the_ambient_pressure_is_found_by_its_role():
    high_up = {"ambient": "80 kPa", "role": "absolute pressure"}
    assert mark("z", "bar", "200 kPa", "5.2 barg", **high_up).status == "correct"
    assert mark("z", "bar", "200 kPa", "520 kPa", **high_up).mistake == "gauge for absolute"
    assert mark("P_a", "bar", "200 kPa", "4 barg", role="absolute pressure").status == "wrong"


def test_like_passes_on_only_being_absolute():
    assert n.f.like("n", "speed", "n", "speed of the valve").role is None
    assert n.P_std.like("P_1", "inlet", "P_1", "inlet pressure").role == "absolute pressure"


def test_a_misspelt_role_is_refused():
    with pytest.raises(InputError, match="Did you mean absolute pressure"):
        Variable("p", "p", "p", "pressure", "bar", role="absolute presure")


@pytest.mark.parametrize(("role", "shown"), [("pressure difference", "1 bar"), ("absolute pressure", "2.0133 bar")])
def test_a_working_shows_the_pressure_that_was_used(role, shown):
    p = Variable("p", "p", "p", "pressure", "bar", role=role)
    twice, calculation = Equation("Twice", p, "2 * p", [p]), Calculation()
    calculation.give(p, "1 barg")
    calculation.step("r", twice)
    assert f"2 * ({shown})" in repr(calculation.working("r"))
    assert f"2 * ({shown})" in repr(twice.substitution(p=Q("1 barg")))


def test_a_gauge_reading_is_never_shown_as_psia_with_its_own_number():
    assert Variable("p", "p", "p", "pressure", "kPa", "psia").read(Q("5 psig")) == pytest.approx(135799, abs=30)


def test_a_difference_of_temperatures_is_no_absolute_temperature():
    with pytest.raises(InputError, match="difference of two temperatures"):
        n.T.read(Q("78 degF") - Q("10 degF"))
