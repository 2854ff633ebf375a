"""Design questions, for every method. Each changes one thing about a line until a limit binds.

The limits are the blower's rating, and a margin over saltation and choking at every station. The margin is the
argument `margin`, or else the file's velocity_margin, or else 1.5. Where nothing works, CannotConvey says why; where
the line lacks what the question needs, NotCovered says what to add.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pneuteach.errors import CannotConvey, NotCovered
from pneuteach.line import Line
from pneuteach.markup import escape
from pneuteach.methods import method_name
from pneuteach.methods.limits import ADVISED_MARGIN, kinds_for, missing_for
from pneuteach.methods.pipe_sizes import pipe_sizes
from pneuteach.methods.properties import as_line, si
from pneuteach.methods.result import Result, drop
from pneuteach.methods.route import without_steps
from pneuteach.methods.sizing.least_gas import least_gas
from pneuteach.methods.sizing.stepping import earliest_step, past_step
from pneuteach.methods.sizing.trials import Search, Trial
from pneuteach.physics.notation import V
from pneuteach.units import Quantity, as_text, show

__all__ = ["Answer", "gas_flow_needed", "largest_solids_rate", "smallest_pipe", "where_to_step"]

_LEAST_STEP = 1.03  # a 6 in pipe and a 6.065 in pipe are one size
_LIMITS = {"saltation": "Saltation", "choking": "Choking", "blower": "The blower"}


@dataclass(frozen=True, repr=False)
class Answer:
    """`value` answers the question, and `result` is the line worked out with it.

    `limit` is what stops a better value: "saltation", "choking", "blower", "conveying" (beyond it the line cannot
    work at all), "sizes" (the list has no smaller pipe) or "none".
    """

    value: Quantity
    result: Result
    limit: str
    sentence: str

    @property
    def line(self) -> Line:
        """The line with the answer written into it."""
        return self.result.line

    def as_dict(self) -> dict[str, Any]:
        """As `pneuteach design --json` prints it. `result` is in SI."""
        number, _, unit = as_text(1.0 * self.value).partition(" ")
        answer = {"value": float(number), "unit": unit, "limit": self.limit, "sentence": self.sentence}
        return answer | {"result": self.result.as_dict()}

    def __repr__(self) -> str:
        return "\n".join([self.sentence, *(f"⚠ {warning}" for warning in self.result.warnings)])

    def _repr_markdown_(self) -> str:
        return "\n\n".join(map(escape, repr(self).splitlines()))


def largest_solids_rate(line: Line | str | Path, method: str | None = None, margin: float | None = None) -> Answer:
    """The most solids that the line carries with its own pipe, blower and amount of gas.

    >>> answer = largest_solids_rate(Line.example("hdpe"), margin=1.2)
    >>> answer.limit, round(answer.result.blower_pressure_rise, 2)
    ('blower', 5 psi)
    """
    line = _aimed(line, method, margin)
    _need_rating(line, "The largest solids rate")
    start, unit = line.solids.rate.magnitude, line.solids.rate.units
    search = Search(line, lambda rate: {"solids.rate": rate * unit})
    low, high = sorted(search.walk(start, Trial.slack, upward=search[start].works))
    if not search[low].works:
        raise CannotConvey(
            f"No solids rate works with this gas and pipe. With next to none, {search[low].fault_text()}"
        )
    if search[high].works:
        raise CannotConvey(
            f"No limit binds up to {show(high * unit)}. Check the units of the solids rate and the rating."
        )
    rate, beyond = search.edge(low, high, Trial.slack)
    return _answer(rate * unit, search[rate], beyond, f"The largest solids rate is {show(rate * unit)}.")


def gas_flow_needed(line: Line | str | Path, method: str | None = None, margin: float | None = None) -> Answer:
    """The least gas that carries the line's solids: a standard flow if the file gives one, or else a mass rate.

    >>> gas_flow_needed(Line.example("hdpe"), margin=1.2).value
    1229 SCFM
    """
    line = _aimed(line, method, margin)
    _need_velocity_limit(line, "The gas flow needed")
    trial, beyond = least_gas(line)
    if trial is beyond and trial.result is None:
        raise CannotConvey(f"No gas flow works in this pipe. {trial.failure}")
    if not trial.works:
        raise CannotConvey(
            f"No gas flow works in this pipe. {_at_best(trial)} {trial.fault_text()} "
            "Use a wider pipe or a lower solids rate."
        )
    return _answer(_gas(trial.line), trial, beyond, f"The gas flow needed is {_gas_text(trial)}.")


def smallest_pipe(line: Line | str | Path, method: str | None = None, margin: float | None = None) -> Answer:
    """The smallest size that serves from end to end. Each size is given the least gas that it needs.

    Without the particle data to work that gas out, each is given the line's own pick-up velocity.

    >>> sand = Line.example("sand").with_changes({"pipe.sizes": ["78 mm", "63 mm", "50 mm", "40 mm"]})
    >>> answer = smallest_pipe(sand)
    >>> answer.value, answer.limit
    (50 mm, 'blower')
    """
    line = _aimed(line, method, margin)
    _need_rating(line, "The smallest pipe")
    sizes = list(pipe_sizes(line).items())
    if not sizes:
        raise CannotConvey("No size of pipe is wider than the particles. Check sizes under [pipe], and its units.")
    gas = {"gas.pickup_velocity": _pickup_velocity(line)} if _lacking(line) else {}
    no_steps = without_steps(line)
    trials: dict[int, Trial] = {}

    def works(index: int) -> bool:
        if index not in trials:
            changes = {**no_steps, **gas, "pipe.diameter": sizes[index][1]}
            trials[index] = Trial.of(line, changes) if gas else least_gas(line.with_changes(changes))[0]
        return trials[index].works

    # The sizes that work lie together, so find one near the line's own and walk down from it.
    own = min(range(len(sizes)), key=lambda index: abs(si(sizes[index][1]) - si(line.diameters[0])))
    found = next(filter(works, range(own, len(sizes))), None)
    while found is None:
        # A very wide pipe needs faster gas, so a narrower one may yet do better.
        best = max(trials, key=lambda index: (trials[index].result is not None, trials[index].slack(), index))
        if best == 0 or best - 1 in trials or (trials[best].result is None and len(trials) > 1):
            raise CannotConvey(f"No size of pipe works. In the best, {sizes[best][0]}, {trials[best].fault_text()}")
        if works(best - 1):
            found = best - 1
    while found and works(found - 1):
        found -= 1
    (name, size), trial = sizes[found], trials[found]
    sentence = f"The smallest pipe is {name}, with the gas at {_gas_text(trial)}: {trial.pressure_text()}. "
    if found:
        limit = trials[found - 1].limit
        sentence += f"In {sizes[found - 1][0]}, the next size down, {trials[found - 1].fault_text()}"
    else:
        limit = "sizes"
        sentence += "The list has no smaller size."
    if gas:
        sentence += " Every size was given the line's own pick-up velocity."
    if no_steps:
        sentence += " The route's own changes of size were left out."
    return Answer(size, trial.solved, limit, sentence)


def where_to_step(line: Line | str | Path, method: str | None = None, margin: float | None = None) -> Answer:
    """The least length of straight pipe from the feed point at which the line can widen to the next size.

    Gas speeds up as it expands, and a step slows it again to save pressure. The step comes after any that the line
    has, so asking again of the answer's line gives the next one.

    >>> where_to_step(Line.example("hdpe").with_changes({"gas.flow": "2000 SCFM"}), margin=1.2).value
    160.2 ft
    """
    line = _aimed(line, method, margin)
    _need_velocity_limit(line, "The place for a step")
    wider = [(name, size) for name, size in pipe_sizes(line).items() if si(size) > si(line.diameters[-1]) * _LEAST_STEP]
    if not wider:
        raise NotCovered(f"No size is a step up from {show(line.diameters[-1])}. Add one to sizes under [pipe].")
    name, size = wider[0]
    part, distance, trial, beyond = earliest_step(line, size, name)
    where = f"{show(distance)} from the feed point, in part {part + 1} of the route"
    if not trial.works:
        raise CannotConvey(f"The earliest place for a step to {name} is {where}. Even then {trial.fault_text()}")
    if plain := Trial.of(line, {}).result:
        without = f"Without the step it needs {drop.text(si(plain.blower_pressure_rise), line.units)}."
    else:
        without = "Without the step it cannot convey."
    pressure = f"Then {trial.pressure_text()}. {without}"
    if beyond is None:
        sentence = f"The gas is fast enough for {name} pipe from the first place it could begin, {where}. {pressure}"
        return Answer(distance, trial.solved, "none", sentence)
    if beyond.result is None:
        limit, reason = "conveying", beyond.fault_text()
    else:
        limit = min(past_step(beyond), key=lambda each: each.margin).kind
        margin = line.design.velocity_margin
        reason = f"the gas in the wider pipe would fall below {margin:g} times the {limit} velocity."
    return Answer(distance, trial.solved, limit, f"Step up to {name} at {where}. Any sooner, {reason} {pressure}")


def _aimed(line: Line | str | Path, method: str | None, margin: float | None) -> Line:
    """The line with the method and the margin written into it, so that an answer's line stands by itself."""
    line = as_line(line)
    if margin is None:
        margin = line.design.velocity_margin or ADVISED_MARGIN
    return line.with_changes({"method": method_name(method or line.method), "design.velocity_margin": margin})


