"""A choice that the numbers decide: each option says `when` it is the right one."""

import itertools
import operator
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from pneuteach.equation import Procedure
from pneuteach.errors import InputError, UnitError
from pneuteach.formula.dimensions import unit_of
from pneuteach.formula.function import function_of
from pneuteach.formula.grammar import names_in, parse
from pneuteach.physics.notation import g
from pneuteach.problems.exercise.file import OwnChoice
from pneuteach.problems.exercise.steps import Planned, as_symbol, tidy_formula
from pneuteach.typeset import formula_latex
from pneuteach.units import describe_dimension
from pneuteach.variable import Variable

_SIGNS: dict[str, tuple[Callable[[float, float], bool], str]] = {
    "<": (operator.lt, "<"),
    ">": (operator.gt, ">"),
    "<=": (operator.le, r"\le"),
    ">=": (operator.ge, r"\ge"),
}
_FIGURES = 12  # so that 0.1 + 0.2 is not above 0.3


class _Comparison(NamedTuple):
    left: str
    sign: str
    right: str


def _comparisons(when: str) -> list[_Comparison]:
    found = []
    for chain in re.split(r"\band\b", when.replace("≤", "<=").replace("≥", ">=")):
        parts = re.split(r"([<>]=?)", chain)
        if len(parts) < 3:
            raise InputError(f'{when!r:.60} is not a comparison. Write one such as "Re < 2100", with < <= > or >=.')
        pairs = itertools.pairwise(map(tidy_formula, parts[::2]))
        found += [_Comparison(left, sign, right) for (left, right), sign in zip(pairs, parts[1::2], strict=True)]
    return found


def _tests(text: OwnChoice) -> dict[str, list[_Comparison]]:
    return {key: _comparisons(option.when) for key, option in text.options.items() if option.when}


def names_compared(text: OwnChoice) -> list[str]:
    """The names in the conditions of a choice."""
    sides = [side for tests in _tests(text).values() for test in tests for side in (test.left, test.right)]
    return list(dict.fromkeys(name for side in sides for name in names_in(side)))


def plan_choice(text: OwnChoice, variables: Mapping[str, Variable]) -> Planned:
    """The step that gives the first option whose condition holds, or else the one that has none."""
    if text.answer is not None:
        raise InputError("Give an answer, or say when each option is right, but not both.")
    tests = _tests(text)
    otherwise = [key for key in text.options if key not in tests]
    takes = [as_symbol(name, variables[name]) if name in variables else g for name in names_compared(text)]
    for test in itertools.chain(*tests.values()):
        _check_dimensions(test, takes)
    symbols = {each.name: each.latex for each in takes}
    rows = [rf"\text{{{_plain(key)} if }} {_latex(each, symbols)}" for key, each in tests.items()]
    fallback = otherwise[0] if len(otherwise) == 1 else ""  # several are only there to tempt
    if fallback:
        rows.append(rf"\text{{{_plain(fallback)} otherwise}}")

    def decide(**values: float) -> str:
        holding = (key for key, each in tests.items() if all(_holds(test, values) for test in each))
        if right := next(holding, fallback):
            return right
        raise InputError("No option is right. Mend the conditions, or leave `when` off exactly one option.")

    result = Variable(text.name, text.name, rf"\text{{{_plain(text.name)}}}", text.name.replace("_", " "), unit=None)
    rule = r"\begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}"
    idea = "Work out the numbers first, and then compare them with both sides in one unit."
    procedure = Procedure(f"The test for {result.meaning}", result, rule, takes, function=decide, idea=idea)
    return Planned(text.name, procedure, {each.name: each.name for each in takes if each.constant is None}, result)


def _plain(word: str) -> str:
    return re.sub(r"[\W_]+", " ", word)


def _check_dimensions(test: _Comparison, takes: list[Variable]) -> None:
    units = {each.name: each.unit for each in takes}
    left, right = (describe_dimension(unit_of(parse(side), units)) for side in (test.left, test.right))
    if left != right and "0" not in (test.left, test.right):
        raise UnitError(f"{' '.join(test)} compares {left} with {right}. A limit with a unit must be a given.")


def _latex(tests: list[_Comparison], symbols: Mapping[str, str]) -> str:
    return r"\text{ and }".join(
        f"{formula_latex(test.left, symbols)} {_SIGNS[test.sign][1]} {formula_latex(test.right, symbols)}"
        for test in tests
    )


def _holds(test: _Comparison, values: Mapping[str, float]) -> bool:
    names, numbers = tuple(values), [np.float64(value) for value in values.values()]
    left, right = (float(f"{function_of(side, names)(*numbers):.{_FIGURES}g}") for side in (test.left, test.right))
    if np.isnan(left - right):
        raise InputError(f"{' '.join(test)} cannot be worked out.")
    return _SIGNS[test.sign][0](left, right)
