"""A solved line, piece by piece, in the one form that every method gives. All values are in SI."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.methods.route import part_name, straight_length
from pneuteach.methods.stations import station_letters

CAUSES = ("gas friction", "solids friction", "lift", "bends", "acceleration", "equipment")
Losses = Mapping[str, float]  # a drop by cause

# Gas at one temperature chokes a pipe at Mach 0.85, and every method here fails a little before that.
HIGHEST_MACH = 0.8
_HEAT_CAPACITY_RATIO = 1.4


@dataclass(frozen=True)
class State:
    """The gas at one place. `distance` is the length of pipe from the feed point."""

    label: str
    distance: float
    pressure: float
    density: float
    velocity: float

    def __post_init__(self) -> None:
        where = f" at station {self.label}" if self.label else ""
        if not self.pressure > 0:
            raise CannotConvey(
                f"The vacuum runs out{where}: the line needs more pressure than the atmosphere has. "
                "Use a wider or shorter pipe, a lower solids rate, or a pressure system."
            )
        if not self.mach < HIGHEST_MACH:
            raise CannotConvey(f"The gas nears the speed of sound{where}. Use a wider pipe or less gas.")

    @property
    def mach(self) -> float:
        """The velocity over the speed of sound."""
        return self.velocity / math.sqrt(_HEAT_CAPACITY_RATIO * self.pressure / self.density)


@dataclass(frozen=True)
class Section:
    """`part` is the index in the route that it belongs to. `losses` splits its pressure drop among CAUSES."""

    name: str
    part: int
    diameter: float
    inlet: State
    outlet: State
    losses: Losses

    @property
    def pressure_drop(self) -> float:
        """From the inlet to the outlet."""
        return self.inlet.pressure - self.outlet.pressure


def lay_out(
    line: Line, losses: Mapping[int, Losses], acceleration: float, first: int, feed_pressure: float,
    pipe_at: Callable[[int, float], tuple[float, float, float]],
) -> list[Section]:  # fmt: skip
    """The sections of a line whose `losses` are known part by part. The solids accelerate just before part `first`.

    `pipe_at(part, pressure)` gives the diameter, the gas density and the gas velocity.
    """
    letters, sections = station_letters(line), []
    pieces = [(part_name(p), i, letters[i + 1], straight_length(p), losses[i]) for i, p in enumerate(line.route)]
    pieces.insert(first, ("acceleration", first, letters[first] + "′", 0.0, {"acceleration": acceleration}))
    label, distance, pressure = letters[0], 0.0, feed_pressure
    for name, part, next_label, length, causes in pieces:
        diameter, *gas = pipe_at(part, pressure)
        inlet = State(label, distance, pressure, *gas)
        label, distance, pressure = next_label, distance + length, pressure - sum(causes.values())
        _, *gas = pipe_at(part, pressure)
        sections.append(Section(name, part, diameter, inlet, State(label, distance, pressure, *gas), causes))
    return sections
