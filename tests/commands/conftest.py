import hashlib
import sys
import warnings
from pathlib import Path
from types import SimpleNamespace

import pytest

from pneuteach import cli

# Small enough to work by hand: V = q / (w h), and the rise is 2 m - 9 m.
DUCT = """
title = "Air in a duct"
statement = "A duct of {w} by {h} carries {q}."
ask = ["A", "V", "rise", "noise", "why"]
marks = { V = 2, why = 3 }

[given]
w = { value = "0.5 m", meaning = "width", vary = ["0.2 m", "0.4 m", "0.8 m"] }
h = { value = "0.25 m", meaning = "height" }
q = { value = "1.37 m^3/s", meaning = "flow" }
limit = { value = "20 m/s", meaning = "quiet velocity" }
z_1 = { value = "9 m", meaning = "level of the inlet" }
z_2 = { value = "2 m", meaning = "level of the outlet" }

[[step]]
name = "A"
meaning = "cross-section"
formula = "w * h"
unit = "m^2"

[[step]]
name = "V"
meaning = "velocity"
formula = "q / A"
unit = "m/s"

[[step]]
name = "rise"
meaning = "gain in height"
formula = "z_2 - z_1"
unit = "m"
mistakes = [{ name = "levels added", formula = "z_2 + z_1", advice = "A gain is a difference." }]

[[choice]]
name = "noise"
question = "Is the duct loud?"
options.loud = { text = "It is loud.", when = "V > limit" }
options.quiet = { text = "It is quiet.", when = "V <= limit" }

[[written]]
name = "why"
question = "Why does a narrow duct make more noise?"
working = "Turbulence grows with the velocity."
"""
CLASS = """student,name,login
s1,Ada King,aking
s2,"Núñez, José",jn
s3,Ada Lee,alee
s4,Bo Li,bli
s5,Bo Li,bli2
s6,Cy Roy,croy
"""


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs a command in a folder that has duct.toml and class.csv. The result's texts have single spaces."""
    monkeypatch.chdir(tmp_path)
    Path("duct.toml").write_text(DUCT, encoding="utf-8")
    Path("class.csv").write_text(CLASS, encoding="utf-8")

    def run(command, *more, code=0):
        monkeypatch.setattr(sys, "argv", ["pneuteach", *command.split(), *map(str, more)])
        with warnings.catch_warnings(), pytest.raises(SystemExit) as stop:
            warnings.simplefilter("always")
            cli.main()
        out, err = capsys.readouterr()
        assert stop.value.code == code, err
        return SimpleNamespace(out=" ".join(out.split()), err=" ".join(err.split()))

    return run


@pytest.fixture
def week(run):
    """The report of handing the duct out into week7."""
    return run("assign duct.toml --roster class.csv --seed autumn --out week7").out


@pytest.fixture
def widths():
    """Each student's width in metres, by the frozen recipe of personal numbers."""

    def width(student):
        digest = hashlib.sha256(f"1\nexercise-duct\nautumn\n{student}\nw".encode()).digest()
        return (0.2, 0.4, 0.8)[int.from_bytes(digest[:8], "big") % 3]

    return {f"s{number}": width(f"s{number}") for number in range(1, 8)}


@pytest.fixture
def files():
    """Gives the content of every file under a folder."""
    return lambda folder=".": {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
