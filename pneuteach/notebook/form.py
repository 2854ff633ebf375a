"""A form with a question and a text box for each blank, for students who work on paper."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape

import ipywidgets as widgets

from pneuteach.markup import to_html
from pneuteach.notebook.feedback import NOT_MATHS, badge_html, conversion, mark_html, panel
from pneuteach.notebook.output import WIDGET_VIEW, kernel_shell, request, show
from pneuteach.notebook.page import Page
from pneuteach.tutor.answers import answer_text, without_long_numbers
from pneuteach.tutor.blanks import Algebra, Choice, Written
from pneuteach.tutor.help import has_hints
from pneuteach.tutor.marks import RECORDED
from pneuteach.tutor.notebook_file import CHOICE_PROMPT, FORMULA_PROMPT, NUMBER_PROMPT, QUANTITY_PROMPT, WRITTEN_PROMPT
from pneuteach.tutor.problem import Problem

_FORM = "pneuteach-form"
# Our JupyterLab extension makes every save keep the form's answers, and hides what has this class.
_WITHOUT_EXTENSION = "pneuteach-without-extension"
_REST_OF_LINE = {"flex": "1 1 0", "min_width": "0", "width": "auto"}
_INSTRUCTIONS = "Type a value with its unit, such as <code>2.5 psi</code>, and press Enter."
_HOW_TO_SAVE = f"""<div class="{_WITHOUT_EXTENSION}" style="line-height:1.5"><b>To save these answers, run this cell
again, then choose File ▸ Save.</b> Ctrl+S does not work inside a box.</div>"""
_NO_JOURNAL = """<div style="line-height:1.5"><b>⚠ Save before you restart the kernel.</b> PNEUTEACH_REMEMBER is 0, so
only the saved notebook keeps your answers.</div>"""
_NOT_SAVED = """<b>⚠ A save would not keep this answer yet,</b> because the page was reloaded.
Run the form's cell again, and then save. Nothing that you typed is lost."""
# After a restart the boxes still take text, and a mark beside one would be that of an earlier answer.
_WHEN_DEAD = f"""<style>
.{_FORM}.jupyter-widgets-disconnected > * {{ opacity: 0.35 }}
.{_FORM}.jupyter-widgets-disconnected .pneuteach-badge > * {{ display: none }}
.{_FORM}.jupyter-widgets-disconnected :is(input, textarea) {{ pointer-events: none }}
.{_FORM} .jupyter-widgets-disconnected::before {{ display: none }}
.{_FORM}.jupyter-widgets-disconnected::before {{ font: bold 1em var(--jp-ui-font-family); text-align: left;
  color: inherit; content: "The kernel has stopped. Your answers are kept: choose Run ▸ Run All Cells to go on." }}
</style>"""


def _typeset(markdown: str) -> str:
    html = to_html(markdown).replace("<p>", '<p style="margin:0">')
    return f'<div class="jp-RenderedHTMLCommon" style="line-height:1.4;padding:4px 12px 0 0">{html}</div>'


def _prompt(problem: Problem, name: str) -> str:
    """What the empty box of a blank says."""
    if isinstance(problem.blanks[name], Algebra):
        return FORMULA_PROMPT
    if isinstance(problem.blanks[name], Choice):
        return CHOICE_PROMPT
    if isinstance(problem.blanks[name], Written):
        return f"{WRITTEN_PROMPT}. To record it, click outside this box"
    if unit := problem.unit(name):
        return f"{QUANTITY_PROMPT}, such as {unit}"
    return NUMBER_PROMPT


def _box(problem: Problem, name: str) -> widgets.Text | widgets.Textarea:
    blank, prompt = problem.blanks[name], _prompt(problem, name)
    if isinstance(blank, Written):
        return widgets.Textarea(placeholder=prompt, continuous_update=False, rows=6, layout=_REST_OF_LINE)
    size = _REST_OF_LINE if isinstance(blank, Algebra) else {"width": "230px"}
    return widgets.Text(placeholder=prompt, continuous_update=False, layout=size)


def _heading(group: str) -> widgets.HTML:
    rule = "border-bottom:1px solid rgba(140,140,140,0.5);margin-top:8px"
    return widgets.HTML(f'<div {NOT_MATHS} style="{rule}"><b>{escape(group)}</b></div>')


