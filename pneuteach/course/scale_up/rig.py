"""The test rig, its synthetic runs, and the friction curve that is fitted to them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.set_line import stretched
from pneuteach.errors import InputError
from pneuteach.line import Bend, Line
from pneuteach.methods.scale_up import FrictionCurve
from pneuteach.physics import notation as n
from pneuteach.physics import scale_up as s
from pneuteach.tutor.mistakes import Values
from pneuteach.units import Quantity
from pneuteach.variable import Variable

# The lesson's data files, which a worksheet cannot count on finding: solids in kg/h, air in kg/h, and drop in mbar.
RUNS = (
    (500, 130, 90), (1000, 140, 167), (1400, 160, 225), (600, 165, 111), (1100, 185, 190), (1800, 205, 296),
    (500, 205, 109), (1200, 230, 212), (1900, 260, 329), (650, 250, 142), (1400, 285, 264), (700, 290, 167),
)  # fmt: skip
RUN_UNITS = {"w_s_rig": "kg/h", "w_g_rig": "kg/h", "dP_rig": "mbar"}


def route_of(*legs: tuple[str, int]) -> list[dict[str, Any]]:
    """Straight legs, each a kind and its metres, with a bend between each two."""
    bend = {"kind": "bend", "radius_ratio": 8}
    return [part for kind, metres in legs for part in (bend, {"kind": kind, "length": f"{metres} m"})][1:]


@cache
def rig_curve() -> FrictionCurve:
    """The friction curve that is fitted to the lesson's synthetic runs."""
    rig = Line.model_validate(
        {
            "title": "A synthetic test rig for alumina",
            "route": route_of(("horizontal", 12), ("vertical", 6), ("horizontal", 8), ("horizontal", 4)),
            "gas": {
                "mass_rate": "200 kg/h",
                "ambient_pressure": "1 bar",
                "density": "1.2 kg/m^3",
                "viscosity": "1.82e-5 Pa*s",
            },
            "solids": {"rate": "1000 kg/h", "particle_diameter": "80 um", "particle_density": "3400 kg/m^3"},
            "pipe": {"diameter": "53 mm"},
        }
    )
    return fitted(rig, RUNS)


def fitted(rig: Line, runs: Sequence[Sequence[float]]) -> FrictionCurve:
    """The curve through these runs on this rig."""
    rows = ["solids (kg/h),air (kg/h),dp (mbar)", *(",".join(map(str, run)) for run in runs)]
    return FrictionCurve.from_table(rig, "alumina-runs.csv", data="\n".join(rows).encode())


def curve_constants(curve: FrictionCurve) -> dict[Variable, tuple[float, float]]:
    """Each constant of the curve as it is fitted, and as the sheet gives it."""
    digits = {n.phi: (curve.velocity_ratio, 3), s.a: (curve.factor, 4), s.b: (curve.exponent, 4)}
    return {variable: (value, round(value, places)) for variable, (value, places) in digits.items()}


def unrounded(values: Values) -> dict[str, float]:
    """The curve's constants. The library keeps the digits that the sheet rounds off."""
    constants = {}
    for variable, (exact, rounded) in curve_constants(rig_curve()).items():
        constants[variable.name] = exact if values[variable.name] == rounded else values[variable.name]
    return constants


def run_of(givens: Mapping[str, Quantity]) -> int:
    """The index of the run that is most like the one in these givens."""
    own = [givens[name].m_as(unit) for name, unit in RUN_UNITS.items()]
    gaps = [sum(abs(math.log(ours / theirs)) for ours, theirs in zip(own, run, strict=True)) for run in RUNS]
    return gaps.index(min(gaps))


def reshaped(line: Line, tag: str, givens: Mapping[str, Quantity]) -> Line:
    """The line with any of these `givens` that describe it. Its own have names that end in `tag`."""
    keys = {"P_0": "gas.ambient_pressure", "rho_0": "gas.density", "eta": "gas.viscosity"}
    keys |= {f"w_s_{tag}": "solids.rate", f"w_g_{tag}": "gas.mass_rate", f"D_{tag}": "pipe.diameter"}
    changes: dict[str, Any] = {key: givens[name] for name, key in keys.items() if name in givens}
    if f"B_sum_{tag}" in givens:
        bends = [index for index, part in enumerate(line.route) if isinstance(part, Bend)]
        changes |= {f"route.{index}.loss_coefficient": givens[f"B_sum_{tag}"] / len(bends) for index in bends}
    if givens.keys() & {f"L_{tag}", f"H_{tag}"}:
        length, rise = givens.get(f"L_{tag}", line.length), givens.get(f"H_{tag}", line.rise)
        if not 0 < rise.m_as("m") < length.m_as("m"):
            raise InputError(f"L_{tag} is the whole length, riser and all. Make H_{tag} more than 0 and less than it.")
        line = stretched(stretched(line, "vertical", rise), "horizontal", length - rise)
    return line.with_changes(changes)


def refitted(givens: Mapping[str, Quantity]) -> FrictionCurve:
    """The curve for the rig that these givens describe, with their run in place of the one that is most like it."""
    runs: list[Sequence[float]] = list(RUNS)
    runs[run_of(givens)] = [givens[name].m_as(unit) for name, unit in RUN_UNITS.items()]
    of_the_rig = {name: value for name, value in givens.items() if name not in RUN_UNITS}
    return fitted(reshaped(rig_curve().rig, "rig", of_the_rig), runs)


def curve_of(calculation: Calculation) -> FrictionCurve:
    """The curve that goes with the givens of the lesson's calculation."""
    constants = unrounded(calculation.values)
    curve = refitted({name: given.quantity for name, given in calculation.givens.items()})
    return replace(curve, velocity_ratio=constants["phi"], factor=constants["a"], exponent=constants["b"])
