"""Lesson 2: how far can the air in a level pellet line be turned down?"""

from collections.abc import Mapping
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.physics import flow, saltation
from pneuteach.physics import notation as n
from pneuteach.problems import saltation_questions as questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.tutor.blanks import Blank, Design, Number
from pneuteach.tutor.mistakes import wrong_formula, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

# For each bore in mm: air rates in kg/h, and pellet rates in t/h.
# No bore is 100 mm: there g D is 1 in SI, which would hide any mistake in its power.
_DUTIES = {
    80: (range(560, 661, 20), (1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0)),
    90: (range(760, 881, 20), (1.9, 2.0, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6)),
    110: (range(1250, 1451, 25), (3.2, 3.4, 3.6, 3.8, 4.0, 4.2, 4.4)),
    125: (range(1700, 1951, 25), (4.5, 4.8, 5.0, 5.2, 5.5, 5.8, 6.0)),
    140: (range(2250, 2551, 50), (6.0, 6.2, 6.5, 6.8, 7.0, 7.2, 7.5)),
}

_margin = Equation(
    "Margin over saltation", Variable("margin", "margin", r"\text{margin}", "margin over saltation"), "V / V_salt",
    (n.V, n.V_salt), idea="The margin says how many times faster the air moves than it must.",
)  # fmt: skip
_least_air = Equation(
    "Least air rate", n.w_g, "1.5 * V_salt * rho_g * A", (n.V_salt, n.rho_g, n.A),
    idea="Find the velocity that keeps the margin, and then the mass rate of air that gives this velocity.",
)  # fmt: skip


def build(pick: Picker) -> Problem:
    bore = pick("D", 125, list(_DUTIES))
    air_rates, pellet_rates = _DUTIES[bore]
    c = Calculation()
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
    serves = next(size for size in range(2 * bore, 0, -1) if _margin_at_double_rate(c.values, size / 1000) >= 1.55)
    c.give(n.D, f"{serves} mm", "D_new", latex=r"D_\mathrm{new}", meaning="bore of the new pipe")
    numbers = [Number(name, group=questions.LINE) for name in c.steps if name != "A"]
    return Problem(
        "saltation",
        "Saltation",
        c,
        [questions.GAUGE, *questions.RIZK, *numbers, *questions.WHAT_IF, _design()],
        statement=f"A level pipe of {c['D']} bore carries **{c['w_s']}** of plastic pellets in {c['w_g']} of air. The "
        "blower is costly to run, and the pellets arrive scuffed. **How far can the air safely be turned down?**",
        mistakes=(*_MISTAKES, *TYPICAL),
        symbols=questions.SYMBOLS,
    )


def _design() -> Blank:
    return Design(
        "D_new",
        "Choose a bore that carries twice the pellets on the least air that you found, with a margin from 1.5 to 1.7.",
        group=questions.CHANGES,
        fault=_bore_fault,
        hints=[
            "The air rate is `least_air`, so the bore sets the velocity. The limit changes with the new solids rate.",
            "Try today's bore first. The margin then goes with about $1/D^2$, which tells you what to try next.",
        ],
    )


def _margin_at_double_rate(values: Mapping[str, Any], bore: float) -> float:
    line = {**values, "w_s": 2 * values["w_s"], "D": bore, "A": flow.pipe_area.unchecked({"D": bore})}
    return flow.gas_velocity.unchecked(line | {"w_g": values["least_air"]}) / saltation.rizk.unchecked(line)


def _bore_fault(values: Mapping[str, Any]) -> str | None:
    margin = round(_margin_at_double_rate(values, values["D_new"]), 2)
    if not margin >= 1.5:
        return f"With twice the pellets, this bore has a margin of only {margin:.3g}. The air is too slow."
    if margin > 1.7:
        return f"With twice the pellets, this bore has a margin of {margin:.3g}. The air is needlessly fast."
    return None


_MISTAKES = (
    wrong_formula(
        "root left out",
        "Rizk compares the velocity with the square root of g D.",
        saltation.rizk_from_exponents,
        saltation.rizk_from_exponents.formula.replace("sqrt(g * D)", "(g * D)"),
    ),
    wrong_formula(
        "bore in millimetres",
        "The bore went under the root in millimetres. Convert that root to m/s before you take its number.",
        saltation.rizk_from_exponents,
        saltation.rizk_from_exponents.formula.replace("sqrt(g * D)", "sqrt(1000 * g * D)"),
    ),
    wrong_value(
        "air rate for solids rate",
        "That has the air's mass rate in Rizk's law, which takes that of the solids.",
        "V_limit",
        lambda values: saltation.rizk.unchecked({**values, "w_s": values["w_g"]}),
    ),
    wrong_value(
        "today's loading in Rizk's law",
        "That holds the loading at today's value. As the air is turned down, the loading rises: use the solids rate.",
        "V_limit",
        lambda v: (
            (v["w_s"] / v["w_g"] * 10 ** v["delta_value"]) ** (1 / v["chi_value"]) * (n.g.constant * v["D"]) ** 0.5
        ),
    ),
    wrong_formula("margin upside down", "That is the limit over the velocity. Turn it over.", _margin, "V_salt / V"),
    wrong_formula(
        "excess for margin",
        "That is the excess over the limit. The margin here is the plain ratio of the two velocities.",
        _margin,
        "V / V_salt - 1",
    ),
    wrong_formula(
        "margin left out",
        "That air rate puts the line right on saltation, with nothing in hand.",
        _least_air,
        "V_salt * rho_g * A",
    ),
)
