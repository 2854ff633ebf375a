"""Work formulas out at many sampled points, and decide from the values whether two are the same."""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pneuteach.formula.function import NUMPY
from pneuteach.formula.tree import Node, walk

POINTS = 96
ENOUGH_POINTS = 8
TOLERANCE = 1e-8  # rounding in the arithmetic only: rounded constants are fitted, not tolerated
_MOST_CONSTANTS = 16
_FIT_STEPS = 6
_DEFAULT_RANGES = ((0.3, 3.0), (0.05, 1.0), (0.03, 30.0), (1e-4, 10.0))


@dataclass(frozen=True)
class Values:
    """Real numbers held as a sign and the logarithm of the size, so 10^(1440 x) cannot overflow. NaN is not real."""

    sign: np.ndarray
    log: np.ndarray

    @classmethod
    def of(cls, numbers: np.ndarray | float) -> Values:
        """Ordinary numbers in this form."""
        with np.errstate(divide="ignore"):
            return cls(np.sign(numbers), np.log(np.abs(numbers)))

    @property
    def numbers(self) -> np.ndarray:
        """The values as ordinary numbers, which may overflow."""
        return self.sign * np.exp(self.log)

    @property
    def real(self) -> np.ndarray:
        """For each point, whether it has a real and finite value."""
        return np.isfinite(self.sign) & (self.log < np.inf)

    def __getitem__(self, row: int | np.ndarray) -> Values:
        return Values(self.sign[row], self.log[row])

    def __neg__(self) -> Values:
        return Values(-self.sign, self.log)

    def __add__(self, other: Values) -> Values:
        scale = np.maximum(np.maximum(self.log, other.log), -1e300)
        total = self.sign * np.exp(self.log - scale) + other.sign * np.exp(other.log - scale)
        total = np.where(np.abs(total) < 1e-13, 0.0, total)
        return Values(np.sign(total), scale + np.log(np.abs(total)))

    def __sub__(self, other: Values) -> Values:
        return self + -other

    def __mul__(self, other: Values) -> Values:
        return Values(self.sign * other.sign, self.log + other.log)

    def __truediv__(self, other: Values) -> Values:
        return Values(self.sign * other.sign, self.log - other.log)

    def __pow__(self, other: Values) -> Values:
        exponent = other.numbers
        whole = np.round(exponent)
        sign_if_negative = np.where(np.abs(exponent - whole) < 1e-9, 1 - 2 * (whole % 2), np.nan)
        return Values(np.where(self.sign < 0, sign_if_negative, self.sign), self.log * exponent)


Points = Mapping[str, Values]


def sample(names: Iterable[str], ranges: Mapping[str, tuple[float, float]], count: int) -> dict[str, Values]:
    """The same points on every run. Without a range, sizes vary widely so that each term matters somewhere."""
    points = {}
    for name in names:
        generator = random.Random(name)
        share = np.array([generator.random() for _ in range(count)])
        spans = [ranges[name]] if name in ranges else _DEFAULT_RANGES
        low, high = np.resize(np.array(spans, float), (count, 2)).T
        if low[0] > 0:
            points[name] = Values.of(low * (high / low) ** share)
        else:
            points[name] = Values.of(low + (high - low) * share)
    return points


def evaluate(root: Node, points: Points, scales: Mapping[Node, np.ndarray] | None = None) -> Values:
    """The formula's value at each point. `scales` multiplies chosen nodes; a column of them gives a row for each."""
    scales = scales or {}

    @functools.cache
    def value(node: Node) -> Values:
        result = points[node.name] if node.kind == "symbol" else _operate(node, [value(arg) for arg in node.args])
        if node in scales:
            result = result * Values.of(scales[node])
        return result

    result = value(root)
    shapes = [array.shape for array in scales.values()] + [values.log.shape for values in points.values()]
    shape = np.broadcast_shapes(*shapes)
    return Values(np.broadcast_to(result.sign, shape), np.broadcast_to(result.log, shape))


def _operate(node: Node, args: list[Values]) -> Values:
    match node.kind:
        case "number":
            return Values.of(node.value)
        case "sum":
            return functools.reduce(Values.__add__, args)
        case "product":
            return functools.reduce(Values.__mul__, args)
        case "power":
            return args[0] ** args[1]
        case "exp":
            return Values(np.ones(()), args[0].numbers)
        case "log":
            return Values.of(np.where(args[0].sign > 0, args[0].log, np.nan))
        case "abs":
            return Values(np.abs(args[0].sign), args[0].log)
    return Values.of(NUMPY[node.kind](*(arg.numbers for arg in args)))


def one_at_a_time(nodes: Sequence[Node], factors: np.ndarray | float) -> dict[Node, np.ndarray]:
    """Scales for `evaluate`, where row i changes only node i."""
    table = np.where(np.eye(len(nodes), dtype=bool), factors, 1.0)
    return {node: table[:, [column]] for column, node in enumerate(nodes)}


