"""The record of one blank, as it is kept in a notebook's outputs and on disk. It holds no verdict."""

import hashlib
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from pneuteach.errors import InputError
from pneuteach.tutor.answers import without_long_numbers
from pneuteach.tutor.personal import normal_id

VERSION = 1
METADATA_KEY = "pneuteach"  # an output's metadata holds a list of records under this key

# Where an answer came from. A record that does not say may be any of the three.
CELL, FORM, TAKEN = "cell", "form", "taken"

_TEXT = (str, type(None))
_REQUIRED: dict[str, type | tuple[type, ...]]
_REQUIRED = {"problem": str, "student": _TEXT, "seed": _TEXT, "blank": str, "answer": _TEXT}
_REQUIRED |= {"time": int, "hints": int, "solution": bool}
# Every reader passes over fields that it does not know, so these need no new version.
_OPTIONAL = {"source": str, "tries": int, "first": str, "tried": str, "in_cells": str}
_MOST_TRIED, _MOST_CELLS = 100, 20  # a loop may check thousands of values


class Owner(NamedTuple):
    """Whose answers these are, and to what. The id and the seed are in their one spelling."""

    problem: str
    student: str
    seed: str


@lru_cache(4096)
def owner_of(problem: str, student: str | None, seed: str | None) -> Owner:
    """The Owner for a problem's name, and for an id and a seed in any spelling."""
    return Owner(problem, normal_id(student), normal_id(seed))


def digest(text: str) -> str:
    """A short stand-in for a text. Last digits, which differ between computers, make no difference.

    >>> digest("0.1963495408493621 ft^2") == digest("0.19634954084936207 ft^2")
    True
    >>> digest("0.1963495408493621 ft^2") == digest("0.196 ft^2")
    False
    """
    plain = " ".join(without_long_numbers(text).split())
    return hashlib.sha256(plain.encode("utf-8", "replace")).hexdigest()[:8]


@dataclass(frozen=True, slots=True)
class Record:
    """`answer` is text, or None if only help was opened. `time` orders the answers, in microseconds since 1970.

    `tries` counts the different answers given, and `first` is the first of them; 0 and None where nobody counted.
    `tried` has a digest of each, and `in_cells` a "cell:digest" for what each cell last gave, with spaces between.
    """

    problem: str
    student: str | None
    seed: str | None
    blank: str
    answer: str | None = None
    time: int = 0
    hints: int = 0
    solution: bool = False
    source: str = ""
    tries: int = 0
    first: str | None = None
    tried: str = ""
    in_cells: str = ""

    @property
    def owner(self) -> Owner:
        """The problem, the student and the seed that this record belongs to."""
        return owner_of(self.problem, self.student, self.seed)

    @property
    def is_typed(self) -> bool:
        """Whether the answer is known to come from no cell, so that running the notebook cannot give it again."""
        return self.source in (FORM, TAKEN)

    def is_answer(self, answer: str) -> bool:
        """Whether `answer` is this record's answer, apart from spacing and last digits."""
        return self.answer is not None and digest(self.answer) == digest(answer)

    def has_tried(self, answer: str) -> bool:
        """Whether `answer` is this record's answer, or one of its earlier tries."""
        return self.is_answer(answer) or digest(answer) in self.tried.split()

    def overrules(self, answer: str) -> bool:
        """Whether a cell that gives `answer` only repeats what this record's answer has replaced."""
        return self.source != CELL and not self.is_answer(answer) and f":{digest(answer)}" in self.in_cells

    def answered(self, answer: str, time: int, source: str, cell: str = "") -> "Record":
        """The record after one more answer. `cell` names the cell that gave it, if one did."""
        tries = self.tries
        if not self.has_tried(answer):
            tries += 1
        if self.is_typed and self.is_answer(answer):
            source = self.source
        in_cells = self.in_cells.split()
        if cell:
            in_cells = [each for each in in_cells if not each.startswith(f"{cell}:")]
            in_cells.append(f"{cell}:{digest(answer)}")
        return replace(
            self,
            answer=answer,
            time=time,
            source=source,
            tries=tries,
            first=self.first or answer,
            tried=_joined([*self.tried.split(), digest(answer)], _MOST_TRIED),
            in_cells=_joined(in_cells, _MOST_CELLS),
        )

    def followed_by(self, other: "Record", time: int) -> "Record":
        """The record after the answer of `other` is taken over, with the help and the tries that led to it."""
        both = _joined([*self.tried.split(), *other.tried.split()], _MOST_TRIED)
        first = self.first
        if not first or other.has_tried(first):
            first = other.first
        return replace(
            self,
            answer=other.answer,
            time=time,
            hints=max(self.hints, other.hints),
            solution=self.solution or other.solution,
            source=TAKEN,
            tries=max(self.tries, other.tries, len(both.split())),
            first=first,
            tried=both,
            in_cells=_joined([*other.in_cells.split(), *self.in_cells.split()], _MOST_CELLS),
        )

    def as_dict(self) -> dict[str, Any]:
        """The record in its stored form, for JSON. Optional fields that are empty are left out."""
        names = [*_REQUIRED, *(name for name in _OPTIONAL if getattr(self, name))]
        return {"version": VERSION, **{name: getattr(self, name) for name in names}}

    @classmethod
    def from_dict(cls, stored: object) -> "Record":
        """The record that `stored` holds, or an InputError. A damaged count of tries does not cost the answer."""
        if isinstance(stored, dict) and float in map(type, stored.values()):
            stored = {key: _whole(value) for key, value in stored.items()}
        if not isinstance(stored, dict) or not isinstance(stored.get("version"), int):
            raise InputError("A recorded answer is damaged.")
        if stored["version"] != VERSION:
            raise InputError(f"An answer was recorded in format {stored['version']}. Upgrade pneuteach to read it.")
        fields: dict[str, Any] = {field: _shared(stored.get(field)) for field in _REQUIRED}
        if not all(map(isinstance, fields.values(), _REQUIRED.values())):
            raise InputError("A recorded answer is damaged.")
        for field, kind in _OPTIONAL.items():
            if isinstance(stored.get(field), kind):
                fields[field] = _shared(stored[field])
        return cls(**fields)


