"""A power station's air lift: shoot on its inlet pressure, audit the paper's equation, and then trim the air."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from operator import itemgetter
from pathlib import Path
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.given_line import GivenLine, value_of
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import follows_givens, require
from pneuteach.course.set_line import set_line
from pneuteach.equation import Equation
from pneuteach.errors import InputError
from pneuteach.line import Line
from pneuteach.methods import air_lift as method
from pneuteach.methods.air_lift.result import LiftResult
from pneuteach.methods.limits import ADVISED_MARGIN, margin_text
from pneuteach.methods.properties import si
from pneuteach.methods.result import drop
from pneuteach.physics import air_lift as lift
from pneuteach.physics import (
    flow,
)
from pneuteach.physics import notation as n
from pneuteach.problems.questions import Questions
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import quantity
from pneuteach.variable import Variable

_QUESTIONS = Path(__file__).with_name("questions.toml")

# For each pipe size in mm: solids rates in t/h, air rates in hundredths of kg/s, and an air rate that meets the design.
_DUTIES = {
    175: (range(26, 39, 2), range(76, 85, 2), 0.5),
    200: (range(34, 51, 2), range(98, 111, 2), 0.66),
    250: (range(55, 76, 5), range(154, 171, 4), 1.03),
}
_POWER_ALLOWED = 0.7

# Each given, and its key in a line file.
_GIVENS = {
    n.H: "route.0.length",
    n.D: "pipe.diameter",
    n.w_s: "solids.rate",
    n.w_g: "gas.mass_rate",
    n.d_p: "solids.particle_diameter",
    n.rho_p: "solids.particle_density",
    lift.Vp_in: "air_lift.entry_velocity",
    lift.P_out: "gas.ambient_pressure",
    lift.rho_out: "gas.density",
    n.eta: "gas.viscosity",
    n.f: "pipe.fanning_factor",
    lift.k_i: "air_lift.impact_factor",
    lift.n: "air_lift.polytropic_exponent",
}

_F = Variable("F", "resistance", "F", "force that holds back a unit volume of gas", "N/m^3")
_dV_dy = lift.dVp_dy.like("dV_dy", "gas_velocity_gradient", r"\dfrac{dV}{dy}", "gas velocity gradient")

_SYMBOLS = (
    *(n.V, n.V_p, n.P, n.rho_g, n.rho_p, n.d_p, n.D, n.C_D, n.f, n.g, n.G),
    *(lift.c, lift.a_D, lift.k_i, _F, lift.dVp_dy, _dV_dy, lift.dP_dy),
)
_y = n.H.like("y", "height", "H", "height of the lift")
_t = Variable("t", "travel_time", "t", "time that the solids take to reach the top", "s")
_Vp_out = n.V_p.like("Vp_out", "exit_velocity", r"V_{p,\mathrm{out}}", "velocity of the solids at the top")
_V_in = n.V.like("V_in", "inlet_velocity", r"V_\mathrm{in}", "gas velocity at the foot")
_V_out = n.V.like("V_out", "outlet_velocity", r"V_\mathrm{out}", "gas velocity at the top")
_weight = drop.like("dP_weight", "weight", r"\Delta P_\mathrm{weight}", "pressure that holds up the solids")
_accel = drop.like("dP_accel", "acceleration", r"\Delta P_\mathrm{accel}", "pressure that accelerates solids and gas")
_rest = drop.like("dP_rest", "rest", r"\Delta P_\mathrm{rest}", "pressure for wall friction and the weight of the gas")
_gap = drop.like("gap", "gap", r"\Delta P_\mathrm{gap}", "pressure drop that nothing accounts for", domain="finite")

_holding_up = Equation(
    "Weight of the solids", _weight, "w_s * t * g / A", (n.w_s, _t, n.g, n.A),
    idea="The pipe holds all the solids that were fed during one travel time. Spread their weight over its area.",
)  # fmt: skip
_SOLIDS_GAIN, _GAS_GAIN = "w_s * (Vp_out - Vp_in)", "w_g * (V_out - V_in)"
_accelerating = Equation(
    "Momentum gained", _accel, f"({_SOLIDS_GAIN} + {_GAS_GAIN}) / A",
    (n.w_s, _Vp_out, lift.Vp_in, n.w_g, _V_out, _V_in, n.A),
    idea="Each stream needs a force equal to its mass rate times the velocity that it gains. Divide by the area.",
)  # fmt: skip
_unexplained = Equation(
    "Overall momentum balance", _gap, "P_in - P_out - (dP_weight + dP_accel + dP_rest)",
    (lift.P_in, lift.P_out, _weight, _accel, _rest),
    idea="Take the pressure drop that the shooting gave, and subtract everything that it has to pay for.",
)  # fmt: skip


@follows_givens(rho_out=itemgetter("P_out"))
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    duties = {bore: (solids, [rate / 100 for rate in air]) for bore, (solids, air, _) in _DUTIES.items()}
    diameter = pick.row("D", 200, duties, D="mm", w_s="t/h", w_g="kg/s")
    keys = {variable.name: key for variable, key in _GIVENS.items()}
    line = set_line(_line(pick, diameter), pick, keys)
    calculation = LessonCalculation(pick)
    for variable, key in _GIVENS.items():
        calculation.give(variable, value_of(line, key), role="ambient pressure" if variable is lift.P_out else None)
    plant = GivenLine(line, calculation, method.solve, keys)
    _add_audit(calculation, plant)
    _add_blower(calculation)
    if pick.givens:
        fault = "With so little air, the drop no longer falls as the air is turned down. Raise w_g."
        require(pick, calculation, "less_air", _falls_with_less_air(plant, calculation.values), fault)
    calculation.give(n.w_g, quantity(_DUTIES[diameter][2], "kg/s"), "w_g_new", meaning="new mass rate of air")
    facts = {"power_allowed": f"{100 * _POWER_ALLOWED:.0f}", "margin": ADVISED_MARGIN}
    code: dict[str, Callable[[Values], Any]] = {
        "w_g_new": partial(_design_fault, plant),
        "with_papers_slopes": lambda values: _papers_inlet_pressure(values["H"]),
    }
    return Questions(_QUESTIONS, calculation, symbols=_SYMBOLS, facts=facts, code=code).problem(line)


@cache
def _paper_line() -> Line:
    return Line.example("fly-ash-lift")


def _line(pick: Picker, diameter: int) -> Line:
    solids, air, _ = _DUTIES[diameter]
    return _paper_line().with_changes(
        {
            "title": "Fly ash from a power station to its silo",
            "pipe.diameter": f"{diameter} mm",
            "route.0.length": f"{pick('H', 40, range(30, 51, 2))} m",
            "solids.rate": f"{pick('w_s', 40, solids)} t/h",
            "gas.mass_rate": f"{pick('w_g', 100, air) / 100} kg/s",
            "solids.particle_diameter": f"{pick('d_p', 150, range(120, 201, 10))} um",
            "solids.particle_density": f"{pick('rho_p', 2200, [2100, 2200, 2300])} kg/m^3",
            "air_lift.polytropic_exponent": 1.4,
        }
    )


def _shoot(calculation: Calculation, name: str, form: str, latex: str, meaning: str) -> None:
    step = method.integration([""], form, is_pressure=True)

    def from_the_outlet(rho_out: float, **values: float) -> float:
        """The method counts the gas's density from ambient, and the lesson from the outlet, which is the same here."""
        return step.function(**values, P_a=values["P_out"], rho_a=rho_out)

    variables = [lift.rho_out if v.name == "rho_a" else v for v in step.variables if v.name != "P_a"]
    calculation.step(name, replace(step, variables=variables, function=from_the_outlet), latex=latex, meaning=meaning)


