"""The capstone: three methods give three answers for one line. Why, and what should a designer do about it?"""

import math
from collections.abc import Callable
from functools import cache, lru_cache

from pneuteach.calculation import Calculation
from pneuteach.course.capstone.design import add_design, allowance
from pneuteach.equation import Equation, Procedure
from pneuteach.line import Line
from pneuteach.methods import Result, solve
from pneuteach.methods.properties import si
from pneuteach.physics import flow, losses, particle_velocity
from pneuteach.physics import notation as n
from pneuteach.physics.zenz_othmer import K
from pneuteach.problems import capstone_questions as questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.problems.verdict import rating
from pneuteach.tutor.blanks import Blank, Number
from pneuteach.tutor.mistakes import wrong_formula, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import quantity
from pneuteach.variable import Variable

NUDGE = 0.05


def _drop(name: str, mark: str, meaning: str) -> Variable:
    return n.dP.like(name, name, rf"\Delta P_\mathrm{{{mark}}}", meaning)


_segments = _drop("dP_segments", "segments", "pressure drop by the segments method")
_balance = _drop("dP_balance", "balance", "pressure drop by the momentum balance")
_zenz = _drop("dP_zenz", "zenz", "pressure drop by the Zenz–Othmer method")
_gas = _drop("dP_gas", "gas", "gas friction by the segments method")
_solids = _drop("dP_solids", "solids", "solids friction by the segments method")
_swapped = _drop("dP_swapped", "swapped", "pressure drop by the momentum balance, with the other constant")
_wider = _drop("dP_wider", "wider", "pressure drop by the segments method, in a pipe that is 5 % wider")
_highest = _drop("dP_highest", "highest", "highest of the three pressure drops")
_other_phi = n.phi.like("phi_handout", "phi_handout", r"\varphi_\mathrm{handout}", "velocity ratio by the handout")
_worst = Variable("worst_ratio", "worst_ratio", r"r_\mathrm{worst}", "lowest ratio of model to measurement in a riser")

_IMPLIED = Equation(
    "Friction multiplier that a result implies", K.like("K_implied", "K_implied", r"K_\mathrm{implied}",
    "friction multiplier that the segments method implies"), "dP_solids / (mu * dP_gas)", (_solids, n.mu, _gas),
    idea="Zenz and Othmer take the solids' friction as K times the loading times the gas's friction. Solve that for K.",
)  # fmt: skip
_FACTOR = Equation(
    "Effect of the velocity ratio on the solids' friction",
    Variable("friction_ratio", "friction_ratio", "x", "solids' friction with the handout's fit over the lecture's"),
    "((1 - phi_handout)**2 / phi_handout) / ((1 - phi)**2 / phi)", (_other_phi, n.phi),
    idea="Write your formula for the wall force once with each velocity ratio, and divide. All the rest cancels.",
)  # fmt: skip
_SHARE = Equation(
    "Share of the gap", Variable("share", "share", "s", "share of the gap that the constant explains", domain="finite"),
    "(dP_balance - dP_swapped) / (dP_balance - dP_segments)", (_balance, _swapped, _segments),
    idea="Set the distance that the momentum balance has moved against the distance that it had to go.",
)  # fmt: skip
_SENSITIVITY = Equation(
    "Sensitivity", Variable("S_D", "S_D", "S_D", "sensitivity of the drop to the pipe's diameter", domain="finite"),
    f"(dP_wider / dP_segments - 1) / {NUDGE}", (_wider, _segments),
    idea="Divide the relative change in the pressure drop by the relative change in the input. Keep the sign.",
)  # fmt: skip
_SHORTFALL = Equation(
    "Allowance that covers a low prediction",
    Variable("shortfall", "shortfall", r"a_\mathrm{worst}", "share to add to the model to reach the worst point"),
    "1 / worst_ratio - 1", (_worst,),
    idea="An allowance is a share of the prediction, since that is all that a designer has.",
)  # fmt: skip
_HIGHEST = Procedure(
    "Highest of three", _highest,
    r"\max(\Delta P_\mathrm{segments}, \Delta P_\mathrm{balance}, \Delta P_\mathrm{zenz})",
    (_segments, _balance, _zenz), function=lambda **drops: max(drops.values()),
    idea="With no test to rule a method out, the highest has to be taken seriously.",
)  # fmt: skip
_TO_ORDER = Equation(
    "Rating with an allowance", _drop("dP_order", "order", "blower rating to order for the existing pipe"),
    "(1 + allowance) * dP_highest + dP_intake", (allowance, _highest, losses.dP_intake),
    idea="Put the allowance on the highest of the three pressure drops. Then add the intake's loss, which is known.",
)  # fmt: skip