def _need_rating(line: Line, question: str) -> None:
    if line.blower.max_pressure_rise is None:
        raise NotCovered(
            f"{question} depends on the blower's rating, which this line does not give. "
            'Add one under [blower], such as max_pressure_rise = "0.5 bar".'
        )


def _lacking(line: Line) -> list[str]:
    """The keys that the governing velocity limit lacks. That is saltation, unless all the pipe is vertical."""
    can_saltate = any("saltation" in kinds_for(part) for part in line.route)
    return missing_for(line, "saltation" if can_saltate else "choking")


def _need_velocity_limit(line: Line, question: str) -> None:
    if keys := _lacking(line):
        raise NotCovered(
            f"{question} depends on how slowly the gas may move, which cannot be checked without particle data. "
            f"Add {' and '.join(keys)} under [solids]."
        )


def _answer(value: Quantity, trial: Trial, beyond: Trial, opening: str) -> Answer:
    binding, other = trial.margin_text(), trial.pressure_text()
    if beyond.limit == "blower":
        binding, other = other, binding
    if beyond.result is None:
        reason = f"There {trial.pressure_text()}. Beyond it, {beyond.fault_text()}"
    else:
        reason = f"{_LIMITS[beyond.limit]} sets the limit: {binding}."
        if other:
            reason += f" {other[0].upper()}{other[1:]}."
    return Answer(value, trial.solved, beyond.limit, f"{opening} {reason}")


def _at_best(trial: Trial) -> str:
    margin = f"a margin of {trial.line.design.velocity_margin:g}"
    if trial.result is None:
        return f"With enough gas to keep {margin},"
    return f"The best with {margin} is {_gas_text(trial)}, and there" if trial.limit == "blower" else "At best,"


def _gas(line: Line) -> Quantity:
    return next(x for x in (line.gas.flow, line.gas.mass_rate, line.gas.pickup_velocity) if x is not None)


def _gas_text(trial: Trial) -> str:
    velocity = f"a pick-up velocity of {V.text(trial.solved.sections[0].inlet.velocity, trial.line.units)}"
    return velocity if trial.line.gas.pickup_velocity is not None else f"{show(_gas(trial.line))} ({velocity})"


def _pickup_velocity(line: Line) -> Quantity:
    if line.gas.pickup_velocity is not None:
        return line.gas.pickup_velocity
    trial = Trial.of(line, {})
    if trial.result is None:
        _need_velocity_limit(line, "This line cannot work as it is, and the gas for another pipe")
    return V.to_quantity(trial.solved.sections[0].inlet.velocity, line.units)
