"""The words for units. An abbreviation is read only if it is listed here, and pint is asked only about whole words.

Left to itself, pint reads cfm as centifermi, kmph as kilo-mph, cp as cups and F as farads.
"""

import difflib
import math
import re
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
mbar millibar mbar mbars
atm atmosphere atm atms
psi psi psi psis psia psid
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
kWh kilowatt_hour kwh kwhs kwhr
Btu Btu btu btus
cal calorie cal cals
kcal kilocalorie kcal kcals
N newton n
kN kilonewton kn
lbf force_pound lbf lb_f lbsf
kgf force_kilogram kgf kg_f
kg kilogram kg kgs kilo kilos
g gram g gm gms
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
cfm cubic_foot_per_minute cfm cfms acfm
L liter l ltr ltrs
mL milliliter ml cc
gal gallon gal gals
fpm foot_per_minute fpm
m meter m mtr mtrs
km kilometer km
cm centimeter cm
dm decimeter dm
mm millimeter mm
um micrometer um micron microns
ft foot ft feet
in inch in ins
yd yard yd yds
mi mile mi
thou thou mil mils
mol mole mol mols gmol
kmol kilomole kmol kmols kmole kmoles kgmol
lbmol pound_mole lbmol lbmols lbmole lbmoles
rad radian rad rads
deg degree deg degs
rev turn rev revs
rpm revolutions_per_minute rpm rpms
rps revolutions_per_second rps
Hz hertz hz
s second s sec secs
min minute min mins
h hour h hr hrs
day day d day days
year year yr yrs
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
# Rarer symbols, which pint reads as engineers mean them. They are never stored. Most match only in this case.
_RARER = """
GPa daPa dPa uPa kbar dbar ubar mtorr mHg ftHg kpsi ksi kP mP uP St mW GW mJ GJ MWh GWh kBtu kBTU Mcal Gcal erg ergs
MN daN mN dyn kip kips klb klbs klbf gf tf Mg ug Mtonne kL hL dL cL uL kgal kscf kscfm kcfm kNm3 nm Å
mmol mmole umol mrad kHz MHz ms msec us usec mK V kV mV A mA uA VA kVA ohm kohm Mohm Ω kΩ MΩ uF nF pF mH
MMBtu Ah mAh eV keV MeV ns ha
"""
_EXACT = {symbol: name for symbol, name, *_ in _ROWS} | {symbol: symbol for symbol in _RARER.split()}
_ANY_CASE = {spelling: name for _, name, *spellings in _ROWS for spelling in spellings}
_ANY_CASE |= {symbol: symbol for symbol in _RARER.split() if re.fullmatch("k[a-z]+|mtorr", symbol)}
_ANY_CASE |= {"amp": "A", "amps": "A", "ohm": "ohm", "ohms": "ohm"}
_PINTS_OWN = frozenset(ureg)  # any other word in the registry was defined by the user
_LONGEST_SYMBOL = 4  # any longer name of pint's is taken to be a word
# pint has a unit or a constant of each of these names, which is not what they mean beside a number here.
_NO_UNITS = re.compile(
    "(alpha|gamma|lambda|sigma|zeta|point|particle|grade|hand|link|chain|quarter|fifth|shot|darcy|water|mercury)s?"
)

