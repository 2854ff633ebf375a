"""The air-lift worksheet, against arithmetic done here."""

import itertools
import math

import pytest
from pickers import picking
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from pneuteach import Worksheet
from pneuteach.course.air_lift import pictures as views
from pneuteach.course.air_lift import problem as air_lift
from pneuteach.figures.profile import profile_figure
from pneuteach.methods import solve
from pneuteach.tutor.marking import Marking

AREA, W_S, G = math.pi * 0.2**2 / 4, 40 / 3.6, 9.81


def shot(P_in, is_published):
    """The default lift, in the paper's own form: forces on one particle."""
    mass, frontal = 2200 * math.pi * 150e-6**3 / 6, math.pi * 150e-6**2 / 4

    def slopes(y, state):
        v, P, _ = state
        rho = 1.2e-5 * P
        u = 1 / (rho * AREA)
        Re = rho * (u - v) * 150e-6 / 1.85e-5
        drag = (24 / Re + 4 / Re**0.5 + 0.4) * frontal * rho * (u - v) ** 2 / 2 / mass
        held = W_S / (AREA * v)
        forces = held * drag + 0.02 * rho * u**2 / 0.4 + (held if is_published else rho) * G
        return (drag - 0.05 * v**2 - G) / v, -forces / (1 - (3 if is_published else 1) * rho * u**2 / P), 1 / v

    return solve_ivp(slopes, (0, 40), [1, P_in, 0], rtol=1e-7).y[:, -1]


PUBLISHED, MENDED = (brentq(lambda P, p=p: shot(P, p)[1] - 1e5, 1.2e5, 1.6e5, xtol=0.1) for p in (True, False))
V_TOP, _, TIME = shot(PUBLISHED, True)
GAS_TOP = 1 / (1.2 * AREA)
GAS_GAIN = GAS_TOP * (1 - 1e5 / PUBLISHED)


def power(P_in):
    return 1e5 / 1.2 * 3.5 * ((P_in / 1e5) ** (2 / 7) - 1)


@pytest.mark.parametrize(
    ("blank", "answer", "mistake"),
    [
        ("P_published", f"{PUBLISHED} Pa", None),
        ("P_published", f"{PUBLISHED - 1e5} Pa", "gauge for absolute"),
        ("P_published", f"{MENDED} Pa", "the other gas equation"),
        ("dP_weight", f"{W_S * TIME * G / AREA} Pa", None),
        ("dP_weight", f"{2 * W_S * TIME * G / AREA} Pa", "weight counted twice"),
        ("dP_weight", f"{W_S * 40 / V_TOP * G / AREA} Pa", "exit velocity all the way"),
        ("dP_accel", f"{(W_S * (V_TOP - 1) + GAS_GAIN) / AREA} Pa", None),
        ("dP_accel", f"{W_S * (V_TOP - 1) / AREA} Pa", "gas left out"),
        ("dP_accel", f"{(W_S * V_TOP + GAS_GAIN) / AREA} Pa", "entry velocity left out"),
        ("dP_accel", f"{(W_S * (V_TOP - 1) + GAS_TOP) / AREA} Pa", "gas from rest"),
        ("dP_accel", f"{(W_S * V_TOP + GAS_TOP) / AREA} Pa", "both from rest"),
        ("P_published", "146.97 kPa", "the paper's slopes"),
        ("drag", "C_D pi d_p^2 rho_g (V - V_p)^2 / 8", "force for force per mass"),
        ("solids_ode", "(0.75 C_D rho_g (V - V_p)^2 / (rho_p d_p) - g - k_i V_p^2/D) / V_p", None),
        ("solids_ode", "(a_D - g) / V_p", "impacts left out"),
        ("solids_ode", "(a_D - k_i V_p^2/D) / V_p", "weight left out"),
        ("mended_ode", "c a_D + rho_g (g + 2 f V^2 / D)", "forces for gradient"),
        ("P_in", f"{MENDED} Pa", None),
        ("P_in", f"{PUBLISHED} Pa", "the other gas equation"),
        ("W", f"{power(MENDED)} W", None),
        ("W", f"{power(PUBLISHED)} W", "the other gas equation"),
        ("W", f"{power(MENDED) + 3.5e5 / 1.2} W", "the 1 left out"),
        ("e", f"{power(MENDED) / (W_S * 40)} J/(kg m)", None),
        ("e", f"{power(MENDED) / 40} J/(kg m)", "gas rate for solids rate"),
        ("drag", "0.75 C_D rho_g (V - V_p) Abs(V - V_p) / (rho_p d_p)", None),
        ("solids_ode", "c (a_D - g - k_i V_p^2/D) / G", None),
        ("gas_ode", "F P / (rho_g V^2 - P)", None),
        ("mended_ode", "P (G a_D / V_p + rho_g (g + 2 f V^2 / D)) / (rho_g V^2 - P)", None),
    ],
)
def test_answers_and_named_mistakes(blank, answer, mistake):
    feedback = Worksheet("air-lift").check(blank, answer)
    assert (feedback.status, feedback.mistake) == ("wrong" if mistake else "correct", mistake)


@pytest.mark.parametrize(
    ("rate", "words"), [(0.65, "Correct"), (0.9, "Too much air"), (0.4, "Too little air"), (0.01, "stall")]
)
def test_the_design_is_judged_by_its_constraints(rate, words):
    assert words in Worksheet("air-lift").check("w_g_new", f"{rate} kg/s").message


def test_the_explorer_has_no_row_for_a_cause_that_a_lift_lacks():
    figure = profile_figure("SI", views._CAUSES)
    rows = [text.get_text() for axes in figure.axes for text in axes.texts]
    assert rows == ["Gas friction", "Solids friction", "Lift", "Acceleration"]
    losses = solve(Worksheet("air-lift").line).losses
    assert {cause for cause, loss in losses.items() if loss.magnitude} == set(views._CAUSES)


@pytest.mark.parametrize("ends", list(itertools.product([0, 1, -1], [0, -1], [0, -1], [0, -1])))
def test_what_the_lesson_claims_holds_at_the_ends_of_the_personal_numbers(ends):
    size, duty, particle, air = ends
    index = {"D": size, "H": duty, "w_s": duty, "d_p": particle, "rho_p": particle, "w_g": air}
    problem = air_lift.build(picking(lambda name, default, options: options[index[name]]))
    values = problem.calculation.values
    assert values["gap"] == pytest.approx(values["dP_weight"], rel=0.08)
    for rate in (values["w_g_new"], 0.66 * values["w_g"]):
        assert Marking(problem, {"w_g_new": f"{rate} kg/s"}).marks["w_g_new"].status == "correct"

    def drop(air=1, size=1):
        changes = {"gas.mass_rate": f"{air * values['w_g']} kg/s", "air_lift.gas_momentum": "consistent"}
        return solve(problem.line.with_changes(changes | {"solids.particle_diameter": f"{size * values['d_p']} m"}))

    assert drop().pressure_drop > drop(0.55).pressure_drop < drop(0.2).pressure_drop
    assert drop(size=4).pressure_drop < drop().pressure_drop
    assert drop(0.45, size=4).pressure_drop > drop(0.45).pressure_drop
