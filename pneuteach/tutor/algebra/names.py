"""Match each name as it was typed (ρ_g, rhog, gD) to the symbols of a lesson."""

import difflib
import re
import unicodedata
from collections.abc import Collection

from pneuteach.errors import InputError
from pneuteach.formula.grammar import WORDS

TIMES = "x"  # a sign, or a symbol, or neither: only its place can tell
_MOST_SPLITS = 4


class UnknownName(InputError):
    """A formula uses a name that the lesson does not have."""


def spelt_out(name: str) -> str:
    """One spelling for each name: Greek letters in Latin ones, and no LaTeX marks."""
    letters = "".join(_latin(letter) for letter in unicodedata.normalize("NFKC", name) if letter not in "\\{} ")
    letters = re.sub("var(?=epsilon|phi|rho|theta)", "", letters)
    return re.sub("lamb?da", "lam", letters.replace("epsilon", "eps"))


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
    """Some symbols, and the grammar's words that may be run together with them."""

    def __init__(self, symbols: Collection[str]) -> None:
        self._symbols = sorted(symbols)
        self._spellings: dict[str, list[str]] = {}
        for spell in (spelt_out, squashed, lambda name: spelt_out(name).replace("_", "")):
            closer = set(self._spellings)
            for name in self._symbols:
                if spell(name) not in closer:
                    self._spellings.setdefault(spell(name), []).append(name)
        # A keyboard has no ε.
        self._spellings.setdefault("e", ["e", *(name for name in self._symbols if spelt_out(name) == "eps")])
        for word in (*WORDS, TIMES):
            self._spellings.setdefault(word, [word])
        self._spellings.setdefault(TIMES.upper(), [TIMES])

    def meanings(self, typed: str) -> list[list[str]]:
        """What a word may stand for, the likeliest first. Each meaning is one name, or several run together."""
        if typed in self._symbols:
            return [[typed]]
        spelt = spelt_out(typed)
        whole = [[name] for name in self._spellings.get(spelt) or self._spellings.get(squashed(typed), [])]
        if any(spelt_out(name) == spelt for (name,) in whole):
            return whole
        return whole + [split for split in self._splits(spelt) if split not in whole] or self._in_other_case(typed)

    def _splits(self, text: str) -> list[list[str]]:
        """The ways to cut the text into known names, those with the fewest first."""
        best: dict[int, list[list[str]]] = {0: [[]]}
        for end in range(1, min(len(text), 60) + 1):
            ways = [
                [*head, name]
                for start, heads in best.items()
                for name in self._spellings.get(text[start:end], [])
                for head in heads
            ]
            if ways:
                best[end] = sorted(ways, key=len)[:_MOST_SPLITS]
        return best.get(len(text), [])

    def _in_other_case(self, typed: str) -> list[list[str]]:
        names = self._alike(typed)
        if len(names) > 1:  # one answer may use the same letter for both
            return []
        return [[name] for name in names or [word for word in WORDS if word == typed.lower() and len(word) > 1]]

    def _alike(self, typed: str) -> list[str]:
        names = [name for name in self._symbols if squashed(name).lower() == squashed(typed).lower()]
        if names:
            # A bare d is as likely to be d_p cut short as D in the wrong case.
            names += [name for name in self._symbols if spelt_out(name).startswith(spelt_out(typed) + "_")]
        return names

    def refusal(self, typed: str) -> InputError:
        """The error for a word without a meaning, which says what to write."""
        if alike := self._alike(typed):
            return InputError(f"{typed} could mean {' or '.join(alike[:3])}. Write the one you mean.")
        by_key = {spelt_out(name).lower(): name for name in [*WORDS, *self._symbols] if name != "e"}
        key = spelt_out(typed).lower()[:40]
        same_stem = [other for other in by_key if other.split("_")[0] == key.split("_")[0]]
        nearest = difflib.get_close_matches(key, same_stem or by_key, n=2, cutoff=0 if same_stem else 0.6)
        guess = ""
        if nearest:
            guess = f" Did you mean {' or '.join(by_key[other] for other in nearest)}?"
        listed = ", ".join(self._symbols)
        return UnknownName(f"{typed[:40]} is not a symbol for this formula.{guess} The symbols are {listed}.")
