"""Read a unit as engineers type it: "lb/ft s", "kg m-3", "pounds per cubic foot", "mm H2O"."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable

from pneuteach.errors import UnitError
from pneuteach.units.scale import Powers
from pneuteach.units.vocabulary import ABBREVIATIONS, pint_name

Token = Powers | float | str  # a unit, an exponent or a sign

LONGEST_TEXT = 200
HIGHEST_POWER = 1000

_DIFFERENCES = {"degree_Celsius": "delta_degree_Celsius", "degree_Fahrenheit": "delta_degree_Fahrenheit"}

LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_LOOKALIKES = str.maketrans(dict(zip("−–—‐‑⁄∕÷⋅∙•º˚″”“′’", '-----///···°°"""\'\'', strict=True)))


def normalise(text: str) -> str:
    """`text` with plain characters in place of the typographic ones that come with pasting."""
    if len(text) > LONGEST_TEXT:
        raise UnitError(f"'{text[:20]}...' is too long. Write one number and its unit, such as '14.7 psi'.")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda match: "^" + match[0].translate(LOWERED), text)
    text = re.sub("(?=[¼-¾⅐-⅞])", " ", text)
    text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).translate(_LOOKALIKES)
    return " ".join("".join(c for c in text if unicodedata.category(c) != "Cf").split())


_HEIGHTS = {"inc": "in", "ins": "in", "fee": "ft", "foo": "ft", "mil": "mm", "cen": "cm", "met": "m"}


def _column(match: re.Match[str]) -> str:
    """The symbol for a pressure that is spelt as a column of liquid, such as "inches of water"."""
    height = match["height"].lower()
    height = _HEIGHTS.get(height[:3], height)
    if match["mercury"]:
        return height + "Hg"
    return height + "H2O"


_CUBED = r"(?:\^|\*\*)?3(?![\d.])"
# Each pattern is replaced in turn, in any case, so that only symbols, exponents and signs are left.
_SPELLINGS: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"(?<=[a-z])\.(?= ?\^|\*\*|[23](?![\d.]))", ""),
    (r"\^\((-?\d+)\)(?![\d.])", r"^\1"),
    (r"μ ?(?=m\b|Pa)", "u"),
    (r"μ(?![a-z])", "um"),
    (r"μ", "u"),
    (r"%|\bper cent\b", " percent "),
    (r"\"|''", "in "),
    (r"'", "ft "),
    (r"(?:°|\bdeg(?:rees?|s)?\.?) ?(?:([CFRK])(?:elsius|entigrade|ahrenheit|ankine|elvin)?)\b", r" deg\1"),
    (r"°", " deg "),
    (r"(?:δ|\bdelta[_ ]) *(?:deg)?([CF])\b", lambda match: "delta_deg" + match[1].upper()),
    (
        r"\b(?P<height>inch(?:es)?|ins?|ft|feet|foot|[mc]?m|(?:milli|centi)?met(?:er|re)s?)[. -]*(?:of )?"
        r"(?:h2[o0]|water(?: column| gauge)?|w\.?[cg]\.?|aq|(?P<mercury>hg|mercury))(?=[agd]?(?!\w))",
        _column,
    ),
    (r"\b(?:pounds?|lbs?)[ -](?:\(?(f)orce|\(?(m)ass)\)?", r"lb\1\2"),
    (r"\bpounds? per square inch\b", "psi"),
    (r"\bpounds? per square foot\b", "psf"),
    (r"\b(lb|kg)[ -]mole?s?\b(?! ?[-^*])", r"\1mol"),
    (r"\b(short|long|metric)[ -]ton(?:ne)?s?\b", r"\1_ton"),
    (r"\bUS tons?\b", "short_ton"),
    (r"\b(?:cubic|cu)\b\.? ?([a-z]+)", r"\1^3"),
    (r"\b(?:square|sq)\b\.? ?([a-z]+)", r"\1^2"),
    (r" squared\b", "^2"),
    (r" cubed\b", "^3"),
    (r"\bper\b", "/"),
    (r"\b(mega|kilo|centi|milli|micro)[ -](?=[a-z]{3})", r"\1"),
    (rf"\b(?:standard |std\.? ?|s)(?:ft|feet|foot){_CUBED}", "scf"),
    (r"\b(?:standard|std\.?) cfm\b", "SCFM"),
    (rf"\b(?:standard |std\.? ?|s)m(?:et(?:er|re)s?)?{_CUBED}", "Sm3"),
    (rf"\bm{_CUBED} ?(?:(?-i:S)|\(s(?:td)?\))(?= ?/)", "Sm3"),
    # The N of a normal cubic metre goes before, inside or after it. Only "N*m^3" has a newton.
    (rf"\bn[ .·-]m{_CUBED}|\bm(?:_?n{_CUBED}|{_CUBED}[ _]?\(?n\)?(?![a-z]))", "Nm3"),
    (rf"\bm{_CUBED}( ?/ ?[a-z]+)[ ,]*(?:\(n(?:ormal)?\)|\bn(?:ormal)?)$", r"Nm3\1"),
    (rf"\b(?:normal |(?-i:N))m(?:et(?:er|re)s?)?{_CUBED}|\bnm{_CUBED}(?= ?/ ?(?:d|h|min|s))", "Nm3"),
    (r"\bnl(?= ?/)", "NL"),
    (rf"\bactual | \(?actual\)?$|\ba(?=(?:m|ft){_CUBED})", ""),
    # Symbols run together
    (r"\b((?-i:[mu]?)Pa)(s)\b", r"\1 \2"),
    (r"\b(kg|kmol|mol|lbm?|lbmol)([KCFR])\b(?<!lbf)(?<!kgf)", r"\1 \2"),
    (r"\b((?-i:N))([ms])\b", r"\1 \2"),
    (r"\b(ft)(lbf?)\b", r"\1 \2"),
    (r"\b(kg|m|ft|lb)(m|s|h)(?=\^?-\d)(?<!mm)(?<!lbm)", r"\1 \2"),
    (r"\b((?:kg|g|lb[ms]?) ?/ ?\(?)(m|ft)(s|hr?)(?![a-z]|2o)", r"\1\2 \3"),
    (r"\b(W ?/ ?\(?m)K\b", r"\1 K"),
]
_REWRITES = [(re.compile(pattern, re.IGNORECASE), replacement) for pattern, replacement in _SPELLINGS]

