"""Every working can be followed on a calculator: its printed numbers give its printed result."""

import contextlib
import math
import re

import pytest
from pocket_calculator import evaluate, follow, lines_of, plain

from pneuteach import Line, Q, Worksheet, problems
from pneuteach.calculation import Calculation
from pneuteach.classroom.mathml import typeset
from pneuteach.equation import Equation
from pneuteach.errors import NotCovered
from pneuteach.methods import METHODS
from pneuteach.physics import basics, flow
from pneuteach.physics import notation as n
from pneuteach.tutor.help import hints, worked_solution
from pneuteach.tutor.marking import Marking
from pneuteach.variable import Variable

STUDENTS = [(None, None), ("s1024", "autumn"), ("Zoë", "spring")]
EXAMPLES = ["hdpe", "sand", "fly-ash-lift", "pellets-vacuum"]


def drag_table(reynolds):
    if reynolds < 1:
        return 24 / reynolds
    return 18.5 * reynolds**-0.6 if reynolds < 500 else 0.44


def choking_voidage(flux, solid, bore, gas):
    voidage = 0.99
    for _ in range(200):
        voidage = (voidage + 1 - flux / solid / math.sqrt(2250 * bore * (voidage**-4.7 - 1) / gas**0.77)) / 2
    return voidage


# The procedures whose text is all that it takes to work them.
BY_HAND = {
    "Drag table": drag_table,
    "Voidage at choking": choking_voidage,
    "Design velocity": lambda saltation, choking: 1.5 * max(saltation, choking),
    "Highest of three": max,
}


def followed(working):
    """The final value, which the plain text and the LaTeX must both lead to."""
    how = bool(working.equation.units), BY_HAND.get(working.equation.title)
    try:
        result = follow(repr(working).splitlines(), *how)
        assert follow(lines_of(working._repr_markdown_()), *how) == result
    except Exception as error:
        error.add_note(f"{working!r}\n{working._repr_markdown_()}")
        raise
    return result


def check_every_step(problem):
    calculation = problem.calculation
    for name in calculation.steps:
        working = calculation.working(name)
        if result := followed(working):
            assert result.si == pytest.approx(calculation.values[name], rel=6e-4, abs=1e-12), name
        if name in problem.blanks and result:
            assert working._repr_markdown_().strip() in worked_solution(problem, name)
            check_last_hint(hints(problem, name)[-1], result)


def check_last_hint(hint, result):
    numbers = re.search(r"(?:.*&=)(.*?)\\end\{aligned\}", hint)[1]
    if r"\ldots" in numbers:
        return
    found = evaluate(plain(numbers))
    for sign, factor in re.findall(r"([×÷]) (?:g_c = )?([\d.e]+)", plain(hint.rpartition("$$")[2])):
        found *= float(factor) ** {"×": 1, "÷": -1}[sign]
    assert abs(found - result.number) <= 1.5 * result.last_figure, hint


@pytest.mark.parametrize("name", problems.NAMES)
def test_every_step_of_a_lesson(name):
    for student, seed in STUDENTS:
        check_every_step(problems.load(name, student, seed))


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("example", EXAMPLES)
def test_every_step_of_a_line_by_each_method(example, units):
    loaded = []
    for method in METHODS:
        with contextlib.suppress(NotCovered):
            line = Line.example(example).with_changes({"method": method, "units": units})
            loaded += [problems.load(line, *student) for student in STUDENTS[:2]]
    assert loaded
    for problem in loaded:
        check_every_step(problem)


@pytest.mark.parametrize(
    "lines",
    [
        ["A = pi * (100 mm)^2 / 4 = 0.007854 m²"],
        ["D = 6 in = 0.6 ft   (÷ 10)", "A = pi * (0.6 ft)^2 / 4 = 0.2827 ft²"],
        ["D = 6 in = 0.5 ft   (× 12)", "A = pi * (0.5 ft)^2 / 4 = 0.1963 ft²"],
        ["D = 6 in = 0.5 ft   (÷ 12)", "A = pi * (0.6 ft)^2 / 4 = 0.2827 ft²"],
        ["dP = (18.87 psia) - (14.7 psia) = 4.175 psi"],
        ["W = (55 lb) * (32.17 ft/s²) = 1769 lbf"],
    ],
)
def test_the_calculator_finds_a_fault(lines):
    with pytest.raises(AssertionError):
        follow(lines)


