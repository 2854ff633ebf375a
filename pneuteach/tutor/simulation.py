"""Where honest rounding can take each step: a class of simulated students works the sheet beside the real one.

Each has a habit. They round the steps that were not checked, and take up the real student's answers where there are
any. Rounding 0.99854 gives 0.9985 or 0.999, and nothing between. So their results cover much less than a band of plus
or minus would, and a wrong method that lands in a gap is still caught.
"""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np

from pneuteach.calculation import Calculation, Entry, Step
from pneuteach.consistent import size_of
from pneuteach.equation import Procedure
from pneuteach.formula.grammar import parse
from pneuteach.formula.tree import Node
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.closeness import ENOUGH_FIGURES, is_number, rounding_error
from pneuteach.tutor.habits import STUDENTS, figures_in_two_decimals, habits, rounded
from pneuteach.tutor.paper import attempt_each, walked

_MISREADING = 0.03  # how far out a usual reading of a chart can be
_PARTS_ROUNDED = 0.4


class Simulation:
    """`own` has the student's SI values and `written` the numbers among them that were answers. Both grow as a sheet is
    marked, and a step is simulated only when it is first asked about.
    """

    def __init__(self, calculation: Calculation, own: Mapping[str, Any], written: Mapping[str, Reading]) -> None:
        self.calculation, self.own, self.written = calculation, own, written
        self._outcomes: dict[str, Any] = {}
        self._taken_on: dict[str, Any] = {}
        self._charts: dict[str, set[str]] = {}
        self._places = {name: place for place, name in enumerate(calculation.entries)}

    def outcomes(self, step: Step) -> np.ndarray:
        """What each simulated student gets for this step, before rounding it."""
        if step.name not in self._outcomes:
            outcomes = self._worked(step) + np.zeros(STUDENTS)
            self._outcomes[step.name] = np.where(np.isfinite(outcomes), outcomes, np.nan)  # NaN is near to nothing
        return self._outcomes[step.name]

    def words(self, step: Step) -> set[str]:
        """What they get for a step that gives a word."""
        return set(np.ravel(attempt_each(step.equation, self._arguments(step))))

    def unseen_charts(self, step: Step) -> set[str]:
        """The steps that can be read from a chart and have no answer, among this one and those behind it."""
        if step.name not in self._charts:
            sources = (self.calculation.entries[name] for name in step.inputs.values() if name not in self.written)
            behind = (self.unseen_charts(source) for source in sources if isinstance(source, Step))
            self._charts[step.name] = set().union(*behind, [step.name] if step.equation.rivals else [])
        return self._charts[step.name]

    def _arguments(self, step: Step) -> dict[str, Any]:
        return step.arguments(self.own) | {symbol: self.taken_on(name) for symbol, name in step.inputs.items()}

    def _worked(self, step: Step) -> Any:
        ways, equation = habits(), step.equation
        if isinstance(equation, Procedure):
            return self._interpolated(step)
        throws = itertools.count(self._places[step.name], 7)

        def between(_: Node, value: Any) -> Any:
            rounds = ways.rounds_parts & (ways.throw(next(throws)) < _PARTS_ROUNDED)
            return np.where(rounds, rounded(value, ways.figures), value)

        arguments = self._arguments(step)
        (result,) = walked(equation, [parse(equation.formula)], arguments, between=between)
        if equation.rivals:
            laws = [result, *(equation.with_formula(rival, arguments) for rival in equation.rivals)]
            law = np.choose(np.arange(STUDENTS) % len(laws), laws)
            misread = _MISREADING * (2 * ways.throw(self._places[step.name]) - 1)
            result = np.where(ways.reads_charts, law * (1 + misread), result)
        return result

    def _interpolated(self, step: Step) -> Any:
        """A Procedure can be slow. So its givens count as exact, and each other input as having a constant effect."""
        inputs = {name for name in step.inputs.values() if isinstance(self.calculation.entries[name], Step)}
        values = {name: self.taken_on(name) for name in sorted(inputs)}
        start = {**self.own, **{name: value[0] for name, value in values.items() if np.ndim(value)}}
        unmoved = all(start[name] == self.calculation.values[name] for name in step.sources.values())
        result = middle = self.calculation.values[step.name] if unmoved else step.attempt(start)
        for name, value in values.items():
            if np.ndim(value) and (farthest := np.nan_to_num(abs(value - value[0])).max()):
                slope = (step.attempt({**start, name: value[0] + farthest}) - middle) / farthest
                result = result + np.nan_to_num(slope) * (value - value[0])
        return result

    def taken_on(self, name: str) -> Any:
        """What each of them takes on to the later steps."""
        if name not in self._taken_on:
            entry = self.calculation.entries[name]
            if name in self.written and isinstance(entry, Step):
                self._taken_on[name] = self._taken_up(entry, self.written[name])
            elif is_number(self.own[name]):
                self._taken_on[name] = self._noted(entry)
            else:
                self._taken_on[name] = self.own[name]
        return self._taken_on[name]

    def _taken_up(self, step: Step, reading: Reading) -> np.ndarray:
        """The answer as it was written, or a longer number in the calculator that rounds to it."""
        ways, outcomes = habits(), self.outcomes(step)
        cell = rounding_error(reading, step.variable, reading.figures)
        # A wrong answer such as 10 is taken at its word, and not for anything from 5 to 15.
        narrow = rounding_error(reading, step.variable, max(reading.figures, ENOUGH_FIGURES + step.variable.near_one))
        anywhere = reading.value + narrow * (2 * ways.throw(self._places[step.name]) - 1)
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
            values, rounds = self.own[entry.name], ways.rounds_givens
        unit = np.where(ways.in_si, 1.0, size_of(variable.display_unit(self.calculation.system)).factor)
        figures = ways.voidage_figures if variable.near_one else ways.figures
        if isinstance(entry, Step) and not variable.near_one:
            figures = np.where(ways.two_decimals, figures_in_two_decimals(values / unit), figures)
        return np.where(rounds, unit * rounded(values / unit, figures), values)
