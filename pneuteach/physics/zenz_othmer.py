"""The terms of the Zenz-Othmer pressure drop, and Agarwal's rules for fittings.

Agarwal writes W for the solids flux G, R for the loading μ and ε for the roughness k.
"""

from pneuteach.equation import Equation, Procedure
from pneuteach.errors import NotCovered
from pneuteach.physics.notation import D, G, H, L, Re, V, V_p, dP, f, g, k, mu, rho_g, theta
from pneuteach.physics.sources import AGARWAL, ALWAYS
from pneuteach.variable import Variable

K = Variable("K", "friction_multiplier", "K", "friction multiplier of the solids", domain="zero or more")
V_p0 = V_p.like("V_p0", "entry_velocity", r"V_{p,\mathrm{in}}", "particle velocity on entry", domain="zero or more")
dP_gas = dP.like("dP_gas", "gas_friction", r"\Delta P_\mathrm{gas}", "pressure drop by gas friction")
dP_solids = dP.like("dP_solids", "solids_friction", r"\Delta P_\mathrm{solids}", "pressure drop by solids friction")
dP_accel = dP.like("dP_accel", "acceleration", r"\Delta P_\mathrm{accel}", "pressure drop to accelerate the solids")
dH_gas = dP.like("dH_gas", "gas_lift", r"\Delta P_\mathrm{lift,gas}", "pressure drop to lift the gas")
dH_solids = dP.like("dH_solids", "solids_lift", r"\Delta P_\mathrm{lift,solids}", "pressure drop to lift the solids")
L_eq = L.like("L_eq", "equivalent_length", r"L_\mathrm{eq}", "equivalent length")
turn = theta.like("theta", "angle", r"\theta", "angle through which the flow turns")
kept_90 = Variable(
    "kept_90", "bend_velocity_ratio", r"s_{90}", "share of velocity kept in a 90° bend", domain="between 0 and 1"
)
kept = Variable("kept", "share_kept", "s", "share of their velocity that the solids keep")

_SHORT = "It is for a section so short that the gas density hardly changes."
_RIGHT_ANGLE = 1.5707963267948966

fanning_factor = Equation(
    "Agarwal's friction factor", f, "0.331 / log(k / (3.7 * D) + (7 / Re)**0.9)**2", (k, D, Re),
    idea="This is a fit to the turbulent part of the Moody chart. The logarithm is the natural one.",
    source=AGARWAL + ", equation 7, with the exponent 0.9 that our text copy lacks",
    validity="It is for turbulent flow.", ranges={"Re": ("4000", None)},
    example="""
    >>> round(fanning_factor(roughness=Q("0.0005 ft"), pipe_diameter=Q("4 in"), reynolds_number=131600), 4)
    0.0059
    """,
)  # fmt: skip

gas_friction = Equation(
    "Gas friction in a section", dP_gas, "4 * f * (L / D) * (rho_g * V**2 / 2)", (f, L, D, rho_g, V),
    idea="The gas rubs on the wall as if it were alone. Use its state at the end of the section that you already know.",
    source=AGARWAL, validity=_SHORT,
    example="""
    >>> gas_friction(fanning_factor=0.005, length=Q("3 m"), pipe_diameter=Q("0.1 m"), gas_density=Q("1.2 kg/m^3"),
    ...              gas_velocity=Q("20 m/s"))
    144 Pa
    """,
)  # fmt: skip

solids_friction = Equation(
    "Solids friction in a section", dP_solids, "K * mu * dP_gas", (K, mu, dP_gas),
    idea="Each unit mass of solids costs K times as much friction as a unit mass of gas.",
    source=AGARWAL, validity="K must be measured for each material. It is typically from 0.4 to 4.",
    example="""
    >>> solids_friction(friction_multiplier=1.2, loading=5, gas_friction=Q("144 Pa"))
    864 Pa
    """,
)  # fmt: skip

acceleration = Equation(
    "Acceleration of the solids in a section", dP_accel, "G * (V_p - V_p0)", (G, V_p, V_p0),
    idea="Pressure pays for the momentum that the solids gain: their flux times the rise in their velocity.",
    source=AGARWAL, validity=ALWAYS,
    example="""
    >>> acceleration(solids_flux=Q("150 kg/(m^2*s)"), particle_velocity=Q("16 m/s"), entry_velocity=Q("0 m/s"))
    2400 Pa
    """,
)  # fmt: skip

