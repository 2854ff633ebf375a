"""What is the same for anyone who works on paper: the units that are written down, and steps done many times over."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np

from pneuteach.calculation import Step, attempt
from pneuteach.consistent import base_unit, size_of
from pneuteach.equation import Equation, Procedure
from pneuteach.formula.tree import Node
from pneuteach.formula.walking import Walker
from pneuteach.variable import Variable

_MOST_INPUTS_OF_A_RULE = 4


def us_size(si: str) -> float:
    """How many of this SI unit make one of its twin in feet, pounds and seconds."""
    return size_of(base_unit(si, "US")).factor


def is_solver(step: Step) -> bool:
    """A Procedure of a few inputs is a table or a rule. Any other is too slow to be tried many times."""
    is_large = bool(step.background) or len(step.inputs) > _MOST_INPUTS_OF_A_RULE
    return isinstance(step.equation, Procedure) and is_large


def attempt_each(equation: Equation, arguments: Mapping[str, Any]) -> np.ndarray:
    """The equation at each place of the arrays among `arguments`, with NaN only where it fails."""
    if not isinstance(equation, Procedure):
        return attempt(equation, arguments)
    rows = list(np.broadcast(*arguments.values(), np.zeros(1)))
    results = {row: attempt(equation, dict(zip(arguments, row, strict=False))) for row in set(rows)}
    return np.array([results[row] for row in rows])


def walked(
    equation: Equation,
    trees: Sequence[Node],
    arguments: Mapping[str, Any],
    sizes: Mapping[Variable, float] = MappingProxyType({}),
    *,
    extra: Mapping[str, Any] = MappingProxyType({}),
    between: Callable[[Node, Any], Any] | None = None,
) -> np.ndarray:
    """The SI result of each of `trees` in place of the equation's formula, by a Walker with `between`.

    They are worked in units that have these SI `sizes`. `extra` has any symbols that the equation lacks.
    """

    def walk(*numbers: Any) -> np.ndarray:
        values = {v.name: number / sizes.get(v, 1.0) for v, number in zip(equation.variables, numbers, strict=True)}
        walker = Walker({**values, **extra}, between)
        return np.array([walker.value(tree) for tree in trees], dtype=float) * sizes.get(equation.result, 1.0)

    return equation.with_function(walk, arguments)
