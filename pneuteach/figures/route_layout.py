"""Where each part of a route goes on paper. Lengths are in inches and headings in degrees from the right.

The route runs from left to right, and a long one continues on further rows.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pneuteach.figures.plant import VESSEL_WIDTH
from pneuteach.line import Bend, Equipment, Hose, Part, Pipe

LEVEL, UP = 0.0, 90.0
AWAY = 36.0  # a level leg that runs into the page, after a turn in plan
BEND_RADIUS = 0.4
VESSEL_OUTLET = 0.62
ROW_HEIGHT = 4.8
OVERHANG = 1.6  # a drawing may be this much too wide, if that keeps it on one row
_VESSELS = {"cyclone": ("cyclone",), "filter": ("filter", "collector", "baghouse", "bag house")}


@dataclass(frozen=True)
class Stretch:
    """One part as drawn. ``index`` is its place in the route."""

    index: int
    part: Part
    arriving: float
    leaving: float
    length: float
    in_plan: bool = False
    lead: float = 0  # plain pipe before a fitting, to keep it clear of the feeder

    @property
    def path(self) -> np.ndarray:
        """The centre line, from 0."""
        if vessel_kind(self.part):
            points = vessel_path(self.arriving, vessel_kind(self.part))
        elif isinstance(self.part, Bend):
            points = _bend_path(self.arriving, self.leaving)
        else:
            points = np.array([0, self.length * direction(self.leaving)])
        if self.lead:
            return np.append(0, points + self.lead * direction(self.arriving))
        return points


def direction(heading: float) -> complex:
    """A step of length 1 along ``heading``."""
    return cmath.rect(1, math.radians(heading))


def vessel_kind(part: Part) -> str:
    """The symbol for a piece of equipment, "cyclone" or "filter", or "" for any other part."""
    name = part.name.lower() if isinstance(part, Equipment) else ""
    return next((kind for kind, words in _VESSELS.items() if any(word in name for word in words)), "")


def vessel_path(arriving: float, kind: str) -> np.ndarray:
    """Six points: in through the side of a vessel, which is the third, and out by its roof."""
    corner = 0.25 * direction(arriving)
    if arriving > 45:
        inlet = corner + 0.8
    elif arriving == LEVEL:
        inlet = corner + 0.05
    else:
        inlet = corner + 0.65 * direction(arriving)
    centre = inlet + VESSEL_WIDTH / 2
    top = centre + (0.42j if kind == "cyclone" else 0.89j)
    return np.array([0, corner, inlet, centre, top, top + VESSEL_OUTLET])


def _bend_path(arriving: float, leaving: float) -> np.ndarray:
    turn = abs(leaving - arriving)
    headings = np.linspace(arriving, leaving, 24)
    if turn < 10:  # the turn is out of the page, so it shows as an offset
        headings += math.copysign(50, 45 - arriving) * np.hanning(24)
        turn = 90
    length = BEND_RADIUS * math.radians(max(turn, 62))
    return np.append(0, np.cumsum(np.exp(1j * np.radians(headings)) * length / 24))


def _heading(leg: Pipe | Hose) -> float:
    """A slope is kept well apart from level and upright, and its true angle is written beside it."""
    if isinstance(leg, Hose):
        return LEVEL
    slope = round(leg.inclination.m_as("deg"), 6)
    if slope not in (LEVEL, UP):
        slope = min(max(slope, 20), 60)
    return float(slope)


def stretches(route: Sequence[Part]) -> list[Stretch]:
    """Each part with its headings, at the least length that leaves room for its labels."""
    metres = [part.length.m_as("m") for part in route if isinstance(part, Pipe)]
    heading = _heading(route[0]) if isinstance(route[0], Pipe) else LEVEL
    is_level = heading == LEVEL
    laid = []
    for index, part in enumerate(route):
        arriving, in_plan, length = heading, False, 0.9
        if isinstance(part, Pipe | Hose):
            if _heading(part) != LEVEL or not is_level:
                heading = _heading(part)
            is_level = _heading(part) == LEVEL
            in_plan = is_level and heading == AWAY
        if isinstance(part, Pipe):
            share = math.sqrt(part.length.m_as("m") / max(metres))
            length = 0.55 + 0.25 * share
            if LEVEL < heading < UP:
                length += 0.15
            if not is_level and len(metres) < 5:
                length += 1.5 * share / len(metres) ** 0.7
        elif isinstance(part, Bend):
            target, bends_left = _next_leg(route[index + 1 :])
            in_plan = is_level and target == LEVEL
            if in_plan:
                heading = AWAY - heading
            elif target == heading and bends_left:
                heading /= 2
            else:
                heading += (target - heading) / (1 + bends_left)
            is_level = in_plan or heading == LEVEL
        elif vessel_kind(part):
            heading, is_level = LEVEL, True
        lead = 0.5 if index == 0 and not isinstance(part, Pipe) else 0
        laid.append(Stretch(index, part, arriving, heading, length, in_plan, lead))
    return laid


def _next_leg(rest: Sequence[Part]) -> tuple[float, int]:
    """The heading that a bend leads to, and how many more bends come first."""
    bends = 0
    for part in rest:
        if isinstance(part, Pipe | Hose):
            return _heading(part), bends
        if vessel_kind(part):
            break
        if isinstance(part, Bend):
            bends += 1
    return LEVEL, bends


def rows(laid: list[Stretch], width: float, head: float, tail: float, margin: float) -> list[list[Stretch]]:
    """Share the parts between as few rows as will hold them, evenly, and lengthen the pipes to fill each row.

    ``head`` and ``tail`` are the room needed before the first part and after the last, ``margin`` at a row's break.
    """
    if len(_broken(laid, width + OVERHANG, head, tail, margin)) == 1:
        return [_filled(laid, width - head - tail)]
    broken = _broken(laid, width, head, tail, margin)
    for narrower in np.arange(width, width / 2, -0.2):
        evener = _broken(laid, narrower, head, tail, margin)
        if len(evener) > len(broken):
            break
        broken = evener
    rooms = [width - 2 * margin for _ in broken]
    rooms[0] -= head - margin
    rooms[-1] -= tail - margin
    return [_filled(row, room) for row, room in zip(broken, rooms, strict=True)]


def _broken(laid: list[Stretch], width: float, head: float, tail: float, margin: float) -> list[list[Stretch]]:
    broken: list[list[Stretch]] = [[]]
    at = complex(head)
    for stretch in laid:
        at += stretch.path[-1]
        room_after = tail if stretch is laid[-1] else margin
        is_full = at.real + room_after > width or abs(at.imag) > ROW_HEIGHT
        if is_full and broken[-1]:
            broken.append([])
            at = margin + stretch.path[-1]
        broken[-1].append(stretch)
    return broken


def _filled(row: list[Stretch], room: float) -> list[Stretch]:
    spare = max(0, room - sum(stretch.path[-1].real for stretch in row))
    shares = {s.index: s.part.length.m_as("m") ** 0.7 for s in row if isinstance(s.part, Pipe) and s.leaving == LEVEL}
    extra = {index: min(spare * share / sum(shares.values()), 2.5) for index, share in shares.items()}
    return [replace(stretch, length=stretch.length + extra.get(stretch.index, 0)) for stretch in row]
