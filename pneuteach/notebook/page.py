"""What a notebook shows of one sheet. After each answer, every output that it outdates is rewritten."""

from __future__ import annotations

import json
import os
import threading
from pathlib import Path
from typing import Any, Protocol

from pneuteach.notebook import offers
from pneuteach.notebook.answers import Answers
from pneuteach.notebook.carriers import is_first_in_cell, metadata, output_name, outputs_with_unknown_answers
from pneuteach.notebook.feedback import Feedback, Help, Notice
from pneuteach.notebook.greeting import welcome_lines
from pneuteach.notebook.hand_in import hand_in_notice, write_hand_in, written_before
from pneuteach.notebook.held import as_held
from pneuteach.notebook.output import Shown, cell_run, kernel_shell, request, show
from pneuteach.notebook.progress import FormFoot, Progress
from pneuteach.notebook.store import Store
from pneuteach.notebook.verdicts import CellVerdict, consequences, latex_of, replacement
from pneuteach.tutor.answers import UNREADABLE, answer_text
from pneuteach.tutor.blanks import Algebra
from pneuteach.tutor.records import CELL, FORM, Owner, Record, digest

_GREETING, _PROGRESS, _FOOT, _HAND_IN = "greeting", "progress", "foot", "hand-in"
_MOST_FORMS, _MOST_VERDICTS = 3, 500  # older ones belong to cells that have been run again
_REPLACED = "This is from before the sheet's id or seed changed, and no longer counts. Choose Run ▸ Run All Cells."
_PASTED = "The answer that was here is another notebook's. Run this cell to give it in this one."

_PAGES: dict[tuple[Store, Owner], Page] = {}
_ANSWERING = threading.RLock()  # a kernel may serve the form in one thread while a cell runs in another


class Boxes(Protocol):
    """What a page needs of a form."""

    def refresh(self) -> None:
        """Show the sheet's present answers and marks."""

    def close(self, reason: str) -> None:
        """Show `reason` in place of the boxes."""


def page_of(answers: Answers) -> Page:
    """The page for `answers`. In a notebook, a sheet that is made again keeps the outputs and forms of the last."""
    if not kernel_shell():
        return Page(answers)
    page = _PAGES.setdefault((answers.store, answers.owner), Page(answers))
    page.answers = answers
    return page


def resend_outputs(on_page: str = "[]") -> None:
    """Send every sheet's outputs again. `on_page` is JSON, with the metadata of each output that the page holds.

    Our JupyterLab extension calls this by name, when the outputs may be out of step.
    """
    with _ANSWERING:
        for page in _PAGES.values():
            if not page.is_replaced:
                page.resend(json.loads(on_page))


