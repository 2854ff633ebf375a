"""Named mistakes in every method's worksheet. The numbers are worked on paper from the published examples."""

import math

import pytest

from pneuteach import Line, Worksheet

SAND_GAS_FRICTION = 2 * 0.005 * 1.2 * 14.825**2 / 0.078  # Pa/m


def sheet_of(name):
    return Worksheet(name if name == "hdpe" else Line.example(name))


def rizk(size):
    delta, chi = 1.44 * size + 1.96, 1.1 * size + 2.5
    return (30000 / 3600 * 10**delta / (0.19635 * 0.07528) * math.sqrt(32.174 * 0.5) ** chi) ** (1 / (chi + 1))


@pytest.mark.parametrize(
    ("problem", "blank", "answer", "mistake"),
    [
        ("sand", "dP_h", f"{SAND_GAS_FRICTION * 30} Pa", "solids friction left out"),
        ("sand", "dP_v", f"{1148 - 4.85 * 9.807 * 10} Pa", "lift left out"),
        ("sand", "dP_line", f"{21176 - 5167} Pa", "a loss left out"),
        ("sand", "dP_line", f"{21176 - 2 * 1148} Pa", "drop with the wrong sign"),
        ("sand", "dP_accel_solids", f"{52.32 * 11.84} Pa", "the ½ left out"),
        ("sand", "F_gw", f"{SAND_GAS_FRICTION * 32.174} Pa/m", "lost g_c"),
        ("pellets-vacuum", "mu", 1531.5 / 10000, "loading upside down"),
        ("hdpe", "P_b", "14.88 psig", "absolute for gauge"),
        ("hdpe", "dP_bc", "1.729 lbm/in^2", "lost g_c"),
        ("hdpe", "dP_bc", f"{1.729 * 32.174} lb/in^2", "lost g_c"),
        ("hdpe", "dP_bc", f"{1.729 / 32.174 / 144} psi", "g_c and 144 used twice"),
        ("hdpe", "dP_blower", "18.87 psia", "pressure for drop"),
        # The slip is in earlier steps that were never checked.
        ("hdpe", "rho_b", f"{0.0762 * 527.67 / 68} lb/ft^3", "temperature not absolute"),
        ("hdpe", "V_salt", f"{rizk(0.004)} ft/s", "particle size in the wrong unit"),
        ("sand", "dP_h", f"{14420 + 3 * SAND_GAS_FRICTION * 30} Pa", "Darcy for Fanning"),
    ],
)
def test_the_mistake_is_named(problem, blank, answer, mistake):
    feedback = sheet_of(problem).check(blank, answer)
    assert (feedback.status, feedback.mistake) == ("wrong", mistake)


def test_a_step_that_was_answered_rightly_is_not_blamed():
    sheet = Worksheet("hdpe")
    sheet.check("rho_std", "0.0753 lb/ft^3")
    assert sheet.check("rho_b", f"{0.0762 * 527.67 / 68} lb/ft^3").mistake is None


@pytest.mark.parametrize("problem", ["hdpe", "sand", "pellets-vacuum"])
def test_a_sheet_of_zeros_earns_nothing(problem):
    sheet = sheet_of(problem)
    for name, answer in sheet._problem.key()["answers"].items():
        if answer["unit"] is not None:
            sheet.check(name, f"0 {answer['unit']}")
    assert set(sheet.progress().statuses.values()) <= {"wrong", "blank"}


def test_a_zero_that_follows_from_a_real_slip_is_carried():
    sheet = sheet_of("sand")
    sheet.check("epsilon_h", 1)
    assert sheet.check("dP_accel_solids", "0 Pa").status == "carried"


def test_the_givens_have_a_loss_that_only_the_march_uses():
    assert str(sheet_of("pellets-vacuum").given.dP_dust_collector) == "0.2 psi"
