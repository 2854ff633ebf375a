"""The method of Zenz and Othmer, as Agarwal gives it: six terms, added up over short sections."""

import itertools
import math
import os
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from pneuteach.errors import CannotConvey, InputError, RangeWarning
from pneuteach.files import write_csv
from pneuteach.line import Bend, Diverter, Line
from pneuteach.line.values import PressureDifference
from pneuteach.methods import properties
from pneuteach.methods.properties import si
from pneuteach.methods.result import Result, drop, heading
from pneuteach.methods.sections import Section, State
from pneuteach.methods.zenz_othmer.cutting import Cut, cut_route
from pneuteach.methods.zenz_othmer.marching import Duty, Row, march, special_bend_share
from pneuteach.methods.zenz_othmer.notes import cautions_for, notes_for, untypical_multiplier
from pneuteach.methods.zenz_othmer.steps import Steps
from pneuteach.physics import notation as n
from pneuteach.units import Quantity

__all__ = ["ZenzOthmerResult", "find_friction_multiplier", "solve", "write_section_table"]

METHOD = "zenz-othmer"
_TERMS = ("gas_friction", "acceleration", "solids_friction", "gas_lift", "solids_lift", "miscellaneous")
_MOST_SHOWN = 100  # stations in one part of the route
_ALLOWANCE = "allowance for special bends"
_measured = drop.like("dP", "measured", drop.latex, "pressure drop of the line", domain="positive")


@dataclass(frozen=True, eq=False, repr=False)
class ZenzOthmerResult(Result):
    """`rows` has every section with its six terms. `sections` joins them up where a part has over a hundred."""

    rows: Sequence[Row] = field(kw_only=True)
    duty: Duty = field(kw_only=True)

    @property
    def terms(self) -> dict[str, Quantity]:
        """The line's total of each of the six terms."""
        return {term: self._quantity(drop, sum(getattr(row, term) for row in self.rows)) for term in _TERMS}


def solve(line: Line) -> ZenzOthmerResult:
    """Work out a line of any parts. It needs a friction_multiplier under [zenz-othmer].

    >>> round(solve(Line.example("pellets-vacuum")).pressure_drop, 2)
    7.58 psi
    """
    cuts = _cuts(line)
    duty, rows = _work(line, cuts, line.require("zenz-othmer.friction_multiplier", METHOD))
    sections = list(_sections(line, rows, duty))
    notes = notes_for(line, duty)
    if len(sections) < len(rows):
        notes.append(f"Of {len(rows):,} sections only some stations are shown; the section table has them all.")
    calculation, cautions = Steps(line, cuts, duty).calculation, cautions_for(line, rows, duty)
    return ZenzOthmerResult(line, METHOD, sections, calculation, cautions, notes, rows=rows, duty=duty)


def find_friction_multiplier(line: Line, measured: Quantity | str) -> float:
    """The K with which `line` loses the `measured` pressure from the feed point to the end of its route.

    Any K that the line has already is ignored.

    >>> round(find_friction_multiplier(Line.example("pellets-vacuum"), "7.575 psi"), 2)
    1.2
    """
    from scipy.optimize import brentq

    if isinstance(measured, str):
        measured = PressureDifference("7.5 psi", rating=line.system == "vacuum").read(measured)
    wanted, cuts = float(_measured.read(measured)), _cuts(line)
    shown = drop.text(wanted, line.units)

    def excess(multiplier: float) -> float:
        rows = _work(line, cuts, multiplier)[1]
        return rows[0].inlet_pressure - rows[-1].outlet_pressure - wanted

    if (spare := excess(0.0)) > 1e-9 * wanted:
        raise InputError(
            f"No K gives a drop of {shown}: with no solids friction at all, this line loses "
            f"{drop.text(wanted + spare, line.units)}. Check the measurement, its unit, and the gas and solids rates."
        )
    if spare >= 0:
        return 0.0
    low, high, fails_at = 0.0, 1.0, math.inf
    for _ in range(50):
        try:
            if excess(high) >= 0:
                found = float(brentq(excess, low, high, xtol=1e-10))
                for message in untypical_multiplier(found):
                    warnings.warn(message, RangeWarning, stacklevel=2)
                return found
            low = high
        except CannotConvey:
            fails_at = high
        high = min(2 * high, (low + fails_at) / 2)
    raise CannotConvey(
        f"No K gives a drop of {shown}: this line stops conveying at about "
        f"{drop.text(wanted + excess(low), line.units)}. Give the difference in pressure between its two ends, "
        "and check the gas rate."
    )


