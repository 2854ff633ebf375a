"""An answer as text, and that text as a value. Marks come from the text alone, so a saved answer marks the same."""

import math
import numbers
import re
import sys
import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np
import pint

from pneuteach.errors import InputError
from pneuteach.tutor.blanks import Algebra, Blank, Choice
from pneuteach.units import (
    Q,
    Quantity,
    System,
    as_text,
    describe_dimension,
    format_number,
    gauge_reading,
    has_unit,
    magnitude_in,
    readings,
    unit_powers,
    unit_text,
)
from pneuteach.variable import Variable

LONGEST = 1500
# Starts the text of something that was no answer at all, and is followed by the reason.
UNREADABLE = "(unreadable) "


class WrongDimension(InputError):
    """The answer can be read, but measures something else."""

    def __init__(self, message: str, mistake: str | None = None) -> None:
        super().__init__(message)
        self.mistake = mistake


@dataclass(frozen=True)
class Reading:
    """One way to read an answer: its SI `value`, and its `number` as written.

    `remark` is a sentence on how it was read, which is added to the verdict. The marker counts its `figures`.
    """

    value: float
    number: float
    quantity: Quantity
    remark: str = ""
    figures: int = 0


def answer_text(blank: Blank, answer: Any) -> str | None:
    """Whatever a student passed, as text. None for an untouched blank. This never raises."""
    if answer is ... or answer is None or (isinstance(answer, str) and answer.strip() in ("", "...", "…")):
        return None
    try:
        text = _text(blank, answer)
    except InputError as error:
        text = UNREADABLE + str(error)
    except Exception:  # a student's object may fail in any way
        text = f"{UNREADABLE}A {type(answer).__name__} cannot be checked here. Give a single value."
    if len(text) > LONGEST:
        text = f"{UNREADABLE}The answer is too long. Give a single value."
    return text.encode("utf-8", "replace").decode()


def _text(blank: Blank, answer: Any) -> str:
    if isinstance(answer, str):
        return answer.strip()
    if isinstance(answer, bool | np.bool_):
        if isinstance(blank, Algebra):
            raise InputError("Python's == gives True or False. Give the right-hand side alone, or use Eq.")
        return "yes" if answer else "no"
    if isinstance(blank, Algebra) and not has_unit(answer):
        from pneuteach.tutor.algebra import expression_text

        return expression_text(answer)
    if isinstance(answer, tuple | list) and len(answer) == 1:
        return _text(blank, answer[0])
    if isinstance(answer, tuple) and len(answer) == 2 and isinstance(answer[1], str):
        raise InputError('The Q is missing. Join a number to its unit with Q(number, "unit").')
    if isinstance(answer, tuple):
        raise InputError("This is several values. A comma splits a number in Python: write 1729.5, not 1,729.5.")
    if "sympy" in sys.modules and isinstance(answer, sys.modules["sympy"].Basic):
        if answer.free_symbols:
            raise InputError("This is a formula, but a number is asked for. Put the values in.")
        answer = float(answer) if answer.is_real else complex(answer)
    if not isinstance(answer, numbers.Number | np.ndarray | list | pint.Quantity | pint.Unit):
        raise TypeError
    return as_text(answer)


def read_number(text: str, variable: Variable, ambient: Quantity, unit: str) -> list[Reading]:
    """Every plausible reading of `text` as a value of `variable`, whose usual unit is `unit`."""
    text = re.sub(r"^([^\d=≈][^=≈]{0,20})?[=≈]\s*|^~\s*", "", text)  # a label, as in "P_1 = 14.88 psia"
    if call := re.fullmatch(r"""Q\((?:([^,]+),)?\s*["']([^"']+)["']\s*\)""", text):  # code, typed into the form
        text = f"{call[1] or ''} {call[2]}"
    found = readings(text, ambient=ambient, difference=not variable.is_absolute_pressure)
    fitting = []
    for quantity in found:
        try:
            value = float(magnitude_in(quantity, variable.si))
        except InputError:
            continue
        if not math.isfinite(value):
            raise InputError("This number is too large. Check its exponent.")
        if has_unit(quantity) or not variable.si:
            fitting.append(Reading(value, float(quantity.magnitude), quantity))
    if fitting:
        return fitting
    # An energy per mass and length has the dimension of an acceleration, but nobody thinks of it as one.
    kind = describe_dimension(Q(1, variable.si))
    if variable.unit == "J/(kg*m)":
        kind = "an energy per mass and length"
    if not has_unit(found[0]):
        mend = f'Give it as Q(number, "{unit}"), or as text with its unit.'
        raise InputError(f"The unit is missing. This blank is {kind}. {mend}")
    needed = f"{kind}, such as {unit_text(unit)}" if variable.si else "a pure number"
    message = f"The dimension is wrong. Your answer is {describe_dimension(found[0])}, but this blank is {needed}."
    written = found[0]
    if "pound" in unit_powers(written) and (written * Q(1, "m/s^2")).dimensionality == Q(1, variable.si).dimensionality:
        advice = "A pound of force is lbf, and lb is a mass. With units in the sum, do not divide by g_c."
        raise WrongDimension(f"{message} {advice}", "lost g_c")
    raise WrongDimension(f"{message} Check the unit of each factor.")


def readable(reading: Reading, variable: Variable, system: System) -> str:
    """The answer in its own unit if that is a plain one, or else in the usual unit."""
    quantity = reading.quantity
    usual = Q(1, variable.display_unit(system))
    if len(unit_powers(quantity)) > len(unit_powers(usual)) or gauge_reading(quantity):
        quantity = variable.to_quantity(reading.value, system)
    return f"{quantity}"


def without_long_numbers(text: str) -> str:
    """Text without the digits that only a computer would write."""
    return re.sub(r"(?<![\w.])\d*\.\d{6,}(?:e[-+]?\d+)?", lambda number: format_number(float(number[0]), 5), text)


def read_choice(text: str, choice: Choice) -> str:
    """The key of the option that `text` names."""
    typed = _plain(text)
    for key in choice.options:
        if typed == _plain(key):
            return key
    for key, option in choice.options.items():
        if typed and typed in map(_plain, (option.text, *option.synonyms)):
            return key
    raise InputError(f"That is not one of the options. Answer with one of: {', '.join(map(repr, choice.options))}.")


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())
