"""The cells of a derived notebook that put the questions and take the answers."""

import builtins
import itertools
import keyword
import math
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator

from pneuteach.calculation import Step
from pneuteach.classroom.render import by_group
from pneuteach.classroom.working import formula, sentence, steps_before
from pneuteach.equation import Equation, Procedure
from pneuteach.markup import escape, markdown_table
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Design, Number, Written
from pneuteach.tutor.problem import Problem
from pneuteach.units import unit_latex

_BLANKS_IN_A_CELL = 4
_FEW_BLANKS = 10  # in an exercise this short, each has a cell to itself
_LONG_FORMULA = 90  # characters

Source = tuple[str, str]  # the kind of a cell, which is "markdown", "code" or "folded", and its text


def question_cells(problem: Problem, taken: Iterable[str]) -> Iterator[Source]:
    """`taken` are the names that the notebook uses already, which an answer must not overwrite."""
    variables = _variables(problem.blanks, taken)
    wording = _Wording(problem)
    most = 1 if len(problem.blanks) <= _FEW_BLANKS else _BLANKS_IN_A_CELL
    for title, blanks in by_group(problem.blanks.values()):
        for number, some in enumerate(_shared_between_cells(blanks, most)):
            paragraphs = [text for blank in some for text in wording.question(blank) if text]
            if title and number == 0:
                paragraphs.insert(0, f"## {escape(title)}")
            yield "markdown", "\n\n".join(paragraphs)
            answers = [f"{variables[blank.name]} = {_empty_answer(blank)}" for blank in some]
            checks = [f"sheet.check({literal(blank.name)}, {variables[blank.name]})" for blank in some]
            yield "code", "\n".join([*answers, "", *checks])


def literal(text: str) -> str:
    """Python for this text, in double quotes where it can be."""
    written = repr(text)
    return written if '"' in text else f'"{written[1:-1]}"'


def _variables(names: Iterable[str], taken: Iterable[str]) -> dict[str, str]:
    """A name in Python for each blank: its own, with _ added for as long as that means something else."""
    used = {*taken, *keyword.kwlist, *dir(builtins), "In", "Out", "display", "exit", "quit"}
    variables = {}
    for name in names:
        variable = re.sub(r"\W|^(?=\d)", "_", unicodedata.normalize("NFKC", name))  # as Python itself reads it
        while variable in used:
            variable += "_"
        used.add(variable)
        variables[name] = variable
    return variables


def _empty_answer(blank: Blank) -> str:
    if isinstance(blank, Written):
        return 'r"""\n...\n"""'  # raw, so that a backslash stays one
    if isinstance(blank, Algebra):
        return 'r"..."'
    if isinstance(blank, Choice):
        return '"..."'
    return "..."


def _shared_between_cells(blanks: list[Blank], most: int) -> Iterator[list[Blank]]:
    """Numbers go evenly into as few cells as will hold them. Any other question is long, and has a cell to itself."""
    for is_number, run in itertools.groupby(blanks, lambda blank: isinstance(blank, Number | Design)):
        alike = list(run)
        cells = math.ceil(len(alike) / most) if is_number else len(alike)
        bounds = [number * len(alike) // cells for number in range(cells + 1)]
        yield from (alike[start:end] for start, end in itertools.pairwise(bounds))


class _Wording:
    """Words the questions in their order. A formula is shown once, since no lesson has taught it here."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._steps_seen: set[str] = set()
        self._explained: set[tuple[str, str]] = set()
        self._has_listed_symbols = False

    def question(self, blank: Blank) -> Iterator[str]:
        """The paragraphs of one question, after any steps on the way to it. Some may be empty."""
        problem = self._problem
        if problem.shows_formulas:
            for step in steps_before(problem, blank.name, self._steps_seen):
                yield f"*On the way, not checked:* {escape(sentence(step.meaning))}, ${step.latex}$."
                yield from self._explanation(step)
        if isinstance(blank, Algebra) and problem.symbols and not self._has_listed_symbols:
            self._has_listed_symbols = True
            yield _symbols_table(problem)
        question = problem.question(blank.name, alone=True)
        if not isinstance(blank, Choice):
            question = _ended(question)
        yield f"{problem.label(blank.name, bold=True)} · {question}{self._unit(blank)}"
        yield _how_to_answer(blank)
        entry = problem.entry(blank.name)
        if problem.shows_formulas and isinstance(entry, Step) and isinstance(blank, Number | Choice):
            yield from self._explanation(entry)

    def _unit(self, blank: Blank) -> str:
        """An exam's paper prints the unit."""
        unit = self._problem.is_exam and self._problem.unit(blank.name)
        return f" Give it with a unit, such as ${unit_latex(unit)}$." if unit else ""

    def _explanation(self, step: Step) -> Iterator[str]:
        equation = step.equation
        if (equation.title, equation.formula) in self._explained:
            return
        self._explained.add((equation.title, equation.formula))
        if asking := _formula_question(self._problem, step):
            yield f"Its formula is yours to find, in `{asking}`."
            return
        if equation.source or isinstance(equation, Procedure):  # a plain formula's idea only lists its inputs
            yield equation.idea
        if isinstance(equation, Procedure) and equation.by_hand:
            yield equation.by_hand
            yield from (f"$${each.latex}$$\n\n{each.hidden_units}".strip() for each in equation.equations)
        else:
            yield formula(self._problem, step)
        yield _offer(equation)


def _ended(question: str) -> str:
    """A sentence gets its full stop, unless it has a stop of its own or ends in a block such as a list."""
    last_line = question.rpartition("\n")[2]
    if re.search(r"""[.?!:][*_"”')]*$|\$\$$|^\s*([-*+|]|\d+\.) |^```|^$""", last_line):
        return question
    return f"{question}."


def _how_to_answer(blank: Blank) -> str:
    if isinstance(blank, Choice):
        return "Type your choice between the quotes."
    if isinstance(blank, Written):
        return "Write your answer in place of the dots, on as many lines as you need."
    if isinstance(blank, Algebra):
        return f"Type the formula for ${blank.unknown.latex}$ between the quotes, with `*`, `/`, `^` and `sqrt`."
    return ""


def _symbols_table(problem: Problem) -> str:
    rows = [[escape(symbol.meaning), f"${symbol.latex}$", f"`{symbol.name}`"] for symbol in problem.symbols]
    return markdown_table([["For your formulas", "Symbol", "Type it as"], *rows], "lll")


def _formula_question(problem: Problem, step: Step) -> str | None:
    """The blank whose answer this step's formula would give away, even in another form."""
    formulas = (blank for blank in problem.blanks.values() if isinstance(blank, Algebra))
    return next((blank.name for blank in formulas if blank.unknown.name == step.name), problem.asks_formula_of(step))


def _offer(equation: Equation) -> str:
    """Where the library keeps an equation that nobody could be asked to type, if it does."""
    if not isinstance(equation, Procedure) and len(equation.formula) < _LONG_FORMULA:
        return ""
    for module in sorted(name for name in sys.modules if name.startswith("pneuteach.physics.")):
        for name, value in vars(sys.modules[module]).items():
            if value is equation:
                arguments = ", ".join(f"{v.keyword}=..." for v in equation.variables if v.constant is None)
                return f"The library has this one: `from {module} import {name}`, then `{name}({arguments})`."
    return ""
