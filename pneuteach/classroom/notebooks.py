"""The notebook that one student is handed: a lesson made personal, or one written for a line file."""

import json
import keyword
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pneuteach.calculation import Step
from pneuteach.classroom.render import by_group
from pneuteach.classroom.roster import Student
from pneuteach.classroom.working import constants, formula, sentence, steps_before
from pneuteach.equation import Equation, Procedure
from pneuteach.errors import InputError
from pneuteach.files.course import COURSE, course_files
from pneuteach.line import Line
from pneuteach.markup import escape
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


@dataclass(frozen=True)
class Lesson:
    """The text of a built-in problem's lesson, and the data `files` that it reads, by their place beside it."""

    name: str
    text: str
    files: dict[Path, bytes] = field(default_factory=dict)

    def for_student(self, student: Student, seed: str | None) -> str:
        notebook = json.loads(self.text)
        call = f'Worksheet("{self.name}", {_who(student, seed)})'
        for cell in notebook["cells"]:
            source = "".join(cell["source"])
            if cell["cell_type"] == "code":
                source = _call_of(self.name).sub(lambda _: call, source)
            else:
                source = _LESSON_LINK.sub(r"\1", _NEXT_LESSON.sub("", source))
            cell["source"] = source.splitlines(keepends=True)
        notebook["cells"].insert(1, _cell("markdown", _hand_in(student, seed), "hand-in"))
        return _saved(notebook)


def find_lesson(name: str) -> Lesson:
    folder = COURSE / "lessons"
    files = course_files(folder)
    for path in (file for file in files if file.suffix == ".ipynb"):
        text = (folder / path).read_text(encoding="utf-8")
        cells = json.loads(text)["cells"]
        if any(cell["cell_type"] == "code" and _call_of(name).search("".join(cell["source"])) for cell in cells):
            data = (file for file in files if file.suffix != ".ipynb" and file.name in text)
            return Lesson(name, text, {file: (folder / file).read_bytes() for file in data})
    raise InputError(f"There is no lesson for the problem {name} in {folder}. Install pneuteach again.")


def _call_of(name: str) -> re.Pattern[str]:
    return re.compile(rf'Worksheet\("{re.escape(name)}"\)')


def line_notebook(line: Line, problem: Problem, student: Student, seed: str | None) -> str:
    """`line` is the instructor's, from which the notebook works out `problem`, this student's version of it."""
    cells = [_cell(kind, text, f"cell-{n}") for n, (kind, text) in enumerate(_line_cells(line, problem, student, seed))]
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    return _saved({"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5})


def _line_cells(line: Line, problem: Problem, student: Student, seed: str | None) -> Iterator[tuple[str, str]]:
    yield "markdown", f"# {escape(problem.title)}\n\n{_hand_in(student, seed)}\n\n{_TO_THE_FORM}"
    caution = " Your own numbers differ from it: they are in the table of givens." if seed else ""
    yield "markdown", f"The first cell describes the line. Run it, and leave it as it is.{caution}"
    quoted = line.to_toml().replace("\\", "\\\\").replace('"""', r"\"\"\"")
    yield "folded", f'# The line\nfrom pneuteach.line import Line\n\nline = Line.from_toml("""\n{quoted.rstrip()}\n""")'
    start = (
        f"import numpy as np\n\nfrom pneuteach import Q, Worksheet\n\nsheet = Worksheet(line, {_who(student, seed)})"
    )
    yield "code", f"{start}\nsheet.statement"
    yield "code", 'sheet.figure("route")'
    yield "markdown", f"## The givens\n\nEach is a quantity with its unit, as in `given.{next(iter(problem.givens))}`."
    yield "code", "given = sheet.given\ngiven"
    if needed := constants(problem):
        yield "code", "\n".join(f'{v.name} = Q({v.constant:.7g}, "{v.si}")  # {v.meaning}' for v in needed)
    yield "markdown", _HOW_TO.format(name=next(iter(problem.blanks)))
    seen: set[str] = set()
    explained: set[str] = set()
    for title, blanks in by_group(problem.blanks.values()):
        heading = [f"## {escape(title)}"] if title else []
        cells = -(-len(blanks) // _BLANKS_IN_A_CELL)
        for number in range(cells):
            some = blanks[number * len(blanks) // cells : (number + 1) * len(blanks) // cells]
            questions = [text for blank in some for text in _question(problem, blank, seen, explained)]
            yield "markdown", "\n\n".join(questions if number else heading + questions)
            names = {blank.name: _variable(blank.name) for blank in some}
            checks = (f'sheet.check("{name}", {variable})' for name, variable in names.items())
            yield "code", "\n".join([*(f"{variable} = ..." for variable in names.values()), "", *checks])
    yield "markdown", "## Your progress"
    yield "code", "sheet.progress()"
    yield "markdown", "## Working on paper\n\nThe form takes the same answers as the cells. Type each with its unit."
    yield "code", "sheet.form()"
    yield "markdown", _HANDING_IN
    yield "code", "my_file = sheet.hand_in()"


def _variable(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) or name in ("Q", "given", "line", "sheet") else name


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


def _joined(paragraphs: Iterator[str]) -> str:
    return "\n\n".join(paragraphs)


def _who(student: Student, seed: str | None) -> str:
    return f"student={_literal(student.id)}" + (f", seed={_literal(seed)}" if seed else "")


def _literal(text: str) -> str:
    """Python for this text, in double quotes where it can be."""
    written = repr(text)
    return written if '"' in text else f'"{written[1:-1]}"'


def _hand_in(student: Student, seed: str | None) -> str:
    who = f"{escape(student.name)} ({escape(student.id)})" if student.name else escape(student.id)
    numbers = " Its numbers are personal, so expect a neighbour's answers to differ." if seed else ""
    return (
        f"> **This notebook is for {who}.**{numbers} To hand in, run [the last cell](#Handing-in) and send the file "
        "that it writes. This notebook will do too, saved with its outputs."
    )


def _cell(kind: str, source: str, identifier: str) -> dict[str, Any]:
    cell: dict[str, Any] = {"id": identifier, "metadata": {}, "source": source.splitlines(keepends=True)}
    if kind == "markdown":
        return cell | {"cell_type": kind}
    metadata = {"jupyter": {"source_hidden": True}} if kind == "folded" else {}
    return cell | {"cell_type": "code", "execution_count": None, "outputs": [], "metadata": metadata}


def _saved(notebook: dict[str, Any]) -> str:
    return json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"
