"""The open question of the vacuum lesson: a pipe and a pick-up velocity that meet three limits."""

from pneuteach.calculation import Calculation
from pneuteach.course.given_line import GivenLine
from pneuteach.errors import CannotConvey
from pneuteach.methods.limits import ADVISED_MARGIN
from pneuteach.methods.properties import si
from pneuteach.methods.zenz_othmer import ZenzOthmerResult
from pneuteach.physics import flow, saltation
from pneuteach.physics import notation as n
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.variable import Variable

_intake = Variable("Q_max", "intake", r"Q_\mathrm{max}", "most air that may be drawn in", "m^3/h", "ft^3/min")


def add_redesign(calculation: Calculation, pick: Picker) -> None:
    """Add the limit on the air, and the two choices, as givens."""
    calculation.give(_intake, f"{pick('Q_max', 1600, [1500, 1600, 1700])} ft^3/min")
    calculation.give(n.D, "6 in", "D_new", latex=r"D_\mathrm{new}", meaning="inside diameter of your pipe")
    calculation.give(n.V, "95 ft/s", "V_new", latex=r"V_\mathrm{new}", meaning="pick-up velocity in your pipe")


def pipe_fault(plant: GivenLine[ZenzOthmerResult], values: Values) -> str | None:
    """Why no velocity works in the chosen pipe, or None if one does."""
    found = _fault(plant, values, _least_velocity(values))
    return found and f"No velocity works in this pipe. Even at the slowest that is safe, {found}"


def velocity_fault(plant: GivenLine[ZenzOthmerResult], values: Values) -> str | None:
    """Which limit the chosen velocity breaks, or None."""
    found = _fault(plant, values, values["V_new"])
    return found and f"At this velocity {found}"


def _least_velocity(values: Values) -> float:
    """In a vacuum line of one size, the margin is least at the feed point."""
    return ADVISED_MARGIN * saltation.rizk.evaluate({**values, "D": values["D_new"], "rho_g": values["rho_0"]})


def _fault(plant: GivenLine[ZenzOthmerResult], values: Values, velocity: float) -> str | None:
    if velocity < _least_velocity(values) * (1 - 1e-3):
        return f"the air at the feed point moves at less than {ADVISED_MARGIN} times the saltation velocity."
    if (air := velocity * flow.pipe_area.evaluate({"D": values["D_new"]})) > values["Q_max"] * (1 + 1e-3):
        return f"the line draws in {_intake.text(air, 'US')} of air, which is more than is allowed."
    try:
        needed = si(plant.solved({**values, "D": values["D_new"], "V_0": velocity}).pressure_drop)
    except CannotConvey:
        return "the vacuum runs out before the end of the line."
    if needed > values["dP_rating"] * (1 + 1e-3):
        return f"the line needs {n.dP.text(needed, 'US')}, which is more than the blower can pull."
    return None
