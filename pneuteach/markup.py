"""Markdown with $maths$: building it from plain text, and turning it into HTML."""

import html
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

_ALIGNMENTS = {"l": ":-", "c": ":-:", "r": "-:"}
# A match is a formula, unless its `lastgroup` is "literal".
MATHS = re.compile(
    r"""
    # An escape, code, a link's address, or a price such as US$5.
    (?P<literal> \\. | (?<!`)(?P<ticks>`+)[^`]+(?P=ticks)(?!`) | \]\([^\s()]* | [A-Z]\$(?=\d) )
    | \$\$ (?P<block> .+? ) \$\$
    # Unlike the dollars of two prices, those of a formula hug it, and no number follows the second.
    | \$ (?! \s | \d[^$]*[\s(]\$ ) (?P<inline> (?: \\. | (?!\n\s*\n)[^$\\] )+ ) (?<!\s) \$ (?!\d)
    # With a space inside each dollar, it has to look like maths.
    | \$ [ ] (?P<spaced> [A-Za-z] | (?=[^$\n]*[\\_^=]) [^$\d\n][^$\n]* ) [ ] \$ (?![ ]?\d)
    """,
    re.VERBOSE | re.DOTALL,
)
# While Markdown is read, each formula's number stands in for it, between two characters of private use.
_SET_ASIDE = r"\ue000(\d+)\ue001"
_OUR_MARK = re.compile(r"\ue000|&#0*57344;|&#x0*e000;|%ee%80%80", re.IGNORECASE)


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
    """HTML in which any tag of the source shows as text. `maths(latex, is_block)` writes each formula.

    A price is not a formula, and a picture that would have to be fetched gives way to its description.
    """
    formulas: list[re.Match[str]] = []

    def set_aside(match: re.Match[str]) -> str:
        if match.lastgroup == "literal":
            return match[0]
        formulas.append(match)
        return f"\ue000{len(formulas) - 1}\ue001"

    def as_written(mark: re.Match[str]) -> str:
        return html.escape(formulas[int(mark[1])][0])

    def put_back(match: re.Match[str]) -> str:
        if match[1] is None:  # a tag, whose attributes can hold only text
            return re.sub(_SET_ASIDE, as_written, match[0])
        formula = formulas[int(match[1])]
        return maths(formula[formula.lastgroup or 0], formula.lastgroup == "block")

    text = MATHS.sub(set_aside, _OUR_MARK.sub("\ufffd", markdown))
    return re.sub(f"{_SET_ASIDE}|<[^>]*>", put_back, _renderer().render(text))


@cache
def _renderer() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from markdown_it.renderer import RendererHTML

    def image(renderer: RendererHTML, tokens: Sequence["Token"], index: int, *context: Any) -> str:
        if str(tokens[index].attrs["src"]).startswith("data:"):
            return renderer.image(tokens, index, *context)
        return f"[picture not shown: {html.escape(tokens[index].content or 'no description')}]"

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    markdown.add_render_rule("image", image)
    return markdown
