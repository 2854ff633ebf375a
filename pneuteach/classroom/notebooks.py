"""The notebook that one student is handed: a written one made personal, or one derived from the problem."""

import itertools
import json
import keyword
import math
import re
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from pneuteach.calculation import Step
from pneuteach.classroom.render import by_group
from pneuteach.classroom.roster import Student
from pneuteach.classroom.working import constants, formula, sentence, steps_before
from pneuteach.equation import Equation, Procedure
from pneuteach.markup import escape
from pneuteach.problems.origin import FirstCell, Origin, WrittenNotebook
from pneuteach.tutor.blanks import Blank, Choice
from pneuteach.tutor.problem import Problem

_LESSON_LINK = re.compile(r"\[([^\[\]]*)\]\((?!\w+://)[^()\s]*\.ipynb(?:#[^()\s]*)?\)")
_NEXT_LESSON = re.compile(r"\n*^\*\*Next:?\*\*.*\.ipynb.*$", re.MULTILINE)
_BLANKS_IN_A_CELL = 4
_LONG_FORMULA = 90  # characters
_KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
_HOW_TO = (
    'Replace each `...` with your own arithmetic, and run the cell. Any unit will do: `Q(2, "bar")` makes a quantity. '
    'If you are stuck, run `sheet.hint("{name}")` in a new cell, with the name of your blank. Right working on an '
    "earlier wrong value is marked **↪ carried forward**."
)
_TO_THE_FORM = "Working on paper? Choose **Run ▸ Run All Cells**, then go to [the form](#Working-on-paper)."
_HANDING_IN = (
    "## Handing in\n\nThe cell below writes your answers to one small file for your instructor. For each blank, it "
    "also tells how many different answers you tried, the first of them, and the help that you opened. Only your "
    "latest answer is marked."
)
_CLOSING_CELLS = (
    ("markdown", "## Your progress"),
    ("code", "sheet.progress()"),
    ("markdown", "## Working on paper\n\nThe form takes the same answers as the cells. Type each with its unit."),
    ("code", "sheet.form()"),
    ("markdown", _HANDING_IN),
    ("code", "my_file = sheet.hand_in()"),
)

_Source = tuple[str, str]  # the kind of a cell, which is "markdown", "code" or "folded", and its text


