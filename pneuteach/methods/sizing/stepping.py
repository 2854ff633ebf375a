"""The search for the first place at which a line can widen."""

import math
from functools import partial
from typing import Any, NamedTuple

from pneuteach.errors import CannotConvey
from pneuteach.line import Line, Pipe
from pneuteach.methods.limits import Limit
from pneuteach.methods.properties import si
from pneuteach.methods.sizing.trials import Search, Trial
from pneuteach.units import Quantity

_LAST_SHARE = 0.99  # of a straight pipe that may stay narrow: the step needs some of it
_LOOKS = 6  # along the whole line, besides the ends of each straight pipe


class Place(NamedTuple):
    """A step in `part` of the route. `sooner` is the trial just before it, if a step could come there at all."""

    part: int
    distance: Quantity
    trial: Trial
    sooner: Trial | None


def earliest_step(line: Line, size: Quantity, name: str) -> Place:
    """The first place, after the line's last change of size, from which the gas is fast enough for a pipe of `size`."""
    last_change = max((i for i in range(1, len(line.route)) if line.diameters[i] != line.diameters[i - 1]), default=0)
    before, last = 0 * line.length, None
    for index, part in enumerate(line.route):
        if not isinstance(part, Pipe):
            continue
        if index >= last_change:
            length = part.length.magnitude
            search = Search(line, partial(_stepped, line, size, index))
            looks = math.ceil(_LOOKS * si(part.length) / si(line.length))
            # A search works in logarithms, so it starts just inside the pipe.
            narrow = [0, *(length * _LAST_SHARE * x for x in (1e-3, *(n / looks for n in range(1, looks + 1))))]
            for previous, kept in zip([0, *narrow], narrow, strict=False):
                if _slack(search[kept]) >= 0:
                    if previous:
                        kept, last = search.edge(kept, previous, _slack)
                    return Place(index, before + kept * part.length.units, search[kept], last)
                if last is None or search[kept].result:
                    last = search[kept]
        before = before + part.length
    raise CannotConvey(_why_not(last, name))


def past_step(trial: Trial) -> list[Limit]:
    """The velocity limits in the trial's last size of pipe."""
    size = si(trial.line.diameters[-1])
    wide = (section for section in trial.solved.sections if math.isclose(section.diameter, size))
    states = {state for section in wide for state in (section.inlet, section.outlet)}
    return [limit for limit in trial.solved.limits if limit.state in states]


def _slack(trial: Trial) -> float:
    return trial.velocity_slack(None if trial.result is None else past_step(trial))


def _stepped(line: Line, size: Quantity, index: int, narrow: float) -> dict[str, Any]:
    """The changes that widen the line after `narrow` of the straight pipe `index`, in that pipe's own unit."""
    parts: list[dict[str, Any]] = [{"kind": part.kind} | part.given() for part in line.route]
    wide = [part | {"diameter": None} for part in parts[index:]]
    wide[0]["diameter"] = size
    changes: dict[str, Any] = {"route": parts[:index] + wide}
    if narrow:
        kept = narrow * parts[index]["length"].units
        wide[0]["length"] = parts[index]["length"] - kept
        changes["route"].insert(index, parts[index] | {"length": kept})
    elif index == 0 and line.gas.pickup_velocity is not None:
        # The feed point itself widens, and the same gas moves more slowly through it.
        changes["gas.pickup_velocity"] = line.gas.pickup_velocity * (si(line.diameters[0]) / si(size)) ** 2
    return changes


def _why_not(last: Trial | None, name: str) -> str:
    if last is None:
        return "No straight pipe follows the line's last change of size, so there is nowhere to step."
    if last.result is None:
        return f"No step to {name} works. Wherever it comes, {last.fault_text()}"
    advice = "Keep one size, or use more gas."
    if last.result.sections[0].inlet.density == last.result.sections[-1].outlet.density:
        method = last.result.method
        advice = f"The {method} method holds the gas's density constant, so its gas never speeds up: try another."
    return (
        f"The gas never gets fast enough for a step to {name}. With the latest step that conveys, "
        f"{last.margin_text(past_step(last))}, and the margin must be {last.line.design.velocity_margin:g}. {advice}"
    )
