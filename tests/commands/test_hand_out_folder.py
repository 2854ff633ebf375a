"""The folder that `assign` writes, used again by `grade`, `key` and `assign`."""

import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pneuteach.classroom import running

HERE = Path(__file__).parent
ASSIGN = "assign duct.toml --roster class.csv --seed autumn --out week7"
CANVAS = 'Student,ID,SIS User ID,SIS Login ID,HW 7 (707)\nPoints Possible,,,,16\n"King, Ada",41,s1,aking,\n'


@pytest.fixture
def answers(run, widths):
    """A table with the right A and V of s1 to s3, which earn 3 marks."""
    rows = [f"{each},{widths[each] * 0.25},{1.37 / (widths[each] * 0.25):.4f}" for each in ("s1", "s2", "s3")]
    Path("subs.csv").write_text("\n".join(["student,A (m^2),V (m/s)", *rows]))


def edit(old, new, file="duct.toml"):
    text = Path(file).read_text(encoding="utf-8")
    assert old in text
    Path(file).write_text(text.replace(old, new), encoding="utf-8")


def grades(folder="week7"):
    with Path(folder, "results", "grades.csv").open(encoding="utf-8-sig") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def scores(folder="week7"):
    return {student: float(row["score"]) for student, row in grades(folder).items() if row["score"]}


FULL = {"s1": 3, "s2": 3, "s3": 3}


def test_the_folder_is_all_that_grade_needs(run, week, answers):
    Path("class.csv").unlink()
    assert "Warning" not in run("grade week7 subs.csv").err
    assert scores() == FULL
    assert grades()["s6"]["flags"].startswith("missing")
    assert "--out" in run("grade duct.toml subs.csv", code=2).err
    assert "'autumn', not with 'spring'" in run("grade week7 subs.csv --seed spring", code=2).err
    run("grade week7 subs.csv --seed Autumn")


def test_a_remembered_export_is_filled_in_and_a_fresh_one_replaces_it(run, answers):
    Path("class.csv").write_text(CANVAS)
    run(ASSIGN)
    Path("class.csv").unlink()
    run("grade week7 subs.csv")
    assert "aking,6" in Path("week7/results/canvas-grades.csv").read_text()  # 3 of 8 marks, out of 16
    Path("fresh.csv").write_text(CANVAS.replace(",16", ",80"))
    run("grade week7 subs.csv --roster fresh.csv")
    assert "aking,30" in Path("week7/results/canvas-grades.csv").read_text()


@pytest.mark.parametrize("moved", [["week7"], ["week7", "duct.toml"]])
def test_the_file_is_found_after_a_move_and_its_mended_formula_counts(run, week, answers, moved, monkeypatch):
    edit('"q / A"', '"2 * q / A"')
    Path("archive").mkdir()
    for name in moved:
        shutil.move(name, "archive")
    Path("archive/week7").rename("archive/old week")
    monkeypatch.chdir("archive/old week/sheets")
    said = run("grade .. ../../../subs.csv").err
    assert "Another right answer for V" in said
    assert scores("..") == {"s1": 1, "s2": 1, "s3": 1}


def test_only_those_whose_numbers_moved_are_named_and_the_copy_is_used(run, week, answers, widths):
    edit(f'"{widths["s1"]} m"', '"0.3 m"')
    moved = ", ".join(each for each in list(widths)[:6] if widths[each] == widths["s1"])
    for command in ("grade week7 subs.csv", "key week7 --student s1", "check week7 A 1 --student s1"):
        assert f"Other numbers for w: {moved}." in run(command).err
    assert scores() == FULL


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("title =", 'name = "pipe"\ntitle =', "Its name is"),
        ('"0.25 m"', '"0.35 m"', "Other numbers for h: everyone"),
        ("[given]", "[given", "can no longer be used"),
        ('"w * h"', '"w + h"', "can no longer be used"),
        ('"why"]\n', '"why", "more"]\nformula = [{name = "more", question = "A?", step = "A"}]\n', "asks for more"),
        ("options.loud", "options.noisy", "other options"),
        ('"0.25 m"', '"250 mm"', "The givens are the same"),
        ("why = 3", "why = 4", "The total is 9 marks, and was 8"),
        ('"rise", "noise"', '"noise"', "No longer asked: rise"),
    ],
)
def test_a_changed_file_is_reported_and_costs_no_right_answer(run, week, answers, old, new, words):
    edit(old, new)
    assert words in run("grade week7 subs.csv").err
    assert scores() == FULL


