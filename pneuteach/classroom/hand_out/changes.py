"""How a problem differs from the one that each student was handed."""

import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from pneuteach.classroom.graded import full_marks
from pneuteach.classroom.hand_out.memory import Edition
from pneuteach.classroom.submission import listed
from pneuteach.errors import InputError
from pneuteach.problems.origin import Origin, in_words
from pneuteach.tutor.answers import read_choice
from pneuteach.tutor.blanks import Choice, Design, Number, Written
from pneuteach.tutor.problem import Problem
from pneuteach.units import Q

_MOST_NAMED, _MOST_STUDENTS = 8, 40
_NUMERAL = re.compile(r"(?<![\w.])\d+(?:\.\d+)?")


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
            handed = edition.origin()
            for students in _alike(edition.students, seed):
                self._compare(handed.build(students[0], seed), origin.build(students[0], seed), students)

    def _compare(self, old: Problem, new: Problem, students: list[str]) -> None:
        if old.name != new.name:
            self._renamed = _renaming(old.name, new.name)
        old_givens, new_givens = seen_givens(old), seen_givens(new)
        moved = [name for name in old_givens | new_givens if not is_same(old_givens.get(name), new_givens.get(name))]
        kept = [name for name in old.blanks if name in new.blanks and _takes_old_answers(old, new, name)]
        answers = [name for name in kept if not is_same(_key(old, name), _key(new, name))]
        if not moved and old.line and new.line and old.line.fingerprint != new.line.fingerprint:
            moved = ["the line"]
        if not moved and answers:  # a margin of 1.5, say, may stand in the text and in a formula, and be no given
            moved = _replaced_in_text(old, new, kept)
        found = {
            "moved": moved,
            "added": [name for name in new.blanks if name not in old.blanks],
            "recast": [name for name in old.blanks if name in new.blanks and name not in kept],
            "dropped": [name for name in old.blanks if name not in new.blanks],
            "answers": answers,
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
        if recast := self._found["recast"]:
            sentences.append(f"It takes other options or another kind of answer for {listed(list(recast))}.")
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
            who = listed(list(touched), _MOST_STUDENTS)
            if len(touched) == self._students:
                who = f"everyone ({listed(list(touched), _MOST_NAMED)})"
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


def _takes_old_answers(old: Problem, new: Problem, name: str) -> bool:
    """Whether what a student could answer to the `old` blank can be read as an answer to the `new` one."""
    before, now = old.blanks[name], new.blanks[name]
    if isinstance(before, Choice) and isinstance(now, Choice):
        try:
            return all(read_choice(key, now) for key in before.options)
        except InputError:
            return False
    if isinstance(before, Number) and isinstance(now, Number):
        one, other = (Q(1, problem.calculation.entries[name].variable.si) for problem in (old, new))
        return one.is_compatible_with(other)
    return type(before) is type(now)


def _replaced_in_text(old: Problem, new: Problem, blanks: list[str]) -> list[str]:
    """A phrase for the numbers that have taken the place of others in the statement or the questions, if any have."""

    def numbers(problem: Problem) -> Counter[float]:
        text = " ".join([problem.statement, *map(problem.question, blanks)])
        return Counter(map(float, _NUMERAL.findall(text)))

    before, now = numbers(old), numbers(new)
    if before <= now or now <= before:
        return []
    came, went = (listed([f"{number:g}" for number in sorted(each)]) for each in (now - before, before - now))
    return [f"the text, which has {came} in place of {went}"]


def _renaming(old: str, new: str) -> str:
    if in_words(old) == in_words(new):
        return "It describes another line."
    return f"Its name is {in_words(new)}, but the students' answers belong to {in_words(old)}."
