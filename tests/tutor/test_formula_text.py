import math

import pytest
import sympy

from pneuteach.errors import InputError
from pneuteach.tutor.algebra.answer import expression_text, split_equation
from pneuteach.tutor.algebra.reading import Reader
from pneuteach.tutor.algebra.values import Values, evaluate
from pneuteach.units import Q

VALUES = {"g": 2, "G": 3, "D": 5, "d_p": 7, "rho_g": 11, "eps": 13, "lambda": 17, "E": 19, "I": 23, "mu": 29, "U": 31}


def value_of(text):
    (side,) = split_equation(text)
    points = {name: Values.of(float(value)) for name, value in VALUES.items()}
    return float(evaluate(Reader(VALUES).readings(side).trees[0], points).numbers)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2 g D", 20), ("2gD^2", 100), ("(g)(G)", 6), ("g×G·D", 30), ("−g^2", -4), ("2^3^2", 512), ("g**-2", 0.25),
        ("D⁻¹", 0.2), ("ρ_g + rhog + ρg + \\rho_{g}", 44), ("ε + epsilon + ϵ", 39), ("λ + lamda", 34), ("µ + μ", 58),
        ("E I", 437), ("u", 31), ("dp", 7), ("ρ_gU", 341), ("√(8g)", 4), ("log10(100)", 2), ("log(8, 2)", 3),
        ("ln(e^3)", 3), ("Abs(g - D) + |g - G|", 4), ("sin²(g) + cos(g)^2", 1), ("sin 2g", math.sin(4)),
        ("πD²/4", math.pi * 25 / 4), ("1/2 D", 2.5), ("D/2g", 1.25), ("D/2*g", 5), ("½D", 2.5), ("1.5e-3g", 0.003),
        ("0,5 g", 1), ("g x D", 10),
        ("sp.sqrt(9)", 3), ("[g + G]", 5), ("[g + G]*[D]", 25), ("Max(g, G)", 3), ("atan(1)", math.pi / 4),
    ],
)  # fmt: skip
def test_reads_what_people_type(text, value):
    assert value_of(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("", "missing"), ("(g + D", "brackets"), ("g + D)", "brackets"), ("g +", "stops short"), ("g * / D", "missing"),
        ("g, D", "comma"), ("1 000", "side by side"), ("d", "D or d_p"), ("U_g", "Did you mean U"), ("1e999", "large"),
        ("g = D = G", "equals"), ("[g, -g]", "several"), ("[]", "missing"), ("sin^-1(g)", "power"),
        ("open('x')", "not a symbol"), ("g.real", "cannot be used"), ("(" * 99 + "g" + ")" * 99, "deeply"),
        ("-" * 99 + "g", "deeply"), ("√" * 99 + "g", "deeply"), ("g+" * 400 + "g", "too long"), ("g" * 2000, "long"),
    ],
    ids=lambda text: text[:12],
)  # fmt: skip
def test_refuses_with_a_mend(text, mend):
    with pytest.raises(InputError, match=mend):
        value_of(text)


def test_answers_become_text():
    U, D = sympy.symbols("U D")
    assert expression_text(sympy.Eq(U, 2 * D)) == "U = 2*D"
    assert expression_text(sympy.solve(U - 2 * D, U)) == "2*D"
    assert expression_text(sympy.solve(U - 2 * D, U, dict=True)) == "U = 2*D"
    assert expression_text(sympy.solveset(U - 2 * D, U)) == "2*D"
    assert expression_text("2 D") == "2 D"
    assert expression_text(0.5) == "0.5"
    assert value_of(expression_text(sympy.E * sympy.Symbol("E"))) == pytest.approx(19 * math.e)


X = sympy.Symbol("x")


@pytest.mark.parametrize(
    ("answer", "mend"),
    [
        (sympy.Integer(10) ** 9999, "too long"), (sympy.Add(*sympy.symbols("x:800")), "too long"),
        ("g" + " " * 9999 + "+ D", "too long"), ([X, -X], "several"), ([], "no root"), (sympy.EmptySet, "no root"),
        (X == 2, "Eq"), (sympy.Eq(X, X), "Eq"), (sympy.Integral(X, X), "doit"), (Q("3 m/s"), "value with a unit"),
        (None, "in symbols"), (sympy.sqrt, "in symbols"), (X > 1, "in symbols"),
    ],
    ids=lambda item: item if isinstance(item, str) and len(item) < 20 else type(item).__name__,
)  # fmt: skip
def test_what_cannot_be_an_answer_is_refused(answer, mend):
    with pytest.raises(InputError, match=mend):
        expression_text(answer)
