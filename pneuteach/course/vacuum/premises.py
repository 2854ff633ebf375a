"""What the vacuum lesson's key takes for granted, and an exercise's givens could make false."""

import math

from pneuteach.calculation import Calculation
from pneuteach.course.set_givens import require
from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.methods.zenz_othmer import solve
from pneuteach.tutor.personal import Picker

STEP_UP = 1.5  # the wider pipe's diameter over the line's, in the question on stepping


def check_premises(calculation: Calculation, line: Line, pick: Picker) -> None:
    """Refuse givens that do not suit a blank that is asked."""
    values = calculation.values
    for blanks, length in (("dP_run", "L_run"), ("dP_lift", "H")):
        sections = values[length] / values["L"]
        fault = f"{length} makes {sections:.4g} sections. Set {length} and L so that it makes a whole number."
        require(pick, calculation, blanks, math.isclose(sections, round(sections), rel_tol=1e-3), fault)
    fault = "The first run has no second section. Make L_run at least twice L."
    require(pick, calculation, "dP_accel_2", values["L_run"] > 1.999 * values["L"], fault)
    from_rest = "dP_run V_foot dP_fine dP_gas dP_other K_test D_new V_new"
    fault = "The march along the whole line starts the pellets from rest. Leave Vp_feed at 0."
    require(pick, calculation, from_rest, values["Vp_feed"] == 0, fault)
    fault = "The key to stepped says that the pellets settle in the wider pipe, and here they do not. Lower V_0."
    require(pick, calculation, "stepped", _settles_after_a_step(line), fault)


def _settles_after_a_step(line: Line) -> bool:
    try:
        result = solve(line.with_changes({"route.2.diameter": STEP_UP * line.pipe.diameter}))
    except CannotConvey:
        return True
    return any(limit.margin < 1 for limit in result.limits)
