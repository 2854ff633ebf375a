"""The sand example: reference numbers, named mistakes by plain arithmetic, and the claims that the lesson makes."""

import json
import math
from pathlib import Path

import pytest
import sympy

from pneuteach import Q, problems
from pneuteach.course.sizing.steps import rework
from pneuteach.methods import solve
from pneuteach.methods.sizing import smallest_pipe
from pneuteach.physics import flow, particle_velocity, wall_friction
from pneuteach.physics import notation as n
from pneuteach.tutor.marking import Marking

SAND = problems.load("sizing")
CLASS = [SAND, *(problems.load("sizing", f"s{number}", "spring") for number in range(40))]
G = 0.25 / (math.pi * 0.078**2 / 4)


def mark(blank, answer, problem=SAND, **earlier):
    return Marking(problem, earlier | {blank: answer}).marks[blank]


@pytest.mark.parametrize(
    ("bore", "saltation", "velocity", "drop"),
    [(78, 9.883, 14.825, 21176), (63, 10.298, 15.447, 32185), (50, 10.767, 16.150, 51184), (40, 11.239, 16.859, 80917)],
)
def test_the_sand_table(bore, saltation, velocity, drop):
    found = rework(SAND.calculation, D=bore / 1000)
    assert [found["V_salt"], found["V_air"], found["dP_line"]] == pytest.approx([saltation, velocity, drop], rel=2e-4)


def test_the_parts_at_78_mm():
    values = SAND.calculation.values
    expected = {"V_ch": 2.981, "V_p_h": 11.84, "Re_p_h": 19.6, "f_p_h": 0.0281, "dP_v": 1148, "dP_bends": 5167}
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=2e-3)
    assert values["dP_h"] + values["dP_accel"] == pytest.approx(14860, rel=2e-4)
    assert SAND.answer("D_pipe") == Q("50 mm")


def test_the_worksheet_agrees_with_the_method_and_with_sizing():
    for problem in CLASS[:8]:
        values = problem.calculation.values
        assert solve(problem.line).pressure_drop.m_as("Pa") == pytest.approx(values["dP_line"])
        assert smallest_pipe(problem.line).value == problem.answer("D_pipe")


def test_the_friction_law_follows_from_the_librarys_equations():
    law = wall_friction.solids.expr
    for equation in (wall_friction.hinkle_factor, flow.voidage, flow.pipe_area, particle_velocity.from_ratio):
        law = law.subs(equation.result.symbol, equation.expr)
    assert sympy.simplify(law.subs(n.V_i.symbol, n.V.symbol) - SAND.expression(SAND.answer("friction_law"))) == 0


@pytest.mark.parametrize(
    ("blank", "answer", "mistake"),
    [
        ("V_air", "9.883 m/s", "margin left out"),
        ("V_air", f"{1.5 * 2.981} m/s", "choking for saltation"),
        ("V_p_h", f"{14.825 * (1 - 0.123 * (1e-4 / 0.3048) ** 0.3 * 156.07**0.5)} m/s", "the other Hinkle constant"),
        ("epsilon_h", f"{1 - G / 2500 / 14.825}", "gas velocity for particle velocity"),
        ("Re_p_h", f"{1.2 * 14.825 * 1e-4 / 18.4e-6}", "gas velocity for slip"),
        ("dP_h", "14860 Pa", "acceleration counted twice"),
        ("dP_h", f"{2 * 0.005 * 1.2 * 14.825**2 * 30 / 0.078} Pa", "solids friction left out"),
        ("dP_v", f"{(2 * 0.006 * 14.825**2 / 0.078 + 0.057 * G * (9.80665 / 0.078) ** 0.5) * 10} Pa", "lift left out"),
        ("dP_bends", f"{7.5 * 1148} Pa", "7.5 times the risers"),
        ("dP_bends", f"{6 * 7.5 * 1148} Pa", "7.5 times the risers"),
        ("dP_bends", f"{7.5 * 114.8} Pa", "one bend only"),
        ("dP_restart", f"{G * 11.84 / 2} Pa", "half the momentum"),
        ("dP_line", f"{21176 - 5167} Pa", "a loss left out"),
        ("D_least", f"{78 * 21176 / 55000} mm", "square root left out"),
        ("V_pipe", "14.825 m/s", "old velocity kept"),
        ("V_feed", f"{16.15 * 152509 / 101325} m/s", "pressure ratio upside down"),
        ("V_feed", f"{16.15 * 101325 / 51184} m/s", "gauge for absolute"),
    ],
)
def test_named_mistakes(blank, answer, mistake):
    found = mark(blank, answer)
    assert (found.status, found.mistake) == ("wrong", mistake)


