"""A turn is 2π radians to pint, but one filling of its pockets to a rotary valve. This tells which is meant."""

import math
import warnings
from typing import Any, NamedTuple

from pneuteach.errors import ReadingWarning, UnitError
from pneuteach.units.scale import Powers, radians_in, scale_of

_TURNS = ("turn", "revolutions_per_minute", "revolutions_per_second")
_TURNING = (*_TURNS, "hertz")
_SPEED = (("second", -1),)

_TAKEN_AS_ANGLE = (
    "A revolution was taken as an angle of 2π, as suits a radius or a torque. If that is meant, convert the speed "
    "with .to('rad/s') first. To count revolutions, as with π D or a pitch, convert it with .to('1/s') first."
)
_COUNT_OR_ANGLE = (
    "Does this count revolutions, or is it an angle in radians? They differ by 2π. Before converting, multiply it by "
    "Q('1 rev') for a count, such as a flow over a valve's volume, or by Q('1 rad') for a velocity over a radius."
)


class Turning(NamedTuple):
    """The `factor` that corrects pint's conversion. It `is_doubtful` if the other meaning is as likely."""

    factor: float = 1.0
    is_doubtful: bool = False


def warn_of_angle() -> None:
    """Say that a doubtful conversion took a turn as an angle."""
    warnings.warn(_TAKEN_AS_ANGLE, ReadingWarning, stacklevel=3)


def may_turn(unit: Any) -> bool:
    """A quick test, for any of pint's forms of a unit. If it is False, the unit has no turn and no hertz."""
    if not hasattr(unit, "unit_items"):
        return True
    for name, _ in unit.unit_items():  # noqa: SIM110 (every conversion asks, and a loop is quicker)
        if name.endswith(_TURNING):
            return True
    return False


def turns_in(powers: Powers) -> float:
    """The power of the revolution in a unit."""
    return sum(power for name, power in powers.items() if name in _TURNS)


def cycles_in(powers: Powers) -> float:
    """The power of the hertz in a unit."""
    return sum(power for name, power in powers.items() if name.endswith("hertz"))


def _angles_in(powers: Powers, quantity_class: Any) -> float:
    """The power of any other angle. Asking pint about a turn or a hertz would lead back here."""
    others = {name: power for name, power in powers.items() if name not in _TURNS and not name.endswith("hertz")}
    return radians_in(others, quantity_class)


def counts_turns(powers: Powers, quantity_class: Any) -> bool:
    """Whether a unit has a turn beside volumes, masses and times alone. An angle would need a radius.

    A turn by itself, or a speed, may yet be either.
    """
    if abs(turns_in(powers)) != 1:
        return False
    dimension = scale_of(powers, quantity_class).dimension
    return dimension not in ((), _SPEED) and dict(dimension).get("meter", 0) % 3 == 0


def turning(source: Powers, target: Powers, quantity_class: Any) -> Turning:
    """What becomes of the turns in a conversion between two units of one dimension."""
    turns, cycles = turns_in(source) - turns_in(target), cycles_in(source) - cycles_in(target)
    if not turns and not cycles:
        return Turning()
    lost = turns + _angles_in(source, quantity_class) - _angles_in(target, quantity_class)
    if lost == -cycles:  # a hertz is a turn each second
        return Turning(math.tau**cycles)
    if not lost or not turns:
        return Turning()
    is_frequency = turns == 1 and scale_of(source, quantity_class).dimension == _SPEED
    if lost == turns and (is_frequency or counts_turns(source, quantity_class) or counts_turns(target, quantity_class)):
        return Turning(math.tau**-lost)
    if not turns_in(source):
        raise UnitError(_COUNT_OR_ANGLE)
    return Turning(is_doubtful=True)
