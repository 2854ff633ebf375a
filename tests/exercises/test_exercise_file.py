"""An instructor's own problem, from its file to a student's verdicts. Expected values are worked here by hand."""

import json
import math
from pathlib import Path

import pytest
from PIL import Image

from pneuteach import Exercise, InputError, Q, Worksheet, problems
from pneuteach.errors import ReadingWarning
from pneuteach.problems import registry

HERE = Path(__file__).parent
FLOUR, CYCLONE = HERE / "own-problem.toml", HERE / "part-of-a-lesson.toml"

HEATER = """
statement = "Water at {T_in} gains {Q}. Air at {P} and {T_air} is warmed by {dT}."
[given]
T_in = "15 degC"
m_dot = "0.2 kg/s"
Q = "25 kW"
c_p = "4.18 kJ/(kg degC)"
P = "2 barg"
T_air = "140 degF"
dT = "10 degC"
R = "287 J/(kg K)"
d = "40 mm"
N = "1450 rpm"
torque = "20 N m"
theta = "90 deg"
N_2 = "2900 rpm"
P_in = "95 kPa"
"""


def step(name, formula, **more):
    return f'\n[[step]]\nname = "{name}"\nformula = "{formula}"\n' + "".join(f"{k} = {v!r}\n" for k, v in more.items())


