"""A lesson's questions.toml: what each key does, and that a fault in one is named."""

from pathlib import Path

import pytest

import pneuteach.course
from pneuteach import InputError, problems
from pneuteach.calculation import Calculation
from pneuteach.physics import flow
from pneuteach.physics import notation as n
from pneuteach.problems.questions import Questions
from pneuteach.tutor.marking import Marking

HEAD = 'name = "pipe"\ntitle = "A pipe"\nask = ["A", "V"]\n'


@pytest.fixture
def problem_from(tmp_path):
    """Air of 2 kg/m³ goes at 6 kg/s through a pipe of 2 m: A is π m², and V is 3/π m/s."""

    def make(text, **options):
        calculation = Calculation()
        for variable, value in ((n.D, "2 m"), (n.w_g, "6 kg/s"), (n.rho_g, "2 kg/m^3")):
            calculation.give(variable, value)
        calculation.step("A", flow.pipe_area)
        calculation.step("V", flow.gas_velocity)
        path = tmp_path / "questions.toml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return Questions(path, calculation, symbols=(n.D, n.A), **options).problem()

    return make


@pytest.mark.parametrize(
    ("how", "answer"),
    [
        ('formula = "w_g / D^2"', 1.5),
        ('formula = ["w_g", "g * V"]', 9.365),
        ('replace = { "rho_g" = "5" }', 0.38197),
        ('with = { A = "D + 1" }', 1),
        ("with = { A = 5 }", 0.6),
        ('with = { A = { value = "5000 cm^2" } }', 6),
        ("scale = { w_g = 7 }", 6.6845),
        ('times = "1 / 7"', 0.13642),
        ("times = 7", 6.6845),
        ('value = "36 km/h"', 10),
        ('equation = "basics.mean_velocity"\nwith = { Q_act = 22 }', 7.0028),
        ('code = "mine"', 13),
    ],
)
def test_each_way_to_describe_a_mistake(problem_from, how, answer):
    text = f'{HEAD}[[step]]\nname = "V"\n[[step.mistakes]]\nname = "slip"\nadvice = "Think."\n{how}'
    problem = problem_from(text, code={"mine": lambda values: values["w_g"] + 7})
    mark = Marking(problem, {"A": "3.1416 m^2", "V": f"{answer} m/s"}).marks["V"]
    assert (mark.status, mark.mistake, mark.message) == ("wrong", "slip", "Think.")


def test_places_are_filled_outside_maths_and_code(problem_from):
    statement = "statement = 'A {D} pipe of {steel}: $x^{D}$, `{D}`.'\nmarks = { V = 2.5 }"
    problem = problem_from(HEAD + statement, facts={"steel": "steel"})
    assert problem.statement == "A 2 m pipe of steel: $x^{D}$, `{D}`."
    assert [blank.marks for blank in problem.blanks.values()] == [1, 2.5]


def test_a_file_from_a_windows_editor_reads_the_same(problem_from):
    assert list(problem_from(b"\xef\xbb\xbf" + HEAD.replace("\n", "\r\n").encode()).blanks) == ["A", "V"]


