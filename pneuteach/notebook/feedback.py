"""How marks and help look. Colours are translucent and text keeps the theme's own, so both themes read well."""

import re
import textwrap
from collections.abc import Sequence
from html import escape

from pneuteach.notebook.output import Bundle, Shown
from pneuteach.tutor.answers import EQUALS, UNREADABLE, without_long_numbers
from pneuteach.tutor.marks import RECORDED, SYMBOLS, Mark, Status
from pneuteach.tutor.messages import CLOSE, NOT_JUDGED

COLOURS: dict[Status, str] = {
    "correct": "0,158,115",
    "recorded": "140,110,210",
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
    "recorded": RECORDED,
}
NOT_MATHS = 'class="tex2jax_ignore mathjax_ignore"'  # a student's dollar signs are not maths
NAME_STYLE = "font-family:var(--jp-code-font-family,monospace);font-weight:400"


def conversion(mark: Mark) -> str:
    """A number in the student's unit and in the blank's, or "" if the answer needed no converting."""
    shown = mark.shown or ""
    as_given = mark.answer, without_long_numbers(mark.answer or "")
    return shown if EQUALS in shown and shown not in as_given else ""


def mark_html(mark: Mark, note: str = "", *, with_answer: bool = True, latex: str = "") -> str:
    """A panel with the verdict of `mark`, and any `note` below it. `latex` typesets the answer in place of its text."""
    words = next((words for words in (CLOSE, NOT_JUDGED) if mark.message.startswith(words)), _WORDS[mark.status])
    label = escape(mark.blank)
    if mark.shown and not latex:
        label += f" = {escape(textwrap.shorten(mark.shown, 240, placeholder=' …'))}"
    if not with_answer:
        label = escape(conversion(mark))
    name = f'<span style="{NAME_STYLE}">{label}</span>&emsp;' if label else ""
    message = escape(mark.message.removeprefix(words).strip())
    if note:
        message += f"<br><i>{escape(note)}</i>"
    html = f"<div {NOT_MATHS}><b>{SYMBOLS[mark.status]}</b> {name}<b>{words}</b> {message}</div>"
    if latex:
        html += rf'<div style="margin:4px 0 2px 1.2em">$\displaystyle {escape(latex)}$</div>'
    return panel(html, mark.status)


def panel(html: str, tone: Status) -> str:
    """A box in the colour of the status `tone`."""
    colour = COLOURS[tone]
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
    style = f"background:rgba({COLOURS[status]},0.2);border-radius:3px;padding:3px 6px;white-space:nowrap"
    return f'<span style="{style}">{SYMBOLS[status]} {status}</span>'


class Feedback(Shown):
    """What `check` found.

    `status` is "correct", "carried", "wrong", "unreadable" or "blank", or else "recorded" for an answer in words or
    in an exam. `message` is plain text, and `mistake` the short name of a recognised mistake, or None.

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