@pytest.fixture
def write(tmp_path):
    def write(text, name="week3.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def rizk(w_s, d_mm, D, rho):
    delta, chi = 1.44 * d_mm + 1.96, 1.1 * d_mm + 2.5
    return (4 * w_s * 10**delta * (9.80665 * D) ** (chi / 2) / (math.pi * D**2 * rho)) ** (1 / (chi + 1))


def flour_by_hand(D=0.1, w_s=2000 / 3600):
    V_salt = rizk(w_s, 0.08, D, 1.2)
    w_g = 1.5 * V_salt * 1.2 * math.pi * D**2 / 4
    return {"V_salt": f"{V_salt} m/s", "w_g": f"{w_g} kg/s", "W": f"{12e3 * w_g / 1.2 / 0.65} W", "wider": "falls"}


def statuses(sheet, answers):
    return {name: sheet.check(name, answer).status for name, answer in answers.items()}


@pytest.mark.parametrize("student", [None, "s1", "s2", "s3"])
def test_the_flour_line_is_marked_as_it_is_worked_by_hand(student):
    sheet = Worksheet(FLOUR, student, student and "autumn")
    answers = flour_by_hand(sheet.given.D.m_as("m"), sheet.given.w_s.m_as("kg/s"))
    assert sheet.blanks == list(answers)
    assert set(statuses(sheet, answers).values()) == {"correct"}
    assert f"{sheet.given.D} is to carry {sheet.given.w_s}" in sheet.statement.text


def test_errors_are_carried_and_mistakes_are_named_with_no_word_from_the_author():
    w_g = Q(flour_by_hand()["w_g"])
    assert Worksheet(FLOUR).check("w_g", w_g / 4).mistake == "radius for diameter"
    assert Worksheet(FLOUR).check("w_g", w_g * 4).mistake == "radius for diameter"
    assert Worksheet(FLOUR).check("w_g", "11 m/s").message.startswith("The dimension is wrong")
    sheet = Worksheet(FLOUR)
    assert sheet.check("w_g", w_g / 1.5).mistake == "factor left out"
    assert sheet.check("W", Q(flour_by_hand()["W"]) / 1.5).status == "carried"


def test_the_authors_own_hint_and_mistake_are_used():
    sheet = Worksheet(FLOUR)
    assert "keeps the margin" in sheet.hint("w_g").text
    feedback = sheet.check("W", Q(flour_by_hand()["W"]) * 0.65**2)
    assert (feedback.mistake, feedback.message[:13]) == ("efficiency upside down", "A real blower")


def test_part_of_a_lesson_asks_only_that_with_its_own_rate():
    sheet, problem = Worksheet(CYCLONE), problems.load(CYCLONE, "s7", "autumn")
    assert sheet.blanks == ["P_b", "V_b", "rho_b", "mu", "dP_bc", "P_c"] == list(problem.key()["answers"])
    assert sum(blank.marks for blank in problem.blanks.values()) == 8
    assert problem.givens["w_s"].quantity == problem.line.solids.rate == Q("25000 lb/h")
    assert "carries 25000 lb/h" in sheet.statement.text
    air = 1375 * 60 * 14.7 * 29 / (10.7316 * 527.67)  # lb/h
    assert sheet.check("mu", 25000 / air).status == "correct"


def test_a_step_of_ones_own_goes_on_from_a_line_file(write):
    write((Path(problems.__file__).parents[1] / "line/examples/hdpe.toml").read_text(), "plant.toml")
    text = 'based_on = "plant.toml"\nask = ["dP_blower", "W"]\n[given]\nw_s = "20000 lb/h"\neta_b = 0.7\n'
    problem = problems.load(write(text + step("W", "dP_blower Q_std / eta_b", unit="hp")))
    assert problem.line.solids.rate == Q("20000 lb/h")
    assert problem.answer("W").magnitude == pytest.approx(
        problem.answer("dP_blower").m_as("psi") * 144 * 1375 / 33000 / 0.7
    )
    assert {"w_s", "eta_b"} <= problem.key()["given"].keys()


def test_a_lessons_blank_can_be_reworded_and_its_other_numbers_held(write):
    text = 'based_on = "saltation"\nvary_others = false\nask = ["V_now", "D_new"]\n[given]\n'
    text += (
        'w_s = { value = "5 t/h", vary = ["4 t/h", "4.5 t/h"] }\n[[step]]\nname = "V_now"\nhint = "Mine."\nmarks = 2'
    )
    problem = problems.load(write(text), "s1", "autumn")
    assert (problem.blanks["V_now"].hints, problem.blanks["V_now"].marks) == (["Mine."], 2)
    assert problem.answer("V_now").m_as("m/s") == pytest.approx(0.5 / 1.2 / (math.pi * 0.125**2 / 4))
    assert problem.givens["w_s"].quantity.m_as("t/h") in (4, 4.5)


@pytest.mark.parametrize(
    ("formula", "more", "right", "wrong"),
    [
        ("T_in + Q / (m_dot c_p)", {}, ["44.9 degC", "318 K", "112.8 degF"], ["46.5 degC", "44.9 K"]),
        ("T_air - T_in", {"unit": "degC"}, ["45 degC", "45 K", "81 degF", "81 degR"], ["318.15 K", "113 degF"]),
        ("Q / (m_dot c_p)", {"meaning": "temperature rise"}, ["29.9 °C", "29.9 K"], ["303 K"]),
        ("P / (R (T_air + dT))", {}, [f"{301325 / 287 / 343.15} kg/m^3"], [f"{2e5 / 287 / 343.15} kg/m^3"]),
        ("2 pi N torque", {}, [f"{2 * math.pi * 1450 / 60 * 20} W"], [f"{1450 / 60 * 20} W"]),
        ("N / 2", {"unit": "rpm"}, ["725 rpm", "12.08 Hz"], ["115 rpm"]),
        ("N / 2", {"unit": "Hz"}, ["75.92 rad/s", "725 rpm"], ["12.08 rad/s"]),
        ("sqrt(g / d)", {"unit": "rpm", "role": "angular speed"}, ["149.5 rpm", "15.66 rad/s"], ["939 rpm"]),
        ("P T_air / T_in", {"unit": "barg"}, ["2.471 barg", "2.471 bar", "3.484 bara"], ["2.471 bara", "3.484 barg"]),
        ("P / 4 - P_atm", {}, ["-0.26 barg", "26 kPa vacuum", "75.33 kPa abs"], ["26 kPa"]),
        ("0.5 T_in + 3", {"fit_units": {"T_in": "degC", "x": "degF"}}, ["10.5 degF", "-11.94 degC"], ["10.5 degC"]),
        ("2 pi N torque / Q", {"unit": "rad"}, ["0.1215", "6.96 deg"], ["6.96"]),
        ("Q (N / N_2)^3", {}, ["3.125 kW"], ["12.5 kW"]),
        ("P / P_in", {}, ["3.172"], ["2.105"]),
        ("-torque / d", {}, ["-500 N", "-0.5 kN"], ["500 N"]),
        ("torque cos(theta)", {}, ["0 N m"], ["20 N m"]),
        ("m_dot c_p dT / Q", {"unit": "%"}, ["33.4 %", "0.3344"], ["3.34 %"]),
        ("x = 0,5 · d²", {"unit": "mm^2"}, ["8 cm^2"], ["80 cm^2"]),
        ("3 d^2", {"unit": "L/min", "fit_units": {"d": "cm", "x": "L/min"}}, ["48 L/min"], ["4800 L/min"]),
    ],
)
def test_a_step_means_what_a_textbook_means(write, formula, more, right, wrong):
    text = HEATER + step("x", formula, **more).replace("': ", "' = ")
    sheet = Worksheet(write(text))
    assert {answer: sheet.check("x", answer).status for answer in right + wrong} == (
        dict.fromkeys(right, "correct") | dict.fromkeys(wrong, "wrong")
    )


@pytest.mark.parametrize(
    ("formula", "answer", "mistake"),
    [
        ("P / (R T_air)", f"{301325 / 287 / (140 / 1.8)} kg/m^3", "temperature not absolute"),
        ("P / (R T_air)", f"{301325 / 287 / 140} kg/m^3", "temperature not absolute"),
        ("P / (R T_air)", f"{301325 / 287 / 60} kg/m^3", "temperature not absolute"),
        ("P / (R T_air)", f"{200000 / 287 / 333.15} kg/m^3", "gauge for absolute"),
        ("T_in (P / P_atm)^0.286", f"{15 * (301325 / 101325) ** 0.286} degC", "temperature not absolute"),
        ("pi d^3 / 6", f"{math.pi * 0.02**3 / 6} m^3", "radius for diameter"),
        ("P T_air / T_in - P_atm", f"{2 * 333.15 / 288.15} barg", "gauge for absolute"),
        ("P T_air / T_in - P_atm", f"{3.01325 * 333.15 / 288.15} barg", "absolute for gauge"),
        ("2 pi N torque", f"{1450 / 60 * 20} W", "2π left out"),
        ("T_air - T_in", "318.15 K", "difference taken for a temperature"),
        ("d log10(P / P_atm)", f"{40 * math.log(301325 / 101325)} mm", "e and 10 mixed up"),
        ("pi d^3 / 6", f"{0.04**3 / 6} m^3", "factor left out"),
    ],
)
def test_mistakes_of_any_subject_are_named(write, formula, answer, mistake):
    feedback = Worksheet(write(HEATER + step("T2", formula))).check("T2", answer)
    assert feedback.mistake == mistake
    assert not {"pipe", "blower", "Gas"} & set(feedback.message.replace("'", " ").split())


def test_givens_are_shown_as_the_author_wrote_them(write):
    sheet = Worksheet(write(HEATER + step("x", "P - P_atm")))
    assert sheet.statement.text == "Water at 15 °C gains 25 kW. Air at 2 barg and 140 °F is warmed by 10 °C."
    assert r"2\ \mathrm{barg}" in sheet.given._repr_markdown_()
    assert sheet.given.P_atm == Q("101.325 kPa")


def test_a_gauge_counts_from_the_authors_ambient_pressure(write):
    text = '[given]\nP = "20 psig"\nP_0 = { value = "12 psi", meaning = "barometric pressure" }' + step(
        "P_2", "P^2 / P_0 * 0.75"
    )
    sheet = Worksheet(write(text))
    assert [sheet.check("P_2", answer).status for answer in ("64 psia", "52 psig")] == ["correct", "correct"]


REGIME = """
[given]
V = { value = "1 m/s", vary_range = { from = "0.1 m/s", to = "1 m/s", step = "10 cm/s" } }
D = { value = "5 mm", vary = ["5 mm", "10 mm"] }
nu = { value = "1 cSt", vary = ["1 cSt", "2 cSt"], vary_with = "D" }
[[choice]]
name = "regime"
question = "Which is it?"
options.laminar = { text = "Laminar", when = "Re < 2100" }
options.between = { text = "In between", when = "2100 <= Re <= 4000" }
options.turbulent = "Turbulent"
""" + step("Re", "V D / nu")


def test_the_numbers_decide_a_choice_and_an_error_is_carried_into_it(write):
    path, seen = write(REGIME), set()
    for student in range(40):
        problem = problems.load(path, str(student), "autumn")
        V = problem.givens["V"].quantity.m_as("m/s")
        seen.add(V)
        assert problem.answer("Re").magnitude == pytest.approx(5000 * V)  # D and nu go together
        assert problem.answer("regime") == ("laminar" if V < 0.42 else "between" if V < 0.81 else "turbulent")
    assert seen == {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}
    sheet = Worksheet(path)
    assert sheet.blanks == ["regime", "Re"]
    assert statuses(sheet, {"Re": 500, "regime": "laminar"}) == {"Re": "wrong", "regime": "carried"}


def test_a_formula_question_takes_any_right_form(write):
    text = FLOUR.read_text().replace('"wider"]', '"wider", "rate", "work"]')
    text += '\n[[formula]]\nname = "rate"\nquestion = "The air rate?"\nstep = "w_g"\n'
    text += '[[formula]]\nname = "work"\nquestion = "The work to lift m by h?"\nformula = "m g h"\n'
    sheet = Worksheet(write(text + '[symbol]\nm = { unit = "kg" }\nh = { unit = "m", meaning = "height" }'))
    for right in ("1.5 V_salt rho_g A", "w_g = 3 pi D^2 ρ_g V_salt / 8"):
        assert sheet.check("rate", right).status == "correct"
    assert sheet.check("rate", "V_salt rho_g A").status == "wrong"
    assert sheet.check("rate", "w_g").status != "correct"
    assert [sheet.check("work", answer).status for answer in ("h m g", "m g")] == ["correct", "wrong"]


def test_a_formula_can_be_asked_for_in_terms_of_some_symbols(write):
    text = FLOUR.read_text().replace('"wider"]', '"area"]')
    text += '\n[[formula]]\nname = "area"\nquestion = "Twice the area?"\nformula = "pi D^2 / 2"\nin_terms_of = "D"'
    sheet = Worksheet(write(text))
    assert sheet.check("area", "0.5 pi D D").status == "correct"
    assert sheet.check("area", "2 A").message == "Write it without A, in terms of D."


@pytest.mark.parametrize(
    ("givens", "formula", "line"),
    [
        ('U = "12 V"\nR = "4 kohm"', "U / R", "(12 V)/(4000 ohm) = 0.003 A"),
        ('M = "7.2 kN m"\nL = "3 m"', "M / L", "(7200 N·m)/(3 m) = 2400 N"),
        ('m = "2 lb/s"\nc = "1 Btu/(lb degF)"\nQ = "90 Btu/s"', "m c / Q", "(1 Btu/(lb·°F))/(90 Btu/s)"),
        ('P = "20 psia"\nR = "53.35 ft lbf/(lb degR)"\nT = "500 degR"', "P / (R T)", "(2880 lbf/ft²)/((53.35 lbf·ft"),
    ],
)
def test_other_subjects_are_worked_in_their_own_units(write, givens, formula, line):
    working = repr(problems.load(write(f"[given]\n{givens}" + step("x", formula))).calculation.working("x"))
    assert line in working.replace(" / ", "/")


@pytest.mark.parametrize("formula", ["d / 1000", "d log(2)"])
def test_a_likely_slip_in_a_formula_is_pointed_out(write, formula):
    with pytest.warns(ReadingWarning, match="step x: (If 1000 converts|log is taken)"):
        problems.load(write(HEATER + step("x", formula)))


def numbers(path):
    return [problems.load(path, f"s{number}", "autumn").key()["given"] for number in range(8)]


def test_an_exercise_is_known_by_its_name_alone(write):
    text = FLOUR.read_text()
    first = numbers(write(text))
    assert numbers(write(text.replace("1.5", "1.6").replace("flour", "meal"), "Week3.toml")) == first
    assert numbers(write('name = "week3"\n' + text, "week3 (1).toml")) == first
    assert numbers(write(text, "week4.toml")) != first
    assert problems.load(write(text, "saltation.toml")).name != "saltation"


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: f"```toml\n{text}```\n".encode(),
        lambda text: text.replace("80 um", "80 µm").encode("cp1252"),
        lambda text: text.replace('"""', "“””").replace('= "', "= “").replace('"\n', "”\n").encode(),
        lambda text: text.replace("1.2 kg", "1,2 kg").replace("0.65 ", "0,65 ").replace("1.5 *", "1,5 *").encode(),
        lambda text: text.replace("[given]", "[Given]").replace("formula =", "Formula =").encode(),
        lambda text: text.replace(", meaning", ",\n    meaning").replace('" }\n', '",\n}\n').encode(),
    ],
)
@pytest.mark.filterwarnings("ignore::pneuteach.errors.ReadingWarning")
def test_the_file_reads_the_same_however_it_is_saved_or_typed(tmp_path, saved):
    path = tmp_path / FLOUR.name
    path.write_bytes(saved(FLOUR.read_text()))
    assert problems.load(path, "s1", "autumn").key() == problems.load(FLOUR, "s1", "autumn").key()


