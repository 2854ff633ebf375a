"""Write units and quantities for people to read."""

import re
from typing import Any

import numpy as np

from pneuteach.units.convert import unit_powers
from pneuteach.units.interface import Magnitude, Quantity
from pneuteach.units.numerals import format_number
from pneuteach.units.scale import tidy
from pneuteach.units.spelling import LOWERED
from pneuteach.units.vocabulary import rarer_symbols, write_unit

_PRINTED_DIGITS = 5
_RAISED = {plain: raised for raised, plain in LOWERED.items()}
_TYPOGRAPHY = [
    (r"\s*\*\*\s*", "^"),
    (r"\s*\*\s*", "·"),
    (r"\s*/\s*", "/"),
    (r"\b([NS]m3)(?=\^)", r"(\1)"),
    (r"H2O", "H₂O"),
    (r"\bu(?=m|Pa|[sgLFA]\b)", "µ"),
    (r"^delta_(?=\w+$)", "Δ"),
    (r"\bdelta_(?=deg)", ""),  # beside another unit, a degree is always a difference
    (r"deg(?=[CFR]\b)", "°"),
    (r"^deg(ree)?$", "°"),
    (r"\bpercent\b", "%"),
    (r"^dimensionless$", ""),
]
_LATEX = {
    "µ": r"\mu ",
    "μ": r"\mu ",
    "°": r"{}^{\circ}",
    "Δ": r"\Delta ",
    "Ω": r"\Omega ",
    "·": r"{\cdot}",
    "₂": "_{2}",
    " ": r"\,",
    "%": r"\%",
    "_": r"\_",
}


def unit_text(unit: str) -> str:
    """A unit in good typography, in the spelling given.

    >>> unit_text("lb/ft^3"), unit_text("degF"), unit_text("psia")
    ('lb/ft³', '°F', 'psia')
    """
    text = unit.strip()
    for pattern, replacement in _TYPOGRAPHY:
        text = re.sub(pattern, replacement, text)
    return re.sub(r"(?:\^|(?<=[A-Za-z]))(-?\d+)(?!\d|\.\d)", lambda match: match[1].translate(_RAISED), text)


def unit_latex(unit: str) -> str:
    r"""A unit for typesetting, or "" for none.

    >>> print(unit_latex("lb/ft^3"))
    \mathrm{lb/ft^{3}}
    """
    text = re.sub(r"[\\{}$#&~]", "", unit_text(unit))
    text = re.sub(r"\^(-?[\d.]+|\([^()]*\))", r"^{\1}", text)
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: f"^{{{match[0].translate(LOWERED)}}}", text)
    if not text:
        return ""
    return rf"\mathrm{{{text.translate(str.maketrans(_LATEX))}}}"


def symbols_of(q: Quantity) -> str:
    """The unit of a quantity, in short symbols."""
    unit = write_unit(tidy(unit_powers(q)))
    return unit_text(re.sub(r"\w{4,}", lambda name: rarer_symbols().get(name[0], name[0]), unit))


def written(magnitude: Magnitude, unit: str, digits: int, spec: str = "") -> str:
    """A number or an array with its unit. Numbers have the format `spec` if there is one, or else `digits` figures."""

    def write(number: Any) -> str:
        if spec:
            return format(number, spec)
        if isinstance(number, int | float | np.integer | np.floating):
            return format_number(float(number), digits)
        if isinstance(number, complex):
            return format(number, f".{digits}g")
        return format(number)

    if isinstance(magnitude, np.ndarray):
        numbers = np.array2string(magnitude, separator=", ", formatter={"all": write}, threshold=50)
    else:
        numbers = write(magnitude)
    if unit in ("", "°"):
        return numbers + unit
    return f"{numbers} {unit}"


def formatted(q: Quantity, spec: str) -> str:
    """What `print` and f-strings give. A spec with only a width lays out the whole text; any other, the number."""
    if re.fullmatch(r"(.?[<>^])?\d*", spec):
        return format(written(q.magnitude, symbols_of(q), _PRINTED_DIGITS), spec)
    return written(q.magnitude, symbols_of(q), _PRINTED_DIGITS, spec)
