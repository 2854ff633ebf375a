"""pneuteach's own pint registry. pint's application registry is left alone."""

import shutil
from pathlib import Path
from typing import Any, NamedTuple

import pint
import platformdirs

from pneuteach.units.scale import Powers, scale_of, tidy
from pneuteach.units.turns import may_turn, turning, warn_of_angle


class GasState(NamedTuple):
    """An absolute pressure in Pa, and a temperature in K."""

    pressure: float
    temperature: float


BOOK_STATE = GasState(14.7 * 6894.757293168361, 293.15)
_NORMAL, _METRIC_STANDARD = GasState(101325, 273.15), GasState(101325, 288.15)


def _cubic_metre_at(state: GasState) -> str:
    return f"{state.pressure / BOOK_STATE.pressure * BOOK_STATE.temperature / state.temperature} * meter ** 3"


# A standard volume is an amount of gas. Each is defined as the volume that it fills at the book's state, so that all
# convert to one another.
_STANDARD_VOLUMES = {
    "standard_cubic_foot": (BOOK_STATE, "foot ** 3 = scf"),
    "standard_cubic_foot_per_minute": (BOOK_STATE, "foot ** 3 / minute = SCFM = scfm"),
    "normal_cubic_meter": (_NORMAL, f"{_cubic_metre_at(_NORMAL)} = Nm3"),
    "standard_cubic_meter": (_METRIC_STANDARD, f"{_cubic_metre_at(_METRIC_STANDARD)} = Sm3"),
    "normal_liter": (_NORMAL, "normal_cubic_meter / 1000 = NL"),
}
STANDARD_STATES = {name: state for name, (state, _) in _STANDARD_VOLUMES.items()}

_DEFINITIONS = [
    *(f"{name} = {definition}" for name, (_, definition) in _STANDARD_VOLUMES.items()),
    "cubic_foot_per_minute = foot ** 3 / minute = cfm = acfm",
    "foot_per_minute = foot / minute = fpm",
    "pound_mole = 453.59237 * mole = lbmol",
    "million_Btu = 1e6 * Btu = MMBtu",
    "@alias pound = lbm",
    "@alias pound_force_per_square_inch = psia = psid",
]


def tidy_dimensionality(powers: Any) -> Any:
    """pint's container of base dimensions and their powers, without the rounding that fractional exponents leave."""
    for _, power in powers.unit_items():
        if power % 1:
            return type(powers)(tidy(powers))
    return powers


class Registry(pint.UnitRegistry):
    """pint takes m^0.9999999999999999 for another dimension than m. Empirical fits are full of such powers."""

    def get_dimensionality(self, input_units: Any) -> Any:
        """The base dimensions of a unit and their powers, without rounding."""
        return tidy_dimensionality(super().get_dimensionality(input_units))

    def convert(self, value: Any, src: Any, dst: Any, inplace: bool = False, **options: Any) -> Any:
        """`value`, a number of the unit `src`, as a number of the unit `dst`."""
        converted = self._convert_by_size(value, src, dst, inplace, **options)
        if not (may_turn(src) or may_turn(dst)):
            return converted
        factor, is_doubtful = turning(_powers(self, src), _powers(self, dst), self.Quantity)
        if is_doubtful:
            warn_of_angle()
        return converted if factor == 1 else converted * factor

    def _convert_by_size(self, value: Any, src: Any, dst: Any, inplace: bool, **options: Any) -> Any:
        try:
            return super().convert(value, src, dst, inplace, **options)
        except pint.DimensionalityError:
            ours, theirs = super().get_dimensionality(src), super().get_dimensionality(dst)
            differ_by_rounding = ours != theirs and tidy_dimensionality(ours) == tidy_dimensionality(theirs)
            if not differ_by_rounding:
                raise
        source, target = (scale_of(_powers(self, unit), self.Quantity) for unit in (src, dst))
        factor, offset = source.conversion_to(target)
        return value * factor + offset


def _powers(registry: Any, unit: Any) -> Powers:
    return dict(registry.Quantity(1, unit).unit_items())


def make_registry(cache_folder: Path | None) -> Registry:
    """A registry with our units. A cache that fails is thrown away, so that the next start writes a sound one."""
    try:
        registry = Registry(autoconvert_offset_to_baseunit=True, cache_folder=cache_folder)
    except Exception:  # a damaged or half-written pickle can raise anything
        if cache_folder is None:
            raise
        shutil.rmtree(cache_folder, ignore_errors=True)
        return make_registry(None)
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


ureg: Any = make_registry(platformdirs.user_cache_path("pneuteach", appauthor=False) / f"pint-{pint.__version__}")
