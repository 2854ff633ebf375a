"""An answer belongs to its notebook. Each way to lose or hide one, in an imitation of JupyterLab."""

import json
import shutil
from pathlib import Path

import pytest
from front_end import RIGHT, Tab, graded, statuses, write_lesson

from pneuteach import InputError, Worksheet
from pneuteach.notebook.start import copy_lessons
from pneuteach.tutor.records import Record

HERE = Path(__file__).parent
A_ONLY = {"A": "correct"}


@pytest.fixture
def tab(tmp_path):
    """A lesson that has been run, with a right area typed into its form."""
    tab = Tab(write_lesson(tmp_path / "work" / "hw.ipynb")).run_all()
    tab.type("A", RIGHT["A"])
    return tab


def again(tab):
    tab.restart()
    return tab.run_all()


def copy_of(tab, name="hw-Copy1.ipynb"):
    return Tab(Path(shutil.copyfile(tab.save(), tab.path.with_name(name)))).run_all()


def test_an_old_cell_does_not_undo_the_form_but_a_changed_one_does(tab):
    tab.check("P", "6 psia")
    tab.type("P", RIGHT["P"])
    assert "from the form stands. This cell gave 6 psia" in again(tab).text("P")
    assert statuses(graded(tab.save())) == {"A": "correct", "P": "correct"}
    assert "replaces your answer from the form, 19.5 psia" in tab.check("P", "40 psia")
    tab.type("P", RIGHT["P"])
    assert "✗ P" in tab.check("P", "6 psia")  # not what this cell gave last


def test_two_cells_for_one_blank_both_yield_to_the_form(tab):
    tab.check("P", "6 psia")
    tab.run("scratch", 'sheet.check("P", "40 psia")')
    tab.type("P", RIGHT["P"])
    assert again(tab).badges["P"] == "correct"


@pytest.mark.parametrize("spoil", [Tab.type, lambda tab, *answer: tab.run("scratch", f"sheet.check{answer}")])
def test_a_cells_tick_is_taken_back_when_another_answer_replaces_it(tab, spoil):
    assert tab.check("P", RIGHT["P"]).startswith("✓")
    spoil(tab, "P", "6 psia")
    assert tab.text("P").startswith("✗") and "This cell gave 19.5 psia" in tab.text("P")
    assert "1 of 9 correct, 1 wrong" in tab.text("progress")
    assert statuses(graded(tab.save()))["P"] == "wrong"


def test_a_copy_is_on_its_own_and_its_answers_are_offered(tab):
    tab.type("W", RIGHT["W"])
    copy = copy_of(tab)
    assert "came along from hw.ipynb" in copy.text("start")
    copy.type("A", "50 in^2")
    copy.type("W", "2 lbf")
    copy.type("P", RIGHT["P"])
    copy.run("scratch", 'sheet.solution("V")')
    tab.type("W", "1770 lbf")
    result = graded(again(tab).save())
    assert (statuses(result), result.flags) == ({"A": "correct", "W": "wrong"}, ())
    assert "3 answers given in hw-Copy1.ipynb" in tab.text("start")
    assert 'sheet.take_over("hw-Copy1.ipynb")' in tab.text("hand-in")

    report = tab.run("take", 'sheet.take_over("hw-Copy1.ipynb")')
    assert "A stays 12.566 in^2, which is correct" in report and "W was 1770 lbf. It is now 2 lbf" in report
    tab.type("W", "3 lbf")
    assert again(tab).badges == {"A": "correct", "W": "wrong", "P": "correct"}
    assert tab.names["form"].boxes["W"].value == "3 lbf"  # though the cell that took them over has run again


def test_a_cell_pasted_from_a_copy_counts_once_it_is_run(tab):
    copy = copy_of(tab)
    copy.check("A", "50 in^2")
    copy.check("W", RIGHT["W"])
    for blank in "AW":
        tab.paste(copy.cells[blank])
        assert "another notebook's. Run this cell" in tab.text(blank)
    assert statuses(graded(tab.save())) == tab.badges == A_ONLY
    assert tab.run("W").startswith("✓")


def test_a_cell_that_spoils_a_correct_answer_says_what_it_was(tab):
    tab.check("P", "6 psia")
    tab.save()
    tab.check("P", RIGHT["P"])
    assert "replaces your correct answer, 19.5 psia" in Tab(tab.path).run_all().text("P")


def test_a_changed_id_closes_the_old_form_and_takes_over_the_hand_in_files_name(tab):
    tab.check("W", RIGHT["W"])
    tab.run("start", 'sheet = Worksheet("start", student="s1", seed="autumn")')
    assert all("no longer counts" in tab.text(cell) for cell in ("W", "progress", "form", "hand-in"))
    (notice,) = tab.names["form"].widget.children
    assert "Run All Cells" in notice.value
    assert graded(tab.run_all().path.with_name("hw-answers.json"), seed="autumn").student == "s1"
    tab.run("start", 'sheet = Worksheet("start")')
    assert tab.run_all().badges == {"A": "correct", "W": "correct"}


