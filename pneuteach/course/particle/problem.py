"""Lesson 1: how sand travels up a riser, and what else the air can lift."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.physics import drag, flow, slip
from pneuteach.physics import notation as n
from pneuteach.problems import particle_questions as questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.tutor.blanks import Blank, Design, Number
from pneuteach.tutor.mistakes import Mistake, wrong_factor, wrong_formula, wrong_input, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

# For each bore in mm: air rates in kg/h, and sand rates in t/h.
_DUTIES = {
    80: ((185, 190, 195, 200), (2.0, 2.1, 2.2, 2.3, 2.4)),
    100: ((290, 300, 310, 315), (3.2, 3.3, 3.4, 3.6, 3.8)),
    125: ((450, 465, 480, 490), (5.0, 5.2, 5.4, 5.6, 5.8)),
}

_largest = Equation(
    "Largest grain lifted", n.d_p, "3 * 0.44 * rho_g * V_i**2 / (4 * g * (rho_p - rho_g))",
    (n.rho_g, n.V_i, n.g, n.rho_p),
    idea="A grain hovers when its terminal velocity equals the velocity of the air round it. Try Newton's range.",
)  # fmt: skip


def build(pick: Picker) -> Problem:
    calculation = _calculation(pick)
    statement = (
        f"A foundry blows **{calculation['w_s']}** of sand up a pipe of {calculation['D']} bore. The sand has dust in "
        "it, and the odd piece of grit. **How much of the pipe does the sand fill, and how large a grain can the air "
        "lift?**"
    )
    return Problem(
        "particle",
        "A particle in a gas",
        calculation,
        _blanks(),
        statement=statement,
        mistakes=(*_MISTAKES, *TYPICAL),
        symbols=questions.SYMBOLS,
    )


def _calculation(pick: Picker) -> Calculation:
    bore = pick("D", 100, list(_DUTIES))
    air_rates, sand_rates = _DUTIES[bore]
    c = Calculation()
    c.give(n.D, f"{bore} mm")
    c.give(n.w_g, f"{pick('w_g', 300, air_rates)} kg/h")
    c.give(n.w_s, f"{pick('w_s', 3.6, sand_rates)} t/h")
    c.give(n.V_p, f"{pick('V_p', 6.2, [6.0, 6.1, 6.2, 6.3])} m/s", meaning="velocity of the sand, as filmed")
    c.give(n.rho_g, "1.2 kg/m^3")
    c.give(n.rho_p, f"{pick('rho_p', 2650, [2550, 2600, 2650, 2700])} kg/m^3")
    c.give(n.eta, "1.82e-5 Pa*s")
    for grain, size in (
        ("dust", f"{pick('d_dust', 30, [20, 25, 30, 35, 40])} um"),
        ("sand", f"{pick('d_sand', 250, range(200, 301, 20))} um"),
        ("grit", f"{pick('d_grit', 3, [2, 2.5, 3, 3.5, 4])} mm"),
    ):
        c.give(n.d_p, size, f"d_{grain}", latex=rf"d_\mathrm{{{grain}}}", meaning=f"diameter of the {grain}")

    def falling(grain: str) -> dict[str, Any]:
        return {"d_p": f"d_{grain}", "latex": rf"U_\mathrm{{{grain}}}", "meaning": f"terminal velocity of the {grain}"}

    c.step("A", flow.pipe_area)
    c.step("superficial", flow.gas_velocity, meaning="superficial gas velocity")
    c.step("flux", flow.solids_flux)
    c.step("loading", flow.loading)
    c.step("voidage", questions.VOIDAGE, G="flux")
    c.step("interstitial", slip.interstitial_velocity, V="superficial", epsilon="voidage")
    c.step("slip", slip.slip_velocity, V_i="interstitial")
    c.step("U_dust", drag.stokes_velocity, **falling("dust"))
    c.step("Re_dust", drag.reynolds_number, U_slip="U_dust", d_p="d_dust", meaning="Reynolds number of the dust")
    c.step("Ar_sand", drag.archimedes_number, d_p="d_sand", meaning="Archimedes number of the sand")
    c.step("U_sand", drag.intermediate_velocity, **falling("sand"))
    c.step("U_grit", drag.newton_velocity, **falling("grit"))
    c.step("d_max", _largest, V_i="interstitial", latex=r"d_\mathrm{max}", meaning="largest grain that the air lifts")
    midway = (c.values["U_dust"] * c.values["U_sand"]) ** 0.5 * c.values["rho_g"] * c.values["A"] * 3600
    c.give(n.w_g, f"{midway:.2g} kg/h", "w_sift", latex=r"w_\mathrm{sift}", meaning="air rate of the sifter")
    return c


def _blanks() -> list[Blank]:
    return [
        *(Number(name, group=questions.FLOWS) for name in ("superficial", "flux", "loading")),
        questions.VOIDAGE_LAW,
        Number("voidage", group=questions.FLOWS),
        Number(
            "interstitial", group=questions.FLOWS, tolerance=0.003
        ),  # it is under 1 % above the superficial velocity
        Number("slip", group=questions.FLOWS),
        *questions.FORCE_BALANCE,
        *(Number(name, group=questions.RANGES) for name in ("U_dust", "Re_dust")),
        questions.REYNOLDS_LAW,
        Number("Ar_sand", group=questions.RANGES),
        Number(
            "U_sand",
            group=questions.RANGES,
            hints=["Ar tells you the range, and then the Reynolds number. The Reynolds number holds the velocity."],
        ),
        Number(
            "U_grit", group=questions.RANGES, hints=["Find the grit's Ar first. Which line of the table does it pick?"]
        ),
        Number("d_max", group=questions.USE, tolerance=0.025),  # the superficial velocity serves as well
        *questions.PREDICTIONS,
        Design(
            "w_sift",
            "Choose an air rate that blows the dust up and lets the sand fall, each with a factor of 2 in hand.",
            group=questions.USE,
            fault=_sifter_fault,
            hints=[
                "A grain rises if the air is faster than its terminal velocity, and falls if the air is slower.",
                r"Pick $V$ between $2\,U_\mathrm{dust}$ and $U_\mathrm{sand}/2$. Then $w_g = \rho_g V A$.",
            ],
        ),
    ]


def _sifter_fault(values: Mapping[str, Any]) -> str | None:
    velocity = flow.gas_velocity.unchecked({**values, "w_g": values["w_sift"]})
    slack = 1.01  # a choice right on a limit, rounded, still passes
    if velocity * slack < 2 * values["U_dust"]:
        return f"The air moves at {velocity:.3g} m/s, which is less than twice the dust's terminal velocity."
    if velocity > slack * values["U_sand"] / 2:
        return f"The air moves at {velocity:.3g} m/s, which is more than half the sand's terminal velocity."
    return None


def _by_another_law(blank: str, *laws: Equation) -> list[Mistake]:
    advice = "That comes from another range's drag law. Find the Reynolds number that it implies, and see the table."
    size = blank.replace("U_", "d_")
    return [
        wrong_value("wrong drag range", advice, blank, lambda v, law=law: law.unchecked({**v, "d_p": v[size]}))  # type: ignore[misc]
        for law in laws
    ]


def _hovering_in_the_intermediate_range(values: Mapping[str, Any], velocity: str) -> float:
    """There the terminal velocity goes with the size to the power 8/7, so the sand's can be scaled."""
    sand = drag.intermediate_velocity.unchecked({**values, "d_p": values["d_sand"]})
    return values["d_sand"] * (values[velocity] / sand) ** (7 / 8)


