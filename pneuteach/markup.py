"""Markdown with $maths$: building it from plain text, and turning it into HTML."""

import html
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_ALIGNMENTS = {"l": ":-", "c": ":-:", "r": "-:"}


@dataclass(frozen=True, repr=False)
class Markdown:
    """Text that a notebook typesets. `plain` stands in for it at a terminal."""

    text: str
    plain: str = ""

    def _repr_markdown_(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return self.plain or self.text


def listed(names: Sequence[str]) -> str:
    """Names as they stand in a sentence: a, b and c."""
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def escape(text: str) -> str:
    """Plain text that stays plain text in Markdown.

    >>> escape("<b>P_b</b> *")
    '&#60;b&#62;P_b&#60;/b&#62; &#42;'
    """
    return re.sub(r"[\\`*<>&$|\[\]~]|(?<!\w)_|_(?!\w)", lambda match: f"&#{ord(match[0])};", " ".join(text.split()))


def markdown_table(rows: Sequence[Sequence[str]], align: str) -> str:
    """A table whose first row holds the headings. `align` has an l, c or r for each column."""
    lines = [rows[0], [_ALIGNMENTS[letter] for letter in align], *rows[1:]]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def for_mathjax(latex: str, is_block: bool) -> str:
    """HTML from which MathJax typesets `latex`: on a line of its own if `is_block`, or else within the text."""
    if is_block:
        return html.escape(rf"\[{latex}\]")
    return html.escape(rf"\({latex}\)")


def to_html(markdown: str, maths: Callable[[str, bool], str] = for_mathjax) -> str:
    """HTML in which any tag of the source shows as text. `maths(latex, is_block)` writes each formula."""
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        formulas.append(maths(match[1] or match[2], bool(match[1])))
        return f"\ue000{len(formulas) - 1}\ue001"

    text = re.sub(r"\$\$(.+?)\$\$|\$([^$]+)\$", set_aside, markdown.replace("\ue000", ""), flags=re.DOTALL)
    return re.sub(r"\ue000(\d+)\ue001", lambda match: formulas[int(match[1])], _renderer().render(text))


@cache
def _renderer() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable("table")
