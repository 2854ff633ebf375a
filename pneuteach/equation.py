"""An Equation: one formula, from which come its typeset form, its checked function and its worked substitution."""

from __future__ import annotations

import difflib
import inspect
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from pneuteach.errors import CannotConvey, InputError, RangeWarning
from pneuteach.typeset import formula_latex, formula_text, names_in
from pneuteach.units import (
    Q,
    Quantity,
    magnitude_in,
    quantity,
    unit_text,
)
from pneuteach.variable import Variable
from pneuteach.working import Shown, Working, as_shown, shown_latex, shown_text

if TYPE_CHECKING:
    import sympy

__all__ = ["Equation", "Procedure"]

_MATHS = ("pi", "sqrt", "log", "exp", "sin", "cos", "tan", "Abs")
_NUMPY = {name: getattr(np, name.lower()) for name in _MATHS}


def expression(formula: str, variables: Sequence[Variable]) -> sympy.Expr:
    """The sympy expression of a formula written in this library. Never pass it a user's text."""
    import sympy

    names = {name: getattr(sympy, name) for name in _MATHS} | {v.name: v.symbol for v in variables}
    # Whole numbers become sympy's, so that 1/3 stays a fraction.
    exact = re.sub(r"(?<![\w.])(?<!\d[eE][-+])(\d+)(?![\w.])", r"Integer(\1)", formula)
    return eval(exact, {"__builtins__": {}, "Integer": sympy.Integer, **names})