_MISTAKES = (
    wrong_formula("loading left out", "K compares a pound of solids with a pound of air, so allow for the loading.",
                  _IMPLIED, "dP_solids / dP_gas"),
    wrong_formula("ratio upside down", "That is the lecture's friction over the handout's.", _FACTOR,
                  "((1 - phi)**2 / phi) / ((1 - phi_handout)**2 / phi_handout)"),
    wrong_formula("crowding left out", "That is the change in the drag on one pellet. Their number changes too.",
                  _FACTOR, "(1 - phi_handout)**2 / (1 - phi)**2"),
    wrong_value("line not changed", "That has the old constant. with_changes makes a new line: solve that one.",
                "dP_swapped", lambda v: v["dP_balance"]),
    wrong_value("wrong method", "That is the segments method, which is this line's own. Name the method to use.",
                "dP_swapped", lambda v: v["dP_segments"]),
    wrong_value("blower's rise", "That is the blower's pressure rise, which includes the intake. Give the line's drop.",
                "dP_swapped", lambda v: v["dP_swapped"] + v["dP_intake"]),
    wrong_value("pipe not changed", "That is the old pipe. with_changes makes a new line: solve that one.",
                "dP_wider", lambda v: v["dP_segments"]),
    wrong_formula("share that is left", "That is the part of the gap that remains.", _SHARE,
                  "(dP_swapped - dP_segments) / (dP_balance - dP_segments)"),
    wrong_formula("share of the drop", "That is a share of the whole drop. Divide by the gap between the methods.",
                  _SHARE, "(dP_balance - dP_swapped) / dP_balance"),
    wrong_formula("sign lost", "Does a wider pipe raise the drop, or lower it? The sign says which.", _SENSITIVITY,
                  f"(1 - dP_wider / dP_segments) / {NUDGE}"),
    wrong_formula("not per unit of change", "That is the change in the drop. Divide it by the change in the diameter.",
                  _SENSITIVITY, "dP_wider / dP_segments - 1"),
    wrong_formula("share of the measurement", "That is a share of the measurement. Add it to the prediction, and you "
                  "will still fall short.", _SHORTFALL, "1 - worst_ratio"),
    wrong_formula("factor for allowance", "That is the factor to multiply by. Give only the share that is added.",
                  _SHORTFALL, "1 / worst_ratio"),
    wrong_formula("intake left out", "The blower must also overcome the loss in its intake.", _TO_ORDER,
                  "(1 + allowance) * dP_highest"),
    wrong_formula("allowance on the intake", "That puts the allowance on the intake too. Add the intake's loss last.",
                  _TO_ORDER, "(1 + allowance) * (dP_highest + dP_intake)"),
    wrong_value("the air's power", "That is the power for the air's friction alone. Use your two drops.", "S_D",
                lambda _: -5.0),
    wrong_value("median for worst", "That covers the median point. Use the worst.", "shortfall",
                lambda _: 1 / 0.86 - 1),
    wrong_formula("allowance left out", "That has no allowance.", _TO_ORDER, "dP_highest + dP_intake"),
    wrong_value("mean of the methods", "That starts from the mean. The rule starts from the highest.", "dP_order",
                lambda v: (1 + v["allowance"]) * (v["dP_segments"] + v["dP_balance"] + v["dP_zenz"]) / 3
                + v["dP_intake"]),
)  # fmt: skip


def build(pick: Picker) -> Problem:
    line = _line(pick)
    calculation = solve(line, "momentum-balance").calculation
    calculation.give(K, line.zenz_othmer.friction_multiplier, meaning="friction multiplier (assumed)")
    calculation.give(rating, line.blower.max_pressure_rise)
    calculation.give(allowance, pick("allowance", 0.15, [0.1, 0.15, 0.2]))
    calculation.give(_worst, 0.73)  # rounded from tests/benchmarks/riser.py
    _add_steps(calculation, line)
    asked: list[Blank | str] = [
        questions.CAUSE,
        questions.CULPRIT, questions.WALL_FORCE, Number("friction_ratio", tolerance=0.02), "dP_swapped",
        Number("share", tolerance=0.02), Number("K_implied", tolerance=0.02), questions.LIGHTER,
        questions.GAS_LAW, questions.STRONGEST, "dP_wider", Number("S_D", tolerance=0.03), questions.WORTH_A_TEST,
        "shortfall", questions.POLICY, Number("dP_order", tolerance=0.0025),  # an allowance on the intake is 0.3 % more
        *add_design(calculation, line, pick),
    ]  # fmt: skip
    return Problem(
        "capstone",
        "Which method? Three answers for one line",
        calculation,
        asked,
        statement=(
            f"A plant means to blow **{line.solids.rate.m_as('lb/h'):,.0f} lb/h** of HDPE pellets through "
            f"{line.length:.0f} of {line.pipe.diameter} pipe, with {line.gas.flow} of air. Its blower can add "
            f"{line.blower.max_pressure_rise}. Three engineers check the line, each by a published method, and none "
            "makes a mistake. One says that it will work, and two say that it will not. **What do you tell the plant?**"
        ),
        mistakes=(*_MISTAKES, *TYPICAL),
        symbols=questions.SYMBOLS,
        line=line,
    )


