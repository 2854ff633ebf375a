"""What a unit measures and how big it is in SI, for a unit of any registry."""

import math
from collections import defaultdict
from functools import lru_cache
from typing import Any, NamedTuple

from pneuteach.errors import UnitError

Powers = dict[str, float]  # pint's name for each unit and its power: {"meter": 1, "second": -1}
Dimension = tuple[tuple[str, float], ...]  # the same for SI base units, in alphabetical order


class Scale(NamedTuple):
    """The value in SI is `factor` * magnitude + `offset`."""

    factor: float
    offset: float
    dimension: Dimension
    angular: bool

    def conversion_to(self, target: "Scale") -> tuple[float, float]:
        """The factor and the offset that turn a number of this unit into a number of `target`."""
        return self.factor / target.factor, (self.offset - target.offset) / target.factor


def tidy(powers: Powers) -> Powers:
    """The same powers without the rounding that fractional exponents leave in them, and without those of zero."""
    rounded = {name: round(float(power), 5) for name, power in powers.items()}
    return {name: power for name, power in rounded.items() if power}


@lru_cache(maxsize=1024)
def _root(name: str, quantity_class: Any) -> tuple[float, float, Powers]:
    """The factor, offset and SI base units of one named unit."""
    zero = quantity_class.from_tuple((0, [(name, 1)]))
    step = quantity_class.from_tuple((1, [(name, 1)]))
    root = zero.to_root_units()
    offset = float(root.magnitude)
    if offset:
        step = step - zero
    factor = float(step.to_root_units().magnitude)
    powers = {base: float(power) for base, power in root.unit_items()}
    if "gram" in powers:  # pint's root unit of mass
        powers["kilogram"] = powers.pop("gram")
    to_kilograms = 1000.0 ** -powers.get("kilogram", 0)
    return factor * to_kilograms, offset * to_kilograms, powers


def radians_in(powers: Powers, quantity_class: Any) -> float:
    """The power of the angle in a product of units."""
    return sum(_root(name, quantity_class)[2].get("radian", 0) * power for name, power in powers.items())


def scale_of(powers: Powers, quantity_class: Any) -> Scale:
    """The scale of a product of units, as the registry of `quantity_class` defines them.

    It works unit by unit, because pint refuses a product whose exponents carry rounding.
    """
    factor, offset = 1.0, 0.0
    total: Powers = defaultdict(float)
    for name, power in powers.items():
        size, zero, root = _root(name, quantity_class)
        try:
            factor *= size ** float(power)
        except OverflowError:
            factor = math.inf
        if zero and len(powers) == 1 and power == 1:
            offset = zero
        for base, times in root.items():
            total[base] += times * float(power)
    if not 0 < factor < math.inf:
        raise UnitError("The unit is raised to too high a power. Check the exponents.")
    total = tidy(total)
    angular = total.pop("radian", 0) == 1
    total.pop("count", None)
    return Scale(factor, offset, tuple(sorted(total.items())), angular)
