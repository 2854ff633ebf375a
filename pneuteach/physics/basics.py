"""Relations from a first fluids course, where the traps are all in the units."""

from pneuteach.equation import Equation
from pneuteach.physics.notation import A, P, P_std, Q_std, T, V, dP, g, rho_g
from pneuteach.physics.sources import ALWAYS, DEFINITION
from pneuteach.variable import Variable

m = Variable("m", "mass", "m", "mass", "kg", "lb")
W = Variable("W", "weight", "W", "weight", "N", "lbf")
P_a = P.like("P_a", "ambient_pressure", "P_a", "ambient pressure", role="ambient pressure")
P_gauge = dP.like("P_gauge", "gauge_pressure", r"P_\mathrm{gauge}", "reading of the gauge", domain="finite")
T_std = T.like("T_std", "standard_temperature", r"T_\mathrm{std}", "standard temperature", role="standard temperature")
Q_act = Variable("Q_act", "actual_flow", r"Q_\mathrm{act}", "actual volume flow", "m^3/h", "ft^3/min")
q = dP.like("q", "dynamic_pressure", "q", "dynamic pressure")

weight = Equation(
    "Weight", W, "m * g", (m, g),
    idea="Weight is a force: mass times the acceleration of gravity.",
    source=DEFINITION, validity=ALWAYS,
    example="""
    >>> weight(mass=Q("3 lb")).to("lbf")
    3 lbf
    """,
)  # fmt: skip

absolute_pressure = Equation(
    "Absolute pressure", P, "P_a + P_gauge", (P_a, P_gauge),
    idea="A gauge reads zero in the open air, so it shows only the excess over the ambient pressure.",
    source=DEFINITION, validity=ALWAYS, impossible="No vacuum is deeper than the ambient pressure.",
    example="""
    >>> absolute_pressure(ambient_pressure=Q("95 kPa"), gauge_pressure=Q("0.5 barg"))
    145 kPa
    """,
)  # fmt: skip

actual_flow = Equation(
    "Actual volume flow", Q_act, "Q_std * (P_std / P) * (T / T_std)", (Q_std, P_std, P, T, T_std),
    idea="Pressure shrinks a gas and heat swells it, each in proportion to its absolute value.",
    source=DEFINITION, validity="It holds for an ideal gas.",
    example="""
    >>> actual_flow(standard_flow=Q("1000 m^3/h"), standard_pressure=Q("1 bar"), pressure=Q("2 bar"),
    ...             temperature=Q("330 K"), standard_temperature=Q("300 K"))
    550 m³/h
    """,
)  # fmt: skip

mean_velocity = Equation(
    "Velocity from the actual flow", V, "Q_act / A", (Q_act, A),
    idea="Velocity is the volume that really passes each second, over the area that it passes through.",
    source=DEFINITION, validity=ALWAYS,
    example="""
    >>> mean_velocity(actual_flow=Q("720 m^3/h"), pipe_area=Q("0.01 m^2"))
    20 m/s
    """,
)  # fmt: skip

dynamic_pressure = Equation(
    "Dynamic pressure", q, "rho_g * V**2 / 2", (rho_g, V),
    idea="It is the kinetic energy in a unit volume of gas. With consistent units it needs no conversion factor.",
    source=DEFINITION, validity=ALWAYS,
    example="""
    >>> dynamic_pressure(gas_density=Q("1.2 kg/m^3"), gas_velocity=Q("20 m/s"))
    240 Pa
    """,
)  # fmt: skip
