import gc
import html
import re
import weakref

import pytest

from pneuteach import problems
from pneuteach.classroom.graded import Graded
from pneuteach.classroom.report import ClassReport
from pneuteach.tutor.marks import Mark

HDPE = problems.load("hdpe")
MISSING = Graded("s9", "<b>x</b>", "", None, {}, {}, None, 48, ("no <submission>",))


def graded(student, score, problem=HDPE, **errors):
    """`errors` gives a blank's named mistake, or "carried"."""
    marks = {name: Mark(name, "correct", "Correct.") for name in problem.blanks}
    for name, error in errors.items():
        marks[name] = Mark(name, "carried", "") if error == "carried" else Mark(name, "wrong", "Think again.", error)
    return Graded(student, "", "", problem, marks, {}, score, 48, ())


def section(page, heading):
    part = re.search(rf">{heading}</h2>(.*?)(?:<h2|\Z)", page, re.DOTALL)[1]
    return " ".join(html.unescape(re.sub(r"<math.*?</math>|<[^>]*>", " ", part)).split())


@pytest.fixture(scope="module")
def page():
    report = ClassReport(HDPE)
    report.add(graded("s1", 48), "feedback/s1 #1.html")
    report.add(graded("s2", 24, f="Darcy for Fanning", dP_bc="carried", P_c="carried"), "feedback/s2.html")
    report.add(graded("s3", 12, f="Darcy for Fanning", dP_bc=None, P_c="carried"), "feedback/s3.html")
    report.add(graded("s4", 12, V_b="gauge", V_c="gauge", P_c="carried"), None)
    report.add(MISSING, None)
    return report.html()


def test_the_spread_leaves_out_a_missing_submission(page):
    counts = re.search(r"from the lowest: ([\d, ]+)", page)[1].split(", ")
    assert {5 * index: count for index, count in enumerate(counts) if count != "0"} == {25: "2", 50: "1", 95: "1"}
    assert "<b>4 of 5</b>marked" in page
    assert "<b>38%</b>median" in page
    assert "<b>50%</b>mean" in page


def test_a_blank_is_hard_only_where_errors_begin(page):
    text = section(page, "The hardest blanks")
    assert "Began Carried f Fanning friction factor, 2 0 " in text
    assert re.search(r"dP_bc \D+ 1 1 ", text)
    assert "P_c" not in text


def test_a_student_counts_once_for_a_mistake_made_twice(page):
    text = section(page, "The commonest mistakes")
    assert text.endswith("Darcy for Fanning in f Think again. 2 gauge in V_b , V_c Think again. 1")


def test_what_to_teach_again_gathers_the_blanks_of_one_equation(page):
    text = section(page, "What to teach again")
    assert text.startswith(
        "1. Churchill's friction factor 2 of 4 students went wrong here, in f . Darcy for Fanning: 2"
    )
    assert "1 of 4 students went wrong here, in V_b , V_c" in text


def test_students_are_listed_with_links_and_flags_as_text(page):
    assert 'href="feedback/s1%20%231.html"' in page
    assert section(page, "Students").endswith("s9 <b>x</b> not marked ⚑ no <submission>")


@pytest.mark.parametrize("rows", [[], [MISSING]])
def test_a_class_with_nothing_to_mark_still_gets_a_report(rows):
    report = ClassReport(HDPE)
    for row in rows:
        report.add(row, None)
    assert "No submission could be marked" in report.html()


def test_the_report_does_not_keep_a_students_problem():
    report, problem = ClassReport(HDPE), problems.load("hdpe", "s1", "autumn")
    report.add(graded("s1", 47, problem, f=None), None)
    kept = weakref.ref(problem)
    del problem
    gc.collect()
    assert kept() is None
