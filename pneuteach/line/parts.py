"""The parts that a route is made of."""

import math
from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from pneuteach.errors import InputError
from pneuteach.line.section import Section
from pneuteach.line.values import (
    Measure,
    PressureDifference,
    Ratio,
    StandardFlow,
    choose,
    one_of,
    plain_word,
    read_from,
)
from pneuteach.units import Quantity, as_text, magnitude_in, quantity

KINDS = ("horizontal", "vertical", "inclined", "bend", "equipment", "diverter", "hose", "gas-change")
_ONLY_UPWARD = "Downward pipe is not covered: every method here is for gas that carries the solids level or upward."


class _Part(Section):
    """Any part may give a new inside `diameter`, which holds from that part on."""

    kind: str
    diameter: Annotated[Quantity, Measure("150 mm")] | None = None


class Pipe(_Part):
    """Straight pipe of a `length`, level or rising. An inclined one gives its `angle` above the horizontal.

    >>> Pipe(kind="inclined", length="10 m", angle="30 deg").rise
    5 m
    """

    needs = {"kind": 'kind = "horizontal", "vertical" or "inclined"', "length": 'one such as length = "10 m"'}

    kind: Literal["horizontal", "vertical", "inclined"]
    length: Annotated[Quantity, Measure("10 m", signed=True, zero=True)]
    angle: Annotated[Quantity, Measure("30 deg", signed=True, zero=True, at_most="90 deg")] | None = None

    @model_validator(mode="after")
    def _check_direction(self) -> Self:
        if self.length.magnitude <= 0:
            fault = f"length must be more than zero, but is {as_text(self.length)}."
            if self.length.magnitude < 0 and self.kind != "horizontal":
                fault += f" {_ONLY_UPWARD}"
            raise InputError(fault)
        if self.kind == "inclined" and self.angle is None:
            raise InputError('angle is missing. Add the slope above the horizontal, such as angle = "30 deg".')
        if self.angle is not None and self.angle.magnitude < 0:
            raise InputError(f"angle must be from 0 to 90 deg, but is {as_text(self.angle)}. {_ONLY_UPWARD}")
        if self.kind != "inclined" and self.angle is not None:
            raise InputError(f'A {self.kind} pipe takes no angle. Remove it, or write kind = "inclined".')
        return self

    @property
    def inclination(self) -> Quantity:
        """The angle above the horizontal."""
        if self.angle is not None:
            return self.angle
        return quantity(90.0 if self.kind == "vertical" else 0.0, "deg")

    @property
    def rise(self) -> Quantity:
        """The height gained."""
        return self.length * math.sin(magnitude_in(self.inclination, "rad"))


class Bend(_Part):
    """A bend. `radius_ratio` is its radius over the pipe's diameter; a `special` one is a blind tee or the like.

    >>> Bend(radius_ratio=6).angle
    90°
    """

    kind: Literal["bend"] = "bend"
    angle: Annotated[Quantity, Measure("90 deg", at_most="180 deg")] = read_from("90 deg")
    radius_ratio: Annotated[float, Ratio("6", at_least=0.5)] | None = None
    loss_coefficient: Annotated[float, Ratio("0.5", zero=True)] | None = None
    special: bool = False
    equivalent_length: Annotated[Quantity, Measure("20 ft")] | None = None


class Equipment(_Part):
    """A cyclone, a filter or anything else whose `pressure_drop` is known.

    >>> Equipment(name="filter", pressure_drop="1.2 kPa").pressure_drop
    1.2 kPa
    """

    needs = {"pressure_drop": 'one such as pressure_drop = "1.2 kPa"'}

    kind: Literal["equipment"] = "equipment"
    name: str = "equipment"
    pressure_drop: Annotated[Quantity, PressureDifference("1.2 kPa", zero=True)]


class Diverter(_Part):
    """A diverter valve that turns the flow through `angle`.

    >>> Diverter(angle="30 deg").angle
    30°
    """

    kind: Literal["diverter"] = "diverter"
    angle: Annotated[Quantity, Measure("45 deg", at_most="90 deg")] = read_from("45 deg")
    equivalent_length: Annotated[Quantity, Measure("7 ft")] | None = None


class Hose(_Part):
    """A flexible hose of a `length`, taken as level. The `material` "steel" is stainless steel with a lining.

    >>> Hose(length="3 m").material
    'rubber'
    """

    needs = {"length": 'one such as length = "3 m"'}

    kind: Literal["hose"] = "hose"
    length: Annotated[Quantity, Measure("3 m")]
    material: Annotated[Literal["rubber", "vinyl", "steel"], one_of("rubber", "vinyl", "steel")] = "rubber"
    equivalent_length: Annotated[Quantity, Measure("15 m")] | None = None


class GasChange(_Part):
    """Gas added at a point, as a standard `flow` or a `mass_rate`. A negative amount is removed.

    >>> GasChange(flow="-50 SCFM").flow
    -50 SCFM
    """

    kind: Literal["gas-change"] = "gas-change"
    flow: Annotated[Quantity, StandardFlow("50 SCFM", signed=True, zero=True)] | None = None
    mass_rate: Annotated[Quantity, Measure("0.05 kg/s", signed=True, zero=True)] | None = None

    @model_validator(mode="after")
    def _check_amount(self) -> Self:
        return self._exactly_one("flow", "mass_rate")


def _read_kind(item: object) -> _Part | dict[str, object]:
    if isinstance(item, _Part):
        return item
    if not isinstance(item, Mapping):
        raise InputError('Write each part as a table, such as { kind = "horizontal", length = "10 m" }.')
    key = next((key for key in item if plain_word(key) == "kind"), None)
    if key is None:
        raise InputError(f"kind is missing. Choose from: {', '.join(KINDS)}.")
    if "down" in plain_word(item[key]):
        raise InputError(f"{_ONLY_UPWARD} Choose a kind from: {', '.join(KINDS)}.")
    rest = {name: value for name, value in item.items() if name != key}
    return {**rest, "kind": choose(item[key], KINDS, "kind of part")}


Part = Pipe | Bend | Equipment | Diverter | Hose | GasChange
RouteItem = Annotated[Annotated[Part, Field(discriminator="kind")], BeforeValidator(_read_kind)]
