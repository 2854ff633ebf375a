"""How far a sheet has come: its totals, what to do next, and a table of its blanks."""

from collections import Counter
from collections.abc import Mapping, Sequence
from html import escape

from pneuteach.notebook.feedback import COLOURS, NAME_STYLE, NOT_MATHS
from pneuteach.notebook.output import Bundle, Shown, without_kernel
from pneuteach.tutor.blanks import Written
from pneuteach.tutor.marks import SYMBOLS, Mark, Status
from pneuteach.tutor.problem import Problem

_COUNTED_AS: dict[Status, str] = {"carried": "carried", "wrong": "wrong", "unreadable": "unreadable", "blank": "open"}
_LEGEND = "✓ correct &ensp; ↪ right working on an earlier error &ensp; ✗ wrong &ensp; ? unreadable &ensp; ○ open"
_EXAM_LEGEND = "✎ recorded, whether right or wrong &ensp; ? unreadable &ensp; ○ open"


class Progress(Shown):
    """How far a sheet has come.

    `statuses` has each blank's status, and `counts` how many have each status. It is `complete` when all are correct,
    or recorded for the instructor. An optional blank may stay open.

    >>> from pneuteach import Worksheet
    >>> sheet = Worksheet("hdpe")
    >>> feedback = sheet.check("f", 0.0168)
    >>> progress = sheet.progress()
    >>> progress.statuses["f"], progress.counts["wrong"], progress.next, progress.complete
    ('wrong', 1, 'f', False)
    """

    def __init__(self, problem: Problem, marks: Mapping[str, Mark]) -> None:
        self.statuses = {name: mark.status for name, mark in marks.items()}
        self.counts = Counter(self.statuses.values())
        self._problem, self._marks = problem, marks
        # Where every blank is optional, as in a sheet for practice, they are all that there is to do.
        self._required = [name for name in marks if problem.blanks[name].marks] or list(marks)
        self.complete = self.next is None

    @property
    def next(self) -> str | None:
        """The blank to look at next: the first that is wrong, or else the first that is open and not optional."""
        for wanted in (("wrong", "unreadable"), ("blank",), ("carried",)):
            for name, status in self.statuses.items():
                if status in wanted and (status != "blank" or name in self._required):
                    return name
        return None

    def totals(self) -> str:
        """The counts, such as "3 of 9 correct, 1 wrong, 5 open." Written and optional blanks are counted apart."""
        written = [name for name in self._required if self._is_written(name)]
        checked = [name for name in self._required if name not in written]
        optional = [name for name in self.statuses if name not in self._required]
        sentences = []
        if checked:
            sentences.append(self._counted(checked, "recorded" if self._problem.is_exam else "correct"))
        if written:
            sentences.append(f"In words: {self._counted(written, 'recorded')}")
        if optional:
            answered = sum(self.statuses[name] != "blank" for name in optional)
            sentences.append(f"Optional: {answered} of {len(optional)} answered.")
        return " ".join(sentences)

    def _is_written(self, name: str) -> bool:
        """In an exam, words are recorded like any other answer."""
        return isinstance(self._problem.blanks[name], Written) and not self._problem.is_exam

    def _counted(self, names: Sequence[str], done: Status) -> str:
        counts = Counter(self.statuses[name] for name in names)
        parts = [f"{counts[done]} of {len(names)} {done}"]
        parts += [f"{counts[status]} {word}" for status, word in _COUNTED_AS.items() if counts[status]]
        return ", ".join(parts) + "."

    def _name(self, name: str) -> str:
        return f"{self._problem.letter(name)} {name}".strip()

    def _advice(self) -> str:
        if self.next is None:
            return "Ready to hand in." if self._problem.is_exam else "All done."
        mark = self._marks[self.next]
        if mark.status == "blank":
            return f"Next: {self._name(self.next)}."
        return f"Look at {self._name(self.next)} next. {mark.message}"

    def __repr__(self) -> str:
        to_mend = {name: s for name, s in self.statuses.items() if s not in ("correct", "recorded", "blank")}
        found = [f"{SYMBOLS[status]} {name} ({status})" for name, status in to_mend.items()]
        return "\n".join([self.totals(), *found, self._advice()])

    def headline(self) -> str:
        """HTML with the totals, what to do next, and a bar with a stretch for each status."""
        counts = Counter(self.statuses[name] for name in self._required)
        bar = "".join(_stretch_of_bar(status, counts[status], counts.total()) for status in COLOURS if counts[status])
        return (
            f'<div {NOT_MATHS} style="max-width:760px"><b>{self.totals()}</b> '
            f"{escape(self._advice())}<div>{bar}</div></div>"
        )

    def _chip(self, name: str) -> str:
        status, text = self.statuses[name], escape(self._name(name))
        if worth := self._problem.worth(name):
            text += f" <small>({worth})</small>"
        style = f"{NAME_STYLE};background:rgba({COLOURS[status]},0.18);padding:0 6px;margin:2px"
        return (
            f'<span title="{status}" '
            f'style="display:inline-block;border-radius:3px;{style}">{SYMBOLS[status]} {text}</span>'
        )

    def _legend(self) -> str:
        if self._problem.is_exam:
            return _EXAM_LEGEND
        if any(map(self._is_written, self.statuses)):
            return f"{_LEGEND} &ensp; ✎ recorded for your instructor"
        return _LEGEND

    def _bundle(self) -> Bundle:
        groups: dict[str, list[str]] = {}
        for name in self.statuses:
            groups.setdefault(self._problem.blanks[name].group, []).append(self._chip(name))
        cell = 'style="text-align:left;vertical-align:top;padding:3px 8px"'
        rows = "".join(
            f"<tr><th {cell}>{escape(group)}</th><td {cell}>{''.join(chips)}</td></tr>"
            for group, chips in groups.items()
        )
        table = f'<table {NOT_MATHS} style="margin:6px 0;max-width:760px;table-layout:auto">{rows}</table>'
        return {"text/html": f"{self.headline()}{table}<small>{self._legend()}</small>", "text/plain": repr(self)}


def _stretch_of_bar(status: Status, count: int, total: int) -> str:
    width = 99.9 * count / total
    opacity = 0.3 if status == "blank" else 1
    style = f"display:inline-block;height:10px;width:{width:.2f}%;background:rgba({COLOURS[status]},{opacity})"
    return f'<span style="{style}"></span>'


class FormFoot(Progress):
    """The ordinary output below a form. A widget leaves nothing in a saved notebook, so this carries its answers."""

    def _bundle(self) -> Bundle:
        return {"text/html": self.headline() + without_kernel("form"), "text/plain": repr(self)}
