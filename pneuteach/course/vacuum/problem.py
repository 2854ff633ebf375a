"""Agarwal's vacuum line for polyethylene pellets: march along it, audit the printed worksheet, and redesign it."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.vacuum import audit as vacuum_audit
from pneuteach.course.vacuum import design as vacuum_design
from pneuteach.equation import Equation, Procedure
from pneuteach.line import Line
from pneuteach.methods import Result
from pneuteach.methods.properties import si
from pneuteach.methods.zenz_othmer import find_friction_multiplier, solve
from pneuteach.physics import flow, particle_velocity, zenz_othmer
from pneuteach.physics import notation as n
from pneuteach.physics.zenz_othmer import K, dP_accel, dP_gas, dP_solids
from pneuteach.problems import vacuum_questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.problems.vacuum_questions import P_0, Gamma_0, dP_other, dP_test
from pneuteach.problems.verdict import rating
from pneuteach.tutor.blanks import Blank, Number
from pneuteach.tutor.mistakes import Mistake, wrong_formula, wrong_input, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import quantity
from pneuteach.variable import Variable

_FINE = {"zenz-othmer.section_length": "0.5 ft", "zenz-othmer.cut_bends": True}
_RISER = 2  # its place in the route
_L_run = n.L.like("L_run", "run", r"L_\mathrm{run}", "length of the first level run")

_level_section = Equation(
    "Pressure drop in a level section", n.dP, "dP_gas + dP_solids + dP_accel", (dP_gas, dP_solids, dP_accel),
    idea="A level section has three of the six terms. Work both frictions at the state of its own inlet.",
)  # fmt: skip
_gradient = Equation(
    "Friction gradient", Gamma_0, "(dP_gas + dP_solids) / L", (dP_gas, dP_solids, n.L),
    idea="Divide the two frictions of the first section by its length.",
)  # fmt: skip
_longest = Equation(
    "Length at which the vacuum runs out", n.L, "P_0 / (2 * Gamma_0)", (P_0, Gamma_0),
    idea="Set the pressure to zero in your exact solution. The gradient at the feed is friction alone, per length.",
)  # fmt: skip


def build(pick: Picker) -> Problem:
    line, calculation = _line(pick), Calculation("US")
    _give(calculation, line)
    question = vacuum_questions.QUESTIONS
    asked: list[Blank | str] = [question["lift"], *_first_sections(calculation), *_whole_line(calculation, line)]
    asked += [question["shorter"], *_section_length(calculation, line), *vacuum_audit.add_audit(calculation)]
    asked += [
        *_plant_test(calculation, line, pick),
        question["stepped"],
        *vacuum_design.add_redesign(calculation, line, pick),
    ]
    return Problem(
        "vacuum",
        "Polyethylene pellets in a vacuum line",
        calculation,
        asked,
        statement=f"A plant means to suck **{line.solids.rate.m:,.0f} lb/h** of polyethylene pellets through "
        f"{line.length:.0f} of {line.pipe.diameter} pipe, with three bends and a rise of {line.rise:.0f}. Its blower "
        f"can pull a vacuum of {line.blower.max_pressure_rise}. **How much does the line need, and what must change "
        "if that is too much?**",
        mistakes=(*_mistakes(line), *vacuum_audit.MISTAKES, *TYPICAL),
        symbols=vacuum_questions.SYMBOLS,
        line=line,
    )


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
    give(n.P, line.gas.ambient_pressure, "P_0", at="0", meaning="ambient pressure, at the feed point")
    give(n.rho_g, line.gas.density, "rho_0", at="0", latex=r"\rho_0", meaning="air density at the feed point")
    give(n.V, line.gas.pickup_velocity, "V_0", at="0", meaning="pick-up velocity")
    give(n.f, line.pipe.fanning_factor)
    give(K, line.zenz_othmer.friction_multiplier)
    give(n.phi, line.zenz_othmer.velocity_ratio)
    give(n.L, line.zenz_othmer.section_length, meaning="length of a section")
    give(_L_run, line.route[0].length)
    give(n.H, line.route[_RISER].length, meaning="height of the riser")
    give(n.L, line.route[4].length, "L_upper", latex=r"L_\mathrm{upper}", meaning="length of the run after the riser")
    collector = {"latex": r"\Delta P_\mathrm{collector}", "meaning": "pressure drop in the dust collector"}
    give(n.dP, line.route[-1].pressure_drop, "dP_collector", **collector)
    give(zenz_othmer.turn, "90 deg", meaning="angle of each bend")
    give(zenz_othmer.V_p0, "0 ft/s", "Vp_feed", meaning="velocity of the pellets as they are fed in")
    give(n.d_p, line.solids.particle_diameter)
    give(rating, line.blower.max_pressure_rise, meaning="deepest vacuum that the blower can pull")


def _first_sections(calculation: Calculation) -> list[Blank | str]:
    step = calculation.step
    calculation.group = "Before the march"
    step("A", flow.pipe_area)
    step("w_g", flow.gas_rate_from_velocity, rho_g="rho_0", V="V_0")
    step("mu", flow.loading)
    step("G", flow.solids_flux)
    for number, entering in ((1, "Vp_feed"), (2, "Vp_0")):
        calculation.group, inlet = f"Section {number}", str(number - 1)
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
    rise = Number("dP_accel_2", tolerance=0.025)  # a small difference of two rounded velocities
    return ["mu", "G", "dP_gas_1", "dP_solids_1", "dP_accel_1", "dP_1", "P_1", "rho_1", "V_1", rise, "dP_2"]


def _level_run(
    values: Mapping[str, float], update: bool = True, entering: Callable[[float, float], float] = lambda last, _: last
) -> float:
    """The march along the first run, as a student's loop does it. The options are ways of getting that loop wrong."""
    pressure, last = values["P_0"], 0.0
    for _ in range(round(values["L_run"] / values["L"])):
        ratio = pressure / values["P_0"] if update else 1
        here = {**values, "rho_g": values["rho_g"] * ratio, "V": values["V"] / ratio}
        here["V_p"] = particle_velocity.from_ratio.unchecked(here)
        here |= {"V_p0": entering(last, here["V_p"]), "dP_gas": zenz_othmer.gas_friction.unchecked(here)}
        others = zenz_othmer.solids_friction.unchecked(here) + zenz_othmer.acceleration.unchecked(here)
        pressure, last = pressure - here["dP_gas"] - others, here["V_p"]
    return values["P_0"] - pressure


