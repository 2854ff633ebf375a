"""Lesson 1: how sand travels up a riser, and what else the air can lift."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import follows_givens, require
from pneuteach.equation import Equation
from pneuteach.physics import drag, flow, slip
from pneuteach.physics import notation as n
from pneuteach.problems.questions import Questions
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

_QUESTIONS = Path(__file__).with_name("questions.toml")

# For each bore in mm: air rates in kg/h, and sand rates in t/h.
_DUTIES = {
    80: ((185, 190, 195, 200), (2.0, 2.1, 2.2, 2.3, 2.4)),
    100: ((290, 300, 310, 315), (3.2, 3.3, 3.4, 3.6, 3.8)),
    125: ((450, 465, 480, 490), (5.0, 5.2, 5.4, 5.6, 5.8)),
}

_weight = Variable("W", "net_weight", "W", "weight less buoyancy", "N", "lbf")
_voidage = Equation(
    "Voidage", n.epsilon, "1 - G / (rho_p * V_p)", (n.G, n.rho_p, n.V_p),
    idea="The sand takes the share of the pipe that it needs to carry its flux. The air has the rest.",
)  # fmt: skip

_SYMBOLS = (n.epsilon, n.G, n.V_p, n.rho_p, n.rho_g, n.d_p, n.g, n.eta, n.C_D, n.U_t, n.Re_p, drag.Ar, _weight)

_largest = Equation(
    "Largest grain lifted", n.d_p, "3 * 0.44 * rho_g * V_i**2 / (4 * g * (rho_p - rho_g))",
    (n.rho_g, n.V_i, n.g, n.rho_p),
    idea="A grain hovers when its terminal velocity equals the velocity of the air round it. Try Newton's range.",
)  # fmt: skip


@follows_givens()
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    code: dict[str, Callable[[Values], Any]] = {
        "w_sift": _sifter_fault,
        "intermediate_at_interstitial": partial(_hovering_in_the_intermediate_range, velocity="interstitial"),
        "intermediate_at_superficial": partial(_hovering_in_the_intermediate_range, velocity="superficial"),
    }
    calculation = _calculation(pick)
    _check_ranges(calculation, pick)
    return Questions(_QUESTIONS, calculation, symbols=_SYMBOLS, code=code).problem()


def _calculation(pick: Picker) -> Calculation:
    bore = pick.row("D", 100, _DUTIES, D="mm", w_g="kg/h", w_s="t/h")
    air_rates, sand_rates = _DUTIES[bore]
    c = LessonCalculation(pick)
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
    c.step("voidage", _voidage, G="flux")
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


def _check_ranges(calculation: Calculation, pick: Picker) -> None:
    """Each step has one drag law, and a student chooses the law by the grain's range."""
    values = calculation.values
    for blanks, size, velocity, law, low, high in (
        ("U_dust denser_air", "d_dust", "U_dust", "Stokes'", 0, 1),
        ("U_sand", "d_sand", "U_sand", "the intermediate", 1, 500),
        ("U_grit denser_air", "d_grit", "U_grit", "Newton's", 500, 2e5),
        ("d_max", "d_max", "interstitial", "Newton's", 500, 2e5),
    ):
        reynolds = drag.reynolds_number.unchecked({**values, "d_p": values[size], "U_slip": values[velocity]})
        fault = (
            f"The key has {size} in {law} range, but its Reynolds number is {reynolds:.3g}. "
            f"Set givens that put it between {low} and {high:,.0f}."
        )
        require(pick, calculation, blanks, low <= reynolds < high, fault)


def _sifter_fault(values: Values) -> str | None:
    velocity = flow.gas_velocity.unchecked({**values, "w_g": values["w_sift"]})
    slack = 1.01  # a choice right on a limit, rounded, still passes
    if velocity * slack < 2 * values["U_dust"]:
        return f"The air moves at {velocity:.3g} m/s, which is less than twice the dust's terminal velocity."
    if velocity > slack * values["U_sand"] / 2:
        return f"The air moves at {velocity:.3g} m/s, which is more than half the sand's terminal velocity."
    return None


def _hovering_in_the_intermediate_range(values: Values, velocity: str) -> float:
    """There the terminal velocity goes with the size to the power 8/7, so the sand's can be scaled."""
    sand = drag.intermediate_velocity.unchecked({**values, "d_p": values["d_sand"]})
    return values["d_sand"] * (values[velocity] / sand) ** (7 / 8)
