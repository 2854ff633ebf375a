"""What `grade` tells the instructor when it is done."""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pneuteach.classroom.graded import NOT_FINAL, Graded
from pneuteach.classroom.render import counted
from pneuteach.classroom.scoring import seed_in_words

_MOST_FLAGGED_SHOWN = 15


@dataclass(frozen=True)
class Summary:
    """`results` are the rows of grades.csv, and `written` says what each file is. `str()` gives a report.

    `remarks` are lines about the class as a whole, such as which overrides were used.
    """

    results: Sequence[Graded]
    written: dict[Path, str]
    seed: str | None
    remarks: Sequence[str] = ()

    def __str__(self) -> str:
        shares = [each.points_out_of(100) for each in self.results if each.score is not None]
        lines = [f"Marked {len(shares)} of {len(self.results)}, with {seed_in_words(self.seed)}."]
        if shares and any(each.out_of for each in self.results):
            lines[0] += f" The median is {statistics.median(shares):.0f} %."
        if waiting := sum(bool(each.unread) for each in self.results):
            lines += [
                f"The scores are not final: written parts still need your mark for {counted(waiting, 'student')}."
            ]
        lines += [*self.remarks, *self._flags()]
        lines += ["", *(f"{path}: {what}" for path, what in self.written.items())]
        return "\n".join(map(_printable, lines))

    def _flags(self) -> Iterator[str]:
        """Unmarked written parts are counted above, and would crowd out the rest."""
        flags = ([f"  {each.student}: {f}" for f in each.flags if not f.startswith(NOT_FINAL)] for each in self.results)
        flagged = list(filter(None, flags))
        if flagged:
            yield from ("", f"Flagged for you to look at: {len(flagged)}")
        for lines in flagged[:_MOST_FLAGGED_SHOWN]:
            yield from lines
        if len(flagged) > _MOST_FLAGGED_SHOWN:
            yield "  The rest are in grades.csv."


def _printable(line: str) -> str:
    """A student's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in line)
