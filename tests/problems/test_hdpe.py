"""The HDPE worksheet against the handout's figures, and against the same sums done on paper."""

import itertools
import random

import pytest
from problems import diagnosis_rates
from problems import hdpe_by_hand as hand

from pneuteach import Q, Worksheet, problems
from pneuteach.tutor.marking import Marking

# Each blank as the handout prints it, and as recomputed independently with g = 9.80665 m/s².
FIGURES = {
    "A": (0.1963, 0.19635),
    "rho_std": (0.0753, 0.0752817),
    "P_b": (14.88, 14.8806),
    "V_b": (115.3, 115.297),
    "rho_b": (0.0762, 0.0762068),
    "Re": (363037, 363211),
    "f": (0.00419, 0.00419411),
    "mu": (4.833, 4.83034),
    "Fr_b": (826.3, 826.341),
    "Fr_s": (2218, 2217.65),
    "lambda_b": (0.001564, 0.00156469),
    "dP_bc": (1.729, 1.72928),
    "P_c": (16.61, 16.6099),
    "V_c": (101.3, 103.293),
    "rho_c": (0.085, 0.0850628),
    "B_cd": (0.5, 0.5),
    "dP_cd": (0.286, 0.285528),
    "P_d": (16.89, 16.8954),
    "V_d": (101.55, 101.548),
    "rho_d": (0.085, 0.086525),
    "Fr_d": (641.05, 641.007),
    "lambda_d": (0.001946, 0.00194663),
    "velocity_ratio": (0.7425, 0.742519),
    "Vp_d": (75.4, 75.401),
    "voidage_d": (0.9905, 0.99046),
    "rho_mix_d": (0.6485, 0.648574),
    "dP_de": (0.465, 0.477281),
    "P_e": (17.36, 17.3727),
    "V_e": (98.83, 98.7577),
    "rho_e": (0.0889, 0.0889692),
    "dP_ef": (0.273, 0.272991),
    "P_f": (17.63, 17.6457),
    "V_f": (97.3, 97.2299),
    "rho_f": (0.0903, 0.0903673),
    "Fr_f": (588.49, 587.657),
    "lambda_f": (0.002095, 0.00209768),
    "dP_fg": (0.473, 0.49618),
    "P_g_prime": (18.11, 18.1419),
    "V_g_prime": (94.76, 94.5706),
    "rho_g_prime": (0.0927, 0.0929083),
    "dP_accel": (0.734, 0.732932),
    "P_g": (18.84, 18.8748),
    "dP_blower": (4.44, 4.47482),
    "delta": (7.72, 7.72),
    "chi": (6.9, 6.9),
    "V_salt": (71.2, 71.1761),
    "V_min": (94.76, 90.8983),
}
MISPRINTS = ("V_c", "rho_d", "dP_de", "dP_fg", "V_min")
STATIONS = ("a", "b", "c", "d", "e", "f", "g_prime", "g")


def text(name, value):
    return f"{value} {hand.unit_of(name)}"


def marks(sheet, values, digits=12):
    answers = {name: text(name, hand.rounded(name, values[name], digits)) for name in hand.FORMULAS}
    return Marking(sheet._problem, answers | {"verdict": hand.verdict(values)}).marks


def named(found, status):
    return [name for name, mark in found.items() if mark.status == status]


def test_it_has_the_handouts_blanks_and_a_verdict():
    assert Worksheet("hdpe").blanks == [*FIGURES, "verdict"]


@pytest.mark.parametrize("name", FIGURES)
def test_computed_and_printed_values(name):
    printed, recomputed = FIGURES[name]
    sheet = Worksheet("hdpe")
    assert sheet._problem.answer(name).m_as(hand.unit_of(name)) == pytest.approx(recomputed, rel=5e-4)
    feedback = sheet.check(name, text(name, printed))
    expected = ("wrong", "handout misprint") if name in MISPRINTS else ("correct", None)
    assert (feedback.status, feedback.mistake) == expected
    assert sheet.check(name, Q(recomputed, hand.unit_of(name)).to_base_units()).status == "correct"


@pytest.mark.parametrize("student", [None, *range(25)])
def test_the_previous_station_and_a_voidage_of_one_never_pass(student):
    sheet = Worksheet("hdpe", student, None if student is None else "autumn")
    values = hand.work(hand.givens_of(sheet))
    values |= {"V_a": values["V_b"] * values["P_b"] / 14.7, "rho_a": values["rho_std"]}
    for (before, here), kind in itertools.product(itertools.pairwise(STATIONS), ("P", "V", "rho")):
        name = "V_min" if (kind, here) == ("V", "g") else f"{kind}_{here}"
        if name in sheet.blanks:
            answer = text(name, hand.rounded(name, values[f"{kind}_{before}"], 4))
            assert Marking(sheet._problem, {name: answer}).marks[name].status == "wrong"
    assert sheet.check("voidage_d", 1).status == "wrong"


