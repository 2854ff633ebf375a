"""The air lift's two differential equations, integrated up a riser and shot on the inlet pressure. All in SI."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from pneuteach.equation import Equation
from pneuteach.errors import CannotConvey, NotCovered
from pneuteach.formula.function import FLOATS, as_function
from pneuteach.formula.grammar import parse
from pneuteach.physics import air_lift, flow
from pneuteach.physics.notation import g

_TOLERANCE = 1e-8
_STALLED = 1e-3  # m/s
_NEAR_SONIC = 0.9  # the gas equation is singular where this share reaches 1
_HIGHEST_PRESSURE_RATIO = 100
# Heights as shares of a leg, close together at its foot, where the solids accelerate.
_GRID = np.linspace(0, 1, 401) ** 3

_STALL = (
    "The solids stall: near the foot of the pipe the gas is too slow to carry them up. "
    "Use more gas, a narrower pipe, fewer solids or a lower lift."
)
_SONIC = "The gas nears the speed of sound at the top of the pipe. Use a wider pipe or less gas."
_NO_VACUUM_LEFT = (
    "The vacuum runs out: the gas thins until it nears the speed of sound before the solids reach the top. "
    "Use a wider or shorter pipe, a lower solids rate, or a pressure system."
)


@dataclass(frozen=True)
class Leg:
    """A length of vertical pipe of one diameter."""

    H: float
    D: float
    f: float

    @property
    def area(self) -> float:
        """The cross-section."""
        return _plain(flow.pipe_area)(self.D)


@dataclass(frozen=True)
class Lift:
    """`rho_per_P` is the gas's density over its pressure, and `gas_equation` is `consistent` or `published`."""

    legs: tuple[Leg, ...]
    w_s: float
    w_g: float
    d_p: float
    rho_p: float
    eta: float
    rho_per_P: float
    k_i: float
    Vp_in: float
    gas_equation: Equation

    def fluxes(self, leg: Leg) -> tuple[float, float]:
        """The mass fluxes of the solids and of the gas in a leg."""
        return self.w_s / leg.area, self.w_g / leg.area

    def lowest_pressure(self, leg: Leg) -> float:
        """Below this the gas nears the speed at which its equation is singular."""
        factor = 3 if self.gas_equation is air_lift.published else 1
        return self.fluxes(leg)[1] * math.sqrt(factor / (_NEAR_SONIC * self.rho_per_P))


@dataclass(frozen=True, eq=False)
class Profile:
    """Arrays along one leg. `y` and the solids' travel time `t` count from the feed point."""

    y: Any
    t: Any
    P: Any
    rho_g: Any
    V: Any
    V_p: Any
    c: Any
    acceleration: Any


@cache
def _plain(equation: Equation) -> Callable[..., float]:
    """The equation's own formula over plain floats, in the order of its variables: ten times as fast as numpy's."""
    return as_function(parse(equation.formula), [variable.name for variable in equation.variables], FLOATS)


def _slopes(lift: Lift, leg: Leg) -> Callable[[np.ndarray, float], tuple[float, float, float]]:
    """d/dy of (V_p, P, t). A bad shot is held off both singularities, so that it still says by how much it missed."""
    reynolds, kaskas, drag = map(_plain, (air_lift.slip_reynolds_number, air_lift.kaskas, air_lift.drag_per_mass))
    concentration, motion, gas = map(_plain, (air_lift.concentration, air_lift.particle_motion, lift.gas_equation))
    (G, gas_flux), lowest, gravity = lift.fluxes(leg), lift.lowest_pressure(leg), g.constant

    def slopes(state: np.ndarray, y: float) -> tuple[float, float, float]:
        V_p, P, _ = state.tolist()
        V_p, P = max(V_p, _STALLED), max(P, lowest)
        rho_g = lift.rho_per_P * P
        V = gas_flux / rho_g
        Re_p = reynolds(rho_g, V, V_p, lift.d_p, lift.eta)
        a_D = drag(kaskas(Re_p), rho_g, V, V_p, lift.rho_p, lift.d_p) if Re_p > 0 else 0.0
        dP_dy = gas(concentration(G, V_p), a_D, leg.f, rho_g, V, leg.D, gravity, P)
        return motion(a_D, lift.k_i, V_p, leg.D, gravity), dP_dy, 1 / V_p

    return slopes


