"""Hilgraf's scale-up: a plant's pressure drop from test runs of the same powder on a rig."""

import math
import os
from collections.abc import Callable, Mapping

from pneuteach.calculation import Calculation
from pneuteach.equation import Procedure
from pneuteach.errors import CannotConvey
from pneuteach.line import Bend, Equipment, Line, Part, Pipe
from pneuteach.methods import properties
from pneuteach.methods.line_steps import LineSteps, blower_from_drop, dP_line, sum_of
from pneuteach.methods.properties import as_line, si
from pneuteach.methods.result import Result
from pneuteach.methods.route import bend_coefficient
from pneuteach.methods.scale_up import whole_line
from pneuteach.methods.scale_up.friction_curve import FrictionCurve
from pneuteach.methods.scale_up.whole_line import METHOD, PLANT_STEPS
from pneuteach.methods.sections import Losses, Section, lay_out
from pneuteach.physics import flow, scale_up
from pneuteach.physics import notation as n
from pneuteach.units import Quantity

__all__ = ["FrictionCurve", "predict", "solve"]

Values = Mapping[str, float]  # in SI, by symbol

_SAME_POWDER = 0.1
_MOST_PASSES = 2000
_RUNAWAY = 1e9  # Pa

_dP_before = n.dP.like("dP_before", "dP_before", r"\Delta P_\mathrm{before}", "drop in equipment before the pipe")
_dP_after = n.dP.like("dP_after", "dP_after", r"\Delta P_\mathrm{after}", "drop in equipment after the pipe")
_GIVENS = (
    *(n.w_s, n.w_g, n.D, n.L, n.H, scale_up.B_sum, n.phi, scale_up.a, scale_up.b),
    *(scale_up.P_0, scale_up.rho_0, n.eta, _dP_before, _dP_after),
)
_line_drop = sum_of(
    "Pressure drop of the line", n.dP, (n.dP, _dP_before, _dP_after),
    "Add the equipment at the ends of the route to the pipe's own drop.",
)  # fmt: skip


def solve(
    plant: Line | str | os.PathLike[str], rig: Line | str | os.PathLike[str], runs: str | os.PathLike[str]
) -> Result:
    """The plant, from the table of `runs` that were measured on the rig. Each line may be the path of its file.

    >>> rig = "solutions/data/alumina-rig.toml"
    >>> round(solve(rig, rig, "solutions/data/alumina-runs.csv").pressure_drop, 1)
    17.7 kPa
    """
    return predict(as_line(plant), FrictionCurve.from_table(as_line(rig), runs))


def predict(plant: Line, curve: FrictionCurve, *, froude_number: float | Quantity | None = None) -> Result:
    """The plant at its own gas flow, or with the gas that gives it this mean `froude_number`, as the paper designs.

    >>> rig = Line.load("solutions/data/alumina-rig.toml")
    >>> curve = FrictionCurve.from_table(rig, "solutions/data/alumina-runs.csv")
    >>> round(predict(rig, curve, froude_number=900).line.gas.mass_rate, 3)
    0.062 kg/s
    """
    values = whole_line.line_values(plant, "plant")
    values |= {"w_s": si(plant.solids.rate), "phi": curve.velocity_ratio, "a": curve.factor, "b": curve.exponent}
    values = _settle(values, plant.system, _gas_rule(plant, values, froude_number))
    if froude_number is not None:
        plant = plant.with_changes({"gas.mass_rate": n.w_g.to_quantity(float(values["w_g"]), plant.units)})
    notes = [
        f"Friction curve: {curve!r}",
        *curve.notes,
        "The terms for lift, bends and acceleration are this project's derivation, not the paper's. Gas friction is "
        "that of a smooth pipe. Pressures between the two ends of the pipe are interpolated.",
    ]
    cautions = [*curve.extrapolations(values), *curve.warnings, *_other_powder(plant, curve.rig)]
    return Result(plant, METHOD, _sections(plant, values), _calculation(plant, values), cautions, notes)


def _gas_rule(plant: Line, values: Values, froude_number: float | Quantity | None) -> Callable[[Values], float]:
    """The mass rate of gas, from the pressures of one pass."""
    area = flow.pipe_area.evaluate(values)
    if froude_number is not None:
        mean_velocity = math.sqrt(n.Fr.read(froude_number) * (n.g.constant or 0) * values["D"])
        return lambda state: scale_up.mean_density.unchecked(state) * mean_velocity * area
    if plant.gas.pickup_velocity is not None:
        volume = si(plant.gas.pickup_velocity) * area
        return lambda state: volume * state["rho_0"] * state["P_in"] / state["P_0"]
    rate = properties.gas_rate(plant)
    return lambda _: rate


