"""One student's numbers, for a key or for the verdict on one answer. It is always said whose they are."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pneuteach import problems
from pneuteach.classroom.answer_table import BARE_NUMBER
from pneuteach.classroom.hand_out.opened import HandOut, open_hand_out
from pneuteach.classroom.roster import looks_like_a_name
from pneuteach.errors import InputError
from pneuteach.problems.origin import Origin
from pneuteach.tutor.answers import answer_text
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.marks import SYMBOLS, Mark
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem


@dataclass
class Version:
    """The `problem` with one set of numbers. `whose` says which in a sentence, and `warnings` why they may be wrong.

    `student` is None unless the numbers are a student's own.
    """

    origin: Origin
    problem: Problem
    student: str | None
    seed: str | None
    whose: str
    warnings: list[str] = field(default_factory=list)
    hand_out: HandOut | None = None

    @property
    def is_exam(self) -> bool:
        """Whether it comes from the folder of an exam."""
        return bool(self.hand_out and self.hand_out.memory.exam)

    def as_dict(self) -> dict[str, Any]:
        """What `pneuteach key --json` prints."""
        marks = {name: blank.marks for name, blank in self.problem.blanks.items()}
        return {"student": self.student, "seed": self.seed, **self.problem.key(), "marks": marks}

    @cached_property
    def on_paper(self) -> Problem:
        """The problem as it was printed. A later mend moves no letter and no unit there."""
        return self.hand_out.as_handed_to(self.student) if self.hand_out else self.problem

    def letters(self) -> dict[str, str]:
        """The letter of each blank, as the student's exam paper has it."""
        from pneuteach.classroom.pages.exam import letters

        return letters(self.on_paper)


def find_version(problem: str, student: str | None, seed: str | None) -> Version:
    """The numbers that a command line asks for. `problem` is a name, a file or a folder that `assign` wrote."""
    student = student if normal_id(student) else None
    if hand_out := open_hand_out(problem):
        return _handed_out(hand_out, student, hand_out.seed(seed))
    origin = problems.find_origin(problem)
    seed = seed if normal_id(seed) else None
    loaded = origin.load(student, seed)
    if not seed:
        version = Version(origin, loaded, None, None, "These are the common numbers, with no seed.")
        if student:
            version.whose = f"These are the common numbers, NOT personal ones for {student}: there is no seed."
            version.warnings.append(
                "--student has no effect without --seed. Add the seed, or name the hand-out folder."
            )
        return version
    if not student:
        whose = f"These are NO student's numbers: there is the seed {seed!r}, but no id."
        return Version(origin, loaded, None, seed, whose, ["--seed needs --student to give a student's numbers."])
    version = Version(
        origin, loaded, student, seed, f"These are the numbers of the id {student}, with the seed {seed!r}."
    )
    if looks_like_a_name(student):
        version.warnings.append(
            f"{student!r} looks like a name, but numbers come from the id. "
            "Give the id, or name the hand-out folder in place of the problem to have the name looked up."
        )
    return version


def _handed_out(hand_out: HandOut, typed: str | None, seed: str | None) -> Version:
    folder, student = hand_out.folder, None
    if typed:
        found = hand_out.students.look_up(typed, f"the roster of {folder}")
        whose = f"These are the common numbers, which everyone has in {folder}, and so has {found.in_words}."
        if seed:
            student = found.id
            whose = f"These are the numbers of {found.in_words} in {folder}, with the seed {seed!r}."
    elif seed:
        raise InputError(f"The numbers in {folder} are personal. Say whose with --student, by id, login or name.")
    else:
        whose = f"These are the common numbers, which everyone has in {folder}."
    origin = hand_out.origin
    return Version(origin, origin.load(student, seed), student, seed, whose, hand_out.notes, hand_out)


def check(version: Version, blank: str, answer: str, earlier: Sequence[str] = ()) -> str:
    """What a student is told for this `answer`. Each of their `earlier` answers is written as BLANK=ANSWER."""
    typed = {}
    for pair in earlier:
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f'--earlier takes a blank and its answer, as in --earlier "A=0.2 ft^2", not {pair!r}.')
        typed[_blank_meant(version, name.strip())] = text
    asked = _blank_meant(version, blank)
    if asked in typed:
        raise InputError(f"{asked} is the blank to check, so it cannot be among the --earlier answers too.")
    typed[asked] = answer

    answers, remarks = {}, {}
    for name, text in typed.items():
        answers[name], remarks[name] = _as_on_paper(version.on_paper, name, text)
    marks = Marking(version.problem, answers).marks
    return "\n\n".join(_verdict(marks[name], remarks[name]) for name in typed)


def _blank_meant(version: Version, typed: str) -> str:
    """A name comes before a letter, so brackets tell part (a) from a blank named a."""
    if typed not in version.problem.blanks:
        by_letter = {letter: name for name, letter in version.letters().items()}
        typed = by_letter.get(typed.strip("()."), typed)
    return version.problem.blank(typed).name


def _as_on_paper(problem: Problem, name: str, typed: str) -> tuple[str, str]:
    """The answer as it is marked, and a remark if that is not as it was typed."""
    text, unit = answer_text(problem.blanks[name], typed), problem.unit(name)
    if text is None:
        raise InputError(f"The answer to {name} is empty. Type it as it stands on the paper.")
    if unit and BARE_NUMBER.fullmatch(text):
        return f"{text} {unit}", f"The bare number was read in {unit}, the unit beside its box."
    return text, ""


def _verdict(mark: Mark, remark: str) -> str:
    lines = [f"{SYMBOLS[mark.status]} {mark.status}: {mark.blank} = {mark.shown or mark.answer or '…'}", mark.message]
    if mark.mistake:
        lines.append(f"Mistake: {mark.mistake}")
    return "\n  ".join(filter(None, [*lines, remark]))
