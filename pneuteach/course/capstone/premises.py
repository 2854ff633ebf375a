"""What the capstone's choices take for granted, and an exercise's givens could make false."""

from pneuteach.calculation import Calculation
from pneuteach.course.capstone.design import METHODS
from pneuteach.course.set_givens import require
from pneuteach.line import Line
from pneuteach.methods import solve
from pneuteach.methods.properties import si
from pneuteach.tutor.personal import Picker


def check_premises(calculation: Calculation, line: Line, pick: Picker) -> None:
    """Refuse givens that do not suit a choice that is asked."""

    def claim(blanks: str, holds: bool, words: str) -> None:
        require(
            pick, calculation, blanks, holds, f"The key says that {words}, and here it is not so. Set other givens."
        )

    values = calculation.values
    segments, balance = (solve(line, method).losses for method in ("segments", "momentum-balance"))
    gaps = {cause: abs(si(balance[cause] - segments[cause])) for cause in segments}
    gap = abs(values["dP_balance"] - values["dP_segments"])
    is_the_cause = gaps["solids friction"] >= max(gap / 2, *gaps.values())
    claim("cause worth_a_test", is_the_cause, "the methods differ most in the solids' friction")
    claim("culprit", values["share"] > 0.5, "Hinkle's constant makes most of the gap")
    lighter = line.with_changes({"solids.rate": line.solids.rate / 2})
    claim("lighter", _spread(lighter) < _spread(line), "the methods come closer at half the solids rate")
    more_air = line.with_changes({"gas.mass_rate": calculation["w_g"] * 1.05})
    by_air = abs(si(solve(more_air, "segments").pressure_drop) / values["dP_segments"] - 1) / 0.05
    # No length or rate can move the drop much more than in proportion.
    claim("strongest", abs(values["S_D"]) > max(by_air, 1.2), "the diameter moves the drop most")


def _spread(line: Line) -> float:
    drops = [si(solve(line, method).pressure_drop) for method in METHODS]
    return max(drops) / min(drops)
