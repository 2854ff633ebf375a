"""An exercise may set any given of a lesson. All that depends on it must follow, or else the given is refused."""

import math
import re
from functools import cache

import pytest
from matplotlib.text import Text
from problems import hdpe_by_hand

from pneuteach import InputError, Q, problems, solve
from pneuteach.course.scale_up.rig import curve_of
from pneuteach.methods.scale_up import predict
from pneuteach.problems.origin import LessonOrigin
from pneuteach.tutor.blanks import Design
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.personal import Picker

pytestmark = pytest.mark.filterwarnings("ignore::pneuteach.RangeWarning")

OTHER_UNITS = ("yd", "oz/min", "yd/s", "oz/ft^3", "mmHg", "mmHg/m", "L/s", "degR", "P", "rad", "kg/mol", "oz", "1/min")
# Givens that cannot move by a few per cent. The vacuum line's lengths stay whole numbers of sections.
SPECIAL = {
    "start": {"T_std": "60 degF"},
    "choking": {"trial": "0.975"},
    "sizing": {"N_bends": "5"},
    "hdpe": {"T": "20 degC"},
    "vacuum": {"L": "2.5 m", "L_run": "25 m", "H": "12.5 m", "Vp_feed": "0 m/s", "T": "77 degF"},
    "dense-phase": {"N": "3"},
    "capstone": {"N_bends": "3"},
}
PRINTED = ("P_20", "dP_20", "gas_19", "solids_19", "K_stated", "mu_stated")  # in an article
# For a lesson with a line: a step, and the same from the line that is drawn.
FROM_THE_LINE = {
    "sizing": ("dP_line", lambda problem: solve(problem.line).pressure_drop),
    "hdpe": ("dP_blower", lambda problem: solve(problem.line).calculation["dP_blower"]),
    "vacuum": ("dP_gas", lambda problem: solve(problem.line).terms["gas_friction"]),
    "air-lift": ("P_published", lambda problem: Q(solve(problem.line).profiles[0].P[0], "Pa")),
    "scale-up": ("dP_settled", lambda problem: predict(problem.line, curve_of(problem.calculation)).pressure_drop),
    "capstone": ("dP_segments", lambda problem: solve(problem.line, "segments").pressure_drop),
}


@cache
def own(lesson):
    return problems.load(lesson)


def built(lesson, seed=None, student="s1", asked=None, **givens):
    givens = {name: Q(value) for name, value in givens.items()}
    return LessonOrigin(lesson).build_with(Picker("exercise-x", student, seed, givens, asked))


def changed(lesson):
    """Every given of the lesson, 3 % larger and in another unit."""
    problem, givens = own(lesson), {}
    for name, given in problem.calculation.givens.items():
        if name in problem.blanks or name in PRINTED:
            continue
        value = given.quantity
        if value.dimensionless and name != "theta":
            givens[name] = value * 1.03
            continue
        unit = next(unit for unit in OTHER_UNITS if value.is_compatible_with(Q(1, unit)))
        givens[name] = Q(float(f"{1.03 * value.m_as(unit):.4g}"), unit)
    return givens | {name: Q(text) for name, text in SPECIAL.get(lesson, {}).items()}


def printed_words(lesson, problem):
    """The statement, with the text and the alt text of the figure that goes beside it."""
    picture = next(iter(LessonOrigin(lesson).pictures().FIGURES.values()))(problem)
    return "\n".join([problem.statement, picture.alt, *(text.get_text() for text in picture.figure.findobj(Text))])


def check_follows(lesson, problem, givens):
    calculation = problem.calculation
    assert {name: f"{calculation[name]}" for name in givens} == {name: f"{value}" for name, value in givens.items()}
    assert list(problem.blanks) == list(own(lesson).blanks)
    again = own(lesson).calculation.run(**{name: given.quantity for name, given in calculation.givens.items()})
    for name, value in again.values.items():
        expected = value if isinstance(value, str) else pytest.approx(value, rel=1e-6)
        assert calculation.values[name] == expected, name
    if lesson in FROM_THE_LINE:
        step, from_the_line = FROM_THE_LINE[lesson]
        assert from_the_line(problem).m_as("Pa") == pytest.approx(calculation.values[step], rel=2e-3)
    numbers = {name: item for name, item in problem.key()["answers"].items() if item["unit"] is not None}
    key = {name: f"{item['value']} {item['unit']}" for name, item in numbers.items()}
    assert {mark.status for name, mark in Marking(problem, key).marks.items() if name in key} == {"correct"}


@pytest.mark.parametrize("lesson", problems.NAMES)
def test_every_given_is_followed(lesson):
    givens = changed(lesson)
    problem = built(lesson, "autumn", **givens)
    check_follows(lesson, problem, givens)
    words = printed_words(lesson, problem)
    for name in givens.keys() - SPECIAL.get(lesson, {}).keys():
        old = own(lesson).calculation[name]
        assert old.dimensionless or not re.search(rf"(?<![\d.]){re.escape(f'{old}')}", words), name


@pytest.mark.parametrize("seed", [None, "autumn"])
def test_hdpe_at_another_rate_is_as_worked_by_hand(seed):
    problem = built("hdpe", seed, w_s="25000 lb/h")
    givens = {name: problem.calculation[name].m_as(unit) for name, unit in hdpe_by_hand.GIVEN_UNITS.items()}
    expected = hdpe_by_hand.work(hdpe_by_hand.CONSTANTS | givens)
    assert (givens["w_s"], givens["D"]) == pytest.approx((25000, 0.5))
    for name in problem.blanks.keys() - {"verdict"}:
        assert problem.answer(name).m_as(hdpe_by_hand.unit_of(name)) == pytest.approx(expected[name], rel=1e-3), name
    assert problem.answer("verdict") == hdpe_by_hand.verdict(expected)
    assert "25,000 lb/h" in problem.statement.replace("25000", "25,000")


