"""Where honest rounding can take each step: a class of simulated students works the sheet beside the real one.

Each has a habit. They round the steps that were not checked, and take up the real student's answers where there are
any. Rounding 0.99854 gives 0.9985 or 0.999, and nothing between. So their results cover much less than a band of plus
or minus would, and a wrong method that lands in a gap is still caught.
"""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from pneuteach.calculation import Calculation, Entry, Step
from pneuteach.equation import Procedure
from pneuteach.formula.grammar import parse
from pneuteach.formula.tree import Node
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.closeness import ENOUGH_FIGURES, is_long, is_number, likelihood, rounding_error, size
from pneuteach.tutor.habits import STUDENTS, figures_in_two_decimals, habits, has_two_decimals, rounded
from pneuteach.tutor.paper import attempt_each, unit_size, walked

_OTHER_UNITS_WEIGHT = 0.05
_SLACK = 0.002  # for what is not simulated, such as 3.14 for π
_SLACK_OF_LONG, _SHARE_OF_DRIFT = 0.0003, 0.03
_ANY_CHART, _USUAL_CHART = 0.05, 0.03  # how far out a reading can be: 0.016 for 0.0168 is the worst
_MAGNIFYING = 3
_COMMONNESS = (3.0, 0.5, 0.1)  # beside a known mistake, for an answer of three figures, four, and more
_COMMONNESS_OF_CHARTS = 2.0
_ENOUGH_ANSWERS = 3


@dataclass(frozen=True)
class Cause:
    """The entry whose rounding, or whose reading from a chart, moved an answer most."""

    entry: Entry
    kind: Literal["rounded", "magnified", "chart"]


