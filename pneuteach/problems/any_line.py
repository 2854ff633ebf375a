"""The worksheet of any line: the steps of its own method, then the design check."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from pneuteach.calculation import Calculation
from pneuteach.errors import InputError
from pneuteach.line import Equipment, Line, Pipe
from pneuteach.markup import escape
from pneuteach.methods import Result, solve
from pneuteach.methods.limits import Limit
from pneuteach.methods.properties import si, terminal_velocity
from pneuteach.physics import choking, flow, saltation
from pneuteach.physics import notation as n
from pneuteach.problems.typical import other_laws, typical_mistakes
from pneuteach.problems.verdict import VERDICT_OPTIONS, add_verdict, rating
from pneuteach.tutor.blanks import Blank, Choice
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import Q, Quantity, quantity
from pneuteach.variable import Variable

# Once to learn a kind of step and once more to practise it.
_TIMES_ASKED = 2
_ALWAYS_ASKED = ("dP_line", "dP_blower")

# Units that differ by a power of ten round alike, so one stands for all.
_USUAL_UNITS = (
    *("m", "ft", "in", "yd"),
    *("kg/h", "kg/min", "kg/s", "t/day", "lb/h", "lb/min", "lb/s", "short ton/h"),
    *("SCFM", "Nm3/h", "Nm3/min", "Nm3/s", "Sm3/h", "Sm3/min", "Sm3/s"),
    *("m/s", "m/min", "km/h", "ft/s", "ft/min"),
)
_MOST_RESPELT_SINGLY = 8


def from_line(line: Line, pick: Picker) -> Problem:
    """The problem of solving `line` by its own method, with the name and the numbers that `pick` has."""
    result = _personal_result(line, pick)
    line, calculation = result.line, result.calculation
    asked: list[Blank | str] = [*_worth_asking(calculation), *_add_design_check(result)]
    statement = (
        f"Use the {result.method} method to find the pressure that the blower of this line must add. "
        "Keep at least four significant figures as you work."
    )
    # Not every method lists these among its givens.
    drops = [f"The {part.name} loses {part.pressure_drop}." for part in line.route if isinstance(part, Equipment)]
    return Problem(
        pick.problem,
        line.title or "A conveying line",
        calculation,
        asked,
        statement=" ".join([statement, *map(escape, [*drops, *result.notes])]),
        mistakes=typical_mistakes(calculation),
        laws=other_laws,
        line=line,
        stations=_stations(result),
    )


def _stations(result: Result) -> dict[int, str]:
    """The method's own label at each joint of the route."""
    labels = {0: result.sections[0].inlet.label} | {
        section.part + 1: section.outlet.label for section in result.sections
    }
    return {joint: label for joint, label in labels.items() if label}


class _Varied(NamedTuple):
    """A value that personal numbers scale by one of `percentages`, and round to `digits` in its own unit."""

    key: str
    place: str  # where it stands in the file
    quantity: Quantity
    pick_name: str
    percentages: range
    digits: int = 2


def _varied(line: Line) -> Iterator[_Varied]:
    """Rates and lengths mostly go down and the gas a little up, so a line that can be solved stays so."""
    yield _Varied("solids.rate", "solids.rate", line.solids.rate, "rate", range(80, 111, 2))
    for index, part in enumerate(line.route):
        if isinstance(part, Pipe):
            place = f"route item {index + 1}, length"
            yield _Varied(f"route.{index}.length", place, part.length, f"length {index}", range(70, 111, 2))
    amount = next(key for key in ("flow", "mass_rate", "pickup_velocity") if getattr(line.gas, key) is not None)
    yield _Varied(f"gas.{amount}", f"gas.{amount}", getattr(line.gas, amount), "gas", range(94, 109), digits=3)


def respellings(line: Line) -> Iterator[tuple[Line, dict[str, str]]]:
    """The same line with a varied value, or all of one kind, in another unit. Each comes with its changes, by place."""
    varied = list(_varied(line))
    for unit in _USUAL_UNITS:
        alike = [each for each in varied if each.quantity.is_compatible_with(Q(1, unit))]
        others = [each for each in alike if each.quantity.units != Q(1, unit).units]
        groups = [[each] for each in others[:_MOST_RESPELT_SINGLY]]
        if len(others) > 1:
            groups.append(others)
        for group in groups:
            texts = [f"{each.quantity.m_as(unit):.11g} {unit}" for each in group]
            respelt = line.with_changes({each.key: text for each, text in zip(group, texts, strict=True)})
            yield respelt, {each.place: text for each, text in zip(group, texts, strict=True)}


