"""One sheet's answers and their marks, and the rule for which answer stands."""

import time
from collections.abc import Iterable
from dataclasses import replace

from pneuteach.notebook.store import Store
from pneuteach.tutor.help import has_hints, hints, is_withheld, worked_solution
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.marks import Mark
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.records import CELL, Record, answered, latest, owner_of
from pneuteach.tutor.sealed import unjudged_marks


class Answers:
    """One student's answers to one problem, with their marks.

    Where a method is told to `keep` a record, it goes to the notebook's `store`. Otherwise it stays with this object,
    as a script's checks do.
    """

    def __init__(self, problem: Problem, student: str | None, seed: str | None, store: Store) -> None:
        self.problem, self.student, self.seed, self.store = problem, student, seed, store
        self.owner = owner_of(problem.name, student, seed)
        self._private: dict[str, Record] = {}
        self._hints_shown: dict[str, int] = {}
        self._marking: Marking | None = None
        store.load(self.owner)

    @property
    def records(self) -> dict[str, Record]:
        """The record of each blank that has one, in the order of the blanks."""
        found = latest([*self.store.sheets.get(self.owner, {}).values(), *self._private.values()])
        return {name: found[name] for name in self.problem.blanks if name in found}

    @property
    def texts(self) -> dict[str, str]:
        """The answer to each blank that has one, as text."""
        return answered(self.records.values())

    @property
    def marking(self) -> Marking:
        """The marking of the present answers. It is made again only when one of them has changed."""
        texts = self.texts
        if self._marking is None or self._marking.answers != texts:
            self._marking = Marking(self.problem, texts)
        return self._marking

    @property
    def marks(self) -> dict[str, Mark]:
        """The mark of every blank, by its name."""
        if self.problem.is_exam:
            return unjudged_marks(self.problem, self.texts)
        return self.marking.marks

    def record(self, name: str) -> Record:
        """The record of the blank `name`, which is empty if the student has not touched that blank."""
        return self.records.get(name) or Record(self.problem.name, self.student, self.seed, name)

    def give(self, name: str, text: str, source: str, cell: str = "", keep: bool = True) -> str:
        """Record `text` as the answer to `name`, unless a cell only repeats an answer that was replaced.

        Returns a warning if the answer could not be written to disk, or else "".
        """
        old = self.record(name)
        if source == CELL and old.overrules(text):
            return ""
        # Another computer's clock may have been ahead.
        last = max((record.time for record in self.records.values()), default=0)
        now = max(time.time_ns() // 1000, last + 1)
        return self._save([old.answered(text, now, source, cell)], keep)

    def take(self, others: Iterable[Record]) -> str:
        """Make the answers in `others` this sheet's own. Returns a warning, as `give` does.

        They keep their times where they can, since those show a copy.
        """
        pairs = [(self.record(other.blank), other) for other in others]
        return self._save([own.followed_by(other, max(other.time, own.time + 1)) for own, other in pairs], keep=True)

    def next_hint(self, name: str, keep: bool) -> str:
        """The next hint for the blank `name`, in Markdown. The record notes that it was opened."""
        if not has_hints(self.problem, name):
            return "An exam has no hints." if self.problem.is_exam else f"There is no hint for `{name}`."
        texts = hints(self.problem, name, self.marking)
        number = min(self._hints_shown.get(name, 0) + 1, len(texts))
        self._hints_shown[name] = number
        old = self.record(name)
        self._save([replace(old, hints=max(old.hints, number))], keep)
        onward = "Ask again for the next one."
        if number == len(texts):
            onward = "That is the last."
            if not is_withheld(self.problem, name):
                onward += f' `sheet.solution("{name}")` shows the answer.'
        return f"**Hint {number} of {len(texts)}** for `{name}`. *{onward}*\n\n{texts[number - 1]}"

    def solution(self, name: str, keep: bool) -> str:
        """The worked solution of the blank `name`, in Markdown. The record notes that it was opened, if it has one."""
        if not is_withheld(self.problem, name):
            text = f"**Solution** for `{name}`\n\n{worked_solution(self.problem, name)}"
            self._save([replace(self.record(name), solution=True)], keep)
            return text
        if self.problem.is_exam:
            return "An exam has no solutions."
        return f"Your instructor marks `{name}`, so there is no solution to show."

    def _save(self, records: list[Record], keep: bool) -> str:
        if keep:
            return self.store.save(records)
        self._private |= {record.blank: record for record in records}
        return ""
