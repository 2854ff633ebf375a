"""The words for units. These come before pint's, which reads cfm as centifermi, cp as cups and F as farads."""

import difflib
import math
from functools import cache

import pint

from pneuteach.errors import UnitError
from pneuteach.units.registry import ureg
from pneuteach.units.scale import Powers

# Each row: our symbol, pint's name, then other spellings, which match in any case. Units are written in this order.
# Stored answers use these symbols, so a symbol never changes its meaning.
_TABLE = """
Pa pascal pa pascals
kPa kilopascal kpa
MPa megapascal
mPa millipascal
hPa hectopascal hpa
bar bar bar bars
mbar millibar mbar
atm atmosphere atm
psi psi psi
inH2O inH2O inh2o iwc iwg
ftH2O ftH2O fth2o
mmH2O mmH2O mmh2o
cmH2O cmH2O cmh2o
mH2O mH2O mh2o
inHg inHg inhg
mmHg mmHg mmhg
cmHg cmHg cmhg
torr torr torr
cP centipoise cp cps
P poise
cSt centistokes cst
W watt w
kW kilowatt kw
MW megawatt
hp horsepower hp bhp
J joule j
kJ kilojoule kj
MJ megajoule
Wh watt_hour wh
kWh kilowatt_hour kwh kwhr
Btu Btu btu
cal calorie cal
kcal kilocalorie kcal
N newton n
kN kilonewton kn
lbf force_pound lbf lb_f lbsf
kgf force_kilogram kgf
kg kilogram kg kgs kilo kilos
g gram g gm
mg milligram
t metric_ton t te mt tonne tonnes
short_ton short_ton
long_ton long_ton
lb pound lb lbs lbm lbms lb_m
oz ounce oz
slug slug slug
SCFM standard_cubic_foot_per_minute scfm
scf standard_cubic_foot scf
Nm3 normal_cubic_meter
Sm3 standard_cubic_meter
NL normal_liter
cfm cubic_foot_per_minute cfm acfm
L liter l ltr
mL milliliter ml cc
gal gallon gal
fpm foot_per_minute fpm
m meter m
km kilometer km
cm centimeter cm
dm decimeter dm
mm millimeter mm
um micrometer um micron microns
ft foot ft
in inch in ins
yd yard yd yds
mi mile mi
thou thou mil mils
mol mole mol
kmol kilomole kmol kgmol
lbmol pound_mole lbmol lbmole lbmoles
rad radian rad
deg degree deg degs
rev turn rev revs
rpm revolutions_per_minute rpm
rps revolutions_per_second rps
Hz hertz hz
s second s sec secs
min minute min mins
h hour h hr hrs
day day d
year year yr
K kelvin k degk
degC degree_Celsius c degc oc celcius centigrade
degF degree_Fahrenheit f degf
degR degree_Rankine r degr
delta_degC delta_degree_Celsius
delta_degF delta_degree_Fahrenheit
percent percent pct
ppm ppm ppm
"""
_ROWS = [row.split() for row in _TABLE.strip().splitlines()]
_READ_ONLY = {"ms": "millisecond", "Mg": "megagram", "mN": "millinewton", "nm": "nanometer"}  # easily misread if stored
_EXACT = {symbol: name for symbol, name, *_ in _ROWS} | _READ_ONLY
_ANY_CASE = {spelling: name for _, name, *spellings in _ROWS for spelling in spellings}
_PINTS_OWN = frozenset(ureg)  # any other word in the registry was defined by the user

# Words that stand for several units.
ABBREVIATIONS = {
    "fps": "ft/s",
    "mps": "m/s",
    "mph": "mi/h",
    "kph": "km/h",
    "cfs": "ft^3/s",
    "cfh": "ft^3/h",
    "cmh": "m^3/h",
    "lpm": "L/min",
    "gpm": "gal/min",
    "scfs": "scf/s",
    "scfh": "scf/h",
    "slpm": "NL/min",
    "nlpm": "NL/min",
    "pph": "lb/h",
    "tph": "t/h",
    "mtph": "t/h",
    "stph": "short_ton/h",
    "tpd": "t/day",
    "pcf": "lb/ft^3",
    "psf": "lbf/ft^2",
    "cuft": "ft^3",
    "sqft": "ft^2",
    "sqin": "in^2",
    "sqm": "m^2",
}

_TWO_MEANINGS = {
    "ton": "Is that a short or a metric ton? Write 't' for 1000 kg, or 'short ton' for 2000 lb.",
    "mpa": "Is that mega or milli? Write 'MPa' or 'mPa'.",
}


def pint_name(word: str) -> str:
    """pint's name for one typed word, or "" for a word that means no unit."""
    known = _EXACT.get(word) or _ANY_CASE.get(word.lower())
    if known:
        return ureg.get_name(known)
    if question := _TWO_MEANINGS.get(word.lower().removesuffix("s")):
        raise UnitError(f"'{word}' has two meanings. {question}")
    for spelling in (word, word.lower()):
        # pint finds a prefixed unit or a constant in almost any few small letters, so it is not asked about those.
        if len(spelling) > 3 or not spelling.islower() or spelling in set(ureg) - _PINTS_OWN:
            try:
                name = ureg.get_name(spelling)
            except (pint.PintError, ValueError):
                continue
            if not name or not _is_logarithmic_unit(name):
                return name
    near = difflib.get_close_matches(word, [*_EXACT, *_ANY_CASE, *ABBREVIATIONS, "psia", "psig", "barg"], n=1)
    if near:
        raise UnitError(f"'{word}' is not a known unit. Did you mean '{near[0]}'?")
    raise UnitError(f"'{word}' is not a known unit. Use a symbol such as m, ft/s, kPa, psi or lb/ft^3.")


def _is_logarithmic_unit(name: str) -> bool:
    """Whether equal steps of the unit are of unequal size, as with the decibel."""
    zero, one, two = (ureg.Quantity.from_tuple((n, [(name, 1)])).to_root_units().magnitude for n in (0.0, 1.0, 2.0))
    return not math.isclose(one - zero, two - one)


@cache
def symbols() -> dict[str, str]:
    """Our symbol for each of pint's names, in writing order."""
    return {ureg.get_name(name): symbol for symbol, name, *_ in _ROWS}


def write_unit(powers: Powers) -> str:
    """Plain text for pint's names and their powers.

    >>> write_unit({"second": -1, "meter": -1, "kilogram": 1})
    'kg/(m*s)'
    """
    order = [*symbols(), *sorted(powers)]
    names = sorted(powers, key=order.index)
    above = [_write_power(name, powers[name]) for name in names if powers[name] > 0]
    below = [_write_power(name, -powers[name]) for name in names if powers[name] < 0]
    numerator, denominator = "*".join(above), "*".join(below)
    if not below:
        return numerator
    if len(below) > 1:
        denominator = f"({denominator})"
    return f"{numerator or 1}/{denominator}"


def _write_power(name: str, power: float) -> str:
    symbol = symbols().get(name, name)
    if power == 1:
        return symbol
    return f"{symbol}^{power:.5f}".rstrip("0").rstrip(".")
