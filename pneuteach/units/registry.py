"""pneuteach's own pint registry. pint's application registry is left alone."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pint
import platformdirs

from pneuteach.units.friendly import FriendlyRegistry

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


def make_registry(cache_folder: Path | None) -> Any:
    """Build the registry. A cache that fails is thrown away, so that the next start writes a sound one."""
    try:
        registry = FriendlyRegistry(autoconvert_offset_to_baseunit=True, cache_folder=cache_folder)
    except Exception:  # a damaged or half-written pickle can raise anything
        if cache_folder is None:
            raise
        shutil.rmtree(cache_folder, ignore_errors=True)
        return make_registry(None)
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


ureg: Any = make_registry(platformdirs.user_cache_path("pneuteach", appauthor=False) / f"pint-{pint.__version__}")

if TYPE_CHECKING:
    from pneuteach.units.interface import Quantity as Quantity
else:
    Quantity = ureg.Quantity
