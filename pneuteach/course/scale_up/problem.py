"""Scale-up: from a rig's synthetic runs to an alumina plant, and what that plant could save."""

import math
from functools import partial
from pathlib import Path

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.scale_up.rig import (
    RUN_UNITS,
    RUNS,
    curve_constants,
    curve_of,
    refitted,
    reshaped,
    rig_curve,
    route_of,
    run_of,
    unrounded,
)
from pneuteach.course.set_givens import follows_givens, require
from pneuteach.equation import Equation, Procedure
from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.methods.energy_audit import specific_energy
from pneuteach.methods.limits import ADVISED_MARGIN, margin_text
from pneuteach.methods.properties import si
from pneuteach.methods.scale_up import FrictionCurve, predict, whole_line
from pneuteach.physics import (
    flow,
)
from pneuteach.physics import notation as n
from pneuteach.physics import scale_up as s
from pneuteach.problems.questions import Questions
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import Q

_QUESTIONS = Path(__file__).with_name("questions.toml")

# Runs whose drop is large enough to tell a geometric mean from an arithmetic one.
_WORKED_RUNS = (3, 6, 8, 9, 11)

# For each pipe size in mm: solids rates in t/h, and air rates in kg/h that are well above what they need.
_DUTIES = {
    128: ((7, 7.5, 8), range(2700, 2851, 50)),
    143: ((9, 9.5, 10), range(3450, 3651, 50)),
    154: ((10.5, 11, 11.5), range(4150, 4351, 50)),
}
_LEAST_SAVING = 0.25
_SHARED = ("P_0", "rho_0", "eta", "phi", "a", "b")
_MOST_PASSES = 500

_SYMBOLS = (n.mu, s.rho_m, s.V_m, n.g, n.H, n.L, n.D, n.A, n.phi, n.Fr, n.w_s, s.B_sum)
_UNKNOWNS = (
    n.dP.like("dP_lift", "dP_lift", r"\Delta P_\mathrm{lift}", "pressure drop of the lift"),
    s.lambda_lift.like("lift_term", "lift_term", s.lambda_lift.latex, s.lambda_lift.meaning),
    s.lambda_bends.like("bends_term", "bends_term", s.lambda_bends.latex, s.lambda_bends.meaning),
)

_pressure_ratio = Equation(
    "Pressure ratio of the blower", s.r, "(P_0 + dP) / P_0", (s.P_0, n.dP),
    idea="The blower takes air at ambient pressure and delivers it to the feed point.",
)  # fmt: skip


@follows_givens()
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    plant = reshaped(_plant(pick), "plant", pick.givens)
    rows = {run: RUNS[run - 1] for run in _WORKED_RUNS}
    listed = RUNS[pick.row("run", 9, rows, run="", **RUN_UNITS) - 1]
    givens = {name: Q(value, unit) for value, (name, unit) in zip(listed, RUN_UNITS.items(), strict=True)}
    givens |= pick.givens
    curve, run = refitted(givens) if pick.givens else rig_curve(), run_of(givens) + 1
    calculation = LessonCalculation(pick)
    calculation.give(
        s.P_0, plant.gas.ambient_pressure, meaning="ambient pressure, at the outlet", role="ambient pressure"
    )
    calculation.give(s.rho_0, plant.gas.density)
    calculation.give(n.eta, plant.gas.viscosity)
    for variable, (_, rounded) in curve_constants(curve).items():
        calculation.give(variable, rounded)
    solids, air, drop = listed
    measured = curve.rig.with_changes({"solids.rate": f"{solids} kg/h", "gas.mass_rate": f"{air} kg/h"})
    calculation.give(n.dP, f"{drop} mbar", "dP_rig", meaning=f"pressure drop of run {run}")
    _add_line(calculation, measured, "rig", "dP_rig", whole_line.RIG_STEPS)
    guess = f"{pick('dP_guess', 0.4, [0.3, 0.4, 0.5])} bar"
    calculation.give(n.dP, guess, "dP_guess", latex=r"\Delta P_\mathrm{guess}", meaning="first guess of the drop")
    _add_line(calculation, plant, "plant", "dP_guess", whole_line.PLANT_STEPS)
    _add_energy(calculation)
    facts = {"runs": len(RUNS), "run": run, "least_saving": f"{100 * _LEAST_SAVING:g}", "margin": ADVISED_MARGIN}
    if pick.givens:
        curve = curve_of(calculation)
        _check_choice(calculation, pick)
    for name in ("Fr", "mu"):
        facts[f"tested_{name}"] = " to ".join(f"{float(f'{end:.3g}'):g}" for end in curve.tested(name))
    code = {"w_g_new": partial(_design_fault, plant, curve)}
    questions = Questions(_QUESTIONS, calculation, symbols=_SYMBOLS, unknowns=_UNKNOWNS, facts=facts, code=code)
    return questions.problem(plant)


