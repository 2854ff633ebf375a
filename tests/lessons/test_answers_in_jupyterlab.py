"""In real JupyterLab: answer, save, grade the file, and compare with the screen.

Lesson 0's pipe is 4 inches, so its area is π × 4² / 4 = 12.566 in². Its pressure is 13.5 + 6 = 19.5 psia.
"""

import json
import re
import shutil
from pathlib import Path

import pytest
from browser import NOTEBOOK
from playwright.sync_api import expect

from pneuteach import problems
from pneuteach.classroom.grade import grade

LESSON = Path(__file__).parents[2] / "lessons" / "00_start_here.ipynb"
HDPE_LESSON = LESSON.with_name("07_hdpe_design_example.ipynb")
P_B = 'sheet.check("P_b"'
BLANKS = list(problems.load("start").blanks)
START, AREA, FORM, PROGRESS = "Worksheet(", 'sheet.check("A"', "sheet.form()", "sheet.progress()"
HAND_IN = "sheet.hand_in()"
WARNING = "A save would not keep this answer"

expect.set_options(timeout=60_000)


def begin(lab, name="hw.ipynb"):
    shutil.copy(LESSON, lab.folder / name)
    lab.open(name)
    lab.run_all()
    return lab.folder / name


def box(lab, blank):
    return lab.output(FORM).locator("input[type=text]").nth(BLANKS.index(blank))


def answer(lab, blank, text, status="correct", key="Enter"):
    box(lab, blank).fill(text)
    box(lab, blank).press(key)
    expect(lab.output(FORM).locator(".pneuteach-badge").nth(BLANKS.index(blank))).to_contain_text(status)


def fill_in(lab, cell, code):
    lab.set_source(cell, re.sub(r"^(\w+) = .*", rf"\1 = {code}", lab.source(cell), count=1))
    lab.run(cell)


def on_screen(lab):
    badges = lab.output(FORM).locator(".pneuteach-badge")
    expect(badges).to_have_count(len(BLANKS))
    return {name: text.split()[-1] for name, text in zip(BLANKS, badges.all_inner_texts(), strict=True) if text.strip()}


def graded(path):
    (result,) = grade("start", [path], path.parents[1] / "marks").results
    assert result.flags == ()
    return {name: mark.status for name, mark in result.marks.items() if mark.status != "blank"}


def assert_saved_as_shown(lab, path, expected):
    lab.save()
    assert graded(path) == on_screen(lab) == expected
    count = f"{list(expected.values()).count('correct')} of 9 correct"
    for cell in (PROGRESS, FORM, HAND_IN):
        expect(lab.output(cell)).to_contain_text(count)


def test_a_reload_and_a_reopened_tab_lose_nothing(lab):
    path = begin(lab)
    answer(lab, "A", "12.566 in2")
    assert_saved_as_shown(lab, path, {"A": "correct"})

    lab.reload()
    answer(lab, "P", "19.5 psia")
    assert lab.page.evaluate(f"{NOTEBOOK}.context.model.dirty"), "Autosave and the closing prompt depend on this."
    expect(lab.output(FORM).get_by_text(WARNING)).to_be_hidden()
    assert_saved_as_shown(lab, path, {"A": "correct", "P": "correct"})

    lab.close_tab()
    lab.open_tab(path.name)
    answer(lab, "clogged", "faster", "wrong")
    assert_saved_as_shown(lab, path, {"A": "correct", "P": "correct", "clogged": "wrong"})

    # The page that comes from disk lacks this answer, though the form shows it.
    answer(lab, "W", "55 lbf")
    lab.close_tab()
    lab.open(path.name)
    expect(lab.output(PROGRESS)).to_contain_text("3 of 9 correct")
    assert_saved_as_shown(lab, path, {"A": "correct", "P": "correct", "W": "correct", "clogged": "wrong"})

    # Ctrl+S in a box takes what is typed there, and saves.
    answer(lab, "clogged", "slower", key="Control+s")
    lab.page.wait_for_function(f"!{NOTEBOOK}.context.model.dirty")
    assert graded(path) == dict.fromkeys(["A", "P", "W", "clogged"], "correct")

    with lab.page.expect_download() as download:
        lab.output(HAND_IN).get_by_text("Download it", exact=True).click()
    assert download.value.suggested_filename == "hw-answers.json"
    download.value.save_as(sent := lab.folder / "sent.json")
    assert graded(sent) == graded(path)
    assert lab.faults() == []


@pytest.mark.parametrize("lab", [{"extension": False}], indirect=True)
def test_without_the_extension_the_form_says_at_once_what_to_do(lab):
    path = begin(lab)
    expect(lab.output(FORM).get_by_text("Ctrl+S does not").first).to_be_visible()
    answer(lab, "A", "12.566 in2")
    expect(lab.output(FORM).get_by_text(WARNING)).to_have_count(0)
    assert_saved_as_shown(lab, path, {"A": "correct"})

    expected = {"A": "correct"}
    for come_back, blank, text in (
        (lab.reload, "P", "19.5 psia"),
        (lambda: (lab.close_tab(), lab.open_tab(path.name)), "clogged", "slower"),
    ):
        come_back()
        answer(lab, blank, text)
        expect(lab.output(FORM).get_by_text(WARNING)).to_be_visible()
        lab.run(FORM)
        lab.save()
        expected[blank] = "correct"
        assert graded(path) == on_screen(lab) == graded(lab.folder / "hw-answers.json") == expected


