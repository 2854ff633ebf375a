"""What every method needs from a line, as plain SI numbers, with the defaults for what its file leaves out."""

import os
from collections.abc import Callable
from functools import cache
from typing import Any

from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.physics import drag, flow
from pneuteach.physics import notation as n
from pneuteach.units import Q, Quantity, magnitude_in, si_unit

STANDARD_PRESSURE = Q("14.7 psia")
STANDARD_TEMPERATURE = Q("68 degF")
STEEL_ROUGHNESS = Q("0.00015 ft")


def si(value: Quantity) -> Any:
    """The magnitude of a quantity in coherent SI."""
    return magnitude_in(value, _si_unit(value.units))


@cache
def _si_unit(units: Any) -> str:
    return si_unit(f"{units}".removeprefix("dimensionless"))


def as_line(line: Line | str | os.PathLike[str]) -> Line:
    """The line itself, or the one in a file."""
    return line if isinstance(line, Line) else Line.load(line)


def ambient_density(line: Line) -> float:
    """The gas density at ambient pressure and the line's temperature."""
    gas = line.gas
    if gas.density is not None:
        return si(gas.density)
    return flow.gas_density.evaluate({"P": si(gas.ambient_pressure), "M": si(gas.molar_mass), "T": si(gas.temperature)})


def standard_density(line: Line) -> float:
    """The density that turns a standard flow of this line's gas into a mass rate."""
    return at_standard(ambient_density(line), si(line.gas.ambient_pressure), si(line.gas.temperature))


def at_standard(density: float, pressure: float, temperature: float) -> float:
    """The standard density of a gas that has this density at this pressure and temperature."""
    return density * (si(STANDARD_PRESSURE) / pressure) * temperature / si(STANDARD_TEMPERATURE)


def viscosity(line: Line) -> float:
    """The file's value, or else that of air at the line's temperature."""
    if line.gas.viscosity is not None:
        return si(line.gas.viscosity)
    return flow.air_viscosity.evaluate({"T": si(line.gas.temperature)})


def roughness(line: Line) -> Quantity:
    """The file's value, or else that of steel."""
    return STEEL_ROUGHNESS if line.pipe.roughness is None else line.pipe.roughness


def intake_loss(line: Line) -> Quantity:
    """The file's value, or else zero."""
    return n.dP.to_quantity(0.0, line.units) if line.blower.intake_loss is None else line.blower.intake_loss


def terminal_velocity(line: Line, gas_density: float) -> float:
    """The file's value, or else the drag table's."""
    if line.solids.terminal_velocity is not None:
        return si(line.solids.terminal_velocity)
    size, density = line.solids.particle_diameter, line.solids.particle_density
    assert size is not None and density is not None
    particle = {"d_p": si(size), "rho_p": si(density)}
    return drag.terminal_velocity.evaluate(particle | {"rho_g": gas_density, "eta": viscosity(line)})


def gas_rate(line: Line, feed_velocity: Callable[[float], float] | None = None) -> float:
    """The mass rate of gas.

    A pick-up velocity fixes it only once the feed pressure is known. Where that pressure is not ambient, pass
    `feed_velocity`, which works the line at a trial mass rate and returns the gas velocity at the feed point.
    """
    gas = line.gas
    if gas.mass_rate is not None:
        return si(gas.mass_rate)
    if gas.flow is not None:
        return si(gas.flow) * standard_density(line)
    assert gas.pickup_velocity is not None
    wanted = si(gas.pickup_velocity)
    rate = ambient_density(line) * wanted * flow.pipe_area.evaluate({"D": si(line.diameters[0])})
    if feed_velocity is None:
        return rate
    for _ in range(300):
        shortfall = wanted / feed_velocity(rate)
        if abs(shortfall - 1) < 1e-10:
            return rate
        rate *= shortfall
        if shortfall > 1 and rate > 1e3 * ambient_density(line) * wanted * si(line.diameters[0]) ** 2:
            break
    raise CannotConvey(
        "No gas flow gives this pick-up velocity: more gas raises the feed pressure as fast as it raises the flow. "
        "Use a wider or shorter pipe, or a lower pick-up velocity."
    )
