"""Read a student's formula, matching each name as it was typed (ρ_g, rhog, gD) to the symbols of a lesson."""

import difflib
import re
import unicodedata
from collections.abc import Collection

from pneuteach.errors import InputError
from pneuteach.formula import grammar
from pneuteach.formula.tree import Node

MAX_TOKENS = 600


class UnknownName(InputError):
    """A formula uses a name that the lesson does not have."""


def read_formula(text: str, symbols: Collection[str], *, left_to_right: bool = False) -> Node:
    """The tree of `text`, by the grammar's rules, with any spelling of `symbols` that leaves no doubt."""
    resolve = Names(symbols, grammar.WORDS).resolve
    return grammar.read(text, symbols, resolve, most_tokens=MAX_TOKENS, left_to_right=left_to_right)


def spelt_out(name: str) -> str:
    """One spelling for each name: Greek letters in Latin ones, and no LaTeX marks."""
    letters = "".join(_latin(letter) for letter in unicodedata.normalize("NFKC", name) if letter not in "\\{} ")
    return re.sub("lamb?da", "lam", re.sub("(?:var)?epsilon", "eps", letters))


def _latin(letter: str) -> str:
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    if not greek:
        return letter
    if greek[1] == "SMALL":
        return greek[2].lower()
    return greek[2].capitalize()


def squashed(name: str) -> str:
    """A name spelt out and without its underscores, so that ΔP_line and dPline are the same."""
    return spelt_out(name).replace("_", "").replace("Delta", "d")


class Names:
    """The symbols of a lesson, and the built-in words that may be run together with them."""

    def __init__(self, symbols: Collection[str], words: Collection[str]) -> None:
        self._symbols = sorted(symbols)
        self._words = words
        self._spellings: dict[str, list[str]] = {}
        for spell in (spelt_out, squashed, lambda name: spelt_out(name).replace("_", "")):
            closer = set(self._spellings)
            for name in self._symbols:
                if spell(name) not in closer:
                    self._spellings.setdefault(spell(name), []).append(name)
        for word in words:
            self._spellings.setdefault(word, [word])

    def resolve(self, typed: str) -> list[str]:
        """The name meant, or the several names that were run together."""
        if typed in self._symbols:
            return [typed]
        whole = self._spellings.get(spelt_out(typed)) or self._spellings.get(squashed(typed), [])
        readings = [[name] for name in whole] or self._splits(spelt_out(typed)) or self._in_other_case(typed)
        if len(readings) == 1:
            return readings[0]
        if readings:
            choices = " or ".join("*".join(reading) for reading in readings[:3])
            raise InputError(f"{typed} could mean {choices}. Write the one you mean.")
        raise UnknownName(f"{typed[:40]} is not a symbol in this lesson. {self._suggestion(typed)}")

    def _splits(self, text: str) -> list[list[str]]:
        """The ways to cut the text into the fewest known names (two ways are enough to show doubt)."""
        best: dict[int, list[list[str]]] = {0: [[]]}
        for end in range(1, min(len(text), 60) + 1):
            ways = [
                [*head, name]
                for start, heads in best.items()
                for name in self._spellings.get(text[start:end], [])
                for head in heads
            ]
            if ways:
                fewest = min(map(len, ways))
                best[end] = [way for way in ways if len(way) == fewest][:2]
        return best.get(len(text), [])

    def _in_other_case(self, typed: str) -> list[list[str]]:
        key = squashed(typed).lower()
        names = [name for name in self._symbols if squashed(name).lower() == key]
        if names:
            # A bare d is as likely to be d_p cut short as D in the wrong case.
            names += [name for name in self._symbols if spelt_out(name).startswith(spelt_out(typed) + "_")]
        return [[name] for name in names or [word for word in self._words if word == key and len(word) > 1]]

    def _suggestion(self, typed: str) -> str:
        by_key = {spelt_out(name).lower(): name for name in [*self._words, *self._symbols] if name != "e"}
        key = spelt_out(typed).lower()[:40]
        same_stem = [other for other in by_key if other.split("_")[0] == key.split("_")[0]]
        nearest = difflib.get_close_matches(key, same_stem or by_key, n=2, cutoff=0 if same_stem else 0.6)
        if nearest:
            return f"Did you mean {' or '.join(by_key[other] for other in nearest)}?"
        return f"The symbols are {', '.join(self._symbols)}."
