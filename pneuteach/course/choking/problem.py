"""Lesson 3: how slowly can the air go up a riser, and does the riser or the level pipe set the limit?"""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import falling, follows_givens
from pneuteach.equation import Procedure
from pneuteach.physics import choking, flow, saltation
from pneuteach.physics import notation as n
from pneuteach.problems.questions import Questions
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

Key = TypeVar("Key")

_QUESTIONS = Path(__file__).with_name("questions.toml")

# Solids rates in t/h for each bore in mm, and terminal velocities in m/s for each size.
_RATES = {
    80: (1.5, 1.6, 1.7, 1.8, 1.9, 2.0, 2.1, 2.2),
    90: (2.0, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.8),
    100: (2.5, 2.6, 2.8, 3.0, 3.2, 3.4, 3.5, 3.6),
    110: (3.2, 3.4, 3.5, 3.6, 3.8, 4.0, 4.2, 4.4),
    125: (4.4, 4.5, 4.6, 4.8, 5.0, 5.2, 5.4, 5.5),
}
_SAND = {150: 1.1, 180: 1.4, 200: 1.5, 220: 1.7, 250: 1.9, 280: 2.2, 300: 2.3}  # µm
_SHOT = {1.8: 18, 2.0: 20, 2.2: 21, 2.5: 23, 2.8: 24}  # mm

_SYMBOLS = (n.V_ch, choking.epsilon_ch, n.U_t, n.G, n.rho_p, n.rho_g, n.D, n.V_p)

_design_velocity = Procedure(
    "Design velocity", n.V, r"1.5\,\max(V_\mathrm{salt},\ V_\mathrm{ch})", (n.V_salt, n.V_ch),
    function=lambda V_salt, V_ch: 1.5 * max(V_salt, V_ch),
    idea="The same air passes through both legs, so it must keep its margin over both limits.",
)  # fmt: skip
_governing = Procedure(
    "Governing limit", Variable("governs", "governs", r"\text{limit}", "limit that governs", unit=None),
    r"\text{the higher of the two}", (n.V_salt, n.V_ch),
    function=lambda V_salt, V_ch: "saltation" if V_salt >= V_ch else "choking",
    idea="Turn the air down in your mind. The limit that you meet first governs.",
)  # fmt: skip


@follows_givens(U_t=falling(), U_shot=falling("d_shot", "rho_shot"))
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    return Questions(_QUESTIONS, _calculation(pick), symbols=_SYMBOLS, code={"D_riser": _riser_fault}).problem()


def _rows(table: Mapping[Key, object]) -> dict[Key, list[object]]:
    return {key: [cell] for key, cell in table.items()}


def _calculation(pick: Picker) -> Calculation:
    bore = pick.row("D", 100, _rows(_RATES), D="mm", w_s="t/h")
    sand = pick.row("d_p", 250, _rows(_SAND), d_p="um", U_t="m/s")
    shot = pick.row("d_shot", 2.0, _rows(_SHOT), d_shot="mm", U_shot="m/s")
    c = LessonCalculation(pick)
    c.give(n.D, f"{bore} mm")
    c.give(n.w_s, f"{pick('w_s', 3.0, _RATES[bore])} t/h")
    c.give(n.rho_g, "1.2 kg/m^3")
    c.give(n.d_p, f"{sand} um", meaning="diameter of the sand")
    c.give(n.rho_p, f"{pick('rho_p', 2650, [2550, 2600, 2650, 2700])} kg/m^3", meaning="density of the sand")
    c.give(n.U_t, f"{_SAND[sand]} m/s", meaning="terminal velocity of the sand")
    c.give(n.d_p, f"{shot} mm", "d_shot", latex=r"d_\mathrm{shot}", meaning="diameter of the shot")
    c.give(n.rho_p, "7800 kg/m^3", "rho_shot", latex=r"\rho_\mathrm{shot}", meaning="density of the shot")
    c.give(n.U_t, f"{_SHOT[shot]} m/s", "U_shot", latex=r"U_\mathrm{shot}", meaning="terminal velocity of the shot")
    c.give(n.epsilon, pick("trial", 0.98, [0.97, 0.975, 0.98]), "trial", meaning="a first guess at the voidage")
    c.step("A", flow.pipe_area)
    c.step("flux", flow.solids_flux)
    c.step("V_continuity", choking.continuity, G="flux", epsilon_ch="trial", latex=r"V_\mathrm{continuity}",
           meaning="gas velocity from continuity, at the trial voidage")  # fmt: skip
    c.step("V_punwani", choking.punwani, epsilon_ch="trial", latex=r"V_\mathrm{Punwani}",
           meaning="gas velocity from Punwani's fit, at the trial voidage")  # fmt: skip
    c.step("voidage", choking.choking_voidage, G="flux")
    c.step("V_choke", choking.continuity, G="flux", epsilon_ch="voidage")
    c.step("V_level", saltation.rizk, meaning="saltation velocity of the sand")
    c.step("V_design", _design_velocity, V_salt="V_level", V_ch="V_choke", meaning="gas velocity for the sand")
    c.step("V_choke_shot", choking.choking_velocity, G="flux", rho_p="rho_shot", U_t="U_shot",
           meaning="choking velocity of the shot")  # fmt: skip
    c.step("V_level_shot", saltation.rizk, d_p="d_shot", meaning="saltation velocity of the shot")
    c.step("governs", _governing, V_salt="V_level_shot", V_ch="V_choke_shot")
    c.give(n.D, f"{round(bore * 1.45)} mm", "D_riser", latex=r"D_\mathrm{riser}", meaning="bore of the new riser")
    return c


def _riser_fault(values: Values) -> str | None:
    share = (values["D"] / values["D_riser"]) ** 2
    if share > 0.505:
        return (
            f"The air in this riser moves at {100 * share:.0f} % of its velocity in the level pipe. That is too fast."
        )
    limit = choking.choking_velocity.evaluate({**values, "D": values["D_riser"], "G": values["flux"] * share})
    margin = round(share * values["V_design"] / limit, 2)
    if margin >= 1.5:
        return None
    fault = f"This riser has a margin of only {margin:.3g} over choking. The air is too slow."
    if abs(share - 0.25) < 0.01:
        fault += " Doubling the bore does not halve the velocity: the area goes with the square of the bore."
    return fault
