"""A formula's tree as a function of numbers."""

import ast
import functools
import math
import types
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from pneuteach.formula.grammar import parse
from pneuteach.formula.tree import FUNCTIONS, Node, operations

Functions = Mapping[str, Callable[..., Any]]

# These take arrays, and give NaN where there is no real value.
NUMPY: Functions = {
    **{name: getattr(np, name) for name in ("sqrt", "exp", "log", "abs", "sign", "sin", "cos", "tan")},
    **{"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan, "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh},
    "min": lambda *values: functools.reduce(np.minimum, values),
    "max": lambda *values: functools.reduce(np.maximum, values),
}
# On single floats these are ten times as fast, but they raise an error where there is no real value.
FLOATS: Functions = {
    **NUMPY,
    **{name: getattr(math, name) for name in ("sqrt", *FUNCTIONS) if hasattr(math, name)},
    "abs": abs,
}

_OPERATORS: dict[str, ast.operator] = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div()}


def as_function(tree: Node, names: Sequence[str], functions: Functions = NUMPY) -> Callable[..., Any]:
    """A function that takes the values of `names`, in that order, and gives the formula's value.

    Solvers call it thousands of times, so the tree is translated for Python once. No text of the formula goes with
    it: only numbers, the five operators, the places of the arguments and `functions`.

    >>> as_function(parse("2 a / b^2"), ["a", "b"])(9.0, 3.0)
    2.0
    """
    places = {name: f"x{index}" for index, name in enumerate(names)}
    parameters = ast.arguments([], [ast.arg(place) for place in places.values()], None, [], [], None, [])
    definition = ast.Expression(ast.Lambda(parameters, _translated(tree, places)))
    constants = compile(ast.fix_missing_locations(definition), "<formula>", "eval").co_consts
    code = next(constant for constant in constants if isinstance(constant, types.CodeType))
    return types.FunctionType(code, {**functions, "__builtins__": {}})


@functools.lru_cache(maxsize=1024)
def function_of(formula: str, names: tuple[str, ...]) -> Callable[..., Any]:
    """`as_function` for an author's text. It takes numpy's floats and arrays."""
    return as_function(parse(formula), names)


def _translated(node: Node, places: Mapping[str, str]) -> ast.expr:
    def call(function: str, args: Sequence[Node]) -> ast.expr:
        return ast.Call(ast.Name(function, ast.Load()), [_translated(arg, places) for arg in args], [])

    match node.kind:
        case "number":
            return ast.Constant(float(node.value))  # as whole numbers, 9^9^9 would take hours
        case "symbol":
            return ast.Name(places[node.name], ast.Load())
        case "sum" | "product":
            result = _translated(node.args[0], places)
            for sign, operand in operations(node):
                result = ast.BinOp(result, _OPERATORS[sign], _translated(operand, places))
            return result
        case "power" if node.written == "sqrt":
            return call("sqrt", node.args[:1])
        case "power":
            base, exponent = (_translated(arg, places) for arg in node.args)
            return ast.BinOp(base, ast.Pow(), exponent)
    return call(node.kind, node.args)
