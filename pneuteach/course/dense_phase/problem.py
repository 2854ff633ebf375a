"""Two ways to move solids slowly: a powder in plugs, and sand in water."""

from operator import itemgetter
from pathlib import Path
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import follows_givens
from pneuteach.course.set_line import set_count
from pneuteach.equation import Equation
from pneuteach.errors import InputError
from pneuteach.physics import flow, geldart, plug, slurry
from pneuteach.physics import notation as n
from pneuteach.problems.questions import Questions
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

_QUESTIONS = Path(__file__).with_name("questions.toml")

# Size in µm and density in kg/m³, each well clear of a border.
_POWDERS = (
    (60, 1400), (70, 1200), (80, 1500), (50, 2200), (300, 2650), (250, 2500), (400, 1400), (200, 3200),
    (3000, 1400), (2000, 1300), (1500, 1800), (10, 3100), (12, 2700),
)  # fmt: skip
SAFE_RATIOS = (1.1, 1.3)  # of the slurry's velocity to its deposition velocity


_sigma = Variable("sigma", "axial_stress", r"\sigma", "axial stress in the plug", "Pa")
_stress_gradient = Variable(
    "stress_gradient", "stress_gradient", r"\frac{d\sigma}{dx}", "gradient of the stress", "Pa/m"
)
_SYMBOLS = (_sigma, plug.mu_w, plug.K, plug.rho_b, n.g, n.D, n.L, slurry.C_w, n.rho_p, slurry.rho_l)

_ONE_PLUG = Equation(
    "Pressure drop over one airtight plug", n.dP, "(rho_b * g * D / (4 * K)) * (exp(4 * mu_w * K * L / D) - 1)",
    (plug.rho_b, n.g, n.D, plug.K, plug.mu_w, n.L),
    idea="The air must supply the stress that has built up at the back of the plug. Make the exponent a pure number.",
)  # fmt: skip

_RESTART = Equation(
    "Pressure to restart a sludge", n.dP.like("dP_restart", "restart_pressure", r"\Delta P_\mathrm{restart}",
    "pressure that restarts the sludge", unit="bar"), "4 * tau_y * L / D", (slurry.tau_y, n.L, n.D),
    idea="The pressure acts on the cross-section. The yield stress acts on its wall: circumference times length.",
)  # fmt: skip


@follows_givens(rho_b=itemgetter("rho_powder"), tau_1=itemgetter("tau_2"), tau_2=itemgetter("tau_1"))
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    calculation = LessonCalculation(pick)
    _add_powder(calculation, pick)
    _add_paste(calculation, pick)
    _add_slurry(calculation, pick)
    facts = {"least_ratio": SAFE_RATIOS[0], "most_ratio": SAFE_RATIOS[1]}
    return Questions(
        _QUESTIONS,
        calculation,
        symbols=_SYMBOLS,
        unknowns=[_stress_gradient],
        facts=facts,
        code={"D_new": _design_fault},
    ).problem()


def _add_powder(calculation: Calculation, pick: Picker) -> None:
    give, step = calculation.give, calculation.step
    size, density = pick.row("powder", (80, 1500), dict.fromkeys(_POWDERS, ()), d_powder="um", rho_powder="kg/m^3")
    give(n.d_p, f"{size} um", "d_powder", meaning="particle size of the product")
    give(n.rho_p, f"{density} kg/m^3", "rho_powder", meaning="particle density of the product")
    give(n.rho_g, "1.2 kg/m^3")
    step("d_AB", geldart.border_ab, rho_p="rho_powder")
    step("d_BD", geldart.border_bd, rho_p="rho_powder")
    step("group", geldart.classify, d_p="d_powder", rho_p="rho_powder")
    if calculation.values["group"] == "A or C":
        raise InputError("The product lies in the band between groups C and A, so it has no group. Change d_powder.")
    step("suitable", geldart.forms_stable_plugs)
    give(plug.rho_b, f"{density * 55 // 1000 * 10} kg/m^3")
    give(plug.mu_w, pick("mu_w", 0.4, [0.35, 0.4, 0.45]))
    give(plug.K, 0.4)
    give(n.D, f"{pick('D_plug', 100, [100, 110])} mm", "D_plug", meaning="diameter of the air line")
    give(n.L, f"{pick('L_plug', 1.2, [1.2, 1.3, 1.4])} m", "L_plug", meaning="length of powder to be moved")
    give(plug.N, set_count(pick, "N") or pick("N", 4, [4, 5, 6]), meaning="number of plugs after cutting")
    sizes = {"D": "D_plug", "L": "L_plug"}
    step("dP_long", _ONE_PLUG, meaning="pressure drop over one long plug", **sizes)
    step("dP_cut", plug.airtight_plugs, meaning="pressure drop over all the short plugs", **sizes)


