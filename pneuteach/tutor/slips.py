"""The ways to get a formula wrong, derived from its own tree."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from pneuteach.formula.grammar import parse
from pneuteach.formula.tree import Node, divisor, negative, number, power, product, symbol_names, walk
from pneuteach.markup import listed
from pneuteach.tutor.notation import plain_part

# For each kind of slip: how common it is beside a mistake that a lesson names, and what to say. The {} is the part.
_KINDS = {
    "factor left out": (0.4, "That leaves out the factor {}."),
    "divisor left out": (0.4, "That leaves out the division by {}."),
    "term left out": (0.4, "That leaves out the term {}."),
    "divided for multiplied": (0.08, "That has {} on the wrong side of the fraction."),
    "multiplied for divided": (0.2, "That multiplies by {}, where it should divide."),
    "ratio upside down": (0.3, "That has the ratio {} upside down."),
    "term with the wrong sign": (0.2, "That has the wrong sign on {}: adding and subtracting are mixed up."),
    "difference turned round": (0.1, "That subtracts the wrong way round in {}, which changes its sign."),
    "brackets missed": (0.15, "That misses the brackets round {}, so only a part of it is multiplied or divided."),
    "brackets too wide": (0.15, "That takes {} into a bracket or a power, where it does not belong."),
    "power on a part only": (0.15, "That misses the brackets round {}, so only a part of it gets the power or root."),
    "square forgotten": (0.5, "That does not square {}."),
    "root forgotten": (0.5, "That forgets to take the root of {}."),
    "power forgotten": (0.25, "That forgets to raise {} to its power."),
    "power that does not belong": (0.05, "That squares {}, which the formula does not."),
    "wrong power": (0.08, "That raises {} to the wrong power. Check the exponent."),
    "exponent with the wrong sign": (0.25, "That has the wrong sign, plus or minus, on the exponent of {}."),
    "multiplied for raised": (0.05, "That multiplies {} by its exponent, and does not raise it to that power."),
    "e and 10 mixed up": (0.3, "That mixes up the bases e and 10 in {}."),
    "sine and cosine mixed up": (0.4, "That mixes up the sine and the cosine in {}."),
    "degrees for radians": (0.4, "That takes the number of degrees as radians in {}."),
    "function left out": (0.15, "That leaves out the function in {}, and uses only what is inside it."),
}
_OTHER_FUNCTION = {"sin": "cos", "cos": "sin"}
_SHARE_MADE_TWICE = 0.7
# A whole group of symbols is harder to overlook than one.
_OF_ONE_THING, _SHARE_OF_A_GROUP = ("factor left out", "divisor left out", "divided for multiplied"), 0.3
STAND_IN = "?"

_Edit = tuple[str, Node, Node]  # the kind of slip, the part to speak of, and what takes the edited node's place


@dataclass(frozen=True)
class Slip:
    """`tree` is the wrong formula. `parts` are the parts of the right one that it gets wrong."""

    name: str
    parts: Sequence[Node]
    tree: Node
    weight: float

    def advice(self, symbols: Mapping[str, str], alone: Mapping[str, str]) -> str:
        """What was done. `symbols` has the text for each of the formula's, and `alone` that for one by itself."""
        parts = list(dict.fromkeys(alone.get(part.name) or plain_part(part, symbols) for part in self.parts))
        return _KINDS[self.name][1].format(listed(parts))


@lru_cache(maxsize=512)
def slips_in(formula: str) -> list[Slip]:
    """Every formula that one slip makes of this one. A slip that fits several places is also made in all at once.

    >>> [slip.advice({"a": "a", "b": "β"}, {}) for slip in slips_in("a - b")][:2]
    ['That leaves out the term a.', 'That leaves out the term β.']
    """
    root = parse(formula)
    slips = []
    alike: defaultdict[tuple[str, str], dict[Node, tuple[Node, Node]]] = defaultdict(dict)
    for node in _editable(root):
        for name, part, wrong in _edits(node):
            weight = _KINDS[name][0] * _SHARE_OF_A_GROUP ** (name in _OF_ONE_THING and len(symbol_names(part)) > 1)
            slips.append(Slip(name, [part], _swapped(root, {node: wrong}), weight))
            alike[name, _likeness(node, part)][node] = part, wrong
    for (name, likeness), places in alike.items():
        if likeness and len(places) > 1:
            tree = _swapped(root, {node: wrong for node, (_, wrong) in places.items()})
            parts = [part for part, _ in places.values()]
            slips.append(Slip(name, parts, tree, _KINDS[name][0] * _SHARE_MADE_TWICE))
    return slips


@lru_cache(maxsize=512)
def single_uses(formula: str) -> list[tuple[str, Node]]:
    """For each use of a symbol that the formula has several times: its name, and the formula with STAND_IN there."""
    root = parse(formula)
    uses = [node for node in walk(root) if node.kind == "symbol"]
    counts = Counter(node.name for node in uses)
    stand_in = Node("symbol", name=STAND_IN)
    return [(node.name, _swapped(root, {node: stand_in})) for node in uses if counts[node.name] > 1]


def _editable(root: Node) -> list[Node]:
    """The tree holds a division as a power and a subtraction as a product, but a student sees neither."""
    return [node for node in walk(root) if node.written not in ("divisor", "subtracted", "negated")]


