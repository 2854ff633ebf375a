"""Take off what surrounds a typed value and is no part of it: LaTeX, quotes, brackets, "approx", a full stop."""

import re

from pneuteach.errors import UnitError
from pneuteach.units.spelling import normalise

_GROUP = r"\{([^{}]*)\}"
_LATEX_SIGNS = [
    (r"\$|\\[][()!]|\\(?:left|right|displaystyle|rm)\b ?|\{\}(?=\^)", ""),
    (r"\\[,;: ]|\\q?quad\b|(?<=.)~", " "),
    (r"\\times(?![a-z])", "×"),
    (r"\\cdot(?![a-z])", "·"),
    (r"\\(?:approx|simeq|sim)(?![a-z])", "≈"),
    (r"\\(?:up|text)?mu(?![a-z]) ?", "μ"),
    (r"\\Delta(?![a-z]) ?", "Δ"),
    (r"\^\\circ|\^\{\\circ\}|\\(?:text)?degree", "°"),
    (r"\\([%_])", r"\1"),
    (r"\{([,.·×])\}", r"\1"),
    (r"_\{?2\}?(?=O)", "2"),
]
# These nest, so each round opens the innermost.
_LATEX_GROUPS = [
    (rf"\^{_GROUP}", r"^(\1)"),
    (rf"_{_GROUP}", r"_\1"),
    (rf"\\(?:math(?:rm|it|bf|sf)|text(?:rm|bf)?|operatorname|mbox|boxed|si|unit|num){_GROUP}", r"\1"),
    (rf"\\(?:SI|qty){_GROUP}{_GROUP}", r"\1 \2"),
    (r"\\[dt]?frac\{(\d+)\}\{(\d+)\}", r" \1/\2 "),
    (rf"\\[dt]?frac{_GROUP}{_GROUP}", r" (\1/(\2))"),
]

_ROUGHLY = r"(?:approx(?:imately|\.)?|about|around|roughly|circa|ca\.)"
_AROUND = re.compile(rf"^(?:{_ROUGHLY}|[≈≃≅~∼]) ?|[ ,]+\(?{_ROUGHLY}\)?$|[ .,;]+$", re.IGNORECASE)
_QUOTED = re.compile(r"""(\*\*|["'`])(.+)\1""")
_BRACKETED = re.compile(r"[(\[{]((?:[^][(){}]|\([^()]*\))+)[)\]}] ?(.*)")


def unwrapped(text: str) -> str:
    r"""The number and unit in `text`, in plain characters.

    >>> unwrapped(r"$\approx 3.63 \times 10^{5}\,\mathrm{Pa}$."), unwrapped("(-2.83)")
    ('3.63 × 10^(5) Pa', '-2.83')
    """
    text, before = normalise(text), None
    if re.search(r"[\\${]", text):
        text = _without_latex(text)
    while text != before:
        before, text = text, _AROUND.sub("", text)
        if match := _QUOTED.fullmatch(text):
            text = match[2].strip()
        if (match := _BRACKETED.fullmatch(text)) and not re.match(r"[\d.,]", match[2]):
            if text.startswith("(") and re.fullmatch(r"[\d., ]+", match[1]):
                raise UnitError(f"In '{text}' the brackets may stand for a minus sign. Write the number without them.")
            text = f"{match[1].strip()} {match[2]}".strip()
    return text


def without_brackets(unit: str) -> str:
    """A unit without the brackets around the whole of it."""
    match = _BRACKETED.fullmatch(unit)
    return match[1].strip() if match and not match[2] else unit


def _without_latex(text: str) -> str:
    for pattern, replacement in _LATEX_SIGNS:
        text = re.sub(pattern, replacement, text)
    before = None
    while text != before:
        before = text
        for pattern, replacement in _LATEX_GROUPS:
            text = re.sub(pattern, replacement, text)
    return " ".join(text.split())
