"""The forces of the wall on the gas and on the solids, each per unit volume of pipe."""

from pneuteach.equation import Equation
from pneuteach.physics.notation import C_D, D, G, V, V_i, V_p, d_p, epsilon, f, f_p, g, rho_g, rho_p
from pneuteach.physics.sources import LECTURE, NO_RANGE
from pneuteach.variable import Variable

# A force per unit volume is a pressure gradient: 1 N/m³ is 1 Pa/m.
F_gw = Variable(
    "F_gw", "gas_wall_force", "F_{gw}", "wall friction on the gas, per unit volume", "Pa/m", "psi/ft", "zero or more",
    role="gas friction",
)  # fmt: skip
F_pw = F_gw.like(
    "F_pw", "solids_wall_force", "F_{pw}", "wall friction on the solids, per unit volume", role="solids friction"
)

fanning = Equation(
    "Wall friction on the gas", F_gw, "2 * f * rho_g * V**2 / D", (f, rho_g, V, D),
    idea="The gas rubs on the wall as if it were alone in the pipe, so use its superficial velocity.",
    source=LECTURE, validity="It is for dilute flow, in which the particles hardly change the gas's own friction.",
    example="""
    >>> fanning(fanning_factor=0.005, gas_density=Q("1.2 kg/m^3"), gas_velocity=Q("20 m/s"), pipe_diameter=Q("0.1 m"))
    48 Pa/m
    """,
)  # fmt: skip

solids = Equation(
    "Wall friction on the solids", F_pw, "2 * f_p * (1 - epsilon) * rho_p * V_p**2 / D",
    (f_p, epsilon, rho_p, V_p, D),
    idea="This is Fanning's law for a second fluid: the solids, spread over the pipe and moving at their own velocity.",
    source=LECTURE, validity="It defines the particles' friction factor, which a correlation must supply.",
    example="""
    >>> solids(solids_friction_factor=0.01, voidage=0.998, particle_density=Q("2500 kg/m^3"),
    ...        particle_velocity=Q("10 m/s"), pipe_diameter=Q("0.1 m"))
    100 Pa/m
    """,
)  # fmt: skip

konno_saito_factor = Equation(
    "Konno and Saito's friction factor", f_p, "0.0285 * sqrt(g * D) / V_p", (g, D, V_p),
    idea="In a riser the friction factor of the particles falls as they go faster. The constant is a pure number.",
    source=f"the friction factor implied by Konno and Saito's law in {LECTURE}",
    validity=f"It is a fit for dilute flow up a vertical pipe. {NO_RANGE}",
    example="""
    >>> konno_saito_factor(pipe_diameter=Q("0.1 m"), particle_velocity=Q("10 m/s"))
    0.0028223
    """,
)  # fmt: skip

konno_saito = Equation(
    "Konno and Saito's solids friction", F_pw, "0.057 * G * sqrt(g / D)", (G, g, D),
    idea="In a riser the solids' friction depends only on their flux and on the pipe. Their velocity cancels.",
    author="Konno and Saito", source=LECTURE, validity=konno_saito_factor.validity,
    example="""
    >>> konno_saito(solids_flux=Q("50 kg/(m^2 s)"), pipe_diameter=Q("0.1 m"))
    28.223 Pa/m
    """,
)  # fmt: skip

hinkle_factor = Equation(
    "Hinkle's friction factor", f_p, "(3 / 8) * (rho_g / rho_p) * (D / d_p) * C_D * ((V_i - V_p) / V_p)**2",
    (rho_g, rho_p, D, d_p, C_D, V_i, V_p),
    idea="At a steady speed in a level pipe, the wall takes from the particles just what the drag gives them.",
    author="Hinkle", source=LECTURE,
    validity="It is for spheres in dilute flow along a level pipe, at a steady speed.",
    example="""
    >>> hinkle_factor(gas_density=Q("1.2 kg/m^3"), particle_density=Q("1200 kg/m^3"), pipe_diameter=Q("0.1 m"),
    ...               particle_diameter=Q("1 mm"), drag_coefficient=0.8, interstitial_velocity=Q("24 m/s"),
    ...               particle_velocity=Q("16 m/s"))
    0.0075
    """,
)  # fmt: skip