def test_a_practice_sheet_in_another_cell_leaves_the_first_alone(tab):
    tab.run("practice", 'extra = Worksheet("start", seed="practice")\nextra.check("A", "1 in^2")\nextra.hand_in()')
    tab.type("W", RIGHT["W"])
    assert statuses(graded(tab.path.with_name("hw-answers.json"))) == {"A": "correct", "W": "correct"}
    assert statuses(graded(tab.path.with_name("hw-answers (2).json"), seed="practice")) == {"A": "wrong"}


def test_the_download_link_of_a_copy_leads_to_the_copys_own_answers(tab):
    copy = Tab(Path(shutil.copyfile(tab.save(), tab.path.with_name("ann.ipynb"))))
    copy.run("start")
    copy.check("W", RIGHT["W"])
    assert 'href="ann-answers.json"' in copy.cells["hand-in"]["outputs"][0]["data"]["text/html"]
    assert statuses(graded(tab.path.with_name("ann-answers.json"))) == {"A": "correct", "W": "correct"}


@pytest.mark.parametrize("name", ["week 1/hw.ipynb", "../hw.ipynb"])
def test_a_move_nearby_under_a_running_kernel_is_followed(tab, name):
    tab.path.with_name("week 1").mkdir()
    tab.save()
    tab.rename(name)
    tab.type("W", RIGHT["W"])
    assert Tab(tab.path).run_all().badges == {"A": "correct", "W": "correct"}


def test_a_cell_pasted_without_the_extension_brings_no_other_answer(tab):
    copy = copy_of(tab)
    copy.type("A", "50 in^2")
    copy.check("W", RIGHT["W"])
    tab.cells["W"] = copy.cells["W"]
    assert statuses(graded(tab.save())) == again(tab).badges == {"A": "correct", "W": "correct"}


@pytest.mark.parametrize("is_saved", [True, False])
def test_a_new_copy_does_not_inherit_from_a_deleted_one_of_its_name(tab, is_saved):
    copy = copy_of(tab)
    copy.type("A", "50 in^2")
    (copy.save() if is_saved else copy.path).unlink()
    copy = copy_of(tab)
    assert copy.badges == A_ONLY and "given in an earlier hw-Copy1.ipynb" in copy.text("start")


@pytest.mark.parametrize("is_kernel_alive", [True, False])
def test_a_notebook_from_elsewhere_is_not_mixed_with_the_one_that_it_replaces(tab, tmp_path, is_kernel_alive):
    other = Tab(write_lesson(tmp_path / "campus" / "hw.ipynb")).run_all()
    other.type("A", "50 in^2")
    tab.type("A", "12.57 in^2")
    shutil.copyfile(other.save(), tab.path)
    if is_kernel_alive:
        tab.reload()
    else:
        tab = Tab(tab.path).run_all()
    hand_in = tab.path.with_name("hw-answers (2).json")  # the first holds the other notebook's work
    assert statuses(graded(tab.save())) == statuses(graded(hand_in)) == {"A": "wrong"}
    assert hand_in.name in tab.text("hand-in")
    tab.run("start")
    assert tab.badges == {"A": "wrong"} and "given in an earlier hw.ipynb" in tab.text("start")


def test_a_moved_notebook_outlives_clearing_its_outputs(tab, tmp_path):
    tab = Tab(tab.save().rename(tmp_path / "moved.ipynb"))
    tab.run("start")
    tab.clear_outputs()
    tab.save()
    assert again(tab).badges == A_ONLY and "saved notebook lacks 1 of them" in tab.text("start")


def test_any_cell_puts_the_whole_sheet_back_into_a_cleared_notebook(tab):
    tab.clear_outputs()
    tab.check("W", RIGHT["W"])
    assert statuses(graded(tab.save())) == {"A": "correct", "W": "correct"}


@pytest.mark.parametrize("has_run", [True, False])
def test_a_rename_under_a_running_kernel_is_followed(tab, tmp_path, has_run):
    tab = Tab(Path(shutil.copy(tab.save(), tmp_path)))
    if has_run:
        tab.run_all()
    tab.rename("mine.ipynb")
    tab.run_all().type("W", RIGHT["W"])
    assert again(tab).badges == {"A": "correct", "W": "correct"}
    assert Tab(write_lesson(tmp_path / "hw.ipynb")).run_all().badges == {}


def test_a_copy_that_gets_the_notebooks_old_number_on_the_disk_is_not_followed(tab):
    tab.save().rename(tab.path.with_name("hw-Copy1.ipynb"))
    tab.save()
    tab.type("W", RIGHT["W"])
    assert again(tab).badges == {"A": "correct", "W": "correct"}
    assert Tab(tab.path.with_name("hw-Copy1.ipynb")).run_all().badges == A_ONLY


