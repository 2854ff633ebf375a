"""Nobody integrates an air lift on paper. A sheet gives two integrations, and the student interpolates between them."""

import math

from pneuteach.errors import InputError
from pneuteach.markup import markdown_table
from pneuteach.methods.air_lift.shooting import Lift, climb
from pneuteach.methods.line_calculation import LineCalculation
from pneuteach.methods.result import heading
from pneuteach.physics import notation as n

_MOST_ERROR = 0.001  # of the riser's drop


def between_two_shots(lift: Lift, foot: float, calculation: LineCalculation, name: str) -> None:
    """Explain the step `name` by shots from two round pressures, one on each side of the true one at the `foot`."""
    system = calculation.system
    size = 1 / n.P.to_quantity(1.0, system).magnitude  # of the sheet's unit, in Pa

    def top_from(start: float) -> float:
        return float(climb(lift, start * size)[-1].P[-1]) / size

    start = foot / size
    end = top_from(start)
    drop = abs(start - end)
    widest = math.floor(math.log10(drop))
    for power in range(widest, widest - 3, -1):
        spacing = 10.0**power
        low = spacing * math.ceil(start / spacing - 1.1)
        high = spacing * math.floor(start / spacing + 1.1)
        try:
            low_top, high_top = top_from(low), top_from(high)
        except InputError:
            continue
        between = low_top + (high_top - low_top) * (start - low) / (high - low)
        sensitivity = (high_top - low_top) / (high - low)
        if abs(between - end) > _MOST_ERROR * drop * min(sensitivity, 1):
            continue
        decimals = max(3 - widest, 0)
        rows = [[f"{value:.{decimals}f}" for value in shot] for shot in ((low, low_top), (high, high_top))]
        titles = [heading(f"Absolute pressure at the {place}", n.P, system) for place in ("foot", "top")]
        rule = "The integration up the pipe takes a computer, so here are two trials. Interpolate between them."
        calculation.explain(name, f"{rule}\n\n{markdown_table([titles, *rows], 'rr')}")
        return
