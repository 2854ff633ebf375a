"""pneuteach's own pint registry. pint's application registry is left alone."""

import shutil
from pathlib import Path
from typing import Any

import pint
import platformdirs

from pneuteach.units.scale import Scale, scale_of, tidy

# A standard volume is an amount of gas. Each is defined as the volume that it fills at 14.7 psia and 68 degF, so that
# all convert to one another. Nm3 is measured at 0 degC and Sm3 at 15 degC, both at one atmosphere.
_ATMOSPHERE_OVER_STANDARD = 101325 / (14.7 * 6894.757293168361)
_STANDARD_VOLUMES = {
    "standard_cubic_foot": "foot ** 3 = scf",
    "standard_cubic_foot_per_minute": "foot ** 3 / minute = SCFM = scfm",
    "normal_cubic_meter": f"{_ATMOSPHERE_OVER_STANDARD * 293.15 / 273.15} * meter ** 3 = Nm3",
    "standard_cubic_meter": f"{_ATMOSPHERE_OVER_STANDARD * 293.15 / 288.15} * meter ** 3 = Sm3",
    "normal_liter": "normal_cubic_meter / 1000 = NL",
}
STANDARD_UNITS = frozenset(_STANDARD_VOLUMES)

_DEFINITIONS = [
    *(f"{name} = {definition}" for name, definition in _STANDARD_VOLUMES.items()),
    "cubic_foot_per_minute = foot ** 3 / minute = cfm = acfm",
    "foot_per_minute = foot / minute = fpm",
    "pound_mole = 453.59237 * mole = lbmol",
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
        try:
            return super().convert(value, src, dst, inplace, **options)
        except pint.DimensionalityError:
            ours, theirs = super().get_dimensionality(src), super().get_dimensionality(dst)
            differ_by_rounding = ours != theirs and tidy_dimensionality(ours) == tidy_dimensionality(theirs)
            if not differ_by_rounding:
                raise
        factor, offset = self._scale(src).conversion_to(self._scale(dst))
        return value * factor + offset

    def _scale(self, unit: Any) -> Scale:
        one: Any = self.Quantity(1, unit)
        return scale_of(dict(one.unit_items()), self.Quantity)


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
