"""A Calculation in which the givens that an exercise sets take the place of the lesson's own."""

from typing import Any

from pneuteach.calculation import Calculation, Given, Step
from pneuteach.equation import Equation, Procedure
from pneuteach.errors import InputError
from pneuteach.tutor.personal import Picker
from pneuteach.units import System, quantity
from pneuteach.units.convert import has_another_standard
from pneuteach.variable import Variable


class LessonCalculation(Calculation):
    """`give` takes the value that `pick` sets under that name, as it was written, if there is one."""

    def __init__(self, pick: Picker, system: System = "SI") -> None:
        super().__init__(system)
        self._set = pick.givens

    def give(self, variable: Variable, value: Any, name: str | None = None, **labels: Any) -> str:
        name = name or variable.name
        if name in self._set:
            value = self._set[name]
            if has_another_standard(value):
                restated = quantity(value.m_as("m^3/h"), "m^3/h")
                labels["meaning"] = f"{labels.get('meaning') or variable.meaning} ({restated} at 20 °C and 14.7 psia)"
        return super().give(variable, value, name, **labels)

    def step(self, name: str, equation: Equation, /, **others: Any) -> str:
        try:
            return super().step(name, equation, **others)
        except InputError as error:
            symbols = [variable.name for variable in equation.variables]
            if isinstance(equation, Procedure):
                symbols += equation.background
            behind = {each for symbol in symbols for each in self.behind(others.get(symbol, symbol))}
            givens = ", ".join(given for given in self.givens if given in behind)
            raise type(error)(f"The step {name} has no result. {error} Change one of {givens}.") from None


def with_set_givens(calculation: Calculation, pick: Picker) -> Calculation:
    """A method's calculation, worked again with the givens that `pick` sets, and ready to take more."""
    if not pick.givens:
        return calculation
    again = LessonCalculation(pick, calculation.system)
    for name, entry in calculation.entries.items():
        again.group = entry.group
        labels = {"at": entry.station, "latex": entry.latex, "meaning": entry.meaning}
        if isinstance(entry, Given):
            again.give(entry.variable, entry.quantity, name, role=entry.role, **labels)
        elif isinstance(entry, Step):
            again.step(name, entry.equation, **labels, **entry.sources)
    return again
