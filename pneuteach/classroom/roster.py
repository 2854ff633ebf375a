"""Who is in the class: from a plain list, a Canvas gradebook or a Moodle grading worksheet."""

import difflib
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from pneuteach.errors import InputError
from pneuteach.files import Row, Table, decode, read_bytes, read_table
from pneuteach.files.delimited import as_csv
from pneuteach.tutor.personal import normal_id

System = Literal["plain", "canvas", "moodle"]

ID_HEADINGS = ("student id", "student number", "student no", "id number", "id", "student", "username", "login", "netid")
_NAME_HEADINGS = ("name", "full name", "student name", "student")
_EMAIL_HEADINGS = ("email", "email address", "e-mail", "e-mail address")
_EXPECTED = (*ID_HEADINGS, *_NAME_HEADINGS, *_EMAIL_HEADINGS, "SIS User ID", "SIS Login ID", "Identifier")
_PARTICIPANT = re.compile(r"(\D{3,}|[^\x00-\x7f]+ ?)(\d+)")
_LIKE_AN_ID = re.compile(r"[\d@]|^[a-z._-]+$")
_GRADE = re.compile(r"\d+([.,]\d+)?")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")


@dataclass(frozen=True)
class Student:
    """`aliases` are other ids that the roster gives, such as a login. `row` is the student's row in it.

    `account` is the number that Canvas or Moodle writes into the name of a downloaded file.
    """

    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()
    account: str = ""
    row: int = 0

    @property
    def in_words(self) -> str:
        """The id, after the name if there is one."""
        return f"{self.name} ({self.id})" if self.name else self.id


class Roster:
    """The students in the file's order. `table` is the file itself, and `system` says what wrote it.

    `content` has the bytes of that file, if the roster was read from one.
    """

    content: bytes | None = None

    def __init__(self, students: Sequence[Student], table: Table | None = None, system: System = "plain") -> None:
        self.table, self.system = table, system
        self._by_id: dict[str, Student] = {}
        for student in students:
            first = self._by_id.setdefault(normal_id(student.id), student)
            if first is not student:
                source = table.source if table else "The roster"
                raise InputError(
                    f"{source}: rows {first.row} and {student.row} have the same id "
                    f"({first.id!r} and {student.id!r}; case, spaces and leading zeros do not count). "
                    "Remove one, or give each student an id of their own."
                )
        pairs = {(normal_id(alias), student) for student in students for alias in student.aliases}
        uses = Counter(alias for alias, _ in pairs)
        self._by_alias = {alias: student for alias, student in pairs if uses[alias] == 1}
        self._by_account = {normal_id(student.account): student for student in students if student.account}

    def __iter__(self) -> Iterator[Student]:
        return iter(self._by_id.values())

    def __len__(self) -> int:
        return len(self._by_id)

    def find(self, student: str) -> Student | None:
        """The student with this id, or else with this alias."""
        return self._by_id.get(normal_id(student)) or self._by_alias.get(normal_id(student))

    def look_up(self, text: str, source: str) -> Student:
        """The one student whose id, login or name is `text`. Part of a name will do. `source` names this roster."""
        if student := self.find(text):
            return student
        words = _words(text)
        has_letters = any(map(str.isalpha, text))  # a number alone is an id, even if it is part of a name
        found = (
            [each for each in self if normal_id(text) in map(normal_id, each.aliases)]
            or [each for each in self if has_letters and sorted(words) == sorted(_words(each.name))]
            or [each for each in self if has_letters and set(words) <= set(_words(each.name))]
        )
        if len(found) == 1:
            return found[0]
        if found:
            candidates = "".join(f"\n  {each.in_words}" for each in found)
            raise InputError(f"{text!r} fits {len(found)} students on {source}. Give the id of one:{candidates}")
        spellings = {" ".join(sorted(_words(spelling))): each for each in self for spelling in (each.id, each.name)}
        near = difflib.get_close_matches(" ".join(sorted(words)), filter(None, spellings), 1, cutoff=0.75)
        advice = f"Did you mean {spellings[near[0]].in_words}?" if near else "Give a student's id, login or name."
        raise InputError(f"{text!r} is not on {source}. {advice}")

    def with_account(self, system: str, account: str) -> Student | None:
        """The student with this `account` number, if the roster comes from that `system`."""
        if system != self.system:
            return None
        return self._by_account.get(normal_id(account))


def read_roster(path: str | os.PathLike[str]) -> Roster:
    """The roster in the file at `path`. Its columns say whether it is a plain list, Canvas's or Moodle's."""
    content = read_bytes(path)
    table = read_table(path, expect=_EXPECTED, data=_with_heading(content, str(path)))
    if table.column("SIS User ID", "SIS Login ID") is not None and table.column("ID") is not None:
        roster = Roster(_canvas(table), table, "canvas")
    elif _is_moodle(table):
        roster = Roster(_moodle(table), table, "moodle")
    else:
        roster = Roster(_plain(table), table)
    if not len(roster):
        raise InputError(f"{path} lists no students. Put one in each row under the header.")
    roster.content = content
    return roster


def as_list(students: Sequence[Student]) -> bytes:
    """A plain roster of these `students`, as a CSV file."""
    rows = []
    for student in students:
        login = next((alias for alias in student.aliases if not _EMAIL.fullmatch(alias)), None)
        email = next(filter(_EMAIL.fullmatch, student.aliases), None)
        rows.append([student.id, student.name, login, email])
    return as_csv(["student", "name", "login", "email"], rows).encode("utf-8", "replace")


