"""Wrong answers to the HDPE problem: the mistakes that the tutor was written to know, and random ones."""

import random
import re

from problems import hdpe_by_hand as hand

from pneuteach import Worksheet
from pneuteach.tutor.marking import Marking

STATIONS = ["b", "c", "d", "e", "f", "g_prime"]
STUDENTS = [(None, None), *((f"s{number}", "autumn") for number in range(5))]

# The name that is wanted, and an edit to the paper formula that makes the mistake.
EDITS = [
    ("gauge for absolute", r"\bP_([b-g]\w*)$|\bP_([b-g]\w*)(?= / P_std)", r"(\g<0> - 14.7)"),
    ("gauge for absolute", r"^P_\w+ \+ dP", r"-14.7 + \g<0>"),
    ("temperature not absolute", r"\bT\b", "(T - 459.67)"),
    ("temperature not absolute", r"\bT\b", "((T - 491.67))"),
    ("drop with the wrong sign", r"\+ dP_", "- dP_"),
    ("Darcy for Fanning", r"4 \* f", "16 * f"),
    ("Darcy for Fanning", r"^2 \* \(\(8", "8 * ((8"),
    ("Fanning for Darcy", r"4 \* f", "f"),
    ("radius for diameter", r"\bD\b", "(D / 2)"),
    ("radius for diameter", r"\bA\b", "(A * 4)"),
    ("lost g_c", r"\bgc\b", "1"),
    ("lost 144", r"\bin2\b", "1"),
    ("lost 60", r"\bminute\b", "1"),
    ("lost 3600", r"\bhour\b", "1"),
    ("standard conditions", r"\brho_[b-f]\b", "rho_std"),
    ("standard conditions", r"\bV_[b-f]\b", "(Q_std / 60 / A)"),
    ("standard conditions", r" \* P_std / P_\w+", ""),
    *(
        ("another station", rf"\b(P|V|rho)_{b}\b(?! \+| -)", rf"\1_{a}")
        for a, b in zip(STATIONS, STATIONS[1:], strict=False)
    ),
    ("solids friction left out", r" \+ lambda_\w \* mu", ""),
    ("lift left out", r" \+ rho_mix_d.*", ""),
    ("the 1 in 1 + μ left out", r"\(1 \+ (mu|2 \* mu)", r"(\1"),
    ("particle size in the wrong unit", r"d_p \* 304.8", "d_p * 0.3048"),
    ("particle size in the wrong unit", r"d_p \* 304.8", "d_p"),
    ("particle size in the wrong unit", r"d_p\*\*0.3", "(d_p * 304.8)**0.3"),
    ("particle size in the wrong unit", r"d_p\*\*0.3", "(d_p * 0.3048)**0.3"),
    ("pipe diameter in Fr_s", r"g \* d_p", "g * D"),
    ("Froude number under a root", r"^\((V_\w|U_t)\*\*2.*", r"\g<0>**0.5"),
    ("Froude number under a root", r"Fr_\w\*\*-0.86", r"(\g<0>)**0.5"),
]


def sheets():
    for student, seed in STUDENTS:
        sheet = Worksheet("hdpe", student, seed)
        yield sheet._problem, hand.work(hand.givens_of(sheet))


def mark(problem, name, value, digits):
    return Marking(problem, {name: f"{hand.rounded(name, value, digits)} {hand.unit_of(name)}"}).marks[name]


def typical():
    """For each typical mistake that is marked wrong: the name that is wanted, and the mark."""
    for problem, values in sheets():
        for name, formula in hand.FORMULAS.items():
            for wanted, pattern, replacement in EDITS:
                if (edited := re.sub(pattern, replacement, formula)) != formula:
                    for digits in (3, 4):
                        found = mark(problem, name, hand.evaluate(edited, values), digits)
                        if found.status == "wrong":
                            yield wanted, found


def at_random(spread):
    """Marks of answers that are out by a random factor, from 2 % up to `spread` times, to four figures."""
    chance = random.Random(1)
    for problem, values in sheets():
        for name in list(hand.FORMULAS) * 6:
            factor = (1.02 * (spread / 1.02) ** chance.random()) ** chance.choice([-1, 1])
            if (found := mark(problem, name, values[name] * factor, 4)).status == "wrong":
                yield found


def is_named(wanted, found):
    """Where two mistakes give one number the message names both, but only the first counts here."""
    return wanted == found.mistake
