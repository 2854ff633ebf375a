"""How marks and help look. Colours are translucent and text keeps the theme's own, so both themes read well."""

import re
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from html import escape

from pneuteach.notebook.output import Bundle, Shown, without_kernel
from pneuteach.tutor.answers import EQUALS, UNREADABLE, without_long_numbers
from pneuteach.tutor.marks import SYMBOLS, Mark, Status
from pneuteach.tutor.messages import CLOSE, NOT_JUDGED
from pneuteach.tutor.problem import Problem

_COLOURS: dict[Status, str] = {
    "correct": "0,158,115",
    "carried": "40,140,220",
    "wrong": "225,80,30",
    "unreadable": "220,160,0",
    "blank": "140,140,140",
}
_WORDS: dict[Status, str] = {
    "correct": "Correct.",
    "carried": "Carried forward.",
    "wrong": "Not right yet.",
    "unreadable": "Cannot be read.",
    "blank": "",
}
_COUNTED_AS: dict[Status, str] = {"carried": "carried", "wrong": "wrong", "unreadable": "unreadable", "blank": "open"}
NOT_MATHS = 'class="tex2jax_ignore mathjax_ignore"'  # a student's dollar signs are not maths
_NAME = "font-family:var(--jp-code-font-family,monospace);font-weight:400"


def conversion(mark: Mark) -> str:
    """A number in the student's unit and in the blank's, or "" if the answer needed no converting."""
    shown = mark.shown or ""
    return shown if EQUALS in shown and shown != without_long_numbers(mark.answer or "") else ""


def mark_html(mark: Mark, note: str = "", *, with_answer: bool = True, latex: str = "") -> str:
    """A panel with the verdict of `mark`, and any `note` below it. `latex` typesets the answer in place of its text."""
    words = next((words for words in (CLOSE, NOT_JUDGED) if mark.message.startswith(words)), _WORDS[mark.status])
    label = escape(mark.blank)
    if mark.shown and not latex:
        label += f" = {escape(textwrap.shorten(mark.shown, 240, placeholder=' …'))}"
    if not with_answer:
        label = escape(conversion(mark))
    name = f'<span style="{_NAME}">{label}</span>&emsp;' if label else ""
    message = escape(mark.message.removeprefix(words).strip())
    if note:
        message += f"<br><i>{escape(note)}</i>"
    html = f"<div {NOT_MATHS}><b>{SYMBOLS[mark.status]}</b> {name}<b>{words}</b> {message}</div>"
    if latex:
        html += rf'<div style="margin:4px 0 2px 1.2em">$\displaystyle {escape(latex)}$</div>'
    return panel(html, mark.status)


def panel(html: str, tone: Status) -> str:
    """A box in the colour of the status `tone`."""
    colour = _COLOURS[tone]
    style = f"border-left:4px solid rgb({colour});background:rgba({colour},0.12);padding:4px 10px;margin:1px 0"
    return f'<div role="status" style="{style};line-height:1.5;max-width:740px">{html}</div>'


def as_typed(answer: str) -> str:
    """A recorded answer, short enough to stand in a sentence."""
    if answer.startswith(UNREADABLE):
        return "something unreadable"
    return textwrap.shorten(without_long_numbers(answer), 120, placeholder=" …")


def badge_html(status: Status) -> str:
    """The symbol and the word for `status`, to stand beside a box of the form. An open blank has none."""
    if status == "blank":
        return ""
    style = f"background:rgba({_COLOURS[status]},0.2);border-radius:3px;padding:3px 6px;white-space:nowrap"
    return f'<span style="{style}">{SYMBOLS[status]} {status}</span>'


class Feedback(Shown):
    """What `check` found.

    `status` is "correct", "carried", "wrong", "unreadable" or "blank". `message` is plain text, and `mistake` the
    short name of a recognised mistake, or None.

    >>> from pneuteach import Worksheet
    >>> feedback = Worksheet("hdpe").check("f", 0.0168)
    >>> feedback.status, feedback.mistake
    ('wrong', 'Darcy for Fanning')
    """

    def __init__(self, mark: Mark, note: str = "", latex: str = "") -> None:
        self.status, self.message, self.mistake = mark.status, mark.message, mark.mistake
        self._mark, self._note, self._latex = mark, note, latex

    def __repr__(self) -> str:
        echo = conversion(self._mark)
        words = filter(None, [self.message, echo and f"Your answer is {echo}.", self._note])
        return f"{SYMBOLS[self.status]} {self._mark.blank} ({self.status}): {' '.join(words)}"

    def _bundle(self) -> Bundle:
        return {"text/html": mark_html(self._mark, self._note, latex=self._latex), "text/plain": repr(self)}


