"""Gather all that is wrong with a file, so that its author hears of it in one run."""

import contextlib
from collections.abc import Iterator

from pneuteach.errors import InputError

_MOST_SHOWN = 25


class Faults:
    """Lines such as "step W: The dimensions do not match". `names` are the givens and steps that cannot be used."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.names: set[str] = set()

    def add(self, place: str, message: object) -> None:
        """Note each line of `message`, once."""
        for line in str(message).splitlines():
            placed = ": ".join(filter(None, [place, line]))
            if placed not in self.lines:
                self.lines.append(placed)

    @contextlib.contextmanager
    def at(self, kind: str, name: str = "") -> Iterator[None]:
        """Note an InputError as a fault of the given or step `name`, and go on."""
        try:
            yield
        except InputError as error:
            self.add(f"{kind} {name}".strip(), error)
            self.names.add(name)

    def raise_any(self) -> None:
        """Raise one InputError with every fault, if there are any."""
        lines = self.lines
        if len(lines) == 1:
            raise InputError(lines[0])
        if lines:
            shown = lines[:_MOST_SHOWN]
            if len(lines) > _MOST_SHOWN:
                shown.append(f"and {len(lines) - _MOST_SHOWN} more")
            raise InputError("\n  ".join([f"There are {len(lines)} faults.", *shown]))
