"""Drag on one sphere, and the velocity at which it falls."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from pneuteach.equation import Equation, Procedure
from pneuteach.errors import CannotConvey
from pneuteach.physics.notation import C_D, Re_p, U_slip, U_t, d_p, eta, g, rho_g, rho_p
from pneuteach.physics.sources import ALWAYS, DEFINITION, LECTURE
from pneuteach.variable import Variable

Ar = Variable("Ar", "archimedes_number", r"\mathrm{Ar}", "Archimedes number")

# C_D = factor / Re_p**power, up to the Reynolds number that ends each range.
DRAG_TABLE = ((1, 24, 1), (500, 18.5, 0.6), (float("inf"), 0.44, 0))
_DRAG_CASES = (
    r"\begin{cases} 24/\mathrm{Re}_p & \mathrm{Re}_p \lt 1 \\ 18.5\,\mathrm{Re}_p^{-0.6} & 1 \le \mathrm{Re}_p \lt 500"
    r" \\ 0.44 & 500 \le \mathrm{Re}_p \end{cases}"
)
# The force balance makes C_D Re_p² equal to 4/3 Ar, so each range ends at a fixed Archimedes number.
_RANGE_ENDS = [f"{3 / 4 * factor * end ** (2 - power):,.0f}" for end, factor, power in DRAG_TABLE[:2]]
_ITERATE = (
    f"Guess ${U_t.latex}$, and take it as the slip ${U_slip.latex}$. Find ${Re_p.latex}$, then ${C_D.latex}$, "
    f"then a better ${U_t.latex}$. Repeat until it settles."
)

_FLOATS = "The particles are no denser than the gas, so they never settle. Check their density."
_SMOOTH = "Cheng's fit (2009), as the documentation of the fluids library gives it"
_SPHERES = "It is for spheres, up to a Reynolds number of 200,000."


class _Settling(Equation):
    """A terminal velocity. Its range is in the Reynolds number, which is known only once the result is."""

    def out_of_range(self, values: Mapping[str, Any]) -> list[str]:
        reynolds = reynolds_number.unchecked({**values, "U_slip": self.unchecked(values)})
        low, high = (float(limit or 0) for limit in self.ranges["Re_p"])
        if low <= np.min(reynolds) and np.max(reynolds) <= high:
            return []
        span = f"from {low:g} to {high:g}" if low else f"below {high:,.0f}"
        return [f"{self.title} holds for a particle Reynolds number {span}; this result is an extrapolation."]


class _SettlingProcedure(_Settling, Procedure):
    """The same check, for a terminal velocity that is found numerically."""


def _drag_coefficient(Re_p: float) -> float:
    return next((factor / Re_p**power for end, factor, power in DRAG_TABLE if Re_p < end), float("nan"))


def _drag_times_reynolds_squared(particle: Mapping[str, float]) -> float:
    """The force balance fixes this product, whatever the drag law."""
    if particle["rho_p"] <= particle["rho_g"]:
        raise CannotConvey(_FLOATS)
    return 4 / 3 * archimedes_number.unchecked(particle)


def _terminal_velocity(**particle: float) -> float:
    """The table jumps down at both borders, so there is always a root, and just below a border there are two.

    A particle released from rest reaches the lower one first, and stays there.
    """
    target = _drag_times_reynolds_squared(particle)
    roots = (((target / factor) ** (1 / (2 - power)), end) for end, factor, power in DRAG_TABLE)
    reynolds = next((root for root, end in roots if root < end), float("nan"))
    return reynolds * particle["eta"] / (particle["rho_g"] * particle["d_p"])


def _smooth_terminal_velocity(**particle: float) -> float:
    from scipy.optimize import brentq

    target = _drag_times_reynolds_squared(particle)

    def gap(log_reynolds: float) -> float:
        reynolds = math.exp(log_reynolds)
        return math.log(smooth_drag_coefficient.unchecked({"Re_p": reynolds}) * reynolds**2 / target)

    stokes = math.log(target / 24)  # no sphere has less drag than Stokes' law gives
    return math.exp(brentq(gap, stokes - 40, stokes + 1)) * particle["eta"] / (particle["rho_g"] * particle["d_p"])


reynolds_number = Equation(
    "Reynolds number of a particle", Re_p, "rho_g * U_slip * d_p / eta", (rho_g, U_slip, d_p, eta),
    idea="It describes the flow round one particle: take the gas's density, the slip and the particle's diameter.",
    source=DEFINITION, validity=ALWAYS,
    example="""
    >>> reynolds_number(gas_density=Q("1.2 kg/m^3"), slip_velocity=Q("3 m/s"), particle_diameter=Q("100 um"),
    ...                 viscosity=Q("0.018 cP"))
    20
    """,
)  # fmt: skip

drag_coefficient = Procedure(
    "Drag table", C_D, _DRAG_CASES,
    (Re_p,), function=_drag_coefficient, by_hand=f"$${C_D.latex} = {_DRAG_CASES}$$",
    idea="The particle's Reynolds number decides which of three drag laws applies.",
    source=LECTURE, validity=_SPHERES, ranges={"Re_p": (None, "2e5")},
    example="""
    >>> round(drag_coefficient(particle_reynolds_number=19.6), 2)
    3.1
    """,
)  # fmt: skip

smooth_drag_coefficient = Equation(
    "Cheng's smooth drag law", C_D,
    "(24 / Re_p) * (1 + 0.27 * Re_p)**0.43 + 0.47 * (1 - exp(-0.04 * Re_p**0.38))", (Re_p,),
    idea="One fit to measurements follows the drag curve through all three ranges, with no jumps.",
    source=_SMOOTH, validity=_SPHERES, ranges={"Re_p": (None, "2e5")},
    example="""
    >>> smooth_drag_coefficient(particle_reynolds_number=200)
    0.79391
    """,
)  # fmt: skip

archimedes_number = Equation(
    "Archimedes number", Ar, "g * d_p**3 * rho_g * (rho_p - rho_g) / eta**2", (g, d_p, rho_g, rho_p, eta),
    idea="It sets a particle's weight against viscosity. It holds no velocity, so it tells the range in advance.",
    source=DEFINITION, validity=ALWAYS, impossible=_FLOATS,
    example="""
    >>> round(archimedes_number(particle_diameter=Q("100 um"), gas_density=Q("1.2 kg/m^3"),
    ...                         particle_density=Q("2500 kg/m^3"), viscosity=Q("18.4e-6 Pa s")), 1)
    86.9
    """,
)  # fmt: skip

force_balance = Equation(
    "Terminal velocity from the drag coefficient", U_t, "sqrt(4 * g * d_p * (rho_p - rho_g) / (3 * C_D * rho_g))",
    (g, d_p, rho_p, rho_g, C_D),
    idea="A particle falls steadily once drag equals its weight less buoyancy.",
    source="the force balance on one sphere", validity="It is for a sphere far from walls and from other particles.",
    impossible=_FLOATS,
    example="""
    >>> round(force_balance(particle_diameter=Q("3 mm"), particle_density=Q("1001 kg/m^3"),
    ...                     gas_density=Q("1 kg/m^3"), drag_coefficient=0.4), 2)
    9.9 m/s
    """,
)  # fmt: skip

stokes_velocity = _Settling(
    "Terminal velocity in Stokes' range", U_t, "g * d_p**2 * (rho_p - rho_g) / (18 * eta)", (g, d_p, rho_p, rho_g, eta),
    idea="Round a very small particle, viscosity alone makes the drag. The velocity goes with the square of the size.",
    source=f"the force balance, with the drag table of {LECTURE}",
    validity="It is for spheres, below a Reynolds number of 1.", ranges={"Re_p": (None, "1")}, impossible=_FLOATS,
    example="""
    >>> round(stokes_velocity(particle_diameter=Q("30 um"), particle_density=Q("2500 kg/m^3"),
    ...                       gas_density=Q("1.2 kg/m^3"), viscosity=Q("18.4e-6 Pa s")), 4)
    0.0666 m/s
    """,
)  # fmt: skip

intermediate_velocity = _Settling(
    "Terminal velocity in the intermediate range", U_t,
    "(4 * g * d_p**1.6 * (rho_p - rho_g) / (3 * 18.5 * eta**0.6 * rho_g**0.4))**(5 / 7)", (g, d_p, rho_p, rho_g, eta),
    idea="Viscosity and inertia both make the drag. The velocity grows a little faster than the size.",
    source=stokes_velocity.source, validity="It is for spheres, at Reynolds numbers from 1 to 500.",
    ranges={"Re_p": ("1", "500")}, impossible=_FLOATS,
    example="""
    >>> round(intermediate_velocity(particle_diameter=Q("100 um"), particle_density=Q("2500 kg/m^3"),
    ...                             gas_density=Q("1.2 kg/m^3"), viscosity=Q("18.4e-6 Pa s")), 3)
    0.568 m/s
    """,
)  # fmt: skip

newton_velocity = Equation(
    "Terminal velocity in Newton's range", U_t, "sqrt(4 * g * d_p * (rho_p - rho_g) / (3 * 0.44 * rho_g))",
    (g, d_p, rho_p, rho_g),
    idea="Behind a large particle the wake makes the drag, so the drag coefficient is constant.",
    source=stokes_velocity.source,
    validity="It is for spheres, at Reynolds numbers from 500 to 200,000. That range is not checked.",
    impossible=_FLOATS,
    example="""
    >>> round(newton_velocity(particle_diameter=Q("4 mm"), particle_density=Q("945 kg/m^3"),
    ...                       gas_density=Q("1.2 kg/m^3")), 2)
    9.67 m/s
    """,
)  # fmt: skip

terminal_velocity = _SettlingProcedure(
    "Terminal velocity", U_t, force_balance.right_side(), (d_p, rho_p, rho_g, eta, g), function=_terminal_velocity,
    by_hand=f"Use the drag table's first row if ${Ar.latex}$ is below {_RANGE_ENDS[0]}, its last if it is above "
    f"{_RANGE_ENDS[1]}, and else the middle one. {_ITERATE}",
    equations=(archimedes_number, reynolds_number, drag_coefficient, force_balance),
    idea="A particle falls steadily once drag equals its weight less buoyancy. The drag table gives the coefficient.",
    source=LECTURE, validity=f"{_SPHERES} Where the drag table has two roots, it gives the lower.",
    ranges={"Re_p": (None, "2e5")},
    example="""
    >>> round(terminal_velocity(particle_diameter=Q("100 um"), particle_density=Q("2500 kg/m^3"),
    ...                         gas_density=Q("1.2 kg/m^3"), viscosity=Q("18.4e-6 Pa s")), 3)
    0.568 m/s
    """,
)  # fmt: skip

smooth_terminal_velocity = _SettlingProcedure(
    "Terminal velocity from the smooth drag law", U_t, force_balance.right_side(), (d_p, rho_p, rho_g, eta, g),
    function=_smooth_terminal_velocity,
    by_hand=_ITERATE, equations=(reynolds_number, smooth_drag_coefficient, force_balance),
    idea="This is the same force balance, solved numerically with the smooth drag law in place of the table.",
    source=_SMOOTH, validity=_SPHERES, ranges={"Re_p": (None, "2e5")},
    example="""
    >>> round(smooth_terminal_velocity(particle_diameter=Q("100 um"), particle_density=Q("2500 kg/m^3"),
    ...                                gas_density=Q("1.2 kg/m^3"), viscosity=Q("18.4e-6 Pa s")), 2)
    0.55 m/s
    """,
)  # fmt: skip
