"""Units as the plant writes them, which to the letter mean something else: "kg/cm2" for a pressure, "363k"."""

import re
from collections.abc import Iterator

_MASS = re.compile(r"\b(?:(?P<pound>lbs?|pounds?)|kgs?|kilograms?)\b(?![ -]\(?(?:force|mass|mol))", re.IGNORECASE)

# A pattern in a unit, and what may be meant in its place.
_OTHER_MEANINGS = [
    (r"^(?:lbs?|pounds?)$", "psi"),
    (r"^kgs?$", "kgf/cm^2"),
    (r"^(?:oz|ounces?)(?= ?/| per )", "force_ounce"),
    (r"""^(?:in|inch|inches|")$""", "inH2O"),
    (r"^mm$", "mmH2O"),
    (r"(?:w\.?[cg]|water gauge)$", r"\g<0> gauge"),
    (r"^(?:p|pas)$", "Pa"),
    (r"^(lb[ms]?) ?/ ?mole?$", r"\1/lbmol"),
    (r"^kw(?= ?/)", "kWh"),
    (r"^ata$", "atm"),
    (r"(?-i:^mPa$)", "MPa"),
    (r"(?-i:^MPa)(?=[ .*·-]+s)", "mPa"),
    (r"^(m|kg)s$", r"\1/s"),
    (r"^([mc])[ .]m$", r"\1m"),
    (r"/ ?m$", "/min"),
    (r"\bmt(?![a-z])", "m"),
    (r"^mils?$", "mm"),
    (r"^kn$", "knot"),
    (r"^ppm$", "lb/min"),
    (r"^(?:k|thou)$", "thousand"),
    (r"(?-i:^M$)", "million"),
]


def other_meanings(unit: str) -> Iterator[str]:
    """What else a writer may have meant by `unit`. Only what is asked for can tell.

    >>> list(other_meanings("ft/m"))
    ['ft/min']
    """
    for pattern, replacement in _OTHER_MEANINGS:
        meant = re.sub(pattern, replacement, unit, flags=re.IGNORECASE)
        if meant != unit:
            yield meant


def as_force(unit: str) -> str:
    """`unit` with its first pound or kilogram as a force. "lbm" says that it is a mass, and stays one.

    >>> as_force("lbs/sq in"), as_force("kg/cm2 g"), as_force("lbm/in2")
    ('lbf/sq in', 'kgf/cm2 g', 'lbm/in2')
    """
    return _MASS.sub(lambda mass: "lbf" if mass["pound"] else "kgf", unit, count=1)