@cache
def _handout_line() -> Line:
    return Line.example("hdpe")


def _line(pick: Picker) -> Line:
    size = pick("d_p", 4, [3.5, 4])
    return _handout_line().with_changes(
        {
            "solids.rate": f"{pick('w_s', 30000, range(28000, 33001, 500))} lb/h",
            "gas.flow": f"{pick('Q_std', 1375, [1375, 1400, 1425])} SCFM",
            "solids.particle_diameter": f"{size} mm",
            # In Newton's range the terminal velocity goes with the root of the size.
            "solids.terminal_velocity": f"{30.6 * math.sqrt(size / 4):.1f} ft/s",
            "route.0.length": f"{pick('L_feed', 100, range(90, 121, 10))} ft",
            "route.2.length": f"{pick('L_riser', 50, range(40, 61, 5))} ft",
            "route.4.length": f"{pick('L_far', 325, [300, 325, 350])} ft",
            "blower.max_pressure_rise": f"{pick('dP_rating', 5, [5.25, 5.5])} psi",
            "zenz-othmer.friction_multiplier": pick("K", 0.4, [0.4, 0.45, 0.5]),
        }
    )


def _add_steps(calculation: Calculation, line: Line) -> None:
    @lru_cache(maxsize=64)  # every check works the whole sheet again
    def run(method: str, diameter: float, hinkle: str = "lecture") -> Result:
        changes = {"pipe.diameter": quantity(float(diameter), "m"), "momentum-balance.hinkle": hinkle}
        return solve(line.with_changes(changes), method)

    def by_library(result: Variable, idea: str, function: Callable[[float], float], code: str = "") -> None:
        formula = rf"\texttt{{{code}}}" if code else r"\text{its entry in the table of methods}"
        title = result.meaning[0].upper() + result.meaning[1:]
        calculation.step(result.name, Procedure(title, result, formula, (n.D,), function=function, idea=idea))

    read = "Read it from `compare(sheet.line)`."
    calculation.group = questions.THREE_ANSWERS
    by_library(_segments, read, lambda D: si(run("segments", D).pressure_drop))
    by_library(_balance, read, lambda D: si(run("momentum-balance", D).pressure_drop))
    by_library(_zenz, read, lambda D: si(run("zenz-othmer", D).pressure_drop))

    calculation.group = questions.THE_CONSTANT
    calculation.step("phi_handout", particle_velocity.hinkle_handout, latex=_other_phi.latex)
    calculation.step("friction_ratio", _FACTOR)
    swap = 'Make `swapped = line.with_changes({"momentum-balance.hinkle": "handout"})`, solve it, and take its drop.'
    by_library(
        _swapped,
        swap,
        lambda D: si(run("momentum-balance", D, "handout").pressure_drop),
        'solve(swapped, "momentum-balance")',
    )
    calculation.step("share", _SHARE)
    calculation.step("mu", flow.loading)
    by_library(_gas, read, lambda D: si(run("segments", D).losses["gas friction"]))
    by_library(_solids, read, lambda D: si(run("segments", D).losses["solids friction"]))
    calculation.step("K_implied", _IMPLIED)

    calculation.group = questions.THE_INPUTS
    widen = 'Make `wider = line.with_changes({"pipe.diameter": 1.05 * given.D})`, and solve that line.'
    by_library(_wider, widen, lambda D: si(run("segments", D * (1 + NUDGE)).pressure_drop), 'solve(wider, "segments")')
    calculation.step("S_D", _SENSITIVITY)

    calculation.group = "Against measurement"
    calculation.step("shortfall", _SHORTFALL)

    calculation.group = questions.THE_MARGIN
    calculation.step("dP_highest", _HIGHEST)
    calculation.step("dP_order", _TO_ORDER)
