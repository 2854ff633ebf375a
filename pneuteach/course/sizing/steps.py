"""The sand example's working: a trial pipe by the momentum balance, and then the choice of pipe."""

from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_line import total_length
from pneuteach.equation import Equation, Procedure
from pneuteach.line import Line
from pneuteach.physics import choking, drag, flow, momentum, particle_velocity, saltation, slip, wall_friction
from pneuteach.physics import notation as n
from pneuteach.problems.verdict import rating
from pneuteach.tutor.personal import Picker
from pneuteach.variable import Variable

STOCK = (32, 40, 50, 63, 78, 90)  # mm
_NAMES = {"V": "V_air", "Re_p": "Re_p_h", "f_p": "f_p_h"}  # the lesson keeps the plain names for its algebra

dP_line = n.dP.like("dP_line", "line_drop", r"\Delta P_\mathrm{line}", "pressure drop of the whole line")
D_least = n.D.like("D_least", "least_bore", r"D_\mathrm{least}", "estimate of the least bore")
margin = Variable("margin", "margin", "m", "margin over saltation")
_air_limit = n.Q_std.like("Q_max", "air_limit", r"Q_\mathrm{max}", "most air that the blower can deliver")

_design_velocity = Equation(
    "Design velocity", n.V, "margin * V_salt", (margin, n.V_salt),
    idea="Run the air faster than the saltation velocity by the margin, and no faster.",
)  # fmt: skip
_acceleration = Equation(
    "Acceleration from rest", n.dP, f"{momentum.gas_acceleration.formula} + {momentum.solids_acceleration.formula}",
    (n.epsilon, n.rho_g, n.V_i, n.rho_p, n.V_p),
    idea="Air and sand each cost one dynamic pressure of their own, at the conditions in the first level leg.",
)  # fmt: skip
_PARTS = [
    n.dP.like(f"dP_{x}", f"dP_{x}", rf"\Delta P_\mathrm{{{x}}}", n.dP.meaning) for x in ("h", "v", "bends", "accel")
]
_total = Equation(
    "Pressure drop of the line", dP_line, " + ".join(part.name for part in _PARTS), _PARTS,
    idea="The air's density is taken to be the same everywhere, so the drops simply add up.",
)  # fmt: skip
_feed_velocity = Equation(
    "Air velocity at the feed point", n.V, "V * P / (P + dP)", (n.V, n.P, n.dP),
    idea="The same air takes up less room where its absolute pressure is higher, and so moves more slowly.",
)  # fmt: skip
_least_bore = Equation(
    "Least bore by the square law", D_least, "D * sqrt(dP_line / dP_rating)", (n.D, dP_line, rating),
    idea="The drop times the square of the bore is about the same in every pipe. Set the drop equal to the rating.",
)  # fmt: skip


def work(line: Line, most_air: str, pick: Picker) -> Calculation:
    """Every step for `line`, whose blower delivers at most the flow `most_air`. `pick` may set givens."""
    calculation = LessonCalculation(pick)
    _give(calculation, line)
    calculation.give(_air_limit, most_air)
    _add_trial_pipe(calculation)
    _add_choice_of_pipe(calculation)
    return calculation


def rework(calculation: Calculation, **changes: Any) -> dict[str, Any]:
    """The trial pipe's working in SI, with some values changed. They may be arrays."""
    return calculation.reworked("dP_line", changes)


def _give(calculation: Calculation, line: Line) -> None:
    solids, gas, give = line.solids, line.gas, calculation.give
    give(n.w_s, solids.rate)
    give(n.d_p, solids.particle_diameter)
    give(n.rho_p, solids.particle_density)
    give(n.U_t, solids.terminal_velocity)
    give(n.rho_g, gas.density)
    give(n.eta, gas.viscosity)
    give(n.P, gas.ambient_pressure, "P_a", latex="P_a", meaning="ambient pressure", role="ambient pressure")
    give(n.D, line.pipe.diameter, meaning="bore of the trial pipe")
    give(n.f, line.pipe.fanning_factor)
    give(n.L, total_length(line, "horizontal"), "L_h", latex="L_h", meaning="total length of level pipe")
    give(n.L, total_length(line, "vertical"), "L_v", latex="L_v", meaning="total length of risers")
    give(momentum.N_bends, sum(part.kind == "bend" for part in line.route))
    give(margin, line.design.velocity_margin)
    give(rating, line.blower.max_pressure_rise)