_POWER = r"[-+]?\d+(?:\.\d+)?"
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<word>[^\W\d]*H2O(?:_\w+)?|[NS]m3|[^\W\d]+(?:(?<=_)\d\w*)?)(?P<attached>-?\d(?!\d))?
    | (?:\^|\*\*)\s*(?:(?P<power>{_POWER})|[({{]\s*(?P<top>{_POWER})(?:/(?P<bottom>[1-9]\d*))?\s*[)}}])
    | (?P<one>1(?=\ ?/|$))
    | (?P<sign>[-*·×./()])
    )""",
    re.VERBOSE,
)


def read_unit(text: str, *, star_ends_divisor: bool = False) -> Powers:
    """pint's names and their powers for the unit in `text`. All that follows a slash divides.

    With `star_ends_divisor`, "a/b*c" is read as Python would read it.

    >>> read_unit("J/kg K")
    {'joule': 1, 'kilogram': -1, 'kelvin': -1}
    """
    plain = normalise(text)
    if plain in ("", "-", "[-]", "(-)"):
        return {}
    if plain[0] + plain[-1] == "[]":
        plain = plain[1:-1]
    for pattern, replacement in _REWRITES:
        plain = pattern.sub(replacement, plain)
    try:
        tokens = _tokens(plain.strip())
        powers = _product(tokens, star_ends_divisor)
        if tokens or any(abs(power) > HIGHEST_POWER for power in powers.values()):
            raise SyntaxError
    except SyntaxError:
        raise UnitError(
            f"'{text}' cannot be read as a unit. Write it like 'lb/ft^3' or 'kg/(m s)', with no other words or numbers."
        ) from None
    if list(powers.values()) == [1]:
        return powers
    # Inside a compound unit, a degree is a difference of temperature.
    return {_DIFFERENCES.get(name, name): power for name, power in powers.items()}


def _tokens(text: str) -> list[Token]:
    """Units, exponents and signs, last first."""
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            raise SyntaxError
        position = match.end()
        word = match["word"] or ""
        if word.lower() in ABBREVIATIONS and word != "cmH":  # or cmHg could be cmh, gauge
            tokens.append(read_unit(ABBREVIATIONS[word.lower()]))
        elif word:
            tokens.append({pint_name(word): 1})
        elif match["one"]:
            tokens.append({})
        elif match["sign"]:
            tokens.append(match["sign"])
        if power := match["attached"] or match["power"] or match["top"]:
            tokens.append(float(power) / float(match["bottom"] or 1))
    return tokens[::-1]


def _product(tokens: list[Token], star_ends_divisor: bool) -> Powers:
    """The product of the tokens up to the end or a closing bracket, which are used up."""
    total: Powers = defaultdict(float)
    side = 1  # 1 above the line, and -1 below it
    previous: Token | None = None
    while tokens and tokens[-1] != ")":
        token = tokens.pop()
        if token == "(":
            token = _product(tokens, star_ends_divisor)
            if not tokens:
                raise SyntaxError
            tokens.pop()
        if isinstance(token, dict):
            exponent = 1.0
            if tokens and isinstance(tokens[-1], float):
                exponent = tokens[-1]
                tokens.pop()
            for name, power in token.items():
                total[name] += side * power * exponent
        elif token == "." and isinstance(previous, dict):
            continue  # ends an abbreviation, or multiplies
        elif token == "/" and not isinstance(previous, str):
            side = -1
        elif isinstance(token, float) or not isinstance(previous, dict):
            raise SyntaxError
        elif token == "*" and star_ends_divisor:
            side = 1
        previous = token
    if not isinstance(previous, dict):
        raise SyntaxError
    return {name: int(power) if power.is_integer() else power for name, power in total.items() if name and power}