def agree(first: Values, second: Values, leeway: np.ndarray | float = 0.0) -> bool:
    """Whether they match wherever both are real. One point in fifty may be lost to cancellation."""
    usable = first.real & second.real
    gap = np.abs(first.log - second.log)
    close = (first.sign == second.sign) & ((first.sign == 0) | (gap <= leeway + _noise(second)))
    return bool(usable.sum() >= ENOUGH_POINTS and (usable & ~close).sum() <= usable.sum() // 50)


def _noise(values: Values) -> np.ndarray:
    return TOLERANCE + 1e-12 * np.abs(values.log)


class Pair:
    """An answer and a formula to compare it with, at the same points."""

    def __init__(self, answer: Node, target: Node, points: Points) -> None:
        self.answer, self.target, self.points = answer, target, points
        self.answer_values, self.target_values = evaluate(answer, points), evaluate(target, points)
        own, theirs = _rounded_constants(answer, target), _rounded_constants(target, answer)
        self._constants = own + theirs
        self._is_own = np.arange(len(self._constants)) < len(own)
        # One unit in the third significant figure, as a share of each constant.
        sizes = [abs(node.value) for node in self._constants]
        self._units = np.array([10 ** (math.floor(math.log10(size)) - math.log10(size) - 2) for size in sizes])
        self._units[: len(own)] *= [10 if node in _two_figure_powers(answer) else 1 for node in own]

    def equivalent(self) -> bool:
        """Whether they are exactly equal for some values that their constants could have been rounded from.

        A plain tolerance cannot do this job. Writing 1.14 for a power of 8/7 moves a result by several per cent,
        while dropping a small term may move it by a millionth.
        """
        if agree(self.answer_values, self.target_values):
            return True
        gap = np.abs(self.answer_values.log - self.target_values.log)
        if not self._constants or np.sum(gap > 2 * self.leeway + TOLERANCE) > gap.size / 4:
            return False
        # The answer may be rounded or cut short. Where both are rounded, 1.96 and 1.97 must still not meet.
        return self._fit(np.where(self._is_own, 0.95, 0.0)) or self._fit(np.where(self._is_own, 0.45, 0.5))

    @functools.cached_property
    def leeway(self) -> np.ndarray:
        """How far rounded constants could move the logarithm of answer/target, at each point."""
        noise = _noise(self.target_values)
        if not self._constants:
            return noise
        _, _, slopes = self._linearise(np.zeros(len(self._constants)))
        return noise + np.abs(slopes).sum(axis=0)

    def _linearise(self, shifts: np.ndarray) -> tuple[Values, Values, np.ndarray]:
        """Both formulas with their constants shifted, and the slope of log(answer/target) against each shift."""
        step = 1e-4
        table = 1 + self._units * (shifts + step * np.eye(len(shifts) + 1, len(shifts), k=-1))
        scales = {node: table[:, [column]] for column, node in enumerate(self._constants)}
        answer, target = evaluate(self.answer, self.points, scales), evaluate(self.target, self.points, scales)
        gap = answer.log - target.log
        return answer[0], target[0], (gap[1:] - gap[0]) / step

    def _fit(self, limits: np.ndarray) -> bool:
        """Gauss-Newton on the constants, holding each one that reaches its limit."""
        shifts, free = np.zeros(len(limits)), limits > 0
        for _ in range(_FIT_STEPS):
            answer, target, slopes = self._linearise(shifts)
            if agree(answer, target):
                return True
            gap = answer.log - target.log
            usable = (answer.sign == target.sign) & np.isfinite(gap) & np.isfinite(slopes).all(axis=0)
            if not free.any() or usable.sum() < ENOUGH_POINTS:
                return False
            weights = 1 / (1e-3 + np.abs(slopes[:, usable]).sum(axis=0))
            matrix = (slopes[free][:, usable] * weights).T
            shifts[free] -= np.linalg.lstsq(matrix, gap[usable] * weights, rcond=1e-6)[0]
            free &= np.abs(shifts) <= limits
            shifts = np.clip(shifts, -limits, limits)
        return False


def _rounded_constants(formula: Node, other: Node) -> list[Node]:
    """Constants that may be rounded. One that both formulas have was copied, so it is exact."""
    shared = {f"{abs(node.value):.12g}" for node in walk(other) if node.kind == "number"}
    rounded = [node for node in walk(formula) if node.maybe_rounded and f"{abs(node.value):.12g}" not in shared]
    return rounded[:_MOST_CONSTANTS]


def _two_figure_powers(formula: Node) -> set[Node]:
    """Textbooks print a power of 5/7 as 0.71."""
    exponents = [part for node in walk(formula) if node.kind == "power" for part in walk(node.args[1])]
    return {node for node in exponents if 0.1 < node.value < 1 and _has_two_decimals(node.value)}


def _has_two_decimals(value: float) -> bool:
    return round(value, 2) == value and round(value, 1) != value
