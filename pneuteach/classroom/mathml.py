"""LaTeX as MathML, which browsers typeset with no script and no network.

Browsers never break a formula, and Chromium knows only MathML Core. So a formula is cut into pieces that can
wrap, and each piece states its width, from which the style sheet shrinks one that would not fit the page.
"""

import html
import re
from collections.abc import Iterator, Set
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_ALIGNED = re.compile(r"\s*\\begin\{(aligned|gathered|split)\}(.*)\\end\{\1\}\s*", re.DOTALL)
_STRUCTURE = re.compile(r"\\begin\b|\\end\b|\\\\(?:\[[^\]]*\])?|\\.|[{}&]", re.DOTALL)
_EQUALITY = re.compile(r"\s*=(?!\s*\\ldots)")
_FUNCTIONS = frozenset({"ln", "log", "exp", "sin", "cos", "tan", "arctan", "tanh", "max", "min"})
_RELATIONS = frozenset("=≈≤≥<>⇒→")
_OPERATORS = _RELATIONS | frozenset("+−×")
_NESTING = {"{": 1, r"\begin": 1, "}": -1, r"\end": -1}
_BRACKETS = {"(": 1, "[": 1, ")": -1, "]": -1}
_DROPPED = frozenset({"href", "style", "fence"})
_SCRIPT = 0.75  # the size of a subscript
_ONE_LINE = 48  # em
_LONG_TERM = 36  # em; a shorter product is never broken


class _Side(NamedTuple):
    html: str
    width: float


@lru_cache(maxsize=4096)
def typeset(latex: str, is_block: bool = False) -> str:
    """HTML for one formula. One that cannot be read is shown as it was written."""
    try:
        if not is_block:
            return "<wbr>".join(_math(piece) for piece, _ in _wrapped(latex))
        if aligned := _ALIGNED.fullmatch(latex):
            return _block([_sides(row) for row in _cut(aligned[2], "\\\\") if row.strip()])
        return _block([("", latex)])
    except Exception:  # latex2mathml's errors have no common base
        return f'<code class="latex">{html.escape(latex)}</code>'


def _cut(latex: str, mark: str) -> list[str]:
    """Split at `mark` wherever it stands outside all braces and environments."""
    parts, start, depth = [], 0, 0
    for token in _STRUCTURE.finditer(latex):
        depth += _NESTING.get(token[0], 0)
        if depth == 0 and token[0].startswith(mark):
            parts.append(latex[start : token.start()])
            start = token.end()
    return [*parts, latex[start:]]


def _sides(row: str) -> tuple[str, str]:
    first, *others = _cut(row, "&")
    if not others:
        return "", first
    return first, r"\quad ".join(others)


def _block(latex: list[tuple[str, str]]) -> str:
    """A plain chain of equalities goes on one line if it is short enough."""
    is_chain = all(not left.strip() and _EQUALITY.match(right) for left, right in latex[1:])
    rows = [(_side(left), _side(right)) for left, right in latex]
    lefts, rights = zip(*rows, strict=True)
    if is_chain and sum(side.width for side in (*lefts, *rights)) <= _ONE_LINE:
        rows = [(lefts[0], _Side("<wbr>".join(right.html for right in rights), 0))]
    cells = "".join(f"<span>{side.html}</span>" for row in rows for side in row)
    return f'<span class="formula" style="--left:{max(left.width for left in lefts):.1f}">{cells}</span>'


@lru_cache(maxsize=4096)
def _side(latex: str) -> _Side:
    pieces = _wrapped(latex)
    maths = (_math(piece, f' displaystyle="true" style="--width:{width + 2:.0f}"') for piece, width in pieces)
    return _Side("<wbr>".join(maths), sum(width for _, width in pieces))


