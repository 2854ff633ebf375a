"""The verdict on one blank."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["correct", "carried", "wrong", "unreadable", "blank", "recorded"]
SYMBOLS: dict[Status, str] = {
    "correct": "✓",
    "carried": "↪",
    "wrong": "✗",
    "unreadable": "?",
    "blank": "○",
    "recorded": "✎",
}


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
