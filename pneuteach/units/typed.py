"""From typed text to quantities, and back to text for storing."""

import math
import re
import warnings
from typing import Any, NamedTuple

import numpy as np
from pint.facets.plain import PlainQuantity, PlainUnit

from pneuteach.errors import ReadingWarning, UnitError
from pneuteach.units.convert import as_floats, magnitude_in, quantity, scale, unit_readings
from pneuteach.units.dimensions import BASE_WORDS, scale_of
from pneuteach.units.friendly import tidy
from pneuteach.units.numerals import read_number
from pneuteach.units.registry import Quantity, ureg
from pneuteach.units.spelling import HIGHEST_POWER, normalise
from pneuteach.units.vocabulary import symbols, write_unit

_ATMOSPHERE = quantity(101325.0, "Pa")
_FEET_AND_INCHES = re.compile(r"(\d+) ?(?:'|ft\.?|feet|foot)[ -]*(\d[\d ./-]*?) ?(?:\"|''|in\.?|inch|inches)")
_MOST_STORED_SYMBOLS = 8  # keeps stored text well inside the length that is read back


class _Typed(NamedTuple):
    """What a quantity's value alone does not tell."""

    text: str | None
    gauge: Quantity | None
    as_made: Quantity


def Q(value: Any, unit: Any = None) -> Quantity:
    """A pint quantity, from text or from a value and a unit. Gauge pressures become absolute.

    >>> Q("30,000 lbm/hr"), Q(5, "psig"), Q([1, 2], "in").to("mm")
    (30000 lb/h, 19.696 psi, [25.4, 50.8] mm)
    """
    if isinstance(unit, PlainUnit):
        unit = _spelt(unit)
    if unit is not None and not isinstance(unit, str):
        raise UnitError('The unit must be text, as in Q(14.7, "psi").')
    if isinstance(value, PlainQuantity):
        return _adopt(value) if unit is None else _adopt(value).to(unit)
    if isinstance(value, list | tuple) and value and all(isinstance(item, PlainQuantity) for item in value):
        unit = unit or write_unit(dict(_adopt(value[0]).unit_items()))
        return quantity(np.array([magnitude_in(item, unit) for item in value]), unit)
    if isinstance(value, str):
        if unit and (own_unit := _split(value)[1]):
            raise UnitError(f"'{value}' already has the unit '{own_unit}'. To convert it, use Q(text).to('{unit}').")
        found: list[Any] = readings(value) if not unit else _readings(_split(value)[0], unit, f"{value} {unit}")
    else:
        magnitude = as_floats(value)
        text = f"{_exact(magnitude)} {unit}" if isinstance(magnitude, float) and math.isfinite(magnitude) else None
        found = _readings([magnitude], unit or "", text)
    if len(found) > 1:
        warnings.warn(
            f"'{found[0]._typed.text or unit}' was read as {found[0]}, not {found[1]}. Write it one of those ways.",
            ReadingWarning,
            stacklevel=2,
        )
    return found[0]


def readings(text: str, *, ambient: Quantity | None = None, difference: bool = False) -> list[Quantity]:
    """Every plausible reading of `text`, likeliest first.

    A gauge pressure has `ambient` (1 atm if not given) added, unless a `difference` is wanted.

    >>> readings("1,729 psi")
    [1729 psi, 1.729 psi]
    """
    numbers, unit = _split(text)
    return _readings(numbers, unit, text.strip(), _ATMOSPHERE if ambient is None else ambient, difference)


def _split(text: str) -> tuple[list[float], str]:
    plain = normalise(text)
    if match := _FEET_AND_INCHES.fullmatch(plain):
        inches, rest = read_number(match[2])
        if not rest:
            return [12 * int(match[1]) + inches[0]], "in"
    numbers, unit = read_number(plain)
    if re.match(r"[-+*/^x×] ?\(?[\d.]|\*\*", unit):
        raise UnitError(f"'{text}' holds arithmetic. Work it out, then write one number and its unit.")
    if unit.startswith("k "):  # it would pass for kelvin
        raise UnitError(f"The k in '{text}' stands alone. Write the thousands out, or join it to its unit, as in kPa.")
    return numbers, re.sub(r"^[*·-] ?(?=\D)", "", unit)


def _readings(
    numbers: list[Any], unit: str, text: str | None, ambient: Quantity = _ATMOSPHERE, difference: bool = False
) -> list[Any]:
    options = [(number, typed) for number in numbers for typed in unit_readings(unit)]
    found: list[Any] = []
    for number, (units, gauge) in options:
        on_gauge = Quantity(gauge * number, units) if gauge else None
        if gauge and not difference:
            number = gauge * number + magnitude_in(ambient, write_unit(dict(units)))
        made: Any = Quantity(number, units)
        if gauge or len(options) > 1:
            # Only the first reading of the text, at the default ambient pressure, is what `Q(text)` gives back.
            stands_for_text = not found and ambient is _ATMOSPHERE and not difference
            made._typed = _Typed(text if stands_for_text else None, on_gauge, Quantity(np.copy(number), units))
        found.append(made)
    return found


