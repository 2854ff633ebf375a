"""Mark a set of answers. Each step is judged against the right value and against the student's own earlier ones."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from pneuteach.calculation import Entry, Step
from pneuteach.errors import InputError
from pneuteach.tutor import messages
from pneuteach.tutor.answers import (
    UNREADABLE,
    Reading,
    WrongDimension,
    read_choice,
    read_number,
    readable,
    without_long_numbers,
)
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Design, Number, Written
from pneuteach.tutor.chains import Chains
from pneuteach.tutor.closeness import accepts, with_figures
from pneuteach.tutor.marks import Mark, open_mark, written_mark
from pneuteach.tutor.number_marker import NumberMarker
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.rounding import Rounding
from pneuteach.tutor.simulation import Simulation

_NO_LINE = "No line can work with this value."
_POINT_IN_DOUBT = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?![\d.,eE])")  # 11.920 is 11920 in much of the world


class Marking:
    """`marks` has a Mark for every blank, from `answers` (text by blank) alone.

    `right` has the true SI value of every entry, and `own` the value that follows from the student's answers.
    """

    def __init__(self, problem: Problem, answers: Mapping[str, str]) -> None:
        self.problem, self.answers = problem, answers
        self._chains = Chains(problem)
        self.right, self.own = self._chains.right, self._chains.own
        self._simulation = Simulation(problem.calculation, self.own, self._chains.written)
        self._numbers = NumberMarker(self._chains, Rounding(self._simulation), answers)
        self._chosen: set[str] = set()  # the design choices that pass
        with np.errstate(all="ignore"):  # answers can be absurd
            found = {name: self._visit(entry) for name, entry in problem.calculation.entries.items()}
        self.marks = {name: found.get(name) or self._mark(blank) for name, blank in problem.blanks.items()}

    def origins_before(self, name: str) -> tuple[str, ...]:
        """The wrong blanks that feed this step."""
        return tuple(origin for origin in self._chains.origins_before(name) if origin not in self._chains.close)

    def _visit(self, entry: Entry) -> Mark | None:
        self._chains.advance(entry)
        if entry.name not in self.problem.blanks:
            return None
        return self._mark(self.problem.blanks[entry.name])

    def _mark(self, blank: Blank) -> Mark:
        name, text = blank.name, self.answers.get(blank.name)
        if text is None:
            return open_mark(name)
        try:
            if text.startswith(UNREADABLE):
                raise InputError(text.removeprefix(UNREADABLE))
            match blank:
                case Choice():
                    mark = self._choice(blank, read_choice(text, blank))
                case Algebra():
                    mark = _formula(self.problem, name, text)
                case Design():
                    mark = self._design(blank, self._readings(name, text))
                case Written():
                    mark = written_mark(blank, text)
                case _:
                    mark = self._number(blank, text)
        except WrongDimension as fault:
            mark = Mark(name, "wrong", str(fault), fault.mistake)
        except InputError as fault:
            mark = Mark(name, "unreadable", str(fault))
        if text.startswith(UNREADABLE):
            return mark
        return replace(mark, answer=text, shown=mark.shown or without_long_numbers(text))

    def _readings(self, name: str, text: str) -> list[Reading]:
        calculation = self.problem.calculation
        variable = calculation.entries[name].variable
        readings = read_number(text, variable, self.problem.ambient, variable.display_unit(calculation.system))
        return [with_figures(reading, text, variable) for reading in readings]

    def _number(self, blank: Blank, text: str) -> Mark:
        step = self.problem.entry(blank.name)
        assert isinstance(step, Step) and isinstance(blank, Number)
        tolerance = blank.tolerance or step.variable.tolerance
        mark, reading = self._numbers.mark(step, self._readings(blank.name, text), tolerance)
        as_thousands = replace(reading, value=1000 * reading.value, number=1000 * reading.number)
        is_in_doubt = mark.status == "wrong" and _POINT_IN_DOUBT.search(text)
        if is_in_doubt and accepts(as_thousands, self.right[step.name], step.variable, tolerance):
            mark = replace(mark, status="unreadable", message=f"{messages.POINT_IN_DOUBT} {mark.message}")
        return self._echoed(mark, reading)

    def _echoed(self, mark: Mark, reading: Reading) -> Mark:
        """The mark, with the reading that it was given for."""
        calculation = self.problem.calculation
        shown = readable(reading, calculation.entries[mark.blank].variable, calculation.system)
        return replace(mark, message=f"{mark.message} {reading.remark}".strip(), shown=shown)

    def _choice(self, choice: Choice, key: str) -> Mark:
        name, why = choice.name, choice.options[key].why
        if key == choice.answer:
            return Mark(name, "correct", f"Correct. {why}")
        if choice.answer is not None:
            return Mark(name, "wrong", why)
        # A step decides this choice, so an earlier error can be carried into it.
        follows = self.own[name], self._chains.unrounded[name]
        self.own[name] = self._chains.unrounded[name] = key
        if key == self.right[name] or (key in follows and not self._chains.origins[name]):
            self._chains.origins[name] = ()
            return Mark(name, "correct", "Correct.")
        if key in follows:
            return self._chains.carried(name)
        step = self.problem.entry(name)
        if isinstance(step, Step) and not self._chains.errors(name) and key in self._simulation.words(step):
            why = f"{why} {messages.CLOSE_CALL}"
        self._chains.origins[name] += (name,)
        return Mark(name, "wrong", why)

    def _design(self, design: Design, readings: list[Reading]) -> Mark:
        name = design.name
        faults = []
        for reading in readings:
            if (fault := self._design_fault(design, reading.value)) is None:
                self.own[name] = self.right[name] = self._chains.unrounded[name] = reading.value
                self._chosen.add(name)
                return self._echoed(Mark(name, "correct", f"Correct. {self._design_praise(name)}"), reading)
            faults.append(fault)
        self.own[name] = self._chains.unrounded[name] = readings[0].value
        self._chains.origins[name] = (name,)
        return self._echoed(Mark(name, "wrong", faults[0]), readings[0])

    def _design_fault(self, design: Design, value: float) -> str | None:
        variable = self.problem.calculation.entries[design.name].variable
        if design.after in self.problem.blanks and design.after not in self._chosen:
            return f"This can be judged only with a {design.after} that passes. Settle {design.after} first."
        if not variable.allows(value):
            return f"The {variable.meaning} must be {variable.domain}."
        try:
            fault = design.fault(self.right | {design.name: value})
        except InputError as error:
            return str(error)
        except (ValueError, ArithmeticError):
            return _NO_LINE
        if fault and re.search(r"\b(nan|inf)\b", fault):
            return _NO_LINE
        return fault

    def _design_praise(self, name: str) -> str:
        for blank in self.problem.blanks.values():
            if isinstance(blank, Design) and blank.after == name:
                return f"With a suitable {blank.name}, this choice can meet every constraint."
        return "This choice meets every constraint."


@lru_cache(maxsize=256)  # every check marks the whole sheet again
def _formula(problem: Problem, name: str, text: str) -> Mark:
    from pneuteach.tutor.algebra import compare, constants_in

    blank = problem.blanks[name]
    assert isinstance(blank, Algebra)
    variables = [*problem.symbols, blank.unknown]
    verdict = compare(
        text,
        problem.expression(blank.formula),
        unknown=blank.unknown.name,
        units={variable.name: variable.si for variable in variables},
        ranges={v.name: (0.05, 0.95) for v in variables if v.domain == "between 0 and 1"} | dict(blank.ranges),
        definitions={symbol: problem.expression(formula) for symbol, formula in blank.definitions.items()},
        slips=[(slip, advice, problem.expression(formula)) for slip, advice, formula in blank.slips],
        aliases={variable.latex: variable.name for variable in variables} | dict(blank.aliases),
        refusals=blank.refusals,
        constants=constants_in(blank.formula, *blank.definitions.values()),
    )
    return Mark(name, verdict.status, verdict.message, verdict.mistake)
