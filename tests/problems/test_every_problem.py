"""What every worksheet must satisfy. ``-k hdpe`` selects one."""

import hashlib
import json
import math
import random
import re
from functools import cache
from pathlib import Path

import pytest

from pneuteach import Line, Q, problems
from pneuteach.markup import to_html
from pneuteach.tutor.blanks import Algebra, Choice, Design, Number
from pneuteach.tutor.help import hints, worked_solution
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.personal import Picker

LINES = ("hdpe", "sand", "pellets-vacuum", "fly-ash-lift")
every_problem = pytest.mark.parametrize("name", [*problems.NAMES, *(f"line:{name}" for name in LINES)])
FROZEN = Path(__file__).with_name("frozen")


@cache
def load(name, student=None, seed=None):
    return problems.load(Line.example(name[5:]) if name.startswith("line:") else name, student, seed)


def written(problem, name, value, digits=17):
    """An SI value as a student would write it."""
    if isinstance(value, str):
        return value
    variable, system = problem.entry(name).variable, problem.calculation.system
    return f"{variable.to_quantity(value, system).magnitude:.{digits}g} {variable.display_unit(system)}"


def right_answers(problem, digits=17):
    return {
        name: problem.answer(name)
        if isinstance(blank, Choice | Algebra)
        else written(
            problem,
            name,
            problem.calculation.values[name],
            17 if isinstance(blank, Design) else digits + problem.entry(name).variable.near_one,
        )
        for name, blank in problem.blanks.items()
    }


def statuses(problem, answers):
    return {name: mark.status for name, mark in Marking(problem, answers).marks.items()}


@every_problem
@pytest.mark.parametrize("student", [None, "s1", "s2", "s3"])
def test_right_answers_pass_in_full_and_rounded_to_three_figures(name, student):
    problem = load(name, student, student and "autumn")
    assert set(statuses(problem, {}).values()) == {"blank"}
    assert set(statuses(problem, right_answers(problem)).values()) == {"correct"}
    assert set(statuses(problem, right_answers(problem, 3)).values()) == {"correct"}
    key = {blank: f"{item['value']} {item['unit'] or ''}" for blank, item in problem.key()["answers"].items()}
    assert set(statuses(problem, key).values()) == {"correct"}


@every_problem
def test_one_slip_worked_on_correctly_makes_exactly_one_blank_wrong(name):
    problem, chance = load(name, "s7", "autumn"), random.Random(name)
    calculation = problem.calculation
    for slipped, blank in problem.blanks.items():
        if not isinstance(blank, Number):
            continue
        values, answers = dict(calculation.values), right_answers(problem)
        for step in calculation.steps.values():
            if step.name == slipped:
                factor = 1 + chance.choice([-1, 1]) * chance.uniform(0.08, 0.3)
                right = values[slipped]
                values[slipped] = 1 - (1 - right) * 3 * factor if step.variable.near_one else right * factor
            elif any(values[source] != calculation.values[source] for source in step.sources.values()):
                values[step.name] = step.attempt(values)
            if step.name in answers:
                answers[step.name] = written(problem, step.name, values[step.name])
                if not isinstance(values[step.name], str) and not math.isfinite(values[step.name]):
                    del answers[step.name]
        marks = Marking(problem, answers).marks
        assert [n for n, mark in marks.items() if mark.status in ("wrong", "unreadable")] == [slipped]
        assert all(mark.origins == (slipped,) for mark in marks.values() if mark.status == "carried")


@every_problem
def test_copied_answers_do_not_all_pass(name):
    copied = right_answers(load(name, "s1", "autumn"))
    assert "wrong" in statuses(load(name, "s2", "autumn"), copied).values()


@every_problem
def test_each_wrong_option_and_known_slip_has_its_own_explanation(name):
    problem = load(name)
    for blank in problem.blanks.values():
        if isinstance(blank, Choice):
            wrong = [key for key in blank.options if key != problem.answer(blank.name)]
            marks = [Marking(problem, {blank.name: key}).marks[blank.name] for key in wrong]
            assert {mark.status for mark in marks} == {"wrong"}
            assert len({mark.message for mark in marks if len(mark.message) > 20}) == len(wrong)
        for slip, _, formula in getattr(blank, "slips", ()):
            mark = Marking(problem, {blank.name: formula}).marks[blank.name]
            assert (mark.status, mark.mistake) == ("wrong", slip)


@every_problem
def test_every_blank_has_a_question_hints_and_a_solution(name):
    problem = load(name)
    assert problem.statement
    for blank in problem.blanks:
        assert blank.isidentifier()
        for text in (problem.question(blank), *hints(problem, blank), worked_solution(problem, blank)):
            assert text.strip()
            assert "$" not in to_html(text), f"{blank}: {text}"
            assert text.count("{") == text.count("}")


