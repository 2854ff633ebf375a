"""Lesson 2: how far can the air in a level pellet line be turned down?"""

from pathlib import Path

from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import follows_givens
from pneuteach.equation import Equation
from pneuteach.physics import flow, saltation
from pneuteach.physics import notation as n
from pneuteach.problems.questions import Questions
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

_QUESTIONS = Path(__file__).with_name("questions.toml")

# For each bore in mm: air rates in kg/h, and pellet rates in t/h.
# No bore is 100 mm: there g D is 1 in SI, which would hide any mistake in its power.
_DUTIES = {
    80: (range(560, 661, 20), (1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0)),
    90: (range(760, 881, 20), (1.9, 2.0, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6)),
    110: (range(1250, 1451, 25), (3.2, 3.4, 3.6, 3.8, 4.0, 4.2, 4.4)),
    125: (range(1700, 1951, 25), (4.5, 4.8, 5.0, 5.2, 5.5, 5.8, 6.0)),
    140: (range(2250, 2551, 50), (6.0, 6.2, 6.5, 6.8, 7.0, 7.2, 7.5)),
}

_SIZE_IN_METRES = Variable("x", "size_in_metres", "x", "particle diameter, as a number of metres")
_SIZE_IN_MM = Variable("d_mm", "size_in_millimetres", r"d_\mathrm{mm}", "particle diameter, as a number of millimetres")
_POWER = Variable("n", "diameter_exponent", "n", "exponent of the pipe diameter", domain="finite")
_SYMBOLS = (
    *(n.mu, n.w_s, n.rho_g, n.A, n.D, n.g, n.V_salt, saltation.delta, saltation.chi),
    *(_SIZE_IN_METRES, _SIZE_IN_MM, _POWER),
)

_margin = Equation(
    "Margin over saltation", Variable("margin", "margin", r"\text{margin}", "margin over saltation"), "V / V_salt",
    (n.V, n.V_salt), idea="The margin says how many times faster the air moves than it must.",
)  # fmt: skip
_least_air = Equation(
    "Least air rate", n.w_g, "1.5 * V_salt * rho_g * A", (n.V_salt, n.rho_g, n.A),
    idea="Find the velocity that keeps the margin, and then the mass rate of air that gives this velocity.",
)  # fmt: skip


@follows_givens()
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    bore = pick.row("D", 125, _DUTIES, D="mm", w_g="kg/h", w_s="t/h")
    air_rates, pellet_rates = _DUTIES[bore]
    c = LessonCalculation(pick)
    c.give(n.D, f"{bore} mm")
    c.give(n.w_s, f"{pick('w_s', 5.0, pellet_rates)} t/h")
    c.give(n.w_g, f"{pick('w_g', 1800, air_rates)} kg/h")
    c.give(n.d_p, f"{pick('d_p', 3, [2, 2.2, 2.4, 2.5, 2.6, 2.8, 3, 3.2, 3.4, 3.5, 3.6, 3.8, 4])} mm")
    c.give(n.rho_g, f"{pick('rho_g', 1.2, [1.1, 1.15, 1.2])} kg/m^3")
    c.step("A", flow.pipe_area)
    c.step("delta_value", saltation.rizk_delta)
    c.step("chi_value", saltation.rizk_chi)
    c.step("V_limit", saltation.rizk_from_exponents, delta="delta_value", chi="chi_value")
    c.step("V_now", flow.gas_velocity, meaning="gas velocity today")
    c.step("margin", _margin, V="V_now", V_salt="V_limit")
    c.step("least_air", _least_air, V_salt="V_limit", meaning="least air rate that keeps a margin of 1.5")
    sizes = range(2 * bore, 0, -1)
    serves = next((size for size in sizes if _margin_at_double_rate(c.values, size / 1000) >= 1.55), bore)
    c.give(n.D, f"{serves} mm", "D_new", latex=r"D_\mathrm{new}", meaning="bore of the new pipe")
    return Questions(_QUESTIONS, c, symbols=_SYMBOLS, code={"D_new": _bore_fault}).problem()


def _margin_at_double_rate(values: Values, bore: float) -> float:
    line = {**values, "w_s": 2 * values["w_s"], "D": bore, "A": flow.pipe_area.unchecked({"D": bore})}
    return flow.gas_velocity.unchecked(line | {"w_g": values["least_air"]}) / saltation.rizk.unchecked(line)


def _bore_fault(values: Values) -> str | None:
    margin = round(_margin_at_double_rate(values, values["D_new"]), 2)
    if not margin >= 1.5:
        return f"With twice the pellets, this bore has a margin of only {margin:.3g}. The air is too slow."
    if margin > 1.7:
        return f"With twice the pellets, this bore has a margin of {margin:.3g}. The air is needlessly fast."
    return None
