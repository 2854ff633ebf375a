"""The handout's design example: can an existing line carry half as much HDPE again?"""

import math
from functools import cache
from pathlib import Path

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import with_set_givens
from pneuteach.course.set_givens import falling_in_ambient_gas, follows_givens
from pneuteach.course.set_line import in_scfm, set_line
from pneuteach.course.wording import with_commas
from pneuteach.errors import InputError
from pneuteach.line import Line
from pneuteach.methods import segments
from pneuteach.methods.properties import STANDARD_PRESSURE, STANDARD_TEMPERATURE, si
from pneuteach.methods.stations import station_letters
from pneuteach.physics import (
    flow,
    saltation,
)
from pneuteach.problems.questions import Questions
from pneuteach.problems.verdict import add_verdict, rating
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_QUESTIONS = Path(__file__).with_name("questions.toml")

# For each pipe size in inches: solids rates in lb/h, and air flows in SCFM that keep all of them above saltation.
_DUTIES = {
    5: (range(16000, 23000, 1000), range(925, 1051, 25)),
    6: (range(25000, 35000, 1000), range(1375, 1551, 25)),
    8: (range(46000, 64000, 2000), range(2700, 3001, 50)),
}
# Each given's keys in a line file.
_KEYS = {
    "w_s": "solids.rate",
    "d_p": "solids.particle_diameter",
    "rho_p": "solids.particle_density",
    "U_t": "solids.terminal_velocity",
    "P_a": "gas.ambient_pressure",
    "M": "gas.molar_mass",
    "Q_std": "gas.flow",
    "eta": "gas.viscosity",
    "D": "pipe.diameter",
    "k": "pipe.roughness",
    "L_fg": "route.0.length",
    "L_de": "route.2.length",
    "L_bc": "route.4.length",
    "R_D_cd": "route.1.radius_ratio route.3.radius_ratio",
    "dP_cyclone": "route.5.pressure_drop",
    "dP_intake": "blower.intake_loss",
    "dP_rating": "blower.max_pressure_rise",
}


@follows_givens(U_t=falling_in_ambient_gas)
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    line = set_line(_line(pick), pick, _KEYS)
    if "T" in pick.givens and abs(pick.givens["T"].m_as("K") - si(STANDARD_TEMPERATURE)) > 0.1:
        raise InputError(
            "The handout's formulas hold only for gas at the standard temperature, so T must stay at 68 °F. "
            "For another, base the exercise on a line file."
        )
    calculation = with_set_givens(segments.solve(line).calculation, pick)
    if "P_std" in pick.givens:  # a line's flow is always counted at the book's standard
        air = in_scfm(calculation["Q_std"]) * calculation.values["P_std"] / si(STANDARD_PRESSURE)
        line = line.with_changes({"gas.flow": air})
    if "D" in pick.givens:
        line = line.with_changes({"title": "HDPE pellets in a pressure line"})
    _add_design_check(calculation, line)
    new_rate = line.solids.rate
    old_rate = Quantity(float(f"{new_rate.magnitude * 2 / 3:.2g}"), new_rate.units)
    facts = {"length": line.length, "old_rate": with_commas(old_rate), "new_rate": with_commas(new_rate)}
    questions = Questions(_QUESTIONS, calculation, facts=facts, is_personal=pick.is_personal or bool(pick.givens))
    return questions.problem(line, stations=station_letters(line))


@cache
def _handout_line() -> Line:
    return Line.example("hdpe")


def _line(pick: Picker) -> Line:
    if not pick.is_personal:
        return _handout_line()
    diameter = pick.row("D", 6, _DUTIES, D="in", w_s="lb/h", Q_std="SCFM")
    rates, flows = _DUTIES[diameter]
    size, density = pick("d_p", 4, [3, 3.5, 4, 4.5]), pick("rho_p", 59, [58, 59, 60])
    # In Newton's range the terminal velocity goes with the root of size times density.
    falling = round(30.6 * math.sqrt(size / 4 * density / 59), 1)
    return _handout_line().with_changes(
        {
            "title": f"HDPE pellets in a pressure line of {diameter} inches",
            "pipe.diameter": f"{diameter} in",
            "solids.rate": f"{pick('w_s', 30000, rates)} lb/h",
            "gas.flow": f"{pick('Q_std', 1375, flows)} SCFM",
            "solids.particle_diameter": f"{size} mm",
            "solids.particle_density": f"{density} lb/ft^3",
            "solids.terminal_velocity": f"{falling} ft/s",
            "route.0.length": f"{pick('L_fg', 100, range(80, 151, 10))} ft",
            "route.2.length": f"{pick('L_de', 50, range(40, 71, 5))} ft",
            "route.4.length": f"{pick('L_bc', 325, range(250, 376, 25))} ft",
            "route.5.pressure_drop": f"{pick('dP_cyclone', 5, [5, 6, 7, 8])} inH2O",
            "blower.intake_loss": f"{pick('dP_intake', 0.3, [0.2, 0.25, 0.3, 0.35, 0.4])} psi",
            "blower.max_pressure_rise": f"{pick('dP_rating', 5, [3.5, 4, 4.25, 5, 5.5, 6])} psi",
        }
    )


def _add_design_check(calculation: Calculation, line: Line) -> None:
    calculation.step("delta", saltation.rizk_delta)
    calculation.step("chi", saltation.rizk_chi)
    # As in the handout, the thinnest gas gives the safest limit, and that is the gas at the exit.
    calculation.step("V_salt", saltation.rizk_from_exponents, rho_g="rho_a")
    slowest = {"latex": r"V_\mathrm{min}", "meaning": "lowest gas velocity in the line"}
    calculation.step("V_min", flow.velocity_at_pressure, at="g", P="P_g", **slowest)

    calculation.give(rating, line.blower.max_pressure_rise)
    add_verdict(calculation, [("V_min", "V_salt")])
