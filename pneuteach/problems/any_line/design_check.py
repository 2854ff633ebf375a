"""The design check of any line: its saltation and choking velocities where the margin is least, and the verdict."""

import math
from functools import partial

from pneuteach.equation import Equation
from pneuteach.methods import Result, derivations
from pneuteach.methods.limits import Limit
from pneuteach.methods.line_calculation import LineCalculation
from pneuteach.methods.properties import si, terminal_velocity, viscosity
from pneuteach.methods.sections import State
from pneuteach.physics import choking, drag, flow, saltation
from pneuteach.physics import notation as n
from pneuteach.physics.sources import DEFINITION
from pneuteach.problems.verdict import VERDICT_OPTIONS, add_verdict, rating
from pneuteach.tutor.blanks import Blank, Choice
from pneuteach.typeset import with_subscript
from pneuteach.variable import Variable

_V_known = n.V.like("V_known", "known_velocity", r"V_\mathrm{known}", "gas velocity where it is known")
_rho_known = n.rho_g.like("rho_known", "known_density", r"\rho_\mathrm{known}", "gas density where it is known")
_P_known = n.P.like("P_known", "known_pressure", r"P_\mathrm{known}", "absolute pressure where the gas is known")
_density_elsewhere = Equation(
    "Gas density at another station", n.rho_g, "rho_known * (P / P_known)", (_rho_known, n.P, _P_known),
    idea=flow.density_at_pressure.idea, source=flow.density_at_pressure.source,
)  # fmt: skip
_velocity_elsewhere = Equation(
    "Gas velocity at another station", n.V, "V_known * (rho_known / rho_g)", (_V_known, _rho_known, n.rho_g),
    idea="The same mass of gas passes every station of one pipe, so denser gas moves more slowly.", source=DEFINITION,
)  # fmt: skip


def add_limits(calculation: LineCalculation, result: Result) -> list[tuple[str, str]]:
    """Add all that the verdict needs. Returns the name of each gas velocity with that of its limit."""
    calculation.group = "The design check"
    limits = (result.tightest("saltation"), result.tightest("choking"))
    pairs = [_add_limit(calculation, result, limit) for limit in limits if limit]
    if calculation.line.blower.max_pressure_rise is not None and "dP_blower" in calculation.entries:
        calculation.give_key(rating, "blower.max_pressure_rise")
    return pairs


def closing_blanks(calculation: LineCalculation, pairs: list[tuple[str, str]]) -> list[Blank | str]:
    """Add the verdict, if there is anything to test. Returns the blanks for the limits and for it."""
    if not pairs and rating.name not in calculation.entries:
        return []
    margin = calculation.line.design.velocity_margin or 1
    add_verdict(calculation, pairs, margin)
    limits = [limit for _, limit in pairs]
    times = "" if margin == 1 else f"{margin:g} times "
    tests = [f"{times}the {calculation.entries[limit].variable.meaning}" for limit in limits]
    if rating.name in calculation.entries:
        tests.insert(0, "the blower's rating")
    question = f"Does the line work? Test it against {' and '.join(tests)}."
    return [*limits, Choice("verdict", question, options=VERDICT_OPTIONS)]