def _add_trial_pipe(calculation: Calculation) -> None:
    def step(name: str, equation: Equation, latex: str | None = None, meaning: str | None = None, **fed: str) -> None:
        renamed = {v.name: _NAMES[v.name] for v in equation.variables if v.name in _NAMES}
        calculation.step(name, equation, latex=latex, meaning=meaning, **renamed | fed)

    step("A", flow.pipe_area)
    step("G", flow.solids_flux)
    step("V_salt", saltation.rizk)
    step("V_ch", choking.choking_velocity)
    step("V_air", _design_velocity, meaning="design velocity of the air")

    level = {"epsilon": "epsilon_h", "V_p": "V_p_h"}
    step("phi", particle_velocity.hinkle_lecture)
    step("V_p_h", particle_velocity.from_ratio, "V_{p,h}", "particle velocity in level pipe")
    step("epsilon_h", flow.voidage, r"\varepsilon_h", "voidage in level pipe", V_p="V_p_h")
    step("V_i", slip.interstitial_velocity, epsilon="epsilon_h")
    step("U_slip", slip.slip_velocity, V_p="V_p_h")
    step("Re_p_h", drag.reynolds_number)
    step("C_D", drag.drag_coefficient)
    step("f_p_h", wall_friction.hinkle_factor, V_p="V_p_h")
    step("F_gw", wall_friction.fanning)
    step("F_pw_h", wall_friction.solids, "F_{pw,h}", **level)
    step("dP_h", momentum.level_pipe, r"\Delta P_h", "pressure drop in all the level pipe", F_pw="F_pw_h", L="L_h")

    rising = {"F_pw": "F_pw_v", "rho_mix": "rho_mix_v"}
    step("V_p_v", momentum.riser_particle_velocity, "V_{p,v}", "particle velocity in the risers")
    step("epsilon_v", flow.voidage, r"\varepsilon_v", "voidage in the risers", V_p="V_p_v")
    step("rho_mix_v", flow.mixture_density, meaning="density of the suspension in the risers", epsilon="epsilon_v")
    step("F_pw_v", wall_friction.konno_saito, "F_{pw,v}")
    step("dP_v", momentum.riser, r"\Delta P_v", "pressure drop in both risers", L="L_v", **rising)
    step("L_bends", momentum.bend_length, r"L_\mathrm{bends}", "length of riser that costs as much as the bends")
    step("dP_bends", momentum.riser, _PARTS[2].latex, "pressure drop in all the bends", L="L_bends", **rising)
    restart = r"\Delta P_\mathrm{restart}", "pressure drop to restart the sand after one tee"
    step("dP_restart", momentum.solids_momentum, *restart, V_p="V_p_h")

    step("dP_accel", _acceleration, _PARTS[3].latex, "pressure drop to accelerate air and sand", **level)
    step("dP_line", _total)


def _add_choice_of_pipe(calculation: Calculation) -> None:
    values, step = calculation.values, calculation.step
    step("D_least", _least_bore)
    serving = (bore for bore in STOCK if rework(calculation, D=bore / 1000)["dP_line"] <= values["dP_rating"])
    smallest = next(serving, STOCK[-1])
    calculation.give(
        n.D, f"{smallest} mm", "D_pipe", latex=r"D_\mathrm{pipe}", meaning="smallest stock bore that serves"
    )
    step("V_salt_pipe", saltation.rizk, meaning="saltation velocity in the chosen pipe", D="D_pipe")
    label = {"latex": r"V_\mathrm{pipe}", "meaning": "design velocity in the chosen pipe"}
    step("V_pipe", _design_velocity, V_salt="V_salt_pipe", **label)
    data = [name for name in calculation.behind("dP_line") if name in calculation.givens and name != "D"]
    again = Procedure(
        _total.title, n.dP, _total.right_side(), (n.D, n.V), background=data,
        function=lambda V, **others: rework(calculation, V_air=V, **others)["dP_line"],
        idea="Work the whole line again, with the new bore and its own velocity. The library's solve does that.",
    )  # fmt: skip
    label = {"latex": r"\Delta P_\mathrm{pipe}", "meaning": "pressure drop of the line in the chosen pipe"}
    step("dP_pipe", again, D="D_pipe", V="V_pipe", **label)
    label = {"latex": r"V_\mathrm{feed}", "meaning": "true air velocity at the feed point"}
    step("V_feed", _feed_velocity, V="V_pipe", P="P_a", dP="dP_pipe", **label)

    doubled = rework(calculation, w_s=2 * values["w_s"])["dP_line"]
    if not doubled > 0:  # the trial pipe cannot hold twice the sand
        doubled = 2 * values["dP_line"]
    ample = round(1030 * values["D"] * (doubled / values["dP_rating"]) ** 0.5)  # mm: the square law, and 3 % to spare
    calculation.give(n.D, f"{ample} mm", "D_future", latex=r"D_\mathrm{future}", meaning="bore for twice the sand")