def _plant(pick: Picker) -> Line:
    diameter = pick.row("D", 143, _DUTIES, D_plant="mm", w_s_plant="t/h", w_g_plant="kg/h")
    rates, flows = _DUTIES[diameter]
    route = route_of(
        ("horizontal", pick("L_first", 90, range(70, 91, 5))),
        ("vertical", pick("H", 30, [28, 30, 32, 34, 36])),
        ("horizontal", pick("L_last", 40, [30, 35, 40, 45])),
    )
    return rig_curve().rig.with_changes(
        {
            "title": "An alumina line",
            "route": route,
            "pipe.diameter": f"{diameter} mm",
            "solids.rate": f"{pick('w_s', 9, rates)} t/h",
            "gas.mass_rate": f"{pick('w_g', 3500, flows)} kg/h",
        }
    )


def _add_line(calculation: Calculation, line: Line, tag: str, drop: str, steps: whole_line.Steps) -> None:
    """The method's own steps, under names that end in `tag`."""
    values = whole_line.line_values(line, tag)
    givens = {n.w_s: line.solids.rate, n.w_g: line.gas.mass_rate, n.D: line.pipe.diameter, n.L: line.length}
    for variable, value in (givens | {n.H: line.rise, s.B_sum: values["B_sum"]}).items():
        calculation.give(variable, value, f"{variable.name}_{tag}", meaning=f"{variable.meaning} in the {tag}")
    calculation.step(
        f"P_in_{tag}", flow.pressure_upstream, latex=s.P_in.latex, meaning=s.P_in.meaning, P="P_0", dP=drop
    )
    names = {symbol: symbol for symbol in _SHARED} | {"P_out": "P_0", "dP": drop, "dP_pipe": "dP_plant"}

    def named(symbol: str) -> str:
        return names.get(symbol, f"{symbol}_{tag}")

    for name, equation, inputs in steps:
        fed = {v.name: named(inputs.get(v.name, v.name)) for v in equation.variables if v.constant is None}
        result = s.V_m if name == "V_m" else equation.result
        calculation.step(named(name), equation, latex=result.latex, meaning=f"{result.meaning} in the {tag}", **fed)


def _settled_drop(calculation: Calculation, givens: Values) -> float:
    """Each pass's drop is the next one's guess."""
    values = {**givens, **unrounded(givens), "dP_guess": 0.0}
    for _ in range(_MOST_PASSES):
        drop = calculation.reworked("dP_plant", values)["dP_plant"]
        if math.isclose(drop, values["dP_guess"], rel_tol=1e-11):
            return drop
        values["dP_guess"] = drop
    raise CannotConvey("No pressure is enough for this line: each rise in pressure calls for a greater one.")


def _add_energy(calculation: Calculation) -> None:
    data = calculation.givens.keys() & calculation.behind("dP_plant")
    settled = Procedure(
        "Pressure drop by iteration", n.dP, r"\text{the drop that the library's iteration settles on}", (n.w_g,),
        background=sorted(data - {"w_g_plant", "dP_guess"}),
        by_hand="Repeat the plant's pass, with each drop as the next guess, until it settles.",
        function=lambda w_g, **others: _settled_drop(calculation, others | {"w_g_plant": w_g}),
    )  # fmt: skip
    calculation.step("dP_settled", settled, meaning="settled pressure drop", w_g="w_g_plant")
    calculation.step("r", _pressure_ratio, dP="dP_settled")
    calculation.step("E", s.specific_energy, w_g="w_g_plant", w_s="w_s_plant")
    leaner = Q(round(0.78 * calculation.values["w_g_plant"] * 3600, -1), "kg/h")
    calculation.give(n.w_g, leaner, "w_g_new", meaning="new air rate")


def _check_choice(calculation: Calculation, pick: Picker) -> None:
    values = calculation.values
    falls = calculation.reworked("E", {"w_g_plant": 0.8 * values["w_g_plant"]})["E"] < 0.8 * values["E"]
    fault = "The key to less_air says that less air needs less pressure, and here it does not. Raise w_g_plant."
    require(pick, calculation, "less_air", falls, fault)


def _design_fault(plant: Line, curve: FrictionCurve, values: Values) -> str | None:
    result = predict(plant.with_changes({"gas.mass_rate": n.w_g.to_quantity(float(values["w_g_new"]))}), curve)
    tightest = min(result.limits, key=lambda limit: limit.margin)
    saving = 1 - si(specific_energy(result)) / values["E"]
    if saving < _LEAST_SAVING and values["w_g_new"] > values["w_g_plant"] / 2:
        outcome = f"saves only {int(saving * 1000) / 10:g} %" if saving > 0.001 else "saves none"
        return f"This {outcome} of the energy. There is still more air than the alumina needs."
    if tightest.margin < ADVISED_MARGIN:
        times = margin_text(tightest.margin)
        return f"Where it is slowest, the air moves at only {times} times the {tightest.kind} velocity."
    # How well the curve fits its runs is not the student's choice.
    return next((caution for caution in result.cautions if caution not in curve.warnings), None)