def _add_paste(calculation: Calculation, pick: Picker) -> None:
    first = pick("tau_1", 22, range(18, 31))
    calculation.give(slurry.gamma_1, "100 1/s")
    calculation.give(slurry.tau_1, f"{first} Pa")
    calculation.give(slurry.gamma_2, "400 1/s")
    calculation.give(slurry.tau_2, f"{first + pick('rise', 12, range(9, 17))} Pa")
    calculation.step("eta_B", slurry.plastic_viscosity)
    calculation.step("tau_y", slurry.yield_stress, tau="tau_1", gamma="gamma_1")


def _add_slurry(calculation: Calculation, pick: Picker) -> None:
    give, step = calculation.give, calculation.step
    give(n.w_s, f"{pick('w_s', 450, range(420, 481, 10))} t/h", meaning="mass rate of dry sand")
    give(slurry.C_w, pick("C_w", 0.38, [0.36, 0.38, 0.4]))
    give(n.d_p, f"{pick('d_p', 0.2, [0.16, 0.18, 0.2])} mm", meaning="particle size of the sand")
    give(n.rho_p, f"{pick('rho_p', 2650, [2650, 2700, 2750, 2800])} kg/m^3", meaning="particle density of the sand")
    give(slurry.rho_l, "998.2 kg/m^3", meaning="density of water")
    give(n.D, "250 mm", meaning="diameter of the proposed slurry pipe")
    give(n.L, f"{pick('L', 6, [2.5, 3, 3.5, 5.5, 6, 6.5])} km", meaning="length of the slurry pipe")
    give(n.H, f"{pick('H', 50, range(30, 71, 10))} m")
    give(n.f, 0.0035)
    step("rho_m", slurry.density)
    step("C_v", slurry.volume_fraction)
    step("A", flow.pipe_area)
    step("V_m", slurry.velocity)
    step("dP_restart", _RESTART)
    step("V_dep", slurry.wilson)
    step("dP_pump", slurry.pump_pressure)
    step("pump", slurry.choose_pump)
    bore = min(range(250, 500, 5), key=lambda mm: abs(in_pipe(calculation.values, mm / 1000)["ratio"] - 1.2))
    give(n.D, f"{bore} mm", "D_new", meaning="diameter of a better slurry pipe")


def in_pipe(values: Values, diameter: Any) -> dict[str, Any]:
    """The slurry line in another pipe, in SI. `ratio` is its velocity over its deposition velocity."""
    found = {**values, "D": diameter}
    for equation in (slurry.density, flow.pipe_area, slurry.velocity, slurry.wilson, slurry.pump_pressure):
        found[equation.result.name] = equation.unchecked(found)
    return found | {"ratio": found["V_m"] / found["V_dep"]}


def _design_fault(values: Values) -> str | None:
    ratio = in_pipe(values, values["D_new"])["ratio"]
    low, high = SAFE_RATIOS
    speed = f"In this pipe the slurry moves at {ratio:.3f} times its deposition velocity"
    if ratio < low - 5e-4:
        return f"{speed}. That is too slow to be safe from a bed of sand."
    if ratio > high + 5e-4:
        return f"{speed}. That wastes pressure and wears the pipe."
    return None
