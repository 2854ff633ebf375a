"""The list of formulas on a printed sheet: each one once, with the steps that it serves."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np

from pneuteach.calculation import Entry, Step
from pneuteach.classroom.pages.needs import has_rule, steps_needed
from pneuteach.classroom.pages.symbols import plain
from pneuteach.equation import Equation, Procedure
from pneuteach.formula.function import function_of
from pneuteach.formula.grammar import names_in
from pneuteach.markup import escape, listed
from pneuteach.tutor.blanks import Algebra
from pneuteach.tutor.problem import Problem

_NAME = re.compile(r"\b[^\W\d]\w*\b(?!\()")


def formula_rows(problem: Problem) -> list[tuple[str, str]]:
    """The title and the Markdown of each formula that the blanks need, in the order in which they are first used."""
    steps = steps_needed(problem)
    uses: dict[tuple[str, str], list[Step]] = {}
    for step in steps:
        equation = step.equation
        if has_rule(equation):
            by_hand = equation.by_hand if isinstance(equation, Procedure) else ""
            uses.setdefault((equation.title, by_hand or equation.formula), []).append(step)
    writer = _Writer(problem, [*problem.calculation.givens.values(), *steps])
    return [(title, writer.row(same)) for (title, _), same in uses.items()]


def asked_as(problem: Problem, equation: Equation, inputs: Mapping[str, str] | None = None) -> Algebra | None:
    """The formula question whose answer is this equation, in its own symbols or in the names of its `inputs`."""
    if isinstance(equation, Procedure):
        return None
    own = equation.formula
    fed = _NAME.sub(lambda name: (inputs or {}).get(name[0], name[0]), own)
    for blank in problem.blanks.values():
        if not isinstance(blank, Algebra):
            continue
        is_renamed = blank.unknown.name == equation.result.name and _shape(blank.formula) == _shape(own)
        if is_renamed or _agree(blank.formula, own) or _agree(blank.formula, fed):
            return blank
    return None


def _shape(formula: str) -> str:
    """The formula with a number for each name, so that two which differ only in their names look alike."""
    order: dict[str, int] = {}
    return _NAME.sub(lambda name: f"#{order.setdefault(name[0], len(order))}", formula).replace(" ", "")


def _agree(first: str, second: str) -> bool:
    """Whether two formulas are one, however each is arranged."""
    names = tuple(sorted(names_in(first)))
    if set(names) != set(names_in(second)):
        return False
    # Rising and falling, since a root or a logarithm of a difference has a value for only one of them.
    rising = np.linspace(0.31, 0.87, len(names))
    with np.errstate(all="ignore"):
        return first == second or any(
            math.isclose(function_of(first, names)(*trial), function_of(second, names)(*trial))
            for trial in (rising, rising[::-1])
        )


class _Writer:
    """Writes the rows of one sheet, on which `entries` stand."""

    def __init__(self, problem: Problem, entries: Iterable[Entry]) -> None:
        self._problem = problem
        self._entries = problem.calculation.entries
        self._symbol_count = Counter(entry.latex for entry in entries)

    def row(self, uses: Sequence[Step]) -> str:
        # A use that feeds one entry to two symbols would hide which of them the others change.
        shown = max(uses, key=lambda step: len(set(step.inputs.values())))
        others = [self._likewise(step, shown) for step in uses if step is not shown]
        likewise = f"Likewise {'; '.join(others)}." if others else ""
        rule, *notes = self._rule(shown)
        return f"{rule}\n\n{' '.join(filter(None, (*notes, likewise)))}".strip()

    def _rule(self, step: Step) -> list[str]:
        """The rule for this step, and then the notes on it."""
        equation = step.equation
        own = {symbol: self._entries[name] for symbol, name in step.inputs.items()}
        general = {variable.name: variable.latex for variable in equation.variables}
        pairs = [(general[symbol], entry) for symbol, entry in own.items()]
        if blank := asked_as(self._problem, equation, step.inputs):
            rule = f"For {self._label(step)}, use your answer to `{blank.name}`."
            return [rule, self._key(pairs), equation.hidden_units]
        if isinstance(equation, Procedure) and equation.by_hand:
            rule = "\n\n".join([equation.by_hand, *map(self._referred_to, equation.equations)])
            # A step that works a whole line is made for one calculation, so it is written in that one's symbols.
            pairs = [] if equation.background else [(equation.result.latex, step), *pairs]
            return [rule, _other_symbols(equation), self._key(pair for pair in pairs if equation.by_hand_has(pair[0]))]
        formula = self._problem.calculation.working(step.name).formula
        if isinstance(equation, Procedure):
            return [f"$${formula}$$", self._key(pairs)]
        hidden = equation.hidden_units
        for latex, entry in [(equation.result.latex, step), *pairs]:
            hidden = hidden.replace(f"${latex}$ in", f"${entry.latex}$ in")
        return [f"$${formula}$$", self._key((entry.latex, entry) for entry in (step, *own.values())), hidden]

    def _referred_to(self, equation: Equation) -> str:
        if blank := asked_as(self._problem, equation):
            return f"*{escape(equation.title)}:* your answer to `{blank.name}`. {equation.hidden_units}"
        return f"$${equation.latex}$$\n\n{equation.hidden_units}"

    def _key(self, pairs: Iterable[tuple[str, Entry]]) -> str:
        """A sentence on the symbols that do not say by themselves which entry they stand for."""
        unclear = {latex: entry for latex, entry in pairs if not self._is_clear(latex, entry)}
        if len(unclear) > 1 and (ending := self._shared_ending(unclear.values())):
            return f"Take the values whose names end in `{ending}`."
        if unclear:
            return f"Here {listed([f'${latex}$ is {self._label(entry)}' for latex, entry in unclear.items()])}."
        return ""

    def _is_clear(self, latex: str, entry: Entry) -> bool:
        """Of the entries that share a symbol, the one that is named after it needs no word."""
        is_only = self._symbol_count[entry.latex] == 1
        return plain(latex) == plain(entry.latex) and (is_only or entry.name == entry.variable.name)

    def _likewise(self, step: Step, shown: Step) -> str:
        names = dict.fromkeys(name for symbol, name in step.inputs.items() if name != shown.inputs.get(symbol))
        changed = [self._entries[name] for name in names]
        if not changed or self._shared_ending([step, *changed]):
            return self._label(step)
        return f"{self._label(step)} from {', '.join(map(self._label, changed))}"

    def _shared_ending(self, entries: Collection[Entry]) -> str:
        """The ending that tells these entries from others of their symbols, such as _rig. Empty if there is none."""
        endings = {entry.name.rpartition("_")[2] for entry in entries}
        if len(endings) == 1 and all(self._symbol_count[entry.latex] > 1 for entry in entries):
            return f"_{endings.pop()}"
        return ""

    def _label(self, entry: Entry) -> str:
        """Its symbol, or its name if the symbol is shared."""
        if self._symbol_count[entry.latex] > 1:
            return f"`{entry.name}`"
        return f"${entry.latex}$"


def _other_symbols(procedure: Procedure) -> str:
    """A sentence on the symbols that come up only on the way through a procedure."""
    known = {variable.name for variable in (*procedure.variables, procedure.result)}
    variables = (variable for each in procedure.equations for variable in (each.result, *each.variables))
    others = {variable.name: variable for variable in variables if variable.name not in known and not variable.constant}
    if not others:
        return ""
    return listed([f"${variable.latex}$ is the {escape(variable.meaning)}" for variable in others.values()]) + "."