@pytest.mark.parametrize("student", range(12))
def test_paper_working_passes_whether_it_rounds_on_the_way_or_at_the_end(student):
    sheet = Worksheet("hdpe", student, "autumn")
    givens = hand.givens_of(sheet)
    assert len(named(marks(sheet, hand.work(givens), 3), "correct")) == 48
    assert len(named(marks(sheet, hand.work(givens, digits=4)), "correct")) == 48
    assert len(named(marks(sheet, hand.work(givens, digits=3)), "correct")) == 48


@pytest.mark.parametrize("digits", [3, 4, 12])
def test_one_slip_on_paper_makes_exactly_that_blank_wrong(digits):
    sheet, chance = Worksheet("hdpe"), random.Random(digits)
    for slipped in hand.FORMULAS:
        factor = chance.uniform(0.85, 0.95) if slipped == "voidage_d" else chance.choice([0.8, 0.93, 1.07, 1.25])
        found = marks(sheet, hand.work(hand.givens_of(sheet), {slipped: factor}), digits)
        assert named(found, "wrong") == [slipped]
        assert all(slipped in found[name].message for name in named(found, "carried"))


def test_several_slips_are_each_named_as_origins_and_reach_the_verdict():
    sheet = Worksheet("hdpe")
    found = marks(sheet, hand.work(hand.givens_of(sheet), {"f": 2, "dP_cd": 3}))
    assert named(found, "wrong") == ["f", "dP_cd"]
    assert found["P_c"].origins == ("f",)
    assert (found["verdict"].status, found["verdict"].origins) == ("carried", ("f", "dP_cd"))


def test_an_error_is_carried_through_skipped_steps_in_any_order_and_mending_marks_again():
    sheet = Worksheet("hdpe")
    slipped = hand.work(hand.givens_of(sheet), {"mu": 1.5})
    assert sheet.check("dP_blower", text("dP", slipped["dP_blower"])).status == "wrong"
    sheet.check("mu", slipped["mu"])
    assert sheet.progress().statuses["dP_blower"] == "carried"
    assert "dP_blower" in repr(sheet.check("mu", 4.83))
    assert sheet.progress().statuses["dP_blower"] == "wrong"


def test_answers_that_each_lean_a_little_do_not_add_up_to_a_pass():
    sheet = Worksheet("hdpe")
    leaning = hand.work(hand.givens_of(sheet), dict.fromkeys(hand.FORMULAS.keys() - {"voidage_d"}, 1.009))
    assert marks(sheet, leaning)["dP_blower"].status != "correct"


def test_typical_mistakes_are_named_and_random_answers_are_not():
    made = list(diagnosis_rates.typical())
    assert sum(diagnosis_rates.is_named(*each) for each in made) >= 0.95 * len(made) > 1000
    at_random = list(diagnosis_rates.at_random(1.3))
    assert sum(mark.mistake is not None for mark in at_random) < 0.05 * len(at_random)


@pytest.mark.parametrize(
    ("name", "answer", "mistake", "words"),
    [
        ("V_b", "115.3 m/s", "wrong unit", "another unit"),
        ("P_b", "0.1806 psi", "gauge for absolute", "ambient"),
        ("Fr_s", 58.2, "pipe diameter in Fr_s", "formula and its number disagree"),
        ("Re", 384600, "handout misprint", "viscosity"),
        ("dP_bc", "2.3 psi", None, "Too high, by about 30 %"),
        ("dP_bc", "0.25 psi", None, "Too low, by a factor of about 7"),
    ],
)
def test_messages(name, answer, mistake, words):
    feedback = Worksheet("hdpe").check(name, answer)
    assert (feedback.status, feedback.mistake) == ("wrong", mistake)
    assert words in feedback.message
    assert f"{FIGURES[name][1]:.4g}" not in feedback.message


def test_a_class_is_split_by_the_verdict_and_every_line_clears_saltation():
    sheets = [problems.load("hdpe", f"s{number}", "autumn") for number in range(200)]
    assert 40 <= sum(sheet.answer("verdict") == "no" for sheet in sheets) <= 160
    assert all(sheet.answer("V_min") > sheet.answer("V_salt") for sheet in sheets)
    assert all(f"{sheet.line.solids.rate.magnitude:,.0f} lb/h" in sheet.statement for sheet in sheets)


def test_a_student_without_a_seed_has_the_handouts_numbers():
    assert Worksheet("hdpe", student="s1024").given.w_s == Q("30000 lb/h")


def test_the_sliders_reach_a_design_for_the_heaviest_duty():
    sheets = (Worksheet("hdpe", f"s{number}", "autumn") for number in range(40))
    explorer = max(sheets, key=lambda sheet: sheet.given.w_s).explore()
    wanted = {"D": 10.5, "Q_std": 6000, "rating": 5}
    assert all(value <= explorer.controls[name].max for name, value in wanted.items())
    explorer.set(**wanted)
    assert "The line works" in explorer.caption
    assert "⚠" not in explorer.caption
