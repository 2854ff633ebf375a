"""Every plausible reading of what a student typed, as trees over the symbols of a lesson."""

import functools
import re
import unicodedata
from collections.abc import Collection, Mapping
from types import MappingProxyType
from typing import NamedTuple

from pneuteach.errors import InputError
from pneuteach.formula import grammar
from pneuteach.formula.doubts import Doubts, every_reading
from pneuteach.formula.grammar import Token
from pneuteach.formula.latex import from_latex
from pneuteach.formula.text import unambiguous_text
from pneuteach.formula.tree import Node
from pneuteach.tutor.algebra.names import TIMES, Names, UnknownName, spelt_out, squashed

MAX_TOKENS = 600
MOST_READINGS = 256
_MOST_CHARACTERS = 30_000  # over all the readings of one text

_NUMBER = r"(?<![\w.])\d+(?:\.\d+)?"
# Each pattern may mean what it says, or what replaces it. A writer keeps to one meaning throughout.
_HABITS = {
    "thousands": (r"(?<![\w.,])([1-9]\d{0,2}),(\d{3})(?![\d,])", r"\1\2"),
    "decimal comma": (r"(?<![\d_.])(\d+),(\d+)", r"\1.\2"),
    "raised point": (r"(?<![\w.])(\d+)·(\d+)", r"\1.\2"),
    "loose exponent": (rf"({_NUMBER}) *\*? *[eE] *\^? *([({{])? *([-−–+]?) *(\d+)(?(2) *[)}}])", r"\1e\3\4"),
    "flattened power": (r"([×xX*·] *10)([-−–]\d+)", r"\1^\2"),
    "mixed number": (r"(?<![\w.])(\d+) ?([¼-¾⅐-⅞])", r"(\1+\2)"),
    "degrees": (r"(sin|cos|tan) *(\{ *)?(\d+)(?(2) *\}|(?![\d.]| *°))", r"\1(\3°)"),  # sin(90) is sympy's, in radians
}
# The one meaning of what the grammar does not know.
_SPELLINGS = (
    (r"(\(\s*)?d *([^\W\dd_][^\Wd]*)(?(1)\s*\))\s*/\s*(\(\s*)?d *([xyzt])\b(?(3)\s*\))", r" d\2d\4 "),  # dP/dx
    (r"(?:[Σ∑]|\bSigma|\bsum) *([({] *)?([A-Z]\w*)(?(1) *[)}])", r" Σ\2 "),
    (r"(?:Δ|\bDelta)\{ *(\w+) *\}", r" Δ\1 "),
    (r"\blog_?10\b", "log10"),
    (r"\blog_e\b", "ln"),
    (r"(?<![^\W\d])([xX])(?=\d)", r"\1 "),  # 5.7x10^-2
    (rf"({_NUMBER}) *°", r"(\1*pi/180)"),
)


class Readings(NamedTuple):
    """`is_literal` if there is one tree, and it is just what was typed. Not `is_complete` if there are too many."""

    trees: list[Node]
    is_literal: bool
    is_complete: bool