def _settle(values: Values, system: str, gas_rate: Callable[[Values], float]) -> dict[str, float]:
    """The paper's iteration: each pass's pressure drop is the guess of the next."""
    guess = 0.0
    for _ in range(_MOST_PASSES):
        if system == "pressure":
            inlet = values["P_0"] + (values["dP_after"] + guess)
        else:
            inlet = values["P_0"] - values["dP_before"]
        if not guess < min(inlet, _RUNAWAY):
            break
        state = {**values, "P_in": inlet, "P_out": inlet - guess}
        state = whole_line.work(PLANT_STEPS, state | {"w_g": gas_rate(state)})
        if abs(state["dP_pipe"] - guess) < 1e-11 * guess:
            return state
        guess = float(state["dP_pipe"])
    if system == "vacuum":
        raise CannotConvey(flow.pressure_downstream.impossible)
    raise CannotConvey(
        "No pressure is enough for this line: each rise in pressure calls for a greater one. "
        "Use a wider or shorter pipe, or a gas velocity nearer to those of the tests."
    )


def _calculation(plant: Line, values: Values) -> Calculation:
    steps, system = LineSteps(plant), plant.system
    calculation = steps.calculation
    for variable in _GIVENS:
        steps.give_si(variable, values[variable.name])
    steps.give_intake_loss()
    settled = Procedure(
        "Pressure drop by iteration", n.dP, r"\text{the guess that the steps below give back}", _GIVENS,
        function=lambda **given: _settle(given, system, lambda state: state["w_g"])["dP_pipe"],
        idea="Guess the drop, work the line at that guess, and repeat with the result until it stops changing.",
        by_hand="Take a drop of zero as the first guess. Find the pressures at the two ends from it, and work the "
        "steps that follow as far as the pipe's drop. That drop is the next guess. Stop when two guesses agree to "
        "four figures.",
    )  # fmt: skip
    calculation.group = "The two ends"
    calculation.step("dP_guess", settled, latex=r"\Delta P_\mathrm{guess}", meaning="settled guess of the pipe's drop")
    if steps.is_pressure:
        ends = [(scale_up.P_out, "P_0", "dP_after"), (scale_up.P_in, "P_out", "dP_guess")]
    else:
        ends = [(scale_up.P_in, "P_0", "dP_before"), (scale_up.P_out, "P_in", "dP_guess")]
    for end, known, drop in ends:
        calculation.step(end.name, steps.onward, latex=end.latex, meaning=end.meaning, P=known, dP=drop)
    calculation.group = "The line as a whole"
    labels = {"V_m": {"latex": scale_up.V_m.latex, "meaning": scale_up.V_m.meaning}}
    for name, equation, inputs in PLANT_STEPS:
        calculation.step(name, equation, **inputs, **labels.get(name, {}))
    calculation.group = "The blower"
    calculation.step("dP_line", _line_drop, latex=dP_line.latex, dP="dP_pipe")
    calculation.step("dP_blower", blower_from_drop)
    return calculation


def _sections(plant: Line, values: Values) -> list[Section]:
    """Each term of the whole line's drop, shared among the parts that cause it."""
    unit = float(values["dP_pipe"] / values["lambda_tot"])
    shares = {index: _share(part, values, unit) for index, part in enumerate(plant.route)}
    acceleration, feed = float(unit * values["lambda_acc"]), float(values["P_in"] + values["dP_before"])

    def pipe_at(_: int, pressure: float) -> tuple[float, float, float]:
        density = values["rho_0"] * pressure / values["P_0"]
        return values["D"], density, float(flow.gas_velocity.unchecked({**values, "rho_g": density}))

    return lay_out(plant, shares, acceleration, whole_line.pipe_parts(plant).start, feed, pipe_at)


def _share(part: Part, values: Values, unit: float) -> Losses:
    """A part's losses. `unit` is the drop for a coefficient of 1."""
    if isinstance(part, Equipment):
        return {"equipment": float(si(part.pressure_drop))}
    if isinstance(part, Bend):
        return {"bends": unit * float(scale_up.bends.unchecked({**values, "B_sum": bend_coefficient(part)}))}
    assert isinstance(part, Pipe)
    share = si(part.length) / values["L"]
    return {
        "gas friction": unit * float(values["lambda_F"] / values["mu"] * share),
        "solids friction": unit * float(values["lambda_s"] * share),
        "lift": unit * float(scale_up.lift.unchecked({**values, "H": si(part.rise)})),
    }


def _other_powder(plant: Line, rig: Line) -> list[str]:
    pairs = {
        key: (getattr(plant.solids, key), getattr(rig.solids, key)) for key in ("particle_diameter", "particle_density")
    }
    return [
        f"The plant's {key} is {ours}, but the rig's was {theirs}. A friction curve holds only for the powder tested."
        for key, (ours, theirs) in pairs.items()
        if ours is not None and abs(si(ours) / si(theirs) - 1) > _SAME_POWDER
    ]
