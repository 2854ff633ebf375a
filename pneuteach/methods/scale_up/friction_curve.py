"""From a rig's test runs to the powder's own friction curve."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from pneuteach.errors import InputError, NotCovered
from pneuteach.line import Line
from pneuteach.markup import escape, markdown_table
from pneuteach.methods import properties
from pneuteach.methods.lab_table import Column, Measurements, read_measurements
from pneuteach.methods.properties import si
from pneuteach.methods.scale_up import whole_line
from pneuteach.physics import notation as n
from pneuteach.physics import particle_velocity, scale_up
from pneuteach.units import Quantity, format_number


def _headings(things: str, symbols: str) -> list[str]:
    endings = ("rate", "flow", "mass flow", "flow rate", "mass rate", "mass flow rate", "feed rate", "")
    return [*(f"{thing} {ending}".strip() for ending in endings for thing in things.split()), *symbols.split()]


_COLUMNS = (
    Column(_headings("solids solid", "w_s m_s Ms throughput"), [replace(n.w_s, domain="zero or more")]),
    Column(_headings("gas air", "w_g m_g m_F MF Q_std"), [n.w_g, n.Q_std]),
    Column(["pressure drop", "pressure loss", "dp", "Δp", "∆p", "delta p", "dp_R", "Δp_R"], [n.dP], required=False),
    Column(["inlet pressure", "feed pressure", "p_in", "pin"], [scale_up.P_in], required=False),
    Column(["outlet pressure", "back pressure", "p_out", "pout"], [scale_up.P_out], required=False),
)

_LEAST_SPAN = 1.1  # over a narrower range of Froude numbers, a slope would show only the scatter
_LARGE_SCATTER = 0.1
_SLACK = 1.01  # a rig scaled to itself must not count as an extrapolation


@dataclass(frozen=True, eq=False, repr=False)
class FrictionCurve:
    """The power law `factor` Fr^`exponent`, fitted to the route-free coefficient of each run.

    `runs` has an array in SI for each of w_s, w_g, dP, Fr, mu, lambda_tot, lambda_s and the terms between those two.
    """

    rig: Line
    runs: Mapping[str, np.ndarray]
    velocity_ratio: float
    factor: float
    exponent: float
    notes: tuple[str, ...] = ()

    @classmethod
    def from_table(cls, rig: Line, path: str | os.PathLike[str], *, data: bytes | None = None) -> Self:
        """Fit the runs in a CSV or xlsx file, whose rates stand in for those of `rig`.

        It needs the columns "solids rate", "gas rate" (by mass or as a standard flow) and "pressure drop", from the
        feed point to the end of the route. "Inlet pressure" and "outlet pressure" may replace the drop, or join it.

        >>> runs = b"solids (kg/h),air (kg/h),dp (mbar)\\n500,130,90\\n700,290,167"
        >>> curve = FrictionCurve.from_table(Line.load("solutions/data/alumina-rig.toml"), "runs.csv", data=runs)
        >>> round(curve.exponent, 2)
        -0.7
        """
        table = read_measurements(path, _COLUMNS, ambient=rig.gas.ambient_pressure, data=data)
        fixed = whole_line.line_values(rig, "rig") | {"phi": _velocity_ratio(rig)}
        values, loaded = table.values, table.values["w_s"] > 0
        if not loaded.any():
            raise InputError(f"{table.source} has no run with solids. Add at least one.")
        gas = values["w_g"] if "w_g" in values else values["Q_std"] * properties.standard_density(rig)
        start, end = _end_pressures(table, rig)
        inlet, outlet = start - fixed["dP_before"], end + fixed["dP_after"]
        measured = {"row": np.array(table.rows), "w_s": values["w_s"], "w_g": gas, "P_in": inlet, "P_out": outlet}
        runs = {name: column[loaded] for name, column in (measured | {"dP": inlet - outlet}).items()}
        runs = whole_line.work(whole_line.RIG_STEPS, fixed | runs)
        _check_runs(table.source, runs)
        x, y = np.log(runs["Fr"]), np.log(runs["lambda_s"])
        exponent = float(np.polyfit(x, y, 1)[0]) if np.ptp(x) > np.log(_LEAST_SPAN) else 0.0
        notes = []
        if not loaded.all():
            notes.append(f"Runs without solids were left out: {np.sum(~loaded)}.")
        if not exponent:
            notes.append("The runs lie at about one Froude number, so the curve is taken as level.")
        return cls(rig, runs, fixed["phi"], float(np.exp(np.mean(y - exponent * x))), exponent, tuple(notes))

    def __call__(self, froude_number: float | np.ndarray | Quantity) -> Any:
        """The route-free coefficient, as a plain number or an array of them."""
        return scale_up.friction_curve.evaluate({"a": self.factor, "b": self.exponent, "Fr": n.Fr.read(froude_number)})

    def tested(self, name: str) -> tuple[float, float]:
        """The range of "Fr" or "mu" that the runs cover."""
        return float(self.runs[name].min()), float(self.runs[name].max())

    @property
    def scatter(self) -> float:
        """The largest share of a run's pressure drop by which the curve misses it."""
        return float(np.max(np.abs(self(self.runs["Fr"]) - self.runs["lambda_s"]) / self.runs["lambda_tot"]))

    def extrapolations(self, values: Mapping[str, float]) -> list[str]:
        """A warning for each of Fr and mu that lies outside the tests."""
        found = []
        for name, title in (("Fr", "Froude number"), ("mu", "loading")):
            low, high = self.tested(name)
            if not low / _SLACK <= values[name] <= high * _SLACK:
                here, start, end = (format_number(number, 3) for number in (values[name], low, high))
                span = f"range, {start} to {end}" if start != end else f"value, {start}"
                found.append(f"The {title} is {here}, outside the tested {span}; this result is an extrapolation.")
        return found

    @property
    def warnings(self) -> list[str]:
        """A warning if the curve fits its runs badly."""
        if self.scatter <= _LARGE_SCATTER:
            return []
        return [
            f"The friction curve misses a test run by {self.scatter:.0%} of its pressure drop. Check the table: one "
            "curve against the Froude number may not describe this powder."
        ]

    def __repr__(self) -> str:
        low, high = (format_number(number, 3) for number in self.tested("Fr"))
        return (
            f"lambda_s = {format_number(self.factor)} Fr^{self.exponent:.4g}, for Fr from {low} to {high}. "
            f"Runs: {len(self.runs['Fr'])}. The curve meets each one's pressure drop within {self.scatter:.1%}."
        )

    def _repr_markdown_(self) -> str:
        shown = (n.Fr, n.mu, scale_up.lambda_tot, scale_up.lambda_s)
        rows = [
            [str(row), *(format_number(self.runs[variable.name][index], 3) for variable in shown)]
            for index, row in enumerate(self.runs["row"])
        ]
        table = markdown_table([["Row of the file", *(f"${variable.latex}$" for variable in shown)], *rows], "rrrrr")
        return "\n\n".join([table, *map(escape, [repr(self), *(f"⚠ {text}" for text in self.warnings), *self.notes])])


