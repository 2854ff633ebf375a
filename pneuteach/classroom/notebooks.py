"""The notebook that one student is handed: a written one made personal, one derived from the problem, or an exam's."""

import base64
import html
import json
import keyword
import re
from collections.abc import Iterable, Iterator
from typing import Any

from pneuteach.classroom.pages.data import data_for_paper
from pneuteach.classroom.pages.exam import letters
from pneuteach.classroom.pages.needs import constants_needed
from pneuteach.classroom.question_cells import Source, literal, question_cells
from pneuteach.classroom.roster import Student
from pneuteach.markup import escape
from pneuteach.problems.origin import FirstCell, Origin, WrittenNotebook
from pneuteach.problems.sealed import sealed
from pneuteach.tutor.help import has_hints
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

_LESSON_LINK = re.compile(r"\[([^\[\]]*)\]\((?!\w+://)[^()\s]*\.ipynb(?:#[^()\s]*)?\)")
_NEXT_LESSON = re.compile(r"\n*^\*\*Next:?\*\*.*\.ipynb.*$", re.MULTILINE)
_KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
_OWN_NAMES = ("Line", "Q", "Worksheet", "given", "my_file", "np", "sheet")
_FILL_IN = "Replace each `...` with your own {}, and run the cell."
_ANY_UNIT = 'Any unit will do: `Q(2, "bar")` makes a quantity.'
_STUCK = "If you are stuck, run `sheet.hint({})` in a new cell, with the name of your blank."
_CARRIED = "Right working on an earlier wrong value is marked **↪ carried forward**."
_RECORDED = (
    "In this exam, a right answer and a wrong one look alike: both are **✎ recorded**. You are told only if an answer "
    "cannot be read. You may change an answer until you hand in."
)
_OPTIONAL = "An *optional* blank earns nothing, but if you get it wrong, what follows from it can be carried."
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


def student_notebook(origin: Origin, problem: Problem, student: Student, seed: str | None) -> str:
    """The text of this student's notebook. `problem` is their version of the problem of `origin`."""
    start = origin.notebook()
    if isinstance(start, WrittenNotebook):
        return _made_personal(start, problem.name, student, seed)
    figures = list(origin.pictures().FIGURES)
    constants = constants_needed(problem)
    return _notebook_of(
        [
            _title_cell(problem, student, seed),
            *_opening_cells(start, student, seed, "sheet.statement" if problem.statement else ""),
            *(("code", f"sheet.figure({literal(name)})") for name in figures[:1]),
            ("markdown", problem.on_paper.strip()),
            *_given_cells(problem, constants),
            *_answer_cells(problem, start, constants),
        ]
    )


def exam_notebook(origin: Origin, problem: Problem, student: Student) -> str:
    """The text of a notebook that holds only what this student's exam paper shows, and records their answers."""
    exam = sealed(problem, letters(problem))
    start, paper = exam.notebook(), exam.load()
    task = [paper.statement, _picture(origin, problem), *data_for_paper(problem)]
    constants = constants_needed(problem)
    return _notebook_of(
        [
            _title_cell(paper, student, None),
            *_opening_cells(start, student, None, ""),
            ("markdown", "\n\n".join(filter(None, task))),
            *_given_cells(paper, constants),
            *_answer_cells(paper, start, constants),
        ]
    )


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


def _title_cell(problem: Problem, student: Student, seed: str | None) -> Source:
    return "markdown", f"# {escape(problem.title)}\n\n{_hand_in(student, seed)}\n\n{_TO_THE_FORM}"


def _opening_cells(first: FirstCell, student: Student, seed: str | None, last_line: str) -> Iterator[Source]:
    advice = f"The first cell holds the {first.variable}. Run it and the next, and leave them as they are."
    if seed and first.variable == "line":  # whose numbers can be read in the cell
        advice += " Your own numbers differ from the line's: they are in the table of givens."
    yield "markdown", advice
    yield "folded", f"# The {first.variable}\n{first.code}"
    imports = "import numpy as np\n\nfrom pneuteach import Q, Worksheet"
    yield "code", f"{imports}\n\nsheet = Worksheet({first.variable}, {_who(student, seed)})\n{last_line}".strip()


def _picture(origin: Origin, problem: Problem) -> str:
    """The paper's drawing, ready made, since drawing it takes the whole problem."""
    draw = next(iter(origin.pictures().FIGURES.values()), None)
    if draw is None:
        return ""
    picture = draw(problem)
    address = f"data:image/png;base64,{base64.b64encode(picture.png).decode()}"
    alt = html.escape(picture.alt).replace("$", "&#36;")
    return f'<img src="{address}" alt="{alt}" width="{picture.width}">'


def _given_cells(problem: Problem, constants: list[Variable]) -> Iterator[Source]:
    if problem.givens:
        example = _reached(next(iter(problem.givens)))
        advice = f"## The givens\n\nEach is a quantity with its unit, as in `{example}`."
        if others := [f"`{_reached(name)}`" for name in problem.givens if not _is_attribute(name)]:
            advice += f" Python needs brackets for {', '.join(others)}."
        yield "markdown", advice
        yield "code", "given = sheet.given\ngiven"
    if constants:
        yield "code", "\n".join(f'{v.name} = Q({v.constant:.7g}, "{v.si}")  # {v.meaning}' for v in constants)


def _is_attribute(name: str) -> bool:
    return name.isidentifier() and not keyword.iskeyword(name) and not name.startswith("_") and name != "only"


def _reached(name: str) -> str:
    """The code that gives the given of this name."""
    return f"given.{name}" if _is_attribute(name) else f"given[{literal(name)}]"


def _answer_cells(problem: Problem, first: FirstCell, constants: list[Variable]) -> Iterator[Source]:
    heading = "" if next(iter(problem.blanks.values())).group else "## The questions\n\n"
    yield "markdown", heading + " ".join(_how_to(problem))
    yield from question_cells(problem, taken=[*_OWN_NAMES, first.variable, *(each.name for each in constants)])
    yield from _CLOSING_CELLS


def _how_to(problem: Problem) -> Iterator[str]:
    numbers = [name for name in problem.blanks if problem.unit(name) is not None]
    if numbers:
        yield f"{_FILL_IN.format('arithmetic')} {_ANY_UNIT}"
    else:
        yield _FILL_IN.format("answer")
    if hinted := [name for name in problem.blanks if has_hints(problem, name)]:
        yield _STUCK.format(literal(hinted[0]))
    if problem.is_exam:
        yield _RECORDED
    elif len(numbers) > 1:
        yield _CARRIED
    if any(not problem.blanks[name].marks for name in numbers):
        yield _OPTIONAL


def _notebook_of(sources: Iterable[Source]) -> str:
    cells = [_cell(kind, text, f"cell-{number}") for number, (kind, text) in enumerate(sources) if text]
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    return _saved({"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5})


def _who(student: Student, seed: str | None) -> str:
    arguments = f"student={literal(student.id)}"
    if seed:
        arguments += f", seed={literal(seed)}"
    return arguments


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
