"""An answer, in whatever form it was given, as text with one or two sides."""

import cmath
import itertools
import numbers
import re

import sympy
from sympy.logic.boolalg import BooleanAtom
from sympy.printing.str import StrPrinter

from pneuteach.errors import InputError
from pneuteach.formula.grammar import MAX_DEPTH, TOO_DEEP, TOO_LONG
from pneuteach.formula.latex import from_latex
from pneuteach.formula.tree import FUNCTIONS

MAX_LENGTH = 1500
TOO_LARGE = "A number in that formula is too large to check. Look at its powers."
_MOST_BITS = 1000
_DEEPEST_CONSTANT = 8  # sympy's time to work one out can double with each level
_OPERATIONS = ("add", "mul", "pow", "min", "max", "unevaluatedexpr", *FUNCTIONS)
_SEVERAL = "That is a list of several answers. Pick the one that makes physical sense."
_NO_ROOT = "That list is empty: solve found no root. Check the equation and the symbol you solved for."


class _Printer(StrPrinter):
    """E and I are ordinary symbols to the reader, so sympy's constants need other spellings."""

    def _print_Exp1(self, expr: sympy.Expr) -> str:
        return "exp(1)"

    def _print_ImaginaryUnit(self, expr: sympy.Expr) -> str:
        return "sqrt(-1)"

    def _print_Dummy(self, expr: sympy.Dummy) -> str:
        return expr.name


def expression_text(answer: object) -> str:
    """An expression, equation, result of `solve`, number or text, as text that `compare` reads.

    Raises InputError for anything else, and for a formula too long to keep.

    >>> U, g, D = sympy.symbols("U g D")
    >>> expression_text([sympy.Eq(U, sympy.sqrt(g * D))])
    'U = sqrt(D*g)'
    """
    try:
        text = _text_of(answer)
    except InputError:
        raise
    except (ValueError, RecursionError):  # thousands of digits, or nested without end
        raise InputError(TOO_LONG) from None
    if len(text) > MAX_LENGTH:
        raise InputError(TOO_LONG)
    return text


def _text_of(answer: object) -> str:
    if isinstance(answer, bool | BooleanAtom):
        raise InputError(f"That came out as {answer}, not as a formula. Give the expression, or Eq(left, right).")
    if isinstance(answer, str | numbers.Real) and not isinstance(answer, sympy.Basic):
        return str(answer)
    if isinstance(answer, dict):
        if len(answer) > 1:
            raise InputError(_SEVERAL)
        return _text_of([f"{_text_of(name)} = {_text_of(value)}" for name, value in answer.items()])
    if isinstance(answer, list | tuple | set | sympy.FiniteSet) or answer is sympy.EmptySet:
        items = list(itertools.islice(answer, 2))
        if len(items) != 1:
            raise InputError(_SEVERAL if items else _NO_ROOT)
        return _text_of(items[0])
    if isinstance(answer, sympy.Equality):
        return f"{_text_of(answer.lhs)} = {_text_of(answer.rhs)}"
    if isinstance(answer, sympy.Expr) and not answer.is_Matrix:
        _check_printable(answer)
        return _Printer().doprint(answer)
    kind = "a value with a unit" if hasattr(answer, "units") else f"of type {type(answer).__name__}"
    raise InputError(f"A formula in symbols is needed, but that is {kind}. Give a sympy expression, an Eq or text.")


def _check_printable(expression: sympy.Expr) -> None:
    """To print a sum in order, sympy works out its constants, and that can take for ever."""
    parts = [(expression, 0)]
    for part, depth in parts:
        if isinstance(part, sympy.Integral | sympy.Derivative):
            raise InputError("That still holds an integral or a derivative. Work it out with .doit() first.")
        if not part.is_Atom and type(part).__name__.lower() not in _OPERATIONS:
            raise InputError(f"A formula with {type(part).__name__} in it cannot be checked. Use plain symbols.")
        if depth > 2 * MAX_DEPTH:
            raise InputError(TOO_DEEP)
        if len(parts) + len(part.args) > MAX_LENGTH or _bits(part) > _MOST_BITS:
            raise InputError(TOO_LONG)
        parts += [(arg, depth + 1) for arg in part.args]
    constants: dict[int, int] = {}  # by id, how many levels each has
    for part, _ in reversed(parts):  # each part comes after those within it
        if all(id(arg) in constants for arg in part.args) and (part.args or part.is_number):
            constants[id(part)] = 1 + max((constants[id(arg)] for arg in part.args), default=0)
            if constants[id(part)] > _DEEPEST_CONSTANT:
                raise InputError(TOO_DEEP)
            if not _is_finite(part):
                raise InputError(TOO_LARGE)


def _bits(part: sympy.Basic) -> int:
    if part.is_Rational:
        return int(max(abs(part.p), part.q).bit_length())
    if part.is_Float:
        return int(part._prec)
    return 0


def _is_finite(constant: sympy.Basic) -> bool:
    try:
        return cmath.isfinite(complex(constant))
    except (ArithmeticError, TypeError):
        return False


def split_equation(text: str) -> list[str]:
    """The two sides of an equation, or the one side of an expression, without LaTeX."""
    if len(text) > MAX_LENGTH:
        raise InputError(TOO_LONG)
    text = re.sub(r"\b(?:sympy|sym|sp|numpy|np|math)\.(?=[A-Za-z])", "", from_latex(text))
    text = re.sub(r"\s*[.,;]$", "", text)  # the end of a sentence
    if text.startswith("[") and text.endswith("]") and "]" not in text[1:-1]:
        text = text[1:-1]
        if len(_split_at_commas(text)) > 1:
            raise InputError(_SEVERAL)
    if text.startswith("Eq(") and text.endswith(")"):
        sides = _split_at_commas(text[3:-1])
    else:
        sides = re.split(r"==|:=|[=≈＝]", text.removeprefix("="))
    if len(sides) > 2:
        raise InputError("That has more than one equals sign. Give only your last line.")
    return sides


def _split_at_commas(text: str) -> list[str]:
    parts, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts
