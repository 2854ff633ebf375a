"""What a notebook shows of one sheet. After each answer, every output that it outdates is rewritten."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pneuteach.notebook import offers
from pneuteach.notebook.answers import Answers
from pneuteach.notebook.carriers import is_first_in_cell, metadata, output_name
from pneuteach.notebook.feedback import Feedback, FormFoot, Help, Notice, Progress, as_typed
from pneuteach.notebook.hand_in import hand_in_notice, write_hand_in, written_before
from pneuteach.notebook.journal import FOLDER
from pneuteach.notebook.output import Shown, kernel_shell, request, show
from pneuteach.notebook.verdicts import CellVerdict, consequences, latex_of
from pneuteach.tutor.answers import answer_text
from pneuteach.tutor.blanks import Algebra
from pneuteach.tutor.records import CELL, FORM, answered, digest

_GREETING, _PROGRESS, _FOOT, _HAND_IN = "greeting", "progress", "foot", "hand-in"
_MOST_FORMS, _MOST_VERDICTS = 3, 500  # older ones belong to cells that have been run again
_LOST = (
    "This notebook's file cannot be found from here, so any answers saved in it were not read. If it has some, run "
    '`sheet.take_over("its file name.ipynb")` before you save. A file from `sheet.hand_in()` will do too.'
)

_PAGES: dict[object, Page] = {}
_ANSWERING = threading.RLock()  # a kernel may serve the form in one thread while a cell runs in another


def page_of(answers: Answers) -> Page:
    """In a notebook, a sheet that is made again goes on with the outputs and the forms of the one before."""
    page = _PAGES.setdefault((answers.store, answers.owner), Page(answers)) if kernel_shell() else Page(answers)
    page.answers = answers
    return page


def resend_outputs() -> None:
    """Our JupyterLab extension calls this by name, when its page may have missed some rewrites."""
    with _ANSWERING:
        for page in _PAGES.values():
            page.resend()


class Page:
    def __init__(self, answers: Answers) -> None:
        self.answers = answers
        self._forms: list[Callable[[], None]] = []
        self._summaries: set[str] = set()
        self._verdicts: dict[str, tuple[CellVerdict, Feedback]] = {}
        self._offers: list[offers.Offer] = []
        self._hand_in: Path | None = None

    def greet(self) -> None:
        """Say which answers were remembered, and which others were found."""
        self._offers = offers.find_offers(self.answers)
        if self.answers.store.notebook:
            self._summaries |= {_PROGRESS, _FOOT}  # the page may still have these from an earlier kernel
            if written_before(self.answers):
                self._summaries.add(_HAND_IN)
        if repr(self._summary(_GREETING)):
            self._show_summary(_GREETING)
        if self.answers.records:
            self.refresh()

    def check_in_cell(self, name: str, answer: Any) -> Feedback:
        answers = self.answers
        blank = answers.problem.blank(name)
        text = answer_text(blank, answer)
        verdict = CellVerdict(name, text, latex_of(answer) if isinstance(blank, Algebra) else "")
        output = output_name(answers, name, text or "")
        with _ANSWERING:
            self._verdicts.pop(output, None)
            old = answers.record(name)
            note = "" if text is None else self._give(name, text, CELL)
            if old.is_typed and old.answer and not answers.record(name).is_typed:
                note = f"This replaces your answer from the form, {as_typed(old.answer)}. {note}".strip()
            feedback = verdict.feedback(answers, note)
            if kernel_shell():
                verdict.carries_sheet = is_first_in_cell(answers)
                feedback._show(self._metadata_of(verdict, output), output)
                self._verdicts = dict([*self._verdicts.items(), (output, (verdict, feedback))][-_MOST_VERDICTS:])
        return feedback

    def check_in_form(self, name: str, typed: str) -> str:
        """Returns a note to go below the mark."""
        text = answer_text(self.answers.problem.blank(name), typed)
        with _ANSWERING:
            return "" if text is None else self._give(name, text, FORM)

    def hint_in_form(self, name: str) -> str:
        with _ANSWERING:
            text = self.answers.next_hint(name, keep=True)
            self.refresh()
        return text

    def show_help(self, name: str, text: str) -> Help:
        shown, records = Help(text), self.answers.records
        self.refresh()
        shown._show(metadata(self.answers, [records[name]], records.values() if is_first_in_cell(self.answers) else ()))
        return shown

    def show_progress(self) -> Progress:
        progress = Progress(self.answers.problem, self.answers.marks)
        self._show_summary(_PROGRESS, progress)
        return progress

    def add_form(self, refresh: Callable[[], None]) -> None:
        self._forms = [*self._forms, refresh][-_MOST_FORMS:]

    def show_form_foot(self) -> None:
        self._show_summary(_FOOT)

    def hand_in(self) -> Path:
        self._hand_in = write_hand_in(self.answers)
        self._offers = offers.find_offers(self.answers)
        self._show_summary(_HAND_IN)
        return self._hand_in

    def take_over(self, source: str | os.PathLike[str]) -> None:
        with _ANSWERING:
            report = Notice(offers.take_over(source, self.answers))
            self.refresh()
            if _GREETING in self._summaries:
                self._rewrite(_GREETING)
        report._show(metadata(self.answers, list(self.answers.records.values())))

    def refresh(self, by_cell: bool = False) -> None:
        """The outputs come before the forms, so that no ✓ shows there before a save would keep it."""
        if kernel_shell():
            if _HAND_IN in self._summaries:
                self._hand_in = write_hand_in(self.answers)
            for kind in sorted(self._summaries - {_GREETING}):
                self._rewrite(kind)
            self._rewrite_verdicts(by_cell)
        for refresh_form in self._forms:
            refresh_form()

    def resend(self) -> None:
        for kind in sorted(self._summaries - {_GREETING}):
            self._rewrite(kind)
        for output, (verdict, shown) in self._verdicts.items():
            show(shown._bundle(), self._metadata_of(verdict, output), output, again=True)

    def _give(self, name: str, text: str, source: str) -> str:
        """Returns what else the student should know: that the answer is not safe, or what it spoils."""
        answers, cell = self.answers, _running_cell() if source == CELL else ""
        before, old = answers.marks, answers.record(name)
        warning = answers.give(name, text, source, cell, keep=source == FORM or bool(kernel_shell()))
        if answers.record(name).answer != old.answer:
            self.refresh(by_cell=source == CELL)
        return warning or consequences(name, before, answers.marks)

    def _rewrite_verdicts(self, by_cell: bool) -> None:
        """Work in cells is a record of tries, so one cell rewrites another's verdict only to take back its ✓."""
        for output, (verdict, shown) in list(self._verdicts.items()):
            if by_cell and shown.status != "correct" and verdict.text is not None:
                continue
            now = verdict.feedback(self.answers)
            if _gist(now) != _gist(shown):
                show(now._bundle(), self._metadata_of(verdict, output), output, again=True)
                self._verdicts[output] = verdict, now

    def _metadata_of(self, verdict: CellVerdict, output: str) -> dict[str, Any]:
        records = self.answers.records
        rest = [each for name, each in records.items() if verdict.carries_sheet or name == verdict.blank]
        return metadata(self.answers, verdict.records(self.answers), rest, output)

    def _summary(self, kind: str) -> Shown:
        """One of the outputs that tell of the whole sheet."""
        answers = self.answers
        if kind == _GREETING:
            return Notice([*_welcome(answers), *offers.offer_lines(self._offers, answers)])
        if kind == _HAND_IN and self._hand_in:
            return hand_in_notice(answers, self._hand_in, offers.offer_lines(self._offers, answers))
        return (FormFoot if kind == _FOOT else Progress)(answers.problem, answers.marks)

    def _show_summary(self, kind: str, summary: Shown | None = None) -> None:
        if kernel_shell():
            self._summaries.add(kind)
            name, records = output_name(self.answers, kind), list(self.answers.records.values())
            (summary or self._summary(kind))._show(metadata(self.answers, records, name=name), name)

    def _rewrite(self, kind: str) -> None:
        name, records = output_name(self.answers, kind), list(self.answers.records.values())
        show(self._summary(kind)._bundle(), metadata(self.answers, records, name=name), name, again=True)


def _gist(feedback: Feedback) -> object:
    """A ✓ stays true when only the reason for it changes."""
    return feedback.status, feedback._mark.answer, feedback.status == "correct" or feedback.message


def _running_cell() -> str:
    """JupyterLab and VS Code say which cell it is. Elsewhere its source has to stand for it."""
    return digest(request("metadata", "cellId") or request("content", "code"))


def _welcome(answers: Answers) -> list[str]:
    store, texts = answers.store, answers.texts
    lines = [_LOST] if store.is_lost else []
    if not texts:
        return lines
    saved = answered(store.saved.get(answers.owner, {}).values())
    unsaved = sum(saved.get(name) != text for name, text in texts.items())
    words = f"Welcome back. Answers remembered from before: {len(texts)}."
    if store.came_from and saved:
        words += f" They came along from {store.came_from}. From here on, this notebook is on its own."
    if unsaved and store.is_on:
        words += f" Of these, {unsaved} came from the folder {FOLDER}. Save the notebook, so that it holds them too."
    return [words, *lines]
