"""What the Zenz-Othmer method assumed about a line, and where it should not be trusted."""

from collections.abc import Sequence

from pneuteach.line import Bend, Line
from pneuteach.methods.properties import si
from pneuteach.methods.route import size_tags
from pneuteach.methods.zenz_othmer.marching import Duty, Row, special_bend_share
from pneuteach.physics import notation as n

_TYPICAL_MULTIPLIERS = (0.4, 4.0)
_LONG_RADIUS = 10
_LARGE_SHARE = 0.15


def untypical_multiplier(multiplier: float) -> list[str]:
    """A warning if K lies outside its usual range, or else nothing."""
    low, high = _TYPICAL_MULTIPLIERS
    return [] if low <= multiplier <= high else [f"K is {multiplier:.3g}; it is typically from {low:g} to {high:g}."]


def cautions_for(line: Line, rows: Sequence[Row], duty: Duty) -> list[str]:
    """The method's own warnings for a line that it has worked out."""
    found = untypical_multiplier(duty.friction_multiplier)
    if any(row.gas_friction + row.solids_friction > _LARGE_SHARE * row.inlet_pressure for row in rows):
        found.append(
            f"Friction in one section takes over {_LARGE_SHARE:.0%} of its absolute pressure, so one gas state "
            "describes it poorly. Use a shorter section_length, or cut_bends = true."
        )
    if tight := [str(number) for number, bend in _ruled_bends(line) if not bend.special and _is_tight(bend)]:
        found.append(
            f"Bends were given the equivalent length for a radius of {_LONG_RADIUS} diameters, though some are tighter "
            f"(route, part {', '.join(tight)}). To allow for that, give special = true or an equivalent_length."
        )
    if line.zenz_othmer.rotary_valve and line.system == "vacuum":
        found.append("rotary_valve has no effect here: the method takes leakage off in a pressure system only.")
    return found


def notes_for(line: Line, duty: Duty) -> list[str]:
    """The rules and defaults that the method applied to this line."""
    settings, bends = line.zenz_othmer, _ruled_bends(line)
    whole = "" if settings.cut_bends or not bends else ", and a bend is one section"
    longest = settings.given().get("section_length") or n.L.text(si(settings.section_length), line.units)
    found = [f"Pipe is cut into equal sections of at most {longest}{whole}."]
    if bends:
        found.append(
            f"A 90° bend counts as 40 diameters of pipe or {'20 ft' if line.units == 'US' else '6.096 m'}, "
            "whichever is more; a gentler one as its share of 40 diameters."
        )
    if any(bend.loss_coefficient is not None for _, bend in bends):
        found.append("A bend's loss_coefficient is not used by this method.")
    if share := special_bend_share(line):
        found.append(f"Special bends add {share:.0%} to the drop, which is shown at the blower's end of the route.")
    if settings.bend_slowdown:
        found.append(
            f"A 90° bend slows the solids to {settings.bend_velocity_ratio:g} of their velocity, "
            "and they regain it over 20 diameters."
        )
    if settings.rotary_valve and line.system == "pressure":
        supplied, conveying = duty.gas_rate / (1 - settings.leakage), duty.gas_rate
        found.append(
            f"The rotary valve leaks {100 * settings.leakage:g}% of the gas: the blower supplies "
            f"{n.w_g.text(supplied, line.units)}, of which {n.w_g.text(conveying, line.units)} enters the pipe."
        )
    if any(size_tags(line.diameters)):
        found.append("A change of pipe size costs only what it takes to speed the solids up, and gives nothing back.")
    return found


def _ruled_bends(line: Line) -> list[tuple[int, Bend]]:
    """The bends whose equivalent length comes from Agarwal's rule, numbered from 1."""
    parts = enumerate(line.route, 1)
    return [(number, part) for number, part in parts if isinstance(part, Bend) and part.equivalent_length is None]


def _is_tight(bend: Bend) -> bool:
    return bend.radius_ratio is not None and bend.radius_ratio < _LONG_RADIUS
