"""What the air-lift method returns: the usual Result, with the profiles up the pipe and the power."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.methods.air_lift.shooting import Lift, Profile
from pneuteach.methods.properties import si
from pneuteach.methods.result import Result, in_si
from pneuteach.methods.route import STEP_IS_FREE
from pneuteach.methods.sections import Section, State
from pneuteach.physics import air_lift
from pneuteach.physics import notation as n
from pneuteach.units import Quantity, format_number, quantity, unit_text

_SHOWN = {"y": n.L, "P": n.P, "rho_g": n.rho_g, "V": n.V, "V_p": n.V_p, "c": air_lift.c, "acceleration": air_lift.a_D}
_STATIONS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8)  # within a leg, as shares of its height
_CROWDED, _PACKED = 0.1, 0.64  # shares of the pipe's volume; poured spheres fill about the second


@dataclass(frozen=True, eq=False, repr=False)
class LiftResult(Result):
    """`profiles` holds each leg's arrays in SI. `profile` joins them, with units."""

    profiles: Sequence[Profile] = field(kw_only=True)

    @cached_property
    def profile(self) -> Profile:
        """Arrays up the whole pipe: `y`, `t`, `P`, `rho_g`, `V`, `V_p`, `c` and the solids' `acceleration`."""
        joined = {name: np.concatenate([getattr(leg, name) for leg in self.profiles]) for name in ("t", *_SHOWN)}
        shown = {name: variable.to_quantity(joined[name], self.line.units) for name, variable in _SHOWN.items()}
        return Profile(t=quantity(joined["t"], "s"), **shown)

    @property
    def power(self) -> Quantity | None:
        """The useful power of compression over the route's pressure ratio. It needs a `polytropic_exponent`."""
        exponent, feed, end = self.line.air_lift.polytropic_exponent, self.sections[0].inlet, self.sections[-1].outlet
        if exponent is None:
            return None
        states = {"P_in": feed.pressure, "P_out": end.pressure, "rho_out": end.density, "n": exponent}
        law = air_lift.polytropic_power if exponent > 1 + 1e-9 else air_lift.isothermal_power
        return self._quantity(air_lift.W, law.evaluate(states | {"w_g": self.calculation.values["w_g"]}))

    @property
    def specific_energy(self) -> Quantity | None:
        """That power per unit of solids rate and of height."""
        if (power := self.power) is None:
            return None
        values = {"W": si(power), "w_s": self.calculation.values["w_s"], "H": self.profiles[-1].y[-1]}
        return self._quantity(air_lift.e, air_lift.specific_energy.evaluate(values))

    def summary(self) -> dict[str, str]:
        """The totals as text, with the power and the specific energy."""
        more = {"Polytropic power": self.power, "Specific energy": self.specific_energy}
        return super().summary() | {
            title: f"{format_number(q.m)} {unit_text(f'{q.units}')}" for title, q in more.items() if q is not None
        }

    def as_dict(self) -> dict[str, Any]:
        """Plain SI values, with the solids' velocity at the top, the power and the specific energy."""
        exit_velocity = {"particle_exit_velocity_m_s": float(self.profiles[-1].V_p[-1])}
        energy = in_si({"polytropic_power_W": self.power, "specific_energy_J_kg_m": self.specific_energy})
        return super().as_dict() | exit_velocity | energy


def leg_sections(lift: Lift, profiles: Sequence[Profile], letters: Mapping[int, str], P_top: float) -> list[Section]:
    """Each leg in a few sections, short at its foot."""
    from scipy.integrate import cumulative_trapezoid

    sections = []
    for part, (leg, along) in enumerate(zip(lift.legs, profiles, strict=True)):
        foot = float(along.y[0])
        heights = [foot + leg.H * share for share in (0, *_STATIONS, 1)]
        labels = [letters[part], *[""] * len(_STATIONS), letters[part + 1]]
        pressures, gas_flux = np.interp(heights, along.y, along.P).tolist(), lift.fluxes(leg)[1]
        if part == len(profiles) - 1:
            pressures[-1] = P_top  # the last shot misses it by a hair
        states = [
            State(label, y, P, lift.rho_per_P * P, gas_flux / (lift.rho_per_P * P))
            for label, y, P in zip(labels, heights, pressures, strict=True)
        ]
        also_weighed = along.c if lift.gas_equation is air_lift.published else along.rho_g
        gradients = {
            "gas friction": 2 * leg.f * along.rho_g * along.V**2 / leg.D,
            "solids friction": lift.k_i * along.c * along.V_p**2 / leg.D,
            "lift": (along.c + also_weighed) * n.g.constant,
        }
        drops = {
            cause: np.diff(np.interp(heights, along.y, cumulative_trapezoid(gradient, along.y, initial=0)))
            for cause, gradient in gradients.items()
        }
        drops["acceleration"] = -np.diff(pressures) - sum(drops.values())
        for index, ends in enumerate(itertools.pairwise(states)):
            causes = {cause: float(drop[index]) for cause, drop in drops.items()}
            sections.append(Section("vertical pipe", part, leg.D, *ends, causes))
    return sections


def remarks(line: Line, lift: Lift, profiles: Sequence[Profile]) -> tuple[list[str], list[str]]:
    """The cautions and the notes. The equations let the solids take no room, so the room they need is checked here."""
    filled = max(
        lift.fluxes(leg)[0] * (along.t[-1] - along.t[0]) / (leg.H * lift.rho_p)
        for leg, along in zip(lift.legs, profiles, strict=True)
    )
    if filled > _PACKED:
        raise CannotConvey(
            "The solids stall: they rise so slowly that they pack the pipe. Use more gas or fewer solids."
        )
    cautions = []
    if filled > _CROWDED:
        cautions.append(f"The solids fill {filled:.0%} of the pipe, and the method neglects the room that they take.")
    if profiles[0].c[0] > lift.rho_p:
        cautions.append(
            "At their entry velocity the solids would more than fill the pipe, so the profile near its foot is not "
            "real. Raise entry_velocity under [air-lift]."
        )
    if lift.gas_equation is air_lift.published:
        cautions.append(
            'The published gas equation overstates the pressure drop. For design, set gas_momentum = "consistent".'
        )
    notes = ["The pressure that the nozzle needs to bring the gas up to speed is not included."]
    if len({leg.D for leg in lift.legs}) > 1:
        notes.append(STEP_IS_FREE)
    if line.solids.terminal_velocity is not None:
        notes.append("The given terminal velocity serves the choking check alone: the drag is Kaskas's.")
    return cautions, notes
