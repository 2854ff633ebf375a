"""A faulty exercise is refused before anybody gets it, with each fault and its place."""

import re
from pathlib import Path

import pytest

from pneuteach import InputError, problems

GIVENS = '[given]\nD = { value = "2 m", vary = ["1 m", "3 m"] }\nt = { value = "4 s", vary = ["2 s", "5 s"] }\n'


def step(name, formula, more=""):
    return f"[[step]]\nname = '{name}'\nformula = '{formula}'\n{more}\n"


V = GIVENS + step("V", "D / t")
CHOICE = V + "[[choice]]\nname = 'c'\nquestion = 'Which?'\n"
RIZK = GIVENS + "[[step]]\nname = 'A'\nequation = 'flow.pipe_area'\n"


@pytest.fixture
def refusal(tmp_path, monkeypatch):
    def refusal(text):
        monkeypatch.chdir(tmp_path)
        Path("week3.toml").write_text(text, encoding="utf-8")
        with pytest.raises(InputError, match=r"^week3\.toml: ") as error:
            problems.load("week3.toml")
        return str(error.value)

    return refusal


FAULTS = [
    (GIVENS + step("V", "D t", "unit = 'm/s'"), "step V: The dimensions do not match"),
    (GIVENS + step("V", "D + t"), "step V: .* unlike terms"),
    (GIVENS + step("V", "d / t"), "step V: .* named 'd'. Did you mean D"),
    (GIVENS + step("V", "e^2"), r"step V: .*exp\(x\)"),
    (GIVENS + step("V", "2 V"), "step V: .* circle: V needs V"),
    (GIVENS + step("a", "b") + step("b", "c") + step("c", "a"), "step a: .* circle: a needs b needs c needs a"),
    (GIVENS + step("V", "D / (t - t)"), "step V: .* no finite number"),
    (GIVENS + step("V", "9^9^9"), "step V: .* no finite number"),
    (GIVENS + step("V", "(-1)^0.5"), "step V: .* no finite number"),
    (GIVENS + "v = '0.3 m/s'\n" + step("x", "sqrt(D/t - v)"), "step x: For a student with D = 1 m, t = 5 s: "),
    (GIVENS + step("V", "__import__(t)"), "step V: .* named '__import__'"),
    (GIVENS + step("V", 'open("week3.toml").read()'), "step V: The sign . cannot be used"),
    (GIVENS + step("V", "(" * 40 + "D" + ")" * 40), "step V: .* nested too deeply"),
    (GIVENS + step("V", "D+" * 300 + "D"), "step V: .* limit of 500"),
    (GIVENS + step("V", "D / t", "unit = 'm/z'"), "step V: 'z' is not a known unit"),
    (GIVENS + step("V", "D / t", "tolerance = 5"), "step V: tolerance: .*0.02"),
    (GIVENS + step("V", "D / t", "marks = -1"), "step V: marks"),
    (GIVENS + step("V", "D / t", "hints = 'x'"), "step V: .*Did you mean hint"),
    (GIVENS + step("V", "D / t", "ask = ['V']"), "step V: ask belongs at the top"),
    (GIVENS + step("V", "D / t", "mistakes = [{ name = 'm', formula = 'L', advice = 'a' }]"), "step V: .* named 'L'"),
    (GIVENS + step("D", "t"), "step D: Another given or step has this name"),
    (GIVENS + step("my V", "t"), "step my V: A name is a letter"),
    (GIVENS + "ask = ['V']\n" + step("V", "t"), "given ask: ask belongs at the top"),
    (GIVENS + "[[step]]\nformula = 't'", "step number 1: name: This key is missing"),
    (GIVENS + "[step]\nname = 'V'", r"\[\[step\]\], in double brackets"),
    (GIVENS, "It asks nothing"),
    ("title = 'Week 3'", "If it is an exercise, it needs"),
    ("ask = ['v']\n" + V, "ask: .*Did you mean V"),
    ("ask = ['D']\n" + V, "ask: D is a given"),
    ("marks = { W = 2 }\n" + V, "marks: There is no blank named 'W'"),
    ("statement = 'It moves at {V}.'\n" + V, "statement: {V} is a step"),
    ("version = 2\n" + V, "reads version 1"),
    ("picture = 'none.png'\n" + V, "picture: There is no file"),
    ("picture = 'week3.toml'\n" + V, "picture: .* cannot be read as a picture"),
    ("picture = '../other.png'\n" + V, "picture: .* not in the exercise's folder"),
    (V.replace('"3 m"', '"3 kg"'), "given D: '3 kg' is a mass"),
    (V.replace('"3 m"', "3"), "given D: '3' is a pure number"),
    (V.replace('"2 m"', '"1,729 m"'), "given D: .* may group thousands"),
    (V.replace('"2 m"', "nan"), "given D: "),
    (V.replace('"5 s"]', '"5 s", "6 s"], vary_with = "D"'), "given t: .* same number of values"),
    (V.replace('vary = ["2 s", "5 s"]', 'vary_range = { from = "1 s", to = "1 h", step = "1 s" }'), "limit of 1000"),
    ("[given]\nT = '-300 degC'\n" + step("T2", "T"), "given T: .* below absolute zero"),
    ("[given]\nE = '1 J'\nC = '1 J/K'\n" + step("x", "E / C"), "step x: Is it a temperature or a difference"),
    ("[given]\nP = '1 barg'\nP0 = '1 atm'\n" + step("P1", "P + P0"), "step P1: P is a gauge pressure"),
    ("[given]\nP = '1 bar'\n" + step("P1", "P", "unit = 'inHg vacuum'"), "step P1: A step cannot be in inHg"),
    ("[given]\nP = '1 barg'\nA = '1 m^2'\n" + step("F", "P A"), "step F: Does this need P as the gauge reads it"),
    ("[given]\nT = '6 degC'\nC = '1 J/K'\n" + step("E", "C T"), "step E: Is T, 6 °C, a temperature or a difference"),
    (GIVENS + "N = '9 rpm'\n" + step("V", "N D"), "step V: N counts turns, and this formula has no 2 pi"),
    (GIVENS + "N = '9 rpm'\n" + step("V", "pi N D / 60"), "step V: Take out the factor of 60"),
    (GIVENS + step("N", "sqrt(g / D)", "unit = 'rpm'"), "step N: Does the formula give turns or radians"),
    (GIVENS + "a = '9 deg'\n" + step("x", "D sin(a pi / 180)"), "step x: Take out the pi/180"),
    (GIVENS + "a = 30\n" + step("x", "D sin(a)"), "step x: An angle with no unit is in radians"),
    (GIVENS + step("x", "100 D / D", "unit = '%'"), "step x: Take out the 100"),
    (GIVENS + step("x", "D + 2 m"), "step x: '2 m' has a unit"),
    (GIVENS + "C = '2 F'\n" + step("x", "C t", "unit = 's'"), "step x: .* Here C is a temperature and t is a time"),
    ("[given]\nm = '1 kg'\ng = '1.6 m/s^2'\n[[step]]\nname = 'W'\nequation = 'basics.weight'", "not your g"),
    ("[given]\nD = 5 m\nt = '2 s'\nL = 3 m", "line 2 .* the same in line 4"),
    (GIVENS + "Q = '800 Nm3/h'\n" + step("x", "Q t"), "step x: Formulas get Q restated at 20 °C"),
    (
        "[given]\nP_gauge = '6 psig'\nP_a = '13 psia'\n[[step]]\nname = 'P'\nequation = 'basics.absolute_pressure'",
        "step P: .* Give P_gauge role = .pressure difference",
    ),
    (RIZK + "with = { pipe_diameter = 't' }", "step A: The dimensions do not match: pipe_diameter is a length"),
    (RIZK + "with = { diameter = 'D' }", "step A: .*Did you mean pipe_diameter"),
    (RIZK.replace("D =", "L ="), "step A: It needs the pipe diameter"),
    (RIZK.replace('"1 m"', '"-1 m"'), "step A: For a student with D = -1 m: D must be positive"),
    (RIZK.replace("pipe_area", "pipe_aera"), "step A: .*Did you mean flow.pipe_area"),
    (CHOICE + "options = ['a', 'b']", "c: It needs an answer"),
    (CHOICE + "answer = 'z'\noptions = ['a', 'b']", "c: There is no option named 'z'"),
    (CHOICE + "answer = '+1'\noptions = ['+1', '-1']", "c: .* cannot be told from"),
    (CHOICE + "options.a = { text = 'A', when = 'V > 1' }\noptions.b = 'B'", "choice c: .* compares a velocity with"),
    (CHOICE + "options.a = { text = 'A', when = 'V t = D' }\noptions.b = 'B'", "choice c: .* not a comparison"),
    (V + "[[formula]]\nname = 'f'\nquestion = 'V?'\nunknown = 'V'\nformula = 'D t'", "f: The dimensions do not match"),
    (V + "[[formula]]\nname = 'f'\nquestion = 'V?'\nformula = 'D 9^9^9'", "formula f: .* no finite value"),
    (V + "[[written]]\nname = 'why'", "why: It needs a question"),
    (V + "[[written]]\nname = 'D'\nquestion = 'Why?'", "D is the name of a given or step too"),
    ("based_on = 'hdpr'", "based_on: .*Did you mean hdpe"),
    ("based_on = 'week3.toml'", "based_on: week3.toml is an exercise"),
    ("based_on = 'start'\n[given]\nQstd = '400 SCFM'", "given Qstd: .*Did you mean Q_std"),
    ("based_on = 'start'\n[given]\nV = '4 m/s'", "given V: It is worked out, not given"),
    ("based_on = 'start'\n[given]\nD = '4 kg'", "given D: .* must be a length"),
    ("based_on = 'hdpe'\n[given]\nD = { value = '6 in', vary = ['6 in', '0.1 in'] }", "student with D = 0.1 in"),
    (V + "# padding\n" * 11_000, "limit of 100,000 characters"),
    (V + "a." * 3000 + "a = 1", "limit of 5,000 characters"),
    (V + "x = " + "[" * 2000 + "]" * 2000, "nested too deeply"),
    (GIVENS + "".join(step(f"x{number}", "D") for number in range(101)), "the limit is 100"),
]


