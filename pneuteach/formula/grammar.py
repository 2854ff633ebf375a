"""Read a formula with a small grammar: numbers, names, + - * / ^, brackets and a few functions."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection
from functools import lru_cache

from pneuteach.errors import InputError
from pneuteach.formula.tree import FUNCTIONS, Node, decimal, divisor, negative, number, power, product, symbol_names

MAX_DEPTH = 30
TOO_LONG = "That formula is too long to check. Collect its terms and try again."

_CONSTANTS = {"pi": math.pi, "e": math.e}
_FUNCTIONS = {*FUNCTIONS, "sqrt", "cbrt", "ln", "log10", "min", "max"}
_OTHER_NAMES = {"Abs": "abs", "Min": "min", "Max": "max", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
WORDS = (*sorted(_FUNCTIONS), *_CONSTANTS)  # what the grammar itself knows
_CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|"}
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("×·⋅∙•∗", "*") | dict.fromkeys("÷∕⁄", "/")
    | {"√": " sqrt ", "∛": " cbrt ", "∆": "Δ", "\\": " ", "\u200b": ""}
)  # fmt: skip
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d]\w*|\S")


@lru_cache(maxsize=4096)
def parse(formula: str) -> Node:
    """The tree of a formula whose author spells each name exactly. Every word but pi or a function is a symbol.

    >>> [node.kind for node in parse("pi D^2 / 4").args]
    ['number', 'power', 'power']
    """
    text = re.sub(r"\b\d[\d_]*\b", lambda digits: digits[0].replace("_", ""), _plain(formula))  # 10_000
    symbols = set()
    for word, bracket in re.findall(r"([^\W\d]\w*)\s*(\(?)", text):
        is_call = bracket and _OTHER_NAMES.get(word, word) in _FUNCTIONS
        if word != "pi" and not is_call:
            symbols.add(word)
    return read(text, symbols, lambda word: [word])


@lru_cache(maxsize=4096)
def names_in(formula: str) -> tuple[str, ...]:
    """The symbols of an author's formula, sorted."""
    return tuple(symbol_names(parse(formula)))


def read(
    text: str,
    symbols: Collection[str],
    resolve: Callable[[str], list[str]],
    *,
    most_tokens: float = math.inf,
    left_to_right: bool = False,
) -> Node:
    """The tree of one side of an equation. Raises InputError, with the mend, if it cannot be read.

    `resolve` says which of `symbols` and WORDS a word of the text stands for: one, or several that are run together.
    "U^2/2g" is read as on paper, U^2/(2 g), unless `left_to_right` asks for (U^2/2) g.
    "1/2 rho" is half of rho either way.
    """
    return _Parser(_tokens(_plain(text), symbols, resolve, most_tokens), symbols, left_to_right).whole()


def _plain(text: str) -> str:
    """One spelling for the signs that keyboards, word processors and LaTeX write in many ways."""
    text = re.sub("[⁺⁻]?[⁰¹²³⁴-⁹]+(?:[.·˙][⁰¹²³⁴-⁹]+)?", lambda raised: f"^({raised[0].replace('·', '.')})", text)
    text = re.sub("[¼-¾⅐-⅞]", r"(\g<0>)", text.replace("˙", "."))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("**", "^")
    text = re.sub(r"(Δ|\bDelta) +(?=[^\W\d])", r"\1", text)
    return re.sub(r"_\{ *(\w+) *\}", r"_\1 ", text)


def _tokens(text: str, symbols: Collection[str], resolve: Callable[[str], list[str]], most: float) -> list[str]:
    """Numbers, signs and resolved names. A space is kept only where it ends a fraction such as "1/2 "."""
    tokens: list[str] = []
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token in _OTHER_NAMES and token not in symbols:
            tokens.append(_OTHER_NAMES[token])
        elif token[0].isalpha() or token[0] == "_":
            tokens += resolve(token)
        elif _is_number(token) or token in "+-*/^()[]{}|,":
            tokens.append(token)
        else:
            shown = token if token.isprintable() else ascii(token)
            raise InputError(f"The sign {shown} cannot be used in a formula. Use + - * / ^ and brackets.")
        is_fraction = len(tokens) > 2 and tokens[-2] == "/" and _is_number(token) and _is_number(tokens[-3])
        if is_fraction and tokens[-4:-3] != ["^"] and re.match(r"\s+[\w(]", text[match.end() :]):
            tokens.append("*")
        if len(tokens) > most:
            raise InputError(TOO_LONG)
    return tokens


