"""Grading a short exercise: optional blanks, exams, and flags that need evidence."""

import math
import random
from dataclasses import replace

import pytest
from fan_exercise import RIGHT, WHY, Fan, notebook, words_of

from pneuteach.classroom.grade import grade
from pneuteach.physics import flow
from pneuteach.tutor.personal import exam_seed

CLASS = [f"s{number}" for number in range(12)]


@pytest.fixture
def marked(tmp_path):
    def mark(files, origin=None, **options):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return grade(origin or Fan(), [tmp_path / name for name in files], tmp_path / "out", **options)

    return mark


def givens(student, seed, origin=None):
    return {name: given.quantity for name, given in (origin or Fan()).build(student, seed).givens.items()}


def velocity(student, seed, origin=None):
    return 2 / (math.pi / 4 * givens(student, seed, origin)["D"].m_as("m") ** 2)


def table(velocities):
    return {"answers.csv": "student,V (m/s)\n" + "".join(f"{who},{value:.4g}\n" for who, value in velocities.items())}


def test_an_optional_blank_may_be_left_open(marked, tmp_path):
    (result,) = marked({"s1.ipynb": notebook("s1", RIGHT, not_run='sheet.check("A", A)')}).results
    assert (result.score, result.flags) == (5, ())
    page = words_of(tmp_path / "out/feedback/s1.html")
    assert "○ optional" in page
    assert "pick up again" not in page
    assert "hardest" not in words_of(tmp_path / "out/report.html")


def test_an_optional_blank_lets_later_work_be_carried(marked):
    shown, hidden = {"A": "0.7 m^2", "V": "2.857 m/s"}, {"V": "2.857 m/s"}
    results = marked({"s1.ipynb": notebook("s1", shown), "s2.ipynb": notebook("s2", hidden)}).results
    assert [result.score for result in results] == [3, 0]


def test_an_exercise_may_be_written_parts_alone(marked, tmp_path):
    (result,) = marked({"s1.ipynb": notebook("s1", {"why": "More area."}, "a")}, Fan([WHY]), seed="a").results
    assert (result.score, result.out_of, result.unread) == (0, 3, ("why",))
    page = words_of(tmp_path / "out/feedback/s1.html")
    assert "More area." in page
    assert "is right" not in page


@pytest.mark.parametrize("seed", [None, "autumn"])
def test_an_exam_is_known_by_its_givens(marked, seed):
    paper = notebook("s1", {"V": f"{velocity('s1', seed)} m/s"}, exam_seed(givens("s1", seed)))
    (result,) = marked({"s1.ipynb": paper}, seed=seed).results
    assert (result.score, [flag.split(":")[0] for flag in result.flags]) == (3, ["not final"])
    (result,) = marked({"s1.ipynb": paper}, seed=None if seed else "autumn").results
    assert result.flags[0].startswith("another paper: the exam had other numbers")


def test_a_renamed_exercise_is_told_how_to_keep_its_name(marked):
    (result,) = marked({"s1.ipynb": notebook("s1", RIGHT, problem="exercise-week3")}).results
    assert 'put name = "week3"' in result.flags[0]


@pytest.mark.parametrize("seed", [None, "autum", "autumn"])
def test_a_table_worked_with_another_seed_is_noticed(marked, seed):
    summary = marked(table({student: velocity(student, "autumn") for student in CLASS}), seed=seed)
    assert ("Check that --seed" in str(summary)) == (seed != "autumn")


@pytest.mark.parametrize("bores", [(1,), (0.7, 0.9, 1.1, 1.3), [0.8 + step / 200 for step in range(80)]])
def test_a_weak_class_is_no_evidence_against_the_seed(marked, bores):
    chance, origin = random.Random(1), Fan(bores=bores)
    guesses = {student: velocity(student, "a", origin) * chance.uniform(0.6, 0.9) for student in CLASS}
    summary = marked(table(guesses), origin, seed="a")
    assert {result.score for result in summary.results} == {0}
    assert "--seed" not in str(summary)


def test_a_common_slip_that_leads_to_another_version_is_no_copy(marked):
    class TwoDucts(Fan):
        def build(self, student, seed):
            problem = super().build(student, seed)
            problem.calculation.step("A_2", flow.pipe_area)
            return replace(problem, asked=["A", "A_2"])

    origin = TwoDucts(bores=(1, 2))
    wide = next(student for student in CLASS if velocity(student, "a", origin) < 1)
    narrow = next(student for student in CLASS if velocity(student, "a", origin) > 1)
    # The radius for the diameter gives the narrow duct's numbers.
    answers = {"A": "0.7854 m^2", "A_2": "0.7854 m^2"}
    files = {f"{student}.ipynb": notebook(student, answers, "a") for student in (wide, narrow)}
    results = marked(files, origin, seed="a").results
    assert sorted((result.score, result.flags) for result in results) == [(0, ()), (2, ())]
