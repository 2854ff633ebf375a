"""A small exercise that is not about conveying, with every kind of blank, and an origin for any Problem.

2 kg of water at 4200 J/(kg K) is warmed by 50 K, which takes 420 kJ. A 2 kW heater does that in 210 s.
At an efficiency of 0.7 it takes 300 s, and so draws 600 kJ.
"""

import json
from types import SimpleNamespace

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.problems.origin import FirstCell, Origin
from pneuteach.tutor.blanks import Algebra, Choice, Design, Number, Option, Written
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable


def _variable(name, meaning, unit):
    return Variable(name, name, name, meaning, unit)


m, c = _variable("m", "mass of water", "kg"), _variable("c", "heat capacity", "J/(kg*K)")
dT, P = _variable("dT", "rise in temperature", "K"), _variable("P", "heater's power", "kW")
eta, H = _variable("eta", "efficiency", ""), _variable("H", "heat taken up", "kJ")
t_0, t = _variable("t_0", "ideal time", "s"), _variable("t", "real time", "s")
E, fuse = _variable("E", "energy drawn", "kJ"), _variable("fuse", "rating of the supply", "kW")

WHY = Written("why", "Why does it take longer than the ideal time?", working="SECRET: heat leaks.", marks=2)
LAW = Algebra("law", "Write the heat.", unknown=H, formula="m * c * dT", aliases={"C": "m * c"}, hints=["SECRET"])
LID = Choice(
    "lid",
    "What does a lid do?",
    options={"helps": Option("It saves time.", "SECRET", ["saves"]), "hinders": Option("It costs time.", "SECRET")},
    answer="helps",
)
FUSE = Design("fuse", "Choose a supply.", fault=lambda values: None if values["fuse"] > values["P"] else "Too weak.")
EVERY_KIND = (Number("H", marks=0), Number("t", marks=3), LAW, LID, FUSE, WHY)


def kettle(asked=EVERY_KIND, name="exercise-kettle", **changes):
    calculation = Calculation()
    for variable, value in {m: "2 kg", c: "4200 J/(kg*K)", dT: "50 K", P: "2 kW", eta: 0.7}.items():
        calculation.give(variable, value)
    if FUSE in asked:
        calculation.give(fuse, "3.125 kW")
    for result, formula, variables in (
        (H, "m * c * dT", (m, c, dT)),
        (t_0, "H / P", (H, P)),
        (t, "t_0 / eta", (t_0, eta)),
        (E, "P * t", (P, t)),
    ):
        calculation.step(result.name, Equation(result.meaning, result, formula, variables))
    return Problem(name, "A kettle", calculation, asked, statement="Boil it.", symbols=(m, c, dT), **changes)


class Fixed(Origin):
    """One `problem` for everyone, with no pictures. A notebook finds it under the name `fixed`."""

    def __init__(self, problem):
        self.problem = problem

    def build(self, student, seed):
        return self.problem

    def as_data(self):
        return {}

    def code(self):
        return "fixed"

    def notebook(self):
        return FirstCell("exercise", "exercise = fixed")

    def pictures(self):
        return SimpleNamespace(FIGURES={}, EXPLORERS={})


def cells(notebook, kind):
    return ["".join(cell["source"]) for cell in json.loads(notebook)["cells"] if cell["cell_type"] == kind]


def run(notebook, **names):
    """The variables that a notebook's text leaves."""
    for source in cells(notebook, "code"):
        exec(source, names)
    return names
