"""An answer as text, and that text as a value. Marks come from the text alone, so a saved answer marks the same."""

import math
import numbers
import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
import pint

from pneuteach.errors import InputError
from pneuteach.line.values import ABSOLUTE
from pneuteach.shown import given_text
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Written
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
from pneuteach.units.convert import as_degrees_apart, scale
from pneuteach.units.objects import TOO_LARGE, is_symbolic
from pneuteach.units.slang import as_force, other_meanings
from pneuteach.units.typed import is_beyond_doubt, number_and_unit
from pneuteach.variable import Variable

LONGEST = 1500
# An answer in words is repeated in many of a notebook's outputs, so it needs a limit too. What is kept says so.
LONGEST_WRITTEN, CUT_SHORT = 20_000, " [cut short here]"
# Starts the text of something that was no answer at all, and is followed by the reason.
UNREADABLE = "(unreadable) "
# Stands between an answer in its own unit and the same in the blank's.
EQUALS = " = "

_LABEL = re.compile(r"^([^\d=≈][^=≈]{0,40})?(?:[=≈]|\\approx)\s*|^[^\W\d][\w ]{0,20}:\s*")  # as in "P_1 = 14.88 psia"
_CALL = re.compile(r"""Q\((?:([^,]+),)?\s*["']([^"']+)["']\s*\)""")  # code, typed into the form
# As in 363.200. With fewer zeros it is likelier to be a true decimal, which is 1000 times too small.
_POINT_FOR_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d00")
_FEWEST_FIGURES, _MOST_FIGURES = 3, 5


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
    if isinstance(blank, Written):
        return _written_text(answer)
    try:
        text = _text(blank, answer)
    except InputError as error:
        text = UNREADABLE + str(error)
    except Exception:  # a student's object may fail in any way
        text = f"{UNREADABLE}A {type(answer).__name__} cannot be checked here. Give a single value."
    if len(text) > LONGEST:
        text = f"{UNREADABLE}The answer is too long. Give a single value."
    return text.encode("utf-8", "replace").decode()


def _written_text(answer: object) -> str:
    if not isinstance(answer, str):
        return f'{UNREADABLE}This blank takes words. Put them between triple quotes: """like this""".'
    text = answer.strip().encode("utf-8", "replace").decode()
    if len(text) > LONGEST_WRITTEN:
        return text[:LONGEST_WRITTEN] + CUT_SHORT
    return text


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
    if not isinstance(answer, numbers.Number | np.ndarray | list | pint.Quantity | pint.Unit) and not is_symbolic(
        answer
    ):
        raise TypeError
    values = getattr(answer, "magnitude", answer)
    if (count := len(values) if isinstance(values, list) else getattr(values, "size", 1)) != 1:
        raise InputError(f"This is an array of {count} values. Give a single value.")
    return as_text(answer)


def read_number(text: str, variable: Variable, ambient: Quantity, unit: str) -> list[Reading]:
    """Every plausible reading of `text`, likeliest first, as a value of `variable`, whose usual unit is `unit`."""
    text = _LABEL.sub("", text)
    if call := _CALL.fullmatch(text):
        text = f"{call[1] or ''} {call[2]}"
    written = readings(text, ambient=ambient)[0]
    number, typed_unit = number_and_unit(text)

    def read_as(respelt: str, remark: str) -> list[Reading]:
        try:
            return [replace(each, remark=remark) for each in _fitting(respelt, variable, ambient)]
        except InputError:
            return []

    force = as_force(typed_unit)
    mass = "kg" if "kgf" in force else "lb"
    # Of the kilograms, only kg/cm² is read so. A density times a height, with g left out, would pass as kgf/m².
    # Nor is a pound alone, or a mass that was never multiplied by g would pass as its weight.
    is_per_area = "centimeter" in unit_powers(written) if mass == "kg" else len(unit_powers(written)) > 1
    if force != typed_unit and is_per_area:
        remark = f"Your {mass} was read as {mass}f, a force. Write {mass}f, since {mass} alone is a mass."
        if found := read_as(f"{number} {force}", remark):
            return found
    found = _fitting(text, variable, ambient)
    if found and not typed_unit and unit:  # a bare number, for a blank in percent
        in_percent = read_as(f"{number} {unit}", "")
        return in_percent + found if abs(found[0].value) > 1 else found + in_percent
    literally = "" if found else f"As it stands, this is {describe_dimension(written)}. "
    for meant in other_meanings(typed_unit):
        others = read_as(f"{number} {meant}", f"{literally}“{typed_unit}” was read as “{unit_text(meant)}”.")
        found += [other for other in others if other.value not in [each.value for each in found]]
    if _POINT_FOR_THOUSANDS.fullmatch(number):
        found += read_as(f"{number.replace('.', '')} {typed_unit}", "The point was read as marking thousands.")
    if not found:
        raise _misfit(written, typed_unit, variable, unit)
    return found


