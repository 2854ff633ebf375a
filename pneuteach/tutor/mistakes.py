"""A Mistake re-runs a step the way a student might get it wrong. It belongs to a role or to an equation."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from pneuteach.calculation import Step, attempt
from pneuteach.equation import Equation
from pneuteach.variable import Role

Values = Mapping[str, Any]  # every entry of the calculation, in SI
Rerun = Callable[[Step, Values], Iterable[float]]


@dataclass(frozen=True)
class Mistake:
    """`name` is short, for reports. `advice` is plain text that says how to think, and never gives the answer.

    `rerun(step, values)` yields each SI result that the mistake can give, and nothing where it cannot occur.
    One that `is_rare` gives way to any other that fits the answer as well.
    """

    name: str
    advice: str
    rerun: Rerun
    is_rare: bool = False


class Mixup(NamedTuple):
    """A mistake that is derived for one step: other SI values for some `inputs`, by symbol, or else a ready `result`.

    `wording()` gives the advice. `weight` says how common it is, where a Mistake has 1.
    """

    name: str
    wording: Callable[[], str]
    weight: float
    inputs: Mapping[str, float]
    result: float = 0.0
    is_known: bool = False


def wrong_input(
    name: str,
    advice: str,
    roles: Collection[Role],
    change: Callable[[float, Values], float],
    only: Collection[Equation] = (),
) -> Mistake:
    """`change(value, values)` is used in place of an input that has one of `roles`: in any equation, or in `only` some.

    Where a step has several such inputs, they go wrong one at a time and all together.
    """

    def rerun(step: Step, values: Values) -> Iterator[float]:
        if only and step.equation not in only:
            return
        arguments = step.arguments(values)
        picked = (v.name for v in step.equation.variables if v.role in roles and v.name in arguments)
        changed = {symbol: change(arguments[symbol], values) for symbol in picked}
        for symbol, value in changed.items():
            yield attempt(step.equation, arguments | {symbol: value})
        if len(changed) > 1:
            yield attempt(step.equation, arguments | changed)

    return Mistake(name, advice, rerun)


def wrong_formula(name: str, advice: str, equation: Equation, *formulas: str) -> Mistake:
    """One of `formulas`, over the same symbols, is used in place of `equation`."""

    def rerun(step: Step, values: Values) -> Iterator[float]:
        if step.equation is equation:
            yield from (equation.with_formula(formula, step.arguments(values)) for formula in formulas)

    return Mistake(name, advice, rerun)


def wrong_result(name: str, advice: str, where: Callable[[Step], bool], *changes: Callable[[float], float]) -> Mistake:
    """One of `changes` is applied to the result, in the steps that `where` picks."""

    def rerun(step: Step, values: Values) -> Iterator[float]:
        if where(step):
            result = step.attempt(values)
            yield from (change(result) for change in changes)

    return Mistake(name, advice, rerun)
