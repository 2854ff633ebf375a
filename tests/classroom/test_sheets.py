"""A printed sheet can be finished from the page alone."""

import html
import math
import re
from dataclasses import replace

import pytest

from pneuteach import physics, problems
from pneuteach.calculation import Calculation, Step
from pneuteach.classroom.drawing import Drawing
from pneuteach.classroom.mathml import typeset
from pneuteach.classroom.pages.data import data_for_paper
from pneuteach.classroom.pages.formulas import formula_rows
from pneuteach.classroom.pages.sheets import sheet
from pneuteach.classroom.roster import Student
from pneuteach.course.scale_up.problem import rig_curve
from pneuteach.equation import Equation, Procedure
from pneuteach.line import Line
from pneuteach.physics import choking, drag
from pneuteach.physics import notation as n
from pneuteach.tutor.blanks import Algebra, Number, Written
from pneuteach.tutor.problem import Problem
from pneuteach.units import Q
from pneuteach.variable import Variable

LINES = [Line.example(name) for name in ("hdpe", "sand", "pellets-vacuum", "fly-ash-lift")]


def page_of(problem):
    return sheet(problem, Student("s1"), Drawing("", ""))  # drawing a route is slow


def words(page):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL)).split())


def only(problem, *names):
    return replace(problem, asked=[problem.blanks[name] for name in names])


def check_closed(problem):
    """Walk back from every blank, as a student must, until each symbol has a value on the page."""
    defining, _, formulas = page_of(problem).partition("<h2>Formulas</h2>")
    data = "\n".join(data_for_paper(problem))
    waiting = [name for name, blank in problem.blanks.items() if isinstance(blank, Number)]
    seen = set()
    while waiting:
        entry = problem.entry(waiting.pop())
        if entry.name in seen:
            continue
        seen.add(entry.name)
        if entry.variable.unit is not None:
            assert typeset(entry.latex) in defining, f"{entry.name} is not defined"
        if not isinstance(entry, Step) or f"| `{entry.name}` | $" in data or f"For `{entry.name}`" in data:
            continue
        equation, blank = entry.equation, problem.blanks.get(entry.name)
        is_listed = f"<th>{equation.title}</th>" in html.unescape(formulas)
        assert is_listed or (isinstance(equation, Procedure) and blank and blank.on_paper), f"{entry.name} has no rule"
        for variable in equation.variables:
            assert variable.constant is None or f"${variable.latex} = " in data
        waiting += entry.sources.values()
    assert seen


@pytest.mark.parametrize("source", [*problems.NAMES, *LINES], ids=lambda source: getattr(source, "method", source))
def test_every_step_has_its_rule_and_every_symbol_its_meaning(source):
    problem = problems.load(source, "s1024", "autumn")
    check_closed(problem)
    assert "needs the notebook" not in " ".join(data_for_paper(problem))
    # An exercise may ask the last number alone.
    last = [name for name, blank in problem.blanks.items() if isinstance(blank, Number)][-1]
    check_closed(only(problem, last))


@pytest.mark.parametrize("name", problems.NAMES)
def test_each_formula_question_of_a_lesson_is_worded_for_paper(name):
    blanks = problems.load(name).blanks.values()
    assert [blank.name for blank in blanks if isinstance(blank, Algebra) and not blank.on_paper] == []


def test_every_procedure_of_the_library_can_be_done_by_hand():
    modules = [module for module in vars(physics).values() if getattr(module, "__package__", "") == physics.__name__]
    procedures = {each for module in modules for each in vars(module).values() if isinstance(each, Procedure)}
    assert drag.terminal_velocity in procedures
    assert [each.title for each in procedures if not each.by_hand] == []


def test_the_printed_iteration_finds_the_choking_voidage():
    flux, density, bore, gas, falling = 52.32, 2500, 0.078, 1.2, 0.52
    voidage = 0.99
    for _ in range(8):
        velocity = voidage * (falling + math.sqrt(2250 * bore * (voidage**-4.7 - 1) / gas**0.77))
        voidage = 1 - flux / (density * (velocity / voidage - falling))
    found = choking.choking_voidage.unchecked({"G": flux, "rho_p": density, "D": bore, "rho_g": gas})
    assert 1 - voidage == pytest.approx(1 - found, rel=0.002)


