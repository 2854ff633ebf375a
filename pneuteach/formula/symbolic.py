"""Between a formula's tree and sympy, which is slow to load: import this only where algebra is done."""

import operator
from collections.abc import Mapping
from typing import Any

import sympy

from pneuteach.errors import InputError
from pneuteach.formula.tree import FUNCTIONS, Node, number, operations

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_CAPITALISED = {"abs": "Abs", "min": "Min", "max": "Max"}


class TypesetSymbol(sympy.Symbol):
    """A sympy symbol that has a plain name for typing and the book's LaTeX for reading."""

    __slots__ = ("latex",)

    def _latex(self, printer: object) -> str:
        return str(getattr(self, "latex", self.name))

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), getattr(self, "latex", ""))


def typeset_symbol(name: str, latex: str, **assumptions: bool) -> sympy.Symbol:
    """The symbol `name`, which shows as `latex`."""
    symbol = TypesetSymbol.__xnew__(TypesetSymbol, name, **assumptions)  # sympy's cache would mix up two LaTeX forms
    symbol.latex = latex
    return symbol


def to_sympy(node: Node, symbols: Mapping[str, sympy.Symbol]) -> sympy.Expr:
    """The expression of a tree, over `symbols` by name. Whole numbers are exact, so that 1/3 stays a fraction."""
    match node.kind:
        case "number" if node.written == "pi":
            return sympy.pi
        case "number" if node.written.isdigit() or isinstance(node.value, int):
            return sympy.Integer(node.written or node.value)
        case "number":
            return sympy.Float(node.value)
        case "symbol":
            return symbols[node.name]
        case "sum" | "product":
            result = to_sympy(node.args[0], symbols)
            for sign, operand in operations(node):
                result = _OPERATORS[sign](result, to_sympy(operand, symbols))
            return result
    args = [to_sympy(arg, symbols) for arg in node.args]
    if node.written == "sqrt":
        return sympy.sqrt(args[0])
    if node.kind == "power":
        return args[0] ** args[1]
    return getattr(sympy, _CAPITALISED.get(node.kind, node.kind))(*args)


def from_sympy(expression: sympy.Expr | float) -> Node:
    """The tree of a lesson's own expression. Symbols keep only their names, and constants are exact."""
    if isinstance(expression, int | float) or expression.is_Number or expression.is_NumberSymbol:
        return number(float(expression))
    if expression.is_Symbol:
        return Node("symbol", name=expression.name)
    kind = type(expression).__name__.lower()
    kind = {"add": "sum", "mul": "product", "pow": "power"}.get(kind, kind)
    if kind not in ("sum", "product", "power", "min", "max", *FUNCTIONS):
        raise InputError(f"A formula with {type(expression).__name__} in it cannot be marked. Use a plain symbol.")
    return Node(kind, tuple(from_sympy(arg) for arg in expression.args))
