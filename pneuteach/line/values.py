"""The kinds of value that a line holds, and how each is read and checked."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any

from pydantic import BeforeValidator, GetCoreSchemaHandler, ValidationInfo
from pydantic_core import core_schema

from pneuteach.errors import InputError, UnitError, unknown_name
from pneuteach.files.decimals import with_decimal_point
from pneuteach.units import (
    Q,
    Quantity,
    as_difference,
    as_text,
    describe_dimension,
    gauge_reading,
    has_unit,
    is_standard_flow,
    magnitude_in,
    readings,
    si_unit,
)
from pneuteach.units.convert import scale

ABSOLUTE = re.compile(r"(psia|bara|paa|\(a\)|abs\.?\)?|absolute\)?)\s*$", re.IGNORECASE)
_SMALLEST, _LARGEST = 1e-15, 1e15  # in SI: far outside any plant, and well inside what the methods can square


@dataclass(frozen=True)
class Measure:
    """A quantity with the dimension of `example`. It is above zero, unless it may be `zero` or is `signed`."""

    example: str
    zero: bool = False
    signed: bool = False
    at_most: str | None = None

    def __get_pydantic_core_schema__(self, source: type, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(self._validate)

    def _validate(self, value: Any, info: ValidationInfo) -> Quantity | float:
        if isinstance(value, str):
            value = with_decimal_point(value, (info.context or {}).get("decimal_mark"), typed=True)
        made = self.read(value)
        self._check_size(made)
        return made

    @property
    def _unit(self) -> str:
        return self.example.partition(" ")[2]

    def read(self, value: Any) -> Quantity:
        """One quantity of the right dimension, which shares nothing with `value`."""
        options = self.options(value)
        fitting = [option for option in options if self._fits(option)]
        if not fitting:
            if not has_unit(options[0]):
                raise UnitError(
                    f"{as_text(options[0])} has no unit. "
                    f'Write the number and its unit in quotes, such as "{as_text(options[0])} {self._unit}".'
                )
            raise UnitError(
                f"'{as_text(options[0])}' is {describe_dimension(options[0])}, "
                f'but {describe_dimension(self._unit)} is needed, such as "{self.example}".'
            )
        if len(fitting) > 1:
            choices = " or ".join(f'"{option}"' for option in fitting)
            raise UnitError(f"'{value}' has more than one reading. Write {choices}.")
        return Quantity(float(fitting[0].magnitude), fitting[0].units)

    def options(self, value: Any) -> list[Quantity]:
        """Each quantity that `value` may stand for, of whatever dimension. Only text can have more than one."""
        if isinstance(value, str) and value.strip():
            return readings(value, difference=True)
        if isinstance(value, bool) or not (isinstance(value, Real) or hasattr(value, "units")):
            raise UnitError(f'One value is needed here, such as "{self.example}".')
        made = Q(value)
        if not isinstance(made.magnitude, Real):
            made = Q(as_text(made))  # refuses an array
        if not math.isfinite(made.magnitude):
            raise UnitError(f'{made.magnitude} is not a number that can be used. Give one such as "{self.example}".')
        return [made]

    def _fits(self, option: Quantity) -> bool:
        given, needed = scale(option), scale(self._unit)
        return (given.dimension, given.angular) == (needed.dimension, needed.angular)

    def _check_size(self, made: Quantity) -> None:
        unit = si_unit(self._unit)
        size = magnitude_in(made, unit)
        if (size < 0 and not self.signed) or (size == 0 and not self.zero):
            raise InputError(f"It must be {self._lower_limit(unit)}, but is {as_text(made)}.")
        if self.at_most and size > magnitude_in(Q(self.at_most), unit) * (1 + 1e-12):
            raise InputError(f"It must be at most {self.at_most}, but is {as_text(made)}.")
        if size and not _SMALLEST < abs(size) < _LARGEST:
            raise InputError(f"{as_text(made)} is far outside any real line. Check its exponent and its unit.")

    def _lower_limit(self, unit: str) -> str:
        if self.signed:
            return "other than zero"
        if unit == "K":
            return "above absolute zero"
        if self.zero:
            return "zero or more"
        return "more than zero"


@dataclass(frozen=True)
class Ratio(Measure):
    """A plain float. It may be typed as text, with a decimal comma or as a percentage."""

    at_least: float = 0

    def _validate(self, value: Any, info: ValidationInfo) -> float:
        number = magnitude_in(super()._validate(value, info), "")
        if number < self.at_least:
            raise InputError(
                f"It must be at least {self.at_least:g}, but is {number:g}. A usual value is {self.example}."
            )
        return number


class StandardFlow(Measure):
    """An amount of gas, given as the volume that it fills at a standard state."""

    def read(self, value: Any) -> Quantity:
        """`value` as a standard flow. A volume flow that names no standard state is refused."""
        flow = super().read(value)
        if not is_standard_flow(flow):
            raise UnitError(
                f"Is '{as_text(flow)}' a standard or an actual volume? If standard, write its unit as SCFM, Nm3/h or "
                "Sm3/h. If actual, multiply it by the gas density at that point and give mass_rate instead."
            )
        return flow


class AbsolutePressure(Measure):
    """The pressure that gauges count from."""

    def options(self, value: Any) -> list[Quantity]:
        """Each quantity that `value` may stand for. A gauge reading is refused."""
        given = readings(value) if isinstance(value, str) else [value]
        if any(gauge_reading(each) is not None for each in given):
            raise UnitError(f'A gauge reading counts from this value. Give it as absolute, such as "{self.example}".')
        return super().options(value)


@dataclass(frozen=True)
class PressureDifference(Measure):
    """A rise or a drop. A gauge reading has nothing added, and a `rating` may be given as a vacuum."""

    rating: bool = False

    def options(self, value: Any) -> list[Quantity]:
        """Each difference that `value` may stand for. An absolute pressure is refused."""
        options = super().options(as_difference(value))
        if isinstance(value, str) and ABSOLUTE.search(value):
            raise UnitError(
                f"'{value}' is an absolute pressure, but a difference is needed, such as \"{self.example}\"."
            )
        given = options[0] if isinstance(value, str) else value
        if self.rating and gauge_reading(given) is not None:
            return [abs(option) for option in options]
        return options


def plain_word(text: object) -> str:
    """A key or a choice without regard to letter case, or to what joins its words."""
    return re.sub(r"[\s_–-]+", "-", str(text).strip().lower())


def plain_key(text: object) -> str:
    """A typed key, spelt as its field is: "Mass rate" gives "mass_rate"."""
    return plain_word(text).replace("-", "_")


def choose(value: object, choices: Iterable[str], what: str) -> str:
    """The one of `choices` that `value` spells. If there is none, the error calls it a `what`."""
    by_word = {plain_word(choice): choice for choice in choices}
    if plain_word(value) not in by_word:
        raise InputError(unknown_name(value, by_word.values(), what))
    return by_word[plain_word(value)]


def one_of(*choices: str) -> BeforeValidator:
    """A pydantic validator that takes any spelling of one of `choices`, and gives that choice."""
    return BeforeValidator(lambda value: choose(value, choices, "choice"))


def read_from(text: str) -> Any:
    """A default for a Quantity field. It stays `text`, which is read as a typed value is when a table is made."""
    return text
