"""Mark a formula by its meaning: any equivalent form passes, and a wrong one gets help."""

import itertools
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Literal

import numpy as np
import sympy

from pneuteach.errors import InputError, UnitError
from pneuteach.formula.dimensions import check_dimensions
from pneuteach.formula.grammar import parse
from pneuteach.formula.symbolic import from_sympy
from pneuteach.formula.text import unambiguous_text
from pneuteach.formula.tree import Node, negative, substitute, symbol_names, walk
from pneuteach.tutor.algebra.answer import TOO_LARGE, split_equation
from pneuteach.tutor.algebra.faults import Fault, find_fault, symbols_that_matter
from pneuteach.tutor.algebra.names import UnknownName
from pneuteach.tutor.algebra.reading import MOST_READINGS, Reader
from pneuteach.tutor.algebra.values import ENOUGH_POINTS, POINTS, Pair, Points, evaluate, sample, with_exact_copies

_MOST_DIAGNOSED = 6
_TOO_MANY_READINGS = "That can be read in too many ways to check. Put * between factors, and brackets round divisors."
_VAGUE_MISTAKES = ("dimensions", "wrong power", "extra symbol")
_FAULTS_OF_A_SYMBOL = ("missing symbol", "wrong power", "misplaced symbol")


@dataclass(frozen=True)
class Verdict:
    """What `compare` found. `message` is plain text, and `mistake` the short name of a recognised one."""

    status: Literal["correct", "wrong", "unreadable"]
    message: str
    mistake: str | None = None


def compare(
    text: str,
    expected: sympy.Expr,
    *,
    unknown: str,
    units: Mapping[str, str],
    ranges: Mapping[str, tuple[float, float]] = MappingProxyType({}),
    definitions: Mapping[str, sympy.Expr] = MappingProxyType({}),
    slips: Sequence[tuple[str, str, sympy.Expr]] = (),
    aliases: Mapping[str, str] = MappingProxyType({}),
    refusals: Mapping[str, str] = MappingProxyType({}),
    constants: Collection[float] = (),
) -> Verdict:
    """Mark `text` as a formula for `unknown`.

    `units` gives the unit of every symbol in the lesson ("" for a pure number). `ranges` says where to sample
    a symbol that cannot take just any positive value. `definitions` are symbols that may stand for an
    expression. `slips` are known mistakes, as (short name, advice, wrong expression). `aliases` and `refusals` are
    those of a Reader. `constants` are numbers that the lesson states, which sympy may have merged in `expected`.

    No text makes this raise. An `expected` that cannot be worked out is the lesson's fault and raises InputError.

    >>> g, D = sympy.symbols("g D")
    >>> units = {"U": "m/s", "g": "m/s^2", "D": "m"}
    >>> compare("U = 1.41 √(gD)", sympy.sqrt(2 * g * D), unknown="U", units=units).status
    'correct'
    >>> compare("sqrt(g D)", sympy.sqrt(2 * g * D), unknown="U", units=units).mistake
    'constant factor'
    """
    with np.errstate(all="ignore"):
        question = _Question(expected, unknown, units, ranges, definitions, slips)
        try:
            return question.mark(text, Reader(question.symbols, aliases, refusals), constants)
        except UnknownName as error:
            return Verdict("unreadable", str(error), "unknown symbol")
        except InputError as error:
            return Verdict("unreadable", str(error))


def check_readable(text: str, unknown: str, symbols: Collection[str], aliases: Mapping[str, str]) -> None:
    """Raise InputError unless `text` reads as a formula for `unknown`. This needs no right formula."""
    reader = Reader(symbols, aliases)
    found = [reader.readings(side) for side in _sides(text, reader)]
    if not all(side.is_complete for side in found):
        raise InputError(_TOO_MANY_READINGS)
    if len(found) == 2 and not any(tree.name == unknown for side in found for tree in side.trees):
        raise InputError(f"That equation is not solved for {unknown}. Get {unknown} alone on one side.")


def _sides(text: str, reader: Reader) -> list[str]:
    sides = split_equation(text)
    if len(sides) == 2 and reader.is_label(sides[0]):
        return sides[1:]
    return sides


def constants_in(*formulas: str) -> set[float]:
    """The numbers in an author's formulas."""
    return {node.value for formula in formulas for node in walk(parse(formula)) if node.kind == "number"}


