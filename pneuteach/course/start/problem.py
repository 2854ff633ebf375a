"""Units at work: how fast is the air behind a blower, given its data sheet and a gauge?"""

from pneuteach.calculation import Calculation
from pneuteach.physics import basics, flow
from pneuteach.physics import notation as n
from pneuteach.problems.typical import TYPICAL
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Number, Option
from pneuteach.tutor.mistakes import wrong_factor, wrong_formula, wrong_input
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

_FLOWS = {4: range(450, 601, 25), 5: range(700, 901, 25), 6: range(1000, 1301, 50)}  # SCFM, by inches of pipe

_MISTAKES = (
    wrong_factor(
        "lost g_c",
        "A factor of g_c is lost. Mass times g comes out in lb·ft/s², and one lbf is 32.174 of those.",
        [32.174, 1 / 32.174],
        lambda step: step.equation is basics.weight,
    ),
    wrong_input(
        "sea-level pressure",
        "That adds the pressure at sea level, as psig does. This plant has its own ambient pressure.",
        basics.P_a,
        lambda *_: 101325.0,
    ),
    wrong_formula("standard conditions", "That is still the standard flow.", basics.actual_flow, "Q_std"),
    wrong_formula(
        "temperature left out", "That allows for the pressure alone. The air is also warmer than the standard.",
        basics.actual_flow, "Q_std * P_std / P",
    ),
    wrong_formula(
        "ratio upside down", ("A ratio is upside down. Higher pressure shrinks the air, "
        "and higher temperature swells it."),
        basics.actual_flow, "Q_std * (P / P_std) * (T / T_std)", "Q_std * (P_std / P) * (T_std / T)",
        "Q_std * (P / P_std) * (T_std / T)",
    ),
    wrong_formula(
        "temperature not absolute", ("The temperatures went in as °F or °C. "
        "Their ratio needs °R or K."), basics.actual_flow,
        "Q_std * (P_std / P) * (T - 255.372) / (T_std - 255.372)", ("Q_std * (P_std / P) * (T - 273.15) / "
        "(T_std - 273.15)"),
    ),
    wrong_input(
        "standard conditions", "That uses the standard flow. The pipe holds the actual one.",
        basics.Q_act, lambda _, values: values["Q_std"],
    ),
    wrong_formula("the ½ left out", "The dynamic pressure has a half in it.", basics.dynamic_pressure, "rho_g * V**2"),
)  # fmt: skip

_FORMULA = Algebra(
    "V_formula",
    "Write the velocity $V$ in terms of the mass rate of gas $w_g$, its density $\\rho_g$ and the area $A$.",
    group="Formulas and choices",
    unknown=n.V,
    formula=flow.gas_velocity.formula,
    hints=(
        "In one second, a plug of gas of length $V$ passes. What is its volume, and what is its mass?",
        "That mass is $w_g = \\rho_g\\,V A$. Solve for $V$.",
    ),
    slips=[("volume flow", "That is the volume flow. It must still be spread over the pipe's area.", "w_g / rho_g")],
    working="A plug of length $V$ and area $A$ passes each second, so $w_g = \\rho_g\\,V A$.",
)

_PREDICTION = Choice(
    "clogged",
    "A filter downstream clogs, and the gauge rises. The standard flow and the temperature stay as they are. "
    "What happens to the air at the gauge?",
    group="Formulas and choices",
    options={
        "faster": Option(
            "It speeds up.",
            "A higher pressure sounds like a harder push, but the mass rate has not changed. What has the pressure "
            "done to the volume of that mass?",
        ),
        "same": Option(
            "It keeps its speed.",
            "A fixed standard flow fixes the mass rate, not the volume that this mass fills in the pipe.",
        ),
        "slower": Option("It slows down.", "The same mass is squeezed into less volume, so it moves more slowly."),
    },
    answer="slower",
    hints=("A standard flow is a mass rate.", "Look at your formula for $V$. Which of its symbols changes?"),
)


def build(pick: Picker) -> Problem:
    diameter = pick("D", 4, list(_FLOWS))
    calculation = Calculation("US")
    give, step = calculation.give, calculation.step
    give(n.Q_std, f"{pick('Q_std', 500, _FLOWS[diameter])} SCFM")
    give(n.P_std, "14.7 psia")
    give(basics.T_std, "68 degF")
    give(n.D, f"{diameter} in")
    give(basics.P_gauge, f"{pick('P_gauge', 6, [6, 6.5, 7, 7.5, 8, 8.5, 9])} psi")
    give(basics.P_a, f"{pick('P_a', 13.5, [12.5, 13, 13.5, 14])} psia", meaning="ambient pressure at the plant")
    give(n.T, f"{pick('T', 140, range(120, 161, 10))} degF", meaning="temperature of the air in the pipe")
    give(n.M, "29 g/mol")
    give(basics.m, f"{pick('m', 55, range(40, 61, 5))} lb", meaning="mass of a sack of pellets")
    calculation.group = "Mass and force"
    step("A", flow.pipe_area)
    step("W", basics.weight, meaning="weight of the sack")
    calculation.group = "The air in the pipe"
    step("P", basics.absolute_pressure)
    step("rho_g", flow.gas_density)
    step("Q_act", basics.actual_flow)
    step("V", basics.mean_velocity)
    step("q", basics.dynamic_pressure)
    asked: list[Blank | str] = [Number("A", group="A first blank"), *list(calculation.steps)[1:], _FORMULA, _PREDICTION]
    statement = (
        f"The blower's data sheet says **{calculation['Q_std']}**. It feeds a pipe of {calculation['D']} bore, where a "
        f"gauge reads {calculation['P_gauge']} and a thermometer {calculation['T']}. The plant is in the hills, where "
        f"the ambient pressure is {calculation['P_a']}a. **How fast is the air in the pipe?**"
    )
    return Problem(
        "start",
        "Start here: the air behind a blower",
        calculation,
        asked,
        statement=statement,
        mistakes=(*_MISTAKES, *TYPICAL),
        symbols=(n.V, n.w_g, n.rho_g, n.A),
    )
