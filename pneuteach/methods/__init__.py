"""Pressure-drop methods. Each is a module whose `solve(line)` returns a Result."""

import importlib
from pathlib import Path

from pneuteach.errors import InputError, unknown_name
from pneuteach.line import Line
from pneuteach.methods.properties import as_line
from pneuteach.methods.result import Result

__all__ = ["METHODS", "Result", "solve"]

METHODS = ("segments", "momentum-balance", "zenz-othmer", "air-lift")


def solve(line: Line | str | Path, method: str | None = None) -> Result:
    """Work out a line, or a line file, by its own method or by another.

    >>> result = solve(Line.example("hdpe"))
    >>> round(result.blower_pressure_rise, 3), result.passes
    (4.475 psi, True)
    """
    line = as_line(line)
    module = method_name(method or line.method).replace("-", "_")
    return importlib.import_module(f"{__name__}.{module}").solve(line)


def method_name(typed: str) -> str:
    """The proper spelling of a method's name."""
    name = str(typed).strip().lower().replace("_", "-").replace("–", "-").replace(" ", "-")
    if name not in METHODS:
        raise InputError(unknown_name(typed, METHODS, "method"))
    return name
