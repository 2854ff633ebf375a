"""An existing plant's use of energy, against the best pipe and gas velocity for the same task."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pneuteach.errors import CannotConvey
from pneuteach.line import Line
from pneuteach.markup import escape, markdown_table
from pneuteach.methods.limits import ADVISED_MARGIN
from pneuteach.methods.pipe_sizes import pipe_sizes
from pneuteach.methods.properties import si
from pneuteach.methods.result import Result, drop
from pneuteach.methods.route import without_steps
from pneuteach.methods.scale_up import predict
from pneuteach.methods.scale_up.friction_curve import FrictionCurve
from pneuteach.physics import notation as n
from pneuteach.physics import scale_up
from pneuteach.units import Quantity

__all__ = ["EnergyAudit", "audit"]

_GRIDS = (25, 5, 5, 5, 5, 5, 5)  # each grid of Froude numbers closes in on the best point of the one before


def specific_energy(result: Result) -> Quantity:
    """The work of a blower without losses, for each unit mass of solids, in a line that scale-up has worked out."""
    values = result.calculation.values
    ambient, rise = values["P_0"], values["dP_blower"]
    suction = ambient - (values["dP_intake"] if result.line.system == "pressure" else rise)
    if suction <= 0:
        raise CannotConvey("The vacuum runs out at the blower's inlet. Lower blower.intake_loss, or the line's drop.")
    return scale_up.E.to_quantity(float(scale_up.specific_energy.evaluate(values | {"r": 1 + rise / suction})))


@dataclass(frozen=True, eq=False, repr=False)
class EnergyAudit:
    """`limit` says what keeps the best design from using still less gas."""

    existing: Result
    best: Result
    limit: str

    @property
    def saving(self) -> float:
        """The share of the existing plant's energy. It is negative if that plant saves by breaking a limit."""
        return 1 - si(specific_energy(self.best)) / si(specific_energy(self.existing))

    def table(self) -> list[list[str]]:
        """The two designs side by side, as rows of text under a row of headings."""
        results, units = (self.existing, self.best), self.existing.line.units
        rows = {
            "Pipe diameter": (n.D, "D"),
            "Gas rate": (replace(n.w_g, unit="kg/h"), "w_g"),
            "Mean gas velocity": (n.V, "V_m"),
            "Froude number": (n.Fr, "Fr"),
            "Loading": (n.mu, "mu"),
            "Blower pressure rise": (drop, "dP_blower"),
        }
        return [
            ["", "Existing", "Best"],
            *(
                [title, *(variable.text(result.calculation.values[name], units) for result in results)]
                for title, (variable, name) in rows.items()
            ),
            ["Specific energy", *(scale_up.E.text(si(specific_energy(result))) for result in results)],
        ]

    def _remarks(self) -> list[str]:
        change = f"{abs(self.saving):.0%} {'less' if self.saving >= 0 else 'more'}"
        warnings = dict.fromkeys([*self.existing.failures, *self.existing.warnings])
        return [
            f"The best design uses {change} energy. Its gas flow is set by {self.limit}.",
            *(f"⚠ Existing plant: {warning}" for warning in warnings),
        ]

    def __repr__(self) -> str:
        return "\n".join([*(f"{title:22}{old:>14}{new:>14}" for title, old, new in self.table()), *self._remarks()])

    def _repr_markdown_(self) -> str:
        return "\n\n".join([markdown_table(self.table(), "lrr"), *map(escape, self._remarks())])


def audit(plant: Line, curve: FrictionCurve) -> EnergyAudit:
    """Search the plant's own pipe and the standard ones for the least energy on the same route and solids rate.

    A design must lie within the tested Froude numbers and loadings, keep the margin over saltation and choking, and
    stay within the blower's rating.

    >>> rig = Line.load("solutions/data/alumina-rig.toml")
    >>> audit(rig, FrictionCurve.from_table(rig, "solutions/data/alumina-runs.csv")).limit
    'the end of the tested Froude numbers'
    """
    existing = predict(plant, curve)
    sizes = [existing.calculation["D"], *pipe_sizes(plant).values()]
    found = [
        _best_velocity(plant.with_changes({**without_steps(plant), "pipe.diameter": size}), curve) for size in sizes
    ]
    designs = [design for design in found if design]
    if not designs:
        ranges = ("{:.3g} to {:.4g}".format(*curve.tested(name)) for name in ("Fr", "mu"))
        raise CannotConvey(
            "No pipe meets the velocity margin and the blower's rating at the Froude numbers ({}) and loadings ({}) "
            "that were tested. Add runs that widen them, or relax a limit.".format(*ranges)
        )
    return EnergyAudit(existing, *min(designs, key=lambda design: si(specific_energy(design[0]))))


def _best_velocity(line: Line, curve: FrictionCurve) -> tuple[Result, str] | None:
    trials: dict[float, Result | str] = {}

    def energy(froude: float) -> float:
        trial = trials[froude] = trials.get(froude) or _trial(line, curve, froude)
        return math.inf if isinstance(trial, str) else si(specific_energy(trial))

    low, high = curve.tested("Fr")
    for points in _GRIDS:
        grid = np.geomspace(low, high, points).tolist()
        at = int(np.argmin([energy(froude) for froude in grid]))
        best = trials[grid[at]]
        if isinstance(best, str):
            return None
        low, high = grid[max(at - 1, 0)], grid[min(at + 1, points - 1)]
    assert isinstance(best, Result)
    for neighbour in (trials[low], trials[high]):
        if isinstance(neighbour, str):
            return best, neighbour
    if grid[at] in curve.tested("Fr"):
        return best, "the end of the tested Froude numbers"
    return best, "the minimum of the energy itself"


def _trial(line: Line, curve: FrictionCurve, froude: float) -> Result | str:
    """The design, or the limit that it breaks."""
    try:
        result = predict(line, curve, froude_number=froude)
    except CannotConvey:
        return "the point at which the line stops working"
    if curve.extrapolations(result.calculation.values):
        return "the end of the tested loadings"
    margin = line.design.velocity_margin or ADVISED_MARGIN
    for limit in result.limits:
        if limit.margin < margin:
            return f"the margin of {margin:g} over {limit.kind}"
    return result if result.passes else "the blower's rating"