def test_each_conversion_has_its_own_line():
    lines = repr(problems.load("saltation").calculation.working("V_limit")).splitlines()
    assert lines[:2] == ["w_s = 5 t/h = 1.389 kg/s   (÷ 3.6)", "D = 125 mm = 0.125 m   (÷ 1000)"]


def test_us_units_meet_g_c_and_144_and_no_metre():
    text = repr(problems.load("hdpe").calculation.working("dP_de"))
    assert re.findall(r" {3}\((.*)\)", text) == ["÷ 12", "÷ g_c = 32.174 lb·ft/(lbf·s²)", "÷ 144"]
    assert not re.search(r"\b(m|kg|Pa)\b", text)


@pytest.mark.parametrize(("name", "step"), [("hdpe", "dP_blower"), ("hdpe", "rho_b"), ("vacuum", "L_max")])
def test_what_needs_no_conversion_has_none(name, step):
    assert "\n" not in repr(problems.load(name).calculation.working(step))


def test_units_that_cancel_by_luck_are_converted():
    working = flow.gas_density.substitution(pressure="100 kPa", molar_mass="29 g/mol", temperature="20 degC")
    assert len(repr(working).splitlines()) == 4
    assert followed(working).number == pytest.approx(100 * 29 / (8.314462 * 293.15), rel=5e-4)


def test_a_molar_mass_changes_its_unit_though_not_its_number():
    assert "M = 29 g/mol = 29 lb/lbmol" in repr(problems.load("start").calculation.working("rho_g"))


def test_a_line_that_is_too_wide_is_broken_or_else_loses_its_units():
    assert r"&\quad {} + 0.6486\ \mathrm{lb" in worked_solution(problems.load("hdpe"), "dP_de")
    assert problems.load("capstone").calculation.working("V_p_v")._repr_markdown_().count("mathrm{ft/s}") == 1


def test_a_gauge_pressure_is_printed_as_it_was_used():
    working = basics.absolute_pressure.substitution(ambient_pressure=Q("14.7 psi"), gauge_pressure=Q("5 psig"))
    assert "(14.7 psi) + (5 psi) = 19.7 psi" in repr(working)
    assert followed(working) == ("135.8", "kPa")
    working = flow.gas_density.substitution(pressure="1 barg", molar_mass="29 g/mol", temperature="68 degF")
    assert repr(working).startswith("P = 1 bar gauge = 2.013")
    assert followed(working).number == pytest.approx(201.325 * 29 / (8.314462 * 293.15), rel=5e-4)


@pytest.mark.parametrize(
    ("standard_flow", "standard"),
    [("800 Nm3/h", "0 degC"), ("800 Nm3/h", "20 degC"), ("500 SCFM", "68 degF"), ("0.2 m3/s", "0 degC")],
)
def test_a_standard_flow_is_printed_as_it_was_used(standard_flow, standard):
    arguments = {"standard_flow": standard_flow, "standard_pressure": "101.325 kPa", "pressure": "2 bar"}
    arguments |= {"standard_temperature": standard, "temperature": "300 K"}
    result = followed(basics.actual_flow.substitution(**arguments))
    assert result.agrees_with(basics.actual_flow(**arguments).m_as("m^3/h"))


SHARE = Variable("x", "share", "x", "share", "%")
CELSIUS = Variable("t", "warmth", "t", "temperature", "degC", "degF", role="absolute temperature")
POWER = Variable("W", "power", "W", "power", "kW", "hp")
ENERGY = Variable("e", "energy", "e", "energy per mass", "kJ/kg", "ft*lbf/lb")
HALF_A_FIT = Equation("Fit", n.dP, "3 * d_p**0.3 * V**1.5", (n.d_p, n.V), units={"d_p": "um"})