class Rounding:
    """`own` has the student's SI values and `written` the numbers among them that were answers. Both grow as a sheet is
    marked, and a step is simulated only when it is first asked about.
    """

    def __init__(self, calculation: Calculation, own: Mapping[str, Any], written: Mapping[str, Reading]) -> None:
        self._calculation, self._own, self._written = calculation, own, written
        self._outcomes: dict[str, Any] = {}
        self._carried: dict[str, Any] = {}
        self._charts: dict[str, set[str]] = {}
        self._places = {name: place for place, name in enumerate(calculation.entries)}

    def outcomes(self, step: Step) -> np.ndarray:
        """What each simulated student gets for this step, before rounding it."""
        if step.name not in self._outcomes:
            self._outcomes[step.name] = self._worked(step) + np.zeros(STUDENTS)
        return self._outcomes[step.name]

    def explains(self, step: Step, reading: Reading, figures: int) -> bool:
        """Whether one of them would write this answer, if it is rounded to `figures`."""
        return bool(np.any(self._fitting(step, reading, figures)))

    def _fitting(self, step: Step, reading: Reading, figures: int) -> np.ndarray:
        outcomes, variable = self.outcomes(step), step.variable
        slack = _SLACK * size(outcomes, variable)
        if is_long(reading, variable):  # whoever writes more figures must match more closely
            narrow = _SLACK_OF_LONG * size(outcomes, variable) + _SHARE_OF_DRIFT * abs(outcomes - outcomes[0])
            slack = np.where(habits().reads_charts & bool(self._unseen_charts(step)), slack, np.minimum(slack, narrow))
        fits = abs(outcomes - reading.value) <= rounding_error(reading, variable, figures) + slack
        return fits & (self._weights(step, reading) > 0)

    def is_from_a_chart(self, step: Step, reading: Reading) -> bool:
        """Whether this is a step that can be read from a chart, and the answer is such a reading."""
        if not step.equation.rivals:
            return False
        laws = [step.equation.with_formula(rival, step.arguments(self._own)) for rival in step.equation.rivals]
        return any(abs(reading.value - law) <= _ANY_CHART * law for law in (step.attempt(self._own), *laws))

    def evidence(self, step: Step, reading: Reading) -> float:
        """How common honest work is beside a known mistake, times how likely it is to give this answer."""
        weights, variable = self._weights(step, reading), step.variable
        spare_figures = min(max(reading.figures - ENOUGH_FIGURES - variable.near_one, 0), len(_COMMONNESS) - 1)
        density = weights @ likelihood(reading, self.outcomes(step), variable) / weights.sum()
        charts = self._chart_density(step, reading)
        return float(density) * _COMMONNESS[spare_figures] + charts * _COMMONNESS_OF_CHARTS

    def _chart_density(self, step: Step, reading: Reading) -> float:
        """Readings of a chart lie anywhere in a band, so their density is counted and not matched figure by figure."""
        if self.is_from_a_chart(step, reading):
            return 1 / (2 * _ANY_CHART)
        readers = habits().reads_charts & (self._weights(step, reading) > 0)
        if not (self._unseen_charts(step) and readers.any()):
            return 0.0
        misses = abs(reading.value / self.outcomes(step)[readers] - 1)
        return float(np.mean(misses <= 2 * _SLACK)) / (4 * _SLACK)

    def _unseen_charts(self, step: Step) -> set[str]:
        """The steps that can be read from a chart and have no answer, among this one and those behind it."""
        if step.name not in self._charts:
            sources = (self._calculation.entries[name] for name in step.inputs.values() if name not in self._written)
            behind = (self._unseen_charts(source) for source in sources if isinstance(source, Step))
            self._charts[step.name] = set().union(*behind, [step.name] if step.equation.rivals else [])
        return self._charts[step.name]

    def reach(self, step: Step) -> float:
        """How far from the unrounded result the farthest of them ends up, in SI."""
        outcomes = self.outcomes(step)
        return float(np.nan_to_num(abs(outcomes - outcomes[0])).max())

    def words(self, step: Step) -> set[str]:
        """What they get for a step that gives a word."""
        return set(np.ravel(attempt_each(step.equation, self._arguments(step))))

    def cause(self, step: Step, reading: Reading) -> Cause | None:
        """What moved the simulated student who comes nearest to this answer, as far back as it can be traced."""
        fits = self._weights(step, reading) * likelihood(reading, self.outcomes(step), step.variable)
        student = int(np.argmax(fits))
        exact, cause = self._calculation.values, None
        while shifts := self._shifts(step, student):
            source = self._calculation.entries[max(shifts, key=shifts.__getitem__)]
            moved_by = abs(self._value(source.name)[student] / exact[source.name] - 1)
            if isinstance(source, Step) and source.equation.rivals and moved_by > 2 * _SLACK:
                return Cause(source, "chart")
            if shifts[source.name] > _MAGNIFYING * moved_by:
                return Cause(source, "magnified")
            cause = cause or Cause(source, "rounded")
            if source.name in self._written:
                return Cause(source, "rounded")
            if not isinstance(source, Step):
                break
            step = source
        return cause

    def _shifts(self, step: Step, student: int) -> dict[str, float]:
        """How far, relatively, each input that this student has rounded moves the step by itself."""
        exact = self._calculation.values
        theirs = {name: self._value(name) for name in step.inputs.values()}
        moved = {name: value[student] for name, value in theirs.items() if np.ndim(value)}
        results = {name: step.attempt({**exact, name: value}) for name, value in moved.items() if value != exact[name]}
        return {name: abs(value / exact[step.name] - 1) for name, value in results.items() if is_number(value)}

    def _weights(self, step: Step, reading: Reading) -> np.ndarray:
        """How well each habit agrees with what the real student has written. An unusual one must agree fully."""
        ways, variable = habits(), step.variable
        weights = np.ones(STUDENTS)
        if reading.number and reading.value and self._calculation.system == "US" and variable.si:
            decades = np.log10(abs(reading.value / reading.number))
            is_metric = abs(decades - np.round(decades)) < 1e-6
            weights *= np.where(ways.in_si == is_metric, 1.0, _OTHER_UNITS_WEIGHT)
        for name, earlier in self._written.items():
            weights *= self._could_have_written(name, earlier, self._unseen_charts(step))
        if not (variable.near_one or has_two_decimals(reading)):
            weights *= ~ways.two_decimals
        if is_long(reading, variable):
            weights *= (ways.figures > ENOUGH_FIGURES) | ~(ways.rounds_parts | self._is_careful())
        weights[0] = 1
        return weights

    def _could_have_written(self, name: str, reading: Reading, charts: set[str]) -> np.ndarray:
        """Whose habits an earlier answer leaves possible."""
        step, ways = self._calculation.entries[name], habits()
        assert isinstance(step, Step)
        if step.variable.near_one:
            return ways.voidage_figures >= min(reading.figures, ENOUGH_FIGURES + 1)
        possible = ~ways.two_decimals | has_two_decimals(reading)
        if charts & self._unseen_charts(step):
            # The same reading is in both. An answer that nobody comes near is a mistake, and rules nobody out.
            is_near = self._miss(step, reading) <= 2 * _SLACK
            possible = possible & (~ways.reads_charts | is_near | ~is_near.any())
        return possible

    def _is_careful(self) -> bool:
        """Whether several answers so far, and all of them, show four figures that no rounding has touched."""
        entries = self._calculation.entries
        steps = [step for name in self._written if isinstance(step := entries[name], Step)]
        exact = (self._miss(step, self._written[step.name])[0] <= 2 * _SLACK_OF_LONG for step in steps)
        return sum(is_long(self._written[step.name], step.variable) for step in steps) >= _ENOUGH_ANSWERS and all(exact)

    def _miss(self, step: Step, reading: Reading) -> np.ndarray:
        """How far, relatively, each of them is from what rounds to this answer."""
        cell = rounding_error(reading, step.variable, reading.figures)
        return (abs(self.outcomes(step) - reading.value) - cell) / abs(self.outcomes(step))

    def _arguments(self, step: Step) -> dict[str, Any]:
        return step.arguments(self._own) | {symbol: self._value(name) for symbol, name in step.inputs.items()}

    def _worked(self, step: Step) -> Any:
        ways, equation = habits(), step.equation
        if isinstance(equation, Procedure):
            return self._interpolated(step)
        throws = itertools.count(self._places[step.name], 7)

        def between(_: Node, value: Any) -> Any:
            rounds = ways.rounds_parts & (ways.throw(next(throws)) < 0.4)
            return np.where(rounds, rounded(value, ways.figures), value)

        arguments = self._arguments(step)
        (result,) = walked(equation, [parse(equation.formula)], arguments, between=between)
        if equation.rivals:
            laws = [result, *(equation.with_formula(rival, arguments) for rival in equation.rivals)]
            law = np.choose(np.arange(STUDENTS) % len(laws), laws)
            misread = _USUAL_CHART * (2 * ways.throw(self._places[step.name]) - 1)
            result = np.where(ways.reads_charts, law * (1 + misread), result)
        return result

    def _interpolated(self, step: Step) -> Any:
        """A Procedure can be slow. So its givens count as exact, and each other input as having a constant effect."""
        inputs = {name for name in step.inputs.values() if isinstance(self._calculation.entries[name], Step)}
        values = {name: self._value(name) for name in sorted(inputs)}
        start = {**self._own, **{name: value[0] for name, value in values.items() if np.ndim(value)}}
        unmoved = all(start[name] == self._calculation.values[name] for name in step.sources.values())
        result = middle = self._calculation.values[step.name] if unmoved else step.attempt(start)
        for name, value in values.items():
            if np.ndim(value) and (farthest := np.nan_to_num(abs(value - value[0])).max()):
                slope = (step.attempt({**start, name: value[0] + farthest}) - middle) / farthest
                result = result + np.nan_to_num(slope) * (value - value[0])
        return result

    def _value(self, name: str) -> Any:
        """What each of them takes on to the later steps."""
        if name not in self._carried:
            entry = self._calculation.entries[name]
            if name in self._written and isinstance(entry, Step):
                self._carried[name] = self._taken_up(entry, self._written[name])
            elif is_number(self._own[name]):
                self._carried[name] = self._noted(entry)
            else:
                self._carried[name] = self._own[name]
        return self._carried[name]

    def _taken_up(self, step: Step, reading: Reading) -> np.ndarray:
        """The answer as it was written, or a longer number in the calculator that rounds to it."""
        ways, outcomes = habits(), self.outcomes(step)
        cell = rounding_error(reading, step.variable, reading.figures)
        anywhere = reading.value + cell * (2 * ways.throw(self._places[step.name]) - 1)
        anywhere[0] = reading.value
        longer = np.where(abs(outcomes - reading.value) <= cell, outcomes, anywhere)
        return np.where(ways.copies_answers, reading.value, longer)

    def _noted(self, entry: Entry) -> np.ndarray:
        """A given, or a step that was not checked, as each of them writes it down."""
        ways, variable = habits(), entry.variable
        if isinstance(entry, Step):
            values = self.outcomes(entry)
            rounds = ways.throw(self._places[entry.name] + 1) < ways.share_rounded
        else:
            values, rounds = self._own[entry.name], ways.rounds_givens
        unit = np.where(ways.in_si, 1.0, unit_size(variable.display_unit(self._calculation.system), variable.si))
        figures = ways.voidage_figures if variable.near_one else ways.figures
        if isinstance(entry, Step) and not variable.near_one:
            figures = np.where(ways.two_decimals, figures_in_two_decimals(values / unit), figures)
        return np.where(rounds, unit * rounded(values / unit, figures), values)
