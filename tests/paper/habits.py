"""Honest ways of working: what is rounded, what is worked on from, and how it is typed."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from paper.fits import colebrook, haaland
from paper.units import SI, SIZE


def _rounded(value, last_place):
    # Twelve figures first, so that a half which floating point has nudged still rounds up, as at school.
    return Decimal(f"{value:.12g}").quantize(Decimal(1).scaleb(last_place), ROUND_HALF_UP)


def figures(value, count):
    """The text of a number to so many significant figures, with its trailing zeros."""
    number = _rounded(value, Decimal(f"{value:.12g}").adjusted() - count + 1)
    number = _rounded(float(number), number.adjusted() - count + 1)  # 9.996 is 10.0, not 10.00
    return f"{number:f}" if not number or 1e-4 <= abs(number) < 1e6 else f"{number:e}".replace("+", "")


def two_decimals(value):
    """Below 0.1, two decimals would leave one figure or none, so two figures are kept."""
    return f"{_rounded(value, -2):f}" if abs(value) >= 0.1 else figures(value, 2)


@dataclass(frozen=True)
class Habit:
    figures: int | None  # None for two decimals
    works_on_rounded: bool = True
    voidage_figures: int = 4
    si: bool = False  # rounded givens and constants, and everything in SI
    darcy: Callable | None = None  # in place of the lesson's law of friction

    def write(self, value, unit):
        """What is typed for a value in SI, and the value in SI that is worked on from."""
        if unit == "voidage":
            unit, number = "", figures(value, self.voidage_figures)
        else:
            if self.si:
                unit = "kPa" if SI[unit] == "Pa" and abs(value) >= 1000 else SI[unit]
            shown = value / SIZE[unit]
            number = figures(shown, self.figures) if self.figures else two_decimals(shown)
        return f"{number} {unit}".strip(), float(number) * SIZE[unit] if self.works_on_rounded else value


EXACT = Habit(10, works_on_rounded=False, voidage_figures=10)
HABITS = {
    "three figures": Habit(3),
    "three figures, voidage too": Habit(3, voidage_figures=3),
    "four figures": Habit(4),
    "two decimals typed": Habit(None, works_on_rounded=False),
    "two decimals worked on": Habit(None),
    "SI, rounded givens": Habit(3, si=True),
    "three figures typed": Habit(3, works_on_rounded=False, voidage_figures=3),
    "six figures typed": Habit(6, works_on_rounded=False, voidage_figures=8),
    # Four figures, so that these test the friction factor and not the rounding.
    "chart to two figures": Habit(4, darcy=lambda *flow: float(figures(colebrook(*flow), 2))),
    "chart to 0.0005": Habit(4, darcy=lambda *flow: round(colebrook(*flow) / 0.0005) * 0.0005),
    "Colebrook": Habit(4, darcy=colebrook),
    "Haaland": Habit(4, darcy=haaland),
}
