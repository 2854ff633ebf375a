"""A power station's air lift: shoot on its inlet pressure, audit the paper's equation, and then trim the air."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation, Procedure
from pneuteach.line import Line
from pneuteach.methods import air_lift as method
from pneuteach.methods.limits import ADVISED_MARGIN, margin_text
from pneuteach.methods.properties import si
from pneuteach.methods.result import drop
from pneuteach.physics import air_lift as lift
from pneuteach.physics import flow
from pneuteach.physics import notation as n
from pneuteach.problems import air_lift_questions as questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.tutor.blanks import Blank, Design, Number
from pneuteach.tutor.mistakes import Mistake, wrong_formula, wrong_input, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import quantity
from pneuteach.variable import Variable

# For each pipe size in mm: solids rates in t/h, air rates in hundredths of kg/s, and an air rate that meets the design.
_DUTIES = {
    175: (range(26, 39, 2), range(76, 85, 2), 0.5),
    200: (range(34, 51, 2), range(98, 111, 2), 0.66),
    250: (range(55, 76, 5), range(154, 171, 4), 1.03),
}
_POWER_ALLOWED = 0.7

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


def build(pick: Picker) -> Problem:
    diameter = pick("D", 200, list(_DUTIES))
    line = _line(pick, diameter)
    calculation = Calculation()
    _give(calculation, line)
    _add_audit(calculation, line)
    _add_blower(calculation)
    calculation.group = "A design of your own"
    calculation.give(n.w_g, quantity(_DUTIES[diameter][2], "kg/s"), "w_g_new", meaning="new mass rate of air")
    asked: list[Blank | str] = [
        *questions.DERIVATION,
        questions.LEAST_SLIP,
        _shooting("P_published", "air_lift.published.expr", _SHOOTING_HINT),
        *("dP_weight", "dP_accel", "gap"),
        *questions.MENDING,
        _shooting("P_in", "mended_ode", "Shoot as before, but make the slopes from the mended gas equation."),
        *("W", "e"),
        questions.LESS_AIR,
        _design(line),
    ]
    return Problem(
        "air-lift",
        "Fly ash in an air lift",
        calculation,
        asked,
        statement=_statement(line),
        mistakes=(*_MISTAKES, _papers_slopes(line), *TYPICAL),
        symbols=questions.SYMBOLS,
        line=line,
    )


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


def _statement(line: Line) -> str:
    return (
        f"The silo stands {line.length} high and must receive **{line.solids.rate}** of ash. The plan is a pipe of "
        f"{line.pipe.diameter} and {line.gas.mass_rate} of air. "
        "**What pressure and power must the blower deliver, and is that the right amount of air?**"
    )


def _give(calculation: Calculation, line: Line) -> None:
    solids, gas = line.solids, line.gas
    for variable, value in {
        n.H: line.length,
        n.D: line.pipe.diameter,
        n.w_s: solids.rate,
        n.w_g: gas.mass_rate,
        n.d_p: solids.particle_diameter,
        n.rho_p: solids.particle_density,
        lift.Vp_in: line.air_lift.entry_velocity,
        lift.P_out: gas.ambient_pressure,
        lift.rho_out: gas.density,
        n.eta: gas.viscosity,
        n.f: line.pipe.fanning_factor,
        lift.k_i: line.air_lift.impact_factor,
        lift.n: line.air_lift.polytropic_exponent,
    }.items():
        calculation.give(variable, value)


def _shoot(calculation: Calculation, name: str, form: str, latex: str, meaning: str) -> None:
    step = method.integration([""], form, is_pressure=True)

    def from_the_outlet(rho_out: float, **values: float) -> float:
        """The method counts the gas's density from ambient, and the lesson from the outlet, which is the same here."""
        return step.function(**values, P_a=values["P_out"], rho_a=rho_out)

    variables = [lift.rho_out if v.name == "rho_a" else v for v in step.variables if v.name != "P_a"]
    calculation.step(name, replace(step, variables=variables, function=from_the_outlet), latex=latex, meaning=meaning)


def _shooting(name: str, equation: str, idea: str) -> Number:
    slopes = f"slopes = make_slopes({equation}, plant)"
    aim = f'{name} = Q(newton(miss, 150e3, args=(slopes, plant), tol=1), "Pa")'
    start = f"Begin with `{slopes}`. Then call `newton` as in the worked example, and give its result a unit."
    return Number(name, hints=[idea, start], working=f"```python\n{slopes}\n{aim}\n```")


def _papers_slopes(line: Line) -> Mistake:
    @cache
    def inlet_pressure() -> float:
        return float(method.solve(_paper_line().with_changes({"route.0.length": line.length})).profiles[0].P[0])

    advice = "That uses paper_slopes, which has the paper's data built in. Make new slopes from the plant's."
    return wrong_value("the paper's slopes", advice, "P_published", lambda _: inlet_pressure())


def _reading(variable: Variable, value: float, source: str) -> Procedure:
    """A value that the student takes from the solved lift, so that no earlier answer of theirs changes it."""
    return Procedure("Read from the solved lift", variable, rf"\text{{{source}}}", (_y,), function=lambda y: value)


