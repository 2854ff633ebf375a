"""The dimension of a formula, from the units of its symbols."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache

import numpy as np

from pneuteach.errors import UnitError
from pneuteach.formula.function import as_function
from pneuteach.formula.tree import Node, symbol_names
from pneuteach.units import describe_dimension, quantity, si_unit

_BASE_UNITS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[temperature]": "K",
    "[substance]": "mol",
    "[current]": "A",
}
_TOLERANCE = 0.03  # powers may be rounded: 1.14 for 8/7

Dimension = tuple[float, ...]  # the power of each base unit
_PURE: Dimension = (0.0,) * len(_BASE_UNITS)


def check_dimensions(
    formula: Node,
    result: str,
    units: Mapping[str, str | None],
    trial_values: Mapping[str, float] | None = None,
) -> None:
    """Raise a UnitError that says why, unless `formula` has the dimension of the symbol `result`.

    `units` has the unit of every symbol. None stands for one that enters a fit as a bare number, so that the constants
    beside it may hide any dimension. A power may hold symbols only if `trial_values` gives each a number to try.

    >>> from pneuteach.formula.grammar import parse
    >>> check_dimensions(parse("V t"), "L", {"V": "m/s", "t": "h", "L": "ft"})
    >>> check_dimensions(parse("V t"), "V", {"V": "m/s", "t": "h"})
    Traceback (most recent call last):
    pneuteach.errors.UnitError: The dimensions do not match: your formula gives a length, but V is a velocity.
    """
    found, needed = _dimension(formula, units, trial_values), _of_unit(units[result])
    if found is None or needed is None or _same(found, needed) or _describe(found) == _describe(needed):
        return
    raise UnitError(
        f"The dimensions do not match: your formula gives {_describe(found)}, but {result} is {_describe(needed)}."
    )


def unit_of(formula: Node, units: Mapping[str, str | None]) -> str:
    """The formula's unit, in SI base units. Raises a UnitError if it has none.

    >>> from pneuteach.formula.grammar import parse
    >>> unit_of(parse("L / t"), {"L": "ft", "t": "h"})
    'm**1 s**-1'
    """
    return _as_unit(_dimension(formula, units, trials_for(units)) or _PURE)


def trials_for(names: Iterable[str]) -> dict[str, float]:
    """Numbers with which to try a power that varies. Any will do, as long as they are not round and not alike."""
    return {name: 1.37 + 0.41 * index for index, name in enumerate(names)}


@cache
def _of_unit(unit: str | None) -> Dimension | None:
    if unit is None:
        return None
    powers = quantity(1.0, si_unit(unit)).dimensionality
    return tuple(float(powers.get(base, 0)) for base in _BASE_UNITS)


def _same(first: Dimension, second: Dimension) -> bool:
    return first == second or all(abs(one - other) < _TOLERANCE for one, other in zip(first, second, strict=True))


def _describe(dimension: Dimension) -> str:
    return describe_dimension(_as_unit(dimension))


def _as_unit(dimension: Dimension) -> str:
    powers = [round(float(Fraction(power).limit_denominator(14)), 2) for power in dimension]
    factors = [f"{unit}**{power:g}" for unit, power in zip(_BASE_UNITS.values(), powers, strict=True) if power]
    return " ".join(factors)


def _dimension(node: Node, units: Mapping[str, str | None], trials: Mapping[str, float] | None) -> Dimension | None:
    """None where a fit's constants leave it open."""
    if node.kind == "symbol":
        return _of_unit(units[node.name])
    parts = [_dimension(arg, units, trials) for arg in node.args]
    known = [part for part in parts if part is not None]
    if node.kind in ("number", "sign"):
        return _PURE
    if node.kind == "product":
        if None in parts:
            return None
        return tuple(map(sum, zip(*known, strict=True)))
    if node.kind in ("sum", "abs", "min", "max"):
        for part in known[1:]:
            if not _same(part, known[0]):
                terms = f"{_describe(known[0])} and {_describe(part)}"
                raise UnitError(f"Your formula adds or subtracts unlike terms: {terms}.")
        return next(iter(known), None)
    if node.kind == "power":
        _require_pure(parts[1], "A power")
        return _raised(parts[0], node.args[1], trials)
    _require_pure(parts[0], f"What goes into {node.kind}")
    return _PURE


def _require_pure(dimension: Dimension | None, place: str) -> None:
    if dimension is not None and not _same(dimension, _PURE):
        raise UnitError(f"{place} must be a pure number, but yours is {_describe(dimension)}.")


def _raised(base: Dimension | None, exponent: Node, trials: Mapping[str, float] | None) -> Dimension | None:
    if base is None:
        return None
    if _same(base, _PURE):
        return _PURE
    if trials is None and symbol_names(exponent):
        raise UnitError(f"Your formula raises {_describe(base)} to a power that varies, so it has no fixed unit.")
    times = _value(exponent, trials or {})
    dimension = tuple(power * times for power in base)
    if not all(abs(power) < 100 for power in dimension):
        raise UnitError("One of your powers is far too large for the dimensions to match.")
    return dimension


def _value(exponent: Node, trials: Mapping[str, float]) -> float:
    if exponent.kind == "number":
        return exponent.value
    try:
        with np.errstate(all="ignore"):
            return float(as_function(exponent, list(trials))(*trials.values()))
    except (ArithmeticError, TypeError):  # too large, or complex
        return math.nan
