"""The units in which a formula can be worked on a calculator, and the way from one unit to another on paper."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

from pneuteach.units import System, is_standard_flow, magnitude_in, quantity, si_unit, unit_powers
from pneuteach.units.convert import scale
from pneuteach.units.dimensions import PRESSURE
from pneuteach.units.scale import Powers, Scale, tidy
from pneuteach.units.vocabulary import write_unit

Calculator = Callable[[Mapping[str, float]], float]  # a formula on bare numbers, by name

_US_BASE = {"kilogram": "pound", "meter": "foot", "kelvin": "degree_Rankine", "mole": "pound_mole"}
_OVER_G_C = {"force_pound": 1, "second": 2, "pound": -1, "foot": -1}
_FAR_APART = 10_000
_MOST_WAYS = 4096
_BTU, _LBF = "british_thermal_unit", "force_pound"

size_of: Callable[[str], Scale] = lru_cache(maxsize=1024)(scale)


def same_size(unit: str, other: str) -> bool:
    """Whether a value has the same number in both units, as in psi and psia."""
    first, second = size_of(unit), size_of(other)
    return math.isclose(first.factor, second.factor) and math.isclose(first.offset, second.offset)


def is_renamed(unit: str, other: str) -> bool:
    """Whether units of one size have other parts, as g/mol and lb/lbmol do. SCFM is read as ft³/min anyway."""
    return unit != other and _powers(unit) != _powers(other) and not is_standard_flow(quantity(1.0, unit))


def number_in(value: tuple[float, str], unit: str) -> float:
    """How many of `unit` there are in a number of another unit."""
    return magnitude_in(quantity(float(value[0]), value[1]), unit)


@lru_cache(maxsize=1024)
def base_unit(unit: str, system: System) -> str:
    """The unit of the same kind that is made of kg, m and s, or of lb, ft and s.

    >>> base_unit("t/h", "SI"), base_unit("cP", "US")
    ('kg/s', 'lb/(ft*s)')
    """
    measured = size_of(unit)
    if system == "SI" and si_unit(unit) == "J" and any(name.endswith("newton") for name in _powers(unit)):
        return "N*m"  # a moment is never written in joules
    if system == "SI" or measured.angular or not measured.dimension or "ampere" in dict(measured.dimension):
        return si_unit(unit)
    return write_unit({_US_BASE.get(base, base): power for base, power in measured.dimension})


@lru_cache(maxsize=1024)
def by_way_of(unit: str, target: str) -> str | None:
    """The stop in lbf and ft between a unit of force and one of lb, ft and s. It keeps g_c and 144 apart.

    >>> by_way_of("lb/(ft*s^2)", "psi"), by_way_of("in", "ft")
    ('lbf/ft^2', None)
    """
    base = base_unit(unit, "US")
    others = {unit, target} - {base}
    if len(others) != 1 or dict(size_of(base).dimension).get("second", 0) > -2:
        return None
    if not any(map(_has_force, _powers(others.pop()))):
        return None
    powers = Counter(_powers(base))
    powers.update(_OVER_G_C)
    return write_unit(tidy(dict(powers)))


def _has_force(name: str) -> bool:
    """Whether a named unit, such as psi or hp, is built on a force."""
    dimension = dict(size_of(write_unit({name: 1})).dimension)
    return dimension.get("kilogram") == 1 and dimension.get("second", 0) <= -2


def _powers(unit: str) -> Powers:
    return unit_powers(quantity(1.0, unit))


def for_formula(
    calculator: Calculator,
    inputs: Mapping[str, tuple[float, str]],
    result: tuple[float, str],
    fitted: Mapping[str, str],
    fitted_result: str | None,
    system: System,
) -> tuple[dict[str, str], str]:
    """A unit for each input, and the one in which the calculator then gives `result`, with the fewest conversions.

    A fit's own units are not open to choice. Its constants may hide SI units too, so SI is the last resort.
    """
    for tried in dict.fromkeys((system, "SI")):
        for units, unit in _choices(tuple((n, u) for n, (_, u) in inputs.items() if n not in fitted), result[1], tried):
            units, unit = {**units, **fitted}, fitted_result or unit
            found = calculator({name: number_in(value, units[name]) for name, value in inputs.items()})
            if math.isclose(found, number_in(result, unit), rel_tol=1e-7):
                return units, unit
    units = {name: fitted.get(name, si_unit(unit)) for name, (_, unit) in inputs.items()}
    return units, fitted_result or si_unit(result[1])


@lru_cache(maxsize=1024)
def _choices(inputs: tuple[tuple[str, str], ...], result: str, system: System) -> list[tuple[dict[str, str], str]]:
    """Ways to give all inputs of a kind one unit, and the result one: those with the fewest conversions first."""
    shown = [*(unit for _, unit in inputs), result]
    kinds = [base_unit(unit, system) for unit in shown]
    options = {base: [base] for base in kinds}
    for unit, base in zip(shown, kinds, strict=True):
        if _can_be_shared(unit, [other for other, kind in zip(shown, kinds, strict=True) if kind == base]):
            options[base].append(_plainly_spelt(unit))
    ways = []
    for picked in itertools.islice(itertools.product(*map(dict.fromkeys, options.values())), _MOST_WAYS):
        chosen = dict(zip(options, picked, strict=True))
        units = [chosen[base] for base in kinds]
        # Odd units must cancel by name. kPa with g/mol gives the right density, but only by luck.
        odd = Counter(name for unit in units for name in _odd_names(unit, system))
        if 1 not in odd.values():
            ways.append(units)
    if system == "US" and sum(_BTU in _powers(unit) for unit in shown) > 1:
        ways += [[_in_us_units(unit, _BTU, time) for unit in shown] for time in ("hour", "second")]
    if system == "US" and any(_LBF in _powers(unit) for _, unit in inputs):
        ways.append([_in_us_units(unit, _LBF) for unit in shown])
    ways.sort(key=lambda units: sum(not same_size(*pair) for pair in zip(shown, units, strict=True)))
    return [({name: unit for (name, _), unit in zip(inputs, units, strict=False)}, units[-1]) for units in ways]


def _in_us_units(unit: str, kept: str, time: str = "second") -> str:
    """`unit` in lb, ft and `time`, but with its heat or its force in the unit `kept`, so that no g_c comes in."""
    powers = _powers(unit)
    count = powers.get(kept, 0) if kept == _BTU else sum(power for name, power in powers.items() if _has_force(name))
    rest = Counter(dict(size_of(unit).dimension))
    rest.subtract({base: count * power for base, power in size_of(write_unit({kept: 1})).dimension})
    names = _US_BASE | {"second": time}
    others = {names.get(base, base): power for base, power in rest.items()}
    return write_unit(tidy({kept: count} | others)) or si_unit(unit)


def _can_be_shared(unit: str, others: list[str]) -> bool:
    """Nobody works in °C, puts an actual flow in SCFM, or turns mm into km."""
    if size_of(unit).offset or is_standard_flow(quantity(1.0, unit)):
        return False
    return all(size_of(unit).factor / size_of(other).factor < _FAR_APART for other in others)


def _plainly_spelt(unit: str) -> str:
    """A drop that is added to a pressure in psia is itself in psi."""
    return unit.replace("psia", "psi")


def _odd_names(unit: str, system: System) -> Iterator[str]:
    for name in _powers(unit):
        alone = write_unit({name: 1})
        if not same_size(alone, base_unit(alone, system)):
            yield name


def for_procedure(inputs: Mapping[str, str], result: str, system: System) -> dict[str, str]:
    """A unit for each input that a procedure's text has. Pressures and angles are only ever compared there."""
    chosen = {si_unit(result): _plainly_spelt(result)}
    for unit in inputs.values():
        is_compared = size_of(unit).dimension == PRESSURE or size_of(unit).angular
        chosen.setdefault(si_unit(unit), _plainly_spelt(unit) if is_compared else base_unit(unit, system))
    return {name: chosen[si_unit(unit)] for name, unit in inputs.items()}
