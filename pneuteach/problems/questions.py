"""Make a Problem from a calculation and the file of its questions."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from pneuteach.calculation import Calculation, Step
from pneuteach.equation import check_formula_dimensions
from pneuteach.errors import InputError, look_up, unknown_name
from pneuteach.formula.grammar import names_in
from pneuteach.line import Line
from pneuteach.markup import MATHS, listed
from pneuteach.physics import equation_named
from pneuteach.problems.faults import Faults
from pneuteach.problems.question_file import (
    BlankText,
    ChoiceText,
    DesignText,
    FormulaText,
    QuestionFile,
    SlipText,
    StepText,
    WrittenText,
    read_question_file,
)
from pneuteach.problems.typical import other_laws, typical_mistakes
from pneuteach.problems.verdict import VERDICT_OPTIONS, verdict
from pneuteach.problems.written_mistakes import replaced, written_mistake
from pneuteach.tutor.answers import read_choice
from pneuteach.tutor.blanks import Algebra, Blank, Choice, Design, Number, Option, Written
from pneuteach.tutor.mistakes import Mistake, Values
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable

# Braces in maths and in code are not places to fill.
_PLACE = re.compile(r"\{([^{}]+)\}|" + MATHS.pattern, MATHS.flags)
_EQUATION_NAME = re.compile(r"[a-z_]+\.[a-z_]+")

_read_once = cache(read_question_file)


@dataclass(frozen=True)
class Questions:
    """The questions in the file at `path`, or in one that is read already, about one student's `calculation`.

    - `symbols` may be used in formulas, and `unknowns` are other variables that a formula may be asked for.
    - `facts` fill places such as {length} in the wording. A given fills the place of its own name.
    - `code` has the functions that the file needs, by name: a design's fault, or the SI result of a mistake.
    - `inherited` are another problem's blanks, which may be asked too. `typical` takes the place of the usual mistakes.
    """

    path: Path | QuestionFile
    calculation: Calculation
    _: KW_ONLY
    symbols: Sequence[Variable] = ()
    unknowns: Sequence[Variable] = ()
    facts: Mapping[str, object] = field(default_factory=dict)
    code: Mapping[str, Callable[[Values], Any]] = field(default_factory=dict)
    is_personal: bool = False
    inherited: Mapping[str, Blank] = field(default_factory=dict)
    typical: Sequence[Mistake] = ()

    def problem(self, line: Line | None = None, **more: Any) -> Problem:
        """The Problem, with its `line` and any `more` of its fields. An InputError has a line for each fault."""
        file, faults = self._file, Faults()
        statement, on_paper, example = "", "", {}
        with faults.at("statement"):
            statement = self._filled(file.statement)
        with faults.at("on_paper"):
            on_paper = self._filled(file.on_paper)
        with faults.at("example"):
            example = self._example()
        blanks, mistakes = self._blanks(faults), self._mistakes(faults)
        if faults.lines:
            source = f"{self.path}: " if isinstance(self.path, Path) else ""
            raise InputError(source + "\n".join(faults.lines))
        return Problem(
            file.name,
            file.title,
            self.calculation,
            blanks,
            statement=statement,
            on_paper=on_paper,
            mistakes=(*mistakes, *(self.typical or typical_mistakes(self.calculation))),
            symbols=self.symbols,
            line=line,
            example=example,
            laws=other_laws,
            **more,
        )

    @property
    def _file(self) -> QuestionFile:
        return _read_once(self.path) if isinstance(self.path, Path) else self.path

    @cached_property
    def _steps(self) -> dict[str, Step]:
        return self.calculation.steps

    def _blanks(self, faults: Faults) -> list[Blank]:
        file = self._file
        by_heading = file.by_heading
        groups = {name: heading for heading, names in by_heading.items() for name in names}
        if sum(map(len, by_heading.values())) > len(groups):
            faults.add("", "A blank is listed twice in ask.")
        texts: dict[str, BlankText] = {name: _without_wording(name) for name in (*self._steps, *self.inherited)}
        texts |= self._described(groups, faults)
        for name in file.marks:
            with faults.at("marks"):
                look_up(name, groups, "blank")
        blanks = []
        for name, group in groups.items():
            if name in faults.names:
                continue
            if name in self.calculation.givens and name not in texts:
                faults.add("ask", f"{name} is a given, so it cannot be asked for.")
            elif name not in texts:
                faults.add("ask", unknown_name(name, texts, "step or question"))
            else:
                with faults.at(name):
                    blanks.append(self._inherited(texts[name], group) or self._blank(texts[name], group))
        return blanks

    def _described(self, asked: Collection[str], faults: Faults) -> dict[str, BlankText]:
        """Wording that would never be shown is a fault, since its author would not notice."""
        file = self._file
        texts: dict[str, BlankText] = {}
        for text in (*file.step, *file.choice, *file.formula, *file.design, *file.written):
            names_a_word = isinstance(text, ChoiceText) and self._gives_a_word(text.name)
            if text.name in texts and not (names_a_word and isinstance(texts[text.name], StepText)):
                faults.add("", f"{text.name} is described twice. Keep one.")
            elif isinstance(text, StepText) and text.name not in self._steps:
                faults.add("", unknown_name(text.name, self._steps, "step"))
            elif not isinstance(text, StepText) and text.name not in asked:
                faults.add("", f"{text.name} is not listed in ask.")
            elif text.name in self.calculation.entries and not (
                names_a_word or isinstance(text, StepText | DesignText)
            ):
                faults.add("", f"{text.name} is the name of a given or step too. Give the question its own.")
                faults.names.add(text.name)
            else:
                texts[text.name] = text
        return texts

    def _gives_a_word(self, name: str) -> bool:
        return name in self._steps and self._steps[name].variable.unit is None

    def _inherited(self, text: BlankText, group: str) -> Blank | None:
        """Another problem's blank of this name, with whatever `text` says otherwise."""
        blank = self.inherited.get(text.name)
        if blank is None or not isinstance(text, StepText):
            return None
        changes = {key: value for key, value in self._wording(text, group).items() if value}
        if text.tolerance and isinstance(blank, Number):
            changes["tolerance"] = text.tolerance
        changes["marks"] = self._marks(text, blank.marks)
        return replace(blank, **changes)

    def _marks(self, text: BlankText, usual: float = 1) -> float:
        if text.marks is None:
            return self._file.marks.get(text.name, usual)
        if self._file.marks.get(text.name, text.marks) != text.marks:
            raise InputError("Its marks are given twice, and differ. Remove one.")
        return text.marks

    def _wording(self, text: BlankText, group: str) -> dict[str, Any]:
        return {
            "name": text.name,
            "question": self._filled(text.question),
            "group": group,
            "hints": [self._filled(hint) for hint in text.hints],
            "working": self._filled(text.working),
            "on_paper": self._filled(text.on_paper),
            "marks": self._marks(text),
        }

    def _blank(self, text: BlankText, group: str) -> Blank:
        if not text.question and text.name not in self.calculation.entries:
            raise InputError("It needs a question.")
        common = self._wording(text, group)
        match text:
            case ChoiceText():
                return _unmistakable(Choice(**common, options=self._options(text), answer=text.answer))
            case FormulaText():
                return self._formula(text, common)
            case DesignText():
                return self._design(text, common)
            case WrittenText():
                return Written(**common)
        assert isinstance(text, StepText)
        if self._gives_a_word(text.name):
            raise InputError("Its answer is a word. Add a [[choice]] of this name, with the words as its options.")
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
        if len(text.options) == 1:
            raise InputError("It needs more than one option.")
        return {
            key: Option(self._filled(each.text), self._filled(each.why), each.synonyms)
            for key, each in text.options.items()
        }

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
        if text.in_terms_of:
            refusals |= self._ruled_out(text, formula, unknown)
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

    def _ruled_out(self, text: FormulaText, formula: str, unknown: Variable) -> dict[str, str]:
        """Advice for each symbol that the answer is not to be in terms of."""
        symbols = {variable.name: variable for variable in self.symbols}
        allowed = [look_up(name, symbols, "symbol").name for name in text.in_terms_of]
        others = [name for name, each in symbols.items() if name not in (*allowed, unknown.name) and not each.constant]
        if used := [name for name in names_in(formula) if name in others]:
            raise InputError(f"Its own formula has {listed(used)}, which in_terms_of leaves out.")
        return {name: f"Write it without {name}, in terms of {listed(allowed)}." for name in others}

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

    def _mistakes(self, faults: Faults) -> list[Mistake]:
        """Each step's own come first, then those that several steps share."""
        placed = [(text, [step.name]) for step in self._file.step for text in step.mistakes]
        placed += [(text, text.steps) for text in self._file.mistake]
        mistakes = []
        for text, steps in placed:
            if not (text.default_numbers_only and self.is_personal):
                with faults.at(f"step {steps[0]}" if len(steps) == 1 else ""):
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
        raise InputError(f'The mistake {mistake.name!r} has no advice. Add advice = "what to tell the student".')

    def _filled(self, text: str) -> str:
        def fill(place: re.Match[str]) -> str:
            name = unicodedata.normalize("NFKC", place[1] or "").strip()
            if not re.fullmatch(r"[^\W\d][^\s,]*", name):  # such as {1, 2}
                return place[0]
            if name in self._steps and name not in self.facts:
                raise InputError(f"{{{name}}} is a step, and only a given can be shown so.")
            if name in self.facts:
                return f"{self.facts[name]}"
            return f"{look_up(name, self.calculation.givens, 'given').quantity}"

        if "{" not in text:
            return text
        return _PLACE.sub(fill, text)


def _unmistakable(choice: Choice) -> Choice:
    """Answers are read without regard to case and signs, so "+1" and "-1" would be one option."""
    for key, option in choice.options.items():
        for word in (key, *option.synonyms):
            if (read := read_choice(word, choice)) != key:
                raise InputError(f"A typed {word!r} cannot be told from the option {read!r}. Use letters that differ.")
    return choice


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