def test_start_gives_a_clean_copy_in_place_of_a_renamed_lesson(tmp_path):
    tab = Tab(write_lesson(tmp_path / "00_start_here.ipynb")).run_all()
    tab.type("A", RIGHT["A"])
    tab.save().rename(tmp_path / "old.ipynb")
    copy_lessons(tmp_path)
    assert Tab(write_lesson(tab.path)).run_all().badges == {}


def test_without_the_journal_the_notebooks_own_answers_are_read(tmp_path):
    tab = Tab(write_lesson(tmp_path / "hw.ipynb"), remember=False).run_all()
    tab.type("A", RIGHT["A"])
    assert tab.run_all().badges == A_ONLY
    assert "Save before you restart" in tab.names["form"].widget.children[0].value
    tab.save()
    assert again(tab).badges == A_ONLY and not (tmp_path / ".pneuteach").exists()


@pytest.mark.parametrize(
    ("who", "name"), [('student="s1"', "no id"), ('student="s1", seed="autumn"', "no id, no seed")]
)
def test_answers_from_before_an_id_was_added_are_offered_with_the_help_that_was_opened(tab, who, name):
    tab.check("W", "2 lbf")
    tab.run("scratch", 'sheet.solution("W")')
    del tab.cells["scratch"]
    tab.type("W", RIGHT["W"])
    tab.run("start", f'sheet = Worksheet("start", {who})')
    tab.save()
    assert f'sheet.take_over("{name}")' in again(tab).text("start") and list(tab.badges) == ["W"]
    tab.run("take", f'sheet.take_over("{name}")')
    assert "take_over" not in tab.text("start")
    result = graded(again(tab).save(), seed="autumn" if "seed" in who else None)
    other_numbers = ["fits other numbers"] if "seed" in who else []
    assert [flag.split(":")[0] for flag in result.flags] == [*other_numbers, "solutions opened"]
    assert result.student == "s1"
    assert [result.records[blank].answer for blank in "AW"] == [RIGHT["A"], RIGHT["W"]]


def test_a_kernel_that_is_told_no_name_finds_the_only_notebook_that_fits(tab, tmp_path):
    assert Tab(tab.save().rename(tmp_path / "moved.ipynb"), is_named=False).run_all().badges == A_ONLY


def test_a_notebook_that_cannot_be_told_from_its_copy_says_how_to_bring_its_answers(tab, tmp_path):
    for name in ("a.ipynb", "b.ipynb"):
        shutil.copyfile(tab.save(), tmp_path / name)
    lost = Tab(tmp_path / "b.ipynb", is_named=False).run_all()
    assert lost.badges == {} and "cannot be found" in lost.text("start") and "take_over" in lost.text("start")
    assert 'href="data:application/json' in lost.cells["hand-in"]["outputs"][0]["data"]["text/html"]
    lost.save()  # the answer is now in the journal alone
    lost.run("take", 'sheet.take_over("b.ipynb")')
    assert lost.badges == A_ONLY


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("hw-Copy7.ipynb", "no such file"),
        ("x" * 5000, "no such file"),
        (3, "in quotes"),
        ("notes.txt", "neither a notebook nor"),
        ("clean.ipynb", "holds no answers"),
    ],
)
def test_take_over_names_what_is_wrong(tab, source, words):
    tab.path.with_name("notes.txt").write_text("A = 3")
    write_lesson(tab.path.with_name("clean.ipynb"))
    with pytest.raises(InputError, match=words):
        tab.run("take", f"sheet.take_over({source!r})")
    assert tab.badges == A_ONLY


def test_names_stay_text(tab):
    copy = copy_of(tab, "<img src=x> `$a$.ipynb")
    copy.run("start", 'sheet = Worksheet("start", student="<script>")')
    copy.run_all().type("P", RIGHT["P"])
    outputs = [again(tab).cells["start"]["outputs"][0], copy.cells["hand-in"]["outputs"][0]]
    for html in (output["data"]["text/html"] for output in outputs):
        assert "&lt;img" in html and "&lt;script" in html and "<img" not in html and "<script" not in html


def test_tries_are_counted_once_each_and_travel_with_the_notebook(tab, tmp_path):
    for text in ("6 psia", "40 psia", "6 psia"):
        tab.check("P", text)
    moved = Tab(tab.save().rename(tmp_path / "moved.ipynb")).run_all()
    moved.type("P", "40 psia")
    moved.type("P", RIGHT["P"])
    for path in (again(moved).save(), moved.names["my_file"]):
        records = graded(path).records
        assert [(records[name].tries, records[name].first) for name in "AP"] == [(1, RIGHT["A"]), (3, "6 psia")]


