"""The habits of a simulated class of honest students. Each array has a place for every one of them."""

import math
import random
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from pneuteach.tutor.answers import Reading

STUDENTS = 320
_WITH_TWO_DECIMALS = 64
_ROWS_OF_DICE = 61


@dataclass(frozen=True)
class Habits:
    """The first student rounds nothing.

    - `in_si`: works in coherent SI units, and not in the lesson's.
    - `figures`, `voidage_figures`, `two_decimals`: what is kept of a step, in `share_rounded` of the steps.
    - `rounds_givens`, `rounds_parts`: also rounds the data once they are converted, or parts of one formula.
    - `copies_answers`: goes on from an answer as it was written, and not from the number in the calculator.
    """

    in_si: np.ndarray
    figures: np.ndarray
    voidage_figures: np.ndarray
    two_decimals: np.ndarray
    share_rounded: np.ndarray
    rounds_givens: np.ndarray
    rounds_parts: np.ndarray
    reads_charts: np.ndarray
    copies_answers: np.ndarray
    dice: np.ndarray

    def throw(self, turn: int) -> np.ndarray:
        """A random number from 0 to 1 for each student, the same whenever `turn` is."""
        return self.dice[turn % len(self.dice)]


@cache
def habits() -> Habits:
    """The class. Python promises the same random numbers in every version, and so marks stay the same."""
    chance = random.Random(0)

    def each(*options: float) -> np.ndarray:
        return np.array([options[0], *(options[int(chance.random() * len(options))] for _ in range(STUDENTS - 1))])

    two_decimals = np.arange(STUDENTS) >= STUDENTS - _WITH_TWO_DECIMALS
    return Habits(
        in_si=each(False, True) & ~two_decimals,
        figures=each(3, 3, 3, 3, 3, 4),
        voidage_figures=each(3, 4, 5, 15),
        two_decimals=two_decimals,
        share_rounded=each(0, 0.3, 0.6, 1, 1, 1, 1, 1),
        rounds_givens=each(False, True),
        rounds_parts=each(False, False, True),
        reads_charts=each(False, False, False, True) & ~two_decimals,
        copies_answers=each(False, True, True),
        dice=np.array([[chance.random() for _ in range(STUDENTS)] for _ in range(_ROWS_OF_DICE)]),
    )


def _whole_digits(values: Any) -> Any:
    return np.floor(np.log10(np.abs(values) + 1e-300)) + 1


def rounded(values: Any, figures: Any) -> Any:
    """Each value to so many significant figures."""
    place = 10.0 ** (_whole_digits(values) - figures)
    return np.round(values / place) * place


def figures_in_two_decimals(values: Any) -> Any:
    """Nobody writes 0.00 and goes on from it: a small number keeps two figures."""
    return np.maximum(_whole_digits(values) + 2, 2)


def has_two_decimals(reading: Reading) -> bool:
    """Whether someone who keeps two decimals can have written this. Python drops a last zero."""
    if not reading.number:
        return True
    decimals = reading.figures - math.floor(math.log10(abs(reading.number))) - 1
    return reading.figures <= 2 or decimals in (1, 2)