_run = Procedure(
    "The march along the first run", n.dP, r"\Delta P_1 + \Delta P_2 + \dots",
    (P_0, n.rho_g, n.V, n.f, n.D, n.L, _L_run, K, n.mu, n.G, n.phi), function=lambda **values: _level_run(values),
    idea="Put what you did for section 2 in a loop. Two things pass from one turn to the next: the pressure, and the "
    "velocity that the pellets have reached.",
)  # fmt: skip
_LOOP_HINT = (
    "In each turn, `rho = rho_0 * P / P_0` and `V = V_0 * P_0 / P`. The acceleration is `G * (phi * V - V_p_in)`. "
    "Take all three terms off `P`, and only then set `V_p_in = phi * V`."
)
_LOOP = """```python
P, V_p_in = P_0, Q("0 ft/s")
for section in range(round((given.L_run / L).to("").magnitude)):
    rho, V = rho_0 * P / P_0, V_0 * P_0 / P
    friction = (1 + K * mu) * 4 * f * L / D * rho * V**2 / 2
    P = P - friction - G * (phi * V - V_p_in)
    V_p_in = phi * V
dP_run = P_0 - P
```"""


def _from_library(variable: Variable, line: Line, formula: str, idea: str, read: Callable[[Line], Any]) -> Procedure:
    def function(K: float) -> float:
        return float(read(line.with_changes({"zenz-othmer.friction_multiplier": float(K)})))

    return Procedure("The whole line", variable, rf"\text{{{formula}}}", (K,), function=function, idea=idea)


