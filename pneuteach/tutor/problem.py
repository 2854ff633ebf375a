"""A Problem: a calculation, and what a student is asked about it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from pneuteach.calculation import Calculation, Entry, Given, Step
from pneuteach.equation import Equation, Procedure, expression
from pneuteach.errors import InputError, look_up, unknown_name
from pneuteach.line import Line
from pneuteach.markup import escape, markdown_table
from pneuteach.shown import as_given, shown_latex
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Design, Number, Written
from pneuteach.tutor.mistakes import Mistake
from pneuteach.units import Q, Quantity, as_text, gauge_reading, unit_text
from pneuteach.variable import Variable

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True, eq=False)
class Problem:
    """`asked` lists the blanks in teaching order; a bare name is a Number.

    `statement` sets the task in Markdown, with this student's numbers. `symbols` are those that formulas may use.
    `line` is the conveying line, if there is one to draw, and `stations` letters the joints of its route.
    `unlisted` names the givens that only the drawing shows. Without `shows_formulas`, what is handed out lists none.
    `on_paper` is Markdown with what a printed sheet needs besides, because the lesson says it in prose.

    `found` names the givens that are worked out for the student, since nobody could by hand. They stand below the
    table. `figures` has the significant figures of any given that is printed with fewer than six. Where a problem was
    released with other givens than it prints, `released_givens` has those: notebooks and programs still ask for them.

    Two more help to explain a wrong answer: `example` has the SI values of the lesson's worked example, by given, and
    `laws()` gives the equations that a student may take in place of the right one.
    """

    name: str
    title: str
    calculation: Calculation
    asked: Sequence[Blank | str]
    _: KW_ONLY
    statement: str = ""
    mistakes: Sequence[Mistake] = ()
    symbols: Sequence[Variable] = ()
    line: Line | None = None
    stations: Mapping[int, str] = field(default_factory=dict)
    unlisted: Collection[str] = ()
    found: Collection[str] = ()
    figures: Mapping[str, int] = field(default_factory=dict)
    released_givens: Mapping[str, Quantity] = field(default_factory=dict)
    shows_formulas: bool = True
    on_paper: str = ""
    example: Mapping[str, float] = field(default_factory=dict)
    laws: Callable[[], Iterable[Equation]] = tuple

    is_exam: ClassVar[bool] = False  # whether it is sealed, so that answers are recorded and not judged

    @cached_property
    def blanks(self) -> dict[str, Blank]:
        """Every blank by name, in teaching order, with the question and group of its step where it has none."""
        blanks = [self._completed(Number(blank) if isinstance(blank, str) else blank) for blank in self.asked]
        return {blank.name: blank for blank in blanks}

    def _completed(self, blank: Blank) -> Blank:
        entry = self.calculation.entries.get(blank.name)
        if entry is None:
            if isinstance(blank, Number | Design) or (isinstance(blank, Choice) and blank.answer is None):
                raise InputError(f"The blank {blank.name} needs an entry of that name in the calculation.")
            return blank
        question = escape(entry.meaning[0].upper() + entry.meaning[1:])
        if entry.latex != rf"\text{{{entry.name}}}":  # a word needs no symbol
            question += f", ${entry.latex}$"
        return replace(blank, question=blank.question or question, group=blank.group or entry.group)

    def blank(self, name: str) -> Blank:
        """The blank of this name, or an error that suggests the nearest."""
        if not isinstance(name, str):
            raise InputError('Give the name of the blank first, in quotes, as in sheet.check("P_b", P_b).')
        return look_up(name, self.blanks, "blank")

    @cached_property
    def givens(self) -> dict[str, Given]:
        """What the student is told. A design choice is a given of the calculation, but is not among these."""
        left_out = {*self.blanks, *self.unlisted}
        return {name: given for name, given in self.calculation.givens.items() if name not in left_out}

    @cached_property
    def in_play(self) -> set[str]:
        """The names of the entries that a student can have at hand: the givens, the blanks and the steps on the way."""
        entries = list(self.calculation.entries)
        names = set(self.givens)
        for name, blank in self.blanks.items():
            if isinstance(blank, Design):  # it may be judged by any step before it
                names.update(entries[: entries.index(name)])
            names.update(self.calculation.behind(name))
        return names

    @property
    def ambient(self) -> Quantity:
        """What a gauge pressure is counted from."""
        if self.line is not None:
            return self.line.gas.ambient_pressure
        if ambient := self.calculation.ambient:
            return ambient.quantity
        return Q("1 atm")

    def entry(self, name: str) -> Entry | None:
        """The given or step of this name. A formula or a concept question has none."""
        return self.calculation.entries.get(name)

    def expression(self, formula: str) -> sympy.Expr:
        """A formula over this problem's symbols, for sympy."""
        return expression(formula, self.symbols)

    def asks_formula_of(self, step: Step) -> str | None:
        """The blank whose answer is this step's formula, in its equation's symbols or its inputs', if there is one."""
        formulas = [blank for blank in self.blanks.values() if isinstance(blank, Algebra)]
        if not formulas or isinstance(step.equation, Procedure):
            return None
        symbols = {variable.name: variable.symbol for variable in self.symbols}
        forms = []
        for names in ({}, step.inputs):
            swaps = {v.symbol: symbols.get(names.get(v.name, v.name), v.symbol) for v in step.equation.variables}
            forms.append(step.equation.expr.xreplace(swaps))
        return next((blank.name for blank in formulas if self.expression(blank.formula) in forms), None)

    def right_choice(self, choice: Choice) -> str:
        """The key of the right option."""
        return choice.answer or str(self.calculation.values[choice.name])

    def answer(self, name: str) -> Quantity | str:
        """The key: a quantity, or the text of a choice, a formula or a model answer."""
        blank = self.blank(name)
        if isinstance(blank, Choice):
            return self.right_choice(blank)
        if isinstance(blank, Algebra):
            return blank.formula
        if isinstance(blank, Written):
            return blank.working
        return self.calculation[name]

    def unit(self, name: str) -> str | None:
        """The usual unit of a blank: "" for a pure number, and None for an answer that is no number."""
        if isinstance(self.blank(name), Choice | Algebra | Written):
            return None
        return unit_text(self.calculation.entries[name].variable.display_unit(self.calculation.system))

    def question(self, name: str, alone: bool = False) -> str:
        """The question in Markdown, with the options of a choice. `alone` words it for a page without the lesson."""
        blank = self.blank(name)
        question = blank.printed if alone else blank.question
        if not isinstance(blank, Choice):
            return question.strip()
        listed = "\n".join(f"- `{key}`: {option.text}" for key, option in blank.options.items())
        return f"{question}\n\n{listed}".strip()

    def letter(self, name: str) -> str:
        """What numbers the blank on an exam paper, such as "(a)". Other problems have none."""
        return ""

    def worth(self, name: str) -> str:
        """What to say of a blank's marks: "optional", "3 marks", or nothing where they are all worth 1."""
        marks = self.blank(name).marks
        if not marks:
            return "optional"
        if not self.is_exam and all(blank.marks in (0, 1) for blank in self.blanks.values()):
            return ""
        return "1 mark" if marks == 1 else f"{marks:g} marks"

    def label(self, name: str, bold: bool = False) -> str:
        """Markdown for the start of a question: its letter, its name and its worth, as far as it has them."""
        letter, worth = self.letter(name), self.worth(name)
        code = f"**`{name}`**" if bold else f"`{name}`"
        return " ".join(filter(None, [letter and f"**{letter}**", code, worth and f"*({worth})*"]))

    def givens_table(self, names: Sequence[str] = ()) -> str:
        """The givens in Markdown: all of them, or those named."""
        if strays := [name for name in names if name not in self.givens]:
            raise InputError(unknown_name(strays[0], self.givens, "given"))
        rows, found = [], []
        for name in names or self.givens:
            given = self.givens[name]
            value = self.given_latex(given)
            if name in self.found:
                found.append(
                    f"**Worked out for you:** the {escape(given.meaning)}, ${given.latex} = {value}$ (`{name}`)."
                )
            else:
                rows.append([escape(given.meaning), f"${given.latex}$", f"`{name}`", f"${value}$"])
        table = markdown_table([["Given", "Symbol", "Name", "Value"], *rows], "llll")
        return "\n\n".join([table, *found] if rows else found)

    def given_latex(self, given: Given) -> str:
        """Its value in LaTeX, with the figures that every page prints."""
        return shown_latex(self.shown_given(given), self.figures.get(given.name, 6))

    def shown_given(self, given: Given) -> tuple[Any, str]:
        """A temperature or a gauge pressure stays as it was given, since making it absolute is the student's job."""
        if given.variable.is_temperature or gauge_reading(given.quantity) is not None:
            return as_given(given.quantity)
        return self.calculation.shown(given.name)

    def key(self) -> dict[str, dict[str, dict[str, Any]]]:
        """The givens and the answers, as `pneuteach key --json` prints them.

        `given` has those that the problem was released with. Any that it has printed since are `also_given`.
        """

        def plain(name: str, value: Quantity | str) -> dict[str, Any]:
            if isinstance(value, str):
                return {"value": value, "unit": None}
            if name in self.blanks and name in self.calculation.steps:
                unit = self.calculation.entries[name].variable.display_unit(self.calculation.system)
                return {"value": float(value.magnitude), "unit": unit}
            return {"value": float(value.magnitude), "unit": as_text(1.0 * value.units).partition(" ")[2]}

        printed = {name: given.quantity for name, given in self.givens.items()}
        given = {name: value for name, value in self.released_givens.items() if name not in self.blanks} or printed
        key = {
            "given": {name: plain(name, value) for name, value in given.items()},
            "answers": {name: plain(name, self.answer(name)) for name in self.blanks},
        }
        if others := {name: plain(name, value) for name, value in printed.items() if name not in given}:
            key["also_given"] = others
        return key
