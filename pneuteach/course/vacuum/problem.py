"""Agarwal's vacuum line for polyethylene pellets: march along it, audit the printed worksheet, and redesign it."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from operator import itemgetter
from pathlib import Path
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.given_line import GivenLine
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import follows_givens
from pneuteach.course.set_line import set_line
from pneuteach.course.vacuum import audit, design
from pneuteach.course.vacuum.premises import STEP_UP, check_premises
from pneuteach.course.wording import with_commas
from pneuteach.equation import Equation, Procedure
from pneuteach.line import Line
from pneuteach.methods.properties import si
from pneuteach.methods.zenz_othmer import ZenzOthmerResult, find_friction_multiplier, solve
from pneuteach.physics import flow, particle_velocity, zenz_othmer
from pneuteach.physics import notation as n
from pneuteach.physics.zenz_othmer import K, dP_accel, dP_gas, dP_solids
from pneuteach.problems.questions import Questions
from pneuteach.problems.verdict import rating
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import quantity
from pneuteach.variable import Variable

_QUESTIONS = Path(__file__).with_name("questions.toml")

_FINE = {"zenz-othmer.section_length": "0.5 ft", "zenz-othmer.cut_bends": True}
_RISER = 2  # its place in the route
# The givens that describe the line, and their keys in a line file. The library's march always feeds from rest.
_KEYS = {
    "w_s": "solids.rate",
    "D": "pipe.diameter",
    "P_0": "gas.ambient_pressure",
    "rho_0": "gas.density",
    "V_0": "gas.pickup_velocity",
    "f": "pipe.fanning_factor",
    "K": "zenz-othmer.friction_multiplier",
    "phi": "zenz-othmer.velocity_ratio",
    "L": "zenz-othmer.section_length",
    "L_run": "route.0.length",
    "H": "route.2.length",
    "L_upper": "route.4.length",
    "dP_collector": "route.7.pressure_drop",
    "theta": "route.1.angle route.3.angle route.5.angle",
}
_KEYS_OF_LIMITS = {"d_p": "solids.particle_diameter", "dP_rating": "blower.max_pressure_rise"}

_lift = n.dP.like("lift", "solids_lift", zenz_othmer.dH_solids.latex, "pressure drop to lift the solids")
_L_run = n.L.like("L_run", "run", r"L_\mathrm{run}", "length of the first level run")
_P_0 = n.P.like("P_0", "feed_pressure", "P_0", "absolute pressure at the feed point")
_Gamma = Variable("Gamma", "gradient", r"\Gamma", "pressure lost to friction per length", "Pa/m", "psi/ft")
_Gamma_0 = _Gamma.like("Gamma_0", "feed_gradient", r"\Gamma_0", "friction gradient at the feed point")
_P_L = n.P.like("P_L", "end_pressure", "P_L", "absolute pressure after a length L")
_dP_test = n.dP.like("dP_test", "measured", r"\Delta P_\mathrm{test}", "pressure drop measured with the new grade")
_dP_other = n.dP.like("dP_other", "other_terms", r"\Delta P_\mathrm{other}", "sum of the terms other than friction")
_SYMBOLS = (n.G, n.V_p, n.g, n.H, n.A, n.P, _P_0, _Gamma_0, n.L, _P_L, K, n.mu, dP_gas, _dP_other, _dP_test)

_multiplier = Equation(
    "K from the terms of a line", K, "(dP_test - dP_other - dP_gas) / (mu * dP_gas)",
    (_dP_test, _dP_other, dP_gas, n.mu),
    idea="Put the measurement, your loading and the totals of the old result into your formula for K.",
)  # fmt: skip
_level_section = Equation(
    "Pressure drop in a level section", n.dP, "dP_gas + dP_solids + dP_accel", (dP_gas, dP_solids, dP_accel),
    idea="A level section has three of the six terms. Work both frictions at the state of its own inlet.",
)  # fmt: skip
_gradient = Equation(
    "Friction gradient", _Gamma_0, "(dP_gas + dP_solids) / L", (dP_gas, dP_solids, n.L),
    idea="Divide the two frictions of the first section by its length.",
)  # fmt: skip
_longest = Equation(
    "Length at which the vacuum runs out", n.L, "P_0 / (2 * Gamma_0)", (_P_0, _Gamma_0),
    idea="Set the pressure to zero in your exact solution. The gradient at the feed is friction alone, per length.",
)  # fmt: skip
_run = Procedure(
    "The march along the first run", n.dP, r"\Delta P_1 + \Delta P_2 + \dots",
    (_P_0, n.rho_g, n.V, n.f, n.D, n.L, _L_run, K, n.mu, n.G, n.phi), background=["Vp_feed"],
    function=lambda **values: _level_run(values),
    idea="Put what you did for section 2 in a loop. Two things pass from one turn to the next: the pressure, and the "
    "velocity that the pellets have reached.",
)  # fmt: skip


@follows_givens(rho_0=itemgetter("P_0"))
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    line = set_line(_line(pick), pick, _KEYS | _KEYS_OF_LIMITS)
    if "D" in pick.givens:
        line = line.with_changes({"title": "Polyethylene pellets in a vacuum line"})
    calculation = LessonCalculation(pick, "US")
    _give(calculation, line)
    plant = GivenLine(line, calculation, solve, _KEYS)
    _add_first_sections(calculation)
    _add_whole_line(calculation, plant)
    _add_section_length(calculation, plant)
    audit.add_audit(calculation)
    _add_plant_test(calculation, plant, pick)
    design.add_redesign(calculation, pick)
    if pick.givens:
        check_premises(calculation, line, pick)
        audit.check_printed(calculation, pick)
    facts = {"rate": with_commas(line.solids.rate), "length": line.length, "wider": STEP_UP * line.pipe.diameter}
    return Questions(
        _QUESTIONS, calculation, symbols=_SYMBOLS, unknowns=(_lift, _Gamma), facts=facts, code=_code(plant)
    ).problem(line)


@cache
def _article_line() -> Line:
    return Line.example("pellets-vacuum")


def _line(pick: Picker) -> Line:
    """The article gives no particle data and no blower, so those are this lesson's own."""
    return _article_line().with_changes(
        {
            "solids.rate": f"{pick('w_s', 10000, range(9400, 10201, 200))} lb/h",
            "solids.particle_diameter": "3 mm",
            "solids.particle_density": "57 lb/ft^3",
            "gas.pickup_velocity": f"{pick('V_0', 65, range(64, 69))} ft/s",
            "zenz-othmer.friction_multiplier": pick("K", 1.2, [1.1, 1.15, 1.2]),
            "route.0.length": f"{pick('L_run', 80, [70, 80, 90])} ft",
            "route.2.length": f"{pick('riser', 40, [30, 40])} ft",
            "route.4.length": f"{pick('upper run', 40, [30, 40, 50])} ft",
            "route.7.pressure_drop": f"{pick('collector', 0.2, [0.15, 0.2, 0.25, 0.3])} psi",
            "blower.max_pressure_rise": f"{pick('dP_rating', 5, [4.5, 4.75, 5])} psi",
        }
    )


