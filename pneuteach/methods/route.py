"""What several methods ask of a route: its order, its names, its sizes of pipe, and whether they cover it."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from pneuteach.errors import NotCovered
from pneuteach.line import Bend, Equipment, Line, Part, Pipe
from pneuteach.methods.properties import si
from pneuteach.physics import losses
from pneuteach.units import Quantity

Item = TypeVar("Item")

STEP_IS_FREE = "A change of pipe size is taken to cost no pressure."
UNKNOWN_BEND = (
    "this bend: it knows only plain 90° bends with a radius_ratio of 6 or more. "
    "Give such a radius_ratio, or the bend's loss_coefficient"
)


def in_march_order(line: Line, items: Iterable[Item]) -> list[Item]:
    """Items in flow order, from the end that is open to the atmosphere. Doing it again gives flow order back."""
    return list(items)[::-1] if line.system == "pressure" else list(items)


def part_name(part: Part) -> str:
    """What a table or a message calls a part, such as "vertical pipe"."""
    if isinstance(part, Equipment):
        return part.name
    if isinstance(part, Pipe):
        return f"{part.kind} pipe"
    return part.kind.replace("-", " ")


def straight_length(part: Part) -> float:
    """The metres of straight pipe in a part."""
    return si(part.length) if isinstance(part, Pipe) else 0.0


def size_tags(diameters: Sequence[Quantity]) -> list[str]:
    """What to add to a name such as A for each diameter: nothing for the first size, "_2" for the next, and so on."""
    bores = [round(si(diameter), 9) for diameter in diameters]
    later = {bore: f"_{number}" for number, bore in enumerate(dict.fromkeys(bores), 1) if number > 1}
    return [later.get(bore, "") for bore in bores]


def without_steps(line: Line) -> dict[str, None]:
    """The changes that leave a line with one size of pipe."""
    return {f"route.{index}.diameter": None for index, part in enumerate(line.route) if part.diameter is not None}


def bend_coefficient(bend: Bend) -> float | None:
    """The bend's own loss coefficient, or else the handout's for a long radius. None if it has neither."""
    if bend.loss_coefficient is not None:
        return bend.loss_coefficient
    if bend.special or abs(bend.angle.m_as("deg") - 90) > 1e-6 or (bend.radius_ratio or 0) < 6:
        return None
    return losses.bend_coefficient.evaluate({"R_D": bend.radius_ratio})


def check_parts(line: Line, method: str, *, covers_any_bend: bool) -> None:
    """Raise NotCovered at the first part that is not pipe, equipment or a bend that `method` knows."""
    for number, part in enumerate(line.route, 1):
        refusal = f"route, part {number}: the {method} method does not cover"
        if not isinstance(part, Pipe | Bend | Equipment):
            raise NotCovered(
                f"{refusal} a {part.kind}. Use the zenz-othmer method, or give it as equipment with a pressure_drop."
            )
        if isinstance(part, Bend) and not covers_any_bend and bend_coefficient(part) is None:
            raise NotCovered(f"{refusal} {UNKNOWN_BEND}.")
