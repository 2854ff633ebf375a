"""From typed text to quantities, and back to text for storing."""

import contextlib
import math
import re
import warnings
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pint

from pneuteach.errors import ReadingWarning, UnitError
from pneuteach.units.convert import (
    class_of,
    is_quantity,
    magnitude_in,
    put_together,
    quantity,
    scale,
    unit_powers,
    unit_readings,
)
from pneuteach.units.dimensions import BASE_WORDS, PRESSURE, kinds
from pneuteach.units.friendly import Quantity
from pneuteach.units.gauge import note_reading, with_reading
from pneuteach.units.interface import Magnitude
from pneuteach.units.numerals import read_number
from pneuteach.units.objects import floats_of
from pneuteach.units.registry import ureg
from pneuteach.units.scale import Powers, scale_of, tidy
from pneuteach.units.slang import as_force
from pneuteach.units.spelling import HIGHEST_POWER, normalise
from pneuteach.units.vocabulary import symbols, write_unit
from pneuteach.units.wrapping import unwrapped, without_brackets

_ATMOSPHERE = quantity(101325.0, "Pa")
_FEET_AND_INCHES = re.compile(r"(\d+) ?(?:'|ft\.?|feet|foot)[ -]*(\d[\d ./-]*?) ?(?:\"|''|in\.?|inch|inches)")
_TECHNICAL_ATMOSPHERE = {"ata": "kgf/cm^2 abs", "atg": "kgf/cm^2 gauge", "atü": "kgf/cm^2 gauge"}
_ENDS_IN_A_DATUM = re.compile(r"[\d ,(\[](?:g|gau?ge|a|abs|absolute|vac|vacuum)\.?[)\]]?$", re.IGNORECASE)
_MOST_STORED_SYMBOLS = 8  # keeps stored text well inside the length that is read back


class _Typed(NamedTuple):
    """What a quantity's value alone does not tell."""

    text: str | None  # what `Q` would read back to this value, if anything
    gauge: Quantity | None  # the number on the gauge
    as_made: Quantity  # to tell whether the value has been changed in place


def Q(value: Any, unit: Any = None) -> Quantity:
    """A pint quantity, from text or from a value and a unit. Gauge pressures become absolute.

    The value can be a number, a list or an array. It can also be a quantity, which is converted to the unit.

    >>> Q("30,000 lbm/hr"), Q(5, "psig"), Q([1, 2], "in").to("mm")
    (30000 lb/h, 19.696 psi, [25.4, 50.8] mm)
    """
    if isinstance(unit, pint.Unit):
        unit = _spelt(unit)
    if unit is not None and not isinstance(unit, str):
        raise UnitError('The unit must be text, as in Q(14.7, "psi").')
    if is_quantity(value) and unit is None:
        return _adopt(value)
    if is_quantity(value):
        return _adopt(value).to(unit)
    if isinstance(value, list | tuple) and value and all(map(is_quantity, value)):
        unit = unit or write_unit(unit_powers(_adopt(value[0])))
        return with_reading(lambda items: quantity(np.array([magnitude_in(q, unit) for q in items]), unit), value)
    found = _readings_of_value(value, unit or "")
    if len(found) > 1:
        text = vars(found[0])["_typed"].text or unit
        message = f"'{text}' was read as {found[0]}, not {found[1]}. Write it one of those ways."
        warnings.warn(message, ReadingWarning, stacklevel=2)
    return found[0]


def _readings_of_value(value: Any, unit: str) -> list[Quantity]:
    if isinstance(value, str) and not unit:
        return readings(value)
    if isinstance(value, str):
        numbers, own_unit = _split(value)
        if own_unit:
            raise UnitError(f"'{value}' already has the unit '{own_unit}'. To convert it, use Q(text).to('{unit}').")
        return _readings(numbers, unit, f"{value} {unit}")
    magnitude = floats_of(value)
    if isinstance(magnitude, float) and math.isfinite(magnitude):
        return _readings([magnitude], unit, f"{_exact(magnitude)} {unit}")
    return _readings([magnitude], unit, text=None)


def readings(text: str, *, ambient: Quantity | None = None, difference: bool = False) -> list[Quantity]:
    """Every plausible reading of `text`, likeliest first.

    A gauge pressure has `ambient` (1 atm if not given) added, unless a `difference` is wanted.

    >>> readings("1,729 psi")
    [1729 psi, 1.729 psi]
    """
    if ambient is None:
        ambient = _ATMOSPHERE
    numbers, unit = _split(text)
    return _readings(numbers, unit, text.strip(), ambient, difference)


def number_and_unit(text: str) -> tuple[str, str]:
    """The number in `text` and its unit, each as plain text. Feet and inches are all number.

    >>> number_and_unit("about 1,729 [lb/in²].")
    ('1,729', 'lb/in^2')
    """
    plain = unwrapped(text)
    if _FEET_AND_INCHES.fullmatch(plain):
        return plain, ""
    return plain.removesuffix(read_number(plain)[1]).strip(), _split(text)[1]


def _split(text: str) -> tuple[list[float], str]:
    """The readings of the number in `text`, and its unit."""
    plain = unwrapped(text)
    if match := _FEET_AND_INCHES.fullmatch(plain):
        inches, rest = read_number(match[2])
        if not rest:
            return [12 * int(match[1]) + inches[0]], "in"
    numbers, unit = read_number(plain)
    if re.match(r"[-+*/^x×] ?\(?[\d.]|\*\*", unit):
        raise UnitError(f"'{text}' holds arithmetic. Work it out, then write one number and its unit.")
    if unit == "-":
        raise UnitError(f"'{text}' ends in a minus sign. Put the sign before the number.")
    if unit.startswith("k "):  # it would pass for kelvin
        raise UnitError(f"The k in '{text}' stands alone. Write the thousands out, or join it to its unit, as in kPa.")
    return numbers, without_brackets(re.sub(r"^[*·-] ?(?=\D)", "", unit))