def _give(calculation: Calculation, line: Any) -> None:
    give = calculation.give
    give(n.w_s, line.solids.rate)
    give(n.D, line.pipe.diameter)
    give(
        n.P,
        line.gas.ambient_pressure,
        "P_0",
        at="0",
        meaning="ambient pressure, at the feed point",
        role="ambient pressure",
    )
    give(n.rho_g, line.gas.density, "rho_0", at="0", latex=r"\rho_0", meaning="air density at the feed point")
    give(n.V, line.gas.pickup_velocity, "V_0", at="0", meaning="pick-up velocity")
    give(n.f, line.pipe.fanning_factor)
    give(K, line.zenz_othmer.friction_multiplier)
    give(n.phi, line.zenz_othmer.velocity_ratio)
    give(n.L, line.zenz_othmer.section_length, meaning="length of a section")
    give(_L_run, line.route[0].length)
    give(n.H, line.route[_RISER].length, meaning="height of the riser")
    give(n.L, line.route[4].length, "L_upper", latex=r"L_\mathrm{upper}", meaning="length of the run after the riser")
    latex, meaning = r"\Delta P_\mathrm{collector}", "pressure drop in the dust collector"
    give(n.dP, line.route[-1].pressure_drop, "dP_collector", latex=latex, meaning=meaning)
    give(zenz_othmer.turn, "90 deg", meaning="angle of each bend")
    give(zenz_othmer.V_p0, "0 ft/s", "Vp_feed", meaning="velocity of the pellets as they are fed in")
    give(n.d_p, line.solids.particle_diameter)
    give(rating, line.blower.max_pressure_rise, meaning="deepest vacuum that the blower can pull")


