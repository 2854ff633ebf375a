"""A formula as a plain tree. Building one works nothing out, so no formula can make it slow."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

FUNCTIONS = ("exp", "log", "abs", "sign", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")


@dataclass(frozen=True, eq=False, slots=True)
class Node:
    """`kind` is number, symbol, sum, product, power, min, max or one of FUNCTIONS. Nodes compare by identity.

    A difference is a sum, a quotient is a product, and a root is a power. `written` keeps what the text had, so that
    it can be shown and worked in the same way: a number's digits, "pi", "sqrt", "log10", "negated", "subtracted" or
    "divisor".
    """

    kind: str
    args: tuple[Node, ...] = ()
    name: str = ""
    value: float = 0.0
    maybe_rounded: bool = False
    written: str = ""


def number(value: float, written: str = "") -> Node:
    """An exact constant."""
    return Node("number", value=value, written=written)


def decimal(value: float, written: str = "") -> Node:
    """A constant as someone wrote it. Unless it is a small whole number, it may have been rounded."""
    return Node("number", value=value, maybe_rounded=abs(value) >= 100 or value != round(value), written=written)


def product(*factors: Node) -> Node:
    """The factors multiplied together. A single one stays as it is."""
    if len(factors) == 1:
        return factors[0]
    return Node("product", factors)


def power(base: Node, exponent: Node | float, written: str = "") -> Node:
    """`base` raised to `exponent`, which may be a plain number."""
    if not isinstance(exponent, Node):
        exponent = number(exponent)
    return Node("power", (base, exponent), written=written)


def negative(node: Node, written: str = "negated") -> Node:
    """Minus one times `node`."""
    return Node("product", (number(-1), node), written=written)


def divisor(node: Node) -> Node:
    """The factor by which a product is divided by `node`."""
    return power(node, -1, "divisor")


def operations(node: Node) -> Iterator[tuple[str, Node]]:
    """What follows the first part of a sum or a product, as it was written: pairs of + - * or / and an operand."""
    for part in node.args[1:]:
        if part.written == "subtracted":
            yield "-", part.args[1]
        elif part.written == "divisor":
            yield "/", part.args[0]
        else:
            yield {"sum": "+", "product": "*"}[node.kind], part


def walk(root: Node) -> Iterator[Node]:
    """Each node once, outermost first."""
    queue, seen = [root], {root}
    for node in queue:
        yield node
        for arg in node.args:
            if arg not in seen:
                seen.add(arg)
                queue.append(arg)


def symbol_names(root: Node) -> list[str]:
    """The names in a formula, sorted."""
    return sorted({node.name for node in walk(root) if node.kind == "symbol"})


def substitute(node: Node, replacements: Mapping[str, Node]) -> Node:
    """The formula with a tree in place of each symbol that `replacements` names."""
    if node.kind == "symbol":
        return replacements.get(node.name, node)
    if not node.args:
        return node
    return Node(node.kind, tuple(substitute(arg, replacements) for arg in node.args))