def write_section_table(result: Result, path: str | os.PathLike[str], *, decimal_mark: str = ".") -> None:
    """Save every section as a row of a CSV file, with its six terms and the gas at both ends, in the line's units.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_section_table(solve(Line.example("pellets-vacuum")), path := pathlib.Path(folder, "sections.csv"))
    ...     print(path.read_text("utf-8-sig")[:49])
    Section,Part,Diameter (in),Equivalent length (ft)
    """
    if not isinstance(result, ZenzOthmerResult):
        raise InputError(f'Only the {METHOD} method has a table of six terms. Pass solve(line, "{METHOD}").')
    line = result.line
    ends = {"pressure": n.P, "gas density": n.rho_g, "gas velocity": n.V}
    columns = {"Diameter": n.D, "Equivalent length": n.L, "Rise": n.H, "Distance at outlet": n.L}
    columns |= {term.replace("_", " ").capitalize(): drop for term in (*_TERMS, "total")}
    columns |= {f"{end} {name}": variable for name, variable in ends.items() for end in ("Inlet", "Outlet")}
    header = [heading(title, variable, line.units) for title, variable in columns.items()]
    scales = [variable.to_quantity(1.0, line.units).magnitude for variable in columns.values()]

    def cells(index: int, row: Row) -> list[float | str]:
        cut, (inlet, outlet) = row.cut, _ends(result.rows, result.duty, index, index)
        terms = [getattr(row, term) for term in _TERMS]
        values = [cut.diameter, cut.length, cut.rise, cut.end, *terms, sum(terms)]
        values += [getattr(end, name) for name in ("pressure", "density", "velocity") for end in (inlet, outlet)]
        numbers = (float(f"{value * scale:.9g}") for value, scale in zip(values, scales, strict=True))
        return [index + 1, cut.name, *numbers]

    rows = itertools.starmap(cells, enumerate(result.rows))
    write_csv(path, ["Section", "Part", *header], rows, decimal_mark=decimal_mark)


def _cuts(line: Line) -> list[Cut]:
    diameters = [si(diameter) for diameter in line.diameters]
    return cut_route(line.route, diameters, line.zenz_othmer, properties.standard_density(line), {})


def _work(line: Line, cuts: Sequence[Cut], multiplier: float) -> tuple[Duty, list[Row]]:
    settings, ambient = line.zenz_othmer, si(line.gas.ambient_pressure)
    if line.pipe.fanning_factor is None:
        wall = {"k": si(properties.roughness(line)), "eta": properties.viscosity(line)}
    else:
        wall = {"f": line.pipe.fanning_factor}
    rates = float(properties.gas_rate(line)), si(line.solids.rate)
    density = float(properties.ambient_density(line)) / ambient
    duty = Duty(line.system == "vacuum", *rates, density, multiplier, settings.velocity_ratio, wall)

    def rows_at(trial: Duty) -> list[Row]:
        return _with_allowance(line, march(cuts, trial, ambient))

    def feed_velocity(rate: float) -> float:
        trial = replace(duty, gas_rate=float(rate))
        return _ends(rows_at(trial), trial, 0, 0)[0].velocity

    if line.system == "pressure" and line.gas.pickup_velocity is not None:
        duty = replace(duty, gas_rate=float(properties.gas_rate(line, feed_velocity)))
    elif line.system == "pressure" and settings.rotary_valve:
        duty = replace(duty, gas_rate=duty.gas_rate * (1 - settings.leakage))
    return duty, rows_at(duty)


def _with_allowance(line: Line, rows: list[Row]) -> list[Row]:
    """The allowance is a share of the finished march, so it is a section of its own at the blower's end."""
    feed, end = rows[0], rows[-1]
    extra = special_bend_share(line) * (feed.inlet_pressure - end.outlet_pressure)
    if not extra:
        return rows
    if line.system == "vacuum":
        cut = end.cut._replace(name=_ALLOWANCE, start=end.cut.end, length=0.0, rise=0.0, fixed_drop=0.0)
        return [*rows, Row(cut, 0, 0, 0, 0, 0, extra, end.outlet_pressure, end.outlet_pressure - extra)]
    cut = feed.cut._replace(name=_ALLOWANCE, end=0.0, length=0.0, rise=0.0, fixed_drop=0.0, added_gas=0.0)
    return [Row(cut, 0, 0, 0, 0, 0, extra, feed.inlet_pressure + extra, feed.inlet_pressure), *rows]


def _is_allowance(row: Row) -> bool:
    return row.miscellaneous > row.cut.fixed_drop


def _ends(rows: Sequence[Row], duty: Duty, first: int, last: int) -> tuple[State, State]:
    """The gas where row `first` begins and row `last` ends. Station n is the outlet of section n."""
    inlet, outlet = rows[first], rows[last]
    entering = inlet.cut._replace(added_gas=rows[first - 1].cut.added_gas if first else 0.0)
    return (
        duty.state(entering, inlet.inlet_pressure, str(first), inlet.cut.start),
        duty.state(outlet.cut, outlet.outlet_pressure, str(last + 1), outlet.cut.end),
    )


def _sections(line: Line, rows: Sequence[Row], duty: Duty) -> Iterator[Section]:
    for _, group in itertools.groupby(range(len(rows)), lambda i: (rows[i].cut.part, _is_allowance(rows[i]))):
        indices = list(group)
        size = math.ceil(len(indices) / _MOST_SHOWN)
        for first in indices[::size]:
            last, row = min(first + size - 1, indices[-1]), rows[first]
            total = {term: sum(getattr(each, term) for each in rows[first : last + 1]) for term in _TERMS}
            causes = {"acceleration": total["acceleration"], "lift": total["gas_lift"] + total["solids_lift"]}
            if _is_allowance(row) or isinstance(line.route[row.cut.part], Bend | Diverter):
                causes["bends"] = total["gas_friction"] + total["solids_friction"] + total["miscellaneous"]
            else:
                causes |= {"gas friction": total["gas_friction"], "solids friction": total["solids_friction"]}
                causes["equipment"] = total["miscellaneous"]
            losses = {cause: loss for cause, loss in causes.items() if loss}
            yield Section(row.cut.name, row.cut.part, row.cut.diameter, *_ends(rows, duty, first, last), losses)
