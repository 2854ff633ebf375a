"""From each student's work to a score and its flags."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pneuteach import problems
from pneuteach.classroom.copying import AnswerKeys, count_wrong, flag_copies
from pneuteach.classroom.graded import Graded, full_marks, score_of, written_parts
from pneuteach.classroom.hand_ins import join_hand_in
from pneuteach.classroom.owners import StudentWork, stated_ids
from pneuteach.classroom.respelling import Respellings
from pneuteach.classroom.submission import Submission, listed
from pneuteach.errors import InputError
from pneuteach.problems.origin import EXERCISE, Origin, in_words
from pneuteach.tutor.answers import answer_text
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.personal import exam_seed, is_exam_seed, normal_id
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.records import Record, latest


class Scorer:
    """Marks against the problem and the seed that the instructor named. `carried` is a carried answer's credit."""

    def __init__(self, problem: str | Origin, seed: str | None, carried: float) -> None:
        if not 0 <= carried <= 1:
            raise InputError(f"--carried is the share of a mark, from 0 to 1, such as 0.5. It cannot be {carried:g}.")
        self.origin = problems.find_origin(problem)
        self.problem = self.origin.load()
        self.seed = seed if normal_id(seed) else None
        self.carried = carried
        self._versions: dict[str, Problem] = {}
        self._keys: AnswerKeys | None = None
        self._respellings = Respellings(self.origin, self.seed) if self.seed else None

    def score(self, class_work: Sequence[StudentWork]) -> Iterator[Graded]:
        """One result for each student, in order. Their work is first compared, to flag copies."""
        for work in class_work:
            join_hand_in(work)
        flag_copies(class_work)
        if self.seed:
            versions = {"the numbers without a seed": self.problem}
            for work in class_work:
                for student in (work.student.id, *(other for each in work.submissions for other in stated_ids(each))):
                    try:
                        versions[f"the numbers of {student}"] = self._version(student)
                    except InputError:
                        continue  # it comes up again, as a flag, when that student is marked
            self._keys = AnswerKeys(versions)
        return map(self._score_student, class_work)

    def version_or_default(self, student: str) -> Problem:
        """The problem with this student's numbers, or with everyone's if those cannot be made."""
        try:
            return self._version(student)
        except InputError:
            return self.problem

    def _version(self, student: str) -> Problem:
        if not self.seed:
            return self.problem
        if normal_id(student) not in self._versions:
            self._versions[normal_id(student)] = self.origin.build(student, self.seed)
        return self._versions[normal_id(student)]

    def _score_student(self, work: StudentWork) -> Graded:
        attempts = [each for each in work.submissions if not each.is_stray] or work.submissions[:1]
        if not attempts:
            return self._unmarked(work, "", [*work.flags, "missing: nothing was handed in."])
        # The last counts: work under the student's own id, and of that the latest.
        attempts.sort(key=lambda each: (all(map(work.has_id, stated_ids(each))), each.time))
        results = [self._score_safely(work, each) for each in attempts]
        *others, counted = sorted(results, key=lambda result: (result.score is not None, _has_answers(result)))
        flags = [*work.flags, *counted.flags]
        if others:
            flags.append(_several_submissions(counted, others))
            flags += [flag for other in others for flag in other.flags]
        return replace(counted, flags=tuple(dict.fromkeys(flags)))

    def _unmarked(self, work: StudentWork, source: str, flags: Sequence[str]) -> Graded:
        student = work.student
        return Graded(student.id, student.name, source, None, {}, {}, None, full_marks(self.problem), tuple(flags))

    def _score_safely(self, work: StudentWork, submission: Submission) -> Graded:
        try:
            return self._score(work, submission)
        except InputError as error:
            reason = str(error)
        except Exception as error:  # whatever one file holds, the rest of the class is marked
            reason = f"Marking failed with {error!r:.200}."
        return self._unmarked(work, submission.source, [f"unreadable: {submission.source}. {reason}"])

    def _score(self, work: StudentWork, submission: Submission) -> Graded:
        if submission.fault:
            return self._unmarked(work, submission.source, [submission.fault, *submission.flags])
        flags = [*submission.flags, *submission.gaps]
        records = [record for record in submission.records if record.problem == self.problem.name]
        if foreign := sorted({record.problem for record in submission.records} - {self.problem.name}):
            flags.append(f"another problem: {submission.source} answers {self._instead(foreign)}")
            if not records:
                return self._unmarked(work, submission.source, flags)

        # The numbers come from the id as it was typed, which may be this student's login.
        student = next(filter(work.has_id, stated_ids(submission)), work.student.id)
        marking, counted = self._mark(records, student)
        if submission.row and self.seed and normal_id(student) != normal_id(work.student.id):
            # A table does not say which of a student's ids the sheet was printed for.
            other_marking, other_counted = self._mark(records, work.student.id)
            if count_wrong(other_marking) < count_wrong(marking):
                marking, counted = other_marking, other_counted
        problem = marking.problem
        flags += self._doubts(marking, counted, submission)
        if self._respellings and (values := self._respellings.better_fit(marking, student)):
            flags.append(
                f"other units: the answers fit this line written with {'; '.join(values)}. Personal numbers are "
                "rounded in the file's own units, so grade with the line file just as it was handed out."
            )
        score, out_of = score_of(problem, marking.marks, self.carried), full_marks(problem)
        who = work.student
        result = Graded(
            who.id, who.name, submission.source, problem, marking.marks, counted, score, out_of, tuple(flags)
        )
        may_be_on_paper = bool(submission.row) or any(is_exam_seed(record.seed) for record in records)
        unread = tuple(name for name in written_parts(problem) if may_be_on_paper or name in marking.answers)
        return replace(result, unread=unread, is_from_table=bool(submission.row))

    def _instead(self, names: list[str]) -> str:
        """Ends a sentence on what a submission answers, given the `names` of the other problems in it."""
        asked = in_words(self.problem.name)
        answered = [in_words(name)[:80] for name in names]
        if asked in answered:
            return "a different line. Grade with the line file just as it was handed out."
        instead = f"{listed(answered)}, not {asked}."
        renamed = [name.removeprefix(EXERCISE) for name in names if name.startswith(EXERCISE)]
        if renamed and self.problem.name.startswith(EXERCISE):
            return f'{instead} If its file was renamed since, put name = "{renamed[0]:.80}" at the top of it.'
        return instead

    def _mark(self, records: list[Record], student: str) -> tuple[Marking, dict[str, Record]]:
        problem = self._version(student)
        if any(is_exam_seed(record.seed) for record in records):
            # An exam must not hold the seed, so its records name the givens. If those are right, so was the seed.
            paper = exam_seed({name: given.quantity for name, given in problem.givens.items()})
            records = [
                replace(each, student=student, seed=self.seed) if each.seed == paper else each for each in records
            ]
        counted = self._counted([record for record in records if record.blank in problem.blanks], student)
        texts = {name: answer_text(problem.blanks[name], record.answer) for name, record in counted.items()}
        return Marking(problem, {name: text for name, text in texts.items() if text is not None}), counted

    def _counted(self, records: list[Record], student: str) -> dict[str, Record]:
        """The latest answers. One from a second sheet, with other numbers, only fills a blank that is still open."""
        identities = {(record.student, record.seed) for record in records}
        own = {
            (stated, seed)
            for stated, seed in identities
            if normal_id(seed) == normal_id(self.seed) and (not self.seed or normal_id(stated) == normal_id(student))
        }
        counted = latest(records)
        if own != identities:
            for name, record in latest(each for each in records if (each.student, each.seed) in own).items():
                if record.answer is not None:
                    counted[name] = replace(record, hints=counted[name].hints, solution=counted[name].solution)
        return counted

    def _doubts(self, marking: Marking, records: dict[str, Record], submission: Submission) -> Iterator[str]:
        answered = [records[name] for name in marking.answers]
        if not answered:
            yield "no answers: no blank was filled in."
        others = {record.seed for record in answered if normal_id(record.seed) != normal_id(self.seed)}
        if any(map(is_exam_seed, others)):
            yield (
                f"another paper: the exam had other numbers than this student gets with {seed_in_words(self.seed)}. "
                "Check the seed, whose paper it was, and that no given has changed since."
            )
        elif others:
            worked_with = listed(sorted(map(seed_in_words, others)))
            yield f"another seed: worked with {worked_with}, but marked with {seed_in_words(self.seed)}."
        elif self.seed and not submission.row and any(not record.student for record in answered):
            yield "no id: the worksheet names no student, so it did not show this student's numbers."
        if self._keys and (whose := self._keys.better_fit(marking)):
            yield f"fits other numbers: the answers fit {whose}."
        if opened := [name for name in marking.marks if name in records and records[name].solution]:
            yield f"solutions opened: {listed(opened)}."


def _several_submissions(counted: Graded, others: list[Graded]) -> str:
    count = "two" if len(others) == 1 else len(others) + 1
    flag = f"{count} submissions: "
    if counted.score is not None:
        flag += f"{counted.source} counts. "
    return f"{flag}{listed([_score_in_words(other) for other in others])}."


def _score_in_words(result: Graded) -> str:
    if result.score is None:
        return f"{result.source} has no score"
    return f"{result.source} scores {result.score:g}"


def _has_answers(result: Graded) -> bool:
    return any(mark.status != "blank" for mark in result.marks.values())


def seed_in_words(seed: str | None) -> str:
    """A phrase for a message: "the seed 'autumn'" or "no seed"."""
    return f"the seed {seed!r:.40}" if normal_id(seed) else "no seed"
