"""An exam as a student's notebook holds it: what the paper shows, as plain data, and nothing that leads to the key.

This is a stored format, since students hold such notebooks. A change needs a new VERSION.
"""

import pprint
from collections.abc import Mapping
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from pneuteach.calculation import Calculation, Entry, Given
from pneuteach.errors import InputError
from pneuteach.problems.origin import FirstCell, Origin, Pictures
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Number, Option, Written
from pneuteach.tutor.personal import exam_seed
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.sealed import SealedProblem
from pneuteach.units import Q, readings
from pneuteach.variable import Variable

__all__ = ["Exam"]

VERSION = 1
_DAMAGED = "The first cell of this exam has been changed. Undo that with Ctrl+Z, or ask for a fresh copy."

_Data = dict[str, Any]


class Exam(Origin):
    """One student's exam, from the `paper` that `pneuteach assign --exam` writes into the first cell of a notebook.

    Its Worksheet records answers, and says only whether they can be read. `seed` stands for the seed in its records.
    """

    def __init__(self, paper: Mapping[str, Any]) -> None:
        if not isinstance(paper, Mapping) or "version" not in paper:
            raise InputError(_DAMAGED)
        if paper["version"] != VERSION:
            raise InputError(f"This exam is in format {paper['version']!r:.20}. Upgrade pneuteach to open it.")
        try:
            self.seed = str(paper["numbers"])
            self._problem = _problem(paper)
        except (LookupError, TypeError, ValueError, AttributeError):
            raise InputError(_DAMAGED) from None
        self._paper = dict(paper)

    def build(self, student: str | None, seed: str | None) -> SealedProblem:
        """The numbers are those on the paper, whoever asks."""
        if seed not in (None, self.seed):
            raise InputError("An exam takes no seed: its numbers are fixed. Leave out seed=.")
        return self._problem

    def as_data(self) -> _Data:
        """Always an error: nothing could be marked against it."""
        raise InputError("An exam notebook holds no answers, so it cannot be handed out again. Use its problem.")

    def code(self) -> str:
        """The paper in readable lines."""
        return f"Exam(\n{pprint.pformat(self._paper, width=110, sort_dicts=False)}\n)"

    def notebook(self) -> FirstCell:
        """The cell that holds the paper."""
        return FirstCell("exam", f"from {__name__} import Exam\n\nexam = {self.code()}")

    def pictures(self) -> Pictures:
        """There are none to draw: the notebook holds the paper's drawing as a picture."""
        return SimpleNamespace(FIGURES={}, EXPLORERS={})


def sealed(problem: Problem, letters: Mapping[str, str]) -> Exam:
    """The exam of one student's `problem`, whose blanks have these `letters` on the paper."""
    has_formula = any(isinstance(blank, Algebra) for blank in problem.blanks.values())
    paper = {
        "version": VERSION,
        "problem": problem.name,
        "numbers": exam_seed({name: given.quantity for name, given in problem.givens.items()}),
        "title": problem.title,
        "statement": problem.statement,
        "givens": [_given_data(problem, given) for given in problem.givens.values()],
        "symbols": [_symbol_data(symbol) for symbol in problem.symbols if has_formula],
        "questions": [_question_data(problem, blank, letters[name]) for name, blank in problem.blanks.items()],
    }
    return Exam(paper)


def _given_data(problem: Problem, given: Given) -> _Data:
    number, unit = problem.shown_given(given)
    value = float(f"{number:.12g}")  # without the noise of a conversion
    data = {"name": given.name, "latex": given.latex, "meaning": given.meaning, "value": value, "unit": unit}
    if given.role == "ambient pressure":
        data["is_ambient"] = True
    return data


def _symbol_data(symbol: Variable) -> _Data:
    return {"name": symbol.name, "latex": symbol.latex, "meaning": symbol.meaning}


def _question_data(problem: Problem, blank: Blank, letter: str) -> _Data:
    data = {"letter": letter, "name": blank.name, "heading": blank.group, "marks": blank.marks}
    data["question"] = blank.printed
    if isinstance(blank, Choice):
        options = {key: {"text": each.text, "synonyms": list(each.synonyms)} for key, each in blank.options.items()}
        return data | {"kind": "choice", "options": options}
    if isinstance(blank, Algebra):
        # The marker reads these too. What they stand for is a formula, so only their names are kept.
        others = [*blank.definitions, *blank.aliases]
        return data | {"kind": "formula", "unknown": _symbol_data(blank.unknown), "other_symbols": others}
    if isinstance(blank, Written):
        return data | {"kind": "written"}
    variable = problem.calculation.entries[blank.name].variable
    data |= {"kind": "number", "unit": variable.display_unit(problem.calculation.system)}
    if variable.is_absolute_pressure:
        data["is_absolute_pressure"] = True
    return data


def _problem(paper: Mapping[str, Any]) -> SealedProblem:
    calculation = Calculation()
    ambient = next((Q(given["value"], given["unit"]) for given in paper["givens"] if given.get("is_ambient")), None)
    for given in paper["givens"]:
        variable = replace(_symbol(given), unit=given["unit"])
        if given.get("is_ambient"):
            variable = replace(variable, role="ambient pressure")
        value = readings(f"{given['value']:.12e} {given['unit']}", ambient=ambient)[0]
        calculation.entries[variable.name] = Given(*_label(variable), value, variable.role)
    for question in paper["questions"]:
        if question["kind"] == "number":
            variable = _asked_variable(question)
            calculation.entries[variable.name] = Entry(*_label(variable))
    return SealedProblem(
        paper["problem"],
        paper["title"],
        calculation,
        [_blank(question) for question in paper["questions"]],
        statement=paper["statement"],
        symbols=[_symbol(symbol) for symbol in paper["symbols"]],
        shows_formulas=False,
        letters={question["name"]: question["letter"] for question in paper["questions"]},
        printed={given["name"]: (given["value"], given["unit"]) for given in paper["givens"]},
    )


def _symbol(data: _Data) -> Variable:
    return Variable(data["name"], data["name"], data["latex"], data["meaning"])


def _asked_variable(question: _Data) -> Variable:
    name = question["name"]
    variable = Variable(name, name, name, "answer", question["unit"], domain="finite")
    if question.get("is_absolute_pressure"):
        return replace(variable, role="absolute pressure")
    return variable


def _label(variable: Variable) -> tuple[str, Variable, str, str, None, str]:
    """The fields that every Entry has."""
    return variable.name, variable, variable.latex, variable.meaning, None, ""


def _blank(data: _Data) -> Blank:
    """Where a blank would hold its right answer, it holds an empty text."""
    common = {"name": data["name"], "question": data["question"], "group": data["heading"], "marks": data["marks"]}
    if data["kind"] == "choice":
        options = {key: Option(each["text"], "", each["synonyms"]) for key, each in data["options"].items()}
        return Choice(**common, options=options, answer="")
    if data["kind"] == "formula":
        aliases = dict.fromkeys(data["other_symbols"], "1")  # any meaning will do, since nothing is worked out
        return Algebra(**common, unknown=_symbol(data["unknown"]), formula="", aliases=aliases)
    return {"number": Number, "written": Written}[data["kind"]](**common)
