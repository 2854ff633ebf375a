"""What a check says, in a cell or in the form."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from pneuteach.notebook.answers import Answers
from pneuteach.notebook.feedback import Feedback, as_typed
from pneuteach.tutor.answers import without_long_numbers
from pneuteach.tutor.marks import Mark
from pneuteach.tutor.records import CELL, FORM, TAKEN, Record

_MOST_LISTED = 4
_TYPED = {FORM: "your answer from the form", TAKEN: "the answer that you took over"}
_LATER = {
    FORM: "Your later answer from the form",
    TAKEN: "The answer that you took over",
    CELL: "Your later answer from another cell",
}


@dataclass
class CellVerdict:
    """The output of a check in a cell, which gave `text` or nothing. It always shows the answer that stands."""

    blank: str
    text: str | None
    remark: str = ""  # on the quantity that gave the text
    latex: str = ""
    carries_sheet: bool = False

    def feedback(self, answers: Answers, note: str = "") -> Feedback:
        """What the cell's output says of the present `answers`, with any `note` below it."""
        mark, record = answers.marks[self.blank], answers.record(self.blank)
        if self.text is None and record.answer is not None:
            where = "from the form" if record.source == FORM else "from before"
            kept = f"Your answer {where} is kept: it is {mark.status}."
            return Feedback(Mark(self.blank, "blank", f"Nothing is filled in here. {kept}"))
        if self.text is None or record.is_answer(self.text):
            if mark.status == "unreadable":
                return Feedback(mark, note)
            return Feedback(mark, f"{self.remark} {note}".strip(), self.latex)
        later = _LATER.get(record.source, "Your later answer")
        mend = "run this cell again" if record.source == CELL else "type it into the form"
        return Feedback(mark, f"{later} stands. This cell gave {as_typed(self.text)}: to go back to that, {mend}.")

    def records(self, answers: Answers) -> list[Record]:
        """The record that the cell's output carries, if the blank has one.

        A cell that was overruled keeps its own answer, dated earlier. By that, `grade --run` knows which one stands.
        """
        record = answers.records.get(self.blank)
        if record is None:
            return []
        if self.text is None or record.is_answer(self.text):
            return [record]
        return [replace(record, answer=self.text, time=record.time - 1, source=CELL)]


def replacement(old: Record, was: Mark, answers: Answers) -> str:
    """What a cell's new answer has replaced, if that is something that the student may want back."""
    if old.answer is None or answers.record(old.blank).is_answer(old.answer):
        return ""
    if old.is_typed:
        return f"This replaces {_TYPED[old.source]}, {as_typed(old.answer)}."
    if was.status == "correct" and answers.marks[old.blank].status != "correct":
        return f"This replaces your correct answer, {as_typed(old.answer)}."
    return ""


def consequences(name: str, before: Mapping[str, Mark], after: Mapping[str, Mark]) -> str:
    """A sentence that lists the blanks which the new answer to `name` has made wrong, or "" if there are none."""
    wrong = [other for other, mark in after.items() if mark.status == "wrong" and other != name]
    spoilt = [other for other in wrong if before[other].status != "wrong"]
    if not spoilt:
        return ""
    listed = ", ".join(spoilt[:_MOST_LISTED])
    if len(spoilt) > _MOST_LISTED:
        listed += " and more"
    return f"This changes what follows. Work again: {listed}."


def latex_of(answer: object) -> str:
    """A sympy answer, typeset with short numbers. Typed text is shown as it was typed."""
    import sympy

    return without_long_numbers(sympy.latex(answer)) if isinstance(answer, sympy.Basic) else ""