def _is_number(token: str) -> bool:
    return "0" <= token.removeprefix(".")[:1] <= "9"


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, tokens: list[str], symbols: Collection[str], left_to_right: bool) -> None:
        self._tokens = [*tokens, ""]
        self._symbols = symbols
        self._left_to_right = left_to_right
        self._position = 0
        self._depth = 0
        self._closers = [""]

    @property
    def _next(self) -> str:
        return self._tokens[self._position]

    def _take(self, *wanted: str) -> str:
        token = self._next
        if token not in wanted:
            return ""
        self._position += 1
        return token

    def whole(self) -> Node:
        if not self._next:
            raise InputError("A formula is missing. Type it in symbols, such as sqrt(a*b)/2.")
        node = self._sum()
        if self._next:
            raise self._unexpected()
        return node

    def _unexpected(self) -> InputError:
        if self._next == ",":
            return InputError("A comma is out of place. Give one formula, and write decimals with a point: 0.5.")
        if self._closers[-1] != self._next and self._next in ("", ")", "]", "}"):
            return InputError("The brackets do not pair up. Check that each one that opens also closes.")
        if not self._next:
            return InputError("The formula stops short: something is missing at its end.")
        return InputError(f"Something is missing just before the {self._next} sign.")

    def _sum(self) -> Node:
        terms = [self._product()]
        while sign := self._take("+", "-"):
            term = self._product()
            terms.append(term if sign == "+" else negative(term, "subtracted"))
        if len(terms) == 1:
            return terms[0]
        return Node("sum", tuple(terms))

    def _product(self) -> Node:
        factors = self._side_by_side()
        while sign := self._take("*", "/"):
            group = self._side_by_side()
            if sign == "*":
                factors += group
            elif self._left_to_right:
                factors += [divisor(group[0]), *group[1:]]
            else:
                factors.append(divisor(product(*group)))
        return product(*factors)

    def _side_by_side(self) -> list[Node]:
        factors = [self._signed()]
        while self._next not in ("", "+", "-", "*", "/", "^", ",", ")", "]", "}", self._closers[-1]):
            if _is_number(self._next) and factors[-1].kind == "number":
                raise InputError(f"Two numbers stand side by side at {self._next[:20]}. Join them, or put * between.")
            factors.append(self._signed())
        return factors

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise InputError("That formula is nested too deeply to check. Write it with fewer brackets and powers.")
        if self._take("+"):
            node = self._signed()
        elif self._take("-"):
            node = negative(self._signed())
        else:
            node = self._atom()
            if self._take("^"):
                node = power(node, self._signed())
        self._depth -= 1
        return node

    def _atom(self) -> Node:
        token = self._next
        if token in _CLOSERS:
            return self._bracketed(most=1)[0]
        if not (token in self._symbols or token in _FUNCTIONS or token in _CONSTANTS or _is_number(token)):
            raise self._unexpected()
        self._position += 1
        if token in self._symbols:
            return Node("symbol", name=token)
        if token in _FUNCTIONS:
            return self._call(token)
        if token in _CONSTANTS:
            return number(_CONSTANTS[token], token)
        if float(token) > 1e300:
            raise InputError(f"The number {token[:20]} is too large.")
        return decimal(float(token), token)

    def _bracketed(self, most: int) -> list[Node]:
        self._closers.append(_CLOSERS[self._take(*_CLOSERS)])
        items = [self._sum()]
        while len(items) < most and self._take(","):
            items.append(self._sum())
        if not self._take(self._closers[-1]):
            raise self._unexpected()
        if self._closers.pop() == "|":
            return [Node("abs", tuple(items))]
        return items

    def _call(self, function: str) -> Node:
        exponent = self._signed_exponent(function)
        if self._next in _CLOSERS:
            args = self._bracketed(most={"log": 2, "min": 9, "max": 9}.get(function, 1))
        else:
            self._depth += 1
            args = [self._signed()]
            if args[0].kind == "number" and self._next in self._symbols and function not in ("sqrt", "cbrt"):
                args = [product(args[0], self._signed())]  # sin 2θ
            self._depth -= 1
        node = _apply(function, args)
        if exponent:
            return power(node, exponent)
        return node

    def _signed_exponent(self, function: str) -> Node | None:
        """The 2 of sin^2 θ. A negative one is refused, as sin^-1 has two meanings."""
        if not self._take("^"):
            return None
        if "-" in self._tokens[self._position : self._position + 2] or self._next in _FUNCTIONS:
            raise InputError(f"Put the power after the bracket: {function}(x)^n.")
        return self._atom()


def _apply(function: str, args: list[Node]) -> Node:
    if function == "sqrt":
        return power(args[0], 1 / 2, "sqrt")
    if function == "cbrt":
        return power(args[0], 1 / 3)
    if function == "ln":
        return _apply("log", args)
    if function == "log10":
        return _apply("log", [args[0], number(10)])
    if function == "log" and len(args) == 2:
        return product(_apply("log", args[:1]), divisor(_apply("log", args[1:])))
    return Node(function, tuple(args))
