"""Work a problem with a habit, rightly or wrongly, and choose which blanks to check."""

import math
from functools import cache
from types import SimpleNamespace
from typing import NamedTuple

from paper import fits, printouts
from paper.habits import EXACT, HABITS, figures
from paper.steps import DESIGN_CHOICES, STEPS
from paper.units import FT, GRAVITY, LB, to_si

_TOOLS = {
    **vars(printouts),
    **vars(fits),
    **{name: getattr(math, name) for name in ("sqrt", "exp", "log", "sin", "cos")},
    **{"ft": FT, "lb": LB, "mm": 1e-3, "um": 1e-6},
}


class Written(NamedTuple):
    text: str
    value: float  # in SI, as it is worked on from


@cache
def _compiled(formula):
    return compile(formula, formula, "eval")


def _starting_values(given, habit):
    exact = {name: to_si(entry["value"], entry["unit"]) for name, entry in given.items()}
    if not habit.si:
        return {**exact, "x": SimpleNamespace(**exact), "g": GRAVITY, "pi": math.pi, "R": 8.314462}
    rounded = {name: float(figures(to_si(entry["value"], entry["unit"], 273), 3)) for name, entry in given.items()}
    return {**rounded, "x": SimpleNamespace(**exact), "g": 9.81, "pi": 3.14, "R": 8.314}


def work(problem, given, habit=EXACT, error=None):
    """Every line of the student's page, by name. ``given`` is that part of the problem's key."""
    known = {**_TOOLS, **_starting_values(given, habit)}

    def darcy(law, Re, roughness):
        return (habit.darcy or law)(Re, roughness)

    def march(sections, P, V_before, solids_flux):
        """The pressure after more sections of the vacuum line, each written down like the second."""
        on = SimpleNamespace(**known)
        for _ in range(sections):
            rho = habit.write(on.rho_0 * P / on.P_0, "lb/ft^3")[1]
            V = habit.write(on.V_0 * on.P_0 / P, "ft/s")[1]
            friction = 4 * on.f * on.L / on.D * rho * V**2 / 2 * (1 + on.K * on.mu)
            drop = habit.write(friction + solids_flux * (V - V_before), "psi")[1]
            P, V_before = habit.write(P - drop, "psia")[1], V
        return P

    known.update(darcy=darcy, march=march)
    page = {}
    for name, unit, formula in STEPS[problem]:
        if error:
            formula = error.formulas.get(name, formula)
        page[name] = Written(*habit.write(eval(_compiled(formula), known), unit))
        known[name] = page[name].value
    return page


def habits_for(problem):
    """A chart is a habit only where there is a friction factor to work out."""
    has_friction = any("darcy(" in step.formula for step in STEPS[problem])
    return {name: habit for name, habit in HABITS.items() if has_friction or not habit.darcy}


def worked_blanks(problem, blanks):
    names = {step.name for step in STEPS[problem]}
    return [blank for blank in blanks if blank in names]


def choices(answers):
    """The key's words and design choices, as they would be typed. Formulas are left blank."""
    typed = {}
    for blank, answer in answers.items():
        if blank in DESIGN_CHOICES:
            typed[blank] = f"{answer['value']:g} {answer['unit']}".strip()
        elif isinstance(answer["value"], str) and answer["value"].isalpha():
            typed[blank] = answer["value"]
    return typed


def patterns(blanks, chance):
    """The blanks that a student might check, by the name of the pattern."""
    half = set(chance.sample(blanks, (len(blanks) + 1) // 2))
    return {
        "every blank": blanks,
        **{f"every third, from {offset + 1}": blanks[offset::3] for offset in range(3)},
        "a random half": [blank for blank in blanks if blank in half],
        "the last two": blanks[-2:],
        "the last": blanks[-1:],
    }
