"""The momentum balance: derive it, then use it on a sloping pipe whose two wall forces are known."""

from operator import itemgetter
from pathlib import Path

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import follows_givens, require
from pneuteach.equation import Equation
from pneuteach.errors import InputError
from pneuteach.physics import flow, momentum, slip
from pneuteach.physics import notation as n
from pneuteach.physics.wall_friction import F_gw, F_pw
from pneuteach.problems.questions import Questions
from pneuteach.problems.verdict import rating
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

_QUESTIONS = Path(__file__).with_name("questions.toml")

# The gas's velocity and the solids' in m/s, and the gas's wall force in Pa/m.
_FLOWS = ((20, 14.5, 48), (21, 15, 53), (22, 16, 58), (23, 17, 63))
# A design must use most of the blower. Half a per cent over lets a student round the exact limit up.
_LEAST_USE, _MOST_USE = 0.95, 1.005

_V_1 = n.V.like("V_1", "inlet_velocity", "V_1", "velocity at the lower end")
_V_2 = n.V.like("V_2", "outlet_velocity", "V_2", "velocity at the upper end")
_F_D = F_gw.like("F_D", "drag", "F_D", "drag on the solids, per unit volume")
_F_net = F_gw.like("F_net", "net_force", r"F_\mathrm{net}", "net force on the solids", domain="finite")
_gain = F_gw.like("gain", "gain", r"\text{gain}", "the solids' rate of gain of momentum", domain="finite")
_dPdx = F_gw.like("dPdx", "gradient", r"\frac{dP}{dx}", "pressure gradient", domain="finite")
_dVidx = Variable("dVidx", "gas_gradient", r"\frac{dV_i}{dx}", "gradient of the gas velocity", "1/s", domain="finite")
_dVpdx = _dVidx.like("dVpdx", "solids_gradient", r"\frac{dV_p}{dx}", "gradient of the particle velocity")

_SYMBOLS = (
    *(n.rho_g, n.rho_p, n.rho_mix, n.epsilon, n.g, n.L, n.theta, n.V, n.V_i, n.V_p, n.G, _V_1, _V_2),
    *(F_gw, F_pw, _F_D, _dPdx, _dVidx, _dVpdx),
)

_LIFT = Equation(
    "Pressure drop to lift gas and solids", n.dP, "(epsilon * rho_g + (1 - epsilon) * rho_p) * g * L * sin(theta)",
    (n.epsilon, n.rho_g, n.rho_p, n.g, n.L, n.theta),
    idea="Weigh the gas and the solids in a unit volume, and lift both through the height that the pipe gains.",
)  # fmt: skip
_ACCELERATION = Equation(
    "Pressure drop to accelerate gas and solids", n.dP,
    f"{momentum.gas_acceleration.formula} + {momentum.solids_acceleration.formula}",
    (n.epsilon, n.rho_g, n.V_i, n.rho_p, n.V_p),
    idea="Each phase costs one dynamic pressure, with its own mass per unit volume and its own velocity.",
)  # fmt: skip
_PARTS = [
    n.dP.like(f"dP_{name}", name, rf"\Delta P_\mathrm{{{name}}}", name)
    for name in ("friction", "lift", "accel", "line")
]
_TOTAL = Equation(
    "Pressure drop of the line", n.dP, "dP_friction + dP_lift + dP_accel", _PARTS[:3],
    idea="The pressure must do all three jobs, so the drops add up.",
)  # fmt: skip
_FULL = Equation(
    "Pressure drop of the line, at constant solids flux", n.dP, "dP_line + G * V_p / 2", (_PARTS[3], n.G, n.V_p),
    idea="Only the solids' acceleration changes. Your total has paid for part of it already: add what is missing.",
)  # fmt: skip