def _add_audit(calculation: Calculation, line: Line) -> None:
    calculation.group = "The plant's lift, by the paper"
    meaning = "absolute pressure at the foot, by the published equation"
    _shoot(calculation, "P_published", "published", r"P_\mathrm{published}", meaning)
    calculation.group = "The audit"
    calculation.step("A", flow.pipe_area)
    result = method.solve(line)
    (up,) = result.profiles
    walls = sum(si(result.losses[cause]) for cause in ("gas friction", "solids friction"))
    gas_weight = (up.rho_g[0] + up.rho_g[-1]) / 2 * n.g.constant * up.y[-1]
    for variable, value, source in (
        (_t, up.t[-1], "the profile's last time"),
        (_Vp_out, up.V_p[-1], "the profile's last particle velocity"),
        (_V_in, up.V[0], "the profile's first gas velocity"),
        (_V_out, up.V[-1], "the profile's last gas velocity"),
        (_rest, walls + gas_weight, "the sum worked out in the lesson"),
    ):
        calculation.step(variable.name, _reading(variable, float(value), source), y="H")
    calculation.step("dP_weight", _holding_up)
    calculation.step("dP_accel", _accelerating)
    calculation.step("gap", _unexplained, P_in="P_published")


def _add_blower(calculation: Calculation) -> None:
    calculation.group = "The blower"
    _shoot(calculation, "P_in", "consistent", lift.P_in.latex, "absolute pressure at the foot, by the mended equation")
    calculation.step("W", lift.polytropic_power)
    calculation.step("e", lift.specific_energy)


def _design(line: Line) -> Design:
    @cache
    def trial(w_g: float) -> tuple[float, float]:
        changes = {"gas.mass_rate": quantity(w_g, "kg/s"), "air_lift.gas_momentum": "consistent"}
        result: Any = method.solve(line.with_changes(changes))
        return si(result.power), result.tightest("choking").margin

    def fault(values: Mapping[str, Any]) -> str | None:
        power, margin = trial(float(values["w_g_new"]))
        if margin < ADVISED_MARGIN:
            return f"Too little air: at the foot it moves at only {margin_text(margin)} times the choking velocity."
        if power > _POWER_ALLOWED * values["W"]:
            return (
                f"Too much air: the blower still needs {np.ceil(100 * power / values['W']):.0f} % of the planned power."
            )
        return None

    return Design(
        "w_g_new",
        f"Choose an air rate that needs at most {100 * _POWER_ALLOWED:.0f} % of the planned power, and keeps the "
        f"air at {ADVISED_MARGIN} times the choking velocity or more. Use the mended equation.",
        hints=[
            "The power sets an upper limit on the air, and choking sets a lower one.",
            "Lower the air with the slider until the power is low enough. Stop before the choking warning appears.",
        ],
        fault=fault,
    )


_SHOOTING_HINT = (
    "Make the slopes from the published equation and the plant's data. Then find the start that misses by zero."
)
_GAUGE = "gauge for absolute", "That is the pressure above the outlet's. This blank is the absolute pressure."
_MISTAKES: tuple[Mistake, ...] = (
    wrong_value(*_GAUGE, "P_published", lambda values: values["P_published"] - values["P_out"]),
    wrong_value(*_GAUGE, "P_in", lambda values: values["P_in"] - values["P_out"]),
    wrong_value(
        "the other gas equation",
        "That comes from the published equation. Make the slopes afresh from the mended one.",
        "P_in",
        lambda values: values["P_published"],
    ),
    wrong_value(
        "the other gas equation",
        "That comes from another gas equation than the paper's. Use air_lift.published here.",
        "P_published",
        lambda values: values["P_in"],
    ),
    wrong_input(
        "the other gas equation",
        "That uses the inlet pressure from the published equation. Use the mended one's.",
        lift.P_in,
        lambda _, values: values["P_published"],
        [lift.polytropic_power],
    ),
    wrong_value(
        "weight counted twice",
        "That is the solver's own figure for the lift, which is what you are auditing. Weigh the ash yourself.",
        "dP_weight",
        lambda values: 2 * values["dP_weight"],
    ),
    wrong_value(
        "exit velocity all the way",
        "That has the solids at their exit velocity all the way up. They are slower below, so the pipe holds more.",
        "dP_weight",
        lambda v: v["w_s"] * v["H"] / v["Vp_out"] * n.g.constant / v["A"],
    ),
    wrong_formula(
        "gas left out", "That is the solids alone. The gas speeds up too.", _accelerating, f"{_SOLIDS_GAIN} / A"
    ),
    wrong_input(
        "entry velocity left out",
        "That starts the solids from rest. They enter with some velocity already.",
        lift.Vp_in,
        lambda *_: 0.0,
        [_accelerating],
    ),
    wrong_input(
        "gas from rest",
        "That starts the gas from rest. It is already moving at the foot of the pipe.",
        _V_in,
        lambda *_: 0.0,
    ),
    wrong_formula(
        "both from rest",
        "That is the momentum that leaves at the top. Take off what comes in at the foot.",
        _accelerating,
        "(w_s * Vp_out + w_g * V_out) / A",
    ),
    wrong_value("bill less drop", "That is the bill less the drop. Turn it round.", "gap", lambda v: -v["gap"]),
    wrong_formula(
        "a term left out",
        "One term is missing from the bill: wall friction and the gas's weight, in dP_rest.",
        _unexplained,
        "P_in - P_out - (dP_weight + dP_accel)",
    ),
    wrong_formula(
        "the 1 left out",
        "The 1 inside the bracket is missing. With no rise in pressure, the power must be zero.",
        lift.polytropic_power,
        lift.polytropic_power.formula.replace(" - 1) / n) - 1)", " - 1) / n))"),
    ),
    wrong_input(
        "gas rate for solids rate",
        "That shares the power among the gas. It is the solids that the plant wants lifted.",
        n.w_s,
        lambda _, values: values["w_g"],
        [lift.specific_energy],
    ),
)