def test_the_handouts_misprints_go_with_its_numbers():
    def mistake(problem):
        return Marking(problem, {"V_min": "94.76 ft/s"}).marks["V_min"].mistake

    assert mistake(built("hdpe")) == "handout misprint"
    assert mistake(built("hdpe", dP_rating="6 psi")) != "handout misprint"


def test_a_terminal_velocity_follows_the_size_unless_it_is_set():
    # In Newton's range it goes with the root of the size.
    assert built("hdpe", d_p="3 mm").calculation["U_t"].m_as("ft/s") == round(30.6 * math.sqrt(3 / 4), 1)
    assert built("hdpe", d_p="3 mm", U_t="8 m/s").line.solids.terminal_velocity == Q("8 m/s")


@pytest.mark.parametrize("student", ["s1", "s2", "s3"])
def test_personal_rates_come_from_the_list_of_the_nearest_bore(student):
    calculation = built("saltation", "autumn", student, D="3.1 in").calculation
    assert 560 <= calculation["w_g"].m_as("kg/h") <= 660


@pytest.mark.parametrize(
    ("lesson", "givens"),
    [
        ("choking", {"D": "160 mm", "w_s": "8 t/h"}),
        ("friction", {"rho_p": "7000 kg/m^3", "test_gradient": "150 Pa/m"}),
        ("vacuum", {"w_s": "5000 lb/h", "Q_max": "600 ft^3/min"}),
        ("dense-phase", {"w_s": "60 t/h"}),
    ],
)
def test_a_design_finds_a_value_that_passes(lesson, givens):
    designs = [name for name, blank in own(lesson).blanks.items() if isinstance(blank, Design)]
    problem = built(lesson, asked=designs, **givens)
    marks = Marking(problem, {name: f"{problem.answer(name)}" for name in designs}).marks
    assert {marks[name].status for name in designs} == {"correct"}


@pytest.mark.parametrize(
    ("lesson", "givens", "words", "unharmed"),
    [
        ("particle", {"d_dust": "0.3 mm"}, "d_dust in Stokes' range", "voidage"),
        ("friction", {"V": "7 m/s"}, "key to reason", "dP_h"),
        ("momentum", {"theta": "0 deg"}, "no lift to shrink", "dP_line"),
        ("air-lift", {"w_g": "0.4 kg/s"}, "no longer falls", "P_in"),
        ("sizing", {"dP_rating": "0.05 bar"}, "design D_pipe", "dP_line"),
        ("vacuum", {"L_run": "85 ft"}, "L_run makes 8.5 sections", "dP_2"),
        ("vacuum", {"P_20": "8 psi"}, "P_20 is printed in the article", "dP_fine"),
        ("vacuum", {"rho_0": "0.08 lb/ft^3"}, "Keep rho_0 in that proportion", "dP_fine"),
        ("vacuum", {"Vp_feed": "5 ft/s"}, "Leave Vp_feed at 0", "dP_1"),
    ],
)
def test_givens_that_spoil_a_key_are_refused_only_if_it_is_asked(lesson, givens, words, unharmed):
    with pytest.raises(InputError, match=words):
        built(lesson, **givens)
    ((name, value),) = givens.items()
    assert built(lesson, asked=[unharmed], **givens).calculation[name] == Q(value)


@pytest.mark.parametrize(
    ("lesson", "givens", "words"),
    [
        ("hdpe", {"T": "100 degF"}, "T must stay at 68 °F"),
        ("hdpe", {"w_z": "1 kg/s"}, "no given named 'w_z'"),
        ("particle", {"V_p": "20 m/s"}, "With V_p = 20 m/s: The step slip has no result"),
        ("momentum", {"theta": "120 deg"}, "theta must be"),
        ("sizing", {"N_bends": "2.5"}, "N_bends is a count"),
        ("scale-up", {"H_plant": "200 m"}, "H_plant more than 0 and less"),
        ("dense-phase", {"d_powder": "22 um"}, "Change d_powder"),
    ],
)
def test_a_value_that_cannot_work_is_refused_by_name(lesson, givens, words):
    with pytest.raises(InputError, match=words):
        built(lesson, **givens)


def test_a_normal_flow_is_restated_beside_its_name():
    given = built("start", Q_std="800 Nm3/h").givens["Q_std"]
    restated = float(re.search(r"\(([\d.]+) m³/h at 20 °C", given.meaning)[1])
    assert restated == pytest.approx(800 * 293.15 / 273.15, rel=1e-3)


def test_a_gauge_reading_is_printed_without_the_atmosphere():
    assert "reads 1.5 bar" in printed_words("start", built("start", P_gauge="1.5 barg"))
    assert "at most 8 psi" in built("hdpe", dP_rating="8 psig").statement


def test_a_slider_reaches_a_given_beyond_its_range():
    explorer = LessonOrigin("start").pictures().EXPLORERS["air"](built("start", P_gauge="1.5 bar", T="150 degC"))
    assert explorer.controls["gauge"].value == pytest.approx(21.756, abs=1e-3)
    assert explorer.controls["temperature"].value == pytest.approx(302)