def _add_first_sections(calculation: Calculation) -> None:
    step = calculation.step

    step("A", flow.pipe_area)
    step("w_g", flow.gas_rate_from_velocity, rho_g="rho_0", V="V_0")
    step("mu", flow.loading)
    step("G", flow.solids_flux)
    for number, entering in ((1, "Vp_feed"), (2, "Vp_0")):
        inlet = str(number - 1)
        step(f"Vp_{inlet}", particle_velocity.from_ratio, at=inlet, V=f"V_{inlet}")
        terms: dict[str, str] = {}
        for equation, inputs in (
            (zenz_othmer.gas_friction, {"rho_g": f"rho_{inlet}", "V": f"V_{inlet}"}),
            (zenz_othmer.solids_friction, {"dP_gas": f"dP_gas_{number}"}),
            (zenz_othmer.acceleration, {"V_p": f"Vp_{inlet}", "V_p0": entering}),
        ):
            term = equation.result
            label = {"latex": f"{term.latex[:-1]},{number}}}", "meaning": f"{term.meaning} in section {number}"}
            terms[term.name] = step(f"{term.name}_{number}", equation, **label, **inputs)
        label = {"latex": rf"\Delta P_{number}", "meaning": f"whole pressure drop in section {number}"}
        step(f"dP_{number}", _level_section, **label, **terms)
        if number == 1:
            step("P_1", flow.pressure_downstream, at="1", P="P_0", dP="dP_1")
            step("rho_1", flow.density_at_pressure, at="1", latex=r"\rho_1", P="P_1", rho_std="rho_0", P_std="P_0")
            step("V_1", flow.gas_velocity, at="1", rho_g="rho_1")


def _level_run(
    values: Mapping[str, float], update: bool = True, entering: Callable[[float, float], float] = lambda last, _: last
) -> float:
    """The march along the first run, as a student's loop does it. The options are ways of getting that loop wrong."""
    pressure, last = values["P_0"], values["Vp_feed"]
    for _ in range(round(values["L_run"] / values["L"])):
        ratio = pressure / values["P_0"] if update else 1
        here = {**values, "rho_g": values["rho_g"] * ratio, "V": values["V"] / ratio}
        here["V_p"] = particle_velocity.from_ratio.unchecked(here)
        here |= {"V_p0": entering(last, here["V_p"]), "dP_gas": zenz_othmer.gas_friction.unchecked(here)}
        others = zenz_othmer.solids_friction.unchecked(here) + zenz_othmer.acceleration.unchecked(here)
        pressure, last = pressure - here["dP_gas"] - others, here["V_p"]
    return values["P_0"] - pressure


def _from_library(
    plant: GivenLine[ZenzOthmerResult], result: Variable, source: str, idea: str, read: Callable[[Values], float]
) -> Procedure:
    return plant.step("The whole line", result, rf"\text{{{source}}}", [K], read, idea)


def _velocity_at_foot(result: ZenzOthmerResult, rows_on: int = 0) -> float:
    """The air's velocity where the riser begins, or so many rows of the table further on."""
    foot = next(index for index, section in enumerate(result.sections) if section.part == _RISER)
    return result.sections[foot + rows_on].inlet.velocity


def _add_whole_line(calculation: Calculation, plant: GivenLine[ZenzOthmerResult]) -> None:
    step = calculation.step
    label = {"latex": r"\Delta P_\mathrm{run}", "meaning": "pressure drop along the first level run"}
    step("dP_run", _run, rho_g="rho_0", V="V_0", **label)
    step("L_eq", zenz_othmer.bend_length, meaning="equivalent length of one bend")
    table = _from_library(
        plant, n.V, "the velocity after the first bend, from the table", "Read the table.",
        lambda values: _velocity_at_foot(plant.solved(values)),
    )  # fmt: skip
    step("V_foot", table, latex=r"V_\mathrm{foot}", meaning="air velocity at the foot of the riser")
    meaning = "velocity of the pellets at the foot of the riser"
    step("Vp_foot", particle_velocity.from_ratio, meaning=meaning, V="V_foot")
    meaning = "pressure drop to lift the pellets through the riser's first section"
    step("dP_lift", zenz_othmer.solids_lift, meaning=meaning, V_p="Vp_foot", H="L")


