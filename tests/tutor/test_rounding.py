"""Honest rounding is not wrong, and what rounding cannot explain still is."""

import math
import re

import fluids
import pytest
from paper import rates

from pneuteach import Worksheet, problems
from pneuteach.physics import friction, scale_up
from pneuteach.tutor.help import hints
from pneuteach.tutor.marking import Marking


def marks(problem, **answers):
    return Marking(problems.load(problem), answers).marks


@pytest.mark.parametrize(
    ("blank", "answer", "status"),
    [
        ("dP_cd", "0.29 psi", "carried"),  # it is 0.2855
        ("dP_bc", "1.7 psi", "carried"),  # 1.729
        ("P_b", "1.0 bar", "carried"),  # 1.026
        ("P_g", "0.3 barg", "carried"),  # 0.288
        ("voidage_d", "0.990", "carried"),  # 0.99046
        ("voidage_d", "0.99", "unreadable"),
        ("P_b", "1 bar", "unreadable"),
        ("rho_b", "0.08 lb/ft3", "unreadable"),  # 0.0762
        ("f", "0.00", "unreadable"),  # 0.00419
    ],
)
def test_too_few_figures_are_told_so_and_accused_of_nothing_else(blank, answer, status):
    mark = marks("hdpe", **{blank: answer})[blank]
    assert (mark.status, mark.mistake) == (status, None)
    assert "too few figures" in mark.message


def test_zeros_that_are_typed_count_as_figures():
    """It is 2218."""
    statuses = [marks("hdpe", Fr_s=text)["Fr_s"].status for text in ("2e3", "2.0e3", "2.000e3")]
    assert statuses == ["unreadable", "wrong", "wrong"]


@pytest.mark.parametrize(
    ("problem", "earlier", "blank", "answer"),
    [
        ("choking", {"voidage": "1"}, "V_choke", "432.1 m/s"),
        ("choking", {"voidage": "1"}, "V_choke", "77 m/s"),
        ("hdpe", {"P_b": "0 psia"}, "V_b", "3.21 ft/s"),
        ("hdpe", {"Re": "1e-300"}, "f", "0.5"),
        ("particle", {"U_dust": "10 m/s"}, "Re_dust", "10.5"),  # 19.8 follows
        ("hdpe", {"A": "0.1 ft^2"}, "V_b", "160 ft/s"),  # 226 follows
    ],
)
def test_an_absurd_or_round_wrong_answer_does_not_carry_just_anything(problem, earlier, blank, answer):
    assert marks(problem, **earlier, **{blank: answer})[blank].status == "wrong"


def test_a_short_answer_that_is_exactly_a_known_mistake_is_that_mistake():
    assert "leaves out the term ΔP_cyclone" in marks("hdpe", P_b="14.7 psia")["P_b"].message
    assert marks("choking", V_choke_shot="20 m/s")["V_choke_shot"].mistake == "terminal for choking velocity"


def salt_mixture(voidage):
    return voidage * 1.2 + (1 - voidage) * 2160


@pytest.mark.parametrize("figures", [3, 4, 8])
def test_a_rounded_voidage_is_named_as_the_cause(figures):
    mark = marks("friction", rho_mix_v=f"{salt_mixture(0.997):.{figures}g} kg/m3")["rho_mix_v"]
    assert (mark.status, mark.mistake) == ("carried", None)
    assert re.search("ε_v .* was rounded, since 1 − ε magnifies", mark.message)


def test_a_voidage_to_four_figures_is_not_wrong():
    assert marks("sizing", rho_mix_v=f"{0.9985 * 1.2 + 0.0015 * 2500:.4g} kg/m3")["rho_mix_v"].status == "carried"


@pytest.mark.parametrize("voidage", [0.9974, 0.99708, 0.9968])
def test_a_voidage_that_no_rounding_gives_is_wrong_though_it_is_as_near(voidage):
    """The true one is 0.99719."""
    assert marks("friction", rho_mix_v=f"{salt_mixture(voidage):.4g} kg/m3")["rho_mix_v"].status == "wrong"


def level_drop(fanning):
    """The first leg of the HDPE line, in psi."""
    return (4 * fanning + 0.0015647 * 4.8303) * 650 * 0.076207 * 115.3**2 / (2 * 32.174 * 144)


@pytest.mark.parametrize("darcy", [0.016, 0.0165, 0.017, 0.0175])
def test_a_moody_chart_is_close_and_what_follows_is_carried(darcy):
    found = marks("hdpe", f=f"{darcy / 4:.5f}", dP_bc=f"{level_drop(round(darcy / 4, 5)):.4g} psi")
    assert (found["f"].status, found["f"].mistake) == ("carried", None)
    assert "chart" in found["f"].message
    assert found["dP_bc"].status in ("correct", "carried")
    assert "error" not in found["dP_bc"].message


