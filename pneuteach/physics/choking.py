"""Choking: the gas velocity below which a vertical suspension collapses into slugs."""

import math

from pneuteach.equation import Equation, Procedure
from pneuteach.errors import CannotConvey
from pneuteach.physics.notation import D, G, U_t, V_ch, epsilon, rho_g, rho_p
from pneuteach.physics.sources import LECTURE, NO_RANGE

epsilon_ch = epsilon.like("epsilon_ch", "choking_voidage", r"\varepsilon_\mathrm{ch}", "voidage at choking")

continuity = Equation(
    "Gas velocity from the solids' continuity", V_ch, "epsilon_ch * (U_t + G / (rho_p * (1 - epsilon_ch)))",
    (epsilon_ch, U_t, G, rho_p),
    idea="The solids must move fast enough to carry their flux, and the gas between them faster by the slip.",
    source=LECTURE, validity="It takes the slip to be the terminal velocity.",
    example="""
    >>> continuity(choking_voidage=0.99, terminal_velocity=Q("0.5 m/s"), solids_flux=Q("50 kg/(m^2 s)"),
    ...            particle_density=Q("2500 kg/m^3"))
    2.475 m/s
    """,
)  # fmt: skip

punwani = Equation(
    "Punwani's choking condition", V_ch, "epsilon_ch * (U_t + sqrt(2250 * D * (epsilon_ch**-4.7 - 1) / rho_g**0.77))",
    (epsilon_ch, U_t, D, rho_g), units={"U_t": "m/s", "D": "m", "rho_g": "kg/m^3", "V_ch": "m/s"},
    idea="This fit says at what gas velocity a suspension of a given voidage collapses. Its constant is in SI.",
    source=LECTURE, validity=NO_RANGE,
    example="""
    >>> round(punwani(choking_voidage=0.99, terminal_velocity=Q("0.5 m/s"), pipe_diameter=Q("0.1 m"),
    ...               gas_density=Q("1 kg/m^3")), 2)
    3.76 m/s
    """,
)  # fmt: skip


def _choking_voidage(**given: float) -> float:
    from scipy.optimize import brentq

    def gap(log_solids_fraction: float) -> float:
        at_voidage = given | {"U_t": 0.0, "epsilon_ch": -math.expm1(log_solids_fraction)}  # the slip cancels
        return continuity.unchecked(at_voidage) - punwani.unchecked(at_voidage)

    thinnest, thickest = math.log(1e-12), math.log(0.99)
    if not gap(thinnest) > 0 > gap(thickest):
        raise CannotConvey("The two choking equations do not cross at any voidage. Check the solids rate and the pipe.")
    return -math.expm1(brentq(gap, thinnest, thickest))


def _choking_velocity(**given: float) -> float:
    return continuity.unchecked(given | {"epsilon_ch": _choking_voidage(**given)})


_ITERATE = (
    f"Find the voidage ${epsilon_ch.latex}$ at which the two equations below agree. Start from 0.99. Get "
    f"${V_ch.latex}$ from the first. Put it into the second, and solve for $1 - {epsilon_ch.latex}$, keeping the old "
    "voidage where it stands alone. Repeat until that settles."
)

choking_voidage = Procedure(
    "Voidage at choking", epsilon_ch,
    r"\text{the root of } \dfrac{G}{\rho_p\,(1 - \varepsilon)} = "
    r"\sqrt{\dfrac{2250\,D\,(\varepsilon^{-4.7} - 1)}{\rho_g^{0.77}}}",
    (G, rho_p, D, rho_g), function=_choking_voidage, units={"D": "m", "rho_g": "kg/m^3"},
    by_hand=f"{_ITERATE} Any ${U_t.latex}$ will do, since it cancels.", equations=(punwani, continuity),
    idea="Continuity and Punwani's condition each give a particle velocity. Find the voidage at which they agree.",
    source=LECTURE, validity=NO_RANGE,
    example="""
    >>> round(choking_voidage(solids_flux=Q("52.32 kg/(m^2 s)"), particle_density=Q("2500 kg/m^3"),
    ...                       pipe_diameter=Q("78 mm"), gas_density=Q("1.2 kg/m^3")), 4)
    0.9916
    """,
)  # fmt: skip

choking_velocity = Procedure(
    "Choking velocity", V_ch, continuity.right_side() + r"\quad\text{at Punwani's voidage}",
    (G, rho_p, D, rho_g, U_t), function=_choking_velocity,
    by_hand=f"{_ITERATE} Either equation then gives the velocity.", equations=(punwani, continuity),
    idea="Solve continuity and Punwani's condition together for the voidage, then put it into either.",
    source=LECTURE, validity=NO_RANGE,
    example="""
    >>> round(choking_velocity(solids_flux=Q("52.32 kg/(m^2 s)"), particle_density=Q("2500 kg/m^3"),
    ...                        pipe_diameter=Q("78 mm"), gas_density=Q("1.2 kg/m^3"),
    ...                        terminal_velocity=Q("0.52 m/s")), 3)
    2.981 m/s
    """,
)  # fmt: skip
