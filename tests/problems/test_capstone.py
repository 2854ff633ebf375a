import pytest
from pickers import picking

from pneuteach import problems
from pneuteach.course.capstone.problem import build
from pneuteach.methods import solve
from pneuteach.methods.comparison import compare
from pneuteach.tutor.marking import Marking

PROBLEM = problems.load("capstone")


def mark(name, answer, **others):
    return Marking(PROBLEM, {**others, name: str(answer)}).marks[name]


def passes(problem, inches, scfm):
    marks = Marking(problem, {"D_new": f"{inches} in", "Q_new": f"{scfm} SCFM"}).marks
    assert marks["D_new"].status == "correct" or marks["Q_new"].status != "correct"
    return marks["Q_new"].status == "correct"


# The line's recomputed drops are 4.175 psi by segments, and 6.6 or 4.65 psi plus a cyclone of 0.18 by the balance.
@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("dP_swapped", "4.83 psi"),
        ("share", (6.6 - 4.65) / (6.6 - 4.0)),
        ("share", "75 %"),
        ("friction_ratio", (0.2575**2 / 0.7425) / (0.374**2 / 0.626)),
        ("shortfall", 0.27 / 0.73),
        ("dP_order", f"{1.15 * 6.8 + 0.3} psi"),
    ],
)
def test_answers_worked_from_the_reference_figures(name, answer):
    assert mark(name, answer).status == "correct"


@pytest.mark.parametrize(
    ("name", "answer", "mistake"),
    [
        ("friction_ratio", round((0.2575 / 0.3743) ** 2, 3), "crowding left out"),
        ("dP_swapped", "4.175 psi", "wrong method"),
        ("shortfall", 0.27, "share of the measurement"),
        ("dP_order", f"{1.15 * 6.816} psi", "intake left out"),
        ("dP_swapped", "5.13 psi", "blower's rise"),
        ("dP_wider", "4.175 psi", "pipe not changed"),
    ],
)
def test_named_mistakes(name, answer, mistake):
    found = mark(name, answer)
    assert (found.status, found.mistake) == ("wrong", mistake)


@pytest.mark.parametrize(("pipe", "air"), [("7 in", "2400 SCFM"), ("190 mm", "2700 SCFM"), ("8.5 in", "3350 SCFM")])
def test_many_designs_pass(pipe, air):
    marks = Marking(PROBLEM, {"D_new": pipe, "Q_new": air}).marks
    assert (marks["D_new"].status, marks["Q_new"].status) == ("correct", "correct")


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("D_new", "6 in", "No blower on offer"),
        ("D_new", "10 in", "cyclone"),
        ("D_new", "1 in", "airborne"),
        ("Q_new", "1800 SCFM", "saltation"),
        ("Q_new", "3000 SCFM", "No blower on offer"),
        ("Q_new", "3600 SCFM", "cyclone"),
    ],
)
def test_a_design_that_fails_is_told_which_limit_it_breaks(name, answer, words):
    found = mark(name, answer, D_new="7 in")
    assert found.status == "wrong"
    assert words in found.message


@pytest.mark.parametrize("pipe", [{}, {"D_new": "9 in"}, {"D_new": "6 in"}, {"D_new": "8"}])
def test_no_air_flow_passes_without_a_pipe_that_does(pipe):
    found = mark("Q_new", "3200 SCFM", **pipe)
    assert found.status == "wrong"
    assert "Settle D_new first" in found.message


def test_a_design_may_sit_on_a_limit_but_not_beyond_it():
    assert passes(PROBLEM, 8, 3400)
    assert not passes(PROBLEM, 8, 3401)


@pytest.mark.parametrize("student", ["s1", "s77"])
def test_a_design_passes_just_when_it_meets_the_three_limits(student):
    problem = problems.load("capstone", student, "x")
    given = problem.calculation
    verdicts = set()
    for inches, scfm in [(6.5, 2100), (7, 2375), (7.5, 2600), (7.5, 3200), (8, 3200), (8, 3550), (9, 3300)]:
        line = problem.line.with_changes({"pipe.diameter": f"{inches} in", "gas.flow": f"{scfm} SCFM"})
        results = [solve(line, method) for method in ("segments", "momentum-balance", "zenz-othmer")]
        order = (1 + given["allowance"]) * max(result.pressure_drop for result in results) + given["dP_intake"]
        is_fast = all(limit.margin >= 1.5 for result in results for limit in result.limits)
        meets = is_fast and order <= given["dP_max"] and line.gas.flow <= given["Q_max"]
        assert passes(problem, inches, scfm) == meets
        verdicts.add(bool(meets))
    assert verdicts == {True, False}


@pytest.mark.parametrize("corner", [min, max, "hardest", "hardest, coarse"])
def test_the_story_holds_at_the_corners_of_the_personal_numbers(corner):
    def pick(name, _, options):
        if callable(corner):
            return corner(options)
        is_least = name in ("dP_max", "Q_max") or (name == "d_p" and corner == "hardest")
        return min(options) if is_least else max(options)

    problem = build(picking(pick))
    values, comparison = problem.calculation.values, compare(problem.line)
    segments, balance, _ = comparison.results.values()
    assert [result.passes for result in comparison.results.values()] == [True, False, False]
    assert balance.pressure_drop > 1.5 * segments.pressure_drop
    assert values["share"] > 0.5
    assert values["K_implied"] < 0.2
    gap = balance.pressure_drop - segments.pressure_drop
    assert balance.losses["solids friction"] - segments.losses["solids friction"] > gap
    assert compare(problem.line.with_changes({"solids.rate": problem.line.solids.rate / 2})).spread < comparison.spread
    assert passes(problem, 8, 3200)
    assert passes(problem, 7.75, 3050)


def test_an_allowance_on_the_intake_does_not_pass():
    assert mark("dP_order", f"{1.15 * (6.816 + 0.3)} psi").mistake == "allowance on the intake"
    assert mark("dP_order", "8.14 psi").status == "correct"
