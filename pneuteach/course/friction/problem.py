"""Wall friction: does a level pipe or a riser of the same length cost more pressure?"""

from functools import partial
from pathlib import Path

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import falling, follows_givens, require
from pneuteach.equation import Equation
from pneuteach.errors import CannotConvey
from pneuteach.physics import drag, flow, momentum, particle_velocity, slip, wall_friction
from pneuteach.physics import notation as n
from pneuteach.physics.particle_velocity import C_H
from pneuteach.problems.questions import Questions
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

_QUESTIONS = Path(__file__).with_name("questions.toml")

# Grain sizes in µm, and the terminal velocities in m/s that the drag table gives them.
_GRAINS = [(300, 1.8), (350, 2.2), (400, 2.5), (450, 2.9), (500, 3.3)]
_FIT = 0.02

_SYMBOLS = (n.f, n.f_p, n.rho_g, n.rho_p, n.epsilon, n.V, n.V_i, n.V_p, n.U_slip, n.D, n.L, n.d_p, n.C_D, n.G, n.g)
_F_D = wall_friction.F_pw.like("F_D", "drag", "F_D", "drag on the solids, per unit volume")

_RISING = Equation(
    "Particle velocity in a dilute riser", n.V_p, "V - U_t", (n.V, n.U_t),
    idea="A grain falls back through the rising gas as fast as it would fall through still air.",
)  # fmt: skip
_CONVERSION = Equation(
    "Hinkle's constant in US units", C_H.like("C_US", "us_constant", r"C_\mathrm{US}", "constant for ft and lb/ft³"),
    "C_H * 0.3048**0.3 * 16.0185**0.5", (C_H,),
    idea="A size in metres is 0.3048 times the size in feet. Put that, and its like for the density, into the fit, "
    "and gather the numbers.",
)  # fmt: skip


@follows_givens(U_t=falling())
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    calculation = _calculation(pick)
    _check_choices(calculation, pick)
    _add_design(calculation)
    code = {"C_fit": partial(_fit_fault, calculation)}
    return Questions(_QUESTIONS, calculation, symbols=_SYMBOLS, unknowns=[_F_D], code=code).problem()


def _calculation(pick: Picker) -> Calculation:
    calculation = LessonCalculation(pick)
    give = calculation.give
    size, terminal = pick.row("d_p", (400, 2.5), dict.fromkeys(_GRAINS, ()), d_p="um", U_t="m/s")
    give(n.w_s, f"{pick('w_s', 3, [2.7, 2.8, 2.9, 3, 3.1, 3.2, 3.3, 3.4])} t/h")
    give(n.d_p, f"{size} um")
    give(n.rho_p, "2160 kg/m^3")
    give(n.U_t, f"{terminal} m/s")
    give(n.V, f"{pick('V', 20, [19, 20, 21, 22])} m/s", meaning="superficial gas velocity")
    give(n.rho_g, "1.2 kg/m^3")
    give(n.eta, "0.018 cP")
    give(n.D, "100 mm")
    give(n.f, pick("f", 0.005, [0.0048, 0.005, 0.0052]))
    give(n.L, f"{pick('L', 15, range(10, 21))} m", meaning="length of the level pipe, and of the riser")
    give(C_H, 0.0638, meaning="the lecture's value of Hinkle's constant")
    measured = f"{pick('test_gradient', 210, range(190, 231, 10))} Pa/m"
    meaning = "drop per metre of level pipe in a test (synthetic)"
    give(wall_friction.F_gw, measured, "test_gradient", latex=r"(\Delta P/L)_\mathrm{test}", meaning=meaning)
    _add_riser(calculation)
    _add_level_pipe(calculation)

    calculation.step("C_US", _CONVERSION, meaning="the lecture's constant, converted for ft and lb/ft³")
    label = {"latex": r"\varphi_\mathrm{handout}", "meaning": "velocity ratio with the handout's constant"}
    calculation.step("phi_handout", particle_velocity.hinkle_handout, **label)
    return calculation


