"""The Zenz-Othmer march: from the end whose pressure is known, one section at a time. All values are in SI."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.methods.sections import HIGHEST_MACH, State
from pneuteach.methods.zenz_othmer.cutting import Cut
from pneuteach.physics import flow, zenz_othmer

_SPECIAL_BEND_SHARE = 0.02  # Agarwal adds 10 % to the drop for five special bends, and 20 % for ten


class Row(NamedTuple):
    """One worked section: its six terms, and the absolute pressure at each end."""

    cut: Cut
    gas_friction: float
    acceleration: float
    solids_friction: float
    gas_lift: float
    solids_lift: float
    miscellaneous: float
    inlet_pressure: float
    outlet_pressure: float


@dataclass(frozen=True)
class Duty:
    """What flows. `gas_rate` is that in the pipe at the feed point; the gas density is `density_per_pressure` times P.

    `wall` holds the Fanning factor f, or else the roughness k and the viscosity eta. A factor in `fanning`, unless it
    is zero, overrides that where the diameter and the added gas are those of its key.
    """

    is_vacuum: bool
    gas_rate: float
    solids_rate: float
    density_per_pressure: float
    friction_multiplier: float
    velocity_ratio: float
    wall: Mapping[str, float]
    fanning: Mapping[tuple[float, float], float] = field(default_factory=dict)

    def state(self, cut: Cut, pressure: float, label: str = "", distance: float = 0.0) -> State:
        """The gas at this pressure in a section."""
        density = self.density_per_pressure * pressure
        volume = (self.gas_rate + cut.added_gas) / density if density else math.inf
        return State(label, distance, pressure, density, volume / (math.pi * cut.diameter**2 / 4))


class _Terms(NamedTuple):
    """A part's sections at 1 Pa. Velocity and friction are inversely proportional to pressure; lift rises with it."""

    flux: float
    solids_velocity: float
    gas_friction: float
    solids_friction: float
    gas_lift: float
    solids_lift: float


def special_bend_share(line: Line) -> float:
    """The share by which special bends raise the whole drop. One with its own equivalent length needs no allowance."""
    return _SPECIAL_BEND_SHARE * sum(
        part.kind == "bend" and part.special and part.equivalent_length is None for part in line.route
    )


def march(cuts: Sequence[Cut], duty: Duty, pressure: float, first_drop: float | None = None) -> list[Row]:
    """Work `cuts` from the known end, where the pressure is `pressure`. Cuts and rows are both in flow order.

    `first_drop` stands in for the terms of the first section worked that need no trial.
    """
    terms = {part: _terms(cut, duty) for part, cut in {cut.part: cut for cut in cuts}.items()}
    is_vacuum = duty.is_vacuum
    direction = 1 if is_vacuum else -1
    arriving = _arrivals(cuts, terms)
    fast = duty.velocity_ratio * HIGHEST_MACH / math.sqrt(duty.density_per_pressure)  # a little below the limit
    rows: list[Row] = []
    solids_velocity, cut = 0.0, cuts[0]
    try:
        for index in range(len(cuts))[::direction]:
            cut = cuts[index]
            flux, speed, gas, solids, gas_lift, solids_lift = terms[cut.part]
            gas, solids, speed = gas / pressure, solids / pressure, speed / pressure
            gas_lift, solids_lift = gas_lift * pressure, solids_lift * pressure / cut.mean
            drop, acceleration = gas + solids + gas_lift + solids_lift + cut.fixed_drop, 0.0
            if cut.length and flux * speed >= pressure:
                raise CannotConvey(
                    "The suspension reaches its own speed of sound, which is far below that of the gas alone. "
                    "Use a wider pipe or a lower solids rate."
                )
            if cut.length and is_vacuum:
                # Solids that slow down give their momentum to the wall: no pressure comes back.
                acceleration = flux * max(0.0, speed * cut.reached - solids_velocity)
                solids_velocity = speed * cut.leaving
                drop += acceleration
            if first_drop is not None and not rows:
                drop = first_drop
            if cut.length and not is_vacuum:
                acceleration = _acceleration_upstream(flux, speed * cut.reached, pressure + drop, *arriving[index])
                drop += acceleration
            if is_vacuum:
                inlet = pressure
                outlet = onward = pressure - drop
            else:
                outlet = pressure
                inlet = onward = pressure + drop
            rows.append(Row(cut, gas, acceleration, solids, gas_lift, solids_lift, cut.fixed_drop, inlet, outlet))
            if speed * pressure > fast * outlet:
                duty.state(cut, outlet)  # which is an error if the vacuum runs out or the gas nears the speed of sound
            pressure = onward
    except CannotConvey as error:
        raise CannotConvey(f"route, part {cut.part + 1} ({cut.name}): {error}") from None
    return rows[::direction]


def _arrivals(cuts: Sequence[Cut], terms: Mapping[int, _Terms]) -> list[tuple[float, float]]:
    """For each section: the velocity at 1 Pa with which the solids left the last pipe, and the fixed drop since."""
    found, speed, since = [], 0.0, 0.0
    for cut in cuts:
        found.append((speed, since))
        if cut.length:
            speed, since = terms[cut.part].solids_velocity * cut.leaving, 0.0
        else:
            since += cut.fixed_drop
    return found


def _acceleration_upstream(flux: float, velocity: float, pressure: float, arriving: float, since: float) -> float:
    """Against the flow, the solids' entry velocity depends on the inlet pressure that is sought: a quadratic."""
    if arriving / (pressure + since) >= velocity:
        return 0.0
    from_rest = pressure + since + flux * velocity
    upstream = (from_rest + math.sqrt(from_rest**2 - 4 * flux * arriving)) / 2
    return flux * (velocity - arriving / upstream)


def _terms(cut: Cut, duty: Duty) -> _Terms:
    values = {"D": cut.diameter, "L": cut.length, "H": cut.rise, "K": duty.friction_multiplier}
    values |= {"w_s": duty.solids_rate, "w_g": duty.gas_rate + cut.added_gas, "rho_g": duty.density_per_pressure}
    if values["w_g"] <= 1e-9 * duty.gas_rate:
        raise CannotConvey(
            f"The solids stall: by part {cut.part + 1} of the route, all of the gas has been removed. Remove less."
        )
    for equation in (flow.pipe_area, flow.solids_flux, flow.loading, flow.gas_velocity):
        values[equation.result.name] = float(equation.evaluate(values))
    values["V_p"] = duty.velocity_ratio * values["V"]
    values["f"] = duty.fanning.get((cut.diameter, cut.added_gas)) or _fanning_factor({**values, **duty.wall})
    values["dP_gas"] = float(zenz_othmer.gas_friction.evaluate(values))
    others = (zenz_othmer.solids_friction, zenz_othmer.gas_lift, zenz_othmer.solids_lift)
    return _Terms(values["G"], values["V_p"], values["dP_gas"], *(float(term.evaluate(values)) for term in others))


def _fanning_factor(values: dict[str, float]) -> float:
    if "f" in values:
        return values["f"]
    return float(zenz_othmer.fanning_factor.evaluate(values | {"Re": flow.reynolds_number.evaluate(values)}))