@pytest.mark.parametrize("name", problems.NAMES)
def test_a_class_gets_different_numbers_inside_every_range(name):
    build = __import__(f"pneuteach.course.{name.replace('-', '_')}.problem", fromlist=["build"]).build
    sheets = [build(Picker(name, f"s{number}", "autumn")) for number in range(200)]
    assert len({json.dumps(sheet.key()["given"]) for sheet in sheets}) >= 190
    assert [warning for sheet in sheets for warning in sheet.calculation.warnings] == []


@every_problem
def test_personal_numbers_are_frozen(name, tmp_path):
    """A file here is never edited: students hold these numbers. For a new problem, the failure gives its file."""

    def givens(student):
        given = load(name, student, "autumn").key()["given"]
        return {key: f"{item['value']:.6g} {item['unit']}".strip() for key, item in sorted(given.items())}

    others = json.dumps([givens(str(number)) for number in range(12)]).encode()
    found = {"problem": load(name).name, "s1024": givens("s1024"), "Zoë": givens("Zoë")}
    found["twelve others"] = hashlib.sha256(others).hexdigest()
    path = FROZEN / f"{name.replace(':', '-')}.json"
    if not path.exists():
        draft = tmp_path / path.name
        draft.write_text(json.dumps(found, indent=1) + "\n", encoding="utf-8")
        pytest.fail(f"Check that the numbers in {draft} are round and realistic. Then copy it into {FROZEN}.")
    assert found == json.loads(path.read_text(encoding="utf-8"))
    assert givens(" S 1024 ") == found["s1024"]
    assert all(Q(text) is not None for text in found["s1024"].values())


def test_a_root_of_a_fit_is_substituted_in_the_units_of_the_fit():
    assert re.search(r"D = 0\.\d+\\ \\mathrm\{m\}", hints(load("choking"), "voidage")[-1])


def test_a_voidage_that_only_looks_close_is_told_about_the_solids_share():
    problem = load("hdpe")
    one_fifth_more_solids = 1 - 1.2 * (1 - problem.calculation.values["voidage_d"])
    mark = Marking(problem, {"voidage_d": f"{one_fifth_more_solids:.5f}"}).marks["voidage_d"]
    assert (mark.status, "about 20 % off" in mark.message) == ("wrong", True)


def test_a_specific_energy_is_not_called_an_acceleration():
    assert "energy per mass and length" in Marking(load("air-lift"), {"e": "3 kW"}).marks["e"].message


@pytest.mark.parametrize("method", ["segments", "momentum-balance"])
@pytest.mark.parametrize(("flow", "kelvin"), [("2100 Nm3/h", 273.15), ("2200 Sm3/h", 288.15)])
def test_a_metric_standard_flow_is_given_at_the_state_that_the_formulas_use(method, flow, kelvin):
    problem = problems.load(Line.example("hdpe").with_changes({"gas.flow": flow, "method": method}))
    given = problem.key()["given"]["Q_std"]
    assert given["value"] == pytest.approx(float(flow[:4]) * 293.15 / kelvin * 101325 / 101353, rel=1e-5)
    assert Q(1, given["unit"]) == Q("1 m^3/h")


def test_a_line_asks_for_the_pressure_whose_rounding_its_total_magnifies():
    # 130.14 kPa at the feed point, less 101.35, plus 2.07 is 30.85. From 130 kPa it is 30.7.
    assert set(statuses(load("line:hdpe"), {"P_g": "130 kPa", "dP_blower": "30.7 kPa"}).values()) == {
        "correct",
        "blank",
    }
    assert "P_g" in load("line:hdpe").blanks


@pytest.mark.parametrize(
    ("name", "answer", "mistake"),
    [("dP_de", "0.356 psi", "lift left out"), ("dP_bc", "1.59 psi", "standard conditions")],
)
def test_of_two_mistakes_that_fit_the_commoner_is_named(name, answer, mistake):
    problem = load("hdpe", "bo", "q")
    assert Marking(problem, right_answers(problem, 5) | {name: answer}).marks[name].mistake == mistake


def test_an_actual_flow_in_a_standard_unit_gets_a_remark():
    problem = load("start")
    number = problem.answer("Q_act").m_as("ft^3/min")
    marks = [Marking(problem, {"Q_act": f"{number} {unit}"}).marks["Q_act"] for unit in ("SCFM", "ft^3/min")]
    assert [(mark.status, "actual flow" in mark.message) for mark in marks] == [("correct", True), ("correct", False)]