def _add_limit(calculation: LineCalculation, result: Result, limit: Limit) -> tuple[str, str]:
    line, state = result.line, limit.state
    where = f"at station {state.label}" if state.label else f"where it is nearest to {limit.kind}"
    tag = {"saltation": "salt", "choking": "ch"}[limit.kind]
    known = set(calculation.entries)

    def entry(variable: Variable, value: float, *keys: str, meaning: str = "") -> str:
        """The entry that holds this value already, so that a student's own answer counts, or else a new given."""
        for name, other in calculation.entries.items():
            is_same = other.variable.name == variable.name and abs(calculation.values[name] / value - 1) < 1e-9
            if is_same and other.station in (None, state.label):
                return name
        name, latex = variable.name, variable.latex
        if meaning or name in calculation.entries:
            name, meaning = f"{name}_at_{tag}", meaning or f"{variable.meaning} {where}"
            latex = _at(variable, state.label or tag)
        if keys:
            calculation.keys[name] = keys
        return calculation.give(variable, variable.to_quantity(value, line.units), name, latex=latex, meaning=meaning)

    diameter = next(s.diameter for s in result.sections if state in (s.inlet, s.outlet))
    gas = entry(n.V, state.velocity, meaning=f"gas velocity {where}")
    density = entry(n.rho_g, state.density, meaning=f"gas density {where}")
    if density not in known:
        calculation.derivations[density] = partial(_local_density, state)
    if gas not in known:
        calculation.derivations[gas] = partial(_local_velocity, state, density)
    inputs = {"rho_g": density, "D": entry(n.D, diameter, *calculation.bore_keys(diameter))}
    rate = entry(n.w_s, si(line.solids.rate), "solids.rate")
    name = f"V_{tag}"
    if name in calculation.entries:
        name += "_local"
    if limit.kind == "saltation":
        size = entry(n.d_p, si(line.require("solids.particle_diameter", result.method)), "solids.particle_diameter")
        return gas, calculation.step(
            name, saltation.rizk, meaning=f"saltation velocity {where}", w_s=rate, d_p=size, **inputs
        )
    area = calculation.step("A_riser", flow.pipe_area, D=inputs["D"])
    inputs |= {
        "G": calculation.step("G_riser", flow.solids_flux, w_s=rate, A=area),
        "rho_p": entry(n.rho_p, si(line.require("solids.particle_density", result.method)), "solids.particle_density"),
        "U_t": entry(n.U_t, terminal_velocity(line, state.density), "solids.terminal_velocity"),
    }
    meaning = f"choking velocity {where}"
    if inputs["U_t"] not in known and line.solids.terminal_velocity is None:
        calculation.derivations[inputs["U_t"]] = partial(_local_terminal_velocity, density)
        calculation.change(inputs["U_t"], meaning=f"{n.U_t.meaning} {where}")
        meaning += ", with the terminal velocity in the gas there"
    return gas, calculation.step(name, choking.choking_velocity, meaning=meaning, **inputs)


def _at(variable: Variable, station: str) -> str:
    """The symbol at a station. Zenz and Othmer's are numbered from 0, and a subscript of 0 means ambient."""
    if station.isdigit():
        return f"{variable.latex}({station})"
    return with_subscript(variable.latex, station.replace("′", "'"))


def _local_density(state: State, calculation: LineCalculation, name: str) -> None:
    """A pressure in the middle of a march or an integration is no step of the sheet, so the gas there is told."""
    pressures = (each.name for each in calculation.entries.values() if each.variable.role == "absolute pressure")
    here = next(
        (each for each in pressures if math.isclose(calculation.values[each], state.pressure, rel_tol=1e-7)), ""
    )
    ambient = next(each for each in ("rho_a", "rho_0", "") if each in calculation.entries or not each)
    if here and ambient:
        calculation.make_step(name, _density_elsewhere, rho_known=ambient, P=here, P_known="P_a")
    else:
        calculation.found[name] = ()


def _local_velocity(state: State, density: str, calculation: LineCalculation, name: str) -> None:
    """From a station of the same mass flux, if the sheet has one."""
    values = calculation.values
    for station in "ab":
        known = {"V_known": f"V_{station}", "rho_known": f"rho_{station}"}
        flux = math.prod(values.get(each, 0.0) for each in known.values())
        if math.isclose(flux, state.density * state.velocity):
            calculation.make_step(name, _velocity_elsewhere, rho_g=density, **known)
            return
    calculation.found[name] = ()


def _local_terminal_velocity(density: str, calculation: LineCalculation, name: str) -> None:
    line = calculation.line
    if name != "U_t":
        other = calculation.steps["U_t"]
        calculation.change("U_t", meaning=f"{other.meaning} at {calculation.entries[other.inputs['rho_g']].station}")
    if line.gas.viscosity is not None:
        calculation.give_key(n.eta, "gas.viscosity")
    elif "eta" not in calculation.entries:
        calculation.give(n.eta, n.eta.to_quantity(viscosity(line)))
        calculation.keys["eta"] = ("gas.viscosity",)
        derivations.viscosity(calculation, "eta")
    size = calculation.give_key(n.d_p, "solids.particle_diameter")
    calculation.make_step(name, drag.terminal_velocity, d_p=size, rho_g=density)
