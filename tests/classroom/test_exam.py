import html
import re
from dataclasses import replace

import pytest

from pneuteach import problems
from pneuteach.calculation import Calculation
from pneuteach.classroom.pages.exam import letters, mark_scheme, paper
from pneuteach.classroom.pages.guidance import guidance
from pneuteach.classroom.pages.key import key_page
from pneuteach.classroom.roster import Student
from pneuteach.physics import flow, notation
from pneuteach.problems.typical import typical_mistakes
from pneuteach.tutor.blanks import Choice, Number, Option, Written
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.problem import Problem

WHY = Written("why", "Why does the air speed up?", working="It expands.", hints=["Think of density."], marks=2.5)
WIDER = Choice(
    "wider",
    "In a wider pipe the air is",
    options={"slower": Option("slower.", "It has more room."), "faster": Option("faster.", "Find the area.")},
    answer="slower",
)


def words(page):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL)).split())


def pipe(*asked):
    """By hand: A = π 0.2² / 4 = 0.031416 m², and V = 0.6 / (1.2 × 0.031416) = 15.915 m/s."""
    calculation = Calculation()
    for variable, value in ((notation.D, "200 mm"), (notation.w_g, "0.6 kg/s"), (notation.rho_g, "1.2 kg/m^3")):
        calculation.give(variable, value)
    calculation.step("A", flow.pipe_area)
    calculation.step("V", flow.gas_velocity)
    return Problem("pipe", "A pipe", calculation, asked, mistakes=typical_mistakes(calculation))


def room(problem):
    return [float(mm) for mm in re.findall(r'class="room" style="height:([\d.]+)mm', paper(problem, Student("s1")))]


def test_letters_go_on_past_z():
    lettered = letters(pipe(*(Written(f"q{number}") for number in range(1, 54))))
    assert [lettered[f"q{number}"] for number in (1, 26, 27, 52, 53)] == ["a", "z", "aa", "az", "ba"]


def test_a_paper_has_lettered_parts_with_their_marks_and_columns():
    problem = pipe(Number("A", marks=0), Number("V", marks=3, on_paper="How fast is the air?"), WIDER, WHY)
    text = words(paper(problem, Student("s1", "Ann <Lee>")))
    assert "Candidate: Ann <Lee> · s1" in text
    assert "4 parts, and 6.5 marks in all" in text
    assert "[optional, no marks] A Answer (a) m²" in text
    assert "(b) How fast is the air? [3 marks] V Answer (b) m/s" in text
    assert "[1 mark] wider Tick one box. slower. slower faster. faster" in text
    assert "(d) Why does the air speed up? [2.5 marks] why" in text


def test_a_paper_gives_nothing_away():
    page = paper(pipe("A", "V", WIDER, WHY), Student("s1"))
    assert not re.search(r"3141|3142|15\.9|π|mfrac|expands|Think of|more room|Find the area", page)


def test_room_grows_with_the_marks_and_with_the_steps_behind_a_part():
    [_, alone], [with_area], [_, dearer] = map(room, (pipe("A", "V"), pipe("V"), pipe("A", Number("V", marks=4))))
    assert alone < with_area
    assert alone < dearer


def test_the_scheme_has_the_band_the_follow_through_and_the_known_mistakes():
    text = words(mark_scheme(pipe("A", Number("V", tolerance=0.02, marks=3), WHY), "s1", "autumn"))
    assert "(b) V 15.92 m/s 15.6 to 16.23 m/s 3" in text  # 15.597 and 16.234, rounded inwards
    assert re.search(r"Expect 15\.92 m / s × 0\.03142 m 2 their \(a\)", text)
    assert "0.007854 m² or 0.1257 m² radius for diameter" in text  # π 0.1² / 4 and π 0.2²
    assert "Model answer It expands." in text
    assert "144" not in text


def test_the_scheme_has_the_steps_that_are_not_asked_and_their_mistakes():
    text = words(mark_scheme(pipe("V")))
    assert "Cross-section of the pipe (not asked)" in text
    assert "3.979 m/s or 63.66 m/s radius for diameter" in text  # 15.915 ÷ 4 and × 4
    assert "Error carried" not in text


@pytest.mark.parametrize("name", ["P_b", "rho_b", "voidage_d", "P_d", "dP_bc"])
def test_marking_agrees_with_the_scheme(name):
    problem = problems.load("hdpe", "s1024", "autumn")
    advice = guidance(problem, name, letters(problem))
    low, _, high = advice.accepted.split()[:3]

    def status(answer):
        return Marking(problem, {name: answer}).marks[name].status

    assert [status(f"{end} {problem.unit(name)}") for end in (low, high)] == ["correct", "correct"]
    assert {status(value) for wrong in advice.wrong_answers for value in wrong.written} == {"wrong"}


def test_a_sum_is_not_carried_by_proportion():
    problem = problems.load("hdpe")
    lettered = letters(problem)
    advice = guidance(problem, "P_c", lettered).follow_through
    assert advice == f"Repeat the working with the student’s own ({lettered['P_b']}) and ({lettered['dP_bc']})."


@pytest.mark.parametrize("page", [key_page, mark_scheme])
@pytest.mark.parametrize(
    ("student", "seed", "said"),
    [
        ("s1", "autumn", "For s1 · seed autumn"),
        ("s1", None, "For s1 · the numbers that everyone gets without a seed"),
        (None, " ", "the numbers that everyone gets without a seed"),
        (None, "autumn", "the seed autumn with no student"),
    ],
)
def test_a_key_says_whose_numbers_it_shows(page, student, seed, said):
    written = page(pipe("A"), student, seed)
    assert said in words(written)
    assert "<title>Key: " in written[:2000]


def test_a_key_shows_only_what_was_asked_and_marks_only_if_they_differ():
    assert not re.search("15.9|mark", words(key_page(pipe("A"))))
    assert "[3 marks]" in words(key_page(pipe(Number("A", marks=3))))


def test_pages_need_no_givens_steps_or_drawing():
    essay = Problem("essay", "An essay", Calculation(), [WHY, replace(WHY, name="more", working="")])
    for page in (key_page(essay), mark_scheme(essay), paper(essay, Student("s1"))):
        assert "Why does the air speed up?" in page
        assert not re.search("Givens|Data|figures", words(page))


def test_a_paper_prints_a_given_to_the_figures_that_a_sheet_does():
    problem = pipe("V")
    calculation = problem.calculation.run(w_g="0.288694 kg/s")
    text = words(paper(replace(problem, calculation=calculation, figures={"w_g": 4}), Student("s1")))
    assert "0.2887" in text
    assert "0.28869" not in text
