"""How a problem differs from the one that each student was handed."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from pneuteach import problems
from pneuteach.classroom.graded import full_marks
from pneuteach.classroom.memory import Edition
from pneuteach.classroom.submission import listed
from pneuteach.problems.origin import Origin, in_words
from pneuteach.tutor.blanks import Design, Number, Written
from pneuteach.tutor.problem import Problem

_MOST_NAMED = 8


class Changes:
    """What `origin` would change for the students of these `editions`. It raises InputError if it cannot be built."""

    def __init__(self, origin: Origin, editions: Sequence[Edition], seed: str | None) -> None:
        self._students = sum(len(edition.students) for edition in editions)
        self._renamed = ""
        # For each kind of change, the students that it touches, by given or by blank.
        self._found: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        self._totals = 0.0, 0.0
        data = stored_form(origin)
        for edition in editions:
            if edition.problem == data:
                continue
            handed = problems.origin_from_data(edition.problem)
            for students in _alike(edition.students, seed):
                self._compare(handed.build(students[0], seed), origin.build(students[0], seed), students)

    def _compare(self, old: Problem, new: Problem, students: list[str]) -> None:
        if old.name != new.name:
            self._renamed = _renaming(old.name, new.name)
        old_givens, new_givens = seen_givens(old), seen_givens(new)
        moved = [name for name in old_givens | new_givens if not is_same(old_givens.get(name), new_givens.get(name))]
        if not moved and old.line and new.line and old.line.fingerprint != new.line.fingerprint:
            moved = ["the line"]
        kept = [name for name in old.blanks if name in new.blanks]
        found = {
            "moved": moved,
            "added": [name for name in new.blanks if name not in old.blanks],
            "dropped": [name for name in old.blanks if name not in new.blanks],
            "answers": [name for name in kept if not is_same(_key(old, name), _key(new, name))],
            "marks": [name for name in kept if old.blanks[name].marks != new.blanks[name].marks],
        }
        for kind, names in found.items():
            for name in names:
                self._found[kind][name] += students
        if full_marks(old) != full_marks(new):
            self._totals = full_marks(old), full_marks(new)

    @property
    def unseen(self) -> list[str]:
        """A sentence for each change that would mark someone on what they were never shown."""
        sentences = [self._renamed] if self._renamed else []
        sentences += self._by_student("moved", "Other numbers")
        if added := self._found["added"]:
            sentences.append(f"It asks for {listed(list(added), _MOST_NAMED)}, which the hand-out did not.")
        return sentences

    @property
    def mended(self) -> list[str]:
        """A sentence for each change in how the same numbers are marked."""
        sentences = list(self._by_student("answers", "Another right answer"))
        if dropped := self._found["dropped"]:
            sentences.append(f"No longer asked: {listed(list(dropped), _MOST_NAMED)}.")
        if marks := self._found["marks"]:
            sentences.append(f"Other marks for {listed(list(marks), _MOST_NAMED)}.")
        before, now = self._totals
        if before != now:
            sentences.append(f"The total is {now:g} marks, and was {before:g}.")
        return sentences

    def _by_student(self, kind: str, heading: str) -> Iterator[str]:
        names_for: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for name, students in self._found[kind].items():
            names_for[tuple(students)].append(name)
        for touched, names in names_for.items():
            who = listed(list(touched), _MOST_NAMED)
            if len(touched) == self._students:
                who = f"everyone ({who})"
            yield f"{heading} for {listed(names, _MOST_NAMED)}: {who}."


def stored_form(origin: Origin) -> dict[str, Any]:
    """The data of `origin`, as it is once it has been saved and read again."""
    return json.loads(json.dumps(origin.as_data()))


def seen_givens(problem: Problem) -> dict[str, Any]:
    """The SI value of each given that a student is told, in the table or in the drawing."""
    calculation = problem.calculation
    return {name: calculation.values[name] for name in calculation.givens if name not in problem.blanks}


def is_same(one: Any, other: Any) -> bool:
    """Whether two values differ by no more than writing one in another unit can make them."""
    if isinstance(one, float | int) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-9)
    return bool(one == other)


def _alike(students: list[str], seed: str | None) -> list[list[str]]:
    """The students in groups that are sure to have the same numbers."""
    if seed or not students:
        return [[student] for student in students]
    return [students]


def _key(problem: Problem, name: str) -> Any:
    blank = problem.blanks[name]
    if isinstance(blank, Design | Written):  # what is stored is only one good answer
        return None
    if isinstance(blank, Number):
        return problem.calculation.values[name]
    return problem.answer(name)


def _renaming(old: str, new: str) -> str:
    if in_words(old) == in_words(new):
        return "It describes another line."
    return f"Its name is {in_words(new)}, but the students' answers belong to {in_words(old)}."
