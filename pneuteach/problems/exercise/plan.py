"""Check an exercise's givens and steps once, and work them for any student."""

import contextlib
import copy
import warnings
from collections.abc import Mapping
from dataclasses import replace

from pneuteach.calculation import Calculation
from pneuteach.errors import InputError, unknown_name
from pneuteach.problems.exercise import steps, variants
from pneuteach.problems.exercise.conditions import names_compared, plan_choice
from pneuteach.problems.exercise.file import ExerciseFile, GivenText, OwnChoice, OwnStep
from pneuteach.problems.exercise.formula_steps import plan_formula
from pneuteach.problems.exercise.givens import read_givens, system_of
from pneuteach.problems.exercise.traps import doubts_about, traps_in
from pneuteach.problems.exercise.variables import check_name, is_gauge, make_variable, meaning_of, plain_unit
from pneuteach.problems.faults import Faults
from pneuteach.problems.origin import LessonOrigin, LineOrigin
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem
from pneuteach.units import gauge_reading
from pneuteach.variable import Variable

Base = LessonOrigin | LineOrigin

_AMBIENT = "P_atm"
_ATMOSPHERE = {"SI": "101.325 kPa", "US": "14.696 psia"}
_MOST_REBUILT = 24


class Plan:
    """The `givens` and `steps` of `file` that are sound. What is wrong with the others is noted in `faults`.

    `calculation` has them worked with the usual values, after those of `base_problem` if the file is based on one.
    `doubts` are for the author, about formulas that are used as they stand.
    """

    def __init__(self, name: str, file: ExerciseFile, base: Base | None, faults: Faults) -> None:
        self._file, self._base, self._usual = file, base, Picker(name)
        self.base_problem = base.build_with(self._usual) if base else None
        self._inherited = self._inherited_givens()
        self.givens = read_givens(self._new_or_replacing(faults), self._inherited, faults)
        self.system = file.units or system_of(self.givens)
        self._add_ambient(faults)
        self.steps: list[steps.Planned] = []
        self.doubts: list[str] = []
        try:
            self.base_problem, self.calculation = self.worked(self._usual)
        except InputError as error:
            faults.add("given", error)
            self.calculation = self._with_givens(
                self.base_problem, {name: each.value for name, each in self.givens.items()}
            )
        self._plan_steps(faults)
        self._check_unused(faults)
        for texts in variants.suspects(self.calculation, self.givens, self.steps):
            self._try(texts, faults)

    def worked(self, pick: Picker, texts: Mapping[str, str] | None = None) -> tuple[Problem | None, Calculation]:
        """The base problem and the whole calculation, with the values that `pick` chooses or that `texts` sets."""
        texts = {name: given.picked(pick) for name, given in self.givens.items()} | dict(texts or {})
        base_problem = None
        if self._base:
            replaced = {name: self.givens[name].quantity(texts[name]) for name in texts if self._replaces(name)}
            seed = pick.seed if self._file.vary_others else None
            base_problem = self._base.build_with(replace(pick, seed=seed, givens=replaced, asked=self._needed()))
        calculation = self._with_givens(base_problem, texts)
        for step in self.steps:
            try:
                step.add_to(calculation)
            except InputError as error:
                behind = {name for source in step.inputs.values() for name in calculation.behind(source)}
                varied = {name: texts[name] for name, given in self.givens.items() if given.values and name in behind}
                raise InputError(f"step {step.name}: {_with(varied)}{error}") from None
        return base_problem, calculation

    def try_base_variants(self, faults: Faults) -> None:
        """Build the base problem with the varied givens. That is too slow to do whenever a student opens it."""
        rows = [texts for texts in variants.each_value_alone(self.givens) if any(map(self._replaces, texts))]
        for texts in rows[:_MOST_REBUILT]:
            self._try(texts, faults)

    def _try(self, texts: Mapping[str, str], faults: Faults) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):
                self.worked(self._usual, texts)
        except InputError as error:
            faults.add("", error if str(error).startswith("step ") else f"{_with(texts)}{error}")

    def _needed(self) -> list[str] | None:
        """What of the base problem is asked, or goes into a step. None stands for all of it."""
        asked = [name for names in self._file.by_heading.values() for name in names]
        if not asked:
            return None
        return [*asked, *(source for step in self.steps for source in step.inputs.values())]

    def _inherited_givens(self) -> dict[str, Variable]:
        if self.base_problem is None:
            return {}
        givens = self.base_problem.calculation.givens
        return {name: given.variable for name, given in givens.items() if name not in self.base_problem.blanks}

    def _replaces(self, name: str) -> bool:
        return name in self._inherited or self.givens[name].variable is None

    def _new_or_replacing(self, faults: Faults) -> dict[str, GivenText]:
        texts = {}
        for name, text in self._file.given.items():
            if self.base_problem and name in self.base_problem.calculation.entries and name not in self._inherited:
                faults.add(f"given {name}", f"It is worked out, not given. Set one of: {', '.join(self._inherited)}.")
            elif "." in name and isinstance(self._base, LessonOrigin):
                faults.add(f"given {name}", unknown_name(name, self._inherited, "given"))
            elif name in self._inherited and (text.meaning or text.symbol or text.role):
                faults.add(f"given {name}", "It keeps the problem's meaning, symbol and role. Give only its values.")
            else:
                texts[name] = text
        return texts

    def _has_gauge_given(self) -> bool:
        """Whether an absolute pressure was written as a gauge shows it."""
        absolute = [given for given in self.givens.values() if given.variable and given.variable.is_absolute_pressure]
        values = (given.quantity(text) for given in absolute for text in (given.value, *given.values))
        return any(gauge_reading(value) is not None for value in values)

    def _add_ambient(self, faults: Faults) -> None:
        """A gauge reading cannot be used without it."""
        has_one = any(given.variable and given.variable.role == "ambient pressure" for given in self.givens.values())
        names = [*self._file.given, *(step.name for step in self._file.step)]
        needs_one = self._has_gauge_given()
        for step in self._file.step:
            with contextlib.suppress(InputError):  # a faulty unit is noted with its step
                needs_one |= is_gauge(step.unit or "")
        if needs_one and not (has_one or self._base or _AMBIENT in names):
            text = GivenText(value=_ATMOSPHERE[self.system], meaning="ambient pressure", vary_range=None, vary_with="")
            self.givens |= read_givens({_AMBIENT: text}, {}, faults)

    def _with_givens(self, base_problem: Problem | None, texts: Mapping[str, str]) -> Calculation:
        calculation, ambient = Calculation(self.system), None
        if base_problem:
            calculation, ambient = copy.copy(base_problem.calculation), base_problem.ambient
            calculation.entries, calculation.values = dict(calculation.entries), dict(calculation.values)
            calculation.warnings, calculation.group = list(calculation.warnings), ""
        new = {name: given for name, given in self.givens.items() if not self._replaces(name)}
        for name, given in reversed(new.items()):
            if given.variable and given.variable.role == "ambient pressure":
                ambient = given.quantity(texts[name])
        for name, given in new.items():
            assert given.variable is not None
            calculation.give(given.variable, given.quantity(texts[name], ambient))
        return calculation

    def _texts_to_plan(self, faults: Faults) -> dict[str, OwnStep | OwnChoice]:
        """The steps that are worked here, and the choices that the numbers decide."""
        decided = [choice for choice in self._file.choice if any(option.when for option in choice.options.values())]
        texts: dict[str, OwnStep | OwnChoice] = {}
        candidates: list[OwnStep | OwnChoice] = [*self._file.step, *decided]
        for text in candidates:
            is_reworded = isinstance(text, OwnStep) and self._base and not (text.formula or text.equation)
            with faults.at(_kind(text), text.name):
                check_name(text.name)
                if is_reworded and text.model_fields_set & {"unit", "meaning", "symbol", "role", "inputs", "fit_units"}:
                    raise InputError("It needs a formula or an equation. Without one, it can only reword a step.")
                if not is_reworded and (text.name in texts or text.name in self.calculation.entries):
                    raise InputError("Another given or step has this name. Give each a name of its own.")
                if not is_reworded:
                    texts[text.name] = text
        return texts

    def _plan_steps(self, faults: Faults) -> None:
        texts = self._texts_to_plan(faults)
        known = [*self.calculation.entries, *texts, *filter(None, faults.names)]
        sources: dict[str, dict[str, str]] = {}
        for name, text in texts.items():
            with faults.at(_kind(text), name):
                if isinstance(text, OwnChoice):
                    fed = {each: each for each in names_compared(text) if each != "g" or each in known}
                    written = " ".join(option.when for option in text.options.values())
                else:
                    fed, written = steps.sources_of(text, known), text.formula
                steps.check_names(fed.values(), known, written)
                sources[name] = fed
        variables = {
            name: replace(entry.variable, latex=entry.latex, meaning=entry.meaning)
            for name, entry in self.calculation.entries.items()
        }
        for name in steps.in_working_order({name: sources.get(name, {}).values() for name in texts}, faults):
            text = texts[name]
            if name in sources and variables.keys() >= set(sources[name].values()):
                with faults.at(_kind(text), name):
                    self._plan_step(text, sources[name], variables)
            if name not in self.calculation.entries:
                faults.names.add(name)
            if name not in variables and isinstance(text, OwnStep) and text.unit is not None:
                with faults.at("step", name):  # the dimensions of later steps can still be checked
                    variables[name] = make_variable(name, text, plain_unit(text.unit), "")

    def _plan_step(self, text: OwnStep | OwnChoice, sources: Mapping[str, str], variables: dict[str, Variable]) -> None:
        if isinstance(text, OwnChoice):
            step = plan_choice(text, variables)
        elif text.equation:
            step = steps.plan_equation(text, sources, variables, self.calculation.values)
        else:
            step = plan_formula(text, variables, self.calculation)
            described = {**self._file.given, **{each.name: each for each in self._file.step}}
            if traps := traps_in(step.equation, self.calculation, described):
                raise InputError("\n".join(traps))
            self.doubts += [f"step {step.name}: {doubt}" for doubt in doubts_about(step.equation)]
        variables[step.name] = step.variable
        if self.calculation.entries.keys() >= set(sources.values()):
            step.add_to(self.calculation)
            self.steps.append(step)

    def _check_unused(self, faults: Faults) -> None:
        """In a problem that has givens already, a new one that nothing uses is a misspelling of one of those."""
        used = {source for step in self.steps for source in step.inputs.values()}
        for name in self.givens if self._base and not faults.names else ():
            if not (self._replaces(name) or name in used or meaning_of(self._file.given[name])):
                faults.add(f"given {name}", unknown_name(name, self._inherited, "given"))


def _kind(text: OwnStep | OwnChoice) -> str:
    return "step" if isinstance(text, OwnStep) else "choice"


def _with(texts: Mapping[str, str]) -> str:
    if not texts:
        return ""
    return f"For a student with {', '.join(f'{name} = {text}' for name, text in texts.items())}: "
