"""What is public is supported for good, so a line of public-names.txt is never removed.

A line is a dotted name with the arguments that it takes, or KIND:SUBJECT with the names that the subject offers.
A + stands for a space.
"""

import contextlib
import functools
import importlib
import inspect
import io
import pkgutil
import re
import runpy
import warnings
from pathlib import Path
from unittest import mock

import pytest
import typer.main

import pneuteach
from pneuteach import InputError, Line, Worksheet, cli, physics, problems, solve
from pneuteach.equation import Equation
from pneuteach.methods import comparison, energy_audit, riser, scale_up, sizing
from pneuteach.physics import drag, flow, notation

DATA = Path(__file__).parents[2] / "lessons" / "data"
ROWS = map(str.split, Path(__file__).with_name("public-names.txt").read_text(encoding="utf-8").splitlines())
LISTED = {name: set(words) for name, *words in ROWS}
INTERNAL = ("pneuteach.__main__", "pneuteach.conftest", "pneuteach.files", "pneuteach.tutor", "pneuteach.units")


def sheet_of(problem):
    return Worksheet(Line.example("hdpe") if problem == "line" else problem)


def first_part(kind, **keys):
    return Line.example("hdpe").with_changes({"route.0": {"kind": kind, **keys}}).route[0]


def rig():
    return Line.load(DATA / "alumina-rig.toml")


def riser_comparison():
    return riser.compare_riser(
        DATA / "riser-synthetic.csv",
        pipe_diameter="80 mm",
        particle_diameter="150 um",
        particle_density="2500 kg/m^3",
        gas_density="1.2 kg/m^3",
        viscosity="0.0181 cP",
    )


# Members are looked up on a real object, since many are set as it is made. "name()" is what a call returns.
SAMPLES = {
    "pneuteach.Line": lambda: Line.example("hdpe"),
    "pneuteach.Worksheet": lambda: Worksheet("hdpe"),
    "pneuteach.Worksheet.check()": lambda: Worksheet("hdpe").check("P_b", "102.6 kPa"),
    "pneuteach.Worksheet.explore()": lambda: Worksheet("start").explore(),
    "pneuteach.Worksheet.form()": lambda: Worksheet("start").form(),
    "pneuteach.Worksheet.hint()": lambda: Worksheet("hdpe").hint("P_b"),
    "pneuteach.Worksheet.progress()": lambda: Worksheet("hdpe").progress(),
    "pneuteach.calculation.Calculation": lambda: sample("pneuteach.methods.Result").calculation,
    "pneuteach.calculation.Calculation.steps[]": lambda: sample("pneuteach.calculation.Calculation").steps["A"],
    "pneuteach.equation.Equation": lambda: flow.pipe_area,
    "pneuteach.equation.Procedure": lambda: drag.terminal_velocity,
    "pneuteach.line.Bend": lambda: first_part("bend"),
    "pneuteach.line.Diverter": lambda: first_part("diverter"),
    "pneuteach.line.Equipment": lambda: first_part("equipment", pressure_drop="1 kPa"),
    "pneuteach.line.GasChange": lambda: first_part("gas-change", mass_rate="1 kg/h"),
    "pneuteach.line.Hose": lambda: first_part("hose", length="2 m"),
    "pneuteach.line.Pipe": lambda: first_part("vertical", length="2 m"),
    "pneuteach.methods.Result": lambda: solve(Line.example("hdpe")),
    "pneuteach.methods.Result.sections[]": lambda: sample("pneuteach.methods.Result").sections[0],
    "pneuteach.methods.Result.tightest()": lambda: sample("pneuteach.methods.Result").tightest("saltation"),
    "pneuteach.methods.air_lift.solve()": lambda: solve(Line.example("fly-ash-lift")),
    "pneuteach.methods.comparison.Comparison": lambda: comparison.compare(Line.example("hdpe")),
    "pneuteach.methods.energy_audit.EnergyAudit": lambda: energy_audit.audit(
        rig(), sample("pneuteach.methods.scale_up.FrictionCurve")
    ),
    "pneuteach.methods.riser.Agreement": lambda: sample("pneuteach.methods.riser.RiserComparison").with_solids,
    "pneuteach.methods.riser.RiserComparison": riser_comparison,
    "pneuteach.methods.scale_up.FrictionCurve": lambda: scale_up.FrictionCurve.from_table(
        rig(), DATA / "alumina-runs.csv"
    ),
    "pneuteach.methods.sizing.Answer": lambda: sizing.smallest_pipe(Line.example("sand")),
    "pneuteach.methods.zenz_othmer.ZenzOthmerResult": lambda: solve(Line.example("pellets-vacuum")),
    "pneuteach.notebook.picture.Picture": lambda: Worksheet("start").figure("blower"),
    "pneuteach.variable.Variable": lambda: notation.D,
}


@functools.cache
def sample(name):
    return SAMPLES[name]()