def _check_choices(calculation: Calculation, pick: Picker) -> None:
    values = calculation.values
    level_costs_more = values["dP_h"] > 1.02 * values["dP_v"] and values["U_slip_h"] > values["U_t"]
    fault = "The key to reason says that the level pipe has more slip and costs more, and here it does not. Raise V."
    require(pick, calculation, "reason", level_costs_more, fault)
    fault = "The key to safer says that the lecture's constant gives slower grains, and here it does not. Raise C_H."
    require(pick, calculation, "safer", values["phi"] < values["phi_handout"], fault)


def _add_riser(calculation: Calculation) -> None:
    step = calculation.step

    step("F_gas", wall_friction.fanning)

    step("A", flow.pipe_area)
    step("flux", flow.solids_flux)
    step("F_pw_v", wall_friction.konno_saito, G="flux", **_in_riser("F_{pw,v}", "wall friction on the solids"))
    step("V_p_v", _RISING, **_in_riser("V_{p,v}", "particle velocity"))
    step("epsilon_v", flow.voidage, V_p="V_p_v", **_in_riser(r"\varepsilon_v", "voidage"))
    step("rho_mix_v", flow.mixture_density, epsilon="epsilon_v", **_in_riser(n.rho_mix.latex, n.rho_mix.meaning))
    forces = {"F_gw": "F_gas", "F_pw": "F_pw_v", "rho_mix": "rho_mix_v"}
    step("dP_v", momentum.riser, **forces, **_in_riser(r"\Delta P_v", "pressure drop"))


def _add_level_pipe(calculation: Calculation) -> None:
    step = calculation.step

    step("phi", particle_velocity.hinkle)
    step("V_p_h", particle_velocity.from_ratio, **_on_level("V_{p,h}", "particle velocity"))
    step("epsilon_h", flow.voidage, V_p="V_p_h", **_on_level(r"\varepsilon_h", "voidage"))
    step("V_i", slip.interstitial_velocity, epsilon="epsilon_h")
    step("U_slip_h", slip.slip_velocity, V_p="V_p_h")
    step("Re_p_h", drag.reynolds_number, U_slip="U_slip_h")
    step("C_D_h", drag.drag_coefficient, Re_p="Re_p_h")
    step("f_p_h", wall_friction.hinkle_factor, C_D="C_D_h", V_p="V_p_h")
    solids = {"f_p": "f_p_h", "epsilon": "epsilon_h", "V_p": "V_p_h"}
    step("F_pw_h", wall_friction.solids, **solids, **_on_level("F_{pw,h}", "wall friction on the solids"))
    step("dP_h", momentum.level_pipe, F_gw="F_gas", F_pw="F_pw_h", **_on_level(r"\Delta P_h", "pressure drop"))


def _in_riser(latex: str, meaning: str) -> dict[str, str]:
    return {"latex": latex, "meaning": f"{meaning} in the riser"}


def _on_level(latex: str, meaning: str) -> dict[str, str]:
    return {"latex": latex, "meaning": f"{meaning} in the level pipe"}


def _ratio_to_test(calculation: Calculation, constant: float) -> float:
    """The level pipe's drop per metre over the test's. A step that this constant makes impossible is an error."""
    values = calculation.values | {"C_H": constant}
    for step in calculation.steps.values():
        values[step.name] = step.equation.evaluate(step.arguments(values))
    return values["dP_h"] / values["L"] / values["test_gradient"]


def _fit_fault(calculation: Calculation, values: Values) -> str | None:
    ratio = _ratio_to_test(calculation, values["C_fit"])
    if abs(ratio - 1) <= _FIT:
        return None
    side = "more" if ratio > 1 else "less"
    return f"With this constant the level pipe loses {100 * abs(ratio - 1):.1f} % {side} than in the test."


def _is_too_large(calculation: Calculation, constant: float) -> bool:
    try:
        return _ratio_to_test(calculation, constant) > 1
    except CannotConvey:  # the grains would stand still
        return True


def _add_design(calculation: Calculation) -> None:
    low, high = 0.02, 0.09
    while high - low > 1e-4:  # bisection: scipy takes longer to load than the whole worksheet
        middle = (low + high) / 2
        if _is_too_large(calculation, middle):
            high = middle
        else:
            low = middle
    calculation.give(C_H, round(low, 4), "C_fit", latex=r"C_\mathrm{fit}", meaning="constant that fits the test")