def _typed(q: Any) -> _Typed | None:
    """What was typed, unless the quantity has been changed in place since."""
    typed = vars(q).get("_typed") if isinstance(q, ureg.Quantity) else None
    if typed and np.allclose(q.m_as(typed.as_made.units), typed.as_made.magnitude, rtol=1e-12, atol=0):
        return typed
    return None


def gauge_reading(q: Quantity) -> Quantity | None:
    """The number on the gauge, as a plain pressure, or None if `q` was not typed as a gauge pressure."""
    typed = _typed(q)
    return typed.gauge if typed else None


def _is_ours(name: str, registry: Any) -> bool:
    """Whether a unit has one of our symbols and our meaning: another registry may define the name its own way."""
    if name not in symbols():
        return False
    theirs, ours = scale_of({name: 1}, registry), scale_of({name: 1})
    return theirs.dimension == ours.dimension and np.allclose(theirs[:2], ours[:2], rtol=1e-13, atol=0)


def _in_our_units(q: Any) -> tuple[Any, dict[str, float]]:
    """The magnitude and unit of `q` if we have symbols for that unit, else its value in SI base units."""
    magnitude, measured = as_floats(q.magnitude), scale(q)
    powers = {name: tidy(power) for name, power in q._units.items() if tidy(power)}
    spellable = all(power.is_integer() and _is_ours(name, q._REGISTRY) for name, power in powers.items())
    if spellable and len(powers) <= _MOST_STORED_SYMBOLS and scale_of(powers).offset == measured.offset:
        return magnitude, powers
    if unknown := [base for base, _ in measured.dimension if base not in BASE_WORDS]:
        raise UnitError(f"'{unknown[0]}' is not a physical unit. Give the value in SI or US units.")
    return magnitude * measured.factor + measured.offset, dict(measured.dimension)


def _adopt(q: Any) -> Quantity:
    """The same quantity in our registry."""
    if isinstance(q, ureg.Quantity):
        return q
    magnitude, powers = _in_our_units(q)
    return Quantity(magnitude, ureg.UnitsContainer(powers))


def _spelt(unit: Any) -> str:
    one = _adopt(unit._REGISTRY.Quantity(1.0, unit))
    if one.magnitude != 1:
        raise UnitError(f"'{unit}' belongs to another registry. Write Q(value * unit) instead.")
    return write_unit(dict(one.unit_items()))


def _exact(number: float) -> str:
    return repr(number).removesuffix(".0")


def as_text(quantity: Any) -> str:
    """Text that `readings` reads back to the same value, whatever the registry or the version of pint.

    >>> as_text(Q(14.88, "psia")), as_text(Q("5 psig")), as_text(Q("2 m") / Q("3 s"))
    ('14.88 psi', '5 psig', '0.6666666666666666 m/s')
    """
    if (typed := _typed(quantity)) and typed.text:
        return typed.text
    magnitude, powers = _in_our_units(quantity if isinstance(quantity, PlainQuantity) else Q(quantity))
    if np.size(magnitude) != 1:
        raise UnitError(f"This is an array of {np.size(magnitude)} values. Give a single value.")
    number = float(np.ravel(magnitude)[0])
    if not math.isfinite(number):
        raise UnitError(f"The value is {number}. Look for a division by zero or the root of a negative number.")
    if any(abs(power) > HIGHEST_POWER for power in powers.values()):
        raise UnitError("The unit is raised to too high a power. Check the exponents.")
    return f"{_exact(number)} {write_unit(powers)}".strip()


_BRACKETED = re.compile(r"(?P<name>.*?\S)\s*(?:\((?P<round>(?:[^()]|\([^()]*\))*)\)|\[(?P<square>[^\[\]]*)\])")


def unit_in_header(text: str) -> tuple[str, str | None]:
    """Split a table's header into a name and a unit.

    Closing brackets are taken to hold the unit, so that a misspelt one can be reported. What follows a comma, a slash
    or "in" is taken only if it reads as a unit.

    >>> unit_in_header("P_b (psia)"), unit_in_header("rate, t/h"), unit_in_header("Name, first")
    (('P_b', 'psia'), ('rate', 't/h'), ('Name, first', None))
    """
    text = " ".join(text.split())
    for separator in re.finditer(r"(?<=\S)(?: ?, ?| in | / )", text):
        name, unit = text[: separator.start()], text[separator.end() :]
        try:
            if unit and name.count("(") == name.count(")") and name.count("[") == name.count("]"):
                unit_readings(unit)
                return name, unit
        except UnitError:
            continue
    if match := _BRACKETED.fullmatch(text):
        unit = (match["round"] or match["square"] or "").strip()
        return match["name"].rstrip(" ,"), "" if unit in ("-", "–") else unit
    return text, None