def test_a_restart_a_duplicate_and_a_rename_keep_each_notebooks_own_answers(lab):
    path = begin(lab)
    fill_in(lab, AREA, 'Q("50 in^2")')
    answer(lab, "A", "12.566 in2")
    expect(lab.output(AREA)).to_contain_text("Your later answer from the form stands")
    lab.restart()
    expect(lab.output(FORM).get_by_text("✓ correct")).to_be_hidden()  # a dead form vouches for nothing
    lab.run_all()
    expect(lab.output(AREA)).to_contain_text("Your later answer from the form stands. This cell gave 50 in")
    assert_saved_as_shown(lab, path, {"A": "correct"})

    lab.close_tab()
    copy = lab.folder / lab.page.evaluate("jupyterapp.serviceManager.contents.copy('hw.ipynb', '').then(f => f.path)")
    lab.open_tab(copy.name)
    lab.run_all()
    expect(lab.output(START)).to_contain_text("They came along from hw.ipynb")
    answer(lab, "A", "1 in2", "wrong")
    answer(lab, "P", "19.5 psia")
    assert_saved_as_shown(lab, copy, {"A": "wrong", "P": "correct"})

    fill_in(lab, AREA, 'Q("2 in^2")')
    pasted = lab.page.evaluate(f"{NOTEBOOK}.content.widgets[{lab.index(AREA)}].model.toJSON()")
    lab.close_tab()
    lab.open_tab(path.name)
    lab.page.evaluate(f"cell => {{ {NOTEBOOK}.model.sharedModel.insertCell(2, {{...cell, id: 'pasted'}}) }}", pasted)
    expect(lab.output(2)).to_contain_text("another notebook's")
    assert_saved_as_shown(lab, path, {"A": "correct"})
    lab.page.evaluate(f"{NOTEBOOK}.model.sharedModel.deleteCell(2)")
    lab.restart()
    lab.run_all()
    expect(lab.output(START)).to_contain_text('sheet.take_over("hw-Copy1.ipynb")')
    assert_saved_as_shown(lab, path, {"A": "correct"})

    # The kernel is not told of the new name, and this answer is not saved before the restart.
    lab.page.evaluate(f"{NOTEBOOK}.context.rename('final.ipynb')")
    answer(lab, "clogged", "slower")
    lab.restart()
    lab.run_all()
    assert_saved_as_shown(lab, lab.folder / "final.ipynb", {"A": "correct", "clogged": "correct"})

    lab.set_source(START, lab.source(START).replace('"start"', '"start", student="s1"'))
    lab.run(START)
    expect(lab.output(START)).to_contain_text('sheet.take_over("no id")')
    expect(lab.output(FORM).locator("input")).to_have_count(0)


@pytest.mark.parametrize("lab", [{"windowing": True}], indirect=True)
def test_the_link_to_the_form_and_a_lesson_without_its_kernel(lab):
    path = begin(lab)
    lab.page.evaluate(f"{NOTEBOOK}.content.scrollToItem(0)")
    lab.page.get_by_role("link", name="the form").click()
    expect(lab.page.get_by_role("heading", name="Working on paper")).to_be_in_viewport()
    formula = box(lab, "V_formula")
    assert formula.bounding_box()["width"] > 2 * box(lab, "A").bounding_box()["width"]

    lab.save()
    lab.page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
    lab.open(path.name)
    for cell, thing in (("sheet.explore(", "sliders"), (FORM, "form")):
        lab.page.evaluate(f"{NOTEBOOK}.content.scrollToItem({lab.index(cell)})")
        expect(lab.output(cell)).to_contain_text(f"If you see no {thing} above")


def recorded_answers(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    records = [record for output in outputs for record in output.get("metadata", {}).get("pneuteach", [])]
    return {record["blank"]: record["answer"] for record in sorted(records, key=lambda record: record["time"])}


def test_the_hdpe_lesson_as_a_student_meets_it(lab):
    path = Path(shutil.copy(HDPE_LESSON, lab.folder))
    lab.open(path.name)
    lab.run_all()
    assert lab.faults() == []
    untouched = lab.source(P_B)
    expect(lab.output(P_B)).to_contain_text("Not answered yet")

    lab.set_source(P_B, untouched.replace("P_b = ...", "P_b = P_a - given.dP_cyclone"))
    lab.run(P_B)
    expect(lab.output(P_B)).to_contain_text("Not right yet. The drop was subtracted")
    lab.set_source(P_B, untouched.replace("P_b = ...", 'P_b = Q("14.88 psia")'))
    lab.run(P_B)
    expect(lab.output(P_B)).to_contain_text("Correct.")

    lab.nudge_slider("sheet.explore(")

    form = lab.output("sheet.form()")
    box = form.locator("input[type=text]").first
    box.fill("0.196 ft2")
    box.press("Enter")
    expect(form).to_contain_text("2 of 48 correct")
    lab.save()
    assert recorded_answers(path) == {"P_b": "14.88 psi", "A": "0.196 ft2"}

    # A blank that is used in arithmetic ends in advice.
    lab.set_source(P_B, untouched.replace("V_b = ...", "V_b = 2 * P_b"))
    lab.run(P_B)
    assert "still a blank" in lab.output(P_B).inner_text().strip().splitlines()[-1]

    # A new kernel and an untouched notebook lose nothing, even if the notebook alone has moved to another computer.
    shutil.rmtree(lab.folder / ".pneuteach")
    lab.set_source(P_B, untouched)
    lab.restart()
    lab.run_all()
    expect(lab.output("sheet.progress()")).to_contain_text("2 of 48 correct")
    lab.save()
    assert recorded_answers(path) == {"P_b": "14.88 psi", "A": "0.196 ft2"}
