"""The momentum balance: derive it, then use it on a sloping pipe whose two wall forces are known."""

from collections.abc import Mapping
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.physics import flow, momentum, slip
from pneuteach.physics import notation as n
from pneuteach.physics.wall_friction import F_gw, F_pw
from pneuteach.problems import momentum_questions as questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.tutor.blanks import Design, Number
from pneuteach.tutor.mistakes import wrong_formula, wrong_input, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

_SUGAR = "The sugar line"
# A design must use most of the blower. Half a per cent over lets a student round the exact limit up.
_LEAST_USE, _MOST_USE = 0.95, 1.005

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

_MISTAKES = (
    wrong_value("solids fraction for voidage", "That is the share that the sugar fills. The voidage is the gas's.",
                "voidage", lambda values: 1 - values["voidage"]),
    wrong_formula("gas left out", "That lifts only the solids. The gas has weight too.", _LIFT,
                  "(1 - epsilon) * rho_p * g * L * sin(theta)"),
    wrong_formula("solids not lifted", "That lifts only the gas. The solids are most of the weight.", _LIFT,
                  "epsilon * rho_g * g * L * sin(theta)"),
    wrong_formula("cosine for sine", "That uses the ground covered. Gravity counts the height gained.", _LIFT,
                  _LIFT.formula.replace("sin", "cos")),
    wrong_formula("length for height", "That lifts through the pipe's whole length. It gains less height than that.",
                  _LIFT, _LIFT.formula.replace(" * sin(theta)", "")),
    wrong_formula("degrees for radians", "The sine took the bare number of degrees as radians. Keep the unit on.",
                  _LIFT, _LIFT.formula.replace("theta", "theta * 180 / pi")),
    wrong_input("voidage for solids fraction", "The two shares are swapped. The voidage is the gas's, and is near 1.",
                n.epsilon, lambda epsilon, _: 1 - epsilon, [_LIFT, _ACCELERATION]),
    wrong_input("slip left out", "That has the solids at the gas's velocity. They lag behind it.",
                n.V_p, lambda _, values: values["V"]),
    wrong_formula("gas left out", "That accelerates only the solids. The gas starts from rest too.", _ACCELERATION,
                  momentum.solids_acceleration.formula),
    wrong_formula("solids left out", "That accelerates only the gas. The solids start from rest too.", _ACCELERATION,
                  momentum.gas_acceleration.formula),
    wrong_formula("the ½ left out", "In the six-term equation each acceleration has a ½. A later section questions it.",
                  _ACCELERATION, _ACCELERATION.formula.replace(" / 2", ""), _ACCELERATION.formula.removesuffix(" / 2")),
    wrong_formula("one wall force left out", "The wall holds back both the gas and the solids.", momentum.level_pipe,
                  "F_gw * L", "F_pw * L"),
    wrong_formula("acceleration counted twice", "Your total already holds the lecture's share of this momentum.", _FULL,
                  "dP_line + G * V_p"),
    wrong_formula("the ½ kept", "That is still the lecture's total. The solids' acceleration has changed.", _FULL,
                  "dP_line"),
)  # fmt: skip


def build(pick: Picker) -> Problem:
    calculation = _calculation(pick)
    given = {name: entry.quantity for name, entry in calculation.givens.items()}
    asked = [
        *questions.DERIVATION,
        *(Number(name, group=_SUGAR) for name in ("voidage", "dP_friction", "dP_lift", "dP_accel", "dP_line")),
        questions.AT_CONSTANT_FLUX,
        Number("dP_full", group=questions.AT_CONSTANT_FLUX.group),
        questions.GAS_HALF,
        questions.FASTER,
        _add_design(calculation),
    ]
    return Problem(
        "momentum",
        "The momentum balance on a sloping pipe",
        calculation,
        asked,
        statement=f"A bakery blows **{given['w_s']}** of sugar up a straight pipe, {given['L']} long, that slopes at "
        f"{given['theta'].magnitude:g}° to the top of a silo. Air and sugar both start from rest. "
        "**How much pressure does that take, and what is it spent on?**",
        mistakes=(*_MISTAKES, *TYPICAL),
        symbols=questions.SYMBOLS,
    )


def _calculation(pick: Picker) -> Calculation:
    calculation = Calculation()
    give, step = calculation.give, calculation.step
    gas, solids, gas_wall = pick("V", (22, 16, 58), [(20, 14.5, 48), (21, 15, 53), (22, 16, 58), (23, 17, 63)])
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
    rating = f"{pick('dP_rating', 14, [14, 15, 16])} kPa"
    give(n.dP, rating, "dP_rating", latex=r"\Delta P_\mathrm{rating}", meaning="most pressure that the blower can add")
    step("A", flow.pipe_area)
    step("G", flow.solids_flux)
    step("voidage", flow.voidage)
    step("V_i", slip.interstitial_velocity, epsilon="voidage")
    for name, equation, meaning in (
        ("friction", momentum.level_pipe, "pressure spent on wall friction, gas and solids together"),
        ("lift", _LIFT, "pressure spent on lift, gas and solids together"),
        ("accel", _ACCELERATION, "pressure spent on acceleration, gas and solids together"),
        ("line", _TOTAL, "pressure drop by the six-term equation"),
        ("full", _FULL, "pressure drop when the solids are charged their full momentum"),
    ):
        inputs = {"epsilon": "voidage"} if n.epsilon in equation.variables else {}
        step(f"dP_{name}", equation, latex=rf"\Delta P_\mathrm{{{name}}}", meaning=meaning, **inputs)
    return calculation


def _drop_at(rate: float, values: Mapping[str, Any]) -> float:
    """The drop at another solids rate, with the solids' wall force in proportion and their full momentum."""
    state = dict(values) | {"w_s": rate, "F_pw": values["F_pw"] * rate / values["w_s"]}
    state["epsilon"] = flow.voidage.evaluate(state)
    state["V_i"] = slip.interstitial_velocity.evaluate(state)
    return momentum.balance.evaluate(state) + momentum.solids_acceleration.evaluate(state)


def _fault(values: Mapping[str, Any]) -> str | None:
    use = _drop_at(values["w_new"], values) / values["dP_rating"]
    if use > _MOST_USE:
        return (
            "At this rate the line needs more than the blower can add. "
            "All three of the solids' terms grow with the rate, and their momentum is charged in full."
        )
    if use < _LEAST_USE:
        return "The blower can do this, but it has more than 5 % to spare. The gas's terms do not grow with the rate."
    return None


def _add_design(calculation: Calculation) -> Design:
    values = calculation.values
    empty, now = _drop_at(0, values), _drop_at(values["w_s"], values)
    tonnes = 3.6 * values["w_s"] * (0.98 * values["dP_rating"] - empty) / (now - empty)
    calculation.give(n.w_s, f"{tonnes:.1f} t/h", "w_new", latex=r"w_\mathrm{new}", meaning="new solids rate")
    return Design(
        "w_new",
        "Choose a solids rate that uses between 95 % and 100 % of the blower's rating. The velocities stay as they "
        "are, $F_{pw}$ grows in proportion to the rate, and the solids are charged their full momentum.",
        group="A design of your own",
        fault=_fault,
        hints=[
            "Sort the six terms into those that belong to the gas and those that belong to the solids.",
            "The gas's three terms hardly change. Each of the solids' three is proportional to the rate.",
            "Take the gas's terms off the rating. How many times do today's solids' terms fit into what is left?",
        ],
        working="The drop is the gas's three terms, plus the solids' three times the ratio of new rate to old. "
        "Set that just below the rating, and solve for the ratio.",
    )
