"""Try the personal numbers of an exercise before any student gets them."""

import itertools
import math
import random
from collections.abc import Mapping, Sequence

import numpy as np

from pneuteach.calculation import Calculation
from pneuteach.equation import Procedure
from pneuteach.problems.exercise.givens import OwnGiven
from pneuteach.problems.exercise.steps import Planned
from pneuteach.variable import Variable

MOST_TRIED, MOST_SOLVED = 20_000, 200  # by formulas, which take arrays, and by anything that takes one value at a time

Texts = dict[str, str]  # a value for each given that varies


def each_value_alone(givens: Mapping[str, OwnGiven]) -> list[Texts]:
    """Every value of each given, with the others at their usual values. The two ends of each list come first."""
    rows = [
        (min(index, count - 1 - index), _texts(givens, {leader: index}))
        for leader, count in _counts(givens).items()
        for index in range(count)
    ]
    return [texts for _, texts in sorted(rows, key=lambda row: row[0])]


def suspects(calculation: Calculation, givens: Mapping[str, OwnGiven], steps: Sequence[Planned]) -> list[Texts]:
    """For each of `steps` that fails for some student, one such student's values. `calculation` has the usual ones."""
    counts = _counts(givens)
    if not counts:
        return []
    is_slow = any(isinstance(step.equation, Procedure) and step.equation.source for step in steps)
    rows = _combinations(list(counts.values()), MOST_SOLVED if is_slow else MOST_TRIED)
    values = dict(calculation.values)
    for given in givens.values():
        if given.values and given.variable:
            options = np.array([given.variable.read(given.quantity(text)) for text in given.values])
            values[given.name] = options[rows[:, list(counts).index(given.leader)]]
    found, is_sound = [], np.ones(len(rows), dtype=bool)
    for step in steps:
        values[step.name], works = _worked(step, values, len(rows))
        if (failing := np.flatnonzero(is_sound & ~works)).size:
            found.append(_texts(givens, dict(zip(counts, rows[failing[0]], strict=True))))
        is_sound &= works
    return found


def _counts(givens: Mapping[str, OwnGiven]) -> dict[str, int]:
    return {given.leader: len(given.values) for given in givens.values() if given.values}


def _texts(givens: Mapping[str, OwnGiven], places: Mapping[str, int]) -> Texts:
    return {name: given.values[places[given.leader]] for name, given in givens.items() if given.leader in places}


def _combinations(counts: list[int], most: int) -> np.ndarray:
    """A row for each combination, with a place in each list. If there are too many, always the same sample."""
    if math.prod(counts) <= most:
        return np.array(list(itertools.product(*map(range, counts))))
    chance = random.Random(0)
    ends = [[chance.choice([0, count - 1]) for count in counts] for _ in range(MOST_SOLVED // 2)]
    return np.vstack([ends, np.random.default_rng(0).integers(counts, size=(most - len(ends), len(counts)))])


def _worked(step: Planned, values: Mapping[str, object], count: int) -> tuple[np.ndarray, np.ndarray]:
    """The step's result in each row, and whether it is one that can be used."""
    arguments = {symbol: np.broadcast_to(np.asarray(values[name]), count) for symbol, name in step.inputs.items()}
    if isinstance(step.equation, Procedure):
        rows = list(zip(*(column.tolist() for column in arguments.values()), strict=True)) or [()] * count
        solved = {row: _attempted(step, dict(zip(arguments, row, strict=True))) for row in set(rows)}
        if step.variable.unit is None:
            words = np.array([solved[row] or "" for row in rows])
            return words, words != ""
        result = np.array([solved[row] for row in rows], dtype=float)
    else:
        result = np.broadcast_to(step.equation.unchecked(arguments), count)
    works = _allowed(step.equation.result, result)
    for variable in step.equation.variables:
        if variable.name in arguments and variable.unit is not None:
            works &= _allowed(variable, arguments[variable.name])
    return result, works


def _allowed(variable: Variable, values: np.ndarray) -> np.ndarray:
    if variable.allows(values):
        return np.ones(len(values), dtype=bool)
    return np.array([variable.allows(value) for value in values.tolist()])


def _attempted(step: Planned, arguments: Mapping[str, float]) -> object:
    try:
        return step.equation.unchecked(arguments)
    except (ValueError, ArithmeticError, RuntimeError):
        return None
