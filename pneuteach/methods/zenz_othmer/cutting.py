"""A route cut into the short sections of the Zenz-Othmer method. This is geometry alone, in SI."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pneuteach.errors import InputError, NotCovered
from pneuteach.line import Bend, Diverter, Equipment, GasChange, Hose, Part, Pipe
from pneuteach.line.tables import ZenzOthmer
from pneuteach.methods.properties import si
from pneuteach.methods.route import part_name
from pneuteach.physics import zenz_othmer

MOST_SECTIONS = 250_000
HOSE_FACTORS = {"steel": 3, "rubber": 5, "vinyl": 5}
_RECOVERY_DIAMETERS = 20
# Another equivalent length and rise for each section of a pipe or a hose, by its index in the route.
Resized = Mapping[int, tuple[float, float]]


class Cut(NamedTuple):
    """One section. `length` is its equivalent length, and `added_gas` the mass rate added up to its outlet.

    The last three are the solids' velocity, as a share of what it would be had no bend slowed them: the most that they
    are brought up to, their mean, and what they leave with.
    """

    part: int
    name: str
    diameter: float
    start: float
    end: float
    length: float
    rise: float
    fixed_drop: float
    added_gas: float
    reached: float
    mean: float
    leaving: float


def cut_route(
    route: Sequence[Part], diameters: Sequence[float], settings: ZenzOthmer, standard_density: float, resized: Resized
) -> list[Cut]:
    """The sections in flow order. Equipment and a change of gas are each one section of no length."""
    lengths = [_equivalent_length(part, diameters[index], index) for index, part in enumerate(route)]
    counts = _counts(route, settings, lengths)
    cuts: list[Cut] = []
    start, added, share, slowest = 0.0, 0.0, 1.0, 1.0
    for index, (part, diameter, count) in enumerate(zip(route, diameters, counts, strict=True)):
        name, length = part_name(part), lengths[index] / count
        run = rise = fixed = 0.0
        if isinstance(part, Pipe):
            run, rise = length, si(part.rise) / count
        elif isinstance(part, Hose):
            run = si(part.length) / count
        elif isinstance(part, Equipment):
            fixed = si(part.pressure_drop)
        elif isinstance(part, GasChange) and part.flow is not None:
            added += si(part.flow) * standard_density
        elif isinstance(part, GasChange) and part.mass_rate is not None:
            added += si(part.mass_rate)
        if run and index in resized:
            run *= resized[index][0] / length
            length, rise = resized[index]
        for number in range(1, count + 1):
            entering = mean = share
            if run and share < 1:
                gain = (1 - slowest) * run / (_RECOVERY_DIAMETERS * diameter)
                share = min(1.0, share + gain)
                mean = share - (share - entering) ** 2 / (2 * gain)
            reached = share
            if settings.bend_slowdown and isinstance(part, Bend) and number == count:
                turn = {"theta": si(part.angle), "kept_90": settings.bend_velocity_ratio}
                share = slowest = share * float(zenz_othmer.bend_slowdown.evaluate(turn))
            end = start + run
            cuts.append(Cut(index, name, diameter, start, end, length, rise, fixed, added, reached, mean, share))
            start = end
    return cuts


def _equivalent_length(part: Part, diameter: float, index: int) -> float:
    if isinstance(part, Equipment | GasChange):
        return 0.0
    if isinstance(part, Pipe):
        return si(part.length)
    if part.equivalent_length is not None:
        return si(part.equivalent_length)
    if isinstance(part, Hose):
        return HOSE_FACTORS[part.material] * si(part.length)
    rule = zenz_othmer.diverter_length if isinstance(part, Diverter) else zenz_othmer.bend_length
    try:
        return float(rule.evaluate({"theta": si(part.angle), "D": diameter}))
    except NotCovered as error:
        raise NotCovered(f"route, part {index + 1}: {error}") from None


def _counts(route: Sequence[Part], settings: ZenzOthmer, lengths: list[float]) -> list[int]:
    longest = si(settings.section_length)
    needed = [
        length / longest if settings.cut_bends or isinstance(part, Pipe | Hose) else 1
        for part, length in zip(route, lengths, strict=True)
    ]
    if sum(needed) > MOST_SECTIONS:
        raise InputError(
            f"zenz-othmer.section_length: {settings.section_length} would cut this route into {sum(needed):.3g} "
            f"sections, and the most is {MOST_SECTIONS:,}. Check the units of the lengths, or use longer sections: "
            "a thousand sections are plenty."
        )
    return [max(1, math.ceil(count - 1e-9)) for count in needed]
