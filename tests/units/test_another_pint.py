"""A release of pint may change any private name. That must change no number, verdict or message."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pint

import pneuteach

LIBRARY = Path(pneuteach.__file__).parent

# Run in a new process, with a folder for pint's cache as its argument. The verdicts are on the published HDPE example.
A_STUDENTS_WORK = """
import copy, math, pathlib, pickle, sys
import pint, platformdirs
from pytest import approx, raises

platformdirs.user_cache_path = lambda *names, **options: pathlib.Path(sys.argv[1])

from pneuteach import InputError, Line, Q, Worksheet, solve
from pneuteach.physics.saltation import rizk
from pneuteach.units import as_text

assert not sys.modules.get("pneuteach.units.shortcut")

assert Q("1 barg").m_as("Pa") == approx(201325)
assert as_text(pickle.loads(pickle.dumps(copy.copy(Q("5 psig"))))) == "5 psig"
assert (2 * Q("68 F")).m_as("K") == approx(586.3)
assert str(Q("1200 SCFM") * Q("1 bar") / Q("2 bar")) == "600 ft³/min"
assert (Q("1 ft") + Q("2 m") ** 0.3 * Q("2 m") ** 0.700001).m_as("m") == approx(2.3048)
assert Q("1 ft") > Q("11 in")
with raises(InputError, match="One term is a length and the other is a time"):
    Q("1 m") + Q("1 s")

# Rizk's law is w_s / (rho A V) = (V / sqrt(g D))**b / 10**a, with a and b linear in the particle size in mm.
a, b = 1.44 * 0.1 + 1.96, 1.1 * 0.1 + 2.5
by_hand = (0.25 * 10**a * (9.80665 * 0.078) ** (b / 2) / (1.2 * math.pi * 0.078**2 / 4)) ** (1 / (b + 1))
V = rizk(solids_rate="0.25 kg/s", particle_diameter="100 um", gas_density="1.2 kg/m3", pipe_diameter="78 mm")
assert V.m_as("m/s") == approx(by_hand)

assert solve(Line.example("hdpe")).blower_pressure_rise.m_as("psi") == approx(4.44, rel=0.01)

sheet = Worksheet("hdpe")
for right in ("14.88 psia", Q("0.18 psig"), pint.UnitRegistry().Quantity(102.6, "kPa")):
    assert sheet.check("P_b", right).status == "correct"
assert sheet.check("P_b", Q("20 psi")).status == "wrong"
assert "lb was read as lbf" in sheet.check("P_b", Q("14.88 lb/in^2")).message
assert "A pound of force is lbf" in sheet.check("P_b", "14.88 lbm/in^2").message
"""


def private_names():
    """Those of pint's registries, quantities and units."""
    registry = pint.UnitRegistry()
    holders = (registry, registry.Quantity(1, "m"), registry.Unit("m"))
    return {name for holder in holders for name in object.__dir__(holder) if re.fullmatch(r"_[a-zA-Z]\w*[^_]", name)}


def do_the_work(folder, first=""):
    search_path = os.pathsep.join([str(folder), str(LIBRARY.parent)])
    done = subprocess.run(
        [sys.executable, "-c", first + A_STUDENTS_WORK, str(folder / "cache")],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": search_path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def test_the_shortcut_can_fail_at_import(tmp_path):
    do_the_work(tmp_path, first="import sys; sys.modules['pneuteach.units.shortcut'] = None")


def test_pint_can_rename_its_private_names_and_change_their_arguments(tmp_path):
    with_new_argument = "_add_sub|_mul_div|_get_dimensionality"
    renamed = "|".join(private_names() - set(with_new_argument.split("|")))
    shutil.copytree(Path(pint.__file__).parent, tmp_path / "pint", ignore=shutil.ignore_patterns("testsuite", "*.pyc"))
    for file in (tmp_path / "pint").rglob("*.py"):
        source = file.read_text(encoding="utf-8")
        source = re.sub(rf"\b({renamed})\b", r"\1_renamed", source)
        source = re.sub(rf"def ({with_new_argument})\(\s*self,", r"def \1(self, new_argument,", source)
        source = re.sub(rf"\.({with_new_argument})\(", r".\1(None, ", source)
        file.write_text(source, encoding="utf-8")
    do_the_work(tmp_path)


def test_the_shortcut_is_taken_with_this_pint():
    assert "pneuteach.units.shortcut" in sys.modules, "It works without, but each equation is slower."


def names_used(file):
    """Each name in the file that could be pint's, with its line."""
    tree = ast.parse(file.read_text(encoding="utf-8"))
    extends_pint = file.parent.name == "units"
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(value=ast.Name(id="self")) if not extends_pint:
                pass
            case ast.Attribute(attr=name) | ast.Constant(value=str(name)) | ast.ImportFrom(module=str(name)):
                yield name, node.lineno
            case ast.alias(name=name):
                yield name, node.lineno
            case ast.FunctionDef(name=name) | ast.Name(id=name, ctx=ast.Store()) if extends_pint:
                yield name, node.lineno


def test_only_the_shortcut_touches_pints_private_names():
    private = private_names()
    assert {"_units", "_magnitude", "_REGISTRY"} <= private
    found = [
        f"{file.relative_to(LIBRARY)}:{line} {name}"
        for file in LIBRARY.rglob("*.py")
        if file != LIBRARY / "units" / "shortcut.py"
        for name, line in names_used(file)
        if name in private or name.startswith("pint.")
    ]
    assert found == []