def test_latex_and_prices_between_double_quotes_stay_as_typed(write):
    text = r'statement = "Pay $5 for {d} and \$10 for $\frac{\rho}{d} \times \nu$."' + '\n[given]\nd = "2 m"'
    statement = Worksheet(write(text + step("x", "d"))).statement.text
    assert statement == r"Pay $5 for 2 m and \$10 for $\frac{\rho}{d} \times \nu$."


def with_picture(write):
    path = write('picture = "pump.png"\npicture_alt = "A pump."\n' + FLOUR.read_text())
    Image.new("RGBA", (3000, 1000), "red").save(path.with_name("pump.png"))
    return path


def test_a_notebooks_first_cell_holds_the_whole_exercise_and_shows_no_answer(write):
    path = with_picture(write)
    code, key, names = problems.find_origin(path).notebook().code, problems.load(path, "s1", "autumn").key(), {}
    path.with_name("pump.png").unlink()
    exec(code, names)
    sheet = Worksheet(names["exercise"], "s1", "autumn")
    assert sheet._problem.key() == key
    assert sheet.figure("picture").alt == "A pump."
    assert "falls" not in code
    with pytest.raises(InputError, match="first cell has been changed"):
        Exercise.unpack(code.split('"""')[1][:-40])


def test_the_frozen_samples_of_version_1_give_the_same_numbers():
    frozen = json.loads((HERE / "version-1.json").read_text(encoding="utf-8"))
    for origin in (problems.find_origin(HERE / "version-1.toml"), Exercise.unpack(frozen["packed"])):
        assert origin.name == frozen["name"]
        for student, givens in frozen["givens"].items():
            sheet = Worksheet(origin, student, "autumn")
            assert {name: f"{sheet.given[name]}" for name in sheet.given} == givens
            assert sheet.blanks == frozen["blanks"]


@pytest.mark.parametrize("name", registry.exercises())
def test_the_books_exercises_open_by_name_and_are_listed(name):
    assert Worksheet(name.upper(), "s1", "autumn")._problem.name == name
    listed = next(each for each in problems.catalogue() if each.name == name)
    assert listed.minutes and listed.needs


def test_the_wheat_exercise_agrees_with_rizk_by_hand():
    V, V_salt = 1200 / 3600 / 1.2 / (math.pi * 0.11**2 / 4), rizk(4000 / 3600, 4, 0.11, 1.2)
    answers = {"V": f"{V} m/s", "V_salt": f"{V_salt} m/s", "margin": V / V_salt, "keeps_rule": 1.5 * V_salt < V}
    assert set(statuses(Worksheet("saltation/wheat"), answers).values()) == {"correct"}
