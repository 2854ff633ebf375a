"""A right number is correct or unreadable however it is typed, and is echoed as it was marked."""

import fractions
import time

import numpy as np
import pytest
import sympy

from pneuteach import Q, Worksheet
from pneuteach.errors import UnitError
from pneuteach.tutor.answers import read_number, readable
from pneuteach.variable import Variable

ATMOSPHERE = Q("1 atm")

# In `start`, the gauge reads 6 psi over an ambient 13.5 psi, the air moves at 81.81 ft/s, and the weight is 55 lbf.
# In `hdpe`, dP_bc is 1.729 psi. One psi is 0.070307 kgf/cm² or 27.68 inches of water.


@pytest.mark.parametrize(
    ("problem", "blank", "text", "remark"),
    [
        ("hdpe", "dP_bc", "1.729 lb/in2", "lbf"), ("hdpe", "dP_bc", "249 lbs./sq. ft.", "lbf"),
        ("start", "P", "1.371 kg/cm2", "kgf"), ("start", "P", "0.422 kg/cm2 g", "kgf"),
        ("start", "P", "6 lb/in² (gauge)", "lbf"), ("start", "P", "166 in WG", "gauge"),
        ("hdpe", "dP_bc", "47.9 in", "inH₂O"), ("hdpe", "dP_bc", "0.01192 mPa", "MPa"),
        ("dense-phase", "eta_B", "40 MPa s", "mPa s"), ("start", "V", "4909 ft/m", "ft/min"),
        ("start", "V", "24.9 mt/s", "m/s"), ("start", "V", "48.5 kn", "knot"), ("hdpe", "Re", "363k", "thousand"),
        ("hdpe", "Re", "363.200", "thousands"), ("start", "V", "89.8 kmph", ""), ("hdpe", "A", "28.27 in.²", ""),
        ("capstone", "S_D", "(-2.83)", ""), ("hdpe", "dP_bc", r"$\Delta P_{bc} \approx 1.729\,\mathrm{psi}$", ""),
        ("hdpe", "Re", "Re: 3.63 lakh", ""),
    ],
)  # fmt: skip
def test_a_right_answer_in_the_plants_words_is_correct(problem, blank, text, remark):
    feedback = Worksheet(problem).check(blank, text)
    assert feedback.status == "correct"
    assert remark in feedback.message if remark else feedback.message == "Correct."


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("1.729 m/s", "wrong"), ("1.729 psi*ft", "wrong"), ("3 kg", "wrong"), ("2.5 lb/in2", "wrong"),
        ("1.729 Pa", "wrong"), ("11.92 Pa", "wrong"), ("11.92 K Pa", "unreadable"), ("1.729 psi in C", "unreadable"),
        ("11.92k", "unreadable"), ("1216 kg/m2", "unreadable"), ("1.216 t/m2", "unreadable"),
    ],
)  # fmt: skip
def test_an_answer_is_wrong_only_if_it_cannot_have_been_misread(text, status):
    assert Worksheet("hdpe").check("dP_bc", text).status == status


def test_the_number_decides_whether_g_c_was_lost():
    drop = Q("1.729 psi").to("lb/(ft*s^2)")
    assert Worksheet("hdpe").check("dP_bc", drop / 32.174).mistake == "lost g_c"
    assert Worksheet("hdpe").check("dP_bc", drop / Q("32.174 ft/s^2")).status == "correct"


def test_advice_on_a_missing_unit_needs_no_code():
    message = Worksheet("hdpe").check("dP_bc", "1.729").message
    assert "psi" in message and "Q(" not in message


@pytest.mark.parametrize(("text", "value"), [("80", 0.8), ("80 %", 0.8), ("0.8", 0.8), ("120", 1.2)])
def test_a_bare_number_for_a_percentage(text, value):
    efficiency = Variable("e", "efficiency", "e", "efficiency", "%")
    assert read_number(text, efficiency, ATMOSPHERE, "%")[0].value == pytest.approx(value)