class _Question:
    def __init__(
        self,
        expected: sympy.Expr,
        unknown: str,
        units: Mapping[str, str],
        ranges: Mapping[str, tuple[float, float]],
        definitions: Mapping[str, sympy.Expr],
        slips: Sequence[tuple[str, str, sympy.Expr]],
    ) -> None:
        self.unknown, self.units = unknown, units
        self.definitions = _resolve({name: value for name, value in definitions.items() if name != unknown})
        self.as_asked = from_sympy(expected)
        self.expected = self._expand(self.as_asked)
        self.slips = [(name, advice, self._expand(from_sympy(slip))) for name, advice, slip in slips]
        formulas = [self.as_asked, *self.definitions.values(), *(slip for _, _, slip in self.slips)]
        self.symbols = {unknown, *units, *definitions, *(name for tree in formulas for name in symbol_names(tree))}
        self.ranges = ranges
        self.points = self._points_where_real(ranges)

    def _expand(self, formula: Node) -> Node:
        return substitute(formula, self.definitions)

    def _points_where_real(self, ranges: Mapping[str, tuple[float, float]]) -> Points:
        candidates = sample(self.symbols, ranges, 4 * POINTS)
        keep = np.flatnonzero(evaluate(self.expected, candidates).real)[:POINTS]
        if len(keep) < ENOUGH_POINTS:
            raise InputError(f"The formula for {self.unknown} is hardly ever real. Give ranges for its symbols.")
        return {name: values[keep] for name, values in candidates.items()}

    def _telling_points(self, answer: Node) -> Points:
        """Points for naming a fault. At true sizes a wrong sign on rho_g beside rho_p is lost in the rounding."""
        if any(node.kind in ("abs", "sign", "min", "max") for tree in (answer, self.expected) for node in walk(tree)):
            return self.points
        pure = {name: span for name, span in self.ranges.items() if self.units.get(name, "") in ("", "rad", "deg")}
        try:
            return self._points_where_real(pure)
        except InputError:
            return self.points

    def mark(self, text: str, reader: Reader, constants: Collection[float]) -> Verdict:
        """The verdict on one answer, in the reading that does it most justice."""
        found = [reader.readings(side) for side in _sides(text, reader)]
        exact = {*constants, *(node.value for node in walk(self.expected) if node.kind == "number")}
        combinations = list(itertools.islice(itertools.product(*(side.trees for side in found)), MOST_READINGS))
        readings = [[with_exact_copies(side, exact) for side in sides] for sides in combinations]
        reading = next(filter(self._is_right, readings), None)
        if reading:
            verdict = Verdict("correct", "Correct.")
        elif all(side.is_complete for side in found) and len(readings) == math.prod(len(side.trees) for side in found):
            verdict, reading = self._most_helpful(readings)
        else:
            raise InputError(_TOO_MANY_READINGS)
        if all(side.is_literal for side in found):
            return verdict
        shown = " = ".join(map(unambiguous_text, reading))
        return replace(verdict, message=f"{verdict.message} It was read as {shown}.")

    def _solved_side(self, sides: list[Node]) -> Node | None:
        """What the answer says that the unknown is."""
        if len(sides) == 1:
            return sides[0]
        for alone, other in (sides, sides[::-1]):
            if alone.name == self.unknown and self.unknown not in symbols_that_matter(self._expand(other), self.points):
                return other
        return None

    def _is_right(self, sides: list[Node]) -> bool:
        written = self._solved_side(sides)
        return written is not None and Pair(self._expand(written), self.expected, self.points).equivalent()

    def _most_helpful(self, readings: list[list[Node]]) -> tuple[Verdict, list[Node]]:
        """Of readings that are all wrong, the one that gets furthest. Those with the right dimensions are likeliest."""
        if any(map(_overflows, readings[0])):
            raise InputError(TOO_LARGE)
        likeliest = sorted(readings, key=lambda sides: bool(self._dimension_fault(self._expand(sides[-1]))))
        verdicts = [(self._diagnose(sides), sides) for sides in likeliest[:_MOST_DIAGNOSED]]
        return max(verdicts, key=lambda found: found[0].mistake not in (None, *_VAGUE_MISTAKES))

    def _diagnose(self, sides: list[Node]) -> Verdict:
        if written := self._solved_side(sides):
            return self._diagnose_expression(written)
        return self._mark_unsolved(*map(self._expand, sides))

    def _mark_unsolved(self, left: Node, right: Node) -> Verdict:
        mend = f"Get {self.unknown} alone on one side, with no {self.unknown} on the other."
        names = {*symbol_names(left), *symbol_names(right)}
        if self.unknown not in names:
            return Verdict("unreadable", f"The question asks for {self.unknown}, which is not in your equation. {mend}")
        left, right = (substitute(side, {self.unknown: self.expected}) for side in (left, right))
        for total, zero in ((left, right), (right, left)):
            if total.kind == "sum" and zero.kind == "number" and zero.value == 0:
                # Nothing is close to zero in relative terms, so move all terms but one across.
                left, right = total.args[0], negative(Node("sum", total.args[1:]))
        positive = evaluate(self.expected, self.points).sign > 0  # a step on the way may have taken a root
        points = {name: values[positive] for name, values in self.points.items()}
        if positive.sum() < 2 * ENOUGH_POINTS:
            points = dict(self.points)
        if Pair(left, right, points).equivalent():
            return Verdict("wrong", f"That is true, but it is not solved for {self.unknown} yet. {mend}", "not solved")
        if names <= {self.unknown, *symbol_names(self.expected)}:
            return Verdict("wrong", f"That equation does not lead to the right {self.unknown}. Check it first. {mend}")
        return Verdict("unreadable", f"That equation is not solved for {self.unknown}, so it was not checked. {mend}")

    def _diagnose_expression(self, written: Node) -> Verdict:
        answer = self._expand(written)
        for name, advice, slip in self.slips:
            if Pair(answer, slip, self.points).equivalent():
                return Verdict("wrong", advice, name)
        if stray := self._stray_symbols(written, answer):
            listed = " and ".join(stray[:3])
            return Verdict("wrong", f"{listed} should not appear in this formula for {self.unknown}.", "extra symbol")
        fault = self._fault(written, answer)
        dimensions = self._dimension_fault(answer)
        if dimensions and not (fault and fault.name == "upside down"):
            return Verdict("wrong", f"{dimensions} {fault.advice}" if fault else dimensions, "dimensions")
        if fault:
            return Verdict("wrong", fault.advice, fault.name)
        return Verdict(
            "wrong", "That is not equivalent, and no single mistake explains it. Go through your steps again."
        )

    def _fault(self, written: Node, answer: Node) -> Fault | None:
        """Advice on a symbol names the one that the lesson uses, such as A, and not the D that defines it."""
        points = self._telling_points(answer)
        fault = find_fault(Pair(answer, self.expected, points))
        asked = set(symbol_names(self.as_asked))
        if asked.isdisjoint(self.definitions) or (fault and fault.name not in _FAULTS_OF_A_SYMBOL):
            return fault
        # A defined symbol is written out only if the answer has it and the lesson's formula does not, or if the answer
        # uses one of its parts that the lesson's formula does not.
        used = set(symbol_names(written))
        needed = {
            name: meaning
            for name, meaning in self.definitions.items()
            if name in used - asked or (used - asked).intersection(symbol_names(meaning))
        }
        return find_fault(Pair(substitute(written, needed), substitute(self.as_asked, needed), points))

    def _dimension_fault(self, answer: Node) -> str | None:
        """What is wrong with the answer's dimensions. None if nothing is, or if the right formula hides units."""
        if not {self.unknown, *symbol_names(answer), *symbol_names(self.expected)} <= set(self.units):
            return None
        try:
            check_dimensions(self.expected, self.unknown, self.units)
        except UnitError:
            return None
        try:
            check_dimensions(answer, self.unknown, self.units)
        except UnitError as error:
            return str(error)
        return None

    def _stray_symbols(self, written: Node, answer: Node) -> list[str]:
        """The names, as the student wrote them, that bring in something the right formula does not depend on."""
        stray = set(symbols_that_matter(answer, self.points)) - set(symbol_names(self.expected))
        meanings = {name: self._expand(Node("symbol", name=name)) for name in symbol_names(written)}
        return [name for name, meaning in meanings.items() if stray.intersection(symbol_names(meaning))]


def _resolve(definitions: Mapping[str, sympy.Expr]) -> dict[str, Node]:
    """The definitions as trees, with those that use one another written out."""
    trees = {name: from_sympy(value) for name, value in definitions.items()}
    for name in trees:
        if name in symbol_names(trees[name]):
            raise InputError(f"The definition of {name} goes round in a circle. Define it by other symbols.")
        for other in trees:
            trees[other] = substitute(trees[other], {name: trees[name]})
    return trees


def _overflows(formula: Node) -> bool:
    constants = (node for node in walk(formula) if node.kind in ("power", "exp") and not symbol_names(node))
    return any(math.log(1e300) < evaluate(node, {}).log < math.inf for node in constants)
