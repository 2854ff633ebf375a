import html
import os
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from playwright.sync_api import sync_playwright

from pneuteach import problems
from pneuteach.classroom.graded import Graded
from pneuteach.classroom.mathml import typeset
from pneuteach.classroom.pages.feedback import feedback_page
from pneuteach.classroom.pages.key import key_page
from pneuteach.classroom.pages.sheets import sheet, sheets_page
from pneuteach.classroom.roster import Student
from pneuteach.line import Line
from pneuteach.tutor.marking import Marking

PAPER = 680  # CSS pixels between the margins of an A4 page
LINES = [Line.example(name) for name in ("sand", "pellets-vacuum", "fly-ash-lift")]


def words(page):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL)).split())


def graded(answers, problem="hdpe", name="Student 12", flags=()):
    problem = problems.load(problem)
    marks = Marking(problem, answers).marks
    score = sum(mark.status in ("correct", "carried") for mark in marks.values())
    return Graded("s1024", name, "work.ipynb", problem, marks, {}, score, len(marks), flags)


@pytest.mark.parametrize("source", [*problems.NAMES, *LINES], ids=lambda source: getattr(source, "method", source))
def test_every_formula_is_typeset(source):
    problem = problems.load(source, "s1024", "autumn")
    for page in (key_page(problem), sheet(problem, Student("s1024"))):
        assert all(f"<code>{name}</code>" in page for name in problem.blanks)
        assert 'class="latex"' not in page
        assert not re.findall(r"\\[A-Za-z]+|[$&]|\d+pt", words(page))


@pytest.mark.parametrize(
    ("latex", "rows"),
    [
        (r"x = \begin{cases} 1 & y < 2 \\ 3 & \text{if y <b} \end{cases}", 2),
        (r"\begin{aligned} x &= \ldots \begin{array}{ll} a & b \\ c & d \end{array} \\[6pt] &= 3 \end{aligned}", 2),
        (r"\left\{\begin{aligned} x &= 1 \\[4pt] y &= 2 \\ z &= 3 \end{aligned}\right.", 3),
    ],
)
def test_environments_become_tables(latex, rows):
    tree = ElementTree.fromstring(typeset(latex, True).replace("<wbr>", ""))
    assert [len(row) for row in tree.iter("mtr")] == [2] * rows
    assert not re.search(r"[\\&]|pt", "".join(tree.itertext()))


def test_a_long_sum_can_wrap_but_not_inside_brackets():
    pieces = typeset(r"a + (b + c) - d", True).split("<wbr>")
    assert [words(piece) for piece in pieces] == ["a", "+ ( b + c )", "− d"]


def test_a_formula_that_cannot_be_read_is_shown_as_text():
    assert typeset(r"\nonsense <b>") == r'<code class="latex">\nonsense &lt;b&gt;</code>'


def test_the_key_has_the_working():
    # 14.7 psia and 5 inches of water, which are 0.18 psi.
    text = words(key_page(problems.load("hdpe"))).replace("i n H", "inH")
    assert "= 5 inH 2 O = 0.1806 psi ( ÷ 27.68 )" in text
    assert "= 14.7 psia + 0.1806 psi = 14.88 psia" in text


def test_the_key_works_the_steps_that_are_not_asked():
    problem = problems.load(Line.example("hdpe"))
    assert "P_e" not in problem.blanks
    assert words(key_page(problem)).count("Absolute pressure at e (not asked)") == 1


def test_feedback_names_the_mistake_and_what_it_was_carried_into():
    # With Darcy's factor, 4f is 0.0672 for 0.0168, and the drop is 1.729 psi × (0.0672 + 0.00756) / (0.0168 + 0.00756).
    text = words(feedback_page(graded({"P_b": "14.88 psia", "f": "0.0168", "dP_bc": "5.31 psi"})))
    assert "2 / 48" in text
    assert "Start with f , your only error" in text
    assert "Darcy for Fanning" in text
    assert "Your answer 0.0168 Right answer 0.004194" in text
    assert "Carried into 1 answer: dP_bc" in text
    assert text.count("37530") == 2  # Churchill's equation, in symbols and in numbers


def test_feedback_follows_the_students_own_design():
    key = problems.load("momentum").answer("w_new")
    own = 0.995 * key
    page = feedback_page(graded({"w_new": f"{own.m_as('kg/s')} kg/s"}, "momentum"))
    assert f"e.g. {own.m_as('kg/s'):.4g} kg/s" in words(page)


def test_feedback_keeps_flags_off_and_a_students_text_as_text():
    page = feedback_page(graded({"A": "<img src=x> $y$"}, name="<script>", flags=("fits the numbers of s2048",)))
    assert "s2048" not in page
    assert not re.search("<script|<img|https?:|url\\(", page)
    assert "<img src=x> $y$" in words(page)


@pytest.mark.parametrize("result", [graded({}), Graded("s1", "", "", None, {}, {}, None, 48, ("no submission",))])
def test_a_student_who_handed_in_nothing_is_shown_no_answers(result):
    text = words(feedback_page(result))
    assert "No answers could be marked" in text
    assert "psi" not in text


def test_feedback_and_the_report_do_not_load_matplotlib():
    code = "import sys, pneuteach.classroom.pages, pneuteach.classroom.report; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(
    ("name", "constant", "is_listed"),
    [("hdpe", "0.082", True), ("friction", "0.057", False), ("saltation", "1.1", False)],
)
def test_a_sheet_lists_formulas_unless_it_asks_for_them(name, constant, is_listed):
    assert (constant in words(sheet(problems.load(name), Student("s1")))) == is_listed


def test_nothing_runs_off_the_paper():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium and os.environ.get("PNEUTEACH_REQUIRE_BROWSER") != "1":
        pytest.skip("There is no chromium on the PATH.")
    rightmost = "Math.max(...[...document.querySelectorAll('main *')].map(e => e.getBoundingClientRect().right))"
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=chromium).new_page(viewport={"width": PAPER, "height": 900})
        tab.emulate_media(media="print")
        for source in ("hdpe", "momentum", LINES[0]):  # the longest fraction, sum and root
            result = graded(dict.fromkeys(problems.load(source).blanks, "7" * 300), source)
            paper = sheets_page("", [sheet(result.problem, Student("s1"))])
            for page in (key_page(result.problem), feedback_page(result), paper):
                tab.set_content(page)
                assert tab.evaluate(rightmost) <= PAPER + 1
