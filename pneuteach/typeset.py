"""Formula text to LaTeX, in the order and grouping in which it was written.

sympy's own printer sorts factors and merges fractions, so that L/D and ρV²/2 lose the shape engineers know them by.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from pneuteach.formula.grammar import parse
from pneuteach.formula.tree import Node, operations

_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)
_COMMANDS = {"log": r"\ln", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan", "sign": r"\operatorname{sgn}"}


def formula_latex(formula: str, symbols: Mapping[str, str], *, numbers: bool = False) -> str:
    r"""Typeset a formula with the given LaTeX for each name. With `numbers`, the names stand for values.

    >>> formula_latex("(L / D) * V**2", {"L": "L", "D": "D", "V": "V"})
    '\\dfrac{L}{D}\\,{V}^{2}'
    """
    return _Printer(symbols, numbers).print(parse(formula)).latex


def formula_text(formula: str, symbols: Mapping[str, str]) -> str:
    """The formula as plain text, with the given text for each name."""
    return re.sub(r"\b[^\W\d]\w*", lambda name: symbols.get(name[0], name[0]), formula).replace("**", "^")


def with_subscript(latex: str, subscript: str) -> str:
    r"""Add a subscript to a symbol, after any that it has.

    >>> with_subscript("P", "b"), with_subscript("V_p", "d")
    ('P_{b}', 'V_{p,d}')
    """
    base, _, old = latex.partition("_")
    if old.startswith("{"):
        old = old[1:-1]
    if old:
        subscript = f"{old},{subscript}"
    return f"{base}_{{{subscript}}}"


def width_of(latex: str) -> int:
    r"""Roughly how many digits would take as much room.

    >>> width_of(r"\dfrac{325}{0.5} \times 12")
    8
    """
    text = re.sub(r"\\(mathrm|text|left|right)|[_^]", "", latex)
    text = re.sub(r"\\(?!dfrac)([A-Za-z]+|.)", "x", text)
    while "{" in text:  # from the innermost braces outwards
        text, fractions = re.subn(r"\\dfrac\{([^{}]*)\}\{([^{}]*)\}", lambda parts: max(parts.groups(), key=len), text)
        if not fractions:
            text, groups = re.subn(r"(?<!dfrac)(?<!\})\{([^{}]*)\}", r"\1", text)
            if not groups:
                break
    return len(text)


def in_rows(latex: str, width: int) -> list[str]:
    """A formula cut between its terms, or else between its factors, since MathJax never breaks a line.

    >>> in_rows("12 + 34 + 56", 8)
    ['12 + 34', '+ 56']
    """
    rows: list[str] = []
    for term in _cut_before(latex, r" [+-] "):
        is_long = width_of(term) > width
        for piece in _cut_before(term, r" \\times (?!10\^)") if is_long else [term]:
            if rows and width_of(rows[-1] + piece) <= width:
                rows[-1] += piece
            else:
                rows.append(piece.lstrip())
    return rows


def _cut_before(latex: str, sign: str) -> list[str]:
    """The parts that start at each `sign` outside all braces and brackets."""
    cuts, depth = [0], 0
    for token in re.finditer(rf"(\{{|\\left|\\begin)|(\}}|\\right|\\end)|{sign}", latex):
        depth += bool(token[1]) - bool(token[2])
        if not depth and not any(token.groups()) and token.start():
            cuts.append(token.start())
    return [latex[start:end] for start, end in zip(cuts, [*cuts[1:], len(latex)], strict=True)]


class _Piece(NamedTuple):
    """Some LaTeX, and how tightly it binds."""

    latex: str
    binding: int

    def at_least(self, binding: int) -> str:
        """The LaTeX, in brackets if it binds less tightly than its place needs."""
        if self.binding >= binding:
            return self.latex
        return rf"\left({self.latex}\right)"


class _Printer:
    """With `inline`, as in an exponent, a quotient is written with a stroke."""

    def __init__(self, symbols: Mapping[str, str], numbers: bool) -> None:
        self.symbols, self.numbers = symbols, numbers

    def print(self, node: Node, inline: bool = False) -> _Piece:
        match node.kind:
            case "number":
                return _number(node)
            case "symbol":
                return self._name(self.symbols[node.name])
            case "product" if node.written == "negated":
                return _Piece("-" + self.print(node.args[1], inline).at_least(_PRODUCT), _SUM)
            case "product" if node.written == "log10":
                return _Piece(rf"\log_{{10}} {self.print(node.args[0].args[0]).at_least(_ATOM)}", _POWER)
            case "sum" | "product":
                return self._chain(node, inline)
            case "power" if node.written == "sqrt":
                return _Piece(rf"\sqrt{{{self.print(node.args[0]).latex}}}", _POWER)
            case "power":
                base, exponent = self.print(node.args[0]), self.print(node.args[1], inline=True)
                return _Piece(f"{{{base.at_least(_ATOM)}}}^{{{exponent.latex}}}", _POWER)
            case "abs":
                return _Piece(rf"\left|{self.print(node.args[0]).latex}\right|", _ATOM)
            case "min" | "max":
                listed = r",\ ".join(self.print(arg).latex for arg in node.args)
                return _Piece(rf"\{node.kind}\left({listed}\right)", _POWER)
        command = _COMMANDS.get(node.kind, rf"\{node.kind}")
        return _Piece(f"{command} {self.print(node.args[0]).at_least(_ATOM)}", _POWER)

    def _name(self, latex: str) -> _Piece:
        if not self.numbers or re.fullmatch(r"[\d.]+", latex):
            return _Piece(latex, _ATOM)
        return _Piece(latex, _SUM if latex.startswith("-") else _PRODUCT)

    def _chain(self, node: Node, inline: bool) -> _Piece:
        left = self.print(node.args[0], inline)
        if node.args[0].written == "negated" and node.args[1].written != "divisor":
            left = _Piece(left.latex, _PRODUCT)  # -a b needs no brackets
        for sign, operand in operations(node):
            left = self._joined(left, sign, self.print(operand, inline), inline)
        return left

    def _joined(self, left: _Piece, sign: str, right: _Piece, inline: bool) -> _Piece:
        if sign in "+-":
            return _Piece(f"{left.latex} {sign} {right.at_least(_PRODUCT)}", _SUM)
        if sign == "*":
            second = right.at_least(_PRODUCT)
            joint = r" \times " if self.numbers or second.lstrip("{")[0].isdigit() else r"\,"
            return _Piece(left.at_least(_PRODUCT) + joint + second, _PRODUCT)
        if inline:
            return _Piece(f"{left.at_least(_PRODUCT)}/{right.at_least(_POWER)}", _PRODUCT)
        return _Piece(rf"\dfrac{{{left.latex}}}{{{right.latex}}}", _FRACTION)


def _number(node: Node) -> _Piece:
    if node.written == "pi":
        return _Piece(r"\pi", _ATOM)
    latex = re.sub(r"e\+?(-?)0*(\d+)", r"\\times 10^{\1\2}", f"{node.value:.10g}")
    return _Piece(latex, _PRODUCT if "times" in latex else _ATOM)