@pytest.mark.parametrize(("text", "words"), FAULTS, ids=[words for _, words in FAULTS])
def test_a_fault_is_named_with_its_place_and_alone(refusal, text, words):
    message = refusal(text)
    assert re.search(words, message)
    assert "faults." not in message


def test_every_fault_is_told_in_one_run(refusal):
    text = "titel = 'x'\nstatement = '{L}'\nask = ['a', 'b', 'c', 'e', 'f', 'z']\n" + GIVENS + "m = '3 kgg'\n"
    text += step("a", "D t", "unit = 'm'") + step("b", "a + t") + step("c", "x y") + step("e", "f") + step("f", "e")
    lines = refusal(text + step("uses_m", "2 m")).splitlines()
    assert lines[0] == "week3.toml: There are 9 faults."
    places = sorted(line.strip().partition(":")[0][:17] for line in lines[1:])
    assert places == [
        "There is no key n",
        "ask",
        "given m",
        "statement",
        "step a",
        "step b",
        "step c",
        "step c",
        "step e",
    ]


def test_a_failing_student_is_found_among_more_variants_than_can_be_tried(refusal):
    givens = "".join(f"{name} = {{ value = 5, vary_range = {{ from = 1, to = 40, step = 1 }} }}\n" for name in "abcd")
    message = refusal(f"[given]\n{givens}" + step("x", "ln(a + b + c + d - 4)"))
    assert "step x: For a student with a = 1, b = 1, c = 1, d = 1" in message