@dataclass(frozen=True, eq=False, repr=False)
class Equation:
    """`result = formula`, callable with quantities by keyword.

    - `idea` says in words what the equation does. It is the first hint for any blank that uses it.
    - `validity` states the range in words, and `ranges` the limits that are checked: {"d_p": ("500 um", None)}.
    - `units` names the units hidden in an empirical fit, where variables enter as bare numbers: {"d_p": "mm"}.
    - `impossible` says what it means when the result has no physical value.
    - `example` is a doctest.
    """

    title: str
    result: Variable
    formula: str
    variables: Sequence[Variable]
    _: KW_ONLY
    idea: str = ""
    source: str = ""
    validity: str = ""
    ranges: Mapping[str, tuple[str | None, str | None]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    impossible: str = ""
    example: str = ""

    def __post_init__(self) -> None:
        self._check_formula()
        call = ", ".join(v.keyword for v in self.variables if v.constant is None)
        parts = (self.title, self.idea, f"Keywords: {call}", self.validity, self.source, inspect.cleandoc(self.example))
        object.__setattr__(self, "__doc__", "\n\n".join(part for part in parts if part))

    def _check_formula(self) -> None:
        if odd := names_in(self.formula) ^ {v.name for v in self.variables}:
            raise ValueError(f"{self.title}: the formula and its variables disagree about {sorted(odd)}")

    @cached_property
    def expr(self) -> sympy.Expr:
        """The right-hand side."""
        return expression(self.formula, self.variables)

    @property
    def eq(self) -> sympy.Eq:
        import sympy

        return sympy.Eq(self.result.symbol, self.expr, evaluate=False)

    def rewritten(self, formula: str) -> Equation:
        """The same equation with another formula over the same variables, or some of them."""
        names = names_in(formula)
        return replace(self, formula=formula, variables=[v for v in self.variables if v.name in names])

    # Evaluating

    def __call__(self, *positional: Any, **arguments: Any) -> Quantity:
        values = self._read(positional, arguments)
        result = self.evaluate(values)
        for message in self.out_of_range(values):
            warnings.warn(message, RangeWarning, stacklevel=2)
        return result if self.result.unit is None else self.result.to_quantity(result)

    def unchecked(self, values: Mapping[str, Any]) -> Any:
        """The result in SI from SI values by symbol name, with no checks: for solvers and for re-running mistakes."""
        arguments = [values.get(name, constant) * scale for name, constant, scale in self._arguments]
        with np.errstate(all="ignore"):
            return self._function(*arguments) / self._scale(self.result)

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """As `unchecked`, but an impossible result is an error."""
        result = self.unchecked(values)
        if self.result.unit is not None and not self.result.allows(result):
            reason = self.impossible or f"The {self.result.meaning} must be {self.result.domain}: check the inputs."
            raise CannotConvey(f"{self.title} has no physical result here. {reason}")
        return result

    def out_of_range(self, values: Mapping[str, Any]) -> list[str]:
        return [
            f"{self.title} holds for a {variable.meaning} {span}; this result is an extrapolation."
            for variable, low, high, span in self._limits
            if np.min(values[variable.name]) < low or np.max(values[variable.name]) > high
        ]

    def _read(self, positional: Sequence[Any], arguments: Mapping[str, Any]) -> dict[str, Any]:
        by_keyword = self._by_keyword
        if positional or arguments.keys() != by_keyword.keys():
            raise InputError(self._call_fault(arguments, bool(positional)))
        values = {variable.name: variable.read(arguments[keyword]) for keyword, variable in by_keyword.items()}
        if arrays := {name: value.shape for name, value in values.items() if np.ndim(value)}:
            try:
                np.broadcast_shapes(*arrays.values())
            except ValueError:
                sizes = ", ".join(f"{k} {arrays[v.name]}" for k, v in by_keyword.items() if v.name in arrays)
                raise InputError(f"{self.title} got arrays of different sizes: {sizes}. Make them match.") from None
        return values

    def _call_fault(self, arguments: Mapping[str, Any], positional: bool) -> str:
        call = "Call it with " + ", ".join(f"{keyword}=..." for keyword in self._by_keyword) + "."
        if positional:
            return f"{self.title} takes its arguments by name. {call}"
        for name in arguments.keys() - self._by_keyword.keys():
            near = [k for k, v in self._by_keyword.items() if v.name == name]
            near = near or difflib.get_close_matches(name, self._by_keyword, 1)
            return f"{self.title} has no argument {name}. " + (f"Did you mean {near[0]}? " if near else "") + call
        return f"{self.title} also needs {', '.join(k for k in self._by_keyword if k not in arguments)}. {call}"

    @cached_property
    def _by_keyword(self) -> dict[str, Variable]:
        return {v.keyword: v for v in self.variables if v.constant is None}

    @cached_property
    def _arguments(self) -> list[tuple[str, Any, Any]]:
        # The scale is a numpy float so that a bad input gives NaN, never a complex number or an exception.
        return [(v.name, v.constant, np.float64(self._scale(v))) for v in self.variables]

    def _scale(self, variable: Variable) -> float:
        hidden = self.units.get(variable.name)
        return magnitude_in(quantity(1.0, variable.si), hidden) if hidden else 1.0

    @cached_property
    def _function(self) -> Callable[..., Any]:
        arguments = ", ".join(v.name for v in self.variables)
        return eval(f"lambda {arguments}: {self.formula}", {"__builtins__": {}, **_NUMPY})

    @cached_property
    def _limits(self) -> list[tuple[Variable, float, float, str]]:
        limits = []
        for variable in self.variables:
            if variable.name in self.ranges:
                low, high = self.ranges[variable.name]
                span = f"from {low} to {high}" if low and high else f"above {low}" if low else f"below {high}"
                lowest = magnitude_in(Q(low), variable.si) * (1 - 1e-9) if low else -np.inf
                highest = magnitude_in(Q(high), variable.si) * (1 + 1e-9) if high else np.inf
                limits.append((variable, lowest, highest, span))
        return limits

    # Showing

    def right_side(self, symbols: Mapping[str, str] | None = None) -> str:
        """The formula in LaTeX, with other symbols where they are given."""
        return formula_latex(self.formula, {v.name: v.latex for v in self.variables} | dict(symbols or {}))

    def right_side_with(self, values: Mapping[str, Shown]) -> str:
        """The formula in LaTeX, with numbers and units."""
        return formula_latex(self.formula, {n: shown_latex(v) for n, v in self._bare(values).items()}, numbers=True)

    def right_side_text(self, values: Mapping[str, Shown]) -> str:
        texts = {name: shown_text(value) for name, value in self._bare(values).items()}
        return formula_text(self.formula, {name: f"({text})" if " " in text else text for name, text in texts.items()})

    def _bare(self, values: Mapping[str, Shown]) -> dict[str, Shown]:
        """An empirical fit takes bare numbers in its own units."""
        return {
            name: (magnitude_in(quantity(*value), self.units[name]), "") if name in self.units else value
            for name, value in values.items()
        }

    @property
    def latex(self) -> str:
        return f"{self.result.latex} = {self.right_side()}"

    @property
    def hidden_units(self) -> str:
        """A sentence in Markdown on the units that an empirical fit takes, or nothing."""
        named = [v for v in (*self.variables, self.result) if v.name in self.units]
        listed = ", ".join(f"${v.latex}$ in {unit_text(self.units[v.name])}" for v in named)
        return f"The constants of this fit are for {listed}." if named else ""

    def substitution(self, **arguments: Any) -> Working:
        """The worked calculation for single values, in the units they were given in."""
        values = self._read((), arguments)
        if any(np.ndim(value) for value in values.values()):
            raise InputError("A substitution shows single values. Pick one value from each array.")
        result = self.result.to_quantity(self.evaluate(values))
        shown = {
            v.name: as_shown(
                v.to_quantity(values.get(v.name, v.constant))
                if v.constant or v.is_temperature
                else Q(arguments[v.keyword])
            )
            for v in self.variables
        }
        return Working(self, self.result.name, self.result.latex, {}, shown, as_shown(result))

    def _repr_markdown_(self) -> str:
        rows = "\n".join(
            f"| ${v.latex}$ | {v.meaning} | {f'`{v.keyword}`' if v.constant is None else v.text(v.constant)} |"
            for v in self.variables
        )
        notes = " ".join(filter(None, (self.hidden_units, self.validity, self.source and f"Source: {self.source}.")))
        return f"**{self.title}**\n\n$${self.latex}$$\n\n| Symbol | Meaning | Keyword |\n|:-|:-|:-|\n{rows}\n\n{notes}"

    def __repr__(self) -> str:
        return f"{self.title}: {self.result.name} = {formula_text(self.formula, {})}"


@dataclass(frozen=True, eq=False, repr=False)
class Procedure(Equation):
    """A step that no single formula expresses: a table, a root, a shooting problem.

    `function` takes single SI values by symbol name, and `formula` is the LaTeX that stands for it. It must use nothing
    else that can change. So where it needs more data than its working should list, such as those of a whole line,
    `background` names them. They are passed like the others, but are not shown, and nobody is thought to misread them.
    """

    function: Callable[..., Any] = field(kw_only=True)
    background: Sequence[str] = field(default=(), kw_only=True)

    def _check_formula(self) -> None:
        """LaTeX has no variables to compare."""

    @property
    def expr(self) -> sympy.Expr:
        raise InputError(f"{self.title} is worked out numerically, so it has no expression.")

    def unchecked(self, values: Mapping[str, Any]) -> Any:
        arguments = {v.name: values.get(v.name, v.constant) for v in self.variables}
        arguments |= {name: values[name] for name in self.background}
        function = np.vectorize(self.function) if any(map(np.ndim, arguments.values())) else self.function
        with np.errstate(all="ignore"):
            return function(**arguments)

    def right_side(self, symbols: Mapping[str, str] | None = None) -> str:
        return self.formula

    def right_side_with(self, values: Mapping[str, Shown]) -> str:
        bare = self._bare(values)
        fitted = {name: (bare[name][0], unit) for name, unit in self.units.items()}
        pairs = [f"{v.latex} = {shown_latex(fitted.get(v.name, values[v.name]))}" for v in self.variables]
        rows = r" \\ ".join(r",\quad ".join(pairs[start : start + 3]) for start in range(0, len(pairs), 3))
        return rf"\ldots\ \text{{with}}\ \begin{{array}}{{l}} {rows} \end{{array}}"

    def right_side_text(self, values: Mapping[str, Shown]) -> str:
        return f"{self.title} with " + ", ".join(f"{name} = {shown_text(value)}" for name, value in values.items())

    def __repr__(self) -> str:
        return f"{self.title}: {self.result.name} from {', '.join(v.name for v in self.variables)}"