class Page:
    """The outputs and forms that show one sheet's `answers`. It `is_replaced` once its cell makes another sheet."""

    def __init__(self, answers: Answers) -> None:
        self.answers = answers
        self.is_replaced = False
        self._cell, self._run = "", ""  # the cell that opened the sheet, and which run of that cell it was
        self._welcome: list[str] = []
        self._forms: list[Boxes] = []
        self._summaries: set[str] = set()
        self._verdicts: dict[str, tuple[CellVerdict, Feedback]] = {}
        self._offers: list[offers.Offer] = []
        self._hand_in: Path | None = None

    def greet(self) -> None:
        """Say which answers were remembered, and which others were found."""
        answers, store = self.answers, self.answers.store
        self.is_replaced = False
        self._cell, self._run = _running_cell(), cell_run()
        for other in self._others():
            if other._cell == self._cell and other._run != self._run:
                other._retire()
        self._welcome, self._offers = welcome_lines(answers), offers.find_offers(answers)
        if store.notebook:
            self._summaries |= {_PROGRESS, _FOOT}  # the page may still have these from an earlier kernel
            if output_name(answers, _HAND_IN) in store.saved_outputs or written_before(answers):
                self._summaries.add(_HAND_IN)
        if answers.records:
            self.refresh()
        if self._welcome or offers.offer_lines(self._offers, answers):
            self._show_summary(_GREETING)

    def check_in_cell(self, name: str, answer: object) -> Feedback:
        """Record and mark the `answer` that a cell gives to the blank `name`. Shows the feedback, and returns it."""
        answers = self.answers
        blank = answers.problem.blank(name)
        answer, remark = as_held(answers.problem, name, answer)
        text = answer_text(blank, answer)
        verdict = CellVerdict(name, text, remark)
        if isinstance(blank, Algebra) and text and not text.startswith(UNREADABLE):
            verdict.latex = latex_of(answer)
        output = output_name(answers, name, text or "")
        with _ANSWERING:
            self._verdicts.pop(output, None)
            old, was = answers.record(name), answers.marks[name]
            note = self._give(name, text, CELL)
            feedback = verdict.feedback(answers, f"{replacement(old, was, answers)} {note}".strip())
            if kernel_shell():
                verdict.carries_sheet = is_first_in_cell(answers)
                feedback._show(self._metadata_of(verdict, output), output)
                self._verdicts[output] = verdict, feedback
                if len(self._verdicts) > _MOST_VERDICTS:
                    oldest = next(iter(self._verdicts))
                    del self._verdicts[oldest]
        return feedback

    def check_in_form(self, name: str, typed: str) -> str:
        """Record and mark what was `typed` into the box of the blank `name`. Returns a note to go below the mark."""
        text = answer_text(self.answers.problem.blank(name), typed)
        with _ANSWERING:
            return self._give(name, text, FORM)

    def hint_in_form(self, name: str) -> str:
        """The next hint for the blank `name`, in Markdown."""
        with _ANSWERING:
            text = self.answers.next_hint(name, keep=True)
            self.refresh()
        return text

    def show_help(self, name: str, text: str) -> Help:
        """Show the Markdown `text` of a hint or a solution for the blank `name`, and return it as Help."""
        shown, records = Help(text), self.answers.records
        self.refresh()
        own = [records[name]] if name in records else []
        rest = records.values() if is_first_in_cell(self.answers) else ()
        shown._show(metadata(self.answers, own, rest))
        return shown

    def show_progress(self) -> Progress:
        """Show the progress table, which then follows later answers, and return it."""
        progress = Progress(self.answers.problem, self.answers.marks)
        self._show_summary(_PROGRESS, progress)
        return progress

    def add_form(self, form: Boxes) -> None:
        """Keep `form` up to date with later answers."""
        self._forms = [*self._forms, form][-_MOST_FORMS:]

    def show_form_foot(self) -> None:
        """Show the output below a form, which carries the form's answers into the saved notebook."""
        self._show_summary(_FOOT)

    def hand_in(self) -> Path:
        """Write the hand-in file, show what is in it, and return its path."""
        path = self._write_hand_in()
        self._offers = offers.find_offers(self.answers)
        self._show_summary(_HAND_IN)
        return path

    def take_over(self, source: str | os.PathLike[str]) -> None:
        """Copy in the answers of `source`, which is an offer's name or a file, and show what changed."""
        with _ANSWERING:
            report = Notice(offers.take_over(source, self.answers))
            self.refresh()
        report._show(metadata(self.answers, list(self.answers.records.values())))

    def refresh(self, by_cell: bool = False) -> None:
        """Rewrite all that is out of date. `by_cell` says that a cell's answer is the cause.

        The outputs come before the forms, so that no ✓ shows there before a save would keep it.
        """
        if kernel_shell():
            if _HAND_IN in self._summaries:
                self._write_hand_in()
            self._rewrite_summaries()
            self._rewrite_verdicts(by_cell)
        for form in self._forms:
            form.refresh()

    def resend(self, on_page: list[dict[str, Any]]) -> None:
        """Send this sheet's outputs again. If the metadata `on_page` holds unknown answers, read the file first."""
        answers, store = self.answers, self.answers.store
        if store.notebook and not store.is_lost and outputs_with_unknown_answers(answers, on_page):
            store.load(answers.owner)  # the file may have been replaced, as by an upload, while the kernel ran on
            self._welcome, self._offers = welcome_lines(answers), offers.find_offers(answers)
            self._summaries.add(_GREETING)
            self.refresh()
            for name, notebook in outputs_with_unknown_answers(answers, on_page).items():
                if notebook != store.notebook.name:
                    self._withdraw(name, _PASTED, [])
        if not answers.records:
            return
        self._rewrite_summaries()
        for output, (verdict, shown) in self._verdicts.items():
            show(shown._bundle(), self._metadata_of(verdict, output), output, again=True)

    def _others(self) -> list[Page]:
        """The other sheets of this notebook that are in use."""
        pages = (page for page in _PAGES.values() if page.answers.store is self.answers.store)
        return [page for page in pages if page is not self and not page.is_replaced]

    def _retire(self) -> None:
        """Its cell now makes another sheet, so its ticks and its form must not pass for that one's."""
        records = list(self.answers.records.values())
        carried = {output_name(self.answers, kind): records for kind in self._summaries}
        carried |= {output: verdict.records(self.answers) for output, (verdict, _) in self._verdicts.items()}
        for name, shown in carried.items():
            self._withdraw(name, _REPLACED, shown)
        for form in self._forms:
            form.close(_REPLACED)
        self.is_replaced, self._forms, self._verdicts = True, [], {}

    def _withdraw(self, name: str, reason: str, records: list[Record]) -> None:
        show(Notice([reason])._bundle(), metadata(self.answers, records, name=name), name, again=True)

    def _write_hand_in(self) -> Path:
        self._hand_in = write_hand_in(self.answers, in_use=[other._hand_in for other in self._others()])
        return self._hand_in

    def _give(self, name: str, text: str | None, source: str) -> str:
        """Returns what else the student should know: that the answer is not safe, or what it spoils."""
        if text is None:
            return ""
        answers = self.answers
        cell = _running_cell() if source == CELL else ""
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
            if not _say_the_same(now, shown):
                show(now._bundle(), self._metadata_of(verdict, output), output, again=True)
                self._verdicts[output] = verdict, now

    def _metadata_of(self, verdict: CellVerdict, output: str) -> dict[str, object]:
        records = self.answers.records
        rest = [each for name, each in records.items() if verdict.carries_sheet or name == verdict.blank]
        return metadata(self.answers, verdict.records(self.answers), rest, output)

    def _summary(self, kind: str) -> Shown:
        """One of the outputs that tell of the whole sheet."""
        answers = self.answers
        if kind == _GREETING:
            lines = [*self._welcome, *offers.offer_lines(self._offers, answers)]
            return Notice(lines or ["No other answers are left to take over."])
        if kind == _HAND_IN and self._hand_in:
            return hand_in_notice(answers, self._hand_in, offers.offer_lines(self._offers, answers))
        if kind == _FOOT:
            return FormFoot(answers.problem, answers.marks)
        return Progress(answers.problem, answers.marks)

    def _show_summary(self, kind: str, summary: Shown | None = None) -> None:
        if kernel_shell():
            self._summaries.add(kind)
            name, records = output_name(self.answers, kind), list(self.answers.records.values())
            summary = summary or self._summary(kind)
            summary._show(metadata(self.answers, records, name=name), name)

    def _rewrite_summaries(self) -> None:
        for kind in sorted(self._summaries):
            name, records = output_name(self.answers, kind), list(self.answers.records.values())
            show(self._summary(kind)._bundle(), metadata(self.answers, records, name=name), name, again=True)


def _say_the_same(one: Feedback, other: Feedback) -> bool:
    """A ✓ stays true when only the reason for it changes."""
    if (one.status, one._mark.answer) != (other.status, other._mark.answer):
        return False
    return one.status == "correct" or one.message == other.message


def _running_cell() -> str:
    """JupyterLab and VS Code say which cell it is. Elsewhere its source has to stand for it."""
    return digest(request("metadata", "cellId") or request("content", "code"))
