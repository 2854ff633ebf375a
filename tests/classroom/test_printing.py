import base64
import io
import os
import re
import shutil
import subprocess
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from playwright.sync_api import sync_playwright

from pneuteach.calculation import Calculation
from pneuteach.classroom.drawing import opening_drawing
from pneuteach.classroom.pages.exam import paper
from pneuteach.classroom.pages.sheets import sheet, sheets_page
from pneuteach.classroom.roster import Student
from pneuteach.notebook.picture import Picture
from pneuteach.problems.origin import LessonOrigin
from pneuteach.tutor.blanks import Written
from pneuteach.tutor.problem import Problem

MM = 96 / 25.4  # CSS pixels


@pytest.fixture(scope="module")
def tab():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not (chromium and shutil.which("pdftotext")) and os.environ.get("PNEUTEACH_REQUIRE_BROWSER") != "1":
        pytest.skip("This needs chromium and pdftotext on the PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium).new_page()


def printed(tab, page, size="A4"):
    """The text of each page of the PDF."""
    tab.set_content(page)
    text = subprocess.run(["pdftotext", "-", "-"], input=tab.pdf(format=size), capture_output=True, check=True).stdout
    return text.decode().split("\f")[:-1]


def essay(parts, mark="", statement=""):
    """Each part is under a heading of its own, and its question holds `mark`."""
    asked = [Written(f"q{n}", f"Explain {mark}.", marks=2 + n % 5, group=f"Heading {n}") for n in range(parts)]
    return Problem("essay", "An essay", Calculation(), asked, statement=statement)


@pytest.mark.parametrize("size", ["A4", "Letter"])
@pytest.mark.parametrize("kind", [sheet, paper])
def test_no_two_students_share_a_leaf(tab, kind, size):
    lengths = [1, 1, 4, 7, 30, 12, 2, 18, 1]
    sheets = [kind(essay(parts, f"mark{n}"), Student(f"id{n}")) for n, parts in enumerate(lengths)]
    pages = printed(tab, sheets_page("Essays", sheets), size)
    in_text = [set(re.findall(r"(?:mark|id)(\d)", page)) for page in pages]
    for leaf in range(0, len(pages), 2):
        assert len(in_text[leaf]) == 1  # no leaf is wasted
        assert set().union(*in_text[leaf : leaf + 2]) == in_text[leaf]
    counts = []
    for n in range(len(lengths)):
        own = [index for index, found in enumerate(in_text) if found == {str(n)}]
        assert own[0] % 2 == 0
        for number, index in enumerate(own, 1):
            assert f"id{n}" in pages[index] and f"Page {number}\n" in pages[index]
        counts.append(len(own))
    assert {count % 2 for count in counts[:-1]} == {0, 1}
    for page in pages:
        assert page.count("Heading") == page.count("Explain")  # none is stranded at the foot


def test_something_too_wide_does_not_upset_the_leaves(tab):
    wide = "| " + " | ".join(["Temperature"] * 14) + " |\n" + "|-" * 14 + "|"
    pages = printed(tab, sheets_page("", [paper(essay(1, statement=wide), Student(f"id{n}")) for n in range(3)]))
    assert [set(re.findall(r"id\d", page)) for page in pages] == [{"id0"}, set(), {"id1"}, set(), {"id2"}]


def test_a_name_in_the_margin_stays_text(tab):
    name = 'Zoë "Z" O\'Neil \\ </style> & co'
    pages = printed(tab, sheets_page("", [paper(essay(4), Student("s1", name))]))
    assert f"{name} · s1" in pages[1]


def photograph(inches):
    figure = Figure(inches)
    figure.add_axes((0, 0, 1, 1)).imshow(np.random.default_rng(1).random((100, 100, 3)), aspect="auto")
    origin = LessonOrigin("start")
    origin.pictures = lambda: SimpleNamespace(FIGURES={"rig": lambda problem: Picture(figure, "The rig")})
    return opening_drawing(origin, essay(1))


def test_a_photograph_is_held_once_and_is_sharp_and_not_too_tall(tab):
    drawing = photograph((1, 8))
    page = sheets_page("", [paper(essay(1), Student(f"id{n}"), drawing) for n in range(5)])
    assert page.count(drawing.address) == 1
    tab.set_content(sheets_page("", [paper(essay(1), Student(f"id{n}"), drawing) for n in range(2)]))
    height = tab.get_by_alt_text("The rig").last.bounding_box()["height"]
    assert 60 < height / MM < 110
    dots = Image.open(io.BytesIO(base64.b64decode(drawing.address.partition(",")[2]))).height
    assert dots / (height / 96) >= 200
