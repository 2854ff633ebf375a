"""Hand-in files beside notebooks, stale forms, and what the first release's `grade` makes of today's files."""

import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from front_end import RIGHT, Tab, graded, statuses, write_lesson

from pneuteach.classroom.grade import grade

HERE = Path(__file__).parent
# In both, the form mended a cell's wrong A, P is wrong in a cell, and W was answered in the form alone.
NOTEBOOK, HAND_IN = HERE / "notebook-version-1-with-tries.json", HERE / "hand-in-version-1.json"
MARKS = {"A": "correct", "W": "correct", "P": "wrong"}


def worked(folder, student=None, **options):
    tab = Tab(write_lesson(folder / "hw.ipynb"), **options)
    tab.run("start", f'from pneuteach import Worksheet\nsheet = Worksheet("start", student={student!r})')
    tab.run_all().check("A", "50 in^2")
    tab.type("A", RIGHT["A"])
    return tab


def collected(tmp_path, files, roster=None, **options):
    for name, data in files.items():
        (path := tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    if roster:
        (tmp_path / "roster.csv").write_text(roster)
    summary = grade("start", [tmp_path / "in"], tmp_path / "out", roster=roster and tmp_path / "roster.csv", **options)
    return {each.student: (each.score, *each.flags) for each in summary.results}


@pytest.mark.parametrize("path", [NOTEBOOK, HAND_IN], ids=lambda path: path.name)
def test_files_of_version_1_mark(path, tmp_path):
    result = graded(Path(shutil.copy(path, tmp_path)))
    assert (result.student, statuses(result), result.flags) == ("s1024", MARKS, ())
    assert (result.records["A"].tries, result.records["A"].first, result.records["P"].hints) == (2, "50 in^2", 1)


@pytest.mark.parametrize("later", ["notebook", "hand-in"])
@pytest.mark.parametrize(
    ("notebook", "hand_in", "has_id", "roster", "owner"),
    [
        ("x{}.ipynb", "y{}.json.txt", True, None, "s{}"),
        ("s{}.ipynb", "s{}-answers (1).json", False, None, "s{}"),
        ("s{}.ipynb", "hw-answers ({}).json", False, "student\ns1\ns2", "s{}"),
        ("s{}/hw.ipynb", "s{}/hw-answers.json", False, None, "s{}"),
        ("s{}/s1.ipynb", "s{}/s1-answers.json", False, "student\ns1\ns2", "s{}"),
        ("lee_10{0}_500{0}_hw.ipynb", "lee_10{0}_600{0}_hw-answers-1.json", False, None, "lee_10{}"),
        ("B_{}_assignsubmission_file/a.ipynb", "B_{}_assignsubmission_file/b-answers.json", True, None, "s{}"),
    ],
)
def test_both_files_are_one_student_with_the_later_answers(tmp_path, later, notebook, hand_in, has_id, roster, owner):
    files = {}
    for number in (1, 2):
        tab = worked(tmp_path / f"home{number}", f"s{number}" if has_id else None)
        tab.type("W", "2 lbf")
        paths = {"notebook": tab.save(), "hand-in": tab.names["my_file"]}
        data = {kind: path.read_bytes() for kind, path in paths.items()}
        tab.type("W", RIGHT["W"])
        tab.save()
        data[later] = paths[later].read_bytes()
        files |= {notebook.format(number): data["notebook"], hand_in.format(number): data["hand-in"]}
    assert collected(tmp_path, files, roster) == {owner.format(number): (2,) for number in (1, 2)}


def test_a_hand_in_file_makes_good_a_stripped_notebook(tmp_path):
    tab = worked(tmp_path / "home")
    tab.clear_outputs()
    files = {"hw.ipynb": tab.save().read_bytes(), "hw-answers.json": tab.names["my_file"].read_bytes()}
    assert collected(tmp_path, files) == {"hw": (1,)}


def test_a_classmates_hand_in_file_is_not_joined_to_ones_own_notebook(tmp_path):
    files = {"s1/hw.ipynb": worked(tmp_path / "home", "s1").save().read_bytes(), "s1/x.json": HAND_IN.read_bytes()}
    score, *flags = collected(tmp_path, files, "student\ns1")["s1"]
    assert (score, [flag.split(":")[0] for flag in flags]) == (1, ["two submissions", "id disagrees"])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (HAND_IN.read_bytes()[:300], "cut short"),
        (b"", "empty"),
        (HAND_IN.read_bytes().replace(b'"version": 1', b'"version": 2', 1), "Upgrade pneuteach"),
    ],
)
def test_a_bad_hand_in_file_is_named_and_costs_the_notebook_nothing(tmp_path, data, words):
    files = {"s1024.ipynb": NOTEBOOK.read_bytes(), "s1024-answers.json": data}
    score, *flags = collected(tmp_path, files)["s1024"]
    assert score == 2 and words in flags[-1]


