"""Turn the LaTeX in a typed formula into the plain text that the grammar reads. Plain text stays as it is."""

import re

from pneuteach.errors import InputError
from pneuteach.formula.grammar import MAX_DEPTH, TOO_DEEP, UNPAIRED, WORDS

_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "sfrac", "nicefrac")
_FONTS = ("text", "textrm", "textit", "textbf", "textnormal", "operatorname", "mbox", "boxed", "bm", "boldsymbol")
_ACCENTS = {"bar": "bar", "overline": "bar", "dot": "dot"}
_PLAIN = {
    **dict.fromkeys(("cdot", "cdotp", "times", "ast", "bullet"), "*"),
    **dict.fromkeys(("approx", "simeq", "equiv"), "="),
    **dict.fromkeys(("vert", "mid"), "|"),
    **dict.fromkeys(("quad", "qquad", "space", "thinspace", "enspace", "displaystyle", "textstyle"), " "),
    **dict.fromkeys(("left", "right", "middle", "rm", "it", "bf", "nonumber", ",", ";", ":", "!", " ", "\\"), " "),
    **{size + side: " " for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")},
    **{"lvert": " abs(", "rvert": ")", "lbrace": "(", "rbrace": ")", "lbrack": "(", "rbrack": ")"},
    **{"div": "/", "partial": " d", "sum": " Σ", "log": " log", "lg": " log10 ", "_": "_"},
}

# Without an r before its quotes, Python makes one character of the \f in \frac, and so on.
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\v": "v", "\r": "r", "\t": "t", "\n": "n"}
_ESCAPED = re.compile(
    r"[\a\b\f\v](?=[a-z])|\r(?=ho|ight|m\b|vert|brac)|\t(?=heta|imes|ext|frac|hinspace|a[nu])|\n(?=icefrac|onumber|u\b)"
)
# Those characters that count as white space are then stripped from the start of an answer.
_BEHEADED = {"rac": "f", "ho": "r", "heta": "t", "ext": "t", "arepsilon": "v", "arphi": "v", "arrho": "v", "an": "t"}
_BEHEADED_START = re.compile(r"^(?:rac|ho|heta|ext(?=[a-z]*\{)|arepsilon|arphi|arrho|an(?![a-z]))")
_WRAPPING = re.compile(r"\$|\\(?:begin|end) *\{[a-z]+\*?\}|\\hspace\{[^{}]*\}|&(?= *=)|(?<==) *&|\\(?:left|right)\.")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\?.", re.DOTALL)


def from_latex(text: str) -> str:
    r"""`text` without its LaTeX. Raises InputError where a command lacks a part.

    >>> from_latex(r"$\frac{w_g}{\rho_{g} A} \cdot \sqrt[3]{x}$").replace(" ", "")
    '((w_g)/(rho_gA))*((x)^(1/(3)))'
    """
    text = _ESCAPED.sub(lambda escape: "\\" + _ESCAPES[escape[0]], text).strip()
    text = _BEHEADED_START.sub(lambda rest: f"\\{_BEHEADED[rest[0]]}{rest[0]}", text)
    text = re.sub(r"\\\\(?=[A-Za-z,;])", r"\\", text)  # escaped once too often
    text = re.sub(r"(?<![\\A-Za-z])(?=[dt]?frac *[{\d\\]|sqrt *\[[^\[\]]*\] *\{)", r"\\", text)
    text = _WRAPPING.sub(" ", text).replace("{,}", ",").strip()
    if wrapped := re.fullmatch(r"\\[(\[]((?:(?!\\[(\[]).)*)\\[)\]]", text, re.DOTALL):
        text = wrapped[1]
    text = re.sub(r"\\right *\|", r"\\rvert ", re.sub(r"\\left *\|", r"\\lvert ", text))
    text = re.sub(r"\^ *\{? *\\circ *\}?|\\degree", "°", text)
    text = re.sub(r"(\^(?:\{[^{}]*\}|\d))(_(?:(?:\\[a-z]+)?\{[^{}]*\}|\w(?!\w)))", r"\2\1", text)  # V^2_p
    text = _Converter(text).whole()
    text = re.sub(r"\{ *((?:Delta +)?[^\W\d]\w*) *\}(?= *_)", r" \1", text)  # {V}_p
    return re.sub(r"(?<=\w) +_", "_", text).strip()


class _Converter:
    def __init__(self, text: str) -> None:
        self._waiting = _TOKEN.findall(text)[::-1]
        self._depth = 0

    def whole(self) -> str:
        return self._up_to("")

    def _next(self) -> str:
        """The next token that is not a space, which is left waiting."""
        return next((token for token in reversed(self._waiting) if not token.isspace()), "")

    def _take(self) -> str:
        while self._waiting:
            if not (token := self._waiting.pop()).isspace():
                return token
        return ""

    def _up_to(self, closer: str) -> str:
        parts = [""]
        while self._waiting and self._waiting[-1] != closer:
            token = self._waiting.pop()
            if token == r"\over":
                parts.append("")
            else:
                parts[-1] += self._converted(token)
        if self._take() != closer:
            raise InputError(UNPAIRED)
        if len(parts) > 1:
            return _fraction(*parts)
        return parts[0]

    def _argument(self, command: str) -> str:
        token = self._take()
        if token == "{":
            return self._converted(token)[1:-1]
        if not token.removeprefix("\\").isalnum():
            raise InputError(f"Something is missing after {command}. Put each of its parts in braces.")
        return self._converted(token)

    def _converted(self, token: str) -> str:
        self._depth += 1
        if self._depth > 2 * MAX_DEPTH:
            raise InputError(TOO_DEEP)
        text = token
        if token == "{":
            text = "{" + self._up_to("}") + "}"
        elif token == "_" and (self._next() == "{" or _is_font(self._next())):
            text = "_" + re.sub(r"[\s,{}]", "", self._argument(token)) + " "
        elif token == "~":
            text = " "
        elif token.startswith("\\"):
            text = self._command(token)
        self._depth -= 1
        return text

    def _command(self, command: str) -> str:
        name = command[1:]
        if name in _FRACTIONS:
            return _fraction(self._argument(command), self._argument(command))
        if _is_font(command):
            return f" {self._argument(command)} "
        if name in _ACCENTS:
            return " " + re.sub(r"[^\W_]+", rf"\g<0>_{_ACCENTS[name]}", self._argument(command), count=1) + " "
        if name == "underbrace":
            return self._without_caption(command)
        if name == "sqrt" and self._next() == "[":
            return self._root()
        if name in WORDS and name != "log":
            return f" {name} "
        return _PLAIN.get(name, f" {name}")

    def _without_caption(self, command: str) -> str:
        text = self._argument(command)
        if self._next() == "_":
            self._argument(self._take())
        return f"({text})"

    def _root(self) -> str:
        self._take()
        index = self._up_to("]")
        if self._next() in ("", "*", "/", "+", "-", "^", ")", "}"):  # the square brackets were only brackets
            return f" sqrt({index})"
        if self._next() != "{":
            raise InputError(r"Put what stands under \sqrt[n] in braces.")
        return f" (({self._argument('sqrt')})^(1/({index}))) "


def _is_font(token: str) -> bool:
    return token.startswith("\\math") or (token.startswith("\\") and token[1:] in _FONTS)


def _fraction(*parts: str) -> str:
    return " (" + "/".join(f"({part})" for part in parts) + ") "
