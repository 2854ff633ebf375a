"""Read a formula with a small grammar: numbers, names, + - * / ^, brackets and a few functions."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from pneuteach.errors import InputError
from pneuteach.formula.doubts import Doubts
from pneuteach.formula.tree import FUNCTIONS, Node, decimal, divisor, negative, number, power, product, symbol_names

MAX_DEPTH = 30
TOO_LONG = "That formula is too long to check. Collect its terms and try again."
TOO_DEEP = "That formula is nested too deeply to check. Write it with fewer brackets and powers."
UNPAIRED = "The brackets do not pair up. Check that each one that opens also closes."

_CONSTANTS = {"pi": math.pi, "e": math.e}
_FUNCTIONS = {*FUNCTIONS, "sqrt", "cbrt", "ln", "log10", "min", "max"}
_OTHER_NAMES = {
    "Abs": "abs",
    "sgn": "sign",
    "Min": "min",
    "Max": "max",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
}
WORDS = (*sorted(_FUNCTIONS), *_CONSTANTS)  # what the grammar itself knows
_CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|"}
_ROOTS = ("sqrt", "cbrt")
_WHOLE_SUM = -1  # as the reach of a root
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("×·⋅∙•∗", "*") | dict.fromkeys("÷∕⁄", "/")
    | {"√": " sqrt ", "∛": " cbrt ", "∆": "Δ", "\\": " ", "\u200b": ""}
)  # fmt: skip
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d]\w*|\S")


class Token(NamedTuple):
    """A number, a sign or a name."""

    text: str
    after_space: bool = False


@lru_cache(maxsize=4096)
def parse(formula: str) -> Node:
    """The tree of a formula whose author spells each name exactly. Every word but pi or a function is a symbol.

    >>> [node.kind for node in parse("pi D^2 / 4").args]
    ['number', 'power', 'power']
    """
    text = re.sub(r"\b\d[\d_]*\b", lambda digits: digits[0].replace("_", ""), plain(formula))  # 10_000
    symbols = set()
    for word, bracket in re.findall(r"([^\W\d]\w*)\s*(\(?)", text):
        is_call = bracket and _OTHER_NAMES.get(word, word) in _FUNCTIONS
        if word != "pi" and not is_call:
            symbols.add(word)
    return read(tokens_of(text, symbols), symbols, Doubts())


@lru_cache(maxsize=4096)
def names_in(formula: str) -> tuple[str, ...]:
    """The symbols of an author's formula, sorted."""
    return tuple(symbol_names(parse(formula)))


def read(tokens: Sequence[Token], symbols: Collection[str], doubts: Doubts) -> Node:
    """The tree of one side of an equation. Raises InputError, with the mend, if it cannot be read.

    The strict reading is that on paper: "U^2/2g" is U^2/(2 g), but "1/2 rho" is half of rho. A power, or a function
    without brackets, takes one factor. `doubts` is told of the other readings, and may choose them.
    """
    return _Parser(tokens, symbols, doubts).whole()


def plain(text: str) -> str:
    """One spelling for the signs that keyboards, word processors and LaTeX write in many ways."""
    text = re.sub("[⁺⁻]?[⁰¹²³⁴-⁹]+(?:[.·˙][⁰¹²³⁴-⁹]+)?", lambda raised: f"^({raised[0].replace('·', '.')})", text)
    text = re.sub("[¼-¾⅐-⅞]", r"(\g<0>)", text.replace("˙", "."))
    text = re.sub(r"\*\* ?([\d.]+)(?= ?/)", r"^(\1)", text)  # whoever writes Python means what Python does by x**1/2
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("**", "^")
    text = re.sub(r"(Δ|\bDelta) +(?=[^\W\d])", r"\1", text)
    return re.sub(r"_\{ *(\w+) *\}", r"_\1 ", text)


def tokens_of(
    text: str, symbols: Collection[str], resolve: Callable[[str], Sequence[str]] = lambda word: [word]
) -> list[Token]:
    """The tokens of `plain` text. `resolve` says what a word stands for: one name, or several run together."""
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token in _OTHER_NAMES and token not in symbols:
            first, *rest = [_OTHER_NAMES[token]]
        elif token[0].isalpha() or token[0] == "_":
            first, *rest = resolve(token)
        elif _is_number(token) or token in "+-*/^()[]{}|,":
            first, *rest = [token]
        else:
            shown = token if token.isprintable() else ascii(token)
            raise InputError(f"The sign {shown} cannot be used in a formula. Use + - * / ^ and brackets.")
        tokens += [Token(first, text[match.start() - 1 : match.start()].isspace()), *map(Token, rest)]
    return tokens


