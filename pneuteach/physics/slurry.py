"""Solids carried by a liquid: concentration, flow curves, deposition and pumps."""

from pneuteach.equation import Equation, Procedure
from pneuteach.physics.notation import A, D, H, L, V, d_p, dP, eta, f, g, rho_p, w_s
from pneuteach.physics.sources import DEFINITION, LECTURE
from pneuteach.variable import Variable

rho_l = rho_p.like("rho_l", "liquid_density", r"\rho_l", "density of the liquid")
rho_m = rho_p.like("rho_m", "slurry_density", r"\rho_m", "density of the slurry", tolerance=0.005)
C_w = Variable("C_w", "mass_fraction", "C_w", "solids' share of the slurry's mass", domain="between 0 and 1")
C_v = C_w.like("C_v", "volume_fraction", "C_v", "solids' share of the slurry's volume")
V_m = V.like("V_m", "slurry_velocity", "V_m", "velocity of the slurry", tolerance=0.01)
V_dep = V_m.like("V_dep", "deposition_velocity", r"V_\mathrm{dep}", "deposition velocity")
dP_pump = dP.like("dP_pump", "discharge_pressure", r"\Delta P_\mathrm{pump}", "pressure that the pump adds", unit="bar")
pump = Variable("pump", "pump", r"\text{pump}", "kind of pump", unit=None)

tau = Variable("tau", "shear_stress", r"\tau", "shear stress", "Pa")
tau_y = tau.like("tau_y", "yield_stress", r"\tau_y", "yield stress", domain="zero or more")
gamma = Variable("gamma", "shear_rate", r"\dot\gamma", "shear rate", "1/s")
eta_B = eta.like("eta_B", "plastic_viscosity", r"\eta_B", "plastic viscosity")
tau_1, tau_2 = (tau.like(f"tau_{i}", f"stress_{i}", rf"\tau_{i}", f"shear stress of reading {i}") for i in "12")
gamma_1, gamma_2 = (
    gamma.like(f"gamma_{i}", f"rate_{i}", rf"\dot\gamma_{i}", f"shear rate of reading {i}") for i in "12"
)

CENTRIFUGAL_LIMIT = 45e5  # Pa

_ADDITIVE = "It holds if the solids neither dissolve nor swell, and no air is mixed in."
_BINGHAM, _STRAIGHT = "Bingham's model", "It holds where the flow curve is a straight line."

density = Equation(
    "Density of a slurry", rho_m, "1 / (C_w / rho_p + (1 - C_w) / rho_l)", (C_w, rho_p, rho_l),
    idea="Take a unit mass of slurry, and add up the volumes of its solids and its liquid.",
    source=DEFINITION, validity=_ADDITIVE,
    example="""
    >>> density(mass_fraction=0.5, particle_density=Q("3000 kg/m^3"), liquid_density=Q("1000 kg/m^3"))
    1500 kg/m³
    """,
)  # fmt: skip

volume_fraction = Equation(
    "Concentration by volume", C_v, "C_w * rho_m / rho_p", (C_w, rho_m, rho_p),
    idea="Take a unit volume of slurry. Find the mass of solids in it, and then the room that they take up.",
    source=DEFINITION, validity=_ADDITIVE,
    example="""
    >>> volume_fraction(mass_fraction=0.5, slurry_density=Q("1500 kg/m^3"), particle_density=Q("3000 kg/m^3"))
    0.25
    """,
)  # fmt: skip

velocity = Equation(
    "Velocity of a slurry", V_m, "w_s / (C_w * rho_m * A)", (w_s, C_w, rho_m, A),
    idea="The solids are only part of the mass flow. Find the whole flow, then its volume, then its velocity.",
    source=DEFINITION, validity="It is the mean over the whole pipe.",
    example="""
    >>> velocity(solids_rate=Q("75 kg/s"), mass_fraction=0.5, slurry_density=Q("1500 kg/m^3"), pipe_area=Q("0.05 m^2"))
    2 m/s
    """,
)  # fmt: skip

plastic_viscosity = Equation(
    "Plastic viscosity from two readings", eta_B, "(tau_2 - tau_1) / (gamma_2 - gamma_1)",
    (tau_2, tau_1, gamma_2, gamma_1),
    idea="The plastic viscosity is the slope of the straight line through the two readings.",
    source=_BINGHAM, validity=_STRAIGHT, impossible="The stress must rise with the shear rate.",
    example="""
    >>> plastic_viscosity(stress_1=Q("12 Pa"), stress_2=Q("16 Pa"), rate_1=Q("100 1/s"), rate_2=Q("300 1/s"))
    0.02 Pa·s
    """,
)  # fmt: skip

yield_stress = Equation(
    "Yield stress of a Bingham plastic", tau_y, "tau - eta_B * gamma", (tau, eta_B, gamma),
    idea="Follow the straight line back from either reading to a shear rate of zero.",
    source=_BINGHAM, validity=_STRAIGHT, impossible="The line meets the axis below zero stress.",
    example="""
    >>> yield_stress(shear_stress=Q("12 Pa"), plastic_viscosity=Q("0.02 Pa s"), shear_rate=Q("100 1/s"))
    10 Pa
    """,
)  # fmt: skip

wilson = Equation(
    "Wilson's deposition velocity", V_dep,
    "8.8 * (0.4 * (rho_p / rho_l - 1) / 0.66)**0.55 * D**0.7 * d_p**1.75 / (d_p**2 + 0.11 * D**0.7)",
    (rho_p, rho_l, D, d_p), units={"d_p": "mm", "D": "m", "V_dep": "m/s"},
    idea="Heavier particles and wider pipes need a faster flow to keep a bed from forming. The fit hides units.",
    source="Wilson's fit, as the DHLLDV library gives it",
    validity="It is for settling particles in level pipe, at the worst concentration and a sliding friction of 0.4.",
    impossible="The particles must be denser than the liquid.",
    example="""
    >>> round(wilson(particle_density=Q("2650 kg/m^3"), liquid_density=Q("998.2 kg/m^3"), pipe_diameter=Q("0.5 m"),
    ...              particle_diameter=Q("1 mm")), 2)
    5.08 m/s
    """,
)  # fmt: skip

pump_pressure = Equation(
    "Pressure to pump a slurry", dP_pump, "4 * f * (L / D) * (rho_m * V_m**2 / 2) + rho_m * g * H",
    (f, L, D, rho_m, V_m, g, H),
    idea="Treat the slurry as one heavy liquid: it rubs on the wall, and it must be lifted.",
    source="the momentum balance of a single liquid",
    validity="It is for fast turbulent flow. Near the deposition velocity the real pressure is higher.",
    example="""
    >>> pump_pressure(fanning_factor=0.004, length=Q("1 km"), pipe_diameter=Q("0.2 m"), rise=Q("0 m"),
    ...               slurry_density=Q("1250 kg/m^3"), slurry_velocity=Q("4 m/s"))
    8 bar
    """,
)  # fmt: skip

choose_pump = Procedure(
    "Choice of pump", pump, r"\text{centrifugal below 45 bar, or else displacement}", (dP_pump,),
    function=lambda dP_pump: "centrifugal" if dP_pump < CENTRIFUGAL_LIMIT else "displacement",
    by_hand=f"Centrifugal pumps serve below {CENTRIFUGAL_LIMIT / 1e5:g} bar. From there up, take a displacement pump.",
    idea="Compare the discharge pressure with the most that centrifugal pumps are usually asked to give.",
    source=LECTURE, validity="It is a rule of thumb.",
    example="""
    >>> choose_pump(discharge_pressure=Q("60 bar"))
    'displacement'
    """,
)  # fmt: skip