@pytest.mark.parametrize("system", ["SI", "US"])
@pytest.mark.parametrize(
    ("equation", "givens", "expected"),
    [
        (Equation("Share", n.L, "x * L", (SHARE, n.L)), ["15 %", "2 km"], 300),
        (Equation("Ratio", SHARE, "H / L", (n.H, n.L)), ["6 in", "4 ft"], 0.125),
        (Equation("Rise", n.H, "L * sin(theta)", (n.L, n.theta)), ["10 m", "30 deg"], 5),
        (Equation("Warmer", CELSIUS, "1.1 * T", (n.T,)), ["68 degF"], 322.465),
        (Equation("Warmer", n.T, "1.1 * t", (CELSIUS,)), ["20 degC"], 322.465),
        (Equation("Warmer", n.T, "1.1 * T", (n.T,)), ["300 K"], 330),
        (Equation("Power", POWER, "dP * A * V", (n.dP, n.A, n.V)), ["0.5 bar", "200 cm2", "20 m/s"], 20000),
        (Equation("Energy", ENERGY, "dP / rho_g", (n.dP, n.rho_g)), ["6 kPa", "1.2 kg/m3"], 5000),
        (Equation("Gap", n.dP, "P - P_0", (n.P, n.P_0)), ["101.3377 kPa", "101.325 kPa"], 12.7),
        (Equation("Steep", n.mu, "Fr**40", (n.Fr,)), [1.23456789], 1.23456789**40),
        (HALF_A_FIT, ["1 mm", "10 ft/s"], 3 * 1000**0.3 * 3.048**1.5),
    ],
)
def test_other_kinds_of_step(equation, givens, expected, system):
    calculation = Calculation(system)
    for variable, given in zip(equation.variables, givens, strict=True):
        calculation.give(variable, given)
    working = calculation.working(calculation.step("result", equation))
    assert followed(working).si == pytest.approx(expected, rel=6e-4)
    assert "<code" not in typeset(working._repr_markdown_().split("$$")[1], True)


def test_a_temperature_is_converted_from_what_the_givens_show():
    calculation = Calculation("US")
    calculation.give(n.T, "300 K")
    calculation.step("twice", Equation("Twice", n.T, "2 * T", (n.T,)))
    assert repr(calculation.working("twice")).startswith("T = 300 K = 540 °R   (× 1.8)\n")


def test_other_values_give_their_own_result():
    calculation = problems.load("hdpe").calculation
    assert followed(calculation.working("A", calculation.values | {"D": 0.3048})) == ("0.7854", "ft²")


def last_hint(name, **answers):
    problem = problems.load("hdpe")
    return hints(problem, name, Marking(problem, answers))[-1]


def test_the_last_hint_says_whose_numbers_it_has():
    sheet = Worksheet("hdpe")
    sheet.check("f", 0.0042)
    sheet.check("V_b", "140 ft/s")
    sheet.check("lambda_b", 0.001565 * (140 / 115.3) ** -1.72)
    hint = [sheet.hint("dP_bc") for _ in range(3)][-1].text
    assert "your own `f`, `lambda_b` and `V_b`" in hint
    assert "Your `V_b` must still be mended" in hint
    assert "carried into `lambda_b`" in hint
    assert r"140\ " in hint
    assert "115.3" not in hint and "1.729" not in hint


def test_the_last_hint_blames_nothing_that_is_right():
    assert "mend" not in last_hint("dP_bc", V_b="115.3 ft/s")
    assert "your" not in last_hint("dP_bc").lower()


@pytest.mark.parametrize("answer", ["140 psi", "fast", "0 ft/s"])
def test_the_last_hint_does_not_put_the_right_value_for_a_useless_one(answer):
    hint = last_hint("dP_bc", V_b=answer)
    assert "`V_b`" in hint
    assert not re.search(r"\d", hint)
