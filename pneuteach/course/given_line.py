"""For lessons in which the library solves a whole line as one step: that step must follow the givens."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, Generic, TypeVar

from pneuteach.calculation import Calculation
from pneuteach.equation import Procedure
from pneuteach.line import Line
from pneuteach.tutor.mistakes import Values
from pneuteach.variable import Variable

Solved = TypeVar("Solved")


class GivenLine(Generic[Solved]):
    """The line that a set of givens describes. `line` supplies what is the same for every student.

    `keys` has each given's keys in a line file, with spaces between. Where givens set a key only together, their entry
    is empty, and `combined` returns those changes.
    """

    def __init__(
        self,
        line: Line,
        calculation: Calculation,
        solve: Callable[[Line], Solved],
        keys: Mapping[str, str],
        combined: Callable[[Values], Mapping[str, Any]] = lambda _: {},
    ) -> None:
        self._line, self._solve, self._keys, self._combined = line, solve, keys, combined
        self._variables = {name: calculation.entries[name].variable for name in keys}
        self._solved = lru_cache(maxsize=32)(self._solve_afresh)  # every check marks the whole sheet again

    def at(self, values: Values) -> Line:
        """The line with the givens that `values` holds, in SI."""
        changes: dict[str, Any] = {}
        for name, keys in self._keys.items():
            value = self._variables[name].to_quantity(float(values[name]))
            changes |= dict.fromkeys(keys.split(), value)
        return self._line.with_changes(changes | dict(self._combined(values)))

    def solved(self, values: Values, changes: Mapping[str, Any] | None = None) -> Solved:
        """The result for that line, after any more `changes` to its keys."""
        numbers = tuple(float(values[name]) for name in self._keys)
        return self._solved(numbers, tuple((changes or {}).items()))

    def step(
        self,
        title: str,
        result: Variable,
        latex: str,
        shown: Sequence[Variable],
        function: Callable[[Values], float],
        idea: str = "",
    ) -> Procedure:
        """A step that declares all of the line's givens, and lists only `shown` in its working."""
        listed = {variable.name for variable in shown}
        background = [name for name in self._keys if name not in listed]
        return Procedure(
            title, result, latex, shown, function=lambda **values: function(values), background=background, idea=idea
        )

    def _solve_afresh(self, numbers: tuple[float, ...], changes: tuple[tuple[str, Any], ...]) -> Solved:
        line = self.at(dict(zip(self._keys, numbers, strict=True)))
        if changes:
            line = line.with_changes(dict(changes))
        return self._solve(line)


def value_of(line: Line, key: str) -> Any:
    """The value of a key such as "solids.rate" or "route.0.length"."""
    found: Any = line
    for word in key.replace("-", "_").split("."):
        found = found[int(word)] if word.isdigit() else getattr(found, word)
    return found
