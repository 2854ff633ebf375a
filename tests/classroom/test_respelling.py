"""A line file that is respelt between `assign` and `grade` keeps its fingerprint, but not its personal numbers."""

import re

import pytest

from pneuteach import Line
from pneuteach.classroom.assign import assign
from pneuteach.classroom.grade import grade
from pneuteach.classroom.roster import read_roster

HDPE = Line.example("hdpe")
LONG_RUN = next(
    f"route.{n}.length" for n, part in enumerate(HDPE.route) if str(getattr(part, "length", "")) == "325 ft"
)


@pytest.fixture(scope="module")
def handed_out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    (folder / "line.toml").write_text(HDPE.to_toml(), encoding="utf-8")
    (folder / "roster.csv").write_text("student\n" + "".join(f"s{n}\n" for n in range(16)), encoding="utf-8")
    assign(str(folder / "line.toml"), read_roster(folder / "roster.csv"), folder / "out", "autumn")
    return folder / "out" / "keys" / "answers.csv"


def graded(line, answers, folder):
    (folder / "graded.toml").write_text(line.to_toml(), encoding="utf-8")
    return grade(str(folder / "graded.toml"), [answers], folder / "marks", seed="autumn").results


@pytest.mark.parametrize(
    ("changes", "named"),
    [({LONG_RUN: "99.06 m"}, "325 ft"), ({LONG_RUN: "99.06 m", "solids.rate": "13607.7711 kg/h"}, "325 ft|30000 lb/h")],
)
def test_right_answers_that_lose_marks_name_the_difference(handed_out, tmp_path, changes, named):
    respelt = HDPE.with_changes(changes)
    assert respelt.fingerprint == HDPE.fingerprint
    results = graded(respelt, handed_out, tmp_path)
    assert any(each.score < each.out_of for each in results)
    for each in results:
        assert (each.score < each.out_of) == bool(re.search(f"other units: .*({named})", " ".join(each.flags)))


def test_the_file_that_was_handed_out_raises_no_flag(handed_out, tmp_path):
    assert all(each.score == each.out_of and not each.flags for each in graded(HDPE, handed_out, tmp_path))
