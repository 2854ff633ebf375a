"""The capstone: three methods give three answers for one line. Why, and what should a designer do about it?"""

import math
from collections.abc import Callable
from functools import cache, partial
from operator import itemgetter
from pathlib import Path
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.capstone.design import METHODS, add_design, allowance
from pneuteach.course.capstone.premises import check_premises
from pneuteach.course.given_line import GivenLine, value_of
from pneuteach.course.lesson_calculation import with_set_givens
from pneuteach.course.set_givens import falling_in_ambient_gas, follows_givens
from pneuteach.course.set_line import in_scfm, set_count, set_line, stretched, total_length
from pneuteach.course.wording import with_commas
from pneuteach.equation import Equation, Procedure
from pneuteach.errors import InputError
from pneuteach.line import Line
from pneuteach.methods import Result, solve
from pneuteach.methods.properties import si, standard_density
from pneuteach.physics import (
    flow,
    losses,
    particle_velocity,
    wall_friction,
)
from pneuteach.physics import notation as n
from pneuteach.physics.zenz_othmer import K
from pneuteach.problems.questions import Questions
from pneuteach.problems.verdict import rating
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import quantity
from pneuteach.variable import Variable

_QUESTIONS = Path(__file__).with_name("questions.toml")

NUDGE = 0.05

_SYMBOLS = (n.C_D, n.rho_g, n.rho_p, n.d_p, n.epsilon, n.V, n.V_p, n.phi, n.G, n.f, n.D, n.w_g)

# The givens that describe the line, and their keys in a line file. Those without one set the air and the route.
_KEYS = {
    "w_s": "solids.rate",
    "d_p": "solids.particle_diameter",
    "rho_p": "solids.particle_density",
    "U_t": "solids.terminal_velocity",
    "eta": "gas.viscosity",
    "P_a": "gas.ambient_pressure",
    "T": "gas.temperature",
    "M": "gas.molar_mass",
    "D": "pipe.diameter",
    "k": "pipe.roughness",
    "K": "zenz-othmer.friction_multiplier",
    **dict.fromkeys(("Q_std", "rho_std", "L_h", "feed_share", "L_v", "N_bends", "dP_cyclone"), ""),
}
# More keys, for the givens that an exercise sets.
_OTHER_KEYS = {
    "Q_std": "gas.flow",
    "L_v": "route.2.length",
    "dP_cyclone": "route.5.pressure_drop",
    "dP_intake": "blower.intake_loss",
    "dP_rating": "blower.max_pressure_rise",
}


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
_feed_share = Variable("feed_share", "feed_share", "x", "share of the level pipe that lies before the riser")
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


@follows_givens(U_t=falling_in_ambient_gas, M=itemgetter("rho_std"))
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    line = _with_set_givens(_line(pick), pick)
    calculation = with_set_givens(solve(line, "momentum-balance").calculation, pick)
    if "rho_std" in pick.givens:  # a line takes its standard density from M
        air = in_scfm(calculation["Q_std"]) * calculation.values["rho_std"] / standard_density(line)
        line = line.with_changes({"gas.flow": air})
    calculation.give(K, line.zenz_othmer.friction_multiplier, meaning="friction multiplier (assumed)")
    calculation.give(rating, line.blower.max_pressure_rise)
    calculation.give(allowance, pick("allowance", 0.15, [0.1, 0.15, 0.2]))
    calculation.give(_worst, 0.73)  # rounded from tests/benchmarks/riser.py
    calculation.give(_feed_share, si(value_of(line, "route.0.length")) / calculation.values["L_h"])
    plant = GivenLine(line, calculation, solve, _KEYS, partial(_air_and_route, line))
    _add_steps(calculation, plant)
    code = add_design(calculation, line, pick)
    if pick.givens:
        check_premises(calculation, line, pick)
    facts = {"rate": with_commas(line.solids.rate), "length": line.length, "outcome": _outcome(line, pick)}
    unknowns = wall_friction.F_gw, wall_friction.F_pw
    questions = Questions(_QUESTIONS, calculation, symbols=_SYMBOLS, unknowns=unknowns, facts=facts, code=code)
    return questions.problem(line, unlisted=[_feed_share.name])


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


