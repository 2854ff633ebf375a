"""Names for the stations and the equipment of a route."""

import itertools
import re
import string
import unicodedata
from collections.abc import Collection

from pneuteach.line import Line
from pneuteach.methods.route import in_march_order

_LETTERS = string.ascii_lowercase.replace("p", "")  # V_p and rho_p belong to the particles
_RESERVED = ("accel", "blower", "intake", "line", "rating")  # these, and short names, belong to the steps of a method


def station_letters(line: Line) -> dict[int, str]:
    """A letter for each joint of the route (0 is the feed point), starting at the end whose pressure is known."""
    rounds = itertools.chain([""], map(str, itertools.count(2)))
    letters = (letter + number for number in rounds for letter in _LETTERS)
    return dict(zip(in_march_order(line, range(len(line.route) + 1)), letters, strict=False))


def entry_at(symbol: str, station: str) -> str:
    """The name of a value at a station, such as P_b or V_a_prime."""
    return f"{symbol}_{station.replace('′', '_prime')}"


def free_name(prefix: str, text: str, taken: Collection[str]) -> str:
    """A Python name made from a user's text.

    >>> free_name("dP", "Bag filter (No. 2)", []), free_name("dP", "cyclone", ["dP_cyclone"])
    ('dP_bag_filter_no_2', 'dP_cyclone_2')
    """
    words = re.findall("[a-z0-9]+", unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower())
    stem = "_".join(words)[:24].rstrip("_")
    if len(stem) < 3 or any(map(str.isdigit, stem[:3])) or stem in _RESERVED:
        stem = f"{stem}_equipment".lstrip("_")
    numbered = (f"{prefix}_{stem}_{number}" for number in itertools.count(2))
    return next(name for name in itertools.chain([f"{prefix}_{stem}"], numbered) if name not in taken)
