"""Whether honest rounding, or a chart, can explain an answer: how likely that is, and where it began."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from pneuteach.calculation import Entry, Step
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.closeness import ENOUGH_FIGURES, is_long, is_number, is_very_long, likelihood, rounding_error, size
from pneuteach.tutor.habits import STUDENTS, habits, has_two_decimals
from pneuteach.tutor.simulation import Simulation

_OTHER_UNITS_WEIGHT = 0.05
_SLACK = 0.002  # for what is not simulated, such as 3.14 for π
_SLACK_OF_LONG, _SHARE_OF_DRIFT, _SHARE_FOR_LONGER = 0.0003, 0.03, 0.25
_ANY_CHART = 0.05  # how far out a reading can be: 0.016 for 0.0168 is the worst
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
    """Judges an answer by those students of the `simulation` whose habits fit what the real one has written."""

    def __init__(self, simulation: Simulation) -> None:
        self._class = simulation
        self._calculation, self._own, self._written = simulation.calculation, simulation.own, simulation.written
        self._habits_left: dict[tuple[str, bool], np.ndarray] = {}

    def explains(self, step: Step, reading: Reading, figures: int) -> bool:
        """Whether one of them would write this answer, if it is rounded to `figures`."""
        outcomes, variable = self._class.outcomes(step), step.variable
        slack = _SLACK * size(outcomes, variable)
        if is_long(reading, variable):  # whoever writes more figures must match more closely
            narrow = _SLACK_OF_LONG * size(outcomes, variable) + _SHARE_OF_DRIFT * abs(outcomes - outcomes[0])
            if is_very_long(reading, variable):
                narrow = np.where(habits().two_decimals, narrow, narrow * _SHARE_FOR_LONGER)
            has_read_a_chart = habits().reads_charts & bool(self._class.unseen_charts(step))
            slack = np.where(has_read_a_chart, slack, np.minimum(slack, narrow))
        fits = abs(outcomes - reading.value) <= rounding_error(reading, variable, figures) + slack
        return bool(fits.any() and self._weights(step, reading)[fits].any())

    def is_from_a_chart(self, step: Step, reading: Reading) -> bool:
        """Whether this is a step that can be read from a chart, and the answer is such a reading."""
        if not step.equation.rivals:
            return False
        laws = [step.equation.with_formula(rival, step.arguments(self._own)) for rival in step.equation.rivals]
        return any(abs(reading.value / law - 1) <= _ANY_CHART for law in (step.attempt(self._own), *laws))

    def evidence(self, step: Step, reading: Reading) -> float:
        """How common honest work is beside a known mistake, times how likely it is to give this answer."""
        weights, variable = self._weights(step, reading), step.variable
        spare_figures = min(max(reading.figures - ENOUGH_FIGURES - variable.near_one, 0), len(_COMMONNESS) - 1)
        density = weights @ likelihood(reading, self._class.outcomes(step), variable) / weights.sum()
        charts = self._chart_density(step, reading)
        return float(density) * _COMMONNESS[spare_figures] + charts * _COMMONNESS_OF_CHARTS

    def _chart_density(self, step: Step, reading: Reading) -> float:
        """Readings of a chart lie anywhere in a band, so their density is counted and not matched figure by figure."""
        if self.is_from_a_chart(step, reading):
            return 1 / (2 * _ANY_CHART)
        readers = habits().reads_charts & (self._weights(step, reading) > 0)
        if not (self._class.unseen_charts(step) and readers.any()):
            return 0.0
        misses = abs(reading.value / self._class.outcomes(step)[readers] - 1)
        return float(np.mean(misses <= 2 * _SLACK)) / (4 * _SLACK)

    def reach(self, step: Step) -> float:
        """How far from the unrounded result the farthest of them ends up, in SI."""
        outcomes = self._class.outcomes(step)
        return float(np.nan_to_num(abs(outcomes - outcomes[0])).max())

    def cause(self, step: Step, reading: Reading) -> Cause | None:
        """What moved the simulated student who comes nearest to this answer, as far back as it can be traced."""
        fits = self._weights(step, reading) * likelihood(reading, self._class.outcomes(step), step.variable)
        student = int(np.argmax(fits))
        exact, cause = self._calculation.values, None
        while shifts := self._shifts(step, student):
            source = self._calculation.entries[max(shifts, key=shifts.__getitem__)]
            moved_by = abs(self._class.taken_on(source.name)[student] / exact[source.name] - 1)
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
        theirs = {name: self._class.taken_on(name) for name in step.inputs.values()}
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
        charts = self._class.unseen_charts(step)
        for name in self._written:
            earlier = self._step(name)
            key = name, bool(charts & self._class.unseen_charts(earlier))
            if key not in self._habits_left:
                self._habits_left[key] = self._could_have_written(earlier, shares_a_chart=key[1])
            weights *= self._habits_left[key]
        if not (variable.near_one or has_two_decimals(reading)):
            weights *= ~ways.two_decimals
        if is_long(reading, variable):
            weights *= (ways.figures > ENOUGH_FIGURES) | ~(ways.rounds_parts | self._is_careful())
        weights[0] = 1
        return weights

    def _step(self, name: str) -> Step:
        step = self._calculation.entries[name]
        assert isinstance(step, Step)
        return step

    def _could_have_written(self, step: Step, shares_a_chart: bool) -> np.ndarray:
        """Whose habits an earlier answer leaves possible."""
        reading, ways = self._written[step.name], habits()
        if step.variable.near_one:
            return ways.voidage_figures >= min(reading.figures, ENOUGH_FIGURES + 1)
        misses = self._miss(step, reading)
        # Some type two decimals but work on with all the figures, and that shows.
        works_unrounded = misses[0] <= 0 < misses[ways.two_decimals & (ways.share_rounded == 1)].min() - _SLACK_OF_LONG
        possible = ~ways.two_decimals | (has_two_decimals(reading) and not works_unrounded)
        if shares_a_chart:
            # The same reading is in both. An answer that nobody comes near is a mistake, and rules nobody out.
            is_near = misses <= 2 * _SLACK
            possible = possible & (~ways.reads_charts | is_near | ~is_near.any())
        return possible

    def _is_careful(self) -> bool:
        """Whether several answers so far, and all of them, show four figures that no rounding has touched."""
        steps = list(map(self._step, self._written))
        exact = (self._miss(step, self._written[step.name])[0] <= 2 * _SLACK_OF_LONG for step in steps)
        return sum(is_long(self._written[step.name], step.variable) for step in steps) >= _ENOUGH_ANSWERS and all(exact)

    def _miss(self, step: Step, reading: Reading) -> np.ndarray:
        """How far, relatively, each of them is from what rounds to this answer."""
        cell = rounding_error(reading, step.variable, reading.figures)
        return (abs(self._class.outcomes(step) - reading.value) - cell) / abs(self._class.outcomes(step))