def test_a_number_changed_in_the_text_and_in_a_formula_was_never_seen(run, answers):
    edit("carries {q}.", "carries {q}, of which the share 1.0 stays in it.")
    run(ASSIGN)
    edit("share 1.0", "share 0.8")
    edit('"q / A"', '"0.8 * q / A"')
    assert "0.8 in place of 1" in run("grade week7 subs.csv").err
    assert scores() == FULL


def test_without_the_file_the_copy_is_used(run, week, answers):
    Path("duct.toml").unlink()
    assert "duct.toml is no longer there" in run("grade week7 subs.csv").err
    assert scores() == FULL


def test_a_late_student_is_added_after_a_mend_and_nobody_is_forgotten(run, week, answers, files, widths):
    before = files("week7")
    del before[Path("week7/keys/hand-out.json")]
    edit("carries", "takes")
    Path("class.csv").write_text("student,name\ns7,Di Fox\n")
    assert "Added s7" in run(ASSIGN).out
    assert before.items() < files("week7").items()
    assert "takes" in Path("week7/sheets/s7.html").read_text(encoding="utf-8")
    assert json.loads(run("key week7 --json --student Fox").out)["given"]["w"]["value"] == widths["s7"]
    run("grade week7 subs.csv")
    assert list(grades()) == list(widths)
    assert scores() == FULL


def test_a_late_student_can_be_added_from_the_copy(run, week, widths):
    edit('"0.25 m"', '"0.35 m"')
    edit("s6,", "s7,Di Fox,dfox\ns6,", "class.csv")
    run("assign week7 --roster class.csv")
    assert json.loads(run("key week7 --json --student s7").out)["answers"]["A"]["value"] == widths["s7"] * 0.25


def test_another_hand_out_is_refused(run, week, files):
    before = files("week7")
    for command in (f"{ASSIGN} --exam", ASSIGN.replace("autumn", "spring"), ASSIGN.replace("duct.toml", "start")):
        assert "another hand-out" in run(command, code=2).err
    edit('"0.25 m"', '"0.35 m"')
    assert "Other numbers for h" in run(ASSIGN, code=2).err
    assert files("week7") == before


def test_nothing_is_written_if_one_students_numbers_fail(run, monkeypatch):
    from pneuteach import InputError, problems

    kind = type(problems.find_origin("duct.toml"))
    build = kind.build

    def failing(origin, student, seed):
        if student == "s5":
            raise InputError("Step V has no finite answer.")
        return build(origin, student, seed)

    monkeypatch.setattr(kind, "build", failing)
    said = run(ASSIGN, code=2).err
    assert "Step V" in said and "s5" in said
    assert not Path("week7").exists()


def test_the_folders_own_files_are_no_submissions(run, week, answers):
    Path("week7/all-sheets.html").unlink()
    assert "nothing to mark" in run("grade week7 week7", code=2).err
    Path("subs.csv").replace("week7/answers.csv")
    for _ in range(2):
        assert "class.csv, keys/, notebooks/, sheets/" in run("grade week7 .").err
        assert scores() == FULL
        assert list(grades()) == ["s1", "s2", "s3", "s4", "s5", "s6"]
    with Path("week7/notebooks/s4.ipynb").open("a") as worked_in_place:
        worked_in_place.write("\n")
    run("grade week7 week7")
    assert [each for each, row in grades().items() if row["flags"].startswith("missing")] == ["s5", "s6"]


def test_overrides_are_passed_on(run, week, answers):
    Path("mine.csv").write_text("student,blank,mark,reason\ns1,why,2,Fair.\n")
    run("grade week7 subs.csv --overrides mine.csv")
    assert scores() == FULL | {"s1": 5}
    assert "takes one table" in run("grade week7 subs.csv --overrides late.csv --overrides mine.csv", code=2).err


def test_the_report_gives_the_spread_and_names_those_with_another_verdict(week, widths):
    del widths["s7"]
    assert "5 blanks worth 8 marks, for 6 students" in week
    assert f"{len(set(widths.values()))} different sheets" in week
    assert f"V {5.48 / max(widths.values()):.4g} to {5.48 / min(widths.values()):.4g} m/s" in week
    assert "The same answer for everyone: rise." in week
    loud = [each for each, width in widths.items() if 5.48 / width > 20]
    assert f"but 'loud' for {', '.join(loud)}." in week
    assert f"({', '.join(each for each in widths if widths[each] == 0.8)})" in week
    assert Path("week7/answers.csv").read_text("utf-8-sig").splitlines()[0].endswith(",noise")


