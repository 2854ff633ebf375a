"""The givens that an exercise sets, as changes to its line."""

from collections.abc import Iterable, Mapping
from typing import Any

from pneuteach.errors import InputError, unknown_name
from pneuteach.line.tables import GAS_AMOUNTS
from pneuteach.line.values import plain_key
from pneuteach.methods.line_calculation import LineCalculation
from pneuteach.tutor.problem import Problem

_GAS_KEYS = tuple(f"gas.{amount}" for amount in GAS_AMOUNTS)
_MOST_NAMED = 8


def changes_for(givens: Mapping[str, Any], calculation: LineCalculation) -> dict[str, Any]:
    """The changes for `Line.with_changes`. A name is that of a given in `calculation`, or else a key with a dot."""
    changes: dict[str, Any] = {}
    setters: dict[str, str] = {}  # the name that set each key. The three amounts of gas count as one key.
    faults = []
    for name, value in givens.items():
        try:
            keys = _keys_of(name, calculation)
        except InputError as error:
            faults.append(str(error))
            continue
        for key in keys:
            other = setters.setdefault("gas" if key in _GAS_KEYS else key, name)
            if other != name and f"{changes.get(key)}" != f"{value}":
                faults.append(f"{other} and {name} set the same value of the line. Keep one of them.")
            changes[key] = value
    if faults:
        raise InputError("\n".join(dict.fromkeys(faults)))
    return changes


def _keys_of(name: str, calculation: LineCalculation) -> tuple[str, ...]:
    if "." in name:
        return (_one_spelling(name, len(calculation.line.route)),)
    if name in calculation.keys:
        return calculation.keys[name]
    if name in calculation.totals:
        keys = calculation.totals[name]
        if len(keys) == 1 and calculation.entries[name].variable.unit:  # a count of bends is not their angle
            return keys
        raise InputError(f"{name} is a total over the route, so it cannot be set alone. Set {_some(keys)} instead.")
    if name not in calculation.entries:
        raise InputError(unknown_name(name, _settable(calculation, calculation.givens), "given"))
    if name not in calculation.steps and name not in calculation.found:
        raise InputError(f"{name} is fixed by the {calculation.line.method} method, so it cannot be set.")
    keys = calculation.found.get(name, ())
    sources = [given for given, own in calculation.keys.items() if set(own) & set(keys)]
    sources = sources or _settable(calculation, calculation.behind(name)) or _settable(calculation, calculation.givens)
    advice = f"Set {_some(sources)} instead"
    if name == "w_g":
        advice += ', or give the gas as "gas.mass_rate"'
    raise InputError(f"{name} is worked out from the line, so it cannot be set alone. {advice}.")


def _one_spelling(key: str, parts: int) -> str:
    """As a given has it: with underscores, in lower case, and with the route counted from its start."""
    words = [plain_key(word) for word in key.split(".")]
    number = key.split(".")[1].strip()
    if words[0] == "route" and number.removeprefix("-").isdecimal():
        index = int(number)
        words[1] = str(index % parts if -parts <= index < 0 else index)
    return ".".join(words)


def _settable(calculation: LineCalculation, names: Iterable[str]) -> list[str]:
    return [name for name in names if name in calculation.keys or name in calculation.totals]


def _some(names: Iterable[str]) -> str:
    *others, last = [f'"{name}"' if "." in name else name for name in names]
    if len(others) >= _MOST_NAMED:
        return f"{', '.join(others[:_MOST_NAMED])} or the like"
    return f"{', '.join(others)} or {last}" if others else last


def unlisted_keys(changes: Iterable[str], calculation: LineCalculation) -> list[str]:
    """The changed keys that no given of the sheet shows."""
    shown = {key for keys in (*calculation.keys.values(), *calculation.totals.values()) for key in keys}
    return [key for key in changes if key not in shown]


def check_effect(key: str, problem: Problem, without: Problem) -> None:
    """Refuse a change to the line that leaves its sheet just as it is `without` that change."""

    def content(sheet: Problem) -> object:
        return sheet.statement, sheet.calculation.values, [blank.question for blank in sheet.blanks.values()]

    assert problem.line is not None and without.line is not None
    if problem.line.fingerprint != without.line.fingerprint and content(problem) == content(without):
        raise InputError(
            f'"{key}" changes nothing, since the {problem.line.method} method does not use it for this line. Remove it.'
        )