def test_a_search_over_many_values_keeps_a_small_record():
    record = Record("start", None, None, "A")
    for number in range(1000):
        record = record.answered(f"{number} in^2", number, "cell", f"cell{number}")
    assert (record.tries, record.first) == (1000, "0 in^2") and len(json.dumps(record.as_dict())) < 2000


def test_a_damaged_count_does_not_cost_the_answer():
    stored = Record("start", None, None, "A", "1 m^2", 5).as_dict() | {"tries": "two", "tried": [1], "new": 1}
    assert Record.from_dict(stored) == Record("start", None, None, "A", "1 m^2", 5)


def test_whole_numbers_may_be_written_with_a_point():
    record = Record("start", None, None, "A", "1 m^2", 1798128251400129, hints=2, tries=3)
    assert Record.from_dict(json.loads(json.dumps(record.as_dict()), parse_int=float)) == record


def hdpe_lesson(folder, name="hw.ipynb"):
    tab = Tab(write_lesson(folder / name))
    tab.cells = {name: cell for name, cell in tab.cells.items() if name not in RIGHT}
    tab.cells["start"]["source"] = 'sheet = Worksheet("hdpe")'
    return tab


def test_a_folder_that_names_no_notebook_opens_whole_in_the_first_and_is_offered_to_the_next(tmp_path):
    (tmp_path / ".pneuteach").mkdir()
    old = Path(shutil.copy(HERE / "answers-version-1.jsonl", tmp_path / ".pneuteach" / "hdpe.jsonl"))
    tab = hdpe_lesson(tmp_path).run_all()
    assert tab.badges == {"P_b": "correct", "f": "wrong"}
    assert "later answer stands" in tab.check("P_b", "14.7 psia")
    records = graded(again(tab).save(), problem="hdpe").records
    assert (records["f"].hints, records["f"].solution) == (2, True)
    assert (records["P_b"].answer, records["P_b"].tries, records["P_b"].first) == ("14.88 psia", 2, "14.7 psia")
    second = hdpe_lesson(tmp_path, "second.ipynb").run_all()
    assert second.badges == {} and "2 answers given in" in second.text("start")
    assert old.read_bytes() == (HERE / "answers-version-1.jsonl").read_bytes()


def test_a_journal_of_version_1_opens(tmp_path):
    (tmp_path / ".pneuteach").mkdir()
    shutil.copy(HERE / "journal-version-1.jsonl", tmp_path / ".pneuteach" / "hw.ipynb.jsonl")
    tab = Tab(write_lesson(tmp_path / "hw.ipynb"))
    tab.run("start", 'sheet = Worksheet("start", student="s1024")')
    assert "from the form stands" in tab.check("A", "50 in^2")
    assert tab.run_all().badges == {"A": "correct", "P": "wrong", "W": "correct"}


def test_the_hand_in_file_follows_later_answers_even_after_a_restart(tab):
    path = tab.names["my_file"]
    assert path == tab.path.with_name("hw-answers.json") and statuses(graded(path)) == A_ONLY
    tab.restart()
    tab.run("start")
    tab.check("W", RIGHT["W"])
    assert statuses(graded(path)) == {"A": "correct", "W": "correct"}
    assert "Answers in it: 2 of 9" in tab.text("hand-in")


def test_a_hand_in_file_with_answers_that_the_sheet_lacks_is_kept_and_offered(tab):
    first = tab.names["my_file"]
    before = first.read_bytes()
    shutil.rmtree(first.with_name(".pneuteach"))
    assert again(tab).badges == {} and first.read_bytes() == before
    assert tab.names["my_file"].name == "hw-answers (2).json" and "Do not send hw-answers.json" in tab.text("hand-in")
    assert 'sheet.take_over("hw-answers.json")' in tab.text("start")
    tab.run("take", 'sheet.take_over("hw-answers.json")')
    assert tab.badges == A_ONLY


def test_a_script_hands_in_too_and_replaces_no_other_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (notes := tmp_path / "start-s1-answers.json").write_text("my notes")
    sheet = Worksheet("start", student="s1")
    sheet.check("A", RIGHT["A"])
    result = graded(sheet.hand_in())
    assert (result.student, statuses(result), notes.read_text()) == ("s1", A_ONLY, "my notes")


def test_a_folder_that_cannot_be_written_still_gives_a_hand_in_file(tab, monkeypatch):
    write = Path.write_bytes

    def refuse(path, data):
        if path.parent == tab.path.parent:
            raise PermissionError(13, "Permission denied")
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", refuse)
    tab.type("W", RIGHT["W"])
    assert "cannot be written" in tab.run("hand-in")
    assert statuses(graded(tab.names["my_file"])) == {"A": "correct", "W": "correct"}
    shutil.rmtree(tab.names["my_file"].parent)
