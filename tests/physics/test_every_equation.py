"""What every equation of the library must have."""

import doctest
import importlib

import numpy as np
import pytest

from pneuteach import Q
from pneuteach.equation import Procedure
from pneuteach.physics import all_equations
from pneuteach.units import magnitude_in, quantity

EQUATIONS = all_equations()
FORMULAS = [name for name, equation in EQUATIONS.items() if not isinstance(equation, Procedure)]


def sample(equation):
    random = np.random.default_rng(1)
    for _ in range(200):
        values = {v.name: v.constant or random.uniform(0.1, 0.9) ** random.choice([1, 4]) for v in equation.variables}
        if np.isfinite(equation.unchecked(values)):
            return values
    raise AssertionError("The formula is never finite.")


@pytest.mark.parametrize("name", EQUATIONS)
def test_example_runs_as_a_doctest(name):
    equation = EQUATIONS[name]
    module = importlib.import_module(f"pneuteach.physics.{name.partition('.')[0]}")
    test = doctest.DocTestParser().get_doctest(equation.__doc__, vars(module) | {"Q": Q}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed
    assert equation.idea and equation.source and equation.validity


@pytest.mark.parametrize("name", FORMULAS)
def test_sympy_expression_and_fast_function_agree(name):
    equation = EQUATIONS[name]
    values = sample(equation)

    def in_hidden_unit(variable, value):
        return magnitude_in(quantity(float(value), variable.si), equation.units.get(variable.name, variable.si))

    by_sympy = equation.expr.subs({v.symbol: in_hidden_unit(v, values[v.name]) for v in equation.variables})
    assert float(by_sympy) == pytest.approx(in_hidden_unit(equation.result, equation.unchecked(values)), rel=1e-9)


@pytest.mark.parametrize("name", FORMULAS)
def test_formula_is_dimensionally_sound(name):
    """Measured in other base units, the result must change only as its own dimension says. Bare numbers stay."""
    equation = EQUATIONS[name]
    base = {"[length]": 1.3, "[mass]": 1.7, "[time]": 0.8, "[temperature]": 1.8, "[substance]": 1.1}

    def factor(variable):
        if variable.name in equation.units:
            return 1.0
        return np.prod([base[kind] ** power for kind, power in Q(1, variable.si).dimensionality.items()])

    values = sample(equation)
    rescaled = {v.name: values[v.name] * factor(v) for v in equation.variables}
    assert equation.unchecked(rescaled) == pytest.approx(equation.unchecked(values) * factor(equation.result))