def _whole(value: object) -> object:
    """Some programs write 1 as 1.0."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _shared(value: object) -> object:
    """A notebook repeats each record several times, and a whole class's are held at once."""
    return sys.intern(value) if type(value) is str else value


def _joined(words: list[str], most: int) -> str:
    return " ".join(list(dict.fromkeys(words))[-most:])


def latest(records: Iterable[Record]) -> dict[str, Record]:
    """One record for each blank: its last answer, its longest count of tries, and all the help that was ever opened."""
    merged: dict[str, Record] = {}
    for record in records:
        older, newer = merged.setdefault(record.blank, record), record
        # Any answer counts as newer than help alone.
        if (newer.answer is not None, newer.time) < (older.answer is not None, older.time):
            older, newer = newer, older
        if older.tries > newer.tries:
            newer = replace(newer, tries=older.tries, first=older.first, tried=older.tried)
        if older.hints > newer.hints or (older.solution and not newer.solution):
            newer = replace(newer, hints=max(older.hints, newer.hints), solution=older.solution or newer.solution)
        merged[record.blank] = newer
    return merged


def by_owner(records: Iterable[Record]) -> dict[Owner, dict[str, Record]]:
    """The latest records of each owner, for a student to go on from.

    Records that count no tries are played again in order, which counts them. Any of their answers may be a cell's.
    """
    sheets: dict[Owner, dict[str, Record]] = {}
    for record in sorted(records, key=lambda each: each.time):
        sheet = sheets.setdefault(record.owner, {})
        old = sheet.get(record.blank) or Record(record.problem, record.student, record.seed, record.blank)
        if record.answer is not None and not record.tries:
            played = old
            if record.time != old.time or not old.is_answer(record.answer):
                played = old.answered(record.answer, record.time, source="", cell=digest(record.answer))
            record = replace(played, hints=record.hints, solution=record.solution)
        sheet[record.blank] = latest([old, record])[record.blank]
    return sheets


def has_tried(sheet: Mapping[str, Record], others: Iterable[Record]) -> bool:
    """Whether every answer in `others` has been given on `sheet` too."""
    return all(name in sheet and sheet[name].has_tried(text) for name, text in answered(others).items())


def answered(records: Iterable[Record]) -> dict[str, str]:
    """The answer to each blank that has one."""
    return {record.blank: record.answer for record in records if record.answer is not None}