_MISTAKES = (
    *_by_another_law("U_dust", drag.intermediate_velocity, drag.newton_velocity),
    *_by_another_law("U_sand", drag.stokes_velocity, drag.newton_velocity),
    *_by_another_law("U_grit", drag.stokes_velocity, drag.intermediate_velocity),
    wrong_formula(
        "loading upside down", "That is air per unit of sand. The loading is the inverse.", flow.loading, "w_g / w_s"
    ),
    wrong_factor(
        "tonnes for kilograms",
        "A factor of 1000 is lost. One rate is in tonnes: let pint convert it.",
        [1e-3],
        lambda step: step.name in ("loading", "flux"),
    ),
    wrong_formula(
        "solids fraction for voidage",
        "That is the sand's share of the volume. The voidage is the air's.",
        questions.VOIDAGE,
        "G / (rho_p * V_p)",
    ),
    wrong_formula(
        "voidage on the wrong side",
        "That is slower than in the empty pipe. The air has less room among the grains, not more.",
        slip.interstitial_velocity,
        "V * epsilon",
    ),
    wrong_formula(
        "superficial for interstitial",
        "That is the velocity in the empty pipe. The grains take up some of the area.",
        slip.interstitial_velocity,
        "V",
    ),
    wrong_value(
        "superficial for interstitial",
        "That uses the superficial velocity. A grain feels the air that is really round it.",
        "slip",
        lambda values: values["superficial"] - values["V_p"],
    ),
    wrong_value(
        "particle density in Re_p",
        "That has the particle's density. A Reynolds number describes the flow of the gas.",
        "Re_dust",
        lambda values: values["Re_dust"] * values["rho_p"] / values["rho_g"],
    ),
    wrong_input(
        "gas velocity in Re_p",
        "That has the air's velocity along the pipe. The dust feels only the air that passes it.",
        n.U_slip,
        lambda _, values: values["superficial"],
    ),
    wrong_input(
        "radius for diameter", "That has the grain's radius. d_p is its full width.", n.d_p, lambda d, _: d / 2
    ),
    wrong_factor(
        "4/3 kept in Ar",
        "That is the whole right side of the force balance. Ar is the group without the 4/3.",
        [4 / 3],
        lambda step: step.name == "Ar_sand",
    ),
    *(
        wrong_value(
            "wrong drag range",
            "That comes from the intermediate range. Work out Ar for a grain of your size: is it in that range?",
            "d_max",
            partial(_hovering_in_the_intermediate_range, velocity=velocity),
        )
        for velocity in ("interstitial", "superficial")
    ),
    wrong_value(
        "slip for gas velocity",
        "That uses the sand's slip. A grain that only hovers is at rest, so all of the air's velocity passes it.",
        "d_max",
        lambda values: _largest.unchecked({**values, "V_i": values["slip"]}),
    ),
)
