"""An Equation's formula is read by the grammar, never run, and must have the right dimensions."""

import ast
import inspect
import math
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sympy

import pneuteach
from pneuteach import InputError, Q
from pneuteach.equation import Equation, Procedure
from pneuteach.formula.function import FLOATS, as_function
from pneuteach.formula.grammar import parse
from pneuteach.physics import geldart, saltation
from pneuteach.physics.notation import A, D, L, T, V, V_salt, d_p, g, mu, rho_g, w_g
from pneuteach.typeset import formula_latex
from pneuteach.variable import Variable

x, y = (Variable(name, name, name, name, domain="finite") for name in "xy")
current = Variable("I", "current", "I", "current", "ampere")


@pytest.mark.parametrize(
    ("result", "formula", "variables", "words"),
    [
        (w_g, "1.5*V_salt*A", (V_salt, A), "gives a volume flow.*mass rate of gas is a mass"),
        (V, "V + D", (V, D), "unlike terms"),
        (V, "sqrt(g) * D", (g, D), "do not match"),
        (mu, "exp(D)", (D,), "goes into exp must be a pure number"),
        (mu, "2**D", (D,), "power must be a pure number"),
        (L, "D**mu", (D, mu), "do not match"),
        (L, "max(D, A)", (D, A), "unlike terms"),
        (L, "D * I", (D, current), "do not match"),
        (L, "D**(9**9**9)", (D,), "too large"),
    ],
)
def test_wrong_dimensions_are_refused_by_title(result, formula, variables, words):
    with pytest.raises(InputError, match=f"^Mine: .*{words}"):
        Equation("Mine", result, formula, variables)


def test_right_dimensions_pass():
    air = Equation("Air rate", w_g, "1.5 V_salt rho_g A", (V_salt, rho_g, A))
    rate = air(saltation_velocity=Q("10 m/s"), gas_density=Q("1.2 kg/m^3"), pipe_area=Q("0.01 m^2"))
    assert rate.m_as("kg/s") == pytest.approx(0.18)
    assert Equation("A power that cancels", L, "D**mu * L**(1 - mu)", (D, mu, L)).unchecked({"D": 4, "L": 9, "mu": 0.5})


def test_a_fits_constants_hide_only_what_its_bare_numbers_can():
    fit = Equation("Fit", V, "3 * d_p**0.5", (d_p,), units={"d_p": "mm"})
    assert fit(particle_diameter=Q("4 mm")).m_as("m/s") == pytest.approx(6)
    with pytest.raises(InputError, match="do not match"):
        Equation("Fit", w_g, "V * A * 10**d_p", (V, A, d_p), units={"d_p": "mm"})


def test_a_fit_in_degrees_celsius_is_refused_and_never_scaled():
    sound = Equation("Sound", V, "331.3 + 0.606 * T", (T,), units={"T": "degC", "V": "m/s"})
    with pytest.raises(InputError, match="Sound: a fit cannot take degC"):
        sound(temperature=Q("20 degC"))


def test_a_procedure_with_a_background_says_so_when_it_is_called_alone():
    with pytest.raises(InputError, match="also needs k"):
        Procedure("Mine", y, "x k", (x,), function=lambda x, k: x * k, background=["k"])(x=2)


@pytest.mark.parametrize(
    "formula",
    ["x.real", "x if x else 1", "[x for x in (1, 2)][0]", "(lambda: x)()", "x; x", "open('f')", "x % 2", "x +", ""],
)
def test_what_is_not_a_formula_is_refused(formula):
    with pytest.raises(InputError, match="^Mine: "):
        Equation("Mine", y, formula, (x,))


def test_no_source_file_runs_text_as_code():
    running = {"eval", "exec", "sympify", "parse_expr", "lambdify"}
    for path in Path(pneuteach.__file__).parent.rglob("*.py"):
        calls = (node.func for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call))
        assert not running & {getattr(call, "id", None) or getattr(call, "attr", None) for call in calls}, path


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("x - y - 1", -2), ("x - (y - 1)", 0), ("x / y / 2", 1 / 3), ("x / (y / 2)", 4 / 3), ("-x**2 + y", -1),
        ("x**-1 * y", 1.5), ("x^y^2", 512), ("2x y", 12), ("1/2 x + y", 4), ("Abs(x - y) + sign(x - y)", 0),
        ("max(x, y, 2.5) - min(x, y)", 1), ("log(y, x)", math.log2(3)), ("log10(x + y + 5) * pi", math.pi),
        ("10_000 * x - y", 19997),
        ("atan(x / y)", math.atan(2 / 3)), ("1e3 * x + 2.5e-1 * y", 2000.75), ("sqrt(x + 7) * cbrt(9 y)", 9),
    ],
)  # fmt: skip
def test_a_formula_has_one_value_as_arrays_floats_and_algebra(formula, value):
    equation = Equation("Mine", x, formula, (x, y))
    assert equation(x=np.array([2.0, 2.0]), y=3).magnitude == pytest.approx([value, value])
    assert as_function(parse(formula), ["x", "y"], FLOATS)(2.0, 3.0) == pytest.approx(value)
    assert float(equation.expr.subs({x.symbol: 2, y.symbol: 3})) == pytest.approx(value)
    assert equation.latex.count("{") == equation.latex.count("}")


def test_names_are_exact_and_may_be_any_word():
    words = [Variable(name, f"of_{name}", name, name) for name in ("e", "lambda", "sign", "E", "x0")]
    equation = Equation("Mine", x, "e + lambda * sign - E / x0", words)
    assert equation(of_e=1, of_lambda=2, of_sign=3, of_E=4, of_x0=8).magnitude == 6.5
    with pytest.raises(InputError, match="disagree about.*'X'"):
        Equation("Mine", y, "X", (x,))


def test_whole_numbers_stay_exact_in_algebra():
    assert Equation("Mine", y, "x**(1 / 3)", (x,)).expr == x.symbol ** sympy.Rational(1, 3)


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("x - (y - 1)", r"x - \left(y - 1\right)"),
        ("x / y / 2", r"\dfrac{\dfrac{x}{y}}{2}"),
        ("-x * y", r"-x\,y"),
        ("x**(1 / (y + 1))", r"{x}^{1/\left(y + 1\right)}"),
        ("max(x, y)", r"\max\left(x,\ y\right)"),
    ],
)
def test_a_formula_is_typeset_as_it_was_written(formula, latex):
    assert formula_latex(formula, {"x": "x", "y": "y"}) == latex


def test_shift_tab_and_help_show_keywords_units_and_the_example():
    keywords = ["solids_rate", "particle_diameter", "pipe_diameter", "gas_density"]
    assert list(inspect.signature(saltation.rizk).parameters) == keywords
    asking = "from IPython import InteractiveShell; from pneuteach.physics.saltation import rizk; "
    asking += "print(InteractiveShell(user_ns={'rizk': rizk}).object_inspect_text('rizk'))"
    shown = subprocess.run([sys.executable, "-c", asking], capture_output=True, check=True, encoding="utf-8").stdout
    shift_tab = re.sub(r"\x1b\[[\d;]*m", "", shown)
    assert "solids_rate: 'kg/s'" in shift_tab
    for text in (shift_tab, pydoc.render_doc(saltation.rizk)):
        assert "gas_density: gas density (kg/m^3)" in text
        assert "Gives the saltation velocity (m/s)." in text
        assert ">>> rizk(solids_rate=" in text
    assert inspect.signature(geldart.classify).return_annotation == "a word"
    assert "formula" in inspect.signature(Equation).parameters