def _velocity_ratio(rig: Line) -> float:
    try:
        size, density = (rig.require(f"solids.particle_{key}", whole_line.METHOD) for key in ("diameter", "density"))
    except NotCovered as error:
        raise NotCovered(f"The rig's file: {error}") from None
    return float(particle_velocity.hinkle_handout.evaluate({"d_p": si(size), "rho_p": si(density)}))


def _end_pressures(table: Measurements, rig: Line) -> tuple[np.ndarray, np.ndarray]:
    """The absolute pressures at the two ends of the route. One that was not measured is open to the atmosphere."""
    start, end, drop = (table.values.get(name) for name in ("P_in", "P_out", "dP"))
    if start is None and rig.system == "vacuum" and (end is None or drop is None):
        start = np.full(len(table.rows), si(rig.gas.ambient_pressure))
    if end is None and rig.system == "pressure" and (start is None or drop is None):
        end = np.full(len(table.rows), si(rig.gas.ambient_pressure))
    # A difference that was measured directly is more exact than two gauges.
    if drop is not None and end is not None:
        return end + drop, end
    if drop is not None and start is not None:
        return start, start - drop
    if start is None or end is None:
        raise InputError(
            f"{table.source} has no column headed 'pressure drop'. Add that column, or rename the one that holds it, "
            "or give 'inlet pressure' and 'outlet pressure'."
        )
    return start, end


def _check_runs(source: str, runs: Mapping[str, np.ndarray]) -> None:
    faults = (
        (runs["P_out"] > 0, "The drop is more than the whole pressure at the inlet."),
        (runs["dP"] > 0, "The pressure does not fall along the pipe."),
        (runs["lambda_s"] > 0, scale_up.route_free.impossible),
    )
    for is_sound, fault in faults:
        if not is_sound.all():
            raise InputError(
                f"{source}, row {runs['row'][~is_sound][0]}: {fault} Check this run, the units in the header and the "
                "rig's route."
            )