SLIP = HEAD + '[[mistake]]\nname = "slip"\nadvice = "Think."\n'
FORMULA = HEAD.replace('"A", "V"', '"law"') + '[[formula]]\nname = "law"\nquestion = "Write it."\n'
CHOICE = HEAD.replace('"A", "V"', '"why"') + '[[choice]]\nname = "why"\nquestion = "Why?"\n'
OPTION = "options.a = { text = 'A.', why = 'So.' }\n"
DESIGN = HEAD.replace('"A", "V"', '"D"') + '[[design]]\nname = "D"\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD + "titel = 'x'", "no key named 'titel'. Did you mean title"),
        (HEAD + "[[step]]\nname = 'V'\ntolerence = 0.1", "step 'V': There is no key .* Did you mean tolerance"),
        (HEAD + "[[step]]\nname = 'V'\ntolerance = 2", "step 'V' tolerance: .*between 0 and 1"),
        (HEAD + "[[step]]\nname = 'V'\ntolerance = -0.02", "between 0 and 1"),
        (HEAD + r'statement = "Find $\rho_g$."', "statement: .*single quotes"),
        (HEAD + r'statement = "Find $\nu$."', "single quotes"),
        (HEAD + r'statement = "Find $\mu$."', "single quotes"),
        (HEAD + "statement = 'A pipe of {D:.1f}'", "no given named 'D:.1f'"),
        (HEAD.replace('"V"', '"A"'), "listed twice"),
        (CHOICE + "answer = 'a'", "why: It needs options"),
        (CHOICE + OPTION, "why: It needs an answer"),
        (CHOICE + OPTION + "answer = 'b'", "why: There is no option named 'b'"),
        (CHOICE.replace('question = "Why?"', "answer = 'a'") + OPTION, "why: It needs a question"),
        (DESIGN + "after = 'D'", "after must name a design"),
        (DESIGN + "after = 'V'", "after must name a design"),
        (DESIGN.replace('"D"', '"V"'), "V: It needs a given"),
        (DESIGN, "no function named 'D'"),
        (FORMULA + "formula = 'D^2'", "law: It needs a formula with its unknown"),
        (FORMULA + "unknown = 'A'\nformula = 'pi D'", "law: The dimensions do not match"),
        (FORMULA + "unknown = 'A'\nformula = 'pi (D^2'", "law: The brackets"),
        (FORMULA + "step = 'A'\nranges = { d = [1, 2] }", "no symbol named 'd'"),
        (FORMULA + "step = 'A'\nranges = { D = [2, 1] }", "lower end"),
        (SLIP + "with = { A = { value = '1 m' } }", "must be an area"),
        (HEAD + "statement = ", "Invalid value"),
        (HEAD + "statement = 'A pipe of {d}'", "no given named 'd'. Did you mean D"),
        (HEAD.replace('"V"', '"W"'), "no step or question named 'W'"),
        (HEAD + "marks = { B = 2 }", "no blank named 'B'"),
        (HEAD + "marks = { A = -2 }", "marks A"),
        (HEAD + "[[step]]\nname = 'v'\nhint = 'Look.'", "no step named 'v'. Did you mean V"),
        (HEAD + "[[step]]\nname = 'V'\n[[step]]\nname = 'V'", "V is described twice"),
        (HEAD + "[[choice]]\nname = 'why'\nanswer = 'a'", "why is not listed in ask"),
        (SLIP + "steps = ['V']", "does not say"),
        (SLIP + "steps = ['D']\ntimes = '2'", "a given and not a step"),
        (SLIP + "steps = ['V']\nformula = 'w_s / A'", "no given or step named 'w_s'"),
        (SLIP + "steps = ['V']\nformula = 'A.real'", "cannot be used"),
        (SLIP + "steps = ['V']\nreplace = { D = 'A' }", "no 'D' to replace"),
        (SLIP + "steps = ['V']\nreplace = { A = 'D' }", "no input named 'D'"),
        (SLIP + "steps = ['V']\nwith = { D = 1 }", "no input named 'D'"),
        (SLIP + "steps = ['V']\ncode = 'mine'", "no function named 'mine'"),
        (SLIP + "steps = ['V']\nvalue = '3 kg'", "velocity"),
        (SLIP + "steps = ['V']\nequation = 'basics.mean_velocity'", "no given or step named 'Q_act'"),
        (SLIP.replace('advice = "Think."', "steps = ['V']\ntimes = '2'"), "has no advice"),
        (FORMULA + "equation = 'flow.pipe_aera'", "Did you mean flow.pipe_area"),
        (FORMULA + "unknown = 'A'\nformula = 'pi r^2'", "no symbol named 'r'"),
    ],
)
def test_a_fault_is_named_with_its_file(problem_from, text, words):
    with pytest.raises(InputError, match=f"questions.toml: .*{words}"):
        problem_from(text)


@pytest.mark.parametrize("name", problems.NAMES)
def test_a_lesson_is_one_folder(name):
    folder = Path(pneuteach.course.__file__).with_name(name.replace("-", "_"))
    assert {"problem.py", "questions.toml", "pictures.py"} <= {path.name for path in folder.iterdir()}
    assert problems.load(name).name == name