# Words that stand for several units.
ABBREVIATIONS = {
    "fps": "ft/s",
    "mps": "m/s",
    "mph": "mi/h",
    "mpm": "m/min",
    "kph": "km/h",
    "kmh": "km/h",
    "kmph": "km/h",
    "cfs": "ft^3/s",
    "cfh": "ft^3/h",
    "acfh": "ft^3/h",
    "cusec": "ft^3/s",
    "cusecs": "ft^3/s",
    "cumec": "m^3/s",
    "cumecs": "m^3/s",
    "cmm": "m^3/min",
    "cmh": "m^3/h",
    "acmh": "m^3/h",
    "ncmh": "Nm3/h",
    "scmh": "Sm3/h",
    "lps": "L/s",
    "lph": "L/h",
    "lpm": "L/min",
    "gpm": "gal/min",
    "gph": "gal/h",
    "gpd": "gal/day",
    "mgd": "megagallon/day",
    "scfs": "scf/s",
    "scfh": "scf/h",
    "slpm": "NL/min",
    "nlpm": "NL/min",
    "pph": "lb/h",
    "kgph": "kg/h",
    "tph": "t/h",
    "mtph": "t/h",
    "stph": "short_ton/h",
    "tpd": "t/day",
    "pcf": "lb/ft^3",
    "psf": "lbf/ft^2",
    "ksc": "kgf/cm^2",
    "cum": "m^3",
    "cuft": "ft^3",
    "sqft": "ft^2",
    "sqin": "in^2",
    "sqm": "m^2",
    "sqcm": "cm^2",
    "sqmm": "mm^2",
    "var": "VA",
    "kvar": "kVA",
    "btuh": "Btu/h",
    "mbh": "kBtu/h",
    "knm": "kN*m",
    "dimensionless": "",
    "unitless": "",
}

_TWO_MEANINGS = {
    "ton": "Is that a short or a metric ton? Write 't' for 1000 kg, or 'short ton' for 2000 lb.",
    "gr": "Is that a grain or a gram? Write 'grain' or 'g'.",
    "mpa": "Is that mega or milli? Write 'MPa' or 'mPa'.",
} | dict.fromkeys(("std", "stp", "ntp"), "Which standard state is it? Write 'Nm3/h', 'Sm3/h' or 'SCFM'.")


def pint_name(word: str) -> str:
    """pint's name for one typed word."""
    known = _EXACT.get(word) or _ANY_CASE.get(word.lower())
    if known:
        return ureg.get_name(known)
    if question := _TWO_MEANINGS.get(word.lower().removesuffix("s")):
        raise UnitError(f"'{word}' has two meanings. {question}")
    for spelling in (word, word.lower()):
        if (name := _spelt_out(spelling)) and not _is_logarithmic_unit(name):
            return name
    known_words = [*symbols().values(), *_ANY_CASE, *ABBREVIATIONS, "psig", "barg"]
    near = difflib.get_close_matches(word, known_words, n=1) or difflib.get_close_matches(
        word.lower(), known_words, n=1
    )
    if near:
        raise UnitError(f"'{word}' is not a known unit. Did you mean '{near[0]}'?")
    raise UnitError(f"'{word}' is not a known unit. Use a symbol such as m, ft/s, kPa, psi or lb/ft^3.")


def _spelt_out(word: str) -> str | None:
    """pint's name for a unit that is written in full, prefix and all, or that the user has defined."""
    try:
        name = ureg.get_name(word)
    except (pint.PintError, ValueError):
        return None
    if word in set(ureg) - _PINTS_OWN:
        return name
    prefix, unit, _ = next(iter(ureg.parse_unit_name(word)), ("", "", ""))
    if prefix and word.startswith(prefix):
        return name
    stem = word.removesuffix("s")
    if prefix == "kilo":  # as in kwatt
        stem = stem.removeprefix("k")
    elif prefix:
        return None
    is_word = len(stem) > _LONGEST_SYMBOL or (len(stem) == _LONGEST_SYMBOL and stem == unit)
    return name if is_word and not _NO_UNITS.fullmatch(word) else None


def _is_logarithmic_unit(name: str) -> bool:
    """Whether equal steps of the unit are of unequal size, as with the decibel."""
    zero, one, two = (ureg.Quantity.from_tuple((n, [(name, 1)])).to_root_units().magnitude for n in (0.0, 1.0, 2.0))
    return not math.isclose(one - zero, two - one)


@cache
def symbols() -> dict[str, str]:
    """Our symbol for each of pint's names, in writing order."""
    return {ureg.get_name(name): symbol for symbol, name, *_ in _ROWS}


@cache
def rarer_symbols() -> dict[str, str]:
    """The symbol to print for each of pint's names that has none of ours."""
    return {ureg.get_name(symbol): symbol for symbol in reversed(_RARER.split())}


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
