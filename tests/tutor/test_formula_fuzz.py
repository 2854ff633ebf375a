"""Random formulas keep their value through every way of writing them, and random text always gets a verdict."""

import math
import operator
import time

import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from pneuteach import problems
from pneuteach.formula.function import as_function
from pneuteach.formula.grammar import parse
from pneuteach.formula.text import unambiguous_text
from pneuteach.tutor.algebra.answer import split_equation
from pneuteach.tutor.algebra.reading import Reader
from pneuteach.tutor.marking import Marking
from pneuteach.typeset import formula_latex

SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
VALUES = {"g": 1.3, "D": 0.7, "x": 2.3, "d_p": 1.9, "rho_g": 0.4, "theta": 0.9, "V_salt": 3.1}
LATEX = {name: name for name in VALUES} | {"rho_g": r"\rho_{g}", "theta": r"\theta", "V_salt": r"V_\mathrm{salt}"}
GREEK = {name: name for name in VALUES} | {"rho_g": "ρ_g", "theta": "θ"}
OPERATIONS = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow},
    **{"minus": operator.neg, "sqrt": math.sqrt, "sin": math.sin, "exp": math.exp, "ln": math.log, "abs": abs},
}
# A form for each operation, with the least binding that each operand needs and the form's own binding.
SUM, PRODUCT, POWER, ATOM = range(4)
PYTHON = {
    "+": ("{} + {}", (SUM, PRODUCT), SUM),
    "-": ("{} - {}", (SUM, PRODUCT), SUM),
    "*": ("{}*{}", (PRODUCT, POWER), PRODUCT),
    "/": ("{}/{}", (PRODUCT, POWER), PRODUCT),
    "^": ("{}**{}", (ATOM, POWER), POWER),
    "minus": ("-{}", (POWER,), SUM),
    **{name: (name + "({})", (SUM,), ATOM) for name in ("sqrt", "sin", "exp", "ln", "abs")},
}
CARET = PYTHON | {
    "^": ("{} ^ {}", (ATOM, ATOM), POWER),
    "*": ("{} × {}", (PRODUCT, POWER), PRODUCT),
    "-": ("{}−{}", (SUM, PRODUCT), SUM),
    "sqrt": ("√({})", (SUM,), ATOM),
}
IMPLICIT = CARET | {"*": ("{} {}", (PRODUCT, POWER), PRODUCT), "/": ("{}/{}", (PRODUCT, POWER), SUM)}
TEX = PYTHON | {
    "*": (r"{}\,{}", (PRODUCT, POWER), PRODUCT),
    "/": (r"\frac{{{}}}{{{}}}", (SUM, SUM), POWER),
    "^": ("{}^{{{}}}", (ATOM, SUM), POWER),
    "sqrt": (r"\sqrt[2]{{{}}}", (SUM,), POWER),
    "abs": (r"\left|{}\right|", (SUM,), ATOM),
    **{name: (rf"\{name}\left({{}}\right)", (SUM,), POWER) for name in ("sin", "exp", "ln")},
}
STYLES = {
    "python": (PYTHON, {}, "({})"),
    "caret": (CARET, GREEK, "({})"),
    "implicit": (IMPLICIT, GREEK, "({})"),
    "latex": (TEX, LATEX, r"\left({}\right)"),
}

trees = st.recursive(
    st.sampled_from([*VALUES, "1", "2", "3", "10", "0.5", "18.5", "2.5e-1"]),
    lambda parts: (
        st.tuples(st.sampled_from("+-**//^"), parts, parts)
        | st.tuples(st.sampled_from(["minus", "sqrt", "sin", "exp", "ln", "abs"]), parts)
    ),
    max_leaves=8,
)


def worked_out(tree):
    if isinstance(tree, str):
        return VALUES.get(tree) or float(tree)
    value = OPERATIONS[tree[0]](*map(worked_out, tree[1:]))
    if abs(value) > 1e6:
        raise OverflowError
    return value


def written(tree, style, needed=SUM):
    forms, names, brackets = STYLES[style]
    if isinstance(tree, str):
        return names.get(tree, tree)
    form, bindings, own = forms[tree[0]]
    parts = [written(part, style, binding) for part, binding in zip(tree[1:], bindings, strict=True)]
    if tree[0] == "*" and style in ("implicit", "latex") and parts[1][0].isdigit():
        parts[1] = brackets.format(parts[1])
    text = form.format(*parts)
    return text if own >= needed else brackets.format(text)


def value_of(node):
    with np.errstate(all="ignore"):
        return as_function(node, list(VALUES))(*map(np.float64, VALUES.values()))


def readings(text):
    (side,) = split_equation(text)
    return Reader(VALUES).readings(side).trees


@settings(SEEDED, max_examples=150)
@given(trees)
def test_a_formula_keeps_its_value_however_it_is_written(tree):
    try:
        expected = pytest.approx(worked_out(tree), rel=1e-7, abs=1e-9)
    except (ArithmeticError, ValueError):
        assume(False)
    python = written(tree, "python")
    assert value_of(parse(python)) == expected
    texts = [written(tree, style) for style in STYLES]
    without_r = texts[-1].replace(r"\f", "\f").replace(r"\r", "\r").replace(r"\t", "\t").strip()
    printed = formula_latex(python, LATEX)  # its \sin 2\,g leaves doubt
    assert expected in map(value_of, readings(printed)), printed
    for text in (*texts, without_r):
        strict = readings(text)[0]
        assert value_of(strict) == expected, text
        assert value_of(readings(unambiguous_text(strict))[0]) == expected, text


PIECES = [
    *"+-*/^()[]{}|,._=$&~ \\²½√·×°\f\r\t\u0304", "**", "g", "D", "x", "e", "d_mm", "ρ_g", "chi", "V_salt",
    "A", "0", "1", "2", "0,5", "1e300", "sin", "sqrt", "log", "max", "exp", "d", "/dx", r"\frac", r"\sqrt", r"\sqrt[",
    r"\left", r"\right", r"\mathrm", r"\bar", r"\over", r"\underbrace", r"\Delta", r"\sum",
    r"\times", r"\[", r"\]", "Eq(",
]  # fmt: skip
FACTORS = ["g", "2", "x", "1,5", "e", "chi", "1/2", "sqrt D", "sin g", "log(D)", "(g-A)", "0", "d_mm^2", "1e300", "V"]
texts = st.one_of(
    st.text(max_size=30),
    st.lists(st.sampled_from(PIECES), max_size=14).map("".join),
    st.lists(st.tuples(st.sampled_from(" /^*-+= "), st.sampled_from(FACTORS)).map("".join), max_size=7).map(
        lambda parts: "".join(parts)[1:]
    ),
)


@pytest.fixture(scope="module")
def saltation():
    problem = problems.load("saltation")
    Marking(problem, {"chi_law": "1"})  # loads sympy
    return problem


@settings(SEEDED, max_examples=120)
@given(text=texts, name=st.sampled_from(["loading_law", "rizk_law", "chi_law"]))
def test_any_text_gets_a_verdict_soon(saltation, text, name):
    start = time.process_time()
    found = Marking(saltation, {name: text}).marks[name]
    assert found.status in ("wrong", "unreadable")
    assert time.process_time() - start < 3
