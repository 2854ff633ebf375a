"""The tables of a line file: what is conveyed, in what, and each method's own settings."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from pneuteach.errors import InputError
from pneuteach.line.section import Section, table_name
from pneuteach.line.values import AbsolutePressure, Measure, PressureDifference, Ratio, StandardFlow, one_of, read_from
from pneuteach.units import Quantity

GAS_AMOUNTS = ("flow", "mass_rate", "pickup_velocity")


class _Table(Section):
    @classmethod
    def _unknown_key(cls, key: str, name: str) -> str:
        if name in ("version", "title", "method", "system", "units", "route"):
            return f"{key} belongs at the top of the file. Move it above the first [table]."
        elsewhere = belongs_elsewhere(key, name)
        if elsewhere and not cls._sharing_words(name):
            return f"{elsewhere} The keys here are: {', '.join(cls.model_fields)}."
        return super()._unknown_key(key, name)


class Gas(_Table):
    """The conveying gas. `density`, if given, is at ambient pressure."""

    flow: Annotated[Quantity, StandardFlow("1375 SCFM")] | None = None
    mass_rate: Annotated[Quantity, Measure("0.5 kg/s")] | None = None
    pickup_velocity: Annotated[Quantity, Measure("20 m/s")] | None = None
    ambient_pressure: Annotated[Quantity, AbsolutePressure("101.325 kPa")] = read_from("101.325 kPa")
    temperature: Annotated[Quantity, Measure("20 degC")] = read_from("20 degC")
    molar_mass: Annotated[Quantity, Measure("28.96 g/mol")] = read_from("28.96 g/mol")
    viscosity: Annotated[Quantity, Measure("0.018 cP")] | None = None
    density: Annotated[Quantity, Measure("1.2 kg/m^3")] | None = None

    @model_validator(mode="after")
    def _check_amount(self) -> Self:
        return self._exactly_one(*GAS_AMOUNTS)


class Solids(_Table):
    """What is conveyed: its mass flow `rate`, and what is known of its particles."""

    needs = {"rate": 'the mass flow of solids, such as rate = "900 kg/h"'}

    rate: Annotated[Quantity, Measure("900 kg/h")]
    particle_diameter: Annotated[Quantity, Measure("4 mm")] | None = None
    particle_density: Annotated[Quantity, Measure("2500 kg/m^3")] | None = None
    terminal_velocity: Annotated[Quantity, Measure("0.5 m/s")] | None = None


class Pipework(_Table):
    """The pipe at the feed point. `sizes` are the inside diameters that sizing may choose from."""

    needs = {"diameter": 'the inside diameter, such as diameter = "150 mm"'}

    diameter: Annotated[Quantity, Measure("150 mm")]
    roughness: Annotated[Quantity, Measure("0.046 mm", zero=True)] | None = None
    fanning_factor: Annotated[float, Ratio("0.005", at_most="1")] | None = None
    sizes: tuple[Annotated[Quantity, Measure("150 mm")], ...] | None = None

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        if self.sizes is not None and not self.sizes:
            raise InputError('sizes is empty. Remove it, or list some, such as ["50 mm", "63 mm"].')
        return self


class Blower(_Table):
    """The most that the blower can add to the pressure, and the loss at its intake."""

    max_pressure_rise: Annotated[Quantity, PressureDifference("0.5 bar", rating=True)] | None = None
    intake_loss: Annotated[Quantity, PressureDifference("2 kPa", zero=True)] | None = None


class Design(_Table):
    """`velocity_margin` is the least gas velocity allowed, as a multiple of the saltation or choking velocity."""

    velocity_margin: Annotated[float, Ratio("1.5", at_least=1)] | None = None


class Segments(_Table):
    """The setting of the segments method: a friction factor for the solids, in place of the correlation."""

    solids_friction_factor: Annotated[float, Ratio("0.002", zero=True)] | None = None


class MomentumBalance(_Table):
    """The setting of the momentum balance: whether Hinkle's constant is the lecture's or the handout's."""

    hinkle: Annotated[Literal["lecture", "handout"], one_of("lecture", "handout")] = "lecture"


class ZenzOthmer(_Table):
    """The settings of Zenz and Othmer's method, with Agarwal's defaults.

    `leakage` is the share of the gas that a `rotary_valve` loses.
    """

    friction_multiplier: Annotated[float, Ratio("1.2", zero=True)] | None = None
    velocity_ratio: Annotated[float, Ratio("0.8", at_most="1")] = 0.8
    section_length: Annotated[Quantity, Measure("10 ft")] = read_from("10 ft")
    cut_bends: bool = False
    bend_slowdown: bool = False
    bend_velocity_ratio: Annotated[float, Ratio("0.8", at_most="1")] = 0.8
    rotary_valve: bool = False
    leakage: Annotated[float, Ratio("0.05", zero=True)] = 0.05

    @model_validator(mode="after")
    def _check_options(self) -> Self:
        if self.leakage >= 1:
            raise InputError('leakage is a share of the gas, so it must be less than 1. Write 0.05 or "5 %".')
        for number, switch in (("leakage", "rotary_valve"), ("bend_velocity_ratio", "bend_slowdown")):
            if number in self.model_fields_set and switch not in self.model_fields_set:
                raise InputError(f"{number} has no effect by itself. Add {switch} = true, or remove it.")
        return self


class AirLift(_Table):
    """The settings of the air-lift method. `entry_velocity` is that of the solids at the foot of the riser."""

    impact_factor: Annotated[float, Ratio("0.01", zero=True)] | None = None
    entry_velocity: Annotated[Quantity, Measure("1 m/s")] = read_from("1 m/s")
    gas_momentum: Annotated[Literal["consistent", "published"], one_of("consistent", "published")] = "consistent"
    polytropic_exponent: Annotated[float, Ratio("1.4", at_least=1)] | None = None


TABLES: dict[str, type[Section]] = {
    "gas": Gas,
    "solids": Solids,
    "pipe": Pipework,
    "blower": Blower,
    "design": Design,
    "segments": Segments,
    "momentum_balance": MomentumBalance,
    "zenz_othmer": ZenzOthmer,
    "air_lift": AirLift,
}


def belongs_elsewhere(key: str, name: str) -> str | None:
    """The message for a typed `key`, whose field is `name`, if some table has that field. Otherwise None."""
    for table, section in TABLES.items():
        if name in section.model_fields:
            return f"{key} is a key of [{table_name(table)}]. Move it under that heading."
    return None
