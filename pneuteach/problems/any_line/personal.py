"""A line with one student's numbers."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from pneuteach.errors import InputError
from pneuteach.line import Line, Pipe
from pneuteach.methods import Result, solve
from pneuteach.tutor.personal import Picker
from pneuteach.units import Q, Quantity, quantity

# Units that differ by a power of ten round alike, so one stands for all.
_USUAL_UNITS = (
    *("m", "ft", "in", "yd"),
    *("kg/h", "kg/min", "kg/s", "t/day", "lb/h", "lb/min", "lb/s", "short ton/h"),
    *("SCFM", "Nm3/h", "Nm3/min", "Nm3/s", "Sm3/h", "Sm3/min", "Sm3/s"),
    *("m/s", "m/min", "km/h", "ft/s", "ft/min"),
)
_MOST_RESPELT_SINGLY = 8


class _Varied(NamedTuple):
    """A value that personal numbers scale by one of `percentages`, and round to `digits` in its own unit."""

    key: str
    place: str  # where it stands in the file
    quantity: Quantity
    pick_name: str
    percentages: range
    digits: int = 2


def _varied(line: Line) -> Iterator[_Varied]:
    """Rates and lengths mostly go down and the gas a little up, so a line that can be solved stays so."""
    yield _Varied("solids.rate", "solids.rate", line.solids.rate, "rate", range(80, 111, 2))
    for index, part in enumerate(line.route):
        if isinstance(part, Pipe):
            place = f"route item {index + 1}, length"
            yield _Varied(f"route.{index}.length", place, part.length, f"length {index}", range(70, 111, 2))
    amount = next(key for key in ("flow", "mass_rate", "pickup_velocity") if getattr(line.gas, key) is not None)
    yield _Varied(f"gas.{amount}", f"gas.{amount}", getattr(line.gas, amount), "gas", range(94, 109), digits=3)


def respellings(line: Line) -> Iterator[tuple[Line, dict[str, str]]]:
    """The same line with a varied value, or all of one kind, in another unit. Each comes with its changes, by place."""
    varied = list(_varied(line))
    for unit in _USUAL_UNITS:
        alike = [each for each in varied if each.quantity.is_compatible_with(Q(1, unit))]
        others = [each for each in alike if each.quantity.units != Q(1, unit).units]
        groups = [[each] for each in others[:_MOST_RESPELT_SINGLY]]
        if len(others) > 1:
            groups.append(others)
        for group in groups:
            texts = [f"{each.quantity.m_as(unit):.11g} {unit}" for each in group]
            respelt = line.with_changes({each.key: text for each, text in zip(group, texts, strict=True)})
            yield respelt, {each.place: text for each, text in zip(group, texts, strict=True)}


def personal_result(line: Line, pick: Picker, fixed: Collection[str]) -> Result:
    """The line solved with the numbers that `pick` chooses. The `fixed` keys keep their values."""
    if not pick.is_personal:
        return solve(line)
    changes = {}
    for value in _varied(line):
        if value.key in fixed:
            continue
        percent = pick(value.pick_name, 1, value.percentages)
        changes[value.key] = _scaled(value.quantity, percent, value.digits)
    try:
        return solve(line.with_changes(changes))
    except InputError as error:
        solve(line)  # a fault in the file itself comes first
        raise InputError(
            f"This line is too near its limit for personal numbers. With those of {pick.student!r}: {error}"
        ) from None


def _scaled(value: Quantity, percent: int, digits: int = 2) -> Quantity:
    """Rounded to `digits` figures, or to three where the first is a 1 or a 2."""
    number = value.magnitude * percent / 100
    if f"{number:e}".startswith(("1", "2")):
        digits = 3
    return quantity(float(f"{number:.{digits}g}"), f"{value.units}")
