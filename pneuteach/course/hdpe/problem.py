"""The handout's design example: can an existing line carry half as much HDPE again?"""

import math
from dataclasses import replace
from functools import cache

from pneuteach.calculation import Calculation
from pneuteach.line import Line
from pneuteach.methods import segments
from pneuteach.methods.properties import si
from pneuteach.methods.stations import station_letters
from pneuteach.physics import flow, saltation
from pneuteach.physics import notation as n
from pneuteach.problems.typical import TYPICAL
from pneuteach.problems.verdict import add_verdict, rating, verdict_blank
from pneuteach.tutor.blanks import Blank, Number
from pneuteach.tutor.mistakes import Mistake, wrong_factor, wrong_input, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import Q

_GROUPS = {
    "Before the march": "A rho_std",
    "a–b: cyclone": "P_b V_b rho_b",
    "b–c: horizontal pipe": "Re f mu Fr_b Fr_s lambda_b dP_bc P_c V_c rho_c",
    "c–d: bend": "B_cd dP_cd P_d V_d rho_d",
    "d–e: vertical pipe": "Fr_d lambda_d velocity_ratio Vp_d voidage_d rho_mix_d dP_de P_e V_e rho_e",
    "e–f: bend": "dP_ef P_f V_f rho_f",
    "f–g: feed pipe and acceleration": "Fr_f lambda_f dP_fg P_g_prime V_g_prime rho_g_prime dP_accel P_g",
    "The blower": "dP_blower",
    "Saltation": "delta chi V_salt V_min",
}

# For each pipe size in inches: solids rates in lb/h, and air flows in SCFM that keep all of them above saltation.
_DUTIES = {
    5: (range(16000, 23000, 1000), range(925, 1051, 25)),
    6: (range(25000, 35000, 1000), range(1375, 1551, 25)),
    8: (range(46000, 64000, 2000), range(2700, 3001, 50)),
}

_MISPRINT = "handout misprint"
_COPIED = {
    "V_c": ("101.3 ft/s", "Our text copy of the handout prints this, but its own next line uses another value."),
    "rho_d": ("0.0850 lb/ft^3", "The handout prints this, but it has reused the density from station c."),
    "dP_de": ("0.465 psi", "The handout prints this, but it used the density from c, and then misadded its two terms."),
    "dP_fg": ("0.473 psi", "The handout prints this, but its own substitution gives another number."),
    "V_min": (
        "94.76 ft/s",
        "The handout prints this, but it is the velocity at g′. The pressure is higher still at g.",
    ),
}


def build(pick: Picker) -> Problem:
    line = _line(pick)
    calculation = segments.solve(line).calculation
    _add_design_check(calculation, line)
    asked: list[Blank] = [Number(name, group=group) for group, names in _GROUPS.items() for name in names.split()]
    asked.append(verdict_blank("Can the existing blower and pipe carry the new rate?"))
    return Problem(
        "hdpe",
        "HDPE pellets: a dilute-phase design check",
        calculation,
        asked,
        statement=_statement(line),
        mistakes=(*_misprints(pick.is_personal), *TYPICAL),
        line=line,
        stations=station_letters(line),
    )


@cache
def _handout_line() -> Line:
    return Line.example("hdpe")


def _line(pick: Picker) -> Line:
    if not pick.is_personal:
        return _handout_line()
    diameter = pick("D", 6, list(_DUTIES))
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
    calculation.group = "Saltation"
    calculation.step("delta", saltation.rizk_delta)
    calculation.step("chi", saltation.rizk_chi)
    # As in the handout, the thinnest gas gives the safest limit, and that is the gas at the exit.
    calculation.step("V_salt", saltation.rizk_from_exponents, rho_g="rho_a")
    slowest = {"latex": r"V_\mathrm{min}", "meaning": "lowest gas velocity in the line"}
    calculation.step("V_min", flow.velocity_at_pressure, at="g", P="P_g", **slowest)
    calculation.group = "The verdict"
    calculation.give(rating, line.blower.max_pressure_rise)
    add_verdict(calculation, [("V_min", "V_salt")])


def _statement(line: Line) -> str:
    new_rate = line.solids.rate.m_as("lb/h")
    return (
        f"A plastics plant blows HDPE pellets through {line.length:.0f} of {line.pipe.diameter} pipe, at "
        f"{round(new_rate * 2 / 3, -3):,.0f} lb/h. It wants to move **{new_rate:,.0f} lb/h**. Its blower delivers "
        f"{line.gas.flow} of air, and can raise the pressure by at most {line.blower.max_pressure_rise}. "
        "**Can the existing blower and pipe carry the new rate?**"
    )


def _misprints(is_personal: bool) -> list[Mistake]:
    def copied(blank: str, printed: str, advice: str) -> Mistake:
        return wrong_value(_MISPRINT, f"{advice} Trust your own sum.", blank, lambda _: si(Q(printed)))

    viscosity = (
        "That uses a viscosity printed in the handout, which does not fit its own Reynolds number. Use the given."
    )
    wrong_g_c = wrong_factor(
        _MISPRINT,
        "Our text copy of the handout twice prints g_c as 32.774. It is 32.174.",
        [32.174 / 32.774],
        lambda step: step.name in ("dP_bc", "dP_fg"),
    )
    return [
        *(copied(blank, *details) for blank, details in _COPIED.items() if not is_personal),
        wrong_input(_MISPRINT, viscosity, n.eta, lambda *_: si(Q("0.017 cP"))),
        wrong_input(_MISPRINT, viscosity, n.eta, lambda *_: si(Q("0.000014 lb/(ft s)"))),
        wrong_input(
            _MISPRINT,
            "Our text copy of the handout once prints the standard pressure as 4.7 psia. Use the given.",
            n.P_std,
            lambda *_: si(Q("4.7 psi")),
        ),
        replace(wrong_g_c, is_rare=True),
    ]
