"""`check`, `key` and `list`. The common duct has A = 0.125 m² and V = 10.96 m/s."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from pneuteach import problems


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("V 10.96 m/s", ["✓ correct"]),
        ("V 35.96 ft / s", ["✓ correct"]),
        ("V 10.96", ["✓ correct", "read in m/s"]),
        ("rise -7 m", ["✓ correct"]),
        ("rise -7e0", ["✓ correct", "read in m"]),
        ("rise 11 m", ["✗ wrong", "A gain is a difference.", "Mistake: levels added"]),
        ("V 10.96 kg", ["✗ wrong", "dimension"]),
        ("V fast", ["? unreadable"]),
        ("noise It is quiet", ["✓ correct"]),
        ("why Eddies grow.", ["✎ recorded"]),
        ("b 10.96", ["✓ correct: V"]),
        ("(c) -7", ["✓ correct: rise"]),
        ("V 5.48 --earlier A=0.25", ["✗ wrong: A", "↪ carried: V"]),
    ],
)
def test_check_gives_the_verdict_and_writes_nothing(run, files, typed, words):
    before = files()
    said = run(f"check duct.toml {typed}").out
    assert all(word in said for word in [*words, "common numbers"]), said
    assert files() == before


def test_check_takes_a_lessons_number_and_formula(run):
    assert "✓" in run("check hdpe P_b 14.88 psia").out  # 14.7 psia and 5 in of water
    Path("duct.toml").write_text(
        Path("duct.toml").read_text().replace('"why"]', '"why", "law"]')
        + '[[formula]]\nname = "law"\nquestion = "Give the rise."\nstep = "rise"\n'
    )
    assert "✓" in run("check duct.toml law -z_1 + z_2").out
    assert "✗" in run("check duct.toml law z_1 - z_2").out


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("rize 7", "Did you mean rise"),
        ("V 11 --studnet s1", "Did you mean --student"),
        ("V ...", "empty"),
        ("V 11 --earlier 0.25", "A=0.2"),
        ("V 11 --earlier V=12", "blank to check"),
    ],
)
def test_check_refuses_bad_input(run, typed, words):
    assert words in run(f"check duct.toml {typed}", code=2).err


def test_a_folder_looks_a_student_up(run, week, widths):
    for typed in ("S2", "jn", "jose nunez", "Núñez, José", "José"):
        key = json.loads(run("key week7 --json --student", typed).out)
        assert (key["student"], key["seed"], key["given"]["w"]["value"]) == ("s2", "autumn", widths["s2"])
    said = run(f"check week7 A {widths['s1'] * 0.25} --student", "King, Ada").out
    assert "✓" in said and "Ada King (s1)" in said
    assert "Ada King (s1) Ada Lee (s3)" in run("key week7 --student Ada", code=2).err
    assert "Bo Li (s4) Bo Li (s5)" in run("check week7 A 1 --student", "Bo Li", code=2).err
    assert "not on the roster" in run("key week7 --student s99", code=2).err
    assert "Did you mean Cy Roy (s6)" in run("key week7 --student", "Cy Rey", code=2).err
    assert "--student" in run("key week7", code=2).err
    assert "Leave --seed out" in run("key week7 --student s1 --seed spring", code=2).err


def test_letters_and_units_stay_as_on_the_paper_after_a_mend(run):
    run("assign duct.toml --roster class.csv --out exam --exam")
    file = Path("duct.toml")
    file.write_text(file.read_text().replace('["A", ', "[").replace('unit = "m/s"', 'unit = "ft/s"'))
    assert "✓ correct: V" in run("check exam b 10.96").out
    assert "(b) V 35.958 ft/s" in run("key exam").out


@pytest.mark.parametrize("command", ["key duct.toml", "key duct.toml --out key.html", "check duct.toml A 1"])
def test_it_is_always_said_whose_numbers_they_are(run, command):
    own = run(f"{command} --student s1 --seed autumn")
    assert "id s1, with the seed 'autumn'" in own.out and not own.err
    no_seed = run(f"{command} --student s1")
    assert "NOT personal ones for s1" in no_seed.out and "--seed" in no_seed.err
    nobody = run(f"{command} --seed autumn")
    assert "NO student's" in nobody.out and "--student" in nobody.err
    assert "looks like a name" in run(f"{command} --seed autumn --student", "Ada King").err


def test_the_json_says_that_a_forgotten_seed_gives_nobodys_numbers(run):
    key = json.loads(run("key duct.toml --student s1 --json").out)
    assert (key["student"], key["seed"], key["answers"]["A"]["value"]) == (None, None, 0.125)
    assert key["marks"] == {"A": 1, "V": 2, "rise": 1, "noise": 1, "why": 3}


def test_the_key_shows_marks_and_the_model_answer(run):
    said = run("key duct.toml").out
    assert "V 10.96 m/s 2" in said
    assert "Model answer to why: Turbulence grows with the velocity." in said
    assert "Marks" not in run("key start").out


def test_a_folder_does_not_hide_the_lesson_of_its_name(run):
    assert "grade ./start" in run("assign duct.toml --roster class.csv --out start").out
    lesson = run("key start")
    assert "duct" not in lesson.out and "./start" in lesson.err
    assert "Air in a duct" in run("key ./start").out
    assert "not one that assign wrote" in run("key .", code=2).err


def test_list(run):
    listed = json.loads(run("list --json").out)
    assert {tuple(each) for each in listed} == {("name", "title", "minutes", "needs")}
    assert [each["name"] for each in listed if "/" not in each["name"]] == list(problems.NAMES)
    said = run("list").out
    assert all(each["name"] in said for each in listed)


def test_starting_up_loads_no_command():
    code = "import sys, pneuteach.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pneuteach.classroom", "pneuteach.problems", "pint", "sympy", "matplotlib"} & set(loaded)