@pytest.mark.parametrize(
    ("blank", "answer", "words"),
    [
        ("D_pipe", "5 cm", "Correct"),
        ("D_pipe", "48.4 mm", "no such pipe"),
        ("D_pipe", "40 mm", "more pressure"),
        ("D_pipe", "63 mm", "so does a smaller"),
        ("D_future", "72 mm", "Correct"),
        ("D_future", "80 mm", "Correct"),
        ("D_future", "63 mm", "Too narrow"),
        ("D_future", "0.08 mm", "Too narrow"),
        ("D_future", "100 mm", "Too wide"),
        ("D_future", "80 m", "Too wide"),
    ],
)
def test_designs_are_judged_by_their_constraints(blank, answer, words):
    assert words in mark(blank, answer).message


def test_what_the_lesson_says_holds_for_a_class():
    for problem in CLASS:
        calculation, values = problem.calculation, problem.calculation.values
        rating, least = values["dP_rating"], values["D_least"]
        assert values["V_ch"] < values["V_salt"] and 1 < values["Re_p_h"] < 500
        assert values["dP_v"] / values["L_v"] < values["dP_h"] / values["L_h"]
        assert 0.45 < values["dP_restart"] / (values["dP_bends"] / 6) < 1
        assert values["F_pw_h"] * values["L_h"] > max(values["dP_bends"], values["F_gw"] * values["L_h"])
        assert rework(calculation, margin=1.5 * 1.2)["dP_line"] > values["dP_line"]
        assert 2.9 < 2 * rework(calculation, margin=3)["dP_line"] / values["dP_line"] < 4.5
        assert rework(calculation, margin=3, D=least)["dP_line"] < 1.9 * rating
        assert rework(calculation, D=1.04 * least)["dP_line"] < rating < rework(calculation, D=0.96 * least)["dP_line"]
        narrow, wide = (rework(calculation, D=x * least, w_s=2 * values["w_s"])["dP_line"] for x in (1.3, 1.5))
        assert wide < rating < narrow
        assert values["D_pipe"] < values["D"] and problem.blanks["D_future"].fault(values) is None


def test_the_worked_example_in_the_lesson():
    notebook = json.loads((Path(__file__).parents[2] / "solutions/06_sizing_a_line.ipynb").read_text(encoding="utf-8"))
    table = next(text for cell in notebook["cells"] if "### A worked example" in (text := "".join(cell["source"])))
    values = rework(SAND.calculation, w_s=0.5, d_p=150e-6, U_t=0.9, D=0.1, L_h=20, L_v=8, N_bends=2)
    rows = "V_salt V_air F_gw phi V_p_h epsilon_h U_slip Re_p_h C_D f_p_h F_pw_h dP_h V_p_v rho_mix_v F_pw_v dP_v"
    printed = [row.split("|")[-2].strip(" *") for row in table.splitlines() if row.startswith("|")][2:]
    expected = [values[name] for name in (*rows.split(), "dP_bends", "dP_accel", "dP_line")]
    assert [Q(text).to_base_units().magnitude for text in printed] == pytest.approx(expected, rel=2e-3)