def _integrate(lift: Lift, P_in: float, grid: np.ndarray) -> list[np.ndarray]:
    """For each leg, rows of (V_p, P, t) at the heights of the grid."""
    # Fine powder makes the equations stiff. odeint notices that, and does its stepping in compiled code.
    from scipy.integrate import ODEintWarning, odeint

    legs, state = [], [max(lift.Vp_in, 2 * _STALLED), P_in, 0.0]
    with warnings.catch_warnings():
        warnings.simplefilter("error", ODEintWarning)
        for leg in lift.legs:
            try:
                legs.append(odeint(_slopes(lift, leg), state, leg.H * grid, rtol=_TOLERANCE, atol=1e-8, mxstep=20000))
            except ODEintWarning:
                raise CannotConvey(
                    "The solids find no steady way up this pipe. Check the particle size, the density and both rates."
                ) from None
            state = legs[-1][-1]
    return legs


def _shoot(lift_at: Callable[[float], Lift], P_out: float, highest: float, if_none: str) -> float:
    """The inlet pressure, up to `highest`, whose shot ends at `P_out`. The lift may depend on that pressure."""
    from scipy.optimize import brentq

    @cache
    def miss(P_in: float) -> float:
        """A shot may end at an absurd pressure, such as a negative one."""
        _, P_top, _ = _integrate(lift_at(P_in), P_in, _GRID[[0, -1]])[-1][-1]
        return float(P_top) - P_out

    low, high = P_out, min(1.5 * P_out, highest)
    while high <= low or miss(high) < 0:
        if high >= highest:
            raise CannotConvey(if_none)
        low, high = high, min(1.5 * high, highest)
    if miss(low) > 0:
        raise NotCovered(
            "The solids enter so fast that they push the gas along, and the pressure rises up the pipe. "
            "Lower entry_velocity under [air-lift]."
        )
    return brentq(miss, low, high, xtol=1e-7 * P_out)


@lru_cache(maxsize=256)
def inlet_pressure(lift: Lift, P_out: float) -> float:
    """The pressure at the foot that leaves `P_out` at the top."""
    if not P_out > lift.lowest_pressure(lift.legs[-1]):
        raise CannotConvey(_SONIC)
    # Compressed gas is slow gas. Its drag on a particle at rest falls as 1/P, and must exceed the particle's weight.
    leg, probe = lift.legs[0], max(P_out, lift.lowest_pressure(lift.legs[0]))
    drag_less_weight = _slopes(lift, leg)(np.array([_STALLED, probe, 0.0]), 0.0)[0] * _STALLED
    stalling = probe * (1 + drag_less_weight / g.constant)  # type: ignore[operator]
    highest = _HIGHEST_PRESSURE_RATIO * P_out
    too_high = f"The lift would need over {_HIGHEST_PRESSURE_RATIO} times its outlet pressure. Use a wider pipe."
    return _shoot(lambda _: lift, P_out, min(stalling, highest), _STALL if stalling < highest else too_high)


def gas_rate_for(lift_with: Callable[[float], Lift], rate_per_pressure: float, P_out: float) -> float:
    """With a given velocity at the feed point, the gas rate is proportional to the inlet pressure: shoot on both."""
    if_none = (
        "No gas flow lifts the solids at this pick-up velocity: more gas raises the feed pressure as fast as the flow. "
        "Use a wider or shorter pipe, or another pick-up velocity."
    )
    highest = _HIGHEST_PRESSURE_RATIO * P_out
    return rate_per_pressure * _shoot(lambda P_in: lift_with(rate_per_pressure * P_in), P_out, highest, if_none)


@lru_cache(maxsize=16)
def climb(lift: Lift, P_in: float, is_vacuum: bool = False) -> tuple[Profile, ...]:
    """The profile of each leg from a known inlet pressure, or the reason why the solids never reach the top."""
    profiles, foot = [], 0.0
    for leg, rows in zip(lift.legs, _integrate(lift, P_in, _GRID), strict=True):
        V_p, P, t = rows.T
        stalled, sonic = V_p <= _STALLED, lift.lowest_pressure(leg) >= P
        failed = stalled | sonic
        if stalled[failed.argmax()]:
            raise CannotConvey(_STALL)
        if failed.any():
            raise CannotConvey(_NO_VACUUM_LEFT if is_vacuum else _SONIC)
        G, gas_flux = lift.fluxes(leg)
        at = vars(lift) | vars(leg) | {"G": G, "V_p": V_p, "rho_g": lift.rho_per_P * P}
        at["V"] = gas_flux / at["rho_g"]
        at["Re_p"] = np.maximum(air_lift.slip_reynolds_number.unchecked(at), 1e-30)
        at["C_D"] = air_lift.kaskas.unchecked(at)
        at["a_D"] = air_lift.drag_per_mass.unchecked(at)
        c, acceleration = air_lift.concentration.unchecked(at), V_p * air_lift.particle_motion.unchecked(at)
        profiles.append(Profile(foot + leg.H * _GRID, t, P, at["rho_g"], at["V"], V_p, c, acceleration))
        foot += leg.H
    return tuple(profiles)