def test_a_seed_with_nothing_to_vary_is_pointed_out(run):
    edit(', vary = ["0.2 m", "0.4 m", "0.8 m"]', "")
    assert "Everyone has the same numbers" in run(ASSIGN).out


def test_a_fit_out_of_range_is_reported_only_if_a_blank_needs_it(run, widths):
    steps = """
[[step]]
name = "Re_p"
formula = "V * h / nu"

[[step]]
name = "C_D"
equation = "drag.smooth_drag_coefficient"
"""
    edit("[given]\n", '[given]\nnu = "2.5e-5 m^2/s"\n')
    edit("[[choice]]", f"{steps}\n[[choice]]")
    assert "out of range" not in run(ASSIGN).out
    edit('ask = ["A", "V", ', 'ask = ["A", "V", "C_D", ')
    beyond = [each for each in list(widths)[:6] if 5.48 / widths[each] * 0.25 / 2.5e-5 > 2e5]
    assert f"out of range for {', '.join(beyond)}." in run(ASSIGN.replace("week7", "week8")).out


def test_an_exam_gives_nothing_away_outside_its_keys(run, files, widths, monkeypatch):
    assert "nothing on a student's machine can compute" in run(f"{ASSIGN} --exam").out
    velocities = [f"{5.48 / width:.4g}" for width in set(widths.values())]
    secrets = ["autumn", "q / A", "w * h", "z_2 - z_1", "V > limit", "Turbulence", "levels added", "<mfrac>"]
    seen = {path: data.decode() for path, data in files("week7").items() if "keys" not in path.parts}
    assert len(seen) == 14
    for path, text in seen.items():
        assert not [secret for secret in (*secrets, *velocities) if secret in text], path
    scheme = Path("week7/keys/s1.html").read_text(encoding="utf-8")
    assert all(word in scheme for word in ("Mark scheme", "autumn", "Turbulence", f"{5.48 / widths['s1']:.4g}"))

    given = []
    monkeypatch.setattr(running, "run_notebooks", lambda notebooks, seconds, beside: given.append(beside) or ())
    shutil.copy("week7/notebooks/s1.ipynb", "s1.ipynb")
    run("grade week7 s1.ipynb --run")
    run("grade duct.toml s1.ipynb --run --out other")
    assert [list(each) for each in given] == [[], [Path("duct.toml")]]


def test_an_exam_on_a_lesson_is_said_to_be_computable(run):
    Path("one.csv").write_text("student\ns1\n")
    assert "A student's machine can compute this key" in run("assign start --roster one.csv --out e --exam").out


def test_a_folder_of_the_first_release_takes_a_late_student(run, first_release, files):
    command = "assign start --roster few.csv --seed autumn --out week7"
    Path("few.csv").write_text("student\ns1\n")
    environment = os.environ | {"PYTHONPATH": str(first_release)}
    subprocess.run([sys.executable, "-m", "pneuteach", *command.split()], env=environment, check=True)
    before = files("week7")
    assert "older release" in run("key week7", code=2).err
    Path("few.csv").write_text("student\ns2\n")
    for other in (command.replace("autumn", "spring"), command.replace("start", "duct.toml"), f"{command} --exam"):
        assert "another hand-out" in run(other, code=2).err
    assert files("week7") == before
    run(command)
    assert before.items() < files("week7").items()
    assert run("key week7 --student s1 --json").out == run("key start --student s1 --seed autumn --json").out


def test_version_1_is_read(run, answers):
    Path("week7/keys").mkdir(parents=True)
    shutil.copy(HERE / "hand-out-version-1.json", "week7/keys/hand-out.json")
    shutil.copy("class.csv", "week7/keys/roster.csv")
    Path("duct.toml").unlink()
    run("grade week7 subs.csv")
    assert scores() == FULL
    assert "José (s2)" in run("key week7 --student jn").out


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 2}, "later release"),
        ({"seed": 7}, "entry seed"),
        ({"editions": []}, "entry editions"),
        ({"editions": [{"problem": {}, "students": ["s1"]}]}, "copy of the problem"),
        ({"roster": "../../class.csv"}, "entry roster"),
        ({"roster": "lost.csv"}, "--roster"),
    ],
)
def test_a_damaged_memory_is_named(run, answers, change, words):
    Path("week7/keys").mkdir(parents=True)
    stored = json.loads((HERE / "hand-out-version-1.json").read_bytes())
    Path("week7/keys/hand-out.json").write_text(json.dumps(stored | change))
    assert words in run("grade week7 subs.csv", code=2).err
