"""Work formulas out at many sampled points, and decide from the values whether two are the same."""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pneuteach.formula.function import NUMPY
from pneuteach.formula.tree import Node, walk

POINTS = 96
ENOUGH_POINTS = 8
TOLERANCE = 1e-8  # rounding in the arithmetic only: rounded constants are fitted, not tolerated
_MOST_CONSTANTS = 16
_FIT_STEPS = 6
_CARRIED_ROUNDING = 0.002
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
        self._constants = _rounded_constants(answer, target) + _rounded_constants(target, answer)
        powers = _powers(answer) | _powers(target)
        spans = np.array([_span(node.value, node in powers) for node in self._constants]).reshape(-1, 3)
        self._units, self._lowest, self._highest = spans.T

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
        return self._fit()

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

    def _fit(self) -> bool:
        """Gauss-Newton on the constants, holding each one that reaches its limit."""
        shifts, free = np.zeros(len(self._constants)), np.full(len(self._constants), True)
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
            free &= (self._lowest <= shifts) & (shifts <= self._highest)
            shifts = np.clip(shifts, self._lowest, self._highest)
        return False


def _rounded_constants(formula: Node, other: Node) -> list[Node]:
    """Constants that may be rounded. One that both formulas have was copied, so it is exact."""
    shared = {f"{abs(node.value):.12g}" for node in walk(other) if node.kind == "number"}
    rounded = [node for node in walk(formula) if node.maybe_rounded and f"{abs(node.value):.12g}" not in shared]
    return rounded[:_MOST_CONSTANTS]


def with_exact_copies(formula: Node, constants: Collection[float]) -> Node:
    """The formula, in which a copy of one of the lesson's `constants` cannot pass as rounded.

    Nor can a bad copy: 1.104 is near 1.1, but nobody gets it by rounding 1.1.
    """
    if formula.maybe_rounded:
        size = abs(formula.value)
        near = (constant for constant in constants if math.isclose(size, abs(constant), rel_tol=0.01))
        return replace(formula, maybe_rounded=all(_figures(size) < _figures(constant) for constant in near))
    return replace(formula, args=tuple(with_exact_copies(arg, constants) for arg in formula.args))


def _powers(formula: Node) -> set[Node]:
    return {part for node in walk(formula) if node.kind == "power" for part in walk(node.args[1])}


def _figures(value: float) -> int:
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))


def _span(value: float, is_power: bool) -> tuple[float, float, float]:
    """What a constant may stand for: a unit, as a share of it, and how many of those the truth may lie below and above.

    It must have three figures, rounded or cut short. Textbooks print a power such as 5/7 with two.
    """
    size, figures = abs(value), _figures(value)
    first_place = 10 ** (math.floor(math.log10(size)) - math.log10(size))
    if figures > 3 and not is_power:  # it was worked out, perhaps from numbers of three figures such as 3.14
        return min(first_place / 100, _CARRIED_ROUNDING), -1, 1
    if not (is_power and figures == 2 and 0.1 < size < 1):
        figures = min(max(figures, 3), 8)
    return first_place / 10 ** (figures - 1), -0.5001, 0.95
