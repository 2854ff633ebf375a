"""Mark a set of answers. Each step is judged against the right value and against the student's own earlier ones."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from pneuteach.calculation import STANDARD, Entry, Step
from pneuteach.errors import InputError
from pneuteach.tutor.answers import (
    UNREADABLE,
    Reading,
    WrongDimension,
    read_choice,
    read_number,
    readable,
    without_long_numbers,
)
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Design, Number
from pneuteach.tutor.closeness import accepts, is_number, is_rounded, rounding_error
from pneuteach.tutor.diagnosis import counterparts, diagnose, how_far
from pneuteach.tutor.problem import Problem
from pneuteach.units import Q, is_standard_flow
from pneuteach.variable import Variable

Status = Literal["correct", "carried", "wrong", "unreadable", "blank"]
SYMBOLS: dict[Status, str] = {"correct": "✓", "carried": "↪", "wrong": "✗", "unreadable": "?", "blank": "○"}

# Right answers, each a little rounded, must not add up to a wrong one that passes.
_OWN_ROUNDING = 0.002
_LARGEST_DRIFT = 0.05
_FROM_ROUNDED = "Correct. It follows from your own rounded values."
_CARRIED_TOLERANCE = 0.01


@dataclass(frozen=True)
class Mark:
    """`message` is plain text. `origins` are the blanks where the error in a carried answer began.

    `answer` is the text as it was recorded, and `shown` the same with sensible digits and units.
    """

    blank: str
    status: Status
    message: str
    mistake: str | None = None
    origins: tuple[str, ...] = ()
    answer: str | None = None
    shown: str | None = None


class Marking:
    """`marks` has a Mark for every blank, from `answers` (text by blank) alone.

    The marker goes through the steps in order, and keeps three chains of SI values. Each has every entry.

    - `right` has the true values. Only a design choice that passes changes them. An answer near this chain is correct.
    - `own` is the calculation as the student has it. Every answer, right or wrong, takes its step's place just as it
      was written, and a step without one follows from those before it. An answer near this chain has right working.
    - `_unrounded` is like `own`, but only wrong answers take a step's place. It serves the student who writes down
      three figures of a right answer and works on with all the figures in the calculator.

    Say that A is truly 2.004, and the student writes A = 2.00, then B = 5 where 4 is right. For C = A B, `right` has
    8.016, `own` has 10.00 and `_unrounded` has 10.02. Either of the last two is carried forward from B.
    """

    def __init__(self, problem: Problem, answers: Mapping[str, str]) -> None:
        self.problem, self.answers = problem, answers
        self.right: dict[str, Any] = dict(problem.calculation.values)
        self.own: dict[str, Any] = dict(self.right)
        self._unrounded: dict[str, Any] = dict(self.right)
        self._rounding: dict[str, float] = {}  # for each number answered, how far its last figure leaves it open
        self._origins: dict[str, tuple[str, ...]] = {}  # for each entry so far, the wrong blanks that it rests on
        self._chosen: set[str] = set()  # the design choices that pass
        with np.errstate(all="ignore"):  # answers can be absurd
            found = {name: self._visit(entry) for name, entry in problem.calculation.entries.items()}
        self.marks = {name: found.get(name) or self._mark(blank) for name, blank in problem.blanks.items()}

    def origins_before(self, name: str) -> tuple[str, ...]:
        """The wrong blanks that feed this step."""
        step = self.problem.entry(name)
        if not isinstance(step, Step):
            return ()
        found = {origin for source in step.sources.values() for origin in self._origins[source]}
        if not found:
            return ()
        return tuple(blank for blank in self.problem.blanks if blank in found)

    def _visit(self, entry: Entry) -> Mark | None:
        """Bring all three chains up to this entry, and mark it if it is a blank."""
        name, key = entry.name, self.problem.calculation.values
        if isinstance(entry, Step):
            for values in (self.right, self.own, self._unrounded):
                if any(values[source] != key[source] for source in entry.sources.values()):
                    values[name] = entry.attempt(values)
        self._origins[name] = self.origins_before(name)
        if name not in self.problem.blanks:
            return None
        return self._mark(self.problem.blanks[name])

    def _mark(self, blank: Blank) -> Mark:
        name, text = blank.name, self.answers.get(blank.name)
        if text is None:
            return Mark(name, "blank", "Not answered yet.")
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
                case _:
                    mark = self._number(blank, self._readings(name, text))
        except WrongDimension as error:
            mark = Mark(name, "wrong", str(error), error.mistake)
        except InputError as error:
            mark = Mark(name, "unreadable", str(error))
        if text.startswith(UNREADABLE):
            return mark
        return replace(mark, answer=text, shown=mark.shown or without_long_numbers(text))

    def _readings(self, name: str, text: str) -> list[Reading]:
        calculation = self.problem.calculation
        variable = calculation.entries[name].variable
        return read_number(text, variable, self.problem.ambient, variable.display_unit(calculation.system))

    def _number(self, blank: Blank, readings: list[Reading]) -> Mark:
        step = self.problem.entry(blank.name)
        assert isinstance(step, Step) and isinstance(blank, Number)
        tolerance = blank.tolerance or step.variable.tolerance
        if reading := self._fitting(step, readings, self.right, tolerance):
            mark = self._correct(step, reading)
        elif reading := self._following_an_error(step, readings, tolerance):
            mark = self._carried(step.name)
        elif not self._origins[step.name] and (reading := self._fitting(step, readings, self.own, _OWN_ROUNDING)):
            mark = self._from_rounded(step, reading)
        else:
            # Of two readings, the nearer is the one that was meant.
            reading = min(readings, key=lambda each: abs(each.value - self.right[step.name]))
            mark = self._wrong(step, reading)
        self.own[step.name] = reading.value
        self._rounding[step.name] = rounding_error(reading, step.variable)
        shown = readable(reading, step.variable, self.problem.calculation.system)
        return replace(mark, message=f"{mark.message} {reading.remark}".strip(), shown=shown)

    def _fitting(self, step: Step, readings: list[Reading], chain: Mapping[str, Any], within: float) -> Reading | None:
        """The first reading that agrees with this chain's value."""
        elsewhere = self._at_other_stations(step, chain)
        return next((r for r in readings if accepts(r, chain[step.name], step.variable, within, elsewhere)), None)

    def _following_an_error(self, step: Step, readings: list[Reading], tolerance: float) -> Reading | None:
        """The reading that follows rightly from an earlier wrong answer, if one does."""
        origins = self._origins[step.name]
        if not origins:
            return None
        # The wrong answer was itself rounded, so what follows from it cannot be held as tightly.
        within = max(tolerance, _CARRIED_TOLERANCE, min(self._spread(step), _LARGEST_DRIFT))
        reading = self._fitting(step, readings, self.own, within)
        reading = reading or self._fitting(step, readings, self._unrounded, within)
        if reading and reading.value == 0 and any(self.own[origin] == 0 for origin in origins):
            return None  # or a sheet filled with zeros would earn half the marks
        return reading

    def _correct(self, step: Step, reading: Reading) -> Mark:
        """An earlier error that is too small to show here can still show further on, so it may have to be kept."""
        name = step.name
        right, follows = self.right[name], self._unrounded[name]
        may_hold_the_error = is_number(follows) and (
            abs(reading.value - follows) < abs(reading.value - right) or is_rounded(reading, follows, step.variable)
        )
        if not may_hold_the_error:
            self._origins[name] = ()
            self._unrounded[name] = right
        return Mark(name, "correct", "Correct." + _remark_on_unit(reading, step.variable))

    def _from_rounded(self, step: Step, reading: Reading) -> Mark:
        right = self.right[step.name]
        if abs(reading.value - right) > _LARGEST_DRIFT * abs(right):
            return self._drifted(step)
        return Mark(step.name, "correct", _FROM_ROUNDED)

    def _spread(self, step: Step) -> float:
        """How far, relatively, the rounding of its inputs can move a step. A difference of pressures magnifies it."""
        follows = self.own[step.name]
        if not is_number(follows) or not follows:
            return 0.0
        answered = [name for name in set(step.inputs.values()) if name in self._rounding]
        moved = [step.attempt(self.own | {name: self.own[name] + self._rounding[name]}) for name in answered]
        return sum(abs(value / follows - 1) for value in moved if is_number(value))

    def _at_other_stations(self, step: Step, values: Mapping[str, Any]) -> list[float]:
        """The gas's state at the other stations, which can lie within the tolerance of this one."""
        if step.station == STANDARD or not step.variable.is_state:
            return []
        others = [other.name for other in counterparts(self.problem, step)]
        if values is not self.right:  # after a mistake, a distant station can coincide with this one by chance
            others = [name for name in others if name in self._origins][-1:]
        return [values[name] for name in others if is_number(values[name])]

    def _wrong(self, step: Step, reading: Reading) -> Mark:
        name, origins = step.name, self._origins[step.name]
        chains = [self.own]
        if self.own != self.right:
            chains.append(self.right)
        target, basis = self.own[name], "That is measured from"
        if not is_number(target) or target == 0:
            target, basis = self.right[name], "It rests on"
        if found := diagnose(self.problem, step, reading, chains, self.answers):
            mistake, advice = found
            mark = Mark(name, "wrong", advice, mistake)
        elif is_number(target):
            message = how_far(reading, target, step)
            if origins:
                message += f" {basis} your own {_listed(origins)}, which also needs mending."
            mark = Mark(name, "wrong", message)
        else:
            mark = Mark(name, "wrong", "This cannot be worked out from your earlier answers. Mend those first.")
        self._unrounded[name] = reading.value
        self._origins[name] = (*origins, name)
        return mark

    def _carried(self, name: str) -> Mark:
        origins = self._origins[name]
        message = f"Your working is right, but it carries forward the error in {_listed(origins)}. Mend that first."
        return Mark(name, "carried", message, origins=origins)

    def _drifted(self, step: Step) -> Mark:
        """Right working on accepted values, where a small difference has magnified their rounding."""
        rounded = self._rounded_before(step)
        self._origins[step.name] = (step.name,)
        message = (
            f"Your working is right, but this step magnifies the rounding in {_listed(rounded)}. "
            "Work it again with more figures."
        )
        return Mark(step.name, "carried", message, origins=rounded)

    def _rounded_before(self, step: Step) -> tuple[str, ...]:
        """The nearest answers behind this step that differ from the true values."""
        found: list[str] = []
        for source in map(self.problem.entry, step.inputs.values()):
            if not isinstance(source, Step) or self.own[source.name] == self.right[source.name]:
                continue
            if source.name in self._rounding:
                found.append(source.name)
            else:
                found += self._rounded_before(source)
        return tuple(dict.fromkeys(found))

    def _choice(self, choice: Choice, key: str) -> Mark:
        name, why = choice.name, choice.options[key].why
        if key == choice.answer:
            return Mark(name, "correct", f"Correct. {why}")
        if choice.answer is not None:
            return Mark(name, "wrong", why)
        # A step decides this choice, so an earlier error can be carried into it.
        follows = self.own[name], self._unrounded[name]
        self.own[name] = self._unrounded[name] = key
        if key == self.right[name] or (key in follows and not self._origins[name]):
            self._origins[name] = ()
            return Mark(name, "correct", "Correct.")
        if key in follows:
            return self._carried(name)
        self._origins[name] += (name,)
        return Mark(name, "wrong", why)

    def _design(self, design: Design, readings: list[Reading]) -> Mark:
        name = design.name
        faults = []
        for reading in readings:
            if (fault := self._design_fault(design, reading.value)) is None:
                self.own[name] = self.right[name] = self._unrounded[name] = reading.value
                self._chosen.add(name)
                return Mark(name, "correct", f"Correct. {self._design_praise(name)}")
            faults.append(fault)
        self.own[name] = self._unrounded[name] = readings[0].value
        self._origins[name] = (name,)
        return Mark(name, "wrong", faults[0])

    def _design_fault(self, design: Design, value: float) -> str | None:
        variable = self.problem.calculation.entries[design.name].variable
        if design.after and design.after not in self._chosen:
            return f"This can be judged only with a {design.after} that passes. Settle {design.after} first."
        if not variable.allows(value):
            return f"The {variable.meaning} must be {variable.domain}."
        try:
            return design.fault(self.right | {design.name: value})
        except InputError as error:
            return str(error)
        except (ValueError, ArithmeticError):
            return "No line can work with this value."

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


def _remark_on_unit(reading: Reading, variable: Variable) -> str:
    """Scaling a standard flow to the pipe's state keeps its unit, so the number is right and the label is not."""
    if is_standard_flow(reading.quantity) and not is_standard_flow(Q(1, variable.display_unit("US"))):
        return " But this is an actual flow, so write it in ft³/min or m³/h, and not in a standard unit."
    return ""


def _listed(names: tuple[str, ...]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
