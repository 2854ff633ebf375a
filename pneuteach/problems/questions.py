"""Make a Problem from a calculation and the file of its questions."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from pneuteach.calculation import Calculation, Step
from pneuteach.equation import check_formula_dimensions
from pneuteach.errors import InputError, look_up
from pneuteach.formula.grammar import names_in
from pneuteach.line import Line
from pneuteach.physics import equation_named
from pneuteach.problems.question_file import (
    BlankText,
    ChoiceText,
    DesignText,
    FormulaText,
    QuestionFile,
    SlipText,
    StepText,
    read_question_file,
)
from pneuteach.problems.typical import other_laws, typical_mistakes
from pneuteach.problems.verdict import VERDICT_OPTIONS, verdict
from pneuteach.problems.written_mistakes import replaced, written_mistake
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Design, Number, Option
from pneuteach.tutor.mistakes import Mistake, Values
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

# Braces in maths and in code are not places to fill.
_PLACE = re.compile(r"\$\$.*?\$\$|\$.*?\$|```.*?```|`.*?`|\{([^{}]+)\}", re.DOTALL)
_EQUATION_NAME = re.compile(r"[a-z_]+\.[a-z_]+")

_read_once = cache(read_question_file)


@dataclass(frozen=True)
class Questions:
    """The questions in the file at `path`, about one student's `calculation`.

    - `symbols` may be used in formulas, and `unknowns` are other variables that a formula may be asked for.
    - `facts` fill places such as {length} in the wording. A given fills the place of its own name.
    - `code` has the functions that the file needs, by name: a design's fault, or the SI result of a mistake.
    """

    path: Path
    calculation: Calculation
    _: KW_ONLY
    symbols: Sequence[Variable] = ()
    unknowns: Sequence[Variable] = ()
    facts: Mapping[str, object] = field(default_factory=dict)
    code: Mapping[str, Callable[[Values], Any]] = field(default_factory=dict)
    is_personal: bool = False

    def problem(self, line: Line | None = None, **drawing: Any) -> Problem:
        """The Problem, with its `line` and that line's `stations` or `unlisted` givens. A fault names the file."""
        file = self._file
        try:
            return Problem(
                file.name,
                file.title,
                self.calculation,
                self._blanks(),
                statement=self._filled(file.statement),
                on_paper=self._filled(file.on_paper),
                mistakes=(*self._mistakes(), *typical_mistakes(self.calculation)),
                symbols=self.symbols,
                line=line,
                example=self._example(),
                laws=other_laws,
                **drawing,
            )
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None

    @property
    def _file(self) -> QuestionFile:
        return _read_once(self.path)

    @cached_property
    def _steps(self) -> dict[str, Step]:
        return self.calculation.steps

    def _blanks(self) -> list[Blank]:
        file = self._file
        by_heading = file.ask if isinstance(file.ask, dict) else {"": file.ask}
        groups = {name: heading for heading, names in by_heading.items() for name in names}
        if sum(map(len, by_heading.values())) > len(groups):
            raise InputError("A blank is listed twice in ask.")
        texts: dict[str, BlankText] = {name: _without_wording(name) for name in self._steps}
        texts |= self._described(groups)
        for name in file.marks:
            look_up(name, groups, "blank")
        blanks = []
        for name, group in groups.items():
            text = look_up(name, texts, "step or question")
            try:
                blanks.append(self._blank(text, group))
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
        return blanks

    def _described(self, asked: Collection[str]) -> dict[str, BlankText]:
        """Wording that would never be shown is a fault, since its author would not notice."""
        file = self._file
        texts: dict[str, BlankText] = {}
        for text in (*file.step, *file.choice, *file.formula, *file.design):
            if text.name in texts:
                raise InputError(f"{text.name} is described twice. Keep one.")
            if isinstance(text, StepText):
                look_up(text.name, self._steps, "step")
            elif text.name not in asked:
                raise InputError(f"{text.name} is not listed in ask.")
            texts[text.name] = text
        return texts

    def _blank(self, text: BlankText, group: str) -> Blank:
        if not text.question and text.name not in self.calculation.entries:
            raise InputError("It needs a question.")
        common: dict[str, Any] = {
            "name": text.name,
            "question": self._filled(text.question),
            "group": group,
            "hints": [self._filled(hint) for hint in text.hints],
            "working": self._filled(text.working),
            "on_paper": self._filled(text.on_paper),
            "marks": self._file.marks.get(text.name, 1),
        }
        match text:
            case ChoiceText():
                return Choice(**common, options=self._options(text), answer=text.answer)
            case FormulaText():
                return self._formula(text, common)
            case DesignText():
                return self._design(text, common)
        assert isinstance(text, StepText)
        return Number(**common, tolerance=text.tolerance)

    def _options(self, text: ChoiceText) -> Mapping[str, Option]:
        step = self._steps.get(text.name)
        if not text.options and step and step.variable is verdict:
            return VERDICT_OPTIONS
        if not text.options:
            raise InputError("It needs options.")
        if text.answer is None and step is None:
            raise InputError("It needs an answer, or else a step of its name that gives one.")
        look_up(text.answer or str(self.calculation.values[text.name]), text.options, "option")
        return {key: Option(each.text, each.why, each.synonyms) for key, each in text.options.items()}

    def _design(self, text: DesignText, common: Mapping[str, Any]) -> Design:
        givens = list(self.calculation.givens)
        if text.name not in givens:
            raise InputError("It needs a given of its name, which holds one value that passes.")
        earlier = [other.name for other in self._file.design if other.name in givens[: givens.index(text.name)]]
        if text.after is not None and text.after not in earlier:
            raise InputError(f"after must name a design whose given comes before this one's, not {text.after!r}.")
        return Design(**common, fault=look_up(text.name, self.code, "function"), after=text.after)

    def _formula(self, text: FormulaText, common: Mapping[str, Any]) -> Algebra:
        symbols = {variable.name: variable for variable in self.symbols}
        unknown, formula = self._right_formula(text)
        definitions = {symbol: _written_out(value) for symbol, value in text.definitions.items()}
        slips = [
            (slip.name, self._advice(slip), wrong)
            for slip in text.mistakes
            for wrong in _wrong_formulas(slip, formula, unknown.name)
        ]
        formulas = formula, *definitions.values(), *(wrong for _, _, wrong in slips)
        for name in (*definitions, *text.ranges, *(name for each in formulas for name in names_in(each))):
            look_up(name, symbols, "symbol")
        if any(low >= high for low, high in text.ranges.values()):
            raise InputError("A range runs from its lower end to its higher.")
        if text.formula:  # an equation's dimensions have been checked already
            check_formula_dimensions(formula, unknown, self.symbols)
        aliases, refusals = self._other_symbols(text, {*symbols, unknown.name})
        return Algebra(
            **common,
            unknown=unknown,
            formula=formula,
            slips=slips,
            definitions=definitions,
            ranges=text.ranges,
            aliases=aliases,
            refusals=refusals,
        )

    def _other_symbols(self, text: FormulaText, symbols: set[str]) -> tuple[dict[str, str], dict[str, str]]:
        """The aliases and the refusals. A formula's own come before those of the file."""
        aliases = self._file.aliases | text.aliases
        refusals = {name: advice for name, advice in self._file.refusals.items() if name not in text.aliases}
        refusals |= text.refusals
        if taken := sorted(symbols.intersection([*aliases, *refusals])):
            raise InputError(f"{taken[0]} is a symbol already, so it cannot be an alias or be refused.")
        known = dict.fromkeys(sorted(symbols))
        for meaning in aliases.values():
            for name in names_in(meaning):
                look_up(name, known, "symbol")
        return {name: meaning for name, meaning in aliases.items() if name not in refusals}, refusals

    def _right_formula(self, text: FormulaText) -> tuple[Variable, str]:
        """The unknown, and the formula for it."""
        if text.equation:
            equation = equation_named(text.equation)
            unknown, formula = equation.result, equation.formula
        elif text.step:
            equation = look_up(text.step, self._steps, "step").equation
            unknown, formula = equation.result, equation.formula
        elif text.formula and text.unknown:
            formula = text.formula
        else:
            raise InputError("It needs a formula with its unknown, or an equation, or a step.")
        if text.unknown:
            known = {variable.name: variable for variable in (*self.symbols, *self.unknowns)}
            unknown = look_up(text.unknown, known, "symbol")
        return unknown, replaced(formula, text.replace)

    def _example(self) -> dict[str, float]:
        entries = self.calculation.entries
        return {
            name: look_up(name, entries, "given or step").variable.read(value)
            for name, value in self._file.example.items()
        }

    def _mistakes(self) -> list[Mistake]:
        """Each step's own come first, then those that several steps share."""
        placed = [(text, [step.name]) for step in self._file.step for text in step.mistakes]
        placed += [(text, text.steps) for text in self._file.mistake]
        mistakes = []
        for text, steps in placed:
            if not (text.default_numbers_only and self.is_personal):
                mistakes.append(written_mistake(text, self._advice(text), steps, self.calculation, self.code))
        return mistakes

    def _advice(self, mistake: SlipText) -> str:
        if mistake.advice:
            return mistake.advice
        file = self._file
        others: list[SlipText] = [slip for text in file.formula for slip in text.mistakes]
        others += [each for text in file.step for each in text.mistakes]
        for other in (*others, *file.mistake):
            if other.name == mistake.name and other.advice:
                return other.advice
        raise InputError(f"The mistake {mistake.name!r} has no advice.")

    def _filled(self, text: str) -> str:
        def fill(place: re.Match[str]) -> str:
            name = place[1]
            if name is None:
                return place[0]
            if name in self.facts:
                return f"{self.facts[name]}"
            return f"{look_up(name, self.calculation.givens, 'given').quantity}"

        if "{" not in text:
            return text
        return _PLACE.sub(fill, text)


@cache
def _without_wording(step: str) -> StepText:
    return StepText(name=step, hint=[])


def _written_out(formula_or_name: str) -> str:
    if _EQUATION_NAME.fullmatch(formula_or_name):
        return equation_named(formula_or_name).formula
    return formula_or_name


def _wrong_formulas(slip: SlipText, right: str, unknown: str) -> list[str]:
    """In a slip's own formula, the unknown stands for the right answer."""
    formulas = [re.sub(rf"\b{unknown}\b", f"({right})", formula) for formula in slip.formula]
    starts = [equation_named(name).formula for name in slip.equation]
    if not slip.replace:
        return formulas + starts
    return formulas + [replaced(start, parts) for start in starts or [right] for parts in slip.replace]