def student_notebook(origin: Origin, problem: Problem, student: Student, seed: str | None) -> str:
    """The text of this student's notebook. `problem` is their version of the problem of `origin`."""
    start = origin.notebook()
    if isinstance(start, WrittenNotebook):
        return _made_personal(start, problem.name, student, seed)
    figures = list(origin.pictures().FIGURES)
    sources = [
        *_opening_cells(start, problem, student, seed),
        *(("code", f'sheet.figure("{name}")') for name in figures[:1]),
        *_given_cells(problem),
        *_question_cells(problem, taken={"Q", "given", "sheet", start.variable}),
        *_CLOSING_CELLS,
    ]
    cells = [_cell(kind, text, f"cell-{number}") for number, (kind, text) in enumerate(sources)]
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    return _saved({"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5})


def _made_personal(written: WrittenNotebook, name: str, student: Student, seed: str | None) -> str:
    """It is handed out alone, so its links to other lessons go."""
    notebook = json.loads(written.text)
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            source = source.replace(f'Worksheet("{name}")', f'Worksheet("{name}", {_who(student, seed)})')
        else:
            source = _LESSON_LINK.sub(r"\1", _NEXT_LESSON.sub("", source))
        cell["source"] = source.splitlines(keepends=True)
    notebook["cells"].insert(1, _cell("markdown", _hand_in(student, seed), "hand-in"))
    return _saved(notebook)


def _opening_cells(first: FirstCell, problem: Problem, student: Student, seed: str | None) -> Iterator[_Source]:
    yield "markdown", f"# {escape(problem.title)}\n\n{_hand_in(student, seed)}\n\n{_TO_THE_FORM}"
    advice = f"The first cell describes the {first.variable}. Run it, and leave it as it is."
    if seed:
        advice += " Your own numbers differ from it: they are in the table of givens."
    yield "markdown", advice
    yield "folded", f"# The {first.variable}\n{first.code}"
    imports = "import numpy as np\n\nfrom pneuteach import Q, Worksheet"
    yield "code", f"{imports}\n\nsheet = Worksheet({first.variable}, {_who(student, seed)})\nsheet.statement"


def _given_cells(problem: Problem) -> Iterator[_Source]:
    yield "markdown", f"## The givens\n\nEach is a quantity with its unit, as in `given.{next(iter(problem.givens))}`."
    yield "code", "given = sheet.given\ngiven"
    if needed := constants(problem):
        yield "code", "\n".join(f'{v.name} = Q({v.constant:.7g}, "{v.si}")  # {v.meaning}' for v in needed)


def _question_cells(problem: Problem, taken: set[str]) -> Iterator[_Source]:
    """`taken` are the names that the notebook uses already, which an answer must not overwrite."""
    yield "markdown", _HOW_TO.format(name=next(iter(problem.blanks)))
    seen: set[str] = set()
    explained: set[str] = set()
    for title, blanks in by_group(problem.blanks.values()):
        for number, some in enumerate(_shared_between_cells(blanks)):
            paragraphs = [text for blank in some for text in _question(problem, blank, seen, explained)]
            if title and number == 0:
                paragraphs.insert(0, f"## {escape(title)}")
            yield "markdown", _joined(paragraphs)
            variables = {blank.name: _variable(blank.name, taken) for blank in some}
            answers = [f"{variable} = ..." for variable in variables.values()]
            checks = [f'sheet.check("{name}", {variable})' for name, variable in variables.items()]
            yield "code", "\n".join([*answers, "", *checks])


def _shared_between_cells(blanks: list[Blank]) -> list[list[Blank]]:
    """Evenly, between as few cells as will hold them."""
    cells = math.ceil(len(blanks) / _BLANKS_IN_A_CELL)
    bounds = [number * len(blanks) // cells for number in range(cells + 1)]
    return [blanks[start:end] for start, end in itertools.pairwise(bounds)]


def _variable(name: str, taken: set[str]) -> str:
    return f"{name}_" if keyword.iskeyword(name) or name in taken else name


def _question(problem: Problem, blank: Blank, seen: set[str], explained: set[str]) -> Iterator[str]:
    """The question, after any steps on the way. A formula is shown once, since no lesson has taught it here."""

    def once(step: object) -> Iterator[str]:
        if isinstance(step, Step) and step.equation.title not in explained:
            explained.add(step.equation.title)
            yield step.equation.idea
            yield formula(problem, step)
            yield from _offer(step.equation)

    for step in steps_before(problem, blank.name, seen):
        asked = f"*On the way, not checked:* {escape(sentence(step.meaning))}, ${step.latex}$."
        yield f"{asked} {_joined(once(step))}".strip()
    if isinstance(blank, Choice):
        yield f"**`{blank.name}`** · {problem.question(blank.name)}\n\nGive your choice in quotes."
    else:
        yield f"**`{blank.name}`** · {blank.question}. {_joined(once(problem.entry(blank.name)))}".strip()


def _offer(equation: Equation) -> Iterator[str]:
    """Where the library keeps an equation that nobody could be asked to type."""
    if not isinstance(equation, Procedure) and len(equation.formula) < _LONG_FORMULA:
        return
    for module in sorted(name for name in sys.modules if name.startswith("pneuteach.physics.")):
        for name, value in vars(sys.modules[module]).items():
            if value is equation:
                arguments = ", ".join(f"{v.keyword}=..." for v in equation.variables if v.constant is None)
                yield f"The library has this one: `from {module} import {name}`, then `{name}({arguments})`."
                return


def _joined(paragraphs: Iterable[str]) -> str:
    return "\n\n".join(paragraphs)


def _who(student: Student, seed: str | None) -> str:
    arguments = f"student={_literal(student.id)}"
    if seed:
        arguments += f", seed={_literal(seed)}"
    return arguments


def _literal(text: str) -> str:
    """Python for this text, in double quotes where it can be."""
    written = repr(text)
    return written if '"' in text else f'"{written[1:-1]}"'


def _hand_in(student: Student, seed: str | None) -> str:
    who = escape(student.id)
    if student.name:
        who = f"{escape(student.name)} ({who})"
    numbers = " Its numbers are personal, so expect a neighbour's answers to differ." if seed else ""
    return (
        f"> **This notebook is for {who}.**{numbers} To hand in, run [the last cell](#Handing-in) and send the file "
        "that it writes. This notebook will do too, saved with its outputs."
    )


def _cell(kind: str, source: str, identifier: str) -> dict[str, Any]:
    cell: dict[str, Any] = {"id": identifier, "metadata": {}, "source": source.splitlines(keepends=True)}
    if kind == "markdown":
        return cell | {"cell_type": kind}
    if kind == "folded":
        cell["metadata"] = {"jupyter": {"source_hidden": True}}
    return cell | {"cell_type": "code", "execution_count": None, "outputs": []}


def _saved(notebook: dict[str, Any]) -> str:
    return json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"
