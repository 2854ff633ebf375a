"""Saltation: the gas velocity below which particles drop out of suspension in a horizontal pipe."""

from pneuteach.equation import Equation
from pneuteach.physics.notation import A, D, V_salt, d_p, g, rho_g, w_s
from pneuteach.physics.sources import HANDOUT, NO_RANGE
from pneuteach.variable import Variable

delta = Variable("delta", "delta", r"\delta", "Rizk's exponent of ten")
chi = Variable("chi", "chi", r"\chi", "Rizk's exponent of the velocity")

_ROUGH = f"{NO_RANGE} Its typical error is about 50 %."
_DELTA, _CHI = "1.44 * d_p + 1.96", "1.1 * d_p + 2.5"

rizk_delta = Equation(
    "Rizk's exponent δ", delta, _DELTA, (d_p,), units={"d_p": "mm"},
    idea="The exponent is a straight-line fit in the particle size, taken as a bare number of millimetres.",
    author="Rizk", source=HANDOUT, validity=NO_RANGE,
    example="""
    >>> rizk_delta(particle_diameter=Q("4 mm"))
    7.72
    """,
)  # fmt: skip

rizk_chi = Equation(
    "Rizk's exponent χ", chi, _CHI, (d_p,), units={"d_p": "mm"},
    idea="The exponent is a straight-line fit in the particle size, taken as a bare number of millimetres.",
    author="Rizk", source=HANDOUT, validity=NO_RANGE,
    example="""
    >>> rizk_chi(particle_diameter=Q("4 mm"))
    6.9
    """,
)  # fmt: skip

rizk_from_exponents = Equation(
    "Rizk's saltation velocity from its exponents", V_salt,
    "((w_s * 10**delta / (A * rho_g)) * sqrt(g * D)**chi)**(1 / (chi + 1))", (w_s, delta, A, rho_g, g, D, chi),
    idea="Rizk's fit gives the loading that a gas can just keep in suspension. Solved for the velocity, it multiplies "
    "powers of two velocities, so put both in one unit.",
    author="Rizk", source=HANDOUT, validity=_ROUGH,
    example="""
    >>> rizk_from_exponents(solids_rate=Q("30000 lb/h"), delta=7.72, chi=6.9, pipe_area=Q("0.19635 ft^2"),
    ...                     gas_density=Q("0.0752817 lb/ft^3"), pipe_diameter=Q("6 in")).to("ft/s")
    71.176 ft/s
    """,
)  # fmt: skip

rizk = Equation(
    "Rizk's saltation velocity", V_salt,
    f"((4 * w_s * 10**({_DELTA}) / (pi * D**2 * rho_g)) * sqrt(g * D)**({_CHI}))**(1 / ({_CHI} + 1))",
    (w_s, d_p, D, rho_g, g), units={"d_p": "mm"},
    idea="More solids or a thinner gas need a higher velocity to keep the particles airborne.",
    author="Rizk", source=HANDOUT, validity=_ROUGH, impossible="Check the unit of the particle diameter.",
    example="""
    >>> rizk(solids_rate=Q("900 kg/h"), particle_diameter=Q("100 um"), pipe_diameter=Q("78 mm"),
    ...      gas_density=Q("1.2 kg/m^3"))
    9.8833 m/s
    """,
)  # fmt: skip
