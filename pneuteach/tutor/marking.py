"""Mark a set of answers. Each step is judged against the right value and against the student's own earlier ones."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from pneuteach.calculation import STANDARD, Entry, Step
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
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Design, Number
from pneuteach.tutor.closeness import (
    ENOUGH_FIGURES,
    accepts,
    error,
    is_long,
    is_number,
    is_rounded,
    is_rounded_away,
    rounding_error,
    with_figures,
)
from pneuteach.tutor.diagnosis import Diagnosis, diagnose
from pneuteach.tutor.mixups import counterparts
from pneuteach.tutor.notation import listed
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.rounding import Rounding
from pneuteach.units import Q, is_standard_flow
from pneuteach.variable import Variable

Status = Literal["correct", "carried", "wrong", "unreadable", "blank"]
SYMBOLS: dict[Status, str] = {"correct": "✓", "carried": "↪", "wrong": "✗", "unreadable": "?", "blank": "○"}

# Right answers, each a little rounded, must not add up to a wrong one that passes.
_OWN_ROUNDING = 0.002
_LARGEST_DRIFT = 0.05
_FROM_ROUNDED = "Correct. It follows from your own rounded values."
_CARRIED_TOLERANCE = 0.01
_ROUGH_WORKING = 0.15  # how far rounding that is not simulated, such as that inside a loop, may take an answer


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
        self._written: dict[str, Reading] = {}
        self._rounding = Rounding(problem.calculation, self.own, self._written)
        self._close: set[str] = set()  # the origins that are not errors, but only rounded or read from a chart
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
        return [with_figures(reading, text) for reading in readings]

    def _number(self, blank: Blank, readings: list[Reading]) -> Mark:
        step = self.problem.entry(blank.name)
        assert isinstance(step, Step) and isinstance(blank, Number)
        tolerance = blank.tolerance or step.variable.tolerance
        if reading := self._fitting(step, readings, self.right, tolerance):
            mark = self._mistake_within_tolerance(step, reading) or self._correct(step, reading)
        elif reading := self._following_an_error(step, readings, tolerance):
            mark = self._carried(step.name)
        elif not self._origins[step.name] and (reading := self._fitting(step, readings, self.own, _OWN_ROUNDING)):
            mark = self._from_rounded(step, reading)
        else:
            # Of two readings, the nearer is the one that was meant.
            reading = min(readings, key=lambda each: abs(each.value - self.right[step.name]))
            mark = self._too_rough(step, reading) or self._close_or_wrong(step, reading)
        self.own[step.name] = reading.value
        self._written[step.name] = reading
        shown = readable(reading, step.variable, self.problem.calculation.system)
        return replace(mark, message=f"{mark.message} {reading.remark}".strip(), shown=shown)

    def _fitting(self, step: Step, readings: list[Reading], chain: Mapping[str, Any], within: float) -> Reading | None:
        """The first reading that agrees with this chain's value."""
        elsewhere = self._at_other_stations(step, chain)
        return next((r for r in readings if accepts(r, chain[step.name], step.variable, within, elsewhere)), None)

    def _following_an_error(self, step: Step, readings: list[Reading], tolerance: float) -> Reading | None:
        """The reading that follows rightly from an earlier wrong answer, if one does."""
        if not self._origins[step.name]:
            return None
        within = tolerance
        if self._errors_in(step.name):  # a wrong answer was itself rounded, so what follows cannot be held as tightly
            within = max(tolerance, _CARRIED_TOLERANCE)
        reading = self._fitting(step, readings, self.own, within)
        reading = reading or self._fitting(step, readings, self._unrounded, within)
        if reading and self._follows_from_zero(step, reading):
            return None
        return reading

    def _follows_from_zero(self, step: Step, reading: Reading) -> bool:
        """That is never carried, or a sheet filled with zeros would earn half the marks."""
        return reading.value == 0 and any(self.own[origin] == 0 for origin in self._origins[step.name])

    def _errors_in(self, name: str) -> list[str]:
        return [origin for origin in self._origins[name] if origin not in self._close]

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

    def _mistake_within_tolerance(self, step: Step, reading: Reading) -> Mark | None:
        """A tolerance is there for rounding. With enough figures, a known mistake can be told from that."""
        targets = (chain[step.name] for chain in (self.right, self.own, self._unrounded))
        if not is_long(reading, step.variable) or any(accepts(reading, t, step.variable, _OWN_ROUNDING) for t in targets):
            return None
        found = self._diagnosis(step, reading, known_only=True)
        if found and not self._rounding.explains(step, reading, reading.figures):
            return self._wrong(step, reading, found)
        return None

    def _from_rounded(self, step: Step, reading: Reading) -> Mark:
        right = self.right[step.name]
        if abs(reading.value - right) > _LARGEST_DRIFT * abs(right):
            return self._near(step, messages.from_rounding(self._rounding.cause(step, reading)))
        return Mark(step.name, "correct", _FROM_ROUNDED)

    def _at_other_stations(self, step: Step, values: Mapping[str, Any]) -> list[float]:
        """The gas's state at the other stations, which can lie within the tolerance of this one."""
        if step.station == STANDARD or not step.variable.is_state:
            return []
        others = [other.name for other in counterparts(self.problem, step)]
        if values is not self.right:  # after a mistake, a distant station can coincide with this one by chance
            others = [name for name in others if name in self._origins][-1:]
        return [values[name] for name in others if is_number(values[name])]

    def _too_rough(self, step: Step, reading: Reading) -> Mark | None:
        """An answer that is right as far as its figures go. Two earn a carried mark, but one could be a guess."""
        name, variable = step.name, step.variable
        figures = reading.figures - variable.near_one
        if figures >= ENOUGH_FIGURES or (variable.near_one and reading.value == 1 and figures < 2):
            return None
        fits = is_rounded_away(reading, self.answers[name], self.right[name], variable)
        if reading.number:
            fits = abs(reading.value - self.right[name]) <= rounding_error(reading, variable, reading.figures)
            fits = fits or self._rounding.explains(step, reading, reading.figures)
        if not fits or self._is_exactly_a_mistake(step, reading):
            return None
        advice = messages.too_few_figures(variable)
        if figures < 2 or not reading.number or (variable.near_one and reading.value == 1):
            return replace(self._near(step, advice), status="unreadable")
        return self._near(step, f"{messages.CLOSE} {advice}")

    def _is_exactly_a_mistake(self, step: Step, reading: Reading) -> bool:
        """As 0.44 is, for a drag coefficient of 0.444."""
        found = self._diagnosis(step, reading, known_only=True)
        return found is not None and error(found.value, reading.value, step.variable) < 1e-9

    def _close_or_wrong(self, step: Step, reading: Reading) -> Mark:
        """Where honest work can give this answer, only a known mistake in this very step is set against it."""
        is_charted = self._rounding.is_from_a_chart(step, reading)
        figures = max(reading.figures, ENOUGH_FIGURES + step.variable.near_one)
        is_honest = is_charted or self._rounding.explains(step, reading, figures)
        found = self._diagnosis(step, reading, known_only=is_honest)
        if found and is_honest:
            found = replace(found, advice=f"{found.advice} {messages.OR_ROUNDING}")
        if found or not is_honest or self._follows_from_zero(step, reading):
            return self._wrong(step, reading, found)
        if is_charted:
            return self._near(step, messages.from_a_chart(step))
        if self._errors_in(step.name):
            return self._carried(step.name)
        return self._near(step, messages.from_rounding(self._rounding.cause(step, reading)))

    def _diagnosis(self, step: Step, reading: Reading, known_only: bool = False) -> Diagnosis | None:
        chains: list[Mapping[str, Any]] = []
        for chain in (self.own, self._unrounded, self.right):
            if all(step.arguments(chain) != step.arguments(other) for other in chains):
                chains.append(chain)
        honest = self._rounding.evidence(step, reading)
        return diagnose(self.problem, step, reading, chains, self.answers, honest, known_only)

    def _wrong(self, step: Step, reading: Reading, found: Diagnosis | None) -> Mark:
        name = step.name
        if found:
            mark = Mark(name, "wrong", found.advice, found.name)
        else:
            mark = Mark(name, "wrong", self._unexplained(step, reading))
        self._unrounded[name] = reading.value
        self._origins[name] += (name,)
        return mark

    def _unexplained(self, step: Step, reading: Reading) -> str:
        target, basis = self.own[step.name], "That is measured from"
        if not is_number(target) or target == 0:
            target, basis = self.right[step.name], "It rests on"
        if not is_number(target):
            return "This cannot be worked out from your earlier answers. Mend those first."
        sentences = [messages.how_far(reading, target, step.variable)]
        if abs(reading.value - target) < max(_ROUGH_WORKING * abs(target), 2 * self._rounding.reach(step)):
            sentences.append(messages.MAY_BE_ROUNDING)
        if errors := self._errors_in(step.name):
            sentences.append(f"{basis} your own {listed(errors)}, which also needs mending.")
        return " ".join(sentences)

    def _near(self, step: Step, message: str) -> Mark:
        """Right working that is not near enough for a ✓. What follows from it is carried."""
        name, origins = step.name, self._origins[step.name]
        if errors := self._errors_in(name):
            message += f" It also carries forward the error in {listed(errors)}. Mend that first."
        self._close.add(name)
        self._origins[name] += (name,)
        return Mark(name, "carried", message, origins=origins)

    def _carried(self, name: str) -> Mark:
        origins = self._origins[name]
        if errors := self._errors_in(name):
            message = f"Your working is right, but it carries forward the error in {listed(errors)}. Mend that first."
            return Mark(name, "carried", message, origins=tuple(errors))
        message = f"Your working is right. It follows from your own {listed(origins)}, which is close but not exact."
        return Mark(name, "carried", message, origins=origins)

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
        step = self.problem.entry(name)
        if isinstance(step, Step) and not self._errors_in(name) and key in self._rounding.words(step):
            why = f"{why} {messages.CLOSE_CALL}"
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
        except InputError as fault:
            return str(fault)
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
