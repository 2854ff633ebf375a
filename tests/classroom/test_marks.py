"""Blanks that are worth 3, 0.5 and 0 marks, on a problem from an origin of the test's own.

Air flows at 2 m³/s in a duct of 1 m bore, so A = 0.7854 m² and V = 2.546 m/s. At 1.2 kg/m³, w_g = 2.4 kg/s.
With the radius for the diameter, A = 0.19635 m², from which V = 10.186 m/s.
"""

import csv
import html
import re
from types import SimpleNamespace

import pytest

from pneuteach import Q
from pneuteach.calculation import Calculation
from pneuteach.classroom.assign import assign
from pneuteach.classroom.grade import grade
from pneuteach.classroom.roster import Roster, Student
from pneuteach.physics import basics, flow
from pneuteach.physics import notation as n
from pneuteach.problems.origin import FirstCell, Origin
from pneuteach.tutor.blanks import Number
from pneuteach.tutor.problem import Problem

ANSWERS = """student,A (m^2),V (m/s),w_g (kg/s)
right,0.7854,2.546,2.4
slipped,0.19635,10.186,
first,0.7854,,
last,,,2.4
"""
EXPORT = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Duct (9)\n    Points Possible,,,,,{}\n"
    "A,1,right,a,A,{}\nB,2,slipped,b,A,{}\nC,3,first,c,A,{}\nD,4,last,d,A,{}\nE,5,absent,e,A,\n"
)


class Duct(Origin):
    def __init__(self, *worth):
        self.worth = dict(zip(("A", "V", "w_g"), worth, strict=True))

    def build(self, student, seed):
        calculation = Calculation("SI")
        calculation.give(n.D, Q("1 m"))
        calculation.give(basics.Q_act, Q("2 m^3/s"))
        calculation.give(n.rho_g, Q("1.2 kg/m^3"))
        calculation.step("A", flow.pipe_area)
        calculation.step("V", basics.mean_velocity)
        calculation.step("w_g", flow.gas_rate_from_velocity)
        return Problem("duct", "A duct", calculation, [Number(name, marks=marks) for name, marks in self.worth.items()])

    def as_data(self):
        return {}

    def code(self):
        return "duct"

    def notebook(self):
        return FirstCell("duct", "duct = ...")

    def pictures(self):
        return SimpleNamespace(FIGURES={}, EXPLORERS={})


@pytest.fixture
def marked(tmp_path):
    def mark(*worth, possible="", carried=0.5):
        (tmp_path / "answers.csv").write_text(ANSWERS)
        (tmp_path / "export.csv").write_text(EXPORT.format(possible, "", "", "", ""))
        paths = [tmp_path / "answers.csv"]
        return str(grade(Duct(*worth), paths, tmp_path / "out", roster=tmp_path / "export.csv", carried=carried))

    return mark


@pytest.fixture
def read(tmp_path):
    return lambda name: (tmp_path / "out" / name).read_text(encoding="utf-8-sig")


def scores(table):
    return [(row["score"], row["out_of"]) for row in csv.DictReader(table.splitlines())]


def words(page):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL)).split())


def test_a_score_is_the_sum_of_what_its_blanks_are_worth(marked, read):
    summary = marked(3, 0.5, 0)
    # 3 + 0.5 + 0; half of 0.5 for the carried V; 3 for A alone; nothing for w_g alone.
    assert scores(read("grades.csv")) == [("3.5", "3.5"), ("0.25", "3.5"), ("3", "3.5"), ("0", "3.5"), ("", "3.5")]
    # Halfway between 0.25 and 3 is 1.625, which is 46.4 % of 3.5. The mean is 6.75 / 4, or 48.2 %.
    assert "The median is 46 %" in summary
    report = words(read("report.html"))
    assert "46% median score 48% mean score" in report
    assert "0.25 / 3.5" in report


def test_feedback_shows_the_score_and_what_each_blank_is_worth(marked, read):
    marked(3, 0.5, 0)
    page = read("feedback/slipped.html")
    assert "0.25 / 3.5" in words(page)
    assert re.findall(r"(\w+) worth ([\d.]+)", words(page)) == [("A", "3"), ("V", "0.5"), ("w_g", "0")]
    # 0.5 and 3 of 3.5.
    assert re.findall(r'class="(\w+)" style="width:([\d.]+)%', page) == [("carried", "14.29"), ("wrong", "85.71")]


@pytest.mark.parametrize(
    ("possible", "points", "scale"),
    [("14", (14, 1, 12, 0), "out of 14"), ("", (3.5, 0.25, 3, 0), "one point for each mark")],
)
def test_the_gradebook_is_scaled_from_the_sum(marked, read, possible, points, scale):
    assert scale in marked(3, 0.5, 0, possible=possible)
    assert read("canvas-grades.csv") == EXPORT.format(possible, *points)


def test_blanks_of_one_mark_each_are_simply_counted(marked, read):
    assert "one point for each blank" in marked(1, 1, 1, carried=1)
    assert scores(read("grades.csv")) == [("3", "3"), ("1", "3"), ("1", "3"), ("1", "3"), ("", "3")]
    assert "worth" not in read("feedback/slipped.html")


def test_tenths_add_up_without_a_rounding_error(marked, read):
    marked(0.1, 0.2, 0)
    assert scores(read("grades.csv"))[0] == ("0.3", "0.3")
    assert read("canvas-grades.csv") == EXPORT.format("", 0.3, 0.1, 0.1, 0)


def test_a_problem_with_nothing_to_earn_is_still_marked(marked, read):
    assert "Marked 4 of 5" in marked(0, 0, 0, possible="14")
    assert read("canvas-grades.csv") == EXPORT.format("14", 0, 0, 0, 0)
    assert "0 / 0" in words(read("feedback/right.html"))
    assert "4 of 5 marked" in words(read("report.html"))


def test_another_kind_of_origin_is_handed_out_with_no_more_than_its_own_methods(tmp_path, read):
    assign(Duct(3, 0.5, 0), Roster([Student("s1")]), tmp_path / "out")
    notebook = read("notebooks/s1.ipynb")
    assert r"Worksheet(duct, student=\"s1\")" in notebook
    assert "sheet.figure" not in notebook
    assert "<img" not in read("sheets/s1.html")
