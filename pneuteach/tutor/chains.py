"""The values that a sheet's answers are judged against, as the marker goes through the steps in order."""

from collections.abc import Mapping
from typing import Any

from pneuteach.calculation import Entry, Step
from pneuteach.markup import listed
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.marks import Mark
from pneuteach.tutor.problem import Problem


class Chains:
    """Three chains of SI values, each with every entry.

    - `right` has the true values. Only a design choice that passes changes them. An answer near this chain is correct.
    - `own` is the calculation as the student has it. Every answer, right or wrong, takes its step's place just as it
      was written, and a step without one follows from those before it. An answer near this chain has right working.
    - `unrounded` is like `own`, but only wrong answers take a step's place. It serves the student who writes down
      three figures of a right answer and works on with all the figures in the calculator.

    Say that A is truly 2.004, and the student writes A = 2.00, then B = 5 where 4 is right. For C = A B, `right` has
    8.016, `own` has 10.00 and `unrounded` has 10.02. Either of the last two is carried forward from B.

    `written` has the numbers that were answers. `origins` has, for each entry so far, the blanks behind it that are not
    correct in themselves. Those in `close` are no errors, but only rounded or read from a chart.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.right: dict[str, Any] = dict(problem.calculation.values)
        self.own: dict[str, Any] = dict(self.right)
        self.unrounded: dict[str, Any] = dict(self.right)
        self.written: dict[str, Reading] = {}
        self.origins: dict[str, tuple[str, ...]] = {}
        self.close: set[str] = set()

    def advance(self, entry: Entry) -> None:
        """Bring all three chains up to this entry."""
        key = self.problem.calculation.values
        if isinstance(entry, Step):
            for values in (self.right, self.own, self.unrounded):
                if any(values[source] != key[source] for source in entry.sources.values()):
                    values[entry.name] = entry.attempt(values)
        self.origins[entry.name] = self.origins_before(entry.name)

    def origins_before(self, name: str) -> tuple[str, ...]:
        """The origins that feed this step, in teaching order."""
        step = self.problem.entry(name)
        if not isinstance(step, Step):
            return ()
        found = {origin for source in step.sources.values() for origin in self.origins[source]}
        if not found:
            return ()
        return tuple(blank for blank in self.problem.blanks if blank in found)

    def errors(self, name: str) -> tuple[str, ...]:
        """The wrong blanks that this entry rests on."""
        return tuple(origin for origin in self.origins[name] if origin not in self.close)

    def distinct(self, step: Step) -> list[Mapping[str, Any]]:
        """The chains that give this step different inputs, the student's own first."""
        found: list[Mapping[str, Any]] = []
        for chain in (self.own, self.unrounded, self.right):
            if all(step.arguments(chain) != step.arguments(other) for other in found):
                found.append(chain)
        return found

    def carried(self, name: str) -> Mark:
        """The mark for right working on this entry's origins."""
        if errors := self.errors(name):
            message = f"Your working is right, but it carries forward the error in {listed(errors)}. Mend that first."
            return Mark(name, "carried", message, origins=errors)
        origins = self.origins[name]
        message = f"Your working is right. It follows from your own {listed(origins)}, which is close but not exact."
        return Mark(name, "carried", message, origins=origins)
