"""Friction factors, of the gas and of the solids."""

from pneuteach.equation import Equation
from pneuteach.physics.notation import D, Fr, Re, U_t, d_p, f, g, k, lambda_z, mu
from pneuteach.physics.sources import ALWAYS, HANDOUT

Fr_s = Fr.like("Fr_s", "particle_froude_number", r"\mathrm{Fr}_s", "Froude number of a particle", role="Froude number")

churchill = Equation(
    "Churchill's friction factor", f,
    "2 * ((8 / Re)**12 + ((-2.457 * log((7 / Re)**0.9 + 0.27 * k / D))**16 + (37530 / Re)**16)**-1.5)**(1 / 12)",
    (Re, k, D),
    idea="Churchill's equation is the Moody chart as one formula. It gives the Fanning factor, a quarter of Darcy's.",
    author="Churchill", source=HANDOUT, validity="It spans laminar and turbulent flow.",
    rivals=["(log(10) / (1.8 * log((k / (3.7 * D))**1.11 + 6.9 / Re)))**2 / 4"],  # Haaland's form of Colebrook's law
    example="""
    >>> churchill(reynolds_number=363211, roughness=Q("0.00015 ft"), pipe_diameter=Q("6 in"))
    0.0041941
    """,
)  # fmt: skip

particle_froude_number = Equation(
    "Froude number of a particle", Fr_s, "U_t**2 / (g * d_p)", (U_t, g, d_p),
    idea="This Froude number belongs to one falling particle: its terminal velocity and its own diameter.",
    source=HANDOUT, validity=ALWAYS,
    example="""
    >>> particle_froude_number(terminal_velocity=Q("30.6 ft/s"), particle_diameter=Q("4 mm"))
    2217.6
    """,
)  # fmt: skip

coarse_solids_friction = Equation(
    "Friction factor of coarse solids", lambda_z, "0.082 * mu**-0.3 * Fr**-0.86 * Fr_s**0.25 * (D / d_p)**0.1",
    (mu, Fr, Fr_s, D, d_p),
    idea="This is a fit to measurements, made of pure numbers. Only the gas's Froude number changes along the line.",
    source=HANDOUT, validity="It is for particles above 500 µm.", ranges={"d_p": ("500 µm", None)},
    example="""
    >>> coarse_solids_friction(loading=4.83034, froude_number=826.341, particle_froude_number=2217.65,
    ...                        pipe_diameter=Q("6 in"), particle_diameter=Q("4 mm"))
    0.0015647
    """,
)  # fmt: skip