@follows_givens(V_p=itemgetter("V"), F_gw=lambda values: values["rho_g"] * values["V"] ** 2 / values["D"])
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    calculation = _calculation(pick)
    degrees, values = calculation["theta"].m_as("deg"), calculation.values
    if not 0 <= degrees <= 90:
        raise InputError("The pipe climbs, so theta must be from 0° to 90°.")
    require(pick, calculation, "voidage", values["V_p"] < values["V_i"], "The sugar outruns the air. Lower V_p.")
    require(pick, calculation, "faster", degrees > 0, "A level pipe has no lift to shrink. Make theta more than 0°.")
    _add_design(calculation)
    return Questions(
        _QUESTIONS,
        calculation,
        symbols=_SYMBOLS,
        unknowns=(n.dP, _F_net, _gain),
        facts={"degrees": f"{degrees:g}"},
        code={"w_new": _fault},
    ).problem()


def _calculation(pick: Picker) -> Calculation:
    calculation = LessonCalculation(pick)
    give, step = calculation.give, calculation.step
    gas, solids, gas_wall = pick.row("V", (22, 16, 58), dict.fromkeys(_FLOWS, ()), V="m/s", V_p="m/s", F_gw="Pa/m")
    give(n.w_s, f"{pick('w_s', 5, [4, 4.2, 4.4, 4.6, 4.8, 5, 5.2, 5.4])} t/h")
    give(n.rho_p, "1590 kg/m^3")
    give(n.rho_g, "1.2 kg/m^3")
    give(n.D, "100 mm")
    give(n.L, f"{pick('L', 25, range(18, 29))} m")
    give(n.theta, f"{pick('theta', 35, [20, 25, 30, 35, 40, 50, 55])} deg")
    give(n.V, f"{gas} m/s", meaning="superficial gas velocity")
    give(n.V_p, f"{solids} m/s", meaning="particle velocity, once up to speed")
    give(F_gw, f"{gas_wall} Pa/m")
    give(F_pw, f"{pick('F_pw', 120, range(100, 131, 5))} Pa/m")
    give(rating, f"{pick('dP_rating', 14, [14, 15, 16])} kPa")
    step("A", flow.pipe_area)
    step("G", flow.solids_flux)
    step("voidage", flow.voidage)
    step("V_i", slip.interstitial_velocity, epsilon="voidage")

    def drop(name: str, equation: Equation, meaning: str, **inputs: str) -> None:
        step(f"dP_{name}", equation, latex=rf"\Delta P_\mathrm{{{name}}}", meaning=meaning, **inputs)

    drop("friction", momentum.level_pipe, "pressure spent on wall friction, gas and solids together")
    drop("lift", _LIFT, "pressure spent on lift, gas and solids together", epsilon="voidage")
    drop("accel", _ACCELERATION, "pressure spent on acceleration, gas and solids together", epsilon="voidage")
    drop("line", _TOTAL, "pressure drop by the six-term equation")
    drop("full", _FULL, "pressure drop when the solids are charged their full momentum")
    return calculation


def _drop_at(rate: float, values: Values) -> float:
    """The drop at another solids rate, with the solids' wall force in proportion and their full momentum."""
    state = dict(values) | {"w_s": rate, "F_pw": values["F_pw"] * rate / values["w_s"]}
    state["epsilon"] = flow.voidage.evaluate(state)
    state["V_i"] = slip.interstitial_velocity.evaluate(state)
    return momentum.balance.evaluate(state) + momentum.solids_acceleration.evaluate(state)


def _fault(values: Values) -> str | None:
    use = _drop_at(values["w_new"], values) / values["dP_rating"]
    if use > _MOST_USE:
        return (
            "At this rate the line needs more than the blower can add. "
            "All three of the solids' terms grow with the rate, and their momentum is charged in full."
        )
    if use < _LEAST_USE:
        return "The blower can do this, but it has more than 5 % to spare. The gas's terms do not grow with the rate."
    return None


def _add_design(calculation: Calculation) -> None:
    values = calculation.values
    empty, now = _drop_at(0, values), _drop_at(values["w_s"], values)
    tonnes = 3.6 * values["w_s"] * (0.98 * values["dP_rating"] - empty) / (now - empty)
    calculation.give(n.w_s, f"{max(tonnes, 0.1):.1f} t/h", "w_new", latex=r"w_\mathrm{new}", meaning="new solids rate")