def _whole_line(calculation: Calculation, line: Line) -> list[Blank | str]:
    def foot(line: Line) -> float:
        return next(section.inlet.velocity for section in solve(line).sections if section.part == _RISER)

    step, calculation.group = calculation.step, "The whole line"
    label = {"latex": r"\Delta P_\mathrm{run}", "meaning": "pressure drop along the first level run"}
    step("dP_run", _run, rho_g="rho_0", V="V_0", **label)
    step("L_eq", zenz_othmer.bend_length, meaning="equivalent length of one bend")
    table = _from_library(n.V, line, "the velocity after the first bend, from the table", "Read the table.", foot)
    step("V_foot", table, latex=r"V_\mathrm{foot}", meaning="air velocity at the foot of the riser")
    meaning = "velocity of the pellets at the foot of the riser"
    step("Vp_foot", particle_velocity.from_ratio, meaning=meaning, V="V_foot")
    meaning = "pressure drop to lift the pellets through the riser's first section"
    step("dP_lift", zenz_othmer.solids_lift, meaning=meaning, V_p="Vp_foot", H="L")
    hint = "Use your formula for the lift. The section's known end is the station that follows the first bend."
    return [Number("dP_run", hints=[_run.idea, _LOOP_HINT], working=_LOOP), "L_eq", Number("dP_lift", hints=[hint])]


def _section_length(calculation: Calculation, line: Line) -> list[Blank | str]:
    step, calculation.group = calculation.step, vacuum_questions.SECTION_LENGTH
    step("Gamma_0", _gradient, dP_gas="dP_gas_1", dP_solids="dP_solids_1")
    step("L_max", _longest, latex=r"L_\mathrm{max}", meaning="length of level pipe at which the vacuum would run out")
    fine = _from_library(
        n.dP, line, "the pressure drop of the changed line",
        "Pass `with_changes` a dictionary with both keys. The length is text with a unit, and the other is `True`.",
        lambda line: si(solve(line.with_changes(_FINE)).pressure_drop),
    )  # fmt: skip
    step("dP_fine", fine, latex=r"\Delta P_\mathrm{fine}", meaning="line's drop with pipe and bends cut every 0.5 ft")
    question = vacuum_questions.QUESTIONS
    code = f"```python\nchanges = {_FINE}\ndP_fine = solve(sheet.line.with_changes(changes)).pressure_drop\n```"
    return [question["gradient"], question["P_exact"], "L_max", Number("dP_fine", tolerance=0.002, working=code)]


def _plant_test(calculation: Calculation, line: Line, pick: Picker) -> list[Blank | str]:
    def other(line: Line) -> float:
        result = solve(line)
        return si(result.pressure_drop - result.terms["gas_friction"] - result.terms["solids_friction"])

    step, calculation.group = calculation.step, vacuum_questions.PLANT_TEST
    calculation.give(dP_test, f"{pick('dP_test', 4.4, [4.2, 4.3, 4.4, 4.5])} psi")
    gas = _from_library(dP_gas, line, "its total in result.terms", "", lambda x: si(solve(x).terms["gas_friction"]))
    step("dP_gas", gas, meaning="gas friction of the whole line")
    step("dP_other", _from_library(dP_other, line, "the other four totals in result.terms", "", other))
    step("K_first", vacuum_questions.multiplier, latex=r"K_\mathrm{first}", meaning="first estimate of the new K")
    search = Procedure(
        "K from a measured drop", K, r"\text{the } K \text{ for which } \Delta P = \Delta P_\mathrm{test}", (dP_test,),
        function=lambda dP_test: find_friction_multiplier(line, quantity(float(dP_test), "Pa")),
        idea="Try a K, march along the whole line, compare, and try again. The library's function does just that.",
    )  # fmt: skip
    step("K_test", search, latex=r"K_\mathrm{test}", meaning="K that reproduces the measurement")
    code = "```python\nK_test = find_friction_multiplier(sheet.line, given.dP_test)\n```"
    return [vacuum_questions.QUESTIONS["K_solved"], "K_first", Number("K_test", working=code)]


