"""The Worksheet: a problem, one student's answers to it, and everything that a lesson's cells call."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pneuteach import problems
from pneuteach.errors import InputError, look_up
from pneuteach.line import Line
from pneuteach.markup import Markdown, escape
from pneuteach.notebook import advice
from pneuteach.notebook.answers import Answers
from pneuteach.notebook.feedback import Feedback, Help
from pneuteach.notebook.givens import Givens
from pneuteach.notebook.output import kernel_shell
from pneuteach.notebook.page import page_of
from pneuteach.notebook.progress import Progress
from pneuteach.notebook.store import open_store
from pneuteach.problems.origin import Origin
from pneuteach.problems.sealed import Exam

if TYPE_CHECKING:
    from pneuteach.notebook.explorer import Explorer
    from pneuteach.notebook.form import Form
    from pneuteach.notebook.picture import Picture


class Worksheet:
    """A problem to work, by its name or from a file. `student` says who; `seed` switches on personal numbers.

    >>> sheet = Worksheet("hdpe")
    >>> sheet.check("P_b", "102.6 kPa").status
    'correct'
    >>> sheet.check("f", 0.0168).mistake
    'Darcy for Fanning'
    """

    def __init__(
        self, problem: str | os.PathLike[str] | Line | Origin, student: object = None, seed: object = None
    ) -> None:
        self.student, self.seed = _text(student), _text(seed)
        self._origin = problems.find_origin(problem)
        self._problem = self._origin.load(self.student, self.seed)
        if isinstance(self._origin, Exam):
            self.seed = self._origin.seed
        self.given = Givens(self._problem)
        self._page = page_of(Answers(self._problem, self.student, self.seed, open_store()))
        if shell := kernel_shell():
            advice.install(shell, self._problem.blanks)
            self._page.greet()

    @property
    def blanks(self) -> list[str]:
        """The names of the blanks, in the order in which they are asked.

        >>> "P_b" in Worksheet("hdpe").blanks
        True
        """
        return list(self._problem.blanks)

    @property
    def line(self) -> Line:
        """The conveying line of this problem, with this student's numbers.

        >>> print(Worksheet("hdpe").line.pipe.diameter)
        6 in
        """
        if self._problem.line is None:
            raise InputError(f"The problem {self._problem.name} has no conveying line.")
        return self._problem.line

    @property
    def statement(self) -> Markdown:
        """The task, with this student's numbers, as text that a notebook typesets.

        >>> Worksheet("hdpe").statement  # doctest: +ELLIPSIS
        A plastics plant blows HDPE pellets through 475 ft of 6 in pipe...
        """
        return Markdown(self._problem.statement)

    def ask(self, name: str) -> None:
        """Show the question of the blank `name`, with its options if it is a choice.

        >>> Worksheet("hdpe").ask("P_b")
        """
        Help(f"**Question** {self._problem.label(name)}. {self._problem.question(name)}")._show()

    def symbols(self, names: str) -> Any:
        """sympy symbols for this lesson's formulas: one for one name, or a tuple for several.

        >>> w_s, D = Worksheet("saltation").symbols("w_s D")
        >>> (w_s / D**2).subs({w_s: 8, D: 2})
        2
        """
        known = {variable.name: variable for variable in self._problem.symbols}
        if not known:
            raise InputError("This problem asks for no formula, so it has no symbols.")
        found = [look_up(name, known, "symbol").symbol for name in names.replace(",", " ").split()]
        return found[0] if len(found) == 1 else tuple(found)

    def check(self, name: str, answer: object = ...) -> Feedback:
        """Mark the `answer` to the blank `name`: a quantity, typed text, a number, a sympy expression or a choice.

        The feedback shows itself in a notebook, and has a `status` and any named `mistake`.

        >>> Worksheet("hdpe").check("A", "0.1963 ft^2").status
        'correct'
        """
        return self._page.check_in_cell(name, answer)

    def hint(self, name: str) -> Help:
        """Show and return the next hint for the blank `name`. Call it again for a plainer one.

        >>> Worksheet("hdpe").hint("A")  # doctest: +ELLIPSIS
        **Hint 1 of 3** for `A`...
        """
        return self._page.show_help(name, self._page.answers.next_hint(name, keep=bool(kernel_shell())))

    def solution(self, name: str) -> Help:
        """Show and return the worked solution of the blank `name`. The notebook records that it was opened.

        >>> Worksheet("hdpe").solution("A")  # doctest: +ELLIPSIS
        **Solution** for `A`...0.1963...
        """
        return self._page.show_help(name, self._page.answers.solution(name, keep=bool(kernel_shell())))

    def progress(self) -> Progress:
        """What is right, carried, wrong and open, and where to look next. The table follows later answers.

        >>> Worksheet("hdpe").progress()
        0 of 48 correct, 48 open.
        Next: A.
        """
        return self._page.show_progress()

    def form(self) -> Form:
        """A text box for each blank, for answers worked on paper.

        >>> Worksheet("hdpe").form()
        A form with 48 boxes. Run this cell to use it.
        """
        from pneuteach.notebook.form import Form

        return Form(self._page)

    def hand_in(self) -> Path:
        """Write every answer to one small file for the instructor, show what is in it, and return its path.

        In a notebook, the file then follows later answers.
        """
        return self._page.hand_in()

    def take_over(self, source: str | os.PathLike[str]) -> None:
        """Bring in answers from elsewhere: `source` is a name that this sheet offered, a notebook or a hand-in file.

        They never replace a correct answer, and each one that they do replace is listed.
        """
        self._page.take_over(source)

    def figure(self, name: str) -> Picture:
        """The drawing or plot called `name`, with this student's numbers.

        >>> Worksheet("hdpe").figure("route").alt[:25]
        'A pressure conveying line'
        """
        figures = self._origin.pictures().FIGURES
        if not figures and self._problem.is_exam:
            raise InputError("An exam has no figures to draw. Any drawing is at the top of its notebook.")
        if not figures:
            raise InputError("This problem has no figure.")
        return look_up(name, figures, "figure")(self._problem)

    def explore(self, name: str = "") -> Explorer:
        """The set of sliders called `name`; the first, if none is named.

        >>> list(Worksheet("start").explore("air").controls)
        ['gauge', 'temperature']
        """
        explorers = self._origin.pictures().EXPLORERS
        if not explorers:
            raise InputError(f"{'An exam' if self._problem.is_exam else 'This problem'} has no sliders to explore.")
        return look_up(name or next(iter(explorers)), explorers, "explorer")(self._problem)

    def __repr__(self) -> str:
        count = len(self.blanks)
        return f"Worksheet: {self._problem.title} ({count} blank{'s' * (count != 1)})"

    def _repr_markdown_(self) -> str:
        problem = self._problem
        task = problem.statement
        if self._origin.note:
            task += f" {self._origin.note}"
        parts = [f"**{escape(problem.title)}**", task]
        if problem.givens:
            parts.append(problem.givens_table())
        return "\n\n".join(parts)


def _text(value: object) -> str | None:
    if value is None or value is ...:
        return None
    return str(value).strip() or None
