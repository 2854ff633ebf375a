"""What an exercise asks: its wording as a question file, and from that the Problem of one student."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.errors import InputError
from pneuteach.problems.exercise import formula_questions
from pneuteach.problems.exercise.file import ExerciseFile, OwnChoice, OwnStep
from pneuteach.problems.exercise.formula_steps import in_kelvins
from pneuteach.problems.exercise.mistakes import for_any_subject, general_mistakes
from pneuteach.problems.exercise.plan import Plan
from pneuteach.problems.faults import Faults
from pneuteach.problems.question_file import BlankText, FormulaText
from pneuteach.problems.questions import Questions
from pneuteach.problems.typical import typical_mistakes
from pneuteach.shown import given_text
from pneuteach.tutor.blanks import Blank, Design
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity
from pneuteach.variable import Variable

_NOT_THIS_ONE = "That is not the one. Think each option through."


class Asking:
    """The questions of `file` about the steps of `plan`. `order` has the kind of each table, as the file has them."""

    def __init__(self, file: ExerciseFile, order: Sequence[str], plan: Plan, faults: Faults) -> None:
        self._plan, self._faults = plan, faults
        self._symbols: dict[str, Variable] = {}
        by_heading = file.by_heading if file.ask else {"": self._everything(file, order)}
        by_heading = {
            heading: [name for name in names if name not in faults.names] for heading, names in by_heading.items()
        }
        self._asked = {name for names in by_heading.values() for name in names}
        if not self._asked and not faults.lines:
            faults.add("", "It asks nothing. Add a [[step]], a [[choice]], a [[formula]] or a [[written]].")
        changes = {
            "ask": by_heading,
            "step": [self._step(step) for step in file.step if step.name not in faults.names],
            "choice": [_with_reasons(choice) for choice in self._usable(file.choice)],
            "formula": self._formulas(file),
            "written": self._usable(file.written),
        }
        self._file = file.model_copy(update=changes)
        self._check()

    def problem(self, base: Problem | None, calculation: Calculation) -> Problem:
        """The Problem that asks about one student's `calculation`, which extends that of any `base`."""
        own = {step.name for step in self._plan.steps}
        formulas = {step.name for step in self._plan.steps if not step.equation.source}
        typical = for_any_subject(base.mistakes if base else typical_mistakes(calculation), calculation, formulas)
        symbols = {variable.name: variable for variable in base.symbols} if base else {}
        problem = Questions(
            self._file,
            calculation,
            symbols=list((self._symbols | symbols).values()),
            facts={
                name: _in_a_sentence(given.quantity)
                for name, given in calculation.givens.items()
                if name not in self._asked
            },
            inherited=base.blanks if base else {},
            typical=[*general_mistakes(calculation, own), *typical],
        ).problem(shows_formulas=self._file.show_formulas)
        return _on_top_of(base, problem) if base else problem

    def _everything(self, file: ExerciseFile, order: Sequence[str]) -> list[str]:
        tables: dict[str, list[BlankText]] = {
            "step": list(file.step),
            "formula": list(file.formula),
            "choice": list(file.choice),
            "written": list(file.written),
        }
        texts = [tables[kind].pop(0) for kind in order if tables.get(kind)]
        texts += [text for rest in tables.values() for text in rest]
        entries, base = self._plan.calculation.entries, self._plan.base_problem
        words = {name for name, entry in entries.items() if entry.variable.unit is None}
        names = [text.name for text in texts if not (isinstance(text, OwnStep) and text.name in words)]
        return list(dict.fromkeys([*(base.blanks if base else ()), *names]))

    def _usable(self, texts: Sequence[Any]) -> list[Any]:
        return [text for text in texts if text.name in self._asked and text.name not in self._faults.names]

    def _step(self, step: OwnStep) -> OwnStep:
        """A mistake in a fit is written in the fit's units, as its right formula is."""
        mistakes = []
        for mistake in step.mistakes:
            with self._faults.at("", f"step {step.name}: The mistake {mistake.name!r}"):
                changes: dict[str, Any] = {"formula": [in_kelvins(formula, step) for formula in mistake.formula]}
                if step.fit_units and mistake.formula:
                    right = in_kelvins(step.formula, step)
                    changes = {"formula": [], "replace": [{right: wrong} for wrong in changes["formula"]]}
                mistakes.append(mistake.model_copy(update=changes))
        return step.model_copy(update={"mistakes": mistakes})

    def _formulas(self, file: ExerciseFile) -> list[FormulaText]:
        calculation, found = self._plan.calculation, []
        symbols = formula_questions.symbols_of(calculation, file.symbol, self._faults)
        for text in self._usable(file.formula):
            with self._faults.at("formula", text.name):
                found.append(formula_questions.resolved(text, calculation, symbols))
        formulas = [formula for text in found for formula in (text.formula, *text.definitions.values())]
        if symbols["g"].constant and not any(re.search(r"\bg\b", formula) for formula in formulas):
            del symbols["g"]  # it would be listed on the page
        if found:
            self._symbols = symbols
        return found

    def _check(self) -> None:
        """A question about a faulty step is no second fault."""
        plan = self._plan
        try:
            self.problem(plan.base_problem, plan.calculation)
        except InputError as error:
            for line in str(error).splitlines():
                if self._faults.names.isdisjoint(re.findall(r"named '([^']+)'", line)):
                    self._faults.add("", line)


def _in_a_sentence(value: Quantity) -> str:
    """With as many figures as the table of givens has, and in plain degrees."""
    return given_text(value, 6).replace("Δ", "")


def _with_reasons(choice: OwnChoice) -> OwnChoice:
    options = {
        key: option.model_copy(update={"why": option.why or ("" if key == choice.answer else _NOT_THIS_ONE)})
        for key, option in choice.options.items()
    }
    return choice.model_copy(update={"options": options})


def _standing_alone(blank: Blank, base: Problem, problem: Problem) -> Blank:
    """The limits of a design in two parts are in the first part's question."""
    if not isinstance(blank, Design) or not blank.after or blank.after in problem.blanks:
        return blank
    first = base.blanks[blank.after]
    made = f"The first choice, `{first.name}`, is made for you and is among the givens. Your part"
    return replace(
        blank,
        question=f"{first.question.strip()} {made}: {blank.question}",
        on_paper=f"{first.printed.strip()} {made}: {blank.printed}",
    )


def _on_top_of(base: Problem, problem: Problem) -> Problem:
    """A design that is not asked for is a given, which is shown only if something that is asked rests on it."""
    needed = {name for blank in problem.blanks for name in problem.calculation.behind(blank)}
    needed |= {blank.after for blank in problem.blanks.values() if isinstance(blank, Design) and blank.after}
    unneeded = [name for name, blank in base.blanks.items() if isinstance(blank, Design) and name not in needed]
    return replace(
        base,
        name=problem.name,
        title=problem.title,
        calculation=problem.calculation,
        asked=[_standing_alone(blank, base, problem) for blank in problem.blanks.values()],
        statement=problem.statement or base.statement,
        mistakes=problem.mistakes,
        symbols=problem.symbols,
        unlisted=[*base.unlisted, *unneeded],
        shows_formulas=problem.shows_formulas,
        on_paper=problem.on_paper or base.on_paper,
        released_givens={},
        example={**base.example, **problem.example},
    )