@pytest.mark.parametrize(
    ("unit", "role", "text", "echo"),
    [
        ("ft/s", None, "81.8 ft/s", "81.8 ft/s"),
        ("ft/s", None, "89.8 kmph", "89.8 km/h = 81.8 ft/s"),
        ("ft/s", None, "48.04 SCFM/in^2", "48.04 SCFM/in² = 115.3 ft/s"),
        ("psi", None, "2 kPa", "2 kPa = 0.29 psi"),
        ("psi", None, "6 psig", "6 psi"),
        ("psia", "absolute pressure", "6 psig", "6 psig = 19.5 psia"),
        ("psia", "absolute pressure", "0.18 psig", "0.18 psig = 13.68 psia"),
        ("psia", "absolute pressure", "0 kPa(g)", "0 kPa gauge = 13.5 psia"),
        ("K", "absolute temperature", "68 F", "68 °F = 293.15 K"),
        ("", None, "99.05 %", "99.05 % = 0.9905"),
    ],
)
def test_the_echo_has_the_students_unit_and_the_blanks(unit, role, text, echo):
    variable = Variable("x", "x", "x", "value", unit, role=role)
    (reading,) = read_number(text, variable, Q("13.5 psi"), unit)
    assert readable(reading, variable, "SI") == echo


def test_the_echo_is_seen_in_a_cell_in_plain_text_and_in_the_form():
    sheet, echo = Worksheet("start"), "89.8 km/h = 81.8 ft/s"
    feedback = sheet.check("V", Q("89.8 km/h"))
    assert echo in repr(feedback) and echo in feedback._bundle()["text/html"]
    form = sheet.form()
    form.boxes["P"].value = "6 psig"
    assert any("6 psig = 19.5 psia" in row.mark.value for row in form._rows)


TOWER = sympy.exp(sympy.exp(sympy.exp(100)))
HUGE = {
    "tower": lambda: TOWER,
    "tower with a unit": lambda: Q("1 m") * TOWER,
    "array of a tower": lambda: np.array([TOWER]),
    "power": lambda: sympy.Pow(10, 10**100, evaluate=False),
    "factorial": lambda: sympy.factorial(10**9, evaluate=False),
    "integer": lambda: 1 << 10**7,
    "fraction": lambda: fractions.Fraction(10**5000, 3),
    "array": lambda: np.broadcast_to(1, (10**6, 10**6)),
}


@pytest.mark.timeout(60)
@pytest.mark.parametrize("name", HUGE)
def test_a_huge_object_is_unreadable_at_once(name):
    sheet, answer, start = Worksheet("hdpe"), HUGE[name](), time.process_time()
    assert sheet.check("f", answer).status == "unreadable"
    assert time.process_time() - start < 2


@pytest.mark.timeout(60)
def test_sympys_numbers_are_read_unless_they_are_huge():
    x = sympy.Symbol("x")
    assert Q(sympy.sqrt(2) * sympy.pi, "m").magnitude == pytest.approx(1.41421356 * 3.14159265)
    assert Q(sympy.CRootOf(x**5 - x - 1, 0)).magnitude == pytest.approx(1.1673040)
    with pytest.raises(UnitError, match="too large"):
        Q(TOWER, "m")


@pytest.mark.parametrize(
    ("problem", "blank", "text", "status"),
    [
        ("hdpe", "Re", "363.211", "unreadable"),
        ("hdpe", "dP_bc", "11.920 Pa", "unreadable"),
        ("hdpe", "dP_bc", "15.920 Pa", "wrong"),
        ("hdpe", "dP_bc", "27.7 oz/in2", "correct"),
        ("capstone", "S_D", "2.83-", "unreadable"),
        ("start", "W", "55 lb", "unreadable"),
        ("particle", "terminal_law", "(4*g*d_p*(rho_p-rho_g)/(3*C_D*rho_g))**1/2", "wrong"),
        ("particle", "terminal_law", "(4*g*d_p*(rho_p-rho_g)/(3*C_D*rho_g))^1/2", "correct"),
    ],
)
def test_text_that_may_mean_the_right_answer_is_not_wrong(problem, blank, text, status):
    assert Worksheet(problem).check(blank, text).status == status


@pytest.mark.parametrize(("problem", "blank"), [("saltation", "D_new"), ("choking", "D_riser")])
def test_an_absurd_design_is_refused_in_words(problem, blank):
    assert Worksheet(problem).check(blank, "1e-300 m").message == "No line can work with this value."