def _add_section_length(calculation: Calculation, plant: GivenLine[ZenzOthmerResult]) -> None:
    step = calculation.step
    step("Gamma_0", _gradient, dP_gas="dP_gas_1", dP_solids="dP_solids_1")
    step("L_max", _longest, latex=r"L_\mathrm{max}", meaning="length of level pipe at which the vacuum would run out")
    fine = _from_library(
        plant, n.dP, "the pressure drop of the changed line",
        "Pass `with_changes` a dictionary with both keys. The length is text with a unit, and the other is `True`.",
        lambda values: si(plant.solved(values, _FINE).pressure_drop),
    )  # fmt: skip
    step("dP_fine", fine, latex=r"\Delta P_\mathrm{fine}", meaning="line's drop with pipe and bends cut every 0.5 ft")


def _add_plant_test(calculation: Calculation, plant: GivenLine[ZenzOthmerResult], pick: Picker) -> None:
    def gas_friction(values: Values) -> float:
        return si(plant.solved(values).terms["gas_friction"])

    def other_terms(values: Values) -> float:
        result = plant.solved(values)
        return si(result.pressure_drop - result.terms["gas_friction"] - result.terms["solids_friction"])

    def fitted_multiplier(values: Values) -> float:
        return find_friction_multiplier(plant.at(values), quantity(float(values["dP_test"]), "Pa"))

    step = calculation.step
    calculation.give(_dP_test, f"{pick('dP_test', 4.4, [4.2, 4.3, 4.4, 4.5])} psi")
    gas = _from_library(plant, dP_gas, "its total in result.terms", "", gas_friction)
    step("dP_gas", gas, meaning="gas friction of the whole line")
    step("dP_other", _from_library(plant, _dP_other, "the other four totals in result.terms", "", other_terms))
    step("K_first", _multiplier, latex=r"K_\mathrm{first}", meaning="first estimate of the new K")
    search = plant.step(
        "K from a measured drop", K, r"\text{the } K \text{ for which } \Delta P = \Delta P_\mathrm{test}", [_dP_test],
        fitted_multiplier,
        idea="Try a K, march along the whole line, compare, and try again. The library's function does just that.",
    )  # fmt: skip
    step("K_test", search, latex=r"K_\mathrm{test}", meaning="K that reproduces the measurement")


def _code(plant: GivenLine[ZenzOthmerResult]) -> dict[str, Callable[[Values], Any]]:
    """The designs' checks, and the mistakes that no formula describes."""

    def loop(values: Values, **slip: Any) -> float:
        return _level_run({**values, "rho_g": values["rho_0"], "V": values["V_0"]}, **slip)

    def lift_from_row(values: Values, rows_on: int) -> float:
        return values["dP_lift"] * values["V_foot"] / _velocity_at_foot(plant.solved(values), rows_on)

    def drop_with_only(values: Values, keys: list[str]) -> float:
        return si(plant.solved(values, {key: _FINE[key] for key in keys}).pressure_drop)

    return {
        "D_new": partial(design.pipe_fault, plant),
        "V_new": partial(design.velocity_fault, plant),
        "loop_without_update": partial(loop, update=False),
        "loop_from_rest": partial(loop, entering=lambda last, now: 0.0),
        "loop_without_acceleration": partial(loop, entering=lambda last, now: now if last else 0.0),
        "lift_from_row_above": partial(lift_from_row, rows_on=-1),
        "lift_from_row_below": partial(lift_from_row, rows_on=1),
        "only_sections_shortened": partial(drop_with_only, keys=["zenz-othmer.section_length"]),
        "only_bends_cut": partial(drop_with_only, keys=["zenz-othmer.cut_bends"]),
        "nothing_changed": partial(drop_with_only, keys=[]),
        "collector_counted_twice": audit.collector_counted_twice,
    }