def _personal_result(line: Line, pick: Picker) -> Result:
    if not pick.is_personal:
        return solve(line)
    changes = {}
    for value in _varied(line):
        percent = pick(value.pick_name, 1, value.percentages)
        changes[value.key] = _scaled(value.quantity, percent, value.digits)
    try:
        return solve(line.with_changes(changes))
    except InputError as error:
        solve(line)  # a fault in the file itself comes first
        raise InputError(
            f"This line is too near its limit for personal numbers. With those of {pick.student!r}: {error}"
        ) from None


def _scaled(value: Quantity, percent: int, digits: int = 2) -> Quantity:
    """Rounded to `digits` figures, or to three where the first is a 1 or a 2."""
    number = value.magnitude * percent / 100
    if f"{number:e}".startswith(("1", "2")):
        digits = 3
    return quantity(float(f"{number:.{digits}g}"), f"{value.units}")


def _worth_asking(calculation: Calculation) -> list[str]:
    """Steps that feed the result: the first few of each kind, and the totals."""
    steps = calculation.steps
    totals = {name for name in _ALWAYS_ASKED if name in steps}
    needed = {name for total in totals or steps for name in calculation.behind(total)}
    # A total that is a small difference of two pressures magnifies their rounding, so the marker must see them.
    sources = {source for total in totals for source in steps[total].inputs.values() if source in steps}
    totals |= {source for source in sources if steps[source].variable.is_absolute_pressure}
    uses: Counter[str] = Counter()
    asked = []
    for name, step in steps.items():
        kind = step.equation.title
        if name in needed and step.variable.unit is not None and calculation.values[name] != 0:
            uses[kind] += 1
            if uses[kind] <= _TIMES_ASKED or name in totals:
                asked.append(name)
    return asked


def _add_design_check(result: Result) -> list[Blank | str]:
    line, calculation = result.line, result.calculation
    calculation.group = "The design check"
    pairs = [_add_limit(result, limit) for limit in (result.tightest("saltation"), result.tightest("choking")) if limit]
    if line.blower.max_pressure_rise is not None and "dP_blower" in calculation.entries:
        calculation.give(rating, line.blower.max_pressure_rise)
    elif not pairs:
        return []
    margin = line.design.velocity_margin or 1
    add_verdict(calculation, pairs, margin)
    limits = [limit for _, limit in pairs]
    times = "" if margin == 1 else f"{margin:g} times "
    tests = [f"{times}the {calculation.entries[limit].variable.meaning}" for limit in limits]
    if rating.name in calculation.entries:
        tests.insert(0, "the blower's rating")
    question = f"Does the line work? Test it against {' and '.join(tests)}."
    return [*limits, Choice("verdict", question, options=VERDICT_OPTIONS)]


def _add_limit(result: Result, limit: Limit) -> tuple[str, str]:
    """Add the limit at the station with the least margin. Returns the names of the gas velocity and of the limit."""
    line, calculation, state = result.line, result.calculation, limit.state
    where = f"at station {state.label}" if state.label else f"where it is nearest to {limit.kind}"
    tag = {"saltation": "salt", "choking": "ch"}[limit.kind]

    def entry(variable: Variable, value: float, meaning: str = "") -> str:
        """The entry that holds this value already, so that a student's own answer counts, or else a new given."""
        for name, known in calculation.entries.items():
            is_same = known.variable.name == variable.name and abs(calculation.values[name] / value - 1) < 1e-9
            if is_same and known.station in (None, state.label):
                return name
        name = variable.name
        if meaning or name in calculation.entries:
            name += f"_at_{tag}"
        return calculation.give(variable, variable.to_quantity(value, line.units), name, meaning=meaning or None)

    diameter = next(s.diameter for s in result.sections if state in (s.inlet, s.outlet))
    gas = entry(n.V, state.velocity, f"gas velocity {where}")
    inputs = {"rho_g": entry(n.rho_g, state.density, f"gas density {where}"), "D": entry(n.D, diameter)}
    rate = entry(n.w_s, si(line.solids.rate))
    name = f"V_{tag}"
    if name in calculation.entries:
        name += "_local"
    if limit.kind == "saltation":
        size = entry(n.d_p, si(line.require("solids.particle_diameter", result.method)))
        return gas, calculation.step(
            name, saltation.rizk, meaning=f"saltation velocity {where}", w_s=rate, d_p=size, **inputs
        )
    area = calculation.step("A_riser", flow.pipe_area, D=inputs["D"])
    inputs |= {
        "G": calculation.step("G_riser", flow.solids_flux, w_s=rate, A=area),
        "rho_p": entry(n.rho_p, si(line.require("solids.particle_density", result.method))),
        "U_t": entry(n.U_t, terminal_velocity(line, state.density)),
    }
    return gas, calculation.step(name, choking.choking_velocity, meaning=f"choking velocity {where}", **inputs)