def _mistakes(line: Line) -> list[Mistake]:
    def loop(name: str, advice: str, **slip: Any) -> Mistake:
        return Mistake(name, advice, lambda s, v: [_level_run(s.arguments(v), **slip)] if s.equation is _run else [])

    @cache  # every check marks the whole sheet again
    def solved(*fine_keys: str) -> Result:
        return solve(line.with_changes({key: _FINE[key] for key in fine_keys}))

    def coarse(name: str, advice: str, *keys: str) -> Mistake:
        return wrong_value(name, advice, "dP_fine", lambda _: si(solved(*keys).pressure_drop))

    def misread(shift: int) -> Mistake:
        def lift(values: Mapping[str, float]) -> float:
            sections = solved().sections
            foot = next(index for index, section in enumerate(sections) if section.part == _RISER)
            return values["dP_lift"] * values["V_foot"] / sections[foot + shift].inlet.velocity

        advice = "That velocity is from a neighbouring row. A section is worked at the station where it begins."
        return wrong_value("wrong row of the table", advice, "dP_lift", lift)

    from_rest = "accelerated from rest again", "The pellets enter a later section already moving. Charge only the rise."
    left_out = "acceleration left out", "The air speeds up in every section, and the pellets must be sped up with it."
    stale = "gas state not updated", "That keeps the air at its pick-up state. Work it out afresh from each pressure."
    return [
        wrong_input(*from_rest, zenz_othmer.V_p0, lambda *_: 0.0),
        wrong_value(*from_rest, "dP_2", lambda v: v["dP_gas_2"] + v["dP_solids_2"] + v["G"] * v["Vp_1"]),
        wrong_value(*stale, "dP_2", lambda v: v["dP_gas_1"] + v["dP_solids_1"] + v["dP_accel_2"]),
        wrong_formula(*left_out, _level_section, "dP_gas + dP_solids"),
        wrong_formula(
            "gas friction left out", "The air's own friction counts too.", _level_section, "dP_solids + dP_accel"
        ),
        wrong_formula(
            "a ½ in the solids' momentum", "Momentum has no ½: that belongs to kinetic energy.",
            zenz_othmer.acceleration, "G * (V_p - V_p0) / 2",
        ),
        wrong_formula(
            "loading left out", "K is for each unit of loading, so the loading multiplies it.",
            zenz_othmer.solids_friction, "K * dP_gas",
        ),
        wrong_formula("K left out", "The multiplier K is missing.", zenz_othmer.solids_friction, "mu * dP_gas"),
        wrong_value(
            "pressure ratio upside down", "The pressure ratio is upside down. Thinner air must move faster.",
            "V_1", lambda v: v["V_0"] * v["P_1"] / v["P_0"],
        ),
        wrong_value(
            "pressure for drop", "That is the pressure at the end of the run. How much has been lost?",
            "dP_run", lambda v: v["P_0"] - v["dP_run"],
        ),
        wrong_value(
            "first section repeated", "Only the first section starts the pellets from rest. Work each one afresh.",
            "dP_run", lambda v: v["dP_1"] * v["L_run"] / v["L"],
        ),
        misread(-1),
        misread(1),
        wrong_value(
            "acceleration in the gradient", "The gradient is friction alone. Leave out the acceleration at the feed.",
            "L_max", lambda v: v["P_0"] * v["L"] / (2 * v["dP_1"]),
        ),
        loop(*stale, update=False),
        loop(*from_rest, entering=lambda *_: 0.0),
        loop(*left_out, entering=lambda last, now: last and now),
        wrong_value("smaller of the two", "The rule has two lengths. Take the larger.", "L_eq", lambda v: 40 * v["D"]),
        wrong_formula(
            "gradient taken as constant", "That keeps the gradient of the feed point all the way. It steepens.",
            _longest, "P_0 / Gamma_0",
        ),
        coarse("bends not cut", "Each bend is still one long section. Cut those too.", "zenz-othmer.section_length"),
        coarse("sections not shortened", "The sections are still as long as before.", "zenz-othmer.cut_bends"),
        coarse("line not changed", "That is the line as it was. with_changes returns a new line: solve that one."),
        wrong_value(
            "first estimate kept", "That is the first estimate. Its gas states belong to the old K, so go on by trial.",
            "K_test", lambda v: v["K_first"],
        ),
    ]  # fmt: skip
