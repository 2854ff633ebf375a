"""The names of dimensions, their usual units, and what is likely to be wrong when two do not match."""

from functools import cache
from typing import NamedTuple

from pneuteach.units.registry import ureg
from pneuteach.units.scale import Dimension, Scale, scale_of
from pneuteach.units.spelling import read_unit

PRESSURE: Dimension = (("kilogram", 1), ("meter", -1), ("second", -2))

BASE_WORDS = {
    "kilogram": "mass",
    "meter": "length",
    "second": "time",
    "kelvin": "temperature",
    "mole": "amount of substance",
    "ampere": "current",
    "candela": "luminosity",
}


class Kind(NamedTuple):
    """A named dimension, with its coherent SI unit and the units that engineers usually show it in."""

    name: str
    coherent: str
    SI: str
    US: str


_KINDS = [
    Kind("a pure number", "", "", ""),
    Kind("a length", "m", "m", "ft"),
    Kind("an area", "m^2", "m^2", "ft^2"),
    Kind("a volume", "m^3", "m^3", "ft^3"),
    Kind("a mass", "kg", "kg", "lb"),
    Kind("a time", "s", "s", "s"),
    Kind("a frequency", "1/s", "1/s", "1/s"),
    Kind("a temperature", "K", "degC", "degF"),
    Kind("a velocity", "m/s", "m/s", "ft/s"),
    Kind("an acceleration", "m/s^2", "m/s^2", "ft/s^2"),
    Kind("a density", "kg/m^3", "kg/m^3", "lb/ft^3"),
    Kind("a specific volume", "m^3/kg", "m^3/kg", "ft^3/lb"),
    Kind("a mass flow rate", "kg/s", "kg/s", "lb/h"),
    Kind("a mass flux", "kg/(m^2*s)", "kg/(m^2*s)", "lb/(ft^2*s)"),
    Kind("a mass per length", "kg/m", "kg/m", "lb/ft"),
    Kind("a mass per area", "kg/m^2", "kg/m^2", "lb/ft^2"),
    Kind("a volume flow rate", "m^3/s", "m^3/s", "ft^3/min"),
    Kind("a force", "N", "N", "lbf"),
    Kind("a pressure", "Pa", "kPa", "psi"),
    Kind("a pressure gradient", "Pa/m", "Pa/m", "psi/ft"),
    Kind("an energy", "J", "kJ", "ft*lbf"),
    Kind("a power", "W", "kW", "hp"),
    Kind("an energy per mass", "J/kg", "kJ/kg", "ft*lbf/lb"),
    Kind("a dynamic viscosity", "Pa*s", "Pa*s", "lb/(ft*s)"),
    Kind("a kinematic viscosity", "m^2/s", "m^2/s", "ft^2/s"),
    Kind("an amount of substance", "mol", "mol", "lbmol"),
    Kind("a molar mass", "kg/mol", "g/mol", "lb/lbmol"),
    Kind("a specific heat or gas constant", "J/(kg*K)", "J/(kg*K)", "ft*lbf/(lb*degR)"),
    Kind("a molar gas constant", "J/(mol*K)", "J/(mol*K)", "ft*lbf/(lbmol*degR)"),
    Kind("an energy per mole", "J/mol", "kJ/mol", "Btu/lbmol"),
    Kind("a concentration", "mol/m^3", "mol/m^3", "lbmol/ft^3"),
    Kind("a thermal conductivity", "W/(m*K)", "W/(m*K)", "Btu/(h*ft*degR)"),
    Kind("a heat transfer coefficient", "W/(m^2*K)", "W/(m^2*K)", "Btu/(h*ft^2*degR)"),
    Kind("a heat flux", "W/m^2", "W/m^2", "Btu/(h*ft^2)"),
    Kind("a radiation constant", "W/(m^2*K^4)", "W/(m^2*K^4)", "Btu/(h*ft^2*degR^4)"),
    Kind("a thermal resistance", "K/W", "K/W", "h*degR/Btu"),
    Kind("a power per degree", "W/K", "W/K", "Btu/(h*degR)"),
    Kind("a heat capacity", "J/K", "J/K", "Btu/degR"),
    Kind("a force per length", "N/m", "N/m", "lbf/ft"),
    Kind("a current", "A", "A", "A"),
    Kind("a voltage", "V", "V", "V"),
    Kind("a resistance", "ohm", "ohm", "ohm"),
    Kind("a charge", "coulomb", "coulomb", "coulomb"),
    Kind("a capacitance", "farad", "farad", "farad"),
    Kind("an inductance", "henry", "henry", "henry"),
]


@cache
def kinds() -> dict[Dimension, Kind]:
    """Each dimension that has a name."""
    return {scale_of(read_unit(kind.coherent), ureg.Quantity).dimension: kind for kind in _KINDS}


def in_words(scale: Scale) -> str:
    """What a unit of this scale measures, such as "a pressure"."""
    if scale.angular and not scale.dimension:
        return "an angle"
    if kind := kinds().get(scale.dimension):
        return kind.name
    above = [_power_in_words(base, power) for base, power in scale.dimension if power > 0]
    below = [_power_in_words(base, -power) for base, power in scale.dimension if power < 0]
    return "a quantity of dimension " + " / ".join([" × ".join(above) or "1", *below])


def _power_in_words(base: str, power: float) -> str:
    exponent = {1.0: "", 2.0: "²", 3.0: "³"}.get(power, f"^{power:g}")
    return BASE_WORDS.get(base, base) + exponent


def likely_mend(first: Scale, second: Scale) -> str:
    """What usually lies behind two dimensions that should have matched."""
    ours, theirs = dict(first.dimension), dict(second.dimension)
    gap = {base: power for base in ours | theirs if (power := ours.get(base, 0) - theirs.get(base, 0))}
    if all(abs(power) < 0.03 for power in gap.values()):
        return "Rounded powers do not cancel. Write them as fractions: 8/7, not 1.14."
    if any(power % 1 for power in gap.values()):
        return "Check the powers. An empirical fit takes plain numbers in its own units: get them with .m_as('unit')."
    if "kilogram" in ours and gap in ({"meter": 1, "second": -2}, {"meter": -1, "second": 2}):
        return "Look for a mass (lb) in place of a force (lbf), or for a g too many or too few."
    return "Check the units of each term."
