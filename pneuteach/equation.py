"""An Equation: one formula, from which come its typeset form, its checked function and its worked substitution."""

from __future__ import annotations

import difflib
import inspect
import math
import re
import warnings
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from pneuteach import consistent
from pneuteach.conversion import GAUGE
from pneuteach.errors import CannotConvey, InputError, RangeWarning, UnitError
from pneuteach.formula.dimensions import check_dimensions, trials_for
from pneuteach.formula.function import function_of
from pneuteach.formula.grammar import names_in, parse
from pneuteach.rounding import FIGURES
from pneuteach.shown import Shown, as_shown, shown_latex, shown_text
from pneuteach.typeset import formula_latex, formula_text
from pneuteach.units import Q, Quantity, System, gauge_reading, magnitude_in, quantity, unit_text
from pneuteach.variable import Variable, at_stated_standard
from pneuteach.working import Plan, Working

if TYPE_CHECKING:
    import sympy

__all__ = ["Equation", "Procedure"]


def expression(formula: str, variables: Sequence[Variable]) -> sympy.Expr:
    """The sympy expression of a formula over `variables`."""
    from pneuteach.formula.symbolic import to_sympy  # sympy is slow to load

    return to_sympy(parse(formula), {variable.name: variable.symbol for variable in variables})


def check_formula_dimensions(
    formula: str, result: Variable, variables: Sequence[Variable], bare: Collection[str] = ()
) -> None:
    """Raise a UnitError unless the formula can give `result`. Those named in `bare` enter a fit as bare numbers."""
    # The result may share its name with an input, so the message calls it by its meaning.
    named = {v.name: v for v in variables} | {f"the {result.meaning}": result}
    units = tuple((name, None if v.name in bare else v.unit) for name, v in named.items())
    _check_units(formula, f"the {result.meaning}", units)


@lru_cache(maxsize=1024)  # a method makes the same sums for every line that it solves
def _check_units(formula: str, result: str, units: tuple[tuple[str, str | None], ...]) -> None:
    check_dimensions(parse(formula), result, dict(units), trials_for(dict(units)))


def range_in_words(low: str | None, high: str | None) -> str:
    """Limits such as those in an Equation's `ranges`, of which one may be None."""
    if low and high:
        return f"from {low} to {high}"
    if low:
        return f"above {low}"
    return f"below {high}"


def shown_value(variable: Variable, value: Any, system: System = "SI") -> Shown:
    """An SI value in its variable's unit, or a word."""
    if variable.unit is None:
        return str(value), ""
    return float(variable.to_quantity(value, system).magnitude), variable.display_unit(system)


def reading_of(variable: Variable, given: Quantity, used: float) -> Shown | None:
    """A value as it was given, if more than the size of its unit lies between it and the SI value `used`."""
    if (gauge := gauge_reading(given)) is not None:
        number, unit = as_shown(gauge)
        return None if math.isclose(magnitude_in(gauge, variable.si), used) else (number, unit + GAUGE)
    number, unit = as_shown(given)
    return None if math.isclose(number * consistent.size_of(unit).factor, used) else (number, unit)


def _has_symbol(maths: str, latex: str) -> bool:
    without_words = re.sub(r"\\text\w*\{[^}]*\}", " ", maths)
    return bool(re.search(rf"(?<![\w\\])(?<!Delta ){re.escape(latex)}(?!\w)", without_words))


class _Signature:
    """Gives each equation its own keywords for Shift-Tab, and leaves the class's signature alone."""

    def __get__(self, equation: Equation | None, _: type) -> inspect.Signature | None:
        if equation is None:
            return None
        parameters = [
            inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, annotation=_kind_of_value(variable))
            for keyword, variable in equation._by_keyword.items()
        ]
        return inspect.Signature(parameters, return_annotation=_kind_of_value(equation.result))


