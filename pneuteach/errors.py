"""The errors and warnings that pneuteach raises on purpose. Their messages are written for the user."""

import difflib
from collections.abc import Iterable, Mapping
from typing import TypeVar

Found = TypeVar("Found")


class InputError(ValueError):
    """Something given to pneuteach cannot be used. The message names the cause and the mend."""


class UnitError(InputError):
    """A quantity cannot be read, has no unit, or has the wrong dimension."""


class CannotConvey(InputError):
    """The physics has no solution: the vacuum runs out, the gas nears the speed of sound, the solids stall."""


class NotCovered(InputError):
    """A method lacks an input, or has no rule for a part of the line."""


class RangeWarning(UserWarning):
    """A correlation was used outside the range that its source states."""


class ReadingWarning(UserWarning):
    """Typed text has two readings. The message says which was taken."""


def unknown_name(name: object, known: Iterable[str], kind: str) -> str:
    """The message for a `name` that is not among the `known` ones of its `kind`. It suggests the nearest.

    >>> unknown_name("hdpr", ["hdpe", "sand"], "line")
    "There is no line named 'hdpr'. Did you mean hdpe?"
    """
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    near = difflib.get_close_matches(str(name).lower(), by_lower_case, 1)
    fault = f"There is no {kind} named {name!r:.60}."
    if near:
        return f"{fault} Did you mean {by_lower_case[near[0]]}?"
    if not by_lower_case:
        return fault
    return f"{fault} Choose from: {', '.join(by_lower_case.values())}."


def look_up(name: str, known: Mapping[str, Found], kind: str) -> Found:
    """What `known` has under `name`, or else an InputError that suggests the nearest name of this `kind`."""
    if name not in known:
        raise InputError(unknown_name(name, known, kind))
    return known[name]
