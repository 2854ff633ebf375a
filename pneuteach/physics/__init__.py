"""The equations of pneumatic conveying, one module to a topic. `notation` holds the symbols that they share."""

import importlib
import pkgutil
from functools import cache

from pneuteach.equation import Equation
from pneuteach.errors import InputError, unknown_name


@cache
def equation_named(name: str) -> Equation:
    """The equation of this name. Only its own topic is loaded.

    >>> equation_named("flow.pipe_area")
    Cross-section of a pipe: A = pi * D^2 / 4
    """
    topic, _, member = name.partition(".")
    if topic in (module.name for module in pkgutil.iter_modules(__path__)):
        found = getattr(importlib.import_module(f"{__name__}.{topic}"), member, None)
        if isinstance(found, Equation):
            return found
    raise InputError(unknown_name(name, all_equations(), "equation"))


def all_equations() -> dict[str, Equation]:
    """Every equation, by a name such as "flow.pipe_area"."""
    found: dict[Equation, str] = {}
    for topic in pkgutil.iter_modules(__path__):
        for name, value in vars(importlib.import_module(f"{__name__}.{topic.name}")).items():
            if isinstance(value, Equation):
                found.setdefault(value, f"{topic.name}.{name}")
    return {name: equation for equation, name in found.items()}