def _wrapped(latex: str) -> list[tuple[list[Element], float]]:
    """The pieces between which a line may break, and their widths."""
    if not latex.strip():
        return []
    nodes = list(_tree(latex))
    for before, node in zip([None, *nodes], nodes, strict=False):
        # A sign that starts a piece keeps the spacing that it has between two terms.
        if node.tag == "mo" and node.text in _OPERATORS:
            is_unary = node.text not in _RELATIONS and (before is None or before.text in _OPERATORS)
            node.set("form", "prefix" if is_unary else "infix")
    pieces: list[list[Element]] = []
    for term in _pieces(nodes, _OPERATORS - {"×"}):
        if sum(map(_width, term)) > _LONG_TERM:
            pieces += _pieces(term, {"×"})
        else:
            pieces.append(term)
    return [(piece, sum(map(_width, piece))) for piece in pieces]


def _pieces(nodes: list[Element], signs: Set[str]) -> Iterator[list[Element]]:
    """Runs of nodes. A new one starts at each of `signs`, or wide space, that stands outside all brackets."""
    piece: list[Element] = []
    depth = 0
    for node in nodes:
        sign = node.text if node.tag == "mo" else ""
        is_gap = node.tag == "mspace" and _width(node) >= 1
        follows_a_term = piece and piece[-1].text not in _OPERATORS
        if depth == 0 and follows_a_term and (sign in signs or is_gap):
            yield piece
            piece = []
        depth += _BRACKETS.get(sign or "", 0)
        piece.append(node)
    if piece:
        yield piece


def _math(nodes: list[Element], attributes: str = "") -> str:
    return f"<math{attributes}>{''.join(map(_markup, nodes))}</math>"


def _markup(node: Element) -> str:
    attributes = "".join(f' {name}="{html.escape(value)}"' for name, value in node.items() if name not in _DROPPED)
    return f"<{node.tag}{attributes}>{html.escape(node.text or '')}{''.join(map(_markup, node))}</{node.tag}>"


def _tree(latex: str) -> Element:
    latex = re.sub(r"\\\\\[[^\]]*\]", r"\\\\", latex)
    latex = latex.replace(r"\begin{aligned}", r"\begin{array}{rl}").replace(r"\end{aligned}", r"\end{array}")
    # latex2mathml sets a lone upright letter in italics, and a word letter by letter.
    latex = re.sub(r"\\(?:mathrm|operatorname)\{([A-Za-z]+)\}", r"{\\text{\1}}", latex)
    row = convert_to_element(latex)[0]
    for node in reversed(list(row.iter())):  # children before their parents
        _mend(node)
    return row


def _mend(node: Element) -> None:
    text = node.text = html.unescape(node.text or "")
    if text.startswith("\\") and node.tag != "mtext":
        raise ValueError(f"unknown command {text}")
    if text in _FUNCTIONS and node.tag in ("mi", "mo"):
        node.tag = "mo"
        node.attrib.update(lspace="0.1em", rspace="0.17em")
    elif node.tag == "mo" and text in ("/", "|", "′"):
        node.attrib.update(lspace="0", rspace="0")
    elif node.tag == "mi" and "Α" <= text <= "Ω":
        node.set("mathvariant", "normal")
    elif node.tag == "msup" and node[1].text == "′":  # a prime is raised already
        node.tag = "mrow"
    elif node.tag == "msup" and node[0].tag == "mrow" and [child.tag for child in node[0]] == ["msub"]:
        node.tag, node[:] = "msubsup", [*node[0][0], node[1]]


def _width(node: Element) -> float:
    """In em, and on the generous side, since the reader's maths font is not known."""
    parts = [_width(child) for child in node]
    match node.tag:
        case "mspace" if node.get("width", "").endswith("em"):
            return float(node.attrib["width"].removesuffix("em"))
        case "mspace":
            return 0.3
        case "mfrac" | "mtable" | "mover" | "munder" | "munderover":
            return max(parts, default=0) + 0.3
        case "msub" | "msup" | "msubsup":
            return parts[0] + _SCRIPT * max(parts[1:], default=0)
        case "msqrt" | "mroot" | "mtd":
            return sum(parts) + 1
        case "mo" if node.text in _OPERATORS:
            return 1.4
    return sum(parts) + 0.66 * len(node.text or "")