def _outcome(line: Line, pick: Picker) -> str:
    """With the lesson's own numbers, one method passes the line."""
    passes = sum(bool(solve(line, method).passes) for method in METHODS) if pick.givens else 1
    return (
        "All three say that it will not work, but no two agree on the pressure.",
        "One says that it will work, and two say that it will not.",
        "Two say that it will work, and one says that it will not.",
        "All three say that it will work, but no two agree on the pressure.",
    )[passes]


def _with_set_givens(line: Line, pick: Picker) -> Line:
    line = stretched(set_line(line, pick, _KEYS | _OTHER_KEYS), "horizontal", pick.givens.get("L_h"))
    if "feed_share" in pick.givens:
        share = pick.givens["feed_share"].m_as("")
        if share >= 1:
            raise InputError("feed_share is a share of the level pipe. Give a number between 0 and 1.")
        level = total_length(line, "horizontal").to("ft")
        line = line.with_changes({"route.0.length": share * level, "route.4.length": (1 - share) * level})
    if bends := set_count(pick, "N_bends"):
        feed, bend, riser, _, *rest = line.route
        line = line.with_changes({"route": [feed, bend, riser, *[bend] * (bends - 1), *rest]})
    if "D" in pick.givens:
        line = line.with_changes({"title": "HDPE pellets in a pressure line"})
    return line


def _air_and_route(line: Line, values: Values) -> dict[str, Any]:
    def pipe(kind: str, metres: float) -> dict[str, Any]:
        return {"kind": kind, "length": quantity(metres, "m")}

    bends = [line.route[1]] * round(values["N_bends"])
    route = [
        pipe("horizontal", values["L_h"] * values["feed_share"]),
        *bends[:1],
        pipe("vertical", values["L_v"]),
        *bends[1:],
        pipe("horizontal", values["L_h"] * (1 - values["feed_share"])),
        {"kind": "equipment", "name": "cyclone", "pressure_drop": quantity(values["dP_cyclone"], "Pa")},
    ]
    return {"route": route, "gas.mass_rate": quantity(values["Q_std"] * values["rho_std"], "kg/s")}


def _add_steps(calculation: Calculation, plant: GivenLine[Result]) -> None:
    def drop(values: Values, method: str, hinkle: str = "lecture") -> float:
        return si(plant.solved(values, {"method": method, "momentum-balance.hinkle": hinkle}).pressure_drop)

    def loss(values: Values, cause: str) -> float:
        return si(plant.solved(values, {"method": "segments", "momentum-balance.hinkle": "lecture"}).losses[cause])

    def by_library(result: Variable, latex: str, idea: str, function: Callable[[Values], float]) -> None:
        title = result.meaning[0].upper() + result.meaning[1:]
        calculation.step(result.name, plant.step(title, result, latex, [n.D], function, idea))

    from_table = r"\text{its entry in the table of methods}", "Read it from `compare(sheet.line)`."
    by_library(_segments, *from_table, partial(drop, method="segments"))
    by_library(_balance, *from_table, partial(drop, method="momentum-balance"))
    by_library(_zenz, *from_table, partial(drop, method="zenz-othmer"))

    calculation.step("phi_handout", particle_velocity.hinkle_handout, latex=_other_phi.latex)
    calculation.step("friction_ratio", _FACTOR)
    by_library(
        _swapped,
        r'\texttt{solve(swapped, "momentum-balance")}',
        'Make `swapped = line.with_changes({"momentum-balance.hinkle": "handout"})`, solve it, and take its drop.',
        partial(drop, method="momentum-balance", hinkle="handout"),
    )
    calculation.step("share", _SHARE)
    calculation.step("mu", flow.loading)
    by_library(_gas, *from_table, partial(loss, cause="gas friction"))
    by_library(_solids, *from_table, partial(loss, cause="solids friction"))
    calculation.step("K_implied", _IMPLIED)

    by_library(
        _wider,
        r'\texttt{solve(wider, "segments")}',
        'Make `wider = line.with_changes({"pipe.diameter": 1.05 * given.D})`, and solve that line.',
        lambda values: drop({**values, "D": values["D"] * (1 + NUDGE)}, "segments"),
    )
    calculation.step("S_D", _SENSITIVITY)

    calculation.step("shortfall", _SHORTFALL)

    calculation.step("dP_highest", _HIGHEST)
    calculation.step("dP_order", _TO_ORDER)
