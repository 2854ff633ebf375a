"""Scale-up: a whole line as one resistance coefficient, and the parts of that coefficient that belong to the route.

The paper's own route terms are missing from our copy. Those here are this project's derivation: each is a loss from
the momentum balance, divided by the paper's reference pressure, mu (L/D) rho V^2/2.
"""

from pneuteach.equation import Equation
from pneuteach.physics.notation import P_0, D, Fr, H, L, P, Re, V, dP, lambda_z, mu, phi, rho_0, rho_g, w_g, w_s
from pneuteach.physics.sources import DEFINITION, HILGRAF
from pneuteach.variable import Variable

P_in = P.like("P_in", "inlet_pressure", r"P_\mathrm{in}", "absolute pressure at the pipe's inlet")
P_out = P.like("P_out", "outlet_pressure", r"P_\mathrm{out}", "absolute pressure at the pipe's outlet")
rho_m = rho_g.like("rho_m", "mean_density", r"\bar{\rho}", "mean gas density")
V_m = V.like("V_m", "mean_velocity", r"\bar{V}", "mean gas velocity")
B_sum = Variable(
    "B_sum", "bend_coefficients", r"\Sigma B", "sum of the bends' loss coefficients", domain="zero or more"
)
a = Variable("a", "curve_factor", "a", "factor of the friction curve")
b = Variable("b", "curve_exponent", "b", "exponent of the friction curve", domain="finite")
r = Variable("r", "pressure_ratio", "r", "ratio of the blower's outlet pressure to its inlet pressure")
E = Variable("E", "specific_energy", "E", "energy used for each unit mass of solids", "kWh/t", domain="zero or more")


def _coefficient(tag: str, keyword: str, meaning: str) -> Variable:
    return lambda_z.like(f"lambda_{tag}", keyword, rf"\lambda_\mathrm{{{tag}}}", meaning, domain="zero or more")


lambda_tot = _coefficient("tot", "total_coefficient", "total resistance coefficient")
lambda_F = _coefficient("F", "darcy_factor", "Darcy friction factor of the gas")
lambda_s = _coefficient("s", "route_free_coefficient", "route-free friction coefficient of the solids")
lambda_lift = _coefficient("lift", "lift_coefficient", "coefficient of the lift")
lambda_bends = _coefficient("bends", "bends_coefficient", "coefficient of the bends")
lambda_acc = _coefficient("acc", "acceleration_coefficient", "coefficient of the acceleration")

_INFERRED = f"inferred from Table 6 of {HILGRAF}"
_OURS = "this project's derivation from the momentum balance"
_ONE_PIPE = "It is for one size of pipe and a gas at one temperature."
_REFERENCE = "mu * (L / D) * (rho_m * V_m**2 / 2)"
_ROUTE = (lambda_F, mu, lambda_lift, lambda_bends, lambda_acc)

mean_density = Equation(
    "Mean gas density of a line", rho_m, "rho_0 * sqrt(P_in * P_out) / P_0", (rho_0, P_in, P_out, P_0),
    idea="Take the geometric mean of the densities at the two ends. Each is proportional to its absolute pressure.",
    source=_INFERRED, validity=_ONE_PIPE,
    example="""
    >>> mean_density(ambient_density=Q("1.2 kg/m^3"), inlet_pressure=Q("1.44 bar"), outlet_pressure=Q("1 bar"),
    ...              ambient_pressure=Q("1 bar"))
    1.44 kg/m³
    """,
)  # fmt: skip

pressure_drop = Equation(
    "Pressure drop of a whole line", dP, f"lambda_tot * {_REFERENCE}", (lambda_tot, mu, L, D, rho_m, V_m),
    idea="One coefficient stands for every loss. It multiplies the loading, the length in diameters and the mean "
    "dynamic pressure.",
    source=HILGRAF, validity=_ONE_PIPE,
    example="""
    >>> pressure_drop(total_coefficient=0.0393, loading=4.63, length=Q("90 m"), pipe_diameter=Q("143 mm"),
    ...               mean_density=Q("1.42 kg/m^3"), mean_velocity=Q("23.68 m/s")).to("bar")
    0.45593 bar
    """,
)  # fmt: skip

measured_total = Equation(
    "Total coefficient from a test", lambda_tot, f"dP / ({_REFERENCE})", (dP, mu, L, D, rho_m, V_m),
    idea="Turn the pressure-drop equation round: the drop was measured, and the coefficient is the unknown.",
    source=HILGRAF, validity="It belongs to the route that it was measured on.",
    example="""
    >>> measured_total(pressure_drop=Q("30 kPa"), loading=5, length=Q("50 m"), pipe_diameter=Q("50 mm"),
    ...                mean_density=Q("1.5 kg/m^3"), mean_velocity=Q("20 m/s"))
    0.02
    """,
)  # fmt: skip

