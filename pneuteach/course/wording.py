"""Numbers as the lessons' statements write them."""

from pneuteach.units import Quantity

_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def in_words(count: int) -> str:
    """A count, spelt out if it is small."""
    return _COUNTS[count] if count < len(_COUNTS) else f"{count}"


def with_commas(value: Quantity) -> str:
    """A quantity in its own unit, with commas between the thousands."""
    unit = f"{value}".partition(" ")[2]
    return f"{value.magnitude:,.10g} {unit}"
