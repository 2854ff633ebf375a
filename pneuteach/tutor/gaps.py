"""A step with its numbers put in, but for the inputs that the student has still to find."""

from collections.abc import Collection, Mapping
from typing import Any

from pneuteach.calculation import Calculation, Step
from pneuteach.equation import Procedure
from pneuteach.markup import listed
from pneuteach.shown import shown_latex
from pneuteach.typeset import formula_latex, in_rows
from pneuteach.units import unit_latex
from pneuteach.working import Working

_WIDTH = 80  # digits across a notebook


def with_gaps(calculation: Calculation, step: Step, values: Mapping[str, Any], hidden: Collection[str]) -> str:
    """Markdown with all of the step but its result. The entries named in `hidden` keep their symbols."""
    working = calculation.working(step.name, values)
    gaps = [symbol for symbol, name in step.inputs.items() if name in hidden]
    if not gaps:
        return working.unfinished
    if isinstance(step.equation, Procedure):
        return f"$${working.formula}$$"
    return _WorkingWithGaps(working, step.equation.formula, gaps).unfinished_with_units


class _WorkingWithGaps(Working):
    """`gaps` are the symbols of the equation's `formula` whose values are not shown, nor their conversions."""

    def __init__(self, working: Working, formula: str, gaps: list[str]) -> None:
        vars(self).update(vars(working))
        self._formula, self._gaps = formula, gaps

    @property
    def unfinished_with_units(self) -> str:
        """`unfinished`, and the unit in which each gap goes with the other numbers."""
        units = {self.symbols[gap]: self._arithmetic.values[gap][1] for gap in self._gaps}
        if needed := [f"${symbol}$ in ${unit_latex(unit)}$" for symbol, unit in units.items() if unit]:
            return f"Put in {listed(needed)}.\n\n{self.unfinished}"
        return self.unfinished

    @property
    def _conversion_rows(self) -> list[str]:
        lines = [(name, line) for name, line in self._arithmetic.before if name not in self._gaps]
        return list(dict.fromkeys(f"{self.symbols[name]} &= {line.latex()}" for name, line in lines))

    @property
    def _numbers_in_rows(self) -> str:
        parts = {gap: self.symbols[gap] for gap in self._gaps}
        for name, (number, unit) in self._arithmetic.values.items():
            is_bare = name in self.equation.units  # a fit takes no units
            parts.setdefault(name, shown_latex((number, "" if is_bare else unit), None))
        latex = formula_latex(self._formula, parts, numbers=True)
        return r" \\[4pt] &\quad {} ".join(in_rows(latex, _WIDTH))