blasius = Equation(
    "Blasius's friction factor", lambda_F, "0.3164 / Re**0.25", (Re,),
    idea="This fit gives the Darcy factor of a smooth pipe, which is four times Fanning's.",
    source=f"Blasius's law; its use is {_INFERRED}", validity="It is for turbulent flow in a smooth pipe.",
    rivals=["(log(10) / (1.8 * log(6.9 / Re)))**2"],  # Haaland's form of Colebrook's law, for a smooth pipe
    example="""
    >>> blasius(reynolds_number=160000)
    0.01582
    """,
)  # fmt: skip

lift = Equation(
    "Coefficient of the lift", lambda_lift, "2 * H / (phi * Fr * L)", (H, phi, Fr, L),
    idea="The gas holds up the solids in the risers. The slower they travel, the more of them are there.",
    source=_OURS, validity="It takes the solids at the line's mean velocity, and leaves out the gas's own weight.",
    example="""
    >>> lift(rise=Q("10 m"), velocity_ratio=0.8, froude_number=500, length=Q("50 m"))
    0.001
    """,
)  # fmt: skip

bends = Equation(
    "Coefficient of the bends", lambda_bends, "B_sum * ((1 + mu) / mu) * (D / L)", (B_sum, mu, D, L),
    idea="A bend costs the same however long the line is, so its share of the coefficient shrinks with length.",
    source=_OURS, validity="It takes every bend at the line's mean state.",
    example="""
    >>> bends(bend_coefficients=2, loading=4, pipe_diameter=Q("100 mm"), length=Q("50 m"))
    0.005
    """,
)  # fmt: skip

acceleration = Equation(
    "Coefficient of the acceleration", lambda_acc, "((1 + 2 * mu * phi) / mu) * (D / L) * sqrt(P_in / P_out)",
    (mu, phi, D, L, P_in, P_out),
    idea="Gas and solids go from rest to their speed at the outlet, which exceeds the mean by the root of the ratio of "
    "the absolute pressures.",
    source=_OURS, validity=_ONE_PIPE,
    example="""
    >>> acceleration(loading=5, velocity_ratio=0.8, pipe_diameter=Q("100 mm"), length=Q("50 m"),
    ...              inlet_pressure=Q("1.44 bar"), outlet_pressure=Q("1 bar"))
    0.00432
    """,
)  # fmt: skip

route_free = Equation(
    "Route-free friction coefficient", lambda_s,
    "lambda_tot - lambda_F / mu - lambda_lift - lambda_bends - lambda_acc", (lambda_tot, *_ROUTE),
    idea="Take the gas's friction and the route's own terms out of the total. What is left belongs to the powder.",
    source=_OURS, validity="It charges a riser the wall friction of a level pipe.",
    impossible="The drop is less than the gas, the lift, the bends and the acceleration alone would need.",
    example="""
    >>> route_free(total_coefficient=0.04, darcy_factor=0.02, loading=5, lift_coefficient=0.001,
    ...            bends_coefficient=0.005, acceleration_coefficient=0.004)
    0.026
    """,
)  # fmt: skip

total = Equation(
    "Total coefficient of a route", lambda_tot,
    "lambda_s + lambda_F / mu + lambda_lift + lambda_bends + lambda_acc", (lambda_s, *_ROUTE),
    idea="Start from the powder's own friction, and add the gas's friction and the terms of this route, not the rig's.",
    source=_OURS, validity=route_free.validity,
    example="""
    >>> total(route_free_coefficient=0.026, darcy_factor=0.02, loading=5, lift_coefficient=0.001,
    ...       bends_coefficient=0.005, acceleration_coefficient=0.004)
    0.04
    """,
)  # fmt: skip

friction_curve = Equation(
    "Friction curve of a powder", lambda_s, "a * Fr**b", (a, Fr, b),
    idea="Read the curve that was fitted to the tests at this line's own Froude number.",
    source="this project's choice of curve", validity="It holds for the powder and the Froude numbers of the tests.",
    example="""
    >>> friction_curve(curve_factor=0.43, froude_number=400, curve_exponent=-0.5)
    0.0215
    """,
)  # fmt: skip

specific_energy = Equation(
    "Specific energy of conveying", E, "3.5 * (w_g / w_s) * (P_0 / rho_0) * (r**(2 / 7) - 1)",
    (w_g, w_s, P_0, rho_0, r),
    idea="Find the work of compressing a unit mass of gas, and share it among the solids that this gas carries.",
    source=f"{DEFINITION}, with the work of adiabatic compression",
    validity="It is for a blower without losses, and a gas such as air whose heat capacity ratio is 1.4.",
    example="""
    >>> round(specific_energy(gas_rate=Q("2 t/h"), solids_rate=Q("10 t/h"), ambient_pressure=Q("1 bar"),
    ...                       ambient_density=Q("1.2 kg/m^3"), pressure_ratio=1.5).to("kJ/kg"), 2)
    7.16 kJ/kg
    """,
)  # fmt: skip
