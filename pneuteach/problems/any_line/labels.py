"""No two values on a sheet may share a symbol or a meaning, yet differ."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator

from pneuteach.calculation import Entry, Step
from pneuteach.methods.line_calculation import LineCalculation
from pneuteach.typeset import with_subscript


def tell_apart(calculation: LineCalculation) -> None:
    """Where labels clash, add a subscript to the symbol, and the place on the route to the meaning."""
    for entries in _clashes(calculation, lambda entry: entry.latex.replace("{", "").replace("}", "")):
        shortest = min(entries, key=lambda entry: len(entry.name))
        for entry in entries:
            if entry is not shortest:
                symbol = f"({entry.latex})" if "/" in entry.latex else entry.latex
                calculation.change(entry.name, latex=with_subscript(symbol, rf"\mathrm{{{_tag(entry, shortest)}}}"))
    for entries in _clashes(calculation, lambda entry: entry.meaning):
        for entry in entries:
            if place := _place(calculation, entry):
                calculation.change(entry.name, meaning=f"{entry.meaning} ({place})")
    for entries in _clashes(calculation, lambda entry: entry.meaning):
        for entry in entries:
            calculation.change(entry.name, meaning=f"{entry.meaning} ({entry.name})")


def _clashes(calculation: LineCalculation, label: Callable[[Entry], str]) -> Iterator[list[Entry]]:
    """Each set of entries that have one label, but not one value."""
    alike = defaultdict(list)
    for entry in calculation.entries.values():
        alike[label(entry)].append(entry)
    for entries in alike.values():
        first, *others = (calculation.values[entry.name] for entry in entries)
        if not all(math.isclose(first, other) for other in others):
            yield entries


def _tag(entry: Entry, other: Entry) -> str:
    """The words of its name that the other's lacks."""
    words = entry.name.split("_")
    return ",".join([word for word in words if word not in other.name.split("_")] or words[-1:])


def _place(calculation: LineCalculation, entry: Entry) -> str:
    """The part of the route that a given belongs to, or the size of pipe that a step is worked in."""
    if isinstance(entry, Step):
        for source in map(calculation.entries.__getitem__, entry.inputs.values()):
            if source.variable.role == "pipe diameter":
                return f"{calculation[source.name]} bore"
            if source.variable.role == "pipe area":
                return _place(calculation, source)
        return ""
    keys = calculation.keys.get(entry.name, ())
    parts = [str(int(key.split(".")[1]) + 1) for key in keys if key.startswith("route.")]
    if "pipe.diameter" in keys:
        return "from the feed point"
    if not parts:
        return ""
    start = "from " if entry.variable.role == "pipe diameter" else ""
    return f"{start}part {', '.join(parts)} of the route"