gas_lift = Equation(
    "Lift of the gas in a section", dH_gas, "rho_g * g * H", (rho_g, g, H),
    idea="A column of gas has weight, as a column of liquid has.",
    source=AGARWAL, validity=_SHORT,
    example="""
    >>> gas_lift(gas_density=Q("1.2 kg/m^3"), rise=Q("10 m"))
    117.68 Pa
    """,
)  # fmt: skip

solids_lift = Equation(
    "Lift of the solids in a section", dH_solids, "(G / V_p) * g * H", (G, V_p, g, H),
    idea="The flux over the solids' own velocity is their mass in a unit volume of pipe. The gas holds up its weight.",
    source=AGARWAL, validity=_SHORT,
    example="""
    >>> solids_lift(solids_flux=Q("160 kg/(m^2*s)"), particle_velocity=Q("16 m/s"), rise=Q("3 m"))
    294.2 Pa
    """,
)  # fmt: skip


def _bend_length(theta: float, D: float) -> float:
    """The article sets its floor for a right angle only, so in a narrow pipe the length jumps there."""
    right_angles = theta / _RIGHT_ANGLE
    return right_angles * (40 * D if right_angles < 1 - 1e-9 else max(40 * D, 6.096))


_BEND_CASES = (
    r"\frac{\theta}{90^\circ} \begin{cases} 40\,D & \theta \lt 90^\circ \\ "
    r"\max(40\,D,\ 20\ \mathrm{ft} = 6.096\ \mathrm{m}) & \theta \ge 90^\circ \end{cases}"
)

bend_length = Procedure(
    "Equivalent length of a long-radius bend", L_eq, _BEND_CASES,
    (turn, D), function=_bend_length, by_hand=f"$${L_eq.latex} = {_BEND_CASES}$$",
    idea="A 90° bend counts as 40 diameters of straight pipe or as 20 ft, whichever is more. A gentler one counts as "
    "its share of 40 diameters.",
    source=AGARWAL, validity="It is a typical value, for a radius of 10 pipe diameters.",
    example="""
    >>> bend_length(angle=Q("45 deg"), pipe_diameter=Q("200 mm"))
    4 m
    """,
)  # fmt: skip


def _diverter_length(theta: float, D: float) -> float:
    degrees = 90 * theta / _RIGHT_ANGLE
    if degrees > 45 + 1e-9:
        raise NotCovered("Agarwal gives no length for a diverter of more than 45°. Give its equivalent_length.")
    return D * (10 + 10 * max(degrees - 30, 0) / 15)


diverter_length = Procedure(
    "Equivalent length of a diverter valve", L_eq, r"10\,D \text{ up to } 30^\circ,\ 20\,D \text{ at } 45^\circ",
    (turn, D), function=_diverter_length,
    by_hand=rf"${L_eq.latex}$ is $10\,D$ for an angle $\theta$ of up to 30°, and $20\,D$ at 45°. Interpolate between.",
    idea="A diverter counts as 10 diameters of straight pipe at 30°, and 20 at 45°. Interpolate between them.",
    source=AGARWAL, validity="It is a typical value, for angles up to 45°.",
    example="""
    >>> diverter_length(angle=Q("45 deg"), pipe_diameter=Q("100 mm"))
    2 m
    """,
)  # fmt: skip

bend_slowdown = Equation(
    "Slowing of the solids in a bend", kept, "1 - (theta / (pi / 2)) * (1 - kept_90)", (turn, kept_90),
    idea="The solids slide along the outer wall, and lose velocity in proportion to the angle that they turn through.",
    source=AGARWAL, validity="A long-radius bend of 90° typically leaves them 0.6 to 0.9 of their velocity.",
    impossible="The solids stall in a bend. Use a smaller angle, or check bend_velocity_ratio.",
    example="""
    >>> bend_slowdown(angle=Q("45 deg"), bend_velocity_ratio=0.8)
    0.9
    """,
)  # fmt: skip