def look_up(name):
    owner = max((owner for owner in SAMPLES if name.startswith(f"{owner}.")), key=len, default=None)
    if owner is None:
        return pkgutil.resolve_name(name)
    return functools.reduce(getattr, name.removeprefix(f"{owner}.").split("."), sample(owner))


def arguments_of(thing):
    if isinstance(thing, Equation):
        return {variable.keyword for variable in thing.variables if variable.constant is None}
    return set(inspect.signature(thing).parameters) - {"self"}


def offered_for_an_unknown_name(ask):
    """A worksheet answers a name that it lacks with those that it has."""
    with pytest.raises(InputError) as refusal:
        ask("?")
    names = str(refusal.value).rpartition(": ")[2].removesuffix(".")
    return {name.replace(" ", "+") for name in names.split(", ")}


def known_symbols(problem):
    sheet, known = sheet_of(problem), set()
    for name in LISTED[f"symbols:{problem}"]:
        with contextlib.suppress(InputError):
            sheet.symbols(name)
            known.add(name)
    return known


def options_of(command):
    parameters = typer.main.get_command(cli.app).commands[command].params
    return {option for parameter in parameters for option in parameter.opts if option.startswith("--")}


def words_of_help(command):
    """What `python -m COMMAND --help` prints."""
    module, *arguments = command.split("+")
    printed = io.StringIO()
    with mock.patch("sys.argv", [module, *arguments, "--help"]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*found in sys.modules")
        with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
            runpy.run_module(module, run_name="__main__")
    without_colours = re.sub(r"\x1b\[[\d;]*m", "", printed.getvalue())
    return set(re.findall(r"[\w-]+", without_colours))


OFFERED = {
    "command": options_of,
    "explorers": lambda problem: offered_for_an_unknown_name(sheet_of(problem).explore),
    "figures": lambda problem: offered_for_an_unknown_name(sheet_of(problem).figure),
    "givens": lambda problem: set(sheet_of(problem).given),
    "problem": lambda problem: set(sheet_of(problem).blanks),
    "python-m": words_of_help,
    "symbols": known_symbols,
}


def fault(name, listed):
    """What a line of the list promises and the library lacks, or None."""
    kind, _, subject = name.rpartition(":")
    try:
        if kind:
            found = OFFERED[kind](subject)
        else:
            thing = look_up(name)
            found = arguments_of(thing) if listed else set()
    except (AttributeError, ImportError, InputError, KeyError) as error:
        return f"{name} is gone ({type(error).__name__}: {error})"
    if missing := listed - found:
        return f"{name} has lost {', '.join(sorted(missing))}"
    return None


def exported():
    """All that is public by rule, as the lines that the list must have."""
    modules = ["pneuteach", *(found.name for found in pkgutil.walk_packages(pneuteach.__path__, "pneuteach."))]
    things = {f"pneuteach.physics.{name}": equation for name, equation in physics.all_equations().items()}
    for module in (importlib.import_module(name) for name in modules if not name.startswith(INTERNAL)):
        for name in vars(module).get("__all__", ()):
            things[f"{module.__name__}.{name}"] = getattr(module, name)
    for name, member in vars(Worksheet).items():
        if name == "__init__" or not name.startswith("_"):
            things[f"pneuteach.Worksheet.{name}"] = member
    for name, thing in things.items():
        takes_arguments = inspect.isfunction(thing) or isinstance(thing, Equation)
        yield name, arguments_of(thing) if takes_arguments else set()
    subjects = {
        "command": typer.main.get_command(cli.app).commands,
        "explorers": (*problems.NAMES, "line"),
        "figures": (*problems.NAMES, "line"),
        "problem": problems.NAMES,
    }
    for kind, names in subjects.items():
        yield from ((f"{kind}:{name}", OFFERED[kind](name)) for name in names)


def test_every_listed_name_is_there_with_its_arguments():
    faults = [found for name, listed in LISTED.items() if (found := fault(name, listed))]
    assert not faults, "\n".join(["A public name is supported for good. Bring these back:", *faults])


def test_every_public_name_is_listed():
    unlisted = [
        " ".join([name, *sorted(words)]) for name, words in exported() if name not in LISTED or words - LISTED[name]
    ]
    assert not unlisted, "\n".join(["Make these internal, or put these lines in public-names.txt:", *unlisted])


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("pneuteach.physics.gravy", "is gone"),
        ("pneuteach.physics.notation.Z", "is gone"),
        ("pneuteach.Worksheet.check().grade", "is gone"),
        ("pneuteach.Line.load path encoding", "has lost encoding"),
        ("pneuteach.physics.flow.pipe_area radius", "has lost radius"),
        ("figures:hdpe route photograph", "has lost photograph"),
        ("command:solve --json --fast", "has lost --fast"),
        ("command:dissolve", "is gone"),
        ("python-m:pneuteach.notebook.reference --fast", "has lost --fast"),
    ],
)
def test_a_lost_name_or_argument_is_named(line, complaint):
    name, *listed = line.split()
    assert fault(name, set(listed)).startswith(f"{name} {complaint}")
