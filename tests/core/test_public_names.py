"""What is public is supported for good, so a line of public-names.txt is never removed."""

import importlib
import inspect
import pkgutil
from pathlib import Path

import pneuteach
from pneuteach import Line, Worksheet, physics, problems
from pneuteach.notebook.views import views_of

LISTED = Path(__file__).with_name("public-names.txt")
INTERNAL = ("pneuteach.__main__", "pneuteach.conftest", "pneuteach.files", "pneuteach.tutor", "pneuteach.units")


def with_arguments(name, thing):
    arguments = inspect.signature(thing).parameters if inspect.isfunction(thing) else ()
    return name, {argument for argument in arguments if argument != "self"}


def public_names():
    modules = ["pneuteach", *(found.name for found in pkgutil.walk_packages(pneuteach.__path__, "pneuteach."))]
    for module in (importlib.import_module(name) for name in modules if not name.startswith(INTERNAL)):
        for name in vars(module).get("__all__", ()):
            yield with_arguments(f"{module.__name__}.{name}", getattr(module, name))
    for name, member in vars(Worksheet).items():
        if name == "__init__" or not name.startswith("_"):
            yield with_arguments(f"pneuteach.Worksheet.{name}", member)
    for name, equation in physics.all_equations().items():
        yield f"pneuteach.physics.{name}", {v.keyword for v in equation.variables if v.constant is None}
    for name in problems.NAMES:
        yield f"problem:{name}", set(problems.load(name).blanks)
    for name in (*problems.NAMES, "line"):
        views = views_of(problems.load(Line.example("hdpe") if name == "line" else name))
        yield f"figures:{name}", {figure.replace(" ", "+") for figure in views.FIGURES}
        yield f"explorers:{name}", set(views.EXPLORERS)


def test_the_public_names_and_their_arguments_are_those_listed():
    lines = LISTED.read_text(encoding="utf-8").splitlines()
    assert dict(public_names()) == {name: set(arguments) for name, *arguments in map(str.split, lines)}
