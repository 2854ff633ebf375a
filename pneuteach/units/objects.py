"""Python's and sympy's numbers as floats, at once however large they are."""

import cmath
import itertools
import sys
from fractions import Fraction
from typing import Any

import numpy as np

from pneuteach.errors import UnitError
from pneuteach.units.convert import as_floats
from pneuteach.units.interface import Magnitude

TOO_LARGE = "This number is too large. Check its exponent."
_MOST_PARTS = 2000
_WORKING_DIGITS = 30


def floats_of(value: Any) -> Magnitude:
    """A number as a float, or several as an array of floats. Anything else is refused."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "O":
        value = value.tolist()
    return as_floats([*map(_bounded, value)] if isinstance(value, list | tuple) else _bounded(value))


def is_symbolic(value: object) -> bool:
    """Whether `value` is one of sympy's. sympy is slow to load, so it is not loaded for this."""
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def _bounded(value: Any) -> Any:
    if is_symbolic(value):
        return _worked_out(value)
    if isinstance(value, int | Fraction) and abs(int(value)) > sys.float_info.max:
        raise UnitError(TOO_LARGE)
    return value


def _worked_out(expression: Any) -> float | complex:
    import sympy

    if any(True for _ in itertools.islice(sympy.preorder_traversal(expression), _MOST_PARTS, None)):
        raise UnitError("This expression is too long. Give a single value.")
    if expression.free_symbols:
        raise UnitError("This is a formula, but a number is asked for. Put the values in.")

    # From the inside out, since sympy would work through a tower such as exp(exp(exp(100))) digit by digit.
    def value_of(part: Any) -> Any:
        if isinstance(part, sympy.Add | sympy.Mul | sympy.Pow | sympy.Function):
            part = part.func(*map(value_of, part.args))
        elif not (isinstance(part, sympy.CRootOf) or (part.is_Atom and part.is_number)):
            raise TypeError
        value = part.evalf(_WORKING_DIGITS)
        if value.is_finite and not cmath.isfinite(complex(value)):
            raise UnitError(TOO_LARGE)
        return value

    try:
        number = complex(value_of(expression))
    except UnitError:
        raise
    except (TypeError, ValueError, ArithmeticError, RecursionError):
        raise UnitError("This is not yet a number. Work it out with .doit() or .evalf() first.") from None
    return number if number.imag and cmath.isfinite(number) else number.real