def _fitting(text: str, variable: Variable, ambient: Quantity) -> list[Reading]:
    """The readings of `text`, taken at its word, that have the variable's dimension."""
    fitting = []
    for quantity in readings(text, ambient=ambient, difference=not variable.is_absolute_pressure):
        quantity = _as_meant(quantity, text, variable, ambient)
        try:
            value = float(magnitude_in(quantity, variable.si))
        except InputError:
            continue
        if not math.isfinite(value):
            raise InputError(TOO_LARGE)
        if has_unit(quantity) or not variable.si or variable.unit == "rad":
            fitting.append(Reading(value, float(quantity.magnitude), quantity))
    return fitting


def _as_meant(quantity: Quantity, text: str, variable: Variable, ambient: Quantity) -> Quantity:
    """A value as the blank counts it, where its unit alone would give another."""
    if variable.si == "K" and not variable.is_temperature:
        return as_degrees_apart(quantity)
    if variable.role == "rate of turning" and unit_powers(quantity).keys() & {"radian", "degree"}:
        return (
            Q(quantity.magnitude * scale(quantity).factor / math.tau, "1/s") if quantity.check("1/[time]") else quantity
        )
    if variable.role == "gauge pressure" and quantity.check("[pressure]"):
        if ABSOLUTE.search(text):
            return quantity - ambient
        if (reading := gauge_reading(readings(text, ambient=ambient)[0])) is not None:  # a vacuum is negative
            return math.copysign(1, reading.magnitude) * abs(quantity)
    return quantity


def _misfit(written: Quantity, typed_unit: str, variable: Variable, unit: str) -> InputError:
    """Why an answer with another dimension cannot be marked. It is wrong only if it cannot have been misread."""
    # An energy per mass and length has the dimension of an acceleration, but nobody thinks of it as one.
    kind = "an energy per mass and length" if variable.unit == "J/(kg*m)" else describe_dimension(Q(1, variable.si))
    if not has_unit(written) or typed_unit == "k":
        mend = f"Give the number with its unit, such as {unit_text(unit)}."
        return InputError(f"The unit is missing. This blank is {kind}. {mend}")
    needed = f"{kind}, such as {unit_text(unit)}" if variable.si else "a pure number"
    contrast = f"{describe_dimension(written)}, but this blank is {needed}."
    if not is_beyond_doubt(typed_unit):
        return InputError(f"“{typed_unit}” reads as {contrast} Check the unit, and write nothing after it.")
    message = f"The dimension is wrong. Your answer is {contrast}"
    if (written * Q(1, "m/s^2")).dimensionality == Q(1, variable.si).dimensionality:
        if unit_powers(written) == {"pound": 1}:
            return InputError(
                f"Your answer is {contrast} If you mean a pound of force, write lbf. If not, g is missing."
            )
        if "pound" in unit_powers(written):
            advice = "A pound of force is lbf, and lbm is a mass. With units in the sum, do not divide by g_c."
            return WrongDimension(f"{message} {advice}", "lost g_c")
        if unit_powers(written).keys() & {"gram", "kilogram", "metric_ton"}:
            return InputError(
                f"Your answer is {contrast} If you mean the mass as a force, write kgf. If not, g is missing."
            )
    return WrongDimension(f"{message} Check the unit of each factor.")


def readable(reading: Reading, variable: Variable, system: System) -> str:
    """The answer in its own unit and then, if that is another, as it was marked in the blank's unit."""
    written, marked = reading.quantity, variable.to_quantity(reading.value, system)
    own = f"{written}"
    if variable.is_absolute_pressure and (on_gauge := gauge_reading(written)) is not None:
        own, written = given_text(written), on_gauge
    elif unit_powers(written) == unit_powers(marked):
        return own
    unit = variable.display_unit(system)
    return f"{own}{EQUALS}{_as_fine_as(written, float(marked.magnitude), unit)} {unit_text(unit)}".strip()


def _as_fine_as(written: Quantity, number: float, unit: str) -> str:
    """`number`, which is in `unit`, to no more figures than it takes to be as precise as what was `written`."""
    counts = range(_FEWEST_FIGURES, _MOST_FIGURES + 1)
    own = float(written.magnitude)
    figures = next((n for n in counts if float(format_number(own, n)) == own), _MOST_FIGURES)
    last_place = 10.0 ** (Decimal(repr(own)).adjusted() - figures + 1)
    zero, half_a_place = (magnitude_in(Quantity(n, written.units), unit) for n in (0.0, last_place / 2))
    shortest = (n for n in counts if abs(float(format_number(number, n)) - number) <= abs(half_a_place - zero))
    return format_number(number, next(shortest, _MOST_FIGURES))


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