@cache
def _papers_inlet_pressure(height: float) -> float:
    line = _paper_line().with_changes({"route.0.length": quantity(float(height), "m")})
    return float(method.solve(line).profiles[0].P[0])


def _walls_and_weight_of_gas(result: LiftResult) -> float:
    (up,) = result.profiles
    walls = sum(si(result.losses[cause]) for cause in ("gas friction", "solids friction"))
    return walls + (up.rho_g[0] + up.rho_g[-1]) / 2 * n.g.constant * up.y[-1]


def _add_audit(calculation: Calculation, plant: GivenLine[LiftResult]) -> None:
    def reading(variable: Variable, source: str, read: Callable[[LiftResult], float]) -> None:
        """A value that the student takes from the solved lift, so that no earlier answer of theirs changes it."""

        def function(values: Values) -> float:
            return float(read(plant.solved(values)))

        procedure = plant.step("Read from the solved lift", variable, rf"\text{{{source}}}", [_y], function)
        calculation.step(variable.name, procedure, y="H")

    meaning = "absolute pressure at the foot, by the published equation"
    _shoot(calculation, "P_published", "published", r"P_\mathrm{published}", meaning)
    calculation.step("A", flow.pipe_area)
    reading(_t, "the profile's last time", lambda result: result.profiles[0].t[-1])
    reading(_Vp_out, "the profile's last particle velocity", lambda result: result.profiles[0].V_p[-1])
    reading(_V_in, "the profile's first gas velocity", lambda result: result.profiles[0].V[0])
    reading(_V_out, "the profile's last gas velocity", lambda result: result.profiles[0].V[-1])
    reading(_rest, "the sum worked out in the lesson", _walls_and_weight_of_gas)
    calculation.step("dP_weight", _holding_up)
    calculation.step("dP_accel", _accelerating)
    calculation.step("gap", _unexplained, P_in="P_published")


def _add_blower(calculation: Calculation) -> None:
    _shoot(calculation, "P_in", "consistent", lift.P_in.latex, "absolute pressure at the foot, by the mended equation")
    calculation.step("W", lift.polytropic_power)
    calculation.step("e", lift.specific_energy)


def _falls_with_less_air(plant: GivenLine[LiftResult], values: Values) -> bool:
    mended = {"air_lift.gas_momentum": "consistent"}
    try:
        now, less = (plant.solved({**values, "w_g": share * values["w_g"]}, mended) for share in (1, 0.95))
    except InputError:
        return False
    return less.pressure_drop < now.pressure_drop


def _design_fault(plant: GivenLine[LiftResult], values: Values) -> str | None:
    result = plant.solved({**values, "w_g": values["w_g_new"]}, {"air_lift.gas_momentum": "consistent"})
    margin = min(limit.margin for limit in result.limits if limit.kind == "choking")
    if margin < ADVISED_MARGIN:
        return f"Too little air: at the foot it moves at only {margin_text(margin)} times the choking velocity."
    assert result.power is not None  # the line has a polytropic exponent
    share = si(result.power) / values["W"]
    if share > _POWER_ALLOWED:
        return f"Too much air: the blower still needs {math.ceil(100 * share)} % of the planned power."
    return None
