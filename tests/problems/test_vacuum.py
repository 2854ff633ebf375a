"""The vacuum lesson: its key against recomputed figures, and its diagnoses against arithmetic done here."""

import itertools
import math

import pytest
from pickers import picking

from pneuteach import Worksheet
from pneuteach.course.vacuum import problem as vacuum
from pneuteach.methods import solve
from pneuteach.problems import load

FLUX = 10000 / 3600 / (math.pi / 36)  # lb/(ft² s)
TO_PSI = 1 / (32.174 * 144)
GAS = 4 * 0.00592 * 30 * 0.075 * 65**2 / 2 * TO_PSI
LOADING = FLUX / (0.075 * 65)
FRICTION = GAS * (1 + 1.2 * LOADING)
FEED = FLUX * 0.8 * 65 * TO_PSI
EXPANSION = 14.7 / (14.7 - FRICTION - FEED)


@pytest.mark.parametrize(
    ("name", "unit", "expected"),
    [
        ("dP_accel_1", "psi", 0.357),
        ("dP_2", "psi", FRICTION * EXPANSION + FEED * (EXPANSION - 1)),
        ("dP_run", "psi", 2.278),
        ("L_max", "ft", 14.7 / (2 * FRICTION / 10)),
        ("dP_fine", "psi", 7.86),
        ("P_last", "psi", 6.95),
        ("M_used", "g/mol", 28),
    ],
)
def test_key(name, unit, expected):
    assert load("vacuum").answer(name).m_as(unit) == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize(
    ("name", "answer", "mistake"),
    [
        ("dP_accel_1", f"{FEED / 2} psi", "a ½ in the solids' momentum"),
        ("dP_accel_1", f"{FEED / 0.8} psi", "slip left out"),
        ("dP_solids_1", f"{1.2 * GAS} psi", "loading left out"),
        ("dP_1", f"{FRICTION} psi", "acceleration left out"),
        ("dP_accel_2", f"{FEED * EXPANSION} psi", "accelerated from rest again"),
        ("dP_2", f"{(FRICTION + FEED) * EXPANSION} psi", "accelerated from rest again"),
        ("dP_run", f"{8 * FRICTION + FEED} psi", "gas state not updated"),
        ("mu", 1 / LOADING, "loading upside down"),
        ("V_1", f"{65 / EXPANSION} ft/s", "pressure ratio upside down"),
        ("dP_run", f"{14.7 - 2.278} psi", "pressure for drop"),
        ("dP_run", f"{8 * (FRICTION + FEED)} psi", "first section repeated"),
        ("dP_lift", f"{FLUX * 10 / (0.8 * 82.49) / 144} psi", "wrong row of the table"),
        ("dP_lift", f"{FLUX * 10 / (0.8 * 76.92) / 144} psi", "wrong row of the table"),
        ("L_max", f"{147 / (2 * (FRICTION + FEED))} ft", "acceleration in the gradient"),
        ("P_last", "6.75 psia", "dust collector counted twice"),
        ("mu_used", 6.54, "stated loading copied"),
        ("L_eq", "160 in", "smaller of the two"),
        ("L_max", f"{147 / FRICTION} ft", "gradient taken as constant"),
        ("dP_fine", "7.75 psi", "bends not cut"),
        ("dP_fine", "7.575 psi", "line not changed"),
        ("P_last", "7.150 psia", "printed value copied"),
        ("mu_used", 0.690 / 0.084, "K left out"),
    ],
)
def test_mistake_is_named(name, answer, mistake):
    feedback = Worksheet("vacuum").check(name, answer)
    assert (feedback.status, feedback.mistake) == ("wrong", mistake)


def test_a_velocity_of_three_figures_is_enough_for_the_second_acceleration():
    assert Worksheet("vacuum").check("dP_accel_2", f"{FLUX * 0.8 * (67.6 - 65) * TO_PSI} psi").status == "correct"


def test_the_design_explorer_reports_the_air_drawn_in():
    explorer = Worksheet("vacuum").explore("design")
    explorer.set(D=6, V=95, where="Nowhere")
    assert f"Air drawn in {95 * 60 * math.pi / 16:.0f} ft³/min" in repr(explorer)


@pytest.mark.parametrize(("gas", "solids"), [(0.027, 0.222), (0.027, 0.226), (0.029, 0.243), (0.046, 0.376)])
def test_any_printed_row_finds_the_loading_but_the_stated_one_fails(gas, solids):
    sheet, loading = Worksheet("vacuum"), solids / (1.2 * gas)
    assert sheet.check("mu_used", 6.54).status == "wrong"
    assert sheet.check("mu_used", loading).status == "correct"
    assert sheet.check("M_used", f"{29.37 * 6.54 / loading} g/mol").status == "correct"
    assert sheet.check("M_used", "29 g/mol").status == "wrong"


@pytest.mark.parametrize(
    ("diameter", "velocity", "words"),
    [
        ("4 in", None, "No velocity works"),
        ("5 in", None, "blower"),
        ("8 in", None, "air"),
        ("6 in", "65 ft/s", "saltation"),
        ("6.5 in", "125 ft/s", "air"),
        ("5.5 in", "125 ft/s", "blower"),
        ("5.5 in", "90 ft/s", "Correct"),
        ("170 mm", "30 m/s", "Correct"),
    ],
)
def test_design_is_judged_by_its_constraints(diameter, velocity, words):
    sheet = Worksheet("vacuum")
    feedback = sheet.check("D_new", diameter)
    assert words in (sheet.check("V_new", velocity) if velocity else feedback).message


@pytest.mark.parametrize("pipe", ["4 in", ...])
def test_no_velocity_passes_without_a_pipe_that_does(pipe):
    sheet = Worksheet("vacuum")
    sheet.check("D_new", pipe)
    feedback = sheet.check("V_new", "90 ft/s")
    assert (feedback.status, "Settle D_new first" in feedback.message) == ("wrong", True)


def test_rounding_that_a_difference_magnifies_is_carried_and_explained():
    sheet = Worksheet("vacuum")
    assert {sheet.check("P_1", "14.1 psia").status, sheet.check("V_1", "67.8 ft/s").status} == {"correct"}
    feedback = sheet.check("dP_accel_2", "0.0154 psi")
    assert (feedback.status, feedback.mistake) == ("carried", None)
    assert "rounding in V_1" in feedback.message


@pytest.mark.parametrize(("line_end", "limit_end"), list(itertools.product([0, -1], repeat=2)))
def test_lightest_and_heaviest_lines_keep_the_lessons_story(line_end, limit_end):
    limits = "dP_rating", "dP_test", "Q_max"
    problem = vacuum.build(picking(lambda name, _, options: options[limit_end if name in limits else line_end]))
    values = problem.calculation.values
    assert not solve(problem.line).passes
    assert problem.blanks["V_new"].fault(values) is None
    assert 0 < 1.03 * values["K_first"] < values["K_test"] < values["K"]
    stepped = solve(problem.line.with_changes({"route.2.diameter": "6 in"}))
    assert stepped.tightest("saltation").margin < 1
