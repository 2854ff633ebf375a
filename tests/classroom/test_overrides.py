"""Overrides and written parts. Before any, s1 has 5 of 8, s2 has 3 with w_g wrong, and s3 has handed in nothing."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from fan_exercise import RIGHT, Fan, notebook, rows_of, words_of

from pneuteach import InputError
from pneuteach.classroom.grade import grade
from pneuteach.errors import ReadingWarning

ROSTER = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Fan (9)\n    Points Possible,,,,,16\n"
    '"Lee, Ann",71,s1,alee,A,\n"Roy, Bo",72,s2,broy,A,\n"Roy, Bo",73,s3,broy2,A,\n'
)
HEADER = "student,blank,mark,reason\n"
TEXT = '=1+1 <b>more</b> room,\n"so" slower'


@pytest.fixture(autouse=True)
def _class(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    Path("roster.csv").write_text(ROSTER)
    Path("in/s1.ipynb").write_text(notebook("s1", RIGHT | {"why": TEXT}))
    Path("in/s2.ipynb").write_text(notebook("s2", RIGHT | {"w_g": "7 kg/s"}))


def marked(rows=None, table=None, origin=None):
    if rows is not None:
        table = table or "changes.csv"
        Path(table).write_text(HEADER + rows, encoding="utf-8")
    return grade(origin or Fan(), [Path("in")], Path("out"), roster=Path("roster.csv"), overrides=table and Path(table))


def scores(summary):
    return [result.score for result in summary.results]


@pytest.mark.parametrize(
    ("rows", "score"),
    [
        ("s1,why,2,", 7),
        ("s1,V,1,", 3),
        ("s1,(b),1,", 3),  # the second part of an exam paper
        ("s1,,6.5,", 6.5),
        ("s1,,-2,", 3),
        ("s1,,+2,", 7),
        ("s1,,-20%,", 4),
        ("s1,V,-50%,", 3.5),
        ("s1,,-25%,\ns1,why,3,", 6),  # three quarters of 8
        ("s1,,-50%,\ns1,,7,", 3.5),
        ("s1,,-1,a\ns1,,-50%,b", 2),
        ("s1,why,,\nnobody,nothing,,", 5),
        ('ALEE,Why,"1,5",', 6.5),
        ("71,total,'−2,", 3),
        ("ann lee,,– 20 %,", 4),
        ('"Lee, Ann",,\'+1,', 6),
    ],
)
def test_a_row_sets_or_changes_a_mark(rows, score):
    assert scores(marked(rows)) == [score, 3, None]


def test_a_workbook_stores_a_percentage_as_a_fraction():
    book = openpyxl.Workbook()
    book.active.append(["Student", "Blank", "Mark", "Reason", "private"])
    book.active.append(["s1", None, -0.2, "late", "again!"])
    book.active["C2"].number_format = "0%"
    book.save("changes.xlsx")
    assert scores(marked(table="changes.xlsx"))[0] == 4
    assert "again!" not in words_of(Path("out/feedback/s1.html"))


def test_a_number_that_may_have_lost_its_plus_is_pointed_out():
    assert "set to 2, from 5. If a spreadsheet dropped a plus, type '+2" in str(marked("s1,,2,bonus"))
    assert "plus" not in str(marked("s1,why,2,\ns2,,7,"))


def test_a_change_stops_at_nothing_and_at_full_marks_and_says_so():
    summary = marked("s1,,+4,\ns2,V,-5,")
    assert scores(summary) == [8, 0, None]
    assert "row 2 would make the total 9, so it is 8" in str(summary)
    assert "row 3 would make V -2, so it is 0" in str(summary)


def test_every_fault_is_named_before_anything_is_written():
    rows = "s9,wy,x,\nBo Roy,,1,\ns1,V,4,\ns1,,20%,\ns2,V,1,\nbroy,V,2,\ns2,,-1,late\ns2,,-1,late\n,,1,"
    with pytest.raises(InputError) as refusal:
        marked(rows)
    starts = [
        "row 2: There is no student 's9'",
        "row 2: There is no blank named 'wy'. Did you mean why?",
        "row 2: 'x' is not a mark",
        "row 3: 'Bo Roy' may be s2 or s3",
        "row 4: The mark 4 is more than the 3 that V is worth",
        "row 5: 20% has no sign",
        "rows 6 and 7: Both set V of s2",
        "rows 8 and 9: Both change the total of s2 by -1",
        "row 10: It names no student",
    ]
    for line, start in zip(str(refusal.value).splitlines()[1:], starts, strict=True):
        assert line.strip().startswith(start)
    assert not Path("out").exists()


def test_an_override_reaches_every_result_and_only_that_students_page():
    marked("s1,why,2.5,Name <i>continuity</i>\ns1,,-20%,Two days late\ns2,w_g,2,Misprint\ns3,,4,On paper")
    assert [row["score"] for row in rows_of(Path("out/grades.csv"))] == ["6", "5", "4"]
    assert [row["Fan (9)"] for row in rows_of(Path("out/canvas-grades.csv"))] == ["16", "12", "10", "8"]
    report = words_of(Path("out/report.html"))
    assert "total -20%, from 7.5 to 6" in report
    assert "hardest" not in report
    first, second, third = (words_of(Path(f"out/feedback/s{number}.html")) for number in (1, 2, 3))
    for shown in ("−20% of the 7.5 earned so far", "Two days late", "Name <i>continuity</i>", "2.5 / 3", "<b>more</b>"):
        assert shown in first
        assert shown not in second + third
    assert "The same flow fills a larger area" in first
    assert "Misprint" in second
    assert "error" not in second
    assert "4 / 8" in third
    assert "On paper" in third
    assert "2.546" not in third


def test_a_penalty_gives_no_score_to_missing_work():
    summary = marked("s3,,-20%,late")
    assert scores(summary)[2] is None
    assert "s3: override not used: row 2" in str(summary)


def test_a_class_on_paper_needs_no_submissions():
    shutil.rmtree("in")
    Path("in").mkdir()
    results = marked("s1,V,3,\ns1,why,1,\ns2,V,2,").results
    assert [(each.score, each.unread) for each in results] == [(4, ()), (2, ("why",)), (None, ())]


def test_marking_again_uses_the_same_table_wherever_it_lies():
    marked("s1,,-1,late", "in/changes.csv")
    before = Path("in/changes.csv").read_bytes()
    again = marked()
    assert scores(again) == [4, 3, None]
    assert "used again" in str(again)
    assert Path("in/changes.csv").read_bytes() == before
    with pytest.warns(ReadingWarning, match="holds overrides, not answers"):
        other = marked("")
    assert scores(other) == [5, 3, None]
    assert "whose rows no longer count" in str(other)
    Path("changes.csv").unlink()
    with pytest.raises(InputError, match="no longer there"):
        marked()


def test_the_note_of_version_1_is_read_but_only_for_its_problem():
    Path("out").mkdir()
    shutil.copy(Path(__file__).with_name("overrides-version-1.json"), "out/.pneuteach-overrides.json")
    Path("changes.csv").write_text(HEADER + "s3,,1,")
    other = marked(origin=Fan(name="exercise-pump"))
    assert scores(other)[2] is None
    assert "for another problem" in str(other)
    assert scores(marked()) == [5, 3, 1]


def test_a_score_is_not_final_until_its_written_part_is_marked():
    summary = marked()
    assert [row["flags"][:9] for row in rows_of(Path("out/grades.csv"))] == ["not final", "", "missing: "]
    assert "not final" in str(summary)
    assert "Do not upload it yet" in str(summary)
    for page in ("report.html", "feedback/s1.html"):
        assert "not final" in words_of(Path("out", page))
    (row,) = rows_of(table := Path("out/written.csv"))
    assert (row["student"], row["blank"], row["mark"], row["out_of"], row["answer"]) == (
        "s1",
        "why",
        "",
        "3",
        f"'{TEXT}",
    )

    table.write_bytes(table.read_bytes().replace(b"s1,why,,", b"s1,why,2,Good"))
    summary = marked(table=table)
    assert scores(summary) == [7, 3, None]
    assert "not final" not in str(summary) + words_of(Path("out/feedback/s1.html"))
    assert "upload" not in str(summary)


def test_typed_marks_are_kept_and_go_on_into_the_table_for_late_work():
    marked()
    table = Path("out/written.csv")
    table.write_bytes(typed := table.read_bytes().replace(b"s1,why,,", b"s1,why,2,Good") + b"s2,,+1,Bonus\r\n")
    assert "were not used" in str(marked())
    assert list(Path("out").glob("written*")) == [table]
    Path("in/s3.ipynb").write_text(notebook("s3", {"why": "More area."}))
    marked(table=table)
    assert table.read_bytes() == typed
    later = Path("out/written-2.csv")
    later.write_bytes(later.read_bytes().replace(b"s3,why,,", b"s3,why,3,"))
    assert scores(marked(table=later)) == [7, 4, 3]


@pytest.mark.parametrize(("column", "cell"), [("", ""), (",why", ","), (",why", "," + "More area. " * 300)])
def test_a_table_of_answers_leaves_its_written_part_to_be_read(column, cell):
    Path("in/paper.csv").write_text(f"student,V (m/s){column}\ns3,2.546{cell}\n")
    late = marked().results[2]
    assert (late.score, late.unread, late.errors) == (3, ("why",), [])
    assert rows_of(Path("out/written.csv"))[1]["answer"].startswith(cell[1:].strip() or "(Nothing was typed")
