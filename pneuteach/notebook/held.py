"""A cell's quantity is marked as its variable holds it, since the student's later working will use that value."""

import math

from pneuteach.tutor.problem import Problem
from pneuteach.units import Q, Quantity, gauge_reading, magnitude_in

_WORTH_A_WORD = 1e-3  # 14.7 psia is one atmosphere to anyone who reads a gauge


def as_held(problem: Problem, name: str, answer: object) -> tuple[object, str]:
    """What to record for a cell's `answer` to the blank `name`, and a remark if it may not hold what was meant.

    Typed text is left alone: no variable holds it, so the marker reads it with the problem's own ambient pressure.
    """
    if isinstance(answer, list | tuple) and len(answer) == 1:
        return as_held(problem, name, answer[0])
    entry = problem.entry(name)
    if entry is None or not isinstance(answer, Quantity):
        return answer, ""
    held, reading = Quantity(answer.magnitude, answer.units), gauge_reading(answer)
    if reading is None or entry.variable.si != "Pa":
        return held, ""
    if not entry.variable.is_absolute_pressure:
        return reading, (
            f"That is the gauge's reading. Your quantity holds {held}, since Q adds 1 atm to a gauge pressure. "
            f'To work on with it, write Q("{reading}").'
        )
    if math.isclose(magnitude_in(problem.ambient, "Pa"), magnitude_in(Q("1 atm"), "Pa"), rel_tol=_WORTH_A_WORD):
        return held, ""
    return held, (
        f"Q adds 1 atm to a gauge pressure, so your quantity holds {held}. The ambient pressure here is "
        f'{problem.ambient}: add the reading to it, as in Q("{problem.ambient}") + Q("{reading}").'
    )
