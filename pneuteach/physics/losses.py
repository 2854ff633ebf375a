"""The pressure lost in one segment of a line, each as a multiple of the gas's dynamic pressure."""

from pneuteach.equation import Equation, Procedure
from pneuteach.errors import NotCovered
from pneuteach.physics.notation import D, H, L, P, V, dP, f, g, lambda_z, mu, phi, rho_g, rho_mix, theta
from pneuteach.physics.sources import ALWAYS, DEFINITION, HANDOUT
from pneuteach.variable import Variable

B = Variable("B", "bend_coefficient", "B", "loss coefficient of the bend", domain="zero or more")
R_D = Variable("R_D", "radius_ratio", "R/D", "radius of the bend in pipe diameters")
P_high = P.like("P_high", "feed_pressure", r"P_\mathrm{feed}", "absolute pressure at the feed point")
P_low = P.like("P_low", "end_pressure", r"P_\mathrm{end}", "absolute pressure at the end of the route")
dP_intake = dP.like("dP_intake", "intake_loss", r"\Delta P_\mathrm{intake}", "loss in the intake and silencer")
dP_blower = dP.like("dP_blower", "blower_pressure_rise", r"\Delta P_\mathrm{blower}", "pressure rise across the blower")

_DILUTE = "It is for dilute flow, over a stretch in which the gas density changes little."
_LONG_RADIUS = r"0.5 \quad \text{for } R/D \ge 6"
_FRICTION = "(4 * f + lambda_z * mu) * (L / D) * (rho_g * V**2 / 2)"

horizontal_pipe = Equation(
    "Pressure drop in a horizontal pipe", dP, _FRICTION, (f, lambda_z, mu, L, D, rho_g, V),
    idea="Gas and solids both rub on the wall. Add their friction factors, the solids' weighted by the loading, "
    "and use the gas's state at the end that you already know.",
    source=HANDOUT, validity=_DILUTE,
    example="""
    >>> horizontal_pipe(fanning_factor=0.005, solids_friction_coefficient=0.002, loading=5, length=Q("10 m"),
    ...                 pipe_diameter=Q("0.1 m"), gas_density=Q("1.2 kg/m^3"), gas_velocity=Q("20 m/s"))
    720 Pa
    """,
)  # fmt: skip

rising_pipe = Equation(
    "Pressure drop in a rising pipe", dP, _FRICTION + " + rho_mix * g * H",
    (f, lambda_z, mu, L, D, rho_g, V, rho_mix, g, H),
    idea="A riser has the friction of a horizontal pipe, and must also hold up the weight of all that is in it.",
    source=HANDOUT, validity=_DILUTE,
    example="""
    >>> rising_pipe(fanning_factor=0.005, solids_friction_coefficient=0.002, loading=5, length=Q("10 m"),
    ...             pipe_diameter=Q("0.1 m"), gas_density=Q("1.2 kg/m^3"), gas_velocity=Q("20 m/s"),
    ...             mixture_density=Q("10 kg/m^3"), rise=Q("10 m"))
    1700.7 Pa
    """,
)  # fmt: skip

rise = Equation(
    "Height gained in an inclined pipe", H, "L * sin(theta)", (L, theta),
    idea="Only the vertical part of a slope lifts anything.",
    source=DEFINITION, validity=ALWAYS,
    example="""
    >>> rise(length=Q("10 m"), inclination=Q("30 deg"))
    5 m
    """,
)  # fmt: skip


def _long_radius_coefficient(R_D: float) -> float:
    if R_D < 6:
        raise NotCovered("The handout gives a bend's loss coefficient only for a radius of 6 diameters or more.")
    return 0.5


bend_coefficient = Procedure(
    "Loss coefficient of a long-radius bend", B, _LONG_RADIUS, (R_D,),
    function=_long_radius_coefficient, by_hand=f"${B.latex} = {_LONG_RADIUS}$",
    idea="This is a look-up, not a calculation: all bends of long radius share one coefficient.",
    source=HANDOUT, validity="It is for a radius of 6 pipe diameters or more.",
    example="""
    >>> bend_coefficient(radius_ratio=8)
    0.5
    """,
)  # fmt: skip

bend = Equation(
    "Pressure drop in a bend", dP, "B * (1 + mu) * (rho_g * V**2 / 2)", (B, mu, rho_g, V),
    idea="A bend costs a fixed share of the dynamic pressure of all that it turns: the gas and the solids it carries.",
    source=HANDOUT, validity=_DILUTE,
    example="""
    >>> bend(bend_coefficient=0.5, loading=5, gas_density=Q("1.2 kg/m^3"), gas_velocity=Q("20 m/s"))
    720 Pa
    """,
)  # fmt: skip

acceleration = Equation(
    "Pressure drop to accelerate gas and solids", dP, "(rho_g * V**2 / 2) * (1 + 2 * mu * phi)", (rho_g, V, mu, phi),
    idea="Both start from rest. The gas costs one dynamic pressure, and the solids cost the momentum that they gain.",
    source=HANDOUT, validity="It is charged once, at the feed point.",
    example="""
    >>> acceleration(gas_density=Q("1.2 kg/m^3"), gas_velocity=Q("20 m/s"), loading=5, velocity_ratio=0.8)
    2160 Pa
    """,
)  # fmt: skip

blower_pressure_rise = Equation(
    "Pressure rise across the blower", dP_blower, "P_high - P_low + dP_intake", (P_high, P_low, dP_intake),
    idea="The blower makes up the whole drop from the feed point to the end of the line, and its own intake's loss.",
    source=HANDOUT, validity=ALWAYS,
    example="""
    >>> blower_pressure_rise(feed_pressure=Q("130 kPa"), end_pressure=Q("100 kPa"), intake_loss=Q("2 kPa"))
    32000 Pa
    """,
)  # fmt: skip
