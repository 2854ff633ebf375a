"""The calculation of a line, in which each given knows its place in the line's file."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from pneuteach.calculation import Calculation, Entry
from pneuteach.equation import Equation, Procedure
from pneuteach.line import Line
from pneuteach.methods.properties import si
from pneuteach.methods.stations import free_name
from pneuteach.physics import notation as n
from pneuteach.variable import Variable

Derivation = Callable[["LineCalculation", str], None]


class LineCalculation(Calculation):
    """All of these go by the name of an entry. A key is one of a line's, such as "solids.rate" or "route.0.length".

    - `keys`: those that hold its value. There are several where parts of the route share it.
    - `totals`: those that add up to it.
    - `derivations`: what shows how it follows from the file. A method needs only the value, so only a worksheet calls
      this, with the calculation and the name.
    - `found`: the keys that it follows from, where it cannot be worked out by hand.
    """

    def __init__(self, line: Line) -> None:
        super().__init__(line.units)
        self.line = line
        self.keys: dict[str, tuple[str, ...]] = {}
        self.totals: dict[str, tuple[str, ...]] = {}
        self.derivations: dict[str, Derivation] = {}
        self.found: dict[str, tuple[str, ...]] = {}

    def value_of(self, key: str) -> Any:
        """The line's value for this key, which may be a default or None."""
        table, name = self._place(key)
        return getattr(table, name)

    def is_stated(self, key: str) -> bool:
        """Whether the line's file has this key."""
        table, name = self._place(key)
        return name in table.model_fields_set

    def _place(self, key: str) -> tuple[Any, str]:
        table, *number, name = key.split(".")
        if number:
            return self.line.route[int(number[0])], name
        return getattr(self.line, table), name

    def give_key(self, variable: Variable, *keys: str, name: str = "", **label: Any) -> str:
        """Give the value that these keys hold, unless there is an entry of this name. `label` is as for `give`."""
        name = name or variable.name
        if name not in self.entries:
            self.give(variable, self.value_of(keys[0]), name, **label)
            self.keys[name] = keys
        return name

    def bore_keys(self, diameter: float) -> tuple[str, ...]:
        """The keys that make any pipe as wide as `diameter`, in metres."""
        bores = {"pipe.diameter": self.line.pipe.diameter}
        bores |= {f"route.{index}.diameter": part.diameter for index, part in enumerate(self.line.route)}
        return tuple(key for key, bore in bores.items() if bore is not None and abs(si(bore) - diameter) < 1e-9)

    def give_bore(self, index: int, name: str = "D", **label: Any) -> str:
        """Give the diameter at this part of the route."""
        diameter = self.line.diameters[index]
        self.keys[name] = self.bore_keys(si(diameter))
        return self.give(n.D, diameter, name, **label)

    def give_equipment(self, index: int) -> str:
        """Give the drop in the equipment at this part of the route, under a name made from its own."""
        title = self.value_of(f"route.{index}.name")
        name = free_name("dP", title, self.entries)
        first_word = name.split("_")[1]
        latex, meaning = rf"\Delta P_\mathrm{{{first_word}}}", f"pressure drop in the {title}"
        return self.give_key(n.dP, f"route.{index}.pressure_drop", name=name, latex=latex, meaning=meaning)

    def change(self, name: str, **fields: Any) -> None:
        """Change how an entry is shown. Its value stays."""
        self.entries[name] = replace(self.entries[name], **fields)

    def explain(self, name: str, by_hand: str) -> None:
        """Say how the Procedure of this step is done on paper."""
        procedure = self.steps[name].equation
        assert isinstance(procedure, Procedure)
        self.change(name, equation=replace(procedure, by_hand=by_hand))

    def make_step(self, name: str, equation: Equation, **inputs: str) -> None:
        """Put a step in the place of the given `name`. It comes last until `put_in_order`."""
        given = self.entries.pop(name)
        self.step(name, equation, at=given.station, latex=given.latex, meaning=given.meaning, **inputs)

    def put_in_order(self, names: list[str]) -> None:
        """Order the entries as `names` are, but with each after all that it needs."""
        ordered: dict[str, Entry] = {}
        steps = self.steps

        def place(name: str) -> None:
            if name in ordered:
                return
            if name in steps:
                for source in steps[name].sources.values():
                    place(source)
            ordered[name] = self.entries[name]

        for name in names:
            place(name)
        self.entries = ordered