def _kind_of_value(variable: Variable) -> str:
    if variable.unit is None:
        return "a word"
    return variable.unit or "a pure number"


@dataclass(frozen=True, eq=False, repr=False)
class Equation:
    """`result = formula`, callable with quantities by keyword.

    The formula is over the names of `variables`. It is refused if it cannot be read, or if its dimensions are wrong.

    - `idea` says in words what the equation does. It is the first hint for any blank that uses it.
    - `source` is where we read it, and `author` whose law it is, if the source only quotes it.
    - `validity` states the range in words, and `ranges` the limits that are checked: {"d_p": ("500 um", None)}.
    - `units` names the units hidden in an empirical fit, where variables enter as bare numbers: {"d_p": "mm"}.
    - `rivals` are other accepted laws, as formulas over the same variables. They, or a chart, give a close answer.
    - `impossible` says what it means when the result has no physical value.
    - `example` is a doctest.

    >>> from pneuteach.physics.notation import L, V_p
    >>> t = Variable("t", "time", "t", "time in the pipe", "s")
    >>> Equation("Residence time", t, "L / V_p", (L, V_p))(length=Q("40 m"), particle_velocity=Q("16 m/s"))
    2.5 s
    """

    title: str
    result: Variable
    formula: str
    variables: Sequence[Variable]
    _: KW_ONLY
    idea: str = ""
    author: str = ""
    source: str = ""
    validity: str = ""
    ranges: Mapping[str, tuple[str | None, str | None]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    rivals: Sequence[str] = ()
    impossible: str = ""
    example: str = ""

    __signature__ = _Signature()

    def __post_init__(self) -> None:
        self._check_formula()
        object.__setattr__(self, "__doc__", self._help())

    def _check_formula(self) -> None:
        try:
            names = set(names_in(self.formula))
        except InputError as error:
            raise InputError(f"{self.title}: {error} What no formula can say is a Procedure.") from None
        if odd := names ^ {v.name for v in self.variables}:
            raise InputError(f"{self.title}: the formula and its variables disagree about {sorted(odd)}")
        try:
            check_formula_dimensions(self.formula, self.result, self.variables, self.units)
        except UnitError as error:
            mend = "If its constants hide units, as those of a fit do, name the variables' units with `units`."
            raise UnitError(f"{self.title}: {error} {mend}") from None

    def _help(self) -> str:
        keywords = [f"    {v.keyword}: {v.meaning} ({_kind_of_value(v)})" for v in self._by_keyword.values()]
        parts = [
            repr(self),
            self.idea,
            "\n".join(["Takes, by keyword, in these or any other units:", *keywords]),
            f"Gives the {self.result.meaning} ({_kind_of_value(self.result)}).",
            self.validity,
            self.citation,
            inspect.cleandoc(self.example),
        ]
        return "\n\n".join(filter(None, parts))

    @cached_property
    def expr(self) -> sympy.Expr:
        """The right-hand side, as a sympy expression."""
        return expression(self.formula, self.variables)

    @property
    def eq(self) -> sympy.Eq:
        """Both sides, as a sympy equation."""
        import sympy

        return sympy.Eq(self.result.symbol, self.expr, evaluate=False)

    def rewritten(self, formula: str) -> Equation:
        """The same equation with another formula over the same variables, or some of them."""
        names = names_in(formula)
        return replace(self, formula=formula, variables=[v for v in self.variables if v.name in names])

    # Evaluating

    def __call__(self, *positional: Any, **arguments: Any) -> Quantity:
        """The result, from a quantity or an array for each keyword. Outside a checked range it warns."""
        values = self._read(positional, arguments)
        result = self.evaluate(values)
        for message in self.out_of_range(values):
            warnings.warn(message, RangeWarning, stacklevel=2)
        if self.result.unit is None:
            return result
        return self.result.to_quantity(result)

    def unchecked(self, values: Mapping[str, Any]) -> Any:
        """The result in SI from SI values by symbol name, with no checks: for solvers and for re-running mistakes."""
        return self.with_function(self._function, values)

    def with_formula(self, formula: str, values: Mapping[str, Any]) -> Any:
        """As `unchecked`, by another formula over the same symbols. It may be a mistake, with the wrong dimensions."""
        return self.with_function(function_of(formula, tuple(v.name for v in self.variables)), values)

    def with_function(self, function: Callable[..., Any], values: Mapping[str, Any]) -> Any:
        """As `unchecked`, by a function that takes a number for each of `variables`, as the formula does."""
        arguments = [values.get(name, constant) * scale for name, constant, scale in self._arguments]
        with np.errstate(all="ignore"):
            return function(*arguments) / self._result_scale

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """As `unchecked`, but an impossible result is an error."""
        result = self.unchecked(values)
        if self.result.unit is not None and not self.result.allows(result):
            reason = self.impossible or f"The {self.result.meaning} must be {self.result.domain}: check the inputs."
            raise CannotConvey(f"{self.title} has no physical result here. {reason}")
        return result

    def out_of_range(self, values: Mapping[str, Any]) -> list[str]:
        """A warning for each checked range that these SI values leave."""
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
        if arrays := {name: value.shape for name, value in values.items() if isinstance(value, np.ndarray)}:
            try:
                np.broadcast_shapes(*arrays.values())
            except ValueError:
                sizes = ", ".join(f"{k} {arrays[v.name]}" for k, v in by_keyword.items() if v.name in arrays)
                raise InputError(f"{self.title} got arrays of different sizes: {sizes}. Make them match.") from None
        if self._standard_flows:
            flows = {v.name: arguments[v.keyword] for v in self._standard_flows}
            values |= at_stated_standard(self.variables, flows, values)
        return values

    @cached_property
    def _standard_flows(self) -> list[Variable]:
        """The inputs whose unit may name another standard state than the one that is stated beside them."""
        return [v for v in self._by_keyword.values() if v.role == "standard flow"]

    def _call_fault(self, arguments: Mapping[str, Any], positional: bool) -> str:
        call = "Call it with " + ", ".join(f"{keyword}=..." for keyword in self._by_keyword) + "."
        if positional:
            return f"{self.title} takes its arguments by name. {call}"
        if strays := [name for name in arguments if name not in self._by_keyword]:
            near = [keyword for keyword, v in self._by_keyword.items() if v.name == strays[0]]
            near += difflib.get_close_matches(strays[0], self._by_keyword, 1)
            guess = f"Did you mean {near[0]}? " if near else ""
            return f"{self.title} has no argument {strays[0]}. {guess}{call}"
        return f"{self.title} also needs {', '.join(k for k in self._by_keyword if k not in arguments)}. {call}"

    @cached_property
    def _by_keyword(self) -> dict[str, Variable]:
        return {v.keyword: v for v in self.variables if v.constant is None}

    @cached_property
    def _arguments(self) -> list[tuple[str, Any, Any]]:
        # The scale is a numpy float so that a bad input gives NaN, never a complex number or an exception.
        return [(v.name, v.constant, np.float64(self._scale(v))) for v in self.variables]

    def _scale(self, variable: Variable) -> float:
        """How many of the fit's own units make one SI unit."""
        hidden = self.units.get(variable.name)
        if not hidden:
            return 1.0
        if magnitude_in(quantity(0.0, variable.si), hidden):
            raise UnitError(f"{self.title}: a fit cannot take {hidden}. Name K, and subtract its zero in the formula.")
        return magnitude_in(quantity(1.0, variable.si), hidden)

    @cached_property
    def _result_scale(self) -> float:
        return self._scale(self.result)

    @cached_property
    def _function(self) -> Callable[..., Any]:
        return function_of(self.formula, tuple(v.name for v in self.variables))

    @cached_property
    def _limits(self) -> list[tuple[Variable, float, float, str]]:
        limits = []
        for variable in self.variables:
            if variable.name in self.ranges:
                low, high = self.ranges[variable.name]
                lowest = magnitude_in(Q(low), variable.si) * (1 - 1e-9) if low else -np.inf
                highest = magnitude_in(Q(high), variable.si) * (1 + 1e-9) if high else np.inf
                limits.append((variable, lowest, highest, range_in_words(low, high)))
        return limits

    # Showing

    def right_side(self, symbols: Mapping[str, str] | None = None) -> str:
        """The formula in LaTeX, with other symbols where they are given."""
        return formula_latex(self.formula, {v.name: v.latex for v in self.variables} | dict(symbols or {}))

    def right_side_with(self, values: Mapping[str, Shown], digits: int | None = FIGURES) -> str:
        """The formula in LaTeX, with numbers and units."""
        numbers = {name: shown_latex(value, digits) for name, value in self._bare(values).items()}
        return formula_latex(self.formula, numbers, numbers=True)

    def right_side_text(self, values: Mapping[str, Shown], digits: int | None = FIGURES) -> str:
        """The formula in plain text, with numbers and units."""
        texts = {name: shown_text(value, digits) for name, value in self._bare(values).items()}
        bracketed = {name: f"({text})" for name, text in texts.items() if " " in text or text.startswith("-")}
        return formula_text(self.formula, {"log": "ln"} | texts | bracketed)  # a calculator's log is to base 10

    def _plan(self, values: Mapping[str, Shown], result: Shown, system: System) -> Plan:
        def calculator(numbers: Mapping[str, float]) -> float:
            with np.errstate(all="ignore"):
                return float(self._function(*(np.float64(numbers[v.name]) for v in self.variables)))

        fitted = {name: self.units[name] for name in values if name in self.units}
        units, unit = consistent.for_formula(
            calculator, values, result, fitted, self.units.get(self.result.name), system
        )
        return Plan(units, unit, calculator)

    def _bare(self, values: Mapping[str, Shown]) -> dict[str, Shown]:
        """An empirical fit takes bare numbers in its own units."""
        fitted = values.keys() & self.units.keys()
        return {**values, **{name: (magnitude_in(quantity(*values[name]), self.units[name]), "") for name in fitted}}

    @property
    def latex(self) -> str:
        """Both sides, in LaTeX."""
        return f"{self.result.latex} = {self.right_side()}"

    @property
    def citation(self) -> str:
        """A sentence that names the author and the source, or nothing."""
        if self.author:
            return f"Source: {self.author}, as quoted in {self.source}."
        return self.source and f"Source: {self.source}."

    @property
    def hidden_units(self) -> str:
        """A sentence in Markdown on the units that an empirical fit takes, or nothing."""
        named = [v for v in (*self.variables, self.result) if v.name in self.units]
        if not named:
            return ""
        listed = ", ".join(f"${v.latex}$ in {unit_text(self.units[v.name])}" for v in named)
        return f"The constants of this fit are for {listed}."

    def substitution(self, **arguments: Any) -> Working:
        """The worked calculation for single values, from the units they were given in."""
        values = self._read((), arguments)
        if any(isinstance(value, np.ndarray) for value in values.values()):
            raise InputError("A substitution shows single values. Pick one value from each array.")
        result = self.evaluate(values)
        shown, readings = {}, {}
        for v in self.variables:
            shown[v.name] = shown_value(v, values.get(v.name, v.constant))
            if v.constant is not None or v.unit is None:
                continue
            given, used = Q(arguments[v.keyword]), values[v.name]
            if reading := reading_of(v, given, used):
                readings[v.name] = reading
            if not reading or gauge_reading(given) is not None:
                unit = as_shown(given)[1]
                shown[v.name] = used / consistent.size_of(unit).factor, unit
        symbols = {v.name: v.latex for v in self.variables}
        name, symbol = self.result.name, self.result.latex
        return Working(self, name, symbol, symbols, shown, shown_value(self.result, result), readings=readings)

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

    `by_hand` is the rule, table or iteration with which the step is done on paper, in Markdown with $maths$. A printed
    sheet gives it in place of `formula`, followed by the `equations` that it refers to. Without it, the sheet gives
    the step's value, or two runs to interpolate between if the step is asked.
    """

    function: Callable[..., Any] = field(kw_only=True)
    background: Sequence[str] = field(default=(), kw_only=True)
    by_hand: str = field(default="", kw_only=True)
    equations: Sequence[Equation] = field(default=(), kw_only=True)

    def _check_formula(self) -> None:
        """LaTeX has no variables to compare."""

    @property
    def expr(self) -> sympy.Expr:
        """Always an error: there is none."""
        raise InputError(f"{self.title} is worked out numerically, so it has no expression.")

    def unchecked(self, values: Mapping[str, Any]) -> Any:
        """The function's result, for single SI values or for each of an array."""
        arguments = {v.name: values.get(v.name, v.constant) for v in self.variables}
        if not values.keys() >= set(self.background):
            raise InputError(f"{self.title} also needs {', '.join(self.background)}, so it works only as a step.")
        arguments |= {name: values[name] for name in self.background}
        function = np.vectorize(self.function) if any(map(np.ndim, arguments.values())) else self.function
        with np.errstate(all="ignore"):
            return function(**arguments)

    def right_side(self, symbols: Mapping[str, str] | None = None) -> str:
        """The LaTeX that stands for the procedure."""
        return self.formula

    def right_side_with(self, values: Mapping[str, Shown], digits: int | None = FIGURES) -> str:
        """The inputs listed in LaTeX, three to a row."""
        bare = self._bare(values)
        fitted = {name: (bare[name][0], self.units[name]) for name in values.keys() & self.units.keys()}
        pairs = [f"{v.latex} = {shown_latex(fitted.get(v.name, values[v.name]), digits)}" for v in self.variables]
        rows = r" \\ ".join(r",\quad ".join(pairs[start : start + 3]) for start in range(0, len(pairs), 3))
        return rf"\ldots\ \text{{with}}\ \begin{{array}}{{l}} {rows} \end{{array}}"

    def right_side_text(self, values: Mapping[str, Shown], digits: int | None = FIGURES) -> str:
        """The inputs listed in plain text."""
        listed = ", ".join(f"{name} = {shown_text(value, digits)}" for name, value in values.items())
        return f"{self.title} with {listed}"

    def _plan(self, values: Mapping[str, Shown], result: Shown, system: System) -> Plan:
        """Only the inputs that its LaTeX has are converted, since nobody works with the others."""
        units = {v.name: values[v.name][1] for v in self.variables if v.unit is not None}
        written = {v.name: units[v.name] for v in self.variables if v.name in units and self._writes(v)}
        units |= consistent.for_procedure(written, result[1], "SI" if self.units else system)
        units |= {name: unit for name, unit in self.units.items() if name in units}
        return Plan(units, self.units.get(self.result.name, result[1]), None)

    @property
    def is_written_out(self) -> bool:
        """Whether its LaTeX has all that it depends on, and so is a rule and not a stand-in."""
        return not self.background and all(map(self._writes, self.variables))

    def _writes(self, variable: Variable) -> bool:
        return _has_symbol(self.formula, variable.latex)

    def by_hand_has(self, latex: str) -> bool:
        """Whether this symbol stands in `by_hand`, or in an equation that it refers to."""
        maths = [*self.by_hand.replace("$$", "$").split("$")[1::2], *(each.latex for each in self.equations)]
        return any(_has_symbol(part, latex) for part in maths)

    def __repr__(self) -> str:
        return f"{self.title}: {self.result.name} from {', '.join(v.name for v in self.variables)}"