def looks_like_a_name(text: str) -> bool:
    """Whether `text` is likelier to be what a student is called than their id.

    >>> [looks_like_a_name(text) for text in ("Ada", "student 12", "s1024", "a.king")]
    [True, True, False, False]
    """
    return len(text.split()) > 1 or not _LIKE_AN_ID.search(text.strip())


def _words(name: str) -> list[str]:
    """The words of a name, without case or accents."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"\w+", "".join(letter for letter in letters if not unicodedata.combining(letter)))


def _with_heading(data: bytes, name: str) -> bytes:
    """A bare list of ids, one to a line, gets the header that it lacks."""
    if data.startswith(b"PK"):
        return data
    lines = [line.strip(' \t",;') for line in decode(data, name).splitlines()]
    lines = [line for line in lines if line]
    is_bare = lines and re.search(r"[\d@]", lines[0]) and all(re.fullmatch(r"[^\s,;|]+", line) for line in lines)
    has_heading = any(line.casefold() in _EXPECTED for line in lines)
    if is_bare and not has_heading:
        return "\n".join(["student", *lines]).encode()
    return data


def _cell(table: Table, row: Row, *names: str) -> str:
    column = table.column(*names)
    return "" if column is None else row[column]


def _student(row: Row, name: str, ids: Sequence[str], account: str = "") -> Student:
    """The first id that is filled in is the student's own. The rest are aliases."""
    first, *others = filter(None, ids)
    others += [alias.partition("@")[0] for alias in (first, *others) if _EMAIL.fullmatch(alias)]
    return Student(first, name, tuple(others), account, row.number)


def id_column(table: Table, *other_headings: str) -> int:
    """The index of the column of ids, which has a usual heading or one of `other_headings`.

    Where both are there, `student` may hold names beside an `ID`, or ids beside a running number.
    """
    column, student = table.column(*ID_HEADINGS, *other_headings), table.column("student")
    if student is not None and column != student and column == table.column("id"):
        cells = [row[student] for row in table.rows if row[student]]
        if 2 * sum(bool(_LIKE_AN_ID.search(cell)) for cell in cells) > len(cells):
            return student
    if column is None:
        return table.require("student")
    return column


def _plain(table: Table) -> list[Student]:
    column = id_column(table, *_EMAIL_HEADINGS)
    named = table.column(*_NAME_HEADINGS)
    students = []
    for row in table.rows:
        if not normal_id(row[column]):
            raise InputError(f"{table.where(row, column)}: The id is missing. Fill it in, or remove the row.")
        parts = _cell(table, row, "first name", "given name"), _cell(table, row, "last name", "surname", "family name")
        name = " ".join(parts).strip()
        if named is not None and named != column:
            name = row[named]
        aliases = _cell(table, row, "username", "login", "netid"), _cell(table, row, *_EMAIL_HEADINGS)
        students.append(_student(row, name, [row[column], *aliases]))
    return students


def _canvas(table: Table) -> list[Student]:
    students = []
    for row in table.rows:
        account, login, number = (_cell(table, row, name) for name in ("ID", "SIS Login ID", "SIS User ID"))
        name = _cell(table, row, "Student") or row[0]
        is_test_account = name in ("Student, Test", "Test Student") and not number
        if account and not is_test_account:  # "Points Possible" has no ID
            students.append(_student(row, name, [number, login, account], account))
    return students


def maximum_grade_column(table: Table) -> int | None:
    """In a Moodle worksheet of any language, the column that holds the same number in every row."""
    column = table.column("Maximum Grade")
    if column is not None:
        return column
    for column in range(3, len(table.header)):
        values = {row[column] for row in table.rows}
        if len(values) == 1 and re.fullmatch(r"[1-9]\d*([.,]\d+)?", values.pop()):
            # The grade comes just before it, and may be the same for everyone too.
            after = column + 1
            if after < len(table.header) and all(_GRADE.fullmatch(row[after]) for row in table.rows):
                return after
            return column
    return None


def _is_moodle(table: Table) -> bool:
    if table.column("Identifier") is not None and table.column("Full name", "Maximum Grade") is not None:
        return any(_PARTICIPANT.fullmatch(_cell(table, row, "Identifier")) for row in table.rows)
    found = [_PARTICIPANT.fullmatch(row[0]) for row in table.rows]
    if not all(found) or len({match[1] for match in found if match}) != 1:
        return False
    # Its headings are translated, so only its shape tells.
    return len(table.header) >= 8 and table.column("student") != 0 and maximum_grade_column(table) is not None


def _moodle(table: Table) -> list[Student]:
    students = []
    for row in table.rows:
        participant = _PARTICIPANT.fullmatch(row[table.column("Identifier") or 0])
        if not participant:
            continue  # a note or a total
        account, email = participant[2], next(filter(_EMAIL.fullmatch, row.cells), "")
        ids = [_cell(table, row, "ID number"), _cell(table, row, "Username"), email.partition("@")[0], email]
        if not any(ids):
            ids = [account]
        students.append(_student(row, _cell(table, row, "Full name") or row[1], ids, account))
    # Addresses at two domains can start alike. Such students go by their whole address.
    uses = Counter(normal_id(student.id) for student in students)
    for index, student in enumerate(students):
        is_from_address = any(alias.startswith(f"{student.id}@") for alias in student.aliases)
        if is_from_address and uses[normal_id(student.id)] > 1:
            address = next(filter(_EMAIL.fullmatch, student.aliases), student.id)
            students[index] = replace(student, id=address)
    return students
