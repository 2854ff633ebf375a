"""Geldart's groups of powders, and which of them suit dense-phase conveying."""

import numpy as np

from pneuteach.equation import Equation, Procedure
from pneuteach.errors import InputError
from pneuteach.physics.notation import d_p, rho_g, rho_p
from pneuteach.physics.sources import LECTURE
from pneuteach.variable import Variable

d_AB = d_p.like("d_AB", "border_ab", r"d_\mathrm{AB}", "particle size at the border of groups A and B", unit="um")
d_BD = d_AB.like("d_BD", "border_bd", r"d_\mathrm{BD}", "particle size at the border of groups B and D")
group = Variable("group", "group", r"\text{group}", "Geldart group", unit=None)
suitable = Variable("suitable", "suitable", r"\text{suitable}", "fitness for dense phase", unit=None)

_SOURCE = "Geldart's classification"
_AIR = "It is for air at ambient conditions, and the real borders are not sharp."
_UNITS = {"rho_p": "g/cm^3", "rho_g": "g/cm^3", "d_AB": "um", "d_BD": "um"}
_FLOATS = "The particles must be denser than the gas."

# The border of groups C and A has no equation. These are its band's edges in m, at density differences in kg/m³.
_BAND_DENSITIES = (400, 1100, 4000)
_BAND_EDGES = ((41e-6, 22e-6, 18e-6), (50e-6, 24.5e-6, 21e-6))

border_ab = Equation(
    "Border of Geldart's groups A and B", d_AB, "225 / (rho_p - rho_g)", (rho_p, rho_g), units=_UNITS,
    idea="Along this border, size times density difference is constant. The constant hides units, so convert first.",
    source=_SOURCE, validity=_AIR, impossible=_FLOATS,
    example="""
    >>> border_ab(particle_density=Q("2501.2 kg/m^3"), gas_density=Q("1.2 kg/m^3"))
    90 µm
    """,
)  # fmt: skip

border_bd = Equation(
    "Border of Geldart's groups B and D", d_BD, "sqrt(10**6 / (rho_p - rho_g))", (rho_p, rho_g), units=_UNITS,
    idea="Along this border, size squared times density difference is constant. The constant hides units.",
    source=_SOURCE, validity=_AIR, impossible=_FLOATS,
    example="""
    >>> border_bd(particle_density=Q("4001.2 kg/m^3"), gas_density=Q("1.2 kg/m^3"))
    500 µm
    """,
)  # fmt: skip


def cohesive_band(density_difference: float | np.ndarray) -> list[np.ndarray]:
    """The two edges of the band between groups C and A, in SI. Beyond its known points it is continued upright."""
    at, known = np.log(density_difference), np.log(_BAND_DENSITIES)
    return [np.exp(np.interp(at, known, np.log(edge))) for edge in _BAND_EDGES]


def _classify(d_p: float, rho_p: float, rho_g: float) -> str:
    if rho_p <= rho_g:
        raise InputError(f"{_FLOATS} Check both densities.")
    densities, (fine, coarse) = {"rho_p": rho_p, "rho_g": rho_g}, cohesive_band(rho_p - rho_g)
    if d_p <= coarse:
        return "C" if d_p < fine else "A or C"
    if d_p >= border_bd.unchecked(densities):
        return "D"
    return "A" if d_p <= border_ab.unchecked(densities) else "B"


def _band_table() -> str:
    rows = [
        f"| {density} | {fine * 1e6:g} to {coarse * 1e6:g} |"
        for density, fine, coarse in zip(_BAND_DENSITIES, *_BAND_EDGES, strict=True)
    ]
    return "\n".join([rf"| ${rho_p.latex} - {rho_g.latex}$ (kg/m³) | Band (µm) |", "|:-|:-|", *rows])


classify = Procedure(
    "Geldart group of a powder", group,
    r"\text{by size: C, the band, A, } d_\mathrm{AB} \text{, B, } d_\mathrm{BD} \text{, D}", (d_p, rho_p, rho_g),
    function=_classify, equations=(border_ab, border_bd),
    by_hand="A powder finer than the band in this table is of group C, and one within it of A or C. A coarser one is "
    f"of D from ${d_BD.latex}$ up, or else of A up to ${d_AB.latex}$, or else of B. Interpolate on logarithmic scales, "
    f"and beyond the table take its nearest row.\n\n{_band_table()}",
    idea="Find the borders at this powder's density, and see between which of them its size lies.",
    source=_SOURCE, validity=f"{_AIR} The band between C and A is known from 0.4 to 4 g/cm³.",
    example="""
    >>> classify(particle_diameter=Q("300 um"), particle_density=Q("2650 kg/m^3"), gas_density=Q("1.2 kg/m^3"))
    'B'
    """,
)  # fmt: skip

forms_stable_plugs = Procedure(
    "Fitness for dense phase", suitable, r"\text{yes for groups A and D}", (group,),
    function=lambda group: {"A": "yes", "D": "yes", "B": "no", "C": "no"}.get(group.strip().upper(), "uncertain"),
    by_hand="Powders of groups A and D form stable plugs, and those of B and C do not.",
    idea="A plug stays mobile if the powder holds air for long, or lets air through easily.",
    source=LECTURE, validity="It is a first screen, and only a conveying test settles the matter.",
    example="""
    >>> forms_stable_plugs(group="D")
    'yes'
    """,
)  # fmt: skip
