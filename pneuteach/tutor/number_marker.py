"""Judge a number: correct, carried from an earlier answer, close by rounding or by a chart, or wrong."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

from pneuteach.calculation import STANDARD, Step
from pneuteach.markup import listed
from pneuteach.tutor import messages
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.chains import Chains
from pneuteach.tutor.closeness import (
    ENOUGH_FIGURES,
    accepts,
    error,
    is_long,
    is_number,
    is_rounded,
    is_rounded_away,
    is_very_long,
    rounding_error,
)
from pneuteach.tutor.diagnosis import Diagnosis, diagnose, exact_mistake
from pneuteach.tutor.marks import Mark
from pneuteach.tutor.mixups import counterparts
from pneuteach.tutor.paper import is_solver
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.rounding import Rounding
from pneuteach.tutor.simulation import Simulation
from pneuteach.units import Q, is_standard_flow
from pneuteach.variable import Variable

# Right answers, each a little rounded, must not add up to a wrong one that passes.
_OWN_ROUNDING = 0.002
_LARGEST_DRIFT = 0.05
_CARRIED_TOLERANCE = 0.01
_ROUGH_WORKING = 0.15  # how far rounding that is not simulated, such as that inside a loop, may take an answer

# Every check marks the whole sheet again, and a diagnosis is the slow part.
_DIAGNOSES: WeakKeyDictionary[Problem, dict[tuple[object, bool], Diagnosis | None]] = WeakKeyDictionary()


class NumberMarker:
    """Marks each numeric step once `chains` have reached it, and enters the answer in them."""

    def __init__(self, chains: Chains, rounding: Rounding, answers: Mapping[str, str]) -> None:
        self._chains, self._rounding, self._answers = chains, rounding, answers
        # A wrong answer may be a slip of the pen, after which the student went on from the right value.
        self._sound: dict[str, Reading] = {}
        self._rounding_past_errors = Rounding(Simulation(chains.problem.calculation, chains.right, self._sound))

    def mark(self, step: Step, readings: list[Reading], tolerance: float) -> tuple[Mark, Reading]:
        """The mark, and which of the `readings` it is for."""
        chains, name = self._chains, step.name
        if reading := self._fitting(step, readings, chains.right, tolerance):
            mark = self._mistake_within_tolerance(step, reading) or self._correct(step, reading)
        elif reading := self._following_an_origin(step, readings, tolerance):
            mark = chains.carried(name)
        elif not chains.origins[name] and (reading := self._fitting(step, readings, chains.own, _OWN_ROUNDING)):
            mark = self._from_rounded_answers(step, reading)
        else:
            # Of two readings, the nearer is the one that was meant.
            reading = min(readings, key=lambda each: abs(each.value - chains.right[name]))
            mark = self._too_rough(step, reading) or self._close_or_wrong(step, reading)
        chains.own[name], chains.written[name] = reading.value, reading
        if mark.status == "correct" or not chains.errors(name):
            self._sound[name] = reading
        return mark, reading

    def _fitting(self, step: Step, readings: list[Reading], chain: Mapping[str, Any], within: float) -> Reading | None:
        """The first reading that agrees with this chain's value."""
        elsewhere = self._at_other_stations(step, chain)
        return next((r for r in readings if accepts(r, chain[step.name], step.variable, within, elsewhere)), None)

    def _at_other_stations(self, step: Step, values: Mapping[str, Any]) -> list[float]:
        """The gas's state at the other stations, which can lie within the tolerance of this one."""
        if step.station == STANDARD or not step.variable.is_state:
            return []
        others = [other.name for other in counterparts(self._chains.problem, step)]
        if values is not self._chains.right:  # after a mistake, a distant station can coincide with this one by chance
            others = [name for name in others if name in self._chains.origins][-1:]
        return [values[name] for name in others if is_number(values[name])]

    def _correct(self, step: Step, reading: Reading) -> Mark:
        """An earlier error that is too small to show here can still show further on, so it may have to be kept."""
        chains, name = self._chains, step.name
        right, follows = chains.right[name], chains.unrounded[name]
        may_hold_the_error = is_number(follows) and (
            abs(reading.value - follows) < abs(reading.value - right) or is_rounded(reading, follows, step.variable)
        )
        if not may_hold_the_error:
            chains.origins[name] = ()
            chains.unrounded[name] = right
        return Mark(name, "correct", "Correct." + _remark_on_unit(reading, step.variable))

    def _mistake_within_tolerance(self, step: Step, reading: Reading) -> Mark | None:
        """A tolerance is there for rounding. With enough figures, a known mistake can be told from that."""
        chains = self._chains
        if not is_long(reading, step.variable):
            return None
        for chain in (chains.right, chains.own, chains.unrounded):
            if accepts(reading, chain[step.name], step.variable, _OWN_ROUNDING):
                return None
        found = self._diagnosis(step, reading, known_only=True)
        if found and not self._rounding.explains(step, reading, reading.figures):
            return self._wrong(step, reading, found)
        return None

    def _following_an_origin(self, step: Step, readings: list[Reading], tolerance: float) -> Reading | None:
        """The reading that follows rightly from an earlier answer that is wrong or only close, if one does."""
        chains = self._chains
        if not chains.origins[step.name]:
            return None
        if chains.errors(step.name):  # a wrong answer was itself rounded, so what follows cannot be held as tightly
            tolerance = max(tolerance, _CARRIED_TOLERANCE)
        reading = self._fitting(step, readings, chains.own, tolerance)
        reading = reading or self._fitting(step, readings, chains.unrounded, tolerance)
        if reading and self._follows_from_zero(step, reading):
            return None
        return reading

    def _follows_from_zero(self, step: Step, reading: Reading) -> bool:
        """That is never carried, or a sheet filled with zeros would earn half the marks."""
        return reading.value == 0 and any(self._chains.own[origin] == 0 for origin in self._chains.origins[step.name])

    def _from_rounded_answers(self, step: Step, reading: Reading) -> Mark:
        right = self._chains.right[step.name]
        if abs(reading.value - right) > _LARGEST_DRIFT * abs(right):
            return self._close(step, messages.from_rounded_answers(self._rounded_before(step)))
        return Mark(step.name, "correct", "Correct. It follows from your own rounded values.")

    def _rounded_before(self, step: Step) -> list[Step]:
        """The nearest answers behind this step that differ from the true values."""
        chains, found = self._chains, []
        for source in map(chains.problem.entry, step.inputs.values()):
            if not isinstance(source, Step) or chains.own[source.name] == chains.right[source.name]:
                continue
            if source.name in chains.written:
                found.append(source)
            else:
                found += self._rounded_before(source)
        return list(dict.fromkeys(found))

    def _too_rough(self, step: Step, reading: Reading) -> Mark | None:
        """An answer that is right as far as its figures go. Two earn a carried mark, but one could be a guess."""
        right, variable = self._chains.right[step.name], step.variable
        figures = reading.figures - variable.near_one
        if is_rounded_away(reading, self._answers[step.name], right, variable):
            figures = 0
        elif figures >= ENOUGH_FIGURES or not self._is_right_as_far_as_it_goes(step, reading):
            return None
        if found := exact_mistake(self._chains.problem, step, reading, self._chains.own):
            return self._wrong(step, reading, found)
        if figures < ENOUGH_FIGURES - 1:
            message = f"{messages.NOT_JUDGED} {messages.too_few_figures(variable)}"
            return replace(self._close(step, message), status="unreadable")
        return self._close(step, f"{messages.CLOSE} {messages.too_few_figures(variable)}")

    def _is_right_as_far_as_it_goes(self, step: Step, reading: Reading) -> bool:
        if not reading.number or (step.variable.near_one and reading.value == 1):
            return False
        cell = rounding_error(reading, step.variable, reading.figures)
        if any(abs(reading.value - chain[step.name]) <= cell for chain in (self._chains.right, self._chains.own)):
            return True
        return reading.figures > 1 and self._rounding.explains(step, reading, reading.figures)

    def _close_or_wrong(self, step: Step, reading: Reading) -> Mark:
        """Where honest work fits a few figures, only a known mistake in this very step is set against it."""
        is_charted = self._rounding.is_from_a_chart(step, reading)
        figures = max(reading.figures, ENOUGH_FIGURES + step.variable.near_one)
        is_honest = is_charted or self._rounding.explains(step, reading, figures)
        found = self._diagnosis(step, reading, known_only=is_honest and not is_very_long(reading, step.variable))
        if not (found or is_long(reading, step.variable)):
            found = exact_mistake(self._chains.problem, step, reading, self._chains.own)
        if found and (is_honest or self._may_be_rounding(step, reading)):
            found = replace(found, advice=f"{found.advice} {messages.OR_ROUNDING}")
        if not (found or is_honest) and (mark := self._close_to_the_right_value(step, reading, figures)):
            return mark
        if found or not is_honest or self._follows_from_zero(step, reading):
            return self._wrong(step, reading, found)
        if is_charted:
            return self._close(step, messages.from_a_chart(step))
        if self._chains.errors(step.name):
            return self._chains.carried(step.name)
        return self._close(step, messages.from_rounding(self._rounding.cause(step, reading)))

    def _may_be_rounding(self, step: Step, reading: Reading) -> bool:
        """Whether rounding that is rougher than the simulated class's, or inside a Procedure, can reach this far."""
        target = self._chains.own[step.name]
        if is_solver(step) and not is_long(reading, step.variable):
            return error(reading.value, target, step.variable) < _ROUGH_WORKING
        return abs(reading.value - target) < min(2 * self._rounding.reach(step), _ROUGH_WORKING * abs(target))

    def _close_to_the_right_value(self, step: Step, reading: Reading, figures: int) -> Mark | None:
        """The answer owes nothing to the errors before it."""
        chains, rounding = self._chains, self._rounding_past_errors
        if (
            not chains.errors(step.name)
            or error(reading.value, chains.right[step.name], step.variable) > _ROUGH_WORKING
        ):
            return None
        if rounding.is_from_a_chart(step, reading):
            message = messages.from_a_chart(step)
        elif rounding.explains(step, reading, figures):
            message = messages.from_rounding(rounding.cause(step, reading))
        else:
            return None
        chains.origins[step.name], chains.unrounded[step.name] = (), chains.right[step.name]
        return self._close(step, message)

    def _diagnosis(self, step: Step, reading: Reading, known_only: bool) -> Diagnosis | None:
        problem = self._chains.problem
        so_far = tuple(map(self._answers.get, self._chains.origins))  # nothing later has any bearing
        remembered = _DIAGNOSES.setdefault(problem, {})
        if (so_far, known_only) not in remembered:
            chains, honest = self._chains.distinct(step), self._rounding.evidence(step, reading)
            remembered[so_far, known_only] = diagnose(problem, step, reading, chains, self._answers, honest, known_only)
        return remembered[so_far, known_only]

    def _close(self, step: Step, message: str) -> Mark:
        """Right working that is not near enough for a ✓. What follows from it is carried."""
        chains, name = self._chains, step.name
        if errors := chains.errors(name):
            message += f" It also carries forward the error in {listed(errors)}. Mend that first."
        chains.close.add(name)
        chains.origins[name] += (name,)
        return Mark(name, "carried", message, origins=errors)

    def _wrong(self, step: Step, reading: Reading, found: Diagnosis | None) -> Mark:
        chains, name = self._chains, step.name
        if found:
            mark = Mark(name, "wrong", found.advice, found.name)
        else:
            mark = Mark(name, "wrong", self._unexplained(step, reading))
        chains.unrounded[name] = reading.value
        chains.origins[name] += (name,)
        return mark

    def _unexplained(self, step: Step, reading: Reading) -> str:
        target, basis = self._chains.own[step.name], "That is measured from"
        if not is_number(target) or target == 0:
            target, basis = self._chains.right[step.name], "It rests on"
        if not is_number(target):
            return "This cannot be worked out from your earlier answers. Mend those first."
        sentences = [messages.how_far(reading, target, step.variable)]
        within_reach = min(max(_ROUGH_WORKING * abs(target), 2 * self._rounding.reach(step)), abs(target) / 2)
        if abs(reading.value - target) < within_reach and not (step.variable.near_one and reading.value >= 1):
            sentences.append(messages.MAY_BE_ROUNDING)
        if errors := self._chains.errors(step.name):
            verb = "needs" if len(errors) == 1 else "need"
            sentences.append(f"{basis} your own {listed(errors)}, which also {verb} mending.")
        return " ".join(sentences)


def _remark_on_unit(reading: Reading, variable: Variable) -> str:
    """Scaling a standard flow to the pipe's state keeps its unit, so the number is right and the label is not."""
    if is_standard_flow(reading.quantity) and not is_standard_flow(Q(1, variable.display_unit("US"))):
        return " But this is an actual flow, so write it in ft³/min or m³/h, and not in a standard unit."
    return ""