def test_a_run_judges_the_code_and_keeps_the_rest_with_its_tries(tmp_path):
    tab = worked(tmp_path / "home", "s1")
    tab.check("P", RIGHT["P"])
    tab.cells["form"]["outputs"] = []
    tab.cells["P"]["source"] = 'sheet.check("P", "6 psia")'
    tab.save()
    tab.type("W", RIGHT["W"])
    result = graded(tab.path, tab.names["my_file"], run_for=300)
    assert statuses(result) == MARKS and [flag.split(":")[0] for flag in result.flags] == ["not reproduced"]
    assert (result.records["A"].tries, result.records["A"].first) == (2, "50 in^2")
    assert statuses(graded(Path(shutil.copy(HAND_IN, tmp_path)), run_for=300)) == MARKS


def test_a_form_whose_record_stops_early_is_flagged_unless_a_hand_in_file_came_too(tmp_path):
    tab = worked(tmp_path, extension=False)
    tab.save()
    tab.reload()
    tab.check("W", RIGHT["W"])
    tab.type("P", RIGHT["P"])
    assert tab.warnings == {"P"}
    result = graded(tab.save())
    assert result.score == 2 and result.flags[0].startswith("stale form")
    both = graded(tab.path, tab.names["my_file"])
    assert (both.score, both.flags) == (3, ())


def test_yesterdays_form_is_not_stale(tmp_path):
    tab = worked(tmp_path, extension=False)
    tab.save()
    tab = Tab(tab.path, extension=False)
    for _ in range(20):
        tab.run("start")
    tab.check("W", RIGHT["W"])
    assert graded(tab.save()).flags == ()


@pytest.mark.parametrize(("value", "flags"), [("19.5 psia", ["stale form"]), (RIGHT["A"], []), ("", [])])
def test_a_saved_box_with_an_unrecorded_answer_is_flagged(tmp_path, value, flags):
    tab = worked(tmp_path)
    state = {"state": {"1": {"state": {"placeholder": tab.names["form"].boxes["P"].placeholder, "value": value}}}}
    notebook = json.loads(tab.save().read_bytes())
    notebook["metadata"]["widgets"] = {"application/vnd.jupyter.widget-state+json": state}
    tab.path.write_text(json.dumps(notebook))
    assert [flag.split(":")[0] for flag in graded(tab.path).flags] == flags


@pytest.mark.parametrize(("kind", "options"), [("notebook", []), ("notebook", ["--run"]), ("hand-in", [])])
def test_the_first_releases_grade_reads_todays_files(tmp_path, first_release, kind, options):
    tab = worked(tmp_path, "s1")
    tab.type("W", RIGHT["W"])
    del tab.cells["hand-in"]  # which that release cannot run
    tab.restart()
    tab.run_all().save()
    path = tab.path if kind == "notebook" else tmp_path / "hw-answers.json"
    command = [sys.executable, "-m", "pneuteach", "grade", "start", path, "--out", tmp_path / "out", *options]
    subprocess.run(command, cwd=first_release, env=os.environ | {"PYTHONPATH": str(first_release)}, check=True)
    (row,) = csv.DictReader((tmp_path / "out" / "grades.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["student"], row["score"], row["flags"]) == ("s1", "2", "")