def test_the_ranges_of_the_drag_table_end_at_the_printed_archimedes_numbers():
    assert f"below {0.75 * 24:.0f}," in drag.terminal_velocity.by_hand
    assert f"above {0.75 * 18.5 * 500**1.4:,.0f}," in drag.terminal_velocity.by_hand


@pytest.mark.parametrize(
    ("lesson", "name", "varied"),
    [("air-lift", "P_in", "P_out"), ("vacuum", "K_test", "dP_test"), ("capstone", "dP_wider", "D")],
)
def test_interpolating_between_the_printed_runs_gives_the_key(lesson, name, varied):
    problem = problems.load(lesson, "s1024", "autumn")
    [text] = [paragraph for paragraph in data_for_paper(problem) if f"`{name}`" in paragraph]
    first, low, second, high = map(float, re.findall(r"= ([\d.]+)", text))
    own = problem.givens[varied].quantity.magnitude
    assert low < own < high
    found = first + (second - first) * (own - low) / (high - low)
    assert found == pytest.approx(problem.answer(name).magnitude, rel=0.003)


def test_a_us_sheet_has_the_factors_of_its_units():
    text = words(page_of(problems.load("hdpe")))
    for factor in ("32.174", "144", "459.67", "27.68", "1488.2", "304.8", "10.7316"):
        assert factor in text
    assert "g_c" not in " ".join(data_for_paper(problems.load("saltation")))


def test_a_march_by_hand_has_gravity_for_its_lift():
    assert "$g = 32.174" in " ".join(data_for_paper(problems.load(Line.example("pellets-vacuum"))))


def test_only_what_is_needed_is_listed():
    problem = only(problems.load("hdpe"), "A")
    assert [title for title, _ in formula_rows(problem)] == ["Cross-section of a pipe"]
    assert data_for_paper(problem)[1:] == [r"**Units.** ${1\ \mathrm{ft} = 12\ \mathrm{in}}$."]


def test_a_formula_is_left_out_only_where_it_is_asked_for():
    problem = problems.load("choking")
    assert "2250" not in str(formula_rows(problem))
    assert "your answer to `punwani_law`" in str(formula_rows(problem))
    assert "2250" in str(formula_rows(only(problem, "V_choke")))


def test_an_exam_has_tables_but_no_formulas():
    data = " ".join(data_for_paper(problems.load("sizing")))
    assert "18.5" in data
    assert "2250" not in data


def test_the_printed_range_of_the_tests_is_that_of_the_runs():
    text = " ".join(problems.load("scale-up").blanks["w_g_new"].on_paper.split())
    printed = [float(end) for ends in re.findall(r"from ([\d.]+\d) to ([\d.]+\d)", text) for end in ends]
    assert printed == pytest.approx([*rig_curve().tested("Fr"), *rig_curve().tested("mu")], rel=0.003)


def travel(*asked, **more):
    time = Variable("t", "time", "t", "time taken", "s")
    calculation = Calculation()
    calculation.give(n.L, Q("3 km"))
    calculation.give(n.V, Q("20 m/s"))
    calculation.step("t", Equation("Time of travel", time, "L / V", (n.L, n.V)))
    return Problem("travel", "Travel", calculation, asked, symbols=(n.L, n.V), **more), time


def test_an_answer_is_withheld_however_it_is_arranged():
    _, time = travel("t")
    problem, _ = travel("t", Algebra("law", "The time.", unknown=time, formula="(1 / V) * L"))
    assert formula_rows(problem) == [("Time of travel", "For $t$, use your answer to `law`.")]


def test_an_author_may_have_no_formulas_listed():
    assert "Time of travel" in page_of(travel("t")[0])
    page = page_of(travel("t", shows_formulas=False)[0])
    assert "Time of travel" not in page
    assert "1000" in page


def test_marks_are_shown_unless_all_are_one():
    assert "mark" not in words(page_of(travel("t")[0]))
    text = words(page_of(travel(Number("t", marks=0), Written("why", "Explain.", marks=2.5))[0]))
    assert "t optional" in text
    assert "why 2.5 marks" in text


def test_a_written_part_alone_has_lines_and_no_empty_heading():
    page = page_of(Problem("essay", "Essay", Calculation(), [Written("why", "Explain.")]))
    assert re.findall("<h2>(.*?)</h2>", page) == ["Your answers"]
    assert 'class="lines"' in page
    assert "significant figures" not in page
