"""Work a formula's tree out node by node. That is slower than a function, but each part can be shared or altered."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from pneuteach.formula.function import NUMPY
from pneuteach.formula.tree import Node


class Walker:
    """`values` are numpy's floats or arrays, by name. Trees that share a part have it worked out only once.

    `between(part, value)` may change the value of each part on its way into a larger one, as rounding does.

    >>> from pneuteach.formula.grammar import parse
    >>> float(Walker({"a": np.float64(2.2)}, lambda part, value: round(value)).value(parse("(a + 1)^2")))
    9.0
    """

    def __init__(self, values: Mapping[str, Any], between: Callable[[Node, Any], Any] | None = None) -> None:
        self._values, self._between = values, between
        self._parts: dict[Node, Any] = {}

    def value(self, node: Node) -> Any:
        """The value of the formula with this root."""
        if node.kind == "symbol":
            return self._values[node.name]
        if node.kind == "number":
            return np.float64(node.value)
        parts = [self._part(arg) for arg in node.args]
        match node.kind:
            case "sum":
                return sum(parts)
            case "product":
                return math.prod(parts)
            case "power":
                return operator.pow(*parts)
        return NUMPY[node.kind](*parts)

    def _part(self, node: Node) -> Any:
        if node not in self._parts:
            value = self.value(node)
            if self._between and node.args:
                value = self._between(node, value)
            self._parts[node] = value
        return self._parts[node]
