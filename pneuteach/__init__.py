"""A self-checking workbook on pneumatic conveying."""

import importlib
from typing import TYPE_CHECKING, Any

from pneuteach.errors import InputError, RangeWarning

if TYPE_CHECKING:
    from pneuteach.line import Line
    from pneuteach.methods import solve
    from pneuteach.notebook.worksheet import Worksheet
    from pneuteach.problems.exercise import Exercise
    from pneuteach.units import Q

__all__ = ["Exercise", "InputError", "Line", "Q", "RangeWarning", "Worksheet", "solve"]

# Loaded on first use, so that a command pays only for the parts that it needs.
_HOMES = {
    "Exercise": "problems.exercise",
    "Line": "line",
    "Q": "units",
    "Worksheet": "notebook.worksheet",
    "solve": "methods",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"pneuteach has no {name!r}. It has {', '.join(__all__)}.")
    return getattr(importlib.import_module(f"pneuteach.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