class Help(Shown):
    """A hint or a worked solution. `text` is Markdown."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __repr__(self) -> str:
        return self.text

    def _bundle(self) -> Bundle:
        return {"text/markdown": self.text, "text/plain": self.text}


class Notice(Shown):
    """Lines about the answers themselves. They are plain text, with code between backticks. `link` is HTML."""

    def __init__(self, lines: Sequence[str], link: str = "") -> None:
        self._lines, self._link = lines, link

    def __repr__(self) -> str:
        return "\n".join(self._lines)

    def _bundle(self) -> Bundle:
        lines = [re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(line, quote=False)) for line in self._lines]
        body = "".join(f'<div style="margin:3px 0">{line}</div>' for line in [*lines, self._link] if line)
        return {"text/html": panel(f"<div {NOT_MATHS}>{body}</div>", "blank"), "text/plain": repr(self)}


class Progress(Shown):
    """How far a sheet has come.

    `statuses` has each blank's status, `counts` how many have each status, and `complete` whether all are correct.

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
        self.complete = self.counts["correct"] == len(marks)
        self._problem, self._marks = problem, marks

    @property
    def next(self) -> str | None:
        """The blank to look at next: the first that is wrong, or else the first that is open."""
        for wanted in (("wrong", "unreadable"), ("blank",), ("carried",)):
            for name, status in self.statuses.items():
                if status in wanted:
                    return name
        return None

    def totals(self) -> str:
        """The counts as a sentence, such as "3 of 9 correct, 1 wrong, 5 open"."""
        counts = [f"{self.counts['correct']} of {len(self.statuses)} correct"]
        counts += [f"{self.counts[status]} {word}" for status, word in _COUNTED_AS.items() if self.counts[status]]
        return ", ".join(counts) + "."

    def _advice(self) -> str:
        if self.next is None:
            return "All done."
        mark = self._marks[self.next]
        if mark.status == "blank":
            return f"Next: {self.next}."
        return f"Look at {self.next} next. {mark.message}"

    def __repr__(self) -> str:
        found = [f"{SYMBOLS[s]} {name} ({s})" for name, s in self.statuses.items() if s not in ("correct", "blank")]
        return "\n".join([self.totals(), *found, self._advice()])

    def headline(self) -> str:
        """HTML with the totals, what to do next, and a bar with a stretch for each status."""
        bar = "".join(self._stretch_of_bar(status) for status in _COLOURS if self.counts[status])
        return (
            f'<div {NOT_MATHS} style="max-width:760px"><b>{self.totals()}</b> '
            f"{escape(self._advice())}<div>{bar}</div></div>"
        )

    def _stretch_of_bar(self, status: Status) -> str:
        width = 99.9 * self.counts[status] / len(self.statuses)
        opacity = 0.3 if status == "blank" else 1
        style = f"display:inline-block;height:10px;width:{width:.2f}%;background:rgba({_COLOURS[status]},{opacity})"
        return f'<span style="{style}"></span>'

    def _bundle(self) -> Bundle:
        groups: dict[str, list[str]] = {}
        for name, status in self.statuses.items():
            style = f"{_NAME};background:rgba({_COLOURS[status]},0.18);padding:0 6px;margin:2px"
            chip = (
                f'<span title="{status}" '
                f'style="display:inline-block;border-radius:3px;{style}">{SYMBOLS[status]} {name}</span>'
            )
            groups.setdefault(self._problem.blanks[name].group, []).append(chip)
        cell = 'style="text-align:left;vertical-align:top;padding:3px 8px"'
        rows = "".join(
            f"<tr><th {cell}>{escape(group)}</th><td {cell}>{''.join(chips)}</td></tr>"
            for group, chips in groups.items()
        )
        legend = "✓ correct &ensp; ↪ right working on an earlier error &ensp; ✗ wrong &ensp; ? unreadable &ensp; ○ open"
        table = f'<table {NOT_MATHS} style="margin:6px 0;max-width:760px;table-layout:auto">{rows}</table>'
        return {"text/html": f"{self.headline()}{table}<small>{legend}</small>", "text/plain": repr(self)}


class FormFoot(Progress):
    """The ordinary output below a form. A widget leaves nothing in a saved notebook, so this carries its answers."""

    def _bundle(self) -> Bundle:
        return {"text/html": self.headline() + without_kernel("form"), "text/plain": repr(self)}
