"""Read and write numbers. Reading evaluates no arithmetic beyond a fraction or a power of ten."""

import math
import re
from decimal import Decimal

from pneuteach.errors import UnitError

_POWER_OF_TEN = r"10 ?(?:\^|\*\*) ?(?:[({]([-+]?\d+)[)}]|([-+]?\d+))"
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+) ?/ ?(\d+)(?![\d.,])", re.ASCII)
_DIGITS = re.compile(r"\d{1,3}(?:[ _']\d{3})+(?!\d)(?:[.,]\d+)?|\d*\.\d{3}(?: \d{2,3})+(?!\d)|[.,]?\d(?:[.,]?\d)*\.?")
_EXPONENT = re.compile(rf" ?[eE] ?([-+]?\d+)| ?[xX×*·] ?(?:{_POWER_OF_TEN}|10(-\d+))")
_NAMED_POWERS = {"thousand": "3", "lakh": "5", "million": "6"}
_NAMED_POWER = re.compile(rf" ?({'|'.join(_NAMED_POWERS)})s?\b", re.IGNORECASE | re.ASCII)


def read_number(text: str) -> tuple[list[float], str]:
    """The readings of the number that starts `text`, likeliest first, and the rest of the text.

    >>> read_number("1,729 psi"), read_number("1 1/2 in")
    (([1729.0, 1.729], 'psi'), ([1.5], 'in'))
    """
    rest = re.sub(r"^[-+] ?", "", text)
    sign = -1 if text.startswith("-") else 1
    if re.match(_POWER_OF_TEN, rest):
        rest = "1*" + rest
    if (match := _FRACTION.match(rest)) and int(match[3]):
        whole, top, bottom = map(int, match.groups("0"))
        return [sign * (whole + top / bottom)], rest[match.end() :].strip()
    if not (match := _DIGITS.match(rest)):
        raise UnitError(f"'{text}' does not start with a number. Write a number and its unit, such as '14.7 psi'.")
    spellings, rest = _with_decimal_point(match[0]), rest[match.end() :]
    exponent = "0"
    if match := _EXPONENT.match(rest):
        exponent, rest = next(filter(None, match.groups())), rest[match.end() :]
        spellings = spellings[-1:]  # nobody groups thousands in front of an exponent
    elif match := _NAMED_POWER.match(rest):
        exponent, rest = _NAMED_POWERS[match[1].lower()], rest[match.end() :]
    values = [sign * float(f"{digits}e{exponent}") for digits in spellings]
    if not math.isfinite(values[0]) or (values[0] == 0 and float(spellings[0]) != 0):
        raise UnitError(f"The number in '{text}' is too large or too small. Check its exponent.")
    return values, rest.strip()


def _with_decimal_point(digits: str) -> list[str]:
    """The ways to read digits with commas, points or spaces among them, each as Python would write it."""
    bare = re.sub("[ _']", "", digits).removesuffix(".")
    if bare == digits and re.fullmatch(r"[1-9]\d{0,2},(?!000)\d{3}", bare):  # 1,729
        return [bare.replace(",", ""), bare.replace(",", ".")]
    # 1,250,000.5, or 12,50,000.5 as in India
    if " " not in digits and re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?|[1-9]\d?(,\d\d)+,\d{3}(\.\d+)?", bare):
        return [bare.replace(",", "")]
    if re.fullmatch(r"\d*[.,]?\d+", bare):  # 12.5 or 12,5
        return [bare.replace(",", ".")]
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?", bare):  # 1.250.000,5
        return [bare.replace(".", "").replace(",", ".")]
    raise UnitError(f"'{digits}' cannot be read as a number. Use one decimal point and no commas, as in 1234.5.")


def format_number(x: float, digits: int = 4) -> str:
    """`x` to `digits` significant figures, in a form that can be typed back.

    >>> format_number(363211), format_number(0.5), format_number(1.85e-5)
    ('363200', '0.5', '1.85e-5')
    """
    x = float(x)
    if x == 0:
        return "0"
    if not math.isfinite(x):
        return str(x)
    rounded = Decimal(f"{x:.{max(digits, 1) - 1}e}").normalize()
    if -4 <= rounded.adjusted() < 7:
        return f"{rounded:f}"
    return f"{rounded:e}".replace("e+", "e")


def latex_number(x: float, digits: int = 4) -> str:
    r"""`x` to `digits` significant figures, for typesetting.

    >>> print(latex_number(1.85e-5))
    1.85 \times 10^{-5}
    """
    mantissa, _, exponent = format_number(x, digits).partition("e")
    if exponent:
        return rf"{mantissa} \times 10^{{{exponent}}}"
    return mantissa.replace("inf", r"\infty").replace("nan", r"\mathrm{NaN}")