def _likeness(node: Node, part: Node) -> str:
    """Who forgets one square is apt to forget the next, and so with each use of one symbol or constant."""
    if node.kind == "power" and node.args[1].kind == "number":
        return f"power {node.args[1].value}"
    if part.kind == "number":
        return part.written
    return part.name


def _swapped(node: Node, swaps: Mapping[Node, Node]) -> Node:
    """The parts that do not change are shared with the original, so that their values can be."""
    node = swaps.get(node, node)
    args = tuple(_swapped(arg, swaps) for arg in node.args)
    if args == node.args:
        return node
    return replace(node, args=args)


def _edits(node: Node) -> Iterator[_Edit]:
    match node.kind:
        case "symbol":
            yield "power that does not belong", node, power(replace(node), 2)
        case "sum":
            yield from _in_sum(node)
        case "product" if node.written == "log10":
            yield "e and 10 mixed up", node, node.args[0]
        case "product":
            yield from _in_product(node)
        case "power":
            yield from _in_power(node)
        case "exp" | "log" | "sin" | "cos" | "tan":
            yield from _in_function(node)


def _with(node: Node, index: int, *parts: Node) -> Node:
    """The sum or product with `parts` in place of one of its own."""
    return replace(node, args=(*node.args[:index], *parts, *node.args[index + 1 :]))


def _in_sum(node: Node) -> Iterator[_Edit]:
    for index, term in enumerate(node.args):
        is_subtracted = term.written == "subtracted"
        shown = term.args[1] if is_subtracted else term
        yield "term left out", shown, _with(node, index)
        if index:
            yield "term with the wrong sign", shown, _with(node, index, negative(term))
        if index == 0 and term.kind == "product" and len(term.args) == 2 and not term.written:  # 4 (f + x) for 4 f + x
            factor, rest = term.args
            yield "brackets too wide", node.args[1], product(factor, _with(node, 0, rest))
        if is_subtracted and len(node.args) == 2:
            yield "difference turned round", node, negative(replace(node))
        if is_subtracted and shown.kind == "sum":
            yield "brackets missed", shown, _with(node, index, negative(shown.args[0]), *shown.args[1:])


def _in_product(node: Node) -> Iterator[_Edit]:
    if any(factor.written == "divisor" and symbol_names(factor) for factor in node.args):
        yield "ratio upside down", node, divisor(replace(node))
    for index, factor in enumerate(node.args):
        divides = factor.written == "divisor"
        shown = factor.args[0] if divides else factor
        if divides:
            yield "divisor left out", shown, _with(node, index)
            yield "multiplied for divided", shown, _with(node, index, shown)
        else:
            yield "factor left out", shown, _with(node, index)
            yield "divided for multiplied", shown, _with(node, index, divisor(shown))
        if index and factor.kind == "power" and not divides:  # (a x)^n for a x^n
            base, exponent = factor.args
            raised = power(product(*node.args[:index], base), exponent)
            yield "brackets too wide", product(*node.args[:index]), product(raised, *node.args[index + 1 :])
        if shown.kind == "sum":
            yield from (("brackets missed", shown, wrong) for wrong in _unbracketed(node, index, shown))
        elif shown.kind == "product" and divides:  # a / b c, keyed in as it is written
            yield "brackets missed", shown, _with(node, index, divisor(shown.args[0]), *shown.args[1:])


def _unbracketed(node: Node, index: int, terms: Node) -> Iterator[Node]:
    """Only the first or the last term meets the other factors, or each meets those on its own side."""
    first, *middle, last = terms.args
    before, after = node.args[:index], node.args[index + 1 :]
    leading = divisor(first) if node.args[index].written == "divisor" else first
    yield Node("sum", (product(*before, leading), *middle, product(last, *after)))
    if leading is first:
        yield Node("sum", (product(*before, first, *after), *middle, last))
        yield Node("sum", (first, *middle, product(*before, last, *after)))


def _in_power(node: Node) -> Iterator[_Edit]:
    base, exponent = node.args
    if base.kind == "number" and base.value == 10:
        yield "e and 10 mixed up", node, Node("exp", (exponent,))
    if exponent.value == 2:
        yield "square forgotten", base, base
    elif exponent.value == 0.5:
        yield "root forgotten", base, base
    else:
        yield "power forgotten", base, base
        yield "exponent with the wrong sign", base, power(base, negative(exponent))
    yield "multiplied for raised", base, product(base, exponent)
    yield "wrong power", base, power(base, divisor(exponent))
    if exponent.value in (2, 3):
        yield "wrong power", base, power(base, 5 - exponent.value)
    if base.kind in ("sum", "product"):
        for index in {0, len(base.args) - 1}:
            yield "power on a part only", base, _with(base, index, _raised(base.args[index], exponent))


def _raised(part: Node, exponent: Node) -> Node:
    if part.written == "subtracted":
        return negative(power(part.args[1], exponent))
    return power(part, exponent)


def _in_function(node: Node) -> Iterator[_Edit]:
    (inside,) = node.args
    yield "function left out", node, inside
    if node.kind == "exp":
        yield "e and 10 mixed up", node, power(number(10), inside)
    elif node.kind == "log":
        yield "e and 10 mixed up", node, product(replace(node), number(1 / math.log(10)))
    else:
        yield "degrees for radians", node, Node(node.kind, (product(inside, number(180 / math.pi)),))
    if node.kind in _OTHER_FUNCTION:
        yield "sine and cosine mixed up", node, Node(_OTHER_FUNCTION[node.kind], node.args)
