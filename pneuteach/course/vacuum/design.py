"""The open question of the vacuum lesson: a pipe and a pick-up velocity that meet three limits."""

from collections.abc import Mapping
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.methods.limits import ADVISED_MARGIN
from pneuteach.methods.properties import si
from pneuteach.methods.zenz_othmer import solve
from pneuteach.physics import flow, saltation
from pneuteach.physics import notation as n
from pneuteach.problems.vacuum_questions import REDESIGN
from pneuteach.tutor.blanks import Blank, Design
from pneuteach.tutor.personal import Picker
from pneuteach.units import quantity
from pneuteach.variable import Variable

_intake = Variable("Q_max", "intake", r"Q_\mathrm{max}", "most air that may be drawn in", "m^3/h", "ft^3/min")


def add_redesign(calculation: Calculation, line: Line, pick: Picker) -> list[Blank]:
    def least_velocity(values: Mapping[str, Any]) -> float:
        """In a vacuum line of one size, the margin is least at the feed point."""
        return ADVISED_MARGIN * saltation.rizk.evaluate({**values, "D": values["D_new"], "rho_g": values["rho_0"]})

    def fault(values: Mapping[str, Any], velocity: float) -> str | None:
        if velocity < least_velocity(values) * (1 - 1e-3):
            return f"the air at the feed point moves at less than {ADVISED_MARGIN} times the saltation velocity."
        if (air := velocity * flow.pipe_area.evaluate({"D": values["D_new"]})) > values["Q_max"] * (1 + 1e-3):
            return f"the line draws in {_intake.text(air, 'US')} of air, which is more than is allowed."
        changes = {"pipe.diameter": quantity(values["D_new"], "m"), "gas.pickup_velocity": quantity(velocity, "m/s")}
        try:
            needed = si(solve(line.with_changes(changes)).pressure_drop)
        except CannotConvey:
            return "the vacuum runs out before the end of the line."
        if needed > values["dP_rating"] * (1 + 1e-3):
            return f"the line needs {n.dP.text(needed, 'US')}, which is more than the blower can pull."
        return None

    def pipe_fault(values: Mapping[str, Any]) -> str | None:
        found = fault(values, least_velocity(values))
        return found and f"No velocity works in this pipe. Even at the slowest that is safe, {found}"

    def velocity_fault(values: Mapping[str, Any]) -> str | None:
        found = fault(values, values["V_new"])
        return found and f"At this velocity {found}"

    calculation.group = REDESIGN
    calculation.give(_intake, f"{pick('Q_max', 1600, [1500, 1600, 1700])} ft^3/min")
    calculation.give(n.D, "6 in", "D_new", latex=r"D_\mathrm{new}", meaning="inside diameter of your pipe")
    calculation.give(n.V, "95 ft/s", "V_new", latex=r"V_\mathrm{new}", meaning="pick-up velocity in your pipe")
    pipe_hints = [
        "A narrow pipe breaks the limit on the vacuum, and a wide one the limit on the air.",
        "For each size, find the slowest pick-up velocity that clears the saltation warning. Test both limits there.",
    ]
    velocity_hints = [
        "Saltation sets the slowest velocity. The vacuum or the air sets the fastest.",
        "Take 1.5 times the saltation velocity at the feed point, in your new pipe, and round it up.",
    ]
    return [
        Design("D_new", hints=pipe_hints, fault=pipe_fault),
        Design("V_new", hints=velocity_hints, fault=velocity_fault, after="D_new"),
    ]
