"""A line seen as one piece, as scale-up sees it: one pipe, one mean gas state, and its route's coefficients."""

from collections.abc import Mapping, Sequence
from typing import Any

from pneuteach.equation import Equation
from pneuteach.errors import NotCovered
from pneuteach.line import Bend, Equipment, Line, Pipe
from pneuteach.methods import properties
from pneuteach.methods.properties import si
from pneuteach.methods.route import UNKNOWN_BEND, bend_coefficient
from pneuteach.physics import flow, scale_up

METHOD = "scale-up"

# A step is its name, its equation, and the inputs that come from a value of another name.
Steps = Sequence[tuple[str, Equation, Mapping[str, str]]]

ROUTE_STEPS: Steps = (
    ("A", flow.pipe_area, {}),
    ("rho_m", scale_up.mean_density, {}),
    ("V_m", flow.gas_velocity, {"rho_g": "rho_m"}),
    ("Fr", flow.froude_number, {"V": "V_m"}),
    ("mu", flow.loading, {}),
    ("Re", flow.reynolds_number, {"rho_g": "rho_m", "V": "V_m"}),
    ("lambda_F", scale_up.blasius, {}),
    ("lambda_lift", scale_up.lift, {}),
    ("lambda_bends", scale_up.bends, {}),
    ("lambda_acc", scale_up.acceleration, {}),
)
RIG_STEPS: Steps = (*ROUTE_STEPS, ("lambda_tot", scale_up.measured_total, {}), ("lambda_s", scale_up.route_free, {}))
PLANT_STEPS: Steps = (
    *ROUTE_STEPS,
    ("lambda_s", scale_up.friction_curve, {}),
    ("lambda_tot", scale_up.total, {}),
    ("dP_pipe", scale_up.pressure_drop, {}),
)


def work(steps: Steps, values: Mapping[str, Any]) -> dict[str, Any]:
    """`values` and the result of each step, in SI, without the cost of a Calculation."""
    known = dict(values)
    for name, equation, inputs in steps:
        known[name] = equation.unchecked(known | {symbol: known[source] for symbol, source in inputs.items()})
    return known


def pipe_parts(line: Line) -> range:
    """The indices of the route between any equipment at its two ends."""
    inside = [index for index, part in enumerate(line.route) if not isinstance(part, Equipment)]
    return range(inside[0], inside[-1] + 1)


def line_values(line: Line, role: str) -> dict[str, float]:
    """What the steps need from a line, which a message calls the `role`: "rig" or "plant".

    `dP_before` and `dP_after` are the drops in the equipment at its ends.
    """
    _check_cover(line, role)
    parts = pipe_parts(line)
    drops = [si(part.pressure_drop) for part in line.route if isinstance(part, Equipment)]
    return {
        "D": si(line.diameters[parts.start]),
        "L": si(line.length),
        "H": si(line.rise),
        "B_sum": sum(bend_coefficient(part) or 0.0 for part in line.route if isinstance(part, Bend)),
        "P_0": si(line.gas.ambient_pressure),
        "rho_0": properties.ambient_density(line),
        "eta": properties.viscosity(line),
        "dP_before": sum(drops[: parts.start]),
        "dP_after": sum(drops[parts.start :]),
    }


def _check_cover(line: Line, role: str) -> None:
    parts, diameters = pipe_parts(line), [si(diameter) for diameter in line.diameters]
    for index in parts:
        part, fault = line.route[index], ""
        if isinstance(part, Equipment):
            fault = "equipment between two pipes. Move it to an end of the route"
        elif not isinstance(part, Pipe | Bend):
            fault = f"a {part.kind}. Describe the route with straight pipe and bends"
        elif isinstance(part, Bend) and bend_coefficient(part) is None:
            fault = UNKNOWN_BEND
        elif abs(diameters[index] / diameters[parts.start] - 1) > 1e-9:
            fault = "a change of diameter, since one Froude number stands for the whole line. Use one size of pipe"
        if fault:
            raise NotCovered(f"The {role}'s route, part {index + 1}: the {METHOD} method does not cover {fault}.")