class Reader:
    """Reads formulas over `symbols`.

    `aliases` are other symbols, each with the formula that it stands for. `refusals` are symbols that must not be used,
    each with advice. Both may be named in LaTeX. An alias of several words, such as P_1 - P_2, must be a whole side.
    """

    def __init__(
        self,
        symbols: Collection[str],
        aliases: Mapping[str, str] = MappingProxyType({}),
        refusals: Mapping[str, str] = MappingProxyType({}),
    ) -> None:
        self._symbols = symbols
        own = set(map(spelt_out, symbols))
        self._aliases = {_word(name): meaning for name, meaning in aliases.items() if _word(name) not in own}
        self._refusals = {_word(name): advice for name, advice in refusals.items()}
        self._ruled_out = {name: advice for name, advice in refusals.items() if name in symbols}
        self._own_names = Names(symbols)
        self._all_names = Names({*symbols, *self._aliases, *self._refusals})
        self._meanings: dict[str, list[list[str]]] = {}

    def is_label(self, text: str) -> bool:
        """Whether this side of an equation is only a word such as "answer", which says nothing."""
        word = _respelt(text).strip("() ")
        return word.isidentifier() and not any(
            set(meaning) <= {*self._symbols, "pi"} for meaning in self._own_names.meanings(word)
        )

    def readings(self, text: str) -> Readings:
        """The readings of one side of an equation, the strictest first. Raises InputError if it has none."""
        whole = squashed(_respelt(text).strip("() "))
        for alias, meaning in self._aliases.items():
            if not alias.isidentifier() and squashed(alias) == whole:
                text = meaning
        most = min(MOST_READINGS, _MOST_CHARACTERS // (len(text) + 1))
        passes = every_reading(functools.partial(self._read, text), most)
        trees: dict[str, Node] = {}
        for (tree, _), _ in passes.results:
            trees.setdefault(unambiguous_text(tree), tree)
        (_, has_alias), choices = passes.results[0]
        return Readings(list(trees.values()), len(trees) == 1 and not (choices or has_alias), passes.is_complete)

    def _read(self, text: str, doubts: Doubts) -> tuple[Node, bool]:
        """One reading, and whether it has an alias."""
        for habit, (pattern, replacement) in _HABITS.items():
            if (changed := re.sub(pattern, replacement, text)) != text:
                text = doubts.pick((habit, "each"), [text, changed])
        tokens = grammar.tokens_of(_respelt(text), self._symbols, functools.partial(self._resolve, doubts))
        if len(tokens) > MAX_TOKENS:
            raise InputError(grammar.TOO_LONG)
        if (with_signs := _with_times_signs(tokens)) != tokens:
            tokens = doubts.pick(("times", "each"), [tokens, with_signs])
        written_out = [part for token in tokens for part in self._written_out(token)]
        return grammar.read(written_out, self._symbols, doubts), written_out != tokens

    def _resolve(self, doubts: Doubts, word: str) -> list[str]:
        if word not in self._meanings:
            own = self._own_names.meanings(word)
            self._meanings[word] = own + [each for each in self._all_names.meanings(word) if each not in own]
        if not self._meanings[word]:
            raise self._own_names.refusal(word)
        return doubts.pick(("name", word), self._meanings[word])

    def _written_out(self, token: Token) -> list[Token]:
        name = token.text
        if name in self._ruled_out:
            raise UnknownName(self._ruled_out[name])
        if name in self._symbols:
            return [token]
        if name in self._refusals:
            raise UnknownName(self._refusals[name])
        if name in self._aliases:
            parts = grammar.tokens_of(grammar.plain(self._aliases[name]), self._symbols)
            if len(parts) == 1:
                return [token._replace(text=parts[0].text)]
            return [token._replace(text="("), *parts, Token(")")]
        if name == TIMES:
            raise self._own_names.refusal(name)
        return [token]


def _respelt(text: str) -> str:
    text = unicodedata.normalize("NFD", text)
    text = re.sub("(?<=\\w)[\u0304\u0305]", "_bar ", re.sub("(?<=\\w)\u0307", "_dot ", text)).replace(" _", "_")
    text = grammar.plain(text)
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text


@functools.lru_cache(maxsize=1024)
def _word(symbol: str) -> str:
    """A symbol in LaTeX or plain text, as the word that a student's use of it becomes."""
    return spelt_out(_respelt(from_latex(symbol)).strip("() "))


def _with_times_signs(tokens: list[Token]) -> list[Token]:
    """The tokens with * for each x that stands between two factors."""
    result = tokens[:1]
    for token, following in zip(tokens[1:], [*tokens[2:], Token("+")], strict=False):
        if token.text == TIMES and result[-1].text not in "+-*/^([{," and following.text not in "+-*/^)]},":
            token = token._replace(text="*")
        result.append(token)
    return result