def _is_number(token: str) -> bool:
    return "0" <= token.removeprefix(".")[:1] <= "9"


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, tokens: Sequence[Token], symbols: Collection[str], doubts: Doubts) -> None:
        self._tokens = [token.text for token in tokens] + ["", ""]
        self._after_space = [token.after_space for token in tokens] + [False, False]
        self._symbols = symbols
        self._doubts = doubts
        self._position = 0
        self._depth = 0
        self._closers = [""]

    @property
    def _next(self) -> str:
        return self._tokens[self._position]

    @property
    def _factor_is_next(self) -> bool:
        return self._next not in ("", "+", "-", "*", "/", "^", ",", ")", "]", "}", self._closers[-1])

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
            return InputError(UNPAIRED)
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

    def _product(self, most: float = math.inf) -> Node:
        """A product of at most so many factors."""
        factors = self._side_by_side(most)
        most -= len(factors)
        while most > 0 and (sign := self._take("*", "/")):
            start = self._position
            group = self._side_by_side(most)
            most -= len(group)
            if sign == "/":
                below = self._below_the_line(start, len(group))
                group = [divisor(product(*group[:below])), *group[below:]]
            factors += group
        return product(*factors)

    def _below_the_line(self, start: int, count: int) -> int:
        """How many of the factors that stand side by side after a slash are in the divisor."""
        options = [count, *range(1, count)]
        if self._ends_fraction(start + 1):
            options = [1, 1, *range(2, count + 1)]
        self._doubts.offer(("slash", start), (index for index, each in enumerate(options) if each != options[0]))
        return options[min(self._doubts.choice(("slash", start)), len(options) - 1)]

    def _ends_fraction(self, position: int) -> bool:
        """Whether a space sets this token apart from a fraction of two numbers, as in "1/2 rho"."""
        before, top, slash, bottom = ["", "", "", "", *self._tokens[max(position - 4, 0) : position]][-4:]
        is_fraction = before != "^" and _is_number(top) and slash == "/" and _is_number(bottom)
        return is_fraction and self._after_space[position] and bool(re.match(r"[\w(]", self._tokens[position]))

    def _side_by_side(self, most: float) -> list[Node]:
        factors = [self._signed()]
        while len(factors) < most and self._factor_is_next:
            if _is_number(self._next) and factors[-1].kind == "number" and not self._ends_fraction(self._position):
                raise InputError(f"Two numbers stand side by side at {self._next[:20]}. Join them, or put * between.")
            factors.append(self._signed())
        return factors

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise InputError(TOO_DEEP)
        if self._take("+"):
            node = self._signed()
        elif self._take("-"):
            node = negative(self._signed())
        else:
            node = self._atom()
            if self._take("^"):
                node = power(node, self._exponent(node))
        self._depth -= 1
        return node

    def _exponent(self, base: Node) -> Node:
        """Without brackets, the powers in x^2y and x^1/2 may be meant to go on."""
        start = self._position
        if self._next in _CLOSERS:
            return self._signed()
        reach = 1 + self._doubts.choice(("power", start))
        factors = [self._signed()]
        while self._next in self._symbols and (base.written in ("e", "10") or not self._after_space[self._position]):
            if len(factors) == reach:
                self._doubts.offer(("power", start), [reach])
                break
            factors.append(self._signed())
        may_divide = self._may_divide(base, product(*factors))
        if may_divide and self._doubts.pick(("fractional power", start), [False, True]):
            self._take("/")
            factors.append(divisor(self._signed()))
        return product(*factors)

    def _may_divide(self, base: Node, exponent: Node) -> bool:
        """Whether the slash that is next could belong to this exponent. Nobody means V^(2/2) by V^2/2."""
        if self._next != "/":
            return False
        if exponent.written == "negated":
            exponent = exponent.args[1]
        below = self._tokens[self._position + 1]
        if exponent.written == "1":
            return True
        if any(self._after_space[self._position : self._position + 2]):
            return False
        if exponent.kind != "number":
            return _is_number(below) or base.written == "e"
        return exponent.written.isdigit() and below.isdigit() and math.gcd(int(exponent.written), int(below)) == 1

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
            args = [self._bare_argument(function)]
            if not exponent and (apart := _without_last_power(args[0])):
                args[0], exponent = self._doubts.pick(("outer power", self._position), [(args[0], None), apart])
        if function == "log" and len(args) == 1:
            function = self._doubts.pick(("log", "each"), ["log", "log10"])
        node = _apply(function, args)
        if exponent:
            return power(node, exponent)
        return node

    def _bare_argument(self, function: str) -> Node:
        """Without brackets, "sqrt g D" may take any number of the factors that follow, and a root their sum too."""
        place = ("function", self._position)
        choice = self._doubts.choice(place)
        least = 1
        if function not in _ROOTS and _is_number(self._next) and self._tokens[self._position + 1] in self._symbols:
            least = self._doubts.pick(("multiple", self._position), [2, 1])  # sin 2θ
        self._depth += 1
        argument = self._sum() if choice == _WHOLE_SUM else self._product(most=least + choice)
        self._depth -= 1
        if self._factor_is_next or self._next in ("*", "/"):
            self._doubts.offer(place, [choice + 1])
        elif self._next in ("+", "-") and function in _ROOTS:
            self._doubts.offer(place, [_WHOLE_SUM])
        return argument

    def _signed_exponent(self, function: str) -> Node | None:
        """The 2 of sin^2 θ. A negative one is refused, as sin^-1 has two meanings."""
        if not self._take("^"):
            return None
        if "-" in self._tokens[self._position : self._position + 2] or self._next in _FUNCTIONS:
            raise InputError(f"Put the power after the bracket: {function}(x)^n.")
        return self._atom()


def _without_last_power(node: Node) -> tuple[Node, Node] | None:
    """The g D and the n of "sqrt g D^n", whose power may be that of the whole root."""
    *others, last = [node]
    if node.kind == "product":
        *others, last = node.args
    if last.kind != "power" or last.written:
        return None
    return product(*others, last.args[0]), last.args[1]


def _apply(function: str, args: list[Node]) -> Node:
    if function == "sqrt":
        return power(args[0], 1 / 2, "sqrt")
    if function == "cbrt":
        return power(args[0], 1 / 3)
    if function == "ln":
        return _apply("log", args)
    if function == "log10":
        return Node("product", _apply("log", [args[0], number(10)]).args, written="log10")
    if function == "log" and len(args) == 2:
        return product(_apply("log", args[:1]), divisor(_apply("log", args[1:])))
    return Node(function, tuple(args))
