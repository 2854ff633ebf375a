import math
from pathlib import Path

import pytest

from pneuteach import Line, Worksheet, problems
from pneuteach.course.scale_up.rig import rig_curve
from pneuteach.methods.scale_up import FrictionCurve, predict

DATA = Path(__file__).parents[2] / "solutions" / "data"

# Run 9 by hand: 1900 kg/h of solids, 260 kg/h of air and 329 mbar, in 30 m of 53 mm pipe.
MU, RHO = 1900 / 260, 1.2 * math.sqrt(1.329)
V = 260 / 3600 / (RHO * math.pi * 0.053**2 / 4)
FR, DARCY = V**2 / (9.81 * 0.053), 0.3164 / (RHO * V * 0.053 / 1.82e-5) ** 0.25
TOTAL = 32900 / (MU * 30 / 0.053 * RHO * V**2 / 2)
LIFT, BENDS = 2 * 6 / (0.849 * FR * 30), 1.5 * (1 + 1 / MU) * 0.053 / 30
ACCELERATION = (1 / MU + 2 * 0.849) * 0.053 / 30 * math.sqrt(1.329)
FREE = TOTAL - DARCY / MU - LIFT - BENDS - ACCELERATION


def test_the_worksheet_holds_the_same_rig_and_runs_as_the_data_files():
    curve = FrictionCurve.from_table(Line.load(DATA / "alumina-rig.toml"), DATA / "alumina-runs.csv")
    assert curve.rig.fingerprint == rig_curve().rig.fingerprint
    for name in ("w_s", "w_g", "dP"):
        assert curve.runs[name].tolist() == rig_curve().runs[name].tolist()


@pytest.mark.parametrize(
    ("blank", "answer", "mistake"),
    [
        ("lambda_tot_rig", TOTAL, None),
        ("lambda_s_rig", FREE, None),
        ("lift_term", "2 g H D / (phi L V_m^2)", None),
        ("dP_lift", "w_s g H / (A phi V_m)", None),
        ("rho_m_rig", f"{1.2 * 2.329 / 2} kg/m^3", "arithmetic mean"),
        ("rho_m_rig", f"{1.2 * 1.329} kg/m^3", "state at one end"),
        ("rho_m_rig", f"{1.2 * math.sqrt(0.329)} kg/m^3", "gauge for absolute"),
        ("dP_lift", "w_s g H / (phi V_m)", "force for pressure"),
        ("bends_term", "B_sum (1 + mu) rho_m V_m^2 / 2", "loss for coefficient"),
        ("lambda_F_rig", DARCY / MU, "divided by the loading too soon"),
        ("lambda_acc_rig", ACCELERATION * math.sqrt(1.329), "root left out"),
        ("lambda_tot_rig", TOTAL * MU, "loading left out"),
        ("lambda_tot_rig", TOTAL / 2, "the ½ left out"),
        ("lambda_F_rig", DARCY / 4, "Fanning for Darcy"),
        ("lambda_lift_rig", LIFT * 0.849, "slip left out"),
        ("lambda_acc_rig", ACCELERATION / math.sqrt(1.329), "expansion left out"),
        ("lambda_s_rig", FREE + LIFT, "a term left out"),
        ("lambda_s_rig", FREE + DARCY / MU - DARCY, "gas friction not divided by the loading"),
        ("lambda_tot_plant", TOTAL, "rig's value in the plant"),
    ],
)
def test_answers_worked_by_hand(blank, answer, mistake):
    feedback = Worksheet("scale-up").check(blank, answer)
    assert (feedback.status, feedback.mistake) == ("wrong" if mistake else "correct", mistake)


@pytest.mark.parametrize(
    ("air", "words"), [(3500, "saves none"), (3200, "saves only"), (2000, "saltation"), (50, "saltation")]
)
def test_a_poor_design_is_told_what_it_breaks(air, words):
    feedback = Worksheet("scale-up").check("w_g_new", f"{air} kg/h")
    assert feedback.status == "wrong" and words in feedback.message


def test_every_plant_lies_within_the_tests_and_has_a_design():
    for student in range(60):
        problem = problems.load("scale-up", f"s{student}", "autumn")
        assert not predict(problem.line, rig_curve()).warnings
        assert problem.blank("w_g_new").fault(problem.calculation.values) is None