def test_a_chart_is_allowed_for_only_while_the_friction_factor_is_unchecked():
    from_chart = f"{level_drop(0.0172 / 4):.4g} psi"
    assert marks("hdpe", dP_bc=from_chart)["dP_bc"].status == "carried"
    assert marks("hdpe", f="0.004194", dP_bc=from_chart)["dP_bc"].status == "wrong"


def test_a_mistyped_answer_does_not_spoil_close_ones_that_owe_it_nothing():
    found = marks("hdpe", Re="36321", f="0.004375", dP_bc=f"{level_drop(0.004375):.4g} psi")
    assert [found[name].status for name in ("Re", "f", "dP_bc")] == ["wrong", "carried", "carried"]
    assert "Re" not in found["f"].message + found["dP_bc"].message


def test_a_smooth_pipe_and_a_darcy_factor_are_not_close():
    assert marks("hdpe", f=f"{fluids.Colebrook(363210, 0) / 4:.3g}")["f"].status == "wrong"
    assert marks("hdpe", f="0.017")["f"].mistake == "Darcy for Fanning"


def test_the_rival_laws_are_haalands():
    rough = friction.churchill.with_formula(friction.churchill.rivals[0], {"Re": 3.6e5, "k": 4.6e-5, "D": 0.15})
    assert rough == pytest.approx(fluids.Haaland(3.6e5, 4.6e-5 / 0.15) / 4)
    smooth = scale_up.blasius.with_formula(scale_up.blasius.rivals[0], {"Re": 4.8e5})
    assert smooth == pytest.approx(fluids.Haaland(4.8e5, 0))


def test_a_value_that_is_only_close_is_not_called_an_error_in_a_hint():
    problem = problems.load("hdpe")
    hint = hints(problem, "dP_bc", Marking(problem, {"f": "0.004375"}))[-1]
    assert "your own `f`" in hint
    assert "mended" not in hint


@pytest.mark.parametrize("figures", [3, 4])
def test_the_root_left_out_of_rizks_law_is_caught_where_g_d_is_nearly_one(figures):
    delta, chi, area = 1.44 * 0.25 + 1.96, 1.1 * 0.25 + 2.5, math.pi * 0.1**2 / 4
    without_root = (3 / 3.6 * 10**delta / (area * 1.2) * (9.81 * 0.1) ** chi) ** (1 / (chi + 1))
    assert marks("choking", V_level=f"{without_root:#.{figures}g} m/s")["V_level"].mistake == "root left out"


@pytest.mark.parametrize(("answer", "heading"), [("1.7 psi", "Close."), ("2 psi", "Cannot be judged.")])
def test_the_page_heads_such_a_verdict_in_its_own_words(answer, heading):
    assert f"<b>{heading}</b> That has too few" in Worksheet("hdpe").check("dP_bc", answer)._bundle()["text/html"]


@pytest.mark.parametrize("number", ["1e300", "-1e300", "1e-300", "0", "-1", "1", "0.5", "1e-320"])
@pytest.mark.parametrize("name", problems.NAMES)
def test_a_sheet_of_absurd_numbers_is_marked_without_a_fault(name, number):
    problem = problems.load(name)
    key = problem.key()["answers"]
    numeric = [blank for blank in problem.calculation.steps if key.get(blank, {}).get("unit") is not None]
    found = Marking(problem, {blank: f"{number} {key[blank]['unit']}" for blank in numeric[::2]}).marks
    for mark in found.values():
        assert mark.status != "unreadable" or re.search("too few figures|too large", mark.message), mark
        assert not re.search(r"\b(nan|inf)\b", mark.message), mark


def test_the_paper_student_is_seldom_crossed_or_accused():
    sheets = list(rates.honest(count=1))
    assert rates.share(sheets, "crossed") < 0.05
    assert rates.share(sheets, "named") < 0.01
    assert rates.share(sheets, "unexplained") == 0


def test_the_paper_students_wrong_methods_are_caught():
    """The bounds are what the first release gives on these same sheets."""
    sheets = list(rates.wrong_methods(count=1))
    assert len({sheet.method for sheet in sheets}) >= 30
    assert len(sheets) == 1969
    assert sum(sheet.caught for sheet in sheets) >= 1721
    assert sum(sheet.not_all_correct for sheet in sheets) >= 1812


def test_random_answers_are_seldom_named():
    assert rates.share(list(rates.guesses(count=2)), "named") < 0.05
