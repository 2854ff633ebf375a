"""What a check shows, what it marks and what the student's variable holds."""

import pytest

from pneuteach import Line, Q, Worksheet
from pneuteach.errors import ReadingWarning


@pytest.mark.parametrize("P", [Q("6 psig"), Q([1, 6], "psig")[1], [Q("6 psig")]])
def test_a_gauge_quantity_is_marked_as_it_is_held(P):
    sheet = Worksheet("start")
    feedback = sheet.check("P", P)
    assert (feedback.status, feedback.mistake) == ("wrong", "sea-level pressure")
    assert "P = 20.696 psi" in feedback._bundle()["text/html"]
    assert 'Q("13.5 psi") + Q("6 psi")' in repr(feedback)
    rho_g = Q("6 psig") * Q("29 g/mol") / (Q("8.314 J/(mol K)") * Q("140 degF"))
    assert sheet.check("rho_g", rho_g).status == "carried"


def test_typed_text_counts_from_the_problems_ambient():
    assert Worksheet("start").check("P", "6 psig").status == "correct"


def test_a_line_in_the_hills_is_treated_alike():
    sheet = Worksheet(Line.example("hdpe").with_changes({"gas.ambient_pressure": "12 psia"}))
    reading = 5 * 249.089 / 6894.757  # the intake's 5 inH2O
    assert sheet.check("P_b", f"{reading:.4f} psig").status == "correct"
    assert sheet.check("P_b", Q(reading, "psig")).status == "wrong"


@pytest.mark.parametrize("dP", [Q("1.729 psig"), Q("1.729 psig").to("kPa")])
def test_a_gauge_reading_passes_for_a_difference_with_a_word_on_what_is_held(dP):
    feedback = Worksheet("hdpe").check("dP_bc", dP)
    assert feedback.status == "correct"
    assert f"holds {dP}" in repr(feedback)
    assert 'Q("1.729 psi")' in repr(feedback)


def test_a_number_with_two_readings_is_marked_by_the_one_that_is_held():
    with pytest.warns(ReadingWarning):
        dP = Q("1,729 psi")
    assert Worksheet("hdpe").check("dP_bc", dP).status == "wrong"


@pytest.mark.parametrize(("problem", "psia"), [("vacuum", 14.7), ("scale-up", 14.5038), ("air-lift", 14.5038)])
def test_a_lesson_names_its_own_ambient(problem, psia):
    ambient = Worksheet(problem)._problem.calculation.ambient
    assert ambient.quantity.m_as("psi") == pytest.approx(psia, rel=1e-5)
