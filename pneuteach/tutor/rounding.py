"""Where honest rounding can take each step: a class of simulated students works the sheet beside the real one.

Each has a habit. They round the steps that were not checked, and take up the real student's answers where there are
any. Rounding 0.99854 gives 0.9985 or 0.999, and nothing between. So their results cover much less than a band of plus
or minus would, and a wrong method that lands in a gap is still caught.
"""

import random
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np

from pneuteach.calculation import Calculation, Entry, Step
from pneuteach.equation import Procedure
from pneuteach.formula.grammar import parse
from pneuteach.formula.tree import Node
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.closeness import ENOUGH_FIGURES, is_number, likelihood, rounding_error, size
from pneuteach.tutor.paper import attempt_each, unit_size, walked

_STUDENTS = 256
_THROWS = 61  # rows of dice, which are used in turn
_CHART_WEIGHT, _OTHER_UNITS_WEIGHT = 0.3, 0.15
_SLACK = 0.002  # for what is not simulated, such as 3.14 for π
_SLACK_OF_LONG, _SHARE_OF_DRIFT = 0.0003, 0.03
_MAGNIFYING = 3
_COMMONNESS = (3.0, 0.5, 0.1)  # for an answer of three figures, four, and more


@dataclass(frozen=True)
class _Habits:
    """Each array has a place for every simulated student. The first one rounds nothing."""

    in_si: np.ndarray
    figures: np.ndarray
    share_rounded: np.ndarray
    voidage_figures: np.ndarray
    rounds_givens: np.ndarray
    rounds_parts: np.ndarray
    reads_charts: np.ndarray
    copies_answers: np.ndarray
    dice: np.ndarray


@cache
def _habits() -> _Habits:
    chance = random.Random(0)  # Python promises the same numbers in every version, and so the same marks

    def each(*options: float) -> np.ndarray:
        return np.array([options[0], *(options[int(chance.random() * len(options))] for _ in range(_STUDENTS - 1))])

    return _Habits(
        in_si=each(False, True),
        figures=each(3, 3, 3, 3, 3, 4),
        share_rounded=each(0, 0.3, 0.6, 1, 1, 1, 1, 1),
        voidage_figures=each(3, 4, 5, 15),
        rounds_givens=each(False, True),
        rounds_parts=each(False, False, True),
        reads_charts=each(False, False, False, False, True),
        copies_answers=each(False, True, True),
        dice=np.array([[chance.random() for _ in range(_STUDENTS)] for _ in range(_THROWS)]),
    )


def _rounded(values: Any, figures: Any) -> Any:
    place = 10.0 ** (np.floor(np.log10(np.abs(values) + 1e-300)) - figures + 1)
    return np.round(values / place) * place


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

    def outcomes(self, step: Step) -> np.ndarray:
        """What each simulated student gets for this step, before rounding it."""
        if step.name not in self._outcomes:
            self._outcomes[step.name] = self._worked(step) + np.zeros(_STUDENTS)
        return self._outcomes[step.name]

    def explains(self, step: Step, reading: Reading, figures: int) -> bool:
        """Whether one of them would write this answer, if it is rounded to `figures`."""
        outcomes, variable = self.outcomes(step), step.variable
        slack = _SLACK * size(outcomes, variable)
        if figures > ENOUGH_FIGURES + variable.near_one:  # whoever writes more figures must match more closely
            slack = np.minimum(slack, slack * _SLACK_OF_LONG / _SLACK + _SHARE_OF_DRIFT * abs(outcomes - outcomes[0]))
        return bool(np.any(abs(outcomes - reading.value) <= rounding_error(reading, variable, figures) + slack))

    def evidence(self, step: Step, reading: Reading) -> float:
        """How common rounding is beside a known mistake, times how likely it is to give this answer."""
        weights = self._weights(step, reading)
        density = weights @ likelihood(reading, self.outcomes(step), step.variable) / weights.sum()
        spare_figures = reading.figures - ENOUGH_FIGURES - step.variable.near_one
        return float(density) * _COMMONNESS[min(max(spare_figures, 0), len(_COMMONNESS) - 1)]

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
            was_read = isinstance(source, Step) and source.equation.scatter and moved_by > 0.004
            if was_read:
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
        """Few use a chart where a formula is given, or work in one system of units and answer in another."""
        habits, variable = _habits(), step.variable
        weights = np.where(habits.reads_charts, _CHART_WEIGHT, 1.0)
        if reading.number and reading.value and self._calculation.system == "US" and variable.si:
            decades = np.log10(abs(reading.value / reading.number))
            is_metric = abs(decades - np.round(decades)) < 1e-6
            weights *= np.where(habits.in_si == is_metric, 1.0, _OTHER_UNITS_WEIGHT)
        return weights

    def _arguments(self, step: Step) -> dict[str, Any]:
        return step.arguments(self._own) | {symbol: self._value(name) for symbol, name in step.inputs.items()}

    def _worked(self, step: Step) -> Any:
        habits, equation = _habits(), step.equation
        if isinstance(equation, Procedure):
            return self._interpolated(step)
        throws = iter(range(self._place(step), 10**6, 7))

        def between(_: Node, value: Any) -> Any:
            rounds = habits.rounds_parts & (habits.dice[next(throws) % _THROWS] < 0.4)
            return np.where(rounds, _rounded(value, habits.figures), value)

        (result,) = walked(equation, [parse(equation.formula)], self._arguments(step), between=between)
        misread = equation.scatter * (habits.dice[self._place(step) % _THROWS] - 0.5)
        return result * (1 + habits.reads_charts * misread)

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
        habits, outcomes = _habits(), self.outcomes(step)
        cell = rounding_error(reading, step.variable, reading.figures)
        anywhere = reading.value + cell * (2 * habits.dice[self._place(step) % _THROWS] - 1)
        anywhere[0] = reading.value
        longer = np.where(abs(outcomes - reading.value) <= cell, outcomes, anywhere)
        return np.where(habits.copies_answers, reading.value, longer)

    def _noted(self, entry: Entry) -> np.ndarray:
        """A given, or a step that was not checked, as each of them writes it down."""
        habits, variable = _habits(), entry.variable
        if isinstance(entry, Step):
            values = self.outcomes(entry)
            rounds = habits.dice[(self._place(entry) + 1) % _THROWS] < habits.share_rounded
        else:
            values, rounds = self._own[entry.name], habits.rounds_givens
        unit = np.where(habits.in_si, 1.0, unit_size(variable.display_unit(self._calculation.system), variable.si))
        figures = habits.voidage_figures if variable.near_one else habits.figures
        return np.where(rounds, unit * _rounded(values / unit, figures), values)

    def _place(self, entry: Entry) -> int:
        return list(self._calculation.entries).index(entry.name)
