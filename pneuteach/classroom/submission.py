"""What one file, or one row of a table, hands in."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace

from pneuteach.tutor.records import Record


@dataclass
class Submission:
    """`parts` is the file's path, and `row` its row if it is a table. `student` is the id that it states, if any.

    `fault` is the flag that says why it cannot be marked. An `is_stray` one is no attempt at an answer, such as a PDF
    or an empty row: it is reported only for a student who handed in nothing else. `gaps` are the flags
    that say that a notebook may lack answers, which a hand-in file can make good, as it can one that `is_cleared`.

    `saved` keeps a notebook's own records when a run replaces `records`. The last two fields serve that run: the source
    of each code cell, and the answers typed into the form that a cell shows, each with whether it replaced an answer
    from code.
    """

    parts: tuple[str, ...]
    row: int | None = None
    student: str | None = None
    records: list[Record] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    fault: str = ""
    is_stray: bool = False
    is_hand_in: bool = False
    is_cleared: bool = False
    gaps: list[str] = field(default_factory=list)
    saved: list[Record] = field(default_factory=list)
    code: list[str] = field(default_factory=list)
    typed: dict[int, dict[Record, bool]] = field(default_factory=dict)

    @property
    def source(self) -> str:
        """Its path, and its row if it has one, as a message names it."""
        path = "/".join(self.parts)
        return f"{path}, row {self.row}" if self.row else path

    @property
    def time(self) -> int:
        """When its last answer was checked. A table has no time."""
        return max((record.time for record in self.records), default=0)


def unreadable(parts: tuple[str, ...], reason: object, is_stray: bool = False) -> Submission:
    """The submission for the file at `parts`, which cannot be marked for this `reason`."""
    source, fault = "/".join(parts), str(reason)
    if source not in fault:
        fault = f"{source}. {fault}"
    return Submission(parts, fault=f"unreadable: {fault}", is_stray=is_stray)


def without_answers(records: Iterable[Record], overruled: Container[tuple[str, str]]) -> list[Record]:
    """`records`, with no answer for each (problem, blank) that is `overruled`. Their tries and their help stay."""
    return [replace(each, answer=None) if (each.problem, each.blank) in overruled else each for each in records]


def listed(names: list[str], most: int = 4) -> str:
    """The first `most` of `names`, and a count of the rest, as in "D, L and 3 more"."""
    if len(names) <= most:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most} more"
