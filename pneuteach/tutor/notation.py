"""A lesson's symbols, and parts of its formulas, as plain text for a message."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache

from pneuteach.calculation import Calculation, Entry, Step
from pneuteach.formula.tree import Node, operations, symbol_names
from pneuteach.markup import listed
from pneuteach.variable import Variable

_LONGEST_PART = 36
_RAISED = {2.0: "²", 3.0: "³"}


@cache
def plain_symbol(latex: str) -> str:
    r"""A symbol as near to its typeset form as plain text gets.

    >>> plain_symbol(r"\Delta P_\mathrm{line}"), plain_symbol(r"\varepsilon_{v}"), plain_symbol(r"\bar{V}")
    ('ΔP_line', 'ε_v', 'V̄')
    """
    text = re.sub(r"\\bar\{(.*?)\}", "{\\1}\N{COMBINING MACRON}", latex)
    text = re.sub(r"\\(?:var)?([A-Za-z]+) ?", lambda command: _greek(command[1]), text)
    return re.sub(r"[{}\\ ]", "", text).replace("'", "′")


def _greek(name: str) -> str:
    """Any other command only picks a font."""
    case = "SMALL" if name.islower() else "CAPITAL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        return ""


def symbol_of(calculation: Calculation, step: Step, variable: Variable) -> str:
    """How the lesson writes this variable of the step's equation."""
    return plain_symbol(fed_by(calculation, step, variable).latex)


def fed_by(calculation: Calculation, step: Step, variable: Variable) -> Entry | Variable:
    """The entry that feeds this variable of the step's equation. A constant stands for itself."""
    return calculation.entries.get(step.inputs.get(variable.name, ""), variable)


def in_words(named: Entry | Variable) -> str:
    """A symbol with its meaning, less any aside in that: μ (loading in the rig)."""
    meaning = re.sub(r" \(.*?\)", "", named.meaning)
    return f"{plain_symbol(named.latex)} ({meaning})"


def plain_part(node: Node, symbols: Mapping[str, str]) -> str:
    """Part of a formula, or only its symbols if it is long."""
    text = _text(node, symbols)
    if len(text) <= _LONGEST_PART:
        return text
    return f"the part with {listed([symbols[name] for name in symbol_names(node)] or ['the constants'])}"


def _joined(sign: str, factor: str) -> str:
    if sign == "/":
        return f"/{factor}"
    return f" × {factor}" if factor[:1].isdigit() else f" {factor}"


def _text(node: Node, symbols: Mapping[str, str]) -> str:
    def grouped(part: Node, *loose: str) -> str:
        if part.kind in loose:
            return f"({_text(part, symbols)})"
        return _text(part, symbols)

    match node.kind:
        case "symbol":
            return symbols[node.name]
        case "number" if node.written == "pi":
            return "π"
        case "number":
            return f"{node.value:g}".replace("-", "−")
        case "product" if node.written == "negated":
            return "−" + grouped(node.args[1], "sum")
        case "product" if node.written == "log10":
            return f"log10({_text(node.args[0].args[0], symbols)})"
        case "sum":
            rest = (f"{sign.replace('-', '−')} {grouped(term, 'sum')}" for sign, term in operations(node))
            return " ".join([_text(node.args[0], symbols), *rest])
        case "product":
            others = (_joined(sign, grouped(factor, "sum", "product")) for sign, factor in operations(node))
            return "".join([grouped(node.args[0], "sum", "product"), *others])
        case "power":
            base, exponent = grouped(node.args[0], "sum", "product", "power"), node.args[1]
            if node.written == "sqrt":
                return f"√{base}"
            return base + _RAISED.get(exponent.value, f"^{grouped(exponent, 'sum', 'product')}")
    return f"{node.kind.replace('log', 'ln')}({', '.join(_text(arg, symbols) for arg in node.args)})"