class _Row:
    """One blank: its question, its box, and below them its mark and its hint."""

    def __init__(self, form: Form, page: Page, name: str) -> None:
        self.form, self.page, self.name = form, page, name
        problem = page.answers.problem
        self.blank = problem.blanks[name]
        question = widgets.HTMLMath(_typeset(f"{problem.label(name)} {problem.question(name)}"), layout=_REST_OF_LINE)
        self.box = _box(problem, name)
        self.button = widgets.Button(description="Hint", tooltip=f"Next hint for {name}", layout={"width": "56px"})
        self.badge = widgets.HTML(layout={"width": "104px"}).add_class("pneuteach-badge")
        self.mark = widgets.HTML(layout={"display": "none"})
        self.warning = widgets.HTML(layout={"display": "none"}).add_class(_WITHOUT_EXTENSION)
        self.hint = widgets.HTMLMath(layout={"display": "none"})
        entry = [self.box, self.button, self.badge]
        if problem.is_exam:
            entry.remove(self.button)
        elif not has_hints(problem, name):
            self.button.layout.visibility = "hidden"  # it keeps its room, so that the boxes line up
        lines = [[question], entry] if isinstance(self.blank, Algebra | Written) else [[question, *entry]]
        self.widget = widgets.VBox([*map(widgets.HBox, lines), self.mark, self.warning, self.hint])
        self.box.observe(self._on_answer, "value")
        self.button.on_click(self._on_hint)
        self._is_refreshing = False

    def _on_answer(self, change: Mapping[str, str]) -> None:
        if self._is_refreshing:
            return
        if self.form.is_cut_off:
            self.warning.value = panel(_NOT_SAVED, "unreadable")
            self.warning.layout.display = None
        self.refresh(self.page.check_in_form(self.name, change["new"]))

    def _on_hint(self, _: object) -> None:
        self.hint.value = _typeset(self.page.hint_in_form(self.name))
        self.hint.layout.display = None

    def refresh(self, note: str = "") -> None:
        mark = self.page.answers.marks[self.name]
        self._is_refreshing = True
        try:
            self._fill_box(mark.answer)
        finally:
            self._is_refreshing = False
        is_plain = mark.status == "blank" or (
            mark.message in ("Correct.", RECORDED) and not note and not conversion(mark)
        )
        if is_plain:
            self.mark.value, self.mark.layout.display = "", "none"
        else:
            self.mark.value, self.mark.layout.display = mark_html(mark, note, with_answer=False), None
        self.badge.value = badge_html(mark.status)

    def _fill_box(self, answer: str | None) -> None:
        """Show an answer that came from a cell, or from before a restart. Words stay whole, even if too many."""
        if isinstance(self.blank, Written):
            if answer != answer_text(self.blank, self.box.value):
                self.box.value = answer or ""
        elif (answer or "") != self.box.value.strip():
            self.box.value = without_long_numbers(answer or "")


class Form:
    """A question and a text box for each blank. `boxes` has each blank's box, and `widget` is the whole form."""

    def __init__(self, page: Page) -> None:
        self._page, blanks = page, page.answers.problem.blanks
        self._rows = [_Row(self, page, name) for name in blanks]
        self.boxes = {row.name: row.box for row in self._rows}
        self._shown_to = ""
        opening = _INSTRUCTIONS + _HOW_TO_SAVE
        if not page.answers.store.uses_journal:
            opening += _NO_JOURNAL
        children, group = [widgets.HTML(opening + _WHEN_DEAD)], ""
        for row in self._rows:
            if blanks[row.name].group != group:
                group = blanks[row.name].group
                children.append(_heading(group))
            children.append(row.widget)
        children.append(widgets.HTML(_HOW_TO_SAVE))
        self.widget = widgets.VBox(children, layout={"max_width": "860px"}).add_class(_FORM)
        page.add_form(self)
        self.refresh()

    @property
    def is_cut_off(self) -> bool:
        """Whether the form is being used from a page other than the one that ran its cell, as after a reload."""
        return bool(self._shown_to) and request("header", "session") not in ("", self._shown_to)

    def refresh(self) -> None:
        """Bring every box and its mark up to date with the sheet's answers."""
        for row in self._rows:
            row.refresh()

    def close(self, reason: str) -> None:
        """Show `reason` in place of the boxes."""
        self.widget.children = [widgets.HTML(panel(escape(reason), "unreadable"))]

    def __repr__(self) -> str:
        return f"A form with {len(self._rows)} boxes. Run this cell to use it."

    def _ipython_display_(self) -> None:
        if not kernel_shell():
            print(repr(self))
        self._shown_to = request("header", "session")
        for row in self._rows:
            row.warning.layout.display = "none"
        view = {"version_major": 2, "version_minor": 0, "model_id": self.widget.model_id}
        show({WIDGET_VIEW: view, "text/plain": repr(self)})
        self._page.show_form_foot()
