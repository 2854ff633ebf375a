"""Answers typed into a table: a row for each student and a column for each blank."""

import re
import warnings

from pneuteach.classroom.overrides.table import COLUMNS
from pneuteach.classroom.roster import ID_HEADINGS, id_column
from pneuteach.classroom.submission import Submission, listed, unreadable
from pneuteach.errors import InputError, ReadingWarning
from pneuteach.files import Table, read_table
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.records import Record
from pneuteach.units import readings, unit_in_header

BARE_NUMBER = re.compile(r"[-+−]?[\d.,'’ \u202f]+( ?[eE][-+−]?\d+|[xX×*·] ?10[-+−^*()\d⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
_NO_ANSWER = ("", "-", "–", "—", "...", "…")
_NOT_ANSWERS = ("name", "full name", "first name", "last name", "email", "section", "group", "notes", *ID_HEADINGS)


def read_answer_table(parts: tuple[str, ...], data: bytes, problem: Problem, seed: str | None) -> list[Submission]:
    """A submission for each row of the table `data`, whose path is `parts`. Its answers were worked with `seed`."""
    table = read_table("/".join(parts), expect=["student", *problem.blanks], data=data)
    if table.header[:4] == ("student", "score", "out_of", "flags"):
        raise InputError(f"{table.source} holds grades, not answers. Move it out of the submissions.")
    if all(name not in problem.blanks and table.column(name) is not None for name in COLUMNS[1:3]):
        message = f"{table.source} holds overrides, not answers. It counts only if it is given as --overrides."
        warnings.warn(message, ReadingWarning, stacklevel=2)
        return []
    if all(table.column(name) is None for name in problem.blanks):  # such as a lesson's data, sent in with it
        reason = f"It has no column for a blank of this problem, such as {listed(list(problem.blanks), 3)}."
        return [unreadable(parts, reason, is_stray=True)]
    student = id_column(table)
    columns = _columns(table, problem, student)
    units = {name: _unit(table, column, problem) for name, column in columns.items() if problem.unit(name) is not None}
    submissions = []
    for row in table.rows:
        submission = Submission(parts, row.number, row[student] or None)
        for name, column in columns.items():
            if row[column] not in _NO_ANSWER:
                text = row[column]
                if name in units:
                    text = table.measurement(row, column)
                if units.get(name) and BARE_NUMBER.fullmatch(text):
                    text = f"{text} {units[name]}"
                submission.records.append(Record(problem.name, submission.student, seed, name, str(text)))
        if not submission.records:
            submission.fault, submission.is_stray = f"missing: {submission.source} holds no answers.", True
        if submission.records or normal_id(submission.student):
            submissions.append(submission)
    if not submissions:
        raise InputError(f"{table.source} has no answers under its header.")
    return submissions


def _columns(table: Table, problem: Problem, student: int) -> dict[str, int]:
    """The column of each blank that has one."""
    blanks_in: dict[int, list[str]] = {}
    for name in problem.blanks:
        column = table.column(name)
        if column is not None:
            blanks_in.setdefault(column, []).append(name)
    chosen = {_blank_meant(table, column, names): column for column, names in blanks_in.items()}
    columns = {name: chosen[name] for name in problem.blanks if name in chosen}
    unused = []
    for column, heading in enumerate(table.header):
        is_known = column in (student, *columns.values()) or heading.casefold() in _NOT_ANSWERS
        if not is_known and any(row[column] for row in table.rows):
            unused.append(heading or f"number {column + 1}")
    if unused:
        message = f"{table.source}: these columns name no blank, and were not marked: {listed(unused, 8)}."
        warnings.warn(message, ReadingWarning, stacklevel=2)
    return columns


def _blank_meant(table: Table, column: int, names: list[str]) -> str:
    """Which of the blanks that fit a column is its own. Two may differ in letter case alone, as D and d do."""
    if len(names) == 1:
        return names[0]
    heading, _ = unit_in_header(table.header[column])
    if heading not in names:
        raise InputError(f"{table.source}: column '{heading}' may be {' or '.join(names)}. Spell it as one of them.")
    return heading


def _unit(table: Table, column: int, problem: Problem) -> str | None:
    """A misspelt unit is the table's fault, and must not cost the whole class a mark."""
    unit = unit_in_header(table.header[column])[1]
    try:
        if unit:
            readings(f"1 {unit}", ambient=problem.ambient)
    except InputError as error:
        raise InputError(f"{table.source}, column '{table.header[column]}': {error} Mend the header.") from None
    return unit
