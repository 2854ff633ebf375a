"""Tools to test that a step depends on what it declares, and on nothing else.

Build a calculation twice, from slightly different data. Running the first with the givens of the second must give the
second's values. A step that keeps its old value has taken a number from somewhere else.
"""

import inspect
import math
import warnings
from dataclasses import dataclass, field

from pneuteach import InputError, Line
from pneuteach.calculation import Calculation
from pneuteach.equation import Procedure
from pneuteach.line.tables import TABLES
from pneuteach.methods import Result

# Down first: a pipe of a whole number of sections then keeps that number.
FACTORS = (0.99, 1.01)


def is_same(one, other):
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    return math.isclose(one, other, rel_tol=1e-9)


def changed_givens(old, fresh):
    """The givens of `old` that have another value in `fresh`, as `Calculation.run` takes them."""
    shared = (name for name in old.givens if name in fresh.givens)
    return {name: fresh[name] for name in shared if old.values[name] != fresh.values[name]}


def stale_steps(old, fresh):
    """The steps of `old` that miss their value in `fresh`, though they have its givens and its earlier steps."""
    changes = changed_givens(old, fresh)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        again = old.run(**changes) if changes else old
    missed = [name for name in old.steps if not is_same(again.values[name], fresh.values[name])]
    return [name for name in missed if not set(missed) & set(old.steps[name].sources.values())]


def captured(calculation):
    """The steps whose function holds on to a line, a result or a calculation."""

    def holds(thing, seen):
        if isinstance(thing, Line | Result | Calculation):
            return True
        if not inspect.isfunction(function := inspect.unwrap(thing)) or function in seen:
            return False
        return any(holds(cell.cell_contents, {*seen, function}) for cell in function.__closure__ or ())

    procedures = {name: s.equation for name, s in calculation.steps.items() if isinstance(s.equation, Procedure)}
    return [name for name, procedure in procedures.items() if holds(procedure.function, set())]


def numbers_of(line):
    """Each number and quantity of a line, defaults included, by its key for `with_changes`."""
    tables = {name: getattr(line, name) for name in TABLES}
    tables |= {f"route.{index}": part for index, part in enumerate(line.route)}
    values = {f"{name}.{key}": value for name, table in tables.items() for key, value in table}
    return {key: value for key, value in values.items() if isinstance(value, float) or hasattr(value, "units")}


def nudges(line, key):
    """Changes that move one value a little: alone, then with its like in other parts, which may share its given."""
    numbers = numbers_of(line)
    value, ending = numbers[key], key.rpartition(".")[2]
    alike = [other for other in numbers if other.endswith(f".{ending}") and str(numbers[other]) == str(value)]
    if key == "gas.temperature":
        value = value.to("K")
    groups = [[key]] if alike == [key] else [[key], alike]
    return [dict.fromkeys(keys, value * factor) for keys in groups for factor in FACTORS]


@dataclass
class Findings:
    """`stale` has the stale steps by the key that was nudged, and `unmoved` the givens that no nudge changed.

    `reshaping` has the keys at which every nudge that can be solved gives other steps, so that none can be compared.
    """

    unmoved: set[str]
    stale: dict[str, list[str]] = field(default_factory=dict)
    reshaping: set[str] = field(default_factory=set)


def nudge_each_value(line, calculate):
    """The Findings for `calculate(line)`, which gives a Calculation."""
    old = calculate(line)
    findings = Findings(set(old.givens))
    for key in numbers_of(line):
        for changes in nudges(line, key):
            try:
                fresh = calculate(line.with_changes(changes))
            except InputError:
                continue
            findings.unmoved -= changed_givens(old, fresh).keys()
            if wiring(fresh) != wiring(old):
                findings.reshaping.add(key)
                continue
            findings.reshaping.discard(key)
            if stale := stale_steps(old, fresh):
                findings.stale[key] = stale
            break
    return findings


def wiring(calculation):
    return list(calculation.entries), [step.sources for step in calculation.steps.values()]
