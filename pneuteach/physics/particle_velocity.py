"""How fast the particles travel. Hinkle's correlation is in use with two different constants."""

from pneuteach.equation import Equation
from pneuteach.physics.notation import V, V_p, d_p, phi, rho_p
from pneuteach.physics.sources import DEFINITION, HANDOUT, LECTURE, NO_RANGE
from pneuteach.variable import Variable

C_H = Variable("C_H", "hinkle_constant", "C_H", "Hinkle's constant for m and kg/m³")

_TOO_HEAVY = "It gives these particles a negative velocity: they are too large or too dense for the fit."

hinkle_handout = Equation(
    "Hinkle's velocity ratio (handout's constant)", phi, "1 - 0.123 * d_p**0.3 * rho_p**0.5", (d_p, rho_p),
    units={"d_p": "ft", "rho_p": "lb/ft^3"},
    idea="Large, dense particles lag further behind the gas. The fit's constant hides units, so convert first.",
    author="Hinkle", source=HANDOUT, validity=NO_RANGE, impossible=_TOO_HEAVY,
    example="""
    >>> hinkle_handout(particle_diameter=Q("4 mm"), particle_density=Q("59 lb/ft^3"))
    0.74252
    """,
)  # fmt: skip

hinkle_lecture = Equation(
    "Hinkle's velocity ratio (lecture's constant)", phi, "1 - 0.0638 * d_p**0.3 * rho_p**0.5", (d_p, rho_p),
    units={"d_p": "m", "rho_p": "kg/m^3"},
    idea="Large, dense particles lag further behind the gas. The fit's constant hides units, so convert first.",
    author="Hinkle", source=LECTURE, validity=NO_RANGE, impossible=_TOO_HEAVY,
    example="""
    >>> round(hinkle_lecture(particle_diameter=Q("4 mm"), particle_density=Q("59 lb/ft^3")), 3)
    0.626
    """,
)  # fmt: skip

hinkle = Equation(
    "Hinkle's velocity ratio", phi, "1 - C_H * d_p**0.3 * rho_p**0.5", (C_H, d_p, rho_p),
    units=hinkle_lecture.units, idea=hinkle_lecture.idea,
    author="Hinkle", source=LECTURE,
    validity=f"The constant is left open, so that a test can set it. {NO_RANGE}", impossible=_TOO_HEAVY,
    example="""
    >>> round(hinkle(hinkle_constant=0.0439, particle_diameter=Q("4 mm"), particle_density=Q("59 lb/ft^3")), 3)
    0.742
    """,
)  # fmt: skip

from_ratio = Equation(
    "Particle velocity", V_p, "phi * V", (phi, V),
    idea="The particles travel at a fixed fraction of the local gas velocity.",
    source=DEFINITION, validity="It holds once the particles have finished accelerating.",
    example="""
    >>> from_ratio(velocity_ratio=0.8, gas_velocity=Q("20 m/s"))
    16 m/s
    """,
)  # fmt: skip
