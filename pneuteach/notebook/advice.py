"""When a student's own cell fails in one of the usual ways, the last line says what to do."""

from __future__ import annotations

import re
from collections.abc import Collection
from types import TracebackType
from typing import TYPE_CHECKING

import pint

from pneuteach.errors import InputError

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

_HANDLED = (TypeError, ValueError, AttributeError, NameError, ArithmeticError, SyntaxError)
_BLANK = "A value here is still a blank (...). Fill in that blank, run its cell, then run this one again."
_UNITS = (
    "Give every dimensional number a unit with Q(number, 'unit'), and check that both sides measure the same thing."
)
_BARE = "This needs a pure number. Convert first, as in x.to('mm').magnitude, or x.to('') for a ratio."
_QUANTITY = 'Write a quantity as Q(14.7, "psi"), with its unit in quotes and no comma inside the number.'
# What Python or pint says, and what to do about it.
_MENDS = {
    r"(?i)ellipsis": _BLANK,
    r"for \^:": "Python writes a power as x**2, not x^2.",
    r"different registries": "Make all quantities with Q from pneuteach. Q(your_quantity) brings one over.",
    r"Cannot compare .*Quantity": "Compare a quantity with another quantity, as in V > Q(20, 'm/s').",
    r"'(int|float|\w*Quantity|numpy\.float64)' object is not callable": "A number is followed by a bracket. "
    "Write a product with *, as in 2 * (a + b), and put no brackets after .magnitude or a given.",
    r"can't multiply sequence|for \S+( or pow\(\))?: .*'(str|list|tuple)'": "This is text or a list, not a number. "
    'Make text a quantity with Q("14.7 psi"), group with round brackets, and write 1729.5 without a comma.',
    r"'(int|float|numpy\.float64)' object has no attribute '(to|m_as|magnitude|units)'": "This is a plain number. "
    'Give it a unit first, with Q(number, "unit").',
    r"^Q\(\) takes": _QUANTITY,
    r"'Givens'": "That is the whole table of givens. Pick one from it, as in sheet.given.D.",
    r"'ln'": "The natural logarithm is np.log, after import numpy as np.",
    r"name '(pi|sqrt|exp|log|log10|sin|cos|tan)' is not": "That name is numpy's. Write np. before it, as in np.pi, "
    "after import numpy as np.",
    r"division by zero": "Something that you divide by is zero. Print each divisor to find which.",
    r"math domain error|expected a (positive|nonnegative) input": "A root or a logarithm met a negative number or "
    "zero. Check the signs inside it.",
    r"invalid character": "Type the formula with the keyboard's own signs: * and -, and ** for a power.",
}


def advice_for(error: BaseException, blanks: Collection[str] = ()) -> str | None:
    """What to do about `error`, or None if it is not a usual one. `blanks` are the names of the sheet's blanks."""
    text = str(error)
    if isinstance(error, InputError | IndentationError):  # these name their own mend
        return None
    for pattern, mend in _MENDS.items():
        if re.search(pattern, text):
            return mend
    if isinstance(error, NameError):
        if error.name in blanks:
            return f"Fill in the blank {error.name} and run its cell first."
        return (
            "Check the spelling, and put a unit or an id in quotes. After a restart, use Run ▸ Run All Above Selected "
            "Cell."
        )
    if isinstance(error, SyntaxError):
        if re.match(r"\s*lambda\s*=", error.text or ""):
            return "Python keeps the word lambda for itself. Use another name, such as lambda_b."
        return f"Check that brackets pair up and that every product has its *. {_QUANTITY}"
    if isinstance(error, pint.DimensionalityError):
        return _BARE if "to 'dimensionless'" in text else _UNITS
    if isinstance(error, pint.OffsetUnitCalculusError):
        return "Make the temperature absolute first, with .to('K') or .to('degR')."
    return None


def install(shell: InteractiveShell, blanks: Collection[str]) -> None:
    """Make `shell` add advice to the usual errors. A handler that the user has set is left alone."""
    if shell.custom_exceptions not in ((), _HANDLED):
        return

    def show(
        shell: InteractiveShell, kind: type, error: Exception, trace: TracebackType | None, tb_offset: int | None = None
    ) -> None:
        advice = advice_for(error, blanks)
        if advice and isinstance(error, SyntaxError):  # IPython shows no notes on these
            error.msg += f"\n➜ {advice}"
            shell.showsyntaxerror()
            return
        if advice:
            error.add_note(f"➜ {advice}")
        if advice or isinstance(error, InputError | pint.PintError):
            _drop_library_frames(trace)
            error.__cause__, error.__suppress_context__ = None, True
        shell.showtraceback((kind, error, trace), tb_offset=tb_offset)

    shell.set_custom_exc(_HANDLED, show)


def _drop_library_frames(trace: TracebackType | None) -> None:
    """End the traceback at the student's own line."""
    last_own = None
    while trace:
        if trace.tb_frame.f_globals.get("__name__") == "__main__":
            last_own = trace
        trace = trace.tb_next
    if last_own:
        last_own.tb_next = None