@lru_cache(maxsize=1024)
def _with_its_datum(unit: str) -> str:
    """A unit that says where it counts from is a pressure, even if it is written as a mass: "kg/cm2 g"."""
    plain = without_brackets(normalise(unit))
    if plain.lower() in _TECHNICAL_ATMOSPHERE:
        return _TECHNICAL_ATMOSPHERE[plain.lower()]
    if _ENDS_IN_A_DATUM.search(plain):
        with contextlib.suppress(UnitError):
            if scale(as_force(plain)).dimension == PRESSURE:
                return as_force(plain)
    return plain


def _readings(
    numbers: list[Magnitude], unit: str, text: str | None, ambient: Quantity = _ATMOSPHERE, difference: bool = False
) -> list[Quantity]:
    """Each reading of the number with each reading of the unit."""
    if ambient is not _ATMOSPHERE or difference:
        text = None  # `Q(text)` would give another value
    options = [(number, typed) for number in numbers for typed in unit_readings(_with_its_datum(unit))]
    found = []
    for number, (units, gauge) in options:
        on_gauge = None
        if gauge:
            on_gauge = put_together(gauge * number, units)
        if gauge and not difference:
            number = gauge * number + magnitude_in(ambient, write_unit(dict(units)))
        made = put_together(number, units)
        if on_gauge is not None:
            note_reading(made, on_gauge, None if difference else ambient)
        if gauge or len(options) > 1:
            vars(made)["_typed"] = _Typed(text, on_gauge, Quantity(np.copy(number), units))
        found.append(made)
        text = None  # `Q(text)` gives only the first reading
    return found


def _typed(q: object) -> _Typed | None:
    """What was typed, unless the quantity has been changed in place since."""
    if not isinstance(q, Quantity):
        return None
    typed = vars(q).get("_typed")
    if typed and np.allclose(q.m_as(typed.as_made.units), typed.as_made.magnitude, rtol=1e-12, atol=0):
        return typed
    return None


def _is_ours(name: str, quantity_class: type) -> bool:
    """Whether a unit has one of our symbols and our meaning: another registry may define the name its own way."""
    if name not in symbols():
        return False
    theirs, ours = scale_of({name: 1}, quantity_class), scale_of({name: 1}, Quantity)
    same_size = np.allclose([theirs.factor, theirs.offset], [ours.factor, ours.offset], rtol=1e-13, atol=0)
    return same_size and theirs.dimension == ours.dimension


def _in_our_units(q: Quantity) -> tuple[Magnitude, Powers]:
    """The magnitude and unit of `q` if we have symbols for that unit, else its value in SI base units."""
    magnitude, measured = floats_of(q.magnitude), scale(q)
    powers = tidy(unit_powers(q))
    spellable = all(power.is_integer() and _is_ours(name, class_of(q)) for name, power in powers.items())
    if spellable and len(powers) <= _MOST_STORED_SYMBOLS and scale_of(powers, Quantity).offset == measured.offset:
        return magnitude, powers
    if unknown := [base for base, _ in measured.dimension if base not in BASE_WORDS]:
        raise UnitError(f"'{unknown[0]}' is not a physical unit. Give the value in SI or US units.")
    return magnitude * measured.factor + measured.offset, dict(measured.dimension)


def _adopt(q: Any) -> Quantity:
    """The same quantity in our registry."""
    if isinstance(q, Quantity):
        return q
    magnitude, powers = _in_our_units(q)
    return Quantity(magnitude, ureg.UnitsContainer(powers))


def _spelt(unit: Any) -> str:
    """A pint unit of any registry, as text."""
    one = _adopt(1.0 * unit)
    if one.magnitude != 1:
        raise UnitError(f"'{unit}' belongs to another registry. Write Q(value * unit) instead.")
    return write_unit(unit_powers(one))


def _exact(number: float) -> str:
    return repr(number).removesuffix(".0")


def as_text(quantity: Any) -> str:
    """Text that `readings` reads back to the same value, whatever the registry or the version of pint.

    >>> as_text(Q(14.88, "psia")), as_text(Q("5 psig")), as_text(Q("2 m") / Q("3 s"))
    ('14.88 psi', '5 psig', '0.6666666666666666 m/s')
    """
    if (typed := _typed(quantity)) and typed.text:
        return typed.text
    if not is_quantity(quantity):
        quantity = Q(quantity)
    magnitude, powers = _in_our_units(quantity)
    if np.size(magnitude) != 1:
        raise UnitError(f"This is an array of {np.size(magnitude)} values. Give a single value.")
    number = float(np.ravel(magnitude)[0])
    if not math.isfinite(number):
        raise UnitError(f"The value is {number}. Look for a division by zero or the root of a negative number.")
    if any(abs(power) > HIGHEST_POWER for power in powers.values()):
        raise UnitError("The unit is raised to too high a power. Check the exponents.")
    return f"{_exact(number)} {write_unit(powers)}".strip()


def is_beyond_doubt(unit: str) -> bool:
    """Whether typed text can be trusted to mean the unit that it spells, where another dimension was expected.

    It can if everyday units make a quantity that has a name, or if it is spelt just as `as_text` spells it.
    """
    one = _readings([1.0], unit, text=None)[0]
    powers, measured = unit_powers(one), scale(one)
    if measured.angular or not powers.keys() <= symbols().keys():
        return False
    return measured.dimension in kinds() or unit == write_unit(powers)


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
        if unit in ("-", "–"):
            unit = ""
        return match["name"].rstrip(" ,"), unit
    return text, None
