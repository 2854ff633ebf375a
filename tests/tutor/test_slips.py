"""Wrong numbers get the right account. The slips in slips/ are synthetic and model-written."""

import json
import math
from collections import Counter
from pathlib import Path

import pytest

from pneuteach import problems
from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable


def slips(name):
    lines = (Path(__file__).with_name("slips") / name).read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def mark_of(slip):
    problem = problems.load(slip["problem"], slip["student"], slip["seed"])
    return Marking(problem, slip["before"] | {slip["blank"]: slip["answer"]}).marks[slip["blank"]]


@pytest.mark.parametrize("slip", slips("studied.jsonl"), ids=lambda slip: f"{slip['blank']}: {slip['slip']}")
def test_the_message_says_what_was_done_or_names_nothing(slip):
    mark = mark_of(slip)
    assert mark.status == "wrong"
    if slip["says"]:
        assert slip["says"] in mark.message
    else:
        assert mark.mistake is None


def test_fresh_slips_keep_the_names_that_were_labelled():
    """If this fails, label the changed rows again, and mend the counts in docs/validation.md."""
    fresh = slips("fresh.jsonl")
    assert [slip["slip"] for slip in fresh if mark_of(slip).mistake != slip["mistake"]] == []
    assert Counter(slip["label"] for slip in fresh) == {"named": 140, "misnamed": 2, "unnamed": 8}


# A problem that has nothing to do with conveying, and lists no mistakes: the heat lost from a lagged pipe.
K, LENGTH, INNER, OUTER, HOT, COLD, SPARE, FAN = 0.043, 12.7, 0.057, 0.0931, 431.0, 288.0, 4.1, 730.0
LOSS = 2 * math.pi * K * LENGTH * (HOT - COLD) / math.log(OUTER / INNER)
COST = (LOSS + FAN) * math.sqrt(OUTER / INNER) ** 3


def lagged_pipe():
    k = Variable("k", "k", "k", "conductivity", "W/(m K)")
    L = Variable("L", "L", "L", "length of the pipe", "m")
    r_i, r_o = (Variable(f"r_{at[0]}", at, f"r_{at[0]}", f"{at} radius", "mm") for at in ("inner", "outer"))
    T_h, T_c = (Variable(f"T_{at[0]}", at, f"T_{at[0]}", f"{at} temperature", "K") for at in ("hot", "cold"))
    q, W, C = (
        Variable(name, name, name, meaning, "W") for name, meaning in [("q", "loss"), ("W", "fan"), ("C", "cost")]
    )
    calculation = Calculation()
    givens = {
        k: f"{K} W/(m K)",
        L: f"{LENGTH} m",
        r_i: "57 mm",
        r_o: "9.31 cm",
        T_h: "431 K",
        T_c: "288 K",
        W: "0.73 kW",
    }
    for variable, value in givens.items():
        calculation.give(variable, value)
    calculation.give(L, f"{SPARE} m", "L_spare", latex=r"L_\mathrm{spare}", meaning="length of the spare")
    loss = Equation("Loss", q, "2 * pi * k * L * (T_h - T_c) / log(r_o / r_i)", (k, L, T_h, T_c, r_o, r_i))
    calculation.step("q", loss)
    calculation.step("C", Equation("Cost", C, "(q + W) * sqrt(r_o / r_i)**3", (q, W, r_o, r_i)))
    return Problem("lagging", "Lagging", calculation, ["q", "C"])


@pytest.mark.parametrize(
    ("blank", "watts", "words"),
    [
        ("q", LOSS / math.pi, "leaves out the factor π"),
        ("q", LOSS * HOT / (HOT - COLD), "leaves out the term T_c (cold temperature)"),
        ("q", LOSS * (HOT + COLD) / (HOT - COLD), "wrong sign on T_c"),
        ("q", LOSS * math.log(10), "bases e and 10 in ln(r_o/r_i)"),
        ("q", LOSS * SPARE / LENGTH, "L_spare (length of the spare) in place of L (length of the pipe)"),
        ("C", COST * (INNER / OUTER) ** 3, "upside down"),
        ("C", COST * (OUTER / INNER) ** 1.5, "root of r_o/r_i"),
        ("C", COST * INNER / OUTER, "to its power"),
        ("C", COST * (LOSS + 0.73) / (LOSS + FAN), "leaves W in kW"),
        ("C", LOSS + FAN * COST / (LOSS + FAN), "brackets round q + W"),
        ("C", COST * (LOSS / math.pi + FAN) / (LOSS + FAN), "The mistake is in the loss. That leaves out the factor π"),
    ],
)
def test_slips_come_from_the_formula_alone(blank, watts, words):
    mark = Marking(lagged_pipe(), {blank: f"{watts:.5g} W"}).marks[blank]
    assert (mark.status, bool(mark.mistake)) == ("wrong", True)
    assert words in mark.message


def test_no_message_holds_the_answer():
    for slip in slips("studied.jsonl"):
        answer = problems.load(slip["problem"], slip["student"], slip["seed"]).answer(slip["blank"])
        if len(figures := f"{answer.magnitude:.3g}") > 3:
            assert figures not in mark_of(slip).message


def test_a_remembered_diagnosis_follows_a_change_in_an_earlier_answer():
    problem, without_pi = lagged_pipe(), f"{COST * (LOSS / math.pi + FAN) / (LOSS + FAN):.5g} W"
    assert Marking(problem, {"C": without_pi}).marks["C"].mistake == "factor left out"
    assert Marking(problem, {"q": f"{LOSS:.5g} W", "C": without_pi}).marks["C"].mistake is None
