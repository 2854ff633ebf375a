"""Fill the scores into the instructor's own Canvas or Moodle export."""

import re
from collections.abc import Sequence

from pneuteach.classroom.graded import Graded, is_weighted
from pneuteach.classroom.roster import Roster, maximum_grade_column
from pneuteach.classroom.submission import listed
from pneuteach.errors import InputError, unknown_name
from pneuteach.files import Table
from pneuteach.tutor.problem import Problem

_ASSIGNMENT = re.compile(r"(.*?) ?\((\d+)\)( \(.*\))?")


class Gradebook:
    """`column` is the one to fill, and `maximum` the points that full marks are worth there, if the file says."""

    def __init__(self, roster: Roster, title: str | None) -> None:
        assert roster.table is not None
        self.roster, self.table = roster, roster.table
        if roster.system == "canvas":
            self.column, self.maximum = _canvas_column(self.table, title)
        else:
            self.column, self.maximum = _moodle_column(self.table, title)
        is_workbook = self.table.filled({}).startswith(b"PK")  # as every zip does
        suffix = ".xlsx" if is_workbook else ".csv"
        self.name = f"{roster.system}-grades{suffix}"

    def filled(self, results: Sequence[Graded]) -> bytes:
        """The export with the points of `results` in it. A student without a score keeps whatever it held."""
        cells: dict[tuple[int, int], object] = {}
        # A later row with the same id is that of someone else who claimed it.
        for student, result in {self.roster.find(each.student): each for each in reversed(results)}.items():
            if student and result.score is not None:
                points = result.points_out_of(self.maximum or result.out_of)
                cells[student.row, self.column] = round(points, 2)
        return self.table.filled(cells)

    def describe(self, problem: Problem, results: Sequence[Graded]) -> str:
        """Says what the filled file holds, and on what scale, for `results` on `problem`."""
        if self.maximum:
            scale = f"out of {self.maximum:g}"
        elif is_weighted(problem):
            scale = "one point for each mark"
        else:
            scale = "one point for each blank"
        what = f"your export with '{self.table.header[self.column]}' filled in, {scale}"
        if any(result.unread for result in results):
            return f"{what}. Do not upload it yet: it lacks the marks for written parts"
        return what


def _canvas_column(table: Table, title: str | None) -> tuple[int, float | None]:
    """The assignment that was named, or else the only one, or else the only one without grades."""
    students = [row for row in table.rows if row[table.require("ID")]]
    # "Points Possible" stands just above the first student, in any language.
    points = next((row for row in reversed(table.rows) if row.number < students[0].number), None)
    assignments = {at: match for at, heading in enumerate(table.header) if (match := _ASSIGNMENT.fullmatch(heading))}
    titles = [match[1] for match in assignments.values()]
    if title is not None:
        wanted = " ".join(title.casefold().split())
        found = [at for at, match in assignments.items() if wanted in map(str.casefold, (match[0], *match.groups("")))]
        if not found:
            raise InputError(f"{table.source}: {unknown_name(title, titles, 'assignment')}")
    else:
        found = [at for at in assignments if len(assignments) == 1 or not any(row[at] for row in students)]
    if not assignments:
        raise InputError(f"{table.source} has no assignment. Create it in Canvas, and export the gradebook again.")
    if len(found) != 1:
        choices = listed([repr(table.header[at]) for at in found or assignments], 12)
        raise InputError(f"{table.source} has several assignments. Name one with --column: {choices}.")
    (column,) = found
    if points and points[column]:
        return column, table.number(points, column)
    return column, None


def _moodle_column(table: Table, title: str | None) -> tuple[int, float | None]:
    maximum = maximum_grade_column(table)
    if maximum is None:
        raise InputError(f"{table.source} has no 'Maximum Grade'. Grade the assignment in points, and export it again.")
    column = table.require(title) if title else table.column("Grade")
    if column is None:  # in another language, it still stands just before the maximum
        column = maximum - 1
    return column, table.number(table.rows[0], maximum)
