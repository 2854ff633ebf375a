"""The verdict on one blank."""

from dataclasses import dataclass
from typing import Literal

from pneuteach.tutor.answers import CUT_SHORT, LONGEST_WRITTEN
from pneuteach.tutor.blanks import Written

Status = Literal["correct", "carried", "wrong", "unreadable", "blank", "recorded"]
SYMBOLS: dict[Status, str] = {
    "correct": "✓",
    "carried": "↪",
    "wrong": "✗",
    "unreadable": "?",
    "blank": "○",
    "recorded": "✎",
}
RECORDED = "Recorded."


@dataclass(frozen=True)
class Mark:
    """`message` is plain text. `origins` are the blanks where the error in a carried answer began.

    `answer` is the text as it was recorded, and `shown` the same with sensible digits and units.
    An answer that is only "recorded" is not judged here: it is in words, or it is given in an exam.
    """

    blank: str
    status: Status
    message: str
    mistake: str | None = None
    origins: tuple[str, ...] = ()
    answer: str | None = None
    shown: str | None = None


def open_mark(name: str) -> Mark:
    """The mark of a blank that has no answer."""
    return Mark(name, "blank", "Not answered yet.")


def written_mark(blank: Written, text: str) -> Mark:
    """The mark of an answer in words, which nothing here can judge."""
    message = RECORDED
    if text.endswith(CUT_SHORT):
        message += f" It is too long, so only its first {LONGEST_WRITTEN:,} characters are kept. Shorten it."
    elif blank.marks:
        message += " Your instructor will read it."
    return Mark(blank.name, "recorded", message, answer=text, shown=text)
