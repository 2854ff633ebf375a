"""Trial designs, and the search for the point at which they stop working.

A trial's slack against a limit is the logarithm of what it has over what it needs, so zero is just enough. Against
the logarithm of a rate that is nearly a straight line, and a root takes few solves.
"""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.methods import solve
from pneuteach.methods.limits import Limit, margin_text
from pneuteach.methods.properties import si
from pneuteach.methods.result import Result, drop
from pneuteach.physics.notation import L

_ROUNDING = 1e-9
_FIGURES = 4
_PRECISION = 2e-5
_STRIDES = (0.25, 0.5, 1, 2, 4, 8)  # in natural logarithms: a factor of seven million in all


@dataclass(frozen=True)
class Trial:
    """A line and its result. If it cannot convey at all, it has no result and `failure` says why."""

    line: Line
    result: Result | None
    failure: str = ""

    @classmethod
    def of(cls, line: Line, changes: Mapping[str, Any]) -> Self:
        """Solve `line` with these changes."""
        changed = line.with_changes(changes)
        try:
            return cls(changed, solve(changed))
        except CannotConvey as error:
            return cls(changed, None, str(error))

    @property
    def solved(self) -> Result:
        """The result of a trial that is known to convey."""
        assert self.result is not None
        return self.result

    def tightest(self, limits: list[Limit] | None = None) -> Limit | None:
        """The velocity limit with the least margin, of all the trial's or of `limits`."""
        return min(self.solved.limits if limits is None else limits, key=lambda limit: limit.margin, default=None)

    def velocity_slack(self, limits: list[Limit] | None = None) -> float:
        """Against saltation and choking, at every station or at those of `limits`."""
        if self.result is None:
            return -1.0
        if (least := self.tightest(limits)) is None:
            return math.inf
        return math.log(least.margin / (self.line.design.velocity_margin or 1)) + _ROUNDING

    def blower_slack(self) -> float:
        """Against the blower's rating."""
        if self.result is None:
            return -1.0
        rating = self.line.blower.max_pressure_rise
        return math.inf if rating is None else math.log(si(rating) / si(self.result.blower_pressure_rise)) + _ROUNDING

    def slack(self) -> float:
        """Against every limit."""
        return min(self.velocity_slack(), self.blower_slack())

    @property
    def works(self) -> bool:
        """Whether the line conveys within every limit."""
        return self.slack() >= 0

    @property
    def limit(self) -> str:
        """The limit with the least slack."""
        if self.result is None:
            return "conveying"
        if self.blower_slack() <= self.velocity_slack():
            return "blower"
        return min(self.result.limits, key=lambda limit: limit.margin).kind

    def pressure_text(self) -> str:
        """What the line needs, and what the blower gives if that is known."""
        rating, units = self.line.blower.max_pressure_rise, self.line.units
        text = f"the line needs {drop.text(si(self.solved.blower_pressure_rise), units)}"
        if rating is not None:
            text += f" and the blower gives {drop.text(si(rating), units)}"
        return text

    def margin_text(self, limits: list[Limit] | None = None) -> str:
        """The least margin and where it is, or nothing if no velocity limit is known."""
        least = self.tightest(limits)
        if least is None:
            return ""
        distance = least.state.distance
        where = f"{L.text(distance, self.line.units)} from the feed point" if distance else "at the feed point"
        return f"the gas moves at {margin_text(least.margin)} times the {least.kind} velocity {where}"

    def fault_text(self) -> str:
        """Why this trial does not work, as the end of a sentence."""
        if self.result is None:
            # The method's advice on gas and pipe is for one line, and may be just what a search has ruled out.
            cause = re.sub(r" Use [^.]*\b(gas|pipe)\b[^.]*\.", "", self.failure)
            cause = re.sub(r"^route, (part \d+.*?): ", r"in \1 of the route ", cause)
            return re.sub(r"(^|(?<=of the route ))(The|No|A) ", lambda word: word[0].lower(), cause, count=1)
        if self.limit == "blower":
            return f"{self.pressure_text()}."
        return f"{self.margin_text()}, and the margin must be {self.line.design.velocity_margin:g}."


Score = Callable[[Trial], float]


class Search:
    """The trials of one positive number, such as a rate. `changes` turns the number into changes to the line."""

    def __init__(self, line: Line, changes: Callable[[float], Mapping[str, Any]]) -> None:
        self._line, self._changes = line, changes
        self._trials: dict[float, Trial] = {}

    def __getitem__(self, number: float) -> Trial:
        number = float(f"{number:.12g}")  # so that a number is found again after a logarithm and back
        if number not in self._trials:
            self._trials[number] = Trial.of(self._line, self._changes(number))
        return self._trials[number]

    def walk(self, start: float, score: Score, *, upward: bool) -> tuple[float, float]:
        """Two numbers between which `score` changes sign. If it never does, the last two that were tried."""
        passes, here = score(self[start]) >= 0, start
        for stride in _STRIDES:
            before, here = here, here * math.exp(stride if upward else -stride)
            if (score(self[here]) >= 0) != passes:
                break
        return before, here

    def edge(self, good: float, bad: float, score: Score) -> tuple[float, Trial]:
        """The last number that passes on the way from `good` to `bad`, to four figures, and the trial just past it."""
        from scipy.optimize import brentq

        def scored(logarithm: float) -> float:
            nonlocal good, bad
            number = math.exp(logarithm)
            value = min(score(self[number]), 10)
            if value >= 0:
                good = number
            else:
                bad = number
            return value

        root = math.exp(brentq(scored, math.log(good), math.log(bad), xtol=_PRECISION))
        last_digit = 10.0 ** (math.floor(math.log10(root)) + 1 - _FIGURES)
        toward_good = math.ceil if good > bad else math.floor
        rounded = float(f"{toward_good(root / last_digit) * last_digit:.12g}")
        return (rounded if score(self[rounded]) >= 0 else good), self[bad]
